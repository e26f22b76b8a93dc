"""Supports, hinges, restraints and stiffeners as springs on named freedoms: one translation for every beam model.

A beam model says how each freedom moves in its own fields, and passes over the freedoms that it does not have.
Beside those of the member file there are these, which only a section that can deform has:

    shape           The whole section keeps its shape.
    flange_shape    The flanges do not bend across their width.
    attached_shape  The part that the restraint is fixed to keeps its shape: one flange, or else the whole section.
    plate_rotation  No plate turns in plan.
    plane           The section stays plane in major-axis bending.
    flange_rotation The flanges do not turn in elevation.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from beamstab.arrays import Density
from beamstab.beam.lifting import steadying
from beamstab.beam.mesh import Mesh
from beamstab.model.supports import FREEDOMS, LATERAL_FREEDOMS, Restraint, Support
from beamstab.model.table import derived
from beamstab.ritz import energy
from beamstab.ritz.constraints import Constraint, NodeConstraints, Row, add_support
from beamstab.ritz.energy import Motion

SAME_LEVEL = 1e-9
"""Two heights closer than this share of the member's length are one."""

RIGID_POINT = 1e200
"""A point spring that is stiffer than this, in N and mm, counts as fixed."""


class PointSpring(NamedTuple):
    """What holds one freedom at a node. The stiffness is in N and mm, and infinite where the freedom is fixed."""

    freedom: str
    stiffness: float
    node: int
    """The number of the node within its member."""
    level: str = "shear-centre"
    offset: float = 0.0


class LineSpring(NamedTuple):
    """What holds one freedom along some elements. The stiffness is per length. Sheeting has the freedom "shear"."""

    freedom: str
    stiffness: Any
    """A number, or its values at the elements' quadrature points."""
    elements: slice
    level: str
    offset: float


@derived
def _in_plane_stiffnesses(support: Support) -> dict[str, float]:
    """The stiffness of each freedom that a support holds in the plane of loading."""
    held = {name: support.stiffness(name) for name in ("vertical", "rotation")}
    if held["rotation"]:
        held["plane"] = math.inf
    if held["rotation"] == math.inf:
        held["flange_rotation"] = math.inf
    return {name: stiffness for name, stiffness in held.items() if stiffness}


@derived
def _lateral_stiffnesses(item: Support | Restraint) -> dict[str, float]:
    """The stiffness of each freedom that a support or a point restraint holds out of that plane."""
    held = {name: item.stiffness(name) for name in LATERAL_FREEDOMS}
    if held["lateral_rotation"] == held["warping"] == math.inf:
        held["plate_rotation"] = math.inf
    if isinstance(item, Support) and held["twist"]:
        held["shape"] = math.inf
    elif held["twist"] == math.inf:
        held["attached_shape"] = math.inf
    return {name: stiffness for name, stiffness in held.items() if stiffness}


def _rotation_without_warping(rotation: float, warping: float, arm: float, length: float) -> float:
    """The stiffness against lateral rotation of a section that cannot warp, referred to its shear centre.

    The rate of twist is free at no cost there. So a warping restraint does nothing alone, and a lateral rotation at
    the `arm` above the shear centre is held only through one: the two springs act in series.
    """
    if not rotation or not (warping or abs(arm) < SAME_LEVEL * length):
        return 0.0
    flexibility = 1 / rotation + (arm**2 / warping if warping else 0.0)
    return 1 / flexibility if flexibility else math.inf


def given_in_plane_springs(mesh: Mesh, m: int) -> list[PointSpring]:
    """The springs with which the supports of member m hold it in the plane of loading."""
    springs = []
    for support in mesh.members[m].supports:
        node = mesh.index(m, support.x)
        for freedom, stiffness in _in_plane_stiffnesses(support).items():
            springs.append(PointSpring(freedom, stiffness, node, support.level, support.offset))
    return springs


def given_lateral_springs(mesh: Mesh, m: int, warps: bool = True) -> list[PointSpring]:
    """The springs with which the supports and point restraints of member m hold it out of that plane.

    `warps` is false for a rigid section that cannot warp.
    """
    member = mesh.members[m]
    springs = []
    for item in member.boundary_conditions:
        if item.x is None:
            continue
        node = mesh.index(m, item.x)
        held = _lateral_stiffnesses(item)
        if not warps:
            held = dict(held)
            mesh_node = mesh.node(m, item.x)
            height = mesh.node_level(item.level)[mesh_node] + item.offset
            arm = height - mesh.node_level("shear-centre")[mesh_node]
            rotation = held.pop("lateral_rotation", 0.0)
            warping = held.pop("warping", 0.0)
            stiffness = _rotation_without_warping(rotation, warping, arm, member.length)
            if stiffness:
                springs.append(PointSpring("lateral_rotation", stiffness, node))
        for freedom, stiffness in held.items():
            springs.append(PointSpring(freedom, stiffness, node, item.level, item.offset))
    return springs


def _steadying_springs(mesh: Mesh, m: int, freedoms: tuple[str, ...]) -> Iterator[PointSpring]:
    """The springs on these freedoms that steady member m, if it is a lifting beam."""
    for freedom, stiffness in steadying(mesh, m).items():
        if freedom in freedoms:
            yield PointSpring(freedom, stiffness, mesh.index(m, mesh.members[m].supports[0].x))


def in_plane_springs(mesh: Mesh, m: int) -> list[PointSpring]:
    """The `given_in_plane_springs`, with any that steadies a lifting beam."""
    return [*given_in_plane_springs(mesh, m), *_steadying_springs(mesh, m, ("rotation",))]


def lateral_springs(mesh: Mesh, m: int, warps: bool = True) -> list[PointSpring]:
    """The `given_lateral_springs`, with those that steady a lifting beam."""
    return [*given_lateral_springs(mesh, m, warps), *_steadying_springs(mesh, m, LATERAL_FREEDOMS)]


def hinge_springs(mesh: Mesh, m: int) -> Iterator[PointSpring]:
    """The springs between the two sides of each hinge of member m: one for each of FREEDOMS, even if it is free."""
    for hinge in mesh.members[m].hinges:
        node = mesh.index(m, hinge.x)
        for freedom in FREEDOMS:
            stiffness = hinge.stiffness(freedom)
            if stiffness > RIGID_POINT:
                stiffness = math.inf
            yield PointSpring(freedom, stiffness, node, hinge.level_of(freedom), hinge.offset)


def stiffener_springs(mesh: Mesh, m: int) -> Iterator[PointSpring]:
    """The shapes that the stiffeners of member m keep. The mesh must have a node at each."""
    for stiffener in mesh.members[m].stiffeners:
        freedom = "shape" if stiffener.width is None else "flange_shape"
        yield PointSpring(freedom, math.inf, mesh.index(m, stiffener.x))


def line_springs(mesh: Mesh, m: int) -> Iterator[LineSpring]:
    """The springs of the continuous restraints of member m."""
    member = mesh.members[m]
    for restraint in member.restraints:
        if restraint.x is not None:
            continue
        elements = mesh.covered(m, *restraint.span(member.length))
        held = {name: restraint.stiffness(name) for name in LATERAL_FREEDOMS} | {"shear": restraint.shear}
        for freedom, stiffness in held.items():
            if stiffness:
                yield LineSpring(freedom, stiffness, elements, restraint.level, restraint.offset)


def as_row(motion: Motion, fields: int, length: float) -> Row:
    """A motion as factors on the value and the slope of each field, where slopes are per the member's `length`."""
    row = [0.0] * (2 * fields)
    for derivative, factor in motion.items():
        field, order = divmod(derivative, 3)
        row[2 * field + order] = float(factor) / length**order
    return tuple(row)


def restrain(
    constraints: list[NodeConstraints],
    springs: Iterable[PointSpring],
    motions: Callable[[PointSpring], list[Motion]],
    fields: int,
    length: float,
    unit: float,
) -> None:
    """Adds springs to the constraints at the nodes of a member.

    Args:
        constraints: The constraints of each node, which are changed in place.
        springs: What holds the member.
        motions: The beam model: the motions that a spring resists, or none if the model lacks its freedom.
        fields: How many fields the model has.
        length: The member's length, in mm.
        unit: The stiffness to which the springs are referred.
    """
    for spring in springs:
        for motion in motions(spring):
            row = as_row(motion, fields, length)
            # Scaled so, the constraints of members that differ only in size are equal, and share their space.
            size = max(map(abs, row))
            compliance = 0.0 if spring.stiffness > RIGID_POINT else unit / (spring.stiffness * size**2)
            add_support(constraints, spring.node, tuple([factor / size for factor in row]), compliance)


def spring_between(
    before: Motion, after: Motion, stiffness: float, fields: int, length: float, unit: float
) -> Constraint:
    """The constraint of a spring that stretches by the motion `after` a node, less the motion `before` it.

    Either motion may be empty. The stiffness is above zero, and the other arguments are those of `restrain`.
    """
    left, right = as_row(before, fields, length), as_row(after, fields, length)
    size = max(map(abs, left + right))
    return Constraint(
        tuple([-factor / size for factor in left]) if before else (),
        tuple([factor / size for factor in right]) if after else (),
        0.0 if stiffness > RIGID_POINT else unit / (stiffness * size**2),
    )


def connect(
    constraints: list[NodeConstraints],
    springs: Iterable[PointSpring],
    motions: Callable[[PointSpring], list[tuple[Motion, Motion]]],
    fields: int,
    length: float,
    unit: float,
) -> None:
    """Replaces the constraints of continuity at a member's hinges by their `hinge_springs`.

    The arguments are those of `restrain`, but `motions` gives pairs: the motion before the hinge, and after it.
    """
    at_hinges: dict[int, list[Constraint]] = {}
    for spring in springs:
        joined = at_hinges.setdefault(spring.node, [])
        if spring.stiffness:
            joined += [
                spring_between(*pair, spring.stiffness, fields, length, unit) for pair in motions(spring)
            ]
    for node, joined in at_hinges.items():
        constraints[node] = tuple(joined)


def restraint_energy(
    mesh: Mesh, springs: Iterable[LineSpring], motion: Callable[[LineSpring], Motion]
) -> Density:
    """The energy per length of continuous springs. `motion` is the beam model: what each one resists."""
    density: Density = {}
    for spring in springs:
        for pair, value in energy.spring(spring.stiffness, motion(spring)).items():
            if pair not in density:
                density[pair] = np.zeros(mesh.x.shape)
            np.asarray(density[pair])[spring.elements] += value
    return density
