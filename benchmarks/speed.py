"""Speed on one beam, as ratios within one run: `python -m benchmarks.speed [--peer PATH]`.

PATH is a checkout of PyLTB: see pyltb.py. Without it that table stays.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import itertools
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import beamstab as bs
from beamstab.io.member_file import example_text, parse_keys
from benchmarks import pyltb
from benchmarks.tables import markdown, publish

PAGE = "validation/speed.md"
ROOT = Path(__file__).resolve().parent.parent
EARLIER = "9b6bf33"
"""The release that speed is measured against."""
ROWS = 5000
KEYS = parse_keys(example_text("tapered-beam"))
COMMANDS = ("--help", "buckle beam.toml", "buckle beam.toml --json", "respond beam.toml", "check beam.toml")


def medians(rounds: int, *jobs: tuple[Callable[[], Any], int]) -> list[float]:
    """The seconds that a call of each job takes. Jobs take turns, so that a busy moment slows them all."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for own, (job, calls) in zip(times, jobs, strict=True):
            start = time.perf_counter()
            for _ in range(calls):
                job()
            own.append((time.perf_counter() - start) / calls)
    return [statistics.median(own[1:]) for own in times]


def installed(source: str, target: Path) -> Path:
    """Installs beamstab alone, from a source that pip knows, in the folder `target`, which it returns."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", str(target), source]
    subprocess.run(pip, check=True)
    return target


def earlier_release(folder: Path) -> Path:
    """Installs the commit EARLIER of this repository in a new folder within `folder`, which it returns."""
    return installed(f"git+{ROOT.as_uri()}@{EARLIER}", folder / "earlier")


def one_beam() -> float:
    return bs.buckle(bs.Member.from_dict(KEYS)).load_factor


_shifts = itertools.count(1)


def new_layout() -> float:
    """The same with its kink and load moved a little each time."""
    x = 3000 + 1e-3 * next(_shifts)
    section = KEYS["section"] | {"h": [[0, 240], [x, 600], ["6 m", 240]]}
    return bs.buckle(
        bs.Member.from_dict(KEYS | {"section": section, "loads": [KEYS["loads"][0] | {"x": x}]})
    ).load_factor


def sweep_job(folder: Path, moving: bool = False) -> Callable[[], Any]:
    """ROWS random variants of the beam's depths, flanges and web, from a CSV file to a CSV file.

    With `moving`, the kink and the load under it have a new place in each row.
    """
    ranges = {"h.0.1": (240, 400), "h.1.1": (450, 600), "h.2.1": (240, 400), "web_thickness": (6, 12)}
    ranges |= {"top_flange.width": (120, 200), "bottom_flange.thickness": (10, 16)}
    if moving:
        ranges["h.1.0"] = 2000, 4000
    low, high = np.array(list(ranges.values())).T
    rows = np.random.default_rng(1).uniform(low, high, (ROWS, len(ranges)))
    header = ",".join(f"section.{key} [mm]" for key in ranges)
    if moving:
        rows, header = np.column_stack([rows, rows[:, -1]]), f"{header},loads.0.x [mm]"
    table = folder / f"table-{moving}.csv"
    np.savetxt(table, rows, "%.2f", ",", header=header, comments="")
    member = bs.Member.from_dict(KEYS)

    def job() -> None:
        (folder / "out.csv").unlink(missing_ok=True)
        bs.sweep(member, table, output=folder / "out.csv")

    return job


def beside_peer(checkout: Path, folder: Path) -> str:
    peer = pyltb.solver(checkout, bs.Member.from_dict(KEYS))
    sweeps = (sweep_job(folder), 1), (sweep_job(folder, moving=True), 1)
    theirs, ours, fresh, swept, moved = medians(11, (peer, 20), (one_beam, 150), (new_layout, 150), *sweeps)
    rows = [
        ("PyLTB, 10 elements", f"{peer():.3f}", theirs, ""),
        ("one beam, built and solved", f"{one_beam():.3f}", ours, "10, aiming for 20"),
        ("the same, in a layout never seen before", "", fresh, ""),
        (f"a row of a {ROWS}-row sweep, CSV to CSV", "", swept / ROWS, "40, aiming for 100"),
        ("the same, with the kink and the load moving", "", moved / ROWS, "30"),
    ]
    return markdown(
        ["run", "load factor", "ms a beam", "times PyLTB's speed", "target"],
        [
            (name, factor, f"{1e3 * each:.3g}", f"{theirs / each:.1f}", target)
            for name, factor, each, target in rows
        ],
    )


def start_up(folder: Path) -> str:
    (folder / "beam.toml").write_text(example_text("tapered-beam"), encoding="utf-8")
    releases = earlier_release(folder), installed(str(ROOT), folder / "now")

    def run(release: Path, command: str) -> None:
        environment = os.environ | {"PYTHONPATH": str(release)}
        arguments = [sys.executable, "-m", "beamstab", *command.split()]
        subprocess.run(arguments, cwd=folder, env=environment, check=True, capture_output=True)

    rows = []
    for command in COMMANDS:
        before, now = medians(21, *((partial(run, release, command), 1) for release in releases))
        rows.append((f"`beamstab {command}`", f"{before:.3f}", f"{now:.3f}", f"{now / before:.2f}"))
    return markdown(["command", "earlier [s]", "now [s]", "ratio"], rows)


def growth() -> str:
    rows = []
    for spacing, count in itertools.product(("even", "random"), (20, 200, 2000)):
        shares = (
            np.random.default_rng(count).random(count)
            if spacing == "random"
            else (np.arange(count) + 0.5) / count
        )
        places = (6000 * shares).tolist()
        keys = KEYS | {"restraints": [{"x": x, "level": "top", "lateral": 2000 / count} for x in places]}
        [seconds] = medians(3, (lambda keys=keys: bs.buckle(bs.Member.from_dict(keys)), 1))  # type: ignore[misc]
        tracemalloc.start()
        result = bs.buckle(bs.Member.from_dict(keys))
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        each = f"{1e3 * seconds / count:.2f}"
        rows.append(
            (spacing, count, f"{1e3 * seconds:.0f}", each, f"{peak:.1f}", f"{result.error_estimate:.0e}")
        )
    return markdown(["spacing", "restraints", "ms", "ms each", "peak MB", "error estimate"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, metavar="PATH")
    peer = parser.parse_args().peer
    with tempfile.TemporaryDirectory() as folder:
        if peer:
            publish(PAGE, "peer", beside_peer(peer, Path(folder)))
        publish(PAGE, "start-up", start_up(Path(folder)))
    publish(PAGE, "growth", growth())


if __name__ == "__main__":
    main()
