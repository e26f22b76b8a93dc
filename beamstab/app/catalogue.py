"""The dialog in which a rolled section is searched for and chosen."""

import re
from collections.abc import Callable
from contextlib import suppress

from nicegui import ui

from beamstab.app.widgets import box, button
from beamstab.errors import InputError
from beamstab.output.units import Units, figures
from beamstab.sections import catalogue
from beamstab.sections.sizes import Named

MAX_SHOWN = 60
_SIZES = {"depth": "Depth", "width": "Width", "flange_thickness": "Flange", "web_thickness": "Web"}


def matches(query: str) -> list[Named]:
    """The section that the reader would take for this name, and then those whose names hold all its parts."""
    parts = re.findall(r"[a-wyz]+|[\d./]+", query.lower())
    found: list[Named] = [each for each in catalogue.sections() if all(p in each.name.lower() for p in parts)]
    found.sort(key=lambda each: not each.name.lower().startswith("".join(parts[:1])))
    with suppress(InputError):
        found.insert(0, catalogue.named(query[:40]))
    return list(dict.fromkeys(found))


def choose_section(units: Units, on_choice: Callable[[str], None]) -> None:
    """Opens the dialog. Enter takes the first section of the list."""

    def choose(name: str) -> None:
        dialog.close()
        on_choice(name)

    def choose_first() -> None:
        for section in matches(search.value)[:1]:
            choose(section.name)

    def show() -> None:
        found = matches(search.value)
        with rows.clear():
            for section in found[:MAX_SHOWN]:
                with button(section.name, lambda name=section.name: choose(name), css="line"):  # type: ignore[misc]
                    for key in _SIZES:
                        size = getattr(section, key, None) or getattr(section, "thickness", 0.0)
                        ui.label(figures(units.scale(size, "length"), 4))
        more = f"The first {MAX_SHOWN} of {len(found)} sections. " if len(found) > MAX_SHOWN else ""
        note.text = f"{more if found else 'No section matches. '}Name a tube by its sizes: RHS 250x150x16."

    with ui.context.client.content, ui.dialog() as dialog, box("dialog catalogue"):
        ui.label("Catalogue of sections").classes("title")
        search = ui.input("Search", placeholder="IPE 360, HEB, W18, UB 457", on_change=show)
        search.props("dense outlined stack-label autofocus").on("keydown.enter", choose_first, args=[])
        with box("line headings"):
            for heading in ("Name", *(units.heading(name, "length") for name in _SIZES.values())):
                ui.label(heading)
        rows = box("found")
        note = ui.label().classes("hint")
    show()
    dialog.on("hide", dialog.delete, args=[]).open()
