"""The clause numbers of EN 1993-1-1:2022. The rules are written with those of 2005, and renumbered here."""

import re
from dataclasses import replace

from beamstab.design.result import Check, Criterion

IN_2022 = {
    "5.2.1": "7.2.1",
    "5.2.2(7)": "7.2.2",
    "5.3.2": "7.3.3",
    "5.3.2(11)": "7.3.6",
    "5.3.4(3)": "7.3.3.2",
    "6.1": "8.1",
    "6.2.1(7)": "8.2.1(7)",
    "6.2.3": "8.2.3",
    "6.2.4": "8.2.4",
    "6.2.5": "8.2.5",
    "6.2.6": "8.2.6",
    "6.2.6(3)": "8.2.6(3)",
    "6.2.7": "8.2.7",
    "6.2.7(9)": "8.2.7(9)",
    "6.2.8": "8.2.8",
    "6.2.9.1": "8.2.9.1",
    "6.3.1": "8.3.1",
    "6.3.2.1": "8.3.2.1",
    "6.3.2.1(2)": "8.3.2.1",
    "6.3.2.2": "8.3.2.3",
    "6.3.2.2(4)": "8.3.2.3",
    "6.3.3": "8.3.3",
    "6.3.3, Annex B": "8.3.3",
    "6.3.4": "8.3.4",
    "Eq. (6.41)": "Eq. (8.56)",
    "Eq. (6.61)": "Eq. (8.88)",
    "Eq. (6.62)": "Eq. (8.89)",
    "Eqs. (6.26) to (6.28)": "the equations of 8.2.7(9)",
    "Table 5.1": "Table 5.1 of 2005",
    "Table 6.2": "Table 8.3",
    "Table 6.4": "Table 8.4",
    "Table B.1": "Table 8.7",
    "Table B.2": "Table 8.8",
    "Table B.3": "Table 8.9",
}
OTHER_PART = "EN 1993-1-5"
"""What follows these words in a text is numbered as in that part, and stays."""

_LONGEST_FIRST = "|".join(map(re.escape, sorted(IN_2022, key=len, reverse=True)))
_REFERENCE = re.compile(rf"(?<![\w./])({_LONGEST_FIRST})(?![\d(]|\.\d)")


def _renumbered(text: str) -> str:
    own, *rest = text.partition(OTHER_PART)
    return "".join([_REFERENCE.sub(lambda found: IN_2022[found[1]], own), *rest])


def _criterion_of_2022(criterion: Criterion) -> Criterion:
    steps = tuple(replace(step, note=_renumbered(step.note)) for step in criterion.steps)
    return replace(criterion, clause=_renumbered(criterion.clause), steps=steps)


def with_clauses_of_2022(result: Check) -> Check:
    """The check with the numbers of the new edition in its clauses, and in the notes of its working and settings."""
    return replace(
        result,
        clause=_renumbered(result.clause),
        criteria=tuple(map(_criterion_of_2022, result.criteria)),
        segments=tuple(replace(each, note=_renumbered(each.note)) for each in result.segments),
        settings=tuple(replace(each, note=_renumbered(each.note)) for each in result.settings),
    )
