"""Writes down a calculation: its steps make a criterion, and the criteria make a verdict."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from beamstab.design.result import Criterion, CriterionKind, StationValues, Step


class Working:
    """The steps of one calculation, in the order in which the user will read them."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def add(self, symbol: str, value: Any, kind: str = "", formula: str = "", note: str = "") -> float:
        """Adds a step, and returns its value. The arguments are the fields of `Step`."""
        # Adding zero turns −0 into 0.
        self.steps.append(Step(symbol, float(value) + 0.0, kind, formula, note))
        return float(value)

    def continued(self) -> "Working":
        """A new working that starts with these steps."""
        working = Working()
        working.steps = self.steps.copy()
        return working

    def criterion(self, kind: CriterionKind, name: str, clause: str, x: float | None) -> Criterion:
        """The criterion whose utilisation is the last step."""
        position = None if x is None else float(x)
        return Criterion(name, clause, self.steps[-1].value, position, tuple(self.steps), kind)

    def appended_to(self, criterion: Criterion, symbol: str) -> Criterion:
        """The criterion, continued by these steps. Its former utilisation takes the name `symbol`."""
        *earlier, former = criterion.steps
        steps = (*earlier, replace(former, symbol=symbol), *self.steps)
        return replace(criterion, steps=steps, utilisation=steps[-1].value)


def worst(criteria: Iterable[Criterion]) -> Criterion:
    """The first criterion with the greatest utilisation, to within rounding."""
    candidates = list(criteria)
    greatest = greatest_utilisation(candidates)
    return next(each for each in candidates if each.utilisation >= greatest * (1 - 1e-9))


def greatest_utilisation(criteria: list[Criterion]) -> float:
    """The utilisation of the criterion that governs."""
    return max(criterion.utilisation for criterion in criteria)


def verdict(criteria: list[Criterion], stations: StationValues | None) -> dict[str, Any]:
    """The fields of `Check` that follow from its criteria.

    A buckling curve that reduces nothing ties with the cross-section, and does not govern.
    """
    utilisation = greatest_utilisation(criteria)
    tied = [criterion for criterion in criteria if criterion.utilisation >= utilisation * (1 - 1e-9)]
    governing = min(tied, key=lambda criterion: criterion.kind == "buckling")
    section_class = None
    if stations is not None and stations.section_class is not None:
        # The class is that of the nearest station, and among equally near ones that of the most used.
        rank = stations.utilisation
        if governing.x is not None:
            rank = rank - 1e9 * abs(stations.x - governing.x)
        section_class = int(stations.section_class[rank.argmax()])
    return {
        "passed": utilisation <= 1,
        "utilisation": utilisation,
        "governing": governing.name,
        "clause": governing.clause,
        "position": governing.x,
        "section_class": section_class,
        "criteria": tuple(criteria),
        "stations": stations,
    }
