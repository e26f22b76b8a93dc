"""A report as one HTML page."""

import json

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from beamstab import __version__
from beamstab.model.member import Member
from beamstab.output.html import block_html
from beamstab.output.sheet import Lines
from beamstab.output.sheets.common import VERDICTS
from beamstab.output.units import Units
from beamstab.reports import pictures, summary
from beamstab.reports.chapters import WarningNumbers, chapters
from beamstab.reports.findings import Absent
from beamstab.reports.result import Report

MAX_RUNNING_TITLE = 70
"""Characters of the member's name at the head of each printed page."""


def _css_text(text: str) -> str:
    """Every character as a CSS escape, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)


def _member_file(member: Member) -> str:
    """The member as a JSON member file, with a line for each key."""
    lines = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in member.to_dict().items())
    return "{\n" + ",\n".join(lines) + "\n}"


def _template(units: Units) -> Template:
    """page.html, with the filter that renders a block and the tests that tell the parts of a chapter apart."""
    loader = PackageLoader("beamstab.reports", ".")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["block"] = lambda block: Markup(block_html(block, units))
    environment.filters["sentence"] = units.sentence
    environment.tests["absent"] = lambda part: isinstance(part, Absent)
    environment.tests["picture"] = lambda part: isinstance(part, pictures.Picture)
    return environment.get_template("page.html")


def page(result: Report, warnings: WarningNumbers, options: list[str], units: Units) -> str:
    """The report's HTML. `options` are those of the command that makes this report again."""
    member = result._findings.member
    with pictures.plain_style():
        elevation = pictures.elevation(member, units)
        body = chapters(result, warnings, units)
    title = " ".join(member.name.split()) or "Member"
    text = _template(units).render(
        title=title,
        running_title=_css_text(title[:MAX_RUNNING_TITLE]),
        version=__version__,
        units="US customary" if units.us else "SI",
        result=result,
        verdict=VERDICTS[result.passed],
        basis=summary.basis(result),
        figures=Lines("", list(summary.key_figures(result))),
        elevation=elevation,
        chapters=body,
        member_file=_member_file(member),
        command=" ".join(["beamstab report member.json -o report.html", *options]),
    )
    # A name read from JSON may hold half of a surrogate pair, which no file can.
    return text.encode(errors="replace").decode()
