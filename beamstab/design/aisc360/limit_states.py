"""All the limit states of a member under one set of loads, at any load factor."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.aisc360.axial import compression_criteria, tension_criterion
from beamstab.design.aisc360.chapter_f import BracedLengths, ChapterF
from beamstab.design.aisc360.concentrated_forces import ConcentratedForces
from beamstab.design.aisc360.design_guide import BucklingRatio, DesignGuide
from beamstab.design.aisc360.flexure import LimitState, flexure_of, minor_axis_strength
from beamstab.design.aisc360.interaction import Ratios, interaction_criteria
from beamstab.design.aisc360.required import Required, RequiredStrengths
from beamstab.design.aisc360.routes import Layout
from beamstab.design.aisc360.settings import AiscSettings
from beamstab.design.aisc360.shape import MemberShapes, compressed_by
from beamstab.design.aisc360.shear import Web, flange_shear_criterion
from beamstab.design.result import Criterion, CriterionKind, StationValues
from beamstab.design.working import Working
from beamstab.model.design_options import CHAPTER_F

STEEPEST_TAPER = math.radians(15)
"""Design Guide 25 neglects the slope of a flange up to this angle. What a steeper one loses beyond it is taken off."""


class Assessment(NamedTuple):
    """A member under one load factor."""

    required: Required
    criteria: list[Criterion]
    stations: StationValues

    @property
    def utilisation(self) -> float:
        return max((criterion.utilisation for criterion in self.criteria), default=0.0)


class LimitStates:
    """The strengths of a member by one route, set against its demand."""

    def __init__(self, layout: Layout, method: str, settings: AiscSettings) -> None:
        self.demand = demand = layout.demand
        self.settings = settings
        self.shapes = shapes = MemberShapes(demand.member, layout.stations)
        self.web = Web(shapes, settings)
        self.concentrated = ConcentratedForces(self.web, layout.holds, settings)
        self.route: ChapterF | DesignGuide = (
            ChapterF(demand, shapes, layout.lengths, settings)
            if method == CHAPTER_F
            else DesignGuide(demand, shapes)
        )
        # Between full braces, a column's web bends only by buckling locally. E7 counts that already.
        self.rigid_column = (
            method == CHAPTER_F
            and settings.design.model != "distortional"
            and not any(segment.irregular for segment in demand.segments("torsional"))
        )
        self._required = RequiredStrengths(demand, layout.stations, settings.alpha, self.rigid_column)
        self._slope_factors = np.minimum(shapes.cos_slope / math.cos(STEEPEST_TAPER), 1.0)

    def _add_moment(self, working: Working, symbol: str, moment: float, first_order: float) -> float:
        """Adds a required moment to a working, after its first-order value if that differs."""
        if math.isclose(moment, first_order, rel_tol=1e-6):
            return working.add(symbol, abs(moment), "moment")
        working.add("M_1", abs(first_order), "moment", note="of first order")
        note = (
            "of second order, at 1.6 times the loads and over 1.6"
            if self.settings.is_asd
            else "of second order"
        )
        return working.add(symbol, abs(moment), "moment", note=note)

    def _major_criterion(
        self, required: Required, buckling: BracedLengths | BucklingRatio, k: int
    ) -> Criterion:
        """The criterion of major-axis flexure at station k. It is named after the limit state that governs."""
        flexure = flexure_of(self.shapes.at[k], compressed_by(required.Mx[k]))
        working = Working()
        Mr = self._add_moment(working, "M_rx", required.Mx[k], required.first_order_Mx[k])
        working.steps += flexure.working.steps
        states = flexure.limit_states.copy()
        lateral = buckling.strength(working, k)
        if math.isfinite(lateral):
            states.append(
                LimitState(lateral, "M_n_LTB", "lateral-torsional buckling", buckling.clause(flexure))
            )
        least = min(states, key=lambda state: state.moment)
        formula = f"min({', '.join(state.symbol for state in states)})" if len(states) > 1 else least.symbol
        if self._slope_factors[k] < 1:
            working.add("c_theta", self._slope_factors[k], note="cos θ/cos 15°, for the slope θ of a flange")
            formula = f"c_theta·{formula}"
        working.add("M_n", self._slope_factors[k] * least.moment, "moment", formula)
        working.add("u", Mr / self.settings.available(working, "M_cx"), formula="M_rx/M_cx")
        kind: CriterionKind = "buckling" if least.symbol == "M_n_LTB" else "section"
        return working.criterion(kind, least.name, least.clause, self.shapes.x[k])

    def _major_axis(self, required: Required) -> tuple[Array, list[Criterion]]:
        """Mn at each station, and the criteria of flexure about the x-axis."""
        buckling = self.route.under(required)
        strengths = [
            min(flexure_of(shape, compressed_by(M)).strength, buckling.strength(Working(), k))
            for k, (shape, M) in enumerate(zip(self.shapes.at, required.Mx.tolist(), strict=True))
        ]
        Mn = self._slope_factors * strengths
        if not required.Mx.any():
            return Mn, []
        # Where buckling is elastic, the guide's route uses many stations alike. That of the greatest moment is named.
        used = np.abs(required.Mx) / Mn
        k = int(np.where(used >= used.max() * (1 - 1e-9), np.abs(required.Mx), -1.0).argmax())
        return Mn, [self._major_criterion(required, buckling, k), *buckling.criteria]

    def _minor_axis(self, required: Required) -> tuple[Array, list[Criterion]]:
        """Mry/Mcy at each station, and the criterion of flexure about the y-axis."""
        if not required.My.any():
            return np.zeros_like(required.My), []
        is_2022, shapes = self.settings.is_2022, self.shapes.at
        Mn = {shape: minor_axis_strength(Working(), shape, is_2022) for shape in set(shapes)}
        ratios = np.abs(required.My) / [self.settings.share() * Mn[shape] for shape in shapes]
        k = int(ratios.argmax())
        working = Working()
        Mr = self._add_moment(working, "M_ry", required.My[k], required.first_order_My[k])
        minor_axis_strength(working, shapes[k], is_2022)
        working.add("u", Mr / self.settings.available(working, "M_cy"), formula="M_ry/M_cy")
        return ratios, [working.criterion("section", "minor-axis flexure", "F6", self.shapes.x[k])]

    def _axial(self, required: Required) -> tuple[Array, list[Criterion]]:
        """Pn at each station, and the criteria of axial force. Every compressed station has the member's Pr/Pn."""
        P = required.P
        Pn = np.array([shape.Fy * shape.Ag for shape in self.shapes.at])
        criteria = []
        if required.column:
            criteria += compression_criteria(self.shapes, P, required.column, self.settings)
            Pn = np.where(P > 0, P / (self.settings.share() * criteria[0].utilisation), Pn)
        if P.min() < 0:
            criteria.append(tension_criterion(self.shapes, P, self.settings))
        return Pn, criteria

    def at(self, factor: float) -> Assessment:
        """The criteria under the constant loads and `factor` times the others."""
        required = self._required.at(factor)
        shapes, share = self.shapes, self.settings.share()
        Mn, major = self._major_axis(required)
        minor_ratios, minor = self._minor_axis(required)
        Pn, axial = self._axial(required)
        ratios = Ratios(np.abs(required.P) / (share * Pn), np.abs(required.Mx) / (share * Mn), minor_ratios)
        lengths = (segment.stations(shapes.stations) for segment in self.demand.segments("torsional"))
        criteria = [*major, *minor, *axial, *interaction_criteria(ratios, shapes.x, lengths)]
        shear = self.web.shear(required)
        if shear.any():
            criteria.append(self.web.criterion(required))
        if required.flange_shear.any():
            criteria.append(flange_shear_criterion(shapes, required.flange_shear, self.settings))
        criteria += self.concentrated.criteria(self.demand.concentrated_forces(factor), required)
        stations = StationValues(
            x=shapes.x,
            section_class=None,
            fy=np.array([shape.Fy for shape in shapes.at]),
            N=required.P,
            My=required.Mx,
            Mz=required.My,
            B=np.zeros_like(shapes.x),
            Vz=required.web_shear,
            N_Rk=Pn,
            My_Rk=Mn,
            V_Rd=self.web.Vc,
            utilisation=np.maximum(ratios.combined(), ratios.axial),
            shear_utilisation=shear / self.web.Vc,
        )
        return Assessment(required, criteria, stations)
