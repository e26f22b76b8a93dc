"""The effect of the deflections before buckling on the modes of a flexible web.

An axial force amplifies the plates' stresses, which is followed as it is for rigid sections. The gain from the
member's curvature is taken from rigid sections, as a ratio.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from beamstab.analysis.buckling.amplification import amplification_limits, consistent_trial
from beamstab.analysis.buckling.eigenproblem import BASIS, lateral_problem
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.refinement import Solution, converge
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.buckling.rigid_sections import buckle_all
from beamstab.analysis.distortional.eigenproblem import PlateEigenproblem, PlateMode, factor_of
from beamstab.analysis.distortional.refinement import PlateSolution
from beamstab.beam.applicability import has_axial_force
from beamstab.model.member import Member
from beamstab.ritz.eigen import Indefinite

TOLERANCE = 2e-3
"""The relative difference allowed between a mode's factor and the one at which its stresses were amplified."""

MAX_TRIALS = 7
"""The trials are few, because the member mode can jump from one to the next, and would then never settle."""

STEEP = 0.8
"""Above this share of the in-plane buckling load, a trial is better conditioned than the factor found with it."""


class Deflection(NamedTuple):
    """What the deflections do to the modes."""

    gain: float | None = None
    """The ratio by which curvature raises the rigid-section factor. None if rigid sections have none."""
    limit: float = 0.0
    """The greatest factor at which the stresses are amplified; zero if the axial force is not factored."""

    def raised(self, mode: PlateMode) -> PlateMode:
        """The mode with its gain. A local mode has none, nor has the share of a member mode that bends the web."""
        share = 0.0 if mode.local else 1 - mode.distortion
        gain = self.gain or 1.0
        return mode._replace(factor=mode.factor * (1 + (gain - 1) * share))


def deflection_of(member: Member) -> Deflection:
    """What the deflections do to a member.

    The gain is its rigid-section factor over that of a straight one with the same amplified moments.
    """
    limit = amplification_limits(member)[0] if has_axial_force(member) else 0.0
    [curved] = buckle_all([member], BucklingOptions(prebuckling=True, reverse=False))
    if not isinstance(curved, Buckling):
        return Deflection(None, limit)
    pose = partial(lateral_problem, amplified_at=min(curved.load_factor, limit))
    [straight] = converge([member], pose, BASIS, 1, reverse=False)
    assert isinstance(straight, Solution)
    factor = straight.factors[0]
    return Deflection(curved.load_factor / factor if math.isfinite(factor) else None, limit)


ModeFinder = Callable[[PlateEigenproblem], PlateMode | None]


def deflected(
    solution: PlateSolution, count: int, deflection: Deflection, start: float, with_member: bool
) -> PlateSolution:
    """The solution with each mode amplified at its own factor, and raised by the gain from curvature.

    Args:
        solution: The converged modes, all with the same amplification.
        count: How many of the lowest modes to keep.
        deflection: What the deflections do.
        start: The load factor at which the stresses of `solution` were amplified.
        with_member: Whether the member mode is wanted, if it is not among those.
    """
    problem_at = lru_cache(maxsize=2)(partial(PlateEigenproblem, solution.plates))

    def consistent(first: PlateMode | None, find: ModeFinder) -> PlateMode | None:
        """One mode at its own factor. It is `first` at the trial factor `start`, and `find` gives it at another."""
        if not deflection.limit:
            return deflection.raised(first) if first else None
        by_trial = {start: first}

        def critical(trial: float) -> float:
            try:
                if trial not in by_trial:
                    by_trial[trial] = find(problem_at(trial))
            except Indefinite:
                return 0.0
            mode = by_trial[trial]
            return deflection.raised(mode).factor if mode else math.inf

        trial = consistent_trial(critical, deflection.limit, TOLERANCE, MAX_TRIALS)
        mode = by_trial.get(trial, first)
        if mode is None:
            return None
        if STEEP * deflection.limit < trial < deflection.limit:
            return mode._replace(factor=trial)
        return deflection.raised(mode)

    def ranked(modes: list[PlateMode], index: int) -> PlateMode | None:
        """The mode in place `index` once all are raised, which may change their order."""
        rising = sorted(modes, key=lambda mode: deflection.raised(mode).factor)
        return rising[index] if index < len(rising) else None

    def find_ranked(index: int, problem: PlateEigenproblem) -> PlateMode | None:
        return ranked(problem.modes(len(solution.modes)), index)

    modes = []
    for index in range(min(count, len(solution.modes))):
        mode = consistent(ranked(solution.modes, index), partial(find_ranked, index))
        if mode:
            modes.append(mode)
    member = next((mode for mode in modes if not mode.local), None)
    if member is None and with_member:
        member = consistent(solution.member, lambda problem: problem.member_mode(problem.modes(1)))
    weighted = member
    if solution.weighted is not solution.member:
        mixed = consistent(solution.weighted, lambda problem: problem.weighted_mode(None))
        weighted = min(mixed, member, key=factor_of)
    beam = solution.beam
    if modes and deflection.limit:
        beam = problem_at(min(modes[0].factor, deflection.limit)).beam
    return solution._replace(beam=beam, modes=modes, member=member, weighted=weighted)
