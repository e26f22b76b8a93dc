"""The second-order method, kept below the buckling curves.

The code's bow can leave a beam much stronger than its curve does, one shape of imperfection cannot excite every mode,
and the response knows nothing of a flexible web. So the loads in the plane must pass the general method too, with room
for the minor-axis moment of any lateral load: an eccentricity never raises a resistance.
"""

from dataclasses import replace

from beamstab.beam.applicability import has_plane_of_loading, is_wide, refuse_inapplicable
from beamstab.beam.lifting import may_hang
from beamstab.beam.load_case import in_plane_part, loads_of, under_factor
from beamstab.design import load_parts
from beamstab.design.demand import Demand
from beamstab.design.en1993.coupled_ceiling import CoupledCeiling, needs_coupled_ceiling
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.general_method import GeneralMethod
from beamstab.design.en1993.lateral_load import LateralLoad
from beamstab.design.en1993.second_order_method import refuse_constants_section, second_order_check
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.result import Check
from beamstab.design.working import greatest_utilisation, verdict
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.notices import Notice


def _general_method(demand: Demand, settings: EurocodeSettings) -> GeneralMethod | None:
    """The general method for the loads in the plane. None if they have no bifurcation, or bend nothing."""
    member = demand.member
    if not has_plane_of_loading(member):
        return None
    in_plane = in_plane_part(member)
    try:
        refuse_inapplicable(under_factor(in_plane, 1.0), prebuckling=False)
    except InputError:
        return None
    lateral = None if demand.lateral is None else LateralLoad(demand.lateral)
    general = GeneralMethod(FirstOrder(Demand(in_plane), settings), lateral)
    if general.demand.has_constant_loads or general.loading(1.0).loaded.forces.any():
        return general
    return None


def _is_stocky(member: Member, general: GeneralMethod | None) -> bool:
    """Whether the member is too stocky, too well held or too little compressed for γM1 to apply."""
    if load_parts.lateral_part(member) and is_wide(member):
        return False
    if general is None:
        return not loads_of(member).whole.acts_in_plane
    return general.stocky


def _capped(result: Check, ceiling: Check) -> Check:
    """`result` with the lesser load factor, and with those criteria of the general method's check that add to it."""
    added = [
        criterion
        for criterion in ceiling.criteria
        if criterion.kind == "buckling" or criterion.utilisation > 1.001 * result.utilisation
    ]
    criteria = [*result.criteria, *added]
    factor = min(result.load_factor, ceiling.load_factor)
    if factor < 1 and greatest_utilisation(criteria) <= 1:
        # The criterion that fails must be among those shown.
        criteria = [*result.criteria, *ceiling.criteria]
    return replace(result, load_factor=factor, **verdict(criteria, result.stations))


def _with_given_imperfection(
    result: Check, ceiling: Check, general: GeneralMethod, settings: EurocodeSettings
) -> Check:
    """The check with the user's imperfection, which stands in for the curves, but not for a flexible web."""
    if general.critical.at().weight or (
        general.demand.has_constant_loads and general.critical.at(ceiling.load_factor).weight
    ):
        result = _capped(result, general.check(result.load_factor, weighted=True))
        settings.used = general.settings.used | settings.used
    if ceiling.load_factor < 0.99 * result.load_factor:
        text = (
            f"The buckling curves allow a load factor of only {ceiling.load_factor:.4g}. They were not applied, "
            "because the member file gives its own imperfection."
        )
        settings.warn(Notice("curves-not-applied", text))
    return result


def second_order_with_ceiling(
    demand: Demand, settings: EurocodeSettings
) -> tuple[Check, GeneralMethod | None]:
    """The second-order check with the general method's criteria, and that method if it applies."""
    member = demand.member
    refuse_constants_section(member)
    # The general method has settings of its own, which are reported only if its criteria are.
    general = _general_method(demand, EurocodeSettings(settings.design))
    result = second_order_check(member, settings, _is_stocky(member, general))
    if needs_coupled_ceiling(member) and not may_hang(member) and result.load_factor:
        result = _capped(result, CoupledCeiling(FirstOrder(demand, settings)).check(result.load_factor))
    if general is None:
        return result, None
    ceiling = general.check(result.load_factor)
    if member.imperfection and settings.design.model != "distortional":
        result = _with_given_imperfection(result, ceiling, general, settings)
    else:
        result = _capped(result, ceiling)
        settings.used = general.settings.used | settings.used
    collapse = result.collapse_estimate or 0.0
    critical = general.critical.on_factored_loads
    if critical.weight:
        collapse = min(collapse, critical.factor)
    result = replace(result, flexible_web_factor=ceiling.flexible_web_factor, collapse_estimate=collapse)
    return result, general
