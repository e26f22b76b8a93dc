"""A buckling result with a flexible web: the mode along x, its distorted sections, and the buckled shape."""

from collections.abc import Iterator
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from beamstab.analysis.distortional.panel import Panel
from beamstab.analysis.distortional.result import DistortionalBuckling, scaled
from beamstab.arrays import Array
from beamstab.kernels.web import curl
from beamstab.output.plots.buckle import draw_panels
from beamstab.output.plots.canvas import BLUE, GREEN, GREY, ORANGE, RED, tidy_along_x
from beamstab.output.plots.solid import Surface, draw_surface
from beamstab.output.units import Units, figures

ETA = np.linspace(0, 1, 13)
"""The points drawn on the web, as shares of its depth from the bottom."""
ACROSS = np.linspace(-1, 1, 7)
"""The points drawn on a flange, from tip to tip."""
MAX_SECTIONS = 7
MAX_STATIONS = 400


class _Sections(NamedTuple):
    """Cross-sections in the lowest mode. Arrays hold y and z, as (2, points, stations), with the web's points first."""

    points: Array
    moves: Array
    """Scaled so that the mode's largest movement is 1 mm."""
    deformed: Array
    """The points with their movement exaggerated."""
    plates: list[range]
    """The points of each web and each flange."""


def _stations(result: DistortionalBuckling) -> Array:
    """Enough x to show the waves, closest where the elements are."""
    nodes = np.array(result._plates.mesh.nodes[0])
    per_node = 8 if result._modes[0].local else 3
    count = min(MAX_STATIONS, max(100, per_node * len(nodes)))
    graded = np.interp(np.linspace(0, len(nodes) - 1, count), np.arange(len(nodes)), nodes)
    if len(nodes) >= 40:
        return graded
    # A coarse mesh is blended with even spacing, so that its long elements get points too.
    return (graded + np.linspace(0, nodes[-1], count)) / 2


def _panel_lines(
    panel: Panel, fields: Array, x: Array, lip_depth: Array | None
) -> Iterator[tuple[Array, Array]]:
    """The points and the movements of a panel's web, and then of each flange: both (2, points, stations).

    `fields` are the panel's own. A top flange has lips if their depth is given.
    """
    mesh, depth_basis = panel.mesh, panel.lateral
    web_fields, flange_fields = np.split(mesh.interpolate(0, fields, x), [depth_basis.size])
    bottom, h = mesh.interpolate(0, np.array([panel.bottom, panel.h])[..., 0], x)
    v, dv_deta = depth_basis.at(ETA)[:2] @ web_fields
    yield np.array([0 * v, bottom + ETA[:, None] * h]), np.array([v, 0 * v])

    # A flange moves and turns with its edge of the web, and its outstands curl in opposite senses.
    curl_shape = np.sign(ACROSS) * curl(np.abs(ACROSS))
    for k, edge in enumerate(panel.edges):
        junction = -1 if edge else 0
        turn = dv_deta[junction] / h
        y = ACROSS[:, None] * mesh.interpolate(0, panel.flanges.b[..., k], x) / 2
        w = -y * turn - curl_shape[:, None] * flange_fields[k]
        rise = np.zeros_like(y)
        if edge and lip_depth is not None:
            y, w, rise = (np.pad(values, ((1, 1), (0, 0)), "edge") for values in (y, w, rise))
            rise[[0, -1]] = -mesh.interpolate(0, lip_depth, x)
        yield np.array([y, bottom + edge * h + rise]), np.array([v[junction] + rise * turn, w])


def _sections(result: DistortionalBuckling, x: Array) -> _Sections:
    plates, mode = result._plates, result._modes[0]
    main, *others = scaled(plates, mode)
    has_lips = plates.cap is not None and plates.cap.sizes.lip_depth.any()
    lines = list(
        _panel_lines(plates, main, x, plates.cap.sizes.lip_depth if plates.cap and has_lips else None)
    )
    if plates.haunch:
        # It is described upside down. Where it is absent, it shrinks onto the bottom of the web.
        present = plates.haunch.present[plates.mesh.locate(0, x)[0]]
        upright = np.array([1, -1])[:, None, None]
        web_points, web_moves = lines[0]
        for points, moves in _panel_lines(plates.haunch, others[0], x, None):
            points = np.where(present, upright * points, web_points[:, :1])
            lines.append((points, np.where(present, upright * moves, web_moves[:, :1])))

    ends = np.cumsum([0, *(points.shape[1] for points, _ in lines)]).tolist()
    points, moves = (np.concatenate(values, axis=1) for values in zip(*lines, strict=True))
    largest_drawn = np.ptp(points[1], axis=0).max() * (0.12 if mode.local else 0.25)
    return _Sections(points, moves, points + largest_drawn * moves, list(starmap(range, pairwise(ends))))


def _draw_modes(result: DistortionalBuckling, ax: Axes, units: Units) -> None:
    """Draw the lateral movement of the web's edges and its middle, and for a local mode the lift of a flange."""
    plates = result._plates
    is_local = result._modes[0].local
    stations = (plates.mesh.start + plates.mesh.h * np.linspace(0, 1, 13)).ravel()
    sections = _sections(result, stations)
    lateral, vertical = sections.moves
    web = lateral[: len(ETA)]
    x = units.scale(stations, "position")
    ax.plot(x, web[-1], color=BLUE, lw=2, label="top flange" if 1 in plates.edges else "tip of the stem")
    ax.plot(x, web[0], color=ORANGE, lw=2, label="bottom flange" if 0 in plates.edges else "tip of the stem")
    ax.plot(x, web[len(ETA) // 2], color=GREEN, lw=1, label="mid-web")
    if plates.haunch:
        present = plates.haunch.present[plates.mesh.locate(0, stations)[0]]
        flange = np.where(present, lateral[sections.plates[-1][0]], np.nan)
        ax.plot(x, flange, "--", color=RED, lw=2, label="the haunch's flange")
    if is_local:
        tip = np.abs(vertical).max(1).argmax()
        ax.plot(x, vertical[tip], ":", color=RED, lw=1, label="a flange's tip, vertically")
    title = f"{result.mode_kind.capitalize()} mode, load factor {figures(result.load_factor, 4)}"
    if is_local and result.member_load_factor:
        title += f"; the lowest member mode is at {figures(result.member_load_factor, 4)}"
    tidy_along_x(ax, units, "lateral movement, scaled to 1", title)
    ax.legend(fontsize=8)


def draw_sections(result: DistortionalBuckling, ax: Axes, units: Units) -> None:
    """Draw side by side the section that moves most in each stretch of the member."""
    x = _stations(result)
    points, moves, deformed, plates = _sections(result, x)
    movement = np.hypot(*moves).max(0)
    stretches = np.minimum(MAX_SECTIONS * x // x[-1], MAX_SECTIONS - 1)
    chosen = [np.where(stretches == stretch, movement, -1).argmax() for stretch in np.unique(stretches)]
    pitch = max(1.2 * np.ptp([points[0], deformed[0]]), 0.6 * np.ptp(points[1], axis=0).max())
    shifts = pitch * np.arange(len(chosen))
    for shift, k in zip(shifts, chosen, strict=True):
        for plate in plates:
            ax.plot(points[0, plate, k] + shift, points[1, plate, k], "--", color=GREY, lw=0.6)
            ax.plot(deformed[0, plate, k] + shift, deformed[1, plate, k], color=BLUE, lw=2)
    ax.set_xticks(shifts, [figures(units.scale(x[k], "position"), 3) for k in chosen])
    ax.set(yticks=[], aspect="equal", adjustable="datalim")
    tidy_along_x(ax, units, title="Sections, exaggerated, with y to the right")
    ax.grid(False)
    ax.spines["left"].set_visible(False)


def surface(result: DistortionalBuckling) -> Surface:
    """The lowest mode, exaggerated."""
    x = _stations(result)
    sections = _sections(result, x)
    ends = tuple(pair for plate in sections.plates for pair in pairwise(plate))
    return Surface(x, sections.points, sections.deformed, ends)


def _draw_shape(result: DistortionalBuckling, ax: Any) -> None:
    draw_surface(ax, *surface(result))


def draw(result: DistortionalBuckling, ax: Axes | None, units: Units) -> Axes:
    """Draw a result with a flexible web. The main panel is the lowest mode."""
    return draw_panels(result, ax, units, _draw_modes, _draw_shape, draw_sections)
