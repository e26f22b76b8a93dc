"""Supports, restraints and stiffeners, as conditions on the lateral displacement v and as springs.

`lateral` holds one point of the web. `twist` at or beyond a flange holds that flange; elsewhere it holds the
section's straight line (see DepthBasis). `lateral_rotation` and `warping` act on that line's slopes in plan.
"""

from collections.abc import Iterator
from copy import copy
from functools import partial

import numpy as np
from numpy.typing import NDArray

from beamstab.analysis.distortional.continuity import (
    STRAIGHT,
    as_motion,
    continuity,
    on_values,
    single_fields,
    slope_rows,
    space_within,
)
from beamstab.analysis.distortional.panel import Panel
from beamstab.analysis.distortional.plates import SAME_ETA, Plates
from beamstab.arrays import Array, Density
from beamstab.beam.restraints import (
    LineSpring,
    PointSpring,
    as_row,
    lateral_springs,
    line_springs,
    restrain,
    restraint_energy,
    stiffener_springs,
)
from beamstab.model.supports import Restraint
from beamstab.ritz.constraints import Row, add_support
from beamstab.ritz.energy import Motion
from beamstab.ritz.space import Space

RIGID_LINE = 0.2
"""A fixed continuous restraint has a stiffness of this many E, which gives about as a flange does across its own width.

A stiffer one would clamp the twist wherever its line steps by a millimetre.
"""


_DEPTH_POWERS = {"lateral": 0, "twist": 2, "lateral_rotation": 2, "warping": 4, "shear": 2}
"""The power of the web's depth that gives RIGID_LINE·E the unit of each freedom's stiffness."""


def _beyond(eta: Array | float, edge: float) -> Array:
    """How far the level η lies outside this edge of the web, as a share of the depth."""
    return np.asarray(eta - 1 if edge else -eta)


def on_flange(eta: Array | float, edge: float) -> NDArray[np.bool_]:
    """Whether the level η is at or beyond the flange on this edge."""
    return _beyond(eta, edge) > -SAME_ETA


def _at_edge(plates: Plates, restraint: Restraint) -> Restraint:
    """The restraint, moved to the web's edge if it holds a point beyond a flange sideways."""
    start, _ = restraint.span(plates.member.length)
    panel, _, eta = plates.at_node(plates.node(start), restraint.level, restraint.offset)
    for edge in panel.edges:
        if _beyond(eta, edge) > SAME_ETA and (restraint.stiffness("lateral") or restraint.shear):
            level = "top-flange" if edge * panel.up > 0 else "bottom-flange"
            return restraint.model_copy(update={"level": level, "offset": 0.0})
    return restraint


def without_arms(plates: Plates) -> Plates | None:
    """The same plates with each lateral restraint beyond a flange moved to the web's edge. None if there is none."""
    restraints = tuple(_at_edge(plates, restraint) for restraint in plates.member.restraints)
    if restraints == plates.member.restraints:
        return None
    moved = copy(plates)
    moved.member = plates.member.model_copy(update={"restraints": restraints})
    moved.mesh = copy(plates.mesh)
    moved.mesh.members = [moved.member]
    return moved


def _factors(panel: Panel, freedom: str, eta: Array, h: Array | float) -> Array:
    """A lateral freedom at the level η of a web of depth h, as factors on coefficients: (*eta.shape, size).

    The coefficients are those of v, but for `lateral_rotation` and `warping` those of its slope in plan.
    """
    depth = panel.lateral
    start, rise = depth.line
    if freedom == "twist":
        turn = rise
        for edge in panel.edges:
            turn = turn + on_flange(eta, edge)[..., None] * (depth.turns[int(edge)] - rise)
        return turn / h
    if freedom == "lateral_rotation":
        return start + eta[..., None] * rise
    if freedom == "warping":
        return rise / h
    return depth.at(eta)[0]  # `lateral` and `shear` act on v itself.


def _shape_fields(plates: Plates, spring: PointSpring) -> list[int]:
    """The fields that a spring on the section's shape holds, or none for any other."""
    depth = plates.lateral
    bending = list(range(2, plates.fields(depth)))
    curls: dict[tuple[Panel, float], int] = {
        (plates, edge): field for field, edge in enumerate(plates.edges, depth.size)
    }
    if plates.haunch:
        curls[plates.haunch, 1.0] = plates.fields(depth) - 1
    if spring.freedom == "attached_shape":
        panel, _, eta = plates.at_node(spring.node, spring.level, spring.offset)
        return [curls[panel, edge] for edge in panel.edges if on_flange(eta, edge)] or bending
    return {"shape": bending, "flange_shape": list(curls.values())}.get(spring.freedom, [])


def _point_motions(plates: Plates, spring: PointSpring) -> list[Motion]:
    """The lateral motions that a spring at a point resists."""
    depth, station, freedom = plates.lateral, plates.stations[spring.node], spring.freedom
    if freedom in ("lateral", "twist"):
        panel, where, eta = plates.at_node(spring.node, spring.level, spring.offset)
        factors = _factors(panel, freedom, eta, panel.stations[spring.node].h)
        return [on_values(panel.on_fields(panel.lateral, where, factors))]
    if freedom in ("lateral_rotation", "warping"):
        eta = np.array(plates.eta_at_node(spring.node, spring.level, spring.offset))
        return [as_motion(slope_rows(depth, _factors(plates, freedom, eta, station.h), station))]
    if freedom == "plate_rotation":
        web_slopes = slope_rows(depth, np.eye(depth.size)[2:], station)
        others = range(depth.size, plates.fields(depth))
        return [*map(as_motion, web_slopes), *single_fields(others, order=1)]
    return single_fields(_shape_fields(plates, spring))


def _kink_springs(panel: Panel) -> Iterator[tuple[int, Row, float]]:
    """The node, the row and the stiffness of a spring at each kink of a panel's flanges.

    There the flange's rate of twist would jump by (change of slope)·v_zz, as if its plate were hinged. The spring
    against that is the plate's own stiffness over a length of one thickness.
    """
    depth = panel.lateral
    for node, flange in np.argwhere(np.abs(panel.kinks) > STRAIGHT).tolist():
        point = -1 if panel.edges[flange] else 0
        v_zz = depth.basis.tables[2, point] / panel.stations[node].h ** 2
        jump = panel.on_fields(depth, (node, 0), panel.kinks[node, flange] * v_zz)
        b, tf = panel.flanges.b[node, 0, flange], panel.flanges.tf[node, 0, flange]
        stiffness = panel.E / (1 - panel.nu**2) * b**3 * tf**2 / 144
        yield node, as_row(on_values(jump), len(jump), 1.0), float(stiffness)


def lateral_space(plates: Plates, unit: float) -> Space:
    """The motions that supports, point restraints and stiffeners allow, with springs referred to `unit`."""
    depth, mesh = plates.lateral, plates.mesh
    constraints = continuity(plates, depth, unit)
    springs = [*lateral_springs(mesh, 0), *stiffener_springs(mesh, 0)]
    restrain(
        constraints,
        springs,
        partial(_point_motions, plates),
        plates.fields(depth),
        plates.member.length,
        unit,
    )
    for panel in plates.panels:
        for node, row, stiffness in _kink_springs(panel):
            add_support(constraints, node, row, unit / stiffness)
    return space_within(plates, depth, constraints)


def _line_motion(plates: Plates, spring: LineSpring) -> Motion:
    """The lateral motion that a continuous spring resists."""
    depth, mesh, elements = plates.lateral, plates.mesh, spring.elements
    z = plates.heights(elements, spring.level, spring.offset)

    # The factors on the fields' values, and then any on their slopes.
    if spring.freedom in ("lateral_rotation", "warping"):
        # The slope at constant z, as in `slope_rows`.
        h, rise, h1 = plates.h[elements], plates.slope[elements, :, :1], plates.h1[elements]
        factors = _factors(plates, spring.freedom, plates.eta(elements, z), h)
        drift = rise * (factors @ depth.by_eta) + h1 * (factors @ depth.by_scale)
        by_order = [-drift / h, factors]
    else:
        factors = np.zeros((*z.shape, plates.fields(depth)))
        for panel, eta, share in plates.sharing(elements, z):
            own = _factors(panel, spring.freedom, eta, panel.h[elements])
            factors += share[..., None] * panel.on_fields(panel.lateral, elements, own)
        by_order = [factors]
        if spring.freedom == "shear":
            # The slope of v along the restraint's own line.
            by_order.insert(0, mesh.basis.derivative @ factors / mesh.h[elements, None])
    return {
        3 * field + order: on_fields[..., field]
        for order, on_fields in enumerate(by_order)
        for field in np.flatnonzero(factors.any((0, 1)) | on_fields.any((0, 1))).tolist()
    }


def continuous_restraint_energy(plates: Plates) -> Density:
    """The energy per length of the continuous restraints. None of them is stiffer than RIGID_LINE allows."""
    springs = []
    for spring in line_springs(plates.mesh, 0):
        rigid = RIGID_LINE * plates.E * plates.h[spring.elements, :, 0] ** _DEPTH_POWERS[spring.freedom]
        springs.append(spring._replace(stiffness=np.minimum(spring.stiffness, rigid)))
    return restraint_energy(plates.mesh, springs, partial(_line_motion, plates))
