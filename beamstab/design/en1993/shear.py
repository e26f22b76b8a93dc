"""Shear in one cross-section: its shear area, EN 1993-1-1, 6.2.6, and the elastic shear stresses in its plates."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993.section_resistance import GivenResistance, PlateResistance, SectionResistance
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.en1993.shear_buckling import eta_of, wall_reduction_factor
from beamstab.resistance.elastic import stress_field
from beamstab.resistance.section_forces import Forces
from beamstab.sections.body import Body
from beamstab.sections.outline import ONE, sectorial
from beamstab.sections.shear_flow import start_flows


class UnitShear(NamedTuple):
    """The greatest elastic shear stresses in each plate of a section, under unit forces."""

    flow: Array
    """The stress that is uniform through the thickness: rows for a unit Vz, Vy, St Venant and warping torque."""
    twisting: Array
    """The stress on the faces of an open section, under a unit St Venant torque."""
    chi: Array
    """χw of each plate, the share of its strength that shear buckling leaves."""


class ShearArea(NamedTuple):
    """Av for a force along z, which is infinite if it is not known, and a note of the rule that gives it."""

    area: float
    rule: str
    buckles: bool = False
    """Whether the area has been reduced for a wall that buckles in shear."""


def _unit_stresses(midline: Body) -> tuple[Array, Array]:
    """`flow` and `twisting` of `UnitShear`. The shear flows balance the rise of the normal stress along x."""
    outline = midline.outline
    i, j = np.array(outline.ends).T  # The nodes at which each plate starts and ends.
    t = outline.t[:, 0]
    _, y, z, _ = midline.nodes.T
    lengths = np.hypot(y[j] - y[i], z[j] - z[i])
    xi = np.linspace(0, 1, 21)[:, None]

    def greatest_stress(rate: Forces) -> Array:
        """The greatest shear stress in each plate, where the normal forces rise along x at this rate."""
        sigma = midline.nodes @ stress_field(midline.gram, rate)
        # Along a plate, from ξ = 0 to 1, the flow falls by a·ξ + (b − a)·ξ²/2.
        a = sigma[i] * t * lengths
        b = sigma[j] * t * lengths
        loss = (a + b) / 2
        mean_change = -(2 * a + b) / 6
        start = start_flows(outline.ends, *np.array([loss, mean_change, lengths / t])[..., None])[:, 0]
        return np.abs(start - a * xi - (b - a) * xi**2 / 2).max(0) / t

    if outline.closed:
        # A cell takes the whole torque by Bredt's flow. Its stress, over G·φ′, is the arm of a plate less dω/ds.
        omega = sectorial(outline._replace(y=y[:, None], z=z[:, None]))[:, 0]
        bredt = np.abs(y[i] * z[j] - z[i] * y[j] - omega[j] + omega[i]) / lengths
        It = (lengths * t * bredt**2).sum()
        st_venant = warping = bredt / It
        twisting = np.zeros_like(t)
    else:
        It = (lengths * t * (t**2 / 3)).sum()
        st_venant = np.zeros_like(t)
        warping = greatest_stress(Forces(B=1.0))
        twisting = t / It
    flow = np.array([greatest_stress(Forces(My=1.0)), greatest_stress(Forces(Mz=1.0)), st_venant, warping])
    if midline.is_flat:
        # The force across a flat bar has a parabola through the thickness. The plates share it by their b·t³.
        across = np.abs([y[j] - y[i], z[j] - z[i]]) / lengths * 1.5 * t**2 / (lengths * t**3).sum()
        flow[:2] = np.hypot(flow[:2], across)
    return np.where(flow > 1e-9 * flow.max(1, keepdims=True), flow, 0.0), twisting


@lru_cache(maxsize=512)
def unit_shear(resistance: PlateResistance) -> UnitShear:
    """The shear stresses of a section under unit forces, on its mid-line."""
    body = resistance.body
    parts = zip(body.parts, body.widths, body.thicknesses, strict=True)
    chi = np.array(
        [wall_reduction_factor(c / t, resistance.steel, outstand=part.outstand) for part, c, t in parts]
    )
    return UnitShear(*_unit_stresses(body.midline), chi[body.owner])


def shear_area(resistance: SectionResistance, settings: EurocodeSettings) -> ShearArea:
    """Av by 6.2.6(3). That of a tee, or of a section of general plates, also allows for shear buckling."""
    if isinstance(resistance, GivenResistance):
        return ShearArea(resistance.section.Av or math.inf, "given")
    assert isinstance(resistance, PlateResistance)
    shape, steel, body = resistance.shape, resistance.steel, resistance.body
    whole_area = float(body.gram[ONE, ONE])
    tube = resistance.tube
    if tube and tube.shape == "circular tube":
        return ShearArea(2 * whole_area / math.pi, "2·A/π, 6.2.6(3)")
    if tube:
        return ShearArea(whole_area * tube.depth / (tube.width + tube.depth), "A·h/(b + h), 6.2.6(3)")
    if shape is None:
        unit = unit_shear(resistance)
        worst_stress = (unit.flow[0] / unit.chi).max()
        return ShearArea(
            float(1 / worst_stress), "V/τ of the worst plate, elastic, times its χw", unit.chi.min() < 1
        )
    if shape.kind == "T":
        chi = wall_reduction_factor(shape.hw / shape.tw, steel, outstand=True)
        return ShearArea(shape.web_area * chi, "hw·tw of the stem, times its χw", chi < 1)
    equal_flanges = len(set(shape.flanges)) == 1
    if shape.radius and equal_flanges and not shape.inner:
        if body.named:
            area = whole_area - 2 * shape.width * shape.tf
        else:  # A − 2·b·tf is the web, which is part 0, and the fillets. A cap adds nothing.
            area = float(body.strips.area[body.strip_parts <= 0].sum())
        if shape.kind == "I":
            area += (shape.tw + 2 * shape.radius) * shape.tf
            area = max(area, eta_of(steel, settings) * shape.web_area)
        else:
            area += (shape.tw + shape.radius) * shape.tf
        return ShearArea(area, "rolled section, 6.2.6(3)")
    if shape.kind == "channel":
        return ShearArea(shape.web_area, "hw·tw")
    return ShearArea(eta_of(steel, settings) * shape.web_area, "η·Σ hw·tw, 6.2.6(3)")
