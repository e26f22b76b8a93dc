"""Constraints at the nodes between elements, and the motions that they leave free."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from beamstab.arrays import Array
from beamstab.ritz.basis import END, START

Row = tuple[float, ...]
"""Factors on the value and the slope of the first field, then of the second, and so on."""

REDUNDANT = 1e-12
"""A constraint that adds less than this to the others repeats them."""


class Constraint(NamedTuple):
    """before·(values just before the node) + after·(values just after it) = 0. A side may be empty.

    With a compliance it is a spring instead, whose energy is ½ (that sum)²/compliance.
    """

    before: Row
    after: Row
    compliance: float = 0.0


NodeConstraints = tuple[Constraint, ...]
"""All the constraints at one node."""


class Repeated(NodeConstraints):
    """Constraints that many nodes share. They are looked up at each, so their hash is worked out only once."""

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    def __hash__(self) -> int:
        return self._hash


def unit_row(fields: int, place: int) -> Row:
    """The row that picks one quantity: `place` is 2·f for the value of field f, and 2·f + 1 for its slope."""
    return tuple(float(k == place) for k in range(2 * fields))


def continuous(rows: Iterable[Row]) -> NodeConstraints:
    """The constraints that make each of these rows equal on both sides of a node."""
    return Repeated(Constraint(row, tuple(-factor for factor in row)) for row in rows)


@cache
def smooth(fields: int) -> NodeConstraints:
    """The constraints that make every value and slope continuous at a node."""
    return continuous(unit_row(fields, place) for place in range(2 * fields))


def add_support(constraints: list[NodeConstraints], node: int, row: Row, compliance: float = 0.0) -> None:
    """Adds a support on `row` to a node of the mesh: just after it, or just before the last."""
    if node == len(constraints) - 1:
        constraints[node] += (Constraint(row, (), compliance),)
    else:
        constraints[node] += (Constraint((), row, compliance),)


@dataclass(frozen=True, eq=False)
class Freedoms:
    """The motion of a group of nodes in terms of its unknowns. Each array has a column for each unknown."""

    before: Array
    """Values and slopes just before the first node."""
    inner: Array
    """The first four coefficients of each field of each element inside the group."""
    after: Array
    """Values and slopes just after the last node."""
    springs: Array
    """The root of twice the energy of each spring."""
    only_before: int
    """So many of the first unknowns do not move the element after the group."""
    only_after: int
    """So many of the last do not move the element before it."""

    @property
    def count(self) -> int:
        """The number of unknowns."""
        return self.springs.shape[1]


def _null_space(matrix: Array) -> Array:
    """A basis of the matrix's null space, by QR with pivoting.

    It has an identity on the variables that pivoting leaves: those whose columns have the smallest entries.
    """
    count = matrix.shape[1]
    if not len(matrix):
        return np.eye(count)
    sizes = np.abs(matrix).max(axis=1, keepdims=True, initial=1e-300)
    r, pivots = lapack.dgeqp3(matrix / sizes)[:2]
    rank = sum(abs(pivot) > REDUNDANT for pivot in r.diagonal().tolist())
    space = np.eye(count, count - rank, -rank)
    if 0 < rank < count:
        space[:rank] = -lapack.dtrtrs(r[:rank, :rank], r[:rank, rank:])[0]
    return space.take(pivots.argsort(), 0)


def _rows(constraints: NodeConstraints, left: Array, right: Array) -> Array:
    """The constraints of a node on some variables, which give the values and slopes on its `left` and its `right`."""
    no_left, no_right = (0.0,) * len(left), (0.0,) * len(right)
    factors = [(before or no_left) + (after or no_right) for before, after, _ in constraints]
    return np.array(factors).reshape(len(factors), len(left) + len(right)).dot(np.concatenate([left, right]))


@lru_cache(maxsize=256)
def freedoms(
    scales: tuple[float, ...],
    constraints: tuple[NodeConstraints, ...],
    lengths: tuple[float, ...],
    slope_rows: tuple[tuple[Row, ...], ...],
    element_before: bool,
    element_after: bool,
) -> Freedoms:
    """The unknowns of a group of nodes and the elements between them. Most groups are one node.

    Every variable is scaled to about unit energy, so pivoting eliminates the soft ones. The bending of a short
    element and the stretch of a stiff spring then stay unknowns of their own, and their large stiffness never has
    to cancel.

    Args:
        scales: The fields' rough sizes at equal energy.
        constraints: The constraints of each node of the group.
        lengths: The lengths of the elements inside the group.
        slope_rows: For each of those elements, the constraints on the first four coefficients of its fields.
        element_before: Whether an element precedes the group.
        element_after: Whether one follows it.
    """
    fields = len(scales)
    springs = [(row, each.compliance) for row, each in enumerate(chain(*constraints)) if each.compliance]
    # The variables, in the order of the parts of `Freedoms`. A side without an element has none.
    at_node = [scale for scale in scales for _ in range(2)]
    sizes = at_node * element_before
    before = slice(0, len(sizes))
    sizes += [scale * size for h in lengths for scale in scales for size in (1, h, h**1.5, h**1.5)]
    inner = slice(before.stop, len(sizes))
    sizes += at_node * element_after
    after = slice(inner.stop, len(sizes))
    variables = np.diag(sizes + [1.0] * len(springs))

    # The values and slopes on the left and the right of each node.
    lefts, rights = [variables[before]], []
    along_elements = []
    elements = variables[inner].reshape(len(lengths), fields, 4, len(variables))
    for cubics, h, element_rows in zip(elements, lengths, slope_rows, strict=True):
        per_length = np.array([[1.0], [h]])
        rights.append((START / per_length @ cubics).reshape(2 * fields, -1))
        lefts.append((END / per_length @ cubics).reshape(2 * fields, -1))
        if element_rows:
            along_elements.append(element_rows @ cubics.reshape(4 * fields, -1))
    rights.append(variables[after])

    # A row for each constraint.
    rows = np.concatenate([*along_elements, *map(_rows, constraints, lefts, rights)])
    at_nodes = rows[sum(map(len, along_elements)) :]  # A view of the same entries.
    for column, (row, compliance) in enumerate(springs, after.stop):
        at_nodes[row, column] = -(compliance**0.5)
    free = variables.dot(_null_space(rows))

    # The band is narrowest with the unknowns that only one side feels on that side.
    moves = zip(free[before].any(0).tolist(), free[after].any(0).tolist(), strict=True)
    # 0 before the group, 1 on both sides, and 2 after it.
    side = [moves_after * (2 - moves_before) for moves_before, moves_after in moves]
    free = free.take(sorted(range(len(side)), key=side.__getitem__), 1)
    cubics = free[inner].reshape(len(lengths), fields, 4, len(side))
    return Freedoms(free[before], cubics, free[after], free[after.stop :], side.count(0), side.count(2))
