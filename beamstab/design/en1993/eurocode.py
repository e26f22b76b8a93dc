"""EN 1993-1-1 and EN 1993-1-5 as a `DesignCode`: the choice among their methods, and what all of those share."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from beamstab.analysis.distortional.comparison import FlexibleWeb, not_compared, refuse_unseen_buckling
from beamstab.beam.applicability import has_compression, refuse_inapplicable
from beamstab.beam.load_case import loads_of
from beamstab.design import load_parts
from beamstab.design.bearings import idle_bearings
from beamstab.design.demand import Demand
from beamstab.design.en1993 import scope
from beamstab.design.en1993.clauses import with_clauses_of_2022
from beamstab.design.en1993.curve_ceiling import second_order_with_ceiling
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.general_method import GeneralMethod
from beamstab.design.en1993.inelastic_method import inelastic_check
from beamstab.design.en1993.interaction_method import InteractionMethod, inapplicable
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.en1993.web_criteria import with_web_criteria
from beamstab.design.hand_method import hand_check
from beamstab.design.result import Check
from beamstab.errors import AnalysisError, InputError
from beamstab.model.design_options import Design
from beamstab.model.member import Member
from beamstab.notices import Notice

Method = Callable[[FirstOrder], tuple[Check, FlexibleWeb]]
"""Gives the check without the web's local criteria, and the flexible web's factors. It adds to the settings."""


def _warn_of_idle_imperfection(first_order: FirstOrder) -> None:
    if first_order.demand.member.imperfection:
        text = "[imperfection] was not used: the buckling curves hold the code's own."
        first_order.settings.warn(Notice("idle-imperfection", text))


def _interaction_utilisation(demand: Demand) -> float | None:
    """The utilisation by the interaction method, or None if that has none. Its settings and warnings are dropped."""
    if any(inapplicable(demand.member)):
        return None
    design = demand.member.design
    try:
        return InteractionMethod(FirstOrder(demand, EurocodeSettings(design)), design.model).utilisation()
    except (InputError, AnalysisError):
        return None


def _general(first_order: FirstOrder) -> tuple[Check, FlexibleWeb]:
    demand = first_order.demand
    refuse_inapplicable(demand.member, prebuckling=False)
    general = GeneralMethod(first_order)
    result = general.check()
    _warn_of_idle_imperfection(first_order)
    first_order.settings.warn(*general.web_warnings())
    return replace(result, interaction_utilisation=_interaction_utilisation(demand)), demand.critical.web


def _interaction(first_order: FirstOrder) -> tuple[Check, FlexibleWeb]:
    result = InteractionMethod(first_order, first_order.settings.design.model).check()
    _warn_of_idle_imperfection(first_order)
    return result, first_order.demand.critical.web


def _second_order(first_order: FirstOrder) -> tuple[Check, FlexibleWeb]:
    demand = first_order.demand
    result, general = second_order_with_ceiling(demand, first_order.settings)
    if general is None:
        reason = "the member has no bifurcation" if loads_of(demand.member).whole.acts_in_plane else ""
        return result, FlexibleWeb(applies=False, reason=reason)
    first_order.settings.warn(*general.web_warnings())
    return result, general.critical.web


def _hand(first_order: FirstOrder, fitted: bool) -> tuple[Check, FlexibleWeb]:
    member = first_order.demand.member
    first_order.settings.warn(*idle_bearings(member, "the hand method does not check the web"))
    return hand_check(member, first_order.settings, fitted)


def _suits_interaction(demand: Demand) -> bool:
    """Whether a doubly symmetric member has minor-axis couples and no torsion, and nothing asks for another method."""
    member = demand.member
    if member.imperfection or not loads_of(member).whole.has("minor_moment") or any(inapplicable(member)):
        return False
    sizes = member.section.sizes_at(0.0, member.length)
    if not PlateResistance(member, sizes, member.design.edition, planar=True).doubly_symmetric:
        return False
    return demand.lateral is not None and not demand.lateral.has_torsion


def _default_method(demand: Demand) -> tuple[str, str]:
    """The method that suits the loads, and why."""
    member = demand.member
    if load_parts.is_strut(member):
        if member.imperfection and member.section.symmetry != "vertical":
            return "second-order", "the strut has an [imperfection]"
        return "general", "the loads are axial and central"
    if _suits_interaction(demand):
        return "interaction", "there is a minor-axis moment, and no torsion"
    reason = next(load_parts.leaves_plane(member), "")
    return ("second-order", reason) if reason else ("general", "the loads act in one plane")


class Eurocode:
    """The rules of EN 1993 for one check. `fitted` is the hand method's option."""

    def __init__(self, design: Design, fitted: bool) -> None:
        self.settings = EurocodeSettings(design)
        self._fitted = fitted
        self._methods: dict[str, Method] = {
            "general": _general,
            "interaction": _interaction,
            "second-order": _second_order,
            "inelastic": inelastic_check,
            "hand": partial(_hand, fitted=fitted),
        }
        self._no_flexible_web = ""

    @property
    def deflection_clause(self) -> str:
        """The clause that asks for a limit on deflections."""
        return "9.2" if self.settings.edition == 2022 else "7.2"

    def adopt(self, member: Member) -> Member:
        """The member as it is: the rules cover every section."""
        return member

    def choose_method(self, demand: Demand) -> str:
        """The user's method, or else the one that suits the loads. Raises an InputError if the user's does not."""
        member = demand.member
        method = self.settings.take("method", *_default_method(demand))
        reason = next(load_parts.leaves_plane(member), "")
        if method == "general" and reason:
            other = "" if any(inapplicable(member)) else " or --method interaction"
            raise InputError(
                f"The general method is for a member that stays in its plane until it buckles, but {reason}. "
                f"Use --method second-order{other}."
            )
        objection = next(inapplicable(member), "") if method == "interaction" else ""
        if objection:
            raise InputError(
                f"The interaction method is for a uniform, symmetric member without torsion, but {objection}. "
                f"Use --method {'second-order' if reason else 'general'}."
            )
        if self._fitted and method != "hand":
            raise InputError(
                f"fitted is an option of the hand method, not of the {method} one. Add --method hand."
            )
        return method

    def _warn_of_rigid_sections(self, web: FlexibleWeb) -> None:
        """Warns that the flexible web gave no factor, if it should have or if the user asked for it."""
        if web.applies:
            self.settings.warn(not_compared(web.reason))
        elif self.settings.design.model == "distortional":
            text = f"The flexible web that was asked for could not be used, and sections were kept rigid: {web.reason}."
            self.settings.warn(Notice("flexible-web-inapplicable", text))

    def check(self, demand: Demand, method: str) -> Check:
        """The criteria of a method and of the web, their verdict, and the load factor at which they are just met."""
        settings = self.settings
        first_order = FirstOrder(demand, settings)
        result, web = self._methods[method](first_order)
        if method != "hand":
            result = with_web_criteria(result, first_order)
        if result.passed and has_compression(demand.member) and (result.interaction_utilisation or 0.0) > 1:
            text = (
                f"The interaction method is not met: its utilisation is {result.interaction_utilisation:.3g}. "
                "The code allows either method, but a national annex may not. See --method interaction."
            )
            settings.warn(Notice("interaction-not-met", text))
        self._no_flexible_web = web.reason
        if web.reason:
            refuse_unseen_buckling(demand.member, web, result.critical_factor or math.inf)
            self._warn_of_rigid_sections(web)
        if settings.edition == 2022:
            result = with_clauses_of_2022(replace(result, settings=tuple(settings.used.values())))
            settings.used = {setting.key: setting for setting in result.settings}
        scope.record_material(demand.member, result, settings)
        return result

    def not_checked(self, demand: Demand, result: Check) -> Iterator[str]:
        """What the rules leave out of this result, in sentences."""
        return scope.not_checked(demand.member, result, self._no_flexible_web)
