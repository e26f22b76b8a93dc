"""The mid-line of a section of flat plates, and its integrals.

Equation numbers are those of Andrade, Camotim and Dinis (2007). Everything refers to the origin of
(y, z), which lies on a fixed straight axis of the member. A prime is a derivative along x.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.sections.graph import Ends, graph_of

ONE, Y, Z, OMEGA, PSI, R2 = range(6)
"""Places in the section functions g = (1, y, z, ω, ψ, y² + z²). The strain of Eq. (11) is a combination of these."""

EDGE_LOSS = 0.105
"""A plate's free edge takes this multiple of t⁴ from its torsion constant b·t³/3."""

_NODAL_OMEGA = 2
"""The row of ω in `nodal_values`."""


class Outline(NamedTuple):
    """A section at several stations, in mm. Arrays have a row for each node or plate, a column for each station."""

    ends: Ends
    y: Array
    z: Array
    t: Array
    """The thicknesses of the plates."""
    dy: Array
    """dy/dx of the nodes."""
    dz: Array
    """dz/dx of the nodes."""

    @property
    def closed(self) -> bool:
        """Whether the plates enclose at least one cell."""
        return len(self.ends) >= len(self.y)


class Integrals(NamedTuple):
    """The integrals over a section, from which all its constants follow. The last axes run over the stations."""

    gram: Array
    """The Gram matrix ∫ g gᵀ t* ds of the section functions, of shape (6, 6, ...)."""
    It: Array
    """The torsion constant."""
    volume: Array
    """The volume per length of member, which is more than the area where plates slope."""


def step_loss(first: Array, second: Array) -> Array:
    """What a step between two thicknesses of one plate takes from It. A free edge is a step to zero."""
    return EDGE_LOSS * (first**2 - second**2) ** 2


def _accumulate(outline: Outline, increments: Array, chords: Array) -> Array:
    """The nodal values of a function that is zero at node 0, and grows by `increments` along the plates.

    Round a closed cell the increments do not add up to zero. Bredt's shear flows take up the misfit so that
    Σ (t/l)·misfit² is least.
    """
    graph = graph_of(outline.ends)
    if outline.closed:
        flexibility = np.hypot(*chords) / outline.t
        increments = increments - flexibility * graph.circulation(flexibility, increments)
    return graph.paths.dot(increments)


def _geometry(outline: Outline) -> tuple[Array, Array, Array]:
    """The `nodal_values`; each plate's chord (Δy, Δz); and twice the area that it sweeps about the origin."""
    nodal = np.zeros((6, *outline.y.shape))
    y, z, omega, omega_rate, dy, dz = nodal
    y[:], z[:], dy[:], dz[:] = outline.y, outline.z, outline.dy, outline.dz

    first, second = nodal.take(graph_of(outline.ends).pairs, 1).swapaxes(0, 1)
    yi, zi, _, _, dyi, dzi = first
    yj, zj, _, _, dyj, dzj = second
    chords = second[:2] - first[:2]
    swept = yi * zj - zi * yj
    swept_rate = dyi * zj + yi * dzj - dzi * yj - zi * dyj
    omega[:] = _accumulate(outline, swept, chords)
    omega_rate[:] = _accumulate(outline, swept_rate, chords)
    return nodal, chords, swept


def nodal_values(outline: Outline) -> Array:
    """(y, z, ω, ω′, y′, z′) at the nodes, of shape (6, nodes, stations). Each is linear along a plate."""
    return _geometry(outline)[0]


def sectorial(outline: Outline) -> Array:
    """The sectorial coordinate ω = ∫ (y dz − z dy) at the nodes, Eq. (10), about the origin and zero at node 0."""
    return nodal_values(outline)[_NODAL_OMEGA]


def section_functions(values: Array) -> Array:
    """g = (1, y, z, ω, ψ, y² + z²) from `nodal_values`, or from their interpolation along the plates."""
    y, z, _, omega_rate, dy, dz = values
    g = np.empty_like(values)
    g[ONE] = 1.0
    g[Y:PSI] = values[:3]  # y, z and ω
    g[PSI] = omega_rate + dy * z - dz * y  # Eq. (14)
    g[R2] = y * y + z * z
    return g


@lru_cache(maxsize=32)
def _gauss_rule(plates: int, points: int) -> tuple[Array, Array]:
    """The shares of a plate's two nodes in its Gauss points, and the weights of the points of all the plates.

    The shares have the shape (points, 2). The weights are a column, with the first point of every plate first.
    """
    s, weights = np.polynomial.legendre.leggauss(points)
    shares = np.array([1 - s, 1 + s]).T / 2
    return shares, np.repeat(weights / 2, plates)[:, None]


def integrate(outline: Outline, points: int = 3) -> Integrals:
    """The integrals of Eq. (22) and all their cross products, with `points` Gauss points a plate.

    The reduced thickness is t* = t·a^(−3/2), where a = 1 + (the plate's slope normal to itself)². Three points are
    exact unless a plate turns along the member. The torsion constant is Σ l·t³/3, plus Bredt's term for closed cells.
    """
    shares, weights = _gauss_rule(len(outline.ends), points)
    nodal, (run, rise), swept = _geometry(outline)
    squared_lengths = run * run + rise * rise
    areas = np.sqrt(squared_lengths) * outline.t

    at_ends = nodal.take(graph_of(outline.ends).pairs, 1)
    at_points = (shares @ at_ends.reshape(6, 2, -1)).reshape(6, len(weights), -1)
    dy, dz = at_points[-2:].reshape(2, points, *areas.shape)
    a = 1 + (dz * run - dy * rise) ** 2 / squared_lengths
    volumes = weights * (areas * np.sqrt(a)).reshape(at_points.shape[1:])
    reduced_areas = volumes / (a * a).reshape(volumes.shape)  # t* ds
    g = section_functions(at_points)
    gram = np.einsum("isn,jsn->ijn", g * reduced_areas, g)

    It = (areas * outline.t**2).sum(0) / 3
    if outline.closed:
        omega_i, omega_j = at_ends[_NODAL_OMEGA]
        misfits = swept - (omega_j - omega_i)
        It += (areas / squared_lengths * misfits**2).sum(0)
    return Integrals(gram, It, volumes.sum(0))
