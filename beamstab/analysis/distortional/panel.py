"""One web plate with the flanges on its edges, at the quadrature points."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from beamstab.analysis.distortional.depth import DepthBasis, Derivatives, depth_of
from beamstab.arrays import Array, Mask
from beamstab.beam.mesh import Mesh
from beamstab.ritz.basis import basis_of

ALONG = basis_of(6, 9)
"""The polynomials along x of the lateral displacement: up to degree 6, at 9 quadrature points."""
ALONG_IN_PLANE = basis_of(4, len(ALONG.points))
"""Those of u and w. Degree 4 is exact for a uniform beam under a uniform load."""
SHEAR_AREA = 5 / 6
"""The share of a rectangle's area that carries shear, in Timoshenko's beam."""

Place = Any
"""An index of arrays of (elements, points): some elements, or an element and a point."""


class WebStation(NamedTuple):
    """The web at one end of an element, in mm."""

    element: int
    point: int
    """The element's quadrature point: 0 at its start, and −1 at its end."""
    bottom: float
    """The z of the bottom edge."""
    h: float
    """The depth."""
    rise: float
    """The slope of the bottom edge."""
    h1: float
    """dh/dx."""

    def eta(self, z: float) -> float:
        """The η of the height z."""
        return (z - self.bottom) / self.h

    def step_to(self, other: "WebStation") -> float:
        """The greater jump of an edge from here to `other`, as a share of the depth."""
        jump = other.bottom - self.bottom
        return max(abs(jump), abs(jump + other.h - self.h)) / max(self.h, other.h)


class Flanges(NamedTuple):
    """The flanges of a panel, in mm. Each array is (elements, points, flanges)."""

    b: Array
    tf: Array
    area: Array
    """With what fillets add."""
    fillets: Array
    """The torsion constant that fillets add."""
    Iz: Array
    """The second moment for lateral bending."""
    moment: Array
    """The first moment of area about the web's edge."""
    inertia: Array
    """The second moment about it."""

    @classmethod
    def flat(cls, b: Array, tf: Array) -> "Flanges":
        """Plain rectangles."""
        return cls(b, tf, b * tf, 0 * b, tf * b**3 / 12, 0 * b, b * tf**3 / 12)


class Panel:
    """A web with polynomials of `degree` over its depth, and its flanges. In N and mm.

    Arrays broadcast to (elements, points along x, points across). Those of the flanges have a flange in place of each
    point across. A panel has fields of its own, which follow from the member's: see `on_fields`, `own` and `whole`.

    Args:
        mesh: That of the one member.
        degree: The degree of the polynomials over the depth.
        edges: The η of each flange: 0 for the bottom one and 1 for the top one.
        lines: The z of the web's top and bottom edge: (2, elements, points).
        slopes: The slopes of those lines: (2, elements, 1).
        t: The web's thickness: (elements, points).
        flanges: The flanges.

    Attributes:
        lateral: The polynomials over the depth for the displacement v.
        in_plane: Those for u and w.
        bottom: The z of the web's bottom edge.
        h: The web's depth.
        h1: dh/dx.
        slope: The slope of each line of constant η.
        flange_slope: The flanges' slopes.
        cos: The cosines of the flanges' angles.
        stations: The web just after each node, and just before the last.
        sides: The web on both sides of each inner node.
        present: Whether the panel exists on each element.
    """

    up = 1.0
    """The panel's own z over the member's. It is −1 for a panel that is described upside down."""
    along = ALONG
    """The polynomials along x of its own lateral fields."""

    def __init__(
        self,
        mesh: Mesh,
        degree: int,
        edges: tuple[float, ...],
        lines: Array,
        slopes: Array,
        t: Array,
        flanges: Flanges,
    ) -> None:
        self.mesh, self.edges, self.flanges = mesh, edges, flanges
        material = mesh.members[0].material
        self.E, self.G, self.nu = material.young, material.shear, material.poisson
        self.lateral = depth_of(degree, degree + 3, edges, in_plane=False)
        self.in_plane = depth_of(degree, degree + 3, edges, in_plane=True)
        self.present: Mask = np.ones(len(mesh.h), bool)

        top, self.bottom = lines[..., None]
        top_rise, rise = slopes[..., None]
        self.h = top - self.bottom
        self.h1 = top_rise - rise
        self.t = t[..., None]
        self.slope = rise + self.h1 * self.lateral.basis.points if self.h1.any() else rise
        self.flange_slope = rise + self.h1 * np.array(edges)
        self.cos = 1 / np.hypot(1, self.flange_slope)

        def stations_at(point: int) -> list[WebStation]:
            rows = np.hstack([self.bottom[:, point], self.h[:, point], rise[:, 0], self.h1[:, 0]])
            return [WebStation(element, point, *row) for element, row in enumerate(rows.tolist())]

        starts, ends = stations_at(0), stations_at(-1)
        self.stations = [*starts, ends[-1]]
        self.sides = list(zip(ends[:-1], starts[1:], strict=True))

    @cached_property
    def kinks(self) -> Array:
        """The flanges' changes of slope at each node: (nodes, flanges)."""
        slopes = self.flange_slope[:, 0]
        changes = np.zeros((len(slopes) + 1, len(self.edges)))
        changes[1:-1] = (slopes[1:] - slopes[:-1]) * (self.present[1:] & self.present[:-1])[:, None]
        return changes

    def eta(self, where: Place, z: Array | float) -> Array:
        """The η of the member's height z."""
        return (self.up * z - self.bottom[..., 0][where]) / self.h[..., 0][where]

    def per_length(self, station: WebStation, value: float) -> float:
        """What a density must be at the station's quadrature point to integrate to `value`."""
        return value / float(self.mesh.weights[station.element, station.point])

    def on_fields(self, depth: DepthBasis, where: Place, factors: Array) -> Array:
        """Factors on the member's fields, from those on the first of the panel's own, along a last axis.

        `depth` is the panel's `lateral` or its `in_plane`, here and below.
        """
        raise NotImplementedError

    def own(self, depth: DepthBasis, coefficients: Array) -> Array:
        """The coefficients of the panel's own fields, from the member's. Both are (elements, fields·size)."""
        raise NotImplementedError

    def whole(self, depth: DepthBasis, matrices: Array) -> Array:
        """The elements' matrices on the member's coefficients, from those on the panel's own."""
        raise NotImplementedError

    def derivatives(self, depth: DepthBasis, coefficients: Array) -> Derivatives:
        """The kernels' derivatives in the web and at the flanges, from the member's coefficients."""
        along = ALONG_IN_PLANE if depth.in_plane else self.along
        return depth.derivatives(along, self.own(depth, coefficients), self.mesh.h)
