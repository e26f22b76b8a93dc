"""Lateral-torsional buckling of a prismatic member by Chapter F, with the Lb and the Cb of each unbraced length.

The chapter takes loads at the centroid, and sections that keep their shape. Where the member's real critical load is
below the chapter's own, each length is replaced by the longer one that has the real critical stress.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.load_case import LoadCase, loads_of, with_loads
from beamstab.design.aisc360.flexure import Flexure, flexure_of
from beamstab.design.aisc360.required import Required
from beamstab.design.aisc360.settings import GENERAL, AiscSettings
from beamstab.design.aisc360.shape import MemberShapes, compressed_by
from beamstab.design.aisc360.unbraced_lengths import UnbracedLength, moment_gradient
from beamstab.design.critical_loads import CriticalLoads
from beamstab.design.demand import Demand
from beamstab.design.result import Criterion, MomentFactor
from beamstab.design.working import Working


class BucklingCurve:
    """The nominal moment of a section against its unbraced length: F2.2, F4.2 or F5.2."""

    def __init__(self, flexure: Flexure) -> None:
        self.flexure = flexure
        self.working = Working()
        shape, add = flexure.shape, self.working.add
        if flexure.clause in ("F2", "F3"):
            ry = add("r_y", math.sqrt(shape.Iy / shape.Ag), "length")
            self.Lp = add("L_p", 1.76 * ry * shape.root, "position", "1.76·r_y·√(E/F_y)")
            self.radius = "r_ts"
            rts = math.sqrt(math.sqrt(shape.Iy * shape.Cw) / flexure.Sxc)
            self.r = add("r_ts", rts, "length", note="√(√(Iy·Cw)/Sx)")
        else:
            add("b_fc", flexure.plate.b, "length")
            add("a_w", flexure.aw, note="hc·tw/(bfc·tfc)")
            self.radius = "r_t"
            rt = flexure.plate.b / math.sqrt(12 * (1 + flexure.aw / 6))
            self.r = add("r_t", rt, "length", "b_fc/√(12·(1 + a_w/6))")
            self.Lp = add("L_p", 1.1 * rt * shape.root, "position", "1.1·r_t·√(E/F_y)")
        self.j = 0.0
        strain = flexure.FL / shape.E
        if flexure.clause == "F5":
            self.Lr = add("L_r", math.pi * self.r / math.sqrt(strain), "position", "π·r_t·√(E/F_L)")
            return
        if flexure.has_torsion:
            add("J", shape.J, "inertia")
            add("h_o", shape.ho, "length")
            self.j = add("j", shape.J / (flexure.Sxc * shape.ho), formula="J/(S_xc·h_o)")
        else:
            add("j", 0.0, note="J is taken as zero for so small a compression flange")
        Lr = 1.95 * self.r / strain * math.sqrt(self.j + math.sqrt(self.j**2 + 6.76 * strain**2))
        self.Lr = add("L_r", Lr, "position", f"1.95·{self.radius}·E/F_L·√(j + √(j² + 6.76·(F_L/E)²))")

    def elastic_stress(self, Lb: float) -> float:
        """Fcr under a uniform moment."""
        squared = (Lb / self.r) ** 2
        return math.pi**2 * self.flexure.shape.E / squared * math.sqrt(1 + 0.078 * self.j * squared)

    def length_at(self, stress: float) -> float:
        """The unbraced length whose `elastic_stress` this is."""
        a = (math.pi**2 * self.flexure.shape.E / stress) ** 2
        half = 0.078 * self.j * a / 2
        return self.r * math.sqrt(half + math.sqrt(half**2 + a))

    def longest_for(self, moment: float) -> float:
        """The greatest unbraced length that has this nominal moment, with Cb = 1. It is at least Lp."""
        flexure = self.flexure
        if moment < flexure.ML:
            return self.length_at(moment / (flexure.Rpg * flexure.Sxc))
        if moment >= flexure.yielding:
            return self.Lp
        return self.Lp + (self.Lr - self.Lp) * (flexure.yielding - moment) / (flexure.yielding - flexure.ML)

    def strength(self, working: Working, Lb: float, Cb: float, length: str, gradient: str) -> float:
        """Mn, or infinity up to Lp. `length` and `gradient` are the symbols that Lb and Cb have in the working."""
        flexure = self.flexure
        if Lb <= self.Lp:
            return math.inf
        if Lb <= self.Lr:
            moment = Cb * (
                flexure.yielding - (flexure.yielding - flexure.ML) * (Lb - self.Lp) / (self.Lr - self.Lp)
            )
            formula = f"{gradient}·(M_n_Y − (M_n_Y − M_L)·({length} − L_p)/(L_r − L_p))"
            return working.add("M_n_LTB", moment, "moment", formula, "inelastic")
        slenderness = f"({length}/{self.radius})²"
        formula = f"{gradient}·π²·E/{slenderness}"
        if self.j:
            formula += f"·√(1 + 0.078·j·{slenderness})"
        Fcr = working.add("F_cr", Cb * self.elastic_stress(Lb), "stress", formula)
        formula = "R_pg·F_cr·S_xc" if flexure.clause == "F5" else "F_cr·S_xc"
        return working.add("M_n_LTB", flexure.Rpg * Fcr * flexure.Sxc, "moment", formula, "elastic")


class _Length(NamedTuple):
    """An unbraced length in which its flange is compressed."""

    unbraced: UnbracedLength
    stations: slice
    curve: BucklingCurve
    Cb: float
    working: Working
    critical: float
    """The factor on its moments at which the chapter's formula buckles it elastically."""


class ChapterF:
    """The route of a prismatic member between rigid braces."""

    def __init__(
        self, demand: Demand, shapes: MemberShapes, lengths: list[UnbracedLength], settings: AiscSettings
    ) -> None:
        self.demand = demand
        self.shapes = shapes
        self.lengths = lengths
        self.settings = settings
        self._curves = {each.flange: BucklingCurve(flexure_of(shapes.at[0], each.flange)) for each in lengths}

    @cached_property
    def _at_centroid(self) -> CriticalLoads:
        """The analyses of the moments alone, with every transverse load at the centroid."""

        def moved(case: LoadCase) -> LoadCase:
            actions = (
                each._replace(level="centroid", offset=0.0) if each.has("down") else each for each in case
            )
            return LoadCase(tuple(actions))

        member = self.demand.bending.member
        return CriticalLoads(with_loads(member, *map(moved, loads_of(member))))

    def _compressed_lengths(self, moments: Array) -> Iterator[_Length]:
        for unbraced in self.lengths:
            stations = self.shapes.between(unbraced.start, unbraced.end)
            greatest = unbraced.compression(moments[stations])
            if not greatest:
                continue
            curve = self._curves[unbraced.flange]
            working = curve.working.continued()
            working.add("L_b", unbraced.Lb, "position", note=f"of the {unbraced.flange} flange")
            x = self.shapes.x[stations]
            Cb = moment_gradient(working, unbraced, curve.flexure.shape, x, moments[stations])
            critical = Cb * curve.elastic_stress(unbraced.Lb) * curve.flexure.Sxc / greatest
            yield _Length(unbraced, stations, curve, Cb, working, critical)

    def _reduction(self, working: Working, factor: float, by_formula: float) -> float:
        """The factor on the chapter's critical stresses, whose least critical factor is `by_formula`.

        It takes off what the loads' heights and the flexible web do, but not below the real critical load. The
        formulas' own error is let pass up to 1/φ, so the design strength is never above that load.
        """
        critical = self.demand.bending.at(factor)
        if critical.factor >= by_formula:
            return 1.0
        ideal = self._at_centroid.rigid(factor)
        real = critical.factor / by_formula
        reduction = min(max(critical.factor / ideal, real), real / GENERAL.phi, 1.0)
        if reduction > 1 - 1e-4:
            return 1.0
        critical.record(working, "gamma_e", "on the moments, with the loads at their real heights", "gamma")
        working.add("gamma_F", by_formula, note="the same by Chapter F's Fcr, in the weakest unbraced length")
        formula = "gamma_e/gamma_F"
        if math.isfinite(ideal):
            working.add("gamma_c", ideal, note="the same with the loads at the centroid, and rigid sections")
            formula = f"min(max(gamma_e/gamma_c, {formula}), gamma_e/(0.9·gamma_F))"
        return working.add("rho", reduction, formula=formula, note="Chapter F overstates the critical load")

    def _strength(self, length: _Length, reduction: float, P: Array) -> float:
        """Mn of one length, whose working it continues."""
        working, curve = length.working, length.curve
        shape = curve.flexure.shape
        Lb, Cb = length.unbraced.Lb, length.Cb
        length_symbol, gradient_symbol = "L_b", "C_b"
        tension = -float(P[length.stations].max())
        if tension > 0 and shape.is_doubly_symmetric and not length.unbraced.free_ends:
            working.add("P_t", tension, "force", note="the least tension in the length")
            working.add("I_y", shape.Iy, "inertia")
            Pey = working.add("P_ey", math.pi**2 * shape.E * shape.Iy / Lb**2, "force", "π²·E·I_y/L_b²")
            alpha = working.add("alpha", self.settings.alpha)
            gradient_symbol = "C_b_t"
            Cb *= math.sqrt(1 + alpha * tension / Pey)
            working.add(gradient_symbol, Cb, formula="C_b·√(1 + alpha·P_t/P_ey)", note="H1.2")
        if reduction < 1:
            length_symbol = "L_e"
            Lb = curve.length_at(reduction * curve.elastic_stress(Lb))
            working.add(length_symbol, Lb, "position", note="the length whose Fcr is ρ times that of Lb")
        return curve.strength(working, Lb, Cb, length_symbol, gradient_symbol)

    def under(self, required: Required) -> "BracedLengths":
        """The strengths under these forces."""
        lengths = list(self._compressed_lengths(required.first_order_Mx))
        shared = Working()
        reduction = 1.0
        if lengths:
            reduction = self._reduction(shared, required.factor, min(each.critical for each in lengths))
        at_stations: dict[int, tuple[float, Working]] = {}
        for length in lengths:
            length.working.steps += shared.steps
            strength = self._strength(length, reduction, required.P)
            for k in range(length.stations.start, length.stations.stop):
                if compressed_by(required.Mx[k]) == length.unbraced.flange:
                    at_stations[k] = strength, length.working
        criteria = []
        if not lengths and required.first_order_Mx.any():
            criteria = self._despite_bracing(required.factor)
        return BracedLengths(at_stations, criteria)

    def _despite_bracing(self, factor: float) -> list[Criterion]:
        """The criterion of a member that can buckle although its compression flange is braced throughout."""
        critical = self.demand.bending.at(factor)
        if math.isinf(critical.factor) or critical.factor * factor >= self.demand.bending.web.plateau:
            return []
        working = Working()
        critical.record(working, "gamma_e", "on the moments, with the loads at their real heights", "gamma")
        available = self.settings.available(working, "gamma_c")
        working.add("u", 1 / available, formula="1/gamma_c")
        return [working.criterion("stability", "elastic buckling of the braced member", "C1", None)]

    def moment_factors(self, required: Required) -> tuple[MomentFactor, ...]:
        """Cb of each unbraced length in which its flange is compressed, from left to right."""
        found = []
        for length in self._compressed_lengths(required.first_order_Mx):
            flange, start, end, _ = length.unbraced
            x, moments = self.shapes.x[length.stations], required.first_order_Mx[length.stations]
            first, middle, last = np.interp([start, (start + end) / 2, end], x, moments).tolist()
            found.append(
                MomentFactor("C_b", start, end, (first, middle, last), length.Cb, f"{flange} flange")
            )
        return tuple(sorted(found, key=lambda factor: factor.start))


class BracedLengths(NamedTuple):
    """Chapter F under one load factor."""

    at_stations: dict[int, tuple[float, Working]]
    """The strength and its working at each station whose compression flange is not braced throughout."""
    criteria: list[Criterion]
    """Those that the route adds to the stations'."""

    def clause(self, flexure: Flexure) -> str:
        return flexure.buckling_clause

    def strength(self, working: Working, k: int) -> float:
        """Mn for lateral-torsional buckling at station k. It is infinite where that does not apply."""
        if k not in self.at_stations:
            working.add("L_b", 0.0, "position", note="the compression flange is braced throughout")
            return math.inf
        strength, steps = self.at_stations[k]
        working.steps += steps.steps
        return strength
