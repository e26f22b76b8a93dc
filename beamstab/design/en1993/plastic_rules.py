"""The plastic interaction of N, My and Mz in classes 1 and 2: EN 1993-1-1, 6.2.9.1.

n, my and mz are the forces over their plastic resistances. Every argument may be an array, with a value a station.
"""

from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array, Mask

NO_RULE, I_SECTION, BOX, TUBE = range(4)
"""The families of sections: any other, an I with equal flanges, a box with equal flanges, and a circular tube."""

_TINY = 1e-60
_MAX_RATIO = 1e6
"""A moment is taken as no more than this multiple of what is left to resist it, so that its powers stay finite."""


class PlasticRule(NamedTuple):
    """The rule of each station."""

    family: Array
    web_share: Array
    """(A − 2·b·tf)/A, of which a or aw is the part up to 0.5."""
    flange_share: Array
    """(A − 2·h·tw)/A of a box, of which af is the part up to 0.5."""

    def with_web_reduced(self, lost: Array) -> "PlasticRule":
        """The rule once shear has taken the share `lost` of the area from the web."""
        return self._replace(web_share=np.maximum(self.web_share - lost, 0) / np.maximum(1 - lost, _TINY))

    def moments_left(self, n: Array) -> tuple[Array, Array]:
        """MN,y/Mpl,y and MN,z/Mpl,z, by Eqs. (6.36) to (6.40)."""
        n = np.minimum(n, 1)
        a = np.minimum(self.web_share, 0.5)
        major = np.minimum((1 - n) / (1 - a / 2), 1)
        minor_of_i = 1 - (np.maximum(n - a, 0) / (1 - a)) ** 2
        minor_of_box = np.minimum((1 - n) / (1 - np.minimum(self.flange_share, 0.5) / 2), 1)
        minor = np.where(self.family == I_SECTION, minor_of_i, minor_of_box)
        of_tube = 1 - n**1.7
        is_tube = self.family == TUBE
        return np.where(is_tube, of_tube, major), np.where(is_tube, of_tube, minor)

    def exponents(self, n: Array) -> tuple[Array, Array]:
        """α and β of Eq. (6.41)."""
        n = np.minimum(n, 1)
        of_box = 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
        alpha = np.where(self.family == BOX, of_box, 2.0)
        return alpha, np.where(self.family == I_SECTION, np.maximum(5 * n, 1), alpha)

    def left_side(self, n: Array, my: Array, mz: Array) -> Array:
        """(My/MN,y)^α + (Mz/MN,z)^β: Eq. (6.41)."""
        ratios = np.array([my, mz]) / np.maximum(self.moments_left(n), _TINY)
        return (np.minimum(ratios, _MAX_RATIO) ** np.array(self.exponents(n))).sum(0)

    def is_met(self, n: Array, my: Array, mz: Array) -> Mask:
        """Whether the section resists these forces together."""
        return (n <= 1) & (self.left_side(n, my, mz) <= 1)
