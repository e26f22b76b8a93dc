"""The forms reach every key, in the unit that the reader takes it in."""

import json
import tomllib
from pathlib import Path

import pytest

import beamstab as bs
from beamstab.app import additions, fields, quantities
from beamstab.app.editor import Editor, Version
from beamstab.app.fields import Entries, Field, Group
from beamstab.app.places import value_at
from beamstab.io.member_file import example_text, examples
from beamstab.output.units import SI, Units

US = Units(us=True)
FROZEN = sorted((Path(__file__).parent.parent / "io/format-1").glob("*.toml"))
TEXTS = examples() | {path.stem: path.read_text("utf-8") for path in FROZEN}


def editor_of(name):
    return Editor(Version(example_text(name), name))


def fields_in(part):
    if isinstance(part, Field):
        return [part]
    if isinstance(part, Entries):
        return fields_in(part.opened) if part.opened else []
    parts = part.parts if isinstance(part, Group) else [cell for row in part.cells for cell in row]
    return [field for each in parts for field in fields_in(each)]


def leaves(node, place=()):
    if not isinstance(node, dict | list):
        return [place]
    steps = node.items() if isinstance(node, dict) else enumerate(node)
    return [leaf for step, value in steps for leaf in leaves(value, (*place, step))]


def all_fields(keys):
    """The fields of all the forms, with each entry opened in turn."""
    entries = {
        place[: k + 1] for place in leaves(keys) for k, step in enumerate(place) if isinstance(step, int)
    }
    found = {}
    for selected in [(), *entries]:
        for tab in [fields.tab_of(selected)] if selected else fields.TABS:
            for part in fields.form(keys, tab, selected):
                found |= {field.place: field for field in fields_in(part)}
    return found


def test_every_top_level_key_has_a_form():
    in_forms = {key for keys in fields.TABS.values() for key in keys}
    assert set(fields.schema()["properties"]) - in_forms == {"format", "$schema"}


@pytest.mark.parametrize("name", TEXTS)
def test_every_value_has_a_field_whose_number_means_what_it_shows(name):
    keys = tomllib.loads(TEXTS[name])
    found = all_fields(keys)
    missing = [place for place in leaves(keys) if place not in found and place[-1] not in ("type", "format")]
    # Plates whose thickness varies are left to the File tab.
    assert {place[:2] for place in missing} == ({("section", "plates")} if name == "plates" else set())
    read = bs.Member.from_dict(keys).to_dict()
    for place in found:
        quantity = quantities.quantity_at(keys, place)
        number = value_at(read, place)
        if quantity and isinstance(number, float):
            for unit in (quantity.unit(SI), quantity.unit(US)):
                shown = quantities.shown(value_at(keys, place), unit)
                assert float(shown) * unit.size == pytest.approx(number, rel=1e-5), place


def test_the_reader_takes_the_unit_of_every_field():
    editor = Editor(additions.EMPTY)
    for what in [thing for things in additions.NEW.values() for thing in things]:
        additions.add(editor, what)
    sections = [bs.example(name).section.to_dict() for name in ("tapered-beam", "zed-purlin")]
    tried = set()
    for section in (editor.keys["section"], *sections, {"shape": "constants", "Iz": 1e6, "It": 1e4, "Iw": 0}):
        keys = editor.keys | {"section": section}
        for place, field in all_fields(keys).items():
            quantity = quantities.quantity_at(keys, place)
            if not quantity or field.kind != "number" or (place[0] != "section" and place in tried):
                continue
            tried.add(place)
            messages = []
            for value in (
                7 * quantity.unit(SI).size,
                f"7 {quantity.si}",
                7 * quantity.unit(US).size,
                f"7 {quantity.us}",
            ):
                trial = Editor(Version(json.dumps(keys), "trial.json"))
                trial.change({place: value})
                # A bare number is never of the wrong kind, so a unit that is would add a fault.
                messages.append([fault.place for fault in trial.faults])
            assert messages[::2] == messages[1::2], place
    assert len(tried) > 100


@pytest.mark.parametrize(
    ("text", "quantity", "units", "value"),
    [
        ("6", quantities.POSITION, SI, "6 m"),
        ("6,5", quantities.POSITION, SI, "6,5 m"),
        ("20", quantities.POSITION, US, "20 ft"),
        ("3/8", quantities.SIZE, US, "3/8 in"),
        ("340", quantities.SIZE, SI, 340),
        ("600 cm", quantities.POSITION, US, "600 cm"),
        ("six", quantities.POSITION, SI, "six"),
    ],
)
def test_a_bare_number_takes_the_unit_of_its_field(text, quantity, units, value):
    assert quantities.typed(text, quantity.unit(units)) == value


def test_what_stands_at_the_end_follows_the_length_but_not_what_the_typing_passes():
    editor = editor_of("portal-rafter")
    for length in ("4 m", "4x", "40 m"):
        additions.set_length(editor, length, "typing")
    assert editor.version.text == example_text("portal-rafter").replace('"10 m"', '"40 m"')
    editor = editor_of("zed-purlin")
    additions.set_length(editor, 65, "first")
    editor.end_gesture()
    additions.set_length(editor, "7 m", "second")
    assert editor.version.text == example_text("zed-purlin").replace('"6 m"', '"7 m"')


@pytest.mark.parametrize("first", fields.shapes())
def test_any_shape_turns_into_any_other(first):
    for second in set(fields.shapes()) - {first}:
        editor = Editor(additions.EMPTY)
        for shape in (first, second):
            additions.reshape(editor, shape)
        assert (editor.faults, fields.shape_of(editor.keys)) == ([], second)


def test_a_named_section_hands_on_its_sizes_and_its_haunch():
    editor = editor_of("haunched-rafter")
    haunches = editor.member.section.haunches
    additions.reshape(editor, "I")
    assert (editor.member.section.depth, editor.member.section.haunches) == (360, haunches)


@pytest.mark.parametrize("units", [SI, US])
def test_whatever_is_added_is_valid(units):
    for what in [thing for things in additions.NEW.values() for thing in things]:
        editor = editor_of("portal-rafter")
        editor.units = units
        additions.add(editor, what)
        assert editor.faults == []
        assert isinstance(value_at(editor.keys, editor.selected), dict)
