"""Members cut into elements, with their sections at the quadrature points.

Several members with the same form of section can share one mesh, end to end and unconnected. Every array
operation then serves them all, and one member is simply the shortest case.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from beamstab.arrays import Array, Indices
from beamstab.beam.load_case import Loads, loads_of
from beamstab.beam.section_integrals import integrals_along
from beamstab.model import profiles
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.ritz.basis import Basis, basis_of
from beamstab.sections.constants import Central, Constants
from beamstab.sections.outline import Integrals

MAX_TAPER = 3.6
"""The ratio by which a dimension may change along one element, so that quadrature adds no error of note."""


def merged(places: Iterable[float], length: float) -> list[float]:
    """Rising nodes from 0 to `length`, with places that all but coincide taken as one."""
    near = SAME_PLACE * length
    nodes = [0.0]
    for x in sorted(places):
        if x - nodes[-1] > near and length - x > near:
            nodes.append(x)
    return [*nodes, length]


def first_nodes(member: Member) -> list[float]:
    """A node at every support, hinge, restraint, load, kink and step, and more along strong tapers."""
    places = set()
    for profile in member.section.dimensions(member.length):
        if type(profile) is tuple:
            for (x0, a), (x1, b) in pairwise(profile):
                places.add(x1)
                if a * b > 0 and not 1 / MAX_TAPER <= b / a <= MAX_TAPER:
                    # The dimension changes by the same ratio along each part.
                    ratio = b / a
                    parts = math.ceil(abs(math.log(ratio, MAX_TAPER)))
                    for k in range(1, parts):
                        places.add(x0 + (x1 - x0) * (ratio ** (k / parts) - 1) / (ratio - 1))
    places.update(support.x for support in member.supports)
    places.update(hinge.x for hinge in member.hinges)
    for restraint in member.restraints:
        places.update(restraint.span(member.length))
    for action in loads_of(member).whole:
        places.update(action.corners())
    return merged(places, member.length)


def subdivided(nodes: list[float], parts: Iterable[float]) -> list[float]:
    """The nodes after each element has been cut into its number of equal `parts`."""
    places = []
    for (start, end), count in zip(pairwise(nodes), map(int, parts), strict=True):
        places += [start + (end - start) * k / count for k in range(count)]
    return merged(places, nodes[-1])


class Mesh:
    """The elements of one or more members, and their sections at the quadrature points. In N and mm.

    Arrays have a row for each element and a column for each quadrature point, unless they say otherwise.
    Elements and nodes are numbered through all members: member m has the elements `first[m]` to `first[m + 1]`,
    and its element p starts at node p + m.

    Attributes:
        members: The members, which all have the same `form` of section.
        nodes: For each member, the rising x of its nodes.
        basis: The polynomials and quadrature points of every element.
        owner: The member of each element.
        start_node, end_node: The nodes at which the elements start and end, as an index of arrays.
        first_points: The flat index of each member's first point.
        start, h: The x at which each element starts, and its length, as columns.
        length, E, G: The length and the moduli of each element's member, as columns.
        sizes: The form's dimensions: (dimensions, elements, points).
        slopes: Their rates of change along x: (dimensions, elements, 1).
    """

    def __init__(self, members: Sequence[Member], nodes: Sequence[list[float]], basis: Basis) -> None:
        self.members, self.nodes, self.basis = members, nodes, basis
        self.form = members[0].section.form
        self.first = [0, *accumulate(len(xs) - 1 for xs in nodes)]
        owners, rows = [], []
        # For each dimension of the form: its values at the start and the end of each element in turn.
        end_values: list[list[float]] = [[] for _ in range(self.form.z.shape[1])]
        for m, (member, xs) in enumerate(zip(members, nodes, strict=True)):
            E, G = member.material.young, member.material.shear
            count = len(xs) - 1
            owners += [m] * count
            rows += [(start, end - start, member.length, E, G) for start, end in pairwise(xs)]
            for values, profile in zip(end_values, member.section.dimensions(member.length), strict=True):
                values += [profile] * (2 * count) if type(profile) is float else profiles.between(profile, xs)
        self.owner: Indices = np.array(owners)
        # Where slices will do, they copy nothing.
        self.start_node: slice | Indices = slice(0, -1)
        self.end_node: slice | Indices = slice(1, None)
        if len(members) > 1:
            self.start_node = np.arange(len(owners)) + self.owner
            self.end_node = self.start_node + 1
        self.first_points: Indices = np.array(self.first[:-1]) * len(basis.points)
        self.start, self.h, self.length, self.E, self.G = np.array(rows).T[:, :, None]
        ends = np.array(end_values).reshape(len(end_values), -1, 2)
        at_start = ends[..., :1]
        change = ends[..., 1:] - at_start
        self.slopes: Array = change / self.h
        self.sizes: Array = at_start + change * basis.points
        self._at_start, self._change = at_start, change
        self._levels: dict[str, Array] = {}
        self._node_levels: dict[str, list[float]] = {}

    @cached_property
    def integrals(self) -> Integrals:
        """The integrals over the section, from which its constants follow."""
        return integrals_along(self.form, self._at_start, self._change, self.slopes, self.basis)

    @cached_property
    def constants(self) -> Constants:
        """The section's constants about the fixed axis.

        A section without vertical symmetry gives those of the symmetric one with its central constants.
        """
        symmetric = self.members[0].section.symmetry == "vertical"
        return Constants.of(self.integrals if symmetric else self.central.integrals())

    @cached_property
    def loads(self) -> list[Loads]:
        """The loads of each member."""
        return [loads_of(member) for member in self.members]

    @cached_property
    def central(self) -> Central:
        """The section's constants about its centroid and its shear centre."""
        return Central.of(self.integrals)

    @cached_property
    def x(self) -> Array:
        """The position of each quadrature point along its member."""
        return self.start + self.h * self.basis.points

    @cached_property
    def weights(self) -> Array:
        """The quadrature weights, in mm: ∫ f dx = Σ weights·f."""
        return self.h * self.basis.weights

    def elements(self, m: int) -> slice:
        """The elements of member m."""
        return slice(self.first[m], self.first[m + 1])

    def shares(self, m: int) -> tuple[float, ...]:
        """The lengths of the elements of member m, as shares of its own."""
        length = self.members[m].length
        return tuple([(end - start) / length for start, end in pairwise(self.nodes[m])])

    def index(self, m: int, x: float) -> int:
        """The number, within member m, of its node nearest to x."""
        xs = self.nodes[m]
        after = bisect_left(xs, x, 1, len(xs) - 1)
        before = after - 1
        return before if x - xs[before] < xs[after] - x else after

    def node(self, m: int, x: float) -> int:
        """The number, within the whole mesh, of the node of member m nearest to x."""
        return self.first[m] + m + self.index(m, x)

    def covered(self, m: int, start: float, end: float) -> slice:
        """The elements of member m between two of its nodes."""
        return slice(self.first[m] + self.index(m, start), self.first[m] + self.index(m, end))

    @cached_property
    def beside(self) -> Indices:
        """The flat index of the point just before each node, and just after: (2, nodes). At an end both are one."""
        points = len(self.basis.points)
        before: list[int] = []
        after: list[int] = []
        for first, last in pairwise(self.first):
            before += [first * points, *range((first + 1) * points - 1, last * points, points)]
            after += [*range(first * points, last * points, points), last * points - 1]
        return np.array([before, after])

    def level(self, name: str) -> Array:
        """The height z of a named level, such as "top" or "shear-centre"."""
        if name not in self._levels:
            if name == "centroid":
                z = self.constants.Sy / self.constants.A
            elif name == "shear-centre":
                z = -self.constants.Iwz / self.constants.Iz
            else:
                flat = self.sizes.reshape(len(self.sizes), -1)
                z = self.form.height(name, flat).reshape(self.sizes.shape[1:])
            self._levels[name] = z
        return self._levels[name]

    def node_level(self, name: str) -> list[float]:
        """The height of a level at each node. At a step, a face or flange is the outer one, and a centre is midway."""
        if name not in self._node_levels:
            before, after = self.level(name).take(self.beside)
            if name.startswith("top"):
                z = np.maximum(before, after)
            elif name.startswith("bottom"):
                z = np.minimum(before, after)
            else:
                z = (before + after) / 2
            self._node_levels[name] = z.tolist()
        return self._node_levels[name]

    def locate(self, m: int, x: Array) -> tuple[Indices, Array]:
        """The element of member m that holds each x, and the ξ there. A node belongs to the element after it."""
        xs = self.nodes[m]
        element = self.first[m] + np.clip(np.searchsorted(xs, x, side="right") - 1, 0, len(xs) - 2)
        return element, (x - self.start[element, 0]) / self.h[element, 0]

    def peak(self, m: int, *curves: Array) -> tuple[float, float]:
        """The value of greatest size that any of these curves takes on member m, and its x. Of equal ones, the first.

        Each curve is sampled at the quadrature points of that member's elements.
        """
        samples = np.concatenate(curves)
        tops = np.abs(samples).max(1).tolist()
        nodes = self.nodes[m]
        greatest = place = 0.0
        # The peak may lie between the points of any element that comes close.
        candidates = sorted(range(len(tops)), key=tops.__getitem__, reverse=True)[:6]
        for row in sorted(candidates):
            if tops[row] > 0.95 * tops[candidates[0]]:
                xi, value = self.basis.peak(samples[row])
                if abs(value) > abs(greatest) * (1 + 1e-7):
                    element = row % (len(nodes) - 1)
                    greatest = value
                    place = nodes[element] + xi * (nodes[element + 1] - nodes[element])
        return greatest, place

    def interpolate(self, m: int, samples: Array, x: Array) -> Array:
        """Values at any x of member m, from `samples` (..., elements, points) on the whole mesh."""
        element, xi = self.locate(m, x)
        return (samples[..., element, :] * self.basis.interpolation(xi)).sum(-1)


def coarse_mesh(member: Member) -> Mesh:
    """A cheap mesh of one member, which is enough to find its section's constants along it."""
    return Mesh([member], [first_nodes(member)], basis_of(4, 5))
