"""The eigenproblem on one mesh: its modes and their errors."""

import math
from collections.abc import Iterator
from copy import copy
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.eigenproblem import load_limits
from beamstab.analysis.distortional import energy
from beamstab.analysis.distortional.boundary_conditions import (
    continuous_restraint_energy,
    lateral_space,
    without_arms,
)
from beamstab.analysis.distortional.depth import DepthBasis
from beamstab.analysis.distortional.membrane import MembraneForces, membrane_forces
from beamstab.analysis.distortional.mixed_modes import weighted_root
from beamstab.analysis.distortional.mode_kinds import ModeKinds, Root
from beamstab.analysis.distortional.panel import ALONG
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.beam.in_plane import InPlaneState
from beamstab.beam.load_case import FACTORED
from beamstab.beam.mechanisms import refuse_lateral_mechanism
from beamstab.ritz.assembly import element_matrices
from beamstab.ritz.bands import cholesky
from beamstab.ritz.eigen import BandMatrix, Indefinite, critical_factors

MAX_STRAIN = 0.3
"""A factor at which the loads would strain a plate this much is no buckling load."""

ALIKE = 0.99
"""A weighted factor above this share of the member mode's needs no second look."""


class PlateMode(NamedTuple):
    """A buckling mode with a flexible web. Its errors are estimates, relative to its factor."""

    factor: float
    """The critical load factor."""
    unknowns: Array
    """The eigenvector."""
    coefficients: Array
    """The mode in the basis of each element: (elements, fields·size)."""
    local: bool
    """Whether it is a local mode, and not a member mode: see mode_kinds.py."""
    distortion: float
    """The share of its energy in the web's bending over the depth."""
    errors_along: Array
    """For each element, the error from the degree along x."""
    error_across: float
    """The error from the degree over the depth, for all elements together."""
    rounding: float
    """The error from round-off."""

    @property
    def error(self) -> float:
        """The sum of all the errors."""
        return float(self.errors_along.sum()) + self.error_across + self.rounding


def factor_of(mode: PlateMode | None) -> float:
    """The mode's load factor, which is infinite if there is no mode."""
    return math.inf if mode is None else mode.factor


def _missing_energy(top: Array, below: Array, least_decay: Array | float = 0.1) -> Array:
    """The energy of the degrees left out, from that of the two highest and of the two below them."""
    return top * np.clip(top / np.maximum(below, 1e-300), least_decay, 1.0)


@cache
def _masks(depth: DepthBasis, haunched: bool) -> Array:
    """Rows that pick all coefficients, and the two highest degrees and the two below, along x and then across."""
    # Each field's degree over the depth. The flanges' own fields count as above all.
    across = [*range(depth.fields), *(range(2, depth.size + 1) if haunched else ())]
    field, degree = np.divmod(np.arange(len(across) * ALONG.size), ALONG.size)
    # Pairs of degrees are numbered down from the highest.
    pair_along = (ALONG.size - 1 - degree) // 2
    pair_across = (depth.size - 1 - np.take(across, field)) // 2
    return np.array([field >= 0, pair_along == 0, pair_along == 1, pair_across == 0, pair_across == 1], float)


class PlateEigenproblem:
    """The eigenproblem (K + λG)·x = 0 of a member's plates.

    Args:
        plates: The member on one mesh.
        amplified_at: The load factor whose axial force amplifies the state in the plane.

    Attributes:
        beam: The state in the plane, by beam theory.
        forces: The forces of each panel, in each load case.
        elastic: The elements' elastic stiffness matrices.
        limit: The load factor above which no mode is sought.
        K: The stiffness under the constant loads, in lower band storage.
        G: The geometric stiffness of the factored loads, likewise.
        L: The Cholesky factor of K.

    Raises:
        Indefinite: The member is unstable before any factored load acts.
    """

    def __init__(self, plates: Plates, amplified_at: float | None = None) -> None:
        refuse_lateral_mechanism(plates.mesh, 0)
        self.beam = InPlaneState(plates.mesh, amplified_at)
        self.forces = membrane_forces(plates, self.beam)
        self.elastic = plates.shared("elastic", partial(energy.stiffness, plates))
        self.limit = self._limit(plates)
        self._assemble(plates)

    def _assemble(self, plates: Plates) -> None:
        """Assembles the matrices, with the supports and restraints of `plates`."""
        self.plates = plates
        mesh = plates.mesh
        unit = plates.E * float(mesh.constants.Iz[0, 0]) / plates.member.length**3
        self.space = plates.shared("space", partial(lateral_space, plates, unit))
        factored, *constant = self.forces

        def factorised() -> tuple[Array, Array | None]:
            stiffness = sum((energy.geometric(plates, forces) for forces in constant), self.elastic)
            restraints = continuous_restraint_energy(plates)
            if restraints:
                fields = plates.fields(plates.lateral)
                stiffness = stiffness + element_matrices(ALONG, mesh.h, fields, [restraints])
            K = self.space.band(stiffness, unit)
            return K, cholesky(K)

        self.K, L = factorised() if constant else plates.shared("stiffness", factorised)
        self.G = self.space.band(energy.geometric(plates, factored))
        if L is None:
            raise Indefinite
        self.L = L
        self.kinds = ModeKinds(plates, self.space, self.K, self.G, L, self.limit)

    def _limit(self, plates: Plates) -> float:
        """The factor beyond which a root comes from round-off, or from the give of what is meant to be rigid."""
        largest = 1e-200
        for p, (sheet, struts, (N, _, _), _) in zip(plates.panels, self.forces[FACTORED], strict=True):
            stresses = sheet / p.t, struts * p.mesh.weights[..., None] / (p.h * p.t), N / p.flanges.area
            largest = max(largest, *(float(np.abs(stress).max()) for stress in stresses))
        return min(MAX_STRAIN * plates.E / largest, 1e-5 * float(load_limits(plates.mesh, self.beam)[0]))

    def forces_at(self, factor: float) -> Iterator[MembraneForces]:
        """Each panel's forces under the constant loads and `factor` times the others."""
        for cases in zip(*self.forces, strict=True):
            by_kind = zip(*cases, strict=True)
            yield MembraneForces(*(sum(constant, factor * factored) for factored, *constant in by_kind))

    @cached_property
    def _slowness(self) -> Array:
        """For each element, a factor from 1 to 4 on its error.

        Beside a sharp kink the web's moments are singular, and the series converge up to four times as slowly.
        """
        sharpness = []
        for p in self.plates.panels:
            kinks = np.maximum(np.abs(p.kinks[:-1]), np.abs(p.kinks[1:]))
            sharpness.append((kinks * (p.flanges.b / p.flanges.tf)[:, 0]).max(1))
        return 1 + np.minimum(np.max(sharpness, axis=0), 3)

    def _mode(self, factor: float, x: Array, is_member: bool = False) -> PlateMode:
        """The mode of an eigenvalue and its vector x. The factor is lowered for the flanges' shear strain.

        With `is_member` it counts as a member mode, whatever its shape.
        """
        y = self.kinds.shape(x)
        size = float(np.linalg.norm(y))
        coefficients = self.space.coefficients(x / size)
        masked = coefficients[:, None] * _masks(self.plates.lateral, bool(self.plates.haunch))
        whole, x_top, x_below, z_top, z_below = np.abs(np.vecdot(masked @ self.elastic, masked).T)
        total = float(whole.sum())
        derivatives = self.plates.lateral_derivatives(coefficients)
        parts = energy.energy_parts(self.plates, derivatives, self.forces[FACTORED])
        # At a sharp kink the energy only halves from one pair of degrees to the next. The low ones do not show that.
        missing_across = _missing_energy(z_top, z_below, np.interp(self._slowness, [1, 4], [0.1, 0.5]))
        return PlateMode(
            factor=factor / (1 + min(parts.shear, energy.MAX_SHEAR)),
            unknowns=x,
            coefficients=coefficients,
            local=not (is_member or self.kinds.is_member(y / size, parts.sway / total, derivatives)),
            distortion=parts.bending / total,
            errors_along=self._slowness * _missing_energy(x_top, x_below),
            error_across=float(self._slowness @ missing_across) + abs(factor * parts.rough),
            rounding=2e-16 * float(self.K[0] @ x**2) / size**2,
        )

    def modes(self, count: int) -> list[PlateMode]:
        """Up to `count` of the lowest modes, in rising order."""
        matrices = BandMatrix(self.K, self.L), BandMatrix(self.G)
        reciprocals, vectors = critical_factors(matrices, count, self.limit, rough=True)
        modes = [
            self._mode(-1 / reciprocal, x)
            for reciprocal, x in zip(reciprocals.tolist(), vectors.T, strict=True)
            if -reciprocal * self.limit > 1
        ]
        return sorted(modes, key=factor_of)

    def smooth_member_mode(self, lowest: list[PlateMode]) -> PlateMode | None:
        """The `member_mode`, but without its local ripples if it lies above the `lowest`. It has the same errors."""
        for mode in lowest:
            if not mode.local:
                return mode
        return self._as_member(self.kinds.lowest_smooth()) if lowest else None

    def member_mode(self, lowest: list[PlateMode]) -> PlateMode | None:
        """The lowest mode that is not local, given some of the `lowest` of any kind.

        If it lies above those, its errors are the smooth shape's: ripples change nothing of its factor.
        """
        smooth = self.smooth_member_mode(lowest)
        if smooth is None or not all(mode.local for mode in lowest):
            return smooth
        mode = self._as_member(self.kinds.lowest())
        assert mode
        return mode._replace(errors_along=smooth.errors_along, error_across=smooth.error_across)

    def _as_member(self, root: Root | None) -> PlateMode | None:
        """The mode of a root, if there is one, counted as a member mode."""
        if root is None:
            return None
        return self._mode(root.factor, self.kinds.unknowns(root.shape), is_member=True)

    def weighted_mode(self, member_mode: PlateMode | None) -> PlateMode | None:
        """The lowest mode, with mixed modes counted by their share (see mixed_modes.py). It is not above `member_mode`.

        A brace beyond a flange turns the flange's local twist into a movement of the edge, which no load drives.
        So the modes count only as far as they are also mixed with the braces at the edges.
        """
        ceiling = min(member_mode, self._as_member(self.kinds.nearly_member()), key=factor_of)
        shape = None if member_mode is None else self.kinds.shape(member_mode.unknowns)
        mixed = self._as_member(weighted_root(self.kinds, shape))
        if factor_of(mixed) < ALIKE * factor_of(ceiling):
            mixed = self._checked_without_arms(mixed)
        return min(ceiling, mixed, key=factor_of)

    def _checked_without_arms(self, mixed: PlateMode | None) -> PlateMode | None:
        """The higher of the weighted mode `mixed`, and the one with the braces moved to the web's edges."""
        plates = without_arms(self.plates)
        if plates is None:
            return mixed
        at_edges = copy(self)
        try:
            at_edges._assemble(plates)
        except Indefinite:
            return mixed
        return max(mixed, at_edges._as_member(weighted_root(at_edges.kinds, None)), key=factor_of)
