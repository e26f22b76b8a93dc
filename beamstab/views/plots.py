"""Finds the plot of a result by its class."""

from matplotlib.axes import Axes

from beamstab.output.plots.canvas import literal
from beamstab.output.sheets.combinations import combination_lines
from beamstab.output.units import Units
from beamstab.reports.result import Report
from beamstab.result import MemberResult
from beamstab.views.table import PLOTS, view_of


def plot(result: object, ax: Axes | None, units: Units) -> Axes:
    """Draws the main panel of a result on `ax`, or without it a whole new figure. Returns the main axes.

    The result's load combination is named above a whole figure, but a report draws all the cases.
    """
    main: Axes = view_of(result, PLOTS)(result, ax, units)
    if ax is not None or isinstance(result, Report):
        return main
    if isinstance(result, MemberResult) and result.combination:
        [line] = combination_lines(result)
        main.figure.suptitle(literal(f'{line.label} "{result.combination}"'), fontsize=11)
    return main
