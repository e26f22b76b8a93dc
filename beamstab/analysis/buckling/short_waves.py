"""The short waves of twist in a section that cannot warp.

As they shorten, their factor falls toward a ceiling that no mesh reaches. A mode below it may be nearly as short.
"""

import numpy as np

from beamstab.arrays import Array, Mask

NEAR_CEILING = 0.9999
"""A mode whose factor is above this share of its ceiling is a short wave too."""

MAX_SHRINKING = 64
"""The greatest ratio by which one refinement shrinks the element that holds a short wave."""


def lower_to_ceilings(factors: Array, errors: Array, ceilings: Array, tolerance: float) -> Mask:
    """Lowers, in place, the factors that lie above their ceiling. Their error is then the gap still open.

    Returns whether each factor is at its ceiling.
    """
    ceiling = np.repeat(ceilings, [factors.shape[1] - 1, 1], axis=1)
    capped = np.isfinite(ceiling) & (factors >= ceiling * (1 - tolerance))
    errors[capped] = np.abs(1 - ceiling[capped] / factors[capped])
    np.minimum(factors, ceiling, out=factors)
    # Higher modes crowd toward the ceiling, and need no refinement of their own once there.
    errors[:, 1:-1][capped[:, 1:-1]] = 0.0
    return capped


def shrinking(errors: Array, rounding: Array, tolerance: float) -> Array:
    """The ratio by which the elements of modes at their ceiling should shrink. Below 2, they are as good as can be.

    The error of such a mode falls in proportion to that ratio, and its round-off may grow with the square.
    """
    wanted = 2 * errors / tolerance
    before_round_off = np.cbrt(errors / np.maximum(rounding, 1e-100)) / 2
    return np.minimum(np.minimum(wanted, before_round_off), MAX_SHRINKING)
