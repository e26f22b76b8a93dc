"""The bar at the top: files, undo and redo, and the units."""

from functools import partial
from pathlib import PurePath

from nicegui import events, ui

from beamstab.app import additions, jobs
from beamstab.app.disk import DiskFile
from beamstab.app.editor import Editor, Version
from beamstab.app.widgets import Switch, box, button, menu, put, telling
from beamstab.app.workers import Workers
from beamstab.errors import InputError
from beamstab.io.member_file import MAX_BYTES, decoded, example_text, examples, is_json, naming
from beamstab.output.units import Units


def example(name: str) -> Version:
    return Version(example_text(name), f"{name}.toml")


class Toolbar:
    """`disk` is the file that the page was started with, if any.

    Attributes:
        kept: The versions that exist outside this tab, because they were opened, saved or downloaded.
    """

    def __init__(self, editor: Editor, disk: DiskFile | None, workers: Workers, logo: str) -> None:
        self.editor = editor
        self.disk = disk
        self.workers = workers
        self.kept: dict[str, Version] = {}
        self._reporting = False
        with box("toolbar", "header") as self._element:
            ui.html(logo).classes("logo")
            ui.label("beamstab").classes("brand")
            self._name = ui.label().classes("file")
            button("New", partial(self._open, additions.EMPTY), icon="note_add")
            with button("Examples", icon="collections_bookmark"):
                menu(
                    lambda: {
                        n.replace("-", " ").capitalize(): partial(self._open, example(n)) for n in examples()
                    }
                )
            self._upload = ui.upload(
                on_upload=self._uploaded,
                on_rejected=self._rejected,
                auto_upload=True,
                max_file_size=MAX_BYTES,
            )
            pick = f"() => runMethod({self._upload.id}, 'pickFiles', [])"
            button("Open", icon="folder_open").on("click", js_handler=pick)
            self._save = button("Save", self.save, icon="save")
            button("Download", self.download, icon="download")
            self._report = button("Report", self._download_report, icon="description")
            box("rule")
            self._undo = button("", editor.undo, icon="undo", name="Undo (Ctrl+Z)")
            self._redo = button("", editor.redo, icon="redo", name="Redo (Ctrl+Y)")
            box("rule")
            self._units = Switch(
                ["SI", "US"], lambda name: editor.set_units(Units.named(name)), "switch", "Units"
            )
        ui.on("shortcut", lambda event: self._shortcut(event.args))

    @property
    def has_changes(self) -> bool:
        """Whether closing the tab would lose anything."""
        return self.kept.get(self.editor.version.name) != self.editor.version

    def keep(self, version: Version) -> None:
        self.kept[version.name] = version

    def _open(self, version: Version) -> None:
        if self.has_changes:
            ui.notify(f"Undo brings back your changes to {self.editor.version.name}.")
        self.keep(version)
        self.editor.open(version)

    async def _uploaded(self, event: events.UploadEventArguments) -> None:
        data = await event.file.read()
        self._upload.reset()
        with telling(), naming(event.file.name):
            self._open(Version(decoded(data), PurePath(event.file.name).name))

    def _rejected(self) -> None:
        with telling():
            raise InputError(f"That file is larger than the limit of {MAX_BYTES / 1e6:g} MB.")

    def _shortcut(self, name: str) -> None:
        with telling():
            {"undo": self.editor.undo, "redo": self.editor.redo, "save": self.save}[name]()

    def _kept_now(self) -> None:
        self.keep(self.editor.version)
        self.editor.end_gesture()
        self.editor.tell()

    def download(self) -> None:
        text, name, _ = self.editor.version
        name = f"{PurePath(name).stem}.{'json' if is_json(text) else 'toml'}"
        ui.download.content(text.encode(errors="replace"), name, "application/octet-stream")
        if not self.editor.version.on_disk:
            self._kept_now()

    def save(self, overwrite: bool = False) -> None:
        """Saves to the file that the page was started with. Any other member is downloaded."""
        if self.disk is None or not self.editor.version.on_disk:
            self.download()
        elif self.disk.has_changed() and not overwrite:
            self._ask_about_conflict(self.disk)
        else:
            self.disk.save(self.editor.version.text)
            self._kept_now()
            ui.notify(f"Saved {self.disk.path.name}.", timeout=1500)

    def _ask_about_conflict(self, disk: DiskFile) -> None:
        with self._element, ui.dialog() as dialog, box("dialog", role="alertdialog"):
            ui.label(f"{disk.path.name} has changed on disk").classes("title")
            ui.label(
                "Another program or another tab has changed it since it was read here. Nothing was saved."
            )
            with box("answers").on("click", dialog.close, args=[]):
                button("Cancel", css="outlined")
                button("Load the file from disk", lambda: self._open(disk.read()), css="outlined")
                button("Overwrite it", partial(self.save, overwrite=True), css="primary")
        dialog.on("hide", dialog.delete, args=[]).open()

    async def _download_report(self) -> None:
        text, name, _ = self.editor.version
        self._reporting = True
        self.show()
        finding = await self.workers.run(jobs.report, text, "US" if self.editor.units.us else "SI")
        self._reporting = False
        self.show()
        with telling():
            if finding.failed:
                raise InputError(f"There is no report. {finding.note}")
            ui.download.content(finding.picture, f"{PurePath(name).stem}.html", "text/html")
            if text != self.editor.version.text:
                ui.notify("The report is for the member as it was when you asked for it.", type="warning")

    def show(self) -> None:
        editor = self.editor
        self._name.text = editor.version.name
        self._save.visible = self.disk is not None
        put(self._element, data_changed=self.has_changes)
        put(self._save, disabled=not editor.version.on_disk)
        put(self._report, disabled=editor.member is None or self._reporting, data_busy=self._reporting)
        put(self._undo, disabled=not editor.past)
        put(self._redo, disabled=not editor.future)
        self._units.show("US" if editor.units.us else "SI")
