"""The admissible functions on a chain of elements: a map from the unknowns to each element's coefficients."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from beamstab.arrays import Array
from beamstab.ritz.bands import BandSum
from beamstab.ritz.basis import Basis
from beamstab.ritz.constraints import NodeConstraints
from beamstab.ritz.pattern import Block, ElementConstraint, Pattern

MAX_SHARED = 400
"""The coefficients of all elements together, up to which a pattern is kept for reuse."""

SHORT = 2e-4
"""Nodes closer than this share of the chain form a group: apart, they would cost (1/SHORT)³ in round-off."""

_shared_pattern = lru_cache(maxsize=64)(Pattern)


def _short_elements(lengths: tuple[float, ...]) -> list[bool]:
    """For each element, whether it is so short that its two nodes belong to one group.

    The threshold is lowered where it would make groups large enough to widen the band.
    """
    threshold = SHORT
    while True:
        short = [h < threshold for h in lengths]
        longest_run = max((len(list(run)) for is_short, run in groupby(short) if is_short), default=0)
        max_run = 6 if threshold > SHORT / 16 else 40
        if longest_run <= max_run:
            return short
        threshold /= 2


def _inner_lengths(
    lengths: tuple[float, ...], constraints: tuple[ElementConstraint, ...]
) -> tuple[float, ...]:
    """The lengths of the elements that lie inside a group of nodes, as the short and those with held slopes do."""
    inner = [0.0] * len(lengths)
    if min(lengths) < SHORT:
        inner = [h * is_short for h, is_short in zip(lengths, _short_elements(lengths), strict=True)]
    for constraint in constraints:
        if constraint.order:
            inner[constraint.element] = lengths[constraint.element]
    return tuple(inner)


class Space:
    """Piecewise polynomials for several fields, which meet the constraints at every node and along every element.

    The chain of elements is one unit long.

    Args:
        basis: The polynomials of each field on each element.
        scales: The fields' rough sizes at equal energy.
        lengths: The elements' lengths, as shares of the chain.
        constraints: The constraints of each node, so one more entry than there are elements. Slopes are per the
            chain's length.
        element_constraints: The constraints along elements.

    Attributes:
        size: The number of unknowns.
        pattern: What it has in common with the spaces of other lengths. Those that share it can be solved in a stack.
    """

    def __init__(
        self,
        basis: Basis,
        scales: tuple[float, ...],
        lengths: tuple[float, ...],
        constraints: tuple[NodeConstraints, ...],
        element_constraints: tuple[ElementConstraint, ...] = (),
    ) -> None:
        self.lengths = lengths
        is_small = len(lengths) * len(scales) * basis.size <= MAX_SHARED
        inner = _inner_lengths(lengths, element_constraints)
        self.pattern = (_shared_pattern if is_small else Pattern)(
            basis, scales, inner, constraints, element_constraints
        )
        self.size = self.pattern.size

    @cached_property
    def blocks(self) -> list[Block]:
        """The block of each element."""
        blocks = []
        for (unknowns, (constant, per_length)), h in zip(self.pattern.blocks, self.lengths, strict=True):
            matrix = h * per_length
            matrix += constant
            blocks.append(Block(unknowns, matrix))
        return blocks

    @cached_property
    def width(self) -> int:
        """The most unknowns that one element, or one group of nodes, couples."""
        runs = (*(unknowns for unknowns, _ in self.pattern.blocks), *self.pattern.at_nodes)
        return max(unknowns.stop - unknowns.start for unknowns in runs)

    def band(self, matrices: Array, springs: float = 0.0, others: Iterable[Block] = ()) -> Array:
        """Σ Tᵀ K T over the elements' matrices, in lower band storage.

        To it are added `springs` times the matrix of the space's own springs, and SᵀS for each S of the `others`.
        """
        total = BandSum(self.size, self.width)
        for (unknowns, block), matrix in zip(self.blocks, matrices, strict=True):
            total.add(unknowns, block.T.dot(matrix.dot(block)))
        for unknowns, block in self.pattern.spring_blocks if springs else ():
            total.add(unknowns, springs * block.T.dot(block))
        for unknowns, block in others:
            total.add(unknowns, block.T.dot(block))
        return total.band

    def gather(self, forces: Array) -> Array:
        """The forces on the unknowns (size, ...), from those on the coefficients (elements, n, ...)."""
        total = np.zeros((self.size, *forces.shape[2:]))
        for (unknowns, block), on_element in zip(self.blocks, forces, strict=True):
            total[unknowns] += block.T.dot(on_element)
        return total

    def coefficients(self, vectors: Array) -> Array:
        """The coefficients (elements, n, ...), from the unknowns (size, ...)."""
        return np.array([block.dot(vectors[unknowns]) for unknowns, block in self.blocks])

    def spring_energy(self, vectors: Array) -> Array:
        """Twice the energy of the springs, for each column of unknowns."""
        total = np.zeros(vectors.shape[1])
        for unknowns, block in self.pattern.spring_blocks:
            total += (block.dot(vectors[unknowns]) ** 2).sum(0)
        return total
