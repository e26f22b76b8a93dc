"""Axial force and flexure together: H1.1 and H1.2."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array, Indices
from beamstab.design.result import Criterion
from beamstab.design.working import Working, worst


class Ratios(NamedTuple):
    """The required strengths over the available ones, at each station."""

    axial: Array
    major: Array
    minor: Array

    def combined(self) -> Array:
        """The left side of H1-1a or H1-1b."""
        bending = self.major + self.minor
        return np.where(self.axial >= 0.2, self.axial + 8 / 9 * bending, self.axial / 2 + bending)


def _in_length(ratios: Ratios, x: Array, stations: Indices) -> Criterion:
    """H1-1 with the greatest ratio of each kind at these stations."""
    axial, major, minor = (float(values[stations].max()) for values in ratios)
    working = Working()
    terms = []
    if axial:
        working.add("u_P", axial, note="Pr/Pc")
    for symbol, ratio, note in (("u_Mx", major, "Mrx/Mcx"), ("u_My", minor, "Mry/Mcy")):
        if ratio:
            working.add(symbol, ratio, note=f"{note}, the greatest between two full braces")
            terms.append(symbol)
    bending = " + ".join(terms)
    if axial >= 0.2:
        formula, clause = f"u_P + 8/9·({bending})", "H1-1a"
    else:
        formula, clause = f"u_P/2 + {bending}" if axial else bending, "H1-1b"
    working.add("u", Ratios(*np.array([axial, major, minor])).combined(), formula=formula)
    k = stations[(ratios.major + ratios.minor)[stations].argmax()]
    return working.criterion(
        "interaction", "axial force and flexure" if axial else "biaxial flexure", clause, x[k]
    )


def interaction_criteria(ratios: Ratios, x: Array, lengths: Iterable[Indices]) -> list[Criterion]:
    """The criterion of the worst of some `lengths`, each given by its stations. None if no two forces meet in one."""
    found = [
        _in_length(ratios, x, stations)
        for stations in lengths
        if sum(bool(values[stations].any()) for values in ratios) > 1
    ]
    return [worst(found)] if found else []
