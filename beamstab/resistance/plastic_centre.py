"""The plastic bimoment from the plastic shear centre: method 1 of Agüero, Glauz and Koleková (2025).

The pole and the constant of ω that minimise ∫ |ω| dA are those for which σ = ±fy, with the sign of ω, has no
N, My or Mz. The least value is Z_w, their Eq. (26).
"""

from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.sections.body import Body
from beamstab.sections.outline import OMEGA, ONE
from beamstab.sections.strips import YZ, Strips, joined, slices


class PlasticWarping(NamedTuple):
    """The fully plastic state under a bimoment alone."""

    modulus: float
    """Z_w, in mm⁴."""
    field: Array
    """ω about the plastic shear centre. That lies (−field[Z], field[Y]) from the elastic one."""


def _work(lines: Strips, field: Array, core: float) -> tuple[float, Array, Array]:
    """∫ |e| dA for e = g·field, rounded to a parabola where |e| < core, with its gradient and Hessian.

    It is the strain energy of an elastic-plastic material. Without the core it has an edge wherever a whole
    plate lies on e = 0, as the web of an I-section does.
    """
    low, high = np.sort([lines.crossing(field, -core), lines.crossing(field, core)], axis=0)
    hessian = lines.between(low, high).gram() / core
    yielded = joined(lines.between(np.zeros_like(low), low), lines.between(high, np.ones_like(high)))
    middle = yielded.at(0.5)
    resultants = (yielded.area * np.sign(middle @ field)) @ middle
    value = resultants @ field + field @ hessian @ field / 2 - core * yielded.area.sum() / 2
    return value, resultants + hessian @ field, hessian


def plastic_warping(midline: Body) -> PlasticWarping:
    """Z_w and the plastic ω of a section that warps, by Newton's method with an elastic core that shrinks."""
    from scipy.optimize import minimize

    A = midline.gram[ONE, ONE]
    radii = np.sqrt(np.diag(midline.gram) / A)
    lines = midline.strips.mapped(np.diag(1 / radii))._replace(area=midline.strips.area / A)

    # The unknown `shift` is the field's coefficients of 1, y and z. That of ω is 1.
    def work(shift: Array, core: float) -> tuple[float, Array]:
        value, gradient, _ = _work(lines, np.append(shift, 1.0), core)
        # Where many poles are as good, the last term picks the one nearest the elastic shear centre.
        return value + core * float(shift @ shift) / 2, gradient[:OMEGA] + core * shift

    def curvature(shift: Array, core: float) -> Array:
        _, _, hessian = _work(lines, np.append(shift, 1.0), core)
        return hessian[:OMEGA, :OMEGA] + core * np.eye(3)

    shift = np.zeros(3)
    options = {"gtol": 1e-7, "maxiter": 100}
    for core in 10.0 ** -np.arange(7):
        shift = minimize(work, shift, (core,), "trust-exact", jac=True, hess=curvature, options=options).x
    field = np.append(shift, 1.0) * radii[OMEGA] / radii
    return PlasticWarping(midline.strips.absolute(field), field)


def plastic_modulus(body: Body, y: float, z: float) -> float:
    """Wpl = least ∫ |s − s0| dA in mm³, where s is the distance along the unit vector (y, z)."""
    lines = body.strips.layered(32)
    ends = np.array([lines.at(0.0), lines.at(1.0)])[..., YZ] @ [y, z]
    low = ends.min(0)
    high = np.maximum(ends.max(0), low + 1e-8 * np.ptp(ends))
    places, areas = slices(lines.area, low, high)
    below = np.append(0.0, areas.cumsum())
    s0 = np.interp(below[-1] / 2, below, places)  # It halves the area.
    return lines.absolute(np.array([-s0, y, z, 0.0]))
