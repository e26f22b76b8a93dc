"""The forces and the critical factors of one set of loads in the plane, at any load factor."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from beamstab.analysis.buckling.rigid_sections import in_plane_factor
from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.beam import input_warnings
from beamstab.beam.applicability import is_coupled
from beamstab.beam.load_case import loads_of, under_factor
from beamstab.design import critical_factor
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.forces import InPlaneForces
from beamstab.errors import AnalysisError, InputError
from beamstab.model.member import Member
from beamstab.notices import Notice

NEAR_FACTOR = 0.01
"""An analysis of the flexible web this close to a load factor, as a share of it, needs no other."""


class CriticalLoads:
    """The analyses of a member that is loaded in its plane. Each is made once, and only when it is asked for.

    A method that takes a load `factor` gives a critical factor on all the loads at that factor, the constant ones too.
    """

    def __init__(self, member: Member) -> None:
        self.member = member
        self.model = member.design.model
        factored, constant = loads_of(member)
        self.has_constant_loads = bool(constant)
        self._has_factored_loads = bool(factored)
        self._forces: dict[float, InPlaneForces] = {}
        self._rigid: dict[float, tuple[float, Callable[[], list[Notice]]]] = {}
        self._in_plane: dict[float, float] = {}
        self._webs: dict[float, FlexibleWeb] = {}

    def forces(self, factor: float) -> InPlaneForces:
        """The forces under the constant loads and `factor` times the others."""
        if factor not in self._forces:
            as_given = factor == 1 and not self.has_constant_loads
            self._forces[factor] = InPlaneForces(
                self.member if as_given else under_factor(self.member, factor)
            )
        return self._forces[factor]

    def _like(self, factor: float) -> tuple[float, float]:
        """The load factor whose analysis serves for `factor`, and the multiple of its critical factor that applies."""
        if not self._has_factored_loads:
            return 1.0, 1.0
        if self.has_constant_loads:
            return factor, 1.0
        return 1.0, 1 / factor if factor else math.inf

    def _rigid_analysis(self, factor: float) -> tuple[float, Callable[[], list[Notice]]]:
        if factor not in self._rigid:
            forces = self.forces(factor)
            self._rigid[factor] = (
                critical_factor.rigid_factor(forces.member) if forces.can_buckle else (math.inf, list)
            )
        return self._rigid[factor]

    def rigid(self, factor: float) -> float:
        """The critical factor out of the plane, with rigid sections. It is infinite if there is none."""
        analysed, multiple = self._like(factor)
        return multiple * self._rigid_analysis(analysed)[0]

    @property
    def warnings(self) -> list[Notice]:
        """The warnings of beam theory and of that analysis, under the loads as given."""
        forces = self.forces(1.0)
        limits = input_warnings.theory_limits(forces.member, input_warnings.taper_angles(forces.mesh)[0])
        _, of_analysis = self._rigid_analysis(1.0)
        return [*limits, *of_analysis()]

    def in_plane(self, factor: float) -> float:
        """The critical factor in the plane. If that mode couples with twist, it is the lowest of any direction."""
        if is_coupled(self.member):
            return self.rigid(factor)
        analysed, multiple = self._like(factor)
        if analysed not in self._in_plane:
            self._in_plane[analysed] = in_plane_factor(self.forces(analysed).member) or math.inf
        return multiple * self._in_plane[analysed]

    def _analyse_web(self, factor: float) -> FlexibleWeb:
        """The flexible web's factors. They are kept, to interpolate between."""
        if factor not in self._webs:
            forces = self.forces(factor)
            if forces.can_buckle:
                self._webs[factor] = critical_factor.flexible_factors(forces.member)
            else:
                self._webs[factor] = FlexibleWeb(math.inf, member=math.inf, weighted=math.inf)
        return self._webs[factor]

    @property
    def web(self) -> FlexibleWeb:
        """The flexible web's factors on all the loads as they are given."""
        return self._analyse_web(1.0)

    def _web_analysed_near(self, factor: float) -> bool:
        return any(abs(analysed - factor) <= NEAR_FACTOR * factor for analysed in self._webs)

    @property
    def interpolates(self) -> bool:
        """Whether the flexible web is in use, and its factor is exact only where it has been analysed."""
        is_mixed = self.has_constant_loads and self._has_factored_loads
        return is_mixed and self.model != "vlasov" and bool(self._webs) and self.web.weighted is not None

    def refine(self, factor: float) -> bool:
        """Analyses the flexible web at this factor too, if that can change anything. Returns whether it did."""
        if not self.interpolates or self._web_analysed_near(factor):
            return False
        self._analyse_web(factor)
        return True

    def _flexible(self, factor: float) -> float | None:
        """The flexible web's critical factor, or None if it is not known.

        Its reciprocal is nearly linear in `factor`, and is interpolated between the analyses made so far.
        """
        if self.web.weighted is None:
            return None
        analysed, multiple = self._like(factor)
        if analysed == 1:
            return multiple * self.web.weighted
        known = {at: 1 / web.weighted for at, web in self._webs.items() if web.weighted}
        if factor not in known:
            # At the load factor that buckles the member, the critical factor on all the loads is 1.
            buckling = self.on_factored_loads.flexible
            if buckling and buckling < math.inf and not self._web_analysed_near(buckling):
                known[buckling] = 1.0
        if len(known) == 1:
            known[0.0] = 0.0
        factors, reciprocals = np.array(sorted(known.items())).T
        # Beyond the analyses, the nearest interval is extended.
        k = int(np.clip(np.searchsorted(factors, factor), 1, len(factors) - 1))
        share = (factor - factors[k - 1]) / (factors[k] - factors[k - 1])
        reciprocal = float((1 - share) * reciprocals[k - 1] + share * reciprocals[k])
        return 1 / reciprocal if reciprocal > 0 else math.inf

    def at(self, factor: float = 1.0) -> CriticalFactors:
        """The critical factors out of the plane, with rigid sections and with a flexible web."""
        return CriticalFactors(self.rigid(factor), self._flexible(factor), self.model)

    @cached_property
    def on_factored_loads(self) -> CriticalFactors:
        """The critical factors with the constant loads held. They are zero if those alone buckle the member."""
        if not self.has_constant_loads or not self.forces(1.0).can_buckle:
            return self.at()
        try:
            rigid, _ = critical_factor.rigid_factor(self.member)
        except InputError:  # No load in the plane is factored.
            return CriticalFactors(math.inf, None, self.model)
        except AnalysisError:
            rigid = 0.0
        return CriticalFactors(rigid, critical_factor.flexible_factors(self.member).weighted, self.model)

    def web_warnings(self, method: str, by_default: Callable[[], float]) -> list[Notice]:
        """The warning that a flexible web is notably lower than rigid sections, with what a `method` made of it.

        `by_default` gives the utilisation that the method would have, had the user not asked for rigid sections.
        """
        critical = self.at()
        if not (self.on_factored_loads.warnings("") or critical.warnings("")):
            return []
        if self.model == "vlasov":
            utilisation = by_default()
            failure = ", which FAILS" if utilisation > 1 else ""
            consequence = (
                f"The {method} method then gives a utilisation of {utilisation:.3g}{failure}. "
                'Leave out model = "vlasov" to design with it, or stiffen the web.'
            )
        elif critical.weight in (0, 1):
            consequence = "The check uses it."
        else:
            consequence = "The check uses a value between the two."
        warnings = self.on_factored_loads.warnings(consequence)
        return warnings or critical.warnings(f"That is on all the loads. {consequence}")
