"""The sections of a member under the first-order forces of a demand, which the code's methods share."""

from functools import cached_property

import numpy as np

from beamstab.arrays import Array
from beamstab.design.demand import Demand
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.section_criteria import section_criteria
from beamstab.design.en1993.section_interaction import PartialFactors, SectionInteraction
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.load_parts import is_strut
from beamstab.design.result import Criterion
from beamstab.design.stations import moment_peaks, stations_of


class SectionsUnderLoad:
    """A member's sections under one set of first-order forces."""

    def __init__(self, sections: MemberSections, loaded: LoadedSections) -> None:
        self.sections = sections
        self.loaded = loaded

    @cached_property
    def interaction(self) -> SectionInteraction:
        """The utilisations of the stations, with the plastic interaction of 6.2.9."""
        settings = self.sections.settings
        gamma = PartialFactors(settings.gamma_M0, settings.gamma_M0, settings.gamma_M1)
        return SectionInteraction(self.sections, self.loaded, gamma, plastic=True)

    @cached_property
    def criteria(self) -> list[Criterion]:
        """The criteria of the cross-section, under normal forces and in shear."""
        return section_criteria(self.interaction, "cross-section", "gamma_M0")


class FirstOrder:
    """A demand, with the sections that resist it at any load factor."""

    def __init__(self, demand: Demand, settings: EurocodeSettings) -> None:
        self.demand = demand
        self.settings = settings
        self._loaded: dict[float, SectionsUnderLoad] = {}

    def _with_stations(self, factor: float, extra: Array) -> SectionsUnderLoad:
        member = self.demand.member
        sections = MemberSections(member, self.settings, stations_of(member, extra), planar=True)
        forces, shears = self.demand.forces(sections.stations, factor)
        # A strut's own criterion takes the shift of its centroid.
        growth = 0.0 if is_strut(member) else 1.0
        return SectionsUnderLoad(sections, sections.under_first_order(forces, shears, growth))

    def _analyse(self, factor: float) -> SectionsUnderLoad:
        """There are stations at the peaks of the moment, and more where a change of class drops the resistance."""
        peaks = moment_peaks(self.demand.critical.forces(factor), stations_of(self.demand.member))
        found = self._with_stations(factor, peaks)

        changes = np.flatnonzero(
            np.diff(np.maximum(found.loaded.classes, 2))
        )  # Classes 1 and 2 resist alike.
        if not len(changes):
            return found
        x = found.sections.x
        tenths = np.linspace(x[changes], x[changes + 1], 11)[1:-1]
        return self._with_stations(factor, np.append(peaks, tenths))

    def at(self, factor: float) -> SectionsUnderLoad:
        """The sections under the constant loads and `factor` times the others."""
        if factor not in self._loaded:
            if factor == 1 or self.demand.has_constant_loads:
                self._loaded[factor] = self._analyse(factor)
            else:
                given = self.at(1.0)
                self._loaded[factor] = SectionsUnderLoad(given.sections, given.loaded.times(factor))
        return self._loaded[factor]
