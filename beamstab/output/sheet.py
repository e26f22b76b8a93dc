"""A result's description, free of medium and of units: the terminal, Jupyter and the report all render it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from beamstab.output.units import Units, figures

MAX_ABRIDGED_ROWS = 25
"""The rows of a table of input that the terminal and Jupyter show."""


class Value(NamedTuple):
    """A number in N and mm, its kind of quantity in output/units.py, and the significant figures to show."""

    number: float
    kind: str = ""
    digits: int = 5


Phrase = str | float | Value | Sequence[str | Value] | None
"""Text, a number, or a run of both such as ("at x = ", Value(3000, "position")). None is shown as a dash."""

Words = list[str | Value]
"""A phrase that is put together step by step."""


class Line(NamedTuple):
    """A labelled value, with a note after it."""

    label: str
    value: Phrase
    note: Phrase = ""


class Lines(NamedTuple):
    """Labelled values, one under the other."""

    title: str
    lines: Sequence[Line]


class Table(NamedTuple):
    """Rows under headings. `columns` are (name, kind). A bare number in a row takes its column's kind."""

    title: str
    columns: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[Phrase]]

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[tuple[str, str], Sequence[Phrase]]) -> "Table":
        """A table from the cells of each column, under its (name, kind)."""
        return cls(title, list(columns), list(zip(*columns.values(), strict=True)))

    def is_numeric(self, column: int) -> bool:
        """Whether the column holds a bare number, and so is set flush right."""
        return any(isinstance(row[column], int | float) for row in self.rows)


class Notes(NamedTuple):
    """Sentences, as a list."""

    title: str
    notes: Sequence[Phrase]


Block = Lines | Table | Notes


class Sheet(NamedTuple):
    """All that a result says. Lines and Notes that are empty are not shown."""

    title: str
    blocks: Sequence[Block]
    warnings: Sequence[str] = ()


def abridged(sheet: Sheet) -> Sheet:
    """The sheet with only the first rows of each long table."""
    blocks = []
    for block in sheet.blocks:
        if isinstance(block, Table) and len(block.rows) > MAX_ABRIDGED_ROWS:
            title = f"{block.title} (the first {MAX_ABRIDGED_ROWS} of {len(block.rows)})"
            block = Table(title, block.columns, block.rows[:MAX_ABRIDGED_ROWS])
        blocks.append(block)
    return sheet._replace(blocks=blocks)


def phrase_text(phrase: Phrase, units: Units) -> str:
    """A phrase as text, with each Value in its display unit."""
    if phrase is None:
        return "–"
    if isinstance(phrase, str):
        return units.sentence(phrase)
    if isinstance(phrase, Value):
        return units.show(*phrase)
    if isinstance(phrase, Sequence):
        return "".join(phrase_text(part, units) for part in phrase)
    return figures(phrase)


def _cell_text(cell: Phrase, kind: str, units: Units) -> str:
    """A cell of a table as text. A bare number is shown without its unit, which is in the heading."""
    if isinstance(cell, int | float):
        cell = units.scale(cell, kind)
    return phrase_text(cell, units)


def text_rows(block: Lines | Table, units: Units) -> list[list[str]]:
    """The cells of a block as text, row by row. A table's first row is its headings."""
    if isinstance(block, Lines):
        return [[phrase_text(part, units) for part in line] for line in block.lines]
    rows = [[units.heading(*column) for column in block.columns]]
    for row in block.rows:
        cells = zip(row, block.columns, strict=True)
        rows.append([_cell_text(cell, kind, units) for cell, (_, kind) in cells])
    return rows
