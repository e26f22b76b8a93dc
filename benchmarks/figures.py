"""Draws the manual's pictures: `python -m benchmarks.figures`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from PIL import Image

import beamstab as bs
from beamstab.output.plots import distortional, member
from beamstab.output.plots.canvas import BLUE, GREY, RED, STEEL, new_figure, save
from beamstab.output.units import SI, Units
from benchmarks.tables import DOCS


def _arrow(
    ax: Axes, tail: Any, head: Any, text: str, at: Any, colour: str = "black", bend: float = 0
) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "connectionstyle": f"arc3,rad={bend}"}
    ax.annotate("", head, tail, arrowprops=style)
    ax.text(at[0], at[1], text, color=colour, ha="center", va="center")


def _elevation(ax: Axes) -> None:
    ax.fill([0, 10, 10, 0], [1, 1, -0.4, -1], facecolor=STEEL, edgecolor="black")
    ax.plot([0, 10], [-1.22, -0.62], "^", color=GREY, ms=13)
    _arrow(ax, (0, -2.6), (1.6, -2.6), "x", (1.85, -2.6))
    _arrow(ax, (0, -2.6), (0, -1.6), "z", (0.3, -1.75))
    _arrow(ax, (3, 2.4), (3, 1), "force, intensity", (3, 2.7), RED)
    _arrow(ax, (-2.3, 0), (-1, 0), "compression", (-1.9, -1.3), RED)
    _arrow(ax, (12.3, 0.3), (11, 0.3), "", (12, 0), RED)
    _arrow(ax, (-0.3, -0.8), (-0.3, 1), "start", (-0.6, 1.4), BLUE, -0.5)
    _arrow(ax, (10.3, -0.6), (10.3, 1.2), "end", (10.6, 1.6), BLUE, 0.5)
    _arrow(ax, (6, 1.2), (7.4, 1.2), "moment", (6.7, 2.1), BLUE, -0.7)
    ax.set(xlim=(-3, 12.6), ylim=(-3.2, 3.2), title="Positive loads; y points into the page")


def _section(ax: Axes) -> None:
    for corner, width, height in (((-1.5, 2), 3, 0.5), ((-0.08, -2), 0.16, 4), ((-0.9, -2.5), 1.8, 0.5)):
        ax.add_patch(Rectangle(corner, width, height, facecolor=STEEL, edgecolor="black"))
    levels = {"top": 2.5, "top-flange": 2.25, "shear-centre": 1.45, "centroid": 0.5, "mid-web": 0}
    for name, z in (levels | {"bottom-flange": -2.25, "bottom": -2.5}).items():
        label = z + 0.15 * (
            (name == "top") - (name == "bottom") + (name == "bottom-flange") - (name == "top-flange")
        )
        ax.plot([0, 1.7, 2], [z, z, label], color=GREY, lw=0.6, marker="o", markevery=[0], ms=3)
        ax.text(2.1, label, name, va="center")
    _arrow(ax, (-3.6, -2.5), (-2.4, -2.5), "y", (-2.2, -2.5))
    _arrow(ax, (-3.6, -2.5), (-3.6, -1.3), "z", (-3.6, -1.05))
    _arrow(ax, (-1.5, 0), (-2.9, 0), "twist, torque", (-2.2, 1), BLUE, 0.7)
    _arrow(ax, (0, 2.5), (0, 3.3), "offset", (-0.7, 3), RED)
    _arrow(ax, (0, 3.3), (1.2, 3.3), "eccentricity, lateral", (3, 3.3), RED)
    ax.set(xlim=(-4, 5), ylim=(-3, 3.7), title="Levels; x points out of the page")


def axes() -> Axes:
    left, right = new_figure(11, 3.6).subplots(1, 2, width_ratios=[1.8, 1])
    _elevation(left)
    _section(right)
    for ax in (left, right):
        ax.set_aspect("equal")
        ax.set_axis_off()
    return left


def headline() -> Axes:
    beam, figure = bs.example("tapered-beam"), new_figure(10, 3.2)
    left = member.draw(beam, figure.add_subplot(1, 2, 1), SI)
    result = bs.buckle(beam)
    result.plot(ax=figure.add_subplot(1, 2, 2, projection="3d"))
    figure.text(0.75, 0.94, f"It buckles at {result.load_factor:.3f} kN", ha="center")
    return left


def _mode(beam: bs.Member, ax: Axes) -> None:
    bs.buckle(beam).plot(ax=ax)


def _shape(beam: bs.Member, ax: Axes) -> None:
    """On three-dimensional axes a mode is drawn as the buckled member."""
    _mode(beam, ax)
    ax.set_title("Buckled shape, exaggerated; x = 0 is nearest", fontsize=10)


def _distortion(beam: bs.Member, ax: Axes) -> None:
    result: Any = bs.buckle(beam, model="distortional")
    distortional.draw_sections(result, ax, SI)


def _twist(beam: bs.Member, ax: Axes) -> None:
    bs.respond(beam).plot(ax=ax)


def _utilisation(beam: bs.Member, ax: Axes) -> None:
    bs.check(beam).plot(ax=ax)


GALLERY: dict[str, Callable[[bs.Member, Axes], None]] = {
    "tapered-beam": _mode,
    "tapered-cantilever": _shape,
    "two-span-beam": _mode,
    "portal-rafter": _distortion,
    "eccentric-load": _twist,
    "beam-column": _utilisation,
    "crane-girder": _utilisation,
    "metal-building-rafter": _utilisation,
    "haunched-rafter": _distortion,
    "capped-girder": _distortion,
    "zed-purlin": _mode,
    "lifting-beam": _shape,
}
"""What is drawn under each example's elevation: a panel of the command that docs/gallery.md gives for it."""


def example(name: str) -> Axes:
    """A packaged example in elevation, above its result. Of load combinations, the first is drawn."""
    beam, draw = bs.example(name), GALLERY[name]
    if beam.combinations:
        beam = bs.buckle(beam, combination=beam.combinations[0].name).member
    solid = draw is _shape
    figure = new_figure(8, 5)
    grid = figure.add_gridspec(2, height_ratios=[1, 1.5 if solid else 1])
    elevation = member.draw(beam, figure.add_subplot(grid[0]), Units(us=beam.design.is_aisc))
    draw(beam, figure.add_subplot(grid[1], projection="3d" if solid else None))
    return elevation


def _save_in_few_colours(ax: Axes, path: Path) -> None:
    """A palette keeps the file of a large figure small."""
    save(ax, path)
    with Image.open(path) as picture:
        picture.convert("RGB").quantize(128).save(path, optimize=True)


def main() -> None:
    (DOCS / "pictures/gallery").mkdir(parents=True, exist_ok=True)
    save(axes(), DOCS / "pictures/axes.png")
    save(headline(), DOCS / "pictures/tapered-beam.png")
    _save_in_few_colours(bs.collapse(bs.example("eccentric-load")).plot(), DOCS / "pictures/collapse.png")
    for name in GALLERY:
        _save_in_few_colours(example(name), DOCS / f"pictures/gallery/{name}.png")


if __name__ == "__main__":
    main()
