"""The check of a member under its load combinations: it is met only if every checked one is."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from beamstab.analysis.combinations import (
    Analysis,
    Loading,
    all_factored,
    analyse,
    case_warnings,
    governing,
    loadings,
    one_by_one,
    rows_of,
)
from beamstab.beam.load_case import COMPONENTS, loads_of
from beamstab.design.result import Check
from beamstab.design.working import verdict
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.notices import Notice
from beamstab.result import CombinationRow, ranked

ROW_KEYS = (
    "passed",
    "utilisation",
    "load_factor",
    "governing",
    "method",
    "critical_factor",
    "flexible_web_factor",
)
"""The values in a combination's row."""

_IN_SERVICE = (
    "A service combination is not checked for resistance. For its deflection, give a deflection_limit."
)


def loads_not_checked(member: Member, choice: str | None) -> str:
    """What a check of this member leaves out of its load combinations, of which the user may have chosen one."""
    if not member.combinations and member.design.is_aisc:
        return "Load combinations: the loads are taken as one combination of the basis, with its load factors in them."
    if not member.combinations:
        return "Load combinations: the loads are taken as design values, with their partial factors in them."
    if choice is not None and len(member.combinations) > 1:
        return "The other load combinations: only the chosen one was checked."
    return "Load combinations other than those given, whose factors are taken to be the code's."


def checks_deflection(member: Member, choice: str | None) -> bool:
    """Whether the check includes a deflection. Raises an InputError for a limit that no combination is subject to."""
    if member.design.deflection_limit is None:
        return False
    if not any(each.limit_state == "service" for each in member.combinations):
        raise InputError(
            "design.deflection_limit is given, but there is no service combination to apply it to. Give each load a "
            'case, and add [[combinations]] of which one has limit_state = "service"; or omit the limit.'
        )
    return any(each.limit_state == "service" for each in loadings(member, choice))


def _has_no_load(member: Member, _error: Exception) -> bool:
    return not loads_of(member).whole.has(*COMPONENTS)


def _ultimate(chosen: list[Loading], choice: str | None) -> list[Loading]:
    """The ultimate ones among the chosen combinations. Raises an InputError if there is none."""
    ultimate = [each for each in chosen if each.limit_state == "ultimate"]
    if ultimate:
        return ultimate
    if choice is not None:
        raise InputError(
            f'combination = "{chosen[0].name}" is a service combination, which is not checked for resistance. '
            "Choose an ultimate one, give design.deflection_limit, or use `beamstab respond` for its deflections."
        )
    raise InputError(
        'Every combination has limit_state = "service", so there is no resistance to check. Add an ultimate one.'
    )


def _as_constant(row: CombinationRow) -> CombinationRow:
    """The row of a combination whose loads are all constant, from its check with them all factored.

    The verdict stands. But a factor on those loads is not what the other rows mean by a load factor.
    """
    result = replace(row.result, critical_factor=None, flexible_web_factor=None, collapse_estimate=None)
    if not result.passed:
        return replace(row, result=replace(result, load_factor=0.0))
    reason = "Its loads are all constant. They were checked, but there is no load factor."
    return replace(row, result=result, reason=reason, _values={"load_factor": None})


def _analysis(solve: Callable[[Member], Check]) -> Analysis:
    return Analysis(
        partial(one_by_one, solve),
        ROW_KEYS,
        lambda result: (not result.passed, result.utilisation),
        _has_no_load,
    )


def _is_constant(loading: Loading) -> bool:
    return not loads_of(loading.member).factored.has(*COMPONENTS)


def _rows(
    chosen: list[Loading], solve: Callable[[Member], Check], warnings: list[Notice], constant: set[str]
) -> list[CombinationRow]:
    """The rows of some combinations, whose criteria bear their names. Those in `constant` have no load to factor."""
    chosen = [
        each._replace(member=all_factored(each.member)) if each.name in constant else each for each in chosen
    ]
    rows = []
    for row in rows_of(chosen, _analysis(solve), warnings):
        if row.result:
            criteria = tuple(replace(each, combination=row.name) for each in row.result.criteria)
            row = replace(row, result=replace(row.result, criteria=criteria))
        rows.append(_as_constant(row) if row.name in constant and row.result else row)
    return rows


def _ultimate_rows(
    member: Member, ultimate: list[Loading], solve: Callable[[Member], Check]
) -> list[CombinationRow]:
    # A combination of constant loads alone must be met like the others. If all are such, the check refuses them.
    constant = {each.name for each in ultimate if _is_constant(each)}
    if len(constant) == len(ultimate):
        constant.clear()
    return _rows(ultimate, solve, case_warnings(member, design=True), constant)


def _service_rows(service: list[Loading], solve: Callable[[Member], Check]) -> list[CombinationRow]:
    """The rows of the service combinations that have loads. One whose deflection does not grow has no load factor."""
    loaded = [each for each in service if loads_of(each.member).whole.has(*COMPONENTS)]
    if not loaded:
        return []
    rows = _rows(loaded, solve, [], {each.name for each in loaded if _is_constant(each)})
    reason = "The loads that are factored cause no deflection, so there is no load factor."
    return [
        replace(row, reason=reason, _values={"load_factor": None}) if row.load_factor == math.inf else row
        for row in rows
    ]


def _service_alone(chosen: Loading, solve: Callable[[Member], Check]) -> Check:
    """The check of the one service combination that the user has chosen."""
    [row] = _rows([chosen], solve, [], set())
    if math.isinf(row.load_factor):
        raise InputError(
            f'Combination "{row.name}": The loads that are factored cause no deflection to check.'
        )
    return governing([row])


def _with_deflection(result: Check, service: list[CombinationRow]) -> Check:
    """The check of the worst ultimate combination, with the criterion of the worst service one."""
    worst = ranked(service)[0].result
    together = verdict([*result.criteria, *worst.criteria], result.stations)
    together["passed"] = result.passed and worst.passed
    combination = worst.combination if together["governing"] == worst.governing else result.combination
    beside = result.interaction_utilisation
    if beside is not None:
        beside = max(beside, worst.utilisation)
    return replace(result, combination=combination, interaction_utilisation=beside, **together)


def check_combinations(
    member: Member,
    choice: str | None,
    check_ultimate: Callable[[Member], Check],
    check_service: Callable[[Member], Check],
) -> Check:
    """The check that governs: of all the combinations, or of the one named `choice`.

    The two functions check a member under the loads of one combination. Without a limit on the deflection, the
    service combinations are not checked.
    """
    chosen = loadings(member, choice)
    if not chosen:
        return analyse(member, None, _analysis(check_ultimate))
    service = []
    reason = _IN_SERVICE
    if member.design.deflection_limit is not None:
        service = [each for each in chosen if each.limit_state == "service"]
        reason = "It has no load."
    if service and choice is not None:
        return _service_alone(service[0], check_service)

    rows = {each.name: CombinationRow(each.name, each.limit_state, None, reason, ROW_KEYS) for each in chosen}
    ultimate_rows = _ultimate_rows(member, _ultimate(chosen, choice), check_ultimate)
    service_rows = _service_rows(service, check_service)
    rows |= {row.name: row for row in (*ultimate_rows, *service_rows)}
    result: Check = governing(list(rows.values()))

    checks: list[Check] = [row.result for row in result._rivals if row.result]
    # The combinations may take different methods, each with its own omissions.
    left_out = [sentence for each in checks for sentence in each.not_checked]
    beside = [each.interaction_utilisation for each in checks if each.interaction_utilisation is not None]
    result = replace(
        result,
        load_factor=min(row.load_factor for row in rows.values() if row.load_factor is not None),
        interaction_utilisation=max(beside) if len(beside) == len(checks) else None,
        not_checked=tuple(dict.fromkeys(left_out)),
        _braces=tuple(analysis for each in checks for analysis in each._braces),
    )
    return _with_deflection(result, service_rows) if service_rows else result
