"""Reading the keys of a member file by their places, however they are spelled and whatever they hold."""

from typing import Any

from beamstab.errors import Place
from beamstab.model.combinations import name_key
from beamstab.model.design_options import Design
from beamstab.model.member import SECTIONS
from beamstab.model.table import Table, key_name

Keys = dict[str, Any]

_TABLES: list[type[Table]] = [Design, *SECTIONS.values()]
_SYNONYMS = {name: key_name(key) for table in _TABLES for name, key in table.synonyms.items()}


def _standard(key: str, table: str | int | None) -> str:
    """The spelling in which the reader compares the keys of the table with this name."""
    if table == "factors":
        return name_key(key)
    return _SYNONYMS.get(key_name(key), key_name(key))


def child(node: Any, step: str | int) -> Any:
    """The entry of a list, or the value of a table's exact key. None if there is none."""
    if isinstance(step, int):
        return node[step] if isinstance(node, list) and step < len(node) else None
    return node.get(step) if isinstance(node, dict) else None


def as_spelled(keys: Keys, place: Place) -> Place:
    """The place with each key spelled as in the file, as far as the file has it."""
    node: Any = keys
    steps: list[str | int] = []
    for step in place:
        if isinstance(step, str) and isinstance(node, dict) and step not in node:
            table = _standard(str(steps[-1]), None) if steps else None
            wanted = _standard(step, table)
            step = next((key for key in node if _standard(key, table) == wanted), step)
        steps.append(step)
        node = child(node, step)
    return tuple(steps)


def value_at(keys: Keys, place: Place) -> Any:
    """What the file has at a place, or None."""
    node: Any = keys
    for step in as_spelled(keys, place):
        node = child(node, step)
    return node


def entries_at(keys: Keys, place: Place) -> list[Any]:
    """The list at a place. It is empty if there is anything else, which validation reports."""
    value = value_at(keys, place)
    return value if isinstance(value, list) else []


def is_within(place: Place, outer: Place) -> bool:
    """Whether a place is `outer`, or a part of it."""
    return place[: len(outer)] == outer


def name_of(place: Place) -> str:
    """A place as one word, such as "loads.0.level", by which the browser knows it."""
    return ".".join(map(str, place))
