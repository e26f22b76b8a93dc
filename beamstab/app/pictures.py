"""Charts, the cross-section and sheets, as parts of the page."""

from typing import Any

import numpy as np
from nicegui import ui

from beamstab.app import svg
from beamstab.app.jobs import Chart, Plates
from beamstab.app.widgets import box
from beamstab.output.html import as_html
from beamstab.output.sheet import Sheet
from beamstab.output.units import Units

COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555"]
_GREY = "#5b6b7b"


def _axis(name: str, **settings: Any) -> dict[str, Any]:
    lines = {
        "splitLine": {"lineStyle": {"color": "#edf0f4"}},
        "axisLine": {"lineStyle": {"color": "#9aa8b6"}},
    }
    text = {"axisLabel": {"color": _GREY, "fontSize": 11}, "nameTextStyle": {"color": _GREY, "fontSize": 11}}
    return {"type": "value", "name": name.strip(), **lines, **text, **settings}


def show_chart(chart: Chart, units: Units) -> None:
    """A chart under its title. The title of one along the member has the range of its values."""
    along = chart.across[1] == "position"
    series: list[dict[str, Any]] = []
    for name, (across, up) in chart.curves.items():
        points = np.array([units.scale(across, chart.across[1]), units.scale(up, chart.up[1])]).T
        line = {"type": "line", "name": name, "data": points.round(5).tolist(), "showSymbol": not along}
        series.append(line | ({"areaStyle": {"opacity": 0.08}} if along else {"symbolSize": 4}))
    up_axis = _axis("", inverse=chart.downward, splitNumber=3 if chart.limit is None else 5)
    if chart.limit is not None:
        style = {"color": "#c0392b", "width": 1}
        mark = {
            "data": [{"yAxis": chart.limit}],
            "symbol": "none",
            "label": {"show": False},
            "lineStyle": style,
        }
        series[0]["markLine"] = mark
        if along and all(up.max() < chart.limit for _, up in chart.curves.values()):
            up_axis["max"] = chart.limit
    across_axis = _axis(units.heading(*chart.across), splitNumber=4, nameGap=8)
    across_axis["axisLine"]["onZero"] = along
    if along:
        across_axis |= {
            "max": round(series[0]["data"][-1][0] + 0.0049, 2),
            "splitLine": {"show": False},
            "splitNumber": 6,
        }

    with box("chart"):
        with box("heading"):
            ui.label(chart.title).classes("title")
            if along:
                values = np.concatenate([up for _, up in chart.curves.values()])
                ends = np.array([values.min(), values.max()])
                ends[np.abs(ends) < 1e-6 * np.abs(ends).max()] = 0.0
                ui.label(" to ".join(dict.fromkeys(units.show(end, chart.up[1], 4) for end in ends))).classes(
                    "hint"
                )
        legend = {"type": "scroll", "top": 0, "right": 40, "itemHeight": 2, "itemWidth": 14, "icon": "rect"}
        ui.echart(
            {
                "animation": False,
                "color": COLOURS,
                "textStyle": {"fontFamily": "Roboto, sans-serif"},
                "grid": {"left": 48, "right": 48, "top": 22 if len(series) > 1 else 10, "bottom": 24},
                "legend": legend | {"show": len(series) > 1, "padding": 2, "textStyle": {"fontSize": 11}},
                "tooltip": {
                    "trigger": "axis" if along else "item",
                    "renderMode": "richText",
                    "confine": True,
                },
                "xAxis": across_axis,
                "yAxis": up_axis,
                "series": series,
            }
        )


def section_svg(plates: Plates, units: Units) -> str:
    """A cross-section to scale, with its overall sizes, its centroid and its shear centre."""
    corners = plates.corners.reshape(-1, 2)
    everything = np.vstack([corners, plates.shear_centre])
    scale = 200 / np.ptp(everything, axis=0).max()
    middle = (everything.min(0) + everything.max(0)) / 2

    def pixel(point: Any) -> svg.Point:
        y, z = (np.asarray(point) - middle) * scale
        return 160 + y, 112 - z

    drawn = "".join(svg.path(map(pixel, plate), "plate", closed=True) for plate in plates.corners)
    (left, bottom), (right, top) = pixel(corners.min(0)), pixel(corners.max(0))
    width, depth = (units.show(size, "length", 4) for size in np.ptp(corners, axis=0))
    sizes = svg.path([(left, bottom + 10), (right, bottom + 10)]) + svg.text(
        width, (left + right) / 2, bottom + 23
    )
    sizes += svg.path([(right + 10, top), (right + 10, bottom)]) + svg.text(
        depth, right + 15, 116, anchor="start"
    )

    def centroid(x: float, y: float) -> str:
        return svg.path([(x - 5, y), (x + 5, y)], "centroid") + svg.path([(x, y - 5), (x, y + 5)], "centroid")

    drawn += centroid(*pixel(plates.centroid)) + svg.circle(*pixel(plates.shear_centre), 5, "shear-centre")
    drawn += centroid(80, 252) + svg.circle(165, 252, 5, "shear-centre")
    sizes += svg.text("centroid", 90, 256, anchor="start") + svg.text(
        "shear centre", 175, 256, anchor="start"
    )
    return svg.tag("svg", "", drawn + svg.tag("g", "ruler", sizes), viewBox="0 0 320 264", role="img")


def show_sheet(sheet: Sheet, units: Units, *, warnings: bool) -> None:
    """What the command prints, with its warnings unless they stand among the messages."""
    html = as_html(sheet if warnings else sheet._replace(warnings=()), units)
    ui.html(html).classes("printed").props("tabindex=0")
