"""Finds the sheet of a result, a member or a section by its class."""

from beamstab.output.sheet import Sheet
from beamstab.views.table import SHEETS, view_of


def sheet_of(shown: object) -> Sheet:
    """What there is to say about `shown`, free of medium and of units."""
    sheet: Sheet = view_of(shown, SHEETS)(shown)
    return sheet
