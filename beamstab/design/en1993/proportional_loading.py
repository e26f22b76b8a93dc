"""The general method's criteria under one set of loads, which all grow together."""

from typing import NamedTuple

from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.in_plane_buckling import InPlaneBuckling
from beamstab.design.en1993.out_of_plane_buckling import out_of_plane_criterion
from beamstab.design.en1993.strut import strut_criterion
from beamstab.design.forces import MAJOR
from beamstab.design.load_parts import is_strut
from beamstab.design.result import Criterion
from beamstab.design.spans import Spans


class Stability(NamedTuple):
    """The criteria of buckling: out of the plane, and then under compression in it."""

    criteria: list[Criterion]
    stocky: bool
    """Whether the buckling curves reduce nothing, so that only the cross-section counts."""


class ProportionalLoading:
    """All that the general method knows of a member at one load factor, apart from its critical factor.

    `spans` does not depend on the loads, and is shared among the loadings of one member.

    Attributes:
        member: The member under all its loads at that factor, none of them constant.
        can_buckle: Whether they bend or compress the member.
        has_shift: Whether it is a strut of class 4, whose utilisation is not in proportion to the loads.
        in_plane: The check in the plane, if the member is compressed.
    """

    def __init__(self, first_order: FirstOrder, factor: float, spans: Spans) -> None:
        self._demand = first_order.demand
        self.member = self._demand.critical.forces(factor).member
        self.under_load = first_order.at(factor)
        self.sections, self.loaded = self.under_load.sections, self.under_load.loaded
        compressed = self.loaded.axial_force > 0
        self.can_buckle = compressed or self.loaded.forces[MAJOR].any()
        self.is_strut = is_strut(self.member)
        self.has_shift = self.is_strut and compressed and bool((self.loaded.classes == 4).any())
        self.in_plane = None
        if compressed and not self.is_strut:
            self.in_plane = InPlaneBuckling(self.member, self.sections, spans).resistance(self.loaded)

    def stability(self, critical: CriticalFactors) -> Stability:
        """The criteria of buckling, with these critical factors out of the plane."""
        if not self.can_buckle:
            return Stability([], stocky=True)
        if self.is_strut:
            criterion, stocky = strut_criterion(self.sections, self.loaded, critical)
            return Stability([criterion], stocky)
        criterion, stocky = out_of_plane_criterion(self._demand, self.under_load, critical, self.in_plane)
        if self.in_plane is None:
            return Stability([criterion], stocky)
        return Stability([criterion, self.in_plane.criterion], stocky and self.in_plane.stocky)
