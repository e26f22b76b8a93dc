"""Buckling under a lateral load as well: the term in Mz of EN 1993-1-1, Eq. (6.62), with the factors of Annex B."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.load_case import as_column, axial_force_varies, axial_part
from beamstab.beam.mechanisms import Overturns
from beamstab.beam.mesh import merged
from beamstab.beam.stations import Stations
from beamstab.design import critical_factor
from beamstab.design.en1993.buckling_curves import partial_factor, reduction_factor
from beamstab.design.en1993.interaction_factors import Basis, k_zz
from beamstab.design.en1993.moment_factors import uniform_moment_factor
from beamstab.design.en1993.proportional_loading import ProportionalLoading, Stability
from beamstab.design.en1993.section_criteria import worst_station
from beamstab.design.forces import AXIAL, LateralForces
from beamstab.design.result import Criterion
from beamstab.design.working import Working, greatest_utilisation
from beamstab.errors import InputError


class LateralLoad:
    """The first-order minor-axis moments of the loads that cause them."""

    def __init__(self, forces: LateralForces) -> None:
        self.forces = forces
        self.member = forces.member

    @cached_property
    def _critical_force(self) -> float:
        """Ncr out of the plane, under a uniform compression alone."""
        try:
            return critical_factor.rigid_factor(as_column(self.member))[0]
        except Overturns:
            raise InputError(
                "A lifting beam cannot be checked under compression together with a minor-axis moment. Hold its twist."
            ) from None

    def _worst_segment(self, stations: Stations, ratios: Array) -> tuple[int, float]:
        """The station with the greatest product of Cmz and Mz/Mz,Rk, and its Cmz. `ratios` holds Mz/Mz,Rk.

        Each segment between rigid braces has one Cmz. It is 1 if that ends freely, or lies on a continuous restraint.
        """
        member = self.member
        braces = [
            restraint.x
            for restraint in member.boundary_conditions
            if restraint.x is not None and restraint.stiffness("lateral") == math.inf
        ]
        continuous = any(restraint.x is None for restraint in member.restraints)
        candidates = []
        for start, end in pairwise(merged(braces, member.length)):
            inside = np.flatnonzero((stations.inside > start) & (stations.inside < end))
            braced = all(np.isclose(braces, x, rtol=0, atol=1e-6 * member.length).any() for x in (start, end))
            Cm = 1.0
            if braced and not continuous:
                Cm = uniform_moment_factor(stations.x[inside], ratios[inside])
            k = int(inside[worst_station(np.abs(ratios[inside]))])
            candidates.append((k, Cm))
        return max(candidates, key=lambda candidate: candidate[1] * abs(ratios[candidate[0]]))

    def _interaction_factor(
        self, working: Working, loading: ProportionalLoading, Cm: float, gamma: float
    ) -> float:
        """kzz of Table B.1."""
        loaded, curves = loading.loaded, loading.sections.curves
        if loaded.axial_force <= 0:
            return working.add("k_zz", Cm, formula="C_mz")
        n = float((loaded.forces[AXIAL] / loaded.resistance[AXIAL]).max())
        if axial_force_varies(loading.member):
            critical, _ = critical_factor.rigid_factor(axial_part(loading.member))
        else:
            critical = self._critical_force / loaded.axial_force
        lambda_z = working.add("lambda_z", math.sqrt(1 / (n * critical)), note="under compression alone")
        chi_z = reduction_factor(working, curves.flexural("z"), lambda_z, "lambda_z", "z")
        n_z = working.add("n_z", gamma * n / chi_z, note="N,Ed/Nb,z,Rd")
        basis: Basis = "elastic" if loaded.classes.max() > 2 else "plastic"
        if basis == "elastic" and loading.sections.interpolates_class_3:
            basis = "between"
        return k_zz(working, basis, "I" if curves.i_shapes else "other", Cm, lambda_z, n_z)

    def criterion(self, loading: ProportionalLoading, stability: Stability, factor: float) -> Criterion:
        """The utilisation in buckling under the loads in the plane, plus kzz·Mz,Ed/Mz,Rd, at this load factor."""
        sections = loading.sections
        classes = loading.loaded.classes.tolist()
        Mz, *_ = self.forces.at(sections.stations, factor)
        senses = np.where(Mz < 0, -1.0, 1.0)
        Mz_Rk = (
            sections.fy
            * sections.cos_slope
            * [
                resistance.modulus("Mz", senses[k], classes[k])
                for k, resistance in enumerate(sections.resistances)
            ]
        )
        k, Cm = self._worst_segment(sections.stations, Mz / Mz_Rk)

        working = Working()
        u_b = working.add(
            "u_b", greatest_utilisation(stability.criteria), note="of buckling under the loads in the plane"
        )
        Mz_Ed = working.add("Mz_Ed", abs(Mz[k]), "moment", note="of first order")
        working.add("Mz_Rk", Mz_Rk[k], "moment", note=f"class {classes[k]}")
        working.add("C_mz", Cm, note="Table B.3")
        gamma_symbol, gamma = partial_factor(working, sections.settings, stability.stocky)
        kzz = self._interaction_factor(working, loading, Cm, gamma)
        working.add(
            "u", u_b + kzz * gamma * Mz_Ed / Mz_Rk[k], formula=f"u_b + k_zz·{gamma_symbol}·Mz_Ed/Mz_Rk"
        )
        return working.criterion("buckling", "buckling with lateral load", "6.3.3, Annex B", sections.x[k])
