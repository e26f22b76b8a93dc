"""The required strengths of C2: the forces at the stations, with moments of second order.

They are those of the effective length method of Appendix 7, so stiffnesses are nominal.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.eigenproblem import BASIS
from beamstab.analysis.second_order.path import EquilibriumPath, StabilityLost
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.load_case import LoadCase, loads_of, with_loads
from beamstab.beam.mesh import Mesh, first_nodes
from beamstab.beam.stations import Stations
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.demand import Demand

NEAR_BUCKLING = 0.9
"""Moments are amplified up to this share of the elastic buckling load. Chapter E fails the member before that."""


class ColumnFactors(NamedTuple):
    """The critical factors of the axial forces alone."""

    in_plane: float
    out_of_plane: CriticalFactors


class Required(NamedTuple):
    """The forces at the stations under one load factor, with the member file's signs."""

    factor: float
    P: Array
    Mx: Array
    """Of second order, like My."""
    My: Array
    first_order_Mx: Array
    first_order_My: Array
    web_shear: Array
    flange_shear: Array
    column: ColumnFactors | None
    """None if nothing is compressed."""


def _without_noise(moments: Array) -> Array:
    return np.where(np.abs(moments) > 1e-9 * np.abs(moments).max(), moments, 0.0)


class RequiredStrengths:
    """The forces of a demand at some stations. Second-order effects are those of `alpha` times the loads.

    With `rigid_column` the critical factor of the axial force leaves out the flexible web.
    """

    def __init__(self, demand: Demand, stations: Stations, alpha: float, rigid_column: bool) -> None:
        self.rigid_column = rigid_column
        self.demand = demand
        self.stations = stations
        self.alpha = alpha

    def _major_moments(self, factor: float, critical: float) -> Array:
        """The moments in the plane, with those of the axial force on the deflection."""
        multiple = min(self.alpha, NEAR_BUCKLING * critical)
        loaded = self.demand.critical.forces(factor).member
        loaded = with_loads(loaded, multiple * loads_of(loaded).whole)
        mesh = Mesh([loaded], [first_nodes(loaded)], BASIS)
        state = InPlaneState(mesh, amplified_at=1.0)
        return _without_noise(self.stations.sample(mesh, -state.bending[0]) / multiple)

    @cached_property
    def _lateral_path(self) -> EquilibriumPath:
        """The perfect member under α times its axial loads and those that bend its minor axis."""

        def part(case: LoadCase) -> LoadCase:
            sideways = (each.times(0.0, ("down",)) for each in case if each.has("lateral", "minor_moment"))
            pushes = (each._replace(level="centroid", offset=0.0) for each in case if each.has("push"))
            return self.alpha * LoadCase((*sideways, *pushes))

        member = self.demand.member.model_copy(update={"imperfection": None})
        return EquilibriumPath(with_loads(member, *map(part, loads_of(member))))

    def _minor_moments(self, factor: float, critical: float, first_order: Array) -> Array:
        """The moments out of the plane, with those of the axial force on the sway."""
        at_limit = first_order / (1 - NEAR_BUCKLING)
        if self.alpha > NEAR_BUCKLING * critical:
            return at_limit
        try:
            return _without_noise(self._lateral_path.at(factor).at(self.stations).Mz / self.alpha)
        except StabilityLost:
            return at_limit

    def at(self, factor: float) -> Required:
        """The forces under the constant loads and `factor` times the others. A tension's relief is not counted."""
        (P, Mx, My, _), (web_shear, flange_shear, _, _) = self.demand.forces(self.stations, factor)
        required = Required(factor, P, Mx, My, Mx, My, web_shear, flange_shear, None)
        if P.max() <= 0:
            return required
        column = ColumnFactors(*self.demand.compression(factor, float(P.max())))
        if self.rigid_column:
            column = column._replace(out_of_plane=column.out_of_plane._replace(flexible=None))
        if Mx.any():
            Mx = self._major_moments(factor, column.in_plane)
        if My.any():
            My = self._minor_moments(factor, min(column.in_plane, column.out_of_plane.rigid), My)
        return required._replace(Mx=Mx, My=My, column=column)
