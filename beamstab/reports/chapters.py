"""The chapters of a report, from the sheets and the plots of its analyses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.second_order.result import Response
from beamstab.design.collapse.result import Collapse
from beamstab.design.cross_section.section import section
from beamstab.design.result import Check
from beamstab.model.member import Member
from beamstab.model.section import is_uniform
from beamstab.output.sheet import Block, Lines, Notes
from beamstab.output.sheets import aisc_section
from beamstab.output.sheets import member as member_sheet
from beamstab.output.sheets.check import NOT_CHECKED
from beamstab.output.sheets.respond import axial_force_lines, reactions_table
from beamstab.output.sheets.section import case_blocks
from beamstab.output.sheets.shape import dimension_corners
from beamstab.output.units import Units
from beamstab.reports import combinations, pictures
from beamstab.reports.findings import Absent, Findings, for_section
from beamstab.reports.pictures import Picture
from beamstab.reports.result import Report
from beamstab.result import plain

Part = str | Absent | Picture | Block
"""A part of a chapter. A string is a paragraph."""
WarningNumbers = dict[str, tuple[int, ...]]
"""The numbers that the warnings of each chapter have in the summary, by the keys of TITLES."""

TITLES = {
    "section": "Cross-section",
    "forces": "First-order forces",
    "rigid": "Buckling, rigid sections",
    "flexible": "Buckling, flexible web",
    "response": "Second-order response",
    "collapse": "Collapse",
    "check": "Design check",
}
"""The title of the chapter for each field of Findings."""
MAX_DRAWN_SECTIONS = 3
SAME_SIZE = 1e-3
"""Two sections whose dimensions agree within this, in mm, are drawn once."""
_SIGNS = (
    "x runs along the member, y is horizontal and z is up. Forces are positive downward, moments sagging, and "
    "axial force in compression. Twist and torque are right-handed about x. Dimensions and intensities vary "
    "linearly between their points. A load factor multiplies the loads marked as factored. A support or a "
    "restraint holds only what is listed, rigidly unless a stiffness is given; the first support also holds "
    "the member axially."
)
_AISC_AXES = (
    "The cross-section and the design check are in the notation of AISC 360, whose major axis is x and minor axis y. "
    "The other chapters name the axes as above: their Iy, Iz, It, Iw, N, My and Mz are the standard's Ix, Iy, J, Cw, "
    "P, Mx and My."
)


class Chapter(NamedTuple):
    """A numbered chapter of the page. It ends by referring to its warnings, which stand in the summary."""

    title: str
    parts: list[Part]
    warnings: tuple[int, ...] = ()


def _drawn_places(member: Member, x: float) -> list[float]:
    """`x`, and of a varying section the places whose dimensions differ most from those already chosen."""
    places = sorted({x, 0.0, member.length, *dimension_corners(member.section, member.length)})
    sizes = {place: member.section.sizes_at(place, member.length) for place in places}
    chosen = [x]

    def difference(place: float) -> float:
        return min(abs(sizes[place] - sizes[other]).max() for other in chosen)

    for _ in range(MAX_DRAWN_SECTIONS - 1):
        most_different = max(places, key=difference)
        if difference(most_different) > SAME_SIZE:
            chosen.append(most_different)
    return sorted(chosen)


def _hogs(forces: Response | Absent) -> bool:
    """Whether the major-axis moment is anywhere hogging by more than round-off."""
    if isinstance(forces, Absent):
        return False
    return forces.diagrams.My.min() < -1e-6 * forces.max_major_moment - 1


def _section(findings: Findings, units: Units) -> Iterator[Part]:
    """The drawings and the sheet of the cross-section, with its classes in hogging too if the member hogs."""
    result = findings.section
    if isinstance(result, Absent):
        yield result
        return
    member = findings.member
    if result.nodes:
        places = _drawn_places(member, result.at or 0.0)
        drawn = [result]
        if len(places) > 1:
            drawn = [section(for_section(member), at=x, geometry=result.geometry) for x in places]
        yield pictures.sections(drawn, units)
    if not is_uniform(member.section.dimensions(member.length)):
        check_governs = isinstance(findings.check, Check) and findings.check.position is not None
        why = "the check governs" if check_governs else "the moment is greatest"
        yield f"The section varies. The tables are for the station where {why}, without the slope of its plates."
    if member.design.is_aisc and isinstance(findings.check, Check):
        yield from aisc_section.blocks(member, result.at or 0.0)
        return
    blocks = result._sheet().blocks
    yield from (block for block in blocks if not isinstance(block, Notes))
    if _hogs(findings.shown_forces) and "hogging" in result.cases:
        yield from case_blocks(result, "hogging")
    yield from (block for block in blocks if isinstance(block, Notes))


def _carries_load(reaction: object) -> bool:
    return any(value for key, value in plain(reaction).items() if key != "x")


def _forces(findings: Findings, units: Units) -> Iterator[Part]:
    """The first-order diagrams and reactions, or without them the moments at buckling."""
    result = findings.shown_forces
    if isinstance(result, Absent):
        yield result
        if isinstance(findings.rigid, Buckling):
            yield pictures.moments(findings.rigid, units)
        return
    if result.combination is not None:
        yield f'These are for the combination "{result.combination}".'
        yield pictures.elevation(result.member, units, "The loads of the combination, with their factors.")
    yield pictures.forces(result, units)
    axial_force = axial_force_lines(result)
    if axial_force:
        yield Lines("", axial_force)
    # Lateral restraints take nothing from loads in the plane, and would crowd the supports out of the table.
    loaded = tuple(filter(_carries_load, result.reactions))
    yield reactions_table(replace(result, reactions=loaded))


def _buckling(result: Buckling | Absent, units: Units) -> list[Part]:
    if isinstance(result, Absent):
        return [result]
    sheet = result._sheet()
    return [f"{sheet.title}.", *sheet.blocks, pictures.mode(result, units)]


def _response(result: Response | Absent, units: Units) -> list[Part]:
    if isinstance(result, Absent):
        return [result]
    scope = "It is elastic, and has the member's own [imperfection], if any. The design check states its own."
    sheet = result._sheet()
    return [f"{sheet.title}. {scope}", *sheet.blocks, pictures.response(result, units)]


def _collapse(result: Collapse | Absent, units: Units) -> list[Part]:
    if isinstance(result, Absent):
        return [result]
    scope = "It has no partial factor, and is part of the verdict only in the inelastic method."
    sheet = result._sheet()
    return [f"{sheet.title}. {scope}", *sheet.blocks, pictures.collapse(result, units)]


def _check(result: Check | Absent, units: Units) -> list[Part]:
    """The check's sheet, with its picture before the working. What is not checked has a chapter of its own."""
    if isinstance(result, Absent):
        return [result]
    if len(result.combinations) > 1:
        # The table of the combinations has its own chapter.
        result = replace(
            result, combinations=tuple(row for row in result.combinations if row.name == result.combination)
        )
    sheet = result._sheet()
    parts: list[Part] = [block for block in sheet.blocks if block.title != NOT_CHECKED]
    # The summary and the table of the criteria come first.
    parts.insert(2, pictures.utilisation(result, units))
    return [f"{sheet.title}.", *parts]


def _not_checked(result: Check | Absent) -> Part:
    if isinstance(result, Absent):
        return "No resistance was checked. A critical load is an elastic value, which a real member does not reach."
    return Notes("", result.not_checked)


def chapters(report: Report, warnings: WarningNumbers, units: Units) -> list[Chapter]:
    """The chapters in their order: the input, any combinations, one for each analysis, and what is not checked."""
    findings = report._findings
    signs = [_SIGNS, _AISC_AXES] if findings.member.design.is_aisc else [_SIGNS]
    compared = []
    if len(report.combinations) > 1:
        compared.append(Chapter("Load combinations", list(combinations.chapter(report, units))))
    parts = {
        "section": list(_section(findings, units)),
        "forces": list(_forces(findings, units)),
        "rigid": _buckling(findings.rigid, units),
        "flexible": _buckling(findings.flexible, units),
        "response": _response(findings.response, units),
        "collapse": _collapse(findings.collapse, units),
        "check": _check(findings.check, units),
    }
    return [
        Chapter("Input", [*signs, *member_sheet.in_full(findings.member).blocks]),
        *compared,
        *(Chapter(title, parts[key], warnings[key]) for key, title in TITLES.items()),
        Chapter(NOT_CHECKED, [_not_checked(findings.check)]),
    ]
