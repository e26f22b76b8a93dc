"""The parts of a member's loading that a design method treats apart: those in its plane, and the lateral ones."""

from collections.abc import Iterator

from beamstab.beam.load_case import COMPONENTS, IN_PLANE, Action, LoadCase, loads_of, with_loads
from beamstab.beam.mesh import coarse_mesh
from beamstab.model import profiles
from beamstab.model.general_sections import PlatesSection
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.model.section import is_uniform
from beamstab.resistance.section_forces import body_at
from beamstab.sections.forms import PlateForm


def lateral_part(member: Member) -> Member | None:
    """The perfect member under the loads that bend its minor axis, or None if it has none."""
    loads = loads_of(member)
    eccentric = any(action.eccentricity and action.has("push") for action in loads.whole)
    # An eccentric push needs all the others to balance it. To first order they cause no minor-axis moment.
    kept = ("lateral", "minor_moment", "push") if eccentric else ("lateral", "minor_moment")
    dropped = tuple(component for component in IN_PLANE if component not in kept)

    def part(case: LoadCase) -> LoadCase:
        return LoadCase(tuple(action.times(0.0, dropped) for action in case if action.has(*kept)))

    if not loads.whole.has(*kept):
        return None
    perfect = member.model_copy(update={"imperfection": None})
    return with_loads(perfect, *map(part, loads))


def _is_central(action: Action) -> bool:
    """Whether an action lies at the height of the centroid."""
    return action.level == "centroid" and not action.offset


def axial_loads(member: Member) -> Member:
    """The member under its axial loads alone, moved to the centroid. Constant ones stay constant."""
    return with_loads(member, *(case.axial() for case in loads_of(member)))


def bending_loads(member: Member) -> Member:
    """The member under loads that cause the major-axis moments of its own, and no axial force.

    An axial load above or below the centroid becomes a couple, by an opposite one at the centroid.
    """

    def part(case: LoadCase) -> LoadCase:
        kept = LoadCase(
            tuple(each for each in case.in_plane() if not (each.has("push") and _is_central(each)))
        )
        return kept + -1.0 * kept.axial()

    return with_loads(member, *map(part, loads_of(member)))


def is_central_column(member: Member) -> bool:
    """Whether all the loads are axial, and act at the centroid."""
    return all(
        not action.has(*(set(COMPONENTS) - {"push"}))
        and (not action.has("push") or (_is_central(action) and not action.eccentricity))
        for action in loads_of(member).whole
    )


def is_strut(member: Member) -> bool:
    """Whether the member is a uniform bar under central axial loads, whose axes are not those of its drawing.

    That is an angle, or any section of plates without a vertical plane of symmetry. It is checked by its lowest
    critical load, in whatever direction that buckles it.
    """
    section = member.section
    if not is_central_column(member):
        return False
    if not isinstance(section.form, PlateForm) or not is_uniform(section.dimensions(member.length)):
        return False
    if section.symmetry != "vertical":
        return True
    return (
        isinstance(section, PlatesSection) and body_at(section, section.sizes_at(0.0, member.length)).is_angle
    )


def has_destabilising_load(member: Member, start: float, end: float) -> bool:
    """Whether a vertical load between `start` and `end` points toward the shear centre, from above or from below."""
    mesh = coarse_mesh(member)
    for action in loads_of(member).whole:
        last = action.start if action.end is None else action.end
        if action.has("down") and action.start < end and last > start:
            height = float((mesh.level(action.level) + action.offset - mesh.level("shear-centre")).mean())
            if abs(height) > SAME_PLACE * member.length and any(
                height * down > 0 for down in profiles.values(action.down)
            ):
                return True
    return False


def twisting_loads(member: Member) -> Iterator[str]:
    """The reasons why the loads have a torque about the shear centre, if they have."""
    is_channel = member.section.symmetry == "horizontal"
    mesh = coarse_mesh(member)
    for action in sorted(loads_of(member).whole, key=lambda action: action.origin.number):
        load = f"loads[{action.origin.number}]"
        if action.has("torque"):
            yield f"{load} is a torque"
        if action.has("down", "weight") and (
            action.eccentricity or (is_channel and action.level != "shear-centre")
        ):
            yield f"{load} acts beside the shear centre"
        if action.has("lateral"):
            arm = mesh.level(action.level) + action.offset - mesh.level("shear-centre")
            if abs(arm).max() > SAME_PLACE * member.length:
                yield f"{load} has a lateral force above or below the shear centre"


def leaves_plane(member: Member) -> Iterator[str]:
    """The reasons why the member twists or moves sideways from the first load on, if it does."""
    section = member.section
    if is_strut(member):
        return
    is_channel = section.symmetry == "horizontal"
    if section.symmetry == "none":
        yield "section is not symmetric about the plane of loading"
    elif is_channel and not is_uniform(section.dimensions(member.length)):
        yield "section is a channel that varies along the member"
    for action in sorted(loads_of(member).whole, key=lambda action: action.origin.number):
        load = f"loads[{action.origin.number}]"
        if action.has("torque"):
            yield f"{load} is a torque"
        elif action.has("lateral"):
            yield f"{load} has a lateral force"
        elif action.minor_moment:
            yield f"{load} is a minor-axis moment"
        elif action.eccentricity and action.has(*COMPONENTS):
            yield f"{load} is eccentric"
        elif is_channel and action.push:
            yield f"{load} is an axial force on a channel"
        elif is_channel and action.has("down", "weight") and action.level != "shear-centre":
            yield f"{load} acts beside the channel's shear centre"
