"""The page of one tab. Nothing but the workers is shared with another."""

from pathlib import Path

from nicegui import app, ui

from beamstab.app import additions
from beamstab.app.analyses import Analyses
from beamstab.app.disk import DiskFile
from beamstab.app.editor import Editor
from beamstab.app.elevation import Elevation
from beamstab.app.headlines import Headlines
from beamstab.app.panel import Panel
from beamstab.app.toolbar import Toolbar, example
from beamstab.app.views import Views
from beamstab.app.widgets import box, telling
from beamstab.app.workers import Workers
from beamstab.output.units import Units

FIRST_EXAMPLE = "portal-rafter"
"""What the page starts with if it is given no file."""


class Page:
    """Builds the parts, and has them all show the editor's state after each change."""

    @staticmethod
    def add_resources() -> None:
        """Adds the style and the script, which must be done before the browser connects."""
        folder = Path(__file__).parent
        ui.add_head_html(f"<style>{(folder / 'page.css').read_text('utf-8')}</style>")
        ui.add_head_html(f"<script>{(folder / 'page.js').read_text('utf-8')}</script>")
        ui.colors(primary="#0072b2", negative="#c0392b")

    def __init__(self, file: Path | None, workers: Workers, logo: str) -> None:
        self.disk = None if file is None else DiskFile(file)
        first = example(FIRST_EXAMPLE) if self.disk is None else additions.EMPTY
        with telling():
            first = self.disk.read() if self.disk else first
        self.editor = Editor(first)
        self.analyses = Analyses(workers, self._show_findings)
        with box("page"):
            self.toolbar = Toolbar(self.editor, self.disk, workers, logo)
            self.panel = Panel(self.editor)
            with box("results", "main"):
                self.elevation = Elevation(self.editor)
                self.headlines = Headlines(self.editor, self.analyses, self.panel.reveal)
                self.views = Views(self.editor, self.analyses)
        self.toolbar.keep(first)
        self._storage = app.storage.tab
        self._restore()
        self.editor.listeners.append(self._show)
        ui.context.client.on_delete(lambda: self.analyses.follow(None))
        self._show()

    def _restore(self) -> None:
        """Takes up what the tab had before it was reloaded, unless that was the file on disk without changes."""
        if "state" not in self._storage:
            return
        version, kept, known, units = self._storage["state"]()
        self.editor.units = Units.named(units)
        if not version.on_disk or version not in kept:
            self.editor.open(version)
            self.editor.past.clear()
            for each in kept:
                self.toolbar.keep(each)
            if self.disk:
                self.disk.known = known

    def _remember(self) -> None:
        known = self.disk.known if self.disk else b""
        state = (
            self.editor.version,
            tuple(self.toolbar.kept.values()),
            known,
            "US" if self.editor.units.us else "SI",
        )
        # NiceGUI would take a tuple apart.
        self._storage["state"] = lambda: state

    def _show_findings(self) -> None:
        self.headlines.show()
        self.views.show()

    def _show(self) -> None:
        self.analyses.follow(self.editor.keys if self.editor.member else None)
        self._remember()
        self._show_findings()
        self.elevation.show()
        self.toolbar.show()
        self.panel.show()
