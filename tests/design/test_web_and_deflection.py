"""Patch loading, flange-induced buckling and deflections, and how the check shows them."""

import csv
import html
import json
import math

import pytest
from click.testing import CliRunner
from pytest import approx

import beamstab as bs
from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.cli.main import main
from beamstab.design import critical_factor
from benchmarks.checks import span, welded
from benchmarks.eurocode import axial, moments, point, restrained_beam, step, uniform

GIRDER, IPE = welded(1000, 300, 20, 8), {"name": "IPE 300"}
PATCH = "patch loading"


@pytest.fixture(autouse=True)
def _rigid_only(request, monkeypatch):
    """The comparison with a flexible web takes most of a check's time."""
    if "flexible" not in request.node.name:
        monkeypatch.setattr(critical_factor, "flexible_factors", lambda _: FlexibleWeb(applies=False))


def girder(*loads, section=GIRDER, **keys):
    return bs.check(span(4000, section, *loads, **keys))


def codes(result):
    return [warning.code for warning in result.warnings]


def kinds(result):
    return [criterion.kind for criterion in result.criteria]


@pytest.mark.parametrize("method", ["general", "interaction", "second-order"])
def test_a_bare_web_fails_under_its_load(method):
    result = girder(point(2000, 1.2e6, bearing=100), design={"method": method})
    assert result.governing == PATCH and not result.passed
    assert result.value("F_Rd") == approx(470.4e3, rel=1e-3) == approx(1.2e6 * result.load_factor, rel=1e-3)


def test_stiffeners_shorten_the_panel_and_take_their_own_load():
    between = girder(
        point(2000, 1e5, bearing=200), section=welded(1040, 300, 20, 8), stiffeners=[{"x": 1000}, {"x": 3000}]
    )
    assert (between.value("k_F"), between.value("F_Rd")) == approx((6.5, 523.7e3), rel=1e-3)
    under = girder(point(2000, 1e5, bearing=200), stiffeners=[{"x": 2000}])
    assert "patch" not in kinds(under) and "bearing-unused" in codes(under)
    assert "patch" in kinds(girder(point(2000, 1e5), stiffeners=[{"x": 2000, "width": 30, "thickness": 4}]))


def test_a_load_without_a_bearing_takes_none_and_says_so():
    result = girder(point(2000, 1e5))
    assert result.value("s_s") == 0 and "bearing-not-given" in codes(result)
    assert result.value("F_Rd") == girder(point(2000, 1e5, bearing=0)).value("F_Rd")


def test_loads_at_one_place_and_close_together_add_up():
    one = girder(point(2000, 2e5, bearing=100))
    assert girder(*[point(2000, 1e5, bearing=100)] * 2).utilisation == approx(one.utilisation)
    assert girder(point(1950, 1e5), point(2050, 1e5)).utilisation == approx(one.utilisation)


def test_the_interaction_with_bending_can_govern():
    result = girder(
        point(2000, 4e5, bearing=100), moments(1.2e9, 1.2e9), restraints=[{"from": 0, "twist": "fixed"}]
    )
    eta_1 = (1.2e9 + 4e8) / result.value("My_Rk")
    assert result.utilisation == approx((4e5 / result.value("F_Rd") + 0.8 * eta_1) / 1.4)


def test_patch_loading_with_constant_loads():
    result = girder(point(2000, 3e5, bearing=100, constant=True), point(2000, 1e5, bearing=100))
    assert 3e5 + 1e5 * result.load_factor == approx(result.value("F_Rd"))
    relieved = girder(point(2000, 6e5, bearing=100, constant=True), point(2000, -3e5, bearing=100))
    assert not relieved.passed and relieved.load_factor == 0


def test_types_of_load():
    supports = [{"x": x, "type": "fork", "bearing": 100} for x in (0, 4000, 8000)]

    def continuous(*loads):
        return bs.check(span(8000, GIRDER, uniform(50), *loads, supports=supports))

    at_support = "patch loading at a support"
    assert [step(continuous(), at_support, key) for key in ("F_Ed", "k_F")] == approx([10 / 8 * 50 * 4000, 6])
    assert girder(uniform(50), supports=supports[:2]).value("k_F") == approx(2 + 6 * 100 / 960)
    assert step(continuous(point(4000, 5e5, bearing=100)), at_support, "k_F") == 3.5
    assert "support-not-stiffened" in codes(continuous())
    hung = girder(point(2000, 1e5, "bottom"))
    assert hung.value("F_Rd") == approx(355 * 8 * 40 * (1 + math.sqrt(300 / 8)))


def test_a_haunch_and_a_cap_do_not_help_the_web():
    def resistance(**keys):
        return girder(point(2000, 1e5), section={"name": "IPE 500"} | keys).value("F_Rd")

    haunch = [{"from": 0, "to": 4000, "start": 400, "end": 400}]
    assert (
        resistance(haunches=haunch) < resistance() == approx(resistance(cap={"width": 300, "thickness": 12}))
    )


def test_a_section_without_the_rule_says_so():
    tee = {"shape": "T", "depth": 200, "flange": {"width": 150, "thickness": 14}, "web_thickness": 8}
    result = girder(point(2000, 1e3, bearing=50), section=tee)
    assert "bearing-unused" in codes(result) and any("concentrated" in each for each in result.not_checked)


def test_flange_induced_buckling():
    light = girder(uniform(0.5))
    assert light.value("r_w") == approx(120 / (0.55 * 210e3 / 355 * math.sqrt(960 * 8 / 6000)))
    assert light.utilisation * light.load_factor == approx(1)
    slender = girder(uniform(0.5), section=welded(1560, 500, 30, 5))
    assert slender.utilisation == approx(300 / (0.55 * 210e3 / 355 * math.sqrt(0.5)))
    assert not slender.passed and slender.load_factor == 0 and codes(slender).count("web-too-slender") == 1


def in_service(limit, *loads, length=6000, **keys):
    combinations = [
        {"name": "ULS", "factors": {"q": 1.5}},
        {"name": "SLS", "factors": {"q": 1}, "limit_state": "service"},
    ]
    loads = [load | {"case": "q"} for load in loads or [uniform(4)]]
    return span(length, IPE, *loads, combinations=combinations, design={"deflection_limit": limit}, **keys)


EI = 210e3 * bs.section(bs.RolledSection(**IPE)).Iy
SAG = 5 * 4 * 6000**4 / (384 * EI)


def test_a_deflection_that_governs():
    result = bs.check(in_service("L/2000"))
    assert (result.passed, result.governing, result.combination) == (False, "deflection", "SLS")
    assert (result.utilisation, result.load_factor) == approx((SAG / 3, 3 / SAG), rel=1e-5)
    assert [row.passed for row in result.combinations] == [True, False]
    assert {criterion.combination for criterion in result.criteria} == {"ULS", "SLS"}


def test_a_deflection_that_does_not():
    result = bs.check(in_service("20 mm"))
    assert (result.passed, result.combination, result.value("w_lim")) == (
        True,
        "ULS",
        20,
    ) and not result.warnings
    assert result.load_factor == approx(1 / result.utilisation)
    alone = bs.check(in_service("20 mm"), combination="SLS")
    assert (alone.method, alone.utilisation) == ("service", approx(SAG / 20)) and alone.plot()
    assert "design-key-unused" in codes(bs.check(in_service("20 mm"), combination="ULS"))
    assert "deflection-limit-lax" in codes(bs.check(in_service(300)))


def test_deflections_of_a_cantilever_a_column_and_constant_loads():
    cantilever = bs.check(in_service("L/180", length=2000, supports=[{"x": 0, "type": "fixed"}]))
    assert step(cantilever, "deflection") == approx(4 * 2000**4 / (8 * EI) / (2000 / 180), rel=1e-5)
    held = [{"from": 0, "lateral": "fixed", "twist": "fixed"}]
    column = bs.check(in_service("L/300", uniform(4), axial(5e5), restraints=held))
    assert column.value("w_max") == approx(SAG / (1 - 5e5 * 6000**2 / (math.pi**2 * EI)), rel=0.003)
    mixed = bs.check(in_service("5 mm", uniform(2), uniform(2, constant=True)))
    assert SAG / 2 * (1 + mixed.load_factor) == approx(5)


@pytest.mark.parametrize(
    ("limit", "message"), [("L/300", "no service"), ("L/0", "above zero"), ("1/300", "not a limit")]
)
def test_limits_that_are_refused(limit, message):
    with pytest.raises(bs.InputError, match=message):
        bs.check(span(6000, IPE, uniform(4), design={"deflection_limit": limit}))


def test_the_stations_as_csv(tmp_path):
    (tmp_path / "beam.json").write_text(json.dumps(restrained_beam().to_dict()))
    arguments = ["check", str(tmp_path / "beam.json"), "--csv", str(tmp_path / "out.csv")]
    printed = json.loads(CliRunner().invoke(main, [*arguments, "--json"]).stdout)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert [float(row["My [N mm]"]) for row in rows] == approx(printed["stations"]["My"])
    assert CliRunner().invoke(main, [*arguments, "--combination", "variable"]).exit_code == 2


def test_the_text_leads_with_the_criteria_and_has_no_round_off():
    text = str(bs.check(span(1400, IPE, axial(3e5), moments(1e8, -5e7))))
    assert text.index("Verdict") < text.index("criterion") < text.index("N_Rk")
    assert "e-0" not in text and "e-1" not in text


def test_a_sweep_varies_the_new_keys():
    rows = [{"design.deflection_limit": limit} for limit in ("L/200", "L/2000")]
    found = bs.sweep(in_service("L/300"), rows, analysis="check")
    assert list(found["passed"]) == [True, False] and list(found["combination"]) == ["ULS", "SLS"]


def test_the_report_gives_each_warning_once_with_a_flexible_web():
    member = in_service("L/2000", uniform(4), point(3000, 1e3), restraints=[{"x": 3000, "warping": 1.0}])
    report = bs.report(member.model_copy(update={"design": bs.Design(deflection_limit="L/2000", kc=0.9)}))
    page = html.unescape(report.html)
    assert report.warnings and all(page.count(warning.split(". ", 1)[1]) == 1 for warning in report.warnings)
    assert (report.passed, report.combination) == (False, "SLS") and "Deflection: 7.2" in page
