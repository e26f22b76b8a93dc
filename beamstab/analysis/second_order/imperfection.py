"""The stress-free shape of an imperfect member, as the kernel's derivatives q0: (12, elements, points)."""

from itertools import pairwise

import numpy as np

from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.equations import DeformedState, Equations
from beamstab.arrays import Array
from beamstab.errors import AnalysisError, InputError
from beamstab.kernels.response import PHI, PHI1, V2, W2, V, W
from beamstab.ritz.eigen import BandMatrix, Indefinite, critical_factors
from beamstab.sections.outline import ONE

MAX_STRAIN = 100.0
"""A factor at which the loads would strain the section this much is no buckling load."""
NO_MODE = (
    'imperfection.shape = "mode" needs a buckling mode, but these loads do not buckle the member. Use "bow".'
)


def _half_wave(x: Array, start: float, length: float) -> Array:
    """A half sine wave with unit slope at `start`, and its two derivatives."""
    k = np.pi / length
    angle = k * (x - start)
    return np.array([np.sin(angle) / k, np.cos(angle), -k * np.sin(angle)])


def _straight_line(x: Array, start: float) -> Array:
    """A line with unit slope that is zero at `start`, and its two derivatives."""
    return np.array([x - start, np.ones_like(x), np.zeros_like(x)])


def bow(mesh: AxisMesh) -> Array:
    """Half sine waves that alternate between the lateral supports and run on straight over an overhang.

    A cantilever gets 1 − cos(πx/2L) from its root. The largest ordinate is 1.
    """
    x = mesh.x
    L = mesh.member.length
    q0 = np.zeros((12, *x.shape))
    supports = [support for support in mesh.member.supports if support.stiffness("lateral")]
    if len(supports) == 1 and supports[0].stiffness("lateral_rotation"):
        root = supports[0].x
        arm = max(root, L - root)
        q0[V:W] = -_half_wave(x, root - arm, 2 * arm) * np.pi / (2 * arm)
        q0[V] += 1.0
        return q0

    # Each part is drawn to the end of the member, and the next one overwrites what lies beyond it.
    places = sorted(support.x for support in supports) if len(supports) > 1 else [0.0, L]
    middles = x.mean(1)
    q0[V:W] = _straight_line(x, places[0])
    peaks = []
    sign = 1.0
    for start, end in pairwise(places):
        beyond = middles > start
        q0[V:W, beyond] = sign * _half_wave(x[beyond], start, end - start)
        peaks.append(sign * (end - start) / np.pi)
        sign = -sign
    overhang = middles > places[-1]
    q0[V:W, overhang] = sign * _straight_line(x[overhang], places[-1])
    tips = [-places[0], sign * (L - places[-1])]
    return q0 / max(peaks + tips, key=abs)


def strain_limit(mesh: AxisMesh, state: DeformedState) -> float:
    """The factor on a first-order state at which its strain is roughly MAX_STRAIN."""
    c = mesh.central
    polar_radius = np.sqrt((c.Iy + c.Iz) / c.A)
    bending_and_torsion = np.abs(state.moved[[V2, W2, PHI1]]).sum(0) * polar_radius
    axial = np.abs(state.resultants[ONE]) / (mesh.E * c.A)
    return MAX_STRAIN / max(float((bending_and_torsion + axial).max()), 1e-30)


def largest_movement(mesh: AxisMesh, q: Array) -> float:
    """The largest movement, with its sign: sideways at the top or the bottom, or upward at the shear centre."""
    c = mesh.central
    top, bottom = mesh.level("top-flange"), mesh.level("bottom-flange")
    if np.array_equal(top, bottom):
        # A section without a depth is given the flanges of an I with its Iw, or else its radius of gyration.
        arm = np.sqrt(np.where(c.Iw > 0, c.Iw / c.Iz, c.Iz / c.A))
        top, bottom = c.zs + arm, c.zs - arm
    movement, _ = mesh.peak(0, q[V] - top * q[PHI], q[V] - bottom * q[PHI], q[W] + c.ys * q[PHI])
    return movement


def mode(perfect: Equations, factored: DeformedState, constant: DeformedState) -> Array:
    """The lowest linear buckling mode, scaled so that its largest movement is 1.

    It is that of the factored loads on top of the constant ones, or else that of the constant loads alone.

    Args:
        perfect: The first-order equations of the member without an imperfection.
        factored: Their solution under the factored loads.
        constant: Their solution under the constant loads.

    Raises:
        AnalysisError: The constant loads alone buckle the member.
        InputError: No multiple of the loads buckles it.
    """
    elastic = perfect.elastic_matrix
    preloaded = elastic + perfect.matrix(constant, elastic=False)
    for state, K in ((factored, preloaded), (constant, elastic)):
        G = perfect.matrix(state, elastic=False)
        max_factor = strain_limit(perfect.mesh, state)
        try:
            reciprocals, vectors = critical_factors([BandMatrix(K), BandMatrix(G)], 1, max_factor)
        except Indefinite:
            raise AnalysisError("The constant loads alone buckle the member. Reduce them.") from None
        if -reciprocals[0] * max_factor > 1:  # 0 < λ < max_factor, as the reciprocal is −1/λ
            q = perfect.derivatives(perfect.coefficients(vectors[:, 0]))
            return q / largest_movement(perfect.mesh, q)
    raise InputError(NO_MODE)
