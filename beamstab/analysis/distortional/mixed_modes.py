"""The critical factor that a member check takes where local and member modes mix.

Sorting the modes by a threshold makes the factor jump, and a member mode that couples with many local ones may be
spread so thinly that none passes it. So the modes are counted together. Let λ(s) be the least factor at which some
combination of the modes up to it has the share s of its energy in the sway of the web's edges. The result is the
harmonic mean of λ(s) between two shares. It is the factor of a member mode that stands alone, it ignores any number
of purely local modes, and it changes continuously between the two.

Shapes are y = Lᵀx with K = LLᵀ, as in mode_kinds.py, and the eigenvalues are μ = 1/λ.
"""

from collections.abc import Callable

import numpy as np

from beamstab.analysis.distortional.energy import soft_edge_springs
from beamstab.analysis.distortional.mode_kinds import BORDERLINE_SHARE, MEMBER_SHARE, ModeKinds, Root
from beamstab.arrays import Array
from beamstab.ritz.eigen import lanczos

STEPS = 70
"""The steps of one run of Lanczos's method."""

MIN_RESTARTS, MAX_RESTARTS = 2, 8
"""The bounds on the number of runs. Each starts from the swaying part of the best combination so far."""

SETTLED = 5e-3
"""The relative change between two restarts at which the factor is accepted."""

JUST_BELOW = 0.9
"""Modes are combined down to this share of a level μ, so that the mode which sets the level is among them."""


def _weighted_shares(values: Array, shares: Array, level: float) -> tuple[Array, Array]:
    """The weights √(μᵢ − level) of the modes above `level`, and their `shares` times those weights."""
    above = np.flatnonzero(values > level)
    weights = np.sqrt(values[above] - level)
    return weights, weights[:, None] * shares[above[:, None], above] * weights


def _excess(values: Array, shares: Array, level: float) -> float:
    """The greatest Σ (μᵢ − level)·sᵢ of the modes above `level`, where sᵢ is the part of a swaying shape in mode i.

    `shares` holds the products of the modes' swaying parts.
    """
    weights, matrix = _weighted_shares(values, shares, level)
    return float(np.linalg.eigvalsh(matrix)[-1]) if len(weights) else 0.0


def _combination(values: Array, shares: Array, level: float) -> Array:
    """The combination of the modes that gives the `_excess`."""
    weights, matrix = _weighted_shares(values, shares, level)
    combination = np.zeros(len(values))
    if len(weights):
        combination[values > level] = weights * np.linalg.eigh(matrix).eigenvectors[:, -1]
    return combination


def _integral(values: Array, shares: Array, share: float) -> tuple[float, float]:
    """∫ μ(s) ds from 0 to `share`, and μ(share).

    The integral is the least of share·level + Σ (μᵢ − level)·sᵢ, which is convex in the level.
    """
    from scipy.optimize import minimize_scalar

    def bound(level: float) -> float:
        return share * level + _excess(values, shares, level)

    top = float(values.max())
    least = minimize_scalar(bound, bounds=(0.0, top), method="bounded", options={"xatol": 1e-6 * top})
    return min(float(least.fun), share * top), float(least.x)


def weighted_value(values: Array, shares: Array) -> tuple[float, list[float]]:
    """The mean of μ(s) from BORDERLINE_SHARE to MEMBER_SHARE, and μ(s) at those two shares.

    Args:
        values: The μ of each mode.
        shares: The products of the modes' swaying parts: (modes, modes).
    """
    low, borderline_level = _integral(values, shares, BORDERLINE_SHARE)
    high, member_level = _integral(values, shares, MEMBER_SHARE)
    return max(high - low, 0.0) / (MEMBER_SHARE - BORDERLINE_SHARE), [borderline_level, member_level]


def _unit(y: Array) -> Array:
    """The shape y scaled to unit length, unless it is zero."""
    return y / (np.linalg.norm(y) or 1.0)


def _restart(kinds: ModeKinds, swaying: Callable[[Array], Array], start: Array) -> tuple[float, Array, Array]:
    """The mean μ among the modes that `start` excites, the shape that stands for it, and a better start."""
    *_, pairs = lanczos.lanczos(kinds.operator, start, STEPS, STEPS)
    buckling = pairs.values > 0
    if not buckling.any():
        return 0.0, start, start
    values = pairs.values[buckling]
    modes = (pairs.turns[:, buckling].T @ pairs.basis).T  # Each mode is then in one piece of memory.
    sways = np.array([swaying(mode) for mode in modes.T]).T
    shares = modes.T @ sways
    value, (borderline_level, member_level) = weighted_value(values, shares)

    def best_sway(level: float) -> Array:
        return _unit(sways @ _combination(values, shares, JUST_BELOW * level))

    borderline, member = best_sway(borderline_level), best_sway(member_level)
    counted = modes[:, values > JUST_BELOW * member_level]
    shape = counted @ (counted.T @ member)
    return value, shape, member + np.copysign(0.5, borderline @ member) * borderline


def weighted_root(kinds: ModeKinds, member_shape: Array | None) -> Root | None:
    """The weighted load factor and a shape that stands for it, or None if it is above the limit of `kinds`.

    `member_shape` is the shape of the lowest mode that is named a member mode, if there is one.
    """
    swaying = kinds.part_against(soft_edge_springs(kinds.plates))
    start = _unit(swaying(lanczos.noise(kinds.space.size)))
    if member_shape is not None:
        start = start + _unit(swaying(member_shape))
    best, shape = 0.0, start
    for attempt in range(1, MAX_RESTARTS + 1):
        value, candidate, start = _restart(kinds, swaying, start)
        settled = attempt >= MIN_RESTARTS and value <= best * (1 + SETTLED)
        if value > best:
            best, shape = value, candidate
        if settled:
            break
    return Root(1 / best, shape) if best * kinds.limit > 1 else None
