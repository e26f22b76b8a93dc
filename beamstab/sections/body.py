"""One cross-section as material that carries normal stress: its strips, and the flat parts that can buckle."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamstab.arrays import Array, Indices
from beamstab.errors import InputError
from beamstab.notices import Notice
from beamstab.sections import flats
from beamstab.sections.junctions import Junctions, fillet_strips, setbacks
from beamstab.sections.outline import OMEGA, ONE, Outline, Y, Z, sectorial
from beamstab.sections.parts import Part
from beamstab.sections.sizes import Named, Rolled
from beamstab.sections.strips import YZ, Strips, joined, residual_warping
from beamstab.sections.topology import on_one_line

NO_WARPING = 1e-12
"""Iw, over Iy·Iz/A, below which a section does not warp."""


@dataclass(frozen=True, eq=False)
class Body:
    """The material of one cross-section, in mm.

    g = (1, y, z, ω) has y and z from the centroid, and ω about the shear centre without a mean.
    A mid-line body has lines from node to node. A solid one has the plates' rectangles without overlap, and
    the root fillets; or else slices of a named section's true outline.
    """

    outline: Outline
    junctions: Junctions | None
    """How the plates of a solid body meet. None for a mid-line body."""
    centroid: Array
    """(y, z), in the outline's coordinates."""
    shear_centre: Array
    """(y, z), in the outline's coordinates."""
    nodes: Array
    """g at each node, of shape (nodes, 4)."""
    strips: Strips
    """All the material."""
    strip_parts: Indices
    """The number of the part that each strip belongs to, or −1 for a root fillet."""
    plates: Strips
    """A strip for each plate, from which local buckling takes its lost widths."""
    fibres: Array
    """g at the corners of the material, where a linear field is greatest."""
    gram: Array
    """∫ g gᵀ dA: A, Iz, Iy and Iw on the diagonal, and Iyz."""
    parts: tuple[Part, ...]
    widths: list[float]
    """The flat width c of each part."""
    thicknesses: list[float]
    """The least thickness of each part."""
    edges: Array
    """g at the two edges of each flat width, of shape (parts, 2, 4)."""
    owner: Indices
    """The number of the part that each plate belongs to."""
    span: Array
    """Where each plate's strip starts and ends, as shares of its part's flat width; of shape (2, plates)."""
    warnings: tuple[Notice, ...]
    """What was assumed to find the parts."""
    named: Named | None = None
    """The sizes of a section whose plates only stand for its true outline."""

    @property
    def warps(self) -> bool:
        """Whether the section has a warping constant, and so can carry a bimoment."""
        return bool(self.gram[OMEGA, OMEGA] > 0)

    @cached_property
    def is_flat(self) -> bool:
        """Whether the section is a flat bar, which is always solid."""
        return on_one_line(self.nodes[:, YZ], self.outline.ends)

    @property
    def is_angle(self) -> bool:
        """Whether the section is two outstands that meet at a corner."""
        return len(self.parts) == 2 and all(part.outstand for part in self.parts) and not self.is_flat

    @cached_property
    def midline(self) -> "Body":
        """The same section as a mid-line body. A flat bar has none, and gives itself."""
        if self.junctions is None or self.is_flat:
            return self
        return body_of(self.outline, self.parts, None, self.warnings, warps=self.warps)

    @property
    def has_sloping_flanges(self) -> bool:
        """Whether the flanges are thinner at their tips than the plates that stand for them."""
        return isinstance(self.named, Rolled) and self.named.slope > 0

    @cached_property
    def thin_walled(self) -> "Body":
        """The body that resists a bimoment: the mid-line, or with sloping flanges the strips without thickness."""
        if not self.has_sloping_flanges:
            return self.midline
        lines = self.strips._replace(across=0 * self.strips.across)
        return referred_to_centres(replace(self, junctions=None, strips=lines, fibres=self.nodes, named=None))


def _warping(gram: Array) -> tuple[Array, Array]:
    """The field of ω about the shear centre, which is zero if it is only rounding, and (y, z) of that centre."""
    omega = residual_warping(gram)
    shear_centre = np.array([-omega[Z], omega[Y]])
    natural_size = gram[OMEGA, OMEGA] + gram[Y, Y] * gram[Z, Z] / gram[ONE, ONE]
    if omega @ gram @ omega > NO_WARPING * natural_size:
        return omega, shear_centre
    return 0 * omega, shear_centre


def _plates_along_parts(parts: tuple[Part, ...], plates: int) -> tuple[Indices, Indices]:
    """The two nodes of each plate, in their order along its part, and the number of that part."""
    pairs = np.empty((plates, 2), dtype=np.intp)
    owner = np.empty(plates, dtype=np.intp)
    for number, part in enumerate(parts):
        for k, plate in enumerate(part.plates):
            pairs[plate] = part.nodes[k : k + 2]
            owner[plate] = number
    return pairs, owner


def referred_to_centres(body: Body) -> Body:
    """The body with g about the centroid and the shear centre of its strips, and with their Gram matrix."""
    gram = body.strips.gram()
    centroid = gram[ONE, YZ] / gram[ONE, ONE]
    to_centres = np.eye(4)
    to_centres[ONE, YZ] = -centroid
    to_centres[:, OMEGA], shear_centre_shift = _warping(gram)
    strips = body.strips.mapped(to_centres)
    return replace(
        body,
        centroid=body.centroid + centroid,
        shear_centre=body.shear_centre + shear_centre_shift,
        nodes=body.nodes @ to_centres,
        strips=strips,
        plates=body.plates.mapped(to_centres),
        fibres=body.fibres @ to_centres,
        gram=strips.gram(),
        edges=body.edges @ to_centres,
    )


def body_of(
    outline: Outline,
    parts: tuple[Part, ...],
    junctions: Junctions | None,
    warnings: tuple[Notice, ...],
    warps: bool = True,
) -> Body:
    """The body of an outline with one station: solid if it has `junctions`, and else its mid-line.

    A flat bar must have `junctions`. Unless the section `warps`, its ω is taken as zero.

    Raises:
        InputError: The welds leave no flat plate.
    """
    t = outline.t[:, 0]
    pairs, owner = _plates_along_parts(parts, len(t))
    origin = np.array([outline.y.sum(), outline.z.sum()]) / len(outline.y)
    centred = outline._replace(y=outline.y - origin[0], z=outline.z - origin[1])
    g = np.hstack([np.ones_like(centred.y), centred.y, centred.z, sectorial(centred)])

    # Only ω about the shear centre may be taken as constant through the thickness, so the mid-line's comes first.
    first, last = g[pairs.T]
    lengths = np.hypot(*(last - first)[:, YZ].T)
    if on_one_line(g[:, YZ], outline.ends):
        omega, midline_shear_centre = np.zeros(4), flats.shear_centre(centred)[:, 0]
    else:
        omega, midline_shear_centre = _warping(Strips(first, last - first, 0 * first, lengths * t).gram())
    g[:, OMEGA] = g @ omega if warps else 0.0
    first, last = g[pairs.T]
    tangent = (last - first) / lengths[:, None]  # dg/ds

    # The flat widths.
    material_setback, flat_setback = setbacks(outline, pairs, junctions)
    flat_lengths = lengths - flat_setback.sum(0)
    if junctions and junctions.weld_leg and flat_lengths.min() < 0:
        raise InputError(
            f"section.weld_throat = {junctions.weld_leg / 2**0.5:g} mm leaves no flat plate beside the welds. "
            "Give a smaller throat."
        )
    flat_lengths = np.maximum(flat_lengths, 1e-9 * t)
    widths = np.bincount(owner, flat_lengths)
    flat_starts = first + flat_setback[0, :, None] * tangent
    flat_ends = last - flat_setback[1, :, None] * tangent
    edges = np.array([(flat_starts[part.plates[0]], flat_ends[part.plates[-1]]) for part in parts])

    # The strips, and where each plate's starts along its part's flat width.
    strip_lengths = lengths - material_setback.sum(0)
    across = np.zeros_like(tangent)
    if junctions:
        across[:, Y] = -tangent[:, Z] * t
        across[:, Z] = tangent[:, Y] * t
    strip_starts = first + material_setback[0, :, None] * tangent
    strips = plates = Strips(strip_starts, strip_lengths[:, None] * tangent, across, strip_lengths * t)
    if junctions and junctions.root_radius:
        strips = joined(strips, fillet_strips(outline, g, junctions))
    preceding = np.zeros_like(t)
    for part in parts:
        for previous, plate in pairwise(part.plates):
            preceding[plate] = preceding[previous] + flat_lengths[previous]
    span_start = preceding + material_setback[0] - flat_setback[0]

    corners = [end + side for end in (plates.start, plates.at(1.0)) for side in (-across / 2, across / 2)]
    about_origin = Body(
        outline=outline,
        junctions=junctions,
        centroid=origin,
        shear_centre=origin + midline_shear_centre,
        nodes=g,
        strips=strips,
        strip_parts=np.concatenate([owner, np.full(len(strips.area) - len(owner), -1)]),
        plates=plates,
        fibres=np.concatenate(corners),
        gram=np.empty((4, 4)),
        parts=parts,
        widths=widths.tolist(),
        thicknesses=[float(min(t[plate] for plate in part.plates)) for part in parts],
        edges=edges,
        owner=owner,
        span=np.array([span_start, span_start + strip_lengths]) / widths[owner],
        warnings=warnings,
    )
    return referred_to_centres(about_origin)
