"""The summary of a report, for its first page and for the terminal."""

from collections.abc import Iterator

from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.second_order.result import Response
from beamstab.design.collapse.result import Collapse
from beamstab.design.result import Check
from beamstab.output.sheet import Block, Line, Lines, Notes, Sheet, Value, Words
from beamstab.output.sheets.buckle import critical_moment_line
from beamstab.output.sheets.check import utilisation_lines
from beamstab.output.sheets.combinations import combination_blocks, combination_lines
from beamstab.output.sheets.common import VERDICTS, at_x
from beamstab.reports.combinations import COLUMNS
from beamstab.reports.findings import Absent
from beamstab.reports.result import Report


def _elsewhere(result: Report, combination: str | None) -> str:
    """The end of the note on a value of this combination, which is empty if that is the report's own."""
    return "" if combination == result.combination else ", under another combination"


def key_figures(result: Report) -> Iterator[Line]:
    """The main values of each analysis that has a result."""
    yield from combination_lines(result)
    check = result._findings.check
    if isinstance(check, Check):
        governing: Words = [f"{check.governing}, {check.clause}"]
        if check.position is not None:
            governing += [", ", *at_x(check.position)]
        yield from utilisation_lines(check, governing)

    rigid = result._findings.rigid
    if isinstance(rigid, Buckling):
        yield Line(
            "Critical factor",
            rigid.load_factor,
            f"elastic, rigid sections, {rigid.mode_kind} mode{_elsewhere(result, rigid.combination)}",
        )
        if rigid.critical_moment:
            yield critical_moment_line(rigid)

    flexible = result._findings.flexible
    if isinstance(flexible, Buckling) and result.flexible_web_factor:
        factor = Value(result.flexible_web_factor, digits=4)
        weakest = flexible._weakest_web
        note = "load factor, local modes apart" + _elsewhere(result, weakest.name if weakest else None)
        yield Line("With a flexible web", factor, note)
    if isinstance(flexible, Buckling) and flexible.mode_kind == "local":
        note = "load factor, elastic" + _elsewhere(result, flexible.combination)
        yield Line("Local buckling", Value(flexible.load_factor, digits=4), note)

    collapse = result._findings.collapse
    if isinstance(collapse, Collapse):
        note = "load factor, without a partial factor" + _elsewhere(result, collapse.combination)
        yield Line("Collapse", Value(collapse.load_factor, digits=4), note)

    response = result._findings.response
    if isinstance(response, Response):
        note = "the largest, of second order"
        responses = [row.result for row in response._rivals if row.result] or [response]
        if len(responses) > 1:
            note += ", under any combination"
        yield Line("Twist", Value(max(each.max_twist for each in responses), "angle", 4), note)
        sway = max(each.max_lateral_displacement for each in responses)
        yield Line("Lateral displacement", Value(sway, "length", 4), note)


def basis(result: Report) -> str:
    """What the verdict rests on, or why there is none."""
    check = result._findings.check
    return check.reason if isinstance(check, Absent) else check._sheet().title


def describe(result: Report) -> Sheet:
    """The sheet of a report: the verdict, the key figures, what was left out, and where the page is."""
    name = result._findings.member.name
    lines = [Line("Verdict", VERDICTS[result.passed], basis(result)), *key_figures(result)]
    omitted = [f"{title}. {reason}" for title, reason in result.omitted.items()]
    where = (
        f"Written to {result.output}" if result.output else "Not written to a file: the page is in `html`."
    )
    blocks: list[Block] = [
        Lines("", lines),
        *combination_blocks(result, COLUMNS),
        Notes("Left out", omitted),
        Notes("", [where]),
    ]
    return Sheet(f"Report: {name}" if name else "Report", blocks, result.warnings)
