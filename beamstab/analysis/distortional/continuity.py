"""Conditions at the nodes: the web stays whole at kinks and steps, and stiff sections keep their shape.

A row here is an array (fields, 2) of factors on each field's value and its slope along x.
"""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np

from beamstab.analysis.distortional.depth import DepthBasis
from beamstab.analysis.distortional.haunch import HaunchPanel
from beamstab.analysis.distortional.panel import ALONG, ALONG_IN_PLANE, WebStation
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.beam.input_warnings import LARGE_STEP
from beamstab.beam.restraints import PointSpring, hinge_springs, spring_between
from beamstab.errors import InputError
from beamstab.ritz.constraints import Constraint, NodeConstraints, Row, continuous, smooth, unit_row
from beamstab.ritz.energy import Motion
from beamstab.ritz.pattern import ElementConstraint
from beamstab.ritz.space import Space

STRAIGHT = 1e-9
"""A smaller change of slope, or step in the depth, is round-off."""


def as_space_row(row: Array, length: float) -> Row:
    """A row in the form that a Space takes, whose slopes are per the member's whole `length`."""
    return tuple((row / [1.0, length]).ravel().tolist())


def value_rows(depth: DepthBasis, factors: Array, first: int = 0) -> Array:
    """Rows that put these `factors` on the coefficients of a polynomial, which are the fields from `first` on."""
    rows = np.zeros((*factors.shape[:-1], depth.fields, 2))
    rows[..., first : first + depth.size, 0] = factors
    return rows


def slope_rows(depth: DepthBasis, factors: Array, station: WebStation) -> Array:
    """Rows that put `factors` on the coefficients of ∂v/∂x at constant z, which is a polynomial of the same degree."""
    drift = station.rise * depth.by_eta + station.h1 * depth.by_scale
    rows = value_rows(depth, -factors @ drift / station.h)
    rows[..., : depth.size, 1] = factors
    return rows


def _carried_over(depth: DepthBasis, station: WebStation, other: WebStation) -> Array:
    """Factors on the coefficients at `station` for what carries over a step to `other`.

    That is the chord between the edges as a line in z, and the bending off it. A flange that steps a little thus stays
    whole.
    """
    bottom, top = depth.basis.tables[0, [0, -1]]
    scale = max(station.h, other.h) / station.h
    factors = scale * np.eye(depth.size)
    factors[0] = bottom + station.eta(min(station.bottom, other.bottom)) * (top - bottom)
    factors[1] = scale * (top - bottom)
    return factors


def _continuous_rows(depth: DepthBasis, station: WebStation, other: WebStation) -> Array:
    """The rows at `station` that equal their counterparts at `other`, on the other side of a node."""
    factors = _carried_over(depth, station, other)
    if station.step_to(other) > LARGE_STEP:
        factors = factors[:2]  # Only the chord.
    unit_rows = np.eye(2 * depth.fields).reshape(-1, depth.fields, 2)
    flanges = unit_rows[-2 * len(depth.edges) :]  # The value and the slope of each flange's field.
    if depth.in_plane:
        return np.concatenate(
            [value_rows(depth, factors), value_rows(depth, factors, depth.size), flanges[::2]]
        )
    return np.concatenate([value_rows(depth, factors), slope_rows(depth, factors, station), flanges])


def _rigid_plane_rows(depth: DepthBasis, station: WebStation) -> Array:
    """Rows that vanish where the section is a rigid plane."""
    bending = np.eye(depth.size)[2:]
    second = value_rows(depth, bending, depth.size) if depth.in_plane else slope_rows(depth, bending, station)
    return np.concatenate([value_rows(depth, bending), second])


@cache
def _continuous_values(fields: int) -> NodeConstraints:
    """The constraints by which every field is continuous, but not its slope."""
    return continuous(unit_row(fields, 2 * field) for field in range(fields))


def _at_node(depth: DepthBasis, before: WebStation, after: WebStation, L: float) -> NodeConstraints:
    """The constraints that join the two sides of an inner node, in a member of length L."""
    step = before.step_to(after)
    kink = max(abs(before.rise - after.rise), abs(before.h1 - after.h1))
    if step < STRAIGHT and depth.in_plane:
        return _continuous_values(depth.fields)
    if step < STRAIGHT and kink <= STRAIGHT:
        return smooth(depth.fields)
    pairs = zip(_continuous_rows(depth, before, after), _continuous_rows(depth, after, before), strict=True)
    constraints = [Constraint(as_space_row(left, L), as_space_row(-right, L)) for left, right in pairs]
    if step > LARGE_STEP:
        constraints += [Constraint(as_space_row(row, L), ()) for row in _rigid_plane_rows(depth, before)]
        constraints += [Constraint((), as_space_row(row, L)) for row in _rigid_plane_rows(depth, after)]
    return tuple(constraints)


def _at_hinge(
    plates: Plates, depth: DepthBasis, turn: PointSpring, warp: PointSpring | None, unit: float
) -> NodeConstraints:
    """The constraints at a hinge, across which the section may kink as a rigid plane and is otherwise continuous.

    In the plane `turn` is the spring on its rotation. Out of it, `turn` is the spring on its lateral rotation and
    `warp` the one on its warping.
    """
    before, after = plates.sides[turn.node - 1]
    h = max(before.h, after.h)
    eta = (plates.mesh.node_level(turn.level)[turn.node] + turn.offset - min(before.bottom, after.bottom)) / h
    left, right = _continuous_rows(depth, before, after), _continuous_rows(depth, after, before)
    stiffnesses = np.full(len(left), math.inf)
    # These two rows are the chord's value at the bottom and its rise: of u in the plane, and of ∂v/∂x out of it.
    value = 0 if depth.in_plane else (len(left) - 2 * len(depth.edges)) // 2
    rise = value + 1
    for rows in (left, right):
        rows[value] += eta * rows[rise]
        rows[rise] /= h
    if warp is None:
        stiffnesses[rise] = turn.stiffness
        stiffnesses[-len(depth.edges) :] = 0.0  # The flanges kink with the web.
    else:
        stiffnesses[[value, rise]] = turn.stiffness, warp.stiffness
    scales = depth.fields, plates.member.length, unit
    return tuple(
        spring_between(as_motion(on_left), as_motion(on_right), stiffness, *scales)
        for on_left, on_right, stiffness in zip(left, right, stiffnesses.tolist(), strict=True)
        if stiffness
    )


def _padded(constraints: NodeConstraints, fields: int) -> NodeConstraints:
    """The main panel's constraints, as those of a member that has so many `fields`."""

    def pad(row: Row) -> Row:
        return row + (0.0,) * (2 * fields - len(row)) if row else ()

    return tuple(Constraint(pad(before), pad(after), compliance) for before, after, compliance in constraints)


def _haunch_rows(haunch: HaunchPanel, in_plane: bool, station: WebStation) -> list[Row]:
    """The rows that are continuous within a haunch, where it may kink but does not step."""
    depth = haunch.in_plane if in_plane else haunch.lateral
    unit_rows = np.eye(2 * depth.fields).reshape(-1, depth.fields, 2)
    rows = [unit_rows[2 * field] for field in haunch.unknown_fields(depth)]
    if not in_plane:
        bending = np.eye(depth.size)[2:]
        rows += [*slope_rows(depth, bending, station), unit_rows[-1]]
    length = haunch.mesh.members[0].length
    return [as_space_row(haunch.on_fields(depth, station[:2], row.T).T, length) for row in rows]


def _with_haunch(
    plates: Plates, depth: DepthBasis, constraints: list[NodeConstraints]
) -> list[NodeConstraints]:
    """The main panel's constraints, with the haunch's: it is continuous in itself, and nothing away from itself."""
    haunch = plates.haunch
    assert haunch is not None
    fields = plates.fields(depth)
    constraints = [_padded(at_node, fields) for at_node in constraints]
    for node, sides in enumerate(haunch.sides, 1):
        if haunch.present[node - 1] and haunch.present[node]:
            before, after = (_haunch_rows(haunch, depth.in_plane, side) for side in sides)
            for left, right in zip(before, after, strict=True):
                constraints[node] += (Constraint(left, tuple(-factor for factor in right)),)
    own_fields = plates.haunch_fields(depth.in_plane).values()
    still = [unit_row(fields, 2 * field + order) for field in own_fields for order in range(2)]
    for element in np.flatnonzero(~haunch.present).tolist():
        constraints[element] += tuple(Constraint((), row) for row in still)
        constraints[element + 1] += tuple(Constraint(row, ()) for row in still)
    return constraints


def continuity(plates: Plates, depth: DepthBasis, unit: float) -> list[NodeConstraints]:
    """Each node's constraints: u and w are continuous, as are v and its gradient, but for what a hinge releases.

    A large step is a rigid plane. The springs of hinges are referred to the stiffness `unit`.
    """
    inner = (_at_node(depth, *sides, plates.member.length) for sides in plates.sides)
    constraints = [(), *inner, ()]
    springs = {(spring.node, spring.freedom): spring for spring in hinge_springs(plates.mesh, 0)}
    for node in {node for node, _ in springs}:
        if depth.in_plane:
            turn, warp = springs[node, "rotation"], None
        else:
            turn, warp = springs[node, "lateral_rotation"], springs[node, "warping"]
        if min(turn.stiffness, (warp or turn).stiffness) == math.inf:
            continue
        if plates.haunch and plates.haunch.present[node - 1 : node + 1].all():
            raise InputError(
                f"hinges: the one at x = {plates.mesh.nodes[0][node]:g} mm lies within a haunch, which the flexible "
                "web cannot hold. Use rigid sections, or `beamstab shell`."
            )
        planes = tuple(
            constraint for constraint in constraints[node] if not (constraint.before and constraint.after)
        )
        constraints[node] = _at_hinge(plates, depth, turn, warp, unit) + planes
    return _with_haunch(plates, depth, constraints) if plates.haunch else constraints


def space_within(plates: Plates, depth: DepthBasis, constraints: list[NodeConstraints]) -> Space:
    """The member's space under these constraints at its nodes. A haunch has no unknowns where it is absent."""
    absent = np.flatnonzero(~plates.haunch.present).tolist() if plates.haunch else []
    fields = plates.haunch_fields(depth.in_plane).values()
    vanishing = tuple(ElementConstraint(element, field) for element in absent for field in fields)
    along = ALONG_IN_PLANE if depth.in_plane else ALONG
    return Space(along, (1.0,) * plates.fields(depth), plates.mesh.shares(0), tuple(constraints), vanishing)


def as_motion(row: Array) -> Motion:
    """One row as a linear form in the fields' derivatives."""
    return {3 * field + order: row[field, order] for field, order in np.argwhere(row).tolist()}


def on_values(factors: Array) -> Motion:
    """The motion that has these factors on the values of the fields."""
    return {3 * field: float(factors[field]) for field in np.flatnonzero(factors).tolist()}


def single_fields(fields: Iterable[int], order: int = 0) -> list[Motion]:
    """For each of these fields, the motion that is its value, or with order 1 its slope."""
    return [{3 * field + order: 1.0} for field in fields]
