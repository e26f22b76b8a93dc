"""Warnings about a buckling analysis: where beam theory stops being safe, and what was left out or assumed."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from beamstab.beam import magnitudes
from beamstab.beam.applicability import has_axial_force, has_flexible_web
from beamstab.beam.load_case import Action, loads_of
from beamstab.beam.mesh import Mesh
from beamstab.model.built_up import BuiltUp
from beamstab.model.flanged_sections import Flanged
from beamstab.model.general_sections import ConstantsSection, PlatesSection
from beamstab.model.member import Member
from beamstab.model.placement import LISTS, SAME_PLACE
from beamstab.model.supports import LATERAL_FREEDOMS, Restraint, Support
from beamstab.notices import Notice
from beamstab.sections.forms import PlateForm

STEEP_DEGREES = 10.0
"""A taper that opens at a greater angle is steep."""

FEW_DEPTHS = 6.0
"""A span of fewer section depths is short."""
LARGE_STEP = 0.1
"""A flange that steps by more than this share of the depth is taken to end on a rigid plate."""

AT_FLANGE = 0.4
"""A level this many depths or more from the middle of the section is at a flange."""

MAX_LISTED = 5
"""The most loads, supports or restraints that a warning names."""

_MAY_BE_UNSAFE = (
    "Rigid-section theory may be unsafe there: compare with `--model distortional` or `beamstab shell`."
)


def listed(name: str, numbers: list[int]) -> str:
    """Items of one list of the member file, as in "loads[0], loads[2]"."""
    text = ", ".join(f"{name}[{k}]" for k in numbers[:MAX_LISTED])
    if len(numbers) > MAX_LISTED:
        text += f" and {len(numbers) - MAX_LISTED} more"
    return text


def _numbers(actions: Iterable[Action]) -> list[int]:
    """The numbers of the loads that these actions come from."""
    return sorted({action.origin.number for action in actions})


def taper_angles(mesh: Mesh) -> list[float]:
    """For each member, the greatest angle at which its depth or width opens, in degrees."""
    if not isinstance(mesh.form, PlateForm):
        return [0.0] * len(mesh.members)
    slopes = mesh.slopes[..., 0]
    rates = np.array([mesh.form.y.dot(slopes), mesh.form.z.dot(slopes)])
    rates.sort(1)
    # The outline opens at the difference between the greatest and the least slope of its nodes.
    widening, deepening = (rates[:, -1] - rates[:, 0]).tolist()
    return [math.degrees(math.atan(max(widening[a:b] + deepening[a:b]))) for a, b in pairwise(mesh.first)]


def theory_limits(member: Member, taper: float) -> Iterator[Notice]:
    """Warnings that rigid sections may be unsafe for this member. `taper` is its angle from `taper_angles`."""
    if taper > STEEP_DEGREES:
        yield Notice(
            "steep-taper", f"The taper is steep: {taper:.0f}°, above {STEEP_DEGREES:.0f}°. {_MAY_BE_UNSAFE}"
        )
    section = member.section
    depth = section.greatest_depth(member.length)
    if depth:
        supported = [support.x for support in member.supports if support.stiffness("vertical")]
        depths = magnitudes.longest_span(supported, member.length) / depth
        if depths < FEW_DEPTHS:
            yield Notice(
                "short-span",
                f"The span is short, only {depths:.1f} depths, so the web may distort or buckle first. "
                f"{_MAY_BE_UNSAFE}",
            )
    profile = (section.h or section.depth) if isinstance(section, Flanged) else None
    if isinstance(section, PlatesSection) and section.track:
        profile = tuple((x, depth) for (x, _), depth in zip(section.track, section.depths, strict=True))
    if isinstance(profile, tuple):
        for (x, before), (next_x, after) in pairwise(profile):
            if x == next_x and abs(before - after) > LARGE_STEP * max(before, after):
                yield Notice(
                    "depth-step",
                    f"The depth steps at x = {x:g} mm, where the flanges are taken as rigidly joined. {_MAY_BE_UNSAFE}",
                )
                break
    if isinstance(section, BuiltUp):
        yield from _blunt_haunches(member, section)
    yield from one_flange_held(member)


def _blunt_haunches(member: Member, section: BuiltUp) -> Iterator[Notice]:
    """The warning of the first haunch that ends within the member while it is still deep."""
    near = SAME_PLACE * member.length
    ends = [
        (k, x, depth)
        for k, haunch in enumerate(section.haunches)
        for x, depth in ((haunch.from_, haunch.start), (haunch.to, haunch.end))
    ]
    for k, x, depth in ends:
        meets_another = sum(abs(other - x) <= near for _, other, _ in ends) > 1
        inside = near < x < member.length - near
        if inside and not meets_another and depth > LARGE_STEP * section.bare.greatest_depth(member.length):
            yield Notice(
                "depth-step",
                f"section.haunches[{k}] ends {depth:g} mm deep at x = {x:g} mm, where its flange is taken as rigidly "
                f"joined. {_MAY_BE_UNSAFE}",
            )
            return


def _flange_of(restraint: Restraint, depth: float) -> int:
    """1 for a restraint at or beyond the top flange, −1 for the bottom one, and 0 for one between them."""
    height = restraint.offset / depth if depth else 0.0
    if restraint.level.startswith("top"):
        height += 0.5
    elif restraint.level.startswith("bottom"):
        height -= 0.5
    if abs(height) <= AT_FLANGE:
        return 0
    return 1 if height > 0 else -1


def one_flange_held(member: Member) -> Iterator[Notice]:
    """The warning, for a section without a flexible-web model, that restraints hold one flange and not the other."""
    if not member.restraints or has_flexible_web(member):
        return
    depth = member.section.greatest_depth(member.length)
    holding = [
        (k, _flange_of(restraint, depth), *restraint.span(member.length))
        for k, restraint in enumerate(member.restraints)
        if restraint.shear or restraint.stiffness("lateral") or restraint.stiffness("twist")
    ]
    _, flanges, starts, ends = np.array(holding).reshape(-1, 4).T
    # A rigid stiffener passes a restraint on to the other flange, and so does a support that holds twist.
    rigid_places = [stiffener.x for stiffener in member.stiffeners if stiffener.width is None]
    rigid_places += [support.x for support in member.supports if support.stiffness("twist")]
    near = SAME_PLACE * member.length
    alone = []
    for k, flange, start, end in holding:
        opposed = (flanges == -flange) & (starts <= start + near) & (ends >= end - near)
        stiffened = start == end and (np.abs(np.array(rigid_places) - start) <= near).any()
        if flange and not opposed.any() and not stiffened:
            alone.append(k)
    if alone:
        yield Notice(
            "one-flange-held",
            f"The member is held at one flange only ({listed('restraints', alone)}), and this section has no "
            "flexible-web model. Its web can bend and let the other flange move, so rigid sections may be far on the "
            "unsafe side. Compare with `beamstab shell`.",
        )


def _out_of_plane(member: Member) -> Iterator[Notice]:
    """Warnings of loading that twists the member or moves it sideways from the start, which a bifurcation ignores."""
    left_out = _numbers(
        action for action in loads_of(member).whole if action.eccentricity or action.has("lateral", "torque")
    )
    if left_out:
        yield Notice(
            "loads-left-out",
            f"Eccentric, lateral and torsional loading ({listed('loads', left_out)}) does not enter a bifurcation "
            "analysis and was left out; any vertical force was kept. `beamstab respond` follows it.",
        )
    if member.section.symmetry == "horizontal":
        yield Notice(
            "channel",
            "This is a channel: the result holds for loads and reactions in the plane of its shear centre. "
            "Loads on the web or a flange twist it from the start: use `beamstab respond`.",
        )


def _couples_on_supports(member: Member, couples: list[Action], freedom: str) -> Iterator[Notice]:
    """Warnings of couples that go into a support which holds their `freedom`, and not into the member."""
    near = SAME_PLACE * member.length
    for couple in couples:
        number, key, _ = couple.origin
        here = [support for support in member.supports if abs(support.x - couple.start) <= near]
        stiffness = here[0].stiffness(freedom) if here else 0.0
        if key == "moment":
            if stiffness == math.inf:
                yield Notice(
                    "couple-on-support",
                    f"loads[{number}] acts on a support that holds {freedom}, which takes it up: it bends nothing.",
                )
            continue
        # Equal end moments on a cantilever balance each other, and are its bending moment after all.
        pair = [other.moment + other.minor_moment for other in couples if other.origin.number == number]
        balanced = sum(pair) == 0
        if stiffness and not (balanced and len(member.supports) == 1):
            yield Notice(
                "end-moment-on-support",
                f"loads[{number}].{key} acts on a support that holds {freedom}, which takes it up: it is not the "
                f'bending moment there. To impose it, give that support {freedom} = "free".',
            )


def _is_held(member: Member, x: float, *freedoms: str) -> bool:
    """Whether any of these freedoms is held rigidly at x."""
    near = SAME_PLACE * member.length
    for item in member.boundary_conditions:
        start, end = (item.x, item.x) if isinstance(item, Support) else item.span(member.length)
        held = [name for name in freedoms if isinstance(item, Support) or name in LATERAL_FREEDOMS]
        if start - near <= x <= end + near and math.inf in map(item.stiffness, held):
            return True
    return False


def _loose_couples(member: Member, couples: list[Action], freedom: str) -> Iterator[Notice]:
    """The warning of couples on `freedom` at places where the member can both twist and turn about the third axis.

    There a couple C about y adds C·φ·v′ to the energy, or nothing, according to the pair of forces that makes it.
    """
    if freedom == "rotation":
        third, plane, beside, across = "lateral_rotation", "plan", "above", "vertical"
    else:
        third, plane, beside, across = "rotation", "elevation", "beside", "lateral"
    loose = _numbers(couple for couple in couples if not _is_held(member, couple.start, "twist", third))
    if loose:
        yield Notice(
            "loose-couple",
            f"A couple ({listed('loads', loose)}) acts where the member can twist and turn in {plane}. It was taken "
            f"as two forces along x, one {beside} the other. Made by two {across} forces, it can give a result several "
            "times lower or higher: for that, give two point loads close together.",
        )


def _near_start(member: Member) -> Iterator[Notice]:
    """The warning of the first position that is so near the start that it would fit on the member as metres."""
    near = SAME_PLACE * member.length
    length_in_metres = member.length / 1000
    for name in LISTS:
        for k, item in enumerate(member.__dict__[name]):
            keys = item.__dict__
            for key in ("x", "from_", "to"):
                x = keys.get(key)
                if x and near < x <= length_in_metres:
                    yield Notice(
                        "near-start",
                        f"{name}[{k}].{key.rstrip('_')} = {x:g} mm is all but at the member's start. "
                        f'Bare numbers are mm: for metres, write "{x:g} m".',
                    )
                    return


def _assumed_levels(member: Member) -> Iterator[Notice]:
    """Warnings of heights that matter but were not given, and of section constants that look exchanged."""
    loose = [
        k
        for k, support in enumerate(member.supports)
        if (support.twist is not None or support.type == "vertical")
        and support.stiffness("twist") < math.inf
        and support.stiffness("vertical")
        and "level" not in support.model_fields_set
    ]
    if loose:
        yield Notice(
            "assumed-reaction-level",
            f"Twist is not held rigidly at {listed('supports', loose)}, so the reaction's height matters. It was "
            'taken at the shear centre. For a bearing under the member, give level = "bottom".',
        )
    section = member.section
    if not isinstance(section, ConstantsSection):
        return
    items = (*member.loads, *member.boundary_conditions)
    levels = {getattr(item, "level", "shear-centre") for item in items} - {"shear-centre"}
    if section.zj and section.zs is None and (levels or has_axial_force(member)):
        yield Notice(
            "assumed-shear-centre",
            "section.zj is not zero but zs is not given, so the shear centre was put on the centroid.",
        )
    if (section.zj or section.zs) and section.zc is None and levels - {"centroid"}:
        yield Notice(
            "assumed-centroid",
            "The section is mono-symmetric but zc is not given, so the centroid was put at mid-depth.",
        )
    if section.Iy is not None and section.Iz > section.Iy:
        yield Notice(
            "minor-axis-loaded",
            "section.Iz is above Iy, so the loads bend the minor axis. Iy is for bending in the plane of loading.",
        )
    if levels & {"top-flange", "bottom-flange"}:
        yield Notice(
            "assumed-flange-levels",
            "A section given by its constants has no flange thickness, so flange levels were put on the faces.",
        )


def input_warnings(member: Member, size: magnitudes.Size | None = None) -> list[Notice]:
    """Warnings of what any bifurcation analysis leaves out of this member, or assumes about it.

    `size` is that of its section, if it is known already.
    """
    return [*magnitudes.warnings(member, size=size), *_out_of_plane(member), *_assumed(member)]


def assumptions(member: Member) -> list[Notice]:
    """Warnings of what every analysis assumes about this member."""
    return [*magnitudes.warnings(member), *_assumed(member)]


def _assumed(member: Member) -> Iterator[Notice]:
    """Warnings of input that may not mean what it was taken to mean: couples, levels, positions and moduli."""
    for component, freedom in (("moment", "rotation"), ("minor_moment", "lateral_rotation")):
        couples = [action for action in loads_of(member).whole if getattr(action, component)]
        if couples:
            yield from _couples_on_supports(member, couples, freedom)
            yield from _loose_couples(member, couples, freedom)
    yield from _assumed_levels(member)
    yield from _near_start(member)
    E, G = member.material.young, member.material.G
    if not 1e3 <= E <= 1e6:
        yield Notice(
            "unusual-modulus",
            f'E = {E:g} MPa is unusual. Bare numbers are N and mm: write "210 GPa" for steel.',
        )
    elif G is not None and not E / 100 <= G <= E:
        yield Notice(
            "unusual-modulus",
            f'G = {G:g} MPa is unusual. Bare numbers are N and mm: write "81 GPa" for steel.',
        )


def _is_idle(item: Support | Restraint) -> bool:
    """Whether a support or point restraint is lost on a section that cannot warp.

    It is if it holds warping without lateral rotation, or lateral rotation off the shear centre without warping.
    """
    if item.x is None:
        return False
    if item.stiffness("warping"):
        return not item.stiffness("lateral_rotation")
    off_centre = item.offset != 0 or item.level != "shear-centre"
    return off_centre and item.stiffness("lateral_rotation") != 0


def idle_warping_restraints(member: Member) -> list[Notice]:
    """The warning of supports and restraints that would do nothing if the section could not warp."""
    idle = {
        "supports": [
            k
            for k, support in enumerate(member.supports)
            if (support.warping is not None or support.lateral_rotation is not None) and _is_idle(support)
        ],
        "restraints": [k for k, restraint in enumerate(member.restraints) if _is_idle(restraint)],
    }
    places = [listed(name, numbers) for name, numbers in idle.items() if numbers]
    if not places:
        return []
    text = (
        f"The section does not warp (Iw = 0), so at {', '.join(places)} a warping restraint does nothing, and "
        "lateral rotation is held only if the level is that of the shear centre."
    )
    return [Notice("idle-warping-restraint", text)]
