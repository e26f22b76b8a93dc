"""Times the beamstab that it can import, of whatever version. Each line of its input and its output is JSON.

It is given the name of an analysis and the keys of a member, and answers with the fields of a `Timing`, or null.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

ANALYSES: dict[str, tuple[str, dict[str, str], str]] = {
    "buckle": ("buckle", {}, "load_factor"),
    "buckle --model distortional": ("buckle", {"model": "distortional"}, "load_factor"),
    "respond": ("respond", {}, "max_von_mises_stress"),
    "check": ("check", {}, "load_factor"),
    "shell": ("shell", {}, "load_factor"),
}
"""The function of each, its options, and its main result."""


class Timing(NamedTuple):
    """One analysis of one member. The times are in seconds."""

    value: float
    first: float
    """From the keys to the main result."""
    whole: float
    """From the keys to all that the JSON holds."""
    in_lapack: float
    """The part of `first` in LAPACK, and in BLAS on triangles and bands. NumPy's products are not in it."""


class LapackClock:
    """Adds up the time in those routines, from when it is made."""

    def __init__(self) -> None:
        self.seconds = 0.0
        for module in (blas, lapack):
            for name, routine in list(vars(module).items()):
                if type(routine).__name__ == "fortran":
                    setattr(module, name, partial(self._timed, routine))
        for name in ("solve", "eigh", "eig", "svd", "inv", "cholesky"):
            setattr(np.linalg, name, partial(self._timed, getattr(np.linalg, name)))

    def _timed(self, routine: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        start = time.perf_counter()
        try:
            return routine(*arguments, **options)
        finally:
            self.seconds += time.perf_counter() - start


def timing(analysis: str, keys: dict[str, Any], clock: LapackClock) -> Timing | None:
    """None if the member has no result."""
    import beamstab as bs

    name, options, main_result = ANALYSES[analysis]
    function = getattr(bs, name)
    clock.seconds = 0.0
    start = time.perf_counter()
    try:
        result = function(bs.Member.from_dict(keys), **options)
    except (bs.InputError, bs.AnalysisError):
        return None
    value = getattr(result, main_result)
    first, in_lapack = time.perf_counter() - start, clock.seconds
    result.to_dict()
    return Timing(value, first, time.perf_counter() - start, in_lapack)


if __name__ == "__main__":
    lapack_clock = LapackClock()
    for line in sys.stdin:
        which, member_keys = json.loads(line)
        print(json.dumps(timing(which, member_keys, lapack_clock)), flush=True)
