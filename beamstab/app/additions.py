"""What a new member, section or entry starts as, and the edits that change several values at once."""

from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any

from beamstab.app import fields
from beamstab.app.document import Changes, Inserted
from beamstab.app.editor import Editor, Version
from beamstab.app.places import Keys, entries_at, value_at
from beamstab.app.quantities import POSITION, length_unit, magnitude, written
from beamstab.errors import Place
from beamstab.io.member_file import parse_keys
from beamstab.model.combinations import cases_of, name_key
from beamstab.model.named_sections import flanged
from beamstab.model.placement import SAME_PLACE
from beamstab.model.table import key_name

EMPTY = Version(
    'length = "6 m"\n\n[material]\ngrade = "S355"\n\n[section]\nname = "IPE 300"\n', "member.toml"
)

_FLANGED = {"depth": 400, "flange": {"width": 180, "thickness": 12}, "web_thickness": 8}
_SECTIONS: dict[str, Keys] = {
    "catalogue": {"name": "IPE 300"},
    "plates": {
        "nodes": [[-70, 0], [0, 0], [0, 200], [70, 200]],
        "plates": [[0, 1, 4], [1, 2, 4], [2, 3, 4]],
    },
    "constants": {"Iz": "604 cm4", "It": "20.1 cm4", "Iw": "125900 cm6", "depth": 300},
}

NEW = {
    "supports": ["support"],
    "hinges": ["hinge"],
    "restraints": ["brace", "continuous restraint"],
    "stiffeners": ["stiffener"],
    "loads": ["point load", "line load", "end moments", "axial load", "couple", "torque", "self-weight"],
    "combinations": ["combination"],
    "haunches": ["haunch"],
}
"""What can be added to each list."""


def _length(editor: Editor) -> float:
    """The member's length in mm, even while the file has faults."""
    given = magnitude(value_at(editor.keys or {}, ("length",)))
    return given or (editor.last_member.length if editor.last_member else 6000.0)


def position(editor: Editor, x: float, like: Any = None) -> Any:
    """A position as the file gets it: in the unit of the value `like`, and at the end just as the length."""
    length = value_at(editor.keys or {}, ("length",))
    if magnitude(length) == x:
        return length
    return written(x, length_unit(like, POSITION.unit(editor.units)))


def _free_place(editor: Editor, entries: list[Any], *, ends_first: bool) -> float:
    """An x for one more of these entries: a free end, or the middle of the widest gap."""
    length = _length(editor)
    taken = {magnitude(value_at(entry, ("x",))) for entry in entries}
    for end in (0.0, length) if ends_first else ():
        if end not in taken:
            return end
    places = sorted({0.0, length, *(x for x in taken if x is not None)})
    start, end = max(pairwise(places), key=lambda gap: gap[1] - gap[0])
    size = POSITION.unit(editor.units).size
    return round((start + end) / 2 / size, 2) * size


def _haunch(editor: Editor, x: float | None) -> Keys:
    """A haunch from the nearer end to x. Without an x it takes a fifth of the length, at the start if that is free."""
    length = _length(editor)
    if x is None or x in (0, length):
        at_start = not entries_at(editor.keys or {}, ("section", "haunches")) if x is None else x == 0
        x = length * (0.2 if at_start else 0.8)
    depth = round(editor.last_member.section.bare.greatest_depth(length) if editor.last_member else 300)
    if x <= length / 2:
        return {"from": 0, "to": position(editor, x), "start": depth, "end": 0}
    return {"from": position(editor, x), "to": position(editor, length), "start": 0, "end": depth}


def _entry(editor: Editor, what: str, x: float, level: str) -> Keys:
    at, end = position(editor, x), position(editor, _length(editor))
    force, line, moment = (
        ("2 kip", "0.5 kip/ft", "10 kip-ft") if editor.units.us else ("10 kN", "5 kN/m", "10 kNm")
    )
    entries: dict[str, Keys] = {
        "support": {"x": at, "type": "fork"},
        "hinge": {"x": at},
        "stiffener": {"x": at},
        "brace": {"x": at, "level": level, "lateral": "fixed"},
        "continuous restraint": {"from": 0, "to": end, "level": level, "lateral": "fixed"},
        "point load": {"type": "point", "x": at, "force": force, "level": level},
        "line load": {"type": "distributed", "intensity": line, "level": level},
        "end moments": {"type": "end-moments", "start": moment, "end": moment},
        "axial load": {"type": "axial", "compression": force},
        "couple": {"type": "moment", "x": at, "moment": moment},
        "torque": {"type": "torque", "x": at, "torque": "1 kip-ft" if editor.units.us else "1 kNm"},
        "self-weight": {"type": "self-weight"},
    }
    return entries[what]


def _combination(keys: Keys, place: Place) -> Changes:
    """A combination of all the cases. Loads that have no case yet get the case "main"."""
    loads = entries_at(keys, ("loads",))
    without = [k for k, load in enumerate(loads) if value_at(load, ("case",)) is None]
    cases = cases_of(loads) | ({"main": "main"} if without else {})
    names = {name_key(value_at(each, ("name",))) for each in entries_at(keys, ("combinations",))}
    number = next(k for k in range(1, len(names) + 2) if f"uls {k}" not in names)
    changes: dict[Place, Any] = {("loads", k, "case"): "main" for k in without}
    return changes | {place: {"name": f"ULS {number}", "factors": dict.fromkeys(cases.values(), 1)}}


def add(
    editor: Editor, what: str, x: float | None = None, level: str = "top", case: str | None = None
) -> None:
    """Adds one of the things in NEW at the end of its list, and selects it. A load joins this case, or the last."""
    keys = editor.keys or {}
    [name] = [name for name, things in NEW.items() if what in things]
    owner: Place = ("section", name) if name == "haunches" else (name,)
    entries = entries_at(keys, owner)
    place = (*owner, len(entries))
    if name == "combinations":
        changes = _combination(keys, place)
    elif name == "haunches":
        changes = {place: _haunch(editor, x)}
    else:
        if x is None:
            x = _free_place(editor, entries, ends_first=name == "supports")
        entry = _entry(editor, what, x, level)
        cases = list(cases_of(entries).values())
        changes = {place: {"case": case or cases[-1]} | entry if cases else entry}
    editor.change(changes)
    editor.select(place)


def remove(editor: Editor, place: Place) -> None:
    """Removes an entry or a row. A list of [x, value] that has one row left becomes that one value."""
    rows = entries_at(editor.keys or {}, place[:-1])
    editor.selected = () if isinstance(rows[int(place[-1])], dict) else editor.selected
    if len(rows) == 2 and isinstance(rows[0], list) and place[-2] not in ("nodes", "end_nodes", "plates"):
        editor.change({place[:-1]: rows[1 - int(place[-1])][-1]})
    else:
        editor.change({place: None})


def vary(editor: Editor, place: Place, x: float | None = None, value: Any = None) -> int:
    """Makes one value a list of [x, value], or adds a point to such a list. Returns the new point's index.

    Without an x, a new list gets only its ends, and an old one a point in its widest gap.
    """
    given = value_at(editor.keys or {}, place)
    if not isinstance(given, list) or not given:
        given = given or 0
        rows = [[0, given], [position(editor, _length(editor)), given]]
        if x is not None and 0 < x < _length(editor):
            rows.insert(1, [position(editor, x), given])
        editor.change({place: rows})
        return 0 if x == 0 else 1
    xs = [magnitude(row[0]) or 0.0 for row in given]
    if x is None:
        start, end = max(pairwise(xs), key=lambda gap: gap[1] - gap[0], default=(0.0, 2 * _length(editor)))
        x = (start + end) / 2
    if x in xs:
        return xs.index(x)
    index = sum(other < x for other in xs)
    row = [position(editor, x), given[max(index - 1, 0)][1] if value is None else value]
    editor.change({(*place, index): Inserted(row)})
    return index


def reshape(editor: Editor, shape: str) -> None:
    """Gives the section another shape. What the two shapes share stays, and a named section hands on its sizes."""
    old = value_at(editor.keys or {}, ("section",))
    old = old if isinstance(old, dict) else {}
    known = {key_name(key) for key in fields.shapes()[shape]["properties"]}
    kept = {key_name("haunches"), key_name("cap")} & known
    new = dict(_SECTIONS.get(shape, _FLANGED))
    if shape not in _SECTIONS:
        plates = flanged(editor.member.section) if editor.member else None
        if fields.shape_of(editor.keys or {}) not in _SECTIONS and shape != "T":
            new, kept = {}, known - {"shape", "root-radius" if shape == "box" else ""}
        elif plates and plates.depth and plates.flange:
            new = {key: plates.to_dict()[key] for key in _FLANGED}
            if shape != "box" and plates.root_radius:
                new["root_radius"] = plates.root_radius
    changes: dict[Place, Any] = {("section", key): None for key in old if key_name(key) not in kept}
    if shape != "catalogue":
        new = {"shape": shape} | new
    editor.change(changes | {("section", key): value for key, value in new.items()})


def _positions(node: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """The place and the value of every position along the member."""
    if isinstance(node, dict):
        for key, value in node.items():
            if key_name(key) in ("x", "to"):
                yield (*place, key), value
            elif key_name(key) != "factors":
                yield from _positions(value, (*place, key))
    elif isinstance(node, list):
        for k, value in enumerate(node):
            yield from _positions(value, (*place, k))
        # The first of a pair is an x, except in the nodes of a section.
        is_node = any("nodes" in key_name(step) for step in place) and list not in map(type, node)
        if len(node) == 2 and isinstance(place[-1], int) and not is_node:
            yield (*place, 0), node[0]


def set_length(editor: Editor, length: Any, gesture: Hashable) -> None:
    """Gives the member a new length. Whatever stands at its end stays at its end."""
    keys = parse_keys(editor.text_before(gesture))
    end = magnitude(value_at(keys, ("length",))) or 0.0
    if end <= 0 and editor.last_member:
        end = editor.last_member.length
    changes: dict[Place, Any] = {("length",): length}
    if (magnitude(length) or 0) > 0:
        for place, value in _positions(keys):
            if abs((magnitude(value) or 0) - end) < SAME_PLACE * end:
                changes[place] = length
    editor.change(changes, gesture)
