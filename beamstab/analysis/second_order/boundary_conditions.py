"""Supports and restraints as conditions on the fields V, W and Φ.

A rigid condition that stays linear at any twist is built into the space. The others, and the springs at points,
are penalty constraints. Continuous restraints act on V − zΦ, as they do in buckling.
"""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamstab.analysis.second_order.actions import UNIT, force, major_slope, minor_slope, plan_slope
from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.chain_rule import gradient_of
from beamstab.analysis.second_order.penalty_constraints import PenaltyConstraints, penalty_for
from beamstab.arrays import Array, Density, Mask
from beamstab.beam.restraints import (
    PointSpring,
    hinge_springs,
    in_plane_springs,
    lateral_springs,
    spring_between,
)
from beamstab.kernels.response import (
    LIFT,
    PHI,
    PHI1,
    PHI2,
    SINE,
    SINE1,
    SWAY,
    SWAY1,
    TILT,
    TURN,
    TWIST,
    V1,
    V2,
    VERSINE,
    VERSINE1,
    WARP,
    V,
    motion_gradients,
)
from beamstab.model.supports import FREEDOMS
from beamstab.ritz.constraints import Constraint, NodeConstraints, Row, add_support, continuous, smooth
from beamstab.ritz.energy import Motion
from beamstab.ritz.space import Space

SCALES = (1.0, 0.25, 1 / 64)
"""The rough sizes of V, W and Φ at equal energy."""
ON_AXIS = 1e-10
"""A distance below this share of the length is none."""
_FROM_BUCKLING = (V, V1, V2, PHI, PHI1, PHI2)
"""The place in q of each derivative of the buckling problem, whose fields are v and φ."""


def _motion(mesh: AxisMesh, spring: PointSpring) -> Array:
    """What a spring resists, as factors on the kernel's motions."""
    y, z = mesh.place(spring.level, spring.node)
    z += spring.offset
    motions = {
        "vertical": force(0.0, 1.0, y, z),
        "rotation": major_slope(mesh.at_node(mesh.central.ys, spring.node)),
        "lateral": force(1.0, 0.0, y, z),
        "twist": UNIT[TWIST],
        "lateral_rotation": plan_slope(y, z),
        "warping": UNIT[WARP],
    }
    return motions[spring.freedom]


def _is_linear(motion: Array, length: float) -> bool:
    """Whether a motion is linear in the fields at any twist."""
    arms = motion[[VERSINE, SINE, VERSINE1, SINE1]]
    return not motion[[TILT, TURN]].any() and np.abs(arms).max() <= ON_AXIS * length


def _linearised(motion: Array, length: float) -> Row:
    """A motion that is linear, or acts where Φ = 0, as factors on (V, V′, W, W′, Φ, Φ′)."""
    on_twist_rate = motion[WARP]
    if abs(motion[SINE1]) > ON_AXIS * length:
        on_twist_rate += motion[SINE1]
    return (*motion[[SWAY, SWAY1, LIFT, TILT, TWIST]].tolist(), float(on_twist_rate))


def _widened(row: Row) -> Row:
    """A row on (v, v′, φ, φ′) as one on (V, V′, W, W′, Φ, Φ′)."""
    return (*row[:2], 0.0, 0.0, *row[2:]) if row else ()


class BoundaryConditions:
    """Everything that holds the member of one mesh, and joins its elements.

    Attributes:
        unwarped: Whether the section cannot warp.
        restraint_density: The energy per length of the continuous springs, on the derivatives q.
        constrained_elements: The elements with a rigid continuous restraint.
        nodes: The nodes with a support or a point restraint.
        space: The polynomials for V, W and Φ that meet the linear constraints.
        penalty_constraints: The other constraints and the springs at points, or None if there are none.
    """

    def __init__(self, mesh: AxisMesh) -> None:
        self.mesh = mesh
        self.unwarped = mesh.unwarped
        restraints = mesh.continuous_restraints
        self.restraint_density: Density = {
            (_FROM_BUCKLING[i], _FROM_BUCKLING[j]): stiffness
            for (i, j), stiffness in restraints.density.items()
        }
        places = [item.x for item in mesh.member.boundary_conditions if item.x is not None]
        self.nodes = sorted({mesh.node(0, x) for x in places})

        # Rigid continuous restraints are written on the two fields of buckling. Here W lies between those.
        at_nodes: list[NodeConstraints] = [()] * len(mesh.nodes[0])
        along_elements = tuple(
            constraint._replace(field=2 * constraint.field, master=2 * constraint.master)
            for constraint in restraints.element_constraints(0, at_nodes)
        )
        self.constrained_elements = sorted({constraint.element for constraint in along_elements})
        self._linear: list[NodeConstraints] = []
        for at_node in at_nodes:
            self._linear.append(
                tuple(Constraint(_widened(before), _widened(after)) for before, after, _ in at_node)
            )

        self._terms: list[tuple[int, int, Array]] = []
        self._stiffnesses: list[tuple[float, float]] = []
        self._add_point_springs()
        self._add_continuity()
        self._add_hinges()
        self._along_elements = along_elements
        self.space = Space(mesh.basis, SCALES, mesh.shares(0), tuple(self._linear), along_elements)
        self.penalty_constraints: PenaltyConstraints | None = None
        if self._terms:
            owner, point, rows = map(np.array, zip(*self._terms, strict=True))
            stiffness, penalty = np.array(self._stiffnesses).T
            self.penalty_constraints = PenaltyConstraints(
                mesh, self.space, owner, point, rows.T, 1 / stiffness, np.minimum(stiffness, penalty)
            )

    @cached_property
    def rippling(self) -> Mask:
        """Whether ever shorter waves of twist cost no more than G·It: a column with a row for each element."""
        mesh = self.mesh
        centred = np.abs(mesh.central.zs).max(1) < ON_AXIS * mesh.member.length
        free = np.full(mesh.h.shape, self.unwarped)
        for element in self.constrained_elements:
            if not (centred[element] and mesh.continuous_restraints.allow_ripples(element)):
                free[element] = False
        return free

    def linearised_space(self, unit: float) -> Space:
        """The space for small motions from the straight member, in which the penalty constraints are linear too.

        Its springs are referred to the stiffness `unit`.
        """
        mesh = self.mesh
        gradients = motion_gradients(np.zeros(12))
        # For each penalty constraint: its node, and its motion before and after that.
        sides: dict[int, tuple[int, list[Motion]]] = {}
        for owner, point, row in self._terms:
            element, place = divmod(point, len(mesh.basis.points))
            at_end = place > 0
            _, motions = sides.setdefault(owner, (element + at_end, [{}, {}]))
            motion = {i - V: factor for i, factor in gradient_of(row, gradients).items()}
            if at_end:
                motions[0] = {i: -factor for i, factor in motion.items()}
            else:
                motions[1] = motion
        constraints = list(self._linear)
        for owner, (node, (before, after)) in sides.items():
            stiffness, _ = self._stiffnesses[owner]
            constraints[node] += (spring_between(before, after, stiffness, 3, mesh.member.length, unit),)
        return Space(mesh.basis, SCALES, mesh.shares(0), tuple(constraints), self._along_elements)

    def _add_penalty(self, terms: list[tuple[int, Array]], stiffness: float, penalty: float) -> None:
        """Adds a penalty constraint. Each term is a quadrature point, and the factors on the motions there."""
        self._terms += [(len(self._stiffnesses), point, row) for point, row in terms]
        self._stiffnesses.append((stiffness, penalty))

    def _gaps(self) -> dict[int, float]:
        """The distance from each held node to the nearest other, or the member's length if there is no other."""
        L = self.mesh.member.length
        spans = np.diff([self.mesh.nodes[0][node] for node in self.nodes]).tolist()
        return dict(zip(self.nodes, map(min, pairwise([L, *spans, L])), strict=False))

    def _add_point_springs(self) -> None:
        """Adds the supports and the point restraints."""
        mesh = self.mesh
        L = mesh.member.length
        gaps = self._gaps()
        at_nodes = [*in_plane_springs(mesh, 0), *lateral_springs(mesh, 0, not self.unwarped)]
        springs = [spring for spring in at_nodes if spring.freedom in FREEDOMS]
        untwisted = {
            spring.node for spring in springs if spring.freedom == "twist" and spring.stiffness == math.inf
        }
        for spring in springs:
            motion = _motion(mesh, spring)
            if spring.stiffness == math.inf and (spring.node in untwisted or _is_linear(motion, L)):
                add_support(self._linear, spring.node, _linearised(motion, L))
            else:
                point = int(mesh.beside[1, spring.node])
                penalty = penalty_for(mesh, spring.freedom, point, gaps[spring.node])
                self._add_penalty([(point, motion)], spring.stiffness, penalty)

    def _add_continuity(self) -> None:
        """Joins the elements. Without warping Φ′ may jump, and only rotations at the shear centre are continuous."""
        mesh = self.mesh
        L = mesh.member.length
        mean_gap = L / max(len(self.nodes) - 1, 1)
        values_and_slopes = smooth(3)
        hinges = {spring.node for spring in hinge_springs(mesh, 0)}
        for node in sorted(set(range(1, len(mesh.h))) - hinges):
            before, after = points = mesh.beside[:, node]
            ys, zs = mesh.central.ys.take(points), mesh.central.zs.take(points)
            if not self.unwarped:
                self._linear[node] += values_and_slopes
            elif np.abs([ys, zs]).max() < ON_AXIS * L:
                self._linear[node] += values_and_slopes[:-1]  # All but Φ′
            else:
                self._linear[node] += values_and_slopes[::2]  # The values alone
                for freedom, slope, centre in (
                    ("rotation", major_slope, ys),
                    ("lateral_rotation", minor_slope, zs),
                ):
                    jump = [(before, -slope(centre[0])), (after, slope(centre[1]))]
                    self._add_penalty(jump, math.inf, penalty_for(mesh, freedom, after, mean_gap))

    def _add_hinges(self) -> None:
        """Joins the two sides of each hinge. Its pin twists with the section."""
        mesh = self.mesh
        L = mesh.member.length
        mean_gap = L / max(len(self.nodes) - 1, 1)
        for spring in hinge_springs(mesh, 0):
            if not spring.stiffness or (spring.freedom == "warping" and self.unwarped):
                continue
            motion = _motion(mesh, spring)
            if spring.freedom == "lateral_rotation":
                # It is about the section's own z axis, as the released rotation is about its own y axis.
                level, offset = ("shear-centre", 0.0) if self.unwarped else (spring.level, spring.offset)
                motion = minor_slope(mesh.place(level, spring.node)[1] + offset)
            if spring.stiffness == math.inf and _is_linear(motion, L):
                self._linear[spring.node] += continuous([_linearised(motion, L)])
            else:
                before, after = mesh.beside[:, spring.node]
                penalty = penalty_for(mesh, spring.freedom, after, mean_gap)
                self._add_penalty([(before, -motion), (after, motion)], spring.stiffness, penalty)
