"""A compressed member in its own plane: second-order moments, and the imperfection of EN 1993-1-1, 5.3.2(11).

That imperfection has the shape of the buckling mode, and the size at which a column just reaches its buckling curve.
Each station takes the worse of two: that of the member's lowest mode, and that of its own span's.
"""

import math
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.refinement import Solution
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.stations import Stations
from beamstab.design.en1993.buckling_curves import PLATEAU, partial_factor
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.section_criteria import add_normal_forces, worst_station
from beamstab.design.forces import AXIAL, MAJOR
from beamstab.design.limit_search import find_limit
from beamstab.design.result import Criterion
from beamstab.design.spans import Spans, lowest_mode
from beamstab.design.working import Working
from beamstab.model.member import Member

NEAR_CRITICAL = 1 - 1e-5
"""The greatest N/Ncr for which moments are amplified, so that they stay finite."""
SLIGHT = 1e-6
"""A span with less than this share of the greatest compression has no mode of its own. In a mode it is round-off."""


class InPlaneMode(NamedTuple):
    """A buckling mode over the stations for which it gives the imperfection."""

    stations: slice
    critical_force: float
    """The greatest compression at those stations, at buckling."""
    moments: Array
    """The sizes of its bending moments at those stations, at any scale."""
    note: str


class Bow(NamedTuple):
    """The imperfection in the shape of a mode."""

    mode: InPlaneMode
    share: float
    """The compression that bends this bow, over the greatest in the member. It is 1 if the force is uniform."""
    critical_force: float
    """That compression at buckling."""
    slenderness: float
    amplitude: float
    """e0, at the station that the mode bends most."""
    shape: Array
    """The mode's moment at each of its stations, over that at the one that it bends most."""

    def moments(self, N: float) -> Array:
        """The moments N·e0/(1 − N/Ncr) in the shape of the mode, where N is the member's greatest compression."""
        force = self.share * N
        return force * self.amplitude * self.shape / (1 - min(force / self.critical_force, NEAR_CRITICAL))


class InPlaneResistance(NamedTuple):
    """The check of a member in its plane."""

    criterion: Criterion
    ultimate_factor: float
    """α_ult,k: the factor at which its worst section gives out."""
    stocky: bool
    """Whether it is on the plateau of its buckling curve."""


def bow_moments(bows: list[Bow], N: float) -> Array:
    """At each station, the greatest moment that any of the bows causes. The first bow covers every station."""
    moments = bows[0].moments(N)
    for bow in bows[1:]:
        span = bow.mode.stations
        moments[span] = np.maximum(moments[span], bow.moments(N))
    return moments


def _governing_bow(bows: list[Bow], N: float, k: int) -> tuple[Bow, int]:
    """The bow that causes the greatest moment at station k, and the number of that station among its own."""
    candidates = []
    for bow in bows:
        span = bow.mode.stations
        if span.start <= k < span.stop:
            candidates.append((bow, k - span.start))
    return max(candidates, key=lambda candidate: candidate[0].moments(N)[candidate[1]])


class InPlaneBuckling:
    """The buckling in its plane of a member whose loads are all factored, and compress it."""

    def __init__(self, member: Member, sections: MemberSections, spans: Spans) -> None:
        self.sections = sections
        self._lowest = lowest_mode(member)
        self._critical_factor = self._lowest.factors[0]
        everywhere = slice(0, len(sections.x))
        self._modes = [self._mode(self._lowest, everywhere, "flexural buckling about the major axis")]
        if len(spans.edges) == 2:
            return
        compression = sections.stations.sample(self._lowest.mesh, -self._lowest.state.N[0])
        first_stations = np.searchsorted(sections.stations.inside, spans.edges).tolist()
        for number, (start, stop) in enumerate(pairwise(first_stations)):
            if compression[start:stop].max() > SLIGHT * compression.max():
                note = "of this span alone, restrained by its neighbours"
                self._modes.append(self._mode(spans.mode(number, member), slice(start, stop), note))

    def _mode(self, solution: Solution, span: slice, note: str) -> InPlaneMode:
        """The mode of a solution, with its moments E·Iy·w″ at the stations of `span`. None of them is quite zero."""
        mesh = solution.mesh
        coefficients = solution.coefficients[..., 0].reshape(len(mesh.h), 1, -1)
        curvature = mesh.basis.derivatives(coefficients, mesh.h)[2]
        stations = Stations(self.sections.x[span], self.sections.stations.inside[span])
        moments = stations.sample(mesh, mesh.E * mesh.central.Iy * curvature)
        critical_force = solution.factors[0] * float(stations.sample(mesh, -solution.state.N[0]).max())
        return InPlaneMode(span, critical_force, np.abs(moments) + 1e-100, note)

    def bows(self, loaded: LoadedSections) -> list[Bow]:
        """The imperfection of the member's lowest mode, and then of each span's: e0 = α·(λ − 0.2)·M_Rk/N_Rk."""
        alpha = self.sections.curves.flexural("y").alpha
        bows = []
        for mode in self._modes:
            N_Rk = loaded.resistance[AXIAL, mode.stations]
            M_Rk = loaded.resistance[MAJOR, mode.stations]
            k = worst_station(mode.moments / M_Rk)
            # A force that varies counts by its greatest N/N_Rk, as α_ult,k does in the clause.
            N = loaded.forces[AXIAL, mode.stations]
            force = float(min(N.max(), (N / N_Rk).max() * N_Rk[k]))
            critical_force = float(mode.critical_force * force / N.max())
            slenderness = float(N_Rk[k] / critical_force) ** 0.5
            e0 = alpha * max(slenderness - PLATEAU, 0) * M_Rk[k] / N_Rk[k]
            shape = mode.moments / mode.moments[k]
            bows.append(Bow(mode, force / loaded.axial_force, critical_force, slenderness, float(e0), shape))
        return bows

    def _second_order(self, loaded: LoadedSections, factor: float) -> LoadedSections:
        """The sections of the straight member under `factor` times these first-order forces, with its deflection.

        The moment of a class 4 shift grows like a uniform one, by (1 + n/4)/(1 − n) with n = N/Ncr.
        """
        forces = factor * loaded.forces
        if not loaded.terms[MAJOR].any():
            return loaded._replace(forces=forces, shifted=factor * loaded.shifted)
        mesh = self._lowest.mesh
        amplified = InPlaneState(mesh, amplified_at=factor)
        added = factor * (self._lowest.state.bending[0] - amplified.bending[0])
        n = factor / self._critical_factor
        added_by_shift = (loaded.shifted[MAJOR] - loaded.forces[MAJOR]) * (n + n / 4) / (1 - n)
        forces[MAJOR] += self.sections.stations.sample(mesh, added) + factor * added_by_shift
        return self.sections.loaded(forces, loaded.shears, loaded.classes)

    def resistance(self, loaded: LoadedSections) -> InPlaneResistance:
        """The check of the member in its plane, under these first-order forces."""
        sections = self.sections
        bows = self.bows(loaded)

        second_order = cache(partial(self._second_order, loaded))

        def linear_sum(factor: float) -> Array:
            """N_Ed/N_Rk + (My_Ed + M_0)/My_Rk at each station."""
            M_0 = bow_moments(bows, factor * loaded.axial_force)
            return second_order(factor).linear_sum + M_0 / loaded.resistance[MAJOR]

        ultimate = find_limit(
            lambda factor: (factor, linear_sum(factor).max()),
            guess=1 / loaded.linear_sum.max(),
            cap=NEAR_CRITICAL * self._critical_factor,
            tolerance=1e-10,
        )
        at_limit = second_order(ultimate)
        sums = linear_sum(ultimate)
        k = worst_station(sums)
        N = ultimate * loaded.axial_force
        bow, k_bow = _governing_bow(bows, N, k)
        curve = sections.curves.flexural("y").name
        # The second-order moment may have the other sense, and so another resistance, than the bow was sized with.
        scale = at_limit.resistance[MAJOR, k] / loaded.resistance[MAJOR, k]

        working = Working()
        note = "on all the loads, so that the sum is 1; the forces below are at this factor"
        working.add("alpha_ult_k", ultimate, note=note)
        add_normal_forces(working, sections, at_limit, k, always="My")
        force = "N_Ed"
        if not math.isclose(bow.share * N, at_limit.forces[AXIAL, k]):
            force = "N_m"
            working.add(force, bow.share * N, "force", note="the compression that bends the imperfection")
        working.add("N_cr_y", bow.critical_force, "force", note=bow.mode.note)
        working.add("lambda_y", bow.slenderness, note="√(N_Rk/N_cr,y) where the mode bends the member most")
        working.add("e_0", bow.amplitude, "length", note=f"α·(λy − 0.2)·My,Rk/N_Rk there, on curve {curve}")
        if bow.shape[k_bow] < SLIGHT:  # The mode has no moment at a pin.
            scale = 0.0
        working.add("m", scale * bow.shape[k_bow], note="the mode's moment here, over that there")
        working.add("M_0", scale * bow.moments(N)[k_bow], "moment", f"{force}·e_0·m/(1 − {force}/N_cr_y)")
        working.add(
            "sum", sums[k], formula="N_Ed/N_Rk + (My_Ed + M_0)/My_Rk", note="My,Ed is of second order"
        )
        stocky = all(bow.slenderness <= PLATEAU for bow in bows)
        gamma_symbol, gamma = partial_factor(working, sections.settings, stocky)
        working.add("u", gamma / ultimate, formula=f"{gamma_symbol}/alpha_ult_k")
        criterion = working.criterion(
            "in-plane-buckling", "buckling in the plane", "5.2.2(7), 5.3.2(11)", sections.x[k]
        )
        return InPlaneResistance(criterion, ultimate, stocky)
