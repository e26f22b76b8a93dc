"""The loads as actions on the member. This is the one place in the analyses that knows the kinds of load.

An action keeps the member file's signs: forces are positive downward and along +y.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from beamstab.model import profiles
from beamstab.model.loads import (
    AxialLoad,
    DistributedLoad,
    EndMoments,
    Load,
    PointLoad,
    PointMoment,
    SelfWeight,
    Torque,
)
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.model.table import derived

FACTORED, CONSTANT = range(2)
"""The places of the two cases in `Loads`, and along the first axis of every array of loads or forces."""

IN_PLANE = ("down", "moment", "push", "weight")
OUT_OF_PLANE = ("lateral", "minor_moment", "torque")
COMPONENTS = (*IN_PLANE, *OUT_OF_PLANE)


class Origin(NamedTuple):
    """The key of the member file that an action comes from, for messages."""

    number: int
    """The index of the load in the member's `loads`."""
    key: str
    """It is empty for the reaction to an axial load."""
    sign: int = 1
    """The key's value over the action's."""


class Action(NamedTuple):
    """Forces and couples at the point `start`, or per length from `start` to `end`. In N and mm."""

    origin: Origin
    start: float
    end: float | None = None
    level: str = "shear-centre"
    offset: float = 0.0
    """The height above the level."""
    eccentricity: float = 0.0
    """The distance along y from the level."""
    down: Any = 0.0
    """A force, or the Profile of a line load. So are the next three."""
    lateral: Any = 0.0
    torque: Any = 0.0
    """Right-handed about x."""
    push: Any = 0.0
    """Along +x. The pushes of each load balance."""
    moment: float = 0.0
    """At a point: the rise of the sagging moment as x passes it."""
    minor_moment: float = 0.0
    """The same for the moment that compresses the +y side."""
    weight: float = 0.0
    """Along a length: a multiple of the member's own weight."""

    def has(self, *components: str) -> bool:
        """Whether any of these components is not zero."""
        for name in components:
            profile = getattr(self, name)
            if profile and any(profiles.values(profile)):
                return True
        return False

    @property
    def bends_minor_axis(self) -> bool:
        """Whether it is a minor-axis couple, or an axial load that is eccentric along y."""
        return bool(self.minor_moment or (self.eccentricity and self.has("push")))

    def corners(self) -> list[float]:
        """Every x at which the action starts, ends or bends."""
        if self.end is None:
            return [self.start]
        varying = self.down, self.lateral, self.torque, self.push
        inner = [x for profile in varying for x in profiles.corners(profile)]
        return [self.start, self.end, *inner]

    def times(self, factor: float, components: tuple[str, ...] = COMPONENTS) -> "Action":
        """The action with these components multiplied by `factor`."""
        scaled: dict[str, Any] = {name: profiles.times(getattr(self, name), factor) for name in components}
        return self._replace(**scaled)


@dataclass(frozen=True)
class LoadCase:
    """Actions that act together. Cases can be added, and multiplied by a factor."""

    actions: tuple[Action, ...] = ()

    def __iter__(self) -> Iterator[Action]:
        return iter(self.actions)

    def __bool__(self) -> bool:
        return bool(self.actions)

    def __add__(self, other: "LoadCase") -> "LoadCase":
        return LoadCase(self.actions + other.actions)

    def __mul__(self, factor: float) -> "LoadCase":
        """Zero times a case is the empty one, which needs no nodes."""
        return LoadCase(tuple(action.times(factor) for action in self) if factor else ())

    __rmul__ = __mul__

    @property
    def points(self) -> list[Action]:
        """The actions at points."""
        return [action for action in self.actions if action.end is None]

    @property
    def lines(self) -> list[Action]:
        """The actions along lengths."""
        return [action for action in self.actions if action.end is not None]

    def has(self, *components: str) -> bool:
        """Whether any action has any of these components."""
        return not self._components.isdisjoint(components)

    @cached_property
    def _components(self) -> set[str]:
        return {
            name
            for action in self.actions
            for name in COMPONENTS
            if getattr(action, name) and action.has(name)
        }

    @property
    def acts_in_plane(self) -> bool:
        """Whether the case bends, compresses or stretches the member in its plane."""
        return self.has(*IN_PLANE)

    @property
    def compresses(self) -> bool:
        """Whether any of its axial loads is a compression."""
        return any(push * action.origin.sign > 0 for action in self for push in profiles.values(action.push))

    def in_plane(self) -> "LoadCase":
        """The case without its torques, lateral forces, minor-axis couples and eccentricities."""
        kept = (action for action in self if not action.has("torque", "minor_moment"))
        return LoadCase(tuple(action._replace(lateral=0.0, eccentricity=0.0) for action in kept))

    def axial(self) -> "LoadCase":
        """The axial loads of the case alone, moved to the centroid."""
        pushes = (action for action in self if action.has("push"))
        return LoadCase(tuple(Action(*action[:3], "centroid", push=action.push) for action in pushes))


class Loads(NamedTuple):
    """All the loads of a member."""

    factored: LoadCase
    """Those that the load factor multiplies."""
    constant: LoadCase = LoadCase()

    @property
    def whole(self) -> LoadCase:
        """Both cases together, as they are given."""
        return self.factored + self.constant if self.constant.actions else self.factored


class _Prepared(Load):
    """Stands in a member's `loads` for a case that an analysis has made."""

    type: str = "prepared"
    actions: Any


def _couple(origin: Origin, x: float, moment: float, axis: str) -> Action:
    return Action(origin, x, moment=moment) if axis == "major" else Action(origin, x, minor_moment=moment)


def _axial_actions(load: AxialLoad, number: int, member: Member) -> Iterator[Action]:
    """The pushes of an axial load. Unless it acts at both ends, they include the reaction of the first support."""
    place = load.level, load.offset, load.eccentricity
    if load.x is None and load.intensity is None:
        for x, sign in ((0.0, 1), (member.length, -1)):
            yield Action(Origin(number, "compression", sign), x, None, *place, push=sign * load.compression)
        return

    anchor = member.supports[0].x if member.supports else 0.0

    def reaction(sign: int, compression: float) -> Action:
        return Action(Origin(number, "", -sign), anchor, None, "centroid", push=-sign * compression)

    # A compression points toward the support: along +x before it, and along −x beyond it.
    if load.x is not None:
        sign = 1 if load.x < anchor else -1
        yield Action(Origin(number, "compression", sign), load.x, None, *place, push=sign * load.compression)
        yield reaction(sign, load.compression)
        return
    intensity = load.intensity or 0.0
    first, last = load.span(member.length)
    for sign, start, end in ((1, first, min(last, anchor)), (-1, max(first, anchor), last)):
        if end - start > SAME_PLACE * member.length:
            yield Action(
                Origin(number, "intensity", sign), start, end, *place, push=profiles.times(intensity, sign)
            )
            yield reaction(sign, profiles.integral(intensity, start, end))


def _actions(load: Load, number: int, member: Member) -> Iterable[Action]:
    """The actions of one load."""
    length = member.length
    match load:
        case PointLoad():
            place = load.x, None, load.level, load.offset, load.eccentricity
            return [Action(Origin(number, "force"), *place, down=load.force, lateral=load.lateral)]
        case DistributedLoad():
            line = *load.span(length), load.level, load.offset, load.eccentricity
            return [Action(Origin(number, "intensity"), *line, down=load.intensity, lateral=load.lateral)]
        case Torque():
            start, end = load.span(length)
            return [
                Action(Origin(number, "torque"), start, end if load.x is None else None, torque=load.torque)
            ]
        case PointMoment():
            return [_couple(Origin(number, "moment"), load.x, load.moment, load.axis)]
        case EndMoments():
            return [
                _couple(Origin(number, "start"), 0.0, load.start, load.axis),
                _couple(Origin(number, "end", -1), length, -load.end, load.axis),
            ]
        case AxialLoad():
            return _axial_actions(load, number, member)
        case SelfWeight():
            weight = Action(Origin(number, "type"), 0.0, length, "centroid", weight=load.factor)
            return [weight] if load.factor else []
    assert isinstance(load, _Prepared)
    return list(load.actions)


@derived
def loads_of(member: Member) -> Loads:
    """The member's loads, as actions."""
    factored: list[Action] = []
    constant: list[Action] = []
    for number, load in enumerate(member.loads):
        case = constant if load.constant else factored
        case.extend(_actions(load, number, member))
    return Loads(LoadCase(tuple(factored)), LoadCase(tuple(constant)))


def with_loads(member: Member, factored: LoadCase, constant: LoadCase = LoadCase()) -> Member:
    """The member under other loads, for any analysis. It cannot be shown or saved."""
    cases = ((factored, False), (constant, True))
    loads = tuple(_Prepared.model_construct(actions=case, constant=held) for case, held in cases if case)
    return member.model_copy(update={"loads": loads})


def under_factor(member: Member, factor: float) -> Member:
    """The member under its constant loads and `factor` times the others, none of them constant any more."""
    factored, constant = loads_of(member)
    return with_loads(member, factor * factored + constant)


def in_plane_part(member: Member) -> Member:
    """The member without its torques, lateral forces, minor-axis couples and eccentricities."""
    factored, constant = loads_of(member)
    return with_loads(member, factored.in_plane(), constant.in_plane())


def axial_part(member: Member) -> Member:
    """The member under all its axial loads alone, at the centroid and none of them constant."""
    return with_loads(member, loads_of(member).whole.axial())


def axial_force_varies(member: Member) -> bool:
    """Whether any axial load acts between the member's ends."""
    near = SAME_PLACE * member.length
    pushes = loads_of(member).whole.axial()
    return any(action.end is not None or near < action.start < member.length - near for action in pushes)


def as_column(member: Member) -> Member:
    """The member under nothing but a compression of 1 N."""
    return member.model_copy(update={"loads": (AxialLoad(compression=1.0),)})
