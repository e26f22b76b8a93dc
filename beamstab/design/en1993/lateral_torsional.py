"""The resistance of a uniform beam to lateral-torsional buckling: EN 1993-1-1, 6.3.2 of 2005 and 8.3.2 of 2022."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.demand import Demand
from beamstab.design.en1993.buckling_curves import PLATEAU, partial_factor, reduction_factor
from beamstab.design.en1993.member_sections import MemberSections
from beamstab.design.en1993.moment_factors import correction_factor, distribution_factor
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.load_parts import has_destabilising_load
from beamstab.design.result import Criterion
from beamstab.design.segments import Segment, diagram_of
from beamstab.design.working import Working
from beamstab.resistance.section_forces import Forces

CANNOT_BUCKLE = "no load factor buckles the member out of its plane"
HOLLOW_PLATEAU = 0.4
"""Up to this slenderness a rectangular hollow section needs no check, by 6.3.2.2(4)."""


class Reduction(NamedTuple):
    """The reduction factor of a beam, with the symbol that it has in the working."""

    chi: float
    symbol: str
    clause: str
    stocky: bool
    """Whether the beam is on the plateau of its curve, or cannot buckle."""


def imperfection_factor_2022(section: PlateResistance, *, rolled: bool) -> tuple[float, str]:
    """αLT of Table 8.5 for an I-section with equal flanges, and its rule."""
    shape = section.shape
    assert shape
    if not rolled:
        factor, cap = (0.21, 0.64) if shape.tf <= 40 else (0.25, 0.76)
    elif shape.depth > 1.2 * shape.width and shape.tf <= 40:
        factor, cap = 0.12, 0.34
    else:
        factor, cap = 0.16, 0.49
    ratio = section.modulus("My", 1.0, 3) / section.modulus("Mz", 1.0, 3)
    return min(factor * math.sqrt(ratio), cap), f"Table 8.5: {factor:g}·√(Wel,y/Wel,z), at most {cap:g}"


class LateralTorsional:
    """χLT of the segments of a uniform member, from the critical factors of its real loads and restraints."""

    def __init__(self, demand: Demand, sections: MemberSections) -> None:
        self.demand = demand
        self.sections = sections
        self.settings = sections.settings

    def has_curve_of_2022(self, segment: Segment) -> bool:
        """Whether the new curve applies: to an I-section with equal flanges, between forks, without a curve given."""
        is_new = self.settings.edition == 2022 and self.settings.design.curve_LT is None
        between_forks = not segment.irregular and not segment.has_end_fixity
        return is_new and between_forks and self.sections.curves.is_symmetric_i

    def _minor_axis_slenderness(self, segment: Segment) -> float:
        """λz between the segment's forks, or of the whole member if that gives the greater imperfection."""
        section = self.sections.resistances[0]
        assert isinstance(section, PlateResistance)
        area, Iz, _, _ = np.diag(section.body.gram)
        euler = math.pi**2 * section.steel.E * Iz / (segment.end - segment.start) ** 2
        N_Rk = section.steel.fy * min(area, section.modulus("N", 1.0, section.class_under(Forces(My=1.0))))
        candidates = [math.sqrt(N_Rk / force) for force in (euler, max(self.demand.column.rigid(1.0), euler))]
        return max(candidates, key=lambda slenderness: (slenderness - PLATEAU) / slenderness**2)

    def _curve_of_2022(
        self, working: Working, segment: Segment, moments: Array, slenderness: float
    ) -> Reduction:
        """Φ = (1 + fM·((λLT/λz)²·αLT·(λz − 0.2) + λLT²))/2, and χ = fM/(Φ + √(Φ² − fM·λLT²)) ≤ 1."""
        section = self.sections.resistances[0]
        assert isinstance(section, PlateResistance)
        alpha = self.settings.take(
            "alpha_LT", *imperfection_factor_2022(section, rolled=self.sections.curves.rolled)
        )
        working.add("alpha_LT", alpha)
        lambda_z = max(self._minor_axis_slenderness(segment), PLATEAU)
        working.add("lambda_z", lambda_z, note="as a column between the same forks")
        inside = segment.stations(self.sections.stations)
        diagram = diagram_of(self.sections.x[inside], moments[inside])
        destabilising = has_destabilising_load(self.demand.member, segment.start, segment.end)
        fM, note = distribution_factor(diagram, destabilising=destabilising)
        working.add("f_M", fM, note=note)
        phi = (1 + fM * ((slenderness / lambda_z) ** 2 * alpha * (lambda_z - PLATEAU) + slenderness**2)) / 2
        formula = "(1 + f_M·((lambda_LT/lambda_z)²·alpha_LT·(lambda_z − 0.2) + lambda_LT²))/2"
        working.add("Phi_LT", phi, formula=formula)
        if slenderness <= PLATEAU:
            return Reduction(
                working.add("chi_LT", 1.0, note="on the plateau, up to 0.2"), "chi_LT", "8.3.2.3", True
            )
        chi = min(fM / (phi + math.sqrt(max(phi**2 - fM * slenderness**2, 0.0))), 1.0)
        working.add("chi_LT", chi, formula="min(f_M/(Phi_LT + √(Phi_LT² − f_M·lambda_LT²)), 1)")
        return Reduction(chi, "chi_LT", "8.3.2.3", stocky=False)

    def _modified(
        self, working: Working, segment: Segment, moments: Array, slenderness: float, chi: float
    ) -> float:
        """χLT,mod of 6.3.2.3(2), which allows for the shape of the moment diagram."""
        if segment.irregular or segment.has_end_fixity:
            kc, note = 1.0, "Table 6.6 is used for a span between forks only"
        else:
            inside = segment.stations(self.sections.stations)
            kc, note = correction_factor(self.sections.x[inside], moments[inside])
        kc = working.add("k_c", self.settings.national("kc", kc, note))
        f = min(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1)
        working.add("f", f, formula="min(1 − 0.5·(1 − k_c)·(1 − 2·(lambda_LT − 0.8)²), 1)")
        return working.add(
            "chi_LT_mod", min(chi / f, 1, 1 / slenderness**2), formula="min(chi_LT/f, 1, 1/lambda_LT²)"
        )

    def reduction(
        self,
        working: Working,
        segment: Segment,
        moments: Array,
        M_Ed: float,
        M_Rk: float,
        critical: CriticalFactors,
    ) -> Reduction:
        """χLT with its steps, which follow those of My_Ed and My_Rk. `moments` are those at all the stations."""
        curves = self.sections.curves
        if math.isinf(critical.factor):
            return Reduction(working.add("chi_LT", 1.0, note=CANNOT_BUCKLE), "chi_LT", "6.3.2.1", stocky=True)
        loads = "on all the loads" if self.demand.bending is self.demand.critical else "on the bending alone"
        M_cr = working.add(
            "M_cr", critical.record(working, "alpha_cr", loads) * M_Ed, "moment", "alpha_cr·My_Ed"
        )
        slenderness = working.add("lambda_LT", (M_Rk / M_cr) ** 0.5, formula="√(My_Rk/M_cr)")
        if curves.is_exempt:
            note = "a square or round tube does not buckle laterally"
            return Reduction(working.add("chi_LT", 1.0, note=note), "chi_LT", "6.3.2.1(2)", stocky=True)
        if curves.is_hollow and slenderness <= HOLLOW_PLATEAU:
            note = f"a hollow section needs no check up to {HOLLOW_PLATEAU:g}"
            return Reduction(working.add("chi_LT", 1.0, note=note), "chi_LT", "6.3.2.2(4)", stocky=True)
        special_case = curves.special_case
        if self.has_curve_of_2022(segment):
            return self._curve_of_2022(working, segment, moments, slenderness)
        curve = curves.lateral_torsional(slenderness)
        chi = reduction_factor(working, curve, slenderness, "lambda_LT", "LT")
        stocky = slenderness <= curve.plateau
        if not special_case:
            return Reduction(chi, "chi_LT", "6.3.2.2", stocky)
        return Reduction(
            self._modified(working, segment, moments, slenderness, chi), "chi_LT_mod", "6.3.2.3", stocky
        )

    def criterion(
        self, working: Working, reduction: Reduction, M_Ed: float, M_Rk: float, x: float
    ) -> Criterion:
        """Ends a `working` that has reached its reduction factor: Mb,Rd = χLT·My_Rk/γM1."""
        gamma_symbol, gamma = partial_factor(working, self.settings, reduction.stocky)
        formula = f"{reduction.symbol}·My_Rk/{gamma_symbol}"
        M_b_Rd = working.add("M_b_Rd", reduction.chi * M_Rk / gamma, "moment", formula)
        working.add("u", M_Ed / M_b_Rd, formula="My_Ed/M_b_Rd")
        return working.criterion("buckling", "lateral-torsional buckling", reduction.clause, x)
