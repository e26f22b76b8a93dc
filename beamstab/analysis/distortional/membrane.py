"""The state before buckling: the web in plane stress, and the flanges as beams along its edges.

Loads act at their real level, so their height needs no term of its own while they are on the web.
"""

import math
from collections.abc import Iterator
from functools import partial, reduce
from operator import add
from typing import NamedTuple

import numpy as np

from beamstab.analysis.distortional.continuity import continuity, on_values, single_fields, space_within
from beamstab.analysis.distortional.panel import ALONG_IN_PLANE, SHEAR_AREA, Panel, Place
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.load_case import Action
from beamstab.beam.nodal_loads import covered_by, intensity
from beamstab.beam.restraints import PointSpring, in_plane_springs, restrain
from beamstab.kernels import web
from beamstab.ritz.bands import cholesky, solve
from beamstab.ritz.energy import Motion
from beamstab.ritz.space import Space

RIGID_STRUT = 1e4
"""The area of a rigid stiffener, in areas of the web."""

RIGID_BEARING = 1e5
"""The stiffness of a fixed support, in E·t of the web. Its shortening tells its reaction."""

_U, _W = web.U // 3, web.W // 3
"""The places of u and w among the functions of a DepthBasis."""


class MembraneForces(NamedTuple):
    """The forces of one load case on a panel, positive in tension. The last three axes are those of `Panel`."""

    sheet: Array
    """The web's forces per length nxx, nzz and nxz."""
    struts: Array
    """The stiffeners' forces, as an nzz at their quadrature points."""
    bars: Array
    """The flanges' N, Q and M."""
    levers: Array
    """Σ upward force × height above the nearer edge, per length. The last axis is the bottom and the top."""


def _strut_areas(plates: Plates, panel: Panel) -> Array:
    """The stiffeners' areas on a panel, per length at their quadrature points.

    A support that holds twist, a large step, and a stiffener without a size each count as a rigid stiffener.
    """
    member = plates.member
    areas = np.zeros_like(panel.h)

    def add(node: int, area: float = 0.0) -> None:
        station = plates.stations[node]
        rigid_area = RIGID_STRUT * station.h * plates.t[station.element, station.point, 0]
        areas[station.element, station.point] += plates.per_length(station, area or rigid_area)

    for stiffener in member.stiffeners:
        add(plates.node(stiffener.x), (stiffener.width or 0.0) * (stiffener.thickness or 0.0))
    for support in member.supports:
        if support.stiffness("twist"):
            add(plates.node(support.x))
    for node in plates.large_steps:
        add(node)
    return areas


def _upward(panel: Panel, where: Place, eta: Array) -> Array:
    """The upward movement at the level η of a panel, or at its nearer edge, as factors on the member's fields."""
    depth = panel.in_plane
    polynomials = panel.up * depth.at(np.clip(eta, 0, 1))[0]
    return panel.on_fields(depth, where, np.concatenate([0 * polynomials, polynomials], axis=-1))


class _LumpedLoads:
    """The loads, lumped at the quadrature points.

    Attributes:
        forces: The force on each field: (cases, elements, points, fields).
        levers: For each panel, Σ upward force × height above the nearer edge, of the forces beyond its web:
            (cases, elements, points, 2).
    """

    def __init__(self, plates: Plates, beam: InPlaneState) -> None:
        self.plates = plates
        self.forces = np.zeros((len(beam.M), *plates.h.shape[:2], plates.fields(plates.in_plane)))
        self.levers = {panel: np.zeros((*self.forces.shape[:3], 2)) for panel in plates.panels}
        for case, actions in enumerate(plates.mesh.loads[0]):
            for action in actions.points:
                self._add_point(case, action)
            for action in actions.lines:
                self._add_line(case, action)
        if beam.thrust is not None:
            for case, forces in enumerate(beam.transverse_thrust()):
                self._add_over_section(case, forces)

    def _add_point(self, case: int, action: Action) -> None:
        node = self.plates.node(action.start)
        station = self.plates.stations[node]
        z = self.plates.mesh.node_level(action.level)[node] + action.offset
        self._add_upward(case, station[:2], z, -action.down)
        if action.push or action.moment:
            totals = np.array([action.push, action.push * station.eta(z) + action.moment / station.h])
            self._add_axial(case, station[:2], totals)

    def _add_line(self, case: int, action: Action) -> None:
        mesh = self.plates.mesh
        elements = covered_by(mesh, 0, action)
        forces = -intensity(mesh, 0, action, "down") * mesh.weights[elements]
        if action.weight:
            self._add_over_section(case, forces)
            return
        z = self.plates.heights(elements, action.level, action.offset)
        self._add_upward(case, elements, z, forces)
        if action.push:
            pushes = intensity(mesh, 0, action, "push") * mesh.weights[elements]
            self._add_axial(
                case, elements, np.stack([pushes, pushes * self.plates.eta(elements, z)], axis=-1)
            )

    def _add_upward(self, case: int, where: Place, z: Array | float, force: Array | float) -> None:
        """Adds an upward force at the height z. Beyond the web it acts on the nearer edge, through a lever."""
        for panel, eta, share in self.plates.sharing(where, z):
            self.forces[case][where] += _upward(panel, where, eta) * np.asarray(share * force)[..., None]
            self.add_lever(case, panel, where, eta, share * force)

    def add_lever(self, case: int, panel: Panel, where: Place, eta: Array, force: Array | float) -> None:
        """Adds the lever of an upward force at the level η of a panel. It is zero on the web."""
        beyond = np.stack([np.minimum(eta, 0), np.maximum(eta - 1, 0)], axis=-1)
        self.levers[panel][case][where] += panel.up * beyond * panel.h[where] * np.asarray(force)[..., None]

    def _add_over_section(self, case: int, forces: Array) -> None:
        """Adds upward forces at the quadrature points, each shared out over the section's area."""
        shares = np.zeros(self.forces.shape[1:])
        for p in self.plates.panels:
            depth = p.in_plane
            on_web = p.h * p.t * (depth.basis.weights @ depth.web[_W])
            on_flanges = (p.flanges.area / p.cos) @ depth.flanges[_W]
            shares += p.on_fields(depth, slice(None), p.up * (on_web + on_flanges))
        area = shares[..., self.plates.in_plane.size]  # The first field of w moves the whole section alike.
        self.forces[case] += shares * (forces / area)[..., None]

    def _add_axial(self, case: int, where: Place, totals: Array) -> None:
        """Adds an axial stress that is linear over the section. The last axis of `totals` is ∫σ dA and ∫σ η dA.

        Here η is that of the main panel, which runs on below zero in a haunch.
        """
        plates = self.plates
        # For the stresses σ = 1 and σ = η: the force on each field, and the two totals.
        unit_forces = np.zeros((*totals.shape, self.forces.shape[-1]))
        unit_totals = np.zeros((*totals.shape, 2))
        for p in plates.panels:
            depth = p.in_plane
            present = np.broadcast_to(p.present[:, None, None], p.h.shape)[where]
            areas = present * np.concatenate(
                [(p.h * p.t)[where] * depth.basis.weights, p.flanges.area[where]], -1
            )
            z = p.up * (p.bottom[where] + p.h[where] * np.append(depth.basis.points, p.edges))
            stresses = np.stack([np.ones_like(z), (z - plates.bottom[where]) / plates.h[where]], axis=-2)
            forces = stresses * areas[..., None, :]
            u = np.concatenate([depth.web[_U], depth.flanges[_U]])
            for k in range(2):
                unit_forces[..., k, :] += p.on_fields(depth, where, forces[..., k, :] @ u)
            unit_totals += forces @ stresses.mT
        self.forces[case][where] += (unit_forces * np.linalg.solve(unit_totals, totals[..., None])).sum(-2)


def _motions(plates: Plates, spring: PointSpring) -> list[Motion]:
    """The motions of u and w that a spring resists."""
    depth = plates.in_plane
    if spring.freedom == "vertical":
        return [on_values(_upward(*plates.at_node(spring.node, spring.level, spring.offset)))]
    if spring.freedom == "rotation":
        return [{3: 1 / plates.stations[spring.node].h}]  # The second field is the rise of u over the depth.
    fields = {
        "axial": [0],
        "plane": range(2, depth.size),
        "flange_rotation": range(2 * depth.size, depth.fields),
    }
    motions = single_fields(fields.get(spring.freedom, ()))
    where = plates.stations[spring.node][:2]
    if plates.haunch and plates.haunch.present[where[0]]:
        numbers = plates.haunch_fields(in_plane=True)
        if spring.freedom == "plane":
            # Its u goes on along the same line.
            motions.append({3 * numbers[1]: 1.0, 3: plates.haunch.ratio[where]})
            motions += single_fields(numbers[field] for field in range(2, depth.size))
        elif spring.freedom == "flange_rotation":
            motions += single_fields([plates.fields(depth) - 1])
    return motions


def _springs(plates: Plates, unit: float) -> Iterator[PointSpring]:
    """The springs at points, with one that holds the member axially. `unit` is E·t of the web."""
    yield PointSpring("axial", math.inf, plates.node(plates.member.supports[0].x))
    for spring in in_plane_springs(plates.mesh, 0):
        if spring.freedom == "vertical":
            spring = spring._replace(stiffness=min(spring.stiffness, RIGID_BEARING * unit))
        yield spring


def _space(plates: Plates, springs: list[PointSpring], unit: float) -> Space:
    """The motions in the plane that the `springs` allow. They are referred to the stiffness `unit`."""
    depth = plates.in_plane
    constraints = continuity(plates, depth, unit)
    restrain(
        constraints, springs, partial(_motions, plates), plates.fields(depth), plates.member.length, unit
    )
    return space_within(plates, depth, constraints)


def _sheet(p: Panel) -> tuple[float, float, float, Array, Array, Array]:
    """The arguments of the kernels that describe a panel's web."""
    return p.E, p.G, p.nu, p.t, p.h, p.slope


def _bars(p: Panel) -> tuple[float, float, Array, Array, Array, Array, Array, Array]:
    """The arguments of the kernels that describe its flanges."""
    f = p.flanges
    return p.E, p.G, f.area, SHEAR_AREA * f.b * f.tf, f.moment, f.inertia, p.flange_slope, p.cos


def _stiffness(p: Panel, strut_areas: Array) -> Array:
    """Each element's stiffness matrix in the plane, from one panel."""
    in_web = [web.sheet(*_sheet(p)), web.strut(p.E, strut_areas, p.h)]
    return p.whole(p.in_plane, p.in_plane.matrices(ALONG_IN_PLANE, p.mesh.h, in_web, [web.bar(*_bars(p))]))


def membrane_forces(plates: Plates, beam: InPlaneState) -> list[list[MembraneForces]]:
    """The forces of each panel: under the factored loads and then, if there are any, under the constant ones.

    `beam` is the state by beam theory, which gives the amplification by an axial force.
    """
    loads = _LumpedLoads(plates, beam)
    areas = {panel: _strut_areas(plates, panel) for panel in plates.panels}
    unit = plates.E * float(plates.t.max())
    springs = list(_springs(plates, unit))

    def factorised() -> tuple[Space, Array | None]:
        space = _space(plates, springs, unit)
        stiffness = reduce(add, (_stiffness(panel, areas[panel]) for panel in plates.panels))
        return space, cholesky(space.band(stiffness, unit), overwrite=True)

    space, factor = plates.shared("membrane", factorised)
    if factor is None:
        raise ArithmeticError("the stiffness in the member's plane is singular to working precision")

    cases, elements = loads.forces.shape[:2]
    element_loads = np.einsum("cpgf,gn->pfnc", loads.forces, ALONG_IN_PLANE.tables[0]).reshape(
        elements, -1, cases
    )
    displacements = space.coefficients(solve(factor, space.gather(element_loads)))

    def forces_of(case: int) -> Iterator[MembraneForces]:
        derivatives = {
            panel: panel.derivatives(panel.in_plane, displacements[..., case]) for panel in plates.panels
        }
        for bearing in springs:
            if bearing.freedom != "vertical":
                continue
            panel, where, eta = plates.at_node(bearing.node, bearing.level, bearing.offset)
            if not 0 <= eta <= 1:
                in_web, _ = derivatives[panel]
                reaction = -bearing.stiffness * panel.up * in_web[web.W][where][-1 if eta > 1 else 0]
                loads.add_lever(case, panel, where, eta, reaction)
        for p, (in_web, at_flanges) in derivatives.items():
            yield MembraneForces(
                sheet=web.sheet_forces(*_sheet(p), in_web),
                struts=p.E * areas[p] * in_web[web.WE] / p.h,
                bars=web.bar_forces(*_bars(p), at_flanges),
                levers=loads.levers[p][case] / p.mesh.weights[..., None],
            )

    return [list(forces_of(case)) for case in range(cases)]
