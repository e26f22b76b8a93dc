"""Hierarchical polynomials on one element, 0 ≤ ξ ≤ 1, tabulated at its Gauss-Lobatto points."""

from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from beamstab.arrays import Array

START = np.array([[1.0, 0, 0, 0], [0, 1, 0, 0]])
END = np.array([[1, 1, 1 / 2, -1 / 6], [0, 1, 1, 0]])
"""The value and d/dξ at either end of an element, from its first four coefficients."""

ORDERS = np.arange(3)[:, None, None]
"""The orders of a field's derivatives, to broadcast against (elements, points)."""

_GRID = np.linspace(-1, 1, 129)
"""The places s = 2ξ − 1 from which the peaks of a polynomial are sought."""


def _summit(powers: list[float], s: float) -> float:
    """The turning point near s of the polynomial with these coefficients, highest power first, by Newton's method."""
    low, high = max(s - 0.02, -1.0), min(s + 0.02, 1.0)
    for _ in range(8):
        value = slope = half_curvature = 0.0
        for coefficient in powers:
            half_curvature = half_curvature * s + slope
            slope = slope * s + value
            value = value * s + coefficient
        if value * half_curvature >= 0:
            break
        last, s = s, min(max(s - slope / (2 * half_curvature), low), high)
        if abs(s - last) < 1e-8:
            break
    return s


class Basis:
    """The functions 1, ξ, and the Legendre polynomials integrated twice from ξ = 0.

    The first two have no curvature at all, so a short element adds no round-off to a rigid motion. From the
    fifth on they are bubbles: value and slope vanish at both ends. The quadrature points include the ends,
    where terms that act at a node can be added. A function's "samples" are its values at those points.

    Attributes:
        size: The number of functions.
        points: The ξ of the quadrature points.
        weights: Their weights, which add up to 1.
        tables: The functions and their first two derivatives by ξ: (3, points, size).
        integral: The matrix that takes samples of a function to samples of its integral from ξ = 0.
        derivative: The matrix that takes them to samples of its derivative by ξ.
        fit: The matrix that takes them to its coefficients.
    """

    def __init__(self, degree: int, count: int) -> None:
        self.size = degree + 1
        # The Gauss-Lobatto rule on −1 ≤ s ≤ 1, where s = 2ξ − 1: the ends, and the extremes of a Legendre polynomial.
        polynomial = legendre.Legendre.basis(count - 1)
        s = np.concatenate([[-1.0], polynomial.deriv().roots().real, [1.0]])
        s = (s - s[::-1]) / 2  # Exactly symmetric.
        self.points: Array = (s + 1) / 2
        self.weights: Array = 1 / (count * (count - 1) * polynomial(s) ** 2)

        # Each column is one function, as a Legendre series in s.
        self._series = np.zeros((self.size, self.size))
        self._series[0, 0] = 1.0
        self._series[:2, 1] = 0.5
        self._series[:, 2:] = legendre.legint(np.eye(degree - 1), 2, lbnd=-1, scl=0.5)
        self.tables = self.at(self.points)

        self._barycentric = 1 / polynomial(s)
        self._to_series = np.linalg.inv(legendre.legvander(s, count - 1))
        integrated = legendre.legint(self._to_series, lbnd=-1, scl=0.5)
        self.integral: Array = legendre.legvander(s, count) @ integrated
        self.derivative: Array = legendre.legvander(s, count - 2) @ legendre.legder(self._to_series, scl=2)
        self.fit: Array = np.linalg.pinv(self.tables[0])

    def at(self, xi: Array) -> Array:
        """The functions and their first two derivatives by ξ at any points: (3, len(xi), size)."""
        derivatives = [legendre.legder(self._series, order, scl=2) for order in range(3)]
        return np.array([legendre.legvander(2 * xi - 1, len(series) - 1) @ series for series in derivatives])

    def interpolation(self, xi: Array) -> Array:
        """The matrix that takes samples of a function to its values at `xi`, with a row for each."""
        # Lagrange's polynomials in barycentric form. At one of the points itself, its term swamps the others.
        distances = xi[..., None] - self.points
        terms = self._barycentric / np.where(distances, distances, 1e-100)
        return terms / terms.sum(-1, keepdims=True)

    def times(self, samples: Array) -> Array:
        """The matrix that takes a function's coefficients to those of its product with the function of `samples`."""
        if len(self.points) >= self.size:
            return self.fit @ (samples[:, None] * self.tables[0])
        richer = basis_of(self.size - 1, self.size + 2)
        return richer.times(self.interpolation(richer.points) @ samples)

    def derivatives(self, coefficients: Array, lengths: Array) -> Array:
        """Each field and its first two derivatives by x: (3·fields, elements, points).

        `coefficients` is (elements, fields, size), and the elements' `lengths` are a column.
        """
        by_xi = np.einsum("pfn,dgn->fdpg", coefficients, self.tables)
        by_x = by_xi / lengths**ORDERS
        return by_x.reshape(-1, *by_x.shape[2:])

    @cached_property
    def _for_peaks(self) -> tuple[Array, Array]:
        """The matrices that take samples to values on the _GRID, and to coefficients of the falling powers of s."""
        to_powers = np.linalg.inv(np.vander(2 * self.points - 1))
        return self.interpolation((_GRID + 1) / 2), to_powers.astype(float)

    def peak(self, samples: Array) -> tuple[float, float]:
        """The ξ and the value where the polynomial through `samples` is largest in size. Of equals, an end is first."""
        to_grid, to_powers = self._for_peaks
        sizes = np.zeros(len(_GRID) + 2)
        sizes[1:-1] = middle = np.abs(to_grid @ samples)
        is_summit = (middle > sizes[:-2]) & (middle >= sizes[2:]) & (middle > 0.9 * middle.max())
        powers = (to_powers @ samples).tolist()
        places = [0.0, 1.0, *((_summit(powers, s) + 1) / 2 for s in _GRID[is_summit].tolist())]
        values = (self.interpolation(np.array(places)) @ samples).tolist()
        enough = (1 - 1e-12) * max(map(abs, values))
        return next(peak for peak in zip(places, values, strict=True) if not abs(peak[1]) < enough)


@cache
def basis_of(degree: int, count: int) -> Basis:
    """The shared basis up to `degree`, at `count` points. These integrate degree 2·count − 3 exactly."""
    return Basis(degree, count)
