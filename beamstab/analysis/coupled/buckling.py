"""Coupled buckling: from a member to its result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from beamstab.analysis.buckling import findings
from beamstab.analysis.buckling.critical_state import CriticalForces, column_mode_kind, greatest_compression
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.refinement import Solution, converge
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.buckling.rigid_sections import PURE, refuse_unconverged, reversed_factor, unstable
from beamstab.analysis.coupled.eigenproblem import centred_mode, coupled_problem, grows_from_start, movements
from beamstab.analysis.distortional.comparison import FlexibleWeb, flexible_web
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.arrays import Array
from beamstab.beam import input_warnings
from beamstab.beam.applicability import has_flexible_web
from beamstab.beam.continuous_restraints import kink_warnings
from beamstab.beam.load_case import in_plane_part, loads_of
from beamstab.errors import AnalysisError, InputError
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.notices import Notice

_NO_BIFURCATION = Notice(
    "no-bifurcation",
    "The member twists or moves toward its mode from the first load, so it does not buckle suddenly. The load factor "
    "is the one at which its first-order stresses would use up the stiffness of the straight member. Displacements "
    "grow steeply toward it, and steel yields well before: it is a measure of slenderness, not a load that can be "
    "carried. `beamstab respond` and `beamstab check` follow the real path.",
)
_PLANE_ONLY = Notice(
    "flexible-web-in-plane-only",
    "The flexible web cannot carry minor-axis moments, so `flexible_web_factor` is not given. It was compared under "
    "the loads in the plane alone, which may overstate it.",
)


@dataclass(frozen=True)
class CoupledBuckling(Buckling):
    """A `Buckling` whose modes also deflect in the vertical plane. Its lowest mode is the lowest in any direction."""

    _member: Member = field(repr=False, compare=False)
    _first_order: Equilibrium = field(repr=False, compare=False)
    """The first-order state at the critical load."""
    _shapes: tuple[Array, ...] = field(repr=False, compare=False)

    _minor_moment: float = field(repr=False, compare=False)
    """The size of the largest minor-axis moment at buckling, in N·mm."""

    @cached_property
    def _flexible(self) -> FlexibleWeb:
        """The factors under the loads in the plane alone. They serve only to warn."""
        if self.combinations:
            return self._rivals[0].result._flexible
        in_plane = in_plane_part(self.member)
        if loads_of(in_plane).factored.acts_in_plane:
            return flexible_web(in_plane)
        return FlexibleWeb(applies=False, reason="no load acts in the plane of the web")

    @property
    def _member_mode(self) -> tuple[None, None]:
        """It is not known: the flexible web holds only loads in the plane of symmetry."""
        return None, None

    @property
    def member(self) -> Member:
        """The member that was analysed."""
        return self._member

    def _samples(self, index: int) -> Array:
        return self._shapes[index]


def _forces(state: Equilibrium) -> tuple[CriticalForces, float]:
    """The forces of a first-order state, and its largest minor-axis moment. Round-off is taken as none."""
    mesh, samples = state.equations.mesh, state.samples
    round_off = 1e-9 * np.abs([samples.My, samples.Mz, samples.N * mesh.member.length]).max()
    major, minor = (mesh.peak(0, moments) for moments in (samples.My, samples.Mz))
    moment, position = major if abs(major[0]) > round_off else (0.0, 0.0)
    minor_moment = abs(minor[0]) if abs(minor[0]) > round_off else 0.0
    return CriticalForces(moment, position, greatest_compression(samples.N)), minor_moment


def _no_buckling(member: Member, reverse: float) -> AnalysisError:
    """The error for a member that no positive factor buckles. `reverse` is the factor of the reversed loads."""
    message = "With rigid sections no load factor buckles the member."
    if math.isfinite(reverse):
        message = "With rigid sections the member does not buckle under loads in this direction. "
        message += findings.only_reversed(reverse, None)
    if has_flexible_web(member) and loads_of(in_plane_part(member)).factored.acts_in_plane:
        return findings.RigidlyRestrained(message)
    return findings.NoBuckling(" ".join([message, *input_warnings.one_flange_held(member)]))


def _warnings(solution: Solution, options: BucklingOptions, unwarped: bool) -> Iterator[Notice]:
    mesh = solution.mesh
    [member] = mesh.members
    yield from findings.warnings(solution, options, None)
    yield from input_warnings.theory_limits(member, input_warnings.taper_angles(mesh)[0])
    yield from input_warnings.assumptions(member)
    yield from kink_warnings(mesh, 0)
    if unwarped:
        yield from input_warnings.idle_warping_restraints(member)
    if has_flexible_web(member):
        yield _PLANE_ONLY


def coupled_buckling(member: Member, options: BucklingOptions) -> Buckling:
    """The result for any member with rigid sections. Of the `options`, only `modes` and `reverse` are read.

    Raises:
        InputError: The member is a mechanism, or its section lacks a constant.
        AnalysisError: It does not buckle, the constant loads alone buckle it, or the analysis did not converge.
    """
    if isinstance(member.section, ConstantsSection):
        member.section.require(("Iy",), "Bending about both axes")
    perfect = member.model_copy(update={"imperfection": None})
    path = EquilibriumPath(perfect, first_order=True)
    first = path.equations.mesh
    pose = partial(coupled_problem, path)
    [solution] = converge([perfect], pose, first.basis, options.modes, options.reverse, nodes=first.nodes)
    if isinstance(solution, InputError):
        raise solution
    *factors, reverse = solution.factors
    if math.isnan(factors[0]):
        raise unstable(member, options)
    if math.isinf(factors[0]):
        raise _no_buckling(member, reverse)
    refuse_unconverged(solution)

    factors = list(filter(math.isfinite, factors))
    shapes = tuple(centred_mode(solution, index, first.axis) for index in range(len(factors)))
    state = path.at(factors[0])
    forces, minor_moment = _forces(state)
    mode_kind = "lateral-torsional"
    if forces.is_column and not minor_moment:
        mode_kind = column_mode_kind(*movements(solution.mesh, shapes[0]), PURE)
    warnings = list(_warnings(solution, options, first.unwarped))
    if grows_from_start(state, solution.mesh, shapes[0]):
        warnings.insert(0, _NO_BIFURCATION)
    return CoupledBuckling(
        load_factor=factors[0],
        reversed_load_factor=reversed_factor(member, reverse),
        **forces.as_fields(),
        equivalent_c1=None,
        in_plane_load_factor=None,
        load_factors=tuple(factors),
        mode_kind=mode_kind,
        error_estimate=max(solution.errors[:-1]),
        model="vlasov",
        prebuckling=False,
        notes=tuple(findings.notes(member)),
        _warnings=tuple(warnings),
        _reversed_warnings=findings.reversed_warnings(solution, options),
        _solution=solution,
        _member=member,
        _first_order=state,
        _shapes=shapes,
        _minor_moment=minor_moment,
    )
