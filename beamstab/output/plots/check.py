"""A member check: the utilisation along x, the moment against its resistance, and the class."""

import math
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from beamstab.arrays import Array
from beamstab.design.result import Check, StationValues
from beamstab.output.plots.canvas import BLUE, GREEN, GREY, ORANGE, RED, new_figure, tidy, tidy_along_x
from beamstab.output.plots.envelope import Envelope, envelope
from beamstab.output.sheets.check import method_name
from beamstab.output.sheets.common import VERDICTS
from beamstab.output.units import Units, figures

AT_POINTS = ("patch", "flange-induced", "deflection", "proportions")
"""The kinds of criterion that are drawn as a mark at their station."""
LOW_UTILISATION = 0.2
"""Up to this the limit of 1 is left off the plot, where it would flatten the curves."""


def _title(result: Check) -> str:
    verdict = VERDICTS[result.passed]
    utilisation = figures(result.utilisation, 3)
    name = method_name(result)
    return f"{name[0].upper()}{name[1:]}, {verdict}: utilisation {utilisation}, {result.governing}"


def utilisation_envelope(result: Check) -> Envelope | None:
    """The envelope of the sections' utilisation, shear included, if several combinations have stations."""
    checked = [row.result.stations for row in result.combinations if row.result and row.result.stations]
    if len(checked) < 2:
        return None
    return envelope((each.x, np.maximum(each.utilisation, each.shear_utilisation)) for each in checked)


def _draw_utilisation(result: Check, stations: StationValues, ax: Axes, units: Units) -> None:
    """Draw the criteria of the sections as curves, those of the whole member as level lines, and others as marks."""
    x = units.scale(stations.x, "position")
    ax.plot(
        x,
        stations.utilisation,
        color=BLUE,
        lw=2,
        label="H1-1 at each station" if result._is_aisc else "cross-section",
    )
    of_all = utilisation_envelope(result)
    if of_all:
        label = "all combinations" if result._is_aisc else "sections, all combinations"
        ax.fill_between(
            units.scale(of_all.x, "position"), of_all.greatest, color=BLUE, alpha=0.12, lw=0, label=label
        )
    if stations.shear_utilisation.max() > 1e-6:
        ax.plot(x, stations.shear_utilisation, color=GREEN, label="shear")
    of_member = [
        criterion for criterion in result.criteria if criterion.kind not in ("section", "shear", *AT_POINTS)
    ]
    for criterion, colour in zip(of_member, cycle((ORANGE, GREY, "purple", "brown", "olive"))):
        ax.axhline(
            criterion.utilisation,
            color=colour,
            ls="--",
            label=f"{criterion.name}, {criterion.clause.split(',')[0]}",
        )
    local = [criterion for criterion in result.criteria if criterion.kind in AT_POINTS]
    for criterion, marker in zip(local, cycle("v^sxD")):
        position = units.scale(criterion.x, "position")
        ax.plot(position, criterion.utilisation, marker, color="teal", clip_on=False, label=criterion.name)
    if result.position is not None:
        position = units.scale(result.position, "position")
        ax.plot(
            position,
            result.utilisation,
            "o",
            color="black",
            mfc="none",
            ms=11,
            clip_on=False,
            label="governs",
        )
    highest = result.utilisation
    if highest > LOW_UTILISATION:
        ax.axhline(1, color=RED, lw=1)
        highest = max(highest, 1)
    legend_rows = math.ceil(len(ax.get_legend_handles_labels()[1]) / 3)
    ax.set_ylim(0, (1.15 + 0.13 * max(legend_rows, 1.5)) * highest)
    tidy_along_x(ax, units, "utilisation", _title(result))
    ax.legend(fontsize=8, ncols=3, loc="upper center", frameon=False)


def _draw_resistance(stations: StationValues, ax: Axes, units: Units, is_aisc: bool) -> None:
    """Draw the major moment against its resistance, or the axial force if that uses more of its own."""
    N, My = np.abs(stations.N), np.abs(stations.My)
    if N.any() and np.abs(N / stations.N_Rk).max() > np.abs(My / stations.My_Rk).max():
        name, kind = "N", "force"
        force, resistance = N, stations.N_Rk
    else:
        name, kind = "My", "moment"
        force, resistance = My, stations.My_Rk
    label = f"{name},Rk of the section"
    if is_aisc:
        name, label = ("Pr", "Pn, nominal") if kind == "force" else ("Mrx", "Mn, nominal")
    x = units.scale(stations.x, "position")
    ax.fill_between(x, units.scale(force, kind), color=BLUE, alpha=0.25, label=f"|{name}|")
    ax.plot(x, units.scale(resistance, kind), color=RED, label=label)
    ax.set_ylim(bottom=0)
    tidy(ax, "", units.heading(name, kind))
    ax.legend(fontsize=8)


def _draw_classes(x: Array, classes: Array, ax: Axes, units: Units) -> None:
    ax.step(units.scale(x, "position"), classes, where="mid", color=GREY, lw=2)
    ax.set(yticks=[1, 2, 3, 4], ylim=(0.5, 4.5))
    tidy_along_x(ax, units, "class")


def _draw_stresses(result: Check, ax: Axes, units: Units) -> None:
    """Draw the stresses of the hand method, which looks at one point, as a bar against fy."""
    bending, warping, fy = (
        units.scale(result.value(name), "stress") for name in ("sigma_M", "sigma_W", "fy")
    )
    ax.barh(0, bending, color=BLUE, label="bending")
    ax.barh(0, warping, left=bending, color=ORANGE, label="warping")
    ax.axvline(fy, color=RED, label="fy")
    ax.set(yticks=[], ylim=(-0.6, 1.0))
    title = f"{_title(result)}\nThis method can be unsafe"
    tidy(ax, units.heading("first-order stress", "stress"), "", title)
    ax.legend(fontsize=8, ncols=3, loc="upper left")


def _draw_deflection(result: Check, ax: Axes, units: Units) -> None:
    """Draw the deflection of a service combination as a bar against its limit."""
    deflection, limit = (units.scale(result.value(name), "length") for name in ("w_max", "w_lim"))
    ax.barh(0, deflection, color=BLUE, label="deflection")
    ax.axvline(limit, color=RED, label="limit")
    ax.set(yticks=[], ylim=(-0.6, 1.0))
    tidy(ax, units.heading("deflection", "length"), "", _title(result))
    ax.legend(fontsize=8, ncols=2, loc="upper left")


def _draw_criteria(result: Check, ax: Axes) -> None:
    """Draw a bar for each criterion of a check that has no stations."""
    criteria = result.criteria
    bars = ax.barh([each.name for each in criteria], [each.utilisation for each in criteria], 0.5, color=BLUE)
    ax.bar_label(bars, fmt="%.3f", padding=3, fontsize=8)
    ax.axvline(1, color=RED)
    ax.set(xlim=(0, 1.15 * max(result.utilisation, 1)), ylim=(len(criteria), -1))
    tidy(ax, "utilisation", "", _title(result))


def draw(result: Check, ax: Axes | None, units: Units) -> Axes:
    """Draw a member check. The main panel is the utilisation, the hand method's stresses, or a deflection."""
    stations = result.stations
    if result.method == "inelastic":
        ax = ax or new_figure(8, 2.6).subplots()
        _draw_criteria(result, ax)
    elif stations is None:
        ax = ax or new_figure(8, 2.6).subplots()
        (_draw_deflection if result.method == "service" else _draw_stresses)(result, ax, units)
    elif ax is None:
        if stations.section_class is None:
            ax, middle = new_figure(8, 6).subplots(2, sharex=True, height_ratios=(3, 2))
        else:
            ax, middle, lower = new_figure(8, 7).subplots(3, sharex=True, height_ratios=(3, 2, 1))
            _draw_classes(stations.x, stations.section_class, lower, units)
        _draw_resistance(stations, middle, units, result._is_aisc)
        if stations.section_class is None:
            middle.set_xlabel(units.heading("x", "position"))
        _draw_utilisation(result, stations, ax, units)
        ax.set_xlabel("")
        shown = result.criteria[0].combination
        if shown != result.combination:
            middle.set_title(f'The curves are those of "{shown}"', loc="left", fontsize=9, parse_math=False)
    else:
        _draw_utilisation(result, stations, ax, units)
    return ax
