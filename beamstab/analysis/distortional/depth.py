"""Polynomials over the web's depth, which turn a density of the plate into one of fields along x.

A displacement is Σ aₖ(x) Pₖ(η). The Pₖ are those of ritz/basis.py: P₀ and P₁ move the section as a rigid
body, and the others bend it. The fields aₖ are followed by one for each flange.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from beamstab.arrays import Array, Density
from beamstab.ritz.assembly import mixed_matrices
from beamstab.ritz.basis import Basis, basis_of

CHUNK = 32
"""Elements integrated at once, which bounds the work arrays."""

Derivatives = tuple[Array, Array]
"""The kernels' derivatives in the web, and at the flanges: (derivatives, elements, along x, across)."""


class DepthBasis:
    """The polynomials over the depth for the lateral displacement v or, with `in_plane`, for u and then w.

    The kernels' functions are v, ∂v/∂η, ∂²v/∂η² and a flange's curl c. In the plane they are u, ∂u/∂η, w, ∂w/∂η and a
    flange's turn β. Derivative number 3·i + k of the kernels is the kth derivative of function i along x.

    Attributes:
        basis: The Pₖ up to `degree`, at so many quadrature `points` across.
        size: The number of the Pₖ.
        edges: The η of each flange.
        fields: The number of fields along x.
        line: The section's straight line, as factors on the aₖ: its value at the bottom, and its rise.
        turns: The rotation of an arm on the bottom and on the top edge: that of the flange, or else of that line.
        web: What each field adds to each of the kernels' functions: (functions, points across, fields).
        flanges: The same at the flanges: (functions, flanges, fields).
        roughest: Takes samples of nxx, nzz and nxz to those of their two highest Legendre terms.
        by_eta: Takes the coefficients of a polynomial to those of its derivative d/dη.
        by_scale: The same for η·d/dη.
    """

    def __init__(self, degree: int, points: int, edges: tuple[float, ...], in_plane: bool) -> None:
        self.basis = basis = basis_of(degree, points)
        self.edges, self.in_plane = edges, in_plane
        self.size = basis.size
        self.fields = (2 if in_plane else 1) * self.size + len(edges)
        gradients = basis.tables[1]
        self.line = self._straight_line()
        _, rise = self.line
        self.turns = np.array([gradients[0] if 0 in edges else rise, gradients[-1] if 1 in edges else rise])
        self.web = self._function_rows(basis.tables)
        self.flanges = self._function_rows(self.at(np.array(edges)))
        self.flanges[-1, :, -len(edges) :] = np.eye(len(edges))
        series = legendre.legvander(2 * basis.points - 1, points - 1)
        kept = np.arange(points) >= degree - np.array([1, 2, 1])[:, None, None]  # nzz is of one degree less.
        self.roughest = ((series * kept) @ np.linalg.inv(series)).transpose(0, 2, 1)[:, None]
        self.by_eta = basis.fit @ gradients
        self.by_scale = basis.fit @ (basis.points[:, None] * gradients)

    def _straight_line(self) -> Array:
        """The line through the flanges. It fits a tee's stem by least squares, as a point of that takes no couple."""
        values = self.basis.tables[0]
        if len(self.edges) == 2:
            return np.array([values[0], values[-1] - values[0]])
        [edge] = self.edges
        root = values[-1] if edge else values[0]
        arms = self.basis.points - edge
        rise = 3 * (self.basis.weights * arms) @ (values - root)
        return np.array([root - edge * rise, rise])

    def _function_rows(self, tables: Array) -> Array:
        """The kernels' functions as factors on the fields, from tables of the Pₖ. The flanges' own is left at zero."""
        # For each function: its displacement, and its order of derivative by η.
        blocks = [(0, 0), (0, 1), (1, 0), (1, 1)] if self.in_plane else [(0, 0), (0, 1), (0, 2)]
        rows = np.zeros((len(blocks) + 1, tables.shape[1], self.fields))
        for row, (component, order) in zip(rows, blocks, strict=False):
            row[:, component * self.size : (component + 1) * self.size] = tables[order]
        return rows

    def at(self, eta: Array) -> Array:
        """The Pₖ and their two derivatives: (3, *eta.shape, size). Beyond the web a rigid arm carries them on."""
        inside = eta.clip(0.0, 1.0)
        tables = (self.basis.interpolation(inside.ravel()) @ self.basis.tables).reshape(3, *eta.shape, -1)
        nearer_edge = (eta > 1).astype(int)
        tables[0] += (eta - inside)[..., None] * self.turns[nearer_edge]
        return tables

    def derivatives(self, along: Basis, coefficients: Array, lengths: Array) -> Derivatives:
        """The kernels' derivatives at the quadrature points.

        `coefficients` are (elements, fields·size) in the basis `along` x, and the elements' `lengths` are a column.
        """
        tables = along.tables[:, None] / lengths[:, :, None] ** np.arange(3)[:, None, None, None]
        by_field = coefficients.reshape(len(lengths), self.fields, -1).transpose(0, 2, 1)
        fields = (tables @ by_field).reshape(-1, self.fields)
        web, flanges = (
            (fields @ rows.transpose(0, 2, 1)).reshape(3 * len(rows), len(lengths), len(along.points), -1)
            for rows in (self.web, self.flanges)
        )
        return web, flanges

    def matrices(
        self, along: Basis, lengths: Array, web: Sequence[Density], flanges: Sequence[Density]
    ) -> Array:
        """Each element's matrix, from the energy densities of the web and of the flanges.

        The densities' entries broadcast to (elements, points along x, points across).
        """
        in_web, at_flanges = _entries(web), _entries(flanges)
        size = self.fields * along.size
        if not in_web and not at_flanges:
            return np.zeros((len(lengths), size, size))
        orders, blocks = _terms(self, _kinds(in_web), _kinds(at_flanges))
        values = np.empty((len(orders), len(lengths), len(along.points)))
        terms_last = values.transpose(1, 2, 0)
        first = 0
        for _, value in in_web + at_flanges:
            last = first + value.shape[-1]
            terms_last[..., first:last] = value
            first = last
        if len(lengths) <= CHUNK:
            return mixed_matrices(along, lengths, orders, values, blocks)
        matrices = np.empty((len(lengths), size, size))
        for start in range(0, len(lengths), CHUNK):
            chunk = slice(start, start + CHUNK)
            matrices[chunk] = mixed_matrices(along, lengths[chunk], orders, values[:, chunk], blocks)
        return matrices


Key = tuple[int, int]
EntryKinds = tuple[tuple[Key, bool], ...]
"""The key of each entry of some densities, and whether that entry is the same at all points across."""


def _entries(densities: Sequence[Density]) -> list[tuple[Key, Array]]:
    """The entries of these densities that are not zero everywhere, as those of a taper are without one."""
    entries = [(key, np.atleast_1d(value)) for density in densities for key, value in density.items()]
    return [(key, value) for key, value in entries if value.any()]


def _kinds(entries: list[tuple[Key, Array]]) -> EntryKinds:
    return tuple((key, value.shape[-1] == 1) for key, value in entries)


@lru_cache(maxsize=64)
def _terms(depth: DepthBasis, web: EntryKinds, flanges: EntryKinds) -> tuple[tuple[Key, ...], Array]:
    """A term for each entry at each point across: its orders along x, and how it mixes the fields.

    An entry that is the same at all those points has one term for them all.
    """
    orders, blocks = [], []
    for kinds, rows, weights in (
        (web, depth.web, depth.basis.weights),
        (flanges, depth.flanges, np.ones(1)),
    ):
        for (i, j), is_uniform in kinds:
            first = rows[i // 3] * weights[:, None]
            if i == j:
                first /= 2  # The matrix is added to its transpose, which would count this term twice.
            second = rows[j // 3]
            products = (first[:, :, None] * second[:, None]).reshape(len(first), -1)
            blocks.append(products.sum(0, keepdims=True) if is_uniform else products)
            orders += [(i % 3, j % 3)] * len(blocks[-1])
    return tuple(orders), np.concatenate(blocks).T.copy()


depth_of = cache(DepthBasis)
"""Makes each DepthBasis only once."""
