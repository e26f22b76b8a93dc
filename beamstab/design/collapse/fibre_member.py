"""A member of fibres on one mesh, with the limits that end its path."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.analysis.inelastic.arc_length import ArcLength, Point
from beamstab.analysis.inelastic.cells import Segments, cells_of
from beamstab.analysis.inelastic.distortion import Softened
from beamstab.analysis.inelastic.fibres import fibres_of
from beamstab.analysis.inelastic.imperfections import Modes
from beamstab.analysis.inelastic.law import FibreLaw
from beamstab.analysis.inelastic.path import Follower, Path
from beamstab.analysis.inelastic.plasticity import Steel
from beamstab.analysis.inelastic.residual_stresses import Pattern, residual_stresses, uncounted_wagner
from beamstab.analysis.second_order.actions import actions_on
from beamstab.analysis.second_order.axis import AxisMesh
from beamstab.analysis.second_order.boundary_conditions import BoundaryConditions
from beamstab.analysis.second_order.equations import DeformedState, Equations
from beamstab.analysis.second_order.path import SINGULAR
from beamstab.arrays import Array
from beamstab.beam.load_case import FACTORED, loads_of
from beamstab.design.collapse.assumptions import HARDENING
from beamstab.design.collapse.local_buckling import plate_limits
from beamstab.design.collapse.meshes import section_size
from beamstab.design.collapse.shear import MemberShear, shear_usage, web_strength
from beamstab.design.en1993.annexes import product_strength
from beamstab.errors import AnalysisError
from beamstab.kernels.response import PHI, PHI1, V1, W1
from beamstab.model.member import Member
from beamstab.ritz.bands import times
from beamstab.ritz.newton import indefinite_band_solver
from beamstab.sections.outline import ONE

MAX_STRAIN = 0.05
"""The plastic strain that ends the path, as in EN 1993-1-5, C.8."""
MAX_TWIST = math.pi / 4
MAX_SLOPE = 0.25
"""The twist and the slope, in rad, that end it. The theory takes slopes as small."""
SHEAR_RISE = 0.02
"""The share by which the load may rise in one step while shear weakens a web, at the first fineness."""
INVERSE_ITERATIONS = 8
LIMITS = ("strain", "local buckling", "shear", "shear buckling", "shear", "twist", "slope", "local buckling")
"""The names of the rows of `FibreMember.usages`."""

FACTORED_ALONE, CONSTANT_ALONE = np.eye(2)


class Parts(NamedTuple):
    """What the meshes of one member share."""

    softened: Softened
    segments: Segments
    pattern: Pattern
    shear: MemberShear


class Run(NamedTuple):
    """The path of the member with one imperfection."""

    member: "FibreMember"
    equations: Equations
    path: Path
    limit: str
    """What ended it."""
    carries_constant_loads: bool
    """If not, the path and its factor are those of the constant loads alone."""

    @property
    def factor(self) -> float:
        """The collapse factor. If the constant loads are too much it is the share that they lack, negated."""
        return self.path.factor - (not self.carries_constant_loads)

    def softest_motion(self) -> Array:
        """The derivatives q of the motion out of the plane in which the member has least stiffness left at the end."""
        equations, point = self.equations, self.path.last
        tangents = equations.element_tangents(point.state, True, True, point.section.stiffness)
        solver = indefinite_band_solver(equations.band(point.state, tangents))
        elastic = self.member.modes.elastic
        motion = np.random.default_rng(0).standard_normal(int(elastic.shape[1]))
        for _ in range(INVERSE_ITERATIONS if solver else 0):
            assert solver
            motion = solver(times(elastic, motion))
            motion /= np.abs(motion).max()
        return equations.derivatives(equations.coefficients(motion))

    def activity(self) -> Array:
        """How much happens at each station at the end: its plastic strain, or without any the rate of its strain."""
        point = self.path.last
        plastic = point.history.plastic.equivalent.max(1)
        rate = np.linalg.norm(point.rate.measure[:, :6], axis=1)
        return np.maximum(plastic / (plastic.max() or 1.0), rate / rate.max())


def _yield_strength(member: Member, thickness: float) -> float:
    """The fy of a plate, as the member's design code and its annex take it."""
    design, material = member.design, member.material
    return min(
        material.yield_strength(thickness, design.edition) or 0.0,
        product_strength(design, material, thickness),
    )


def _gauge(mesh: AxisMesh) -> Array:
    """The matrix that takes values at the stations to their means over a length of one section depth about each.

    Without hardening, the strain at the very place of a plastic hinge has no meaning, but that mean has.
    """
    half = section_size(mesh).ravel() / 2
    x = mesh.x.ravel()
    # Each station stands for the length of its weight.
    edges = np.append(0.0, mesh.weights.cumsum())
    overlap = np.minimum(edges[1:], (x + half)[:, None]) - np.maximum(edges[:-1], (x - half)[:, None])
    overlap = np.maximum(overlap, 0.0)
    return overlap / overlap.sum(1, keepdims=True)


class FibreMember:
    """The member on one mesh. `fineness` multiplies the cells each way, and divides the steps along the path.

    Attributes:
        fy: The yield strength at each station, as a column.
        critical: The least elastic critical factor, or infinity. It is found unless it is given.
        plates: What local buckling takes from the fibres.
        first_yield: Roughly the factor at which the first-order stresses reach fy: of the factored loads, and of the
            constant ones.
    """

    def __init__(self, parts: Parts, mesh: AxisMesh, fineness: float, critical: float = 0.0) -> None:
        self.mesh = mesh
        self.fineness = fineness
        self.segments = parts.segments
        member, material = mesh.member, mesh.member.material
        self.cells = cells = cells_of(parts.segments, mesh, fineness)
        self.fibres = fibres = fibres_of(mesh, cells, parts.softened.lateral_share)
        thicknesses, places = np.unique(cells.thickest.round(9), return_inverse=True)
        strengths = [_yield_strength(member, thickness) for thickness in thicknesses.tolist()]
        self.fy = np.array(strengths, float)[places, None]
        self._boundary = BoundaryConditions(mesh)
        self._actions = actions_on(mesh)
        self._shear = parts.shear.on(mesh)
        self._gauge = _gauge(mesh)

        plain = FibreLaw(fibres, self._steel(np.ones_like(cells.area)), 0 * cells.area, mesh.x.shape)
        self._linear = Equations(self._boundary, True, self._actions, law=plain.elastic())
        self._first_order = [self._solved(load) for load in (FACTORED_ALONE, CONSTANT_ALONE)]
        factored, constant = (self._elastic_stress(plain, state) for state in self._first_order)
        self.first_yield = [
            1 / max(float((np.abs(stress) / self.fy).max()), self._twisting(state), 1e-300)
            for stress, state in zip((factored, constant), self._first_order, strict=True)
        ]
        self.plates = plate_limits(
            cells, -min(self.first_yield[0], 1e100) * factored - constant, self._gauge, self.fy, material
        )
        self.critical = critical or min((mode.factor for mode in self.modes.lowest), default=math.inf)
        self._residual = residual_stresses(parts.pattern, cells, fibres, self.fy, self.plates.rho)
        self._uncounted = uncounted_wagner(parts.pattern, self._residual, fibres)

    def _steel(self, rho: Array) -> Steel:
        """The fibres' material, with the strength rho·fy in compression."""
        material = self.mesh.member.material
        slope = max(material.hardening or 0.0, HARDENING * material.young)
        hardening = np.full_like(rho, slope / (1 - slope / material.young))
        centre, radius = (1 - rho) / 2 * self.fy, (1 + rho) / 2 * self.fy
        return Steel(
            self.fibres.E, self.fibres.G, hardening, centre, radius, self.fy / math.sqrt(3) + 0 * rho
        )

    def _solved(self, load: Array) -> DeformedState:
        """The elastic first-order state under a load."""
        state = self._linear.unloaded
        tangent = self._linear.tangent(state)
        if tangent is None:
            raise AnalysisError(SINGULAR)
        for _ in range(3):  # Penalty constraints take more than one step.
            state, _ = self._linear.corrected(state, load, tangent)
        return state

    def _elastic_stress(self, law: FibreLaw, state: DeformedState) -> Array:
        """The normal stress of each fibre in a first-order state."""
        measures = self._linear.strains(state).reshape(6, -1).T
        measures[:, ONE] = 0.0
        axial_row = law.elastic_stiffness()[:, ONE]
        measures[:, ONE] = (state.resultants[ONE].ravel() - (axial_row * measures).sum(1)) / axial_row[:, ONE]
        return self.fibres.E * (self.fibres.g @ measures[..., None])[..., 0]

    def _twisting(self, state: DeformedState) -> float:
        """The greatest St Venant shear stress of a first-order state, over its yield strength."""
        stress = self.fibres.G * self.fibres.arm * state.moved[PHI1].reshape(-1, 1)
        return float((math.sqrt(3) * np.abs(stress) / self.fy).max())

    @cached_property
    def modes(self) -> Modes:
        """The elastic buckling of the perfect member."""
        return Modes(self._linear, *self._first_order)

    def plastic_strain(self, point: Point) -> Array:
        """At each station the greatest plastic strain of any fibre, as a mean over one depth along the member."""
        return self._gauge @ point.history.plastic.equivalent.max(1)

    def usages(self, equations: Equations, point: Point) -> Array:
        """How near each station is to each of the LIMITS, at 1."""
        moved = point.state.moved.reshape(12, -1)
        folding = (-point.history.strain / self.plates.strain).max(1)
        # Only the stretch of twisted fibres carries a load far above the critical one. It compresses the web.
        wrinkling = (-self.fibres.stretch / self.plates.buckling_strain).max(1) * moved[PHI1] ** 2 / 2
        # Once that stretch alone would yield a fibre, the section carries its torque as a membrane does.
        stretching = (np.abs(self.fibres.stretch) * self.fibres.E / self.fy).max(1) * moved[PHI1] ** 2 / 2
        return np.array(
            [
                self.plastic_strain(point) / MAX_STRAIN,
                self._gauge @ folding,
                *shear_usage(self._shear, equations, point.state),
                np.maximum(np.abs(moved[PHI]) / MAX_TWIST, np.sqrt(self._gauge @ stretching)),
                np.hypot(moved[V1], moved[W1]) / MAX_SLOPE,
                np.minimum(self._gauge @ wrinkling, point.state.load[FACTORED] / self.critical),
            ]
        )

    def _follower(self, equations: Equations, base: Array, direction: Array) -> Follower:
        law = equations.law
        assert isinstance(law, FibreLaw)
        intact = self._steel(self.plates.rho)
        is_web = self.cells.of_parts(self.cells.parts.is_upright * (1 - self.cells.parts.is_outstand))
        known: dict[int, Array] = {}

        def usages(point: Point) -> Array:
            if id(point) not in known:
                known.clear()
                known[id(point)] = self.usages(equations, point)
            return known[id(point)]

        def weaken_webs(point: Point, factor: float) -> float:
            """Gives the webs the strength that the shear at this factor leaves them."""
            growth = max(factor / point.factor, 1.0) if point.factor and not base.any() else 1.0
            usage = usages(point)[2:4].max(0) * growth
            if usage.max() <= 0.5 and law.steel.radius is intact.radius:
                return math.inf
            share = np.where(is_web, web_strength(usage)[:, None], 1.0)
            law.steel = intact._replace(centre=share * intact.centre, radius=share * intact.radius)
            has_yielded = point.history.plastic.equivalent.any(1)
            return SHEAR_RISE / self.fineness if (has_yielded & (usage > 0.5)).any() else math.inf

        law.steel = intact
        system = ArcLength(equations, base, direction)
        return Follower(system, lambda point: float(usages(point).max()), weaken_webs, 1 / self.fineness)

    def run(self, initial: Array, enough: float = math.inf) -> Run:
        """The path from the stress-free shape `initial`. It need not be followed above the factor `enough`."""
        law = FibreLaw(self.fibres, self._steel(self.plates.rho), self._residual, self.mesh.x.shape)
        law.uncounted = self._uncounted
        equations = Equations(self._boundary, False, self._actions, initial, law)
        state, history = equations.unloaded, law.start
        stages = [(np.zeros(2), FACTORED_ALONE, min(self.first_yield[0], self.critical), math.inf)]
        if loads_of(self.mesh.member).constant:
            first = (np.zeros(2), CONSTANT_ALONE, self.first_yield[1], 1.0)
            stages = [first, (CONSTANT_ALONE, *stages[0][1:])]
        for base, direction, scale, target in stages:
            follower = self._follower(equations, base, direction)
            start = follower.system.point(0.0, state, history)
            if start is None or not start.is_stable:
                raise AnalysisError(SINGULAR)
            path = follower.follow(start, 0.4 * scale, target, enough if target == math.inf else math.inf)
            if path.ending != "target":
                break
            state, history = path.last.state, path.last.history
        limit: str = path.ending
        if path.ending == "limit":
            limit = LIMITS[int(self.usages(equations, path.last).max(1).argmax())]
        return Run(self, equations, path, limit, carries_constant_loads=target == math.inf)
