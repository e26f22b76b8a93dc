"""Convergence, and inputs at the edge of what floating point can take."""

from itertools import pairwise
from math import pi

import numpy as np
import pytest

import beamstab as bs
from beamstab.analysis.buckling.eigenproblem import BASIS, lateral_problem
from beamstab.beam.mesh import Mesh
from beamstab.ritz.spectrum import spectrum
from benchmarks import workload
from benchmarks.closed_forms import (
    EQUAL,
    FORKS,
    ROOT,
    SAGGING,
    TEE,
    THRUST,
    UNEQUAL,
    E,
    G,
    L,
    member,
    uniform_moment,
)

POINT = {"type": "point", "x": 2000, "force": 1, "level": "top"}


def factor(*arguments, **keys):
    return bs.buckle(member(*arguments, **keys)).load_factor


def test_series_converges_from_above_like_one_over_n():
    beam = bs.example("tapered-cantilever")
    limit = bs.buckle(beam).load_factor
    errors = [bs.buckle(beam, series=n).load_factor / limit - 1 for n in (5, 10, 20, 40, 80)]
    assert all(0 < finer < coarser for coarser, finer in pairwise(errors))
    assert errors[-2] / errors[-1] == pytest.approx(2, rel=0.1)
    assert bs.buckle(beam, series=10).error_estimate == pytest.approx(errors[1])


def test_splitting_converges_from_above_within_the_estimate():
    beam = member(EQUAL.keys | {"h": [[0, 200], [L, 590]]}, SAGGING, restraints=[{"from": 0, "twist": 3e7}])
    found = []
    for count in (1, 2, 4, 8, 32):
        problem = lateral_problem(Mesh([beam], [np.linspace(0, L, count + 1).tolist()], BASIS))
        found.append(
            spectrum([problem.space(0)], problem.matrices[:, None], problem.springs, 1, problem.limits)
        )
    *coarse, exact = (each.factors[0, 0] for each in found)
    assert coarse[0] > coarse[1] > coarse[2] > exact * (1 - 1e-12)
    for value, each in zip(coarse[1:3], found[1:3], strict=True):
        assert value / exact - 1 < each.indicators[0, :, 0].sum()


@pytest.mark.parametrize("supports", [FORKS, ROOT, [{"x": L, "type": "fixed"}]])
@pytest.mark.parametrize("prebuckling", [False, True])
def test_one_field_series_tends_to_the_two_field_result(supports, prebuckling):
    loads = [
        POINT | {"force": 1e3},
        {"type": "moment", "x": 3500, "moment": 2e6},
        {"type": "self-weight", "constant": True},
    ]
    beam = member(UNEQUAL, *loads, supports=supports)
    exact, series = (bs.buckle(beam, prebuckling=prebuckling, series=n) for n in (None, 120))
    assert series.load_factor == pytest.approx(exact.load_factor, rel=2e-5)
    assert series.mode().lateral[::50] == pytest.approx(
        exact.mode(1, series.mode().x).lateral[::50], abs=2e-3
    )


@pytest.mark.parametrize(
    "restraint",
    [
        {"x": 2500, "level": "top", "lateral": None},
        {"x": 2500, "twist": None},
        {"x": 2500, "level": "top", "lateral_rotation": None},
        {"x": 2500, "warping": None},
        {"from": 0, "level": "bottom", "lateral": None},
        {"from": 0, "to": 1500, "warping": None},
        {"from": 0, "level": "bottom", "lateral_rotation": None},
    ],
    ids=str,
)
def test_a_stiff_spring_tends_to_the_rigid_restraint(restraint):
    def held(stiffness):
        return factor(
            UNEQUAL, POINT, restraints=[{k: stiffness if v is None else v for k, v in restraint.items()}]
        )

    rigid, springs = held("fixed"), [held(10.0**power) for power in range(0, 29, 4)]
    assert all(softer <= stiffer * (1 + 2e-6) for softer, stiffer in pairwise([*springs, rigid]))
    assert springs[0] < 0.999 * rigid
    assert springs[-1] == pytest.approx(rigid, rel=1e-6 if "x" in restraint else 1e-4)


@pytest.mark.parametrize("section", [UNEQUAL, TEE])
def test_restraints_a_hundredth_of_a_millimetre_apart(section):
    def held(*restraints):
        return factor(section, POINT, restraints=[{"x": 3000} | each for each in restraints])

    def pair(**keys):
        return held(keys | {"x": 2999.995}, keys | {"x": 3000.005})

    assert pair(lateral=100, level="top") == pytest.approx(held({"lateral": 200, "level": "top"}), rel=1e-6)
    assert pair(lateral="fixed") == pytest.approx(
        held({"lateral": "fixed", "lateral_rotation": "fixed"}), rel=1e-5
    )
    assert pair(twist="fixed") == pytest.approx(held({"twist": "fixed", "warping": "fixed"}), rel=1e-5)


@pytest.mark.parametrize("ratio", [1e-2, 1e-3, 1e-4, 1e-6, 0])
def test_thin_warping_layers(ratio):
    """With warping fixed, the layer of width a shortens the span: M = M0·(1 + 4a/L + ...) for uniform moment."""
    section = {"shape": "constants", "Iz": 1e7, "It": 1e6, "Iw": (ratio * L) ** 2 * G * 1e6 / E}
    rise = factor(section, SAGGING, supports=[fork | {"warping": "fixed"} for fork in FORKS])
    assert rise / (pi / L * (E * 1e7 * G * 1e6) ** 0.5) - 1 == pytest.approx(
        2 * ratio, abs=12 * ratio**2 + 1e-6
    )


def test_a_tee_is_the_limit_of_an_i_section():
    tee = TEE.keys | {"h": [[0, 150], [2500, 300], [L, 200]], "web_thickness": 10, "align": "bottom"}
    almost = tee | {"shape": "I", "bottom_flange": {"width": 10, "thickness": 1e-5}}
    loads = [POINT, {"type": "moment", "x": 4000, "moment": 300}, THRUST]
    assert factor(tee, *loads) == pytest.approx(factor(almost, *loads), rel=1e-4)


def test_a_tee_with_its_stem_compressed_stops_where_torsion_is_used_up():
    c = TEE.constants
    result = bs.buckle(
        member(TEE, POINT | {"force": -1, "x": 400}, length=800, supports=[FORKS[0], FORKS[1] | {"x": 800}])
    )
    assert result.critical_moment == pytest.approx(G * c["It"] / (2 * c["zj"]), rel=1e-6)
    assert any("short wave" in warning for warning in result.warnings)


@pytest.mark.parametrize("prebuckling", [False, True])
def test_banded_solver_on_clustered_roots(prebuckling):
    braces = [{"x": L * k / 150, "lateral": "fixed", "twist": "fixed"} for k in range(1, 150)]
    result = bs.buckle(member(EQUAL, SAGGING, restraints=braces), modes=3, prebuckling=prebuckling)
    c = EQUAL.constants
    expected = uniform_moment(EQUAL, 1, 150) / (1 - prebuckling * c["Iz"] / c["Iy"]) ** 0.5
    assert result.load_factor == pytest.approx(expected, rel=1e-6)
    assert result.reversed_load_factor == pytest.approx(expected, rel=1e-6)
    assert expected < result.load_factors[1] < result.load_factors[2] < 1.002 * expected


def test_two_thousand_point_loads_are_a_distributed_load():
    points = [POINT | {"x": 3 * k + 1.5, "force": 3} for k in range(2000)]
    spread = {"type": "distributed", "intensity": 1, "level": "top"}
    assert factor(UNEQUAL, *points) == pytest.approx(factor(UNEQUAL, spread), rel=1e-6)


def test_higher_modes():
    result = bs.buckle(member(UNEQUAL, SAGGING), modes=12)
    assert result.load_factors == pytest.approx(
        [uniform_moment(UNEQUAL, 1, n) for n in range(1, 13)], rel=1e-6
    )
    mode = result.mode(3)
    assert mode.twist / mode.twist[np.searchsorted(mode.x, L / 6)] == pytest.approx(
        np.sin(3 * pi * mode.x / L), abs=1e-4
    )


@pytest.mark.parametrize("seed", [566, 679])
def test_a_mode_just_below_wagners_ceiling_converges_and_is_called_a_short_wave(seed):
    result = bs.buckle(bs.Member.from_dict(workload.member(seed)))
    assert result.error_estimate < 2e-6
    assert "short-twist-wave" in {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("seed", "key", "ceiling"),
    [
        (7278, "reversed_load_factor", 33.77),
        (8182, "reversed_load_factor", 151.5),
        (8809, "load_factor", 21.09),
    ],
)
def test_a_short_wave_is_not_refined_into_round_off(seed, key, ceiling):
    """Sheeted angles. Each value is the one to which coarser meshes tend, with an error that halves with them."""
    result = bs.buckle(bs.Member.from_dict(workload.member(seed)))
    assert getattr(result, key) == pytest.approx(ceiling, rel=3e-4)
