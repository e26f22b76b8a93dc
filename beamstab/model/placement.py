"""Faults between the tables of a member: things that lie off it, or at levels that it does not have.

These checks read validated tables and raw ones alike, so that a file's faults can all be reported at once.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from beamstab.errors import InputError
from beamstab.model import units
from beamstab.model.fields import MAX_ITEMS, word
from beamstab.model.general_sections import PlatesSection
from beamstab.model.section import Section
from beamstab.model.table import get

SAME_PLACE = 1e-7
"""Two positions closer than this share of the length are one."""

LISTS = ("supports", "hinges", "restraints", "stiffeners", "loads")
"""The keys of a member that hold lists of tables."""


def _length(value: Any) -> float | None:
    """A length in mm, or None if it is missing or invalid, which validation reports."""
    if value is None:
        return None
    try:
        return units.parse(value, units.LENGTH)
    except InputError:
        return None


def _x_range(profile: Any) -> tuple[float, float] | None:
    """The first and the last x of a list of [x, value]. None for anything else."""
    match profile:
        case [[first, _], *_, [last, _]]:
            start, end = _length(first), _length(last)
            return None if start is None or end is None else (start, end)
    return None


def _section_profiles(section: Any) -> Iterator[tuple[str, Any]]:
    """The key and the value of each dimension that may vary along the member. A missing one is None."""
    for key in ("h", "depth", "web_thickness"):
        yield key, get(section, key)
    for name in ("top_flange", "bottom_flange", "flange"):
        flange = get(section, name)
        for key in ("width", "thickness") if flange is not None else ():
            yield f"{name}.{key}", get(flange, key)
    if isinstance(section, PlatesSection):
        yield "stations", section.track
    plates = get(section, "plates")
    if isinstance(plates, list | tuple):
        for k, plate in enumerate(plates):
            if isinstance(plate, list | tuple) and plate:
                yield f"plates[{k}]", plate[-1]


def _section_faults(section: Any, length: float) -> Iterator[str]:
    """A section deeper than the member is long, haunches off it, and dimensions that do not run from end to end."""
    if isinstance(section, Section):
        depth = section.greatest_depth(length)
        if length < depth:
            yield (
                f"length = {length:g} mm is less than the depth, {depth:g} mm. "
                f'Bare numbers are mm: write "{length:g} m".'
            )
    for k, haunch in enumerate(items_of(section, "haunches")):
        for key in ("from", "to"):
            x = _length(get(haunch, key))
            if x is not None:
                yield from _off_member(f"section.haunches[{k}].{key}", x, length)
    for key, profile in _section_profiles(section):
        x_range = _x_range(profile)
        if x_range is None:
            continue
        first, last = x_range
        if max(abs(first), abs(last - length)) > SAME_PLACE * length:
            yield (
                f"section.{key} runs from x = {first:g} to {last:g} mm. Its points must start at 0 and "
                f"finish at the member's end, {length:.10g} mm."
            )


def _off_member(key: str, x: float, length: float) -> Iterator[str]:
    """The fault of a position that lies outside the member, if it does."""
    if x > length * (1 + SAME_PLACE):
        yield f"{key} = {x:.10g} mm lies beyond the member's end at {length:.10g} mm."
    elif x < -length * SAME_PLACE:
        yield f"{key} = {x:.10g} mm lies before the member's start at 0."


def _item_faults(item: Any, length: float) -> Iterator[str]:
    """The faults in the position or the extent of one support, restraint, stiffener or load."""
    positions = {}
    for key in ("x", "from", "to"):
        x = _length(get(item, key))
        if x is not None:
            positions[key] = x
            yield from _off_member(key, x, length)
    if "x" in positions:
        return

    x_ranges = {}
    for key in ("intensity", "lateral", "torque"):
        x_range = _x_range(get(item, key))
        if x_range:
            x_ranges[key] = x_range
    start, end = x_ranges.get("intensity") or x_ranges.get("lateral") or (0.0, length)
    start = positions.get("from", start)
    end = positions.get("to", end)

    tolerance = SAME_PLACE * length
    if end - start <= 2 * tolerance and start <= length:
        yield f'from = {start:g} mm is not before to = {end:g} mm. Bare numbers are mm: write metres like "6 m".'
    for key, (first, last) in x_ranges.items():
        for x in (first, last):
            yield from _off_member(f"{key}: x", x, length)
        if first > start + tolerance or last < end - tolerance:
            yield f"{key} runs from x = {first:g} to {last:g} mm. It must cover {start:g} to {end:g} mm."


def items_of(data: Any, name: str) -> Sequence[Any]:
    """The tables in one of a member's LISTS. It is empty if that is no list or too long, which validation reports."""
    items = get(data, name)
    if isinstance(items, list | tuple) and len(items) <= MAX_ITEMS:
        return items
    return ()


def _coincident_supports(supports: Sequence[Any], length: float) -> Iterator[str]:
    """A fault for each support that stands at the place of another."""
    positions = [_length(get(support, "x")) for support in supports]
    ordered = sorted((x, k) for k, x in enumerate(positions) if x is not None)
    for (previous_x, first), (x, second) in pairwise(ordered):
        if x - previous_x <= 2 * SAME_PLACE * length:
            yield f"supports[{second}].x = {x:g} mm is also the place of supports[{first}]. Merge the two."


def placement_faults(data: Any, section: Section | None) -> list[str]:
    """A sentence for each thing that lies off the member, or at a level that its section does not have.

    Args:
        data: A member, or the keys of one that has failed validation.
        section: Its section, or None if that is not valid.
    """
    length = _length(get(data, "length"))
    if length is None or length <= 0:
        return []
    faults = list(_section_faults(section or get(data, "section"), length))
    faults += _coincident_supports(items_of(data, "supports"), length)
    for name in LISTS:
        for k, item in enumerate(items_of(data, name)):
            faults += [f"{name}[{k}].{fault}" for fault in _item_faults(item, length)]
            level = get(item, "level")
            if section and isinstance(level, str):
                reason = section.lacks(word(level))
                if reason:
                    faults.append(f'{name}[{k}].level = "{level}" {reason}')
    return faults
