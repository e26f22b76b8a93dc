"""The utilisation of every station under normal forces, shear and torsion together.

It is the number u by which all the forces at the station must be divided for the rule to be just met, so it is
proportional to them. The rules are EN 1993-1-1, 6.2.1(7) and 6.2.6 to 6.2.10, and EN 1993-1-5, 5.2 and 7.1.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array, Mask
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.plastic_rules import NO_RULE, PlasticRule
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.en1993.shear import unit_shear
from beamstab.design.en1993.shear_buckling import ROOT3
from beamstab.design.forces import AXIAL, BIMOMENT, MAJOR
from beamstab.design.result import StationValues

_TINY = 1e-60
"""Stands for zero in a divisor."""
_PARTS = 16
"""The parts into which one round of a search divides its range."""


class PartialFactors(NamedTuple):
    """The partial factors on normal stress, on yield in shear, and on shear buckling."""

    normal: float
    shear: float
    shear_buckling: float


def _least_divisor(is_met: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """At each station, the least divisor between `low` and `high` for which a rule is met.

    `is_met` takes several trials for each station, along a first axis. Each round cuts the range to one of its parts.
    """
    low = np.maximum(low, _TINY)
    [met_at_once] = is_met(low[None] * (1 + 1e-12))
    width = np.where(met_at_once, 0.0, np.maximum(high, _TINY) - low)
    steps = np.arange(1, _PARTS)[:, None]
    while (width > 1e-11 * (low + width)).any():
        width = width / _PARTS
        failed = ~is_met(low + steps * width)
        low = low + width * np.logical_and.accumulate(failed).sum(0)
    return np.where(low + width > 2 * _TINY, low + width, 0.0)


class SectionInteraction:
    """The design resistances and the utilisations of loaded sections. Each array has a value for each station.

    A method that takes `u` gives its value under the forces divided by u. With `plastic`, the stations that 6.2.9.1
    covers follow it in place of the linear sum.

    Attributes:
        rule: The plastic interaction of each station's section.
        is_plastic: The stations that follow it: of class 1 or 2, under two or more of N, My and Mz, and no bimoment.
        V: The vertical shear force on the web.
        tau_Rd: The design strength in shear, fy/(√3·γM0).
        V_pl: The plastic resistance to shear, Av·τRd.
        V_bw: The web's resistance to shear buckling. It is infinite if the web does not buckle.
        V_bf_0: What flanges without stress add to it.
        V_max: The upper limit on the sum of the two.
        tau_wall: The shear stress of torsion and Vy in the worst wall, over that wall's χw.
        tau_t: St Venant's stress on the web's faces.
        tau_f: The stress of torsion and Vy that is uniform through the web's thickness.
        flange_utilisation: M/Mf,Rd, with the other normal forces: the greatest of the station's panel.
    """

    def __init__(
        self, sections: MemberSections, loaded: LoadedSections, gamma: PartialFactors, plastic: bool = False
    ) -> None:
        self.sections = sections
        self.loaded = loaded
        self.gamma = gamma
        self.V = loaded.shears[0]
        self.tau_Rd = sections.fy / ROOT3 / gamma.shear
        # A wall that buckles takes the greater of the two partial factors, in place of the one in τRd.
        self._gamma_ratio = min(gamma.shear / gamma.shear_buckling, 1.0)

        areas = [each.area * (self._gamma_ratio if each.buckles else 1.0) for each in sections.shear_areas]
        self.V_pl = self.tau_Rd * areas
        panels = sections.panels
        characteristic = np.array([(panel.V_bw, panel.V_bf_0, panel.V_max) for panel in panels])
        self.V_bw, self.V_bf_0, self.V_max = characteristic.T / gamma.shear_buckling
        self._web_area = np.array([panel.area for panel in panels])
        self.tau_wall, self.tau_t, self.tau_f = self._torsion_stresses()
        self.flange_utilisation = self._flange_utilisation()

        self._terms = gamma.normal * loaded.relief * loaded.terms
        # The web's share of each resistance. One that was not worked out is infinite, and has none.
        finite_resistance = np.where(np.isinf(loaded.flange_resistance), np.nan, loaded.resistance)
        self._web_shares = np.nan_to_num(1 - loaded.flange_resistance / finite_resistance)

        self.is_plastic = (
            plastic & (loaded.classes <= 2) & ((self._terms > 0).sum(0) > 1) & (self._terms[BIMOMENT] == 0)
        )
        self.rule = PlasticRule(*np.zeros((3, len(self.V))))
        if self.is_plastic.any():
            self.rule = PlasticRule(*np.array([each.plastic_rule for each in sections.resistances]).T)
        self.is_plastic &= self.rule.family != NO_RULE

    def _torsion_stresses(self) -> Array:
        """The rows `tau_wall`, `tau_t` and `tau_f`."""
        stresses = np.zeros((3, len(self.V)))
        without_Vz = self.loaded.shears[1:]
        if not without_Vz.any():
            return stresses
        for resistance, stations in self.sections.stations_by_section.items():
            assert isinstance(resistance, PlateResistance)
            unit = unit_shear(resistance)
            shears = without_Vz[:, stations]
            _, st_venant_torque, _ = shears
            # These two have a row for each station, and a column for each plate.
            tau_f = shears.T @ unit.flow[1:]
            tau_t = st_venant_torque[:, None] * unit.twisting
            chi = np.where(unit.chi < 1, unit.chi * self._gamma_ratio, 1)
            shape = resistance.shape
            webs = [*shape.webs, *shape.inner[-1:]] if shape else slice(None)
            stresses[:, stations] = (tau_f / chi + tau_t).max(1), tau_t[:, webs].max(1), tau_f[:, webs].max(1)
        return np.where(stresses > 1e-10 * stresses.max(), stresses, 0.0)

    def _flange_utilisation(self) -> Array:
        terms = np.abs(self.loaded.shifted) / np.maximum(self.loaded.flange_resistance, _TINY)
        at_stations = np.minimum(self.gamma.normal * terms.sum(0), 1e30)
        panel_number = self.sections.panel_number
        of_panels = np.zeros(panel_number.max() + 1)
        np.maximum.at(of_panels, panel_number, at_stations)
        return of_panels[panel_number]

    def V_pl_T(self, u: Array) -> Array:
        """The plastic resistance with torsion, Vpl,T = Vpl·(√(1 − τt/1.25τRd) − τf/τRd): Eqs. (6.26) to (6.28)."""
        root = np.sqrt(np.maximum(1 - self.tau_t / (1.25 * self.tau_Rd * u), 0))
        return self.V_pl * np.maximum(root - self.tau_f / (self.tau_Rd * u), _TINY)

    def V_bf(self, u: Array) -> Array:
        """The flanges' contribution, Vbf,Rd = Vbf,0·(1 − (M/Mf,Rd)²): EN 1993-1-5, Eq. (5.8)."""
        return self.V_bf_0 * (1 - np.minimum(self.flange_utilisation / u, 1) ** 2)

    def V_b(self, u: Array) -> Array:
        """The resistance to shear buckling, Vb,Rd = Vbw,Rd + Vbf,Rd ≤ Vmax: EN 1993-1-5, Eq. (5.1)."""
        return np.minimum(self.V_bw + self.V_bf(u), self.V_max)

    def web_resistance(self, u: Array) -> Array:
        """What torsion leaves of the web's own resistance, in yield or in buckling."""
        buckling = self.V_bw - self.tau_f * self._web_area / u
        return np.maximum(np.minimum(self.V_pl_T(u), buckling), _TINY)

    def rho(self, u: Array) -> Array:
        """ρ = (2·V/V_Rd − 1)² above half the web's resistance, and else zero: 6.2.8."""
        return (2 * self.V / u / self.web_resistance(u) - 1).clip(0, 1) ** 2

    @cached_property
    def section_utilisation(self) -> Array:
        """√(n² + (τ/τRd)²), where n is that of the normal forces with the web at (1 − ρ)·fy.

        n is their linear sum, or the number by which they must be divided to meet 6.2.9.1.
        """
        wall = self.tau_wall / self.tau_Rd

        def is_met(u: Array) -> Mask:
            lost = self.rho(u) * self._web_shares[:, None]
            terms = self._terms[:, None] / np.maximum(1 - lost, _TINY)
            met = np.hypot(terms.sum(0), wall) <= u
            if not self.is_plastic.any():
                return met
            n, my, mz, _ = terms / np.sqrt(np.maximum(u**2 - wall**2, _TINY**2))
            return met | (self.is_plastic & self.rule.with_web_reduced(lost[AXIAL]).is_met(n, my, mz))

        without_shear = np.hypot(self._terms.sum(0), wall)
        # The ample divisor leaves the web below half its resistance, so that ρ = 0.
        torsion = (self.tau_t + self.tau_f) / self.tau_Rd + self.tau_f * self._web_area / self.V_bw
        ample = 4 * (self.V / np.minimum(self.V_pl, self.V_bw) + torsion)
        least = np.where(self.is_plastic, np.hypot(self._terms.max(0), wall), without_shear)
        return _least_divisor(is_met, least, np.maximum(without_shear, ample))

    @cached_property
    def normal_utilisation(self) -> Array:
        """The utilisation by the normal forces, as if there were no shear."""
        terms = self._terms[:BIMOMENT]
        linear = self._terms.sum(0)
        plastic = _least_divisor(lambda u: self.rule.is_met(*terms[:, None] / u), terms.max(0), linear)
        return np.where(self.is_plastic, plastic, linear)

    @cached_property
    def shear_yield_utilisation(self) -> Array:
        """The root u of V/u = Vpl,T."""
        t = self.tau_t / (2.5 * self.tau_Rd)
        return t + np.hypot(t, self.V / self.V_pl + self.tau_f / self.tau_Rd)

    @cached_property
    def shear_buckling_utilisation(self) -> Array:
        """The root u of V/u = Vb,Rd, where V includes the web's other shear flows. Zero for a stocky web."""
        V = self.V + self.tau_f * self._web_area
        return _least_divisor(lambda u: u * self.V_b(u) >= V, V / self.V_max, V / self.V_bw)

    @cached_property
    def shear_utilisation(self) -> Array:
        """The greater utilisation of the web, in yield or in buckling."""
        return np.maximum(self.shear_yield_utilisation, self.shear_buckling_utilisation)

    @property
    def utilisation(self) -> float:
        """The greatest utilisation of any station, by either criterion."""
        return float(max(self.section_utilisation.max(), self.shear_utilisation.max()))

    def station_values(self) -> StationValues:
        """The forces, resistances and utilisations that the result reports."""
        loaded = self.loaded
        N, My, Mz, B = loaded.forces + 0.0  # Adding zero turns −0 into 0.
        V_Rd = np.minimum(self.V_pl, self.V_b(np.ones_like(self.V)))
        return StationValues(
            x=self.sections.x,
            section_class=loaded.classes,
            fy=self.sections.fy,
            N=N,
            My=My,
            Mz=Mz,
            B=B,
            Vz=loaded.Vz + 0.0,
            N_Rk=np.nan_to_num(loaded.resistance[AXIAL], posinf=0.0),
            My_Rk=loaded.resistance[MAJOR],
            V_Rd=V_Rd if np.isfinite(V_Rd).all() else None,
            utilisation=self.section_utilisation,
            shear_utilisation=self.shear_utilisation,
        )
