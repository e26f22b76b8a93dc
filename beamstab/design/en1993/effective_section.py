"""Effective sections of EN 1993-1-5, 4.3 and 4.4. Each part is taken at the yield strength."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993 import plate_rules
from beamstab.design.en1993.classes import is_round, is_slender
from beamstab.errors import AnalysisError, InputError
from beamstab.resistance.elastic import edge_values, peak_stress, stress_field, stress_ratio
from beamstab.resistance.section_forces import Forces, Steel
from beamstab.sections.body import Body
from beamstab.sections.outline import ONE
from beamstab.sections.strips import YZ

FREE_PASSES = 40
"""After this many passes a part's lost strip can no longer shrink."""
MAX_PASSES = 200
TOLERANCE = 1e-6
"""The iteration ends when no lost strip moves by this share of its part's width."""


@dataclass(frozen=True)
class PartWidth:
    """The effective width of one flat part: EN 1993-1-5, 4.4. A part without compression has only `plates` and `c`.

    Attributes:
        plates: The numbers of its plates.
        c: The flat width, in mm.
        psi: ψ = σ2/σ1 of the stresses at its edges.
        k_sigma: The buckling factor kσ.
        slenderness: The plate slenderness λp.
        rho: The reduction factor ρ.
        b_eff: ρ times the compressed width, in mm.
        lost: Where the lost strip starts and ends, in mm along c, and on an outstand from its root.
    """

    plates: tuple[int, ...]
    c: float
    psi: float | None = None
    k_sigma: float | None = None
    slenderness: float | None = None
    rho: float = 1.0
    b_eff: float | None = None
    lost: tuple[float, float] = (0.0, 0.0)


class Effective(NamedTuple):
    """A body less its lost strips.

    `gram` and `fibres` stand for the gross body's, and still refer to the gross centres.
    """

    body: Body
    widths: list[PartWidth]
    gram: Array
    fibres: Array
    lost: Array
    """Where each plate's lost strip starts and ends, in shares of its strip; of shape (2, plates)."""
    passes: int
    """How many passes were made. It is 0 for a section that is not of class 4."""

    @property
    def area(self) -> float:
        """The effective area, in mm²."""
        return float(self.gram[ONE, ONE])

    @property
    def shift(self) -> Array:
        """(y, z) of the effective centroid from the gross one, in mm, without rounding errors about zero."""
        shift = self.gram[ONE, YZ] / self.area
        return shift * (np.abs(shift) > 1e-9 * math.sqrt(self.area))

    def stresses(self, forces: Forces) -> Array:
        """σ at the fibres, in MPa and positive in compression."""
        return self.fibres @ stress_field(self.gram, forces)

    def peak_stress(self, forces: Forces) -> float:
        """The greatest |σ|, and at least that of the gross section: losing a tip must not raise a resistance."""
        return max(float(np.abs(self.stresses(forces)).max()), peak_stress(self.body, forces))


def part_widths(body: Body, field: Array, steel: Steel) -> list[PartWidth]:
    """The effective width of each part under the stress `field`, of which only the shape matters.

    λp = √(fy/σcr), with σcr = kσ·π²E/(12(1 − ν²))·(t/c)². The code rounds this to (c/t)/(28.4 ε √kσ).
    """
    reference_ratio = math.pi * math.sqrt(steel.E / (12 * (1 - steel.nu**2) * steel.fy))  # 28.4 ε
    stresses = edge_values(body, field)
    widths = []
    for part, c, t, (first, second) in zip(body.parts, body.widths, body.thicknesses, stresses, strict=True):
        psi = stress_ratio(first, second)
        if psi is None:
            widths.append(PartWidth(part.plates, c))
            continue
        edges = plate_rules.edges_of(part.outstand, first, second)
        k_sigma = plate_rules.buckling_factor(edges, psi)
        slenderness = c / t / (reference_ratio * math.sqrt(k_sigma))
        rho = plate_rules.reduction_factor(edges, psi, slenderness)
        b_eff = rho * c / (1 - min(psi, 0))
        low, high = plate_rules.lost_strip(edges, psi, rho)
        if edges == "tip" or second > first:  # The rule measures from the more compressed edge.
            low, high = 1 - high, 1 - low
        lost = (c * low, c * high) if rho < 1 else (0.0, 0.0)
        widths.append(PartWidth(part.plates, c, psi, k_sigma, slenderness, rho, b_eff, lost))
    return widths


def _reduced(body: Body, widths: list[PartWidth], passes: int) -> Effective:
    """The body without the lost strips of `widths`."""
    lost_of_parts = np.array([width.lost for width in widths]).T / body.widths
    span_start, span_end = body.span
    lost = ((lost_of_parts[:, body.owner] - span_start) / (span_end - span_start)).clip(0, 1)
    low, high = lost
    plates = body.plates
    gram = body.gram - plates.between(low, high).gram()

    # The fibres are the corners of what is left of each plate, before its lost strip and after it.
    before, after = low > 1e-9, high < 1 - 1e-9
    left = np.array([before, after, before, after])
    points = plates.at(np.array([0 * low, 0 * low + 1, low, high]))
    to_face = plates.across / 2
    fibres = np.concatenate([(points - to_face)[left], (points + to_face)[left]])
    return Effective(body, widths, gram, fibres, lost, passes)


def _one_pass(body: Body, forces: Forces, steel: Steel) -> Effective:
    """4.4(3): flanges from the gross stresses, then webs from the effective flanges and the gross webs.

    A web is an internal part that the neutral axis crosses.
    """
    widths = part_widths(body, stress_field(body.gram, forces), steel)
    webs = [k for k, part in enumerate(body.parts) if not part.outstand and (widths[k].psi or 0) < 0]
    with_gross_webs = widths.copy()
    for k in webs:
        with_gross_webs[k] = PartWidth(widths[k].plates, widths[k].c)
    if webs and any(width.rho < 1 for width in with_gross_webs):
        field = stress_field(_reduced(body, with_gross_webs, 1).gram, forces)
        revised = part_widths(body, field, steel)
        for k in webs:
            widths[k] = revised[k]
    return _reduced(body, widths, 1)


def _lost_width(width: PartWidth) -> float:
    start, end = width.lost
    return end - start


def _movement(old: PartWidth, new: PartWidth) -> float:
    """How far either edge of a part's lost strip has moved, as a share of c."""
    return max(abs(a - b) for a, b in zip(old.lost, new.lost, strict=True)) / new.c


def effective_section(body: Body, forces: Forces, steel: Steel, iterate: bool = True) -> Effective:
    """One effective section under all the forces; the gross section unless it is of class 4 under them.

    It depends on the ratios of the forces alone. With `iterate`, each pass takes its stresses from the last.
    A part near the neutral axis can flip between compression and tension: it then keeps its greater loss.

    Raises:
        InputError: The section is a circular tube of class 4.
        AnalysisError: The iteration does not settle.
    """
    if not is_slender(body, forces, steel):
        whole = [PartWidth(part.plates, c) for part, c in zip(body.parts, body.widths, strict=True)]
        return Effective(body, whole, body.gram, body.fibres, lost=0 * body.span, passes=0)
    if body.named and is_round(body):
        raise InputError(
            f'section.name = "{body.named.name}" is of class 4: d/t is above 90ε² = {90 * steel.epsilon**2:.1f}. Its '
            "wall buckles as a shell (EN 1993-1-6), which is not checked. Choose a thicker wall."
        )
    section = _one_pass(body, forces, steel)
    while iterate:
        widths = part_widths(body, stress_field(section.gram, forces), steel)
        if section.passes > FREE_PASSES:
            widths = [max(pair, key=_lost_width) for pair in zip(section.widths, widths, strict=True)]
        if max(map(_movement, section.widths, widths)) < TOLERANCE:
            return section._replace(widths=widths)
        if section.passes == MAX_PASSES:
            raise AnalysisError(
                f"The effective section did not settle in {MAX_PASSES} passes. `section --one-pass` does not iterate."
            )
        section = _reduced(body, widths, section.passes + 1)
    return section


def compressed_section(body: Body, steel: Steel) -> Effective:
    """The section of A_eff, under uniform compression: 4.3(3). The shift of its centroid does not change it."""
    return effective_section(body, Forces(N=1.0), steel, iterate=False)


def effective_modulus(body: Body, name: str, sense: float, steel: Steel, iterate: bool = True) -> float:
    """The least W_eff under "My", "Mz" or "B" alone, with the sign of `sense`: 4.3(4). In mm³, or mm⁴ for B."""
    unit = Forces(**{name: math.copysign(1.0, sense)})
    return 1 / effective_section(body, unit, steel, iterate).peak_stress(unit)
