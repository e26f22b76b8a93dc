"""AISC 360: the Design Examples, the two routes, second-order moments, J10, and what is refused."""

import json
import math

import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib import pyplot

import beamstab as bs
from beamstab.cli.main import main
from beamstab.model.units import FOOT, INCH
from beamstab.notices import Notice
from beamstab.output.units import Units
from benchmarks import aisc, aisc_examples
from benchmarks.aisc_examples import KSI, axial, braces, end_moments, plates, point, span, uniform, value

E = 29_000
G = E / 2.6
UNROUNDED = {("E.1C", "P_c (ASD)"): 594, ("F.1-2", "M_cx (ASD)"): 340.5 / 1.67}
"""Two printed values rest on rounded steps. These are the formulas' own, from the tabulated properties."""
GIRDER = plates(10, 0.625, 40, 0.25)
UNEQUAL = {
    "shape": "I",
    "depth": 25.25 * INCH,
    "top_flange": {"width": 12 * INCH, "thickness": 0.75 * INCH},
    "bottom_flange": {"width": 8 * INCH, "thickness": 0.5 * INCH},
    "web_thickness": 0.375 * INCH,
}


def check(keys, **design):
    return bs.check(aisc_examples.with_design(keys, **design))


def codes(result):
    return {warning.code for warning in result.warnings}


def step(result, clause, symbol):
    [criterion] = [each for each in result.criteria if each.clause == clause]
    [found] = [each for each in criterion.steps if each.symbol == symbol]
    return found.value / aisc_examples.UNITS[found.kind]


@pytest.mark.parametrize("example", aisc_examples.EXAMPLES, ids=lambda example: example.name)
def test_design_examples(example):
    for name, printed, own in aisc_examples.compared(example):
        assert own == pytest.approx(UNROUNDED.get((example.name, name), printed), rel=0.01), name


def test_the_table_of_the_guide_is_not_chapter_f():
    """W18x50 at Lb = 210 in with Cb = 1.30 has Fcr = 43.2 ksi, for which the guide's curve gives 281.9 kip-ft."""
    keys = span("W18x50", 35, [uniform(1.74)], restraints=braces(17.5))
    chapter, guide = check(keys), check(keys, method="dg25")
    assert (chapter.method, guide.method) == ("chapter-f", "dg25")
    assert value(guide, "F_e") == pytest.approx(43.2, rel=0.05)
    share = (math.pi * math.sqrt(50 / value(guide, "F_e")) - 1.1) / (math.pi * math.sqrt(50 / 35) - 1.1)
    assert value(guide, "M_n") == pytest.approx(421 - (421 - 35 * 88.9 / 12) * share, rel=0.003)
    assert value(guide, "M_n") < 0.92 * value(chapter, "M_n")
    assert [round(each.value, 2) for each in chapter.segments] == [1.3, 1.3]


@pytest.mark.parametrize("feet", [12, 30])
def test_both_routes_give_f5_under_uniform_moment(feet):
    """The guide's curve is F5's, if the analysis has J = 0. F5's rt is a little below the exact one."""
    keys = span(GIRDER, feet, [end_moments(100)])
    chapter, guide = check(keys, model="vlasov"), check(keys, method="dg25", model="vlasov")
    Iy, ho = 2 * 0.625 * 10**3 / 12, 40.625
    assert value(guide, "gamma_0") * 1200 == pytest.approx(
        math.pi**2 * E * Iy * ho / 2 / (12 * feet) ** 2, 1e-3
    )
    assert value(guide, "M_n") == pytest.approx(value(chapter, "M_n"), rel=0.05)
    assert chapter.clause == "F5.2"


def test_j_is_zero_only_where_the_web_is_slender():
    def ratio(slender_to):
        webs = [
            [0, 0.25 * INCH],
            [slender_to * FOOT, 0.25 * INCH],
            [slender_to * FOOT, 0.4 * INCH],
            [40 * FOOT, 0.4 * INCH],
        ]
        result = check(span(GIRDER | {"web_thickness": webs}, 40, [end_moments(100)]), model="vlasov")
        return value(result, "gamma_0") / value(result, "gamma_rigid")

    assert ratio(39) < ratio(20) < ratio(1) < 1
    assert ratio(1) > 0.98


@pytest.mark.parametrize("name", aisc.PRISMATIC)
def test_a_vanishing_taper_tends_to_the_prismatic_member(name):
    keys = aisc.PRISMATIC[name]
    tapered = check(aisc.tapered(keys, 1e-5))
    assert tapered.method == "dg25"
    assert tapered.load_factor == pytest.approx(check(keys, method="dg25").load_factor, rel=1e-4)


@pytest.mark.parametrize(
    ("restraint", "load", "method"),
    [
        ({"level": "top", "lateral": "fixed"}, 1, "chapter-f"),
        ({"twist": "fixed"}, -1, "chapter-f"),
        ({"level": "top", "lateral": "fixed"}, -1, "dg25"),
        ({"level": "mid-web", "lateral": "fixed"}, 1, "dg25"),
        ({"level": "top", "lateral": "20 kip/in"}, 1, "dg25"),
    ],
)
def test_the_route_follows_the_restraints(restraint, load, method):
    result = check(span("W18x50", 30, [uniform(load)], restraints=[{"x": "15 ft"} | restraint]))
    assert result.method == method
    if method == "chapter-f":
        assert value(result, "L_b") == pytest.approx(180)


def test_chapter_f_keeps_the_height_of_the_load():
    """An elastic beam loaded on its top flange has its real critical moment, to within the error of Cb."""
    keys = span("W18x50", 30, [uniform(1) | {"level": "top"}])
    high, central = check(keys), check(span("W18x50", 30, [uniform(1)]))
    assert high.method == "chapter-f"
    assert high.load_factor == pytest.approx(0.9 * high.critical_factor, rel=0.01)
    assert high.load_factor < 0.8 * central.load_factor
    low = check(span("W18x50", 30, [uniform(1) | {"level": "bottom"}]))
    assert low.load_factor == pytest.approx(central.load_factor)


def test_chapter_f_keeps_a_flexible_web():
    """A brace against twist on the tension flange alone is a brace by the chapter, but the web bends over it."""
    keys = span(GIRDER, 50, [uniform(1)], restraints=[{"x": "25 ft", "level": "bottom", "twist": "fixed"}])
    result, rigid = check(keys), check(keys, model="vlasov")
    assert result.method == "chapter-f"
    assert result.load_factor <= result.flexible_web_factor < rigid.load_factor
    assert "flexible-web-lower" in codes(rigid)


def test_a_cantilever_has_a_cb_of_one():
    keys = span("W18x50", 12, [point(12, 5)], supports=[{"x": 0, "type": "fixed"}])
    result = check(keys)
    assert (result.method, value(result, "C_b"), value(result, "L_b")) == ("chapter-f", 1, pytest.approx(144))


def test_unequal_flanges_by_f4():
    areas, heights = np.array([4, 9, 9]), np.array([0.25, 12.5, 24.875])
    centroid = areas @ heights / 22
    Ix = areas @ (heights - centroid) ** 2 + (8 * 0.5**3 + 0.375 * 24**3 + 12 * 0.75**3) / 12
    Sxc, Sxt, hc = Ix / (25.25 - centroid), Ix / centroid, 2 * (24.5 - centroid)
    rt = 12 / math.sqrt(12 * (1 + hc * 0.375 / 9 / 6))
    J = (12 * 0.75**3 + 8 * 0.5**3 + 24 * 0.375**3) / 3
    Fcr = math.pi**2 * E / (600 / rt) ** 2 * math.sqrt(1 + 0.078 * J / (Sxc * 24.625) * (600 / rt) ** 2)
    result = check(span(UNEQUAL, 50, [end_moments(100)]))
    assert result.clause == "F4.2"
    assert value(result, "M_n") == pytest.approx(Fcr * Sxc / 12)
    assert value(result, "F_L") == pytest.approx(50 * Sxt / Sxc)
    hogging = check(span(UNEQUAL, 50, [end_moments(-100)]))
    assert value(hogging, "j") == 0
    assert value(hogging, "S_xc") == pytest.approx(Sxt)


def test_a_column_braced_on_one_flange_twists_about_it():
    """E4(d) of 360-22, for a brace at the distance ya from the centroid."""
    keys = span(
        plates(8, 0.5, 16, 0.3),
        20,
        [axial(100)],
        restraints=[{"from": 0, "level": "top-flange", "lateral": "fixed"}],
    )
    rigid = check(keys, model="vlasov")
    Iy, ho, Ag = 2 * 0.5 * 8**3 / 12, 16.5, 8 + 16.5 * 0.3
    Ix, J = 8 * ho**2 / 4 + 0.3 * ho**3 / 12, (16 * 0.5**3 + ho * 0.3**3) / 3
    Pe = (math.pi**2 * E * Iy / 240**2 * ho**2 / 2 + G * J) / ((Ix + Iy) / Ag + ho**2 / 4)
    assert value(rigid, "gamma_e") == pytest.approx(Pe / 100, rel=0.01)
    assert check(keys).load_factor <= rigid.load_factor


@pytest.mark.parametrize(("basis", "alpha"), [("LRFD", 1.0), ("ASD", 1.6)])
def test_moments_are_of_second_order_at_alpha_times_the_loads(basis, alpha):
    result = check(span("W14x99", 20, [axial(300), end_moments(100), end_moments(20, "minor")]), basis=basis)
    for symbol, first_order, inertia in (("M_rx", 100, 1110), ("M_ry", 20, 402)):
        secant = 1 / math.cos(120 * math.sqrt(alpha * 300 / (E * inertia)))
        assert value(result, symbol) == pytest.approx(first_order * secant, rel=3e-3)


def test_a_member_far_beyond_its_buckling_load_fails_with_finite_numbers():
    result = check(span("W10x33", 30, [axial(900), uniform(1, 0.1)]), basis="ASD")
    assert not result.passed
    assert 0 < result.load_factor < 0.1
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_load_factor_leaves_constant_loads_alone():
    def keys(factor, constant):
        loads = [
            axial(40) | {"constant": constant},
            uniform(0.5) | {"constant": constant},
            point(8, 10 * factor),
        ]
        return aisc.tapered(span(plates(8, 0.5, 20, 0.25), 16, loads), 0.4)

    factor = check(keys(1, True), basis="ASD").load_factor
    assert check(keys(factor, False), basis="ASD").utilisation == pytest.approx(1, rel=2e-3)


def test_the_editions_differ_in_a_slender_flange_about_the_minor_axis():
    keys = span(plates(16, 0.3, 12, 0.25), 10, [end_moments(5, "minor")])
    assert check(keys, code="AISC 360-16").load_factor / check(keys).load_factor == pytest.approx(0.69 / 0.70)


def test_tension_field_of_an_interior_panel():
    """Example G.8's girder with a = 90 in: kv = 5.67 and Cv2 = 0.442. The end panels are short here."""
    places = aisc_examples.stiffeners(2, 9.5, 17, 19)
    keys = span(
        plates(16, 1.5, 33, 5 / 16), 21, [end_moments(0) | {"start": "-900 kip-ft"}], stiffeners=places
    )
    result = check(keys)
    expected = 0.6 * 50 * 36 * 5 / 16 * (0.442 + (1 - 0.442) / (1.15 * math.hypot(1, 90 / 33)))
    assert step(result, "G2.2", "V_n") == pytest.approx(expected, rel=0.005)
    weak = check(
        keys | {"stiffeners": [each | {"width": "2.5 in", "thickness": "0.5 in"} for each in places]}
    )
    assert value(weak, "V_n") == pytest.approx(196, rel=0.01)


def test_the_web_under_concentrated_forces():
    """W18x50 has d = 18, tw = 0.355, tf = 0.57, k = 0.972, h = 16.06 and bf = 7.5 in."""
    load = point(15, 20) | {"level": "top", "bearing": "4 in"}
    keys = span("W18x50", 30, [load], restraints=[{"x": "15 ft", "level": "top", "lateral": "fixed"}])
    result = check(keys)
    root = math.sqrt(E * 50 * 0.57 / 0.355)
    assert step(result, "J10.2", "R_c") == pytest.approx(50 * 0.355 * (5 * 0.972 + 4), rel=1e-3)
    crippling = 0.8 * 0.355**2 * (1 + 3 * 4 / 18 * (0.355 / 0.57) ** 1.5) * root
    assert step(result, "J10.3", "R_c") == pytest.approx(0.75 * crippling, rel=1e-3)
    sidesway = 960_000 * 0.355**3 * 0.57 / 16.056**2 * 0.4 * (16.056 / 0.355 / (360 / 7.5)) ** 3
    assert step(result, "J10.4", "R_c") == pytest.approx(0.85 * sidesway, rel=1e-3)

    braced = keys | {"restraints": braces(15), "stiffeners": aisc_examples.stiffeners(15)}
    assert not [each for each in check(braced).criteria if each.kind == "patch"]
    seated = check(braced | {"supports": [each | {"bearing": "6 in"} for each in keys["supports"]]})
    assert step(seated, "J10.2", "R_n") == pytest.approx(50 * 0.355 * (2.5 * 0.972 + 6), rel=1e-3)
    crippling = 0.4 * 0.355**2 * (1 + (4 * 6 / 18 - 0.2) * (0.355 / 0.57) ** 1.5) * root
    assert step(seated, "J10.3", "R_n") == pytest.approx(crippling, rel=1e-3)
    hung = check(keys | {"loads": [load | {"level": "bottom"}]})
    assert step(hung, "J10.1", "R_n") == pytest.approx(6.25 * 50 * 0.57**2, rel=1e-3)


def test_a_web_beyond_the_limit_of_f13_fails_under_any_load():
    result = check(span(plates(12, 0.75, 60, 0.2), 20, [uniform(0.1)]))
    assert (result.passed, result.load_factor, result.clause) == (False, 0, "F13.2")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"section": {"name": "C15x33.9"}}, "C15x33.9"),
        ({"section": {"name": "W18x50", "cap": "C15x33.9"}}, "section.cap"),
        (
            {"section": {"name": "W18x50", "haunches": [{"from": 0, "to": 900, "start": 300, "end": 0}]}},
            "haunches",
        ),
        ({"material": {}}, "no yield strength"),
        ({"loads": [uniform(1) | {"eccentricity": 20}]}, r"torsion.*loads\[0\]"),
        ({"loads": [uniform(1), {"type": "torque", "x": 900, "torque": "1 kNm"}]}, r"torsion.*loads\[1\]"),
        (
            {"loads": [uniform(1, 0.1)], "restraints": [{"x": 3000, "level": "top", "lateral": "fixed"}]},
            "torsion",
        ),
        ({"design": {"code": "AISC 360-22", "gamma_M1": 1.1}}, "design.gamma_M1"),
        ({"design": {"code": "AISC 360-22", "annex": "UK"}}, "design.annex"),
        ({"design": {"code": "AISC 360-16", "method": "inelastic"}}, "inelastic"),
        ({"design": {"basis": "ASD"}}, "design.basis"),
        ({"design": {"method": "dg25"}}, "dg25"),
        (
            {
                "section": GIRDER | {"depth": [[0, 600], ["20 ft", 900]]},
                "design": {"code": "aisc", "method": "chapter-f"},
            },
            "varies",
        ),
    ],
)
def test_refusals(change, words):
    with pytest.raises(bs.InputError, match=words):
        bs.check(bs.Member.from_dict(span("W18x50", 20, [uniform(1)]) | change))


def test_the_standard_has_its_own_modulus():
    keys = span("W18x50", 30, [uniform(1)])
    bare = check(keys | {"material": {"fy": "50 ksi"}})
    assert bare.load_factor == pytest.approx(check(keys).load_factor)
    assert "standard-modulus" in codes(bare)


def test_no_analysis_learns_of_the_code():
    """The plates are thick enough for the strengths of the Eurocode's two editions to differ."""
    keys = span(plates(12, 1.7, 12, 0.8), 12, [uniform(20)], material={"grade": "S355"})
    american, european = bs.Member.from_dict(keys), bs.Member.from_dict(keys | {"design": {}})
    assert bs.collapse(american).load_factor == bs.collapse(european).load_factor
    assert bs.respond(american).yield_strength == bs.section(american).fy == 335
    assert "section-to-eurocode" in codes(bs.section(american))


def test_us_units_are_the_default_of_the_text_and_the_plot(tmp_path):
    step_in_depth = [[0, 20 * INCH], ["10 ft", 20 * INCH], ["10 ft", 16 * INCH], ["20 ft", 16 * INCH]]
    keys = span(plates(8, 0.5, 19, 0.3) | {"depth": step_in_depth}, 20, [uniform(1) | {"case": "D"}])
    keys["design"]["deflection_limit"] = "1 in"
    keys["combinations"] = [
        {"name": "25 mm screed", "factors": {"D": 1.4}},
        {"name": "service", "factors": {"D": 1}, "limit_state": "service"},
    ]
    file = tmp_path / "beam.json"
    file.write_text(json.dumps(keys))

    def run(*arguments):
        return " ".join(CliRunner().invoke(main, ["check", str(file), *map(str, arguments)]).output.split())

    text = run("--csv", tmp_path / "stations.csv")
    assert "steps at x = 10 ft" in text
    assert "25 mm screed" in text
    assert not any(unit in text.replace("25 mm screed", "") for unit in (" mm", "MPa", "kN"))
    assert "My [N mm]" in (tmp_path / "stations.csv").read_text()
    assert "steps at x = 3048 mm" in run("--units", "SI")
    assert " in " in run("--combination", "service")
    printed = json.loads(run("--json"))
    assert printed["stations"]["x"][-1] == pytest.approx(20 * FOOT)
    eurocode_only = "section_class", "collapse_estimate", "interaction_utilisation"
    assert [printed[key] for key in eurocode_only] + [printed["stations"]["section_class"]] == [None] * 4
    result = bs.check(bs.load(file))
    assert "kip-ft" in str(result)
    assert result.plot().figure.axes[1].get_ylabel() == "Mrx [kip-ft]"
    assert result.plot(units="SI").figure.axes[1].get_ylabel() == "Mrx [kNm]"
    pyplot.close("all")


def test_a_notice_changes_its_units_but_not_the_words_of_the_user():
    us = Units(us=True)
    notice = Notice(
        "any", f'"at 30 mm": fy = {50 * KSI:g} MPa at x = 3048 mm, 25.4 mm deep, with 3 mm² left.'
    )
    assert us.sentence(notice) == '"at 30 mm": fy = 50 ksi at x = 10 ft, 1 in deep, with 3 mm² left.'
    assert us.sentence(Notice("near-start", "x = 3 mm")) == us.sentence("x = 3 mm") == "x = 3 mm"


def test_the_report_is_in_us_units_and_has_no_eurocode_classes():
    report = bs.report(bs.Member.from_dict(span("W10x33", 8, [end_moments(50)])))
    assert report.utilisation == pytest.approx(50 / (0.9 * value(report._findings.check, "M_n")))
    assert "in US customary units" in report.html
    assert "Table B4.1b" in report.html
    assert "EN 1993-1-1:2005" not in report.html
    assert "kip-ft" in report.html
