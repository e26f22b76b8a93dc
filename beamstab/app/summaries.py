"""An entry of a list in a few words, from its keys as the file has them."""

from typing import Any

from beamstab.app.places import Keys, value_at
from beamstab.app.quantities import magnitude, quantity_at, shown
from beamstab.errors import Place
from beamstab.model.combinations import AMOUNTS
from beamstab.model.supports import LATERAL_FREEDOMS
from beamstab.output.units import Units

_TITLES = {"supports": "support", "hinges": "hinge", "stiffeners": "stiffener", "haunches": "haunch"}


def summary(keys: Keys, entry: Place, units: Units) -> tuple[str, str]:
    """The title of an entry, and its main values."""

    def words(key: str) -> str:
        value: Any = value_at(keys, (*entry, key))
        quantity = quantity_at(keys, (*entry, key))
        if isinstance(value, list):
            return "varying"
        if quantity is None or magnitude(value, quantity.kind) is None:
            return shown(value, None)
        unit = quantity.unit(units)
        return f"{shown(value, unit, 5)} {unit.label}"

    name = str(entry[-2])
    if name == "combinations":
        factors = value_at(keys, (*entry, "factors"))
        terms = [f"{factor} {case}" for case, factor in factors.items()] if isinstance(factors, dict) else []
        return words("name"), " + ".join(terms)
    extent = words("x")
    if words("from") or words("to"):
        extent = f"{words('from') or '0'} to {words('to') or 'the end'}"
    if name == "restraints":
        held = [key for key in (*LATERAL_FREEDOMS, "shear") if words(key) not in ("", "free")]
        return extent, " · ".join(filter(None, [words("level"), ", ".join(held).replace("_", " ")]))
    if name == "loads":
        amounts = [words(key) + (" along y" if key == "lateral" else "") for key in AMOUNTS if words(key)]
        parts = [", ".join(amounts), extent, words("level"), words("case")]
        return words("type").replace("-", " ").capitalize(), " · ".join(filter(None, parts))
    if name == "haunches":
        return extent, f"{words('start')} to {words('end')} deep"
    return extent, words("type") or _TITLES.get(name, "")
