"""The member with one imperfection: its forces, and how far they use its sections, at any load factor."""

from functools import cached_property, partial
from typing import NamedTuple, cast

import numpy as np

from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.arrays import Array
from beamstab.beam.load_case import as_column, axial_force_varies, axial_part, under_factor
from beamstab.beam.sharing import shared
from beamstab.design.collapse_estimate import collapse_utilisation
from beamstab.design.en1993.imperfections import ImperfectionCase
from beamstab.design.en1993.in_plane_buckling import InPlaneBuckling, bow_moments
from beamstab.design.en1993.member_sections import LENGTH_POWERS, LoadedSections, MemberSections
from beamstab.design.en1993.section_interaction import PartialFactors, SectionInteraction
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.forces import AXIAL, MAJOR
from beamstab.design.spans import Spans
from beamstab.resistance.section_forces import Forces

MAX_HINGES = 3
"""How many peaks of stress along the member are tried as the place of collapse."""

CLEAR_FAILURE = 1.1
"""A utilisation above this stays above 1 on a finer mesh, which can only soften the member."""


class ImperfectState(NamedTuple):
    """An equilibrium of the imperfect member, and its sections under the forces of that equilibrium."""

    equilibrium: Equilibrium
    loaded: LoadedSections


class Outcome(NamedTuple):
    """The load factor that was reached, which is below the one asked for if the path ends, and the utilisation."""

    reached: float
    utilisation: float


def _highest_peaks(values: Array) -> list[int]:
    """The stations of the few highest local maxima above half the greatest. Of equal peaks, only the first counts."""
    neighbours = np.maximum(np.append(0, values[:-1]), np.append(values[1:], 0))
    peaks = np.flatnonzero(values >= neighbours * (1 - 1e-9))
    _, descending = np.unique(-values[peaks].round(6), return_index=True)
    return [k for k in peaks[descending][:MAX_HINGES] if values[k] > 0.5 * values.max()]


class ImperfectMember:
    """The member of `sections` with one imperfection. `gamma` is the partial factor on its normal stresses."""

    def __init__(self, sections: MemberSections, case: ImperfectionCase, gamma: float) -> None:
        member = sections.member
        self.sections = sections
        self.case = case
        self.gamma = gamma
        self.path = EquilibriumPath(member.model_copy(update={"imperfection": case.imperfection}))
        self._spans = shared(member, "spans", partial(Spans, member))
        # The second-order method refuses a section without plates.
        self._resistances = cast(list[PlateResistance], sections.resistances)
        self._states: dict[float, ImperfectState] = {}

    @cached_property
    def _as_column(self) -> InPlaneBuckling:
        return InPlaneBuckling(as_column(self.sections.member), self.sections, self._spans)

    def _in_plane(self, factor: float) -> InPlaneBuckling:
        """The member's modes in its plane, under the axial force of this load factor."""
        member = self.sections.member
        if not axial_force_varies(member):
            return self._as_column
        return InPlaneBuckling(axial_part(under_factor(member, factor)), self.sections, self._spans)

    def _elastic_utilisation(self, forces: Array) -> Array:
        """At each station, the greatest stress on the gross section, over fy."""
        stresses = np.empty(len(self._resistances))
        for resistance, stations in self.sections.stations_by_section.items():
            assert isinstance(resistance, PlateResistance)
            stresses[stations] = np.abs(resistance.unit_stresses @ forces[:, stations]).max(0)
        return stresses / self.sections.fy / self.sections.cos_slope

    def _forces(self, equilibrium: Equilibrium) -> tuple[Array, Array]:
        """The normal forces without their rounding errors, and the shear forces and torques: (4, stations) each."""
        member = self.sections.member
        diagrams = equilibrium.at(self.sections.stations)
        warps = [resistance.body.warps for resistance in self._resistances]
        forces = np.array([diagrams.N, diagrams.My, diagrams.Mz, np.where(warps, diagrams.B, 0.0)])
        magnitudes = np.abs(forces).max(1) / member.section.greatest_depth(member.length) ** LENGTH_POWERS
        forces[magnitudes < 1e-9 * magnitudes.max()] = 0.0
        forces[AXIAL, np.abs(forces[AXIAL]) < 1e-10 * np.abs(forces[AXIAL]).max()] = 0.0
        shears = np.array([diagrams.Vz, diagrams.Vy, diagrams.st_venant_torque, diagrams.warping_torque])
        return forces, shears

    def _loaded(self, equilibrium: Equilibrium, exact: bool, best_classes: Array | int = 1) -> LoadedSections:
        """The sections under the forces of an equilibrium.

        Args:
            equilibrium: The state of the member.
            exact: Whether the stations that have yielded take their class from all their forces.
            best_classes: No station gets a better class than this.
        """
        sections = self.sections
        forces, shears = self._forces(equilibrium)
        elastic = self._elastic_utilisation(forces)
        # A station that has not yielded passes in class 3 as in class 1, so its α may be approximate.
        yielded = elastic >= min(1, 0.999 * elastic.max())
        classes = np.maximum(sections.classes(forces, exact=yielded if exact else None), best_classes)
        # The response does not know of a class 4 shift, so its moment grows here like the softest mode.
        growth = 1 / min(max(equilibrium.margin, 0.01), 1)
        loaded = sections.loaded(forces, shears, classes, growth)
        if self.case.imperfection is None and loaded.axial_force > 0:
            bow = bow_moments(self._in_plane(equilibrium.factor).bows(loaded), loaded.axial_force)
            forces[MAJOR] += np.where(loaded.shifted[MAJOR] < 0, -bow, bow)
            loaded = sections.loaded(forces, shears, classes, growth)
            elastic = self._elastic_utilisation(forces)
        # Below class 4, a section that stays elastic passes, whatever the linear sum says.
        relief = np.minimum(elastic / np.maximum(loaded.linear_sum, 1e-100), 1)
        return loaded._replace(relief=np.where(classes < 4, relief, 1))

    def interaction(self, loaded: LoadedSections) -> SectionInteraction:
        """The utilisations of these sections, with the partial factors of design."""
        settings = self.sections.settings
        gamma = PartialFactors(self.gamma, settings.gamma_M0, settings.gamma_M1)
        return SectionInteraction(self.sections, loaded, gamma)

    def _clearly_fails(self, equilibrium: Equilibrium) -> bool:
        return self.interaction(self._loaded(equilibrium, exact=False)).utilisation > CLEAR_FAILURE

    def _solve(self, factor: float, exact: bool, best_classes: Array | int = 1) -> ImperfectState:
        """The state at a factor, for a search. That needs no fine mesh far beyond its limit, where it costs most."""
        equilibrium = self.path.toward(factor, self._clearly_fails)
        return ImperfectState(equilibrium, self._loaded(equilibrium, exact, best_classes))

    def state(self, factor: float) -> ImperfectState:
        """The state at `factor`, or the last stable one below it."""
        if factor not in self._states:
            self._states[factor] = self._solve(factor, exact=True)
        return self._states[factor]

    def refine(self, factor: float) -> None:
        """Makes `state` converged at this factor even if the check clearly fails there, so that it can be shown."""
        equilibrium = self.path.toward(factor)
        kept = self._states.get(factor)
        if kept is None or kept.equilibrium.equations is not equilibrium.equations:
            self._states[factor] = ImperfectState(equilibrium, self._loaded(equilibrium, exact=True))

    def design(self, factor: float, best_classes: Array | int = 1) -> Outcome:
        """The utilisation of the design resistance. No station gets a better class than its `best_classes`."""
        equilibrium, loaded = self.state(factor)
        if (best_classes > np.maximum(loaded.classes, 2)).any():  # Classes 1 and 2 resist alike.
            equilibrium, loaded = self._solve(factor, exact=True, best_classes=best_classes)
        return Outcome(equilibrium.factor, self.interaction(loaded).utilisation)

    def collapse(self, factor: float) -> Outcome:
        """The utilisation of the ultimate resistance, without partial factors, at the likely places of a hinge."""
        equilibrium, loaded = self._solve(factor, exact=False)
        sums = loaded.linear_sum
        relief = np.zeros_like(sums)
        for k in _highest_peaks(sums):
            resistance = self._resistances[k]
            usage = collapse_utilisation(
                resistance.body, Forces(*loaded.forces[:, k].tolist()), resistance.steel
            )
            relief[k] = usage / self.sections.cos_slope[k] / sums[k]
        interaction = SectionInteraction(
            self.sections, loaded._replace(relief=relief), PartialFactors(1.0, 1.0, 1.0)
        )
        return Outcome(equilibrium.factor, interaction.utilisation)
