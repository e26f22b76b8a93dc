"""The [design] table as AISC 360 reads it: the edition, and the basis that gives the available strengths."""

from typing import NamedTuple

from beamstab.design.settings import DesignSettings
from beamstab.design.working import Working
from beamstab.model.design_options import AISC_2022


class Factors(NamedTuple):
    """The resistance factor φ of LRFD and the safety factor Ω of ASD, for one limit state."""

    phi: float
    Omega: float


GENERAL = Factors(0.90, 1.67)
"""Those of tensile yielding, compression, flexure, and shear in general."""


class AiscSettings(DesignSettings):
    """The settings of a check to AISC 360."""

    @property
    def is_2022(self) -> bool:
        """Whether the edition is 360-22, and not 360-16."""
        return self.design.code == AISC_2022

    @property
    def is_asd(self) -> bool:
        """Whether the basis is ASD, and not LRFD."""
        return self.take("basis", "LRFD", "the loads are factored ones") == "ASD"

    @property
    def alpha(self) -> float:
        """The multiple of the loads at which second-order effects are taken: C2.1(d)."""
        return 1.6 if self.is_asd else 1.0

    def share(self, factors: Factors = GENERAL) -> float:
        """The available strength over the nominal one."""
        return 1 / factors.Omega if self.is_asd else factors.phi

    def available(self, working: Working, symbol: str, factors: Factors = GENERAL) -> float:
        """Adds the available strength, as `symbol`, to a working whose last step is the nominal strength."""
        nominal = working.steps[-1]
        if self.is_asd:
            working.add("Omega", factors.Omega, note="ASD")
            formula = f"{nominal.symbol}/Omega"
        else:
            working.add("phi", factors.phi, note="LRFD")
            formula = f"phi·{nominal.symbol}"
        return working.add(symbol, self.share(factors) * nominal.value, nominal.kind, formula)
