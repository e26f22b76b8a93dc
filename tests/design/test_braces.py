"""Braces: the force and the full stiffness of springs under any code, and what Appendix 6 of AISC 360 asks."""

import math
import pickle

import pytest

import beamstab as bs
from beamstab.design import braces as analysis
from beamstab.model.units import INCH, KIP
from benchmarks.aisc_examples import axial, braces, end_moments, plates, span, uniform, with_design

E = 29_000
KIP_PER_INCH = KIP / INCH
SECTION = plates(10, 1, 12, 0.5)
IY = 2 * 10**3 / 12
HO = 13


def check(keys, **design):
    return bs.check(with_design(keys, **design))


def column(stiffness, load=300, **more):
    return span(
        SECTION, 40, [axial(load)], restraints=[{"x": "20 ft", "lateral": f"{stiffness} kip/in"}], **more
    )


@pytest.mark.parametrize("code", ["EN 1993-1-1", "AISC 360-22"])
def test_a_central_spring_is_fully_effective_at_twice_the_euler_load_over_the_bay(code):
    [brace] = check(column(3), code=code).braces
    ideal = 2 * math.pi**2 * E * IY / 240**3
    assert 0.98 * ideal < brace.full_stiffness / KIP_PER_INCH < ideal
    assert (brace.required_stiffness is None) == code.startswith("EN")


@pytest.mark.parametrize(("basis", "alpha"), [("LRFD", 1.0), ("ASD", 1.6)])
def test_the_force_in_a_spring_of_a_bowed_column(basis, alpha):
    """The bow grows by P/(Pe − P), and the spring takes back what its force deflects the beam-column."""
    P, L, k = alpha * 300, 480, 12
    u = L / 2 * math.sqrt(P / (E * IY))
    flexibility = L / (4 * P) * (math.tan(u) / u - 1)
    growth = L / 500 * P / (math.pi**2 * E * IY / L**2 - P)
    [brace] = check(column(k), basis=basis).braces
    assert brace.force / KIP == pytest.approx(abs(growth / (1 / k + flexibility)) / alpha, rel=2e-3)


def test_forces_on_a_flange_are_the_reactions_of_the_response():
    restraints = [
        {"x": "10 ft", "level": "top", "offset": 80, "lateral": "5 kip/in"},
        {"x": "20 ft", "twist": "90 kNm/rad"},
    ]
    keys = span(
        "W18x50", 30, [uniform(1)], restraints=restraints, imperfection={"shape": "mode", "amplitude": 15}
    )
    member = with_design(keys, code="EC3")
    lateral, torsional = bs.check(member).braces
    _, first, second, _ = bs.respond(member).reactions
    assert lateral.force == pytest.approx(abs(first.lateral), rel=2e-3)
    assert torsional.force == pytest.approx(abs(second.torque), rel=2e-3)


def test_a_spring_that_cannot_hold_the_load_has_no_force():
    result = check(column(0.1, load=600))
    assert not result.passed
    assert result.braces[0].force is None
    assert "brace-too-soft" in {warning.code for warning in result.warnings}


def test_springs_are_analysed_only_when_they_are_read(monkeypatch):
    monkeypatch.setattr(analysis, "full_stiffness", None)
    assert check(span("W18x50", 30, [uniform(1)], restraints=braces(15)), code="EC3").braces == ()
    result = pickle.loads(pickle.dumps(check(column(3), code="EC3")))
    with pytest.raises(TypeError):
        result.braces  # noqa: B018


@pytest.mark.parametrize(("basis", "k"), [("LRFD", 1 / 0.75), ("ASD", 2.0)])
def test_point_braces_of_a_column_and_of_a_beam(basis, k):
    [brace] = check(column(30), basis=basis).braces
    assert brace.required_stiffness / KIP_PER_INCH == pytest.approx(k * 8 * 300 / 240)
    assert brace.required_strength / KIP == pytest.approx(3)
    keys = span(
        SECTION, 40, [end_moments(100)], restraints=[{"x": "10 ft", "level": "top", "lateral": "fixed"}]
    )
    [brace] = check(keys, basis=basis).braces
    assert (brace.stiffness, brace.force, brace.full_stiffness) == (None, None, None)
    assert brace.required_stiffness / KIP_PER_INCH == pytest.approx(k * 10 * 1200 / (120 * HO))
    assert brace.required_strength / KIP == pytest.approx(0.02 * 1200 / HO)


def test_the_brace_nearest_an_inflection_point_takes_twice_as_much():
    loads = [end_moments(100) | {"end": "-100 kip-ft"}]
    found = check(span(SECTION, 40, loads, restraints=braces(10, 20, 30))).braces
    strengths = [each.required_strength / KIP for each in found if each.freedom == "lateral"]
    assert strengths == pytest.approx([0.02 * 1200 / HO, 0.02 * 2 * 600 / HO, 0.02 * 1200 / HO])


@pytest.mark.parametrize(("code", "coefficient"), [("AISC 360-22", 3.6), ("AISC 360-16", 2.4)])
def test_a_torsional_brace_acts_in_series_with_the_web(code, coefficient):
    keys = span(SECTION, 40, [end_moments(100)], restraints=[{"x": "20 ft", "twist": "500 kNm/rad"}])
    beta_T = coefficient * 480 * 1200**2 / (E * (IY + 12 * 0.5**3 / 12)) / 0.75
    beta_sec = 3.3 * E * 1.5 * 0.5**3 / 12
    [brace] = check(keys, code=code).braces
    assert brace.required_stiffness / (KIP * INCH) == pytest.approx(beta_T / (1 - beta_T / beta_sec))
    assert brace.required_strength / (KIP * INCH) == pytest.approx(0.02 * 1200)
    [stiffened] = check(keys | {"stiffeners": [{"x": "20 ft"}]}, code=code).braces
    assert stiffened.required_stiffness / (KIP * INCH) == pytest.approx(beta_T)
    [overloaded] = check(keys | {"loads": [end_moments(250)]}, code=code).braces
    assert overloaded.required_stiffness is None


def test_sheeting_is_panel_bracing_under_the_worst_combination():
    loads = [end_moments(100) | {"case": "D"}]
    combinations = [{"name": "light", "factors": {"D": 0.9}}, {"name": "heavy", "factors": {"D": 1.4}}]
    sheeting = [{"from": 0, "level": "top", "shear": "900 kip"}]
    result = check(span(SECTION, 20, loads, restraints=sheeting, combinations=combinations))
    [brace] = result.braces
    assert brace.required_stiffness / KIP == pytest.approx(4 * 1.4 * 1200 / HO / 0.75)
    assert brace.required_strength / KIP == pytest.approx(0.01 * 1.4 * 1200 / HO)
    assert brace.force == result.combinations[1].result.braces[0].force > 0
