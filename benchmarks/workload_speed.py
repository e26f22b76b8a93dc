"""Speed on the workload, beside an earlier release and two other programs.

`python -m benchmarks.workload_speed [--members N] [--peer PATH] [--shells N]`. PATH is a checkout of PyLTB.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import numpy as np

import beamstab as bs
from benchmarks import pyltb, workload
from benchmarks.speed import PAGE, ROOT, earlier_release
from benchmarks.stopwatch import ANALYSES, Timing
from benchmarks.tables import markdown, publish

WARM_UP = range(10_000, 10_010)
"""The seeds of other members, which load the code before any is timed."""


class Stopwatch:
    """A process that times one version of beamstab."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process = process

    def time(self, analysis: str, seed: int) -> Timing | None:
        assert self._process.stdin and self._process.stdout
        print(json.dumps([analysis, workload.member(seed)]), file=self._process.stdin, flush=True)
        answer = json.loads(self._process.stdout.readline())
        return Timing(*answer) if answer else None


@contextmanager
def stopwatch(folder: Path, *analyses: str) -> Iterator[Stopwatch]:
    """That of the beamstab in this folder, warmed up for these analyses. It has seen no member that it will time."""
    command = [sys.executable, "-P", str(ROOT / "benchmarks/stopwatch.py")]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        watch = Stopwatch(process)
        for analysis in analyses:
            for seed in WARM_UP:
                watch.time(analysis, seed)
        yield watch


def _ms(seconds: float) -> str:
    return f"{1e3 * seconds:.3g}" if seconds < 1 else f"{1e3 * seconds:.0f}"


def beside_earlier(earlier: Path, members: int) -> tuple[str, str]:
    """The table of today's times, and that of the ratios to the earlier release on the members that both solve."""
    times, ratios = [], []
    for analysis in [name for name in ANALYSES if name != "shell"]:
        with stopwatch(ROOT, analysis) as now, stopwatch(earlier, analysis) as before:
            pairs = {seed: (now.time(analysis, seed), before.time(analysis, seed)) for seed in range(members)}
        own = {seed: timing for seed, (timing, _) in pairs.items() if timing}
        _, first, whole, in_lapack = np.array(list(own.values())).T
        median = np.median(first)
        slowest = list(own)[first.argmax()]
        spread = _ms(median), _ms(np.percentile(first, 99)), f"{_ms(first.max())} ({slowest})"
        share = f"{100 * in_lapack.sum() / first.sum():.0f} %"
        times.append(
            [f"`{analysis}`", len(own), *spread, (first > 30 * median).sum(), share, _ms(np.median(whole))]
        )

        both = np.array([pair for pair in pairs.values() if all(pair)])
        (_, first_now, whole_now, _), (_, first_before, whole_before, _) = np.median(both, axis=0)
        values = both[..., 0]
        changed = (np.abs(values[:, 0] - values[:, 1]) > 0.0025 * np.abs(values[:, 1])).sum()
        speeds = f"{first_before / first_now:.2f}", f"{whole_before / whole_now:.2f}"
        ratios.append([f"`{analysis}`", len(both), _ms(first_before), _ms(first_now), *speeds, changed])
    headings = ["analysis", "members", "median [ms]", "99th percentile", "worst (seed)", "over 30 medians"]
    others = ["analysis", "members", "earlier [ms]", "now [ms]", "times its speed", "for the whole JSON"]
    return (
        markdown([*headings, "in LAPACK", "whole JSON, median [ms]"], times),
        markdown([*others, "results over 0.25 % apart"], ratios),
    )


def _row(name: str, runs: list[tuple[Timing, float, float]]) -> list[object]:
    """A peer's row, from our timing, its seconds and its load factor for each member."""
    ours, theirs = np.array([[timing.first, seconds] for timing, seconds, _ in runs]).T
    differences = [abs(factor / timing.value - 1) for timing, _, factor in runs]
    medians = np.median(theirs), np.median(ours)
    spread = _ms(medians[0]), _ms(np.percentile(theirs, 99)), _ms(theirs.max())
    speed = f"{medians[0] / medians[1]:.3g}"
    return [name, len(runs), *spread, _ms(medians[1]), speed, f"{100 * np.median(differences):.1f} %"]


def beside_peers(checkout: Path, members: int, shells: int) -> str:
    rigid, flexible = "buckle", "buckle --model distortional"
    beams, plates = [], []
    with stopwatch(ROOT, rigid, flexible) as watch:
        for seed in range(members):
            member = bs.Member.from_dict(workload.member(seed))
            ours = watch.time(rigid, seed) if pyltb.can_hold(member) else None
            if ours:
                solve = pyltb.solver(checkout, member)
                start = time.perf_counter()
                factor = solve()
                beams.append((ours, time.perf_counter() - start, factor))
        with_webs = ((seed, watch.time(flexible, seed)) for seed in range(members))
        for seed, ours in islice(filter(lambda pair: pair[1], with_webs), shells):
            theirs = watch.time("shell", seed)
            if ours and theirs:
                plates.append((ours, theirs.first, theirs.value))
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
        times, ratios = beside_earlier(earlier_release(Path(folder)), options.members)
    publish(PAGE, "workload", times)
    publish(PAGE, "earlier", ratios)
    if options.peer:
        publish(PAGE, "programs", beside_peers(options.peer, options.members, options.shells))


if __name__ == "__main__":
    main()
