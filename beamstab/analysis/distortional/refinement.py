"""Refines the elements and the degree over the depth until the factors have converged."""

from functools import partial
from typing import NamedTuple

import numpy as np

from beamstab.analysis.distortional.eigenproblem import PlateEigenproblem, PlateMode
from beamstab.analysis.distortional.layout import layout, split, wave_parts
from beamstab.analysis.distortional.panel import ALONG
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.mesh import Mesh
from beamstab.errors import AnalysisError
from beamstab.model.member import Member
from beamstab.ritz.adaptivity import adapt

DEGREES = (6, 8, 11, 14)
"""The degrees over the depth that are tried in turn. The highest are for a force in the midst of the web."""

MAX_REFINEMENTS = 7

MAX_RESTRAINTS = 50
"""The most continuous restraints on a mesh of the greatest size. A smaller mesh may have more in proportion."""


class Effort(NamedTuple):
    """How much is wanted of an analysis, and how much work it is allowed."""

    tolerance: float = 2.5e-3
    """The relative error to which the load factors converge."""
    member_mode: bool = True
    """Whether the lowest member mode is wanted too, however many local ones lie below it."""
    elements: int = 600
    """The most elements at the first of the DEGREES."""
    strict: bool = True
    """Whether to refuse a member whose local buckles need more elements than that. Otherwise they stay unresolved."""
    degree: int = DEGREES[0]
    """The first degree over the depth. Studies of convergence raise it."""
    parts: int = 1
    """The parts into which each first element is cut, likewise."""

    def max_elements(self, degree: int) -> int:
        """The most elements at this degree over the depth. Higher degrees allow fewer, for the same memory."""
        return int(self.elements * ((DEGREES[0] + 2) / (degree + 2)) ** 2)


class PlateSolution(NamedTuple):
    """The converged modes of a member with a flexible web."""

    plates: Plates
    beam: InPlaneState
    """The state in the plane, by beam theory."""
    modes: list[PlateMode]
    """The lowest modes of any kind, in rising order."""
    member: PlateMode | None
    """The lowest mode that is not local."""
    weighted: PlateMode | None
    """The same, with mixed modes counted by their share."""
    resolved: bool
    """Whether the elements could show every local buckle."""


class TooLarge(AnalysisError):
    """The member needs more elements than are allowed."""

    def __init__(self, why: str, max_elements: int) -> None:
        super().__init__(
            f"The flexible web would need more than {max_elements} elements: {why}. Model a shorter part of the "
            "member, merge loads that lie close together, or use rigid sections."
        )


class _Discretisation(NamedTuple):
    """The nodes along x, and the degree over the depth."""

    nodes: list[float]
    degree: int


class _Solved(NamedTuple):
    """The modes on one discretisation. Most fields are those of `PlateSolution`."""

    discretisation: _Discretisation
    problem: PlateEigenproblem
    modes: list[PlateMode]
    smooth_member: PlateMode | None
    waves: Array
    """The parts into which each element must be cut to show any local buckle."""
    resolved: bool


def _needs(solved: _Solved, allowed: float) -> tuple[Array, int]:
    """What the modes' errors call for: the parts of each element, 1 or 2, and the steps up the DEGREES."""
    parts = np.ones_like(solved.waves)
    steps = 0
    for mode in (*solved.modes, solved.smooth_member):
        if mode and mode.error - mode.rounding > allowed:
            if mode.error_across > 8 * allowed:
                steps = 2
            elif mode.error_across > allowed / 2:
                steps = max(steps, 1)
            if mode.errors_along.sum() > allowed / 2:
                # The best elements stay whole, as far as their errors sum to a quarter of what is allowed.
                order = np.argsort(mode.errors_along)
                parts[order[np.cumsum(mode.errors_along[order]) >= allowed / 4]] = 2
    return parts, steps


def _finer(solved: _Solved, effort: Effort) -> _Discretisation | None:
    """The most wanted refinement that the effort allows, or None if that changes nothing."""
    nodes, degree = solved.discretisation
    halves, steps = _needs(solved, effort.tolerance)
    next_degrees = [candidate for candidate in DEGREES if candidate > degree]
    higher = max(next_degrees[:steps], default=degree)
    waves = solved.waves if solved.resolved else np.ones_like(solved.waves)
    parts = np.maximum(waves, halves)
    wishes = [
        (parts, higher),
        (parts, degree),
        (waves, degree),
    ]
    for wished_parts, wished_degree in wishes:
        finer = split(nodes, wished_parts, effort.max_elements(wished_degree))
        if finer:
            unchanged = len(finer) == len(nodes) and wished_degree == degree
            return None if unchanged else _Discretisation(finer, wished_degree)
    return None


def converge(
    member: Member, count: int, effort: Effort, reach: float = 1.0, amplified_at: float | None = None
) -> PlateSolution:
    """The converged modes of a member with a flexible web.

    Args:
        member: An I-section or a tee.
        count: How many of the lowest modes to find.
        effort: The accuracy that is wanted, and the work that is allowed.
        reach: Above 1, up to two more modes are kept, if their factors lie within this ratio of the last one's.
        amplified_at: The load factor whose axial force amplifies the state in the plane.

    Raises:
        TooLarge: The member needs more elements than the effort allows.
        Indefinite: The member is unstable before any factored load acts.
    """
    nodes = layout(member, effort.elements)
    if nodes is not None:
        nodes = split(nodes, np.full(len(nodes) - 1, effort.parts), effort.elements)
    continuous_restraints = sum(restraint.x is None for restraint in member.restraints)
    if nodes is None or continuous_restraints * len(nodes) > MAX_RESTRAINTS * effort.elements:
        raise TooLarge(
            "the member is very long, or has very many loads, restraints or stiffeners", effort.elements
        )

    def solve(discretisation: _Discretisation) -> _Solved:
        plates = Plates(Mesh([member], [discretisation.nodes], ALONG), discretisation.degree)
        problem = PlateEigenproblem(plates, amplified_at)
        modes = problem.modes(count + 2 if reach > 1 else count)
        highest = reach * modes[count - 1].factor if len(modes) >= count else problem.limit
        modes = [mode for mode in modes if mode.factor <= highest]
        waves = wave_parts(plates, problem.forces_at(highest))
        allowed = effort.max_elements(discretisation.degree)
        resolved = bool(waves.sum() <= allowed)
        if effort.strict and not resolved:
            raise TooLarge("its plates may buckle in short waves along a great length", allowed)
        smooth = problem.smooth_member_mode(modes) if effort.member_mode else None
        return _Solved(discretisation, problem, modes, smooth, waves, resolved)

    last = adapt(
        _Discretisation(nodes, effort.degree), solve, partial(_finer, effort=effort), MAX_REFINEMENTS
    )
    problem, modes = last.problem, last.modes
    member_mode = problem.member_mode(modes) if effort.member_mode else None
    may_mix = effort.member_mode and modes and modes[0].local
    return PlateSolution(
        plates=problem.plates,
        beam=problem.beam,
        modes=modes,
        member=member_mode,
        weighted=problem.weighted_mode(member_mode) if may_mix else member_mode,
        resolved=last.resolved,
    )
