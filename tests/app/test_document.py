"""An edit changes what it names in a member file, and nothing else."""

import json
import tomllib
from pathlib import Path

import pytest

import beamstab as bs
from beamstab.app.disk import DiskFile
from beamstab.app.document import Inserted, edited
from beamstab.app.editor import Editor, Version
from beamstab.io.member_file import example_text, examples

FROZEN = sorted((Path(__file__).parent.parent / "io/format-1").glob("*.toml"))
TEXTS = examples() | {path.stem: path.read_text("utf-8") for path in FROZEN}
ODD = """\
Length = "20 ft"   # to the wall
section.name = "W18x50"

[[supports]]
x = 0
type = "fork"

[[supports]]
X = "20 ft"
type = "fork"

# From the roof.
[[loads]]
type = "self-weight"

[design]
edition = 2022
"""


def comments(text):
    return [line for line in text.splitlines() if line.startswith("#")]


def test_one_value_changes_one_line():
    text = example_text("haunched-rafter")
    assert edited(text, {("restraints", 3, "x"): "4.5 m"}) == text.replace('"4.2 m"', '"4.5 m"')


def test_keys_keep_their_spelling_and_their_comment():
    new = edited(ODD, {("length",): "22 ft", ("supports", 1, "x"): "22 ft", ("design", "code"): 2005})
    assert new == ODD.replace("20 ft", "22 ft").replace("2022", "2005")


def test_a_comment_stays_above_the_table_that_it_is_about():
    for changes in (
        {("supports", 2): {"x": 3000, "type": "vertical"}},
        {("supports", 1, "warping"): "fixed"},
        {("supports", 1): None},
    ):
        assert "# From the roof.\n[[loads]]" in edited(ODD, changes)


@pytest.mark.parametrize("name", TEXTS)
def test_every_list_of_every_file_can_grow_and_shrink(name):
    text = TEXTS[name]
    keys = tomllib.loads(text)
    for key in ("supports", "restraints", "loads", "hinges"):
        old = keys.get(key, [])
        grown = edited(text, {(key, len(old)): {"x": "1 m"}, (key, 0, "offset"): 7})
        expected = [*old, {"x": "1 m"}]
        expected[0] = expected[0] | {"offset": 7}
        assert tomllib.loads(grown) == keys | {key: expected}
        shrunk = edited(grown, {(key, 0): None})
        assert tomllib.loads(shrunk).get(key, []) == expected[1:]
        assert comments(shrunk) == comments(text)
    new = edited(
        text, {("name",): 'a "b" \\ #', ("imperfection", "amplitude"): 5, ("section", "cap", "width"): 9}
    )
    assert tomllib.loads(new)["name"] == 'a "b" \\ #'
    assert tomllib.loads(new)["section"] == keys["section"] | {"cap": {"width": 9}}


def test_a_row_is_inserted_and_an_emptied_table_goes():
    text = example_text("tapered-beam")
    new = edited(text, {("section", "h", 1): Inserted(["1 m", 400]), ("material", "grade"): None})
    assert 'h = [[0, 240], ["1 m", 400], ["3 m", 600], ["6 m", 240]]   # between' in new
    assert "material" not in new


def test_json_stays_json():
    keys = {"$schema": "member.schema.json", **bs.example("two-span-beam").to_dict()}
    assert json.loads(edited(json.dumps(keys), {("name",): "Träger"})) == keys | {"name": "Träger"}


def test_a_gesture_is_one_step_of_undo():
    editor = Editor(Version(ODD, "odd.toml"))
    for x in ("19 ft", "18 ft"):
        editor.change({("supports", 1, "x"): x}, "drag")
    editor.end_gesture()
    editor.change({("name",): "B1"})
    editor.undo()
    assert editor.version.text == ODD.replace('X = "20 ft"', 'X = "18 ft"')
    editor.undo()
    assert (editor.version.text, editor.past) == (ODD, [])
    editor.redo()
    assert editor.member.supports[1].x == pytest.approx(18 * 304.8)


def test_faults_have_their_places_and_the_limits_apply():
    editor = Editor(Version(ODD, "odd.toml"))
    editor.change({("supports", 1, "x"): "30 ft", ("section", "name"): "W18x5"})
    assert {fault.place for fault in editor.faults} == {("supports", 1, "x"), ("section", "name")}
    assert editor.member is None
    editor.write(ODD + "#" * 5_000_000)
    assert editor.faults == [((), "The file is larger than the limit of 5 MB.")]


def test_saving_keeps_line_ends_and_sees_another_writer(tmp_path):
    path = tmp_path / "beam.toml"
    path.write_bytes(ODD.replace("\n", "\r\n").encode("utf-16"))
    mine, other = DiskFile(path), DiskFile(path)
    assert mine.read().text == other.read().text == ODD
    mine.save(ODD + "# é\n")
    assert path.read_bytes() == (ODD + "# é\n").replace("\n", "\r\n").encode()
    assert (mine.has_changed(), other.has_changed()) == (False, True)
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_for_aisc_opens_in_us_units():
    editor = Editor(Version(example_text("tapered-beam"), "beam.toml"))
    assert not editor.units.us
    editor.open(Version(example_text("metal-building-rafter"), "rafter.toml"))
    assert editor.units.us
