import html
import json
import os
import re
import shutil
import subprocess

import pytest
from matplotlib import pyplot

import beamstab as bs
from beamstab.output.units import figures
from beamstab.reports import pictures

NAME = '</title></style><script>x</script> "B_1" & {{ 7*7 }} $a$ \\'
BEAM = {
    "length": 6000,
    "material": {"grade": "S355"},
    "section": {"name": "IPE 300"},
    "supports": [{"x": 0, "type": "fork"}, {"x": 6000, "type": "fork"}],
    "loads": [{"type": "point", "x": 3000, "force": 20e3, "level": "top"}],
}
# Lays the page out at the printed width of A4, and reports on it.
HARNESS = """<!DOCTYPE html><iframe style="width:180mm;height:900px" srcdoc="{page}" onload="
const d = this.contentDocument, all = s => [...d.querySelectorAll(s)];
document.body.textContent = JSON.stringify({{
  title: d.querySelector('h1').textContent,
  active: all('script, link, iframe, object').length,
  images: all('img').map(i => i.naturalWidth),
  wide: all('html, .block, pre').filter(e => e.scrollWidth > e.clientWidth).length,
  dangling: all('a').filter(a => !d.querySelector(a.getAttribute('href'))).length,
}})"></iframe>"""


@pytest.fixture(scope="module")
def full():
    """A member that fills every chapter."""
    section = {
        "shape": "I",
        "depth": [[0, 301], [3000, 457], [6000, 333]],
        "flange": {"width": 180, "thickness": 12},
        "web_thickness": 8,
    }
    member = bs.Member.from_dict(BEAM | {"name": NAME, "section": section, "imperfection": {"amplitude": 6}})
    before = pyplot.get_fignums()
    result = bs.report(member)
    assert pyplot.get_fignums() == before
    return member, result


@pytest.fixture
def chromium(tmp_path):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program and os.environ.get("CI") != "true":
        pytest.skip("Chromium is not installed")
    assert program, "CI needs Chromium"
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)

    def show(text, *options):
        (page := tmp_path / "page.html").write_text(text, "utf-8")
        command = [program, *flags, *options, page.as_uri()]
        return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()

    return show


def test_the_page_has_the_analyses_own_figures(full):
    member, result = full
    check, page = bs.check(member), html.unescape(result.html)
    summary = page.split("</section>")[0]
    assert not result.omitted and (result.passed, result.utilisation) == (check.passed, check.utilisation)
    assert figures(check.utilisation, 4) in summary and figures(bs.buckle(member).load_factor) in summary
    assert check.warnings and all(warning in summary for warning in check.warnings)
    assert all(each.clause in page for each in check.criteria) and all(
        each in page for each in check.not_checked
    )
    assert f"{figures(1e3 * bs.respond(member).max_twist)} mrad" in page
    assert all(f">{depth}</td>" in page for depth in (301, 457, 333))
    assert f"beamstab {bs.__version__}" in page


def test_the_page_stands_alone(full):
    page = full[1].html
    assert all(
        link.startswith(("data:image/png", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    assert not re.search(r"://|url\(|@import|<script", page)


def test_chromium_shows_it(full, chromium):
    dom = chromium(HARNESS.format(page=html.escape(full[1].html)), "--dump-dom")
    found = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
    images = found.pop("images")
    assert found == {"title": NAME, "active": 0, "wide": 0, "dangling": 0}
    assert len(images) == 8 and min(images) > 1000


def test_chromium_prints_it(full, chromium, tmp_path):
    chromium(full[1].html, f"--print-to-pdf={tmp_path / 'page.pdf'}", "--no-pdf-header-footer")
    assert 8 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "page.pdf").read_bytes())) <= 18


@pytest.mark.parametrize(
    ("keys", "omitted", "passed"),
    [
        (
            {
                "section": {
                    "shape": "plates",
                    "nodes": [[0, 150], [0, 0], [90, 0]],
                    "plates": [[0, 1, 12], [1, 2, 12]],
                },
                "material": {},
                "loads": [{"type": "self-weight"}],
            },
            {"Buckling, flexible web": "I-sections", "Design check": "yield strength"},
            None,
        ),
        (
            {"restraints": [{"from": 0, "lateral": "fixed", "twist": "fixed"}]},
            {"Buckling, rigid sections": "no load factor buckles"},
            True,
        ),
        (
            {"section": {"shape": "constants", "Iz": 604e4, "It": 20e4, "Iw": 1259e8, "depth": 300}},
            {"First-order forces": "Iy", "Buckling, flexible web": "I-sections", "Design check": "Wpl_y"},
            None,
        ),
    ],
)
def test_what_is_left_out_is_said_in_its_place(keys, omitted, passed, monkeypatch):
    monkeypatch.setattr(pictures.Figure, "savefig", lambda *_, **__: None)
    result = bs.report(bs.Member.from_dict(BEAM | keys))
    assert result.passed is passed
    for title, reason in omitted.items():
        assert reason in result.omitted[title]
        assert reason in result.html.split(f"{title}</h2>")[1].split("</section>")[0]


def test_many_restraints_do_not_hide_a_reaction(monkeypatch):
    monkeypatch.setattr(pictures.Figure, "savefig", lambda *_, **__: None)
    braces = [{"x": 200 * k, "lateral": "fixed"} for k in range(1, 30)]
    keys = {"restraints": braces, "material": {}, "loads": [BEAM["loads"][0] | {"x": 1500, "constant": True}]}
    table = bs.report(bs.Member.from_dict(BEAM | keys)).html.split("Reactions")[1].split("</table>")[0]
    assert re.findall(r">([^<>]+)</td>", table) == ["0", "15", "6", "5"]
