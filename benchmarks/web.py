"""The flexible web against the paper's shell loads, classical plates, rigid sections and its own finer runs."""

import math
from typing import Any, NamedTuple

import numpy as np

import beamstab as bs
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.distortional import energy
from beamstab.analysis.distortional.eigenproblem import PlateEigenproblem
from beamstab.analysis.distortional.membrane import MembraneForces
from beamstab.analysis.distortional.panel import ALONG
from beamstab.analysis.distortional.plates import Plates
from beamstab.analysis.distortional.refinement import Effort
from beamstab.analysis.distortional.result import DistortionalBuckling
from beamstab.analysis.distortional.web_buckling import buckle_web
from beamstab.beam.mesh import Mesh
from beamstab.model.member import Member
from beamstab.verification.paper_beams import PaperCase, paper_cases
from benchmarks.assorted import random_keys
from benchmarks.tables import markdown, publish

PAGE = "validation/distortional.md"
Keys = dict[str, Any]


def flexible(member: Member, **options: Any) -> DistortionalBuckling:
    result = bs.buckle(member, model="distortional", **options)
    assert isinstance(result, DistortionalBuckling)
    return result


def span(length: float, section: Keys, loads: list[Keys], **more: Any) -> Member:
    """Between two forks."""
    forks = [{"x": x, "type": "fork"} for x in (0, length)]
    return Member.from_dict({"length": length, "section": section, "supports": forks, "loads": loads} | more)


def i_section(h: Any, width: Any, thickness: Any, web: Any) -> Keys:
    return {"shape": "I", "h": h, "flange": {"width": width, "thickness": thickness}, "web_thickness": web}


def shell_differences() -> list[tuple[PaperCase, float]]:
    """Ours over the paper's shell load, less 1. One misprinted load is left out."""
    cases = [case for case in paper_cases() if case.misprint != "both"]
    return [(c, flexible(c.member, prebuckling=c.prebuckling).load_factor / c.paper_shell - 1) for c in cases]


class Plate(NamedTuple):
    """A web of 1000 × 1 mm whose load, at a factor of 1, is the stress π²D/(h²t). Its factor is then k."""

    name: str
    k: float
    member: Member


DEPTH = 1000.0
EULER = math.pi**2 * 210_000 / (12 * 0.91) / DEPTH**2


def _held(depths: float, section: Keys, load: Keys, clamped: bool) -> Member:
    hold = {"from": 0, "lateral": "fixed", "twist": "fixed" if clamped else "free"}
    levels = ["top-flange", "bottom-flange"][: 1 + (section["shape"] == "I")]
    return span(depths * DEPTH, section, [load], restraints=[hold | {"level": level} for level in levels])


def plates() -> list[Plate]:
    """Flanges of 1 × 1 mm leave the web alone. For shear, heavy ones keep the bending stress out of it."""
    bare, heavy = i_section(DEPTH, 1, 1, 1), i_section(DEPTH, 1000, 60, 1)
    tee = bare | {"shape": "T"}

    def pressed(area: float) -> Keys:
        return {"type": "axial", "compression": EULER * area}

    moment, couple = EULER * (DEPTH**2 / 6 + DEPTH), EULER * DEPTH * 6 * DEPTH
    bent = {"type": "end-moments", "start": moment, "end": moment}
    sheared = {"type": "end-moments", "start": couple, "end": -couple}
    return [
        Plate("compression, edges hinged", 4.0, _held(12, bare, pressed(DEPTH + 2), False)),
        Plate("compression, edges clamped", 6.97, _held(12, bare, pressed(DEPTH + 2), True)),
        Plate("compression, hinged and free", 0.425 + 1 / 20**2, _held(20, tee, pressed(DEPTH + 1), False)),
        Plate("compression, clamped and free", 1.28, _held(18, tee, pressed(DEPTH + 1), True)),
        Plate("bending, edges hinged", 23.9, _held(12, bare, bent, False)),
        Plate("bending, edges clamped", 39.6, _held(12, bare, bent, True)),
        Plate("shear, edges clamped", 8.98 + 5.6 / 12**2, _held(12, heavy, sheared, True)),
    ]


def without_spreading(plate: Plate) -> Plate:
    """With ν = 0 and the same D. Held edges make k independent of ν, and the forks no longer squeeze the ends."""
    material = bs.Material(E=210_000 / 0.91, nu=0)
    return Plate(f"{plate.name}, ν = 0", plate.k, plate.member.model_copy(update={"material": material}))


def squeezed(plate: Plate) -> bool:
    """Whether the forks' hold on its depth matters: its buckles are short enough to sit at an end."""
    return plate.name in ("compression, edges clamped", "bending, edges clamped")


HINGED_SHEAR = 5.34 + 4 / 12**2


def hinged_shear() -> float:
    """k of the hinged plate. No member carries shear without a moment, so the stress is put in directly."""
    mesh = Mesh([plates()[0].member], [np.linspace(0, 12 * DEPTH, 13).tolist()], ALONG)
    problem = PlateEigenproblem(Plates(mesh, 8))
    forces = MembraneForces(*(0 * each for each in problem.forces[0][0]))
    forces.sheet[2] = EULER
    problem.forces, problem.G = [[forces]], problem.space.band(energy.geometric(problem.plates, [forces]))
    return problem.modes(1)[0].factor


def stiffened(member: Member, bays: int) -> float:
    """The factor with rigid stiffeners at equal spacing, over that of rigid sections."""
    stiffeners = tuple(bs.Stiffener(x=member.length * k / bays) for k in range(1, bays + 1))
    return (
        flexible(member.model_copy(update={"stiffeners": stiffeners})).load_factor
        / bs.buckle(member).load_factor
    )


def stiffened_cases() -> dict[str, Member]:
    chosen = {(1, "2 m, α 1, top"), (2, "4 m, α 0.5, top"), (5, "6 m, α 0.4, top"), (7, "4 m, α 1, centroid")}
    return {f"Table {c.table}: {c.label}": c.member for c in paper_cases() if (c.table, c.label) in chosen}


def convergence(seed: int) -> tuple[float, float]:
    """The lowest factor's relative distance from a much finer run's, and its own estimate of that."""
    member = Member.from_dict(random_keys(seed))
    result, fine = (
        flexible(member),
        buckle_web(member, BucklingOptions(), Effort(1e-3, elements=4000, degree=14, parts=3)),
    )
    return abs(result.load_factor / fine.load_factor - 1), result.error_estimate


def _percent(share: float, signed: bool = True) -> str:
    return f"{100 * share:{'+' * signed}.2f}"


def _paper_table() -> str:
    found = shell_differences()
    groups = {
        f"Table {n}": [(c, d) for c, d in found if c.table == n and not c.prebuckling] for n in range(1, 8)
    }
    groups["all linear"] = [(c, d) for c, d in found if not c.prebuckling]
    groups["with pre-buckling"] = [(c, d) for c, d in found if c.prebuckling]
    rows = []
    for name, own in groups.items():
        d = np.array([each for _, each in own])
        rigid = max(c.converged / c.paper_shell - 1 for c, _ in own)
        rows.append(
            [
                name,
                len(d),
                _percent(d.min()),
                _percent(d.max()),
                _percent(np.abs(d).mean(), False),
                _percent(rigid),
            ]
        )
    return markdown(
        ["beams", "count", "least, %", "greatest, %", "mean size, %", "rigid sections: greatest, %"], rows
    )


def _convergence_table() -> str:
    errors, estimates = np.array([convergence(seed) for seed in range(60)]).T
    rows = [
        [name, *(_percent(each, False) for each in np.quantile(values, [0.5, 0.9, 1]))]
        for name, values in (
            ("distance from the finer run", errors),
            ("`error_estimate`", estimates),
            ("distance beyond the estimate", np.maximum(errors - estimates, 0)),
        )
    ]
    return markdown(["%", "median", "9 in 10 below", "greatest"], rows)


def main() -> None:
    publish(PAGE, "paper", _paper_table())
    cases = [*plates(), *map(without_spreading, filter(squeezed, plates()))]
    found = [(plate.name, plate.k, flexible(plate.member).load_factor) for plate in cases]
    found.append(("shear, edges hinged", HINGED_SHEAR, hinged_shear()))
    rows = [[name, f"{k:.4g}", f"{ours:.4g}", _percent(ours / k - 1)] for name, k, ours in found]
    publish(PAGE, "plates", markdown(["plate", "classical k", "ours", "difference, %"], rows))
    bays = (1, 4, 16, 64)
    rows = [
        [name, *(f"{stiffened(member, n):.4f}" for n in bays)] for name, member in stiffened_cases().items()
    ]
    publish(PAGE, "stiffeners", markdown(["beam", "1 stiffener", *map(str, bays[1:])], rows))
    publish(PAGE, "convergence", _convergence_table())


if __name__ == "__main__":
    main()
