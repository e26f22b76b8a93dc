"""What is always in view: the two critical factors, the utilisation with its verdict, and the messages."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from beamstab.app import jobs
from beamstab.app.analyses import Analyses
from beamstab.app.editor import Editor
from beamstab.app.jobs import Finding, Job
from beamstab.app.widgets import box, button, put
from beamstab.errors import Fault, Place
from beamstab.output.sheets.common import VERDICTS
from beamstab.output.units import figures

_TILES: dict[Job, str] = {
    jobs.rigid: "Critical factor, rigid sections",
    jobs.flexible: "Critical factor, flexible web",
    jobs.check: "Utilisation",
}


def state_of(analyses: Analyses, job: Job) -> str:
    """Whether a job's finding is "current", is being worked out and so "stale", or is "absent"."""
    if analyses.current(job) is not None:
        return "current"
    return "stale" if analyses.is_working(job) else "absent"


def _number(finding: Finding | None) -> str:
    if finding is None or finding.number is None:
        return "–"
    # Four figures would show a check that just fails as 1.
    return figures(finding.number, 4 if abs(finding.number - 1) > 1e-3 else 7)


class _Tile:
    """One number. While it is stale it is grey, says so, and has no verdict."""

    def __init__(self, job: Job) -> None:
        self.job = job
        with box("tile sheet", data_job=job.__name__, role="status") as self._element:
            ui.label(_TILES[job]).classes("caption")
            with box("figure"):
                self._number = ui.label().classes("number")
                self._verdict = ui.label().classes("verdict")
            self._note = ui.label().classes("note")

    def show(self, analyses: Analyses) -> None:
        state = state_of(analyses, self.job)
        finding = analyses.current(self.job)
        passed = finding.passed if finding else None
        self._number.text = _number(analyses.latest(self.job) if state == "stale" else finding)
        self._verdict.text = "" if passed is None else VERDICTS[passed]
        if finding is None:
            self._note.text = "Updating…" if state == "stale" else "Mend the input first"
        else:
            self._note.text = "No result: see the messages" if finding.failed else finding.note
        put(self._note, title=self._note.text)
        put(self._element, data_state=state, data_passed=passed, aria_busy=str(state == "stale").lower())


class Headlines:
    """`reveal` leads to the place of a fault."""

    def __init__(self, editor: Editor, analyses: Analyses, reveal: Callable[[Place], None]) -> None:
        self.editor = editor
        self.analyses = analyses
        self._reveal = reveal
        self._listed: tuple[list[Fault], list[str], list[str]] = [], [], []
        with box("headlines", "section", aria_label="Results"):
            self._tiles = [_Tile(job) for job in _TILES]
            with box("messages sheet") as self._messages:
                self._caption = ui.label().classes("caption")
                self._expand = button("", self._toggle, icon="unfold_more", name="Show all the messages")
                self._list = box("list", tabindex=0, role="log", aria_label="Messages")

    def _toggle(self) -> None:
        was_open = self._expand.props.get("aria-expanded") == "true"
        put(self._expand, aria_expanded=str(not was_open).lower())

    def _show_messages(self) -> None:
        findings = [finding for finding in map(self.analyses.current, _TILES) if finding is not None]
        errors = list(dict.fromkeys(each.note for each in findings if each.failed))
        warnings = list(dict.fromkeys(warning for each in findings for warning in each.warnings))
        warnings = list(map(self.editor.units.sentence, warnings))
        faults = self.editor.faults
        counts = {"fault in the input": len(faults), "error": len(errors), "warning": len(warnings)}
        parts = [_counted(count, noun) for noun, count in counts.items() if count]
        is_working = any(map(self.analyses.is_working, _TILES))
        if is_working:
            parts.append("looking for more…" if parts else "Looking for warnings…")
        self._caption.text = ", ".join(parts) or "No warnings"
        put(self._messages, data_state="stale" if is_working else "current")
        if self._listed == (faults, errors, warnings):
            return
        self._listed = faults, errors, warnings
        with self._list.clear():
            for place, text in faults:
                button(text, partial(self._reveal, place), css="message error")
            for text in errors:
                ui.label(text).classes("message error")
            for text in warnings:
                ui.label(text).classes("message")

    def show(self) -> None:
        for tile in self._tiles:
            self.analyses.ask(tile.job)
            tile.show(self.analyses)
        self._show_messages()


def _counted(count: int, noun: str) -> str:
    """Such as "2 faults in the input"."""
    first, space, rest = noun.partition(" ")
    return f"{count} {first}{'s' if count > 1 else ''}{space}{rest}"
