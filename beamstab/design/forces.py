"""The first-order forces in a member, for any design code."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from beamstab.analysis.buckling.eigenproblem import BASIS
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.load_case import loads_of
from beamstab.beam.mesh import Mesh, first_nodes
from beamstab.beam.stations import Stations
from beamstab.model import profiles
from beamstab.model.member import Member

AXIAL, MAJOR, MINOR, BIMOMENT = range(4)
"""The rows of N, My, Mz and B in an array of normal forces, as in `Forces`."""

Flange = Literal["top", "bottom"]

ROUND_OFF = 1e-10
"""A force below this share of what the loads apply, in like units, is a rounding error."""
NEGLIGIBLE_TORSION = 1e-7
"""Torques and bimoments below this share of it do not make a member one that twists."""


class InPlaneForces:
    """The forces in the plane of a member whose loads are all factored.

    Attributes:
        mesh: The mesh on which they are found.
        state: The state in the plane.
        can_buckle: Whether they bend or compress the member.
    """

    def __init__(self, member: Member) -> None:
        self.member = member
        self.mesh = mesh = Mesh([member], [first_nodes(member)], BASIS)
        self.state = state = InPlaneState(mesh)
        N = -state.N[0]
        N[np.abs(N) <= 1e-10 * np.abs(N).max()] = 0.0
        My = -state.bending[0]
        applied_force = np.abs(state.loads.force).sum() + np.abs(N).max()
        applied_moment = applied_force * member.length + np.abs(state.loads.couple).sum()
        noise = 1e-11 * max(applied_moment, np.abs(My).max())
        if np.abs(My).max() <= noise:
            My = np.zeros_like(My)
        Vz = (My - My[:, :1]) @ BASIS.derivative.T / mesh.h - state.eccentric_couple[0]
        Vz[np.abs(Vz) * mesh.h <= 10 * noise] = 0.0
        self._samples = np.array([N, My, Vz])
        self.can_buckle = bool(N.max() > 0 or My.any())

    def at(self, stations: Stations) -> Array:
        """The rows N, My and Vz at the stations, without their rounding errors about zero."""
        forces = stations.sample(self.mesh, self._samples)
        for force in forces:
            force[np.abs(force) <= 1e-10 * np.abs(force).max()] = 0.0
        return forces


class LateralForces:
    """The forces out of the plane of `member`, which carries only the loads that bend its minor axis.

    A restraint that holds one flange turns some of that bending into torsion.
    """

    def __init__(self, member: Member) -> None:
        self.member = member
        path = EquilibriumPath(member, first_order=True)
        self._equilibria = path.at(0.0), path.at(1.0)
        applied = 0.0
        for action in loads_of(member).whole:
            extent = 1.0 if action.end is None else action.end - action.start
            force, push = (
                extent * max(map(abs, profiles.values(each))) for each in (action.lateral, action.push)
            )
            applied += abs(action.minor_moment) + force * member.length + push * abs(action.eccentricity)
        depth = member.section.greatest_depth(member.length)
        self._noise = ROUND_OFF * applied * np.array([1, depth, 1 / depth, 1, 1])[:, None]

    @cached_property
    def has_torsion(self) -> bool:
        """Whether the member twists."""
        _, bimoment, _, torque, _ = NEGLIGIBLE_TORSION / ROUND_OFF * self._noise
        diagrams = [equilibrium.samples for equilibrium in self._equilibria]
        return any(
            np.abs(each.B).max() > bimoment or np.abs(each.st_venant_torque).max() > torque
            for each in diagrams
        )

    def at(self, stations: Stations, factor: float) -> Array:
        """The rows Mz, B, Vy, St Venant torque and warping torque at the stations, at a load factor."""
        constant, whole = (
            np.array([along.Mz, along.B, along.Vy, along.st_venant_torque, along.warping_torque])
            for along in (equilibrium.at(stations) for equilibrium in self._equilibria)
        )
        for forces in (constant, whole):
            forces[np.abs(forces) <= self._noise] = 0.0
            if not self.has_torsion:
                forces[[1, 3, 4]] = 0.0
        return constant + factor * (whole - constant)


class ConcentratedForce(NamedTuple):
    """The vertical point loads that enter one flange at one place, or the reaction of a support."""

    x: float
    size: float
    """In N. It is positive if it presses the flange against the web, and negative if it pulls it away."""
    flange: Flange
    bearing: float | None
    """The stiff length along x, in mm. It is None if none is given."""
    eccentricity: float = 0.0
    """The greatest distance along y from the middle of the section, in mm."""
    is_reaction: bool = False


def _on_flange(mesh: Mesh, node: int, level: str, offset: float, down: float) -> tuple[float, Flange]:
    """The `size` and the `flange` of a downward force. One that acts on the web is taken to press on a flange."""
    top, bottom = (mesh.node_level(name)[node] for name in ("top", "bottom"))
    height = (mesh.node_level(level)[node] + offset - bottom) / (top - bottom)
    on_top = height > 0.75
    if 0.25 <= height <= 0.75 or (level in ("centroid", "shear-centre") and not offset):
        on_top = down > 0
    return (down, "top") if on_top else (-down, "bottom")


def _together(forces: list[ConcentratedForce]) -> ConcentratedForce:
    """Forces at one place as one, on the shortest of their bearings."""
    return forces[0]._replace(
        size=sum(force.size for force in forces),
        bearing=min((force.bearing for force in forces), key=lambda bearing: bearing or 0.0),
        eccentricity=max(force.eccentricity for force in forces),
    )


def concentrated_forces(member: Member, forces: InPlaneForces) -> list[ConcentratedForce]:
    """The point loads among `forces`, and the reactions of the supports with a bearing, from left to right.

    `member` has the loads as the user gave them, with their bearings. Its section must have a top and a bottom.
    """
    mesh = forces.mesh
    bearings = {number: getattr(load, "bearing", None) for number, load in enumerate(member.loads)}
    eccentricities = {action.origin: abs(action.eccentricity) for action in loads_of(member).whole}
    at_places: dict[tuple[int, str], list[ConcentratedForce]] = {}
    for action in loads_of(forces.member).whole.points:
        if action.down:
            node = mesh.node(0, action.start)
            size, flange = _on_flange(mesh, node, action.level, action.offset, action.down)
            bearing = bearings.get(action.origin.number)
            force = ConcentratedForce(action.start, size, flange, bearing, eccentricities[action.origin])
            at_places.setdefault((node, flange), []).append(force)
    found = list(map(_together, at_places.values()))
    for support in member.supports:
        if support.bearing is not None and support.stiffness("vertical"):
            node = mesh.node(0, support.x)
            up = float(forces.state.reaction[0, node])
            size, flange = _on_flange(mesh, node, support.level, support.offset, -up)
            found.append(ConcentratedForce(support.x, size, flange, support.bearing, is_reaction=True))
    return sorted((force for force in found if force.size), key=lambda force: force.x)
