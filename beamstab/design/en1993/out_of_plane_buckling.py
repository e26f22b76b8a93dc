"""Buckling out of the plane by the code's curves: EN 1993-1-1, 6.3.1 for a column, 6.3.2 for a beam, else 6.3.4."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.demand import Demand
from beamstab.design.en1993.buckling_curves import PLATEAU, Curve, partial_factor, reduction_factor
from beamstab.design.en1993.first_order import SectionsUnderLoad
from beamstab.design.en1993.in_plane_buckling import InPlaneResistance
from beamstab.design.en1993.lateral_torsional import CANNOT_BUCKLE, HOLLOW_PLATEAU, LateralTorsional
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.section_criteria import add_normal_forces, worst_station
from beamstab.design.forces import AXIAL, MAJOR
from beamstab.design.result import Criterion
from beamstab.design.segments import Segment
from beamstab.design.working import Working
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.model.section import is_uniform
from beamstab.model.supports import FREEDOMS


def is_simple_span(member: Member) -> bool:
    """Whether the supports are two plain forks, at the ends."""
    fork = {"vertical": math.inf, "lateral": math.inf, "twist": math.inf}
    for support in member.supports:
        at_end = min(support.x, member.length - support.x) <= SAME_PLACE * member.length
        is_fork = all(support.stiffness(freedom) == fork.get(freedom, 0) for freedom in FREEDOMS)
        if not (at_end and is_fork):
            return False
    return len(member.supports) == 2 and not member.hinges


class ColumnResistance(NamedTuple):
    """The check of a column by 6.3.1."""

    criterion: Criterion
    stocky: bool
    """Whether it is on the plateau of its curve."""
    slenderness: float
    gamma: float
    """The partial factor in its resistance."""


def uniform_column(
    sections: MemberSections, loaded: LoadedSections, critical: CriticalFactors, name: str
) -> ColumnResistance:
    """6.3.1: Nb,Rd = χ·N_Rk/γM1, with λ = √(N_Rk/Ncr)."""
    working = Working()
    k = worst_station(loaded.linear_sum * (loaded.forces[AXIAL] > 0))
    add_normal_forces(working, sections, loaded, k)
    N_Ed = abs(loaded.shifted[AXIAL, k])
    N_Rk = loaded.resistance[AXIAL, k]
    slenderness = 0.0
    if math.isinf(critical.factor):
        chi = working.add("chi_z", 1.0, note=CANNOT_BUCKLE)
    else:
        N_cr = working.add("N_cr", critical.record(working, "alpha_cr") * N_Ed, "force", "alpha_cr·N_Ed")
        slenderness = working.add("lambda_z", (N_Rk / N_cr) ** 0.5, formula="√(N_Rk/N_cr)")
        chi = reduction_factor(working, sections.curves.flexural("z"), slenderness, "lambda_z", "z")
    stocky = slenderness <= PLATEAU
    gamma_symbol, gamma = partial_factor(working, sections.settings, stocky)
    N_b_Rd = working.add("N_b_Rd", chi * N_Rk / gamma, "force", f"chi_z·N_Rk/{gamma_symbol}")
    working.add("u", N_Ed / N_b_Rd, formula="N_Ed/N_b_Rd")
    return ColumnResistance(
        working.criterion("buckling", name, "6.3.1", sections.x[k]), stocky, slenderness, gamma
    )


def _checked_segments(beam: LateralTorsional) -> list[Segment]:
    """The segments between full braces if any takes the curve of 2022, and else the whole member as one."""
    segments = beam.demand.segments("torsional")
    if any(map(beam.has_curve_of_2022, segments)):
        return segments
    member = beam.demand.member
    between_forks = is_simple_span(member) and not member.restraints
    return [Segment(0.0, member.length, "" if between_forks else "not a simple span", has_end_fixity=False)]


def _uniform_beam(
    demand: Demand, under_load: SectionsUnderLoad, critical: CriticalFactors
) -> tuple[Criterion, bool]:
    """6.3.2: Mb,Rd = χLT·My_Rk/γM1, with λLT = √(My_Rk/Mcr)."""
    sections, loaded = under_load.sections, under_load.loaded
    beam = LateralTorsional(demand, sections)
    sums = loaded.linear_sum

    def checked(segment: Segment) -> tuple[Criterion, bool]:
        inside = segment.stations(sections.stations)
        k = int(inside[worst_station(sums[inside])])
        working = Working()
        add_normal_forces(working, sections, loaded, k)
        M_Ed = abs(loaded.shifted[MAJOR, k])
        M_Rk = loaded.resistance[MAJOR, k]
        reduction = beam.reduction(working, segment, loaded.forces[MAJOR], M_Ed, M_Rk, critical)
        return beam.criterion(working, reduction, M_Ed, M_Rk, sections.x[k]), reduction.stocky

    bent = [each for each in _checked_segments(beam) if sums[each.stations(sections.stations)].any()]
    if len(bent) == 1:
        return checked(bent[0])
    results = [checked(segment) for segment in bent]
    # The settings keep the values that were read last, which must be those of the segment that governs.
    criterion, _ = checked(bent[worst_station(np.array([each.utilisation for each, _ in results]))])
    return criterion, all(stocky for _, stocky in results)


def _curves(under_load: SectionsUnderLoad, compressed: bool, slenderness: float) -> dict[str, Curve]:
    """The curves of 6.3.4 that apply, by their subscripts."""
    curves = under_load.sections.curves
    found = {}
    if compressed:
        found["z"] = curves.flexural("z")
    is_exempt = curves.is_exempt or (curves.is_hollow and not compressed and slenderness <= HOLLOW_PLATEAU)
    if under_load.loaded.terms[MAJOR].any() and not is_exempt:
        found["LT"] = curves.lateral_torsional(slenderness)
    return found


def _add_ultimate_factor(
    working: Working, under_load: SectionsUnderLoad, plastic: bool
) -> tuple[float, float]:
    """Adds αult,k of a member without compression, and returns it with its x. With `plastic` it follows 6.2.9.1."""
    sections, loaded, interaction = under_load.sections, under_load.loaded, under_load.interaction
    used = interaction.normal_utilisation / interaction.gamma.normal if plastic else loaded.linear_sum
    k = worst_station(used)
    acting = add_normal_forces(working, sections, loaded, k)
    if plastic and interaction.is_plastic[k]:
        working.add("alpha_ult_k", 1 / used[k], note="the least along the member, by 6.2.9.1")
    else:
        total = " + ".join(f"{force}_Ed/{force}_Rk" for force in acting)
        working.add("alpha_ult_k", 1 / used[k], formula=f"1/({total})", note="the least along the member")
    return 1 / used[k], sections.x[k]


def _any_member(
    under_load: SectionsUnderLoad,
    critical: CriticalFactors,
    in_plane: InPlaneResistance | None,
    plastic: bool = False,
) -> tuple[Criterion, bool]:
    """6.3.4: χop·αult,k/γM1 ≥ 1, with λop = √(αult,k/αcr,op). χop is the lesser of χz and χLT, where each applies."""
    working = Working()
    if in_plane:
        name = "buckling out of the plane"
        x = in_plane.criterion.x
        ultimate = working.add("alpha_ult_k", in_plane.ultimate_factor, note="from buckling in the plane")
    else:
        name = "lateral-torsional buckling"
        ultimate, x = _add_ultimate_factor(working, under_load, plastic)
    curves = {}
    slenderness = 0.0
    if math.isfinite(critical.factor):
        alpha_cr = critical.record(working, "alpha_cr_op")
        slenderness = working.add(
            "lambda_op", (ultimate / alpha_cr) ** 0.5, formula="√(alpha_ult_k/alpha_cr_op)"
        )
        curves = _curves(under_load, in_plane is not None, slenderness)
    if curves:
        chi = min(
            reduction_factor(working, curve, slenderness, "lambda_op", index)
            for index, curve in curves.items()
        )
        symbols = ", ".join(f"chi_{index}" for index in curves)
        working.add("chi_op", chi, formula=f"min({symbols})" if len(curves) > 1 else symbols)
    else:
        chi = working.add(
            "chi_op", 1.0, note="this hollow section needs no check" if slenderness else CANNOT_BUCKLE
        )
    stocky = all(slenderness <= curve.plateau for curve in curves.values())
    gamma_symbol, gamma = partial_factor(working, under_load.sections.settings, stocky)
    working.add("u", gamma / (chi * ultimate), formula=f"{gamma_symbol}/(chi_op·alpha_ult_k)")
    return working.criterion("buckling", name, "6.3.4", x), stocky


def out_of_plane_criterion(
    demand: Demand,
    under_load: SectionsUnderLoad,
    critical: CriticalFactors,
    in_plane: InPlaneResistance | None,
) -> tuple[Criterion, bool]:
    """The criterion, and whether the member is on the plateau of its curves. `in_plane` is for one in compression."""
    member, loaded = demand.member, under_load.loaded
    if is_uniform(member.section.dimensions(member.length)):
        if not loaded.terms[MAJOR].any():
            column = uniform_column(under_load.sections, loaded, critical, "buckling out of the plane")
            return column.criterion, column.stocky
        if not loaded.terms[AXIAL].any():
            return _uniform_beam(demand, under_load, critical)
    criterion, stocky = _any_member(under_load, critical, in_plane)
    if stocky and in_plane is None and under_load.interaction.is_plastic.any():
        # Only the cross-section counts in a tie that is too stocky to buckle.
        criterion, _ = _any_member(under_load, critical, None, plastic=True)
    return criterion, stocky
