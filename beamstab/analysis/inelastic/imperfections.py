"""The shapes in which a member may be imperfect: its elastic buckling modes, out of its plane and in it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.equations import DeformedState, Equations
from beamstab.analysis.second_order.imperfection import largest_movement, strain_limit
from beamstab.arrays import Array
from beamstab.beam.applicability import has_compression, has_plane_of_loading
from beamstab.kernels.response import PHI, V, W
from beamstab.ritz.assembly import element_matrices
from beamstab.ritz.basis import ORDERS
from beamstab.ritz.eigen import BandMatrix, critical_factors

MODES = 6
"""How many of the lowest modes out of the plane may serve as the imperfection."""
NODE = 0.2
"""A half wave ends where the movement has a minimum below this share of its peak."""
SAMPLES = 12
"""The places in each element at which a mode is searched for its half wave."""
_W_SLOPES = 4, 4
"""The term W′² among the derivatives of V, W and Φ."""


class Mode(NamedTuple):
    """A buckling mode whose largest movement is 1 mm."""

    factor: float
    mesh: AxisMesh
    coefficients: Array
    """Those of V, W and Φ: (elements, 3, basis functions)."""
    half_wave: float
    """The length, in mm, of the half wave that moves most."""

    def on(self, mesh: AxisMesh) -> Array:
        """The derivatives q on a mesh that has all the nodes of the mode's own: (12, elements, points)."""
        own = self.mesh
        parent, _ = own.locate(0, mesh.x.mean(1))
        xi = (mesh.x - own.start[parent]) / own.h[parent]
        tables = own.basis.at(xi.ravel()).reshape(3, *xi.shape, -1)
        q = np.einsum("pfn,dpgn->fdpg", self.coefficients[parent], tables) / own.h[parent] ** ORDERS
        return np.concatenate([np.zeros((V, *xi.shape)), q.reshape(9, *xi.shape)])


def _half_wave(mesh: AxisMesh, coefficients: Array) -> float:
    """The distance between the two nodes beside the largest movement, or to an end of the member."""
    xi = np.linspace(0, 1, SAMPLES + 1)
    sway, lift, twist = np.einsum("pfn,gn->fpg", coefficients, mesh.basis.at(xi)[0])
    top, bottom, ys = (
        level @ mesh.basis.interpolation(xi).T
        for level in (mesh.level("top-flange"), mesh.level("bottom-flange"), mesh.central.ys)
    )
    lines = np.array([sway - top * twist, sway - bottom * twist, lift + ys * twist]).reshape(3, -1)
    line, peak = np.unravel_index(np.abs(lines).argmax(), lines.shape)
    movement = lines[line] / lines[line, peak]
    x = (mesh.start + mesh.h * xi).ravel()

    def end(step: int) -> float:
        k = int(peak)
        while 0 <= k + step < len(x):
            here, onward = movement[k], movement[k + step]
            if onward < 0:
                return float(x[k] + (x[k + step] - x[k]) * here / (here - onward))
            if here < NODE and onward > here + 1e-9:
                break
            k += step
        return float(x[k])

    return end(1) - end(-1)


class Modes:
    """The elastic buckling of the perfect member. `states` are its first-order ones, under each case of loads.

    Raises:
        Indefinite: The constant loads alone buckle it.
    """

    def __init__(self, linear: Equations, factored: DeformedState, constant: DeformedState) -> None:
        self._linear = linear
        self._states = factored, constant
        self.elastic = linear.elastic_matrix

    def _in_plane_part(self, state: DeformedState) -> Array:
        """The geometric stiffness of the axial force alone, on the slope in the plane."""
        mesh = self._linear.mesh
        density: dict[tuple[int, int], Array | float] = {_W_SLOPES: self._linear.actions.tension(state.load)}
        return self._linear.boundary.space.band(element_matrices(mesh.basis, mesh.h, 3, [density]))

    def _solve(self, geometric: list[Array], count: int) -> list[Mode]:
        """The lowest modes of the factored loads on top of the constant ones, or else of the constant ones alone."""
        linear, mesh = self._linear, self._linear.mesh
        factored, constant = geometric
        for K, G, state in (
            (self.elastic + constant, factored, self._states[0]),
            (self.elastic, constant, self._states[1]),
        ):
            if not abs(G).max():
                continue
            limit = strain_limit(mesh, state)
            reciprocals, vectors = critical_factors([BandMatrix(K), BandMatrix(G)], count, limit)
            modes = []
            for reciprocal, vector in zip(reciprocals[:count].tolist(), vectors.T, strict=False):
                if -reciprocal * limit > 1:
                    coefficients = linear.coefficients(vector)
                    coefficients = coefficients / largest_movement(mesh, linear.derivatives(coefficients))
                    factor = -1 / reciprocal if G is factored else np.inf
                    modes.append(Mode(factor, mesh, coefficients, _half_wave(mesh, coefficients)))
            if modes:
                return modes
        return []

    @cached_property
    def out_of_plane(self) -> list[Mode]:
        """The lowest modes out of the plane of loading. Without such a plane, those of any direction."""
        geometric = [self._linear.matrix(state, elastic=False) for state in self._states]
        if has_plane_of_loading(self._linear.mesh.member):
            geometric = [
                G - self._in_plane_part(state) for G, state in zip(geometric, self._states, strict=True)
            ]
        return self._solve(geometric, MODES)

    @cached_property
    def in_plane(self) -> Mode | None:
        """The lowest mode of flexural buckling in the vertical plane, if there is a compression."""
        if not has_compression(self._linear.mesh.member):
            return None
        return next(iter(self._solve([self._in_plane_part(state) for state in self._states], 1)), None)

    @property
    def lowest(self) -> list[Mode]:
        """The lowest mode out of the plane and the lowest in it, as far as there are any."""
        return [mode for mode in (*self.out_of_plane[:1], self.in_plane) if mode]


def likeness(mesh: AxisMesh, first: Array, second: Array, lateral_only: bool = False) -> float:
    """The cosine between the movements of the sections in two shapes, each given by its derivatives q."""
    c = mesh.central
    radius = np.sqrt((c.Iy + c.Iz) / c.A)

    def movements(q: Array) -> Array:
        upward = 0 * q[W] if lateral_only else q[W] + c.ys * q[PHI]
        return np.array([q[V] - c.zs * q[PHI], upward, radius * q[PHI]]) * np.sqrt(mesh.weights)

    a, b = movements(first), movements(second)
    return float((a * b).sum() / (np.linalg.norm(a) * np.linalg.norm(b) or 1.0))
