"""The units in which values are shown, SI or US customary, and their significant figures."""

import math
import re
from dataclasses import dataclass
from typing import Any

from beamstab.errors import InputError
from beamstab.model.units import FOOT, INCH, KIP
from beamstab.notices import ABSURD_LOAD, ABSURD_SIZE, Notice

# For each kind of value: the SI and the US label, each with its size in N and mm.
_KINDS = {
    "": (("", 1.0), ("", 1.0)),
    "percent": (("%", 0.01), ("%", 0.01)),
    "angle": (("mrad", 1e-3), ("mrad", 1e-3)),
    "position": (("m", 1e3), ("ft", FOOT)),
    "length": (("mm", 1.0), ("in", INCH)),
    "area": (("cm²", 1e2), ("in²", INCH**2)),
    "modulus": (("cm³", 1e3), ("in³", INCH**3)),
    "inertia": (("cm⁴", 1e4), ("in⁴", INCH**4)),
    "warping_constant": (("cm⁶", 1e6), ("in⁶", INCH**6)),
    "force": (("kN", 1e3), ("kip", KIP)),
    "line_load": (("kN/m", 1.0), ("kip/ft", KIP / FOOT)),
    "stress": (("MPa", 1.0), ("ksi", KIP / INCH**2)),
    "unit_weight": (("kN/m³", 1e-6), ("pcf", KIP / 1e3 / FOOT**3)),
    "moment": (("kNm", 1e6), ("kip-ft", KIP * FOOT)),
    "line_moment": (("kNm/m", 1e3), ("kip-ft/ft", KIP)),
    "bimoment": (("kNm²", 1e9), ("kip-in²", KIP * INCH**2)),
    "warping_stiffness": (("kNm³", 1e12), ("kip-in³", KIP * INCH**3)),
    "stiffness": (("kN/mm", 1e3), ("kip/in", KIP / INCH)),
    "line_stiffness": (("kN/m/m", 1e-3), ("kip/in/ft", KIP / INCH / FOOT)),
    "couple": (("kNm", 1e6), ("kip-in", KIP * INCH)),
    "line_couple": (("kNm/m", 1e3), ("kip-in/ft", KIP * INCH / FOOT)),
    "line_bimoment": (("kNm²/m", 1e6), ("kip-in²/ft", KIP * INCH**2 / FOOT)),
    "line_warping_stiffness": (("kNm³/m", 1e9), ("kip-in³/ft", KIP * INCH**3 / FOOT)),
}

_QUANTITY = re.compile(
    r'"[^"]*"|(?P<x>\bx = )?(?<![\w.])(?P<number>\d+(?:\.\d+)?(?:e[+-]?\d+)?) (?P<unit>mm|MPa)\b(?![/·])'
)
"""A length or a stress in a sentence. The user's words, in quotation marks, are matched only to be passed over."""
_ABOUT_BARE_NUMBERS = (ABSURD_SIZE, ABSURD_LOAD, "near-start", "unusual-modulus", "deflection-limit-lax")
"""The codes of the notices that say how a number without a unit was read. They stay in N and mm."""


def figures(value: float, digits: int = 5) -> str:
    """`value` to `digits` significant figures, with an exponent only when it is very large or small."""
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        return f"{value + 0.0:.{digits}g}"  # Adding zero turns −0 into 0.
    exponent = math.floor(math.log10(abs(value)))
    decimals = max(0, digits - 1 - exponent)
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass(frozen=True)
class Units:
    """SI or US customary display of values that are held in N, mm and rad."""

    us: bool = False

    @classmethod
    def named(cls, name: str) -> "Units":
        """The units called "SI" or "US", in either case. Any other name raises an InputError."""
        if str(name).upper() not in ("SI", "US"):
            raise InputError(f'units = {name!r} is not known. Choose "SI" or "US".')
        return cls(name.upper() == "US")

    def _unit(self, kind: str) -> tuple[str, float]:
        """The label of the display unit, and its size in N and mm."""
        si, us = _KINDS[kind]
        return us if self.us else si

    def scale(self, value: Any, kind: str) -> Any:
        """A number or an array in the display unit."""
        _, size = self._unit(kind)
        return value / size

    def show(self, value: float, kind: str = "", digits: int = 5) -> str:
        """A number to `digits` significant figures, with its display unit: "12.5 kNm"."""
        label, size = self._unit(kind)
        return f"{figures(value / size, digits)} {label}".rstrip()

    def sentence(self, text: str) -> str:
        """A notice with its lengths and stresses in these units. Any other text stays as it is."""
        if not self.us or not isinstance(text, Notice) or text.code in _ABOUT_BARE_NUMBERS:
            return text

        def converted(match: re.Match[str]) -> str:
            if not match["unit"]:
                return match[0]
            if match["x"]:
                return "x = " + self.show(float(match["number"]), "position", 4)
            return self.show(float(match["number"]), "length" if match["unit"] == "mm" else "stress", 4)

        return _QUANTITY.sub(converted, text)

    def heading(self, name: str, kind: str) -> str:
        """The title of a column or an axis: "x [m]"."""
        label, _ = self._unit(kind)
        return f"{name} [{label}]" if kind else name


SI = Units()
