"""Buckling of members with rigid sections: from members to results.

`buckle_all` sorts the members by their form of section, and refinement.py solves those of one form together.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from beamstab.analysis.buckling import findings
from beamstab.analysis.buckling.amplification import amplified_solution, in_plane_solution, stable_in_plane
from beamstab.analysis.buckling.critical_state import (
    centred_mode,
    column_mode_kind,
    critical_forces,
    uniform_moment_ratio,
)
from beamstab.analysis.buckling.eigenproblem import BASIS, in_plane_problem, lateral_problem
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.refinement import Solution, converge
from beamstab.analysis.buckling.result import AT_BUCKLING, Buckling
from beamstab.analysis.buckling.series import series_solution
from beamstab.beam import input_warnings, magnitudes
from beamstab.beam.applicability import (
    has_axial_force,
    has_compression,
    is_coupled,
    is_wide,
    refuse_inapplicable,
    refuse_unless_planar,
)
from beamstab.beam.continuous_restraints import kink_warnings
from beamstab.beam.load_case import loads_of, with_loads
from beamstab.beam.mechanisms import hangs_by_factored_loads
from beamstab.beam.mesh import Mesh
from beamstab.beam.pole import Pole
from beamstab.errors import AnalysisError, InputError
from beamstab.later import Later, later
from beamstab.model.member import Member
from beamstab.notices import Notice
from beamstab.ritz.threads import one_thread
from beamstab.sections.forms import Form

MAX_ERROR = 1e-3
"""A factor whose relative error is estimated above this is not given."""

NOTABLE_SERIES_ERROR = 1e-4
"""A series whose factor is further than this share from the converged one gets a warning."""

PURE = 1e-4
"""A column's mode is flexural or torsional if the other movement is below this share."""

_ROUND_OFF = (
    "Look for sizes in the wrong unit (bare numbers are N and mm), for springs that are all but free or rigid, "
    "and for hundreds of items crowded into a short length, which are better given as continuous."
)


Outcome = Buckling | InputError | AnalysisError
"""A member's result, or the reason why it has none."""


def in_plane_factor(member: Member) -> float | None:
    """The load factor of flexural buckling in the plane of loading, or None if there is none."""
    if not has_axial_force(member):
        return None
    return _finite_factor(in_plane_solution(member, reverse=False))


def _finite_factor(solution: Solution) -> float | None:
    return solution.factors[0] if math.isfinite(solution.factors[0]) else None


def unstable(member: Member, options: BucklingOptions) -> AnalysisError:
    """The error for a member whose stiffness is not positive definite before any factored load acts."""
    constant = loads_of(member).constant
    if constant.acts_in_plane or constant.has("lateral", "minor_moment"):
        [alone] = buckle_all([with_loads(member, constant)], options._replace(modes=1))
        if isinstance(alone, Buckling) and alone.load_factor < 1.001:
            return AnalysisError(
                f"The constant loads alone buckle the member, at {alone.load_factor:.4g} times their value. "
                "Reduce them, or let the load factor multiply them."
            )
    return AnalysisError(f"The member's stiffness is singular to working precision. {_ROUND_OFF}")


def refuse_unconverged(solution: Solution) -> None:
    """Raises an AnalysisError if the estimated error makes the solution's factors useless."""
    error = max(solution.errors[:-1])
    if not error <= MAX_ERROR:
        raise AnalysisError(
            f"The analysis did not converge: the load factor, about {solution.factors[0]:.3g}, is uncertain by "
            f"{error:.1%}. {_ROUND_OFF}"
        )


def reversed_factor(member: Member, factor: float) -> float | None:
    """The factor of the reversed loads, as a result gives it: None if it is infinite, and zero if they overturn."""
    if hangs_by_factored_loads(member):
        return 0.0
    return factor if math.isfinite(factor) else None


def _on_series(converged: Solution, options: BucklingOptions) -> tuple[Solution, list[Notice]]:
    """The solution on the trigonometric series, with its distance from the converged one as its error, and warnings."""
    assert options.series is not None
    member = converged.mesh.members[converged.m]
    solution = series_solution(member, options.series, options.modes, options.prebuckling, options.psi)
    if not math.isfinite(solution.factors[0]):
        raise AnalysisError(f"A series of {options.series} terms finds no buckling load. Use more, or none.")
    pairs = zip(solution.factors, converged.factors, strict=True)
    errors = [abs(factor / exact - 1) if math.isfinite(factor * exact) else 0.0 for factor, exact in pairs]
    warnings = []
    if errors[0] > NOTABLE_SERIES_ERROR:
        text = f"The series is {errors[0]:.2%} above the converged load factor, {converged.factors[0]:.5g}."
        warnings.append(Notice("short-series", text))
    return solution._replace(errors=errors), warnings


Measures = Later[list[tuple[float, magnitudes.Size]]]
"""The taper angle and the size of each member of a mesh, which its warnings need."""


def _measures(mesh: Mesh) -> list[tuple[float, magnitudes.Size]]:
    return list(zip(input_warnings.taper_angles(mesh), magnitudes.sizes(mesh), strict=True))


def _warnings(
    solution: Solution,
    options: BucklingOptions,
    in_plane: Later[float | None],
    measures: Measures,
    first: list[Notice],
) -> tuple[Notice, ...]:
    """The warnings about a solution and its member, after those that come `first`."""
    mesh, m = solution[:2]
    member = mesh.members[m]
    taper, size = measures()[m]
    idle = input_warnings.idle_warping_restraints(member)
    return (
        *first,
        *findings.warnings(solution, options, in_plane()),
        *input_warnings.theory_limits(member, taper),
        *input_warnings.input_warnings(member, size),
        *kink_warnings(mesh, m),
        *(idle if idle and Pole(mesh).unwarped[m] else ()),
    )


class _AtBuckling(NamedTuple):
    """The fields of a result that are read off its lowest mode: those of AT_BUCKLING."""

    critical_moment: float
    critical_moment_position: float
    critical_compression: float
    equivalent_c1: float | None
    mode_kind: str


def _at_buckling(solution: Solution, prebuckling: bool) -> _AtBuckling:
    mesh, m, state = solution[:3]
    forces = critical_forces(mesh, m, state, solution.factors[0])
    mode_kind = "lateral-torsional"
    if forces.is_column:
        _, (lateral, turning) = centred_mode(solution, 0)
        mode_kind = column_mode_kind(lateral, turning, PURE)
    has_c1 = not (has_axial_force(mesh.members[m]) or prebuckling)
    c1 = uniform_moment_ratio(mesh, m, forces.moment) if has_c1 else None
    return _AtBuckling(**forces.as_fields(), equivalent_c1=c1, mode_kind=mode_kind)


def _result(
    solution: Solution, options: BucklingOptions, in_plane: Later[float | None], measures: Measures
) -> Buckling:
    """The result for one member's solution, or its error is raised. `in_plane` gives its factor in the plane."""
    member = solution.mesh.members[solution.m]
    if math.isnan(solution.factors[0]):
        raise unstable(member, options)
    refuse_unstable_in_plane(member, in_plane)
    if math.isinf(solution.factors[0]):
        raise findings.no_buckling(solution, options.prebuckling, in_plane())
    refuse_unconverged(solution)
    warnings: list[Notice] = []
    if options.series:
        solution, warnings = _on_series(solution, options)

    *factors, reverse = solution.factors
    at_buckling = Later(partial(_at_buckling, solution, options.prebuckling))
    return Buckling(
        load_factor=factors[0],
        reversed_load_factor=reversed_factor(member, reverse),
        **{name: at_buckling.part(name) for name in AT_BUCKLING},
        in_plane_load_factor=later(in_plane),
        load_factors=tuple(filter(math.isfinite, factors)),
        error_estimate=max(solution.errors[:-1]),
        model="vlasov",
        prebuckling=options.prebuckling,
        _warnings=later(_warnings, solution, options, in_plane, measures, warnings),
        _reversed_warnings=findings.reversed_warnings(solution, options),
        notes=tuple(findings.notes(member)),
        _solution=solution,
    )


def _solved_alone(member: Member, options: BucklingOptions) -> Solution | InputError | AnalysisError | None:
    """The solution or error of a member that cannot join a stack with pre-buckling deflections. None if it can."""
    if is_wide(member) and not has_compression(member):
        return findings.minor_axis(None)
    try:
        return amplified_solution(member, options) if has_axial_force(member) else None
    except (InputError, AnalysisError) as error:
        return error


def _solutions(
    members: list[Member], options: BucklingOptions
) -> Sequence[Solution | InputError | AnalysisError]:
    """The solution or error of each of some members that share a form of section."""
    pose = partial(lateral_problem, prebuckling=options.prebuckling, psi=options.psi)
    if not options.prebuckling:
        return converge(members, pose, BASIS, options.modes, options.reverse)
    alone = [_solved_alone(member, options) for member in members]
    others = [member for member, outcome in zip(members, alone, strict=True) if outcome is None]
    together = iter(converge(others, pose, BASIS, options.modes, options.reverse))
    return [next(together) if outcome is None else outcome for outcome in alone]


def _in_plane_solutions(columns: list[Member]) -> list[Solution | InputError]:
    with one_thread():
        return converge(columns, in_plane_problem, BASIS, 1, reverse=False)


def _in_plane_factor(solutions: Later[list[Any]], index: int) -> float | None:
    return _finite_factor(stable_in_plane(solutions()[index]))


def in_plane_factors(members: list[Member]) -> list[Later[float | None]]:
    """The `in_plane_factor` of each of some members that share a form of section. The first call finds them all."""
    columns = [number for number, member in enumerate(members) if has_axial_force(member)]
    solutions = Later(partial(_in_plane_solutions, [members[number] for number in columns]))
    factors: list[Later[float | None]] = [Later(NoneType)] * len(members)
    for index, number in enumerate(columns):
        factors[number] = Later(partial(_in_plane_factor, solutions, index))
    return factors


def refuse_unstable_in_plane(member: Member, in_plane: Later[float | None]) -> None:
    """Raises an AnalysisError if the constant loads alone buckle the member in its plane, as only axial ones can."""
    if loads_of(member).constant.has("push"):
        in_plane()


def _failed(error: Exception) -> AnalysisError:
    return AnalysisError(
        f"The analysis failed: {error}. Check that sizes and springs are in the right units."
    )


def _coupled(member: Member, options: BucklingOptions) -> Outcome:
    """The outcome of a member whose sway, deflection and twist are all coupled."""
    from beamstab.analysis.coupled.buckling import coupled_buckling

    try:
        return coupled_buckling(member, options)
    except (InputError, AnalysisError) as error:
        return error
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        return _failed(error)


def _needs_coupled_model(member: Member, options: BucklingOptions) -> bool:
    """Whether the member goes to analysis/coupled/. An option for planar beams keeps it here, or is refused."""
    if options.series or not options.psi:
        refuse_unless_planar(member, "series" if options.series else "psi = False")
        return False
    return not options.prebuckling and is_coupled(member)


def _buckle_together(members: list[Member], options: BucklingOptions) -> Iterator[Outcome]:
    """The outcome of each of some members that share a form of section."""
    try:
        solutions = _solutions(members, options)
    except ArithmeticError as error:
        if len(members) == 1:
            yield _failed(error)
        else:
            # One member has spoilt the arithmetic of all, so each is solved alone.
            for member in members:
                yield from _buckle_together([member], options)
        return
    # The taper angles and sizes are found for all members of a mesh at once.
    measures: dict[Mesh, Measures] = {}
    in_plane = iter(
        in_plane_factors([each.mesh.members[each.m] for each in solutions if isinstance(each, Solution)])
    )
    for solution in solutions:
        if isinstance(solution, Exception):
            yield solution
            continue
        mesh = solution.mesh
        if mesh not in measures:
            measures[mesh] = Later(partial(_measures, mesh))
        try:
            yield _result(solution, options, next(in_plane), measures[mesh])
        except (InputError, AnalysisError) as error:
            yield error


def buckle_all(members: Sequence[Member], options: BucklingOptions) -> list[Outcome]:
    """Each member's result, or the error that it raises. Like members are solved together, which is quicker."""
    outcomes: dict[int, Outcome] = {}
    groups: dict[tuple[Form, BucklingOptions], list[int]] = {}
    with one_thread(), np.errstate(over="raise", invalid="raise", divide="raise"):
        for number, member in enumerate(members):
            try:
                refuse_inapplicable(member, options.prebuckling)
                wanted = options._replace(reverse=False) if hangs_by_factored_loads(member) else options
                if _needs_coupled_model(member, options):
                    outcomes[number] = _coupled(member, wanted)
                else:
                    groups.setdefault((member.section.form, wanted), []).append(number)
            except InputError as error:
                outcomes[number] = error
        for (_, wanted), numbers in groups.items():
            alike = [members[number] for number in numbers]
            outcomes.update(zip(numbers, _buckle_together(alike, wanted), strict=True))
    return [outcomes[number] for number in range(len(members))]


def rigid_buckling(member: Member, options: BucklingOptions) -> Buckling:
    """The result for one member with rigid sections. Raises its error if it has none."""
    [outcome] = buckle_all([member], options)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome
