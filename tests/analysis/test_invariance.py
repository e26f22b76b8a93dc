"""Changes that must not move a critical load, on seeded random members."""

import numpy as np
import pytest

import beamstab as bs
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.rigid_sections import buckle_all
from benchmarks.assorted import mirrored, random_keys, scaled, split

SEEDS = range(30)


def factors(keys, **options):
    result = bs.buckle(bs.Member.from_dict(keys), **options)
    assert result.error_estimate < 2e-6
    return [*result.load_factors, result.reversed_load_factor or np.inf]


@pytest.mark.parametrize("seed", SEEDS)
def test_mirror_and_split(seed):
    keys, options = random_keys(seed), {"prebuckling": seed % 4 == 1, "modes": 1 + (seed % 5 == 2)}
    expected, x = pytest.approx(factors(keys, **options), rel=1e-6), 0.31 * keys["length"]
    assert factors(mirrored(keys), **options) == expected
    assert factors(split(keys, x, x + 0.01, 2 * x), **options) == expected


@pytest.mark.parametrize("seed", SEEDS[:10])
@pytest.mark.parametrize("scale", [1e-6, 1e7])
def test_load_scale(seed, scale):
    keys = random_keys(seed)
    assert np.multiply(factors(scaled(keys, scale)), scale) == pytest.approx(factors(keys), rel=1e-6)


@pytest.mark.parametrize("seed", SEEDS[10:20])
def test_reversed_factor_is_that_of_reversed_loads(seed):
    keys = random_keys(seed)
    assert factors(scaled(keys, -1))[::-1] == pytest.approx(factors(keys), rel=1e-6)


@pytest.mark.parametrize("prebuckling", [False, True])
@pytest.mark.parametrize("shift", [(0, 0), (0, 1000), (-350, -2500)])
def test_axis_may_move(shift, prebuckling):
    """A tapered mono-symmetric I, drawn as plates anywhere, equals the same I by its dimensions."""
    member = {
        "length": 7000,
        "supports": [{"x": 0, "type": "fixed"}, {"x": 6000, "type": "vertical", "level": "bottom"}],
        "restraints": [{"x": 2000, "lateral": 300, "level": "top"}],
        "loads": [
            {"type": "distributed", "intensity": 5, "level": "top-flange"},
            {"type": "axial", "compression": 2e4, "offset": 40},
            {"type": "moment", "x": 7000, "moment": 1e7},
        ],
    }
    flanges = {
        "top_flange": {"width": 200, "thickness": 14},
        "bottom_flange": {"width": 120, "thickness": 10},
    }
    named = {"shape": "I", "h": [[0, 600], [7000, 300]], "web_thickness": 7, "align": "top"} | flanges
    start, end = (
        np.add([[0, 0], [-100, 0], [100, 0], [0, -h], [-60, -h], [60, -h]], shift) for h in (600, 300)
    )
    plates = [[1, 0, 14], [0, 2, 14], [0, 3, 7], [4, 3, 10], [5, 3, 10]]
    drawn = {"shape": "plates", "nodes": start, "end_nodes": end, "plates": plates}
    expected = factors(member | {"section": named}, prebuckling=prebuckling)
    assert factors(member | {"section": drawn}, prebuckling=prebuckling) == pytest.approx(expected, rel=1e-6)


def test_a_stack_gives_what_single_solves_give():
    members = [bs.Member.from_dict(random_keys(seed)) for seed in SEEDS] + [bs.example("tapered-beam")] * 3
    members.insert(5, members[0].model_copy(update={"supports": ()}))
    outcomes = buckle_all(members, BucklingOptions())
    assert isinstance(outcomes.pop(5), bs.InputError)
    for member, outcome in zip(members[:5] + members[6:], outcomes, strict=True):
        alone = bs.buckle(member)
        assert outcome.load_factor == pytest.approx(alone.load_factor, rel=1e-6)
        assert outcome.critical_moment == pytest.approx(alone.critical_moment, rel=1e-6)


def test_a_stack_warns_as_single_solves_do():
    keys = bs.example("tapered-beam").to_dict()
    bearings = [{"x": 1000, "type": "vertical"} | level for level in ({"level": "shear-centre"}, {})]
    members = [bs.Member.from_dict(keys | {"supports": [*keys["supports"], each]}) for each in bearings]
    alone = [bs.buckle(member).warnings for member in members]
    assert [any("reaction's height" in each for each in warnings) for warnings in alone] == [False, True]
    assert [outcome.warnings for outcome in buckle_all(members, BucklingOptions())] == alone


def with_kink_at(x):
    keys = bs.example("tapered-beam").to_dict()
    keys["section"]["h"][1][0] = keys["loads"][0]["x"] = x
    return bs.Member.from_dict(keys)


def test_members_whose_layouts_differ_give_the_same_in_a_stack():
    members = [with_kink_at(x) for x in (500, 2000, 2999.9, 4000)]
    for member, stacked in zip(members, buckle_all(members, BucklingOptions()), strict=True):
        assert stacked.load_factor == pytest.approx(bs.buckle(member).load_factor, rel=1e-6)
    assert bs.buckle(members[1]).load_factor == pytest.approx(bs.buckle(members[3]).load_factor, rel=1e-6)
