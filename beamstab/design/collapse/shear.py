"""Shear, which the fibres do not carry: its resistance along the member, and what it takes from the web's strength."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.analysis.second_order.equations import DeformedState, Equations
from beamstab.analysis.second_order.equilibrium import shear_forces
from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh, first_nodes, merged
from beamstab.beam.stations import Stations
from beamstab.design.en1993.member_sections import MemberSections
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.en1993.shear import unit_shear
from beamstab.model.member import Member

LEAST_STRENGTH = 0.02
"""The share of its strength that a web keeps under its full shear, so that its fibres stay well defined."""


class ShearResistance(NamedTuple):
    """Characteristic resistances in N, at some stations."""

    plastic: Array
    """To a shear along z: EN 1993-1-1, 6.2.6."""
    buckling: Array
    """The web's resistance to shear buckling: EN 1993-1-5, 5. It is infinite if the web does not buckle."""
    lateral: Array
    """To a shear along y, by the elastic stresses."""
    opening_rate: Array
    """h′/h, by which sloping flanges take a share of the shear, or add to it."""


class MemberShear:
    """The resistances at the ends and the middle of each part of a member, and between them by interpolation."""

    def __init__(self, member: Member) -> None:
        self.nodes = merged([*first_nodes(member), *(each.x for each in member.stiffeners)], member.length)
        self._stations = Stations.on(self.nodes, lambda _: member.length)
        sections = MemberSections(member, EurocodeSettings(member.design), self._stations, planar=True)
        strength = sections.fy / math.sqrt(3)
        lateral = []
        for resistance in sections.resistances:
            assert isinstance(resistance, PlateResistance)
            unit = unit_shear(resistance)
            lateral.append(1 / (unit.flow[1] / unit.chi).max())
        self._resistance = ShearResistance(
            plastic=strength * [area.area for area in sections.shear_areas],
            buckling=np.array([panel.V_bw for panel in sections.panels]),
            lateral=strength * lateral,
            opening_rate=sections.opening_rate,
        )

    def on(self, mesh: Mesh) -> ShearResistance:
        """The resistances at the quadrature points of a mesh, in their flat order."""
        inside = (mesh.start + mesh.h * mesh.basis.points.clip(1e-4, 1 - 1e-4)).ravel()
        plastic, buckling, lateral, opening_rate = self._resistance
        plastic, flexibility, lateral, opening_rate = (
            np.interp(inside, self._stations.inside, values)
            for values in (plastic, 1 / buckling, lateral, opening_rate)
        )
        return ShearResistance(plastic, 1 / np.maximum(flexibility, 1e-100), lateral, opening_rate)


def shear_usage(resistance: ShearResistance, equations: Equations, state: DeformedState) -> Array:
    """At each station: Vz over its plastic resistance, Vz over its buckling one, and Vy over its own."""
    Vy, Vz, My = (values.ravel() for values in shear_forces(equations, state))
    in_web = np.abs(Vz - My * resistance.opening_rate)
    return np.array(
        [in_web / resistance.plastic, in_web / resistance.buckling, np.abs(Vy) / resistance.lateral]
    )


def web_strength(usage: Array) -> Array:
    """The share of fy that a shear of this `usage` leaves the web for normal stress: 1 − (2·V/VR − 1)², 6.2.8."""
    return np.maximum(1 - np.maximum(2 * usage - 1, 0) ** 2, LEAST_STRENGTH)
