import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from matplotlib import pyplot

import beamstab as bs
from beamstab.cli.main import main
from beamstab.io.member_file import example_text, examples
from benchmarks.assorted import random_keys


def run(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture
def beam(tmp_path):
    (tmp_path / "beam.toml").write_text(run("example", "tapered-beam").stdout, encoding="utf-8")
    return tmp_path / "beam.toml"


def test_text(beam):
    assert "62.988 kN" in run("buckle", beam).stdout
    assert "14.16 kip" in run("buckle", beam, "--units", "us").stdout


def test_json_is_the_python_result(beam):
    printed = json.loads(run("buckle", beam, "--json", "--prebuckling", "--modes", 2).stdout)
    assert printed == bs.buckle(bs.load(beam), prebuckling=True, modes=2).to_dict()
    assert printed["critical_moment"] == pytest.approx(printed["load_factor"] * 1000 * 6000 / 4)
    assert {"load_factor", "reversed_load_factor", "critical_moment", "error_estimate", "warnings"} <= set(
        printed
    )


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ('x = "3 m"', 'x = "7 m"', 2, "beam.toml: loads[0].x = 7000 mm lies beyond"),
        ('"fork"', '"vertical"', 2, "beam.toml: Nothing stops the member from twisting"),
        ('x = "3 m"', "x = 0", 3, "straight into the supports"),
    ],
)
def test_exit_status(beam, old, new, status, words):
    beam.write_text(example_text("tapered-beam").replace(old, new), encoding="utf-8")
    result = run("buckle", beam, "--json")
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr


def test_plot_file(beam, tmp_path):
    assert run("buckle", beam, "--json", "--plot", tmp_path / "mode.PNG").exit_code == 0
    assert (tmp_path / "mode.PNG").read_bytes().startswith(b"\x89PNG")
    for wrong in (beam, tmp_path / "none" / "mode.png"):
        assert run("buckle", beam, "--json", "--plot", wrong).exit_code == 2
    assert bs.load(beam) == bs.example("tapered-beam")


def test_plot_takes_and_returns_axes():
    result = bs.buckle(bs.example("tapered-beam"))
    ax = pyplot.figure().add_subplot()
    assert result.plot(ax=ax) is ax
    assert ax.lines[0].get_xdata()[ax.lines[0].get_ydata().argmax()] == pytest.approx(3)
    pyplot.close("all")


@pytest.mark.parametrize("seed", [2, 9, 21])
def test_any_member_can_be_drawn_and_described(seed):
    member = bs.Member.from_dict(random_keys(seed))
    figure = bs.buckle(member, modes=2).plot(units="US").figure
    figure.canvas.draw()
    assert len(figure.axes) == 4
    assert all(load.type in str(member) for load in member.loads)
    pyplot.close("all")


def test_a_members_name_stays_text_in_html():
    member = bs.Member.from_dict(bs.example("beam-column").to_dict() | {"name": "<script>x</script>"})
    assert "&lt;script&gt;x" in member._repr_html_()
    assert "<script" not in member._repr_html_()


def test_examples_and_schema():
    assert [line.split()[0] for line in run("example").stdout.splitlines()] == list(examples())
    assert 'Did you mean "crane-girder"' in run("example", "crane").stderr
    assert "supports" in json.loads(run("schema").stdout)["properties"]


def test_verify():
    result = run("verify")
    assert result.exit_code == 0
    assert "93 of 93" in result.stdout


@pytest.mark.parametrize(
    ("options", "start"),
    [
        (["--json"], '{"load_factor": 62.988'),
        ([], "Elastic buckling, rigid sections\n  Load factor      62.988"),
    ],
)
def test_solving_imports_nothing_heavy(beam, options, start):
    code = (
        "import sys, runpy\n"
        "try: runpy.run_module('beamstab', run_name='__main__')\n"
        "except SystemExit: print(sorted({'sympy', 'matplotlib', 'rich', 'scipy.optimize'} & set(sys.modules)))"
    )
    printed = subprocess.run(
        [sys.executable, "-c", code, "buckle", beam, *options], capture_output=True, text=True
    )
    assert printed.stdout.startswith(start)
    assert printed.stdout.splitlines()[-1] == "[]"


def test_every_public_name_exists():
    assert all(getattr(bs, name).__doc__ for name in bs.__all__)
