"""The path of stable equilibria of a member, on a mesh that refines itself.

    path = EquilibriumPath(member)      # with member.imperfection, if it has one
    forces = path.at(1.0).diagrams      # arrays at the stations; raises StabilityLost
    last = path.toward(3.0)             # at 3.0, or the last stable equilibrium: see last.factor

Constant loads come first. States are kept, so another factor costs about one step from the nearest below it.
"""

from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from beamstab.analysis.second_order import accuracy, imperfection
from beamstab.analysis.second_order.actions import actions_on
from beamstab.analysis.second_order.axis import AxisMesh, best_axis
from beamstab.analysis.second_order.boundary_conditions import BoundaryConditions
from beamstab.analysis.second_order.equations import DeformedState, Equations
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.layout import response_nodes
from beamstab.arrays import Array
from beamstab.beam.lifting import Tilts, may_hang
from beamstab.beam.load_case import loads_of
from beamstab.beam.mechanisms import refuse_in_plane_mechanism, refuse_lateral_mechanism
from beamstab.beam.stations import Stations
from beamstab.errors import AnalysisError
from beamstab.kernels.response import PHI
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.ritz.adaptivity import adapt
from beamstab.ritz.bands import cholesky_at
from beamstab.ritz.newton import Point, follow

MAX_REFINEMENTS = 12
"""How often the mesh may be refined for the first-order response, and again along the whole path."""
INTERVALS = 120
"""The least number of intervals between the stations of the diagrams, over the member's length."""
MANY_UNKNOWNS = 10_000
"""With more unknowns, only the last points of the path keep their tangents, which take most of the memory."""
RIPPLED = 1e-3
"""The share of its torsional stiffness below which a section that cannot warp has none left."""

SINGULAR = (
    "The member's stiffness is singular to working precision. Look for a spring that is all but free, "
    "or for dimensions in the wrong unit: bare numbers are N and mm."
)

Loading = Callable[[float], Array]
"""Takes the distance along a path to the two factors on the factored and on the constant loads."""


class StabilityLost(AnalysisError):
    """The path ends below the factor that was asked for."""

    def __init__(self, message: str, load_factor: float = 0.0) -> None:
        super().__init__(message)
        self.load_factor = load_factor
        """The factor reached; zero if the constant loads alone are too much."""


class FirstOrder(NamedTuple):
    """The first-order equations of the perfect member on one mesh, and their solution for each load case."""

    equations: Equations
    factored: DeformedState
    constant: DeformedState


def _factored_alone(factor: float) -> Array:
    return np.array([factor, 0.0])


def _constant_alone(share: float) -> Array:
    return np.array([0.0, share])


def _factored_on_constant(factor: float) -> Array:
    return np.array([factor, 1.0])


def _require_constants(member: Member, first_order: bool) -> None:
    """Raises InputError if a section given by its constants lacks one that these loads need."""
    section = member.section
    if not isinstance(section, ConstantsSection):
        return
    loads = loads_of(member).whole
    if loads.has("push", "weight"):
        section.require(("A", "Iy"), "An axial load or self-weight")
    if loads.acts_in_plane or (loads.has("lateral", "minor_moment") and not first_order):
        section.require(("Iy",), "The response to bending")


def _forgotten(_forces: Array) -> Array:
    """Stands in for a tangent that was dropped to save memory."""
    raise AssertionError("the tangent of this point must be made again first")


def _origin(equations: Equations) -> Point[DeformedState]:
    """The unloaded member, as the first point of a path."""
    tangent = equations.tangent(equations.unloaded)
    if tangent is None:
        raise AnalysisError(SINGULAR)
    return Point(0.0, equations.unloaded, tangent)


def _solve_linear(equations: Equations, loading: Loading) -> DeformedState:
    """The solution of first-order equations. They need a single step, unless they are singular."""
    point = next(follow(equations, _origin(equations), loading, 1.0, 1.0), None)
    if point is None or point.factor != 1:
        raise AnalysisError(SINGULAR)
    return point.state


def _finer_for_first_order(solved: FirstOrder) -> list[float] | None:
    equations, *states = solved
    errors = np.max([accuracy.response_errors(equations, state) for state in states], axis=0)
    return accuracy.finer_nodes(equations.mesh, errors / accuracy.TOLERANCE)


def _refuse_tilting(solved: FirstOrder) -> None:
    """Raises an InputError for a lifting beam whose loads have a torque, which only its tilting can balance."""
    mesh = solved.equations.mesh
    if not may_hang(mesh.member):
        return
    at_support = mesh.beside[1, mesh.node(0, mesh.member.supports[0].x)]
    on_spring = [state.moved[PHI].flat[at_support] for state in (solved.factored, solved.constant)]
    if np.abs(on_spring).max() > 0.1:
        raise Tilts(
            "Nothing holds the twist, and the loads have a torque about the line of the supports. The member tilts "
            "until they balance, which only `beamstab respond`, to second order, can follow."
        )


class EquilibriumPath:
    """The stable equilibria of a member, from its constant loads alone to any factor on the others.

    Args:
        member: With its loads, and its imperfection if it has one.
        first_order: Whether equilibrium is taken on the unloaded member.
        steps: The least number of steps in which each new stretch of the path is taken.
        stiffening: Whether to keep the torque in the cube of the twist rate: see AxisMesh.

    Attributes:
        equations: Those of the present mesh. A refinement replaces them, and the path is followed afresh.
        stations: Where the diagrams are given, on every mesh.
    """

    def __init__(
        self, member: Member, first_order: bool = False, steps: int = 1, stiffening: bool = False
    ) -> None:
        refuse_in_plane_mechanism(member)
        _require_constants(member, first_order)
        self.member = member
        self.first_order = first_order
        self.steps = steps
        self.stiffening = stiffening
        coarse = AxisMesh(member, response_nodes(member))
        refuse_lateral_mechanism(coarse, 0)
        self.stations = Stations.on(coarse.nodes[0], lambda _: member.length / INTERVALS)
        self._axis = best_axis(coarse)
        # The first-order response finds most of the mesh, at a small part of the cost.
        nodes = accuracy.first_mesh(coarse)
        self._start(adapt(nodes, self.solve_first_order, _finer_for_first_order, MAX_REFINEMENTS))
        self._refinements_left = MAX_REFINEMENTS
        if first_order:
            _refuse_tilting(self._perfect)

    def solve_first_order(self, nodes: list[float]) -> FirstOrder:
        """The first-order response of the perfect member, on a mesh with these nodes."""
        mesh = AxisMesh(self.member, nodes, self._axis, self.stiffening)
        perfect = Equations(BoundaryConditions(mesh), linear=True, actions=actions_on(mesh))
        return FirstOrder(
            perfect, _solve_linear(perfect, _factored_alone), _solve_linear(perfect, _constant_alone)
        )

    def _initial_shape(self) -> Array | None:
        """The derivatives of the imperfection on the present mesh, or None for a perfect member."""
        given = self.member.imperfection
        if not (given and given.amplitude):
            return None
        if given.shape == "bow":
            return given.amplitude * imperfection.bow(self._perfect.equations.mesh)
        return given.amplitude * imperfection.mode(*self._perfect)

    def _start(self, perfect: FirstOrder) -> None:
        """Starts the path afresh on the mesh of this solution, and applies the constant loads."""
        self._perfect = perfect
        linear = perfect.equations
        self.equations = Equations(linear.boundary, self.first_order, linear.actions, self._initial_shape())
        self._points = [_origin(self.equations)]
        self._ended = False
        self._between: Point[DeformedState] | None = None
        """The last equilibrium that was found between two of the points."""
        self._constant_share = 1.0
        """The share of the constant loads that the member can carry."""
        if loads_of(self.member).constant:
            self._extend(_constant_alone, 1.0, steps=1)
            self._constant_share = self._points[-1].factor
            self._points = [self._points[-1]._replace(factor=0.0)]

    def _extend(self, loading: Loading, target: float, steps: int) -> None:
        """Follows the path from its last point to `target`, or to its end if that comes first."""
        points = self._points
        longest = (target - points[-1].factor) / (1 if self.first_order else steps)
        for point in follow(self.equations, points[-1], loading, target, longest):
            points.append(point)
            if self.equations.boundary.space.size > MANY_UNKNOWNS and len(points) > 2:
                points[-3] = points[-3]._replace(tangent=_forgotten)
            if not self.first_order and point.state.out_of_range:
                break
        self._ended = points[-1].factor < target

    def _reach(self, factor: float) -> Point[DeformedState]:
        """The point at `factor` on the present mesh, or the last one of a path that ends before it."""
        points = self._points
        if factor > points[-1].factor and not self._ended:
            self._extend(_factored_on_constant, factor, self.steps)
        below = points[bisect_right(points, factor, key=lambda point: point.factor) - 1]
        if below is points[-1]:
            return below
        if self._between and below.factor < self._between.factor <= factor:
            below = self._between
        if below.tangent is _forgotten:
            below = below._replace(tangent=self.equations.tangent(below.state) or points[-1].tangent)
        onward = follow(self.equations, below, _factored_on_constant, factor, factor - below.factor)
        self._between = [below, *onward][-1]
        return self._between

    def _estimated(self, factor: float) -> tuple[Equilibrium, Array]:
        """The equilibrium on the present mesh, and each element's error over what is allowed."""
        point = self._reach(factor)
        ends_short = point.factor < factor or self._constant_share < 1
        errors = accuracy.response_errors(self.equations, point.state)
        excess = errors / (accuracy.TOLERANCE * (1000 if ends_short else 1))
        margin = 1.0
        if not self.first_order:
            mode_errors, margin = accuracy.stability_errors(self.equations, point)
            if margin < accuracy.NEAR_BUCKLING:
                excess = np.maximum(excess, mode_errors / max(accuracy.TOLERANCE, margin / 1000))
        # Where short waves of twist end the path, no mesh resolves them, and none moves that end.
        if ends_short and self.equations.ripple_margin(point.state) < RIPPLED:
            excess = np.zeros_like(excess)
        return Equilibrium(self.equations, point.state, self.stations, errors, margin), excess

    def toward(self, factor: float, suffices: Callable[[Equilibrium], bool] | None = None) -> Equilibrium:
        """The equilibrium at `factor`, or the last stable one below it, on a mesh that is refined to suit it.

        Args:
            factor: On the loads that are not constant. A negative one is taken as zero.
            suffices: May accept an equilibrium whose mesh would otherwise be refined.

        Raises:
            StabilityLost: Only if the constant loads cannot be carried.
        """

        def solve(nodes: list[float]) -> tuple[Equilibrium, Array]:
            if nodes is not self.equations.mesh.nodes[0]:
                self._refinements_left -= 1
                self._start(self.solve_first_order(nodes))
            return self._estimated(max(float(factor), 0.0))

        def refine(solved: tuple[Equilibrium, Array]) -> list[float] | None:
            equilibrium, excess = solved
            if excess.max() > 1 and suffices is not None and suffices(equilibrium):
                return None
            return accuracy.finer_nodes(self.equations.mesh, excess)

        equilibrium, _ = adapt(self.equations.mesh.nodes[0], solve, refine, self._refinements_left)
        if self._constant_share < 1:
            raise StabilityLost(
                f"{equilibrium.ending} under the constant loads alone, at {self._constant_share:.5g} times their "
                "value. Reduce them, or restrain the member."
            )
        return equilibrium

    def at(self, factor: float) -> Equilibrium:
        """The equilibrium at `factor`. Raises StabilityLost if the path ends before it."""
        reached = self.toward(factor)
        if reached.factor < factor:
            twist = np.abs(reached.state.moved[PHI]).max()
            raise StabilityLost(
                f"{reached.ending} at a load factor of {reached.factor:.6g}, with a twist of {twist:.3f} rad. "
                "Reduce the loads, or restrain the member.",
                reached.factor,
            )
        return reached

    def above_buckling(self, factor: float) -> bool:
        """Whether all loads together, times `factor`, are above the perfect member's linear buckling load."""
        equations, *states = self._perfect
        G = np.sum([equations.matrix(state, elastic=False) for state in states], axis=0)
        return cholesky_at((equations.elastic_matrix, G), factor) is None

    def history(self) -> list[Equilibrium]:
        """Every step taken so far, from the constant loads alone. Their errors are not estimated."""
        return [Equilibrium(self.equations, point.state, self.stations) for point in self._points]
