"""Where K + λG + λ²Q stops being positive definite, for large banded matrices.

Cholesky's success and failure bracket the first root, so none can be skipped however close they lie.
Inverse iteration, or for several roots ARPACK, shifted to just below it, then gives the roots and their vectors.
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import blas

from beamstab.arrays import Array
from beamstab.ritz.bands import cholesky, cholesky_at, solve, times
from beamstab.ritz.eigen import lanczos
from beamstab.ritz.eigen.dense import Indefinite

BRACKET = 1e-7
"""The relative width to which the first root is bracketed."""
OVERSHOOT = 1.01
"""Each step toward the root of a quadratic problem goes this far past its estimate, so that one ends beyond it."""
INVERSE_STEPS = 3
MAX_TANGENTS = 100
"""The most such steps."""


def _quadratic_bracket(stored: Sequence[Array], factor: Array, limit: float) -> tuple[float, float] | None:
    """A stable and an unstable λ round the first root of K + λG + λ²Q, or None if there is none below `limit`.

    Q may stiffen the matrix until it is positive definite again, so a test at `limit` proves nothing. The search
    steps up to the first root of the tangent instead, which no stiffening by Q can pass.
    """
    K, G, Q = stored
    low = 0.0
    for _ in range(MAX_TANGENTS):
        tangent = lanczos.first_root(K + low * G + low**2 * Q, G + 2 * low * Q, factor, limit - low)
        high = limit
        if tangent is not None:
            step, _ = tangent
            high = min((low + step) * OVERSHOOT, limit)
        stable = cholesky_at(stored, high)
        if stable is None:
            break
        if high == limit:
            return None
        low, factor = high, stable
    else:
        raise ArithmeticError("the eigenvalue solver did not settle")
    while cholesky_at(stored, high / 4) is None and high / 4 > low:
        high /= 4
    return max(low, high / 4), high


def _just_below(stored: Sequence[Array], factor: Array, limit: float) -> tuple[float, Array] | None:
    """A λ just short of the first positive root, if that is below `limit`, and the Cholesky factor there.

    `factor` is that of K.
    """
    if len(stored) == 2:
        K, G = stored
        first = lanczos.first_root(K, G, factor, limit)
        if first is None:
            return None
        root, _ = first
        low = root * (1 - 2 * lanczos.SETTLED)
        high = root * (1 - BRACKET)
        shifted = cholesky_at(stored, high)
        if shifted is not None:
            return high, shifted
    else:
        bracket = _quadratic_bracket(stored, factor, limit)
        if bracket is None:
            return None
        low, high = bracket
    while high / low > 1 + BRACKET:
        middle = low * (high / low) ** 0.5
        if cholesky_at(stored, middle) is None:
            high = middle
        else:
            low = middle
    shifted = cholesky_at(stored, low)
    assert shifted is not None
    return low, shifted


def roots_above(stored: Sequence[Array], shift: float, count: int) -> tuple[Array, Array]:
    """Up to `count` roots, rising, and their vectors as columns. `shift` must be below the first.

    `stored` has K, G and perhaps Q in lower band storage. With λ = shift + 1/θ the problem is θ²S + θD + Q = 0,
    where S = LLᵀ is the matrix at the shift and D is its derivative by λ. The greatest θ are the lowest roots.
    """
    from scipy.sparse import linalg

    factor = cholesky_at(stored, shift)
    assert factor is not None
    size = n = factor.shape[1]
    if len(stored) == 2:
        apply = lanczos.reduced(factor, stored[1])
        search, which = linalg.eigsh, "LA"
    else:
        # The companion problem is twice as large, and not symmetric.
        _, G, Q = stored
        linear = lanczos.reduced(factor, shift * (G + 2 * shift * Q))
        quadratic = lanczos.reduced(factor, shift**2 * Q)
        size = 2 * n
        search, which = linalg.eigs, "LR"

        def apply(y: Array) -> Array:
            return np.concatenate([linear(y[:n]) + quadratic(y[n:]), y[:n]]) / shift

    count = min(count, size - 2)
    operator = linalg.LinearOperator((size, size), apply, dtype=float)
    subspace = min(10 if count == 1 else 2 * count + 20, size)
    try:
        values, vectors = search(
            operator, count, which=which, v0=lanczos.noise(size), ncv=subspace, tol=1e-8, maxiter=100
        )
    except linalg.ArpackNoConvergence as partial:
        values, vectors = partial.eigenvalues, partial.eigenvectors
    # Only a θ that is real and positive is a root above the shift.
    order = [k for k in np.argsort(-values.real) if abs(values[k].imag) < 1e-6 * values[k].real]
    if not order:
        raise ArithmeticError("the eigenvalue solver did not settle")
    shapes = [lanczos.restored(factor, vectors[:n, k].real) for k in order]
    return shift + 1 / values[order].real, np.array(shapes).T


def _root_beside(G: Array, shift: float, factor: Array) -> tuple[Array, Array]:
    """As `roots_above`, for one root of K + λG that lies within BRACKET of the `shift`.

    `factor` is Cholesky's at the shift. So near a root, a step of inverse iteration gains about seven digits.
    """
    vector = lanczos.noise(G.shape[1])
    for _ in range(INVERSE_STEPS):
        force = times(G, vector)
        previous, vector = vector, solve(factor, force)
        size = blas.dnrm2(vector)
        vector /= size
    # The vector was −(λ − shift)⁻¹ times the one before.
    distance = -(force @ previous) / (force @ vector) / size
    return np.array([shift + distance]), vector[:, None]


def roots(bands: Sequence[Array], count: int, limit: float, reverse: bool) -> tuple[Array, Array]:
    """As `dense.roots`, for matrices in lower band storage and roots smaller in size than `limit`.

    The negative root is sought only with `reverse`.
    """
    stored = list(bands)
    factor = cholesky(stored[0])
    if factor is None:
        raise Indefinite
    reciprocals = np.zeros(count + 1)
    vectors = np.zeros((factor.shape[1], count + 1))
    # Each search has the sign of its roots, the column of the first, and their number.
    searches = [(1, 0, count)]
    if reverse:
        searches.append((-1, count, 1))
    for sign, first, wanted in searches:
        # The negative roots are the positive ones with −G.
        stored[1] = sign * bands[1]
        below = _just_below(stored, factor, limit)
        if below:
            shift, shifted = below
            if wanted == 1 and len(stored) == 2:
                sizes, shapes = _root_beside(stored[1], shift, shifted)
            else:
                sizes, shapes = roots_above(stored, shift, wanted)
            columns = slice(first, first + len(sizes))
            reciprocals[columns] = -sign / sizes
            vectors[:, columns] = shapes
    return reciprocals, vectors
