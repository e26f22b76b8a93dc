"""A member's plates in three dimensions."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

from beamstab.arrays import Array, Indices
from beamstab.beam.mesh import Mesh
from beamstab.output.plots.canvas import GREY
from beamstab.sections.forms import PlateForm
from beamstab.sections.graph import Ends

MAX_STRETCH = 7
"""A member longer than this many times its section's size is drawn shortened."""


class Surface(NamedTuple):
    """A member's plates as strips, before and after they deform. The fields are those of `draw_surface`."""

    x: Array
    before: Array
    after: Array
    ends: Ends


def section_nodes(mesh: Mesh, m: int, x: Array) -> tuple[Array, Array, Ends]:
    """y and z of the mid-line's nodes, each (nodes, stations), at the stations x of member m, and the plates' ends.

    A section known only by its constants is drawn as an I of its depth, or else of a twentieth of the length.
    """
    form = mesh.form
    sizes = mesh.interpolate(m, mesh.sizes, x)
    if isinstance(form, PlateForm):
        return form.y @ sizes, form.z @ sizes, form.ends
    top, bottom = form.z @ sizes
    if not (top - bottom).any():
        top, bottom = top + x[-1] / 40, bottom - x[-1] / 40
    y = np.outer([0, 0, -1, 1, -1, 1], (top - bottom) / 4)
    z = np.array([top, bottom, top, top, bottom, bottom])
    return y, z, ((0, 1), (0, 2), (0, 3), (1, 4), (1, 5))


def set_view(ax: Any, low: Array, high: Array) -> None:
    """Fit 3D axes to the box between two corners (x, y, z), and look at it from its end at x = 0."""
    xlim, ylim, zlim = zip(low, high, strict=True)
    ax.set(xlim=xlim, ylim=ylim, zlim=zlim)
    length, width, depth = high - low
    ax.set_box_aspect((min(length, MAX_STRETCH * max(width, depth)), width, depth), zoom=1.75)
    ax.view_init(elev=17, azim=-148)
    ax.set_axis_off()


def _in_space(x: Array, sections: Array) -> Array:
    """Points as (nodes, stations, 3), from the stations' x and the sections' y and z."""
    y, z = sections
    return np.stack([np.broadcast_to(x, y.shape), y, z], axis=-1)


def _strip_colours(before: Array, after: Array, i: Indices, j: Indices) -> Array:
    """The colour of each face of the strips from nodes i to nodes j, by how far it moves."""
    movement = np.hypot(*(after - before))
    shares = (movement[i, :-1] + movement[j, 1:]).ravel() / (2 * movement.max() or 1)
    colours = colormaps["viridis"](shares)
    # Level strips are lighter than upright ones, which tells flanges from webs.
    run, rise = np.abs(before[:, j, :-1] - before[:, i, :-1]).reshape(2, -1)
    levelness = run / np.maximum(np.hypot(run, rise), 1e-30)
    colours[:, :3] += (1 - colours[:, :3]) * 0.35 * levelness[:, None]
    return colours


def draw_surface(ax: Any, x: Array, before: Array, after: Array, ends: Ends) -> None:
    """Draw the deformed plates as strips coloured by their movement, and the undeformed edges as dashed lines.

    Args:
        ax: Three-dimensional axes.
        x: The stations.
        before: y and z of the undeformed sections: (2, nodes, stations).
        after: The same of the deformed sections.
        ends: The two nodes of each strip.
    """
    deformed = _in_space(x, after)
    i, j = np.array(ends).T
    corners = [deformed[i, :-1], deformed[i, 1:], deformed[j, 1:], deformed[j, :-1]]
    faces = np.stack(corners, axis=2).reshape(-1, 4, 3)
    colours = _strip_colours(before, after, i, j)
    ax.add_collection3d(
        Poly3DCollection(faces, facecolors=colours, edgecolors=colours, linewidths=0.3, clip_on=False)
    )

    undeformed = _in_space(x, before)
    is_tip = np.bincount(np.ravel(ends)) == 1
    # A section without free edges shows all its corners.
    edges = undeformed[is_tip] if is_tip.any() else undeformed
    ax.add_collection3d(
        Line3DCollection(edges, colors=GREY, linewidths=0.5, linestyles="dashed", clip_on=False)
    )
    points = np.concatenate([undeformed, deformed])
    set_view(ax, points.min((0, 1)), points.max((0, 1)))
