"""Rectangles of material, over each of which g = (1, y, z, ω) is linear.

A field such as a normal stress is four coefficients c, with the value g·c.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from beamstab.arrays import Array, Indices
from beamstab.sections.outline import OMEGA, Y

YZ = slice(Y, OMEGA)
"""The places of y and z in g."""

_GRAM_WEIGHTS = np.array([1, 1 / 12, 1 / 12])[:, None, None]
"""Over a unit area, the weights of the squares of a linear field's mean and of its two rises."""


class Strips(NamedTuple):
    """Any number of strips. Each array has a row for each."""

    start: Array
    """g at the start of the strip's mid-line."""
    along: Array
    """The rise of g along the mid-line."""
    across: Array
    """The rise of g through the thickness, which is zero for a line without thickness."""
    area: Array

    def at(self, share: Array | float) -> Array:
        """g on each mid-line, at this share of its length."""
        return self.start + np.asarray(share)[..., None] * self.along

    def gram(self) -> Array:
        """The Gram matrix ∫ g gᵀ dA of all the strips together."""
        rows = np.array([self.at(0.5), self.along, self.across])
        weighted = rows * (_GRAM_WEIGHTS * self.area[:, None])
        return weighted.reshape(-1, 4).T.dot(rows.reshape(-1, 4))

    def between(self, low: Array, high: Array) -> "Strips":
        """The portion of each strip that lies between two shares of its length."""
        share = high - low
        return Strips(self.at(low), share[:, None] * self.along, self.across, share * self.area)

    def take(self, rows: Indices) -> "Strips":
        """The strips with these numbers."""
        return Strips(*(array[rows] for array in self))

    def mapped(self, change: Array) -> "Strips":
        """The same strips, with g @ change in the place of g."""
        return Strips(self.start.dot(change), self.along.dot(change), self.across.dot(change), self.area)

    def layered(self, count: int) -> "Strips":
        """The strips as lines without thickness: `count` layers for each one that has a thickness."""
        counts = np.where(self.across.any(axis=1), count, 1)
        rows = np.repeat(np.arange(len(counts)), counts)
        first_layers = counts.cumsum() - counts
        layer = np.arange(len(rows)) - first_layers[rows]
        offset = (layer + 0.5) / counts[rows] - 0.5
        start, along, across, area = self.take(rows)
        return Strips(start + offset[:, None] * across, along, 0 * across, area / counts[rows])

    def crossing(self, field: Array, level: float = 0.0) -> Array:
        """The share of each length at which the field has this level; 0 or 1 if it has not."""
        gap = level - self.start @ field
        rise = self.along @ field
        share = np.divide(
            gap, rise, out=np.where(gap > 0, 1.0, 0.0), where=np.abs(rise) > 1e-14 * np.abs(gap)
        )
        return share.clip(0, 1)

    def absolute(self, field: Array) -> float:
        """∫ |g·c| dA of the field c along the mid-lines, with each change of sign at its exact place."""
        first = self.start @ field
        rise = self.along @ field
        root = self.crossing(field)
        mean_before = np.abs(first + rise * root / 2)
        mean_after = np.abs(first + rise * (1 + root) / 2)
        return float(self.area @ (root * mean_before + (1 - root) * mean_after))


def joined(*groups: Strips) -> Strips:
    """Several groups of strips as one, in their order."""
    return Strips(*map(np.concatenate, zip(*groups, strict=True)))


def slices(area: Array, low: Array, high: Array, cuts: Array | Sequence[float] = ()) -> tuple[Array, Array]:
    """Cuts lines across one direction, at their `low` and `high` ends along it and at any further `cuts`.

    Returns:
        All those places in rising order, and how much of the lines' `area` lies between each and the next.
    """
    places = np.concatenate([low, high, cuts])
    order = places.argsort()
    # Each line adds to the area per unit of distance, from its low end to its high one.
    per_unit = area / (high - low)
    widths = np.concatenate([per_unit, -per_unit, np.zeros(len(cuts))])[order].cumsum()[:-1]
    return places[order], np.maximum(widths, 0.0) * np.diff(places[order])


def plane_field(gram: Array, resultants: Array) -> Array:
    """The field without ω whose products with 1, y and z integrate to the first three `resultants`."""
    field = np.zeros(4)
    # LAPACK is called directly, because NumPy's checks take five times as long as so small a system.
    *_, field[:OMEGA], singular = lapack.dgesv(gram[:OMEGA, :OMEGA], resultants[:OMEGA])
    if singular:
        raise np.linalg.LinAlgError("the section has no stiffness in bending")
    return field


def residual_warping(gram: Array) -> Array:
    """The field that is ω less its best fit by 1, y and z: ω about the shear centre, with no mean."""
    field = -plane_field(gram, gram[:, OMEGA])
    field[OMEGA] = 1.0
    return field
