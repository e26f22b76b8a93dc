"""The flexible web against shells, plates, rigid sections and itself."""

import math

import numpy as np
import pytest
from scipy.linalg import eigh

import beamstab as bs
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.distortional import energy
from beamstab.analysis.distortional.eigenproblem import PlateEigenproblem
from beamstab.analysis.distortional.refinement import Effort
from beamstab.analysis.distortional.web_buckling import buckle_web
from benchmarks import assorted, web, workload
from benchmarks.web import flexible, i_section, span

BEAM = i_section(600, 200, 14, 7)
GIRDER = i_section(1200, 400, 20, 4)
SPREAD = {"type": "distributed", "intensity": 1, "level": "top"}
BENT = {"type": "end-moments", "start": 1e6, "end": 1e6}
PRESSED = {"type": "axial", "compression": 1e3}


def point(x, level="top", **more):
    return {"type": "point", "x": x, "force": 1e3, "level": level} | more


def over_rigid(member):
    return flexible(member).load_factor / bs.buckle(member).load_factor


def test_the_shell_loads_of_the_paper():
    found = web.shell_differences()
    linear = np.abs([d for case, d in found if not case.prebuckling])
    deflected = np.abs([d for case, d in found if case.prebuckling])
    assert (len(linear), len(deflected)) == (74, 18)
    assert linear.max() < 0.02
    assert linear.mean() < 0.007
    assert deflected.max() < 0.02


@pytest.mark.parametrize("plate", web.plates(), ids=lambda plate: plate.name)
def test_long_plates_have_the_classical_coefficients(plate):
    if web.squeezed(plate):
        assert 0.98 * plate.k < flexible(plate.member).load_factor < plate.k
        plate = web.without_spreading(plate)
    assert flexible(plate.member).load_factor == pytest.approx(plate.k, rel=0.01)


def test_a_hinged_plate_in_shear():
    assert web.hinged_shear() == pytest.approx(web.HINGED_SHEAR, rel=0.01)


def test_flange_outstands_on_a_thick_web_buckle_as_clamped_plates():
    """One shape across the outstand gives an upper bound, a few per cent above k = 1.28."""
    result = flexible(span(3000, i_section(200, 400, 2, 30), [PRESSED]))
    euler = math.pi**2 * 210_000 / (12 * 0.91) * (2 / 200) ** 2
    assert result.mode_kind == "local"
    assert 1.28 < result.critical_compression / 7600 / euler < 1.35


@pytest.mark.parametrize(("bays", "offset"), [(4, 0), (8, 0), (8, 15)])
def test_a_brace_on_the_outer_face_does_not_pass_local_buckling_for_a_member_mode(bays, offset):
    def braced(**level):
        holds = [{"x": 12_000 * k / bays, "lateral": "fixed"} | level for k in range(1, bays)]
        return flexible(span(12_000, i_section(500, 300, 9, 8), [BENT], restraints=holds))

    face, middle = braced(level="top", offset=offset), braced(level="top-flange")
    assert face.mode_kind == middle.mode_kind == "local"
    assert face.member_load_factor == pytest.approx(middle.member_load_factor, rel=0.03)


@pytest.mark.parametrize("member", web.stiffened_cases().values(), ids=web.stiffened_cases())
def test_many_stiffeners_give_rigid_sections(member, monkeypatch):
    assert web.stiffened(member, 32) == pytest.approx(1, abs=0.007)
    monkeypatch.setattr(energy, "MAX_SHEAR", 0.0)
    assert 0.998 < web.stiffened(member, 32) < 1.006


@pytest.mark.parametrize("seed", [0, 2, 5, 7, 8, 10, 14, 15, 19, 20, 22, 28])
def test_every_kind_of_load_and_hold_acts_as_on_rigid_sections_once_stiffened(seed):
    keys = assorted.random_keys(seed)
    places = {*np.linspace(0, keys["length"], 25).tolist()}
    places |= {
        item["x"] for name in ("loads", "supports", "restraints") for item in keys[name] if "x" in item
    }
    member = bs.Member.from_dict(keys | {"stiffeners": [{"x": x} for x in places]})
    assert over_rigid(member) == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize("seed", [1, 3, 9, 12, 18, 21])
def test_mirrored_scaled_and_reversed_loads(seed):
    keys = assorted.random_keys(seed)
    result = flexible(bs.Member.from_dict(keys))
    mirrored = flexible(bs.Member.from_dict(assorted.mirrored(keys)))
    turned = flexible(bs.Member.from_dict(assorted.scaled(keys, -1e-3)))
    assert mirrored.load_factor == pytest.approx(result.load_factor, rel=3e-3)
    assert turned.load_factor / 1e3 == pytest.approx(result.reversed_load_factor, rel=1e-2)


@pytest.mark.parametrize("seed", [1, 6, 13, 27])
def test_a_finer_run_agrees(seed):
    distance, estimate = web.convergence(seed)
    assert estimate < 2.5e-3
    assert distance < 7e-3


@pytest.mark.parametrize("name", ["IPE 300", "HEM 200", "W18x50"])
@pytest.mark.parametrize("load", [BENT, PRESSED])
def test_a_long_rolled_beam_keeps_its_fillets(name, load):
    assert 0.99 < over_rigid(span(12_000, {"name": name}, [load])) < 1.001


def test_a_constant_load_adds_to_the_factored_one():
    whole = flexible(span(6000, BEAM, [SPREAD])).load_factor
    rest = flexible(span(6000, BEAM, [SPREAD, SPREAD | {"intensity": 20, "constant": True}])).load_factor
    assert rest == pytest.approx(whole - 20, rel=1e-3)


def test_the_height_of_a_load_has_no_jump_at_the_edges_of_the_web():
    levels = [("bottom-flange", -300), ("bottom-flange", -1), ("bottom-flange", 1), ("mid-web", 0)]
    levels += [("top-flange", -1), ("top-flange", 1), ("top-flange", 300)]
    factors = [flexible(span(9000, BEAM, [point(4500, level, offset=e)])).load_factor for level, e in levels]
    assert factors == sorted(factors, reverse=True)
    assert factors[1] / factors[2] < 1.005 > factors[4] / factors[5]


def test_a_stiffener_lies_between_none_and_a_rigid_one():
    def factor(*stiffeners):
        return flexible(span(4000, BEAM, [point(2000, "mid-web")], stiffeners=list(stiffeners))).load_factor

    slight, deep = ({"x": 2000, "width": b, "thickness": t} for b, t in ((20, 3), (3000, 0.5)))
    assert factor() < factor(slight) < factor(deep) == pytest.approx(factor({"x": 2000}), rel=2e-3)


def test_twist_held_on_one_flange_lets_the_other_move():
    def braced(level):
        return flexible(span(9000, BEAM, [BENT], restraints=[{"x": 4500, "twist": "fixed", "level": level}]))

    on_flange, on_both = braced("bottom"), braced("mid-web")
    assert on_both.load_factor == pytest.approx(flexible(span(4500, BEAM, [BENT])).load_factor, rel=2e-3)
    assert on_flange.load_factor < 0.8 * on_both.load_factor
    assert on_flange.mode_kind == "distortional"
    assert any("one flange only" in note for note in on_flange.notes)
    assert not on_both.notes


def test_a_small_step_changes_little_and_a_large_one_warns():
    def stepped(h):
        return flexible(span(8000, BEAM | {"h": [[0, 600], [3000, 600], [3000, h], [8000, h]]}, [SPREAD]))

    assert stepped(599).load_factor == pytest.approx(stepped(600).load_factor, rel=1e-3)
    assert not stepped(590).warnings
    assert "rigidly joined" in stepped(570).warnings[0]
    assert over_rigid(stepped(400).member) == pytest.approx(1, abs=0.03)


def test_loads_close_together_act_as_one():
    apart = flexible(span(10_000, BEAM, [point(5000 + gap) for gap in (0, 0.002, 0.5, 3)]))
    assert 4 * apart.load_factor == pytest.approx(
        flexible(span(10_000, BEAM, [point(5000)])).load_factor, rel=1e-3
    )


def dense(band):
    lower = sum(np.diag(row[: len(row) - d], -d) for d, row in enumerate(band))
    return lower + np.tril(lower, -1).T


def test_the_member_mode_is_found_above_dozens_of_local_ones(monkeypatch):
    monkeypatch.setattr(energy, "MAX_SHEAR", 0.0)
    result = flexible(span(10_000, GIRDER, [BENT]), modes=5)
    problem = PlateEigenproblem(result._plates)
    values, vectors = (each[..., ::-1] for each in eigh(-dense(problem.G), dense(problem.K)))
    first = next(k for k, x in enumerate(vectors.T) if problem.kinds.is_member(problem.kinds.shape(x)))
    assert first > 24
    assert result.load_factors == pytest.approx(1 / values[:5], rel=1e-6)
    assert result.member_load_factor == pytest.approx(1 / values[first], rel=1e-4)
    assert result.mode_kinds == ("local",) * 5
    assert 0.9 < result.member_load_factor / bs.buckle(result.member).load_factor < 1


@pytest.mark.parametrize(
    ("length", "section", "load", "kind"),
    [
        (12_000, BEAM, BENT, "lateral-torsional"),
        (8000, BEAM, PRESSED, "flexural"),
        (8000, i_section(150, 150, 12, 10) | {"shape": "T"}, PRESSED, "flexural-torsional"),
        (3000, i_section(300, 400, 6, 8), PRESSED, "local"),
    ],
)
def test_modes_are_named(length, section, load, kind):
    assert flexible(span(length, section, [load])).mode_kind == kind


def test_a_member_held_on_both_flanges_has_only_local_modes():
    holds = [{"from": 0, "lateral": "fixed", "level": level} for level in ("top-flange", "bottom-flange")]
    result = flexible(span(6000, BEAM, [BENT], restraints=holds))
    assert (result.mode_kind, result.member_load_factor, result.member_mode_kind) == ("local", None, None)
    assert "the restraints leave none" in str(result)


def test_sheeting_on_the_outer_face_leaves_flange_buckling_local():
    sheeting = [{"from": 0, "lateral": "fixed", "level": "top"}]
    result = flexible(span(6000, i_section(500, 300, 9, 8), [BENT], restraints=sheeting))
    assert result.mode_kind == "local"
    assert (result.member_load_factor or math.inf) > 10 * result.load_factor


def test_prebuckling_scales_member_modes_and_not_local_ones():
    member = span(10_000, GIRDER, [BENT])
    straight, bent = flexible(member), flexible(member, prebuckling=True)
    ratio = bs.buckle(member, prebuckling=True).load_factor / bs.buckle(member).load_factor
    assert bent.load_factor == pytest.approx(straight.load_factor, rel=1e-3)
    assert bent.member_load_factor / straight.member_load_factor == pytest.approx(ratio, rel=1e-3)
    assert any(f"{ratio:.4f}" in note for note in bent.notes)


def test_the_result_has_the_keys_and_the_mode_of_rigid_sections():
    member = span(15_000, BEAM, [SPREAD])
    result, rigid, x = flexible(member), bs.buckle(member), np.linspace(1000, 14_000, 5)
    assert set(result.to_dict()) - set(rigid.to_dict()) == {
        "mode_kinds",
        "member_load_factor",
        "member_mode_kind",
    }
    assert set(rigid.to_dict()) <= set(result.to_dict())
    ours, theirs = result.mode(1, x), rigid.mode(1, x)
    assert ours.twist / ours.lateral == pytest.approx(theirs.twist / theirs.lateral, rel=0.02)


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (span(6000, BEAM, [PRESSED | {"compression": -1e3}]), "Reversed"),
        (span(6000, BEAM, [point(0)]), "straight into the supports"),
        (
            span(6000, BEAM, [SPREAD, PRESSED | {"compression": 5e6, "constant": True}]),
            "constant loads alone",
        ),
        (span(1e8, BEAM, [SPREAD]), "more than 600 elements"),
        (span(1e4, BEAM, [point(5 * k + 1) for k in range(2000)]), "more than 600 elements"),
    ],
)
def test_no_result(member, words):
    with pytest.raises(bs.AnalysisError, match=words):
        flexible(member)


@pytest.mark.parametrize(
    ("member", "options", "words"),
    [
        (span(6000, BEAM | {"shape": "box"}, [SPREAD]), {}, "I-sections and tees"),
        (span(6000, BEAM, [SPREAD]), {"series": 10}, "series is for rigid sections"),
        (span(6000, BEAM, [SPREAD]), {"psi": False}, "psi = False is for rigid sections"),
        (
            span(6000, BEAM, [SPREAD], supports=[{"x": x, "type": "vertical"} for x in (0, 6000)]),
            {},
            "twisting",
        ),
    ],
)
def test_bad_input(member, options, words):
    with pytest.raises(bs.InputError, match=words):
        flexible(member, **options)


@pytest.mark.parametrize(
    ("web", "kind", "warned"), [(4, "local", True), (7.5, "local", True), (8, "distortional", False)]
)
def test_a_member_mode_that_passes_over_mixed_modes_is_warned_of(web, kind, warned):
    keys = bs.example("tapered-cantilever").to_dict() | {"length": 2000}
    keys["section"] |= {"h": 600, "web_thickness": web}
    keys["loads"][0]["x"] = 2000
    result = bs.buckle(bs.Member.from_dict(keys), model="distortional")
    assert (result.mode_kind, any("named local" in each for each in result.warnings)) == (kind, warned)


@pytest.mark.parametrize("seed", [159, 170, 340])
def test_the_factor_at_a_sharp_kink_is_that_of_the_highest_degree(seed):
    haunched = bs.Member.from_dict(workload.member(seed))
    finer = buckle_web(haunched, BucklingOptions(), Effort(degree=14, parts=2)).load_factor
    assert bs.buckle(haunched, model="distortional").load_factor == pytest.approx(finer, rel=2.5e-3)
