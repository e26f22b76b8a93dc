"""Tells member modes from local ones, and finds the lowest member mode however many local ones lie below it.

A shape splits into two that share no energy: a local part, in which the web's edges stay still, and a member
part, which forces on those edges produce. Shapes here are y = Lᵀx, where x are the unknowns and K = LLᵀ. The length of
a shape is thus the root of its energy.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from beamstab.analysis.distortional.depth import Derivatives
from beamstab.analysis.distortional.energy import stiff_edge_springs
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.kernels import web
from beamstab.ritz.bands import cholesky, solve
from beamstab.ritz.eigen import lanczos
from beamstab.ritz.space import Space

MEMBER_SHARE = 0.25
"""A mode is local if its member part holds less than this share of its energy."""

BORDERLINE_SHARE = 0.05
"""Below this share a mode is purely local. Up to MEMBER_SHARE it counts in part: see mixed_modes.py."""

MEMBER_MOVEMENT = 0.1, 0.4
"""A mode is also local if the edges move less than a share of what the plates do. That share lies between these two.

This is for a brace beyond a flange: its arm turns the least rotation of the flange into a movement of the edge.
"""


class Root(NamedTuple):
    """A critical load factor, and the shape y that goes with it."""

    factor: float
    shape: Array


class ModeKinds:
    """Sorts the modes of K + λG. The matrices and K's Cholesky factor L are in lower band storage.

    No mode is sought above the load factor `limit`.
    """

    def __init__(self, plates: Plates, space: Space, K: Array, G: Array, L: Array, limit: float) -> None:
        self.plates, self.space, self.limit = plates, space, limit
        self.K, self.G, self.L = K, G, L
        self._subdiagonals = len(K) - 1
        self.operator = lanczos.reduced(L, G)
        """The map −L⁻¹GL⁻ᵀ of shapes, whose eigenvalues are 1/λ."""

    def shape(self, x: Array) -> Array:
        """The shape y = Lᵀx of the unknowns x."""
        return blas.dtbmv(self._subdiagonals, self.L, x, lower=1, trans=1)

    def unknowns(self, y: Array) -> Array:
        """The unknowns x of the shape y."""
        return lanczos.restored(self.L, y)

    def _forces(self, y: Array) -> Array:
        """The forces Kx = Ly that hold the shape y."""
        return blas.dtbmv(self._subdiagonals, self.L, y, lower=1)

    def part_against(self, springs: Array) -> lanczos.Operator:
        """The map from a shape to the part of it that springs on the edges take away. They are given by element."""
        held = cholesky(self.K + self.space.band(springs), overwrite=True)
        if held is None:
            raise ArithmeticError("the stiffness is singular to working precision")
        return lambda y: y - self.shape(solve(held, self._forces(y)))

    @cached_property
    def _member_part(self) -> lanczos.Operator:
        """The map from a shape to its member part."""
        return self.part_against(stiff_edge_springs(self.plates))

    @cached_property
    def _least_movement(self) -> float:
        """The least share of the plates' movement that the edges have in a member mode: see MEMBER_MOVEMENT."""
        plates = self.plates
        longest_arm = 0.0  # Over the narrower flange's width, or over the depth if that is less.
        for restraint in plates.member.restraints:
            if restraint.x is not None and restraint.stiffness("lateral"):
                panel, where, eta = plates.at_node(
                    plates.node(restraint.x), restraint.level, restraint.offset
                )
                arm = float(max(eta - 1, -eta) * panel.h[where].item())
                width = min(plates.h[where].item(), panel.flanges.b[where].min())
                longest_arm = max(longest_arm, arm / width)
        # Twice what the longest arm gives the edge, over what half a width gives the tips.
        return float(np.clip(4 * longest_arm, *MEMBER_MOVEMENT))

    def _derivatives(self, y: Array) -> list[Derivatives]:
        return self.plates.lateral_derivatives(self.space.coefficients(self.unknowns(y)))

    def _movement(self, derivatives: list[Derivatives]) -> float:
        """How far the edges move in a shape with these `derivatives`, over the least that a member mode needs."""
        at_edges = largest = 0.0
        for p, (in_web, at_flanges) in zip(self.plates.panels, derivatives, strict=True):
            tips = at_flanges[web.VE] / p.h * np.minimum(p.flanges.b, self.plates.h) / 2 + at_flanges[web.C]
            lateral = np.abs(in_web[web.V])
            largest = max(largest, lateral.max(), np.abs(tips).max())
            at_edges = max(at_edges, lateral[..., [0, -1]].max())
        return float(at_edges / largest / self._least_movement)

    def is_member(
        self, y: Array, known_share: float = 0.0, derivatives: list[Derivatives] | None = None
    ) -> bool:
        """Whether the shape y, of unit length, is that of a member mode.

        A share of the energy that is known to be in the member part mostly settles the question at no cost.
        `derivatives` are those of the shape, if they are at hand.
        """
        has_share = known_share >= MEMBER_SHARE or y @ self._member_part(y) >= MEMBER_SHARE
        return bool(has_share) and self._movement(derivatives or self._derivatives(y)) >= 1

    @cached_property
    def _edge_driven(self) -> tuple[lanczos.Pairs, int | None, dict[int, float]]:
        """The modes among the shapes that forces on the edges produce.

        Returns:
            The modes, by rising 1/λ; the index of the lowest member mode, if there is one; and the `_movement` of
            each mode with a lower factor than that, by its index.
        """

        def apply(y: Array) -> Array:
            return self._member_part(self.operator(self._member_part(y)))

        # Each brace may bring a mode that only seems to move the edges.
        braces = min(len(self.plates.member.restraints), 100)
        start = self._member_part(lanczos.noise(self.space.size))
        for pairs in lanczos.lanczos(apply, start, steps=200 + 2 * braces, every=20):
            index = None
            passed_over = {}
            below_limit = np.flatnonzero(pairs.values * self.limit > 1).tolist()
            for k in reversed(below_limit[-3 - braces :]):
                movement = self._movement(self._derivatives(pairs.vectors(k)))
                if movement >= 1:
                    index = k
                    break
                passed_over[k] = movement
            if index is not None and (pairs.residuals[index:] < lanczos.SETTLED * pairs.values[index]).all():
                break
        return pairs, index, passed_over

    def lowest_smooth(self) -> Root | None:
        """The lowest member mode among the shapes that forces on the edges produce."""
        pairs, index, _ = self._edge_driven
        return None if index is None else Root(1 / float(pairs.values[index]), pairs.vectors(index))

    def lowest(self) -> Root:
        """The lowest member mode among all shapes. There must be a `lowest_smooth`."""
        pairs, index, _ = self._edge_driven
        bound = self.lowest_smooth()
        assert bound and index is not None
        neighbours = pairs.vectors(slice(max(index - 3, 0), index + 1))
        lower = self._search(bound.factor, bound.shape + neighbours.sum(1))
        return min([bound, *lower], key=lambda root: root.factor)

    def nearly_member(self) -> Root | None:
        """The least factor of the shapes whose edges move too little for a member mode, raised for what they lack.

        Each is divided by the root of its movement. A steeper rise would outrun the fall that a thinner web brings.
        """
        pairs, _, passed_over = self._edge_driven
        values = ((float(pairs.values[k]) * movement**0.5, k) for k, movement in passed_over.items())
        value, k = max(values, default=(0.0, 0))
        return Root(1 / value, pairs.vectors(k)) if value * self.limit > 1 else None

    def _search(self, bound: float, start: Array) -> Iterator[Root]:
        """The member modes below the factor `bound` that `start` contains, by Lanczos's method shifted to near it."""
        k = self._subdiagonals
        shift = 0.9 * bound
        # K + shift·G may be indefinite, so it is factored by LU, in LAPACK's general band storage.
        band = np.zeros((3 * k + 1, self.space.size), order="F")
        band[2 * k :] = self.K + shift * self.G
        for d in range(1, k + 1):
            band[2 * k - d, d:] = band[2 * k + d, :-d]
        lu, pivots, singular = lapack.dgbtrf(band, k, k, overwrite_ab=1)
        if singular:
            return

        def apply(y: Array) -> Array:
            """The map whose eigenvalues are λ/(λ − shift)."""
            return self.shape(lapack.dgbtrs(lu, k, k, self._forces(y), pivots)[0])

        *_, pairs = lanczos.lanczos(apply, start, steps=60, every=60)
        below_bound = (pairs.values < 0) | (pairs.values > bound / (bound - shift))
        for y in filter(self.is_member, pairs.vectors(slice(None)).T[below_bound]):
            reciprocal = float(y @ self.operator(y))
            if reciprocal > 0:
                yield Root(1 / reciprocal, y)
