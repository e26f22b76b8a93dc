"""The buckling curves for two members that the general method does not take, by the lowest mode in any direction.

One is a channel under an axial force. The other is a wide section that lateral loads bend about its stiffer axis,
which is a beam on its side. Each gets 6.3.4, so that neither a trace of force nor a turn of the drawing frees it from
the curve that it would otherwise have.
"""

import math
from functools import cache

from beamstab.beam.applicability import has_axial_force, has_plane_of_loading
from beamstab.beam.load_case import under_factor
from beamstab.beam.mesh import coarse_mesh
from beamstab.design import critical_factor, load_parts
from beamstab.design.en1993.buckling_curves import partial_factor, reduction_factor
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.lateral_torsional import HOLLOW_PLATEAU
from beamstab.design.en1993.section_criteria import worst_station
from beamstab.design.forces import MAJOR, MINOR
from beamstab.design.result import Check, Criterion
from beamstab.design.working import Working, verdict
from beamstab.model.member import Member

SQUARE = 1.01
"""Up to this ratio of Iz to Iy, a section has no stiffer axis."""


def needs_coupled_ceiling(member: Member) -> bool:
    """Whether the member is one of the two."""
    if member.section.symmetry == "horizontal" and not has_plane_of_loading(member):
        return has_axial_force(member) and not load_parts.is_strut(member)
    central = coarse_mesh(member).central
    is_wide = bool((central.Iz > SQUARE * central.Iy).all())
    return is_wide and member.section.symmetry != "none" and load_parts.lateral_part(member) is not None


class CoupledCeiling:
    """χ·αult,k/γM1 ≥ 1, with λ = √(αult,k/αcr). αult,k comes from the first-order forces about both axes."""

    def __init__(self, first_order: FirstOrder) -> None:
        self._first_order = first_order
        self._rigid = cache(self._analyse)

    def _analyse(self, factor: float) -> float:
        return critical_factor.rigid_factor(under_factor(self._first_order.demand.member, factor))[0]

    def _critical(self, factor: float) -> float:
        return (
            self._rigid(factor) if self._first_order.demand.has_constant_loads else self._rigid(1.0) / factor
        )

    def _criterion(self, factor: float) -> Criterion:
        under_load = self._first_order.at(factor)
        sections, loaded = under_load.sections, under_load.loaded
        k = worst_station(loaded.linear_sum)
        working = Working()
        if not loaded.linear_sum[k]:
            working.add("u", 0.0, note="there is no force")
            return working.criterion("buckling", "buckling in any direction", "6.3.4", None)
        ultimate = working.add(
            "alpha_ult_k", 1 / loaded.linear_sum[k], note="of the sections, to first order"
        )
        critical = self._critical(factor)
        chi, stocky = 1.0, True
        if math.isfinite(critical):
            working.add("alpha_cr", critical, note="of the lowest mode in any direction")
            slenderness = working.add(
                "lambda_op", math.sqrt(ultimate / critical), formula="√(alpha_ult_k/alpha_cr)"
            )
            curves = {"z": sections.curves.flexural("z")} if loaded.axial_force > 0 else {}
            is_exempt = sections.curves.is_hollow and slenderness <= HOLLOW_PLATEAU
            if loaded.forces[[MAJOR, MINOR]].any() and not is_exempt:
                curves["LT"] = sections.curves.lateral_torsional(slenderness)
            for index, curve in curves.items():
                chi = min(chi, reduction_factor(working, curve, slenderness, "lambda_op", index))
                stocky = stocky and slenderness <= curve.plateau
        working.add("chi_op", chi)
        gamma_symbol, gamma = partial_factor(working, sections.settings, stocky)
        working.add("u", gamma / (chi * ultimate), formula=f"{gamma_symbol}/(chi_op·alpha_ult_k)")
        return working.criterion("buckling", "buckling in any direction", "6.3.4", sections.x[k])

    def check(self, cap: float) -> Check:
        """The verdict of this one criterion, and its load factor up to `cap`."""
        factor, shown = self._first_order.demand.limit(lambda at: self._criterion(at).utilisation, cap)
        return Check(method="general", load_factor=factor, **verdict([self._criterion(shown)], None))
