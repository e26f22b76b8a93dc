"""The page in Chromium, used as a person would. Every wait is for a condition."""

import http.client
import json
import os
import re
import tomllib
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import beamstab as bs
from beamstab.cli.main import main
from beamstab.io.member_file import example_text
from beamstab.output.units import figures
from benchmarks.browser import CHROMIUM, chromium, middle, served, settle

pytestmark = pytest.mark.skipif(
    not CHROMIUM and os.environ.get("CI") != "true", reason="Chromium is not installed"
)
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)

BEAM = """\
# A floor beam.
length = "20 ft"
supports = [{ x = 0, type = "fork" }, { x = "20 ft", type = "fork" }]
restraints = [{ x = "4 ft", level = "top", lateral = "fixed" }]   # a tie
loads = [{ type = "distributed", intensity = "1 klf", level = "top" }]

[material]
grade = "A992"

[section]
name = "W12x26"
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The page's address, its file, and a browser."""
    assert CHROMIUM, "CI needs Chromium"
    file = tmp_path_factory.mktemp("page") / "beam.toml"
    file.write_text(BEAM)
    with served(file.parent, file.name) as address, chromium() as browser:
        yield address, file, browser.new_context(viewport={"width": 1366, "height": 768})
    assert list(file.parent.iterdir()) == [file]


class Tab:
    """A tab of the browser, which notes every request and every error."""

    def __init__(self, address, context):
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.requests, self.errors = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("websocket", lambda socket: self.requests.append(socket.url))
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.goto(address)
        settle(self.page)

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()

    def add(self, place, button, item=None):
        """Adds the entry at this place, and waits until the cursor is in it."""
        self.press(button)
        if item:
            self.press(item, "menuitem")
        expect(self.page.locator(f'.card:has([data-key="{place}"]) input:focus')).to_have_count(1)

    def choose(self, label, option):
        self.page.locator(".q-select", has_text=label).click()
        self.press(option, "option")

    def at(self, key):
        return self.page.locator(f'.form [data-key="{key}"]')

    def enter(self, key, text):
        self.at(key).fill(text)
        self.at(key).press("Enter")

    def tile(self, job):
        return self.page.locator(f'.tile[data-job={job}][data-state="current"] .number')

    def download(self, button, folder):
        with self.page.expect_download() as started:
            self.press(button)
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path


@pytest.fixture
def new_tab(site):
    """Opens tabs on the file as it first was. None may ask another address for anything, or have an error."""
    address, file, context = site
    file.write_text(BEAM)
    tabs = []

    def opened():
        tabs.append(Tab(address, context))
        return tabs[-1]

    yield opened
    for tab in tabs:
        tab.page.close()
        addresses = {urlsplit(url.removeprefix("blob:")).netloc for url in tab.requests}
        assert addresses - {""} == {urlsplit(address).netloc}
        assert tab.errors == []


def factor(text):
    """The rigid-section factor of a member file, as its tile shows it."""
    return figures(bs.buckle(bs.Member.from_dict(tomllib.loads(text))).load_factor, 4)


def test_the_haunched_rafter_is_built_from_an_empty_page_and_the_command_agrees(new_tab, tmp_path):
    tab = new_tab()
    page, rafter = tab.page, bs.example("haunched-rafter")
    tab.press("New")
    expect(tab.at("length")).to_have_value("6")
    tab.enter("name", "Haunched rafter")
    tab.enter("length", "12")
    tab.enter("material.grade", "S355JR")
    tab.press("Search the catalogue")
    page.get_by_label("Search", exact=True).fill("ipe 36")
    page.get_by_role("button", name=re.compile("^IPE 360")).click()
    tab.add("section.haunches.0", "Add a haunch")
    tab.enter("section.haunches.0.to", "2.4")
    tab.enter("section.haunches.0.start", "340")

    tab.press("Supports", "tab")
    for k in range(2):
        tab.add(f"supports.{k}", "Add a support")
    (left, axis), (right, _) = middle(page, "supports.0.x"), middle(page, "supports.1.x")
    for k, brace in enumerate(rafter.restraints):
        tab.press("Brace")
        page.mouse.click(
            left + (right - left) * brace.x / 12_000, axis + (-30 if brace.level == "top" else 25)
        )
        expect(tab.at(f"restraints.{k}.x")).to_have_value(f"{brace.x / 1000:g}")

    tab.press("Loads", "tab")
    kinds = {"distributed": "Line load", "end-moments": "End moments", "axial": "Axial load"}
    sizes = {"intensity": 1, "start": 1e6, "end": 1e6, "compression": 1e3}
    for k, load in enumerate(rafter.loads):
        tab.add(f"loads.{k}", "Add to the loads", kinds[load.type])
        for key in load.model_fields_set & set(sizes):
            tab.enter(f"loads.{k}.{key}", f"{getattr(load, key) / sizes[key]:g}")
        if k % 3 == 0:
            tab.enter(f"loads.{k}.case", load.case)
    for k, combination in enumerate(rafter.combinations):
        tab.add(f"combinations.{k}", "Add a combination")
        tab.enter(f"combinations.{k}.name", combination.name)
        for case in ("dead", "snow", "wind"):
            tab.enter(f"combinations.{k}.factors.{case}", str(combination.factors.get(case, "")))

    file = tab.download("Download", tmp_path)
    assert bs.load(file).to_dict() == rafter.to_dict()
    buckled, checked = (
        json.loads(CliRunner().invoke(main, [command, str(file), "--json"]).stdout)
        for command in ("buckle", "check")
    )
    expect(tab.tile("rigid")).to_have_text(figures(buckled["load_factor"], 4))
    expect(tab.tile("flexible")).to_have_text(figures(buckled["flexible_web_factor"], 4))
    expect(tab.tile("check")).to_have_text(figures(checked["utilisation"], 4))
    expect(page.locator(".verdict:visible")).to_have_text("met" if checked["passed"] else "NOT MET")
    assert set(page.locator(".message").all_text_contents()) == {*buckled["warnings"], *checked["warnings"]}


def test_a_brace_is_dragged_saved_nudged_and_undone(new_tab, site):
    tab, (_, file, _) = new_tab(), site
    page = tab.page
    (x, y), (end, _) = middle(page, "restraints.0.x"), middle(page, "supports.1.x")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (end - x) * 6 / 16, y, steps=5)
    moved = BEAM.replace('"4 ft"', '"10 ft"')
    expect(tab.tile("rigid")).to_have_text(factor(moved))  # The hand has not let go yet.
    page.mouse.move(x + (end - x) * 6 / 16, y + 45)
    page.mouse.up()
    lowered = moved.replace('"10 ft", level = "top"', '"10 ft", level = "bottom"')
    expect(tab.tile("rigid")).to_have_text(factor(lowered))
    page.keyboard.press("Control+s")
    expect(page.get_by_text("Saved beam.toml.")).to_be_visible()
    assert file.read_text() == lowered

    page.keyboard.press("ArrowRight")
    expect(tab.tile("rigid")).to_have_text(factor(lowered.replace("10 ft", "10.1 ft")))
    page.keyboard.press("Control+z")
    tab.press("Undo (Ctrl+Z)")
    expect(tab.tile("rigid")).to_have_text(factor(BEAM))
    tab.press("Redo (Ctrl+Y)")
    tab.press("US")
    expect(tab.at("restraints.0.x")).to_have_value("10")


def test_a_bad_value_is_marked_at_its_field_and_mended(new_tab):
    tab = new_tab()
    page = tab.page
    tab.press("Restraints", "tab")
    tab.at("restraints.0").click()
    tab.enter("restraints.0.x", "3 kN")
    message = 'restraints[0].x = "3 kN" is not a length. Write it like "6 m".'
    expect(page.locator(".q-field--error")).to_contain_text(message)
    expect(page.locator(".tile .number")).to_have_text(["–"] * 3)
    expect(page.locator(".verdict:visible, .printed")).to_have_count(0)

    # What was typed outlasts a reload, and the message leads back to it.
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    tab.press(message)
    expect(tab.at("restraints.0.x")).to_be_focused()
    expect(tab.at("restraints.0.x")).to_have_value("3 kN")
    page.keyboard.type("3\n")
    expect(tab.tile("rigid")).to_have_text(factor(BEAM.replace("4 ft", "3 m")))
    expect(page.locator(".q-field--error")).to_have_count(0)

    tab.press("File", "tab")
    code = page.locator(".cm-content")
    expect(code).to_contain_text('x = "3 m"')
    code.fill(BEAM + "name =")
    expect(page.locator(".message")).to_contain_text("The file is not valid TOML at line 12")
    code.fill(BEAM.replace("W12x26", "W18x35"))
    tab.press("Member", "tab")
    expect(tab.at("section.name")).to_have_value("W18x35")


def test_a_named_section_is_given_a_taper(new_tab, tmp_path):
    tab = new_tab()
    tab.choose("Shape", "I")
    tab.page.locator(".q-field", has=tab.page.get_by_label("Depth")).get_by_role("button").click()
    tab.press("Vary along x", "menuitem")
    tab.enter("section.depth.0.1", "20 in")
    tab.choose("Align", "top")
    section = bs.load(tab.download("Download", tmp_path)).section
    assert section.align == "top"
    assert [*section.depth[0], *section.depth[1]] == pytest.approx([0, 508, 6096, 12.2 * 25.4])


def test_two_tabs_keep_apart_and_neither_overwrites_the_other_in_silence(new_tab, site):
    first, second, (_, file, _) = new_tab(), new_tab(), site
    first.enter("length", "22 ft")
    first.press("Save")
    expect(first.page.get_by_text("Saved beam.toml.")).to_be_visible()
    second.enter("section.name", "W18x35")
    expect(second.tile("rigid")).to_have_text(factor(BEAM.replace("W12x26", "W18x35")))
    second.press("Save")
    expect(second.page.get_by_text("beam.toml has changed on disk")).to_be_visible()
    assert file.read_text() == BEAM.replace("20 ft", "22 ft")
    second.press("Overwrite it")
    expect(second.page.get_by_text("Saved beam.toml.")).to_be_visible()
    assert file.read_text() == BEAM.replace("W12x26", "W18x35")
    expect(first.tile("rigid")).to_have_text(factor(BEAM.replace("20 ft", "22 ft")))


def test_an_opened_file_fills_every_view_and_its_text_stays_text(new_tab, tmp_path):
    tab = new_tab()
    page = tab.page
    name = "<img src=x> {{ 7*7 }} `${1}`"
    text = (
        example_text("tapered-beam")
        + f'case = "{name}"\n[[combinations]]\nname = "{name}"\nfactors."{name}" = 1\n'
    )
    (tmp_path / "odd.toml").write_text(text)
    with page.expect_file_chooser() as chooser:
        tab.press("Open")
    chooser.value.set_files(tmp_path / "odd.toml")
    expect(page.locator(".tile[data-job=rigid] .note")).to_contain_text(name)
    expect(page.get_by_role("button", name="Save")).to_be_disabled()

    solid = page.locator(".solid canvas")
    solid.press("ArrowLeft")
    for step in (lambda: solid.press("ArrowUp"), lambda: tab.press("Animate")):
        before = solid.evaluate("canvas => canvas.toDataURL()")
        step()
        page.wait_for_function(
            "before => document.querySelector('.solid canvas').toDataURL() != before", arg=before
        )
    for view, words in (("Diagrams", "0 kNm to 1.5 kNm"), ("Section", "Cross-section"), ("Check", name)):
        tab.press(view, "tab")
        expect(page.locator(".view")).to_contain_text(words)
    tab.press("Collapse", "tab")
    tab.press("Run the collapse analysis")
    expect(page.locator(".view .chart canvas")).to_have_count(2)
    assert page.locator("img").count() == 0
    assert "62.988" in tab.download("Report", tmp_path).read_text("utf-8")
    assert tab.download("Download", tmp_path / "back").read_text() == text

    tab.enter("length", "7")
    expect(page.locator(".view .printed:visible")).to_have_count(0)


def test_the_server_itself_refuses_another_host_or_origin(site):
    address = urlsplit(site[0])
    assert address.hostname == "127.0.0.1"
    for headers in ({"Host": "other.example"}, {"Origin": "http://other.example"}):
        for path in ("/", "/_nicegui_ws/socket.io/?EIO=4&transport=polling"):
            connection = http.client.HTTPConnection(address.netloc)
            connection.request("GET", path, headers=headers)
            assert connection.getresponse().status == 403
            connection.close()
