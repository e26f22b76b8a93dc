"""Where the mesh must be finer: for the response, and for the mode in which the member would lose stability."""

import math
from itertools import pairwise

import numpy as np

from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.chain_rule import linear_change
from beamstab.analysis.second_order.equations import NEGLIGIBLE, DeformedState, Equations
from beamstab.arrays import Array
from beamstab.beam.mesh import merged
from beamstab.kernels import response as kernel
from beamstab.ritz.bands import times
from beamstab.ritz.eigen.lanczos import noise
from beamstab.ritz.newton import Point
from beamstab.ritz.spectrum import TOP

TOLERANCE = 1e-6
"""The relative error that an element may have."""
MAX_ELEMENTS = 6000
SHORTEST = 1e-6
"""No element below this share of the length is split."""
SHORTEST_UNWARPED = 5e-4
"""The same without warping, where Iw about the axis cancels only to round-off, which swamps a short element."""
NEAR_BUCKLING = 0.5
"""With less than this share of its stiffness left, the mesh must also suit the member's softest mode."""
ITERATIONS = 12
"""The steps of inverse iteration that find the softest mode."""
ITERATIONS_AMONG_RIPPLES = 120
"""Short waves of twist die out slowly in the iteration, and what is left of them would pass for an error."""
_GRADING = (3.0, 7.0, 14.0, 28.0)
"""The distances of the graded nodes from an element's end, as multiples of √(EIw/GIt)."""


def first_mesh(mesh: AxisMesh) -> list[float]:
    """Nodes graded into the layers in which warping dies out, and close enough for waves on continuous springs."""
    restraints = mesh.continuous_restraints
    L = mesh.member.length
    longest = restraints.longest()
    counts = np.ceil(mesh.h[:, 0] / (L if longest is None else longest))
    places = list(mesh.nodes[0])
    for (start, end), reach, count in zip(
        pairwise(mesh.nodes[0]), restraints.pole.reach, counts, strict=True
    ):
        places += np.linspace(start, end, int(count) + 1)[1:-1].tolist()
        layer = math.inf if mesh.unwarped else max(float(reach), SHORTEST * L / 4)
        for multiple in _GRADING:
            if 3 * multiple * layer < end - start:
                places += [start + multiple * layer, end - multiple * layer]
    return merged(places, L)


def _energies(mesh: AxisMesh, strains: Array) -> Array:
    """The energy per length, over E/2, of minor bending, major bending and torsion: (3, elements, points)."""
    c = mesh.central
    _, lateral, vertical, warping, twist, _ = strains
    minor = c.Iz * (lateral - c.zs * warping) ** 2
    major = c.Iy * (vertical + c.ys * warping) ** 2
    torsion = c.Iw * warping**2 + mesh.G / mesh.E * c.It * twist**2
    return np.array([minor, major, torsion])


def _top_energies(equations: Equations, state: DeformedState, unknowns: Array) -> Array:
    """The `_energies` of the highest polynomial degrees of `unknowns` alone, in the geometry of `state`."""
    coefficients = equations.coefficients(unknowns)
    coefficients[..., :-TOP] = 0.0
    gradients = kernel.strain_gradients(equations.shape(state))
    return _energies(equations.mesh, linear_change(gradients, equations.derivatives(coefficients)))


def response_errors(equations: Equations, state: DeformedState) -> Array:
    """For each element, the share that its highest degrees have in the largest curvature or twist rate."""
    mesh = equations.mesh
    largest = _energies(mesh, equations.strains(state)).max((1, 2))
    round_off = equations.rounding(state.load) / (mesh.E * mesh.length).max()
    least = max(NEGLIGIBLE**2 * largest.max(), round_off, 1e-200)
    shares = _top_energies(equations, state, state.unknowns).max(2) / np.maximum(largest, least)[:, None]
    return np.sqrt(shares.max(0))


def stability_errors(equations: Equations, point: Point[DeformedState]) -> tuple[Array, float]:
    """Each element's part in the relative error of the critical load, and the member's margin of stability.

    The margin is the share of its stiffness that the member has left: the least ratio of the tangent to its elastic
    part. Inverse iteration finds it, with the softest mode.
    """
    mesh = equations.mesh
    K = equations.matrix(point.state, geometric=False)
    ripple_margin = equations.ripple_margin(point.state)
    mode = point.tangent(noise(K.shape[1]))
    force = times(K, mode)
    for _ in range(ITERATIONS if ripple_margin > NEAR_BUCKLING else ITERATIONS_AMONG_RIPPLES):
        mode = point.tangent(force)
        work = mode @ force
        force = times(K, mode)
        energy = mode @ force
        margin = float(work / energy)
        force /= energy**0.5
    mode /= energy**0.5
    if ripple_margin < 1.05 * margin:
        # Ever shorter waves of twist are about as soft. Their limit is known, and a finer mesh would only chase it.
        return np.zeros(len(mesh.h)), min(ripple_margin, margin)
    return (mesh.E * mesh.weights * _top_energies(equations, point.state, mode).sum(0)).sum(1), margin


def finer_nodes(mesh: AxisMesh, excess: Array) -> list[float] | None:
    """The nodes after halving each element whose `excess` is above 1 and not far below the worst.

    The excess is an element's error over what is allowed. The result is None if no element needs to be halved or
    can be, or if the mesh would grow too large.
    """
    if excess.max() <= 1:
        return None
    nodes = mesh.nodes[0]
    L = mesh.member.length
    shortest = L * (SHORTEST_UNWARPED if mesh.unwarped else SHORTEST)
    coarse = excess > max(1.0, excess.max() / 1000)
    middles = [(nodes[k] + nodes[k + 1]) / 2 for k in np.flatnonzero(coarse & (mesh.h[:, 0] > shortest))]
    finer = merged(nodes + middles, L)
    return finer if len(nodes) < len(finer) <= MAX_ELEMENTS else None
