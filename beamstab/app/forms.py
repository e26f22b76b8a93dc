"""One form: its widgets are made from the parts in fields.py, and kept in step with the file."""

from functools import partial

from nicegui import ui

from beamstab.app import additions, fields
from beamstab.app.editor import Editor
from beamstab.app.fields import MAX_ROWS, Entries, Field, Group, Part, Rows
from beamstab.app.inputs import Input, input_for
from beamstab.app.places import entries_at, is_within, name_of, value_at
from beamstab.app.summaries import summary
from beamstab.app.widgets import box, button, menu, put
from beamstab.errors import Place

_HINTS = {
    "supports": "A fork holds the deflection, the sway and the twist.",
    "hinges": "A hinge passes no major-axis moment.",
    "restraints": "Purlins, stays and sheeting hold the member out of its plane.",
    "stiffeners": "They matter to the flexible web and to shear.",
    "loads": "Positive values act downward, sag, and compress.",
    "combinations": "Without combinations, all the loads act together as design values.",
}


class Form:
    """The widgets of these parts. It serves for as long as the file has them, whatever their values."""

    def __init__(self, editor: Editor, parts: tuple[Part, ...]) -> None:
        self.editor = editor
        self.parts = parts
        self._inputs: dict[Place, Input] = {}
        self._notes: dict[Place, ui.label] = {}
        """Where the faults of a table or a list stand, if no field has them."""
        self._headers: dict[Place, tuple[ui.element, ui.label, ui.label]] = {}
        self._folds: list[tuple[ui.element, list[Part]]] = []
        for part in parts:
            self._part(part)

    def _part(self, part: Part) -> None:
        if isinstance(part, Field):
            self._inputs[part.place] = input_for(self.editor, part)
        elif isinstance(part, Rows):
            self._rows(part)
        elif isinstance(part, Group):
            with box("group", role="group", aria_label=part.label):
                self._heading(part)
                self._fields(part)
        else:
            self._entries(part)

    def _heading(self, part: Part) -> ui.element:
        with box("heading main" if len(part.place) == 1 else "heading") as heading:
            ui.label(part.label)
        self._note(part.place)
        return heading

    def _note(self, place: Place) -> None:
        self._notes[place] = ui.label().classes("fault")

    def _fields(self, group: Group) -> None:
        """The parts of a table: the main ones in view, and the rest folded away."""
        main = [part for part in group.parts if fields.is_main(self.editor.keys or {}, group, part)]
        rest = [part for part in group.parts if part not in main]
        for part in sorted(main, key=lambda part: not isinstance(part, Field)):
            self._part(part)
        if rest:
            with box("fold", "details") as fold:
                with box("", "summary"):
                    ui.label("More")
                with box("group"):
                    for part in sorted(rest, key=lambda part: not isinstance(part, Field)):
                        self._part(part)
            self._folds.append((fold, rest))

    def _add_row(self, rows: Rows) -> None:
        if rows.varies:
            additions.vary(self.editor, rows.place)
        else:
            given = entries_at(self.editor.keys or {}, rows.place)
            first = [0, 1, 10] if rows.place[-1] == "plates" else [0, 0]
            self.editor.change({(*rows.place, len(given)): given[-1] if given else first})

    def _rows(self, rows: Rows) -> None:
        with box("group", role="group", aria_label=rows.label):
            heading = self._heading(rows)
            if not rows.cells and value_at(self.editor.keys or {}, rows.place):
                ui.label("This list is edited in the File tab.").classes("hint")
                return
            with heading:
                name = f"Add a row to {rows.label}"
                button(
                    "Add", partial(self._add_row, rows), icon="add", name=name, data_key=name_of(rows.place)
                )
            for k, cells in enumerate(rows.cells):
                with box("cells"):
                    if not rows.varies:
                        ui.label(str(k)).classes("hint")
                    for cell in cells:
                        self._part(cell)
                    remove = partial(additions.remove, self.editor, (*rows.place, k))
                    button("", remove, icon="close", css="quiet", name="Remove this row")

    def _add(self, what: str) -> None:
        client = ui.context.client
        additions.add(self.editor, what)
        client.run_javascript("beamstab.focusFirst('.card.open input')")

    def _entries(self, entries: Entries) -> None:
        name = str(entries.place[-1])
        things = additions.NEW.get(name, [])
        with box("group list", role="group", aria_label=entries.label):
            with self._heading(entries):
                if len(things) == 1:
                    button("Add", partial(self._add, things[0]), icon="add", name=f"Add a {things[0]}")
                elif things:
                    with button("Add", icon="add", name=f"Add to the {name}"):
                        menu(lambda: {each.capitalize(): partial(self._add, each) for each in things})
            shown = set(range(min(entries.length, MAX_ROWS)))
            if entries.opened:
                shown.add(int(entries.opened.place[-1]))
            for k in sorted(shown):
                self._card((*entries.place, k), entries.opened)
            if entries.length > len(shown):
                rest = entries.length - len(shown)
                ui.label(f"And {rest} more: select them in the drawing, or see the File tab.").classes("hint")
            elif name in _HINTS:
                ui.label(_HINTS[name]).classes("hint")

    def _card(self, entry: Place, opened: Group | None) -> None:
        is_open = opened is not None and opened.place == entry
        with box("card open" if is_open else "card") as card:
            with box("header"):
                toggle = partial(self.editor.select, () if is_open else entry)
                with button("", toggle, aria_expanded=str(is_open).lower(), data_key=name_of(entry)):
                    self._headers[entry] = card, ui.label().classes("title"), ui.label().classes("values")
                remove = partial(additions.remove, self.editor, entry)
                button("", remove, icon="delete_outline", css="quiet", name="Remove")
            if opened and is_open:
                with box("group"):
                    self._note(entry)
                    self._fields(opened)

    def show(self) -> None:
        """Shows the file's values. Each fault stands at its field, or else at the nearest table or list round it."""
        keys = self.editor.keys or {}
        homes = {*self._inputs, *self._notes, *self._headers}
        faults: dict[Place, list[str]] = {}
        for place, text in self.editor.faults:
            home = max((each for each in homes if is_within(place, each)), key=len, default=())
            faults.setdefault(home, []).append(text)
        for place, widget in self._inputs.items():
            widget.show(faults.get(place, []))
        for place, note in self._notes.items():
            note.text = " ".join(faults.get(place, []))
        for entry, (card, title, values) in self._headers.items():
            title.text, values.text = summary(keys, entry, self.editor.units)
            put(card, data_fault=any(is_within(place, entry) for place in faults))
        for fold, parts in self._folds:
            matters = (
                value_at(keys, part.place) is not None
                or any(is_within(place, part.place) for place in faults)
                for part in parts
            )
            if any(matters):
                put(fold, open=True)
