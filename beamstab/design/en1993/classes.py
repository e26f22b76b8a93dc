"""Classes of EN 1993-1-1 under the real stresses.

ψ comes from the elastic stresses on the gross section, and α from the plastic limit when all the forces grow
in proportion. The class therefore depends on the ratios of the forces, not on their size.
"""

import math
from dataclasses import dataclass

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993 import plate_rules
from beamstab.resistance.elastic import edge_values, stress_field, stress_ratio
from beamstab.resistance.plastic import plastic_limit
from beamstab.resistance.section_forces import Forces, Steel
from beamstab.sections.body import Body
from beamstab.sections.strips import YZ

UNSTRAINED = 0.01
"""A part with less than this share of the greatest strain lies on the plastic neutral axis. Its α is elastic."""
MIN_TUBE_PLATES = 12
"""A ring of at least this many plates is a circular tube, if it is round enough."""
MAX_OUT_OF_ROUND = 0.04
"""The spread of a tube's radii, over the greatest."""
_ROUNDING = 1 + 1e-9
"""A c/t that passes its limit by no more than this factor is within it."""


@dataclass(frozen=True)
class PartClass:
    """The class of one flat part, or of a whole angle or tube: EN 1993-1-1, Table 5.2 of 2005 or Table 7.3 of 2022.

    Attributes:
        plates: The numbers of its plates.
        kind: "internal" or "outstand"; or for a whole section "angle, h", "angle, (b + h)/2" or "tube, d".
        c: The flat width, or the size that `kind` names, in mm.
        t: The least thickness, in mm.
        ratio: c/t.
        alpha: α, the share of c that is compressed at the plastic limit. None for a whole section.
        psi: ψ = σ2/σ1 of the elastic stresses at its edges. None without compression, and for a whole section.
        limits: The greatest c/t of classes 1, 2 and 3; None where there is no compression.
        part_class: The class, from 1 to 4.
    """

    plates: tuple[int, ...]
    kind: str
    c: float
    t: float
    ratio: float
    alpha: float | None
    psi: float | None
    limits: tuple[float | None, ...]
    part_class: int


def _part_class(
    kind: str,
    plates: tuple[int, ...],
    c: float,
    t: float,
    limits: list[float],
    alpha: float | None = None,
    psi: float | None = None,
) -> PartClass:
    """The class that follows from the three `limits` on c/t, which are infinite without compression."""
    within = [c / t <= limit * _ROUNDING for limit in limits]
    part_class = within.index(True) + 1 if within[-1] else 4
    finite_limits = tuple(limit if math.isfinite(limit) else None for limit in limits)
    return PartClass(plates, kind, c, t, c / t, alpha, psi, finite_limits, part_class)


def is_round(body: Body) -> bool:
    """Whether the body is a circular hollow section by name, which has no flat parts."""
    return body.named is not None and body.named.shape == "circular tube"


def _whole_section_classes(body: Body, stresses: list[list[float]], epsilon: float) -> list[PartClass]:
    """The limits on a whole tube, and on an angle in compression: sheet 3 of Table 5.2."""
    plates = tuple(range(len(body.owner)))
    t = min(body.thicknesses)
    is_compressed = max(map(max, stresses)) > 0
    tube_limits = [k * epsilon**2 if is_compressed else math.inf for k in (50, 70, 90)]
    if body.named and is_round(body):
        return [_part_class("tube, d", plates, body.named.depth, t, tube_limits)]
    if body.is_angle and min(map(min, stresses)) > 0:
        legs = [body.named.depth, body.named.width] if body.named else [c + t / 2 for c in body.widths]
        return [
            _part_class("angle, h", plates, max(legs), t, [15 * epsilon] * 3),
            _part_class("angle, (b + h)/2", plates, sum(legs) / 2, t, [11.5 * epsilon] * 3),
        ]
    if not body.named and len(plates) == len(body.nodes) >= MIN_TUBE_PLATES and is_compressed:
        points = np.concatenate([body.nodes, body.plates.at(0.5)])[:, YZ]
        radii = np.hypot(*points.T)
        if np.ptp(radii) < MAX_OUT_OF_ROUND * radii.max():
            diameter = float(2 * radii.max() + t)
            return [_part_class("tube, d", plates, diameter, t, tube_limits)]
    return []


def _compressed_share(values: list[float]) -> float:
    """α, to three decimals, from a linear field at the two edges."""
    low, high = sorted(values)
    if high <= 0:
        return 0.0
    if low >= 0:
        return 1.0
    return round(high / (high - low), 3)


def _elastic_limit(outstand: bool, stresses: list[float], steel: Steel) -> float:
    """The greatest c/t of class 3, for a part with these elastic stresses at its edges."""
    edges = plate_rules.edges_of(outstand, *stresses)
    return steel.epsilon * plate_rules.elastic_limit(edges, stress_ratio(*stresses), steel.edition)


def classify(body: Body, forces: Forces, steel: Steel, strain: Array | None = None) -> list[PartClass]:
    """The class of each part, then any limits on the whole section.

    `strain` is that of `plastic_limit` for these forces, if it is at hand. A part beyond the limit of class 3
    is of class 4 whatever α is.
    """
    stresses = edge_values(body, stress_field(body.gram, forces))
    if is_round(body):
        return _whole_section_classes(body, stresses, steel.epsilon)
    if strain is None:
        strain = plastic_limit(body, forces, steel.fy).strain
    greatest_strain = max(map(abs, body.nodes.dot(strain).tolist())) or 1.0
    strains = edge_values(body, strain / greatest_strain)
    classes = []
    for part, c, t, elastic, plastic in zip(
        body.parts, body.widths, body.thicknesses, stresses, strains, strict=True
    ):
        if max(map(abs, plastic)) <= UNSTRAINED:
            plastic = elastic
        alpha = _compressed_share(plastic)
        edges = plate_rules.edges_of(part.outstand, *plastic)
        limits = [steel.epsilon * limit for limit in plate_rules.plastic_limits(edges, alpha, steel.edition)]
        limits.append(_elastic_limit(part.outstand, elastic, steel))
        kind = "outstand" if part.outstand else "internal"
        classes.append(_part_class(kind, part.plates, c, t, limits, alpha, stress_ratio(*elastic)))
    return classes + _whole_section_classes(body, stresses, steel.epsilon)


def is_slender(body: Body, forces: Forces, steel: Steel) -> bool:
    """Whether the section is of class 4. It needs no plastic analysis."""
    stresses = edge_values(body, stress_field(body.gram, forces))
    for part, c, t, elastic in zip(body.parts, body.widths, body.thicknesses, stresses, strict=True):
        if c / t > _elastic_limit(part.outstand, elastic, steel) * _ROUNDING:
            return True
    return any(whole.part_class == 4 for whole in _whole_section_classes(body, stresses, steel.epsilon))
