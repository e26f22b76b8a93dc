"""The inelastic method: the collapse load of the imperfect, yielding member, over γM1."""

from dataclasses import replace

from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.beam.applicability import has_plane_of_loading
from beamstab.beam.load_case import loads_of, under_factor, with_loads
from beamstab.design import critical_factor
from beamstab.design.collapse.collapse import ConstantLoadsCollapse, collapse_under
from beamstab.design.collapse.result import Collapse
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.result import Check, Criterion
from beamstab.design.working import Working, verdict
from beamstab.model.member import Member
from beamstab.notices import Notice

CLAUSE = "GMNIA, after EN 1993-1-5, Annex C"
_BASIS = Notice(
    "inelastic-basis",
    "This verdict rests on beamstab's collapse analysis, divided by γM1, and not on the code's buckling curves. The "
    "analysis has been compared with other analyses of I-sections, but with no test, and has no factor for its own "
    "uncertainty. Confirm that your code and your checker accept it.",
)
_ABOUT_COLLAPSE_ALONE = ("post-buckling", "deformation-limit")


def _safest(member: Member) -> Collapse:
    """The member's collapse. If its own imperfection misses the mode, the default ones are tried too."""
    result = collapse_under(member)
    if result.limit != "bifurcation" or not member.imperfection:
        return result
    by_default = collapse_under(member.model_copy(update={"imperfection": None}))
    return min(result, by_default, key=lambda each: each.load_factor)


def _resistance(result: Collapse) -> float:
    """The factor at collapse, without any strength beyond the elastic critical load."""
    return min(result.load_factor, result.critical_factor or result.load_factor)


def _criterion(result: Collapse, gamma_symbol: str, gamma: float, loads: str) -> Criterion:
    working = Working()
    working.add("fy", result.yield_strength, "stress", note="of the worst section")
    working.add("alpha_u", result.load_factor, note=f"at collapse, on {loads}; its limit is: {result.limit}")
    formula = "alpha_u"
    if result.critical_factor:
        working.add("alpha_cr", result.critical_factor, note="elastic; no strength beyond it is counted")
        formula = "min(alpha_u, alpha_cr)"
    resistance = working.add("alpha_Rk", _resistance(result), formula=formula)
    working.add(gamma_symbol, gamma)
    working.add("u", gamma / resistance, formula=f"{gamma_symbol}/alpha_Rk")
    return working.criterion("collapse", "collapse", CLAUSE, result.position)


def _record(result: Collapse, settings: EurocodeSettings) -> None:
    """Lists what the analysis assumed among the settings, with the keys of [design] that it read."""
    member, material = result.member, result.member.material
    for key in ("fabrication", "eta", "end_post"):
        if getattr(settings.design, key) is not None:
            settings.take(key, "", "")
    residual = result.residual_stress
    if result.residual_peak:
        residual += f", up to {result.residual_peak:.4g} MPa"
    settings.assume("residual stress", residual, "", default=material.residual_stress is None)
    hardening = f"{material.hardening:g} MPa" if material.hardening else "none"
    settings.assume("hardening", hardening, "", default=material.hardening is None)
    imperfection = result.imperfection
    if result.amplitude:
        imperfection += f" of {result.amplitude:+.4g} mm"
    if result.in_plane_amplitude:
        imperfection += f", and {result.in_plane_amplitude:+.4g} mm in the plane"
    settings.assume("governing imperfection", imperfection, "", default=not member.imperfection)
    settings.warn(_BASIS, *(each for each in result.warnings if each.code not in _ABOUT_COLLAPSE_ALONE))


def _factor_with_constant_loads(member: Member, gamma: float) -> float:
    """The factor on the other loads at which γ times all the loads collapse the member."""
    factored, constant = loads_of(member)
    try:
        return _resistance(_safest(with_loads(member, gamma * factored, gamma * constant)))
    except ConstantLoadsCollapse:
        return 0.0


def inelastic_check(first_order: FirstOrder) -> tuple[Check, FlexibleWeb]:
    """The check by collapse. Its utilisation is that of all the loads growing together."""
    member, settings = first_order.demand.member, first_order.settings
    settings.record_code()
    gamma_symbol, gamma = "gamma_M1", settings.gamma_M1
    if settings.gamma_M0 > gamma:
        gamma_symbol, gamma = "gamma_M0", settings.gamma_M0

    result = _safest(under_factor(member, 1.0))
    criteria = [_criterion(result, gamma_symbol, gamma, "all the loads")]
    factor = 1 / criteria[0].utilisation
    if first_order.demand.has_constant_loads:
        in_order = _factor_with_constant_loads(member, gamma)
        if in_order < 1 <= factor:
            # The order of the loads matters, or the others relieve the constant ones.
            working = Working()
            working.add("alpha_d", in_order, note="on the other loads, once the constant ones are in place")
            working.add("u", 2 - in_order, formula="2 − alpha_d")
            criteria.append(working.criterion("collapse", "collapse with constant loads first", CLAUSE, None))
        factor = min(in_order, factor) if factor < 1 <= in_order else in_order
    _record(result, settings)
    check = Check(method="inelastic", load_factor=factor, **verdict(criteria, None))
    if has_plane_of_loading(member) and loads_of(member).factored.acts_in_plane:
        critical = first_order.demand.critical.on_factored_loads
        check = replace(
            check,
            critical_factor=critical_factor.finite(critical.rigid or None),
            flexible_web_factor=critical_factor.finite(critical.flexible),
        )
    # The analysis has warned of its own flexible web.
    return check, FlexibleWeb(applies=False)
