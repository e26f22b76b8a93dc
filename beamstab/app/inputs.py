"""The widget of one field. It writes what is entered into the file, and shows what the file holds."""

from functools import partial
from typing import Any

from nicegui import ui

from beamstab.app import additions, fields, quantities
from beamstab.app.catalogue import choose_section
from beamstab.app.editor import Editor
from beamstab.app.fields import Field
from beamstab.app.places import entries_at, name_of, value_at
from beamstab.app.widgets import button, menu, put, telling
from beamstab.model.combinations import cases_of
from beamstab.model.fields import word

PAUSE = 500
"""The milliseconds without a key after which what is typed counts. Enter and Tab do not wait."""
_STYLE = "dense outlined stack-label hide-bottom-space no-error-icon"


class Input:
    """Base of the widgets."""

    element: Any

    def __init__(self, editor: Editor, field: Field) -> None:
        self.editor = editor
        self.field = field
        self._showing = False
        self.build()
        put(self.element, data_key=name_of(field.place))
        self.element.without_auto_validation().on_value_change(self._entered)

    @property
    def value(self) -> Any:
        """What the file has."""
        return value_at(self.editor.keys or {}, self.field.place)

    def build(self) -> None:
        raise NotImplementedError

    def write(self) -> None:
        """Puts the widget's value into the file."""
        raise NotImplementedError

    def read(self) -> None:
        """Puts the file's value into the widget."""
        raise NotImplementedError

    def _entered(self) -> None:
        if not self._showing:
            with telling():
                self.write()

    def show(self, faults: list[str]) -> None:
        """Shows the file's value, and the messages about it."""
        self._showing = True
        self.read()
        self._showing = False
        put(self.element, error=bool(faults), error_message=" ".join(faults))


class Text(Input):
    """A number with its unit, or a text. A bare number is in the unit that is shown."""

    _written: Any = None
    """The value and the unit that stem from the text as it stands, which then stays as it was typed."""

    def build(self) -> None:
        self.element = ui.input(self.field.label).props(
            f"{_STYLE} debounce={PAUSE} autocomplete=off spellcheck=false"
        )
        self.element.on("blur", self.editor.end_gesture, args=[])
        self.element.on("keyup.enter", self.editor.end_gesture, args=[])
        place = self.field.place
        if place == ("section", "name"):
            with self.element.add_slot("append"):
                button("", self._search, icon="search", name="Search the catalogue")
        elif self._actions():
            with self.element.add_slot("append"), button("", icon="arrow_drop_down", name="Choices"):
                menu(self._actions)

    def _set(self, value: Any) -> None:
        self.editor.change({self.field.place: value})

    def _search(self) -> None:
        choose_section(self.editor.units, self._set)

    def _actions(self) -> dict[str, Any]:
        """The items of the field's menu."""
        place, words = self.field.place, self.field.words
        if place[0] == "loads" and place[-1] == "case":
            words = tuple(cases_of(entries_at(self.editor.keys or {}, ("loads",))).values())
        actions: dict[str, Any] = {each: partial(self._set, each) for each in words}
        if self.field.varies and "haunches" not in place:
            actions["Vary along x"] = partial(additions.vary, self.editor, place)
        if place == ("section", "cap"):
            actions["A plate"] = partial(self._set, {"width": 250, "thickness": 12})
        return actions

    @property
    def _unit(self) -> quantities.Unit | None:
        if self.field.kind != "number":
            return None
        quantity = quantities.quantity_at(self.editor.keys or {}, self.field.place)
        return quantity.unit(self.editor.units) if quantity else None

    def write(self) -> None:
        place, text = self.field.place, self.element.value or ""
        value: Any = quantities.typed(text, self._unit) if self.field.kind == "number" else text.strip()
        # An empty cell stays in its row. An empty key leaves the file.
        if value == "" and isinstance(place[-1], str):
            value = None
        self._written = value, self._unit
        if place == ("length",):
            additions.set_length(self.editor, value, place)
        else:
            self.editor.change({place: value}, place)

    def read(self) -> None:
        unit = self._unit
        if self._written != (self.value, unit):
            self._written = None
            self.element.value = quantities.shown(self.value, unit)
        default = quantities.shown(self.field.default, unit)
        has_unit = unit and (quantities.is_bare(self.element.value or default or "0"))
        if self.field.place[0] == "design":
            default = default or ("not checked" if self.field.place[-1] == "deflection_limit" else "default")
        put(self.element, placeholder=default, suffix=unit.label if unit and has_unit else "")


class Choice(Input):
    """One of some words, or none, which leaves the key out."""

    def build(self) -> None:
        self.element = ui.select([], label=self.field.label).props(
            f"{_STYLE} options-dense transition-duration=0"
        )

    def write(self) -> None:
        if self.field.kind == "shape":
            additions.reshape(self.editor, self.element.value)
        else:
            self.editor.change({self.field.place: self.element.value or None})

    def read(self) -> None:
        options = {each: each for each in self.field.words}
        if self.field.kind == "shape":
            given = fields.shape_of(self.editor.keys or {})
        else:
            given = "" if self.value is None else str(self.value)
            unset = "default" if self.field.place[0] == "design" else "–"
            options = {"": f"{self.field.default} (default)" if self.field.default else unset} | options
        chosen = next((each for each in options if word(each) == word(given)), given)
        self.offer(options, chosen)

    def offer(self, options: dict[str, str], chosen: str) -> None:
        """Shows the options with one chosen. A word that is not known joins them, so that it is seen."""
        options.setdefault(chosen, chosen)
        if options != self.element.options:
            self.element.set_options(options, value=chosen)
        self.element.value = chosen


class Flag(Choice):
    """Yes or no, or neither."""

    def write(self) -> None:
        self.editor.change({self.field.place: {"yes": True, "no": False}.get(self.element.value)})

    def read(self) -> None:
        given = "" if self.value is None else word(self.value)
        chosen = {"true": "yes", "false": "no"}.get(given, given)
        options = {"": "no (default)" if self.field.default is False else "–", "yes": "yes", "no": "no"}
        self.offer(options, chosen)


def input_for(editor: Editor, field: Field) -> Input:
    """Makes the widget that suits a field."""
    return {"choice": Choice, "shape": Choice, "flag": Flag}.get(field.kind, Text)(editor, field)
