"""The load factors λ at which K + λG + λ²Q stops being positive definite. `critical_factors` is the way in."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.ritz.bands import in_full
from beamstab.ritz.eigen import banded, dense, lanczos
from beamstab.ritz.eigen.dense import Indefinite

__all__ = ["BandMatrix", "Eigenpairs", "Indefinite", "critical_factors", "is_small"]

MAX_DENSE_ONE_ROOT = 50
"""Unknowns up to which one root is quicker to find in full matrices than in bands."""

MAX_DENSE = 130
"""The same for several roots, which cost little more than one in full matrices."""

MAX_DENSE_QUADRATIC = 100
"""The same for a quadratic problem, whose companion matrix is twice as large."""


class BandMatrix(NamedTuple):
    """A symmetric matrix in LAPACK's lower band storage."""

    band: Array
    cholesky: Array | None = None
    """Its Cholesky factor, if that is known."""


class Eigenpairs(NamedTuple):
    """The lowest positive roots λ, in rising order, and then the negative root that is nearest to zero."""

    reciprocals: Array
    """μ = −1/λ of each root. A root that does not exist has μ = 0, or the wrong sign."""
    vectors: Array
    """The vector of each root, as a column."""


def is_small(unknowns: int, matrices: int, roots: int) -> bool:
    """Whether so many `roots` of a problem of two or three `matrices` are best found in full ones."""
    if matrices > 2:
        return unknowns <= MAX_DENSE_QUADRATIC
    return unknowns <= (MAX_DENSE if roots > 1 else MAX_DENSE_ONE_ROOT)


def _rough(K: BandMatrix, G: BandMatrix, count: int, limit: float) -> Eigenpairs:
    """The positive roots of K + λG to a relative 1e-8, by Lanczos's method alone where one root is enough."""
    assert K.cholesky is not None
    pairs = Eigenpairs(np.zeros(count + 1), np.zeros((K.band.shape[1], count + 1)))
    first = lanczos.first_root(K.band, G.band, K.cholesky, limit)
    if first is None:
        return pairs
    root, vector = first
    if count > 1:
        roots, vectors = banded.roots_above([K.band, G.band], 0.9 * root, count)
    else:
        roots, vectors = np.array([root]), vector[:, None]
    pairs.reciprocals[: len(roots)] = -1 / roots
    pairs.vectors[:, : len(roots)] = vectors
    return pairs


def critical_factors(
    matrices: Sequence[Any] | Array, count: int, limit: float, reverse: bool = False, rough: bool = False
) -> Eigenpairs:
    """Solve (K + λG + λ²Q)·a = 0, by the method that suits the matrices.

    Args:
        matrices: K and G, and perhaps Q: all full, or all BandMatrix of one width.
        count: How many positive roots to find.
        limit: No root of a greater size needs to be found.
        reverse: Whether the negative root is needed.
        rough: Whether vectors to a relative 1e-4 will do. It is for two BandMatrix, and needs K's Cholesky factor.

    Raises:
        Indefinite: K itself is not positive definite.
    """
    if rough:
        return _rough(matrices[0], matrices[1], count, limit)
    if isinstance(matrices[0], BandMatrix):
        bands = [matrix.band for matrix in matrices]
        if not is_small(bands[0].shape[1], len(bands), count + reverse):
            return Eigenpairs(*banded.roots(bands, count, limit, reverse))
        matrices = list(map(in_full, bands))
    return Eigenpairs(*dense.roots(matrices, count))
