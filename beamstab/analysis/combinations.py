"""Runs an analysis for each load combination of a member, and finds the one that governs.

Each combination becomes an ordinary member, so no solver knows of cases. An analysis brings one function that solves
a list of such members, which differ only in their loads.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from beamstab import later
from beamstab.analysis.buckling.findings import NoBuckling
from beamstab.beam.applicability import can_buckle_under
from beamstab.beam.load_case import loads_of
from beamstab.beam.sharing import sharing
from beamstab.errors import AnalysisError, InputError
from beamstab.model.combinations import cases_of, changed, combined_loads, name_key
from beamstab.model.fields import suggestion
from beamstab.model.member import Member
from beamstab.notices import Notice, quoted
from beamstab.result import CombinationRow, MemberResult, ranked

Failure = InputError | AnalysisError


class Loading(NamedTuple):
    """One combination, as an ordinary member."""

    name: str
    limit_state: str
    member: Member


class Analysis(NamedTuple):
    """What must be known of an analysis to run it for combinations."""

    solve_each: Callable[[list[Member]], Iterable[Any]]
    """Gives the result of each member in turn, or the Failure that it has instead."""
    keys: tuple[str, ...]
    """The attributes of a result that its row shows."""
    severity: Callable[[Any], Any]
    """Of a result. The greatest governs."""
    is_harmless: Callable[[Member, Failure], bool]
    """Whether a member's failure means only that there is nothing to find. It may raise a graver one."""


def attempt(solve: Callable[[Member], Any], member: Member) -> Any:
    """The result of `solve`, or the Failure that it raises."""
    try:
        return solve(member)
    except (InputError, AnalysisError) as error:
        return error


def one_by_one(solve: Callable[[Member], Any], members: Iterable[Member]) -> Iterator[Any]:
    """The result or the Failure of each member, each solved only when it is asked for."""
    return (attempt(solve, member) for member in members)


def loadings(member: Member, choice: object = None) -> list[Loading]:
    """The member's combinations in their order, or only the one named `choice`.

    Raises:
        InputError: No combination has that name.
    """
    combinations = member.combinations
    if choice is not None:
        place = f'combination = "{str(choice)[:80]}"'
        if not combinations:
            raise InputError(f"{place}, but the member has none. Add [[combinations]], or omit the option.")
        names = [each.name for each in combinations]
        combinations = tuple(each for each in combinations if name_key(each.name) == name_key(choice))
        if not combinations:
            raise InputError(f"{place} is not known. {suggestion(choice, names)}")
    result = []
    for each in combinations:
        loaded = changed(member, "combinations", loads=combined_loads(member.loads, each))
        result.append(Loading(each.name, each.limit_state, loaded))
    return result


def contenders(member: Member, choice: object = None) -> list[Member]:
    """The members that may govern: those of the ultimate combinations, else of the others, else the member itself."""
    chosen = loadings(member, choice)
    ultimate = [each for each in chosen if each.limit_state == "ultimate"]
    return [each.member for each in ultimate or chosen] or [member]


def all_factored(member: Member) -> Member:
    """The member with none of its loads constant."""
    return changed(member, "combinations", loads=tuple(changed(load, "constant") for load in member.loads))


def case_warnings(member: Member, design: bool = False) -> list[Notice]:
    """The warnings of cases that never act, or that all act at once. In a `design` check, service does not count."""
    if not member.combinations and all(load.case is None for load in member.loads):
        return []
    cases = cases_of(member.loads)
    if not member.combinations:
        if len(cases) == 1:
            return []
        text = (
            f"The loads name the cases {quoted(cases.values())}, but there are no combinations, so all act together "
            "without factors. Add [[combinations]]."
        )
        return [Notice("cases-not-combined", text)]

    used: set[str] = set()
    ultimate: set[str] = set()
    for combination in member.combinations:
        used.update(combination.acting)
        if combination.limit_state == "ultimate":
            ultimate.update(combination.acting)
    warnings = []
    for key, case in cases.items():
        if key not in used:
            text = f'No combination uses the case "{case}", so its loads were left out. Give it a factor.'
            warnings.append(Notice("case-unused", text))
        elif design and key not in ultimate:
            text = f'Only service combinations use the case "{case}", so its loads were not checked for resistance.'
            warnings.append(Notice("case-only-in-service", text))
    return warnings


def _named(error: Failure, name: str) -> Failure:
    """The same error, with the combination's name before each line."""
    error.args = ("\n".join(f'Combination "{name}": {line}' for line in str(error).splitlines()),)
    return error


def rows_of(
    chosen: Sequence[Loading], analysis: Analysis, warnings: Sequence[Notice]
) -> list[CombinationRow]:
    """A row for each of the `chosen` combinations. Every result gets the `warnings`.

    Raises:
        InputError, AnalysisError: A combination fails in a way that is not harmless, or none that may govern has a
            result. The message starts with its name.
    """
    with sharing():
        return _rows(chosen, analysis, warnings)


def _rows(chosen: Sequence[Loading], analysis: Analysis, warnings: Sequence[Notice]) -> list[CombinationRow]:
    rows = []
    failures = {}
    outcomes = analysis.solve_each([each.member for each in chosen])
    for (name, limit_state, member), outcome in zip(chosen, outcomes, strict=True):
        if isinstance(outcome, MemberResult):
            result = later.changed(outcome._with_warnings(*warnings), combination=name)
            severity = analysis.severity(result)
            rows.append(CombinationRow(name, limit_state, result, None, analysis.keys, severity))
            continue
        try:
            if len(chosen) == 1 or not analysis.is_harmless(member, outcome):
                raise outcome
        except (InputError, AnalysisError) as error:
            raise _named(error, name) from None
        failures[name] = outcome
        rows.append(CombinationRow(name, limit_state, None, " ".join(str(outcome).split()), analysis.keys))

    first = ranked(rows)[0]
    if first.result is None:
        # The loads of each may say something else: one may buckle the member in its plane, or a plate.
        rivals = [row for row in rows if row.limit_state == first.limit_state]
        errors = [_named(failures[row.name], row.name) for row in rivals]
        joined = next((each for each in errors if isinstance(each, AnalysisError)), errors[0])
        joined.args = ("\n".join(map(str, errors)),)
        raise joined
    return rows


def governing(rows: Sequence[CombinationRow]) -> Any:
    """The result of the row that governs, with all the rows and with the warnings of the others."""
    return ranked(rows)[0].result._among(tuple(rows))


def analyse(member: Member, choice: object, analysis: Analysis) -> Any:
    """The result of the governing combination, or of the one named `choice`. Without combinations, the member's own."""
    chosen = loadings(member, choice)
    if chosen:
        return governing(rows_of(chosen, analysis, case_warnings(member)))
    with sharing():
        [outcome] = analysis.solve_each([member])
    if isinstance(outcome, Exception):
        raise outcome
    return outcome._with_warnings(*case_warnings(member))


def cannot_buckle(
    solve_each: Callable[[list[Member]], Iterable[Any]], member: Member, error: Failure
) -> bool:
    """Whether `error`, from the buckling analysis `solve_each`, means only that no load factor buckles the member.

    Raises:
        AnalysisError: The member has no load to factor, and its constant loads alone buckle it.
    """
    factored, constant = loads_of(member)
    if not isinstance(error, InputError) or can_buckle_under(member, factored):
        return isinstance(error, NoBuckling)
    if not can_buckle_under(member, constant):
        return True
    [alone] = solve_each([all_factored(member)])
    if isinstance(alone, NoBuckling):
        return True
    if isinstance(alone, Exception):
        raise alone
    if alone.load_factor is not None and alone.load_factor < 1:
        raise AnalysisError(
            f"The constant loads alone buckle the member, at {alone.load_factor:.4g} times their value. "
            "Reduce them, or let the load factor multiply them."
        )
    return True
