"""A sheet as plain text."""

import textwrap

from beamstab.output.sheet import Block, Lines, Notes, Sheet, Table, phrase_text, text_rows
from beamstab.output.spelling import spelled
from beamstab.output.units import SI, Units

WIDTH = 100
"""Sentences are wrapped beyond this column."""
MAX_NOTE_COLUMN = 120
"""A value's note is wrapped beyond this column."""


def _printable(text: str) -> str:
    """The text without the line breaks and terminal codes that a user's words may hold."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _wrapped(text: str, prefix: str, width: int = WIDTH) -> str:
    """A paragraph that starts after `prefix`, with its further lines indented as far."""
    return textwrap.fill(_printable(text), width, initial_indent=prefix, subsequent_indent=" " * len(prefix))


def _aligned_lines(rows: list[list[str]]) -> list[str]:
    """Labels, values and notes in three columns. A long note is wrapped if half of the width is left for it."""
    label_width = max((len(label) for label, _, _ in rows), default=0)
    value_width = max((len(value) for _, value, note in rows if note), default=0)
    lines = []
    for label, value, note in rows:
        start = f"  {label:{label_width}}  {value:{value_width}}  "
        if len(start + note) > MAX_NOTE_COLUMN and len(start) <= MAX_NOTE_COLUMN / 2:
            lines.append(_wrapped(note, start, MAX_NOTE_COLUMN))
        else:
            lines.append((start + note).rstrip())
    return lines


def _aligned_table(table: Table, rows: list[list[str]]) -> list[str]:
    """The rows of a table in columns, with a rule under the headings."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rule = ["-" * width for width in widths]
    formats = [f">{width}" if table.is_numeric(k) else f"<{width}" for k, width in enumerate(widths)]
    headings, *body = rows
    return [("  " + "  ".join(map(format, row, formats))).rstrip() for row in [headings, rule, *body]]


def _body(block: Block, units: Units, symbols: bool) -> list[str]:
    """The lines of a block, without its title."""
    if isinstance(block, Notes):
        bullet = "  - " if block.title else "  "
        return [_wrapped(phrase_text(note, units), bullet) for note in block.notes]
    rows = [list(map(_printable, row)) for row in text_rows(block, units)]
    if not symbols:
        # Spelling changes the widths, so it comes before the alignment.
        rows = [list(map(spelled, row)) for row in rows]
    return _aligned_lines(rows) if isinstance(block, Lines) else _aligned_table(block, rows)


def as_text(sheet: Sheet, units: Units = SI, symbols: bool = True) -> str:
    """A whole sheet, warnings last. Without `symbols`, Greek letters, powers and signs are spelled in ASCII."""
    paragraphs = []
    for block in sheet.blocks:
        body = _body(block, units, symbols)
        if body:
            paragraphs.append("\n".join([block.title, *body] if block.title else body))
    if sheet.warnings:
        paragraphs.append(
            "\n".join(_wrapped(units.sentence(warning), "Warning: ") for warning in sheet.warnings)
        )
    text = _printable(sheet.title) + "\n" + "\n\n".join(paragraphs)
    return text if symbols else spelled(text)
