"""The plates of a member at the quadrature points: its web and flanges, with any cap and haunch."""

from collections.abc import Callable, Iterator

import numpy as np

from beamstab.analysis.distortional.cap import Cap
from beamstab.analysis.distortional.depth import DepthBasis, Derivatives
from beamstab.analysis.distortional.haunch import HaunchPanel
from beamstab.analysis.distortional.panel import ALONG, ALONG_IN_PLANE, Flanges, Panel, Place
from beamstab.arrays import Array
from beamstab.beam.input_warnings import LARGE_STEP
from beamstab.beam.mesh import Mesh
from beamstab.beam.sharing import Work, shared
from beamstab.model.named_sections import flanged
from beamstab.sections.built_up import BuiltUpForm
from beamstab.sections.forms import PlateForm

SAME_ETA = 1e-9
"""Two levels whose η differ by less than this are one."""

MAX_SHARED_NODES = 150
"""The matrices of a finer mesh take too much memory to be kept for other loads."""


def _flanges(mesh: Mesh, edges: tuple[float, ...]) -> Flanges:
    """The flanges of a member without a cap or a haunch.

    What a solid section has beyond its plates is put at the flanges' roots: It, and in an I also Iy.
    """
    _, top_b, top_tf, bottom_b, bottom_tf, web_t, radius = mesh.sizes
    b = np.dstack([top_b if edge else bottom_b for edge in edges])
    tf = np.dstack([top_tf if edge else bottom_tf for edge in edges])
    assert isinstance(mesh.form, PlateForm)
    narrowing = mesh.form.narrowing
    b, tf = b * narrowing, tf / narrowing
    plain = Flanges.flat(b, tf)
    if not radius.any():
        return plain

    def total(of_flanges: Array) -> Array:
        return of_flanges.sum(-1, keepdims=True)

    top, bottom = np.tensordot(mesh.form.z[:2], mesh.sizes, 1)[..., None]
    solid, area, h, t = mesh.central, plain.area, top - bottom, web_t[..., None]
    web_area = h * t
    plates_It = (web_area * t**2 + total(area * tf**2)) / 3
    fillets = np.maximum(solid.It[..., None] - plates_It, 0) * tf / total(tf)
    if len(edges) == 2:
        # Heights are in η here, so that second moments are over h².
        cos = 1 / np.hypot(1, np.dstack(list(np.tensordot(mesh.form.z[1::-1], mesh.slopes, 1))))
        centroid = (web_area / 2 + area[..., 1:]) / (web_area + total(area))
        arms = np.abs(np.array(edges) - centroid)
        plates_Iy = web_area * (1 / 12 + (centroid - 0.5) ** 2) + total(area * cos**3 * arms**2)
        area = area + (solid.Iy[..., None] / h**2 - plates_Iy) / arms
    return plain._replace(area=area, fillets=fillets)


class Plates(Panel):
    """The main panel of the one member of a mesh, which also knows the others. Its fields are the member's first.

    Attributes:
        cap: The cap on its top flange, or None.
        haunch: The panel of the member's haunches, or None.
        panels: This panel, and then any haunch.
        large_steps: The nodes at which an edge steps by more than LARGE_STEP.
    """

    def __init__(self, mesh: Mesh, degree: int) -> None:
        self.member = member = mesh.members[0]
        section, form = flanged(member.section), mesh.form
        assert section is not None
        edges = tuple(edge for edge, flange in ((0.0, section.bottom), (1.0, section.top)) if flange)

        bare = mesh
        self.cap = self.haunch = None
        if isinstance(form, BuiltUpForm):
            bare = Mesh([member.model_copy(update={"section": member.section.bare})], mesh.nodes, mesh.basis)
            _, cap, haunch = form.split(mesh.sizes)
            self.cap = Cap(cap) if form.has_cap else None
        flanges = _flanges(bare, edges)
        if self.cap:
            flanges = self.cap.onto(flanges)
        lines, slopes = (np.tensordot(form.z[:2], values, 1) for values in (mesh.sizes, mesh.slopes))
        *_, web_thickness, _ = bare.sizes
        super().__init__(mesh, degree, edges, lines, slopes, web_thickness, flanges)

        if isinstance(form, BuiltUpForm) and form.has_haunch:
            self.haunch = HaunchPanel(self, haunch, form.split(mesh.slopes)[2])
        self.large_steps = [
            node for node, (before, after) in enumerate(self.sides, 1) if before.step_to(after) > LARGE_STEP
        ]

    @property
    def panels(self) -> list[Panel]:
        """This panel, and then any haunch."""
        return [self, self.haunch] if self.haunch else [self]

    def shared(self, name: str, make: Callable[[], Work]) -> Work:
        """`make()`, which must not depend on the loads, or what it gave for the same plates under other loads."""
        [nodes] = self.mesh.nodes
        if len(nodes) > MAX_SHARED_NODES:
            return make()
        return shared(self.member, (name, self.lateral.size, *nodes), make)

    def haunch_fields(self, in_plane: bool) -> dict[int, int]:
        """The `unknown_fields` of the haunch, in the plane or out of it. There are none without one."""
        haunch = self.haunch
        return haunch.unknown_fields(haunch.in_plane if in_plane else haunch.lateral) if haunch else {}

    def fields(self, depth: DepthBasis) -> int:
        """How many fields the member has. `depth` is this panel's `lateral` or its `in_plane`."""
        return depth.fields + len(self.haunch_fields(depth.in_plane))

    def on_fields(self, depth: DepthBasis, where: Place, factors: Array) -> Array:
        padded = np.zeros((*factors.shape[:-1], self.fields(depth)))
        padded[..., : factors.shape[-1]] = factors
        return padded

    def own(self, depth: DepthBasis, coefficients: Array) -> Array:
        return coefficients[:, : depth.fields * (ALONG_IN_PLANE if depth.in_plane else ALONG).size]

    def whole(self, depth: DepthBasis, matrices: Array) -> Array:
        more = matrices.shape[1] // depth.fields * (self.fields(depth) - depth.fields)
        return np.pad(matrices, ((0, 0), (0, more), (0, more))) if more else matrices

    def lateral_derivatives(self, coefficients: Array) -> list[Derivatives]:
        """The `derivatives` of v on each panel."""
        return [panel.derivatives(panel.lateral, coefficients) for panel in self.panels]

    def notable_steps(self) -> list[float]:
        """The x of each large step, and of each where a flange misses its continuation by over half its thickness."""
        z = self.bottom + self.h * np.array(self.edges)
        jumps = np.abs(z[1:, 0] - z[:-1, -1])
        thickness = np.maximum(self.flanges.tf[1:, 0], self.flanges.tf[:-1, -1])
        apart = np.flatnonzero((jumps > thickness / 2).any(1)) + 1
        return [self.mesh.nodes[0][node] for node in sorted({*apart, *self.large_steps})]

    def node(self, x: float) -> int:
        """The number of the node at x."""
        return self.mesh.index(0, x)

    def sharing(self, where: Place, z: Array | float) -> Iterator[tuple[Panel, Array, Array]]:
        """The panels that the heights z belong to: each with their η on it, and 1 or 0 for whether they do.

        A height beyond all the plates belongs to the nearest.
        """
        eta = self.eta(where, z)
        on_haunch = np.zeros(np.shape(eta))
        if self.haunch:
            present = np.broadcast_to(self.haunch.present[:, None], self.mesh.x.shape)[where]
            on_haunch = np.asarray(present & (eta < -SAME_ETA), float)
            if on_haunch.any():
                yield self.haunch, self.haunch.eta(where, z), on_haunch
        if not on_haunch.all():
            yield self, eta, 1 - on_haunch

    def at_node(self, node: int, level: str, offset: float) -> tuple[Panel, Place, Array]:
        """The panel, the place and the η of the point that lies `offset` above a level, at a node."""
        where = self.stations[node][:2]
        [(panel, eta, _)] = self.sharing(where, self.mesh.node_level(level)[node] + offset)
        return panel, where, np.asarray(eta)

    def eta_at_node(self, node: int, level: str, offset: float) -> float:
        """The η of such a point on this panel, which is below 0 on a haunch."""
        return self.stations[node].eta(self.mesh.node_level(level)[node] + offset)

    def heights(self, elements: slice, level: str, offset: float) -> Array:
        """The z of the line that lies `offset` above a level, along some elements: (elements, points)."""
        return self.mesh.level(level)[elements] + offset
