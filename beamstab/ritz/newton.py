"""Follows a stable equilibrium under rising load, by Newton's method in steps that adapt themselves."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from scipy.linalg import lapack

from beamstab.arrays import Array
from beamstab.ritz.bands import cholesky, solve

CONVERGED = 1e-13
"""The tolerance on the energy of the last correction, over that of the state. The correction is still applied."""
IN_PASSING = 1e-7
"""The tolerance for a full step on the way to the target. The next step removes what is left."""
STALLED = 1e-9
"""The tolerance where round-off keeps the corrections from falling further."""
MAX_ITERATIONS = 15
MIN_STEP = 1e-7
"""The shortest step, relative to the load reached. It is the precision of a limit."""
MAX_STEPS = 600

Solver = Callable[[Array], Array]
"""A factorised matrix A: it takes b, and returns the x of A·x = b."""
State = TypeVar("State")


def band_solver(band: Array) -> Solver | None:
    """The solver of a matrix in lower band storage, or None unless the matrix is positive definite."""
    factor = cholesky(band)
    return None if factor is None else partial(solve, factor)


def indefinite_band_solver(band: Array) -> Solver | None:
    """The solver of any symmetric matrix in lower band storage, by LU factors. It is None if that is singular."""
    below, size = len(band) - 1, band.shape[1]
    # LAPACK wants room for the fill-in, then the diagonals above the main one, and then the others.
    whole = np.zeros((3 * below + 1, size), order="F")
    whole[2 * below :] = band
    for k in range(1, below + 1):
        whole[2 * below - k, k:] = band[k, : size - k]
    factors, pivots, failed = lapack.dgbtrf(whole, below, below, overwrite_ab=True)
    if failed:
        return None
    return lambda right: lapack.dgbtrs(factors, below, below, right, pivots)[0]


class System(Protocol[State]):
    """The nonlinear equations of equilibrium, as Newton's method needs them."""

    def tangent(self, state: State) -> Solver | None:
        """The solver of the tangent stiffness in this state, or None unless that is positive definite."""

    def corrected(self, state: State, load: Array, tangent: Solver) -> tuple[State, float]:
        """The state after one iteration toward equilibrium with `load`, and twice the energy of the correction."""

    def rounding(self, load: Array) -> float:
        """An energy that is negligible under `load`, even if the state itself has none."""

    def stride(self, start: State, predicted: State, end: State) -> float:
        """The size of a step: above 1 if it may have left its branch."""


class Point(NamedTuple, Generic[State]):
    """A stable equilibrium, `factor` along a line in the space of loads."""

    factor: float
    state: State
    tangent: Solver
    size: float = 0.0
    """The root of the energy, summed along the path."""


def _step(
    system: System[State], start: Point[State], factor: float, load: Array, tolerance: float
) -> tuple[Point[State], float] | None:
    """The equilibrium under `load` and the stride to it from `start`, or None if the step fails.

    Every iterate must be stable, so that none can cross to a branch beyond an unstable region.
    Strides are tested with `not <=`, so that a NaN fails too.
    """
    predicted, last_energy = system.corrected(start.state, load, start.tangent)
    if not system.stride(start.state, predicted, predicted) <= 1:
        return None
    state = predicted
    size = max(start.size + last_energy**0.5, system.rounding(load) ** 0.5)
    for _ in range(MAX_ITERATIONS):
        tangent = system.tangent(state)
        if tangent is None:
            return None
        state, energy = system.corrected(state, load, tangent)
        stride = system.stride(start.state, predicted, state)
        if not stride <= 2:
            return None
        stalled = energy > last_energy / 2
        accepted = max(tolerance, STALLED) if stalled else tolerance
        if energy <= accepted * size**2:
            return (Point(factor, state, tangent, size), stride) if stride <= 1 else None
        last_energy = energy
    return None


def follow(
    system: System[State], start: Point[State], load: Callable[[float], Array], target: float, longest: float
) -> Iterator[Point[State]]:
    """The points after `start` up to the factor `target`. They end short of it where stability is lost.

    `load` gives the load at a factor, and `longest` is the greatest step in the factor. A step that fails is halved.
    One with a short stride is doubled, unless it comes just after a failure.
    """
    step = longest
    just_failed = False
    for _ in range(MAX_STEPS):
        if start.factor >= target or step < MIN_STEP * max(start.factor, 1e-12 * target):
            return
        factor = target if start.factor + 1.001 * step >= target else start.factor + step
        tolerance = IN_PASSING if step == longest and factor < target else CONVERGED
        step = factor - start.factor
        outcome = _step(system, start, factor, load(factor), tolerance)
        if outcome is None:
            step /= 2
        else:
            start, stride = outcome
            yield start
            growth = 2 if stride < 0.4 and not just_failed else 1.001
            step = min(longest, step * growth)
        just_failed = outcome is None
