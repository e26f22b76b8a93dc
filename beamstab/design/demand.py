"""What one set of loads asks of a member. A design code reads this, and nothing here knows of any code."""

import math
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.load_case import OUT_OF_PLANE, as_column, axial_force_varies, in_plane_part, loads_of
from beamstab.beam.mechanisms import Overturns
from beamstab.beam.sharing import shared
from beamstab.beam.stations import Stations
from beamstab.design import load_parts
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.critical_loads import CriticalLoads
from beamstab.design.forces import ConcentratedForce, LateralForces, concentrated_forces
from beamstab.design.limit_search import find_limit
from beamstab.design.segments import Direction, Segment, segments
from beamstab.model.member import Member

MAX_CORRECTIONS = 5
"""How often the load factor is sought, each time with one more analysis of the flexible web."""
SLIGHT_UTILISATION = 0.1
"""Constant loads with a lesser utilisation than this need no analysis of the flexible web on their own."""


class Demand:
    """The first-order forces and the critical factors of a member, at any load factor.

    Each analysis is made when a code first asks for it. Torques, and the torsion of eccentric loads, are not among
    the forces: they need the member's second-order response.

    Attributes:
        member: The member, under one set of loads.
        has_constant_loads: Whether some of its loads stay out of the load factor.
        critical: The analyses of all its loads in the plane together.
        parts: Those, and the analyses of each force alone that have been asked for so far.
    """

    def __init__(self, member: Member) -> None:
        self.member = member
        loads = loads_of(member)
        self.has_constant_loads = bool(loads.constant)
        is_planar = not loads.whole.has(*OUT_OF_PLANE) and not any(each.eccentricity for each in loads.whole)
        self.critical = CriticalLoads(member if is_planar else in_plane_part(member))
        self.parts = [self.critical]
        self._segments: dict[Direction, list[Segment]] = {}

    def _part(self, member: Member) -> CriticalLoads:
        self.parts.append(CriticalLoads(member))
        return self.parts[-1]

    @cached_property
    def bending(self) -> CriticalLoads:
        """The analyses of the major-axis moments alone, with every load at its real height."""
        if not loads_of(self.member).whole.has("push"):
            return self.critical
        return self._part(load_parts.bending_loads(self.member))

    @cached_property
    def _axial(self) -> CriticalLoads:
        if load_parts.is_central_column(self.critical.member):
            return self.critical
        return self._part(load_parts.axial_loads(self.member))

    def compression(self, factor: float, N: float) -> tuple[float, CriticalFactors]:
        """The critical factors of the axial force alone, in the plane and out of it. Its greatest compression is N."""
        if not self.has_constant_loads or axial_force_varies(self.member):
            return self._axial.in_plane(factor), self._axial.at(factor)
        # Only the size of a uniform force changes with the load factor, so one analysis serves for all.
        if self.column not in self.parts:
            self.parts.append(self.column)
        return self.column.in_plane(N), self.column.at(N)

    @cached_property
    def column(self) -> CriticalLoads:
        """The analyses of a uniform compression of 1 N, whose critical factors are therefore forces."""
        return shared(self.member, "column", partial(CriticalLoads, as_column(self.member)))

    @cached_property
    def lateral(self) -> LateralForces | None:
        """The forces of the loads that bend the minor axis, or None if there are none."""
        part = load_parts.lateral_part(self.member)
        return None if part is None else LateralForces(part)

    def forces(self, stations: Stations, factor: float) -> tuple[Array, Array]:
        """The rows N, My, Mz and B at the stations, and the rows Vz, Vy, St Venant torque and warping torque."""
        N, My, Vz = self.critical.forces(factor).at(stations)
        Mz, B, Vy, *torques = self.lateral.at(stations, factor) if self.lateral else np.zeros((5, len(N)))
        return np.array([N, My, Mz, B]), np.array([Vz, Vy, *torques])

    def concentrated_forces(self, factor: float) -> list[ConcentratedForce]:
        """The point loads, and the reactions of the supports that have a bearing, from left to right."""
        return concentrated_forces(self.member, self.critical.forces(factor))

    def segments(self, direction: Direction) -> list[Segment]:
        """The segments between the rigid braces of one direction."""
        if direction not in self._segments:
            self._segments[direction] = segments(self.member, direction)
        return self._segments[direction]

    def limit(self, utilisation: Callable[[float], float], cap: float = math.inf) -> tuple[float, float]:
        """The first load factor at which a `utilisation` is 1, up to `cap`, and the factor whose working to show.

        The latter is 1, for the loads as given. It is 0 if the constant loads fail alone, and the others relieve them.
        With constant loads the flexible web is analysed again at the limit, until that stays where it is.
        """

        def measure(factor: float) -> float:
            if not factor and not self.has_constant_loads:
                return 0.0
            try:
                return utilisation(factor)
            except Overturns:
                # The factored loads of a lifting beam have outgrown the constant ones that held it upright.
                return math.inf

        def refine(factor: float) -> bool:
            refined = [part.refine(factor) for part in self.parts]
            return any(refined)

        if measure(0.0) > SLIGHT_UTILISATION:
            refine(0.0)
        factor = 1.0
        for _ in range(MAX_CORRECTIONS):
            factor = find_limit(lambda at: (at, measure(at)), factor or 1.0, cap)
            if not refine(factor):
                break
        relieved = not factor and measure(0.0) > measure(1.0)
        return factor, 0.0 if relieved else 1.0
