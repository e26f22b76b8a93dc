"""The inelastic method, and the ceilings of members that buckle in any direction."""

import pytest

import beamstab as bs
from benchmarks.checks import span, welded

IPE = {"name": "IPE 300"}
LOAD = {"type": "distributed", "intensity": 10, "level": "top"}


def moments(size, **keys):
    return {"type": "end-moments", "start": size, "end": size} | keys


def test_the_design_load_is_collapse_over_gamma_M1():
    member = span(5000, IPE, LOAD, design={"gamma_M1": 1.1})
    result = bs.check(member, method="inelastic")
    assert result.load_factor == pytest.approx(bs.collapse(member).load_factor / 1.1)
    assert result.utilisation == pytest.approx(1 / result.load_factor)
    assert result.critical_factor == pytest.approx(bs.buckle(member).load_factor)
    assert [warning.code for warning in result.warnings] == ["inelastic-basis"]
    assert {"residual stress", "governing imperfection"} <= {setting.key for setting in result.settings}


def test_gamma_M1_acts_on_the_constant_loads_too():
    design = {"gamma_M1": 1.25, "method": "inelastic"}
    whole = bs.check(span(5000, IPE, LOAD, design=design))
    half = LOAD | {"intensity": 5}
    split = bs.check(span(5000, IPE, half, half | {"constant": True}, design=design))
    assert (1 + split.load_factor) / 2 == pytest.approx(whole.load_factor, rel=0.01)
    assert split.utilisation == pytest.approx(whole.utilisation, rel=0.005)
    heavy = bs.check(span(5000, IPE, half, LOAD | {"intensity": 40, "constant": True}, design=design))
    assert (heavy.passed, heavy.load_factor) == (False, 0)


def test_no_strength_beyond_the_critical_load_is_counted():
    member = span(20000, IPE, moments(1e7))
    critical = bs.buckle(member).load_factor
    assert bs.collapse(member).load_factor > 1.05 * critical
    assert bs.check(member, method="inelastic").load_factor == pytest.approx(critical, rel=0.01)


def test_a_perfect_member_gets_no_better_verdict():
    perfect = span(4000, IPE, moments(1e8), imperfection={"shape": "bow", "amplitude": 0})
    default = bs.check(span(4000, IPE, moments(1e8)), method="inelastic")
    assert bs.check(perfect, method="inelastic").load_factor == pytest.approx(default.load_factor)


def test_a_report_has_the_chapter_and_the_method():
    member = span(5000, IPE, LOAD)
    report = bs.report(member, method="inelastic")
    assert report.collapse_factor == pytest.approx(bs.collapse(member).load_factor)
    assert report.load_factor == pytest.approx(report.collapse_factor)
    assert "The path to collapse" in report.html


@pytest.mark.parametrize(
    ("upright", "on_its_side", "length"),
    [("RHS 300x50x6", "RHS 50x300x6", 12000), ("FL 200x20", "FL 20x200", 4000)],
)
def test_a_beam_on_its_side_has_the_same_curve(upright, on_its_side, length):
    standing = bs.check(span(length, {"name": upright}, moments(2e7)))
    lying = bs.check(span(length, {"name": on_its_side}, moments(2e7, axis="minor")))
    assert lying.load_factor == pytest.approx(standing.load_factor, rel=1e-3)


@pytest.mark.parametrize("force", [1.0, -1.0])
def test_a_trace_of_axial_force_does_not_free_a_channel_from_its_curve(force):
    channel = {"name": "UPN 200"}
    alone = bs.check(span(5000, channel, moments(2.5e7)))
    together = bs.check(span(5000, channel, moments(2.5e7), {"type": "axial", "compression": force}))
    assert together.load_factor == pytest.approx(alone.load_factor, rel=1e-3)


@pytest.mark.parametrize("analysis", [bs.check, bs.collapse])
def test_there_is_no_verdict_if_no_model_can_see_the_mode(analysis):
    member = span(
        12000,
        welded(900, 250, 20, 8, haunches=[{"from": 0, "to": 2000, "start": 300, "end": 0}]),
        LOAD | {"intensity": -90},
        supports=[{"x": 0, "type": "fixed"}, {"x": 12000, "type": "fork"}],
        hinges=[{"x": 1000}],
        restraints=[{"from": 0, "level": "top", "lateral": "fixed", "twist": "fixed"}],
    )
    with pytest.raises(bs.AnalysisError, match="Only a flexible web"):
        analysis(member)
