import math

import numpy as np
import pytest
from pytest import approx

import beamstab as bs
from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.beam.load_case import under_factor
from beamstab.design import critical_factor
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.resistance.plastic import plastic_limit
from beamstab.resistance.section_forces import Forces
from benchmarks import checks
from benchmarks.checks import span, welded

IPE, HEB = {"name": "IPE 300"}, {"name": "HE 200 B"}
HELD = [{"from": 0, "to": 6000, "lateral": "fixed", "twist": "fixed"}]
UNIFORM = {"type": "distributed", "intensity": 10, "level": "top"}


@pytest.fixture(autouse=True)
def _rigid_only(request, monkeypatch):
    """The comparison with a flexible web takes most of a check's time, and has its own tests."""
    if "flexible" not in request.node.name:
        monkeypatch.setattr(critical_factor, "flexible_factors", lambda _: FlexibleWeb(applies=False))


def moments(start, end, **keys):
    return {"type": "end-moments", "start": start, "end": end, **keys}


def axial(force, **keys):
    return {"type": "axial", "compression": force, **keys}


def point(x, force, **keys):
    return {"type": "point", "x": x, "force": force, "level": "top", **keys}


def chi(slenderness, alpha):
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return min(1, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))


def criterion(result, name):
    return next(each for each in result.criteria if each.name == name)


def test_w2():
    tabulated, named = checks.w2(True), checks.w2(False)
    for key, value in checks.W2.items():
        assert tabulated.value(key) == approx(value, rel=0.005)
    assert named.value("M_cr") < tabulated.value("M_cr")
    assert (named.value("alpha_LT"), named.value("k_c"), named.section_class) == (0.49, 0.94, 1)
    assert any("Shear" in each for each in tabulated.not_checked)


def test_w1():
    assert checks.w1_shear() == approx(checks.W1_SHEAR, rel=0.005)
    assert checks.w1().value("W_y") == approx(5172.8e3, rel=0.001)
    assert checks.w1().governing == "shear buckling"


def test_uniform_moment_by_closed_form():
    member = span(6000, IPE, moments(5e7, 5e7), design={"gamma_M1": 1.1})
    s, E, result = bs.section(member), 210e3, bs.check(member)
    euler = math.pi**2 * E * s.Iz / 6000**2
    critical, plastic = euler * math.sqrt(s.Iw / s.Iz + E / 2.6 * s.It / euler), 355 * s.Wpl_y
    assert result.load_factor == approx(
        chi((plastic / critical) ** 0.5, 0.21) * plastic / 1.1 / 5e7, rel=1e-5
    )
    assert result.utilisation * result.load_factor == approx(1)


def test_general_method_equals_632_on_a_uniform_beam():
    uniform, tapered = (
        bs.check(span(6000, welded(d, 200, 14, 8), UNIFORM)) for d in (500, [[0, 500], [6000, 500.001]])
    )
    assert (uniform.clause, tapered.clause) == ("6.3.2.2", "6.3.4")
    assert tapered.load_factor == approx(uniform.load_factor, rel=1e-5)


@pytest.mark.parametrize(("restraints", "inertia", "alpha"), [([], "Iz", 0.49), (HELD, "Iy", 0.34)])
@pytest.mark.parametrize("section", [HEB, welded(400, 200, 8, 4)])
def test_column_reaches_its_curve(section, restraints, inertia, alpha):
    member = span(6000, section, axial(1e5), restraints=restraints)
    s, result = bs.section(member), bs.check(member)
    squash = 355 * s.cases["compression"].effective_modulus
    euler = bs.buckle(span(6000, section, axial(1))).load_factor * getattr(s, inertia) / s.Iz
    assert 1e5 * result.load_factor == approx(chi((squash / euler) ** 0.5, alpha) * squash, rel=2e-4)


def test_second_order_moment_in_the_plane_is_the_secant_formula():
    result = bs.check(span(6000, HEB, axial(5e5), moments(4e7, 4e7), restraints=HELD))
    steps = {step.symbol: step.value for step in criterion(result, "buckling in the plane").steps}
    secant = 1 / math.cos(math.pi / 2 * math.sqrt(steps["N_Ed"] / steps["N_cr_y"]))
    assert steps["My_Ed"] == approx(4e7 * steps["alpha_ult_k"] * secant, rel=1e-6)
    assert result.critical_factor is None and result.value("chi_op") == 1


def test_restrained_beam_and_tie_reach_their_plastic_resistance():
    s = bs.section(bs.RolledSection(**IPE))
    beam, tie = bs.check(span(6000, IPE, UNIFORM, restraints=HELD)), bs.check(span(6000, IPE, axial(-1e5)))
    assert beam.load_factor == approx(355 * s.Wpl_y / (10 * 6000**2 / 8))
    assert tie.load_factor == approx(355 * s.A / 1e5) and tie.clause == "6.2.3"


def test_peak_between_stations_is_found():
    result = bs.check(span(6000, IPE, UNIFORM, moments(0, -1.234e7), restraints=HELD))
    assert result.value("My_Ed") == approx((30e3 - 1.234e7 / 6000) ** 2 / 20, rel=1e-9)


def test_shear_and_bending_follow_eq_630():
    held = {"restraints": [HELD[0] | {"to": 1600}], "stiffeners": [{"x": 800}]}
    member = span(1600, welded(400, 200, 16, 10), point(800, 1e5), **held)
    P = 1e5 * bs.check(member).load_factor
    rho = (P / (1.2 * 368 * 10 * 355 / 3**0.5) - 1) ** 2
    assert 0.1 < rho < 1
    assert approx(355 * (200 * 16 * 384 + (1 - rho) * 10 * 368**2 / 4), rel=1e-7) == P * 400


def test_stiffeners_raise_shear_buckling_only_if_stiff_enough():
    def checked(**size):
        stiffeners = [{"x": x, **size} for x in (1000, 2000, 3000)] if size else []
        return bs.check(span(4000, welded(1000, 400, 30, 6), point(2000, 1e5), stiffeners=stiffeners))

    bare, weak, stiff = checked(), checked(width=30, thickness=4), checked(width=200, thickness=12)
    slenderness = 940 / (86.4 * 6 * math.sqrt(235 / 355))
    assert bare.value("V_b_Rd") == approx(0.83 / slenderness * 355 * 940 * 6 / 3**0.5, rel=0.002)
    assert weak.load_factor == approx(bare.load_factor) and "too flexible" in " ".join(weak.warnings)
    assert stiff.load_factor > 1.3 * bare.load_factor


def test_class_and_strength_vary_along_the_member():
    thickness = [[0, 20], [3000, 20], [3000, 45], [6000, 45]]
    along = bs.check(span(6000, welded([[0, 300], [6000, 1200]], 250, thickness, 8), UNIFORM)).stations
    assert set(along.section_class) == {1, 2, 3, 4} and set(along.fy) == {355, 335}
    assert along.My_Rk[-1] > 5 * along.My_Rk[0]


def test_tee_is_classed_by_the_sense_of_its_moment():
    tee = {"shape": "T", "depth": 200, "flange": {"width": 150, "thickness": 14}, "web_thickness": 8}
    along = bs.check(span(3000, tee, moments(1e7, -1e7))).stations
    assert (along.section_class[0], along.section_class[-1]) == (1, 4)


def test_planar_classes_agree_with_the_linear_programme():
    rng = np.random.default_rng(0)
    section = welded(600, 0, 0, 7) | {"flange": None, "top_flange": {"width": 250, "thickness": 20}}
    member = span(6000, section | {"bottom_flange": {"width": 150, "thickness": 14}})
    cut = PlateResistance(member, member.section.sizes_at(0, 6000), 2005, True)
    for N, My in rng.normal(size=(8, 2)) * [3e5, 3e8]:
        ours, exact = cut._planar_strain(Forces(N, My)), plastic_limit(cut.body, Forces(N, My), 355).strain
        assert ours[0] / ours[2] == approx(exact[0] / exact[2], abs=2.5) and ours[2] * exact[2] > 0


def test_constant_loads_stay_out_of_the_load_factor():
    def member(constant, force):
        return span(6000, IPE, UNIFORM | {"intensity": constant, "constant": True}, point(2000, force))

    result = bs.check(member(5, 1e3))
    at_limit = bs.check(under_factor(member(5, 1e3), result.load_factor))
    assert at_limit.utilisation == approx(1, rel=1e-5)
    assert result.load_factor == approx(10 * bs.check(member(5, 1e4)).load_factor, rel=1e-5)
    assert result.critical_factor == approx(bs.buckle(member(5, 1e3)).load_factor)
    for force in (1e3, -1e5):
        failed = bs.check(member(40, force))
        assert not failed.passed and failed.load_factor == 0 and failed.utilisation > 1


def test_mirrored_cantilevers_agree():
    def cantilever(root):
        depth = [[0, 300 + 300 * (root == 0)], [4000, 600 - 300 * (root == 0)]]
        supports = [{"x": root, "type": "fixed"}]
        return bs.check(
            span(4000, welded(depth, 180, 10, 8), point(4000 - root, 2e4), axial(1e5), supports=supports)
        )

    assert cantilever(0).load_factor == approx(cantilever(4000).load_factor, rel=1e-5)


def test_flexible_web_is_warned_of_and_can_be_designed_with():
    member = span(3000, welded(600, 180, 16, 6), point(1500, 1e5))
    rigid, flexible = bs.check(member), bs.check(member, model="distortional")
    assert rigid.flexible_web_factor < 0.95 * rigid.critical_factor and "flexible web" in " ".join(
        rigid.warnings
    )
    assert flexible.value("alpha_cr") == approx(rigid.flexible_web_factor, rel=0.01)
    box = bs.check(span(3000, welded(300, 180, 16, 8, shape="box"), point(1500, 1e5)), model="distortional")
    assert box.passed and "could not be used" in " ".join(box.warnings)


def test_unused_keys_are_warned_of():
    result = bs.check(
        span(6000, IPE, UNIFORM, design={"kc": 0.9, "gamma_M1": 0.9}, imperfection={"amplitude": 5})
    )
    assert all(word in " ".join(result.warnings) for word in ("design.kc", "below 1", "[imperfection]"))
    assert {each.key: each.default for each in result.settings if "gamma" in each.key} == {
        "gamma_M0": True,
        "gamma_M1": False,
    }


@pytest.mark.parametrize(
    ("section", "load", "keys", "message"),
    [
        (IPE, point(3000, 1e3, eccentricity=5), {}, r"loads\[0\] is eccentric"),
        ({"name": "UPE 200"}, UNIFORM, {}, "shear centre"),
        (IPE, UNIFORM, {"material": {}}, "no yield strength"),
        (checks.IPE_330, UNIFORM, {}, "Wpl_y"),
        (IPE, point(0, 1e3), {}, "straight into the supports"),
        (IPE, UNIFORM | {"constant": True}, {}, "Every load is constant"),
        (
            welded(300, 180, 16, 8, shape="box"),
            UNIFORM,
            {"design": {"clause_LT": "6.3.2.3"}},
            "I-sections only",
        ),
        (IPE, UNIFORM, {"design": {"code": "BS 5950"}}, "not a code"),
        (IPE, UNIFORM, {"design": {"gamma_M1": 0}}, "must lie between"),
    ],
)
def test_refusals(section, load, keys, message):
    with pytest.raises(bs.InputError, match=message):
        bs.check(span(6000, section, load, **keys), method="general")


def test_a_tees_stem_that_buckles_in_shear_takes_gamma_M1():
    def shear(web_thickness, gamma_M1):
        tee = {
            "shape": "T",
            "depth": 400,
            "top_flange": {"width": 200, "thickness": 12},
            "web_thickness": web_thickness,
        }
        keys = {
            "length": 4000,
            "section": tee,
            "material": {"grade": "S355"},
            "design": {"gamma_M1": gamma_M1},
        }
        keys["supports"] = [{"x": x, "type": "fork"} for x in (0, 4000)]
        keys["loads"] = [{"type": "distributed", "intensity": 10, "level": "top"}]
        return bs.check(bs.Member.from_dict(keys), model="vlasov").value("V_pl_Rd")

    assert shear(6, 1.25) == pytest.approx(shear(6, 1.0) / 1.25)
    assert shear(25, 1.25) == shear(25, 1.0)
