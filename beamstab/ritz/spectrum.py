"""Critical factors, their modes and their errors, for a stack of problems whose spaces share a pattern."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.ritz.eigen import BandMatrix, Indefinite, critical_factors, is_small
from beamstab.ritz.eigen.dense import NEGLIGIBLE
from beamstab.ritz.space import Space

TOP = 2
"""The highest degrees of each field, whose energy estimates the error. Two, because a mode may be even or odd."""

BATCH = 8
"""Problems assembled at once, so that their matrices stay in the processor's cache."""


class Spectrum(NamedTuple):
    """The critical factors of a stack of problems, with their modes and errors.

    The last axis of each array holds the lowest positive factors, then the one for reversed loads.
    """

    factors: Array
    """The factors' sizes: (problems, modes). Infinite where there is none, and NaN where K is indefinite."""
    coefficients: Array
    """The modes: (problems, elements, fields·size, modes)."""
    indicators: Array
    """The factor's relative rise if an element lost its top degrees: (problems, elements, modes)."""
    decay: Array
    """The energy in an element's top degrees over that in the next lower ones: (problems, elements, modes)."""
    rounding: Array
    """The factor's relative round-off: (problems, modes)."""


@cache
def _masks(fields: int, size: int, count: int, reverse: bool) -> tuple[Array, Array]:
    """Masks on an element's coefficients, and the sign that μ = −1/λ has for each root that is wanted.

    The masks are (3, 1, fields·size). They keep all degrees, the TOP ones, and the next lower ones.
    The sign of a root that is not wanted is 0.
    """
    rank = np.tile(np.arange(size)[::-1] // TOP, fields)
    masks = np.array([rank >= 0, rank == 0, rank == 1], float)
    signs = np.append(-np.ones(count), 1.0 if reverse else 0.0)
    return masks[:, None], signs


class _Solved(NamedTuple):
    """The roots of a stack of problems. The last axis of each array has the modes."""

    reciprocals: Array
    """μ = −1/λ: (problems, modes). They are NaN where K is indefinite."""
    coefficients: Array
    spring_energies: Array
    """Twice the energy of the springs, before their multiplier: (problems, modes)."""


def _roots(matrices: Any, size: int, count: int, limit: float, reverse: bool) -> tuple[Array, Array]:
    """The `critical_factors` of one problem with so many unknowns as `size`."""
    try:
        if size:
            return critical_factors(matrices, count, limit, reverse)
        return np.zeros(count + 1), np.zeros((0, count + 1))
    except Indefinite:
        return np.full(count + 1, np.nan), np.zeros((size, count + 1))


def _solve_in_full(spaces: Sequence[Space], matrices: Array, springs: Array, count: int) -> _Solved:
    """Assembles a batch of small problems at once, and solves each."""
    pattern = spaces[0].pattern
    transforms = pattern.transforms(np.array([space.lengths for space in spaces]))
    shape = len(spaces), math.prod(transforms.shape[1:3]), pattern.size
    assembled = transforms.reshape(shape).mT @ (matrices @ transforms).reshape(len(matrices), *shape)
    if pattern.spring_blocks:
        assembled[0] += springs[:, None, None] * (pattern.springs.T @ pattern.springs)
    pairs = [_roots(problem, pattern.size, count, math.inf, True) for problem in assembled.swapaxes(0, 1)]
    reciprocals, vectors = map(np.array, zip(*pairs, strict=True))
    stretches = pattern.springs @ vectors
    return _Solved(reciprocals, transforms @ vectors[:, None], (stretches * stretches).sum(1))


def _solve_in_bands(
    space: Space, matrices: Array, springs: float, count: int, limit: float, reverse: bool
) -> _Solved:
    """Assembles and solves one large problem, as a stack of one."""
    K, *others = matrices
    bands = [BandMatrix(band) for band in (space.band(K, springs), *map(space.band, others))]
    reciprocals, vectors = _roots(bands, space.size, count, limit, reverse)
    return _Solved(reciprocals[None], space.coefficients(vectors)[None], space.spring_energy(vectors)[None])


def _solve(
    spaces: Sequence[Space], matrices: Array, springs: Array, count: int, limits: Array, reverse: bool
) -> _Solved:
    if is_small(spaces[0].size, len(matrices), count + reverse):
        batches = (slice(start, start + BATCH) for start in range(0, len(spaces), BATCH))
        parts = [_solve_in_full(spaces[some], matrices[:, some], springs[some], count) for some in batches]
    else:
        parts = [
            _solve_in_bands(space, matrices[:, k], springs[k], count, float(limits[k]), reverse)
            for k, space in enumerate(spaces)
        ]
    return parts[0] if len(parts) == 1 else _Solved(*map(np.concatenate, zip(*parts, strict=True)))


def spectrum(
    spaces: Sequence[Space], matrices: Array, springs: Array, count: int, limits: Array, reverse: bool = True
) -> Spectrum:
    """Solve (K + λG [+ λ²Q]) a = 0 for each problem.

    Args:
        spaces: The space of each problem. They share one pattern.
        matrices: The elements' K, G and perhaps Q: (2 or 3, problems, elements, n, n).
        springs: For each problem, the multiplier of the energy of the space's springs.
        count: How many positive factors to find.
        limits: For each problem, the size above which a factor counts as none.
        reverse: Whether to find the factor for reversed loads. If not, it counts as none.
    """
    modes = count + 1
    pattern = spaces[0].pattern
    masks, signs = _masks(pattern.fields, pattern.basis.size, count, reverse)
    reciprocals, coefficients, spring_energies = _solve(spaces, matrices, springs, count, limits, reverse)
    least = np.maximum(1 / limits, NEGLIGIBLE * np.abs(reciprocals).max(1))
    exists = reciprocals * signs > least[:, None]
    roots = -1 / np.where(exists, reciprocals, np.inf)
    factors = np.abs(roots)

    # The energy aᵀ·matrix·a in each element: of each mode whole, of its top degrees alone, and of the next lower ones.
    parts = (coefficients.swapaxes(2, 3)[:, :, None] * masks).reshape(*matrices.shape[1:3], 3 * modes, -1)
    energies = np.vecdot(parts @ matrices, parts)
    whole = energies[..., :modes].sum(2)
    top = np.abs(energies[..., modes : 2 * modes])
    top_elastic, top_geometric = top[0], top[1]
    lower_elastic = energies[0, ..., 2 * modes :]
    elastic, geometric, *quadratic = whole
    elastic += springs[:, None] * spring_energies

    # One Newton step on the energy summed element by element removes the round-off of the assembled matrices.
    # The residual is aᵀ(K + λG + λ²Q)a, and the rate is λ times its derivative by λ.
    rate = roots * geometric
    residual = elastic + rate
    if quadratic:
        second_order = roots**2 * quadratic[0]
        residual += second_order
        rate += 2 * second_order
    # The factor's relative change for a unit change in the energy.
    sensitivity = 1 / np.where(exists, np.abs(rate), np.inf)
    correction = residual * sensitivity
    # The diagonal terms of aᵀKa show how much cancels in that sum.
    diagonal_energy = (matrices[0].diagonal(0, 2, 3)[:, :, None] @ coefficients**2).sum((1, 2))
    return Spectrum(
        # Adding the reciprocals keeps the NaN of an indefinite K.
        factors=np.where(exists, factors + factors * correction, np.inf + reciprocals),
        coefficients=coefficients,
        indicators=(top_elastic + factors[:, None] * top_geometric) * sensitivity[:, None],
        decay=top_elastic / np.maximum(lower_elastic, top_elastic + 1e-300),
        rounding=correction * correction + 2e-16 * diagonal_energy * sensitivity,
    )
