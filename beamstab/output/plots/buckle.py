"""A buckling result: the member, its moments, the mode along x, and the buckled shape."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from beamstab.analysis.buckling.result import Buckling, drawing_points
from beamstab.analysis.coupled.buckling import CoupledBuckling
from beamstab.beam.nodal_loads import at_factor
from beamstab.output.plots import member
from beamstab.output.plots.canvas import BLUE, GREEN, ORANGE, new_figure, tidy_along_x
from beamstab.output.plots.solid import Surface, draw_surface, section_nodes
from beamstab.output.units import Units, figures

MAX_DRAWN_MODES = 4


def _draw_both_moments(result: CoupledBuckling, ax: Axes, units: Units) -> None:
    """Draw the first-order moments about both axes at buckling."""
    diagrams = result._first_order.samples
    x = units.scale(diagrams.x.ravel(), "position")
    curves = (
        ("My", diagrams.My, result.critical_moment, BLUE),
        ("Mz", diagrams.Mz, result._minor_moment, ORANGE),
    )
    for name, moments, largest, colour in curves:
        shown = units.scale(moments.ravel() * bool(largest), "moment")  # Round-off would fill the panel.
        ax.fill_between(x, shown, color=colour, alpha=0.2, lw=0)
        ax.plot(x, shown, color=colour, label=f"{name}, at most {units.show(largest, 'moment')}")
    ax.invert_yaxis()
    tidy_along_x(ax, units, units.heading("M", "moment"), "First-order moments at buckling")
    ax.legend(fontsize=8)


def draw_moments(result: Buckling, ax: Axes, units: Units) -> None:
    """Draw the major-axis moment at buckling, with sagging downward."""
    if isinstance(result, CoupledBuckling):
        _draw_both_moments(result, ax, units)
        return
    mesh, m, state = result._solution[:3]
    elements = mesh.elements(m)
    xi = np.linspace(0, 1, 25)
    x = units.scale((mesh.start[elements] + mesh.h[elements] * xi).ravel(), "position")
    sagging = -at_factor(state.bending[:, elements], result.load_factor) @ mesh.basis.interpolation(xi).T
    moments = units.scale(sagging.ravel(), "moment")
    if not result.critical_moment:
        moments *= 0  # Round-off would fill the panel.
    ax.fill_between(x, moments, color=BLUE, alpha=0.2, lw=0)
    ax.plot(x, moments, color=BLUE)
    ax.invert_yaxis()
    largest = units.show(result.critical_moment, "moment")
    title = f"Major-axis moment at buckling, sagging positive: at most {largest}"
    tidy_along_x(ax, units, units.heading("My", "moment"), title)


def _draw_modes(result: Buckling, ax: Axes, units: Units) -> None:
    """Draw v, and φ times half the depth, which is what the twist adds to a flange's movement."""
    mesh, m = result._solution[:2]
    length = result.member.length
    depth = result.member.section.greatest_depth(length) or length / 20
    arm = depth / 2
    for number, factor in enumerate(result.load_factors[:MAX_DRAWN_MODES], 1):
        mode = result.mode(number, drawing_points(mesh, m))
        x = units.scale(mode.x, "position")
        curves = np.array([mode.lateral, mode.twist * arm, mode.vertical])
        lateral, twist, vertical = curves / np.abs(curves).max()
        if number == 1:
            ax.plot(x, lateral, color=BLUE, lw=2, label="lateral v of the shear centre")
            ax.plot(x, twist, "--", color=ORANGE, lw=2, label=f"twist φ × {units.show(arm, 'length', 3)}")
        else:
            colour = f"C{number}"
            ax.plot(x, lateral, color=colour, lw=0.8, label=f"mode {number}: {figures(factor)}")
            ax.plot(x, twist, "--", color=colour, lw=0.8)
        if vertical.any():
            label = "upward w of the shear centre" if number == 1 else None
            ax.plot(
                x, vertical, ":", color=GREEN if number == 1 else f"C{number}", lw=2 / number, label=label
            )
    title = f"{result.mode_kind.capitalize()} mode, load factor {figures(result.load_factor)}"
    tidy_along_x(ax, units, "mode, scaled to 1", title)
    ax.legend(fontsize=8)


def surface(result: Buckling) -> Surface:
    """The lowest mode, exaggerated. Each section moves, and turns about its shear centre."""
    mesh, m = result._solution[:2]
    x = np.linspace(0, result.member.length, 121)
    y, z, ends = section_nodes(mesh, m, x)
    mode = result.mode(1, x)
    undeformed = np.array([y, z])
    shear_centre = mesh.interpolate(m, np.array([mesh.central.ys, mesh.central.zs]), x)[:, None]
    dy, dz = undeformed - shear_centre

    # The mode is drawn toward the viewer, by at most a third of the section's size and half a radian.
    movement = np.hypot(mode.lateral - dz * mode.twist, mode.vertical + dy * mode.twist).max()
    max_movement = 0.35 * max(np.ptp(y), np.ptp(z))
    excess = max(movement / max_movement, np.abs(mode.twist).max() / 0.5)
    scale = -1 / (excess or 1)

    cos, sin = np.cos(scale * mode.twist), np.sin(scale * mode.twist)
    turned = np.array([dy * cos - dz * sin, dy * sin + dz * cos])
    deformed = shear_centre + turned + scale * np.array([mode.lateral, mode.vertical])[:, None]
    return Surface(x, undeformed, deformed, ends)


def _draw_shape(result: Buckling, ax: Any) -> None:
    draw_surface(ax, *surface(result))


def draw_panels(
    result: Buckling,
    ax: Axes | None,
    units: Units,
    draw_modes: Callable[[Any, Axes, Units], None],
    draw_shape: Callable[[Any, Any], None],
    draw_sections: Callable[[Any, Axes, Units], None] | None = None,
) -> Axes:
    """Draw the whole figure, or on the caller's axes the mode alone: in 3D if they are three-dimensional.

    Each model of buckling brings its own functions to draw the modes along x, the shape in 3D, and any sections.
    """
    if ax is None:
        height_ratios = [1.15, 0.7, 1, 1, 1.9] if draw_sections else [1.15, 0.8, 1, 1.9]
        figure = new_figure(9, 12.5 if draw_sections else 10.5)
        grid = figure.add_gridspec(len(height_ratios), height_ratios=height_ratios)
        elevation = member.draw(result.member, figure.add_subplot(grid[0]), units)
        draw_moments(result, figure.add_subplot(grid[1], sharex=elevation), units)
        ax = figure.add_subplot(grid[2], sharex=elevation)
        if draw_sections:
            draw_sections(result, figure.add_subplot(grid[3]), units)
        solid = figure.add_subplot(grid[-1], projection="3d")
        draw_shape(result, solid)
        solid.set_title("Buckled shape, exaggerated; x = 0 is nearest", fontsize=10)
    if ax.name == "3d":
        draw_shape(result, ax)
    else:
        draw_modes(result, ax, units)
    return ax


def draw(result: Buckling, ax: Axes | None, units: Units) -> Axes:
    """Draw a result with rigid sections. The main panel is the mode."""
    return draw_panels(result, ax, units, _draw_modes, _draw_shape)
