"""The result of `respond`."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from beamstab.analysis.second_order.diagrams import Diagrams
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.findings import flexible_web_warnings
from beamstab.analysis.second_order.reactions import Reaction
from beamstab.analysis.second_order.stresses import Envelope, Stress, stress_at
from beamstab.arrays import Array
from beamstab.beam.sharing import sharing
from beamstab.beam.stations import Stations
from beamstab.errors import InputError
from beamstab.later import deferrable
from beamstab.model import units
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.notices import Notice
from beamstab.result import MemberResult


@dataclass(frozen=True, eq=False)
class LoadPath:
    """The load steps, from the constant loads alone to a factor of 1.

    Each displacement is followed at the position where it ends up largest.
    """

    load_factor: Array
    """The factor on the loads that are not constant."""
    twist: Array
    """The twist, right-handed about x, in rad."""
    lateral_displacement: Array
    """The displacement of the shear centre along +y, in mm."""
    vertical_displacement: Array
    """The downward displacement of the shear centre, in mm."""


def _length(name: str, value: object) -> float:
    """The argument of this name in mm, from a number or a text with a unit."""
    try:
        return units.parse(value, units.LENGTH)
    except InputError as error:
        raise InputError(f"{name} = {value!r} {error}") from None


@deferrable("first_yield_load_factor", "notes", "_warnings")
@dataclass(frozen=True, eq=False)
class Response(MemberResult):
    """What `respond` returns: the state of the member at a load factor of 1.

    The maxima are magnitudes, and displacements leave out the imperfection. A section given by its constants has no
    plates, so its stresses, its yield strength and its first yield are None.

    With load combinations it is the response to the ultimate one with the greatest von Mises stress.
    """

    max_twist: float
    """The largest twist, in rad."""
    max_bimoment: float
    """The largest bimoment B, in N mm²."""
    max_minor_moment: float
    """The largest moment Mz about the twisted section's minor axis, in N mm."""
    max_major_moment: float
    """The largest moment My about the twisted section's major axis, in N mm."""
    max_lateral_displacement: float
    """The largest sideways displacement of the shear centre, in mm."""
    max_vertical_displacement: float
    """The largest vertical displacement of the shear centre, in mm."""
    positions: dict[str, float]
    """The x of each of those six maxima by its name, in mm. It is 0 for a maximum that is zero."""
    max_normal_stress: float | None
    """The largest normal stress over all stations and plates, in MPa."""
    max_shear_stress: float | None
    """The largest shear stress over all stations and plates, in MPa."""
    max_von_mises_stress: float | None
    """The largest von Mises stress over all stations and plates, in MPa."""
    worst_stress: Stress | None
    """The point with the largest von Mises stress, and its stresses."""
    yield_strength: float | None
    """The fy of the thickest plate, in MPa. It is None if the material gives none."""
    first_yield_load_factor: float | None
    """The load factor at which the von Mises stress first reaches fy. If it is None, a note says why.

    The search for it is made when this or `notes` is first read.
    """
    reactions: tuple[Reaction, ...]
    """The concentrated forces of the supports and restraints, in the order of x."""
    diagrams: Diagrams = field(repr=False)
    """The displacements and section forces along the member."""
    stresses: Envelope | None = field(repr=False)
    """The largest stresses in the section, at each x of the diagrams."""
    path: LoadPath = field(repr=False)
    """How the displacements grew with the load factor."""
    first_order: bool
    """Whether equilibrium was taken on the unloaded member."""
    twist_stiffening: bool
    """Whether the torque of the fibres that twist stretches was included."""
    error_estimate: float
    """The estimated error of the discretisation, relative to each quantity's largest value."""
    notes: tuple[Notice, ...]
    """What the model leaves out for this member, or why a result is missing or zero."""
    _warnings: tuple[Notice, ...] = field(repr=False)
    """The warnings that need no comparison with a flexible web."""
    _state: Equilibrium = field(repr=False)
    _worst_station: int = field(repr=False)
    """The index of `worst_stress` among the stations of the diagrams."""

    _deferred: ClassVar[tuple[str, ...]] = ("warnings",)

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        """Where the theory is unsafe, and what was assumed. The flexible web is compared when this is first read."""
        if self.combinations:
            with sharing():
                return self._all_warnings()
        return (*flexible_web_warnings(self.member), *self._warnings)

    @property
    def member(self) -> Member:
        """The member that was analysed."""
        return self._state.equations.mesh.member

    def _stations(self, x: Any) -> Stations:
        """Stations at one position or several. One at a node belongs to the element after it."""
        L = self.member.length
        xs = np.array([_length("x", position) for position in np.ravel(np.array(x, dtype=object))])
        on_member = (xs >= 0) & (xs <= L * (1 + SAME_PLACE))
        if not xs.size or not on_member.all():
            raise InputError(f"x must lie on the member, from 0 to {L:g} mm.")
        return Stations(xs, xs + 1e-9 * L)

    def at(self, x: Any) -> Diagrams:
        """The diagrams at any positions. At a jump they give the value just after it.

        Args:
            x: One position or a sequence of them, each in mm or as a text such as "2 m".

        Returns:
            Numbers for one position, and arrays for a sequence.

        Raises:
            InputError: A position is not a length, or lies off the member.
        """
        diagrams = self._state.at(self._stations(x))
        if np.ndim(x):
            return diagrams
        return Diagrams(*(values[0] for values in vars(diagrams).values()))

    def stress(self, x: float | str, y: float | str, z: float | str) -> Stress:
        """The stresses at a point of the section, on the nearest plate. Where plates meet, on the most stressed.

        Args:
            x: The position along the member. Each argument is in mm, or a text such as "2 m".
            y: The point's place across the section, in the coordinates that `worst_stress` has.
            z: Its height, in the same coordinates.

        Raises:
            InputError: The point lies off the member or on no plate, or the section is given by its constants.
        """
        if self.stresses is None:
            raise InputError(
                "A section given by its constants has no stresses. Give its dimensions or plates."
            )
        return stress_at(self._state, self._stations(_length("x", x)), _length("y", y), _length("z", z))

    def to_csv(self, path: str | os.PathLike[str], table: str = "diagrams") -> None:
        """Write one table of the response as CSV, in N, mm and rad.

        Args:
            path: The file to write.
            table: "diagrams", which includes the stresses, or the load "path", or the "reactions".

        Raises:
            InputError: The table is none of those.
        """
        from beamstab.io.response_csv import write_response

        write_response(self, path, table)
