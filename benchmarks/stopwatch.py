"""Times the beamstab that it can import, of whatever version. Each line of its input and its output is JSON.

Its argument is a `Measure`. It is given the name of an analysis and the keys of some members, and answers with the
fields of a `Timing` for each.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

ANALYSES: dict[str, tuple[str, dict[str, str], str]] = {
    "buckle": ("buckle", {}, "load_factor"),
    "buckle --model distortional": ("buckle", {"model": "distortional"}, "load_factor"),
    "respond": ("respond", {}, "max_von_mises_stress"),
    "respond to first yield": ("respond", {}, "first_yield_load_factor"),
    "check": ("check", {}, "load_factor"),
    "shell": ("shell", {}, "load_factor"),
}
"""The function of each, its options, and its main result."""


Measure = Literal["main result", "whole JSON", "LAPACK"]
"""The time from the keys to the main result; to all that the JSON holds; or the share of the first in LAPACK."""


class Timing(NamedTuple):
    """One analysis of one member. The times are in seconds."""

    value: float
    """The main result. It is NaN if there is none, as for a member that is refused."""
    seconds: float
    in_lapack: float
    """The part in LAPACK, and in BLAS on triangles and bands. NumPy's products are not in it."""

    @property
    def has_result(self) -> bool:
        return not math.isnan(self.value)


class LapackClock:
    """Adds up the time in those routines, once it is started. That slows their calls a little."""

    seconds = 0.0

    def start(self) -> None:
        for module in (blas, lapack):
            for name, routine in list(vars(module).items()):
                if type(routine).__name__ == "fortran":
                    setattr(module, name, partial(self._timed, routine))
        for name in ("solve", "eigh", "eigvalsh", "eig", "svd", "inv", "cholesky"):
            setattr(np.linalg, name, partial(self._timed, getattr(np.linalg, name)))

    def _timed(self, routine: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        start = time.perf_counter()
        try:
            return routine(*arguments, **options)
        finally:
            self.seconds += time.perf_counter() - start


def timing(analysis: str, keys: dict[str, Any], measure: str, clock: LapackClock) -> Timing:
    import beamstab as bs

    name, options, main_result = ANALYSES[analysis]
    function = getattr(bs, name)
    clock.seconds = 0.0
    start = time.perf_counter()
    try:
        result = function(bs.Member.from_dict(keys), **options)
    except (bs.InputError, bs.AnalysisError):
        return Timing(math.nan, time.perf_counter() - start, clock.seconds)
    value = getattr(result, main_result)
    if measure == "whole JSON":
        result.to_dict()
    return Timing(math.nan if value is None else value, time.perf_counter() - start, clock.seconds)


def main(measure: str) -> None:
    clock = LapackClock()
    if measure == "LAPACK":
        clock.start()
    for line in sys.stdin:
        analysis, members = json.loads(line)
        print(json.dumps([timing(analysis, keys, measure, clock) for keys in members]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
