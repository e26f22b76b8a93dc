"""The interaction method, the plastic interaction of sections, the edition of 2022 and the national annexes."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

import beamstab as bs
from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.beam.load_case import under_factor
from beamstab.design import critical_factor
from beamstab.design.en1993.moment_factors import distribution_factor
from beamstab.design.segments import diagram_of
from beamstab.resistance.section_forces import body_at
from benchmarks import eurocode
from benchmarks.checks import span, welded
from benchmarks.eurocode import ABOUT_Y, ABOUT_Z, axial, brace, hot, moments, point, step, uniform

IPE, HEB = {"name": "IPE 300"}, {"name": "HE 200 B"}
S235 = {"grade": "S235"}
NEW = {"code": "EN 1993-1-1:2022"}


@pytest.fixture(autouse=True)
def _rigid_only(request, monkeypatch):
    """The comparison with a flexible web takes most of a check's time."""
    if "flexible" not in request.node.name:
        monkeypatch.setattr(critical_factor, "flexible_factors", lambda _: FlexibleWeb(applies=False))


def by_interaction(*arguments, **keys):
    return bs.check(span(*arguments, **keys), method="interaction")


def factors(result, symbol):
    return [each.value for each in result.segments if each.symbol == symbol]


def assert_formulas_hold(result):
    spelling = {"·": "*", "−": "-", "√": "sqrt", "²": "**2", "³": "**3"}
    for criterion in result.criteria:
        known = {"sqrt": math.sqrt}
        for each in criterion.steps:
            code = re.sub("[·−√²³]", lambda found: spelling[found[0]], each.formula)
            assert not code or eval(code, dict(known)) == approx(each.value, rel=1e-6), each
            known[each.symbol] = each.value


@pytest.mark.parametrize(
    "name", [name for name in eurocode.EXAMPLES if not name.startswith(("NSC", "Schneider"))]
)
def test_published_examples(name):
    for label, printed, found in eurocode.compared.__wrapped__(name):
        assert found == approx(float(printed), rel=0.02), label
    assert_formulas_hold(bs.check(eurocode.EXAMPLES[name].member()))


def test_a_braced_beam_column_has_the_books_factors():
    """The book's critical moment is a lower estimate, so its equations are compared with its own χLT."""
    result = bs.check(eurocode.EXAMPLES["Schneider 8-41, HEA 200"].member())
    assert factors(result, "C_my") == approx([0.95]) and factors(result, "C_mLT") == approx([0.8, 0.8])
    for name, axis, k, printed in ((ABOUT_Y, "y", 1.292, 0.96), (ABOUT_Z, "z", 0.936, 0.79)):
        assert step(result, name, f"k_{axis}y") == approx(k, rel=0.002)
        m_y = step(result, name, "m_y") * step(result, name, "chi_LT") / 0.88
        assert step(result, name, f"n_{axis}") + k * m_y == approx(printed, abs=0.006)


def test_the_general_method_shows_the_interaction_beside_its_own():
    member = span(12000, IPE, axial(46e3), moments(17.9e6, 17.9e6), material=S235)
    general, interaction = bs.check(member), bs.check(member, method="interaction")
    assert (general.method, general.passed) == ("general", True)
    assert general.interaction_utilisation == approx(interaction.utilisation) == approx(1.051, rel=0.002)
    assert "interaction-not-met" in [warning.code for warning in general.warnings]
    assert "By interaction" in str(general) and interaction.interaction_utilisation is None
    tapered = bs.check(span(6000, welded([[0, 300], [6000, 500]], 180, 12, 8), uniform(5)))
    assert tapered.interaction_utilisation is None


@pytest.mark.parametrize(
    ("length", "section", "design"),
    [(5000, IPE, NEW), (1200, HEB, {"annex": "DE"}), (4000, hot("SHS 150x150x5"), {"annex": "DE"})],
)
def test_no_jump_as_a_force_vanishes(length, section, design):
    forces = [
        lambda s: axial(1e5 * s),
        lambda s: moments(3e7 * s, 0),
        lambda s: moments(4e6 * s, 2e6 * s, "minor"),
    ]
    for vanishing in forces:
        others = [force(1.0) for force in forces if force is not vanishing]
        for rest in (others, others[:1], others[1:]):
            trace = by_interaction(length, section, *rest, vanishing(1e-5), design=design)
            assert trace.utilisation == approx(
                by_interaction(length, section, *rest, design=design).utilisation, rel=1e-3
            )


@pytest.mark.parametrize("constant", [False, True])
def test_the_load_factor_just_meets_the_check(constant):
    member = span(6000, HEB, axial(4e5, constant=constant), uniform(3), moments(5e6, -2e6, "minor"))
    result = bs.check(member)
    assert result.method == "interaction" and result.load_factor > 1.05 / result.utilisation * constant
    assert bs.check(under_factor(member, result.load_factor)).utilisation == approx(1, rel=1e-5)


def test_the_default_under_minor_moments_needs_no_torsion():
    minor = moments(5e6, 5e6, "minor")
    assert bs.check(span(4000, IPE, minor)).method == "interaction"
    assert bs.check(span(4000, IPE, minor, uniform(1, eccentricity=20))).method == "second-order"
    held = span(4000, IPE, minor, uniform(1), restraints=[{"x": 2000, "level": "top", "lateral": "fixed"}])
    assert bs.check(held).method == "second-order"
    twisted = bs.check(held, method="interaction")
    assert step(twisted, ABOUT_Z, "B_Ed") > 0 and factors(twisted, "C_mz") == [1]


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([moments(4e7, -2e7)], 0.4),
        ([moments(4e7, 2e7)], 0.8),
        ([point(3000, 2e4)], 0.9),
        ([uniform(8), moments(-24e6, -24e6)], 0.5),
        ([point(3000, 2e4), moments(-15e6, -15e6)], 0.8),
        ([point(2000, 1e4), point(4000, 1e4)], 1.0),
        ([{"type": "moment", "x": 2500, "moment": 2e7}], 1.0),
    ],
)
def test_moment_factors_follow_the_real_diagram(loads, expected):
    assert factors(by_interaction(6000, HEB, axial(1e5), *loads), "C_my") == approx([expected])


@pytest.mark.parametrize(
    ("keys", "symbol"),
    [
        ({"supports": [{"x": 0, "type": "fixed"}]}, "C_my"),
        ({"supports": [{"x": 0, "type": "fork"}, {"x": 6000, "type": "fork", "vertical": 500}]}, "C_my"),
        ({"restraints": [{"x": 3000, "level": "top", "lateral": "fixed"}]}, "C_mLT"),
        ({"restraints": [brace(3000) | {"level": "top"}]}, "C_mLT"),
        ({"restraints": [brace(3000) | {"lateral": 100}]}, "C_mLT"),
        ({"restraints": [{"from": 0, "level": "top", "lateral": "fixed"}]}, "C_mLT"),
    ],
)
def test_what_fits_no_row_takes_the_safe_value_and_says_why(keys, symbol):
    result = by_interaction(6000, HEB, axial(5e4), moments(0, -2e7), **keys)
    [factor] = [each for each in result.segments if each.symbol == symbol]
    assert factor.value == 1 and "safe value" in factor.note and factor.note in " ".join(str(result).split())


def test_both_flanges_held_make_a_brace():
    held = [{"x": 3000, "level": level, "lateral": "fixed"} for level in ("top", "bottom")]
    result = by_interaction(6000, HEB, axial(5e4), moments(0, 2e7), restraints=held)
    assert factors(result, "C_mLT") == approx([0.6, 0.8])


def test_an_eccentric_axial_load_is_a_moment():
    eccentric = by_interaction(6000, IPE, axial(1e5, offset=150))
    central = by_interaction(6000, IPE, axial(1e5), moments(15e6, 15e6))
    assert eccentric.utilisation == approx(central.utilisation, rel=1e-5)


def test_the_flexible_web_and_the_load_height_set_the_critical_moment():
    slab = [{"from": 0, "level": "top", "lateral": "fixed", "twist": "fixed"}]
    hogging = by_interaction(6000, welded(600, 180, 16, 6), moments(-2e8, -2e8), axial(1e3), restraints=slab)
    alone = bs.buckle(span(6000, welded(600, 180, 16, 6), moments(-2e8, -2e8), restraints=slab))
    assert hogging.value("M_cr") == approx(2e8 * alone.flexible_web_factor, rel=0.01)
    top, bottom = (by_interaction(6000, IPE, uniform(5, level), axial(1e4)) for level in ("top", "bottom"))
    assert bottom.value("M_cr") > 1.5 * top.value("M_cr")


@pytest.mark.parametrize(
    ("section", "load", "message"),
    [
        (welded([[0, 300], [6000, 500]], 180, 12, 8), uniform(5), "varies"),
        (IPE, uniform(5, eccentricity=10), "beside the shear centre"),
        (IPE, uniform(5, lateral=1), "above or below"),
        ({"name": "L 100x100x10"}, axial(1e3), "angle"),
    ],
)
def test_refusals(section, load, message):
    with pytest.raises(bs.InputError, match=message):
        by_interaction(6000, section, load)


def plastic_utilisation(member, N, My, Mz):
    """By the upper-bound theorem: the most that the forces' work exceeds the dissipation, over all plane strains."""
    fibres = body_at(member.section, member.section.sizes_at(0, member.length), solid=True).strips.layered(8)

    def used(strain):
        axial, y, z = strain / [1, 100, 100]
        return (N * axial + Mz * y + My * z) / (355 * fibres.absolute(np.array([axial, y, z, 0])))

    return -minimize(lambda strain: -used(strain), [-1, 1, 1], method="Nelder-Mead").fun


@pytest.mark.parametrize("section", [HEB, hot("RHS 200x100x10"), hot("CHS 168.3x10")])
def test_629_lies_between_the_linear_sum_and_the_plastic_limit(section):
    for N, My, Mz in np.random.default_rng(1).uniform(0.1, 1, (3, 3)) * [-1e6, 6e7, 3e7]:
        member = span(3000, section, axial(N), moments(My, My), moments(Mz, Mz, "minor"))
        result = bs.check(member)
        [found] = [each for each in result.criteria if each.kind == "section"]
        linear = sum(
            step(result, found.name, f"{f}_Ed") / step(result, found.name, f"{f}_Rk")
            for f in ("N", "My", "Mz")
        )
        exact = plastic_utilisation(member, N, My, Mz)
        assert 0.99 * exact < found.utilisation < min(1.06 * exact, linear) and "6.2.9" in found.clause
        assert_formulas_hold(result)


def test_a_tie_that_cannot_buckle_reaches_629():
    result = bs.check(
        span(3000, HEB, axial(-1e6), moments(1e8, 1e8), restraints=[brace(0) | {"x": None, "from": 0}])
    )
    assert result.clause == "6.2.9.1" and result.utilisation * result.load_factor == approx(1)


def test_square_tubes_do_not_buckle_laterally():
    square = bs.check(span(8000, welded(100, 100, 5, 5, shape="box"), uniform(2.8)))
    assert square.utilisation == approx(0.931, rel=0.002) and square.value("chi_LT") == 1
    assert bs.check(span(8000, welded(300, 100, 5, 5, shape="box"), uniform(2.8))).value("chi_LT") < 0.9


def test_the_curve_of_2022():
    result = bs.check(span(5700, {"name": "IPE 330"}, uniform(20), material=S235, design=NEW))
    assert [result.value(key) for key in ("alpha_LT", "lambda_z", "f_M")] == approx(
        [0.3228, 1.711, 1.05], rel=2e-3
    )
    assert result.value("M_b_Rd") == approx(87.7e6, rel=0.01) and result.clause == "8.3.2.3"
    assert_formulas_hold(result)
    cantilever = span(3000, IPE, uniform(5), supports=[{"x": 0, "type": "fixed"}])
    new = bs.check(cantilever.model_copy(update={"design": bs.Design(**NEW)}))
    assert new.utilisation == approx(bs.check(cantilever).utilisation)


@pytest.mark.parametrize(
    ("start", "end", "free", "destabilising", "expected"),
    [
        (1, 0, 0, False, 1.25),
        (1, -1, 0, True, 1.2),
        (-1, -1, 1.5, False, 1.0 + 1.35 * 1.5 - 0.33 * 1.5**3),
        (-1, 0, 1, False, 1.475),
        (-1, -1, 1.5, True, 1.05),
        (-1, -0.5, 1, False, 1.0),
        (1, 1, 1, False, 1.0),
    ],
)
def test_table_86(start, end, free, destabilising, expected):
    x = np.linspace(0, 1, 25)
    diagram = diagram_of(x, start + (end - start) * x + free * 4 * x * (1 - x))
    assert distribution_factor(diagram, destabilising=destabilising)[0] == approx(expected)


def test_class_3_is_interpolated_in_2022():
    section = welded(400, 250, 12, 8)
    moduli = bs.section(span(3000, section))
    q = (121 / 12 / math.sqrt(235 / 355) - 10) / 4
    old, new = (bs.check(span(3000, section, moments(1e8, 1e8), design=design)) for design in ({}, NEW))
    assert (
        new.value("W_y") == approx(moduli.Wpl_y - (moduli.Wpl_y - old.value("W_y")) * q)
        and new.section_class == 3
    )


@pytest.mark.parametrize("method", ["general", "interaction", "second-order"])
def test_2022_has_its_own_clause_numbers(method):
    result = bs.check(span(5000, HEB, axial(2e5), point(2500, 3e4), design=NEW), method=method)
    for criterion in result.criteria:
        assert criterion.clause.startswith(("7.", "8.", "EN 1993-1-5")), criterion.clause
    assert not re.search(r"(?<![\d.])6\.[23]\.\d|Table (6|B)\.", str(result))


def test_annexes_equal_their_values_by_hand():
    def checked(section, **design):
        return bs.check(span(6000, section, uniform(10), design=design))

    assert checked(IPE, annex="DE").utilisation == approx(checked(IPE, gamma_M1=1.1).utilisation)
    assert checked(IPE, annex="DE", gamma_M1=1).utilisation == approx(checked(IPE).utilisation)
    girder = welded(500, 200, 14, 8)
    by_hand = checked(girder, clause_LT="6.3.2.3", lambda_LT0=0.2, beta=1, curve_LT="d", eta=1)
    assert checked(girder, annex="UK").utilisation == approx(by_hand.utilisation)
    french = checked(girder, annex="FR")
    alpha = 0.5 - 0.25 * 0.4 * french.value("lambda_LT") ** 2
    by_hand = checked(girder, clause_LT="6.3.2.3", lambda_LT0=0.12, beta=1, kc=1, alpha_LT=alpha)
    assert french.utilisation == approx(by_hand.utilisation) and not by_hand.warnings
    assert {"annex", "alpha_LT", "lambda_LT0"} <= {each.key for each in french.settings}
    assert any("Annex A" in each for each in french.not_checked)
    assert "curve_LT" in " ".join(checked(IPE, alpha_LT=0.3, curve_LT="a").warnings)
    with pytest.raises(bs.InputError, match="edition of 2005"):
        checked(IPE, annex="UK", **NEW)


def test_the_uk_annex_takes_the_product_standards_strength():
    member = span(6000, {"name": "HE 300 B"}, uniform(10), design={"annex": "UK"})
    assert bs.check(member).value("fy") == bs.section(member).fy == 345
