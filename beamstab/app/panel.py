"""The side panel: a tab for each form, and one for the member file itself."""

from nicegui import ui

from beamstab.app import fields
from beamstab.app.editor import Editor
from beamstab.app.forms import Form
from beamstab.app.places import value_at
from beamstab.app.widgets import Switch, box, button, put
from beamstab.errors import Place

FILE = "File"


class Panel:
    """Shows one tab at a time, and turns to that of whatever is selected."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.tab = next(iter(fields.TABS))
        self._selected: Place = ()
        self._form: Form | None = None
        self._code: ui.codemirror | None = None
        with box("panel", "aside") as self._element:
            self._tabs = Switch([*fields.TABS, FILE], self.turn_to, "tabs", "Input")
            self._body = box("form", role="tabpanel")

    def turn_to(self, tab: str) -> None:
        self.tab = tab
        self.show()

    def reveal(self, place: Place) -> None:
        """Opens the form that holds a place, and puts the cursor there. A place without a form is in the file."""
        self.tab = fields.tab_of(place) or FILE
        ends = [k + 1 for k, step in enumerate(place) if isinstance(step, int)]
        if ends and value_at(self.editor.keys or {}, place[: ends[0]]) is not None:
            self.editor.select(place[: ends[0]])
        self.show()
        self._body.client.run_javascript("beamstab.focusFirst('.q-field--error input', '.fault:not(:empty)')")

    def _typed(self) -> None:
        if self._code is not None and self._code.value != self.editor.version.text:
            self.editor.write(self._code.value, FILE)

    def _show_file(self) -> None:
        if self._code is None:
            self._form = None
            with self._body.clear():
                self._code = ui.codemirror(
                    self.editor.version.text,
                    on_change=self._typed,
                    language="TOML",
                    theme="githubLight",
                    line_wrapping=True,
                )
                self._code.on_focus_change(self.editor.end_gesture)
                ui.label("Bare numbers are in N and mm here. Press Esc and then Tab to leave.").classes(
                    "hint"
                )
        self._code.value = self.editor.version.text

    def _show_form(self) -> None:
        self._code = None
        keys = self.editor.keys
        if keys is None:
            self._form = None
            with self._body.clear():
                ui.label("The forms return when the file's text can be read.").classes("hint")
                button("Go to the file", lambda: self.turn_to(FILE), css="primary")
            return
        parts = fields.form(keys, self.tab, self.editor.selected)
        if self._form is None or self._form.parts != parts:
            with self._body.clear():
                self._form = Form(self.editor, parts)
            self._body.client.run_javascript("beamstab.settle()")
        self._form.show()

    def show(self) -> None:
        if self.editor.selected != self._selected:
            self._selected = self.editor.selected
            if self.tab != FILE:
                self.tab = fields.tab_of(self._selected) or self.tab
        self._tabs.show(self.tab)
        faulty = {fields.tab_of(fault.place) or FILE for fault in self.editor.faults}
        for tab, element in self._tabs.buttons.items():
            put(element, data_fault=tab in faulty)
        put(self._element, data_tab=self.tab)
        if self.tab == FILE:
            self._show_file()
        else:
            self._show_form()
