import numpy as np
import pytest
from scipy.linalg import eigh

from beamstab.ritz.bands import cholesky
from beamstab.ritz.eigen.banded import roots, roots_above
from beamstab.ritz.eigen.lanczos import first_root

SIZE = 150


def pencil(diagonal):
    """K is a chain of springs, and G is diagonal. Both as bands, and the positive roots by a dense solver."""
    K, G = np.array([np.full(SIZE, 2.001), -np.ones(SIZE)]), np.array([diagonal, np.zeros(SIZE)])
    values = eigh(-np.diag(diagonal), 2.001 * np.eye(SIZE) - np.eye(SIZE, k=1) - np.eye(SIZE, k=-1))[0][::-1]
    return K, G, 1 / values[values > 1e-14]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("tension", [1.0, 1e3, 1e6])
def test_the_first_roots_however_much_of_the_chain_is_in_tension(seed, tension):
    diagonal = np.random.default_rng(seed).uniform(-1, 1, SIZE)
    K, G, exact = pencil(np.where(diagonal > 0, tension * diagonal, diagonal))
    root, _ = first_root(K, G, cholesky(K), 1e9)
    assert root == pytest.approx(exact[0], rel=2e-4)
    assert roots_above([K, G], 0.9 * root, 4)[0] == pytest.approx(exact[:4], rel=1e-7)


def test_no_root_in_tension_or_beyond_the_limit():
    K, G, exact = pencil(-np.ones(SIZE))
    assert first_root(K, -G, cholesky(K), 1e9) is None
    assert first_root(K, G, cholesky(K), 0.99 * exact[0]) is None


@pytest.mark.parametrize("gap", [1e-2, 1e-5, 1e-8, 0.0])
def test_the_lower_of_two_close_roots(gap):
    reciprocals = np.linspace(0.9, -0.5, SIZE)
    reciprocals[[40, 90]] = 1.0, 1 - gap
    K, G = np.zeros((2, 2, SIZE))
    K[0], G[0] = 1.0, -reciprocals
    (lowest, reverse), _ = roots([K, G], 1, 1e9, reverse=True)
    assert (lowest, reverse) == pytest.approx((-1.0, 0.5), rel=2e-8)
