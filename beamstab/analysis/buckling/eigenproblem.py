"""The eigenproblems of a member whose sections keep their shape: lateral-torsional, and in-plane."""

import math
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.boundary_conditions import BoundaryConditions
from beamstab.analysis.buckling.refinement import RitzProblem
from beamstab.arrays import Array, Density
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.mechanisms import refuse_lateral_mechanism
from beamstab.beam.mesh import Mesh
from beamstab.beam.restraints import PointSpring, connect, hinge_springs, in_plane_springs, restrain
from beamstab.kernels import vlasov
from beamstab.kernels.vlasov import DEFLECTION, PHI, PHI1, PHI2, SLOPE
from beamstab.ritz.assembly import stacked_matrices
from beamstab.ritz.basis import basis_of
from beamstab.ritz.constraints import NodeConstraints, smooth
from beamstab.ritz.energy import Motion
from beamstab.ritz.space import Space

BASIS = basis_of(11, 13)
"""The polynomials of an element: up to degree 11, at 13 quadrature points."""

MAX_STRAIN = 1e8
"""A factor at which the loads would strain the section this much comes from round-off, not from buckling."""

_ENDS = np.zeros(len(BASIS.points))
_ENDS[[0, -1]] = -1.0, 1.0
"""Times the moments at an element's quadrature points, it gives the couples ∓M on the element's ends."""


class Terms(NamedTuple):
    """The energy densities that make up one matrix."""

    spread: list[Density]
    """Those per length."""
    lumped: list[Density]
    """Those that act at the quadrature points themselves."""


def _force_heights(mesh: Mesh, state: InPlaneState) -> Array:
    """Σ force·z of loads and reactions, lumped at the quadrature points: (cases, elements, points)."""
    loads = state.loads
    nodal = loads.force_height.copy()
    for m, member in enumerate(mesh.members):
        for support in member.supports:
            if support.stiffness("twist") < math.inf:
                node = mesh.node(m, support.x)
                z = mesh.node_level(support.level)[node] + support.offset
                nodal[:, node] += state.reaction[:, node] * z
    lumped = np.zeros(state.M.shape)
    for case, values in zip(lumped, nodal, strict=True):
        case.put(mesh.beside[1], values)
    if loads.has_line_loads:
        lumped += loads.line_height * mesh.weights
    # Where a hinge lets its two sides twist apart, the shear force acts on each at the height of the pin.
    for m in range(len(mesh.members)):
        for spring in hinge_springs(mesh, m):
            if spring.freedom == "twist":
                element = mesh.first[m] + spring.node
                height = state.shear_after(element) * (
                    mesh.node_level(spring.level)[element + m] + spring.offset
                )
                lumped[:, element, 0] += height
                lumped[:, element - 1, -1] -= height
    return lumped


def second_variation(mesh: Mesh, state: InPlaneState, prebuckling: bool, psi: bool) -> list[Terms]:
    """The terms of Eq. (21) of Andrade, Camotim and Dinis (2007), by their power of the load factor.

    They are those of K and G in K + λG, and with `prebuckling` also those of Q in K + λG + λ²Q.

    Each element is a free body with the couples ∓M on its ends. Between elements they cancel, but for applied and
    reaction couples, and for the jump of v′ where a section cannot warp.
    """
    s, E = mesh.constants, mesh.E
    if not psi:
        s = s._replace(Ipsi=0 * s.A, Ipsiz=0 * s.A, Iwpsi=0 * s.A)
    terms = [Terms([], []) for _ in range(3)]
    terms[0].spread.append(vlasov.stiffness(E, mesh.G, s))
    # The powers of λ: for the factored loads, and for the constant ones if there are any.
    powers = [1, 0][: len(state.M)]
    for power, N, M, heights in zip(powers, state.N, state.M, _force_heights(mesh, state), strict=True):
        terms[power].spread.append(vlasov.geometric(s, N, M))
        terms[power].lumped.extend([vlasov.force(heights, 1.0), vlasov.couple(_ENDS * M)])
    has_line_pushes = state.loads.line_push.any()
    if has_line_pushes:
        for power, couple in zip(powers, state.loads.line_couple, strict=True):
            terms[power].spread.append(vlasov.couple(couple))
    if state.thrust is not None:
        for power, forces in zip(powers, state.transverse_thrust(), strict=True):
            terms[power].lumped.append(vlasov.force(forces, mesh.level("centroid")))
    if not prebuckling:
        return terms[:2]
    W1, W2 = state.slope(), state.curvature
    for case, power in enumerate(powers):
        terms[power].spread.append(vlasov.curvature(E, s, W2[case]))
    # The rest of the moment about the axis is N·zc, whose terms are those of the transverse thrust above.
    for a, b in product(range(len(powers)), repeat=2):
        spread, lumped = terms[powers[a] + powers[b]]
        spread.append(vlasov.curvature_squared(E, s, state.bending[a], W2[a], W2[b]))
        lumped.append(vlasov.couple_slope(_ENDS * state.bending[a], W1[b]))
        if has_line_pushes:
            spread.append(vlasov.couple_slope(state.eccentric_couple[a], W1[b]))
    return terms


def load_limits(mesh: Mesh, state: InPlaneState) -> Array:
    """For each member, the load factor at which the total of its loads would strain it by MAX_STRAIN."""
    return MAX_STRAIN * (mesh.E * mesh.constants.A).take(mesh.first_points) / state.loads.totals


def _ceilings(mesh: Mesh, state: InPlaneState, conditions: BoundaryConditions) -> Array:
    """The load factors at which Wagner's term has used up GIt at some station: (members, forward and reversed).

    In a section that cannot warp, ever shorter waves of twist buckle there. For other members they are infinite.
    """
    pole, restraints = conditions.pole, conditions.continuous_restraints

    def wagner(N: Array, M: Array) -> Array | float:
        """The geometric term in φ′² of a short wave, in which φ″φ averages −φ′²."""
        density = pole.refer(vlasov.geometric(mesh.constants, N, M))
        return density[PHI1, PHI1] - 2 * density[PHI, PHI2]

    factored, *constant = map(wagner, state.N, state.M)
    stiffness = mesh.G * mesh.constants.It + restraints.density.get((PHI1, PHI1), 0.0) + sum(constant)
    free = np.array([restraints.allow_ripples(element) for element in range(len(mesh.h))])
    ratios = pole.moved * free[:, None] * factored / np.maximum(stiffness, 1e-100)
    by_element = np.array([-ratios.min(1), ratios.max(1)]).T
    worst = np.maximum.reduceat(by_element, mesh.first[:-1])
    return np.divide(1, worst, out=np.full_like(worst, np.inf), where=worst > 0)


def lateral_problem(
    mesh: Mesh, prebuckling: bool = False, psi: bool = True, amplified_at: float | None = None
) -> RitzProblem:
    """The eigenproblem of buckling out of the plane, in the fields v, of the pole (see beam/pole.py), and φ.

    `amplified_at` is the load factor whose axial force amplifies the state in the plane. A member with an axial
    force needs it for `prebuckling`.
    """
    state = InPlaneState(mesh, amplified_at)
    conditions = BoundaryConditions(mesh)
    pole, restraints = conditions.pole, conditions.continuous_restraints
    terms = second_variation(mesh, state, prebuckling, psi)
    limits = load_limits(mesh, state)
    layers = pole.reach
    ceilings = None
    if any(pole.unwarped):
        for densities in chain.from_iterable(terms):
            densities[:] = map(pole.refer, densities)
        ceilings = _ceilings(mesh, state, conditions)
        ceilings[ceilings > limits[:, None]] = np.inf
        layers = np.where(pole.moved[:, 0], np.inf, layers)
    terms[0].spread.append(restraints.density)

    def space(m: int) -> Space:
        refuse_lateral_mechanism(mesh, m)
        return conditions.space(m)

    matrices = stacked_matrices(mesh.basis, mesh.h, 2, terms)
    return RitzProblem(
        matrices, space, conditions.stiffness, limits, state, layers, restraints.longest(), ceilings
    )


def _in_plane_motions(spring: PointSpring) -> list[Motion]:
    """The motions of the one field w that a spring resists."""
    motions: dict[str, list[Motion]] = {"vertical": [{DEFLECTION: 1.0}], "rotation": [{SLOPE: 1.0}]}
    return motions.get(spring.freedom, [])


def _in_plane_across_hinge(spring: PointSpring) -> list[tuple[Motion, Motion]]:
    return [(motion, motion) for motion in _in_plane_motions(spring)]


def in_plane_problem(mesh: Mesh, span: tuple[float, float] = (-math.inf, math.inf)) -> RitzProblem:
    """The eigenproblem of flexural buckling in the plane of loading, in the field w.

    The axial force acts only between the two x of `span`.
    """
    state = InPlaneState(mesh)
    middle = mesh.start + mesh.h / 2
    in_span = (middle > span[0]) & (middle < span[1])
    factored, *constant = (vlasov.in_plane_geometric(N * in_span) for N in state.N)
    elastic = vlasov.in_plane_stiffness(mesh.E, mesh.constants)
    matrices = stacked_matrices(
        mesh.basis, mesh.h, 1, [Terms([elastic, *constant], []), Terms([factored], [])]
    )
    stiffness = (mesh.E * mesh.central.Iy / mesh.length**3).take(mesh.first_points)

    def space(m: int) -> Space:
        constraints: list[NodeConstraints] = [(), *[smooth(1)] * (len(mesh.nodes[m]) - 2), ()]
        scales = 1, mesh.members[m].length, stiffness[m]
        connect(constraints, hinge_springs(mesh, m), _in_plane_across_hinge, *scales)
        restrain(constraints, in_plane_springs(mesh, m), _in_plane_motions, *scales)
        return Space(mesh.basis, (1.0,), mesh.shares(m), tuple(constraints))

    return RitzProblem(matrices, space, stiffness, load_limits(mesh, state), state)
