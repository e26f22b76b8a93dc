"""Families of sections whose geometry is linear in a few dimensions.

Dimensions are linear along each element of a member, so one matrix product gives the nodes at every station,
and another their slopes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from beamstab.arrays import Array
from beamstab.sections import fillets
from beamstab.sections.constants import Central, rescaled, without_taper_warping
from beamstab.sections.graph import Ends
from beamstab.sections.outline import Integrals, Outline, integrate

CHUNK = 2_500
"""Plates times stations integrated at once, so that the work arrays stay in the processor's cache."""
_MIN_CHUNK_STATIONS = 64


@dataclass(frozen=True, eq=False)
class Form:
    """A family of sections. Each of its matrices turns a column of dimensions into coordinates, in mm."""

    z: Array
    """The heights of the mid-line's nodes."""
    faces: Array
    """The heights of the outer faces."""

    def integrals(self, sizes: Array, slopes: Array) -> Integrals:
        """The integrals at stations that have a column each in `sizes`, the dimensions, and `slopes`, their d/dx."""
        raise NotImplementedError

    @property
    def degree(self) -> int | None:
        """The degree of the integrals as polynomials in x along an element, or None if they are not polynomials."""
        return None

    def height(self, level: str, sizes: Array) -> Array:
        """z, at each station, of a level that is a line of the drawing and not a centre."""
        lines = self.faces if level in ("top", "bottom") else self.z
        heights = lines @ sizes
        if level == "mid-web":
            return (heights.max(0) + heights.min(0)) / 2
        return heights.max(0) if level.startswith("top") else heights.min(0)


@dataclass(frozen=True, eq=False)
class PlateForm(Form):
    """A family of sections that are made of flat plates."""

    y: Array
    """The lateral coordinates of the mid-line's nodes."""
    t: Array
    """The thicknesses of the plates."""
    ends: Ends
    points: int = 3
    """The number of Gauss points across a plate."""
    solid: Callable[[Array], fillets.Solid] | None = None
    """Gives the constants with root fillets from the dimensions. None if there are no fillets."""
    rectilinear: bool = False
    """Whether the section is open, and its plates stay upright or level."""

    @property
    def degree(self) -> int | None:
        return 6 if self.rectilinear and self.solid is None else None

    @property
    def is_flat(self) -> bool:
        """Whether the plates lie on one line."""
        return False

    @property
    def equivalent(self) -> "PlateForm":
        """The plates for a model that has only plates of even thickness: the flexible web, and shells.

        They are these, unless the flanges slope or have rounded toes. Then each is narrower, with the same area, so
        that neither the least second moment nor Iw is above the true one.
        """
        return self

    @property
    def narrowing(self) -> float:
        """The width of the `equivalent` flanges of an I or a tee, over the nominal one. Plate 1 is half of a flange."""
        return float(self.t[1].sum() / self.equivalent.t[1].sum())

    def thickest_at(self, sizes: Array) -> Array:
        """The greatest thickness of any piece of steel at each station, which sets its yield strength."""
        return (self.t @ sizes).max(0)

    def thickest(self, sizes: Array) -> float:
        """The same for all the stations together."""
        return float(self.thickest_at(sizes).max())

    def outline(self, sizes: Array, slopes: Array) -> Outline:
        """The mid-line at stations that have a column each in `sizes` and in `slopes`."""
        y, z = self.y, self.z
        return Outline(self.ends, y.dot(sizes), z.dot(sizes), self.t.dot(sizes), y.dot(slopes), z.dot(slopes))

    def integrals(self, sizes: Array, slopes: Array) -> Integrals:
        stations = sizes.shape[1]
        step = max(CHUNK // len(self.ends), _MIN_CHUNK_STATIONS)
        if stations > step:
            starts = range(0, stations, step)
            chunks = [self.integrals(sizes[:, i : i + step], slopes[:, i : i + step]) for i in starts]
            return Integrals(*(np.concatenate(arrays, axis=-1) for arrays in zip(*chunks, strict=True)))

        outline = self.outline(sizes, slopes)
        thin = integrate(outline, self.points)
        if outline.closed:
            # ψ of Eq. (14) assumes no shear strain in the walls, which a twisted cell has.
            return thin._replace(gram=without_taper_warping(thin.gram))
        if self.solid is None:
            return thin

        # Fillets raise the constants of a tapered member in the same ratios as those of a uniform one.
        solid = self.solid(sizes)
        line = Central.of(integrate(self.outline(sizes, 0 * slopes)) if slopes.any() else thin)
        warping_ratio = np.divide(solid.Iw, line.Iw, out=np.ones_like(line.Iw), where=line.Iw > 0)
        gram = rescaled(thin.gram, solid.A / line.A, solid.Iy / line.Iy, solid.Iz / line.Iz, warping_ratio)
        return Integrals(gram, solid.It + 0 * thin.It, thin.volume * solid.A / line.A)


class _GivenForm(Form):
    """A family of sections whose dimensions are their constants."""

    def integrals(self, sizes: Array, slopes: Array) -> Integrals:
        A, Iy, Iz, It, Iw, zj, zs, Iyz, yj, ys, *_ = sizes
        zero = np.zeros_like(A)
        constants = Central(
            A, yc=zero, zc=zero, Iy=Iy, Iz=Iz, Iyz=Iyz, ys=ys, zs=zs, Iw=Iw, It=It, zj=zj, yj=yj
        )
        return constants.full_integrals()


GIVEN: Form = _GivenForm(z=np.eye(12)[-2:], faces=np.eye(12)[-2:])
"""The form of a section that is given by its constants.

Dimensions: A, Iy, Iz, It, Iw, zj, zs, Iyz, yj, ys, and the heights of the top and the bottom, all from the centroid.
"""


def _solid(constants: Callable[..., fillets.Solid], arguments: list[Array], sizes: Array) -> fillets.Solid:
    """Calls a function of `fillets`. Each of `arguments` is a row that turns the dimensions into one argument."""
    return constants(*np.array(arguments) @ sizes)


@cache
def flanged(shape: str, overall: bool, align: str, filleted: bool, flanges: tuple[bool, bool]) -> PlateForm:
    """An I, T, channel or box with its web's mid-plane (a box's middle) on y = 0.

    Dimensions: height, top width, top thickness, bottom width, bottom thickness, web thickness, root radius.
    A channel's flanges point along +y.

    Args:
        shape: "I", "T", "channel" or "box".
        overall: Whether the dimensions are to the outer faces. Otherwise they are to the mid-lines.
        align: Where on the height z = 0 lies: "top", "centre" or "bottom".
        filleted: Whether the constants include root fillets.
        flanges: Whether the top and the bottom flange exist. A missing one has zero dimensions.
    """
    # Each dimension is a unit row, so that every expression in them is a row of the form's matrices.
    height, bt, tt, bb, tb, tw, radius = np.eye(7)
    top = {"top": 0.0, "centre": 0.5, "bottom": 1.0}[align] * height
    bottom = top - height
    if overall:
        top, bottom = top - tt / 2, bottom + tb / 2
    if overall and shape in ("channel", "box"):
        inset = tw / 2 if shape == "channel" else tw
        bt, bb = bt - inset, bb - inset

    if shape == "box":
        nodes = [(-bt / 2, top), (bt / 2, top), (bb / 2, bottom), (-bb / 2, bottom)]
        plates = [(0, 1, tt), (1, 2, tw), (2, 3, tb), (3, 0, tw)]
    else:
        nodes = [(0 * height, top), (0 * height, bottom)]
        plates = [(0, 1, tw)]
        for root, (z, b, t) in enumerate([(top, bt, tt), (bottom, bb, tb)]):
            if not flanges[root]:
                continue
            tips = [b] if shape == "channel" else [-b / 2, b / 2]
            for y in tips:
                plates.append((root, len(nodes), t))
                nodes.append((y, z))

    faces = np.array([top + tt / 2, bottom - tb / 2])
    depth = faces[0] - faces[1]
    solids: dict[str, tuple[Callable[..., fillets.Solid], list[Array]]] = {
        "I": (fillets.i_section, [depth, bt, tt, bb, tb, tw, radius]),
        "T": (fillets.tee, [depth, bt + bb, tt + tb, tw, radius]),
        "channel": (fillets.channel, [depth, bt + tw / 2, tt, tw, radius]),
    }
    return PlateForm(
        y=np.array([y for y, _ in nodes]),
        z=np.array([z for _, z in nodes]),
        faces=faces,
        t=np.array([t for _, _, t in plates]),
        ends=tuple((i, j) for i, j, _ in plates),
        points=6 if shape == "box" else 3,
        rectilinear=shape != "box",
        solid=partial(_solid, *solids[shape]) if filleted else None,
    )


def _drawn(y: Array, z: Array, t: Array, ends: Ends, nodes: Array, family: type[PlateForm]) -> PlateForm:
    """The form with these matrices. `nodes` are its rows of (y, z) at some stations."""
    # A plate's faces lie above and below its mid-line by t/2 times the cosine of its mean slope.
    i, j = np.array(ends).T
    run, rise = (nodes[:, j] - nodes[:, i]).sum(0).T
    to_face = (np.abs(run) / np.hypot(run, rise))[:, None] * t / 2
    faces = np.concatenate([z[i] + to_face, z[j] + to_face, z[i] - to_face, z[j] - to_face])
    return family(z, faces, y, t, ends, points=3 if (nodes == nodes[0]).all() else 6)


def drawn(nodes: Array, ends: Ends, family: type[PlateForm] = PlateForm) -> PlateForm:
    """Plates between nodes (y, z) that move from nodes[0] to nodes[1] along the member.

    Dimensions: 1, x over the length, and the thickness of each plate.
    """
    start, end = nodes
    dimensions = np.eye(2 + len(ends))
    one, share = dimensions[:2]
    y, z = start.T[..., None] * one + (end - start).T[..., None] * share
    return _drawn(y, z, dimensions[2:], ends, nodes, family)


def drawn_at_stations(
    nodes: Array, ends: Ends, datum: Array, family: type[PlateForm] = PlateForm
) -> PlateForm:
    """Plates between nodes that have the places `nodes`, of shape (stations, nodes, 2), and move straight between.

    Dimensions: 1; y of each node and then z of each, measured from the point `datum`; the thickness of each plate;
    and its width, which only tells a mesh where the section tapers strongly.
    """
    count = nodes.shape[1]
    dimensions = np.eye(1 + 2 * count + 2 * len(ends))
    one, y, z, t, _ = np.split(dimensions, np.cumsum([1, count, count, len(ends)]))
    return _drawn(y + datum[0] * one, z + datum[1] * one, t, ends, nodes, family)
