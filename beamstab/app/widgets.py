"""Small parts that the whole page uses. Users' text goes only into labels and props, never into markup."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from nicegui import ui

from beamstab.errors import InputError


def put(element: ui.element, **props: Any) -> None:
    """Sets those props that differ, so that nothing else is sent. An underscore in a name stands for a hyphen."""
    for name, value in props.items():
        name = name.replace("_", "-")
        if element.props.get(name) != value:
            element.props[name] = value


def box(css: str, tag: str = "div", **props: Any) -> ui.element:
    """An element that holds others."""
    element = ui.element(tag).classes(css)
    put(element, **props)
    return element


@contextmanager
def telling() -> Iterator[None]:
    """Shows an InputError as a notification."""
    try:
        yield
    except InputError as error:
        ui.notify(str(error), type="negative", multi_line=True, close_button="Close", timeout=10_000)


def button(
    text: str,
    action: Callable[[], Any] | None = None,
    *,
    icon: str = "",
    css: str = "",
    name: str = "",
    **props: Any,
) -> ui.element:
    """A button. `name` says what it does if its text does not. It is lighter than Quasar's, and there are many."""
    if name:
        props |= {"aria_label": name, "title": name}
    element = box(f"button {css}", "button", type="button", **props)
    with element:
        if icon:
            put(ui.label(icon).classes("material-icons"), aria_hidden="true")
        if text:
            ui.label(text)

    def act() -> Any:
        with telling():
            return action() if action else None

    if action:
        element.on("click", act, args=[])
    return element


def menu(choices: Callable[[], dict[str, Callable[[], Any]]]) -> None:
    """Gives the surrounding button a menu, whose items are made when it opens."""

    def choose(action: Callable[[], Any]) -> Any:
        with telling():
            return action()

    def fill() -> None:
        with opened.clear():
            for text, action in choices().items():
                ui.menu_item(text, lambda _, action=action: choose(action)).props("dense role=menuitem")

    opened = ui.menu().props("transition-duration=0").on("before-show", fill, args=[])


class Switch:
    """A row of buttons of which one is pressed: tabs, or a choice among a few."""

    def __init__(self, names: list[str], on_choice: Callable[[str], Any], css: str, label: str) -> None:
        self._state = "aria_selected" if css == "tabs" else "aria_pressed"
        group, role = ("tablist", "tab") if css == "tabs" else ("group", None)
        with box(css, role=group, aria_label=label) as self.element:
            self.buttons = {
                name: button(name, lambda name=name: on_choice(name), role=role)  # type: ignore[misc]
                for name in names
            }

    def show(self, chosen: str | None) -> None:
        for name, element in self.buttons.items():
            put(element, **{self._state: str(name == chosen).lower()})
