"""Speed on the workload, beside an earlier release and two other programs.

`python -m benchmarks.workload_speed [--members N] [--peer PATH] [--shells N]`. PATH is a checkout of PyLTB.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path

import numpy as np

import beamstab as bs
from benchmarks import pyltb, workload
from benchmarks.speed import EARLIER, PAGE, ROOT, earlier_release, installed
from benchmarks.stopwatch import ANALYSES, Measure, Timing
from benchmarks.tables import markdown, publish

WARM_UP = range(10_000, 10_010)
"""The seeds of other members, which load the code before any is timed."""
TURN = 10
"""The members that one version analyses before it is the other's turn."""
PEER_SEEDS = 2000
"""PyLTB holds few of the members, so it is offered more."""


class Stopwatch:
    """A process that times one version of beamstab."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process = process

    def times(self, analysis: str, seeds: Iterable[int]) -> list[Timing]:
        assert self._process.stdin and self._process.stdout
        members = [workload.member(seed) for seed in seeds]
        print(json.dumps([analysis, members]), file=self._process.stdin, flush=True)
        return [Timing(*answer) for answer in json.loads(self._process.stdout.readline())]

    def time(self, analysis: str, seed: int) -> Timing | None:
        """The timing of one member, if it has a result."""
        [timing] = self.times(analysis, [seed])
        return timing if timing.has_result else None


@contextmanager
def stopwatch(folder: Path, measure: Measure, *analyses: str) -> Iterator[Stopwatch]:
    """That of the beamstab in this folder, warmed up for these analyses. It has seen no member that it will time."""
    command = [sys.executable, "-P", str(ROOT / "benchmarks/stopwatch.py"), measure]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        watch = Stopwatch(process)
        for analysis in analyses:
            watch.times(analysis, WARM_UP)
        yield watch


def _ms(seconds: float) -> str:
    return f"{1e3 * seconds:.3g}" if seconds < 1 else f"{1e3 * seconds:.0f}"


def in_turns(folders: list[Path], measure: Measure, analysis: str, members: int) -> list[dict[int, Timing]]:
    """The timings of each version, by seed. The versions take turns, so that a busy moment slows them all."""
    timings: list[dict[int, Timing]] = [{} for _ in folders]
    with ExitStack() as stack:
        watches = [stack.enter_context(stopwatch(folder, measure, analysis)) for folder in folders]
        for first in range(0, members, TURN):
            seeds = range(first, min(first + TURN, members))
            for own, watch in zip(timings, watches, strict=True):
                own.update(zip(seeds, watch.times(analysis, seeds), strict=True))
    return timings


def _solved_by_both(now: dict[int, Timing], before: dict[int, Timing]) -> list[int]:
    return [seed for seed in now if now[seed].has_result and before[seed].has_result]


def _medians(now: dict[int, Timing], before: dict[int, Timing]) -> tuple[float, float]:
    """The median seconds of each version, on the members that both solve."""
    pairs = [(now[seed].seconds, before[seed].seconds) for seed in _solved_by_both(now, before)]
    own, earlier = np.median(pairs, axis=0)
    return own, earlier


def _spread(timings: dict[int, Timing]) -> list[object]:
    """The count and the median of the members with a result; and the tail of all, for a refusal takes time too."""
    solved = [each.seconds for each in timings.values() if each.has_result]
    seconds = np.array([each.seconds for each in timings.values()])
    median = float(np.median(solved))
    worst = f"{_ms(seconds.max())} ({list(timings)[seconds.argmax()]})"
    return [len(solved), _ms(median), _ms(np.percentile(seconds, 99)), worst, (seconds > 30 * median).sum()]


def beside_earlier(current: Path, earlier: Path, members: int) -> tuple[str, str]:
    """The table of both versions' times, and that of their ratios on the members that both solve."""
    times, ratios = [], []
    for analysis in [name for name in ANALYSES if name != "shell"]:
        now, before = in_turns([current, earlier], "main result", analysis, members)
        whole_now, whole_before = _medians(*in_turns([current, earlier], "whole JSON", analysis, members))
        [clocked] = in_turns([current], "LAPACK", analysis, members)
        _, seconds, in_lapack = np.sum(list(clocked.values()), axis=0)
        times.append([analysis, *_spread(now), f"{100 * in_lapack / seconds:.0f} %"])
        times.append([f"the same in {EARLIER}", *_spread(before), ""])

        both = _solved_by_both(now, before)
        changed = sum(not math.isclose(now[seed].value, before[seed].value, rel_tol=0.0025) for seed in both)
        main_now, main_before = _medians(now, before)
        speeds = f"{main_before / main_now:.2f}", _ms(whole_now), f"{whole_before / whole_now:.2f}"
        ratios.append([analysis, len(both), *speeds, changed])
    spread = ["results", "median [ms]", "99th percentile", "worst (seed)", "over 30 medians", "in LAPACK"]
    speed = "times its speed"
    compared = ["members", speed, "whole JSON [ms]", speed, "results over 0.25 % apart"]
    return markdown(["analysis", *spread], times), markdown(["analysis", *compared], ratios)


def _row(name: str, runs: list[tuple[Timing, float, float]]) -> list[object]:
    """A peer's row, from our timing, its seconds and its load factor for each member."""
    ours, theirs = np.array([[timing.seconds, seconds] for timing, seconds, _ in runs]).T
    differences = [abs(factor / timing.value - 1) for timing, _, factor in runs]
    medians = np.median(theirs), np.median(ours)
    spread = _ms(medians[0]), _ms(np.percentile(theirs, 99)), _ms(theirs.max())
    speed = f"{medians[0] / medians[1]:.3g}"
    return [name, len(runs), *spread, _ms(medians[1]), speed, f"{100 * np.median(differences):.1f} %"]


def beside_peers(checkout: Path, members: int, shells: int) -> str:
    rigid, flexible = "buckle", "buckle --model distortional"
    beams, plates = [], []
    with stopwatch(ROOT, "main result", rigid, flexible) as watch:
        held = [
            seed for seed in range(PEER_SEEDS) if pyltb.can_hold(bs.Member.from_dict(workload.member(seed)))
        ]
        for first in range(0, len(held), TURN):
            seeds = held[first : first + TURN]
            for seed, timing in zip(seeds, watch.times(rigid, seeds), strict=True):
                if timing.has_result:
                    solve = pyltb.solver(checkout, bs.Member.from_dict(workload.member(seed)))
                    start = time.perf_counter()
                    factor = solve()
                    beams.append((timing, time.perf_counter() - start, factor))
        with_webs = ((seed, watch.time(flexible, seed)) for seed in range(members))
        for seed, ours in islice(filter(lambda pair: pair[1], with_webs), shells):
            theirs = watch.time("shell", seed)
            if ours and theirs:
                plates.append((ours, theirs.seconds, theirs.value))
    rows = [_row("PyLTB, against rigid sections", beams), _row("CalculiX, against the flexible web", plates)]
    headings = ["program", "members", "its median [ms]", "99th percentile", "worst", "our median [ms]"]
    return markdown([*headings, "times its speed", "median difference"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=400)
    parser.add_argument("--peer", type=Path, metavar="PATH")
    parser.add_argument("--shells", type=int, default=20)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        current = installed(str(ROOT), Path(folder) / "current")
        times, ratios = beside_earlier(current, earlier_release(Path(folder)), options.members)
    publish(PAGE, "workload", times)
    publish(PAGE, "earlier", ratios)
    if options.peer:
        publish(PAGE, "programs", beside_peers(options.peer, options.members, options.shells))


if __name__ == "__main__":
    main()
