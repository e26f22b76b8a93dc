"""The elevation as SVG: the member to scale, with a symbol for each support, restraint and load."""

import math
from collections import Counter
from typing import Any

import numpy as np

from beamstab.app import svg
from beamstab.app.handles import Handle, handles_of, round_step
from beamstab.app.places import name_of
from beamstab.app.quantities import POSITION
from beamstab.app.side_view import Frame, side_view
from beamstab.errors import Place
from beamstab.model import loads, profiles
from beamstab.model.combinations import name_key
from beamstab.model.member import Member
from beamstab.model.supports import Restraint, Support
from beamstab.output.units import Units, figures

MAX_LABELLED_LOADS = 12
"""With more loads in view than this, only the selected one is labelled."""
_ORDER = ("loads", "stiffeners", "hinges", "supports", "section", "restraints")
"""What is drawn later lies on top, and is what a pointer takes."""


def _peak(profile: profiles.Profile) -> float:
    return max(profiles.values(profile), key=abs)


class Drawing:
    """Draws a member in pixels. Of the loads it draws those of one `case`, or with None all."""

    def __init__(self, member: Member, frame: Frame, units: Units, selected: Place, case: str | None) -> None:
        self.member = member
        self.frame = frame
        self.units = units
        self.selected = selected
        self.view = side_view(member.section, member.length)
        self.loads = {
            k for k, load in enumerate(member.loads) if case is None or name_key(load.case) == name_key(case)
        }
        self.labelled = True
        self.stacked: Counter[Any] = Counter()
        """How many symbols of a kind each place has. Each further one stands a little apart."""

    def point(self, x: float, level: str, offset: float = 0.0) -> svg.Point:
        return self.frame.across(x), self.frame.down(self.view.height(x, level) + offset)

    def line(self, level: str, start: float, end: float, offset: float = 0.0) -> list[svg.Point]:
        """The pixels of a level between two positions."""
        inner = self.view.x[(self.view.x > start) & (self.view.x < end)]
        return [self.point(x, level, offset) for x in (start, *inner, end)]

    def label(self, words: str, x: float, y: float, anchor: str = "middle") -> str:
        return svg.text(words, x, y, anchor=anchor) if self.labelled else ""

    def turn(self, *place: Any) -> int:
        """How many such symbols have been drawn before this one."""
        self.stacked[place] += 1
        return self.stacked[place] - 1

    def body(self) -> str:
        across = self.frame.left + self.view.x * self.frame.x_scale

        def curve(z: Any) -> list[svg.Point]:
            return list(zip(across, self.frame.base - z * self.frame.z_scale, strict=True))

        top, bottom = curve(self.view.levels["top"]), curve(self.view.levels["bottom"])
        drawn = svg.path(top + bottom[::-1], "steel", closed=True)
        drawn += svg.path(curve(self.view.levels["shear-centre"]), "axis")
        return drawn + "".join(svg.path(face, "face") for face in (top, bottom, curve(self.view.own_bottom)))

    def ruler(self, y: float) -> str:
        unit = POSITION.unit(self.units)
        length = self.member.length
        step = unit.size * round_step(55 / self.frame.x_scale / unit.size)
        drawn = svg.path([(self.frame.across(0), y), (self.frame.across(length), y)])
        ticks = [x for x in np.arange(0, length, step) if (length - x) * self.frame.x_scale > 40]
        for x in (*ticks, length):
            across = self.frame.across(x)
            words = figures(x / unit.size) + (f" {unit.label}" if x == length else "")
            drawn += svg.path([(across, y - 3), (across, y + 3)]) + svg.text(words, across, y + 15)
        return svg.tag("g", "ruler", drawn)

    def support(self, support: Support, held: svg.Point) -> str:
        """A wall where the rotation is held, else a triangle or a sling. A hollow triangle lets the member twist."""
        x, bottom = self.point(support.x, "bottom")
        _, top = self.point(support.x, "top")
        dot = svg.circle(*held, 2.5, "solid")
        if support.stiffness("rotation"):
            left = x - (8 if support.x == 0 else 0 if support.x == self.member.length else 4)
            return svg.tag("rect", "solid", x=left, y=top - 12, width=8, height=bottom - top + 24) + dot
        if not support.stiffness("vertical"):
            return svg.circle(*held, 6, "hollow") + dot
        if not support.stiffness("twist") and held[1] <= top + 1:
            return svg.path([(x, top), (x, held[1] - 30)]) + svg.circle(*held, 5, "hollow")
        corners = [(x, bottom), (x - 9, bottom + 15), (x + 9, bottom + 15)]
        triangle = svg.path(corners, "solid" if support.stiffness("twist") else "hollow", closed=True)
        return triangle + svg.path([(x - 13, bottom + 18), (x + 13, bottom + 18)]) + dot

    def restraint(self, restraint: Restraint, held: svg.Point) -> str:
        """A crossed disc at a point, which is hollow for a spring. Along a length, a thick line."""
        if restraint.x is None:
            start, end = restraint.span(self.member.length)
            return svg.path(self.line(restraint.level, start, end, restraint.offset), "thick")
        x, y = held
        fill = "solid" if restraint.lateral == "fixed" else "hollow"
        cross = [svg.path([(x - 2.7, y - k), (x + 2.7, y + k)], f"on-{fill}") for k in (2.7, -2.7)]
        return svg.circle(x, y, 6.5, fill) + "".join(cross)

    def size_of(self, load: loads.PointLoad | loads.DistributedLoad, downward: float, kind: str) -> str:
        parts = [self.units.show(abs(downward), kind, 4)] if downward or not _peak(load.lateral) else []
        if _peak(load.lateral):
            parts.append(f"{self.units.show(_peak(load.lateral), kind, 4)} along y")
        if load.eccentricity:
            parts.append(f"e = {self.units.show(load.eccentricity, 'length', 4)}")
        return ", ".join(parts)

    def point_load(self, load: loads.PointLoad, at: svg.Point) -> str:
        x, y = at
        top, bottom = (self.point(load.x, face)[1] for face in ("top", "bottom"))
        hangs = y >= bottom > top
        far = (x, y + 26) if hangs else (x, min(y, top) - 40)
        drawn = svg.circle(x, y, 4, "hollow" if load.lateral else "solid")
        if load.force:
            drawn += svg.arrow(far, at, 10) if (load.force > 0) != hangs else svg.arrow(at, far, 10)
        words = self.size_of(load, load.force, "force")
        rise = 12 * self.turn("point", load.x, hangs)
        if hangs:
            return drawn + self.label(words, x + 8, y + 22 - rise, "start")
        anchor = "end" if load.x > 0.9 * self.member.length else "start" if load.x == 0 else "middle"
        return drawn + self.label(words, x, far[1] - 4 - rise, anchor)

    def line_load(self, load: loads.DistributedLoad) -> str:
        """A band above the load's level, as tall as its intensity, with arrows in its sense."""
        start, end = load.span(self.member.length)
        number = self.turn("line", load.level.partition("-")[0])
        tallest = 22 + 10 * min(number, 2)
        peak = _peak(load.intensity)
        count = max(2, round((end - start) * self.frame.x_scale / 32))
        arrows = np.linspace(start, end, count + 1).tolist()
        corners = [x for x in profiles.corners(load.intensity) if start < x < end]
        feet, tips = [], []
        drawn = ""
        for x in sorted({*arrows, *corners}):
            value = profiles.value_at(load.intensity, x)
            foot = self.point(x, load.level, load.offset)
            tip = foot[0], foot[1] - tallest * (abs(value / peak) if peak else 0.2)
            feet.append(foot)
            tips.append(tip)
            if x in arrows and foot[1] - tip[1] > 7:
                drawn += svg.arrow(tip, foot, 6) if value > 0 else svg.arrow(foot, tip, 6)
        band = svg.path(feet + tips[::-1], "band", closed=True) + svg.path(tips)
        x, y = tips[int(len(tips) * (0.3, 0.7, 0.15)[number % 3])]
        words = self.size_of(load, peak, "line_load")
        return svg.tag("g", "thin", band + drawn) + self.label(words, x, y - 5)

    def couple(self, x: float, clockwise: float, axis: str) -> str:
        """A curved arrow, which at an end lies outside the member."""
        if not clockwise:
            return ""
        across, y = self.point(x, "mid-web")
        number = self.turn("couple", x)
        side = 1 if x > self.member.length / 2 else -1
        radius = 20 + 6 * min(number, 3)
        angles = np.linspace(-1, 1, 12) * side * math.copysign(1, clockwise)
        arc = [(across + side * (3 + radius * math.cos(a)), y + radius * math.sin(a)) for a in angles]
        words = self.units.show(abs(clockwise), "moment", 4) + (" about z" if axis == "minor" else "")
        label = self.label(words, across + side * 38, y - 26 - 12 * number)
        return svg.path(arc[:-2]) + svg.arrow(arc[-4], arc[-1], 8) + label

    def axial_load(self, load: loads.AxialLoad) -> str:
        """Arrows along x, which point the way that the load acts."""
        length = self.member.length
        anchor = self.member.supports[0].x if self.member.supports else 0.0
        words = self.units.show(abs(load.compression), "force", 4)
        if load.intensity is not None:
            places = np.linspace(*load.span(length), 9)[1:-1].tolist()
            pushes = {x: (anchor - x) * profiles.value_at(load.intensity, x) for x in places}
            words = self.units.show(abs(_peak(load.intensity)), "line_load", 4)
        elif load.x is not None:
            pushes = {load.x: (anchor - load.x) * load.compression}
        else:
            pushes = {0.0: load.compression, length: -load.compression}
        drawn = ""
        for x, along in pushes.items():
            across, y = self.point(x, load.level, load.offset)
            sense = math.copysign(1, along)
            middle = across + {0.0: -46, length: 46}.get(x, -14 * sense)
            drawn += svg.arrow((middle - 14 * sense, y), (middle + 14 * sense, y), 8)
        return drawn + self.label(words, middle + 2, y + 17 + 12 * self.turn("axial", x))

    def torque(self, load: loads.Torque) -> str:
        """A double arrow along the axis, by the right-hand rule."""
        start, end = load.span(self.member.length)
        x, y = self.point((start + end) / 2, "mid-web")
        sense = math.copysign(1, _peak(load.torque))
        drawn = svg.path(self.line("mid-web", start, end))
        drawn += "".join(svg.arrow((x - 14 * sense, y), (x + tip * sense, y), 8) for tip in (7, 14))
        words = self.units.show(abs(_peak(load.torque)), "line_moment" if load.x is None else "moment", 4)
        return drawn + self.label(f"torque {words}", x, self.point((start + end) / 2, "bottom")[1] + 15)

    def load(self, load: loads.Load, at: svg.Point) -> str:
        match load:
            case loads.PointLoad():
                return self.point_load(load, at)
            case loads.DistributedLoad():
                return self.line_load(load)
            case loads.EndMoments():
                return self.couple(0.0, load.start, load.axis) + self.couple(
                    self.member.length, -load.end, load.axis
                )
            case loads.PointMoment():
                return self.couple(load.x, load.moment, load.axis) + svg.circle(*at, 3, "solid")
            case loads.AxialLoad():
                return self.axial_load(load)
            case loads.Torque():
                return self.torque(load)
        factor = getattr(load, "factor", 1)
        x, y = self.point(0.7 * self.member.length, "bottom")
        words = load.type if factor == 1 else f"{factor:.4g} × {load.type}"
        return svg.text(words, x, y + 16 + 12 * self.turn("weight"))

    def symbol(self, handle: Handle, at: svg.Point) -> str:
        name, index = handle.entry[:2]
        x, y = at
        if name == "section" or handle.key in ("from", "to"):
            return svg.tag("rect", "grip", x=x - 4, y=y - 4, width=8, height=8)
        item = getattr(self.member, str(name))[index]
        if name == "supports":
            return self.support(item, at)
        if name == "restraints":
            return self.restraint(item, at)
        if name == "loads":
            self.labelled = len(self.loads) <= MAX_LABELLED_LOADS or handle.entry == self.selected
            return self.load(item, at)
        across = [self.point(handle.x, "top"), self.point(handle.x, "bottom")]
        return (
            svg.path(across, "gap") + svg.circle(x, y, 5, "hollow") if name == "hinges" else svg.path(across)
        )

    def caption(self, handle: Handle) -> str:
        """Where a handle is, in words."""
        parts = [self.units.show(handle.x, "position")] if handle.key is not None else []
        if handle.depth_key is not None:
            parts.append(f"{self.units.show(handle.depth, 'length')} deep")
        return ", ".join([*parts, handle.level] if handle.level else parts)

    def handle(self, handle: Handle, ruler: float) -> str:
        """A symbol that the pointer and the keyboard can take."""
        x, y = self.frame.across(handle.x), self.frame.down(handle.z)
        stem = ""
        if handle.entry[0] == "section" and 0 < handle.x < self.member.length:
            # A brace often stands at a kink, so the grip of a kink stands off the member.
            off = y - math.copysign(19, handle.depth_per_z)
            stem, y = svg.path([(x, y), (x, off)], "stem"), off
        drawn = stem + self.symbol(handle, (x, y))
        css = f"handle {handle.entry[0]}"
        is_point = handle.key is not None or handle.depth_key is not None
        if is_point:
            drawn = svg.circle(x, y, 11, "reach") + drawn
            css += " movable"
        if handle.entry == self.selected:
            css += " selected"
            if is_point:
                drawn = svg.path([(x, y), (x, ruler)], "guide") + drawn
                drawn += svg.text(self.caption(handle), x + 5, ruler - 6, "caption", "start")
        if handle.entry[0] == "loads" and self.member.loads[int(handle.entry[1])].constant:
            css += " constant"
        words = f"{name_of(handle.entry)} {self.caption(handle)}"
        key = f"handle.{name_of(handle.place)}"
        return svg.tag("g", css, drawn, data_key=key, tabindex="0", role="button", aria_label=words)

    def svg(self, width: float, height: float) -> str:
        """The whole drawing. The ends of a load or a restraint have grips only while it is selected."""
        ruler = height - 22
        drawn = self.ruler(ruler) + self.body()
        # A long thing lies under those at a point, so that they can be taken through it.
        handles = sorted(
            handles_of(self.member),
            key=lambda each: (
                each.key is not None or each.depth_key is not None,
                _ORDER.index(each.entry[0]),
            ),
        )
        for handle in handles:
            name, index = handle.entry[:2]
            is_end = name != "section" and handle.key in ("from", "to")
            if (name != "loads" or index in self.loads) and (not is_end or handle.entry == self.selected):
                drawn += self.handle(handle, ruler)
        return svg.tag("svg", "", drawn, width=width, height=height)
