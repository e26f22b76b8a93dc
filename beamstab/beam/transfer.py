"""Deflections and redundant reactions in the plane of symmetry, with the tapered stiffness.

The unknowns are (W, W′, M, M′) just after each node. Statics and the curvature carry them along an element,
and each node adds its loads and supports. This banded system is exact up to quadrature, and stays well
conditioned for thousands of elements of any lengths.

At second order an axial force N adds −∫N·W′ dx to the moment, and M′ stands for the vertical force M′ + N·W′.
"""

import math
from functools import cache

import numpy as np
from scipy.linalg import lapack

from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh
from beamstab.beam.nodal_loads import NodalLoads
from beamstab.beam.restraints import hinge_springs, in_plane_springs
from beamstab.kernels import vlasov
from beamstab.ritz.basis import Basis

DEFLECTION, SLOPE, MOMENT, SHEAR = range(4)
"""The places of W, W′, M and M′ among a node's unknowns."""

_BAND = 5
"""The diagonals of the system on either side of the main one."""
_IDENTITY = np.eye(4)
_COLUMN = np.arange(4)[:, None]
_DIAGONAL = 2 * _BAND - 2 + np.arange(8) - _COLUMN
"""Where LAPACK's band storage keeps the eight equations that a node's unknowns enter."""
_AREA_POWERS = np.array([2.0, 1.0])
"""The powers of the element's length in the two moment-area theorems."""


@cache
def _moment_area(basis: Basis) -> Array:
    """The weights of ∫(1 − ξ)·κ dξ and of ∫κ dξ, as two columns."""
    return np.array([(1 - basis.points) * basis.weights, basis.weights]).T


def _supports(mesh: Mesh, flexibilities: list[float]) -> tuple[Array, Array]:
    """The weights with which the supports enter each node's equations, and the typical sizes of its unknowns.

    Both are (nodes, 4). A node has two equations a·(balance) + b·(displacement) = 0. A free node has (a, b) = (1, 0)
    and a rigid support (0, 1). The weights are a for rotation and for deflection, and then b for each.
    `flexibilities` has a typical 1/EIy for each member.
    """
    weights, sizes = [], []
    for m, member in enumerate(mesh.members):
        L = member.length
        flexibility = flexibilities[m]
        rows = [[1.0, 1.0, 0.0, 0.0] for _ in mesh.nodes[m]]
        scales = {"rotation": (0, flexibility * L), "vertical": (1, flexibility * L**3)}
        for spring in in_plane_springs(mesh, m):
            if spring.freedom in scales:
                column, scale = scales[spring.freedom]
                stiffness = spring.stiffness * scale
                row = rows[spring.node]
                row[column] = 1 / (1 + stiffness)
                row[column + 2] = 1.0 if math.isinf(stiffness) else stiffness / (1 + stiffness)
        weights += rows
        sizes += [(flexibility * L * L, flexibility * L, 1.0, 1 / L)] * len(rows)
    return np.array(weights), np.array(sizes)


def amplified_curvature(mesh: Mesh, thrust: Array, first_order: Array) -> Array:
    """The curvature κ that includes the moment −∫N·∫κ of its own deflection from each element's starting tangent.

    `thrust` is N at the quadrature points. `first_order` is the curvature without that moment, with any
    leading axis.
    """
    per_moment = vlasov.in_plane_curvature(mesh.E, mesh.constants, 0.0, 1.0)
    integral = mesh.basis.integral
    matrices = np.eye(len(integral)) + (per_moment * mesh.h**2)[..., None] * (
        integral * thrust[:, None] @ integral
    )
    return np.linalg.solve(matrices, first_order.transpose(1, 2, 0)).transpose(2, 0, 1)


def _transfer_matrices(
    mesh: Mesh, loads: NodalLoads, per_moment: Array, M: Array, shear: Array, thrust: Array | None
) -> Array:
    """The matrices that give the state at each element's end: (elements, 4, 4 + cases).

    The first four columns multiply the state at the element's start. The others are what its own loads add.
    `per_moment` is the curvature under a unit moment. For the rest, see `nodal_state`.
    """
    basis, h = mesh.basis, mesh.h
    # The curvature depends on N and M only through the moment about the centroid.
    from_loads = per_moment * (M - loads.axial * mesh.level("centroid") if loads.has_axial_loads else M)
    # The curvatures that a unit W′, M and M′ at the start cause, and then those of the loads.
    from_slope = (
        np.zeros(per_moment.shape) if thrust is None else -per_moment * h * (thrust @ basis.integral.T)
    )
    curvatures = np.concatenate([[from_slope, per_moment, per_moment * h * basis.points], from_loads])
    if thrust is not None:
        curvatures = amplified_curvature(mesh, thrust, curvatures)

    # The moment-area theorems: a curvature κ adds h²·∫(1 − ξ)·κ dξ to W, and h·∫κ dξ to W′.
    transfer = np.zeros((len(h), 4, 1 + len(curvatures)))
    transfer[:, :MOMENT, SLOPE:] = (curvatures @ _moment_area(basis) * h**_AREA_POWERS).transpose(1, 2, 0)
    transfer[:, :, :4] += _IDENTITY
    transfer[:, DEFLECTION, SLOPE] += h[:, 0]
    transfer[:, MOMENT, SHEAR] = h[:, 0]
    transfer[:, MOMENT, 4:] = M[:, :, -1].T
    transfer[:, SHEAR, 4:] = shear[:, :, -1].T
    if thrust is not None:
        slopes = h * (curvatures @ basis.integral.T)
        slopes[0] += 1.0
        transfer[:, MOMENT, SLOPE:] -= (thrust * slopes * mesh.weights).sum(-1).T
    return transfer


def _release_hinges(
    mesh: Mesh, loads: NodalLoads, flexibilities: list[float], columns: Array, right: Array
) -> None:
    """Changes the system of `_solve` in place, so that W or W′ may jump where a hinge releases it.

    The equation "jump = 0" becomes k·ΔW − M′ = 0, or k·ΔW′ + (M − N·z) = 0 with the pin at the height z.
    """
    for m, member in enumerate(mesh.members):
        L = member.length
        for spring in hinge_springs(mesh, m):
            if spring.freedom not in ("vertical", "rotation") or math.isinf(spring.stiffness):
                continue
            element = mesh.first[m] + spring.node
            node = element + m
            turns = spring.freedom == "rotation"
            jump = SLOPE if turns else DEFLECTION
            stiffness = spring.stiffness * flexibilities[m] * (L if turns else L**3)
            on_force = 1 / (1 + stiffness)
            on_jump = stiffness * on_force
            columns[node, jump, jump] = on_jump
            columns[node - 1, :, 4 + jump] *= on_jump
            right[node - 1, 2 + jump] *= on_jump
            if turns:
                z = mesh.node_level(spring.level)[node] + spring.offset
                columns[node, MOMENT, jump] = on_force
                right[node - 1, 2 + jump] += on_force * loads.axial[:, element, 0] * z
            else:
                columns[node, SHEAR, jump] = -on_force


def _solve(mesh: Mesh, loads: NodalLoads, transfer: Array, flexibilities: list[float]) -> Array:
    """Assembles and solves the banded system for the state after each node.

    Each node has four equations: the balance of M and of M′, then W and W′ at the next node.
    After a member's last node there is no next one, and those two say that M and M′ vanish instead.
    """
    weights, sizes = _supports(mesh, flexibilities)
    start, end = mesh.start_node, mesh.end_node
    nodes = len(weights)
    row_scales = 1 / sizes[start]
    row_scales[:, MOMENT:] *= weights[end, :2]
    scaled = row_scales[:, :, None] * transfer

    # A node's unknowns enter eight equations in a row. 0, 1: its W and W′, from the element before it.
    # 2, 3: its own balance. 4, 5: W and W′ at the next node. 6, 7: the balance of the next node.
    columns = np.zeros((nodes, 4, 8))
    columns[end, DEFLECTION, 0] = columns[end, SLOPE, 1] = 1.0
    columns[:, MOMENT, 2], columns[:, SHEAR, 3], columns[:, SLOPE, 2] = weights.T[:3]
    columns[:, DEFLECTION, 3] = -weights[:, 3]
    # M and M′ vanish after a member's last node. At all other nodes, the element that follows overwrites this.
    columns[:, MOMENT, 4] = columns[:, SHEAR, 5] = 1.0
    columns[start, :, 4:] = -scaled[:, :, :4].transpose(0, 2, 1) * sizes[start, :, None]

    right = np.zeros((nodes, 4, len(loads.force)))
    right[start, 2:] = scaled[:, :MOMENT, 4:]
    right[end, :2] = scaled[:, MOMENT:, 4:]
    right[:, 0] -= (weights[:, 0] * loads.couple).T
    right[:, 1] -= (weights[:, 1] / sizes[:, SHEAR] * loads.force).T

    _release_hinges(mesh, loads, flexibilities, columns, right)

    band = np.zeros((nodes, 4, 3 * _BAND + 1))
    band[:, _COLUMN, _DIAGONAL] = columns
    size = 4 * nodes
    *_, solution, singular = lapack.dgbsv(_BAND, _BAND, band.reshape(size, -1).T, right.reshape(size, -1))
    if singular:
        raise ArithmeticError("the supports leave an in-plane mechanism")
    return solution.T.reshape(-1, nodes, 4) * sizes


def nodal_state(mesh: Mesh, loads: NodalLoads, M: Array, shear: Array, thrust: Array | None = None) -> Array:
    """W, W′, M and M′ just after each node: (cases, nodes, 4).

    Args:
        mesh: The members.
        loads: Their loads.
        M: The moment that each element's own line load causes along it, from zero at its start.
        shear: The same for M′.
        thrust: The axial force at the quadrature points. With it, the state is of second order.
    """
    per_moment = vlasov.in_plane_curvature(mesh.E, mesh.constants, 0.0, 1.0)
    transfer = _transfer_matrices(mesh, loads, per_moment, M, shear, thrust)
    flexibilities = (-per_moment.take(mesh.first_points)).tolist()
    return _solve(mesh, loads, transfer, flexibilities)
