"""The loads in the plane of symmetry, as arrays on a mesh.

The member file's signs change to the kernels' here. The kernels hold in any right-handed frame, so z stays up:
forces are positive upward, N in tension, and M = ∫σ z dA in hogging.
"""

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.load_case import CONSTANT, FACTORED, Action, LoadCase
from beamstab.beam.mesh import Mesh
from beamstab.model import profiles


def at_factor(values: Array, factor: float) -> Array:
    """The sum of a quantity's constant case, if it has one, and `factor` times its factored case."""
    total = factor * values[FACTORED]
    return total + values[CONSTANT] if len(values) > 1 else total


def covered_by(mesh: Mesh, m: int, action: Action) -> slice:
    """The elements of member m on which a line action lies."""
    assert action.end is not None
    return mesh.covered(m, action.start, action.end)


def intensity(mesh: Mesh, m: int, action: Action, component: str) -> Array | float:
    """One component of a line action, at the quadrature points of its elements. "down" includes any self-weight."""
    elements = covered_by(mesh, m, action)
    values = getattr(action, component)
    if isinstance(values, tuple):
        first = mesh.first[m]
        nodes = mesh.nodes[m][elements.start - first : elements.stop - first + 1]
        start, end = np.array(profiles.between(values, nodes)).reshape(-1, 2).T[:, :, None]
        values = start + (end - start) * mesh.basis.points
    if component == "down" and action.weight:
        unit_weight = action.weight * mesh.members[m].material.unit_weight
        values = values + unit_weight * mesh.integrals.volume[elements]
    return values


def axial_force(mesh: Mesh, m: int, case: LoadCase) -> Array:
    """The tension that a case causes in member m, at its quadrature points. A push compresses all beyond it."""
    elements = mesh.elements(m)
    h = mesh.h[elements]
    at_nodes = np.zeros(len(h) + 1)
    per_length = np.zeros(mesh.sizes[0, elements].shape)
    for action in case:
        if not action.push:
            continue
        first = mesh.index(m, action.start)
        if action.end is None:
            at_nodes[first] += action.push
        else:
            per_length[first : mesh.index(m, action.end)] += intensity(mesh, m, action, "push")
    within = h * (per_length @ mesh.basis.integral.T)
    at_nodes[1:] += within[:, -1]
    compression = at_nodes.cumsum()[:-1, None] + within
    # Where the pushes have balanced, what is left is round-off.
    return np.where(np.abs(compression) > 1e-12 * np.abs(at_nodes).sum(), -compression, 0.0)


class NodalLoads:
    """The loads in the plane of all members of a mesh. Torques, eccentricities and lateral forces are left out.

    The first axis of each array holds the factored loads and then, if there are any, the constant ones.

    Attributes:
        force: The upward force at each node.
        force_height: Σ force·z at each node.
        couple: C in the potential C·W′ at each node. M falls by C across the node.
        line: The upward force per length, at the quadrature points.
        line_height: Σ force per length·z, likewise.
        line_push: The force per length along +x, likewise.
        line_couple: Σ that force·z, likewise. It is the `couple` per length.
        axial: The axial force, likewise.
        has_line_loads: Whether any member has a line load.
        has_axial_loads: Whether any member has an axial load.
        totals: For each member, the sum of the sizes of its factored loads, as a force.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        cases = 2 if any(loads.constant for loads in mesh.loads) else 1
        elements = len(mesh.h)
        nodes = elements + len(mesh.members)
        self.force, self.force_height, self.couple = np.zeros((3, cases, nodes))
        self.line, self.line_height, self.line_push, self.line_couple, self.axial = np.zeros(
            (5, cases, *mesh.sizes.shape[1:])
        )
        self.has_line_loads = self.has_axial_loads = False
        self.totals = []
        for m, (factored, constant) in enumerate(mesh.loads):
            self.totals.append(sum(self._add(FACTORED, m, action) for action in factored))
            for action in constant:
                self._add(CONSTANT, m, action)
            for case, actions in enumerate((factored, constant)):
                if any(action.push for action in actions):
                    self.axial[case, mesh.elements(m)] = axial_force(mesh, m, actions)
                    self.has_axial_loads = True

    def _add(self, case: int, m: int, action: Action) -> float:
        """Adds an action on member m, and returns its size as a force."""
        return self._add_point(case, m, action) if action.end is None else self._add_line(case, m, action)

    def _add_point(self, case: int, m: int, action: Action) -> float:
        mesh = self._mesh
        node = mesh.node(m, action.start)
        z = mesh.node_level(action.level)[node] + action.offset
        self.force[case, node] -= action.down
        self.force_height[case, node] -= action.down * z
        self.couple[case, node] += action.moment + action.push * z
        return abs(action.down) + abs(action.push) + abs(action.moment) / mesh.members[m].length

    def _add_line(self, case: int, m: int, action: Action) -> float:
        mesh = self._mesh
        elements = covered_by(mesh, m, action)
        down = intensity(mesh, m, action, "down")
        z = mesh.level(action.level)[elements] + action.offset
        self.line[case, elements] -= down
        self.line_height[case, elements] -= down * z
        self.has_line_loads = True
        size = np.abs(down)
        if action.push:
            push = intensity(mesh, m, action, "push")
            self.line_push[case, elements] += push
            self.line_couple[case, elements] += push * z
            size = size + np.abs(push)
        return float((size * mesh.weights[elements]).sum())
