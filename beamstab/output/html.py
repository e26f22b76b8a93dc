"""A sheet as a fragment of HTML. All text is escaped."""

import re
from html import escape

from beamstab.output.sheet import Block, Lines, Notes, Sheet, phrase_text, text_rows
from beamstab.output.units import SI, Units

_SUBSCRIPTED = re.compile(r"(?<![\w.])([^\W\d_][yz]?)_([A-Za-z0-9α-ω]+(?:,[A-Za-z0-9α-ω]+)*)")
"""A letter, perhaps with its axis, then an underscore and subscripts with commas between: "My_Rk", "χ_LT,mod"."""

_LINE_ALIGNMENTS = ["left;white-space:nowrap", "left;white-space:nowrap", "left"]
"""The styles of a Line's label, value and note. Only the note may wrap."""

_WARNING_STYLE = "border-left:3px solid #e69f00;padding-left:0.6em"


def _with_subscripts(text: str) -> str:
    """The text escaped, with "M_b,Rd" set with its subscript. For labels and formulas, which hold no user's text."""
    return _SUBSCRIPTED.sub(r"\1<sub>\2</sub>", escape(text))


def _row(cells: list[str], alignments: list[str], tag: str = "td") -> str:
    """A row of a table. Each cell states its alignment, because Jupyter otherwise sets it to the right."""
    html = ""
    for cell, alignment in zip(cells, alignments, strict=True):
        html += f'<{tag} style="text-align:{alignment}">{cell}</{tag}>'
    return f"<tr>{html}</tr>\n"


def _body(block: Block, units: Units) -> str:
    """A block without its title, or "" if it is empty."""
    if isinstance(block, Notes):
        items = "".join(f"<li>{escape(phrase_text(note, units))}</li>\n" for note in block.notes)
        return f"<ul>{items}</ul>" if items else ""
    if isinstance(block, Lines):
        body = ""
        for label, value, note in text_rows(block, units):
            body += _row([_with_subscripts(label), escape(value), _with_subscripts(note)], _LINE_ALIGNMENTS)
        return f'<table class="lines"><tbody>{body}</tbody></table>' if body else ""
    headings, *rows = text_rows(block, units)
    alignments = ["right" if block.is_numeric(k) else "left" for k in range(len(headings))]
    head = _row([*map(_with_subscripts, headings)], alignments, "th")
    body = "".join(_row([*map(escape, row)], alignments) for row in rows)
    return f'<table class="grid"><thead>{head}</thead><tbody>{body}</tbody></table>' if body else ""


def block_html(block: Block, units: Units) -> str:
    """A block under its title, or "" if it is empty."""
    body = _body(block, units)
    if not body:
        return ""
    title = f'<p class="caption"><strong>{escape(block.title)}</strong></p>' if block.title else ""
    return f'<div class="block">{title}{body}</div>'


def as_html(sheet: Sheet, units: Units = SI) -> str:
    """A whole sheet. Its warnings come first, where they are seen without scrolling."""
    html = f'<p style="font-size:1.15em"><strong>{escape(sheet.title)}</strong></p>'
    for warning in sheet.warnings:
        html += f'<p style="{_WARNING_STYLE}"><strong>Warning:</strong> {escape(units.sentence(warning))}</p>'
    for block in sheet.blocks:
        html += block_html(block, units)
    # The classes keep MathJax from reading a user's dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
