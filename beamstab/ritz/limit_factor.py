"""Finds the load factor at which a utilisation reaches 1."""

import math
from collections.abc import Callable
from functools import cache

MAX_FACTOR = 1e12
"""No limit is sought beyond this load factor."""

UNBOUNDED = 100.0
"""A greater utilisation, as near a critical load, says nothing of how far away the limit is."""


def limit_factor(
    trial: Callable[[float], tuple[float, float]],
    guess: float,
    next_factor: Callable[[float], float],
    cap: float = math.inf,
    tolerance: float = 1e-7,
) -> float:
    """The first load factor at which the utilisation is 1, or at which the member can be loaded no further.

    Args:
        trial: Takes a factor, and returns the factor that it reached and the utilisation there.
        guess: The first factor to try.
        next_factor: Takes a factor whose utilisation is below 1, and returns the one to try next.
        cap: The greatest factor to try. It is returned if the utilisation stays below 1.
        tolerance: The relative precision of the result.

    Returns:
        Zero if the utilisation is above 1 without any load, and infinity if no factor raises it to 1.
    """
    from scipy.optimize import brentq

    trial = cache(trial)
    _, without_load = trial(0.0)
    if without_load > 1:
        return 0.0

    near_enough = tolerance * (1 - without_load) / 4

    def excess(factor: float) -> float:
        """The utilisation less 1, which is nearly linear in the factor. A zero ends the search."""
        _, utilisation = trial(factor)
        if abs(utilisation - 1) < near_enough:
            return 0.0
        return utilisation - 1 if utilisation < UNBOUNDED else 1.0

    passed = 0.0
    factor = min(guess, cap)
    while factor < MAX_FACTOR:
        reached, utilisation = trial(factor)
        if utilisation > 1:
            return float(brentq(excess, passed, reached, xtol=1e-300, rtol=tolerance))
        if reached < factor or factor == cap:
            return reached
        passed = factor
        factor = min(next_factor(factor), cap)
    return math.inf
