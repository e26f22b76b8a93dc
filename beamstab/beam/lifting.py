"""Lifting beams: members whose twist nothing holds, and which hang upright under their loads.

Without load such a member is a mechanism. It is given the `steadying` springs, which take no force to speak of, and
then every analysis treats it as any other. beam/mechanisms.py refuses one that its loads would overturn.
"""

import math

from beamstab.beam.mesh import Mesh
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.model.table import derived

STEADYING = 1e-6
"""The stiffness of the spring on the twist, over `_roll_stiffness`. It raises a critical load by about this share."""


class Tilts(InputError):
    """The loads of a hanging member have a torque, so that an analysis of the upright member does not apply."""


@derived
def may_hang(member: Member) -> bool:
    """Whether the member has no hinge, nothing that holds twist, and a line about which it could roll."""
    if member.hinges or not member.supports:
        return False
    for item in member.boundary_conditions:
        if item.stiffness("twist"):
            return False
    lateral = [item for item in member.boundary_conditions if item.stiffness("lateral")]
    on_one_line = len({(item.level, item.offset) for item in lateral}) <= 1
    places = {item.x for item in lateral}
    return on_one_line or (len(lateral) == len(places) == 2 and None not in places)


def neutral_freedoms(member: Member) -> list[str]:
    """The freedoms, beside twist, in which a hanging member can move as a rigid body without work."""
    items = member.boundary_conditions
    lateral = [item for item in items if item.stiffness("lateral")]
    freedoms = []
    if sum(support.stiffness("vertical") > 0 for support in member.supports) == 1 and not any(
        support.stiffness("rotation") for support in member.supports
    ):
        freedoms.append("rotation")
    if not lateral:
        freedoms.append("lateral")
    held_in_plan = (
        len({item.x for item in lateral}) > 1
        or any(item.x is None for item in lateral)
        or any(item.stiffness("lateral_rotation") for item in items)
        or any(restraint.shear for restraint in member.restraints)
    )
    if not held_in_plan:
        freedoms.append("lateral_rotation")
    return freedoms


def _roll_stiffness(mesh: Mesh, m: int) -> float:
    """Roughly the stiffness against roll that the loads of member m give as it buckles, or less.

    It is G·It/L for a member that twists. A stiffer one rolls whole, at about 100·E·Iz·z²/L³, where z is the height of
    its supports above its loads.
    """
    member, elements = mesh.members[m], mesh.elements(m)
    L = member.length
    places = {(item.level, item.offset) for item in (*member.supports, *mesh.loads[m].whole)}
    heights = [float(mesh.level(level)[elements].mean()) + offset for level, offset in places]
    z = max(max(heights) - min(heights), L / 1000)
    twisting = member.material.shear * mesh.integrals.It[elements].min() / L
    rolling = 100 * member.material.young * mesh.central.Iz[elements].min() * z**2 / L**3
    return float(min(twisting, rolling))


def steadying(mesh: Mesh, m: int) -> dict[str, float]:
    """The stiffness of each spring that steadies member m at its first support. It is empty unless it `may_hang`.

    The twist gets a very soft spring, because the loads must decide it. The `neutral_freedoms` are simply fixed.
    """
    member = mesh.members[m]
    if not may_hang(member):
        return {}
    return {"twist": STEADYING * _roll_stiffness(mesh, m)} | dict.fromkeys(neutral_freedoms(member), math.inf)
