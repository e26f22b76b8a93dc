"""The matrices of the buckling problem, element by element, and the parts of a mode's energy.

The formulas here write `p` for a panel.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial, reduce
from operator import add
from typing import NamedTuple

import numpy as np

from beamstab.analysis.distortional.boundary_conditions import RIGID_LINE
from beamstab.analysis.distortional.cap import Cap
from beamstab.analysis.distortional.depth import Derivatives
from beamstab.analysis.distortional.membrane import MembraneForces
from beamstab.analysis.distortional.panel import ALONG, SHEAR_AREA, Panel
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array, Density
from beamstab.kernels import web

MAX_SHEAR = 0.1
"""The flanges' shear strain is a first-order correction, and is not trusted beyond this share."""


def _stiffener_density(p: Panel) -> Density:
    """The elastic energy of the stiffeners that have a size, as a density of the web at their quadrature points."""
    density: dict[tuple[int, int], Array] = defaultdict(lambda: np.zeros((*p.h.shape[:2], p.slope.shape[2])))
    for stiffener in p.mesh.members[0].stiffeners:
        if stiffener.width and stiffener.thickness:
            station = p.stations[p.mesh.index(0, stiffener.x)]
            slope = p.slope[station.element, 0]
            terms = web.stiffener(
                p.E, p.G, stiffener.width, stiffener.thickness, station.h, station.h1, slope
            )
            for key, value in terms.items():
                density[key][station.element, station.point] += value * p.per_length(station, 1.0)
    return dict(density)


def _cap(plates: Plates, p: Panel) -> tuple[Cap | None, Array]:
    """The cap on a panel, if it has one, and the thicknesses of its flanges as flat plates: zero under a cap."""
    if p is plates and plates.cap:
        return plates.cap, p.flanges.tf * (1 - np.array(p.edges))
    return None, p.flanges.tf


def _panel_stiffness(plates: Plates, p: Panel) -> Array:
    cap, tf = _cap(plates, p)
    plate = web.plate(p.E, p.G, p.nu, p.t, p.h, p.h1, p.slope)
    flanges = [
        web.flange(p.E, p.G, p.nu, p.flanges.b, tf, p.flanges.fillets, p.h, p.h1, p.flange_slope, p.cos)
    ]
    if cap:
        flanges.append(cap.stiffness(p))
    return p.whole(p.lateral, p.lateral.matrices(p.along, p.mesh.h, [plate, _stiffener_density(p)], flanges))


def stiffness(plates: Plates) -> Array:
    """Each element's elastic stiffness matrix for lateral motion, from the webs, the flanges and the stiffeners."""
    return reduce(add, (_panel_stiffness(plates, panel) for panel in plates.panels))


def _panel_geometric(plates: Plates, p: Panel, forces: MembraneForces) -> Array:
    nxx, nzz, nxz = forces.sheet
    N, Q, M = forces.bars
    cap, tf = _cap(plates, p)
    plate = web.plate_stress(nxx, nzz + forces.struts, nxz, p.h, p.slope)
    flanges = [web.flange_stress(N, Q, M, p.flanges.b, tf, p.flanges.area, p.h, p.h1, p.flange_slope, p.cos)]
    if cap:
        flanges.append(cap.geometric(p, N, M))
    matrices = p.whole(p.lateral, p.lateral.matrices(p.along, p.mesh.h, [plate], flanges))
    if forces.levers.any():
        matrices += _edge_matrices(p, web.arm(forces.levers, p.h)[web.VE, web.VE], p.lateral.turns)
    return matrices


def geometric(plates: Plates, forces: list[MembraneForces]) -> Array:
    """Each element's geometric stiffness matrix under one load case, which gives each panel these `forces`."""
    return reduce(add, map(partial(_panel_geometric, plates), plates.panels, forces))


def _edge_matrices(p: Panel, weights: Array | float, rows: Array) -> Array:
    """The elements' matrices of the density ½ Σ weightₑ (rowₑ · a)², summed over a panel's two edges e."""
    # The movement of each edge at each point, per unit of each coefficient: (elements, points, 2, fields, size).
    moves = np.zeros((*p.h.shape[:2], 2, p.lateral.fields, p.along.size))
    moves[..., : p.lateral.size, :] = rows[..., None] * p.along.tables[0][:, None, None]
    weighted = moves * (weights * p.mesh.weights[..., None])[..., None, None]
    shape = len(moves), -1, p.lateral.fields * p.along.size
    return p.whole(p.lateral, weighted.reshape(shape).mT @ moves.reshape(shape))


def _wave_stiffness(p: Panel) -> Array:
    """The springs E·(t·b³/12)·(π/3b)⁴ ≈ 0.1·E·t/b, on which a flange buckles sideways in half waves of three widths."""
    return 0.1 * p.E * p.flanges.tf / p.flanges.b


def _edge_rows(plates: Plates, p: Panel) -> Array:
    """Factors on a panel's fields that give the lateral movement of its two edges: (elements, points, 2, size).

    Where a line on or near a flange is held already, they give that line's: springs beside it would clamp the flange.
    """
    holding = float(_wave_stiffness(p).min())
    eta = np.zeros((*p.h.shape[:2], 2))
    eta[..., 1] = 1.0
    for restraint in plates.member.restraints:
        if restraint.x is None and restraint.stiffness("lateral") > holding:
            elements = p.mesh.covered(0, *restraint.span(plates.member.length))
            line = p.eta(elements, plates.heights(elements, restraint.level, restraint.offset))
            for flange, edge in enumerate(p.edges):
                near = np.abs(line - edge) * p.h[elements, :, 0] < p.flanges.b[elements, :, flange] / 10
                np.copyto(eta[elements, :, int(edge)], line, where=near)
    return p.lateral.at(eta)[0]


def _edge_springs(plates: Plates, stiffness: Callable[[Panel], Array | float]) -> Array:
    """The elements' matrices of springs on the edges of the webs.

    A haunch's flange has them only where it is half its width below the flange above. Nearer, they would clamp both.
    """
    matrices = _edge_matrices(plates, stiffness(plates), _edge_rows(plates, plates))
    haunch = plates.haunch
    if haunch:
        on_flange = (haunch.h > haunch.flanges.b / 2) * np.array([0.0, 1.0])
        matrices += _edge_matrices(haunch, stiffness(haunch) * on_flange, _edge_rows(plates, haunch))
    return matrices


def stiff_edge_springs(plates: Plates) -> Array:
    """The elements' matrices of springs that keep the edges of the webs still, and so leave only the local modes."""
    return _edge_springs(plates, lambda p: 1e3 * RIGID_LINE * p.E)


def soft_edge_springs(plates: Plates) -> Array:
    """The elements' matrices of springs that stop the edges' sway, but give way to waves as short as local buckles."""
    return _edge_springs(plates, _wave_stiffness)


class EnergyParts(NamedTuple):
    """Twice some parts of a mode's energy, in N·mm."""

    bending: float
    """The web's bending over its depth."""
    sway: float
    """The flanges' lateral bending."""
    shear: float
    """∫ V²/(⅚ G b t) ds of the flanges, whose shear force V is the rate of their lateral moment."""
    rough: float
    """The work of the roughest part of the web's forces."""


def _panel_parts(p: Panel, derivatives: Derivatives, forces: MembraneForces) -> EnergyParts:
    in_web, at_flanges = derivatives
    line_weights = p.mesh.weights[..., None]
    web_weights = line_weights * p.lateral.basis.weights

    rigidity = p.E / (1 - p.nu**2) * p.t**3 / 12
    bending = rigidity / p.h**3 * in_web[web.VEE] ** 2

    flange_moment = p.E * p.flanges.Iz * p.cos**2 * at_flanges[web.V2]
    sway = flange_moment * at_flanges[web.V2] * p.cos
    shear_force = ALONG.derivative @ flange_moment * p.cos / p.mesh.h[..., None]
    shear = shear_force**2 / (SHEAR_AREA * p.G * p.flanges.b * p.flanges.tf * p.cos)

    nxx, nzz, nxz = forces.sheet @ p.lateral.roughest
    stress = web.plate_stress(nxx, nzz, nxz, p.h, p.slope)
    # An entry off the diagonal stands for two terms.
    work = sum((1 if i == j else 2) * value * in_web[i] * in_web[j] for (i, j), value in stress.items())
    return EnergyParts(
        bending=float(np.vdot(bending, web_weights)),
        sway=float((sway * line_weights).sum()),
        shear=float((shear * line_weights).sum()),
        rough=float(np.vdot(work, web_weights)),
    )


def energy_parts(plates: Plates, derivatives: list[Derivatives], forces: list[MembraneForces]) -> EnergyParts:
    """The parts of the energy of a mode that has these `derivatives` on the panels, under these `forces`."""
    of_panels = map(_panel_parts, plates.panels, derivatives, forces)
    return EnergyParts(*map(sum, zip(*of_panels, strict=True)))
