"""The analyses of a report. One that does not apply, or has no result, leaves its reason in its place."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from beamstab.analysis.buckle import buckle
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.combinations import contenders, governing, loadings
from beamstab.analysis.distortional.result import DistortionalBuckling
from beamstab.analysis.second_order.respond import respond
from beamstab.analysis.second_order.result import Response
from beamstab.beam.applicability import can_buckle_under, has_flexible_web, why_not_planar
from beamstab.beam.lifting import Tilts
from beamstab.beam.load_case import loads_of
from beamstab.design.check import check
from beamstab.design.collapse.collapse import collapse
from beamstab.design.collapse.result import Collapse
from beamstab.design.cross_section.result import SectionResult
from beamstab.design.cross_section.section import section
from beamstab.design.load_parts import leaves_plane
from beamstab.design.result import Check
from beamstab.errors import AnalysisError, InputError
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.material import Material
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged
from beamstab.result import MemberResult, ranked

Answer = TypeVar("Answer")

_ONLY_FLEXIBLE = "they cannot buckle under these loads, but a flexible web can."


@dataclass(frozen=True)
class Absent:
    """Stands for the result of an analysis that gave none."""

    reason: str
    failed: bool = False
    """True if the analysis applies but has no result, and False if it does not apply."""

    def __str__(self) -> str:
        return f"{'No result' if self.failed else 'Does not apply'}: {self.reason}"


class Findings(NamedTuple):
    """A member, and the result of each analysis of its report."""

    member: Member
    section: SectionResult | Absent
    forces: Response | Absent
    """The response of first order, without the imperfection."""
    rigid: Buckling | Absent
    """Buckling with rigid sections."""
    flexible: Buckling | Absent
    """Buckling with a flexible web."""
    response: Response | Absent
    """The response of second order."""
    collapse: Collapse | Absent
    check: Check | Absent
    combination: str | None
    """The load combination whose working is shown, if the member has any."""

    @property
    def shown_forces(self) -> Response | Absent:
        """The first-order response to `combination`, which need not be the one with the greatest stress."""
        return _under(self.forces, self.combination)


def _under(forces: Response | Absent, combination: str | None) -> Response | Absent:
    """The response to one combination, from that to them all."""
    if isinstance(forces, Absent) or combination is None:
        return forces
    [row] = [row for row in forces.combinations if row.name == combination]
    return row.result


def _attempt(
    analysis: Callable[..., Answer], member: Member, *, may_not_apply: bool, **options: Any
) -> Answer | Absent:
    """The result of an analysis, or the reason why there is none.

    With `may_not_apply` the member may lie outside the analysis's scope. Without it an InputError means bad input,
    and is raised.
    """
    try:
        return analysis(member, **options)
    except (AnalysisError, InputError) as error:
        failed = isinstance(error, AnalysisError)
        if not (failed or may_not_apply or isinstance(error, Tilts)):
            raise
        return Absent(" ".join(str(error).split()), failed)


def _rigid_only(result: Buckling) -> Buckling | Absent:
    """The result without the combinations under which only a flexible web buckles."""
    rows = []
    for row in result.combinations:
        if isinstance(row.result, DistortionalBuckling):
            rows.append(replace(row, result=None, reason="Only a flexible web can buckle under these loads."))
        else:
            rows.append(row)
    return governing(rows) if ranked(rows)[0].result is not None else Absent(_ONLY_FLEXIBLE)


def _buckling(member: Member, options: dict[str, Any]) -> tuple[Buckling | Absent, Buckling | Absent]:
    """Buckling with rigid sections, and with a flexible web."""
    members = contenders(member, options["combination"])
    applies = any(can_buckle_under(each, loads_of(each).factored) for each in members)
    if options.get("prebuckling"):
        applies = applies and not any(map(why_not_planar, members))
    rigid = _attempt(buckle, member, may_not_apply=not applies, **options)
    if not has_flexible_web(member):
        return rigid, Absent("the flexible web is for I-sections and tees, by name or by dimensions.")
    if isinstance(rigid, DistortionalBuckling) and len(rigid.combinations) < 2:
        return Absent(_ONLY_FLEXIBLE), rigid
    if isinstance(rigid, Buckling) and rigid.combinations:
        rigid = _rigid_only(rigid)
    return rigid, _attempt(buckle, member, may_not_apply=True, model="distortional", **options)


def _response(member: Member, combination: str | None) -> Response | Absent:
    """The second-order response, if anything takes the member out of its plane."""
    members = [each.member for each in loadings(member, combination)] or [member]
    if not member.imperfection and not any(any(leaves_plane(each)) for each in members):
        return Absent(
            "there is no torsion, lateral load or [imperfection], so the member stays in its plane."
        )
    by_constants = isinstance(member.section, ConstantsSection)
    return _attempt(respond, member, may_not_apply=by_constants, combination=combination)


def _check(member: Member, combination: str | None, options: dict[str, Any]) -> Check | Absent:
    """The design check. Any of its options asks for one, and then a refusal is an error."""
    lacks_strength = member.material.fy is None and member.material.grade is None
    lacks_input = lacks_strength or isinstance(member.section, ConstantsSection)
    limit_states = {each.limit_state for each in loadings(member, combination)}
    asked_for = any(options.values())
    may_not_apply = (lacks_input or limit_states == {"service"}) and not asked_for
    return _attempt(check, member, may_not_apply=may_not_apply, combination=combination, **options)


def for_section(member: Member) -> Member:
    """The member for the chapter on its section. With AISC 360 it has no steel, and so no Eurocode classes."""
    return member.model_copy(update={"material": Material()}) if member.design.is_aisc else member


def _section(member: Member, forces: Response | Absent, verdict: Check | Absent) -> SectionResult | Absent:
    """The cross-section at the station that governs the check, or without one at that of the greatest moment."""
    if isinstance(verdict, Check) and verdict.position is not None:
        x = verdict.position
    elif isinstance(forces, Response):
        x = forces.positions["max_major_moment"]
    else:
        x = 0.0
    # The check takes the solid plates, however the section is given.
    geometry = "solid" if flanged(member.section) else None
    return _attempt(section, for_section(member), may_not_apply=True, at=x, geometry=geometry)


def _governing(
    verdict: Check | Absent, critical: list[Buckling | Absent], forces: Response | Absent
) -> str | None:
    """The combination of the check's working; without one, the least critical load; and without that, the stress."""
    buckled = sorted(
        (each for each in critical if isinstance(each, Buckling)), key=lambda each: each.load_factor
    )
    if isinstance(verdict, Check):
        # Where a deflection governs, the working is still that of the worst ultimate combination.
        return verdict.criteria[0].combination
    results = (*buckled, forces)
    return next((result.combination for result in results if isinstance(result, MemberResult)), None)


def analyse(
    member: Member, combination: str | None, buckle_options: dict[str, Any], check_options: dict[str, Any]
) -> Findings:
    """Run every analysis of a report, on one `combination` or on all, with these keywords for `buckle` and `check`."""
    rigid, flexible = _buckling(member, buckle_options | {"combination": combination})
    # Where buckling does not apply, it falls to the first-order analysis to refuse a mechanism or a lack of loads.
    buckling_applies = isinstance(rigid, Buckling) or rigid.failed or isinstance(flexible, Buckling)
    perfect = member.model_copy(update={"imperfection": None})
    forces = _attempt(
        respond, perfect, may_not_apply=buckling_applies, first_order=True, combination=combination
    )
    response = _response(member, combination)
    verdict = _check(member, combination, check_options)
    ultimate = _attempt(collapse, member, may_not_apply=True, combination=combination)
    shown = _governing(verdict, [rigid, flexible], forces)
    cross_section = _section(member, _under(forces, shown), verdict)
    return Findings(member, cross_section, forces, rigid, flexible, response, ultimate, verdict, shown)
