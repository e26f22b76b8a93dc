"""The load combinations in a report: a row for each, and their chapter with the envelope."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from beamstab.analysis.combinations import Loading
from beamstab.analysis.second_order.result import Response
from beamstab.design.result import Check
from beamstab.output.sheet import Block, Table
from beamstab.output.sheets import respond as respond_sheet
from beamstab.output.sheets.combinations import combination_blocks
from beamstab.output.units import Units
from beamstab.reports import pictures
from beamstab.reports.findings import Findings
from beamstab.reports.result import Report
from beamstab.result import CombinationRow

COLUMNS = {
    "passed": ("verdict", ""),
    "utilisation": ("utilisation", ""),
    "load_factor": ("load factor", ""),
    "critical_factor": ("critical, rigid", ""),
    "flexible_web_factor": ("critical, flexible web", ""),
}
"""The values in a row, with their headings."""


def _rows_by_name(result: Any) -> dict[str, CombinationRow]:
    """The rows of an analysis. One that is absent has none."""
    return {row.name: row for row in getattr(result, "combinations", ())}


def rows_of(chosen: Sequence[Loading], findings: Findings) -> tuple[CombinationRow, ...]:
    """A row for each combination, with its check and its critical factors. Its `result` is its check, if any."""
    checks, rigid, flexible = map(_rows_by_name, (findings.check, findings.rigid, findings.flexible))
    rows = []
    for name, limit_state, _ in chosen:
        checked = checks.get(name)
        values = {key: getattr(checked, key, None) for key in ("passed", "utilisation", "load_factor")}
        values["critical_factor"] = getattr(rigid.get(name), "load_factor", None)
        values["flexible_web_factor"] = getattr(flexible.get(name), "flexible_web_factor", None)
        result, reason = (checked.result, checked.reason) if checked else (None, str(findings.check))
        severity = checked._severity if checked else None
        rows.append(CombinationRow(name, limit_state, result, reason, tuple(COLUMNS), severity, values))
    return tuple(rows)


def _envelope(report: Report, units: Units) -> pictures.Picture | None:
    """The envelopes of the combinations that may govern: of the forces and of the utilisation, where known."""
    forces, check = report._findings.forces, report._findings.check
    diagrams = []
    if isinstance(forces, Response):
        along = {row.name: row.result.diagrams for row in forces._rivals if row.result}
        moments = {name: (each.x, each.My) for name, each in along.items()}
        shears = {name: (each.x, each.Vz) for name, each in along.items()}
        diagrams.append(pictures.Diagram("First-order moment, sagging positive", "My", "moment", moments))
        diagrams.append(pictures.Diagram("First-order shear force", "Vz", "force", shears))
    utilisation = None
    if isinstance(check, Check) and check.stations:
        stations = {row.name: row.result.stations for row in check._rivals if row.result}
        used = {
            name: (each.x, np.maximum(each.utilisation, each.shear_utilisation))
            for name, each in stations.items()
        }
        of_what = "along the member" if check._is_aisc else "of the sections"
        diagrams.append(pictures.Diagram(f"Utilisation {of_what}, shear included", "utilisation", "", used))
        utilisation = check._rivals[0].utilisation
    return (
        pictures.envelopes(diagrams, report._findings.combination, utilisation, units) if diagrams else None
    )


def chapter(report: Report, units: Units) -> Iterator[str | Block | pictures.Picture]:
    """The parts of the chapter that compares the combinations."""
    shown = report._findings.combination
    if shown != report.combination:
        yield (
            f'The deflection under "{report.combination}" governs. The first-order forces and the other criteria are '
            f'those of "{shown}". The chapters on buckling and on the response each name their worst combination.'
        )
    elif shown is not None:
        yield (
            f'The combination "{report.combination}" governs. The first-order forces and the design check show its '
            "working. The chapters on buckling, the response and collapse each name their worst combination."
        )
    yield from combination_blocks(report, COLUMNS)
    picture = _envelope(report, units)
    if picture:
        yield picture
    forces = report._findings.forces
    if isinstance(forces, Response):
        [table, _] = combination_blocks(forces, respond_sheet.COLUMNS)
        assert isinstance(table, Table)
        # The first column would mark the greatest stress, which does not decide here.
        yield Table("Largest first-order values", table.columns[1:], [row[1:] for row in table.rows])
