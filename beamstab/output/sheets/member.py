"""What a member says of itself: its input, with every default filled in."""

import math
from collections.abc import Iterator

from beamstab.model import loads
from beamstab.model.grades import GRADES
from beamstab.model.member import Member
from beamstab.model.profiles import Profile
from beamstab.model.supports import FREEDOMS, LATERAL_FREEDOMS, Hinge, Restraint, Stiffener, Support
from beamstab.output.sheet import Line, Lines, Phrase, Sheet, Table, Value, Words, abridged
from beamstab.output.sheets import shape
from beamstab.output.sheets.common import factors_phrase

# The unit of a spring on each freedom, as its kind of quantity and the words after it: at a point, and along a length.
_POINT_SPRINGS = {
    "vertical": ("line_load", ""),
    "lateral": ("line_load", ""),
    "warping": ("warping_stiffness", ""),
}
_POINT_ROTATIONAL = ("moment", "/rad")
_LINE_SPRINGS = {"lateral": ("stress", " (line load over displacement)"), "warping": ("bimoment", "")}
_LINE_ROTATIONAL = ("line_moment", "/rad")


def _joined(parts: list[Words], separator: str) -> Words:
    words: Words = []
    for part in parts:
        words += [separator, *part]
    return words[1:]


def _profile(profile: Profile, kind: str) -> Words:
    """A constant value, or a varying one at each of its points."""
    if not isinstance(profile, tuple):
        return [Value(profile, kind)]
    return _joined([[Value(size, kind), " at ", Value(x, "position")] for x, size in profile], ", ")


def _span(start: float, end: float) -> Words:
    """A stretch of the member, or a point if it has no length."""
    words: Words = [Value(start, "position")]
    if end > start:
        words += [" to ", Value(end, "position")]
    return words


def _level(item: Support | Hinge | Restraint | loads.Transverse | loads.AxialLoad) -> Words:
    """The height at which something acts: its named level, and any offset from that."""
    if not item.offset:
        return [str(item.level)]
    sign = " + " if item.offset > 0 else " − "
    return [str(item.level), sign, Value(abs(item.offset), "length")]


def _bearing(item: Support | loads.PointLoad) -> Words:
    return [] if item.bearing is None else ["; bearing ", Value(item.bearing, "length")]


def _held_freedoms(item: Support | Restraint) -> Words:
    """The freedoms that a support or a restraint holds, each with its stiffness unless it is fixed."""
    parts: list[Words] = []
    for freedom in FREEDOMS if isinstance(item, Support) else LATERAL_FREEDOMS:
        stiffness = item.stiffness(freedom)
        name = freedom.replace("_", " ")
        if stiffness == math.inf:
            parts.append([name])
        elif stiffness:
            if item.x is None:
                kind, suffix = _LINE_SPRINGS.get(freedom, _LINE_ROTATIONAL)
            else:
                kind, suffix = _POINT_SPRINGS.get(freedom, _POINT_ROTATIONAL)
            parts.append([name, " ", Value(stiffness, kind), suffix])
    if isinstance(item, Restraint) and item.shear:
        parts.append(["shear ", Value(item.shear, "force")])
    return _joined(parts, ", ") or ["nothing"]


def _hinge_cells(hinge: Hinge) -> list[Phrase]:
    """The place of a hinge, the freedoms that it releases, with the stiffness of any spring, and its pin's level."""
    parts: list[Words] = []
    for freedom in FREEDOMS:
        stiffness = hinge.stiffness(freedom)
        name = freedom.replace("_", " ")
        if not stiffness:
            parts.append([name])
        elif stiffness < math.inf:
            kind, suffix = _POINT_SPRINGS.get(freedom, _POINT_ROTATIONAL)
            parts.append([name, " against ", Value(stiffness, kind), suffix])
    pin = hinge.model_copy(update={"level": hinge.level_of("rotation")})
    return [Value(hinge.x, "position"), _joined(parts, ", ") or ["nothing"], _level(pin)]


def _axial_cells(load: loads.AxialLoad, length: float) -> list[Phrase]:
    """The place, the size and the level of an axial load."""
    place: Phrase = "ends" if load.x is None else Value(load.x, "position")
    size: Words = [Value(load.compression, "force"), " compression"]
    if load.intensity is not None:
        place = _span(*load.span(length))
        size = [*_profile(load.intensity, "line_load"), " compression"]
    if load.eccentricity:
        size += ["; eccentricity ", Value(load.eccentricity, "length")]
    return [place, size, _level(load)]


def _about(load: loads.EndMoments | loads.PointMoment) -> Words:
    return [] if load.axis == "major" else [" about the minor axis"]


def _transverse_size(load: loads.PointLoad | loads.DistributedLoad, downward: Profile, kind: str) -> Words:
    """The downward part of a load, unless it is purely lateral, then its lateral part and its eccentricity."""
    parts = []
    if downward or not load.lateral:
        parts.append(_profile(downward, kind))
    if load.lateral:
        parts.append(["lateral ", *_profile(load.lateral, kind)])
    if load.eccentricity:
        parts.append(["eccentricity ", Value(load.eccentricity, "length")])
    return _joined(parts, "; ")


def _load_cells(load: loads.Load, length: float) -> list[Phrase]:
    """The place, the size and the level of a load."""
    match load:
        case loads.PointLoad():
            size = [*_transverse_size(load, load.force, "force"), *_bearing(load)]
            return [Value(load.x, "position"), size, _level(load)]
        case loads.DistributedLoad():
            size = _transverse_size(load, load.intensity, "line_load")
            return [_span(*load.span(length)), size, _level(load)]
        case loads.EndMoments():
            return [
                "ends",
                [Value(load.start, "moment"), " and ", Value(load.end, "moment"), *_about(load)],
                "",
            ]
        case loads.AxialLoad():
            return _axial_cells(load, length)
        case loads.PointMoment():
            return [Value(load.x, "position"), [Value(load.moment, "moment"), *_about(load)], ""]
        case loads.Torque():
            kind = "line_moment" if load.x is None else "moment"
            return [_span(*load.span(length)), _profile(load.torque, kind), ""]
    assert isinstance(load, loads.SelfWeight)
    if not load.factor:
        return ["", "none", ""]
    multiple: Words = [] if load.factor == 1 else [Value(load.factor), " × "]
    return [_span(0.0, length), [*multiple, "unit weight × area"], "centroid"]


def _grade_strength(grade: str) -> Line:
    """The yield strength of a grade's thinnest plates, with those of thicker ones in the note."""
    steps: list[Words] = []
    for thickness, fy in GRADES[grade].strengths:
        step: Words = [Value(fy, "stress")]
        if thickness < math.inf:
            step += [" up to ", Value(thickness, "length"), " thick"]
        steps.append(step)
    strength, *note = _joined(steps, "; ")
    return Line("fy", strength, [f"of {grade}", *note])


def _general(member: Member) -> Iterator[Line]:
    """The length, the material and the imperfection. A value that was not given has a note on its source."""
    material = member.material
    yield Line("Length", Value(member.length, "position"))
    if material.grade:
        yield Line("Grade", material.grade)
    source = f"of {material.grade}" if material.grade else "default"
    yield Line("E", Value(material.young, "stress", 6), source if material.E is None else "")
    yield Line("G", Value(material.shear, "stress"), "from E and ν" if material.G is None else "")
    source = "from E and G" if material.G else "default"
    yield Line("ν", material.poisson, source if material.nu is None else "")
    if material.fy is not None:
        yield Line("fy", Value(material.fy, "stress"))
    elif material.grade:
        yield _grade_strength(material.grade)
    if any(isinstance(load, loads.SelfWeight) and load.factor for load in member.loads):
        source = "" if "unit_weight" in material.model_fields_set else "default"
        yield Line("Unit weight", Value(material.unit_weight, "unit_weight"), source)
    if isinstance(material.residual_stress, float):
        yield Line(
            "Residual stress", Value(material.residual_stress, "stress"), "the peak of the rolled pattern"
        )
    elif material.residual_stress:
        yield Line("Residual stress", material.residual_stress)
    if material.hardening is not None:
        yield Line("Hardening", Value(material.hardening, "stress"))
    if member.imperfection:
        note = f"{member.imperfection.shape}, positive toward +y"
        yield Line("Imperfection", Value(member.imperfection.amplitude, "length"), note)


def _stiffener_size(stiffener: Stiffener) -> Phrase:
    if stiffener.width and stiffener.thickness:
        return Value(stiffener.width, "length"), " × ", Value(stiffener.thickness, "length")
    return "rigid"


def _table(title: str, headings: list[str], rows: list[list[Phrase]]) -> Table:
    """A table whose cells carry their own units."""
    return Table(title, [(heading, "") for heading in headings], rows)


def _tables(member: Member) -> Iterator[Table]:
    """The supports, the hinges, the restraints, the stiffeners, the loads and their combinations."""
    rows: list[list[Phrase]] = [
        [
            Value(support.x, "position"),
            support.type,
            [*_held_freedoms(support), *_bearing(support)],
            _level(support),
        ]
        for support in member.supports
    ]
    yield _table("Supports", ["x", "type", "holds", "level"], rows)
    yield _table("Hinges", ["x", "releases", "level"], list(map(_hinge_cells, member.hinges)))
    rows = [
        [_span(*restraint.span(member.length)), _held_freedoms(restraint), _level(restraint)]
        for restraint in member.restraints
    ]
    yield _table("Restraints", ["x", "holds", "level"], rows)
    rows = [[Value(stiffener.x, "position"), _stiffener_size(stiffener)] for stiffener in member.stiffeners]
    yield _table("Stiffeners", ["x", "size"], rows)
    rows = [
        [load.type, *_load_cells(load, member.length), "no" if load.constant else "yes"]
        for load in member.loads
    ]
    headings = ["type", "x", "size", "level", "factored"]
    if any(load.case for load in member.loads):
        headings.insert(0, "case")
        rows = [[load.case, *row] for load, row in zip(member.loads, rows, strict=True)]
    yield _table("Loads", headings, rows)
    rows = [[each.name, each.limit_state, factors_phrase(each.factors)] for each in member.combinations]
    yield _table("Combinations", ["name", "limit state", "factors"], rows)


def _design_line(key: str, value: str | float) -> Line:
    """A key of [design]. Only a limit on the deflection can have a unit."""
    is_length = key == "deflection_limit" and isinstance(value, float)
    return Line(key, Value(float(value), "length") if is_length else value)


def in_full(member: Member) -> Sheet:
    """The sheet of a member, with every row of every table."""
    section = shape.in_full(member.section, member.length)
    first, *rest = section.blocks
    blocks = [Lines("", list(_general(member))), first._replace(title=first.title or section.title), *rest]
    blocks += [table for table in _tables(member) if table.rows]
    design = [_design_line(key, value) for key, value in member.design if value is not None]
    if design:
        blocks.append(Lines("Design", design))
    return Sheet(member.name or "Member", blocks)


def describe(member: Member) -> Sheet:
    """The sheet of a member, with its long tables abridged."""
    return abridged(in_full(member))
