"""The member seen from its side: the heights of its levels, and its place on the screen."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.mesh import coarse_mesh
from beamstab.model.fields import LEVELS
from beamstab.model.member import Member
from beamstab.model.section import Section
from beamstab.sections.built_up import BuiltUpForm

SIDE, ABOVE, BELOW = 80, 58, 58
"""The room around the member for its loads, its supports and the ruler, in pixels."""


class SideView(NamedTuple):
    """Heights in mm, at the positions x."""

    x: Array
    levels: dict[str, Array]
    """The levels that the section has, from the top down."""
    own_bottom: Array
    """The section's own bottom face, which lies above any haunch."""

    def height(self, x: float, level: str) -> float:
        return float(np.interp(x, self.x, self.levels[level]))


@lru_cache(maxsize=8)
def side_view(section: Section, length: float) -> SideView:
    """The view of a member with this section and this length."""
    mesh = coarse_mesh(Member.model_construct(section=section, length=length))
    levels = {level: mesh.level(level).ravel() for level in LEVELS if not section.lacks(level)}
    own_bottom = levels["bottom"]
    if isinstance(mesh.form, BuiltUpForm):
        own, _, _ = mesh.form.split(mesh.sizes.reshape(len(mesh.sizes), -1))
        _, own_bottom = mesh.form.bare.faces @ own
    return SideView(mesh.x.ravel(), levels, own_bottom)


class Frame(NamedTuple):
    """The pixel of x = 0 and z = 0, and the pixels to a mm along x and along z."""

    left: float
    base: float
    x_scale: float
    z_scale: float

    def across(self, x: float) -> float:
        return self.left + x * self.x_scale

    def down(self, z: float) -> float:
        return self.base - z * self.z_scale


def frame_of(member: Member, width: float, height: float, enlarged: bool) -> Frame:
    """Fits a member into this many pixels: to one scale, or with its depth `enlarged` to fill them."""
    view = side_view(member.section, member.length)
    offsets = [getattr(item, "offset", 0.0) for item in (*member.boundary_conditions, *member.loads)]
    top = float(view.levels["top"].max()) + max([0.0, *offsets])
    bottom = float(view.levels["bottom"].min()) + min([0.0, *offsets])
    room = max(height - ABOVE - BELOW, 20)
    x_scale = max(width - 2 * SIDE, 20) / member.length
    filling = room / (top - bottom) if top > bottom else x_scale
    x_scale = min(x_scale, filling)
    z_scale = filling if enlarged else x_scale
    left = (width - x_scale * member.length) / 2
    return Frame(left, ABOVE + room / 2 + z_scale * (top + bottom) / 2, x_scale, z_scale)
