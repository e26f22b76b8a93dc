"""Constraints that are not linear in the unknowns, and springs at points, by the augmented Lagrangian method.

Each has its force as an unknown. An iteration adds penalty·(stretch − compliance·force) to that force, so that at
equilibrium the constraint is met exactly, whatever the penalty.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.chain_rule import potential_gradient
from beamstab.arrays import Array, Indices
from beamstab.kernels.response import V
from beamstab.ritz.basis import ORDERS
from beamstab.ritz.pattern import Block
from beamstab.ritz.space import Space


@dataclass(frozen=True, eq=False)
class PenaltyConstraints:
    """All those of one mesh and its space. Each stretches by the sum of row·(change of the motions) over its terms.

    A support or a spring has one term, and a condition of continuity has one on each side of its node.
    """

    mesh: AxisMesh
    space: Space
    owner: Indices
    """The constraint that each term belongs to, in rising order."""
    point: Indices
    """Where each term acts, as a flat index among all quadrature points. It is at an end of its element."""
    rows: Array
    """The factors on the motions: (motions, terms)."""
    compliance: Array
    """The stretch of each constraint under a unit force: zero if it is rigid."""
    penalty: Array
    """The stiffness of each constraint in the tangent. This sets the rate of convergence, and not the equilibrium."""

    def at_terms(self, samples: Array) -> Array:
        """The values where the terms act, from `samples` whose last axes are (elements, points)."""
        return samples.reshape(len(samples), -1).take(self.point, 1)

    def stretches(self, motions: Array) -> Array:
        """The stretch of each constraint, from the change of the motions where the terms act: (motions, terms)."""
        return np.asarray(np.bincount(self.owner, (self.rows * motions).sum(0)), float)

    @cached_property
    def _on_unknowns(self) -> tuple[Array, list[tuple[slice, Indices]]]:
        """How the terms follow the unknowns of their nodes.

        Returns:
            For each term, the derivatives of V, W and Φ per unit of each such unknown: (terms, 9, the most unknowns).
            And for each group of nodes that has constraints, its unknowns and their numbers.
        """
        basis, at_nodes = self.mesh.basis, self.space.pattern.at_nodes
        elements, points = np.divmod(self.point, len(basis.points))
        runs = [at_nodes[node] for node in elements + (points > 0)]
        derivatives = np.zeros((len(runs), 3, 3, max(run.stop - run.start for run in runs)))
        owners = defaultdict(set)
        for term, (element, point, run) in enumerate(zip(elements, points, runs, strict=True)):
            unknowns, block = self.space.blocks[element]
            first, last = max(run.start, unknowns.start), min(run.stop, unknowns.stop)
            by_field = block.reshape(3, basis.size, -1)[..., first - unknowns.start : last - unknowns.start]
            by_x = basis.tables[:, point] / self.mesh.h[element] ** ORDERS[..., 0]
            derivatives[term, ..., first - run.start : last - run.start] = by_x @ by_field
            owners[run.start, run.stop].add(self.owner[term])
        groups = [(slice(*run), np.array(sorted(numbers))) for run, numbers in owners.items()]
        return derivatives.reshape(len(runs), 9, derivatives.shape[-1]), groups

    def roots(self, q: Array) -> Iterator[Block]:
        """Blocks S whose SᵀS add up to the stiffness Σ penalty·(∂stretch)(∂stretch)ᵀ, in the geometry q."""
        derivatives, groups = self._on_unknowns
        gradient = potential_gradient(self.rows * np.sqrt(self.penalty[self.owner]), self.at_terms(q))
        by_term = (gradient[V:].T[:, None] @ derivatives)[:, 0]
        by_constraint = np.add.reduceat(by_term, np.searchsorted(self.owner, np.arange(len(self.penalty))))
        for unknowns, numbers in groups:
            yield Block(unknowns, by_constraint[numbers, : unknowns.stop - unknowns.start])


def penalty_for(mesh: AxisMesh, freedom: str, point: int, gap: float) -> float:
    """A penalty far above the member's own stiffness, and far below the reach of round-off.

    Args:
        mesh: The member's.
        freedom: What the constraint holds, by its name in the member file.
        point: The flat index of the quadrature point at which it acts.
        gap: The distance to the next support or restraint, over which the member's stiffness is taken.
    """
    c = mesh.central
    E, G = mesh.E[0, 0], mesh.G[0, 0]
    L = mesh.member.length
    span = max(gap, L / 1000)
    if freedom in ("twist", "warping"):
        against_slope = G * c.It.flat[point] * span + E * c.Iw.flat[point] / span
    else:
        second_moment = c.Iz if freedom.startswith("lateral") else c.Iy
        against_slope = E * second_moment.flat[point] / span
    if freedom in ("lateral", "vertical", "twist"):
        multiple = np.clip(1e7 * (30 * span / L) ** 3, 1e4, 1e7)
        return float(against_slope / span**2 * multiple)
    return float(against_slope * 1e6)
