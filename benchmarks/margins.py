"""Collapse over the workload, and each method's design load beside it: `python -m benchmarks.margins`."""

import itertools
import statistics
import time
from collections import Counter
from contextlib import suppress
from importlib import import_module
from typing import NamedTuple

import numpy as np

import beamstab as bs
from beamstab.design.collapse.collapse import ConstantLoadsCollapse
from beamstab.model.section import is_uniform
from beamstab.sweeps.pool import LocalPool
from benchmarks.collapse import PAGE
from benchmarks.tables import markdown, publish
from benchmarks.verdicts import member

MEMBERS = 500
UNIFORM_MEMBERS = 300
METHODS = ("general", "interaction", "second-order", "inelastic")


class Outcome(NamedTuple):
    """What became of one member."""

    seed: int
    ending: str
    """The limit of its collapse, or why it has none."""
    seconds: float
    error: float
    ratios: dict[str, float]
    """The design load over the collapse load, for the "default" method and any other that was tried and applies."""


def _is_uniform(seed: int) -> bool:
    beam = member(seed)
    return is_uniform(beam.section.dimensions(beam.length))


def outcome(seed: int) -> Outcome:
    """The member's collapse and its default check. A uniform one is checked by every method."""
    beam = member(seed)
    start = time.process_time()
    try:
        result = bs.collapse(beam)
    except ConstantLoadsCollapse:
        return Outcome(seed, "no result: the constant loads are too much", 0.0, 0.0, {})
    except (bs.InputError, bs.AnalysisError):
        return Outcome(seed, "no result: another named cause", 0.0, 0.0, {})
    seconds = time.process_time() - start
    ratios = {}
    for method in (None, *METHODS) if _is_uniform(seed) else (None,):
        with suppress(bs.InputError, bs.AnalysisError):
            ratios[method or "default"] = bs.check(beam, method=method).load_factor / result.load_factor
    return Outcome(seed, result.limit, seconds, result.error_estimate, ratios)


def _endings(outcomes: list[Outcome]) -> str:
    counts = Counter(each.ending for each in outcomes)
    solved = [each for each in outcomes if each.seconds]
    seconds = [each.seconds for each in solved]
    errors = np.array([each.error for each in solved])
    return (
        f"{markdown(['ending', 'members'], counts.most_common())}\n\n"
        f"The processor time is {np.median(seconds):.2f} s in the median, under {np.percentile(seconds, 90):.1f} s for "
        f"nine in ten, and {max(seconds):.1f} s at most. The error estimate is above 0.5 % on "
        f"{(errors > 0.005).sum()} members, and {100 * errors.max():.1f} % at most."
    )


def _row(method: str, outcomes: list[Outcome]) -> list[object]:
    ratios = {each.seed: each.ratios[method] for each in outcomes if method in each.ratios}
    values = list(ratios.values())
    far = [f"{seed}: {ratio:.2f}" for seed, ratio in ratios.items() if ratio > 1.05]
    figures = np.percentile(values, 5), statistics.median(values), max(values)
    above = sum(ratio > 1.005 for ratio in values)
    return [method, len(values), *(f"{each:.2f}" for each in figures), above, ", ".join(far) or "none"]


_HEADINGS = ("method", "members", "5th percentile", "median", "greatest", "above 1.005", "above 1.05 (seed)")


def measured() -> list[Outcome]:
    """The outcomes of the first MEMBERS, and of as many more uniform ones as make UNIFORM_MEMBERS."""
    uniform = itertools.islice(filter(_is_uniform, itertools.count()), UNIFORM_MEMBERS)
    with LocalPool(2) as pool:
        return list(pool.map(outcome, sorted({*range(MEMBERS), *uniform}), chunksize=5))


def write(outcomes: list[Outcome]) -> None:
    first = outcomes[:MEMBERS]
    uniform = [each for each in outcomes if _is_uniform(each.seed)][:UNIFORM_MEMBERS]
    publish(PAGE, "endings", _endings(first))
    publish(PAGE, "default", markdown(_HEADINGS, [_row("default", first)]))
    publish(PAGE, "methods", markdown(_HEADINGS, [_row(method, uniform) for method in METHODS]))


if __name__ == "__main__":
    # The workers find the functions by the module's name, which "__main__" is not.
    margins = import_module("benchmarks.margins")
    margins.write(margins.measured())
