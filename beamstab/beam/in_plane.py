"""The forces and deflections in the plane of symmetry, to first or second order."""

from functools import cached_property

from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh
from beamstab.beam.nodal_loads import NodalLoads, at_factor
from beamstab.beam.transfer import DEFLECTION, MOMENT, SHEAR, SLOPE, amplified_curvature, nodal_state
from beamstab.kernels import vlasov


class InPlaneState:
    """The internal forces and the deflection W of all members of a mesh, in N and mm and in the kernels' signs.

    The first axis of each array holds the load cases, as in `NodalLoads`. Then come elements and points, or nodes.

    The state is of first order, unless a load factor is given as `amplified_at`. The axial force of that factor then
    amplifies each case, so that their sum at this factor is the true second-order state.

    Attributes:
        loads: The loads that cause the state.
        N: The axial force.
        thrust: The axial force that amplifies the state, for all cases alike. None in a first-order state.
        reaction: The supports' upward force at each node.
        M: The bending moment about the fixed axis.
        bending: The bending moment about the centroid.
    """

    def __init__(self, mesh: Mesh, amplified_at: float | None = None) -> None:
        self._mesh = mesh
        self.loads = loads = NodalLoads(mesh)
        self.N: Array = loads.axial
        self.thrust: Array | None = None
        self._amplified_at = amplified_at or 0.0
        if amplified_at is not None and loads.has_axial_loads:
            self.thrust = at_factor(self.N, amplified_at)

        # What each element's own line load adds to M and M′ along it. Without line loads, `loads.line` is zero.
        line_moment = line_shear = loads.line
        applied = loads.force.copy()
        if loads.has_line_loads:
            line_shear = -mesh.h * (loads.line @ mesh.basis.integral.T)
            line_moment = mesh.h * ((line_shear - loads.line_couple) @ mesh.basis.integral.T)
            applied[:, mesh.end_node] -= line_shear[..., -1]
        nodal = nodal_state(mesh, loads, line_moment, line_shear, self.thrust)
        # W, W′, M and M′ at the start of each element: (4, cases, elements, 1).
        self._start = start = nodal[:, mesh.start_node].transpose(2, 0, 1)[..., None]

        # A support supplies the part of the jump in shear that the loads do not.
        self.reaction: Array = -nodal[..., SHEAR] - applied
        self.reaction[:, mesh.end_node] += start[SHEAR, ..., 0]
        self.M: Array = line_moment + start[MOMENT] + start[SHEAR] * mesh.h * mesh.basis.points
        if self.thrust is not None:
            self.M = self.M + self._thrust_moments(self.thrust)
        self.bending: Array = self.M - self.N * mesh.level("centroid") if loads.has_axial_loads else self.M

    def _thrust_moments(self, thrust: Array) -> Array:
        """The moment −∫N·W′ dx from the start of each element. `self.M` is still without it."""
        mesh = self._mesh
        from_tangent = -self._start[SLOPE] * self._integral(thrust)
        first_order = vlasov.in_plane_curvature(mesh.E, mesh.constants, self.N, self.M + from_tangent)
        curvature = amplified_curvature(mesh, thrust, first_order)
        return from_tangent - self._integral(thrust * self._integral(curvature))

    def _integral(self, samples: Array) -> Array:
        """The integral along x, from the start of each element to each of its points."""
        return self._mesh.h * (samples @ self._mesh.basis.integral.T)

    @cached_property
    def curvature(self) -> Array:
        """The curvature W″ at the quadrature points, in 1/mm."""
        return vlasov.in_plane_curvature(self._mesh.E, self._mesh.constants, self.N, self.M)

    @property
    def eccentric_couple(self) -> Array:
        """The couple per length of the axial line loads, about the centroid."""
        return self.loads.line_couple - self.loads.line_push * self._mesh.level("centroid")

    def shear_after(self, element: int) -> Array:
        """The upward force that the rest of the member exerts on the start of an element, in each case."""
        return -self._start[SHEAR, :, element, 0]

    def slope(self) -> Array:
        """The slope W′ at the quadrature points."""
        return self._start[SLOPE] + self._integral(self.curvature)

    def deflection(self) -> Array:
        """The upward deflection W at the quadrature points, in mm."""
        return self._start[DEFLECTION] + self._integral(self.slope())

    def transverse_thrust(self) -> Array:
        """The upward forces, lumped at the quadrature points, that amplify a straight member as `thrust` does.

        They are (N·W′)′ per length, and ±N·W′ at the ends of each element.
        """
        assert self.thrust is not None
        slope = self.slope()
        push = at_factor(self.loads.line_push, self._amplified_at)  # It is −N′.
        forces = (self.thrust * self.curvature - push * slope) * self._mesh.weights
        forces[..., 0] += self.thrust[:, 0] * slope[..., 0]
        forces[..., -1] -= self.thrust[:, -1] * slope[..., -1]
        return forces
