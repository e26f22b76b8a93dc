"""What a member check says: the verdict and the table of criteria, then the working of each criterion."""

from collections.abc import Iterator

import numpy as np

from beamstab.arrays import Array
from beamstab.design.result import Check, StationValues
from beamstab.model.design_options import CHAPTER_F, DESIGN_GUIDE
from beamstab.notices import Notice
from beamstab.output.sheet import Block, Line, Lines, Notes, Phrase, Sheet, Table, Value, Words
from beamstab.output.sheets.braces import brace_blocks
from beamstab.output.sheets.combinations import combination_blocks, combination_lines
from beamstab.output.sheets.common import VERDICTS, at_x
from beamstab.output.sheets.working import working

EVEN_ROWS = 9
"""Evenly spaced stations in the table. It adds the worst one, and those where the class changes."""
MAX_CLASS_CHANGES = 10
ROUND_OFF = 1e-6
"""A value in the table below this share of its column's largest is shown as zero."""
NOT_CHECKED = "Not checked"
"""The title of the block that lists what the check leaves out."""
COLUMNS = {
    "passed": ("verdict", ""),
    "utilisation": ("utilisation", ""),
    "load_factor": ("load factor", ""),
    "governing": ("criterion", ""),
}
"""The columns of the table of combinations."""
_METHOD_NAMES = {"service": "in service", CHAPTER_F: "Chapter F route", DESIGN_GUIDE: "Design Guide 25 route"}
AISC_NAMES = {
    "N": "P_r",
    "N_Rk": "P_n",
    "My": "M_rx",
    "My_Rk": "M_nx",
    "Mz": "M_ry",
    "Vz": "V_r",
    "V_Rd": "V_c",
    "section u": "H1-1",
}
"""What AISC 360 calls the columns of the stations."""


def method_name(result: Check) -> str:
    """How the member was checked, to follow a comma or to start a title."""
    return _METHOD_NAMES.get(result.method, f"{result.method} method")


def utilisation_lines(result: Check, note: Words) -> Iterator[Line]:
    """The utilisation with this note, and the load factor at which the check is just met."""
    # Four figures would show a check that just fails as 1.
    digits = 4 if abs(result.utilisation - 1) > 1e-3 else 8
    yield Line("Utilisation", Value(result.utilisation, digits=digits), note)
    meaning = "at which the check is just met"
    own = [row.load_factor for row in result.combinations if row.name == result.combination]
    if own and own[0] != result.load_factor:
        meaning += ", under another combination"
    yield Line("Load factor", Value(result.load_factor, digits=digits), meaning)


def _summary(result: Check) -> Iterator[Line]:
    yield Line("Verdict", VERDICTS[result.passed], "see what is not checked, below" if result.passed else "")
    yield from combination_lines(result)
    governing: Words = [result.governing]
    if result.position is not None:
        governing += [", ", *at_x(result.position)]
        if result.section_class and result.criteria[0].combination == result.combination:
            governing.append(f", class {result.section_class}")
    yield from utilisation_lines(result, governing)
    factors = (
        (
            "By interaction",
            result.interaction_utilisation,
            "utilisation by --method interaction: not in the verdict",
        ),
        ("Collapse estimate", result.collapse_estimate, "a rule of thumb, without margin: see `collapse`"),
        ("Critical factor", result.critical_factor, "elastic, out of the plane, rigid sections"),
        ("With a flexible web", result.flexible_web_factor, "mixed modes counted by their share"),
    )
    for label, factor, note in factors:
        if factor is not None:
            yield Line(label, Value(factor, digits=4), note)


def _criteria_table(result: Check) -> Table:
    columns = [("criterion", ""), ("clause", ""), ("x", "position"), ("utilisation", "")]
    rows: list[list[Phrase]] = [
        [criterion.name, criterion.clause, criterion.x, round(criterion.utilisation, 3)]
        for criterion in result.criteria
    ]
    if len({criterion.combination for criterion in result.criteria}) > 1:
        columns.append(("combination", ""))
        rows = [[*row, criterion.combination] for row, criterion in zip(rows, result.criteria, strict=True)]
    return Table("", columns, rows)


def _segments_table(result: Check) -> Table:
    """The moment factor of each segment, with the moments that it comes from."""
    places = [("from", "position"), ("to", "position")]
    moments = [("M start", "moment"), ("M middle", "moment"), ("M end", "moment")]
    rows: list[list[Phrase]] = [
        [
            each.symbol,
            each.start,
            each.end,
            *(float(f"{M:.4g}") for M in each.moments),
            round(each.value, 3),
            each.note,
        ]
        for each in result.segments
    ]
    title, last = (
        ("Unbraced lengths", "of the") if result._is_aisc else ("Segments between restraints", "basis")
    )
    return Table(title, [("factor", ""), *places, *moments, ("value", ""), (last, "")], rows)


def _station_columns(stations: StationValues) -> Iterator[tuple[tuple[str, str], Array]]:
    """The heading (name, kind) and the values of each column. Forces that are zero throughout are left out, but My."""
    yield ("x", "position"), stations.x
    if stations.section_class is not None:
        yield ("class", ""), stations.section_class
    if stations.N.any():
        yield ("N", "force"), stations.N
        yield ("N_Rk", "force"), stations.N_Rk
    yield ("My", "moment"), stations.My
    yield ("My_Rk", "moment"), stations.My_Rk
    if stations.Mz.any():
        yield ("Mz", "moment"), stations.Mz
    if stations.B.any():
        yield ("B", "bimoment"), stations.B
    if stations.Vz.any():
        yield ("Vz", "force"), stations.Vz
        if stations.V_Rd is not None:
            yield ("V_Rd", "force"), stations.V_Rd
    yield ("section u", ""), stations.utilisation.round(3)


def _four_figures(values: Array, k: int) -> float:
    """The value at station k to four figures, or zero if it is only round-off."""
    if abs(values[k]) < ROUND_OFF * abs(values).max():
        return 0.0
    return float(f"{values[k]:.4g}")


def _stations_table(stations: StationValues, title: str, names: dict[str, str]) -> Table:
    """Some of the stations. `names` are the headings that the code has in place of the Eurocode's."""
    targets = np.linspace(0, stations.x[-1], EVEN_ROWS)
    evenly_spaced = np.abs(stations.x[:, None] - targets).argmin(0)
    classes = np.zeros(1) if stations.section_class is None else stations.section_class
    class_changes = np.flatnonzero(np.diff(classes)) + 1
    shown = np.unique([*evenly_spaced, *class_changes[:MAX_CLASS_CHANGES], stations.utilisation.argmax()])
    columns = dict(_station_columns(stations))
    rows = [[_four_figures(values, k) for values in columns.values()] for k in shown]
    return Table(title, [(names.get(name, name), kind) for name, kind in columns], rows)


def _settings(result: Check) -> Iterator[Line]:
    for setting in result.settings:
        note = "default" if setting.default else "given"
        if setting.note:
            note += f": {setting.note}"
        # As a notice, a value with a unit is shown in the units of the sheet.
        value = Notice("setting", setting.value) if isinstance(setting.value, str) else setting.value
        yield Line(setting.key, value, note)


def describe(result: Check) -> Sheet:
    """The sheet of a member check. Its title names the method and the design code."""
    blocks: list[Block] = [Lines("", list(_summary(result))), _criteria_table(result)]
    blocks += combination_blocks(result, COLUMNS)
    if result.segments:
        blocks.append(_segments_table(result))
    blocks += map(working, result.criteria)
    if result.stations is not None:
        shown = result.criteria[0].combination
        under = "" if shown == result.combination else f', under "{shown}"'
        names = AISC_NAMES if result._is_aisc else {}
        blocks.append(_stations_table(result.stations, f"Along the member{under}", names))
    blocks += brace_blocks(result)
    blocks += [Lines("Settings", list(_settings(result))), Notes(NOT_CHECKED, result.not_checked)]
    title = f"Member check, {method_name(result)}"
    for setting in result.settings:
        if setting.key in ("code", "basis"):
            title += f", {setting.value}"
    return Sheet(title, blocks, result.warnings)
