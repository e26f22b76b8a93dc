"""The integrals over the section at the quadrature points, from as few stations as fix them."""

from functools import cache, lru_cache

import numpy as np

from beamstab.arrays import Array
from beamstab.ritz.basis import Basis, basis_of
from beamstab.sections.forms import Form
from beamstab.sections.outline import Integrals

MAX_TABULATED = 8
"""The constants of a prismatic mesh are kept in a table if it has at most this many different sections."""


@cache
def _stations(basis: Basis, degree: int | None) -> tuple[Array, Array]:
    """The ξ that fix a polynomial of this degree, and the matrix that takes its values there to the points."""
    if degree is None or degree >= len(basis.points):
        return basis.points, np.eye(len(basis.points))
    coarse = basis_of(degree, degree + 1)
    return coarse.points, coarse.interpolation(basis.points).T.copy()


def _in_rows(form: Form, sizes: Array, slopes: Array) -> Array:
    """The 6 × 6 entries of the Gram matrix, It and the volume, as 38 rows with a column for each station."""
    gram, It, volume = form.integrals(sizes, slopes)
    return np.concatenate([gram.ravel(), It, volume]).reshape(38, -1)


def _of_prisms(form: Form, sections: tuple[tuple[float, ...], ...]) -> Array:
    """`_in_rows` for sections with these dimensions, and without any taper."""
    sizes = np.array(sections).T
    return _in_rows(form, sizes, np.zeros_like(sizes))


_tabulated = lru_cache(maxsize=512)(_of_prisms)


def integrals_along(form: Form, start: Array, change: Array, slopes: Array, basis: Basis) -> Integrals:
    """The integrals at the points of each element.

    The dimensions at its `start`, their `change` along it and their `slopes` are (dimensions, elements, 1).
    """
    if change.any():
        stations, to_points = _stations(basis, form.degree)
        sizes = (start + change * stations).reshape(len(start), -1)
        values = _in_rows(form, sizes, slopes[..., 0].repeat(len(stations), 1))
        values = values.reshape(-1, len(stations)).dot(to_points).reshape(38, -1, len(basis.points))
    else:
        numbers: dict[tuple[float, ...], int] = {}
        of_elements = [numbers.setdefault(tuple(sizes), len(numbers)) for sizes in start[..., 0].T.tolist()]
        table = (_tabulated if len(numbers) <= MAX_TABULATED else _of_prisms)(form, tuple(numbers))
        values = table.take(of_elements, 1)[..., None].repeat(len(basis.points), 2)
    return Integrals(gram=values[:-2].reshape(6, 6, *values.shape[1:]), It=values[-2], volume=values[-1])
