"""Lateral-torsional buckling by Design Guide 25, 5.4, from the member's own elastic buckling ratio.

The ratio γe multiplies the flange stress at each station, and the guide's curve turns that stress into a strength.
"""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.aisc360.flexure import Flexure, flexure_of
from beamstab.design.aisc360.required import Required
from beamstab.design.aisc360.shape import MemberShapes, compressed_by
from beamstab.design.aisc360.without_torsion import without_torsion
from beamstab.design.critical_loads import CriticalLoads
from beamstab.design.demand import Demand
from beamstab.design.result import Criterion, MomentFactor
from beamstab.design.working import Working

PLATEAU = (math.pi / 1.1) ** 2
"""From this Fe/Fy on, which the guide rounds to 8.2, the member does not buckle before it yields."""

Lengths = tuple[tuple[float, float], ...]


def strength_at_stress(working: Working, flexure: Flexure, Fe: float) -> float:
    """Mn of a section whose compression flange buckles elastically at the stress Fe. It is infinite on the plateau."""
    Fy, FL = flexure.shape.Fy, flexure.FL
    if Fe >= PLATEAU * Fy:
        return math.inf
    if Fe <= FL:
        formula = "R_pg·F_e·S_xc" if flexure.clause == "F5" else "F_e·S_xc"
        return working.add("M_n_LTB", flexure.Rpg * Fe * flexure.Sxc, "moment", formula, "elastic")
    share = (math.pi * math.sqrt(Fy / Fe) - 1.1) / (math.pi * math.sqrt(Fy / FL) - 1.1)
    moment = flexure.yielding - (flexure.yielding - flexure.ML) * share
    formula = "M_n_Y − (M_n_Y − M_L)·(π·√(F_y/F_e) − 1.1)/(π·√(F_y/F_L) − 1.1)"
    return working.add("M_n_LTB", moment, "moment", formula, "inelastic")


class DesignGuide:
    """The route of a tapered, stepped or partly restrained member."""

    def __init__(self, demand: Demand, shapes: MemberShapes) -> None:
        self.demand = demand
        self.shapes = shapes
        self._without_torsion: dict[Lengths, CriticalLoads] = {}

    def _flange_stresses(self, moments: Array) -> Array:
        """The stress fr = |M|/Sxc at each station."""
        pairs = zip(self.shapes.at, moments.tolist(), strict=True)
        return np.array([abs(M) / shape.Sx(compressed_by(M)) for shape, M in pairs])

    def _lengths_without_torsion(self, moments: Array) -> Lengths:
        """Where the web is slender, or the compression flange small, to the nearest station."""
        x, shapes = self.shapes.x.tolist(), self.shapes.at

        def lacks_torsion(k: int) -> bool:
            """Whether that holds at either end of the interval that starts at station k."""
            compressed = compressed_by(moments[k] + moments[k + 1])
            return not all(flexure_of(shape, compressed).has_torsion for shape in shapes[k : k + 2])

        intervals = [k for k in range(len(x) - 1) if x[k + 1] > x[k]]
        runs = [list(run) for lacks, run in groupby(intervals, lacks_torsion) if lacks]
        return tuple((x[run[0]], x[run[-1] + 1]) for run in runs)

    def _ratio(self, working: Working, factor: float, moments: Array) -> float:
        """The buckling ratio of these first-order moments, which the `working` gets unless it is infinite.

        J = 0 is the standard's allowance for a web that bends. It is not added to the flexible web: the lower counts.
        """
        critical = self.demand.bending.at(factor)
        lengths = self._lengths_without_torsion(moments)
        bare = math.inf
        if lengths:
            if lengths not in self._without_torsion:
                member = without_torsion(self.demand.bending.member, lengths)
                self._without_torsion[lengths] = CriticalLoads(member)
            bare = self._without_torsion[lengths].rigid(factor)
        loads = "on the moments alone"
        if math.isinf(bare):
            return (
                critical.record(working, "gamma_e", loads, "gamma")
                if math.isfinite(critical.factor)
                else math.inf
            )
        critical.record(working, "gamma_J", loads, "gamma")
        working.add(
            "gamma_0", bare, note="rigid sections, with J = 0 where the web is slender or Iyc/Iy ≤ 0.23"
        )
        return working.add("gamma_e", min(critical.factor, bare), formula="min(gamma_J, gamma_0)")

    def under(self, required: Required) -> "BucklingRatio":
        """The strengths under these forces."""
        working = Working()
        stresses = self._flange_stresses(required.Mx)
        if not stresses.any():
            return BucklingRatio(self.shapes, required.Mx, math.inf, "", working, [])
        _, analysed, _ = self.demand.bending.forces(required.factor).at(self.shapes.stations)
        ratio = self._ratio(working, required.factor, analysed) if analysed.any() else math.inf
        symbol = "gamma_e"
        if math.isfinite(ratio):
            # The analysis has first-order moments, and no axial force. Their growth does not raise the critical stress.
            growth = stresses.max() / self._flange_stresses(analysed).max()
            if growth > 1 + 1e-6:
                working.add("B", growth, note="by which the axial force raises the greatest flange stress")
                ratio /= growth
                symbol = "gamma_e/B"
        return BucklingRatio(self.shapes, required.Mx, ratio, symbol, working, [])

    def moment_factors(self, required: Required) -> tuple[MomentFactor, ...]:
        """There are none: the buckling ratio holds the shape of the diagram."""
        return ()


class BucklingRatio(NamedTuple):
    """Design Guide 25 under one load factor."""

    shapes: MemberShapes
    moments: Array
    ratio: float
    """The elastic buckling load over the `moments`."""
    symbol: str
    """That ratio in the symbols of the `working`."""
    working: Working
    criteria: list[Criterion]
    """The route adds none to the stations'."""

    def clause(self, flexure: Flexure) -> str:
        return "Design Guide 25, 5.4"

    def strength(self, working: Working, k: int) -> float:
        """Mn for lateral-torsional buckling at station k. It is infinite where that does not apply."""
        M = float(self.moments[k])
        if not M or math.isinf(self.ratio):
            return math.inf
        flexure = flexure_of(self.shapes.at[k], compressed_by(M))
        working.steps += self.working.steps
        fr = working.add("f_r", abs(M) / flexure.Sxc, "stress", "M_rx/S_xc")
        note = "above 8.2·Fy, so it does not buckle" if self.ratio * fr >= PLATEAU * flexure.shape.Fy else ""
        Fe = working.add("F_e", self.ratio * fr, "stress", f"{self.symbol}·f_r", note)
        return strength_at_stress(working, flexure, Fe)
