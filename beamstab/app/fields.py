"""Which fields the forms have. The keys and their choices come from the member file's schema."""

from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

from beamstab.app.places import Keys, entries_at, is_within, value_at
from beamstab.errors import Place
from beamstab.model.combinations import cases_of, name_key
from beamstab.model.fields import word
from beamstab.model.schema import member_schema

Schema = dict[str, Any]

MAX_ROWS = 40
"""A form shows at most this many entries of a list. The rest are in the drawing and in the file."""

TABS = {
    "Member": ("name", "length", "section", "material"),
    "Supports": ("supports", "hinges"),
    "Restraints": ("restraints", "stiffeners"),
    "Loads": ("loads", "combinations"),
    "Design": ("design", "imperfection"),
}
"""The top-level keys of each form."""

_MAIN = {
    "section": "depth flange web_thickness align haunches nodes",
    "material": "grade fy",
    "restraints": "level lateral twist",
    "stiffeners": "width thickness",
    "loads": "x force intensity from to start end compression case",
    "combinations": "limit_state",
    "design": "code annex basis method model gamma_M0 gamma_M1 deflection_limit",
    "imperfection": "shape",
}
"""The keys that are in view beside those that are required or given. The rest are under "More"."""

_RIVALS = {
    "depth": "h",
    "flange": "top_flange bottom_flange",
    "nodes": "stations",
    "x": "compression intensity from to",
    "from": "x compression",
    "to": "x compression",
    "compression": "intensity",
    "intensity": "compression",
}
"""One of those keys is under "More" all the same if any of these is given."""

_LABELS = {
    "x": "Position x",
    "h": "h, between mid-lines",
    "flange": "Flanges",
    "nu": "Poisson's ratio",
    "fy": "Yield strength",
    "E": "Young's modulus",
    "G": "Shear modulus",
    "gamma_M0": "γM0",
    "gamma_M1": "γM1",
    "lambda_LT0": "λLT,0",
    "alpha_LT": "αLT",
    "beta": "β",
    "eta": "η",
    "constant": "Outside the load factor",
    "case": "Load case",
}
_HEADINGS = {"nodes": ("y", "z"), "end_nodes": ("y", "z"), "plates": ("From node", "To node", "Thickness")}


class Field(NamedTuple):
    """One value of the file."""

    place: Place
    label: str
    kind: Literal["number", "text", "choice", "flag", "shape"]
    words: tuple[str, ...] = ()
    """All the choices, or of a number or a text the words that it may also be."""
    default: Any = None
    varies: bool = False
    """Whether it may be made a list of [x, value]."""


class Rows(NamedTuple):
    """A list of rows, such as the points of a taper. It has no `cells` if it is too long or too deep for a form."""

    place: Place
    label: str
    cells: tuple[tuple[Field, ...], ...]
    varies: bool


class Group(NamedTuple):
    """A table."""

    place: Place
    label: str
    parts: tuple["Part", ...]
    required: tuple[str, ...] = ()


class Entries(NamedTuple):
    """A list of tables, of which only the selected one shows its fields."""

    place: Place
    label: str
    length: int
    opened: Group | None


Part = Field | Rows | Group | Entries


@cache
def schema() -> Schema:
    return member_schema()


def _resolved(node: Schema) -> Schema:
    return schema()["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node


def _alternatives(node: Schema) -> list[Schema]:
    """The forms that a value may take."""
    if "anyOf" in node or "oneOf" in node:
        return [form for each in node.get("anyOf") or node["oneOf"] for form in _alternatives(each)]
    return [_resolved(node)]


def tables_by(key: str, node: Schema) -> dict[str, Schema]:
    """The tables of which a value may be one, by their `key`. A section by its name is called "catalogue"."""
    tables = _alternatives(node)
    return {table["properties"].get(key, {}).get("default", "catalogue"): table for table in tables}


def shapes() -> dict[str, Schema]:
    """The table of each shape of section."""
    return tables_by("shape", schema()["properties"]["section"])


def shape_of(keys: Keys) -> str:
    """The shape of the file's section, as `shapes` spells it if it is among them."""
    given = value_at(keys, ("section", "shape")) or "catalogue"
    return next((shape for shape in shapes() if word(shape) == word(given)), str(given))


def label_of(key: str) -> str:
    """A key as a label. Symbols keep their letter case."""
    if key in _LABELS:
        return _LABELS[key]
    text = key.replace("_", " ")
    return text if len(key) == 2 and key != "to" else text[0].upper() + text[1:]


def _field(place: Place, node: Schema) -> Field:
    forms = _alternatives(node)
    types = {name for form in forms for name in _listed(form.get("type"))}
    # One word may have two spellings, of which the first is shown.
    words: dict[str, str] = {}
    for form in forms:
        for option in map(str, form.get("enum") or form.get("examples", ())):
            words.setdefault(word(option), option)
    kind: Any = "number" if "number" in types else "text"
    if all("enum" in form for form in forms):
        kind = "choice"
    elif "boolean" in types:
        kind = "flag"
    label = label_of(str(place[-1]))
    return Field(place, label, kind, tuple(words.values()), node.get("default"), "array" in types)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _rows(place: Place, value: list[Any]) -> Rows:
    key = str(place[-1])
    headings = _HEADINGS.get(key, ("At x", label_of(key)))
    fits = len(value) <= MAX_ROWS and all(
        isinstance(row, list) and len(row) == len(headings) and list not in map(type, row) for row in value
    )
    cells = tuple(
        tuple(Field((*place, k, column), heading, "number") for column, heading in enumerate(headings))
        for k in range(len(value) if fits else 0)
    )
    return Rows(place, label_of(key), cells, key not in _HEADINGS)


class _Form:
    """Finds the parts of a form for these keys, with this entry open."""

    def __init__(self, keys: Keys, selected: Place) -> None:
        self.keys = keys
        self.selected = selected

    def part(self, place: Place, node: Schema) -> Part:
        value = value_at(self.keys, place)
        forms = _alternatives(node)
        tables = [form for form in forms if "properties" in form]
        if place == ("section",):
            return self.section()
        if "additionalProperties" in node and not tables:
            return self.factors(place, value)
        if tables and (len(forms) == 1 or isinstance(value, dict)):
            return self.group(place, tables[0])
        if "items" in node and "properties" in _alternatives(node["items"])[0]:
            return self.entries(place, node["items"])
        if isinstance(value, list) or "items" in node:
            return _rows(place, entries_at(self.keys, place))
        return _field(place, node)

    def parts(self, place: Place, table: Schema) -> Iterator[Part]:
        for key, node in table["properties"].items():
            # A table's own shape or type is no choice.
            if len(node.get("enum", ())) != 1:
                yield self.part((*place, key), node)

    def group(self, place: Place, table: Schema) -> Group:
        parts = tuple(self.parts(place, table))
        return Group(place, label_of(str(place[-1])), parts, tuple(table.get("required", ())))

    def section(self) -> Group:
        names = sorted(shapes(), key=lambda shape: shape != "catalogue")
        shape = Field(("section", "shape"), "Shape", "shape", tuple(names))
        table = shapes().get(shape_of(self.keys), {"properties": {}})
        group = self.group(("section",), table)
        return group._replace(parts=(shape, *group.parts), required=("shape", *group.required))

    def factors(self, place: Place, value: Any) -> Group:
        """A field for each case that a load or the combination names."""
        cases = cases_of(entries_at(self.keys, ("loads",)))
        for case in value if isinstance(value, dict) else ():
            cases.setdefault(name_key(case), case)
        names = tuple(cases.values())[:MAX_ROWS]
        return Group(place, "Factors", tuple(Field((*place, case), case, "number") for case in names), names)

    def entries(self, place: Place, node: Schema) -> Entries:
        opened = None
        if is_within(self.selected, place) and len(self.selected) > len(place):
            entry = self.selected[: len(place) + 1]
            tables = _alternatives(node)
            if len(tables) > 1:
                kind = word(value_at(self.keys, (*entry, "type")))
                tables = [tables_by("type", node).get(kind, {"properties": {}})]
            opened = self.group(entry, tables[0])
        return Entries(place, label_of(str(place[-1])), len(entries_at(self.keys, place)), opened)


def form(keys: Keys, tab: str, selected: Place) -> tuple[Part, ...]:
    """The parts of one of TABS. They depend on the file's structure, and not on its numbers."""
    builder = _Form(keys, selected)
    return tuple(builder.part((key,), schema()["properties"][key]) for key in TABS[tab])


def tab_of(place: Place) -> str | None:
    """The form that holds a place, if any does."""
    return next((tab for tab, keys in TABS.items() if place and place[0] in keys), None)


def is_main(keys: Keys, group: Group, part: Part) -> bool:
    """Whether a part of a table is in view from the start."""
    key = part.place[-1]
    if key in group.required or value_at(keys, part.place) is not None:
        return True
    if group.place[:2] == ("section", "haunches"):
        return False
    if any(value_at(keys, (*group.place, rival)) is not None for rival in _RIVALS.get(str(key), "").split()):
        return False
    return key in _MAIN.get(str(group.place[0]), "").split()
