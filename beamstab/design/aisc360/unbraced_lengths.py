"""What braces each flange, the unbraced lengths between, and their factor Cb."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.mesh import coarse_mesh
from beamstab.design.aisc360.shape import Shape
from beamstab.design.forces import Flange
from beamstab.design.working import Working
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.model.supports import Restraint, Support

NEAR_FLANGE = 0.2
"""A lateral brace within this share of the depth from a face, or beyond it, is attached to that flange."""

Held = Literal["top", "bottom", "web", "twist"]


class Hold(NamedTuple):
    """One way in which a support or a restraint holds the member out of its plane."""

    place: str
    """Its place in the member file, such as "restraints[2]"."""
    item: Support | Restraint
    start: float
    end: float
    held: Held
    """The twist, or the part of the section whose sway it resists."""
    is_rigid: bool

    def braces(self, flange: Flange) -> bool:
        """Whether it limits an unbraced length of this flange, were it stiff enough."""
        return self.held in (flange, "twist")


class UnbracedLength(NamedTuple):
    """A length of one flange between two braces, or beyond the last one."""

    flange: Flange
    start: float
    end: float
    free_ends: tuple[float, ...]
    """The x of those of its ends that have no brace."""

    @property
    def Lb(self) -> float:
        return self.end - self.start

    @property
    def quarter_points(self) -> list[float]:
        return [self.start + share * self.Lb for share in (0.25, 0.5, 0.75)]

    def compression(self, moments: Array) -> float:
        """The size of the greatest of these moments that compresses the flange, or zero if none does."""
        return float(np.max(moments if self.flange == "top" else -moments, initial=0.0))


def holds_of(member: Member) -> list[Hold]:
    """The holds of the supports, and then those of the restraints."""
    mesh = coarse_mesh(member)

    def part_held(item: Support | Restraint, x: float) -> Held:
        node = mesh.node(0, x)
        top, bottom, level = (mesh.node_level(name)[node] for name in ("top", "bottom", item.level))
        height = (level + item.offset - bottom) / (top - bottom)
        if height >= 1 - NEAR_FLANGE:
            return "top"
        return "bottom" if height <= NEAR_FLANGE else "web"

    def of_item(place: str, item: Support | Restraint) -> Iterator[Hold]:
        start, end = (item.x, item.x) if isinstance(item, Support) else item.span(member.length)
        lateral, twist = item.stiffness("lateral"), item.stiffness("twist")
        if lateral or (isinstance(item, Restraint) and item.shear):
            yield Hold(place, item, start, end, part_held(item, (start + end) / 2), lateral == math.inf)
        if twist:
            yield Hold(place, item, start, end, "twist", twist == math.inf)

    holds: list[Hold] = []
    for number, support in enumerate(member.supports):
        holds += of_item(f"supports[{number}]", support)
    for number, restraint in enumerate(member.restraints):
        holds += of_item(f"restraints[{number}]", restraint)
    return holds


def unbraced_lengths(holds: list[Hold], flange: Flange, length: float) -> list[UnbracedLength]:
    """The lengths of a flange between those of the `holds` that brace it, on a member of this `length`."""
    near = SAME_PLACE * length
    found = []
    start = 0.0
    free_ends: tuple[float, ...] = (0.0,)
    for first, last in sorted((hold.start, hold.end) for hold in holds if hold.braces(flange)):
        if first > start + near:
            found.append(UnbracedLength(flange, start, first, free_ends))
        start = max(start, last)
        free_ends = ()
    if start < length - near:
        found.append(UnbracedLength(flange, start, length, (*free_ends, length)))
    return found


def moment_gradient(
    working: Working, length: UnbracedLength, shape: Shape, x: Array, moments: Array
) -> float:
    """Cb of F1, from the `moments` at the stations `x` of an unbraced length.

    A singly symmetric section in reverse curvature takes the factor Rm of the Commentary's Eq. C-F1-3.
    """
    add = working.add
    if length.free_ends:
        return add("C_b", 1.0, note="an end is not braced")
    Mmax = add("M_max", np.abs(moments).max(), "moment", note="of first order, like the next three")
    if not Mmax:
        return add("C_b", 1.0, note="there is no moment")
    at_quarters = np.interp(length.quarter_points, x, moments)
    MA = add("M_A", abs(at_quarters[0]), "moment", note="at the quarter point")
    MB = add("M_B", abs(at_quarters[1]), "moment", note="in the middle")
    MC = add("M_C", abs(at_quarters[2]), "moment", note="at the three-quarter point")
    Cb = 12.5 * Mmax / (2.5 * Mmax + 3 * MA + 4 * MB + 3 * MC)
    formula = "12.5·M_max/(2.5·M_max + 3·M_A + 4·M_B + 3·M_C)"
    if shape.is_doubly_symmetric or moments.min() >= 0 or moments.max() <= 0:
        return add("C_b", Cb, formula=formula)

    # The Commentary's "top" flange is the one that the transverse load points away from.
    free_moment = at_quarters[1] - (moments[0] + moments[-1]) / 2
    if abs(free_moment) > 1e-3 * Mmax:
        plate = shape.top if free_moment > 0 else shape.bottom
        note = "0.5 + 2·(Iy,top/Iy)²: reverse curvature, by the Commentary"
    else:
        plate = min(shape.top, shape.bottom, key=lambda flange: flange.Iy)
        note = "0.5 + 2·(Iy,top/Iy)²: reverse curvature without transverse load, with the smaller flange"
    Rm = add("R_m", 0.5 + 2 * (plate.Iy / shape.Iy) ** 2, note=note)
    return add("C_b", min(Rm * Cb, 3.0), formula=f"min(R_m·{formula}, 3)")
