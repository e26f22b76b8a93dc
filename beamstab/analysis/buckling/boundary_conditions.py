"""Supports and restraints out of the plane, as conditions on v and φ.

A point at height z above the pole moves sideways by v − zφ, and the section there turns in plan by v′ − zφ′.
"""

import math
from functools import partial

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.continuous_restraints import ContinuousRestraints
from beamstab.beam.mesh import Mesh
from beamstab.beam.pole import Pole
from beamstab.beam.restraints import (
    SAME_LEVEL,
    PointSpring,
    connect,
    hinge_springs,
    lateral_springs,
    restrain,
)
from beamstab.kernels.vlasov import PHI, PHI1, V1, V
from beamstab.ritz.constraints import Constraint, NodeConstraints, smooth
from beamstab.ritz.energy import Motion
from beamstab.ritz.space import Space

SCALES = (1.0, 1 / 64)
"""Comparable sizes of the fields v and φ: a twist of 1/64 moves a flange by a few mm."""

MIN_KINK = 1e-7
"""A smaller change in the pole's slope is round-off."""

_SMOOTH = smooth(2)


def _continuity_without_warping(step: float, kink: float, L: float) -> NodeConstraints:
    """The constraints at an inner node of a section that cannot warp, as rows on (v, L·v′, φ, L·φ′).

    There φ′ may jump, and only the turn in plan at the pole is continuous. `step` is the pole's rise across the node
    and `kink` is L times the fall of its slope, both in mm.
    """
    if abs(step) <= SAME_LEVEL * L:
        step = 0.0
    if abs(kink) <= MIN_KINK * L:
        kink = 0.0
    return (
        Constraint((0.0, 0.0, 1.0, 0.0), (0.0, 0.0, -1.0, 0.0)),  # The twist.
        Constraint((1.0, 0.0, 0.0, 0.0), (-1.0, 0.0, -step, 0.0)),  # The lateral displacement.
        Constraint((0.0, 1.0, 0.0, 0.0), (0.0, -1.0, kink, 0.0)),  # The turn in plan.
    )


class BoundaryConditions:
    """The lateral supports and restraints of all members of a mesh."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.pole = Pole(mesh)
        self.stiffness: Array = (mesh.E / mesh.length**3 * mesh.constants.Iz).take(mesh.first_points)
        """EIz/L³ of each member, to which its springs are referred."""
        self.continuous_restraints = ContinuousRestraints(mesh, self.pole, self.stiffness)

    def _continuity(self, m: int) -> list[NodeConstraints]:
        """For each node of member m, the constraints that join the elements on its two sides."""
        if not self.pole.unwarped[m]:
            return [(), *[_SMOOTH] * (len(self.mesh.nodes[m]) - 2), ()]
        elements = self.mesh.elements(m)
        L = self.mesh.members[m].length
        z = self.pole.z[elements]
        steps = z[1:, 0] - z[:-1, -1]
        kinks = -np.diff(L * self.pole.slope[elements, 0])
        inner = map(partial(_continuity_without_warping, L=L), steps.tolist(), kinks.tolist())
        return [(), *inner, ()]

    def _motions(self, m: int, spring: PointSpring, fixed: set[tuple[int, str]]) -> list[Motion]:
        """The motions that a spring of member m resists. `fixed` has the node and freedom of each rigid spring."""
        if spring.freedom == "twist":
            return [{PHI: 1.0}]
        if spring.freedom == "warping":
            return [{PHI1: 1.0}]
        if spring.freedom == "lateral":
            # Without twist the height does not matter, and members that differ in it can share their space.
            z = 0.0 if (spring.node, "twist") in fixed else self._place(m, spring)[0]
            return [{V: 1.0, PHI: -z}]
        if spring.freedom == "lateral_rotation":
            z, pole_slope = self._place(m, spring)
            if self.pole.unwarped[m] or (spring.node, "warping") in fixed:
                z = 0.0
            return [{V1: 1.0, PHI: pole_slope, PHI1: -z}]
        return []

    def _across_hinge(self, m: int, spring: PointSpring) -> list[tuple[Motion, Motion]]:
        """The motions, before and after a hinge of member m, between which one of its springs acts."""
        unwarped = self.pole.unwarped[m]
        sides = []
        for side in range(2):
            z, pole_slope = self._place(m, spring, side)
            motions: dict[str, Motion] = {
                "lateral": {V: 1.0, PHI: -z},
                "twist": {PHI: 1.0},
                "lateral_rotation": {V1: 1.0, PHI: pole_slope, PHI1: 0.0 if unwarped else -z},
                "warping": {} if unwarped else {PHI1: 1.0},
            }
            sides.append(motions.get(spring.freedom, {}))
        before, after = sides
        return [(before, after)] if after else []

    def _place(self, m: int, spring: PointSpring, side: int = 1) -> tuple[float, float]:
        """The height of a spring above the pole, and the pole's slope: after its node, or on `side` 0 before it."""
        mesh = self.mesh
        node = mesh.first[m] + m + spring.node
        element, point = divmod(mesh.beside[side, node], len(mesh.basis.points))
        z = mesh.node_level(spring.level)[node] + spring.offset - self.pole.z[element, point]
        return float(z), float(self.pole.slope[element, 0])

    def space(self, m: int) -> Space:
        """The motions (v, φ) that member m's restraints allow, with its springs at points."""
        mesh = self.mesh
        springs = lateral_springs(mesh, m, warps=not self.pole.unwarped[m])
        fixed = {(spring.node, spring.freedom) for spring in springs if spring.stiffness == math.inf}
        constraints = self._continuity(m)
        scales = len(SCALES), mesh.members[m].length, float(self.stiffness[m])
        connect(constraints, hinge_springs(mesh, m), partial(self._across_hinge, m), *scales)
        restrain(constraints, springs, partial(self._motions, m, fixed=fixed), *scales)
        element_constraints = self.continuous_restraints.element_constraints(m, constraints)
        return Space(mesh.basis, SCALES, mesh.shares(m), tuple(constraints), element_constraints)
