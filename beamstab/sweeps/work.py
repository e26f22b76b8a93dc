"""Solves a chunk of rows. This is all that a worker runs, and only plain values come back."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

import beamstab
from beamstab.analysis.buckling.findings import RigidlyRestrained
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.buckling.rigid_sections import buckle_all
from beamstab.analysis.combinations import case_warnings
from beamstab.beam.applicability import has_flexible_web
from beamstab.beam.sharing import sharing
from beamstab.errors import AnalysisError, InputError
from beamstab.io.tables.numbers import Decimal
from beamstab.io.tables.source import Row
from beamstab.model.member import Member, member_without_length
from beamstab.sweeps.analyses import function_of, scalar_keys, stacked_options
from beamstab.sweeps.cells import refuse_spreadsheet_artefact
from beamstab.sweeps.columns import Layout
from beamstab.sweeps.members import keys_builder

STACK_SIZE = 256
"""The number of rows that are solved together, where the analysis can do that."""

Answer = tuple[tuple[str, ...], list[Any], str] | str
"""A result's keys, their values and its warnings; or the message of an error."""


class Plan(NamedTuple):
    """Everything but the rows that decides the results."""

    base: Member
    whole_member: bool
    """False if only the section, the material and the design of `base` were given."""
    layout: Layout
    decimal: Decimal
    analysis: str
    options: Mapping[str, Any]
    version: str
    """The version of beamstab that every worker must have."""
    from_file: bool
    """Whether the table is a file, in which headings and notes may stand between the rows."""

    def keys_builder(self) -> Callable[[Row], dict[str, Any]]:
        """A function from a row to the keys of its member."""
        return keys_builder(self.base, self.layout, self.decimal, self.from_file)

    @property
    def has_combinations(self) -> bool:
        """Whether the member of any row can have load combinations."""
        return bool(self.base.combinations) or any(
            column.place[0] == "combinations" for column in self.layout.columns
        )

    @property
    def stacked(self) -> BucklingOptions | None:
        """The options for `buckle_all`, if the rows can be stacked. With combinations, `buckle` stacks a row's own."""
        if self.has_combinations or self.options.get("combination") is not None:
            return None
        return stacked_options(self.analysis, self.options)

    @property
    def chunk_size(self) -> int:
        """The number of rows that a worker gets at once."""
        return 1 if self.stacked is None else STACK_SIZE


def _message(error: Exception) -> str:
    """An error as one line, for the column `error`."""
    text = " ".join(str(error).splitlines())
    if isinstance(error, InputError | AnalysisError):
        return text
    return f"The analysis failed unexpectedly ({type(error).__name__}: {text}). Please report this row."


@cache
def _reader(result: type) -> tuple[tuple[str, ...], Callable[[Any], Any]]:
    """The scalar keys of a class of results, and a function that gets their values, followed by a spare one.

    The spare value is there because `attrgetter` returns a tuple only for two keys or more.
    """
    keys = scalar_keys(result)
    return keys, attrgetter(*keys, keys[0])


def _answer(outcome: Any, kind: type | None = None) -> Answer:
    """A result, or an error, in plain Python values. Its keys are those of `kind`, or else of its own class."""
    if isinstance(outcome, Exception):
        return _message(outcome)
    kind = kind or type(outcome)
    keys, read = _reader(kind)
    values = [value.item() if hasattr(value, "item") else value for value in read(outcome)[:-1]]
    # A row does not pay for the comparison with a flexible web: the summary makes it for a sample of rows.
    is_rigid = kind is Buckling
    warnings = (
        (*outcome._warnings, *outcome._reversed_warnings) if is_rigid else getattr(outcome, "warnings", ())
    )
    return keys, values, " ".join(warnings)


def _rigid_answers(members: list[Member], options: BucklingOptions) -> list[Answer]:
    """The answers with rigid sections alone, even where only a flexible web would buckle."""
    answers = []
    for member, outcome in zip(members, buckle_all(members, options), strict=True):
        if isinstance(outcome, Buckling):
            outcome = outcome._with_warnings(*case_warnings(member))
        answer = _answer(outcome, Buckling)
        if isinstance(outcome, RigidlyRestrained) and has_flexible_web(member):
            answer = f"{answer} A flexible web may still buckle it: use `--model distortional`."
        answers.append(answer)
    return answers


def solve_one(plan: Plan, member: Member) -> Answer:
    """The answer for one member. Whatever goes wrong in its analysis becomes a message."""
    analyse = function_of(plan.analysis)
    options = plan.stacked
    try:
        if options is not None:
            return _rigid_answers([member], options)[0]
        if plan.whole_member:
            # A combination that only a flexible web buckles may govern, but must not change the columns.
            is_rigid = plan.has_combinations and stacked_options(plan.analysis, plan.options) is not None
            with sharing():
                return _answer(analyse(member, **plan.options), Buckling if is_rigid else None)
        design = member.design
        from_member = {"material": member.material, "gamma_M0": design.gamma_M0, "edition": design.edition}
        given = {key: value for key, value in plan.options.items() if value is not None}
        return _answer(analyse(member.section, **(from_member | given)))
    except Exception as error:  # Whatever one row does, the others go on.
        return _message(error)


def _solve_all(plan: Plan, members: list[Member]) -> list[Answer]:
    """The answer for each member: from one stack, where the analysis allows it."""
    options = plan.stacked
    if options is not None:
        # If the stack fails as a whole, solving singly finds the row at fault.
        with suppress(Exception):
            return _rigid_answers(members, options)
    return [solve_one(plan, member) for member in members]


def _check_reference(cell: Any, decimal: Decimal) -> None:
    """Refuses a reference that is an ambiguous number, or that a spreadsheet has spoilt."""
    try:
        if isinstance(cell, str) and isinstance(decimal.read(cell), str):
            refuse_spreadsheet_artefact(cell)
    except InputError as error:
        raise InputError(f'reference = "{cell[:60]}" {error}') from None


def solve(plan: Plan, rows: list[Row]) -> list[Answer]:
    """The answer for each row, in order."""
    if plan.version != beamstab.__version__:
        raise AnalysisError(f"A worker has beamstab {beamstab.__version__}. Install {plan.version} on all.")
    # Freeing one large block, never touched, makes glibc keep its heap instead of faulting it in for each stack.
    np.empty(30_000_000, np.uint8)
    keys_of = plan.keys_builder()
    reference = plan.layout.reference
    make_member = Member.from_dict if plan.whole_member else member_without_length
    members = []
    refused = {}
    for index, row in enumerate(rows):
        try:
            member = make_member(keys_of(row))
            if reference is not None and reference < len(row):
                _check_reference(row[reference], plan.decimal)
            members.append(member)
        except Exception as error:
            refused[index] = _message(error)
    answers = iter(_solve_all(plan, members))
    return [refused[index] if index in refused else next(answers) for index in range(len(rows))]
