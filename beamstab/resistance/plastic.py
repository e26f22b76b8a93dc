"""The plastic limit under N, My, Mz and B together: method 2 of Agüero, Glauz and Koleková (2025).

A linear programme finds the greatest factor on the forces that fibre stresses within ±fy can balance: a lower
bound. Its dual is a strain field, whose plastic work is an upper bound. Fibres are split where that strain
changes sign, until the two meet.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.errors import AnalysisError
from beamstab.resistance.elastic import peak_stress
from beamstab.resistance.section_forces import Forces
from beamstab.sections.body import Body
from beamstab.sections.outline import ONE
from beamstab.sections.strips import Strips

LAYERS = 4
"""The number of layers through the thickness of a solid plate."""
FIBRES = 120
"""The number of fibres in the first programme, which the strips share."""
MAX_REFINEMENTS = 30
NO_FORCES = Forces()
_OFFSETS = np.array([-1, -0.5, -0.2, -0.06, -0.015, 0, 0.015, 0.06, 0.2, 0.5, 1])
"""Where fibres are split about a change of sign, over the reach of that refinement."""
_FORCE_SCALE = 1e3
"""The programme's unknowns are multiplied by this, to lift them clear of the solver's absolute tolerances."""
_INFEASIBLE = 2
"""The status with which `linprog` says that there is no solution."""


class Limit(NamedTuple):
    """The plastic limit of a section under given forces."""

    factor: float
    """The factor on the forces."""
    strain: Array
    """The field of the mechanism, positive in compression, to any scale."""


def _fibres(lines: Strips, cuts: Array) -> Strips:
    """The fibres between the sorted `cuts`. A cut is twice the number of a line, plus a share of its length."""
    low, high = cuts[:-1], cuts[1:]
    kept = (high - low > 1e-9) & (low % 2 < 1)  # The second test drops the gaps between the lines.
    rows = (low[kept] // 2).astype(np.intp)
    return lines.take(rows).between(low[kept] - 2 * rows, high[kept] - 2 * rows)


def _solve_programme(lines: Strips, load: Array, held: Array, tolerance: float) -> Limit:
    """The greatest λ with ∫ s g dA = held + λ·load and |s| ≤ 1, where s = σ/fy. All are of the order of one."""
    from scipy.optimize import linprog

    fibres_per_line = max(FIBRES // len(lines.area), 2)
    starts = 2.0 * np.arange(len(lines.area))[:, None]
    cuts = (starts + np.linspace(0, 1, fibres_per_line + 1)).ravel()
    reach = 1 / fibres_per_line
    for _ in range(MAX_REFINEMENTS):
        fibres = _fibres(lines, cuts)
        # The unknowns are the fibres' forces, so that a small fibre does not make a small column, and then λ.
        solution = linprog(
            np.append(0 * fibres.area, -1.0),
            A_eq=np.vstack([fibres.at(0.5), -load]).T,
            b_eq=_FORCE_SCALE * held,
            bounds=np.vstack([np.outer(fibres.area, [-_FORCE_SCALE, _FORCE_SCALE]), [0, np.inf]]),
            options={"presolve": False},
        )
        if solution.status == _INFEASIBLE:
            raise AnalysisError(
                "The forces that are held constant exceed the plastic resistance on their own."
            )
        if not solution.success:
            break
        strain = solution.eqlin.marginals / (solution.eqlin.marginals @ load)
        lower_bound = solution.x[-1] / _FORCE_SCALE
        upper_bound = lines.absolute(strain) - held @ strain
        if upper_bound - lower_bound <= tolerance * max(upper_bound, 1e-2):
            return Limit(lower_bound, strain)

        roots = lines.crossing(strain)
        changes_sign = (roots > 0) & (roots < 1)
        new_cuts = starts + (roots[:, None] + reach * _OFFSETS).clip(0, 1)
        cuts = np.union1d(cuts, new_cuts[changes_sign])
        reach /= 3
    raise AnalysisError("The linear programme for the plastic resistance did not converge.")


def plastic_limit(
    body: Body, forces: Forces, fy: float, held: Forces = NO_FORCES, tolerance: float = 1e-6
) -> Limit:
    """The factor on `forces` at which, added to `held`, they make the section fully plastic.

    It is a lower bound within the relative `tolerance`, and infinite without forces. Local buckling and shear
    are left out. B is about the elastic shear centre, and at most the mid-line's plastic bimoment.

    Raises:
        AnalysisError: `held` alone exceeds the resistance, or the programme does not converge.
    """
    A = body.gram[ONE, ONE]
    radii = np.sqrt(np.diag(body.gram) / A)
    scale = np.divide(1, radii, out=np.zeros(4), where=radii > 0)
    load = forces.resultants() * scale / (A * fy)
    constant = held.resultants() * scale / (A * fy)
    size = math.hypot(*load)
    if not size:
        return Limit(math.inf, np.zeros(4))

    lines = body.strips.layered(LAYERS).mapped(np.diag(scale))
    factor, strain = _solve_programme(lines._replace(area=lines.area / A), load / size, constant, tolerance)
    factor = float(factor / size)
    if body.junctions and forces.B and peak_stress(body, Forces(B=held.B + factor * forces.B)) > fy:
        spare_bimoment = fy * bimoment_modulus(body.thin_walled) - held.B * math.copysign(1, forces.B)
        factor = min(factor, spare_bimoment / abs(forces.B))
    return Limit(factor, strain * scale)


@lru_cache(maxsize=256)
def bimoment_modulus(midline: Body) -> float:
    """The plastic modulus Z_w = B_pl/fy of a mid-line body in mm⁴, by the linear programme."""
    return plastic_limit(midline, Forces(B=1.0), 1.0, tolerance=1e-7).factor if midline.warps else 0.0


def interaction(body: Body, fy: float, names: tuple[str, str], held: Forces, count: int = 72) -> Array:
    """Points round the plastic limit of two forces, the others being `held`; of shape (2, count + 1)."""

    def limit_toward(direction: Array) -> Array:
        forces = Forces(**dict(zip(names, direction, strict=True)))
        return plastic_limit(body, forces, fy, held, tolerance=1e-4).factor * direction

    # The directions are evenly spaced when each force is measured by its value at first yield.
    first_yield = np.array([fy / peak_stress(body, Forces(**{name: 1.0})) for name in names])
    angles = np.arange(count) * 2 * np.pi / count
    directions = np.round([np.cos(angles), np.sin(angles)], 15).T * first_yield
    points = [limit_toward(direction) for direction in directions]
    return np.array([*points, points[0]]).T
