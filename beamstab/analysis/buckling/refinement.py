"""Splits elements until the critical factors have converged.

Members with the same form of section share one mesh. Those that also have the same pattern of unknowns make a stack,
whose eigenproblems are solved together.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from beamstab.analysis.buckling import short_waves
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.mesh import Mesh, first_nodes, merged, subdivided
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.ritz.adaptivity import adapt
from beamstab.ritz.basis import Basis
from beamstab.ritz.pattern import Pattern
from beamstab.ritz.space import Space
from beamstab.ritz.spectrum import Spectrum, spectrum

TOLERANCE = 1e-6
"""The relative error to which a load factor converges."""

MAX_REFINEMENTS = 20
MAX_ELEMENTS = 20_000
MIN_LENGTH = 1e-6
"""No element below this share of the member's length is split."""

MAX_SEARCHED_ELEMENTS = 100
"""A missing mode is not sought by refining a mesh with more elements than this."""

GRADING = 4
"""The ratio by which elements grow away from a boundary layer."""


class RitzProblem(NamedTuple):
    """An eigenproblem (K + λG + λ²Q)·a = 0 for each member of a mesh."""

    matrices: Array
    """The elements' K, G and perhaps Q: (2 or 3, elements, n, n)."""
    space: Callable[[int], Space]
    """Gives the Ritz space of a member, from its number. It may raise an InputError."""
    springs: Array
    """For each member, the stiffness to which its space's springs are referred."""
    limits: Array
    """For each member, the factor above which a root is round-off."""
    state: InPlaneState
    """The state before buckling, which is passed on to the solution."""
    layers: Array | None = None
    """For each element, the width in mm of the boundary layers that it may hold at its ends."""
    longest: Array | None = None
    """For each element, the greatest length in mm that resolves the waves it may hold."""
    ceilings: Array | None = None
    """The factors, forward and reversed, to which ever shorter waves tend: (members, 2)."""


class Solution(NamedTuple):
    """The modes of member `m` of `mesh`: the lowest positive ones, and last the one for reversed loads."""

    mesh: Mesh
    m: int
    state: InPlaneState
    factors: list[float]
    """Infinite where there is none; NaN if the member is unstable before any factored load acts."""
    errors: list[float]
    """The estimated relative error of each factor."""
    coefficients: Array
    """The modes in the basis of each element: (elements, fields·size, modes)."""
    at_ceiling: bool = False
    """Whether the lowest factor is the one to which ever shorter waves tend, or all but."""


class _Unsettled(NamedTuple):
    """The members whose factors have not converged yet."""

    nodes: dict[int, list[float]]
    """The next nodes of each, by its number."""
    refinements: int


def _split(nodes: list[float], parts: Array, layers: Array) -> list[float]:
    """The nodes with each element cut into its `parts`. One that is cut is also graded toward thin boundary layers."""
    places = list(nodes)
    length = nodes[-1]
    for element in np.flatnonzero(parts > 1):
        start, count = nodes[element], parts[element]
        h = nodes[element + 1] - start
        if h > MIN_LENGTH * length:
            places += [start + h * k / count for k in range(1, int(count))]
            step = max(GRADING * layers[element], MIN_LENGTH * length)
            while step < h / count / 3:
                places += [start + step, start + h - step]
                step *= GRADING
    return merged(map(float, places), length)


def _element_errors(modes: Spectrum, pattern: Pattern, h: Array, layers: Array | None) -> Array:
    """Each element's estimated part in the factors' relative errors: (members, elements, modes)."""
    # The error is the energy of the degrees that are missing. Where it decays geometrically, that is about
    # `decay` times the top ones': take four times as much, and never less than a tenth.
    errors = modes.indicators * np.maximum(4 * modes.decay, 0.1)
    if layers is not None:
        # The coefficients of an unresolved layer decay slowly, so the top degrees hold only part of the error.
        unresolved = h > 20 * layers
        if unresolved.any():
            errors[unresolved] = 5 * modes.indicators[unresolved]
    if pattern.constrained_elements:
        # A constraint may have cost the element its highest degree, and with it half of the evidence.
        errors[:, pattern.constrained_elements] = 10 * modes.indicators[:, pattern.constrained_elements]
    return errors


def _too_coarse(element_errors: Array) -> Any:
    """Whether each element holds a notable share of the error of any mode. The errors are (elements, modes)."""
    worst = element_errors.max(0)
    notable = np.maximum(0.01 * worst, TOLERANCE / 2 / len(element_errors))
    return (element_errors >= np.minimum(worst, notable)).any(1)


def _searches(factors: list[float], reverse: bool) -> int:
    """On how many finer meshes to look for missing modes. A mode that the basis lacks may be a short wave."""
    if math.inf in factors[:-1]:
        return 3
    return 1 if reverse and factors[-1] == math.inf else 0


def _solve_stack(
    mesh: Mesh,
    problem: RitzProblem,
    spaces: dict[int, Space],
    count: int,
    reverse: bool,
    refinements: int,
) -> Iterator[Solution | list[float]]:
    """For each member of a stack: its solution if that is final, else finer nodes. `spaces` are theirs, by number."""
    stack = list(spaces)
    pattern = spaces[stack[0]].pattern
    # Slices copy nothing, where the stack is the whole mesh.
    members: Any = slice(None)
    elements: Any = slice(None)
    if len(stack) < len(mesh.members):
        members = stack
        elements = np.add.outer([mesh.first[m] for m in stack], range(pattern.elements)).ravel()
    shape = len(stack), pattern.elements
    h = mesh.h[elements].reshape(shape)
    layers = None if problem.layers is None else problem.layers[elements].reshape(shape)
    longest = None if problem.longest is None else problem.longest[elements].reshape(shape)
    matrices = problem.matrices[:, elements].reshape(-1, *shape, *problem.matrices.shape[-2:])

    springs, limits = problem.springs[members], problem.limits[members]
    modes = spectrum(list(spaces.values()), matrices, springs, count, limits, reverse)
    element_errors = _element_errors(modes, pattern, h, layers)
    mesh_errors = element_errors.sum(1)
    at_ceiling = np.zeros(mesh_errors.shape, bool)
    is_ripple = [False] * len(stack)
    if problem.ceilings is not None:
        ceilings = np.where([True, reverse], problem.ceilings[members], np.inf)
        at_ceiling = short_waves.lower_to_ceilings(modes.factors, mesh_errors, ceilings, TOLERANCE)
        is_ripple = (modes.factors[:, 0] > short_waves.NEAR_CEILING * ceilings[:, 0]).tolist()

    def finer_nodes(k: int, search: bool) -> list[float]:
        """The next nodes of the stack's member k. With `search`, every element is at least halved."""
        unconverged = mesh_errors[k] > np.maximum(TOLERANCE, modes.rounding[k])
        shrinking = short_waves.shrinking(mesh_errors[k], modes.rounding[k], TOLERANCE)
        unconverged &= ~at_ceiling[k] | (shrinking >= 2)
        coarse = _too_coarse(element_errors[k][:, unconverged])
        parts = np.where(coarse | search, 2, 1)
        if longest is not None:
            parts = np.maximum(parts, np.ceil(h[k] / longest[k]))
        widths = np.inf if layers is None else layers[k]
        ripples = at_ceiling[k] & unconverged
        if ripples.any():
            # A short wave shrinks toward a point, so it is graded toward as a boundary layer is.
            widths = h[k] / shrinking[ripples].min() / GRADING
        return _split(mesh.nodes[stack[k]], parts, np.where(coarse, widths, np.inf))

    total_errors = mesh_errors + modes.rounding
    for k, m in enumerate(stack):
        factors, errors = modes.factors[k].tolist(), total_errors[k].tolist()
        search = pattern.elements <= MAX_SEARCHED_ELEMENTS and refinements < _searches(factors, reverse)
        if (search or longest is not None or max(errors) > TOLERANCE) and refinements < MAX_REFINEMENTS:
            finer = finer_nodes(k, search)
            if len(mesh.nodes[m]) < len(finer) <= MAX_ELEMENTS and not math.isnan(factors[0]):
                yield finer
                continue
        yield Solution(mesh, m, problem.state, factors, errors, modes.coefficients[k], is_ripple[k])


def _first_nodes(member: Member) -> list[float]:
    """The member's `first_nodes`, with one in the middle if it has none between its ends."""
    nodes = first_nodes(member)
    return nodes if len(nodes) > 2 else subdivided(nodes, [2])


def converge(
    members: Sequence[Member],
    pose: Callable[[Mesh], RitzProblem],
    basis: Basis,
    count: int,
    reverse: bool = True,
    nodes: Sequence[list[float]] | None = None,
) -> list[Solution | InputError]:
    """The converged modes of each member, or the error that its boundary conditions raise.

    Args:
        members: They must share a form of section.
        pose: Sets up the eigenproblems on a mesh.
        basis: The polynomials of each element.
        count: How many of the lowest positive modes to find.
        reverse: Whether to seek and refine the mode of the reversed loads too.
        nodes: Each member's first nodes, in place of the usual ones.
    """
    done: dict[int, Solution | InputError] = {}

    def solve(unsettled: _Unsettled) -> _Unsettled:
        """Solves these members, and returns those that need finer nodes."""
        numbers = list(unsettled.nodes)
        mesh = Mesh([members[number] for number in numbers], list(unsettled.nodes.values()), basis)
        problem = pose(mesh)
        stacks: dict[Pattern, dict[int, Space]] = {}
        for m, number in enumerate(numbers):
            try:
                space = problem.space(m)
                stacks.setdefault(space.pattern, {})[m] = space
            except InputError as error:
                done[number] = error
        finer = {}
        for stack in stacks.values():
            outcomes = _solve_stack(mesh, problem, stack, count, reverse, unsettled.refinements)
            for m, outcome in zip(stack, outcomes, strict=True):
                if isinstance(outcome, Solution):
                    done[numbers[m]] = outcome
                else:
                    finer[numbers[m]] = outcome
        return _Unsettled(finer, unsettled.refinements + 1)

    if members:
        first = _Unsettled(dict(enumerate(nodes or map(_first_nodes, members))), 0)
        adapt(first, solve, lambda unsettled: unsettled if unsettled.nodes else None, MAX_REFINEMENTS)
    return [done[number] for number in range(len(members))]
