"""The report's figures, sized for the width of a page and embedded as PNG."""

import base64
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

import numpy as np
from matplotlib import pyplot, style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.distortional.result import DistortionalBuckling
from beamstab.analysis.second_order.result import Response
from beamstab.arrays import Array
from beamstab.design.collapse.result import Collapse
from beamstab.design.cross_section.result import SectionResult
from beamstab.design.result import Check
from beamstab.model.member import Member
from beamstab.output.plots import buckle, distortional
from beamstab.output.plots import member as member_plot
from beamstab.output.plots.canvas import BLUE, GREY, ORANGE, RED, literal, tidy
from beamstab.output.plots.envelope import envelope
from beamstab.output.units import Units
from beamstab.result import Result

WIDTH = 8.5
"""The width of every figure, in inches. The page shows it at 180 mm."""
DPI = 170


class Picture(NamedTuple):
    """A finished figure with its caption."""

    caption: str
    png: str
    """The image file, in Base64."""


@contextmanager
def plain_style() -> Iterator[None]:
    """Within this context the caller's Matplotlib style stays out of the report, and no window opens."""
    with pyplot.ioff(), style.context(["default", {"font.size": 9}]):
        yield


def _figure(height: float) -> Figure:
    return Figure((WIDTH, height), layout="constrained")


def _plot(result: Result, ax: Axes | None, units: Units) -> Figure:
    """Draw a result's own plot, and return the figure that it is in."""
    return cast(Figure, result.plot(ax, "US" if units.us else "SI").figure)


def _picture(figure: Figure, caption: str) -> Picture:
    """Render the figure, and close it."""
    png = io.BytesIO()
    try:
        figure.savefig(png, format="png", dpi=DPI, metadata={"Software": None})
    finally:
        pyplot.close(figure)
    return Picture(caption, base64.b64encode(png.getvalue()).decode())


def elevation(member: Member, units: Units, caption: str = "") -> Picture:
    """The member with its supports, restraints and loads."""
    figure = _figure(2.5)
    member_plot.draw(member, figure.subplots(), units)
    if member.combinations:
        caption = "Elevation, with all the load cases and without their factors."
    return _picture(figure, f"{caption or 'Elevation.'} Depth and length have different scales.")


def _share_limits(axes: Sequence[Axes]) -> None:
    """Give the panels the same limits, which hold what any of them shows and are neither too narrow nor too flat."""
    corners = np.concatenate([ax.dataLim.get_points() for ax in axes])
    middle = (corners.min(0) + corners.max(0)) / 2
    half_width, half_height = 0.58 * np.ptp(corners, axis=0)
    half = np.array([max(half_width, 0.7 * half_height), max(half_height, 0.4 * half_width)])
    xlim, ylim = np.array([middle - half, middle + half]).T
    for ax in axes:
        ax.set(adjustable="box", xlim=xlim, ylim=ylim)


def sections(results: list[SectionResult], units: Units) -> Picture:
    """Cross-sections side by side, to one scale and with one legend."""
    figure = _figure(3.7)
    [axes] = figure.subplots(1, len(results), squeeze=False)
    for result, ax in zip(results, axes, strict=True):
        _plot(result, ax, units)
        if len(results) > 1:
            place = units.show(result.at or 0.0, "position", 4)
            ax.set_title(f"x = {place}\n{ax.get_title('left')}", loc="left", fontsize=10)
        if ax.get_legend():
            ax.get_legend().remove()
    _share_limits(axes)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return _picture(figure, "The section to scale, with its sectorial coordinate: red where positive.")


def forces(result: Response, units: Units) -> Picture:
    """The diagrams of moment, shear and deflection in the member's plane."""
    diagrams = result.diagrams
    panels = [
        ("Major-axis moment, sagging positive", "My", "moment", diagrams.My),
        ("Shear force", "Vz", "force", diagrams.Vz),
        ("Deflection, positive downward", "w", "length", diagrams.vertical_displacement),
    ]
    figure = _figure(4.4)
    axes = figure.subplots(3, sharex=True)
    x = units.scale(diagrams.x, "position")
    for ax, (title, name, kind, values) in zip(axes, panels, strict=True):
        # Rounding keeps the round-off of a quantity that is zero from filling the panel.
        values = values.round(3 if kind == "moment" else 6)
        values = np.where(np.abs(values) > 1e-7 * np.abs(values).max(), values, 0.0)
        shown = units.scale(values, kind)
        ax.fill_between(x, shown, color=BLUE, alpha=0.15, lw=0)
        ax.plot(x, shown, color=BLUE)
        ax.axhline(0, color=GREY, lw=0.6)
        ax.yaxis.set_inverted(kind != "force")
        least = units.show(values.min(), kind, 4)
        greatest = units.show(values.max(), kind, 4)
        span = least if least == greatest else f"{least} to {greatest}"
        tidy(ax, "", units.heading(name, kind), f"{title}: {span}")
    axes[-1].set_xlabel(units.heading("x", "position"))
    return _picture(figure, "First-order diagrams under the loads as given.")


class Diagram(NamedTuple):
    """One quantity along the member, under each of several combinations."""

    title: str
    symbol: str
    kind: str
    curves: dict[str, tuple[Array, Array]]
    """The x and the values, by the combination's name."""


def _draw_envelope(diagram: Diagram, governing: str | None, ax: Axes, units: Units) -> None:
    """Draw the band between the extremes, every combination as a thin line, and the governing one as a heavy one."""
    title, symbol, kind, curves = diagram
    x, least, greatest = envelope(curves.values())
    if not kind:
        least = np.zeros_like(least)
    # Rounding keeps the round-off of a quantity that is zero from filling the panel.
    least, greatest = (units.scale(values, kind).round(7) for values in (least, greatest))
    ax.fill_between(
        units.scale(x, "position"), least, greatest, color=BLUE, alpha=0.15, lw=0, label="envelope"
    )
    for name, (places, values) in curves.items():
        line = units.scale(places, "position"), units.scale(values, kind).round(7)
        if name == governing:
            ax.plot(*line, color=BLUE, lw=1.8, zorder=3, label=literal(f'"{name}", which governs'))
        else:
            ax.plot(*line, color=GREY, lw=0.6)
    ax.axhline(0, color=GREY, lw=0.6)
    ax.yaxis.set_inverted(kind == "moment")
    unit_size = 1 / units.scale(1.0, kind)
    span = units.show(greatest.max() * unit_size, kind, 4)
    span = f"{units.show(least.min() * unit_size, kind, 4)} to {span}" if kind else f"up to {span}"
    tidy(ax, "", units.heading(symbol, kind), f"{title}: {span}")


def envelopes(
    diagrams: list[Diagram], governing: str | None, utilisation: float | None, units: Units
) -> Picture:
    """The envelope of each diagram. With the check's `utilisation`, the last one is that of the sections."""
    figure = _figure(0.5 + 1.6 * len(diagrams))
    axes = figure.subplots(len(diagrams), sharex=True, squeeze=False)[:, 0]
    for diagram, ax in zip(diagrams, axes, strict=True):
        _draw_envelope(diagram, governing, ax, units)
    if utilisation is not None:
        axes[-1].axhline(
            utilisation, color=ORANGE, ls="--", label="greatest of any criterion, buckling included"
        )
        axes[-1].axhline(1, color=RED, lw=1)
    axes[-1].set_xlabel(units.heading("x", "position"))
    figure.legend(*axes[-1].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return _picture(figure, "The envelope of the combinations. Each thin line is one of them.")


def moments(result: Buckling, units: Units) -> Picture:
    """The moment diagram at buckling."""
    figure = _figure(2)
    buckle.draw_moments(result, figure.subplots(), units)
    return _picture(figure, "Moments at the critical load.")


def mode(result: Buckling, units: Units) -> Picture:
    """The mode along x, the distorted sections if the web is flexible, and the buckled shape in 3D."""
    flexible = isinstance(result, DistortionalBuckling)
    figure = _figure(6 if flexible else 4.4)
    height_ratios = [1, 0.9, 1.4] if flexible else [1, 1.4]
    grid = figure.add_gridspec(len(height_ratios), height_ratios=height_ratios)
    _plot(result, figure.add_subplot(grid[0]), units)
    if isinstance(result, DistortionalBuckling):
        distortional.draw_sections(result, figure.add_subplot(grid[1]), units)
    _plot(result, figure.add_subplot(grid[-1], projection="3d"), units)
    model = "a flexible web" if flexible else "rigid sections"
    return _picture(figure, f"The lowest mode with {model}. The shape is exaggerated, and x = 0 is nearest.")


def response(result: Response, units: Units) -> Picture:
    """The response's panels in two columns, which suits a page. An odd last panel has a taller row to itself."""
    figure = _plot(result, None, units)
    pairs, odd = divmod(len(figure.axes), 2)
    heights = [1.85] * pairs
    if odd:
        heights.append(3.0)
    figure.set_size_inches(WIDTH, sum(heights))
    grid = figure.add_gridspec(len(heights), 2, height_ratios=heights)
    for k, ax in enumerate(figure.axes):
        ax.set_subplotspec(grid[k] if k < 2 * pairs else grid[-1, :])
    return _picture(figure, "The response under the loads as given.")


def collapse(result: Collapse, units: Units) -> Picture:
    """The collapse's own four panels."""
    figure = _plot(result, None, units)
    figure.set_size_inches(WIDTH, 6.2)
    return _picture(figure, "The path to collapse, and the yield at its end.")


def utilisation(result: Check, units: Units) -> Picture:
    """The check's own plot, at most 6 inches high."""
    figure = _plot(result, None, units)
    figure.set_size_inches(WIDTH, min(figure.get_figheight(), 6))
    return _picture(figure, "The check's utilisation.")
