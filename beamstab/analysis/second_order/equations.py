"""The discrete equilibrium of one member on one mesh: its residual and its tangent, from the kernel.

N is known by statics, so the section's law eliminates U point by point.
The tangent takes R and the constraints' forces from the linear step that led to the
state. That changes no equilibrium, and keeps a stiff direction from throwing Newton's method off its course.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.analysis.second_order.actions import Actions
from beamstab.analysis.second_order.boundary_conditions import BoundaryConditions
from beamstab.analysis.second_order.chain_rule import (
    as_array,
    gradient_of,
    hessian_of,
    linear_change,
    material_tangent,
    potential_gradient,
)
from beamstab.analysis.second_order.section_law import ElasticLaw, SectionLaw
from beamstab.arrays import Array, Density
from beamstab.kernels import response as kernel
from beamstab.kernels.response import PHI, PHI1, V1, VERSINE, W1, V
from beamstab.ritz.assembly import element_matrices
from beamstab.ritz.newton import Solver, band_solver
from beamstab.ritz.vectors import element_vectors

ROTATIONS = [V1, W1, PHI]
MAX_STEP = np.array([0.05, 0.05, 0.12])
"""The most by which each of the ROTATIONS may change in one load step, in rad."""
SLIGHT = 0.04 * MAX_STEP
"""A departure from the tangent that is too small to be a jump to another branch."""
MAX_ROTATIONS = np.array([1.0, 1.0, 4 * np.pi])
"""The path is not followed beyond these ROTATIONS."""
NEGLIGIBLE = 1e-4
"""Bending or torsion below this share of the greatest strain is measured against that share."""


class DeformedState(NamedTuple):
    """An iterate of Newton's method, which need not be in equilibrium."""

    load: Array
    """The factors on the factored and on the constant loads."""
    unknowns: Array
    """The displacement, in the space of the boundary conditions."""
    moved: Array
    """The displacement, as the kernel's derivatives: (12, elements, points). U is left at zero."""
    constraint_forces: Array
    """The force of each penalty constraint."""
    resultants: Array
    """R, as the linear step to this state predicted it: (6, elements, points)."""

    @property
    def out_of_range(self) -> bool:
        """Whether a slope or the twist is beyond MAX_ROTATIONS."""
        return bool((np.abs(self.moved[ROTATIONS]).max((1, 2)) > MAX_ROTATIONS).any())


def _without_U(density: Density) -> Density:
    """A density on the derivatives of U, V, W and Φ, renumbered for the last three fields alone."""
    return {(i - V, j - V): entry for (i, j), entry in density.items()}


class Equations:
    """The equations of equilibrium, as the `System` that `ritz.newton.follow` solves.

    Args:
        boundary: The supports and restraints, with their mesh.
        linear: Whether the geometry stays that of the unloaded member, as in first-order theory.
        actions: The loads on that mesh.
        initial: The derivatives q0 of the stress-free shape, (12, elements, points), or None if it is straight.
        law: The sections' law. By default they are elastic.
    """

    def __init__(
        self,
        boundary: BoundaryConditions,
        linear: bool,
        actions: Actions,
        initial: Array | None = None,
        law: SectionLaw | None = None,
    ) -> None:
        self.boundary = boundary
        self.mesh = boundary.mesh
        self.linear = linear
        self.actions = actions
        self.initial = np.zeros((12, *self.mesh.x.shape)) if initial is None else initial
        self._constraints = boundary.penalty_constraints
        self._initial_strains = np.array(kernel.strains(self.initial))
        self._initial_motions = np.array(kernel.motions(self.initial))
        self.unloaded = DeformedState(
            load=np.zeros(2),
            unknowns=np.zeros(boundary.space.size),
            moved=np.zeros_like(self.initial),
            constraint_forces=np.zeros(len(self._constraints.penalty) if self._constraints else 0),
            resultants=np.zeros_like(self._initial_strains),
        )
        self.law = law or ElasticLaw.of(self.mesh)
        self._elastic = self.law.respond(self.unloaded.resultants, self.unloaded.resultants[0]).stiffness

    @cached_property
    def elastic_matrix(self) -> Array:
        """The stiffness of the unloaded member, in lower band storage."""
        return self.matrix(self.unloaded, geometric=False)

    @cached_property
    def _elastic_solver(self) -> Solver | None:
        return band_solver(self.elastic_matrix)

    def coefficients(self, unknowns: Array) -> Array:
        """The coefficients of V, W and Φ on the basis: (elements, 3, basis functions)."""
        return self.boundary.space.coefficients(unknowns).reshape(len(self.mesh.h), 3, -1)

    def derivatives(self, coefficients: Array) -> Array:
        """The derivatives q of the fields with these coefficients: (12, elements, points). U is left at zero."""
        q = np.zeros_like(self.initial)
        q[V:] = self.mesh.basis.derivatives(coefficients, self.mesh.h)
        return q

    def shape(self, state: DeformedState) -> Array:
        """The derivatives q of the geometry in which equilibrium is taken."""
        return self.initial if self.linear else self.initial + state.moved

    def strains(self, state: DeformedState) -> Array:
        """The change e − e0 of the strain measures, without U′: (6, elements, points)."""
        if self.linear:
            return linear_change(kernel.strain_gradients(self.initial), state.moved)
        return np.array(kernel.strains(self.shape(state))) - self._initial_strains

    def motions(self, state: DeformedState) -> Array:
        """The change of the motions from the unloaded member: (motions, elements, points)."""
        if self.linear:
            return linear_change(kernel.motion_gradients(self.initial), state.moved)
        return np.array(kernel.motions(self.shape(state))) - self._initial_motions

    def resultants(self, strains: Array, load: Array) -> Array:
        """The stress resultants R of sections without a history: (6, elements, points)."""
        return self.law.respond(strains, self.actions.tension(load)).resultants

    def _lumped_actions(self, load: Array, constraint_forces: Array) -> Array:
        """All loads and the penalty constraints' forces, as concentrated actions at the quadrature points."""
        lumped = self.actions.per_length(load) * self.mesh.weights
        if self.mesh.member.hinges:
            lumped += self.actions.at_pins(load)
        by_point = lumped.reshape(len(lumped), -1).T  # A view, through which `lumped` changes
        by_point[self.mesh.beside[1]] += self.actions.at_nodes(load).T
        constraints = self._constraints
        if constraints:
            np.subtract.at(
                by_point, constraints.point, (constraints.rows * constraint_forces[constraints.owner]).T
            )
        return lumped

    def strain_energy_gradient(self, state: DeformedState, resultants: Array) -> Array:
        """The gradient of the strain energy per length with respect to q."""
        q = self.shape(state)
        gradient = as_array(gradient_of(resultants, kernel.strain_gradients(q)), q)
        gradient[PHI1] += self.law.torsion * state.moved[PHI1]
        return gradient

    def restraint_gradient(self, state: DeformedState) -> Array:
        """The gradient of the continuous springs' energy per length with respect to q."""
        gradient = np.zeros_like(state.moved)
        for (i, j), stiffness in self.boundary.restraint_density.items():
            gradient[i] += stiffness * state.moved[j]
            if i != j:
                gradient[j] += stiffness * state.moved[i]
        return gradient

    def element_tangents(
        self, state: DeformedState, elastic: bool, geometric: bool, stiffness: Array | None = None
    ) -> Array:
        """The tangent of each element, without the stiffness of the penalty constraints.

        `stiffness` is that of the sections, if they are no longer elastic.
        """
        mesh = self.mesh
        q = self.shape(state)
        per_length: list[Density] = []
        lumped: list[Density] = []
        if elastic:
            sections = self._elastic if stiffness is None else stiffness
            per_length.append(_without_U(material_tangent(sections, self.law.torsion, q)))
            per_length.append(_without_U(self.boundary.restraint_density))
        if geometric:
            per_length.append(_without_U(hessian_of(state.resultants, kernel.strain_hessians(q))))
            actions = self._lumped_actions(state.load, state.constraint_forces)
            lumped.append(_without_U(hessian_of(-actions, kernel.motion_hessians(q))))
        return element_matrices(mesh.basis, mesh.h, 3, per_length, lumped)

    def matrix(self, state: DeformedState, elastic: bool = True, geometric: bool = True) -> Array:
        """The tangent stiffness matrix, or its elastic or geometric part alone, in lower band storage."""
        tangents = self.element_tangents(state, elastic, geometric)
        return self.band(state, tangents) if elastic else self.boundary.space.band(tangents)

    def band(self, state: DeformedState, element_tangents: Array) -> Array:
        """The tangent in lower band storage: that of the elements, with that of the penalty constraints."""
        penalties = self._constraints.roots(self.shape(state)) if self._constraints else ()
        return self.boundary.space.band(element_tangents, others=penalties)

    def ripple_margin(self, state: DeformedState) -> float:
        """The least share of its stiffness that Wagner's term leaves to short waves of twist, or "ripples".

        These are free only in a section that cannot warp. No basis contains the limit of ever shorter waves, so it
        is checked point by point.
        """
        mesh = self.mesh
        if not mesh.unwarped or mesh.stiffening:
            return 1.0
        return 1 + float(self.ripple_softening(state).min())

    def ripple_softening(self, state: DeformedState) -> Array:
        """Wagner's term over the stiffness against ripples, at the quadrature points: zero where they are held."""
        mesh = self.mesh
        # A ripple turns the section about its shear centre, so that V′ = zs·Φ′.
        zs = mesh.central.zs
        k = self.boundary.restraint_density
        springs = zs**2 * k.get((V1, V1), 0.0) + 2 * zs * k.get((V1, PHI1), 0.0) + k.get((PHI1, PHI1), 0.0)
        ratios = mesh.wagner(state.resultants) / (mesh.G * mesh.integrals.It + springs)
        return np.where(self.boundary.rippling, ratios, 0.0)

    def tangent(self, state: DeformedState) -> Solver | None:
        """A solver for the tangent stiffness, or None if the state is not stable."""
        if self.linear or state is self.unloaded:
            return self._elastic_solver
        return band_solver(self.matrix(state)) if self.ripple_margin(state) > 0 else None

    def residual(self, state: DeformedState, load: Array, resultants: Array) -> tuple[Array, Array]:
        """The forces on the unknowns that are out of balance, and the updated forces of the penalty constraints."""
        mesh = self.mesh
        constraints = self._constraints
        forces = state.constraint_forces
        if constraints:
            violations = (
                constraints.stretches(constraints.at_terms(self.motions(state)))
                - constraints.compliance * forces
            )
            forces = forces + constraints.penalty * violations
        internal = self.strain_energy_gradient(state, resultants)
        gradient = (internal + self.restraint_gradient(state)) * mesh.weights
        gradient += potential_gradient(self._lumped_actions(load, forces), self.shape(state))
        return self._on_unknowns(gradient), forces

    def _on_unknowns(self, lumped: Array) -> Array:
        """The forces on the unknowns, from concentrated ones on the derivatives q at the quadrature points."""
        on_coefficients = element_vectors(self.mesh.basis, self.mesh.h, lumped[V:])
        return self.boundary.space.gather(on_coefficients.reshape(len(on_coefficients), -1))

    def residual_rate(self, state: DeformedState, direction: Array, mean: Array) -> Array:
        """The rate of the `residual` as the load moves in a `direction`. `mean` is ∂R/∂N of the sections."""
        q = self.shape(state)
        resultants = self.actions.tension(direction) * mean
        gradient = as_array(gradient_of(resultants, kernel.strain_gradients(q)), q) * self.mesh.weights
        gradient += potential_gradient(self._lumped_actions(direction, 0 * state.constraint_forces), q)
        return self._on_unknowns(gradient)

    def constraint_forces(self, state: DeformedState, forces: Array, moved: Array) -> Array:
        """The `forces` that `residual` gave the penalty constraints, after a step that changes q by `moved`."""
        constraints = self._constraints
        if not constraints:
            return forces
        gradients = kernel.motion_gradients(constraints.at_terms(self.shape(state)))
        stretches = constraints.stretches(linear_change(gradients, constraints.at_terms(moved)))
        return forces + constraints.penalty * stretches

    def corrected(self, state: DeformedState, load: Array, tangent: Solver) -> tuple[DeformedState, float]:
        """One Newton iteration toward equilibrium with `load`, and twice the energy of the correction."""
        q = self.shape(state)
        strains = self.strains(state)
        residual, forces = self.residual(state, load, self.resultants(strains, load))
        step = -tangent(residual)
        moved = self.derivatives(self.coefficients(step))
        energy = abs(step @ residual)
        forces = self.constraint_forces(state, forces, moved)
        if self._constraints:
            energy += ((forces - state.constraint_forces) ** 2 / self._constraints.penalty).sum()
        resultants = self.resultants(strains + linear_change(kernel.strain_gradients(q), moved), load)
        corrected = DeformedState(load, state.unknowns + step, state.moved + moved, forces, resultants)
        return corrected, float(energy)

    def rounding(self, load: Array) -> float:
        """An energy below which the response to `load` is lost in round-off, as that of a straight column is."""
        mesh, actions = self.mesh, self.actions
        L = mesh.member.length
        sizes = np.abs(actions.at_nodes(load)).max(1) + L * np.abs(actions.per_length(load)).max((1, 2))
        forces, moments = sizes[:VERSINE], sizes[VERSINE:]
        force = forces.max() + moments.max() / L + np.abs(actions.tension(load)).max()
        return float(NEGLIGIBLE**2 * force**2 * L / (mesh.E[0, 0] * mesh.central.A.max()))

    def stride(self, start: DeformedState, predicted: DeformedState, end: DeformedState) -> float:
        """The size of a load step: above 1 if it may have left its branch.

        The `predicted` rotations must be within MAX_STEP of the `start`, and the `end` within half that step of them.
        """
        if self.linear:
            return 0.0
        step = np.abs(predicted.moved[ROTATIONS] - start.moved[ROTATIONS]).max((1, 2))
        departure = np.abs(end.moved[ROTATIONS] - predicted.moved[ROTATIONS]).max((1, 2))
        return float(np.max([step / MAX_STEP, departure / np.maximum(step / 2, SLIGHT)]))
