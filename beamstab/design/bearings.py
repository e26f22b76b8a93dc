"""The warnings about stiff bearing lengths that are idle or missing, for any design code."""

from collections.abc import Iterator

from beamstab.design.forces import ConcentratedForce
from beamstab.design.settings import DesignSettings
from beamstab.model.member import Member
from beamstab.notices import Notice


def _bearings(member: Member) -> Iterator[tuple[str, float]]:
    """The place in the file and the x of each bearing that is given."""
    for name, items in (("supports", member.supports), ("loads", member.loads)):
        for number, item in enumerate(items):
            keys = vars(item)
            if keys.get("bearing") is not None:
                yield f"{name}[{number}].bearing", keys["x"]


def _idle(places: list[str], reason: str) -> list[Notice]:
    if not places:
        return []
    named = places[0] if len(places) == 1 else f"{places[0]}, like {len(places) - 1} more,"
    return [Notice("bearing-unused", f"{named} plays no part in this check: {reason}.")]


def idle_bearings(member: Member, reason: str) -> list[Notice]:
    """The warning that, for this `reason`, none of the member's bearings is used. It is empty if there are none."""
    return _idle([place for place, _ in _bearings(member)], reason)


def bearing_warnings(
    member: Member, bare: list[ConcentratedForce], governing: float | None, settings: DesignSettings
) -> Iterator[Notice]:
    """The warnings of bearings that are idle or missing.

    Args:
        member: The member, with its loads as the user gave them.
        bare: The concentrated forces that have no stiffener.
        governing: The x of the force whose local criterion governs the check, if one does.
        settings: They record that a missing bearing is taken as zero.
    """
    near = 1e-5 * member.length
    idle = [place for place, x in _bearings(member) if all(abs(force.x - x) > near for force in bare)]
    yield from _idle(idle, "the web is stiffened there, or takes no vertical force")

    if any(force.bearing is None for force in bare):
        settings.assume("bearing", "0 mm", "no stiff length is taken for a point load that gives none")
        if any(force.bearing is None and force.x == governing for force in bare):
            text = (
                "Patch loading governs, and a point load without a bearing was given no stiff length at all. Give the "
                "load its bearing, or add [[stiffeners]] under it."
            )
            yield Notice("bearing-not-given", text)
