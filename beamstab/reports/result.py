"""What `report` returns."""

from dataclasses import dataclass, field

from beamstab.notices import Notice
from beamstab.reports.findings import Findings
from beamstab.result import MemberResult


@dataclass(frozen=True, kw_only=True)
class Report(MemberResult):
    """The summary of a report, and its page. A value that no analysis gave is None.

    Load factors multiply the loads that are not constant. With load combinations each is the least of the ultimate
    ones, and `combination` is the one that governs the check, or without a check the least critical load.
    """

    output: str | None
    """The path of the file that was written, or None if none was."""
    passed: bool | None
    """Whether the design check is met."""
    utilisation: float | None
    """The design check's greatest utilisation under the loads as given. The check is met up to 1."""
    load_factor: float | None
    """The load factor at which the design check is just met."""
    critical_factor: float | None
    """The elastic critical load factor, with rigid sections."""
    flexible_web_factor: float | None
    """The elastic critical load factor with a flexible web, of the lowest mode that is not local."""
    collapse_factor: float | None
    """The load factor at collapse, without a partial factor."""
    omitted: dict[str, str]
    """The reason why each empty chapter is empty, by its title."""
    warnings: tuple[Notice, ...]
    """The warnings of all the analyses, each once and after the titles of the chapters that give it."""
    _findings: Findings = field(repr=False, compare=False)
    _html: str = field(default="", repr=False, compare=False)

    @property
    def _units(self) -> str:
        return "US" if self._findings.member.design.is_aisc else "SI"

    @property
    def html(self) -> str:
        """The whole page as HTML, with its pictures embedded."""
        return self._html
