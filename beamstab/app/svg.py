"""Writing SVG. All text and all attributes are escaped."""

from collections.abc import Iterable
from html import escape

Point = tuple[float, float]


def tag(name: str, css: str, content: str = "", **attributes: str | float) -> str:
    """An element with these CSS classes, round other elements. An underscore in an attribute stands for a hyphen."""
    written = ""
    for key, value in attributes.items():
        text = escape(value) if isinstance(value, str) else f"{value:.1f}"
        written += f' {key.replace("_", "-")}="{text}"'
    return f'<{name} class="{css}"{written}>{content}</{name}>'


def path(points: Iterable[Point], css: str = "", *, closed: bool = False) -> str:
    """Straight lines through points."""
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return tag("polygon" if closed else "polyline", css, points=listed)


def circle(x: float, y: float, radius: float, css: str = "") -> str:
    return tag("circle", css, cx=x, cy=y, r=radius)


def text(words: str, x: float, y: float, css: str = "", anchor: str = "middle") -> str:
    return tag("text", css, escape(words), x=x, y=y, text_anchor=anchor)


def arrow(tail: Point, head: Point, size: float = 7) -> str:
    """An arrow whose head is this many pixels long."""
    (x0, y0), (x1, y1) = tail, head
    length = ((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5 or 1.0
    dx, dy = size * (x1 - x0) / length, size * (y1 - y0) / length
    barbs = [(x1 - dx - 0.4 * dy, y1 - dy + 0.4 * dx), (x1 - dx + 0.4 * dy, y1 - dy - 0.4 * dx)]
    return path([tail, (x1 - dx, y1 - dy)]) + path([head, *barbs], "solid", closed=True)
