"""The [[loads]] tables. Forces are positive downward, moments sagging, axial force in compression."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, ValidationInfo, field_validator

from beamstab.model import profiles, units
from beamstab.model.fields import (
    Flag,
    Length,
    Level,
    Name,
    choice,
    measure,
    profile_parser,
    validated_by,
    varying,
)
from beamstab.model.profiles import Profile
from beamstab.model.supports import Bearing, Extent, at_point
from beamstab.model.table import KeyCheckedTable, Table

Force = Annotated[float, measure(units.FORCE)]
Moment = Annotated[float, measure(units.MOMENT)]
Intensity = Annotated[Profile, varying(units.LINE_LOAD)]
Axis = Annotated[Literal["major", "minor"], choice("major", "minor")]


class Load(KeyCheckedTable):
    """Base of the loads. A constant one stays out of the load factor."""

    type: str
    constant: Flag = False
    case: Name | None = None

    amounts: ClassVar[tuple[str, ...]] = ()
    """Keys that default to zero, of which one must be given."""

    def _key_faults(self) -> Iterator[str]:
        if self.amounts and self.model_fields_set.isdisjoint(self.amounts):
            yield f"{self.amounts[0]} is missing. Give {' or '.join(self.amounts)}, or both."


def _span(load: "DistributedLoad | AxialLoad", xs: list[float]) -> tuple[float, float]:
    """The first and the last x of a load per length. An end that it omits is that of `xs`."""
    start = xs[0] if load.from_ is None else load.from_
    end = xs[-1] if load.to is None else load.to
    return start, end


class Transverse(Load):
    """Base of the loads across the member, which act `offset` above their level and `eccentricity` along y from it.

    Along y, the centroid and the shear centre are where they are; the other levels are on y = 0.
    """

    level: Level
    offset: Length = 0.0
    eccentricity: Length = 0.0


class PointLoad(Transverse):
    """A force across the member, at a point. Give `force` or `lateral`, or both.

    A quantity is a number in the unit named here, or text with its own, such as "10 kN".

    Args:
        type: Always "point". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        level: Where on the section it acts: "top", "top-flange", "mid-web", "centroid", "shear-centre",
            "bottom-flange" or "bottom". There is no default, because the level can halve the result.
        offset: Its distance above that level, in mm.
        eccentricity: Its distance along y from that level, in mm. The centroid and the shear centre lie where they
            are along y; the other levels lie on y = 0.
        x: The position along the member, in mm.
        force: The downward force, in N.
        lateral: The force along +y, in N.
        bearing: The stiff length along x on which it bears, in mm, for the check of the web. Default: none.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["point"], choice("point")] = "point"
    x: Length
    force: Force = 0.0
    lateral: Force = 0.0
    bearing: Bearing | None = None

    amounts: ClassVar[tuple[str, ...]] = ("force", "lateral")


class DistributedLoad(Transverse):
    """A force across the member, per length of its axis. Give `intensity` or `lateral`, or both.

    A quantity is a number in the unit named here, or text with its own, such as "5 kN/m".

    Args:
        type: Always "distributed". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        level: Where on the section it acts: "top", "top-flange", "mid-web", "centroid", "shear-centre",
            "bottom-flange" or "bottom". There is no default, because the level can halve the result.
        offset: Its distance above that level, in mm.
        eccentricity: Its distance along y from that level, in mm. The centroid and the shear centre lie where they
            are along y; the other levels lie on y = 0.
        intensity: The downward load in N/mm: one value, or a list of [x, value] with straight lines between.
        lateral: The load along +y in N/mm, given in the same way.
        from_: Where it starts, in mm; "from" in a member file. Default: the first x of the list, else 0.
        to: Where it ends, in mm. Default: the last x of the list, else the member's end.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["distributed"], choice("distributed")] = "distributed"
    intensity: Intensity = 0.0
    lateral: Intensity = 0.0
    from_: Length | None = Field(None, alias="from")
    to: Length | None = None

    amounts: ClassVar[tuple[str, ...]] = ("intensity", "lateral")

    def span(self, length: float) -> tuple[float, float]:
        """The first and the last x in mm. An omitted end is that of the list of intensities, else the member's."""
        return _span(
            self, profiles.corners(self.intensity) or profiles.corners(self.lateral) or [0.0, length]
        )


class EndMoments(Load):
    """Couples on the two ends, each given as the sagging moment that it causes there. Give one, or both.

    A moment is a number in N·mm, or text with a unit, such as "120 kNm".

    Args:
        type: Always "end-moments". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        start: The sagging moment at x = 0, in N·mm.
        end: The sagging moment at the far end, in N·mm.
        axis: "major" for moments about y, or "minor" for moments about z. A positive minor moment compresses the
            +y side.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["end-moments"], choice("end-moments")] = "end-moments"
    start: Moment = 0.0
    end: Moment = 0.0
    axis: Axis = "major"

    amounts: ClassVar[tuple[str, ...]] = ("start", "end")


class AxialLoad(Load):
    """A load along x. Give `compression` or `intensity`. Positive values compress, and negative ones stretch.

    `compression` alone is a force at each end of the member. With `x`, or as an `intensity`, the load runs to the
    member's first support, which takes it at the centroid. A quantity is a number in the unit named here, or text
    with its own, such as "500 kN".

    Args:
        type: Always "axial". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        compression: The force, in N.
        level: Where on the section it acts: "top", "top-flange", "mid-web", "centroid", "shear-centre",
            "bottom-flange" or "bottom".
        offset: Its distance above that level, in mm.
        eccentricity: Its distance along y from that level, in mm.
        x: The position of a single force, in mm.
        intensity: The load per length in N/mm: one value, or a list of [x, value] with straight lines between.
        from_: Where that starts, in mm; "from" in a member file. Default: the first x of the list, else 0.
        to: Where it ends, in mm. Default: the last x of the list, else the member's end.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["axial"], choice("axial")] = "axial"
    compression: Force = 0.0
    level: Level = "centroid"
    offset: Length = 0.0
    eccentricity: Length = 0.0
    x: Length | None = None
    intensity: Intensity | None = None
    from_: Length | None = Field(None, alias="from")
    to: Length | None = None

    hints: ClassVar[dict[str, str]] = {
        "force": "An axial force is given as compression; a tension is negative."
    }

    def _key_faults(self) -> Iterator[str]:
        has_force = "compression" in self.model_fields_set
        if self.intensity is None:
            if not has_force:
                yield "compression is missing. Give it, or an intensity per length."
            if self.from_ is not None or self.to is not None:
                yield "from and to are for an intensity. For a force at one place, give x."
        elif has_force:
            yield "compression and intensity are both given. Make them two loads."
        elif self.x is not None:
            yield "x is for a force at one place. For an intensity, give from and to."

    def span(self, length: float) -> tuple[float, float]:
        """The first and the last x of an `intensity`, in mm."""
        return _span(self, profiles.corners(self.intensity or 0.0) or [0.0, length])


class PointMoment(Load):
    """A couple at a point, made of two forces along x, as from a bracket or a post.

    A quantity is a number in the unit named here, or text with its own, such as "120 kNm".

    Args:
        type: Always "moment". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        x: The position along the member, in mm.
        moment: The rise of the sagging moment as x passes the couple, in N·mm. With x to the right, a positive
            couple is clockwise.
        axis: "major" for a couple about y, or "minor" for one about z. A positive minor moment compresses the +y side.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["moment"], choice("moment")] = "moment"
    x: Length
    moment: Moment
    axis: Axis = "major"


_line_torque = profile_parser(units.LINE_MOMENT)


class Torque(Extent, Load):
    """A torque about the member's axis: at a point, or along a length.

    A quantity is a number in the unit named here, or text with its own, such as "2 kNm" or "2 kNm/m".

    Args:
        type: Always "torque". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        x: The position of a torque at a point, in mm.
        from_: The start of a distributed torque, in mm; "from" in a member file. Default: the member's start, if
            `to` is given.
        to: Its end, in mm. Default: the member's end, if `from_` is given.
        torque: Right-handed about x. At a point it is in N·mm. Along a length it is in N·mm/mm, and may be a list
            of [x, value].

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["torque"], choice("torque")] = "torque"
    torque: Annotated[Profile, validated_by(lambda value: value, {"type": ["number", "string", "array"]})]

    @field_validator("torque")
    @classmethod
    def _parse_torque(cls, value: Any, info: ValidationInfo) -> Profile:
        return units.parse(value, units.MOMENT) if at_point(info) else _line_torque(value)


class SelfWeight(Load):
    """The member's own weight, from the material's unit weight. It acts at the centroid.

    Args:
        type: Always "self-weight". Only a member file needs to state it.
        constant: Whether the load stays out of the load factor.
        case: The name of its load case, to which the member's combinations give a factor.
        factor: The multiple of the weight that acts, such as 1.35. With 0 there is no load at all.

    Raises:
        InputError: With a line for each fault.
    """

    type: Annotated[Literal["self-weight"], choice("self-weight")] = "self-weight"
    factor: Annotated[float, measure(units.NUMBER)] = 1.0


LOADS: dict[str, type[Table]] = {
    "point": PointLoad,
    "distributed": DistributedLoad,
    "end-moments": EndMoments,
    "axial": AxialLoad,
    "moment": PointMoment,
    "torque": Torque,
    "self-weight": SelfWeight,
}
"""The class of each `type` of load."""
