"""The stations at which a design code checks a member."""

from collections.abc import Sequence

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.mesh import first_nodes, merged
from beamstab.beam.stations import Stations
from beamstab.design.forces import InPlaneForces
from beamstab.model.member import Member

INTERVALS = 48
"""The least number of intervals between stations over the member's length."""
INTERVALS_PER_SPAN = 24
"""The least number over each span."""


def stations_of(member: Member, extra: Array | Sequence[float] = ()) -> Stations:
    """Both sides of every support, restraint, load, stiffener, kink and step, the `extra` places, and more between."""
    length = member.length
    supports = merged([support.x for support in member.supports], length)
    nodes = merged([*first_nodes(member), *(stiffener.x for stiffener in member.stiffeners)], length)

    def spacing(x: float) -> float:
        k = int(np.searchsorted(supports, x))
        return min(length / INTERVALS, (supports[k] - supports[k - 1]) / INTERVALS_PER_SPAN)

    return Stations.on(nodes, spacing, extra)


def moment_peaks(forces: InPlaneForces, stations: Stations) -> Array:
    """The x at which the moment peaks, where the shear force passes through zero between two stations."""
    _, _, V = forces.at(stations)
    k = np.flatnonzero(V[:-1] * V[1:] < 0)
    return stations.x[k] + np.diff(stations.x)[k] * V[k] / (V[k] - V[k + 1])
