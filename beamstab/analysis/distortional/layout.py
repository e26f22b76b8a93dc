"""Where the nodes go: close beside point loads, and close wherever a plate might buckle in short waves."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise, product

import numpy as np

from beamstab.analysis.distortional.membrane import MembraneForces
from beamstab.analysis.distortional.panel import ALONG, Panel
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh, first_nodes, merged, subdivided
from beamstab.model.member import Member
from beamstab.resistance.plate_buckling import internal_buckling_factor

BESIDE_FORCE = (0.2, 0.9)
"""The distances, in web depths, at which nodes go beside a force on the bare web, or beside a sharp kink."""

BESIDE_OTHERS = (0.9,)
"""The same for whatever else disturbs the beam's stresses."""

SHARP_KINK = 0.03
"""A kink is sharp if the slope of one of the web's edges changes by more than this."""

MAX_LENGTH = 10.0
"""The greatest length of an element, in web depths."""

MAX_RESTRAINED_LENGTH = 4.0
"""The same in a member on a continuous restraint, whose flanges may buckle in many waves."""

MAX_TAPER = 2.0
"""The ratio by which the depth may change along one element."""


def _disturbances(mesh: Mesh) -> list[tuple[float, float]]:
    """Pairs of an x at which the beam's stresses are disturbed, and a distance in web depths for nodes beside it."""
    member = mesh.members[0]
    point_loads = mesh.loads[0].whole.points
    edge_slopes = np.tensordot(mesh.form.z, mesh.slopes[..., 0], 1)
    sharp = np.abs(np.diff(edge_slopes)).max(0) > SHARP_KINK

    forces = {action.start for action in point_loads if action.down}
    forces |= {support.x for support in member.supports}
    forces |= set(mesh.start[1:, 0][sharp].tolist())
    # The web is not bare where the section keeps its shape.
    forces -= {stiffener.x for stiffener in member.stiffeners if stiffener.width is None}
    forces -= {support.x for support in member.supports if support.stiffness("twist")}

    others = {item.x for item in member.boundary_conditions if item.x is not None}
    others |= {stiffener.x for stiffener in member.stiffeners}
    others |= {hinge.x for hinge in member.hinges}
    others |= {action.start for action in point_loads if 0 < action.start < member.length or action.down}
    for profile in member.section.dimensions(member.length):
        if type(profile) is tuple:
            others |= {x for x, _ in profile[1:-1]}
    return [*product(forces, BESIDE_FORCE), *product(others, BESIDE_OTHERS)]


def layout(member: Member, max_elements: int) -> list[float] | None:
    """The first nodes, or None if they would make more than `max_elements`."""
    nodes = merged([*first_nodes(member), *(stiffener.x for stiffener in member.stiffeners)], member.length)
    if len(nodes) > max_elements + 1:
        return None
    mesh = Mesh([member], [list(nodes)], ALONG)
    places = mesh.x[:, [0, -1]].ravel()
    depths = (mesh.level("top-flange") - mesh.level("bottom-flange"))[:, [0, -1]].ravel()

    wanted = [(share * float(np.interp(x, places, depths)), x) for x, share in _disturbances(mesh)]
    for distance, centre in sorted(wanted):
        for x in (centre - distance, centre + distance):
            k = bisect_left(nodes, x)
            if 0 < k < len(nodes) and min(x - nodes[k - 1], nodes[k] - x) > 0.5 * distance:
                nodes.insert(k, x)

    restrained = any(restraint.x is None for restraint in member.restraints)
    max_length = MAX_RESTRAINED_LENGTH if restrained else MAX_LENGTH
    # The depths are taken just inside each element, because they may step at its ends.
    inside = np.array(list(pairwise(nodes))) @ [[0.999, 0.001], [0.001, 0.999]]
    start_depth, end_depth = np.interp(inside, places, depths).T
    for_length = np.diff(nodes) / (max_length * (start_depth + end_depth) / 2)
    for_taper = np.abs(np.log(start_depth / end_depth)) / math.log(MAX_TAPER)
    return split(nodes, np.ceil(np.maximum(for_length, for_taper)), max_elements)


def split(nodes: list[float], parts: Array, max_elements: int) -> list[float] | None:
    """The nodes with each element cut into its equal `parts`, or None if that makes more than `max_elements`."""
    return None if parts.sum() > max_elements else subdivided(nodes, parts)


def _web_waves(p: Panel, forces: MembraneForces, free_edge: bool) -> Array:
    """The parts that each element needs for the web's buckles, judged at each point: (elements, points).

    The buckling coefficient is k of EN 1993-1-5, Table 4.1, for the normal stress, 5.34 for shear, and 1 across.
    """
    nxx, nzz, nxz = forces.sheet
    eta, weights = p.lateral.basis.points, p.lateral.basis.weights
    h, t = p.h[..., 0], p.t[..., 0]
    # The compression that is linear over the depth and fits best: mean ± bending at the edges.
    mean = -nxx @ weights
    bending = np.abs(3 * nxx @ (weights * (2 * eta - 1)))
    peak = np.maximum(mean + bending, 1e-30)
    psi = np.clip((mean - bending) / peak, -30, 1)
    k = np.reshape(list(map(internal_buckling_factor, psi.ravel().tolist())), psi.shape)
    demand = peak / k + np.abs(nxz) @ weights / 5.34 + np.maximum(-nzz, 0) @ weights
    euler = math.pi**2 * p.E / (12 - 12 * p.nu**2) * t**3 / h**2
    if free_edge:
        euler /= 10
    # The compressed strip of a web in net tension is narrow, and its waves are as short.
    waves_per_depth = np.where(3 * peak > k * euler, np.clip((1 - psi) / 2, 1, 4), 1)
    return np.where(demand > euler, p.mesh.h / h * waves_per_depth, 1)


def wave_parts(plates: Plates, forces: Iterable[MembraneForces]) -> Array:
    """Into how many parts each element must be cut to show any local buckle that its panels' `forces` might cause.

    Each plate is tried alone and simply supported, which is safe. A flange then buckles at a stress of G·t²/(b/2)².
    """
    waves = np.ones(len(plates.mesh.h))
    for p, own in zip(plates.panels, forces, strict=True):
        b, tf, area, *_ = p.flanges
        N, _, _ = own.bars
        flange_waves = np.where(-N / area > p.G * (2 * tf / b) ** 2, p.mesh.h[..., None] / (1.7 * b), 1)
        web_waves = _web_waves(p, own, free_edge=len(plates.edges) == 1)
        waves = np.max([waves, web_waves.max(1), flange_waves.max((1, 2))], axis=0)
    return np.ceil(waves - 0.1)
