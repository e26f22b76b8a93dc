"""The general method: first-order forces, the member's own critical factor, and the code's buckling curves."""

import math
from functools import partial

from beamstab.beam import input_warnings
from beamstab.beam.applicability import refuse_inapplicable
from beamstab.beam.load_case import under_factor
from beamstab.beam.sharing import shared
from beamstab.design import critical_factor
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.lateral_load import LateralLoad
from beamstab.design.en1993.proportional_loading import ProportionalLoading
from beamstab.design.forces import AXIAL
from beamstab.design.limit_search import NOTHING_TO_FACTOR
from beamstab.design.result import Check, Criterion
from beamstab.design.spans import Spans
from beamstab.design.working import Working, greatest_utilisation, verdict
from beamstab.errors import InputError
from beamstab.notices import Notice


def _weighted(criterion: Criterion, weight: float) -> Criterion:
    """The criterion with its utilisation multiplied by `weight`."""
    if weight == 1:
        return criterion
    working = Working()
    note = "with an imperfection of your own, this counts only as far as the flexible web does"
    working.add("w_curve", weight, note=note)
    working.add("u", weight * criterion.utilisation, formula="w_curve·u_full")
    return working.appended_to(criterion, "u_full")


class GeneralMethod:
    """The general method for a member that is loaded in its plane, at any load factor.

    With `lateral`, the buckling criterion leaves room for the minor-axis moment of those loads.
    """

    def __init__(self, first_order: FirstOrder, lateral: LateralLoad | None = None) -> None:
        self._first_order = first_order
        self.demand = first_order.demand
        self.member = member = self.demand.member
        refuse_inapplicable(under_factor(member, 1.0), prebuckling=False)
        self.settings = first_order.settings
        self.lateral = lateral
        self.critical = self.demand.critical
        self._spans = shared(member, "spans", partial(Spans, member))
        self._loadings: dict[float, ProportionalLoading] = {}

    def loading(self, factor: float) -> ProportionalLoading:
        """The member under its constant loads and `factor` times the others."""
        if factor not in self._loadings:
            self._loadings[factor] = ProportionalLoading(self._first_order, factor, self._spans)
        return self._loadings[factor]

    @property
    def stocky(self) -> bool:
        """Whether the buckling curves reduce nothing under the loads as given."""
        return self.loading(1.0).stability(self.critical.at()).stocky

    def _criteria(self, factor: float, critical: CriticalFactors, weighted: bool = False) -> list[Criterion]:
        """All the criteria at a load factor. For `weighted` see `check`."""
        loading = self.loading(factor)
        stability = loading.stability(critical)
        criteria = [*stability.criteria, *loading.under_load.criteria]
        if self.lateral and stability.criteria:
            criteria.insert(0, self.lateral.criterion(loading, stability, factor))
        if weighted:
            return [_weighted(criterion, critical.weight) for criterion in criteria]
        return criteria

    def _utilisation(self, factor: float, weighted: bool) -> float:
        return greatest_utilisation(self._criteria(factor, self.critical.at(factor), weighted))

    def web_warnings(self) -> list[Notice]:
        """The warning that a flexible web is notably lower than rigid sections, with what the check made of it."""
        by_default = self.critical.at()._replace(model=None)
        if math.isinf(by_default.rigid) and self.loading(1.0).stability(by_default).stocky:
            return []
        return self.critical.web_warnings(
            "general", lambda: greatest_utilisation(self._criteria(1.0, by_default))
        )

    def check(self, cap: float = math.inf, weighted: bool = False) -> Check:
        """The verdict under the loads as given, and the load factor.

        Args:
            cap: The load factor is not sought beyond this.
            weighted: Whether each criterion counts only as far as the flexible web does in the critical factor.
        """
        loading = self.loading(1.0)
        about_input = input_warnings.assumptions if loading.is_strut else input_warnings.input_warnings
        self.settings.warn(*about_input(self.member), *self.critical.warnings)
        if loading.loaded.forces[AXIAL].min() < 0 and loading.can_buckle:
            text = (
                "The tension steadies the member in the critical factor. Check it with its least tension too."
            )
            self.settings.warn(Notice("tension-steadies", text))
        shown_factor = 1.0
        if self.demand.has_constant_loads or self.lateral or weighted or loading.has_shift:
            factor, shown_factor = self.demand.limit(partial(self._utilisation, weighted=weighted), cap)
        elif loading.loaded.forces.any():
            factor = 1 / self._utilisation(1.0, weighted)
        else:
            raise InputError(NOTHING_TO_FACTOR)
        criteria = self._criteria(shown_factor, self.critical.at(shown_factor), weighted)
        critical = self.critical.on_factored_loads
        return Check(
            method="general",
            load_factor=factor,
            critical_factor=critical_factor.finite(critical.rigid or None),
            flexible_web_factor=critical_factor.finite(critical.flexible),
            **verdict(criteria, self.loading(shown_factor).under_load.interaction.station_values()),
        )
