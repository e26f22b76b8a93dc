"""How the unknowns of a chain of elements are numbered, and how each element's coefficients follow from them.

An element's block is linear in its length, so one pattern serves all the chains that have the same constraints.
"""

from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.ritz.basis import END, START, Basis
from beamstab.ritz.constraints import Freedoms, NodeConstraints, Row, freedoms

_HERMITE = np.linalg.inv(np.concatenate([START, END]))
"""Takes the value and d/dξ at both ends of an element to its first four coefficients."""


class ElementConstraint(NamedTuple):
    """Along one element, `field` follows factor·`master`, or vanishes when the factor is empty.

    The factor is given at the quadrature points. With order 0 the two are equal, and the constraints at both ends
    must say so for values and slopes. With order 1 only their slopes are equal, and the factor is constant.
    """

    element: int
    field: int
    master: int = 0
    factor: tuple[float, ...] = ()
    order: int = 0


class Block(NamedTuple):
    """The `matrix` that turns a run of `unknowns` into an element's coefficients, or into the stretches of springs."""

    unknowns: slice
    matrix: Array


Along = tuple[ElementConstraint, ...]
"""The constraints along one element."""


def _slope_rows(constraint: ElementConstraint, fields: int) -> tuple[Row, ...]:
    """A constraint of order 1, as rows on the first four coefficients of each field. The constant term stays free."""
    rows = np.zeros((3, fields, 4))
    if constraint.factor:
        rows[:, constraint.master, 1:] = -constraint.factor[0] * np.eye(3)
    rows[:, constraint.field, 1:] = np.eye(3)
    return tuple(tuple(row.ravel()) for row in rows)


@lru_cache(maxsize=256)
def _free_bubbles(basis: Basis, fields: int, along: Along) -> Array:
    """The coefficients of each bubble of an element that is an unknown, as a row."""
    free = np.ones((fields, basis.size), bool)
    free[:, :4] = False
    for constraint in along:
        free[constraint.field] = False
        # The product with a sloping factor must still fit in the basis.
        if constraint.factor and max(constraint.factor) > min(constraint.factor):
            free[constraint.master, -1] = False
    return np.eye(free.size)[free.ravel()]


def _with_bubbles(basis: Basis, cubics: Array, first_bubble: int, along: Along) -> Array:
    """An element's two matrices, (2, coefficients, unknowns): the constant one, and the one per unit length.

    `cubics` gives the first four coefficients of each field: (2, fields, 4, unknowns). The element's own bubbles are
    the unknowns from `first_bubble` on.
    """
    _, fields, _, count = cubics.shape
    by_field = np.zeros((2, fields, basis.size, count))
    by_field[:, :, :4] = cubics
    matrices = by_field.reshape(2, fields * basis.size, count)  # A view of the same entries.
    bubbles = _free_bubbles(basis, fields, along)
    matrices[0, :, first_bubble : first_bubble + len(bubbles)] = bubbles.T
    for constraint in along:
        if constraint.factor:
            # The field's bubbles are those of factor·master.
            product = basis.times(np.array(constraint.factor))
            by_field[:, constraint.field, 4:] = product[4:] @ by_field[:, constraint.master]
    return matrices


@lru_cache(maxsize=48)
def _between_groups(basis: Basis, start: Freedoms, gap: int, end: Freedoms, along: Along) -> Array:
    """The two matrices of an ordinary element. So many unknowns as the `gap` lie between `start`'s and its own."""
    fields = len(start.after) // 2
    at_start = start.after[:, start.only_before :].reshape(fields, 2, 1, -1)
    at_end = end.before[:, : end.count - end.only_after].reshape(fields, 2, 1, -1)
    first_bubble = at_start.shape[-1] + gap
    last_bubble = first_bubble + len(_free_bubbles(basis, fields, along))
    # The values give the constant matrix. The slopes are per the chain's length, so they give the other.
    cubics = np.zeros((fields, 2, 4, last_bubble + at_end.shape[-1]))
    cubics[..., : at_start.shape[-1]] = _HERMITE.T[:2, :, None] * at_start
    cubics[..., last_bubble:] = _HERMITE.T[2:, :, None] * at_end
    return _with_bubbles(basis, cubics.swapaxes(0, 1), first_bubble, along)


class Pattern:
    """The unknowns of a chain, numbered along it: a group of nodes', then the next element's bubbles, and so on.

    Args:
        basis: The polynomials of each field on each element.
        scales: The fields' rough sizes at equal energy.
        inner_lengths: The length of each element that lies inside a group of nodes, and zero for an ordinary one.
        constraints: The constraints of each node.
        element_constraints: The constraints along elements.

    Attributes:
        size: The number of unknowns.
        blocks: For each element, a block of two matrices: the constant one, and the one per unit of its length.
        at_nodes: For each node, the unknowns of its group.
        spring_blocks: The block of the springs of each group of nodes that has any.
        constrained_elements: The elements that have a constraint along them.
    """

    def __init__(
        self,
        basis: Basis,
        scales: tuple[float, ...],
        inner_lengths: tuple[float, ...],
        constraints: tuple[NodeConstraints, ...],
        element_constraints: tuple[ElementConstraint, ...],
    ) -> None:
        self.basis = basis
        self.fields = fields = len(scales)
        self.elements = len(inner_lengths)
        along: list[Along] = [()] * self.elements
        slope_rows: list[tuple[Row, ...]] = [()] * self.elements
        for constraint in element_constraints:
            along[constraint.element] += (constraint._replace(element=0),)
            if constraint.order:
                slope_rows[constraint.element] += _slope_rows(constraint, fields)
        self.constrained_elements = [element for element, own in enumerate(along) if own]

        self.size = 0
        self.blocks: list[Block] = []
        self.at_nodes: list[slice] = []
        self.spring_blocks: list[Block] = []
        ordinary = [element for element, length in enumerate(inner_lengths) if not length]
        # An ordinary element has to wait for the group at its end.
        waiting = None
        for previous, following in pairwise([-1, *ordinary, self.elements]):
            inner = slice(previous + 1, following)
            group = freedoms(
                scales,
                constraints[inner.start : following + 1],
                inner_lengths[inner],
                tuple(slope_rows[inner]),
                previous >= 0,
                following < self.elements,
            )
            first = self.size
            self.size += group.count
            self.at_nodes += [slice(first, self.size)] * (following - previous)
            if len(group.springs):
                self.spring_blocks.append(Block(self.at_nodes[-1], group.springs))
            if waiting is not None:
                start, its_first, gap = waiting
                unknowns = slice(its_first + start.only_before, self.size - group.only_after)
                self.blocks.append(
                    Block(unknowns, _between_groups(basis, start, gap, group, along[previous]))
                )
            for cubic, own in zip(group.inner, along[inner], strict=True):
                self._add_inner(first, cubic, own)
            if following < self.elements:
                waiting = group, first, self.size - first - group.count
                self.size += len(_free_bubbles(basis, fields, along[following]))

    def _add_inner(self, first: int, cubic: Array, along: Along) -> None:
        """Adds an element inside the group whose unknowns start at `first`, with its bubbles."""
        first_bubble = self.size - first
        self.size += len(_free_bubbles(self.basis, self.fields, along))
        cubics = np.zeros((2, self.fields, 4, self.size - first))
        cubics[0, ..., : cubic.shape[-1]] = cubic
        self.blocks.append(
            Block(slice(first, self.size), _with_bubbles(self.basis, cubics, first_bubble, along))
        )

    @cached_property
    def _in_full(self) -> Array:
        """The blocks on all the unknowns: (2, elements, coefficients, unknowns)."""
        matrices = np.zeros((2, self.elements, self.fields * self.basis.size, self.size))
        for element, (unknowns, block) in enumerate(self.blocks):
            matrices[:, element, :, unknowns] = block
        return matrices

    def transforms(self, lengths: Array) -> Array:
        """The dense matrices (..., elements, coefficients, unknowns), for the elements' `lengths` along a last axis."""
        constant, per_length = self._in_full
        return constant + lengths[..., None, None] * per_length

    @cached_property
    def springs(self) -> Array:
        """The dense matrix S for which the springs' energy is ½ |S · unknowns|²."""
        matrix = np.zeros((sum(len(block) for _, block in self.spring_blocks), self.size))
        top = 0
        for unknowns, block in self.spring_blocks:
            matrix[top : top + len(block), unknowns] = block
            top += len(block)
        return matrix
