"""The lowest roots of K + λG, for matrices in lower band storage, by Lanczos's method.

A root that stands alone takes about ten steps. Cholesky's success just below it proves that none was skipped.
Where roots crowd, the shift moves up toward them.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from beamstab.arrays import Array
from beamstab.ritz.bands import cholesky_at

Operator = Callable[[Array], Array]
"""A matrix, given by its product with a vector."""

SETTLED = 1e-4
"""The relative residual at which a root is accepted. Its own error is about the square of that."""

MAX_RESTARTS = 60
"""How often the search for a root may move its shift and start again."""


class Pairs(NamedTuple):
    """Ritz values in rising order, their residuals, and their vectors as `basis.T @ turns`."""

    values: Array
    residuals: Array
    turns: Array
    basis: Array

    def vectors(self, which: int | slice) -> Array:
        """The Ritz vector of one pair, or those of a slice of pairs as columns."""
        return self.basis.T @ self.turns[:, which]


def lanczos(apply: Operator, start: Array, steps: int, every: int) -> Iterator[Pairs]:
    """The Ritz pairs of a symmetric operator after each `every` steps, with full reorthogonalisation.

    The last pairs come after `steps` steps, or sooner if the Krylov space of the vector `start` is exhausted.
    """
    basis = np.empty((steps + 1, len(start)))
    basis[0] = start / blas.dnrm2(start)
    diagonal, off_diagonal = np.zeros((2, steps))
    for n in range(1, steps + 1):
        known = basis[:n]
        vector = apply(known[-1])
        projections = known.dot(vector)
        diagonal[n - 1] = projections[-1]
        # The second pass of Gram-Schmidt removes the round-off of the first.
        vector -= projections.dot(known)
        vector -= known.dot(vector).dot(known)
        off_diagonal[n - 1] = size = blas.dnrm2(vector)
        exhausted = size <= 1e-12 * blas.dnrm2(projections)
        if exhausted or n % every == 0 or n == steps:
            values, turns, _ = lapack.dstev(diagonal[:n], off_diagonal[: max(n - 1, 1)])
            yield Pairs(values, size * np.abs(turns[-1]), turns, known)
        if exhausted:
            return
        np.divide(vector, size, out=basis[n])


def restored(factor: Array, y: Array) -> Array:
    """The vector x from y = Lᵀx, in which the energy xᵀLLᵀx is the square of the length. L is the `factor`."""
    return blas.dtbsv(len(factor) - 1, factor, y, lower=1, trans=1)


def reduced(factor: Array, G: Array) -> Operator:
    """The operator −L⁻¹ G L⁻ᵀ, where L is the `factor`. If LLᵀ = K + σG, its eigenvalues are 1/(λ − σ)."""
    k = len(G) - 1
    return lambda y: blas.dtbsv(k, factor, blas.dsbmv(k, -1.0, G, restored(factor, y), lower=1), lower=1)


@cache
def _noise(size: int) -> Array:
    return np.random.default_rng(0).standard_normal(size)


def noise(size: int) -> Array:
    """A random vector to start from, the same on every run. It is shared, and must not be changed."""
    return _noise(2 ** size.bit_length())[:size]


def first_root(K: Array, G: Array, factor: Array, limit: float) -> tuple[float, Array] | None:
    """The least positive root and its vector, or None if it is not below `limit`. `factor` is Cholesky's of K."""
    # The root is sought between these. The shift is `low`, and `factor` is always that of K + low·G.
    low, high = 0.0, limit
    start = noise(K.shape[1])
    for _ in range(MAX_RESTARTS):
        for pairs in lanczos(reduced(factor, G), start, steps=24, every=4):
            value, residual = pairs.values[-1], pairs.residuals[-1]
            root = low + 1 / value if value > 0 else np.inf
            settled = root < limit and residual * (1 - low / root) < SETTLED * value
            if settled:
                break
        if settled and cholesky_at((K, G), root * (1 - 2 * SETTLED)) is not None:
            return float(root), restored(factor, pairs.vectors(-1))
        if min(root, high) >= limit and cholesky_at((K, G), limit) is not None:
            return None

        # Move the shift to just below the estimate. If that is known to be too high, divide the bracket instead.
        if root <= high:
            shift = low + 0.98 / (value + residual)
            high = root
        else:
            shift = (low * high) ** 0.5 if low else high / 4
        while (shifted := cholesky_at((K, G), shift)) is None:
            if shift - low < 1e-12 * low:
                raise ArithmeticError("the stiffness is lost in round-off")
            high = shift
            shift = (low + shift) / 2 if low else shift / 4
        low, factor = shift, shifted
        # The last vector is a good start, unless it belongs to a higher root.
        if not settled and root <= high:
            start = pairs.vectors(-1) + 0.1 * start / np.linalg.norm(start)
    raise ArithmeticError("the eigenvalue solver did not settle")
