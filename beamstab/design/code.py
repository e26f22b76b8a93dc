"""The boundary between the check and a design code."""

from collections.abc import Iterable
from typing import Protocol

from beamstab.design.demand import Demand
from beamstab.design.result import Check
from beamstab.design.settings import DesignSettings
from beamstab.model.member import Member


class DesignCode(Protocol):
    """The rules of one code, for one check under one set of loads.

    A code reads a `Demand`, and returns criteria. The check around it runs the combinations and the deflections, and
    collects the settings and the warnings. `check.py` names the class of each code.
    """

    @property
    def settings(self) -> DesignSettings:
        """The values that the code has used so far, and its warnings."""

    @property
    def deflection_clause(self) -> str:
        """The clause that asks for a limit on deflections."""

    def adopt(self, member: Member) -> Member:
        """The member with any constants that the code prescribes. Raises an InputError if it is out of scope."""

    def choose_method(self, demand: Demand) -> str:
        """The user's method, or else the one that suits the member. Raises an InputError if the user's does not."""

    def check(self, demand: Demand, method: str) -> Check:
        """The criteria under the loads as given, their verdict, and the load factor at which they are just met."""

    def not_checked(self, demand: Demand, result: Check) -> Iterable[str]:
        """What the code's rules leave out of this result, in sentences."""
