"""Symmetric matrices in LAPACK's lower band storage, which keeps the entry (i, j) in the row i − j of the column j."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.linalg import blas, lapack

from beamstab.arrays import Array

LEAST_BLOCKED = 66
"""LAPACK factors a band in blocks only if it has so many rows. That is quicker even for one of up to a sixth fewer."""


def cholesky(band: Array, overwrite: bool = False) -> Array | None:
    """The Cholesky factor of a matrix in lower band storage, or None if it is not positive definite."""
    factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=overwrite)
    return None if failed else factor


def cholesky_at(matrices: Sequence[Array], at: float) -> Array | None:
    """The `cholesky` factor of K + λG [+ λ²Q] at λ = `at`."""
    total = matrices[1] * at
    total += matrices[0]
    if len(matrices) > 2:
        total += at * at * matrices[2]
    return cholesky(total, overwrite=True)


def solve(factor: Array, right: Array) -> Array:
    """The solution x of A·x = `right`, from the `cholesky` factor of A."""
    return lapack.dpbtrs(factor, right, lower=1)[0]


def times(band: Array, vector: Array) -> Array:
    """The product of a matrix with a vector."""
    return blas.dsbmv(len(band) - 1, 1.0, band, vector, lower=1)


def in_full(band: Array) -> Array:
    """The matrix as an ordinary array."""
    size = band.shape[1]
    lower = np.zeros((size, size))
    for k, diagonal in enumerate(band[:size]):
        np.fill_diagonal(lower[k:], diagonal[: size - k])
    return lower + np.tril(lower, -1).T


@lru_cache(maxsize=64)
def _upper_triangle(size: int) -> Array:
    return np.triu(np.ones((size, size)))


class BandSum:
    """Adds up symmetric blocks, of at most `width` rows each, on the diagonal of a matrix of `size` rows.

    Attributes:
        band: The sum so far.
    """

    def __init__(self, size: int, width: int) -> None:
        if 5 / 6 * LEAST_BLOCKED < width < LEAST_BLOCKED:
            width = LEAST_BLOCKED - 1
        columns = np.zeros((size, width + 1))
        self.band: Array = columns.T
        # A view that has the entry (i, j) of the band at [j, i]. Its other half lies over other entries.
        steps = width * columns.itemsize, columns.itemsize
        self._square: Array = np.ndarray((size, size), buffer=columns, strides=steps)

    def add(self, rows: slice, block: Array) -> None:
        """Adds a block to these rows and the same columns. The block is overwritten."""
        block *= _upper_triangle(len(block))
        self._square[rows, rows] += block
