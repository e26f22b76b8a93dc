"""The unit in which a form shows each key, and the way from what is typed to what the file holds."""

import re
from contextlib import suppress
from typing import Any, NamedTuple

from beamstab.app.places import Keys, value_at
from beamstab.errors import InputError, Place
from beamstab.model import units
from beamstab.model.units import Kind
from beamstab.output.units import Units, figures

_BARE = re.compile(r"[+\-−]?(?=.*\d)[\d.,/ ]+(e[+-]?\d+)?", re.IGNORECASE)
"""A number without a unit, in any of the forms that people type."""


class Unit(NamedTuple):
    """A unit as the member file spells it, and its kind."""

    label: str
    kind: Kind

    @property
    def size(self) -> float:
        """One of it, in N and mm."""
        return units.unit_size(self.label, self.kind)


class Quantity(NamedTuple):
    """A kind of value, with its SI and its US unit."""

    kind: Kind
    si: str
    us: str

    def unit(self, system: Units) -> Unit:
        return Unit(self.us if system.us else self.si, self.kind)


POSITION = Quantity(units.LENGTH, "m", "ft")
SIZE = Quantity(units.LENGTH, "mm", "in")
FORCE = Quantity(units.FORCE, "kN", "kip")
LINE_LOAD = Quantity(units.LINE_LOAD, "kN/m", "kip/ft")
MOMENT = Quantity(units.MOMENT, "kNm", "kip-ft")
_ROTATIONAL = Quantity(units.MOMENT, "kNm/rad", "kip-ft/rad")
_ROTATIONAL_PER_LENGTH = Quantity(units.LINE_MOMENT, "kNm/rad/m", "kip-ft/rad/ft")


def _each(keys: str, quantity: Quantity) -> dict[str, Quantity]:
    return dict.fromkeys(keys.split(), quantity)


_USUAL = {
    **_each("length x from to", POSITION),
    **_each("h depth width thickness web_thickness root_radius weld_throat offset eccentricity", SIZE),
    **_each("start end amplitude bearing zj zs zc yj ys", SIZE),
    **_each("force compression shear", FORCE),
    **_each("E G fy hardening residual_stress", Quantity(units.STRESS, "MPa", "ksi")),
    **_each("A Av", Quantity(units.AREA, "cm²", "in²")),
    **_each("Wpl_y Wel_y", Quantity(units.MODULUS, "cm³", "in³")),
    **_each("Iy Iz Iyz It", Quantity(units.INERTIA, "cm⁴", "in⁴")),
    **_each("vertical lateral", Quantity(units.LINE_LOAD, "kN/mm", "kip/in")),
    **_each("rotation lateral_rotation twist", _ROTATIONAL),
    **_each("moment torque", MOMENT),
    "Iw": Quantity(units.WARPING_CONSTANT, "cm⁶", "in⁶"),
    "intensity": LINE_LOAD,
    "unit_weight": Quantity(units.UNIT_WEIGHT, "kN/m³", "pcf"),
    "warping": Quantity(Kind(1, 3, "a warping stiffness", ""), "kNm³", "kip-in³"),
    "deflection_limit": SIZE,
}
"""The quantity of each key. One that is not listed is shown as the file has it, where a bare number is in N and mm."""

_IN_LOADS = {"lateral": FORCE, "start": MOMENT, "end": MOMENT}
_PER_LENGTH = {
    "loads": {"lateral": LINE_LOAD, "torque": Quantity(units.LINE_MOMENT, "kNm/m", "kip-ft/ft")},
    "restraints": {
        "lateral": Quantity(units.STRESS, "kN/m/m", "kip/ft/ft"),
        "twist": _ROTATIONAL_PER_LENGTH,
        "lateral_rotation": _ROTATIONAL_PER_LENGTH,
        "warping": Quantity(units.BIMOMENT, "kNm³/m", "kip-in³/ft"),
    },
}
"""What differs in an entry that has no `x`."""
_COLUMNS = {"nodes": (SIZE, SIZE), "end_nodes": (SIZE, SIZE), "plates": (None, None, SIZE)}


def quantity_at(keys: Keys, place: Place) -> Quantity | None:
    """The quantity of the value at a place, if it has a unit. In a list of [x, value] it is that of the column."""
    key = [step for step in place if isinstance(step, str)][-1]
    column = place[-1]
    if place[0] == "combinations":
        return None
    if isinstance(column, int) and key in _COLUMNS:
        return _COLUMNS[key][column]
    if column == 0:
        return POSITION
    per_length = _PER_LENGTH.get(str(place[0]), {})
    if key in per_length and value_at(keys, (*place[:2], "x")) is None:
        return per_length[key]
    if place[0] == "loads" and key in _IN_LOADS:
        return _IN_LOADS[key]
    return _USUAL.get(key)


def magnitude(value: Any, kind: Kind = units.LENGTH) -> float | None:
    """A value of the file in N and mm, or None if it is no quantity of this kind."""
    with suppress(InputError):
        return units.parse(value, kind)
    return None


def is_bare(text: str) -> bool:
    """Whether what was typed is a number that takes the unit of its field."""
    return _BARE.fullmatch(text.strip()) is not None


def _number(text: str) -> int | float | str:
    """Text as a number of the file if it is a plain one, else as it is."""
    if re.fullmatch(r"-?\d{1,15}", text):
        return int(text)
    return float(text) if re.fullmatch(r"-?\d{0,15}\.\d{1,20}", text) else text


def shown(value: Any, unit: Unit | None, digits: int = 6) -> str:
    """A value of the file as its field shows it: a number in the field's unit, or else as it was written."""
    if value is None:
        return ""
    number = None if unit is None else magnitude(value, unit.kind)
    if unit is None or number is None:
        return str(value)
    return figures(number / unit.size, digits)


def typed(text: str, unit: Unit | None) -> int | float | str:
    """What the file gets for the text in a numeric field. Nothing is checked here, and nothing is dropped."""
    text = text.strip()
    if not is_bare(text):
        return text
    number = _number(text)
    if unit is None or number == 0 or (unit.label == "mm" and not isinstance(number, str)):
        return number
    return f"{text} {unit.label}"


def written(number: float, unit: Unit) -> int | float | str:
    """What the file gets for a number in N and mm, to be held in this unit."""
    return typed(figures(number / unit.size, 10), unit)


def length_unit(value: Any, otherwise: Unit) -> Unit:
    """The unit in which the file holds a length, so that a new value can keep it. A zero has none."""
    if not magnitude(value):
        return otherwise
    if not isinstance(value, str) or is_bare(value):
        return Unit("mm", units.LENGTH)
    label = re.search(r"(?<![a-z])(mm|cm|m|in|ft)\b", value.lower())
    return Unit(label[1], units.LENGTH) if label else otherwise
