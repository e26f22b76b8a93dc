"""What a drag writes into the file, and that any member can be drawn."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import beamstab as bs
from beamstab.app.drawing import Drawing
from beamstab.app.editor import Editor, Version
from beamstab.app.handles import Hand, handles_of
from beamstab.app.side_view import frame_of
from beamstab.io.member_file import example_text, examples
from beamstab.output.units import SI
from benchmarks import workload

FROZEN = sorted((Path(__file__).parent.parent / "io/format-1").glob("*.toml"))


class Held:
    """A handle of a file, held in a drawing of 1000 × 300 pixels."""

    def __init__(self, text, *place):
        self.editor = Editor(Version(text, "beam.toml"))
        self.frame = frame_of(self.editor.member, 1000, 300, enlarged=False)
        self.hand = Hand(self.editor, self.editor.member, self.frame)
        [self.handle] = [each for each in self.hand.handles if each.place == place]

    def moved(self, along, up):
        """The file after a drag by these mm."""
        scale = self.frame.x_scale
        self.editor.change(self.hand.dragged(self.handle, along * scale, -up * scale), "drag")
        return self.editor.version.text


def test_a_brace_moves_along_and_between_levels():
    text = example_text("haunched-rafter")
    brace = Held(text, "restraints", 3, "x")
    assert brace.moved(610, 0) == text.replace('"4.2 m"', '"4.8 m"')
    assert brace.moved(0, -350) == text.replace('"4.2 m", level = "top"', '"4.2 m", level = "bottom"')
    assert brace.moved(99_000, 0) == text.replace('"4.2 m"', '"12 m"')
    assert brace.moved(10, 10) == text


def test_a_position_keeps_its_unit_and_is_drawn_to_its_neighbour():
    text = example_text("haunched-rafter").replace('"4.2 m"', '"14 ft"').replace('"9 m"', "9013")
    assert Held(text, "restraints", 3, "x").moved(610, 0) == text.replace('"14 ft"', '"16 ft"')
    assert Held(text, "restraints", 7, "x").moved(490, 0) == text.replace("9013", "9500")
    assert Held(text, "restraints", 8, "x").moved(-1560, 0) == text.replace('"10.6 m"', '"9.013 m"')


def test_a_point_of_a_taper_stays_under_the_pointer_and_between_its_neighbours():
    for name, depth in (("tapered-beam", 800), ("portal-rafter", 500)):
        key = "h" if name == "tapered-beam" else "depth"
        point = Held(example_text(name), "section", key, 1, 0)
        point.moved(0, -100)
        assert getattr(point.editor.member.section, key)[1] == (point.handle.x, depth)
        assert handles_of(point.editor.member)[1].z == pytest.approx(point.handle.z - 100, abs=1)
        point.moved(-9000, 0)
        assert point.editor.faults == []


def test_the_ends_of_a_haunch_and_of_a_line_load_move():
    text = example_text("haunched-rafter")
    assert Held(text, "section", "haunches", 0, "to").moved(800, 0) == text.replace(
        'to = "2.4 m"', 'to = "3.2 m"'
    )
    assert Held(text, "section", "haunches", 0, "from").moved(0, -60) == text.replace("340", "400")
    load = Held(text, "loads", 0, "to")
    load.moved(-2000, 0)
    assert load.editor.member.loads[0].span(12_000) == (0, 10_000)


def test_a_click_adds_a_point_to_a_taper_without_changing_its_shape():
    point = Held(example_text("tapered-beam"), "section", "h", 1, 0)
    point.hand.place("taper point", point.frame.across(1500), 0, None)
    assert point.editor.member.section.h == ((0, 240), (1500, 420), (3000, 600), (6000, 240))


def test_any_member_is_drawn_to_one_scale_with_all_its_entries_and_any_can_be_dragged():
    members = [*map(bs.example, examples()), *map(bs.load, FROZEN)]
    members += [bs.Member.from_dict(workload.member(seed)) for seed in range(40)]
    for member in members:
        frame = frame_of(member, 1000, 300, enlarged=False)
        assert frame.x_scale == frame.z_scale
        picture = ElementTree.fromstring(Drawing(member, frame, SI, ("loads", 0), None).svg(1000, 300))
        drawn = {tuple(group.get("data-key").split(".")[1:3]) for group in picture if group.get("data-key")}
        for name in ("supports", "hinges", "restraints", "stiffeners", "loads"):
            assert {(name, str(k)) for k in range(len(getattr(member, name)))} <= drawn
        assert "nan" not in ElementTree.tostring(picture, encoding="unicode")

        editor = Editor(Version(json.dumps(member.to_dict()), "beam.json"))
        hand = Hand(editor, member, frame)
        for handle in hand.handles:
            assert hand.dragged(handle, 1, 1) == {}
            for changes in (
                hand.dragged(handle, 40, 25),
                hand.nudged(handle, 0, 1),
                hand.nudged(handle, -1, 0),
            ):
                assert all(place[:-1] == handle.entry for place in changes)
