"""Finds the rigid motions that the supports, hinges and restraints leave free, and names them."""

from bisect import bisect_right

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.lifting import may_hang, neutral_freedoms
from beamstab.beam.load_case import loads_of
from beamstab.beam.mesh import Mesh, coarse_mesh
from beamstab.beam.nodal_loads import NodalLoads
from beamstab.beam.restraints import (
    PointSpring,
    given_in_plane_springs,
    given_lateral_springs,
    hinge_springs,
    line_springs,
)
from beamstab.errors import InputError
from beamstab.model.member import Member

BALANCED = 1e-3
"""A single hook may miss the resultant of the loads by this share of the length."""

_Held = tuple[int, tuple[float, ...]]
"""A node, and what a spring just after it resists, as factors on the amplitudes of the rigid motions."""


class Overturns(InputError):
    """Nothing holds the member's twist, and its loads do not hold it upright."""


def _null_space(rows: list[Array], size: int) -> Array:
    """The motions, as rows, that none of `rows` resists."""
    # Rows of zeros make sure of `size` singular values.
    matrix = np.vstack([*rows, np.zeros((size, size))])
    _, singular_values, motions = np.linalg.svd(matrix, full_matrices=False)
    return motions[singular_values <= 1e-8 * singular_values[0]]


def _loose_part(mesh: Mesh, m: int, held: list[_Held], joined: list[_Held], size: int) -> str:
    """Names the stretch of member m that its hinges let move. It is empty if there is none.

    Args:
        mesh: The members.
        m: The number of the member.
        held: What the supports and restraints resist.
        joined: What the hinges resist, of the difference between their two sides.
        size: The number of rigid motions of each part between the hinges.
    """
    member = mesh.members[m]
    hinges = sorted(mesh.index(m, hinge.x) for hinge in member.hinges)
    parts = np.eye(len(hinges) + 1)
    rows = [np.kron(parts[bisect_right(hinges, node)], factors) for node, factors in held]
    for node, factors in joined:
        after = bisect_right(hinges, node)
        rows.append(np.kron(parts[after] - parts[after - 1], factors))
    free = _null_space(rows, size * len(parts))
    if not len(free):
        return ""
    moving = np.flatnonzero(np.abs(free).reshape(len(free), -1, size).max((0, 2)) > 1e-6)
    edges = [0.0, *(mesh.nodes[m][node] for node in hinges), member.length]
    return f"the member from x = {edges[moving[0]]:g} to {edges[moving[-1] + 1]:g} mm"


def _refuse_hinged_in_plane(member: Member) -> None:
    """Raises an InputError if the hinges let a part of the member move in its plane, by W = a + b·x/L."""
    mesh = coarse_mesh(member)

    def resisted(springs: list[PointSpring]) -> list[_Held]:
        rows: list[_Held] = []
        for freedom, stiffness, node, *_ in springs:
            if stiffness and freedom == "vertical":
                rows.append((node, (1.0, mesh.nodes[0][node] / member.length)))
            elif stiffness and freedom == "rotation":
                rows.append((node, (0.0, 1.0)))
        return rows

    part = _loose_part(
        mesh, 0, resisted(given_in_plane_springs(mesh, 0)), resisted([*hinge_springs(mesh, 0)]), size=2
    )
    if part:
        raise InputError(f"hinges: {part} is a mechanism in its plane. Add a support, or remove a hinge.")


def _imbalance(member: Member, hook: float) -> float:
    """How far along x the resultant of the factored loads, or of the constant ones, lies from a hook, in mm."""
    mesh = coarse_mesh(member)
    loads = NodalLoads(mesh)
    x = np.concatenate([mesh.nodes[0], mesh.x.ravel()])
    cases = len(loads.force)
    forces = np.hstack([loads.force, (loads.line * mesh.weights).reshape(cases, -1)])
    moments = forces @ (x - hook) - loads.couple.sum(1)
    return float(max(moments / np.copysign(np.maximum(np.abs(forces.sum(1)), 1e-30), forces.sum(1)), key=abs))


def refuse_in_plane_mechanism(member: Member) -> None:
    """Raises an InputError if the member, or a part of it, can move or turn in its plane as a rigid body."""
    vertical = [support.x for support in member.supports if support.stiffness("vertical")]
    if not vertical:
        raise InputError(
            "Nothing stops the member from moving vertically. Add [[supports]]: two forks, or one fixed end."
        )
    if member.hinges:
        _refuse_hinged_in_plane(member)
    elif len(vertical) == 1 and not any(support.stiffness("rotation") for support in member.supports):
        message = (
            f"Nothing stops the member from rotating in its plane about x = {vertical[0]:g} mm. "
            'Add a second support, or make this one "fixed".'
        )
        if not (may_hang(member) and loads_of(member).whole.has("down", "weight")):
            raise InputError(message)
        miss = _imbalance(member, vertical[0])
        if abs(miss) > BALANCED * member.length:
            raise InputError(
                f"{message} To hang it from one hook, put that over the resultant of the loads, at x = "
                f"{vertical[0] + miss:.5g} mm. The constant loads must balance on their own."
            )


def _resisted(freedom: str, x: float, z: float, slope: float, length: float) -> list[tuple[float, ...]]:
    """What a spring resists of the rigid motion v = a + b·x/L and φ = c/L, as factors on (a, b, c), if anything.

    It acts at the height z, on a line of this slope.
    """
    motions = {
        "lateral": (1.0, x / length, -z / length),
        "twist": (0.0, 0.0, 1.0),
        "lateral_rotation": (0.0, 1.0, 0.0),
        "shear": (0.0, 1.0, -slope),
    }
    return [motions[freedom]] if freedom in motions else []


def _held_at_points(mesh: Mesh, m: int, springs: list[PointSpring]) -> list[_Held]:
    held: list[_Held] = []
    for spring in springs:
        x = mesh.nodes[m][spring.node]
        z = mesh.node_level(spring.level)[mesh.node(m, x)] + spring.offset
        if spring.stiffness:
            held += [
                (spring.node, row) for row in _resisted(spring.freedom, x, z, 0.0, mesh.members[m].length)
            ]
    return held


def _held_motions(mesh: Mesh, m: int) -> list[_Held]:
    """What the supports and restraints of member m resist of its rigid motions out of the plane."""
    held = _held_at_points(mesh, m, given_lateral_springs(mesh, m))
    for line in line_springs(mesh, m):
        heights = mesh.level(line.level)[line.elements] + line.offset
        slopes = heights @ mesh.basis.derivative.T / mesh.h[line.elements]
        at_ends = (values[:, [0, -1]].ravel() for values in (mesh.x[line.elements], heights, slopes))
        for end, (x, z, slope) in enumerate(zip(*at_ends, strict=True)):
            node = line.elements.start - mesh.first[m] + end // 2
            held += [(node, row) for row in _resisted(line.freedom, x, z, slope, mesh.members[m].length)]
    return held


def _righting(member: Member) -> Array:
    """For each case of loads: 1 if it resists a roll of the whole member, −1 if it drives one, and else 0.

    A roll by φ takes the energy ½·φ²·Σ(upward force·z), summed over the loads and the reactions.
    """
    mesh = coarse_mesh(member)
    state = InPlaneState(mesh)
    loads = state.loads
    stiffness = loads.force_height.sum(1) + (loads.line_height * mesh.weights).sum((1, 2))
    for support in member.supports:
        node = mesh.node(0, support.x)
        stiffness += state.reaction[:, node] * (mesh.node_level(support.level)[node] + support.offset)
    round_off = 1e-7 * member.length * np.abs(state.reaction).sum(1)
    return np.sign(stiffness) * (np.abs(stiffness) > round_off)


def _hangs_upright(member: Member) -> bool:
    """Whether the constant loads hold the member upright, or else leave that to the factored ones, which do."""
    factored, *constant = _righting(member).tolist()
    return (sum(constant) or factored) > 0


def _can_roll(held: list[_Held]) -> bool:
    """Whether these supports and restraints let the whole member twist as a rigid body."""
    free = _null_space([np.array(row) for _, row in held], 3)
    return bool((np.abs(free[:, 2]) > 1e-6).any())


def hangs_by_factored_loads(member: Member) -> bool:
    """Whether only its factored loads keep the member from rolling, so that reversed they overturn it at once."""
    if not (may_hang(member) and _can_roll(_held_motions(coarse_mesh(member), 0))):
        return False
    _, *constant = _righting(member).tolist()
    return not any(constant)


def _is_steady(member: Member) -> bool:
    """Whether the loads leave a hanging member's `neutral_freedoms` alone, as vertical forces and torques do."""
    loads = loads_of(member).whole
    neutral = neutral_freedoms(member)
    if "lateral_rotation" in neutral and loads.has("push", "moment", "minor_moment"):
        return False
    return not (loads.has("lateral") and {"lateral", "lateral_rotation"} & set(neutral))


def refuse_lateral_mechanism(mesh: Mesh, m: int) -> None:
    """Raises an InputError if member m, or a part of it, can twist, move sideways or swing as a rigid body.

    A lifting beam that its loads hold upright is not refused.
    """
    member = mesh.members[m]
    # The usual supports, such as two forks or a fixed end, need no algebra.
    lateral = [support for support in member.supports if support.stiffness("lateral")]
    if (
        lateral
        and lateral[0].stiffness("twist")
        and (len(lateral) > 1 or lateral[0].stiffness("lateral_rotation"))
        and not member.hinges
    ):
        return

    held = _held_motions(mesh, m)
    free = len(_null_space([np.array(row) for _, row in held], 3))
    twists = _can_roll(held)
    hangs = twists and may_hang(member)
    if hangs and _hangs_upright(member):
        if _is_steady(member):
            return
        raise InputError(
            "supports: The member hangs, and its axial or lateral loads or its end moments would swing it. Give "
            'lateral = "fixed" to two supports, which still lets it roll about the line between them.'
        )

    # The x/L of each place that is held sideways.
    pivots = [b for _, (a, b, _) in held if a]
    faults = []
    if twists:
        faults.append(
            "Nothing stops the member from twisting. Make a support a fork, or restrain twist. A lifting beam needs "
            "neither, if the `level` of its supports is above that of its loads."
        )
    if not pivots:
        faults.append(
            "Nothing stops the member from moving sideways. Make a support a fork, or restrain it laterally."
        )
    elif free > len(faults):
        faults.append(
            f"Nothing stops the member from swinging sideways about x = {pivots[0] * member.length:g} mm. "
            "Hold it laterally at a second place, or fix lateral_rotation."
        )
    if faults:
        raise (Overturns if hangs else InputError)("\n".join(faults))

    if member.hinges:
        part = _loose_part(mesh, m, held, _held_at_points(mesh, m, [*hinge_springs(mesh, m)]), size=3)
        if part:
            raise InputError(
                f"hinges: {part} can twist or move sideways as a rigid body. Restrain it, or release less."
            )
