"""The check of a member: it gives a design code the demand of each set of loads, and says what its verdict rests on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from beamstab.beam import magnitudes
from beamstab.beam.applicability import ALL_CONSTANT, as_member, has_flexible_web
from beamstab.beam.load_case import COMPONENTS, loads_of
from beamstab.design.aisc360.specification import Specification
from beamstab.design.braces import BraceAnalysis, braces_of
from beamstab.design.code import DesignCode
from beamstab.design.combinations import check_combinations, checks_deflection, loads_not_checked
from beamstab.design.cross_section.options import one_of
from beamstab.design.deflection import deflection_check, record_limit
from beamstab.design.demand import Demand
from beamstab.design.en1993.eurocode import Eurocode
from beamstab.design.result import Check
from beamstab.design.settings import DesignSettings
from beamstab.errors import InputError
from beamstab.model.design_options import AISC_2016, AISC_2022, EN_2005, EN_2022, METHODS, MODELS, Design
from beamstab.model.member import Member
from beamstab.notices import Notice

CODES: dict[str, Callable[[Design, bool], DesignCode]] = {
    EN_2005: Eurocode,
    EN_2022: Eurocode,
    AISC_2022: Specification,
    AISC_2016: Specification,
}
"""The rules of each design.code. They are made from the [design] table, and the option `fitted`."""


def checked_options(
    method: str | None = None, model: str | None = None, fitted: bool = False
) -> dict[str, str]:
    """The keys of [design] that the options of `check` override. Raises an InputError for a value that is unknown."""
    if fitted not in (True, False):
        raise InputError(f"fitted = {fitted!r} must be True or False.")
    overrides = {}
    if method is not None:
        overrides["method"] = one_of("method", method, *METHODS)
    if model is not None:
        overrides["model"] = one_of("model", model, *MODELS)
    return overrides


def _code_of(member: Member, fitted: bool) -> DesignCode:
    return CODES[member.design.code or EN_2005](member.design, fitted)


def _refuse_no_load(member: Member) -> None:
    loads = loads_of(member)
    if not loads.whole.has(*COMPONENTS):
        raise InputError("The member has no load, so there is nothing to check. Add [[loads]].")
    if not loads.factored.has(*COMPONENTS):
        raise InputError(ALL_CONSTANT)


def _record_model(member: Member, settings: DesignSettings) -> None:
    if has_flexible_web(member):
        settings.take("model", "distortional", "from 10 % below rigid sections, which stand within 5 %")
    else:
        settings.take("model", "vlasov", "rigid sections: the flexible web is for I-sections and tees")


def _check(member: Member, fitted: bool, left_out: tuple[str, ...], with_deflection: bool) -> Check:
    """The check of resistance under one set of loads. `left_out` says which other loads are not checked."""
    _refuse_no_load(member)
    code = _code_of(member, fitted)
    settings = code.settings
    member = code.adopt(member)
    demand = Demand(member)
    method = code.choose_method(demand)
    _record_model(member, settings)
    settings.warn(*magnitudes.warnings(member, design=True))

    result = code.check(demand, method)
    is_out_of_proportion = any(criterion.kind == "proportions" for criterion in result.criteria)
    if not result.load_factor and demand.has_constant_loads and not is_out_of_proportion:
        text = "The constant loads alone fail the check, so the load factor is zero."
        settings.warn(Notice("constant-loads-fail", text))
    if with_deflection:
        record_limit(settings)
    if not loads_of(member).whole.has("weight"):
        left_out += ("Self-weight, unless it is in the loads given.",)
    in_service = "Twist and vibration" if with_deflection else "Deflection, twist and vibration"
    return replace(
        result,
        settings=tuple(settings.used.values()),
        not_checked=(
            *left_out,
            *code.not_checked(demand, result),
            f"{in_service} in service; fatigue, brittle fracture and fire.",
        ),
        warnings=tuple(settings.warnings()),
        _braces=result._braces or (BraceAnalysis(member, braces_of(member)),),
        _is_aisc=member.design.is_aisc,
    )


def _check_in_service(member: Member, fitted: bool, left_out: tuple[str, ...], alone: bool) -> Check:
    """The check of the deflection under one service combination. If that is checked `alone`, other keys are idle."""
    _refuse_no_load(member)
    code = _code_of(member, fitted)
    settings = code.settings
    result = deflection_check(code.adopt(member), settings, code.deflection_clause)
    record_limit(settings)
    return replace(
        result,
        settings=tuple(settings.used.values()),
        not_checked=(*left_out, "Any resistance: a service combination is checked for its deflection alone."),
        warnings=tuple(settings.warnings() if alone else settings.collected),
        _is_aisc=member.design.is_aisc,
    )


def check(
    member: Member,
    *,
    method: str | None = None,
    model: str | None = None,
    fitted: bool = False,
    combination: str | None = None,
) -> Check:
    """Checks a member under each ultimate combination, or else under its loads as design values.

    The code is `member.design.code`: EN 1993-1-1 by default, or AISC 360.

    With `member.design.deflection_limit`, the deflection under each service combination is checked too.

    Args:
        member: The member. Its material needs a yield strength. Partial factors and curves are in `member.design`.
        method: "general" takes first-order forces and the buckling curves, and is the default for loads in one plane.
            "interaction" is 6.3.3 with Annex B, for a uniform member, and the default under minor-axis moments.
            "second-order" takes the non-linear response of the imperfect member, and is the default with torsion or
            lateral load. "inelastic" divides the load of `collapse` by γM1.
            "hand" is the thesis's first-order method for one eccentric load, which can be unsafe.
            Those five are the Eurocode's. AISC 360 has "chapter-f", the default for a prismatic member between rigid
            braces, and "dg25", the route of Design Guide 25 for any other. This overrides `member.design.method`.
        model: The source of the critical factor. By default an I-section or a tee takes that of its flexible web if
            it is 10 % below that of rigid sections, the latter if it is within 5 %, and a blend between.
            "distortional" always takes the lesser, and "vlasov" always that of rigid sections.
            This overrides `member.design.model`.
        fitted: Whether to add the thesis's fitted exponent to the hand method.
        combination: The name of the one combination to check. By default all are, and the result is that of
            the one with the greatest utilisation.

    Returns:
        The verdict, with its calculation. A check that is not met raises nothing: see `passed`.

    Raises:
        InputError: If an option is unknown, the code or the method does not suit the member, a key belongs to another
            code, there is no load to factor, or the member lacks something that a check needs, such as a yield
            strength, an ultimate combination, or a service combination for its limit on the deflection.
        AnalysisError: If an analysis that the check rests on fails.
    """
    member = as_member(member)
    design = member.design.model_copy(update=checked_options(method, model, fitted))
    design.refuse_other_codes_keys()
    member = member.model_copy(update={"design": design})
    left_out = (loads_not_checked(member, combination),)
    with_deflection = checks_deflection(member, combination)
    ultimate = partial(_check, fitted=fitted, left_out=left_out, with_deflection=with_deflection)
    service = partial(_check_in_service, fitted=fitted, left_out=left_out, alone=combination is not None)
    return check_combinations(member, combination, ultimate, service)
