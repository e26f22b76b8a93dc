"""Continuous restraints: the elastic ones as an energy density, the rigid ones as constraints between v and φ."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh
from beamstab.beam.pole import Pole
from beamstab.beam.restraints import SAME_LEVEL, LineSpring, line_springs, restraint_energy
from beamstab.errors import InputError
from beamstab.kernels.vlasov import PHI, PHI1, V1, V
from beamstab.notices import Notice
from beamstab.ritz.constraints import Constraint, NodeConstraints, Row, unit_row
from beamstab.ritz.energy import Motion
from beamstab.ritz.pattern import ElementConstraint

RIGID_LINE = 1e12
"""A continuous spring counts as rigid above this many EIz/L⁴, where round-off would exceed its give."""

STIFFEST_SHEETING = 1e10
"""Springs on a slope are capped at this many EIz/L², for the same reason."""

MAX_SLOPE_CONSTRAINTS = 100
"""The most elements with a constraint on slopes. They share their unknowns, at a cost that grows with the cube."""

KINK = 1e-5
"""The least change in the slope of a line that is not round-off."""

_LATERAL, _TWIST = range(2)
"""The numbers of the fields v and φ."""


class _Line(NamedTuple):
    """A rigid restraint along one element. Its height and slope are taken from the pole."""

    z: Array
    slope: Array
    freedom: str


def _element_constraints(
    element: int, lines: list[_Line], L: float, level_pole: bool
) -> list[ElementConstraint]:
    """The constraints that the rigid restraints of one element put on v and φ.

    `L` is the member's length, and `level_pole` says whether the pole is parallel to x along the element.
    """
    held = {line.freedom for line in lines}
    lateral = [line.z for line in lines if line.freedom == "lateral"]
    heights = lateral + [line.z for line in lines if line.freedom == "lateral_rotation"]
    # Restraints of lateral rotation alone hold only the slope of v.
    order = 0 if lateral else 1

    def differ(levels: list[Array]) -> bool:
        return any(np.abs(z - levels[0]).max() > SAME_LEVEL * L for z in levels)

    constraints = []
    if "twist" in held or differ(lateral):
        constraints.append(ElementConstraint(element, _TWIST))
        if heights:
            constraints.append(ElementConstraint(element, _LATERAL, order=order))
        return constraints
    if "lateral_rotation" in held and (not level_pole or any(np.ptp(z) for z in heights)):
        raise InputError(
            'restraints: lateral_rotation cannot be "fixed" continuously along a sloping line. Give a stiffness.'
        )
    if heights:
        constraints.append(ElementConstraint(element, _LATERAL, _TWIST, tuple(heights[0].tolist()), order))
    if "warping" in held or differ(heights):
        constraints.append(ElementConstraint(element, _TWIST, order=1))
    return constraints


def _lateral_line(lines: list[_Line]) -> _Line | None:
    """The first of these lines that is held sideways, if any is."""
    return next((line for line in lines if line.freedom == "lateral"), None)


def _line_rows(z: float, slope: float, L: float) -> list[Row]:
    """The rows of v − zφ and of its slope per the length L, at a node where the line has this height and slope."""
    return [(1.0, 0.0, -z, 0.0), (0.0, 1.0, -slope * L, -z)]


class ContinuousRestraints:
    """The continuous restraints of all members of a mesh, for the model with rigid sections.

    Args:
        mesh: The members.
        pole: The line whose lateral displacement is v.
        stiffness: Each member's EIz/L³ in N/mm, against which a spring is judged to be rigid.

    Attributes:
        density: The energy per length of the restraints that are not rigid.
    """

    def __init__(self, mesh: Mesh, pole: Pole, stiffness: Array) -> None:
        self.mesh, self.pole = mesh, pole
        self._lines: dict[int, list[_Line]] = {}
        elastic = []
        for m, member in enumerate(mesh.members):
            unit = stiffness[m]
            L = member.length
            rigid_from = {"lateral": RIGID_LINE * unit / L, "twist": RIGID_LINE * unit * L}
            for spring in line_springs(mesh, m):
                if spring.stiffness >= rigid_from.get(spring.freedom, math.inf):
                    self._add_rigid(spring)
                elif spring.freedom in ("lateral_rotation", "shear"):
                    capped = min(spring.stiffness, STIFFEST_SHEETING * unit * L)
                    elastic.append(spring._replace(stiffness=capped))
                else:
                    elastic.append(spring)
        self.density = restraint_energy(mesh, elastic, self._motion)

    def _line(self, spring: LineSpring) -> tuple[Array, Array]:
        """The height of a spring's line above the pole, and the slope of that height."""
        mesh, elements = self.mesh, spring.elements
        z = mesh.level(spring.level)[elements] + spring.offset - self.pole.z[elements]
        # A line that is level but for round-off is made exactly so.
        is_level = np.ptp(z, axis=1, keepdims=True) < 1e-13 * mesh.length[elements]
        z = np.where(is_level, z[:, :1], z)
        return z, (z - z[:, :1]) @ mesh.basis.derivative.T / mesh.h[elements]

    def _motion(self, spring: LineSpring) -> Motion:
        """The motion that an elastic spring resists."""
        z, slope = self._line(spring)
        motions: dict[str, Motion] = {
            "lateral": {V: 1.0, PHI: -z},  # v − zφ
            "twist": {PHI: 1.0},
            "lateral_rotation": {V1: 1.0, PHI: self.pole.slope[spring.elements], PHI1: -z},
            "warping": {PHI1: 1.0},
            "shear": {V1: 1.0, PHI: -slope, PHI1: -z},  # (v − zφ)′
        }
        return motions[spring.freedom]

    def _add_rigid(self, spring: LineSpring) -> None:
        """Records a rigid spring as a line on each of its elements."""
        for element, line in enumerate(zip(*self._line(spring), strict=True), spring.elements.start):
            self._lines.setdefault(element, []).append(_Line(*line, spring.freedom))

    def element_constraints(
        self, m: int, constraints: list[NodeConstraints]
    ) -> tuple[ElementConstraint, ...]:
        """The constraints along the elements of member m. What they imply at its nodes is added to `constraints`."""
        if not self._lines:
            return ()
        L = self.mesh.members[m].length
        along_member = []
        last_z = last_slope = math.inf
        for element, in_mesh in enumerate(range(self.mesh.first[m], self.mesh.first[m + 1])):
            lines = self._lines.get(in_mesh, [])
            level_pole = abs(self.pole.slope[in_mesh, 0]) < 1e-8
            for constraint in _element_constraints(element, lines, L, level_pole):
                along_member.append(constraint)
                if constraint.order:
                    continue
                if constraint.factor:
                    line = _lateral_line(lines)
                    assert line is not None
                    z, slope = line.z[0], line.slope[0]
                    # Round-off must not pass for a kink in the line, which would hold the twist there.
                    if abs(z - last_z) < SAME_LEVEL * L:
                        z = last_z
                        if abs(slope - last_slope) < KINK:
                            slope = last_slope
                    last_z, last_slope = line.z[-1], line.slope[-1]
                    at_start = _line_rows(z, slope, L)
                    at_end = _line_rows(last_z, last_slope, L)
                else:
                    at_start = at_end = [unit_row(2, 2 * constraint.field + order) for order in range(2)]
                constraints[element] += tuple(Constraint((), row) for row in at_start)
                constraints[element + 1] += tuple(Constraint(row, ()) for row in at_end)
        on_slopes = {constraint.element for constraint in along_member if constraint.order}
        if len(on_slopes) > MAX_SLOPE_CONSTRAINTS:
            raise InputError(
                f'restraints: warping or lateral_rotation is "fixed" continuously past over {MAX_SLOPE_CONSTRAINTS} '
                "loads, restraints and kinks. Give it a large stiffness instead."
            )
        return tuple(along_member)

    def first_kink(self, m: int) -> float | None:
        """The first x at which a rigidly held line of member m steps or kinks. Rigid sections cannot twist there."""
        mesh, pole = self.mesh, self.pole
        for element, x in enumerate(mesh.nodes[m][1:-1], mesh.first[m] + 1):
            previous = element - 1
            left = self._lines.get(previous, [])
            right = self._lines.get(element, [])
            before, after = _lateral_line(left), _lateral_line(right)
            if before and after and not any(line.freedom == "twist" for line in left + right):
                step = before.z[-1] + pole.z[previous, -1] - after.z[0] - pole.z[element, 0]
                kink = before.slope[-1] + pole.slope[previous, 0] - after.slope[0] - pole.slope[element, 0]
                if abs(step) > SAME_LEVEL * mesh.members[m].length or abs(kink) > KINK:
                    return x
        return None

    def allow_ripples(self, element: int) -> bool:
        """Whether very short waves of twist about the pole are free on this element."""
        near = SAME_LEVEL * self.mesh.length[element, 0]
        return all(
            line.freedom in ("lateral", "lateral_rotation") and np.abs(line.z).max() < near
            for line in self._lines.get(element, ())
        )

    def longest(self) -> Array | None:
        """The length in mm to which each element should be limited, or None without elastic restraints.

        On springs k a member buckles in half waves of π(EI/k)^¼, and an element resolves about three. The limit is
        never below 1/64 of the member.
        """
        if not self.density:
            return None
        mesh = self.mesh
        EIw = mesh.E * mesh.central.Iw
        # k/EI for twist, plus that for lateral bending.
        ratios = np.divide(self.density.get((PHI, PHI), 0.0), EIw, out=np.zeros_like(EIw), where=EIw > 0)
        ratios += self.density.get((V, V), 0.0) / (mesh.E * mesh.constants.Iz)
        three_half_waves = 10 / np.maximum(ratios.max(1), 1e-100) ** 0.25
        return np.maximum(three_half_waves, mesh.length[:, 0] / 64)


def kink_warnings(mesh: Mesh, m: int) -> list[Notice]:
    """The warning, for any analysis with rigid sections, that a rigidly held line of member m steps or kinks."""
    member = mesh.members[m]
    if not [
        restraint for restraint in member.restraints if restraint.x is None and restraint.lateral == "fixed"
    ]:
        return []
    alone = Mesh([member], [mesh.nodes[m]], mesh.basis)
    # Against an infinite stiffness, only the restraints that are "fixed" count as rigid.
    x = ContinuousRestraints(alone, Pole(alone), np.array([math.inf])).first_kink(0)
    if x is None:
        return []
    text = (
        f"A line that is rigidly held sideways steps or kinks at x = {x:g} mm. Rigid sections then cannot twist there, "
        "but a real web bends, so this result can be several times too stiff. A stiff spring does the same. Use "
        "`buckle --model distortional`."
    )
    return [Notice("kinked-restraint", text)]
