"""`report`: runs the analyses that apply, and writes them up."""

import os
import shlex
from dataclasses import replace
from pathlib import Path

from beamstab.analysis import buckle
from beamstab.analysis.combinations import loadings
from beamstab.beam.applicability import as_member
from beamstab.design import check
from beamstab.errors import InputError
from beamstab.files import atomic_path, refuse_unwritable
from beamstab.model.member import Member
from beamstab.notices import FIRST_ORDER_TOO_LOW, Notice
from beamstab.output.units import Units
from beamstab.reports.chapters import TITLES, WarningNumbers
from beamstab.reports.combinations import rows_of
from beamstab.reports.findings import Absent, Findings, analyse
from beamstab.reports.page import page
from beamstab.reports.result import Report
from beamstab.result import MemberResult


class _Default(str):
    """A default value that can be told from the same value given by the caller."""


_UNITS = _Default("SI")


def checked_options(
    output: str | os.PathLike[str] | None,
    method: str | None,
    model: str | None,
    prebuckling: bool,
    modes: int,
) -> list[str]:
    """Check the options of `report`, and return those that are not defaults as the command line takes them."""
    if output is not None:
        if not isinstance(output, str | os.PathLike) or Path(output).suffix.lower() not in (".html", ".htm"):
            raise InputError(
                f"{output}: a report's name must end in .html. For a PDF, print it from a browser."
            )
        refuse_unwritable(Path(output))
    buckle.checked_options(prebuckling=prebuckling, modes=modes)
    words = [f"--{key} {value}" for key, value in check.checked_options(method, model).items()]
    if prebuckling:
        words.append("--prebuckling")
    if modes != 1:
        words.append(f"--modes {modes}")
    return words


def _critical_factors(findings: Findings) -> dict[str, float | None]:
    """The load factor of each buckling chapter's lowest member mode, by its key in TITLES."""
    return {
        "rigid": getattr(findings.rigid, "load_factor", None),
        "flexible": getattr(findings.flexible, "member_load_factor", None),
    }


def _attributed(result: object, attribute: str, combination: str | None) -> tuple[Notice, ...]:
    """The warnings in this attribute of a result. Any that the report's `combination` lacks name their own."""
    warnings = tuple(getattr(result, attribute, ()))
    if not isinstance(result, MemberResult) or result.combination == combination:
        return warnings
    by_name = {row.name: getattr(row.result, attribute, ()) for row in result.combinations}
    unnamed = set(by_name[str(result.combination)]) - set(by_name[str(combination)])
    return tuple(
        Notice(each.code, f'Combination "{result.combination}": {each}') if each in unnamed else each
        for each in warnings
    )


def _chapter_warnings(findings: Findings) -> dict[str, tuple[Notice, ...]]:
    """The warnings of each analysis, led by one of the report's own if the member buckles below its loads."""
    warnings = {
        key: _attributed(getattr(findings, key), "warnings", findings.combination)
        for key in TITLES
        if key != "forces"
    }
    # That first-order results can be too low is what the later chapters are for.
    warnings["forces"] = tuple(
        each
        for each in _attributed(findings.forces, "_warnings", findings.combination)
        if each.code != FIRST_ORDER_TOO_LOW
    )
    for key, factor in _critical_factors(findings).items():
        if factor is not None and factor < 1:
            text = f"The member buckles at a load factor of {factor:.4g}, below its loads."
            warnings[key] = (Notice("buckles-below-loads", text), *warnings[key])
    return warnings


def _source_names(titles: list[str]) -> str:
    """The chapters that give a warning. Among several, both of buckling are named by their common first word."""
    if len(titles) == 1:
        return titles[0]
    return "; ".join(dict.fromkeys(title.split(",")[0] for title in titles))


def _sources(findings: Findings) -> dict[Notice, list[str]]:
    """Each warning once, with the titles of its chapters, the last chapter first. A failed analysis is one too."""
    warnings = _chapter_warnings(findings)
    sources: dict[Notice, list[str]] = {}
    for key, title in reversed(TITLES.items()):
        result = getattr(findings, key)
        failed = isinstance(result, Absent) and result.failed
        for warning in [Notice("no-result", str(result))] if failed else warnings[key]:
            sources.setdefault(warning, []).append(title)
    return sources


def _summary_warnings(sources: dict[Notice, list[str]]) -> tuple[Notice, ...]:
    """Each warning after the names of its chapters."""
    return tuple(Notice(each.code, f"{_source_names(titles)}. {each}") for each, titles in sources.items())


def _numbers(sources: dict[Notice, list[str]]) -> WarningNumbers:
    """For each chapter, the numbers that its warnings have in the summary."""
    return {
        key: tuple(number for number, titles in enumerate(sources.values(), 1) if title in titles)
        for key, title in TITLES.items()
    }


def _omitted(findings: Findings) -> dict[str, str]:
    """The reason why each empty chapter is empty, by its title."""
    results = {title: getattr(findings, key) for key, title in TITLES.items()}
    return {title: str(result) for title, result in results.items() if isinstance(result, Absent)}


def report(
    member: Member,
    output: str | os.PathLike[str] | None = None,
    *,
    units: str = _UNITS,
    method: str | None = None,
    model: str | None = None,
    prebuckling: bool = False,
    modes: int = 1,
    combination: str | None = None,
) -> Report:
    """Run every analysis that applies to a member, and write them up as one HTML page to print and to check.

    An analysis that does not apply or has no result is listed in the result's `omitted`. A check that is not met
    raises nothing: see the result's `passed`.

    Args:
        member: The member, with its supports and loads.
        output: The file to write, whose name ends in .html or .htm. With None, no file is written.
        units: The units of the page: "SI" or "US". If they are not given, a member to AISC 360 has US units.
        method: The method of the design check, as for `check`.
        model: The model of the design check, as for `check`: "distortional" or "vlasov".
        prebuckling: Whether the buckling modes include the deflections before buckling, as for `buckle`.
        modes: How many of the lowest buckling modes to find.
        combination: The name of the one load combination to report. By default the page has the table and the
            envelope of them all, and the working of the one that governs.

    Returns:
        The verdict, the main load factors and the warnings. The page itself is its `html`.

    Raises:
        InputError: If an option is not valid, `output` cannot be written, or the member cannot be analysed, such as a
            mechanism or one without loads. Also if `method` or `model` asks for a check that does not apply.
    """
    member = as_member(member)
    display_units = Units(us=member.design.is_aisc) if units is _UNITS else Units.named(units)
    options = checked_options(output, method, model, prebuckling, modes)
    if display_units.us != member.design.is_aisc:
        options.append("--units US" if display_units.us else "--units SI")
    chosen = loadings(member, combination)
    if combination is not None:
        options.append(shlex.quote(f"--combination={chosen[0].name}"))

    findings = analyse(
        member, combination, {"prebuckling": prebuckling, "modes": modes}, {"method": method, "model": model}
    )
    sources = _sources(findings)
    factors = _critical_factors(findings)
    result = Report(
        output=None if output is None else str(output),
        passed=getattr(findings.check, "passed", None),
        utilisation=getattr(findings.check, "utilisation", None),
        load_factor=getattr(findings.check, "load_factor", None),
        critical_factor=factors["rigid"],
        flexible_web_factor=factors["flexible"],
        collapse_factor=getattr(findings.collapse, "load_factor", None),
        omitted=_omitted(findings),
        warnings=_summary_warnings(sources),
        combination=getattr(findings.check, "combination", findings.combination),
        combinations=rows_of(chosen, findings),
        _findings=findings,
    )
    result = replace(result, _html=page(result, _numbers(sources), options, display_units))
    if output is not None:
        with atomic_path(Path(output)) as draft:
            draft.write_bytes(result.html.encode())
    return result
