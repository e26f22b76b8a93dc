"""The second-order method: the sections of the imperfect member, under the forces of its non-linear response."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.findings import LARGE_TWIST
from beamstab.analysis.second_order.path import StabilityLost
from beamstab.beam import input_warnings
from beamstab.beam.applicability import has_plane_of_loading
from beamstab.beam.load_case import in_plane_part, loads_of, under_factor
from beamstab.beam.mechanisms import refuse_in_plane_mechanism
from beamstab.design import critical_factor
from beamstab.design.en1993.imperfect_limits import collapse_limit, design_limit, governing_first
from beamstab.design.en1993.imperfect_member import ImperfectMember
from beamstab.design.en1993.imperfections import imperfection_cases, imperfection_mode
from beamstab.design.en1993.member_sections import MemberSections
from beamstab.design.en1993.section_criteria import section_criteria
from beamstab.design.en1993.section_interaction import SectionInteraction
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.result import Check, Criterion
from beamstab.design.stations import stations_of
from beamstab.design.working import Working, greatest_utilisation, verdict
from beamstab.errors import AnalysisError, InputError
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.notices import Notice

MAX_OVERLOAD = 2.0
"""The path is followed to this multiple of the design limit at most."""


def _critical_factor(member: Member) -> float | None:
    """The critical factor of the loads in the plane. None if there is no bifurcation, or no such load to factor."""
    if not has_plane_of_loading(member):
        return None
    try:
        return critical_factor.rigid_factor(in_plane_part(member))[0]
    except InputError:
        return None


def _stability_criterion(alpha_cr: float, note: str) -> Criterion:
    working = Working()
    working.add("alpha_cr", alpha_cr, note=note)
    working.add("u", 1 / alpha_cr, formula="1/alpha_cr")
    return working.criterion("stability", "elastic stability", "5.2.1", None)


def _scaled_up(criterion: Criterion, reached: float) -> Criterion:
    """A criterion at the load factor `reached`, scaled up to the loads as given."""
    working = Working()
    working.add(
        "reached", reached, note="the load factor of the forces above; the path is followed no further"
    )
    working.add("u", criterion.utilisation / reached, formula="u_last/reached")
    return working.appended_to(criterion, "u_last")


def _criteria(
    case: ImperfectMember, factor: float, critical: float
) -> tuple[list[Criterion], SectionInteraction]:
    """The criteria under the loads as given, and the utilisations that they come from.

    The path is followed to `factor`. If it stops below 1, the last state's criteria are scaled up. `critical` is the
    critical factor of the perfect member, or infinity.
    """
    equilibrium, loaded = case.state(factor)
    reached = equilibrium.factor
    interaction = case.interaction(loaded)
    gamma_symbol = "gamma_M1" if interaction.gamma.normal == interaction.gamma.shear_buckling else "gamma_M0"
    criteria = section_criteria(interaction, "second-order section", gamma_symbol)
    if 0 < reached < 1:
        criteria = [_scaled_up(criterion, reached) for criterion in criteria]
    if reached < factor:
        criteria.append(_stability_criterion(reached, "the imperfect member can be loaded no further"))
    elif math.isfinite(critical):
        criteria.append(_stability_criterion(critical, "of the perfect member, under the loads in its plane"))
    return criteria, interaction


def _warnings(member: Member, at_limit: Equilibrium) -> Iterator[Notice]:
    twist = np.abs(at_limit.samples.twist).max()
    if twist > LARGE_TWIST:
        text = f"At the limit the twist is {twist:.2g} rad. Beyond {LARGE_TWIST} rad sections may not keep their shape."
        yield Notice("large-twist", text)
    yield from input_warnings.theory_limits(member, input_warnings.taper_angles(at_limit.equations.mesh)[0])
    yield from input_warnings.assumptions(member)


def _check_on_path(member: Member, settings: EurocodeSettings, stocky: bool) -> Check:
    """The check of a member whose path can be followed from its constant loads. Else it raises an AnalysisError."""
    sections = MemberSections(member, settings, stations_of(member), planar=False)
    refuse_in_plane_mechanism(member)
    critical = _critical_factor(member)
    cap = math.inf if critical is None else critical
    mode = None if critical == math.inf else imperfection_mode(sections)
    gamma = settings.gamma_M0 if stocky else max(settings.gamma_M0, settings.gamma_M1)
    cases = [ImperfectMember(sections, case, gamma) for case in imperfection_cases(sections, mode)]

    governing, factor = design_limit(cases, cap)
    cases = governing_first(cases, governing)
    collapse = collapse_limit(cases, factor, cap)

    # The working shows one case, under the loads as given or as near to them as the path is followed.
    shown_factor = min(1.0, cap, MAX_OVERLOAD * factor or 1.0)
    # Past its limit the member has failed already, and the imperfection that governs says by how much.
    shown = governing
    if factor >= 1:
        shown = max(cases, key=lambda case: case.design(shown_factor).utilisation)
    shown.refine(shown_factor)
    reached = shown.state(shown_factor).equilibrium.factor
    if not reached:
        raise AnalysisError("The response of the imperfect member could not be followed from its start.")
    if reached < shown_factor or reached == cap < 1:
        text = f"The member loses stability at a load factor of {reached:.5g}, below its loads."
        settings.warn(Notice("stability-lost", text))
    criteria, interaction = _criteria(shown, shown_factor, cap)
    if factor < 1 and greatest_utilisation(criteria) <= 1:
        # Constant loads that the others relieve can fail alone, and a class can improve under more load.
        criteria, interaction = _criteria(shown, factor * (1 + 1e-4), cap)

    settings.warn(*_warnings(member, governing.state(factor).equilibrium))
    imperfection, description = shown.case
    if imperfection:
        description += f" of {imperfection.amplitude:+.4g} mm"
    settings.assume("governing imperfection", description, "", default=not member.imperfection)
    if min(settings.gamma_M0, settings.gamma_M1) >= 1:
        collapse = max(collapse, factor)
    return Check(
        method="second-order",
        load_factor=factor,
        collapse_estimate=collapse,
        critical_factor=critical_factor.finite(critical),
        **verdict(criteria, interaction.station_values()),
    )


def refuse_constants_section(member: Member) -> None:
    """Raises an InputError for a section that is given by its constants."""
    if isinstance(member.section, ConstantsSection):
        raise InputError(
            'The second-order method needs the resistance to minor-axis bending and warping, which shape = "constants" '
            "does not give. Give the section by its name, its dimensions or its plates."
        )


def second_order_check(member: Member, settings: EurocodeSettings, stocky: bool) -> Check:
    """The check of the imperfect member. One that is too `stocky` to buckle takes γM0 alone."""
    try:
        return _check_on_path(member, settings, stocky)
    except AnalysisError as error:
        if not loads_of(member).constant:
            raise
        # If the constant loads alone are too much, there is no path to follow. All the loads then grow together.
        constant_alone = _check_on_path(under_factor(member, 0.0), settings, stocky)
        if constant_alone.passed and not isinstance(error, StabilityLost):
            raise
        all_loads = _check_on_path(under_factor(member, 1.0), settings, stocky)
        worse = max(all_loads, constant_alone, key=lambda result: result.utilisation)
        return replace(worse, passed=False, load_factor=0.0, collapse_estimate=0.0, critical_factor=None)
