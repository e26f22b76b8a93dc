"""What holds the member: [[supports]], [[hinges]], [[restraints]] and [[stiffeners]]."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from beamstab.model import units
from beamstab.model.fields import (
    FIXITY_SCHEMA,
    Fixity,
    Flag,
    Length,
    Level,
    Size,
    choice,
    fixity,
    measure,
    parse_fixity,
    stiffness,
    validated_by,
)
from beamstab.model.table import Faults, KeyCheckedTable, Table
from beamstab.model.units import Kind

_LINEAR = Kind(1, -1, "a stiffness", '"5 kN/mm"')
_ROTATIONAL = Kind(1, 1, "a rotational stiffness", '"50 kNm/rad"')
_WARPING = Kind(1, 3, "a warping stiffness", '"20 kNm3"')
_AT_POINT = {"lateral": _LINEAR, "twist": _ROTATIONAL, "lateral_rotation": _ROTATIONAL, "warping": _WARPING}
_ROTATIONAL_PER_LENGTH = Kind(1, 0, "a rotational stiffness per length", '"5 kNm/rad/m"')
_PER_LENGTH = {
    "lateral": Kind(1, -2, "a stiffness per length", '"100 kN/m/m"'),
    "twist": _ROTATIONAL_PER_LENGTH,
    "lateral_rotation": _ROTATIONAL_PER_LENGTH,
    "warping": Kind(1, 2, "a warping stiffness per length", '"20 kNm3/m"'),
}
LATERAL_FREEDOMS = tuple(_AT_POINT)
"""The freedoms out of the plane of loading, which a restraint can hold."""
FREEDOMS = ("vertical", "rotation", *LATERAL_FREEDOMS)
"""The freedoms that a support can hold."""
_FIXED_FREEDOMS = {"fork": ("vertical", "lateral", "twist"), "fixed": FREEDOMS, "vertical": ("vertical",)}

Bearing = Annotated[float, measure(units.LENGTH, "non-negative")]


class Support(Table):
    """A fork, a fixed end or a vertical support. The member's first support also holds it axially.

    The type sets six freedoms. Override any of them with "fixed", "free" or a stiffness. A quantity is a number in
    the unit named here, or text with its own, such as "6 m" or "50 kNm/rad".

    Args:
        x: The position along the member, in mm.
        type: "fork" fixes vertical, lateral and twist. "fixed" fixes all six freedoms. "vertical" fixes that one.
        vertical: The vertical movement. A stiffness is in N/mm.
        rotation: The rotation in the plane of loading. A stiffness is in N·mm/rad.
        lateral: The movement along y. A stiffness is in N/mm.
        lateral_rotation: The rotation in plan. A stiffness is in N·mm/rad.
        twist: The rotation about x. A stiffness is in N·mm/rad.
        warping: The warping of the section. A stiffness is in N·mm³.
        level: Where on the section the reactions act, which matters where twist is not fixed: "top", "top-flange",
            "mid-web", "centroid", "shear-centre", "bottom-flange" or "bottom".
        offset: Their distance above that level, in mm.
        bearing: The stiff length along x on which the member bears, in mm. With it a check takes the web as
            unstiffened here, unless there is a stiffener. Without it the web is taken to be stiffened.

    Raises:
        InputError: With a line for each fault.
    """

    x: Length
    type: Annotated[Literal["fork", "fixed", "vertical"], choice(*_FIXED_FREEDOMS)]
    vertical: Annotated[Fixity, fixity(_LINEAR)] | None = None
    rotation: Annotated[Fixity, fixity(_ROTATIONAL)] | None = None
    lateral: Annotated[Fixity, fixity(_LINEAR)] | None = None
    lateral_rotation: Annotated[Fixity, fixity(_ROTATIONAL)] | None = None
    twist: Annotated[Fixity, fixity(_ROTATIONAL)] | None = None
    warping: Annotated[Fixity, fixity(_WARPING)] | None = None
    level: Level = "shear-centre"
    offset: Length = 0.0
    bearing: Bearing | None = None

    def stiffness(self, freedom: str) -> float:
        """The stiffness against one of FREEDOMS, in N and mm: zero when free, infinite when fixed."""
        given = getattr(self, freedom)
        if given is None:
            return math.inf if freedom in _FIXED_FREEDOMS[self.type] else 0.0
        return stiffness(given)


class Hinge(Table):
    """A joint within the member, which passes no major-axis moment. Its other freedoms are continuous.

    Override any freedom with "fixed", "free" or a stiffness, which acts between the two sides. A quantity is a number
    in the unit named here, or text with its own.

    Args:
        x: The position along the member, in mm.
        vertical: The vertical movement. A stiffness is in N/mm.
        rotation: The rotation in the plane of loading, which is "free" by default. A stiffness is in N·mm/rad.
        lateral: The movement along y. A stiffness is in N/mm.
        lateral_rotation: The rotation in plan. A stiffness is in N·mm/rad.
        twist: The rotation about x. A stiffness is in N·mm/rad.
        warping: The warping of the section. A stiffness is in N·mm³.
        level: Where on the section the pin is: "top", "top-flange", "mid-web", "centroid", "shear-centre",
            "bottom-flange" or "bottom". By default the axial force passes at the centroid, and the others at the
            shear centre.
        offset: The pin's distance above that level, in mm.

    Raises:
        InputError: With a line for each fault.
    """

    x: Length
    vertical: Annotated[Fixity, fixity(_LINEAR)] = "fixed"
    rotation: Annotated[Fixity, fixity(_ROTATIONAL)] = "free"
    lateral: Annotated[Fixity, fixity(_LINEAR)] = "fixed"
    lateral_rotation: Annotated[Fixity, fixity(_ROTATIONAL)] = "fixed"
    twist: Annotated[Fixity, fixity(_ROTATIONAL)] = "fixed"
    warping: Annotated[Fixity, fixity(_WARPING)] = "fixed"
    level: Level | None = None
    offset: Length = 0.0

    def stiffness(self, freedom: str) -> float:
        """The stiffness between the two sides in one of FREEDOMS: zero when free, infinite when continuous."""
        return stiffness(getattr(self, freedom))

    def level_of(self, freedom: str) -> str:
        """The level, less the offset, at which the two sides are joined in one of FREEDOMS."""
        return self.level or ("centroid" if freedom == "rotation" else "shear-centre")


class Extent(KeyCheckedTable):
    """Base of what acts at `x`, or from `from` to `to`. An omitted end is the member's."""

    x: Length | None = None
    from_: Length | None = Field(None, alias="from")
    to: Length | None = None

    def _key_faults(self) -> Iterator[str]:
        has_point = self.x is not None
        has_length = self.from_ is not None or self.to is not None
        if has_point == has_length:
            state = "is given together with from or to" if has_point else "is missing"
            yield f"x {state}. Give x for a point, or from and to for a length."

    def span(self, length: float) -> tuple[float, float]:
        """The first and the last x on a member of this length, in mm. They are equal for a point."""
        if self.x is not None:
            return self.x, self.x
        end = length if self.to is None else self.to
        return self.from_ or 0.0, end


def at_point(info: ValidationInfo) -> bool:
    """Whether the Extent being validated is at a point: it has an x, or it has neither end of a length."""
    # A key that was omitted is None in the data. One that was given, but failed validation, is absent.
    omitted = {key for key, value in info.data.items() if value is None}
    return "x" not in omitted or omitted >= {"from_", "to"}


_UnparsedFixity = Annotated[Fixity, validated_by(lambda value: value, FIXITY_SCHEMA)]
"""A restraint parses these itself, since the unit of a stiffness depends on its extent."""


class Restraint(Extent):
    """Holds the member out of its plane, at a point or continuously.

    Give at least one of the four freedoms as "fixed" or a stiffness, or give `shear`. A quantity is a number in the
    unit named here, or text with its own. A continuous restraint's stiffnesses are per mm of length, or text such
    as "100 kN/m/m".

    Args:
        x: The position of a restraint at a point, in mm.
        from_: The start of a continuous restraint, in mm; "from" in a member file. Default: the member's start,
            if `to` is given.
        to: Its end, in mm. Default: the member's end, if `from_` is given.
        level: Where on the section it acts: "top", "top-flange", "mid-web", "centroid", "shear-centre",
            "bottom-flange" or "bottom".
        offset: Its distance above that level, in mm.
        lateral: The movement along y. A stiffness is in N/mm.
        twist: The rotation about x. A stiffness is in N·mm/rad.
        lateral_rotation: The rotation in plan. A stiffness is in N·mm/rad.
        warping: The warping of the section. A stiffness is in N·mm³.
        shear: The shear stiffness of sheeting, in N. Only a continuous restraint has it.

    Raises:
        InputError: With a line for each fault.
    """

    level: Level = "shear-centre"
    offset: Length = 0.0
    lateral: _UnparsedFixity = "free"
    twist: _UnparsedFixity = "free"
    lateral_rotation: _UnparsedFixity = "free"
    warping: _UnparsedFixity = "free"
    shear: Annotated[float, measure(units.FORCE, "non-negative")] = 0.0

    @field_validator(*LATERAL_FREEDOMS)
    @classmethod
    def _parse_fixity(cls, value: Any, info: ValidationInfo) -> Fixity:
        kinds = _AT_POINT if at_point(info) else _PER_LENGTH
        return parse_fixity(value, kinds[str(info.field_name)])

    @model_validator(mode="after")
    def _check_shear(self) -> Self:
        if self.shear and self.x is not None:
            raise Faults("shear is for sheeting along a length. Give from and to in place of x.")
        return self

    def _key_faults(self) -> Iterator[str]:
        yield from super()._key_faults()
        if self.model_fields_set.isdisjoint((*LATERAL_FREEDOMS, "shear")):
            yield "lateral, twist, lateral_rotation, warping or shear must be given: it holds nothing."

    def stiffness(self, freedom: str) -> float:
        """The stiffness against one of LATERAL_FREEDOMS, in N and mm: zero when free, infinite when fixed."""
        return stiffness(getattr(self, freedom))


class Stiffener(KeyCheckedTable):
    """A web stiffener: rigid, or a flat. It matters to the flexible web, the shell model and checks of shear.

    A size is a number in mm, or text with a unit.

    Args:
        x: The position along the member, in mm. Given alone, it makes a rigid stiffener.
        width: The flat's width in mm, which spans both sides of the web.
        thickness: The flat's thickness, in mm.
        rigid: States whether it is rigid. It must agree with the absence of a width and a thickness.

    Raises:
        InputError: With a line for each fault.
    """

    x: Length
    width: Size | None = None
    thickness: Size | None = None
    rigid: Flag | None = None

    @model_validator(mode="after")
    def _check_rigid(self) -> Self:
        has_size = self.width is not None
        if self.rigid is not None and self.rigid == has_size:
            raise Faults(
                "rigid contradicts the size. Give width and thickness, or neither for a rigid stiffener."
            )
        return self

    def _key_faults(self) -> Iterator[str]:
        if (self.width is None) != (self.thickness is None):
            missing = "width" if self.width is None else "thickness"
            yield f"{missing} is missing. Give width and thickness, or neither for a rigid stiffener."
