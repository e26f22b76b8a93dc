"""The segments of a member between its braces, and the shape of the moment diagram in each. No code is known here."""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from beamstab.arrays import Array, Indices
from beamstab.beam.mesh import merged
from beamstab.beam.stations import Stations
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.model.supports import Restraint, Support

Direction = Literal["vertical", "lateral", "torsional"]
"""What a brace holds: the deflection, the sway of the member's axis, or the sway of both flanges."""

FIT_TOLERANCE = 0.03
"""A diagram has a standard shape if it is nowhere further from it than this share of its greatest moment."""
_CENTRAL_LEVELS = ("shear-centre", "centroid", "mid-web")


class Segment(NamedTuple):
    """A length between two rigid braces, or beyond the last one."""

    start: float
    end: float
    irregular: str
    """Why a table for a length between two braces does not hold here. It is empty if one does."""
    has_end_fixity: bool
    """Whether a support or a restraint at either end resists warping, or rotation in plan."""

    def stations(self, stations: Stations) -> Indices:
        """The numbers of the stations that lie in the segment."""
        return np.flatnonzero((stations.inside > self.start) & (stations.inside < self.end))


def is_on_axis(item: Support | Restraint) -> bool:
    """Whether a support or a restraint acts on the member's axis, and so not on one flange alone."""
    return item.level in _CENTRAL_LEVELS and not item.offset


def _holds_both_flanges(member: Member, items: list[Support | Restraint]) -> bool:
    """Whether these supports and restraints, all at one place, hold the whole section rigidly out of its plane.

    A restraint on one flange leaves the other to the bending of the web, unless a rigid stiffener joins the two.
    """
    lateral = [item for item in items if item.stiffness("lateral") == math.inf]
    near_face = member.section.greatest_depth(member.length) / 4
    top = any(item.level.startswith("top") and item.offset > -near_face for item in lateral)
    bottom = any(item.level.startswith("bottom") and item.offset < near_face for item in lateral)
    if top and bottom:
        return True
    stiffened = any(each.width is None and _is_at(member, each.x, items[0].x) for each in member.stiffeners)
    return bool(lateral) and any(
        item.stiffness("twist") == math.inf and (isinstance(item, Support) or is_on_axis(item) or stiffened)
        for item in items
    )


def _is_at(member: Member, x: float | None, place: float | None) -> bool:
    return x is not None and place is not None and abs(x - place) <= SAME_PLACE * member.length


def _is_brace(member: Member, items: list[Support | Restraint], direction: Direction) -> bool:
    """Whether these supports and restraints, all at one place, make a rigid brace."""
    if direction == "vertical":
        return any(item.stiffness("vertical") == math.inf for item in items)
    if direction == "lateral" and any(
        item.stiffness("lateral") == math.inf and is_on_axis(item) for item in items
    ):
        return True
    return bool(items) and _holds_both_flanges(member, items)


def _holders(member: Member, direction: Direction) -> list[Support | Restraint]:
    """The supports and restraints that resist a movement in this direction at all."""
    if direction == "vertical":
        return [each for each in member.supports if each.stiffness("vertical") or each.stiffness("rotation")]
    freedoms = ("lateral", "twist", "lateral_rotation", "warping")
    return [each for each in member.supports if any(map(each.stiffness, freedoms))] + list(member.restraints)


def segments(member: Member, direction: Direction) -> list[Segment]:
    """The segments between the rigid braces of one direction, from left to right."""
    length = member.length
    near = SAME_PLACE * length
    holders = _holders(member, direction)
    places = merged([item.x for item in holders if item.x is not None], length)
    at_places = {x: [item for item in holders if _is_at(member, item.x, x)] for x in places}
    braces = [x for x in places if _is_brace(member, at_places[x], direction)]
    extents = [(item.x, item.x) if isinstance(item, Support) else item.span(length) for item in holders]
    released = (
        ("rotation", "vertical")
        if direction == "vertical"
        else ("lateral", "twist", "lateral_rotation", "warping")
    )

    # A part that can sway also amplifies the moments in its neighbours.
    sway = ""
    if not {0.0, length} <= set(braces):
        sway = "an end of the member is not rigidly braced"
    elif any(hinge.stiffness(freedom) < math.inf for hinge in member.hinges for freedom in released):
        sway = "the member has a hinge"

    found = []
    for start, end in pairwise(merged(braces, length)):
        irregular = sway
        if not sway and any(first < end - near and last > start + near for first, last in extents):
            irregular = "a spring, or a partial or continuous restraint, acts in the segment"
        at_ends = at_places[start] + at_places[end]
        has_end_fixity = any(
            item.stiffness("lateral_rotation") or item.stiffness("warping") for item in at_ends
        )
        found.append(Segment(start, end, irregular, has_end_fixity))
    return found


class Diagram(NamedTuple):
    """The moments in a segment: a straight line between its ends, plus the free moment of the loads on it."""

    start: float
    middle: float
    end: float
    peak: float
    """The moment of the greatest size, with its sign."""
    loads: tuple[Literal["uniform", "central"], ...] | None
    """The standard loads that give the free moment: none, one or both. It is None if no such loads do."""

    @property
    def free(self) -> float:
        """The free moment in the middle: that of a simple span under the same loads."""
        return self.middle - (self.start + self.end) / 2

    @property
    def greater_end(self) -> float:
        """The end moment of the greater size."""
        return max(self.start, self.end, key=abs)

    @property
    def psi(self) -> float:
        """The lesser end moment over the greater. It is 1 if both are zero."""
        return min(self.end, self.start, key=abs) / self.greater_end if self.greater_end else 1.0


def diagram_of(x: Array, moments: Array) -> Diagram:
    """The diagram of the `moments` at the stations `x` of one segment."""
    xi = (x - x[0]) / (x[-1] - x[0])
    start, end = moments[[0, -1]].tolist()
    peak = float(moments[np.abs(moments).argmax()])
    free = moments - (start + (end - start) * xi)
    shapes = {"uniform": 4 * xi * (1 - xi), "central": 1 - np.abs(2 * xi - 1)}
    tolerance = FIT_TOLERANCE * abs(peak)
    diagram = Diagram(start, float(np.interp(0.5, xi, moments)), end, peak, loads=())
    if np.abs(free).max() <= 1e-6 * abs(peak):
        return diagram
    if len(np.unique(x)) < 5:  # So few stations would fit any shape.
        return diagram._replace(loads=None)
    for loads in (("uniform",), ("central",), ("uniform", "central")):
        columns = np.array([shapes[load] for load in loads]).T
        sizes = np.linalg.lstsq(columns, free, rcond=None)[0]
        same_sense = sizes.min() * sizes.max() > 0
        if same_sense and np.abs(columns @ sizes - free).max() <= tolerance:
            return diagram._replace(loads=loads)
    return diagram._replace(loads=None)
