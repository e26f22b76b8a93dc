"""Band storage, against full matrices."""

import numpy as np
import pytest

from beamstab.ritz.bands import BandSum, cholesky_at, in_full, solve


def summed(seed, width):
    """Three overlapping positive definite blocks, added up in a band and in full."""
    random = np.random.default_rng(seed).standard_normal
    size = 2 * width
    total, full = BandSum(size, width), np.zeros((size, size))
    for start in (0, width // 2, width):
        root = random((width, 2 * width))
        rows = slice(start, start + width)
        full[rows, rows] += root @ root.T
        total.add(rows, root @ root.T)
    return total.band, full


@pytest.mark.parametrize("width", [4, 55, 56, 65, 66])
def test_a_sum_is_factored_at_any_width_and_its_terms_are_kept(width):
    (K, full_K), (G, full_G) = summed(0, width), summed(1, width)
    right = np.arange(2.0 * width)
    assert solve(cholesky_at((K, G), 0.5), right) == pytest.approx(
        np.linalg.solve(full_K + 0.5 * full_G, right)
    )
    assert cholesky_at((K, G), -100.0) is None
    assert in_full(K) == pytest.approx(full_K)
    assert in_full(G) == pytest.approx(full_G)
