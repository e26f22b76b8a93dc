import numpy as np
import pytest
from numpy.polynomial import Legendre

from beamstab.ritz.basis import basis_of

BASIS = basis_of(11, 13)


def polynomial(seed):
    return Legendre(np.random.default_rng(seed).normal(size=2 + seed % 11), domain=[0, 1])


@pytest.mark.parametrize("seed", range(22))
def test_the_peak_is_at_an_end_or_a_root_of_the_derivative(seed):
    curve = polynomial(seed)
    roots = [root.real for root in curve.deriv().roots() if not root.imag and 0 < root.real < 1]
    place = max([0.0, 1.0, *roots], key=lambda xi: abs(curve(xi)))
    assert BASIS.peak(curve(BASIS.points)) == pytest.approx((place, curve(place)), abs=1e-7)


def test_interpolation_is_exact_between_the_points_and_at_them():
    curve, xi = polynomial(10), np.append(np.linspace(0, 1, 17), BASIS.points)
    assert BASIS.interpolation(xi) @ curve(BASIS.points) == pytest.approx(curve(xi), abs=1e-12)
