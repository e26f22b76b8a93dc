"""The elastic critical factor that a check uses, from those of rigid sections and of a flexible web."""

import math
from collections.abc import Callable
from typing import NamedTuple

from beamstab.analysis.buckling.findings import NoBuckling
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.rigid_sections import in_plane_factor, rigid_buckling
from beamstab.analysis.distortional.comparison import GOVERNING, FlexibleWeb, below, flexible_web
from beamstab.analysis.distortional.web_buckling import NOTABLE
from beamstab.beam.applicability import is_coupled
from beamstab.design.load_parts import is_strut
from beamstab.design.working import Working
from beamstab.model.member import Member
from beamstab.notices import ABSURD_LOAD, IN_PLANE_FIRST, Notice

_IRRELEVANT_WARNINGS = (IN_PLANE_FIRST, ABSURD_LOAD)
"""A check has its own criterion in the plane, and judges the loads as the user gave them, not a multiple of them."""


def rigid_factor(member: Member) -> tuple[float, Callable[[], list[Notice]]]:
    """The critical factor of rigid sections, and a function that gives its warnings. It is infinite if nothing buckles.

    It is for buckling out of the plane, but in a strut for buckling in any direction.
    """
    in_plane = math.inf
    if is_strut(member) and not is_coupled(member):
        in_plane = in_plane_factor(member) or math.inf
    try:
        result = rigid_buckling(member, BucklingOptions(reverse=False))
    except NoBuckling:
        return in_plane, list

    def warnings() -> list[Notice]:
        return [each for each in result._warnings if each.code not in _IRRELEVANT_WARNINGS]

    return min(result.load_factor, in_plane), warnings


def flexible_factors(member: Member) -> FlexibleWeb:
    """The factors with a flexible web, of which a check takes the weighted one."""
    return flexible_web(member)


class CriticalFactors(NamedTuple):
    """The critical factors of one set of loads. Each is infinite if no load factor buckles the member."""

    rigid: float
    """The factor of rigid sections."""
    flexible: float | None
    """The factor with a flexible web, or None if it is not known."""
    model: str | None
    """The user's choice of design.model, if any."""

    @property
    def weight(self) -> float:
        """The flexible web's part in the factor: 0 where flexible/rigid is NOTABLE, and 1 where it is GOVERNING.

        It is linear between, which keeps the factor within 5.3 % of the flexible web's. A curved blend would not.
        """
        if self.model == "vlasov" or self.flexible is None or self.flexible >= self.rigid:
            return 0.0
        if self.model == "distortional":
            return 1.0
        weight = (NOTABLE - self.flexible / self.rigid) / (NOTABLE - GOVERNING)
        return min(max(weight, 0.0), 1.0)

    @property
    def factor(self) -> float:
        """The critical factor that the check uses."""
        weight = self.weight
        if self.flexible is None or weight == 0:
            return self.rigid
        if weight == 1:
            return self.flexible
        return weight * self.flexible + (1 - weight) * self.rigid

    def record(
        self, working: Working, symbol: str, loads: str = "on all the loads", letter: str = "alpha"
    ) -> float:
        """Adds both factors to a working, named by `letter`, and then the one in use as `symbol`, which it returns."""
        if self.flexible is None or math.isinf(self.flexible):
            return working.add(symbol, self.rigid, note=f"{loads}, with rigid sections")
        if math.isfinite(self.rigid):
            working.add(f"{letter}_rigid", self.rigid, note=f"{loads}, with rigid sections")
        working.add(f"{letter}_web", self.flexible, note=f"{loads}, with a flexible web")
        if self.weight == 0:
            formula = f"{letter}_rigid"
        elif self.weight == 1:
            formula = f"{letter}_web"
        else:
            working.add(
                "w", self.weight, note="of the flexible web: 0 if it is 5 % lower, 1 if it is 10 % lower"
            )
            formula = f"w·{letter}_web + (1 − w)·{letter}_rigid"
        return working.add(symbol, self.factor, formula=formula)

    def warnings(self, consequence: str) -> list[Notice]:
        """The warning that the flexible web is notably lower, if it is. It ends with the `consequence`."""
        if self.flexible is None or self.flexible >= NOTABLE * self.rigid:
            return []
        difference = below(self.flexible, self.rigid)
        text = f"With a flexible web the critical factor is {self.flexible:.4g}: {difference}. {consequence}"
        return [Notice("flexible-web-lower", text)]


def finite(factor: float | None) -> float | None:
    """The factor as a result reports it: None in place of infinity."""
    return factor if factor is not None and math.isfinite(factor) else None
