"""The points of the elevation that can be dragged, and what a drag changes in the file."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from beamstab.app import additions
from beamstab.app.document import Changes
from beamstab.app.editor import Editor
from beamstab.app.places import value_at
from beamstab.app.quantities import POSITION, SIZE, length_unit, written
from beamstab.app.side_view import Frame, side_view
from beamstab.errors import InputError, Place
from beamstab.model import profiles
from beamstab.model.flanged_sections import Flanged
from beamstab.model.member import Member
from beamstab.model.placement import LISTS

STILL = 3
"""A movement of at most this many pixels, along or across the member, is none."""
MAGNET = 5
"""Within this many pixels a position is drawn to that of something else, and two levels count as one."""
_PREFERRED_LEVELS = ("top", "bottom", "shear-centre", "mid-web", "centroid", "top-flange", "bottom-flange")


class Handle(NamedTuple):
    """A point that stands for some values of the file. Lengths are in mm."""

    entry: Place
    """The support, load, haunch or point of a taper that it belongs to."""
    key: str | int | None
    """Where in the entry its x is, or None if it cannot move along the member."""
    x: float
    z: float
    level: str | None = None
    """Its level, if it can be moved to another."""
    depth_key: str | int | None = None
    """Where in the entry its depth is, if moving it up and down changes one."""
    depth: float = 0.0
    depth_per_z: float = 0.0
    limits: tuple[float, float] = (-math.inf, math.inf)
    """Its x stays between these two."""

    @property
    def place(self) -> Place:
        """What tells it from all others."""
        return (*self.entry, self.depth_key or "body") if self.key is None else (*self.entry, self.key)


def _of_entry(member: Member, entry: Place, item: Any) -> Iterator[Handle]:
    """One handle for a thing at a point. For a thing with a length, one for the whole and one at each end."""
    view = side_view(member.section, member.length)
    level = None if entry[0] == "hinges" else getattr(item, "level", None)

    def at(x: float, key: str | None) -> Handle:
        return Handle(entry, key, x, view.height(x, level or "mid-web") + getattr(item, "offset", 0.0), level)

    if getattr(item, "x", None) is not None:
        yield at(item.x, "x")
        return
    # An axial force at the ends has the keys of a length, but uses none of them.
    has_length = hasattr(item, "span") and getattr(item, "intensity", 0.0) is not None
    start, end = item.span(member.length) if has_length else (0.0, member.length)
    yield at((start + end) / 2, None)
    # A list of intensities has its own ends.
    if has_length and not any(isinstance(value, tuple) for _, value in item):
        yield at(start, "from")._replace(limits=(-math.inf, end))
        yield at(end, "to")._replace(limits=(start, math.inf))


def _height_key(section: Flanged) -> str:
    return "depth" if section.h is None else "h"


def _of_section(member: Member) -> Iterator[Handle]:
    """The points of a taper, and the ends of the haunches."""
    section = member.section
    view = side_view(section, member.length)
    points = getattr(section, _height_key(section)) if isinstance(section, Flanged) else None
    if isinstance(section, Flanged) and isinstance(points, tuple):
        face = "top" if section.align == "bottom" else "bottom"
        per_z = {"top": -1, "centre": -2, "bottom": 1}[section.align]
        for k, (x, depth) in enumerate(points):
            inner = 0 < k < len(points) - 1
            limits = (points[k - 1][0], points[k + 1][0]) if inner else (x, x)
            # At a step the first point has the depth just before it.
            beside = x - 1e-3 if inner and limits[1] == x else x + 1e-3
            entry = ("section", _height_key(section), k)
            z = view.height(beside, face)
            yield Handle(entry, 0 if inner else None, x, z, None, 1, depth, per_z, limits)
    own = view._replace(levels={"bottom": view.own_bottom})
    for k, haunch in enumerate(getattr(section, "haunches", ())):
        entry = ("section", "haunches", k)
        z = own.height(haunch.from_, "bottom") - haunch.start
        yield Handle(entry, "from", haunch.from_, z, None, "start", haunch.start, -1, (-math.inf, haunch.to))
        z = own.height(haunch.to, "bottom") - haunch.end
        yield Handle(entry, "to", haunch.to, z, None, "end", haunch.end, -1, (haunch.from_, math.inf))


def handles_of(member: Member) -> list[Handle]:
    """All the handles of a member."""
    handles = list(_of_section(member))
    for name in LISTS:
        for k, item in enumerate(getattr(member, name)):
            handles += _of_entry(member, (name, k), item)
    return handles


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is not below `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


class Hand:
    """Turns the movements of a pointer or of the arrow keys into changes, for the member as it is when it is made."""

    def __init__(self, editor: Editor, member: Member, frame: Frame) -> None:
        self.editor = editor
        self.keys = editor.keys or {}
        self.member = member
        self.frame = frame
        self.view = side_view(member.section, member.length)
        self.handles = handles_of(member)

    def _step(self, like: Any) -> float:
        """The step of a position in mm. It is round in the unit of the value `like`."""
        size = length_unit(like, POSITION.unit(self.editor.units)).size
        return size * round_step(3 / self.frame.x_scale / size)

    def snapped(self, x: float, like: Any = None, moving: Place = ()) -> float:
        """A position on the member near x: that of an end or of something that is not `moving`, or a round one."""
        length = self.member.length
        others = [each.x for each in self.handles if each.key is not None and each.entry != moving]
        nearest = min([0.0, length, *others], key=lambda other: abs(other - x))
        if abs(nearest - x) * self.frame.x_scale <= MAGNET:
            return nearest
        step = self._step(like)
        return min(max(round(x / step) * step, 0.0), length)

    def level_near(self, x: float, z: float) -> str:
        """The level nearest to a point. Of levels that the screen cannot tell apart, it is the more usual."""
        distinct: dict[str, float] = {}
        for level in _PREFERRED_LEVELS:
            if level in self.view.levels:
                height = self.view.height(x, level)
                if all(abs(height - other) * self.frame.z_scale > MAGNET for other in distinct.values()):
                    distinct[level] = height
        return min(distinct, key=lambda level: abs(distinct[level] - z))

    def _along(self, handle: Handle, x: float) -> Changes:
        """Moves a handle to x, but not onto or past its limits."""
        like = value_at(self.keys, handle.place)
        low, high = handle.limits
        if x <= low:
            x = min(low + self._step(like), handle.x)
        elif x >= high:
            x = max(high - self._step(like), handle.x)
        return {} if x == handle.x else {handle.place: additions.position(self.editor, x, like)}

    def _deepened(self, handle: Handle, dz: float) -> Changes:
        """Changes the depth at a handle that moves up by dz, in steps of about a pixel."""
        assert handle.depth_key is not None
        place = (*handle.entry, handle.depth_key)
        unit = length_unit(value_at(self.keys, place), SIZE.unit(self.editor.units))
        step = unit.size * round_step(0.7 / self.frame.z_scale / unit.size)
        depth = round((handle.depth + handle.depth_per_z * dz) / step) * step
        return {place: written(max(depth, 0.0), unit)}

    def dragged(self, handle: Handle, right: float, down: float) -> Changes:
        """The changes for a pointer that has moved by these pixels since it took the handle."""
        changes: dict[Place, Any] = {}
        x = handle.x
        if handle.key is not None and abs(right) > STILL:
            x = self.snapped(x + right / self.frame.x_scale, value_at(self.keys, handle.place), handle.entry)
            changes |= self._along(handle, x)
        dz = -down / self.frame.z_scale
        if handle.depth_key is not None and abs(down) > STILL:
            changes |= self._deepened(handle, dz)
        if handle.level and abs(down) > 2 * STILL:
            z = self.view.height(handle.x, handle.level) + dz
            level = self.level_near(x, z)
            if abs(self.view.height(x, level) - z) < abs(self.view.height(x, handle.level) - z):
                changes[*handle.entry, "level"] = level
        return changes

    def nudged(self, handle: Handle, right: int, down: int) -> Changes:
        """The changes for an arrow key: this many steps to the right, or levels down."""
        if right and handle.key is not None:
            step = self._step(value_at(self.keys, handle.place))
            x = (round(handle.x / step) + right) * step
            return self._along(handle, min(max(x, 0.0), self.member.length))
        if down and handle.depth_key is not None:
            return self._deepened(handle, -2 * down / self.frame.z_scale)
        if down and handle.level:
            levels = list(self.view.levels)
            index = min(max(levels.index(handle.level) + (1 if down > 0 else -1), 0), len(levels) - 1)
            return {(*handle.entry, "level"): levels[index]}
        return {}

    def place(self, what: str, across: float, down: float, case: str | None) -> None:
        """Adds a thing at a pixel: a "taper point", or one of `additions.NEW`."""
        x = self.snapped((across - self.frame.left) / self.frame.x_scale)
        section = self.member.section
        if what != "taper point":
            level = self.level_near(x, (self.frame.base - down) / self.frame.z_scale)
            additions.add(self.editor, what, x, level, case)
        elif isinstance(section, Flanged):
            place = ("section", _height_key(section))
            depth = profiles.value_at(getattr(section, place[1]), x)
            index = additions.vary(self.editor, place, x, written(depth, SIZE.unit(self.editor.units)))
            self.editor.select((*place, index))
        else:
            raise InputError(
                "Only a section by its web and flanges has a taper to drag. Choose the shape I, say."
            )
