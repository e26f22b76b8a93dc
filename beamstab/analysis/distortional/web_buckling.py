"""Buckling with a flexible web: from a member to its result."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling import findings
from beamstab.analysis.buckling.critical_state import critical_forces, uniform_moment_ratio
from beamstab.analysis.buckling.findings import NoBuckling
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.refinement import Solution
from beamstab.analysis.buckling.rigid_sections import in_plane_factors, refuse_unstable_in_plane
from beamstab.analysis.distortional.boundary_conditions import on_flange
from beamstab.analysis.distortional.eigenproblem import factor_of
from beamstab.analysis.distortional.plates import Plates
from beamstab.analysis.distortional.prebuckling import deflected, deflection_of
from beamstab.analysis.distortional.refinement import Effort, PlateSolution, converge
from beamstab.analysis.distortional.result import DistortionalBuckling, kind_of
from beamstab.beam import input_warnings, magnitudes
from beamstab.beam.applicability import (
    has_axial_force,
    has_flexible_web,
    refuse_inapplicable,
    refuse_sliding_hinges,
    refuse_unless_planar,
)
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.load_case import FACTORED, loads_of, with_loads
from beamstab.beam.mechanisms import hangs_by_factored_loads
from beamstab.beam.mesh import Mesh
from beamstab.errors import AnalysisError, InputError
from beamstab.later import Later, later
from beamstab.model.member import Member
from beamstab.model.named_sections import overrides_not_followed
from beamstab.notices import Notice
from beamstab.ritz.eigen import Indefinite
from beamstab.ritz.threads import one_thread

MAX_ERROR = 0.05
"""A factor whose relative error is estimated above this is not given."""

REVERSE_SLACK = 4.0
"""The reversed factor's tolerance is this many times that of the others."""

NOTABLE = 0.95
"""A load factor below this share of another is worth a warning."""

PLATEAU_STRAIN = 0.03
"""An elastic critical strain above this is 25 times the yield strain of mild steel: no buckling curve heeds it."""


class ConstantLoadsBuckle(AnalysisError):
    """The constant loads alone buckle the member or one of its plates."""


def _solve(member: Member, options: BucklingOptions, effort: Effort) -> tuple[PlateSolution, float | None]:
    """The modes, and the ratio by which the curvature before buckling raises the rigid-section factor, if known."""
    try:
        with one_thread(), np.errstate(over="raise", invalid="raise", divide="raise"):
            if not options.prebuckling:
                return converge(member, options.modes, effort), None
            deflection = deflection_of(member)
            # Only member modes gain, so modes within this ratio of them may come to lie lower.
            reach = max(deflection.gain or 1.0, 1.0)
            start = 0.0
            for _ in range(2):
                solution = converge(member, options.modes, effort, reach, amplified_at=start)
                solution = deflected(solution, options.modes, deflection, start, effort.member_mode)
                if (
                    not (solution.modes and deflection.limit)
                    or solution.modes[0].error <= 2 * effort.tolerance
                ):
                    break
                # The amplified stresses have changed the mode too much for the mesh of the first-order ones.
                start = min(solution.modes[0].factor, deflection.limit)
            return solution, deflection.gain
    except Indefinite:
        if loads_of(member).constant:
            raise ConstantLoadsBuckle(
                "The constant loads alone buckle the member or one of its plates. Reduce them, or let the load "
                "factor multiply them."
            ) from None
        fault = "the stiffness is singular to working precision"
    except ArithmeticError as error:
        fault = str(error)
    raise AnalysisError(f"The analysis failed: {fault}. Check that sizes and springs are in the right units.")


class _Reversal(NamedTuple):
    """The lowest mode of any kind under the reversed loads."""

    factor: float | None
    """It is None if there is no mode, and zero if the loads overturn the member."""
    warnings: tuple[Notice, ...] = ()


def _reversal(member: Member, prebuckling: bool, effort: Effort) -> _Reversal:
    """Analyses the member with its factored loads reversed."""
    if hangs_by_factored_loads(member):
        return _Reversal(0.0)
    factored, constant = loads_of(member)
    effort = effort._replace(tolerance=REVERSE_SLACK * effort.tolerance, strict=False, member_mode=False)
    solution, _ = _solve(with_loads(member, -1 * factored, constant), BucklingOptions(prebuckling), effort)
    if not solution.modes:
        return _Reversal(None)
    lowest = solution.modes[0]
    if not solution.resolved:
        text = "Local buckling under the reversed loads was not resolved: their factor may be lower."
        return _Reversal(lowest.factor, (Notice("reversed-local-unresolved", text),))
    if lowest.error > 2 * effort.tolerance:
        text = f"The reversed load factor converged only to about {100 * lowest.error:.0f} %."
        return _Reversal(lowest.factor, (Notice("poor-reversed-convergence", text),))
    return _Reversal(lowest.factor)


def _no_buckling(reverse: float | None, in_plane: float | None) -> AnalysisError:
    """The error that says why a member has no modes, with any factor of the reversed loads and any in the plane."""
    if reverse:
        reversal = findings.only_reversed(reverse, in_plane)
        return NoBuckling(f"The member does not buckle under loads in this direction. {reversal}")
    return NoBuckling(
        "No load factor buckles the member or its plates at an elastic strain. They are very stocky, or the loads "
        f"go straight into the supports.{findings.in_plane_too(in_plane)}"
    )


def _places(xs: list[float]) -> str:
    """Names the first of some positions, and says whether there are more."""
    first = f"x = {xs[0]:g} mm"
    return f"{first} and elsewhere" if len(xs) > 1 else first


def _accuracy_warnings(solution: PlateSolution, count: int, error: float, effort: Effort) -> Iterator[Notice]:
    """The warnings on how far a solution can be trusted. `error` is the greatest of the `count` modes asked for."""
    if len(solution.modes) < count:
        yield findings.missing_modes(len(solution.modes), count)
    if error > 2 * effort.tolerance:
        yield Notice("poor-convergence", f"The load factors converged only to about {100 * error:.1f} %.")
    if not solution.resolved:
        yield Notice(
            "local-unresolved",
            "Local buckling was not resolved in so large a member: a plate may buckle at a lower factor.",
        )
    steps = solution.plates.notable_steps()
    if steps:
        yield Notice(
            "joined-step",
            f"The depth steps at {_places(steps)}, where the flanges are taken as rigidly joined. Without a stiff "
            "plate there the member is weaker: give the change as a taper.",
        )


def plateau_factor(mesh: Mesh, beam: InPlaneState) -> float:
    """The factor at which the loads would give a flange the PLATEAU_STRAIN, by beam theory."""
    c = mesh.central
    arm = np.maximum(mesh.level("top") - c.zc, c.zc - mesh.level("bottom"))
    stress = np.abs(beam.N[FACTORED]) / c.A + np.abs(beam.bending[FACTORED]) * arm / c.Iy
    return PLATEAU_STRAIN * mesh.members[0].material.young / max(float(stress.max()), 1e-200)


def _plateau_factor(solution: PlateSolution) -> float:
    return plateau_factor(solution.plates.mesh, solution.beam)


def _mixed_mode_warnings(solution: PlateSolution) -> Iterator[Notice]:
    """Warns where the member mode lies above modes that are partly member modes."""
    weighted = factor_of(solution.weighted)
    reference = solution.member.factor if solution.member else _plateau_factor(solution)
    if weighted < NOTABLE * reference:
        yield Notice(
            "mixed-modes",
            "With a flexible web, some modes that are named local also move a flange sideways, and the member mode "
            f"passes over them. Counted by their share they give a load factor of {weighted:.4g}, which "
            "`beamstab check` uses.",
        )


def _one_flange_braces(plates: Plates) -> Iterator[float]:
    """The x of each point restraint that holds the twist of a flange, where no stiffener passes that on."""
    stiffened = {plates.node(stiffener.x) for stiffener in plates.member.stiffeners}
    for restraint in plates.member.restraints:
        if restraint.x is not None and restraint.stiffness("twist"):
            node = plates.node(restraint.x)
            panel, _, eta = plates.at_node(node, restraint.level, restraint.offset)
            if node not in stiffened and any(on_flange(eta, edge) for edge in panel.edges):
                yield restraint.x


def _notes(solution: PlateSolution, gain: float | None) -> Iterator[Notice]:
    """The notes on a solution. `gain` is the ratio by which curvature raises the rigid-section factor."""
    if solution.modes[0].local:
        yield Notice(
            "local-mode",
            "A plate that buckles locally can carry more load. For a member check, use the member mode.",
        )
    braces = list(_one_flange_braces(solution.plates))
    if braces:
        yield Notice(
            "twist-held-by-flange",
            f"Twist is held at {_places(braces)} by one flange only, so the web can bend there. For a brace that "
            "holds both flanges, give a level in the web, or add a stiffener.",
        )
    if gain is not None:
        yield Notice(
            "curvature-gain",
            f"The curvature before buckling multiplies the rigid-section factor by {gain:.4f}. Member modes are "
            "scaled likewise, but for the share that bends the web; local modes are not.",
        )
    if solution.plates.member.imperfection:
        yield findings.IDLE_IMPERFECTION


def _with_in_plane_warning(
    warnings: list[Notice], factor: float, find: Later[float | None]
) -> tuple[Notice, ...]:
    """The warnings, after the one that the factor in the plane is below this one, if it is."""
    in_plane = find()
    return (
        (findings.in_plane_first(in_plane), *warnings) if in_plane and in_plane < factor else tuple(warnings)
    )


def buckle_web(member: Member, options: BucklingOptions, effort: Effort = Effort()) -> DistortionalBuckling:  # noqa: B008
    """The result for a member with a flexible web. Of the `options`, `series` and `psi` are not read.

    The reversed loads are analysed when their factor is read. With `reverse`, the error of no buckling has it.

    Raises:
        InputError: The section is not an I or a tee, the analysis does not apply, or the member is a mechanism.
        AnalysisError: There is no result. NoBuckling, ConstantLoadsBuckle and TooLarge are kinds of it.
    """
    if not has_flexible_web(member):
        raise InputError(
            'model = "distortional" is for I-sections and tees, given by shape = "I" or "T" or by name. For this '
            "section use rigid sections, or `beamstab shell`."
        )
    refuse_unless_planar(member, 'model = "distortional"')
    refuse_sliding_hinges(member, "the flexible web")
    refuse_inapplicable(member, options.prebuckling)
    [in_plane] = in_plane_factors([member])
    refuse_unstable_in_plane(member, in_plane)
    solution, gain = _solve(member, options, effort)
    reversal = Later(partial(_reversal, member, options.prebuckling, effort))
    if not solution.modes:
        raise _no_buckling(reversal().factor if options.reverse else None, in_plane())
    plates, member_mode = solution.plates, solution.member
    modes = solution.modes[: options.modes]
    factors = [mode.factor for mode in modes]
    errors = [mode.error for mode in (*modes, member_mode) if mode]
    error = max(errors)
    if not error <= MAX_ERROR:
        raise AnalysisError(
            f"The analysis did not converge: the load factor, about {factors[0]:.3g}, is uncertain by "
            f"{100 * error:.0f} %. Model a shorter part of the member, or ask for fewer modes."
        )

    warnings = list(_accuracy_warnings(solution, options.modes, error, effort))
    warnings += input_warnings.input_warnings(member, magnitudes.sizes(plates.mesh)[0])
    warnings += _mixed_mode_warnings(solution)
    if member.section.overrides:
        warnings.append(overrides_not_followed(member.section, "The flexible web"))
    if options.prebuckling and gain is None and member_mode:
        text = "The gain from the curvature before buckling was left out: rigid sections give no critical load for it."
        warnings.append(Notice("no-curvature-gain", text))

    forces = critical_forces(plates.mesh, 0, solution.beam, factors[0])
    kinds = tuple(kind_of(plates, mode, forces.is_column) for mode in modes)
    has_c1 = not (has_axial_force(member) or options.prebuckling or modes[0].local)
    return DistortionalBuckling(
        load_factor=factors[0],
        reversed_load_factor=reversal.part("factor"),
        **forces.as_fields(),
        equivalent_c1=uniform_moment_ratio(plates.mesh, 0, forces.moment) if has_c1 else None,
        in_plane_load_factor=later(in_plane),
        load_factors=tuple(factors),
        mode_kind=kinds[0],
        error_estimate=error,
        model="distortional",
        prebuckling=options.prebuckling,
        _warnings=later(_with_in_plane_warning, warnings, factors[0], in_plane),
        _reversed_warnings=reversal.part("warnings"),
        notes=tuple(_notes(solution, gain)),
        _solution=Solution(plates.mesh, 0, solution.beam, [*factors, math.inf], errors, np.empty(0)),
        mode_kinds=kinds,
        member_load_factor=member_mode.factor if member_mode else None,
        member_mode_kind=kind_of(plates, member_mode, forces.is_column) if member_mode else None,
        _plates=plates,
        _modes=tuple(modes),
        _weighted_factor=factor_of(solution.weighted),
        _plateau_factor=_plateau_factor(solution),
    )
