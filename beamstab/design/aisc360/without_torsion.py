"""A member whose torsion constant is zero along some lengths, as the standard takes it for slender webs."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any

import numpy as np

from beamstab.arrays import Array
from beamstab.model.member import Member
from beamstab.model.profiles import Points, Profile
from beamstab.model.section import Section
from beamstab.sections.forms import PlateForm
from beamstab.sections.outline import Integrals

TRACE = 1e-4
"""The share of J that stands for none. It keeps a member that only J holds from being singular."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _SharedForm(PlateForm):
    """A form with one more dimension, the last, which is the share of its torsion constant that counts."""

    whole: PlateForm

    def integrals(self, sizes: Array, slopes: Array) -> Integrals:
        integrals = self.whole.integrals(sizes[:-1], slopes[:-1])
        return integrals._replace(It=integrals.It * sizes[-1])


@cache
def _form(whole: PlateForm) -> _SharedForm:
    keys = {field.name: getattr(whole, field.name) for field in fields(PlateForm)}
    for name in ("y", "z", "t", "faces"):
        keys[name] = np.pad(keys[name], ((0, 0), (0, 1)))
    return _SharedForm(whole=whole, **keys)


class _SharedSection(Section):
    """Stands in a member for the section `whole`, with only a `share` of its torsion constant."""

    whole: Any
    share: Any

    @property
    def form(self) -> PlateForm:
        return _form(self.whole.form)

    def dimensions(self, length: float) -> list[Profile]:
        return [*self.whole.dimensions(length), self.share]

    def greatest_depth(self, length: float) -> float:
        return self.whole.greatest_depth(length)


def without_torsion(member: Member, lengths: tuple[tuple[float, float], ...]) -> Member:
    """The member with J = 0 from each start to each end, for an analysis with rigid sections. The lengths are apart."""
    share: Points = ()
    reached = 0.0
    for start, end in lengths:
        if start > reached:
            share += ((reached, 1.0), (start, 1.0))
        share += ((start, TRACE), (end, TRACE))
        reached = end
    if reached < member.length:
        share += ((reached, 1.0), (member.length, 1.0))
    section = _SharedSection.model_construct(whole=member.section, share=share)
    return member.model_copy(update={"section": section})
