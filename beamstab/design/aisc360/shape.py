"""An I-section in the standard's terms, and the sections of a member at its stations."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.beam.mesh import coarse_mesh
from beamstab.beam.stations import Stations
from beamstab.design.cross_section.constants import constants_at
from beamstab.design.cross_section.findings import moduli
from beamstab.design.forces import Flange
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged
from beamstab.resistance.section_forces import body_at

FLANGES: tuple[Flange, Flange] = ("top", "bottom")


def opposite(flange: Flange) -> Flange:
    """The other flange."""
    return "bottom" if flange == "top" else "top"


def compressed_by(moment: float) -> Flange:
    """The flange that a major-axis moment compresses. A sagging moment is positive."""
    return "bottom" if moment < 0 else "top"


class Plate(NamedTuple):
    """A flange, by its whole width and its thickness."""

    b: float
    t: float

    @property
    def area(self) -> float:
        return self.b * self.t

    @property
    def Iy(self) -> float:
        return self.t * self.b**3 / 12

    @property
    def slenderness(self) -> float:
        """The ratio bf/2tf of Table B4.1."""
        return self.b / (2 * self.t)


@dataclass(frozen=True, eq=False)
class Shape:
    """The solid section at one station, with its steel. In N and mm.

    Attributes:
        d: The overall depth.
        is_rolled: Whether the rules are those of rolled shapes, and not of built-up ones.
        fillet: The radius of the root fillets, or else the leg of the welds.
        centroid: The height of the elastic neutral axis above the bottom face.
    """

    d: float
    top: Plate
    bottom: Plate
    tw: float
    is_rolled: bool
    fillet: float
    Fy: float
    E: float
    Ag: float
    centroid: float
    Ix: float
    Iy: float
    Zx: float
    Zy: float
    J: float
    Cw: float

    def flange(self, name: Flange) -> Plate:
        """The top or the bottom flange."""
        return self.top if name == "top" else self.bottom

    @cached_property
    def is_doubly_symmetric(self) -> bool:
        return all(math.isclose(*sizes, rel_tol=1e-6) for sizes in zip(self.top, self.bottom, strict=True))

    @property
    def root(self) -> float:
        """√(E/Fy), of which most limits on slenderness are multiples."""
        return math.sqrt(self.E / self.Fy)

    def _to_web(self, name: Flange) -> float:
        """The distance from a flange's outer face to the flat of the web. Welds do not count: B4.1b."""
        return self.flange(name).t + (self.fillet if self.is_rolled else 0.0)

    @cached_property
    def h(self) -> float:
        """The clear depth of the web."""
        return self.d - self._to_web("top") - self._to_web("bottom")

    @property
    def ho(self) -> float:
        """The distance between the flanges' centroids."""
        return self.d - (self.top.t + self.bottom.t) / 2

    @property
    def kc(self) -> float:
        """The buckling coefficient of a flange on this web: Table B4.1, note [a]."""
        return min(max(4 / math.sqrt(self.h / self.tw), 0.35), 0.76)

    @property
    def Sy(self) -> float:
        return self.Iy / (max(self.top.b, self.bottom.b) / 2)

    def to_face(self, name: Flange) -> float:
        """The distance from the elastic neutral axis to a flange's outer face."""
        return self.d - self.centroid if name == "top" else self.centroid

    def Sx(self, name: Flange) -> float:
        """The elastic modulus to a flange's outer face."""
        return self.Ix / self.to_face(name)

    def hc(self, compressed: Flange) -> float:
        """Twice the depth of the web that is compressed in the elastic state."""
        return 2 * max(self.to_face(compressed) - self._to_web(compressed), 0.0)

    def hp(self, compressed: Flange) -> float:
        """The same in the plastic state."""
        height = _plastic_axis(_layers(self.d, self.top, self.bottom, self.tw))
        to_face = self.d - height if compressed == "top" else height
        return 2 * max(to_face - self._to_web(compressed), 0.0)


class _Layer(NamedTuple):
    """A rectangle of the section, with its heights above the bottom face."""

    width: float
    low: float
    high: float


def _layers(d: float, top: Plate, bottom: Plate, tw: float) -> list[_Layer]:
    return [_Layer(bottom.b, 0.0, bottom.t), _Layer(tw, bottom.t, d - top.t), _Layer(top.b, d - top.t, d)]


def _plastic_axis(layers: list[_Layer]) -> float:
    """The height that halves the area."""
    below = np.cumsum([0.0, *(width * (high - low) for width, low, high in layers)])
    return float(np.interp(below[-1] / 2, below, [0.0, *(layer.high for layer in layers)]))


def _of_plates(d: float, top: Plate, bottom: Plate, tw: float) -> dict[str, Any]:
    """The properties of three rectangles."""
    layers = _layers(d, top, bottom, tw)
    Ag = sum(width * (high - low) for width, low, high in layers)
    centroid = sum(width * (high**2 - low**2) / 2 for width, low, high in layers) / Ag
    axis = _plastic_axis(layers)

    def first_moment(height: float) -> float:
        """The integral of the distance from the plastic axis, up to this height."""
        return (height - axis) * abs(height - axis) / 2

    return {
        "Ag": Ag,
        "centroid": centroid,
        "Ix": sum(
            width * ((high - centroid) ** 3 - (low - centroid) ** 3) / 3 for width, low, high in layers
        ),
        "Iy": sum((high - low) * width**3 / 12 for width, low, high in layers),
        "Zx": sum(width * (first_moment(high) - first_moment(low)) for width, low, high in layers),
        "Zy": sum((high - low) * width**2 / 4 for width, low, high in layers),
        "J": (top.b * top.t**3 + bottom.b * bottom.t**3 + (d - top.t - bottom.t) * tw**3) / 3,
    }


def _of_outline(member: Member, sizes: Array) -> dict[str, Any]:
    """The properties of a section with root fillets, and perhaps with sloping flanges."""
    found = constants_at(member.section, sizes) | moduli(body_at(member.section, sizes, True), 0.0)
    names = {"Ag": "A", "Ix": "Iy", "Iy": "Iz", "Zx": "Wpl_y", "Zy": "Wpl_z", "J": "It"}
    centroid = found["Iy"] / found["Wel_y_bottom"]
    return {name: found[key] for name, key in names.items()} | {"centroid": centroid}


def is_rolled(member: Member) -> bool:
    """Whether the member takes the rules of rolled shapes: by design.fabrication, or else if it has root fillets."""
    plates = flanged(member.section)
    if member.design.fabrication:
        return member.design.fabrication == "rolled"
    return bool(plates and plates.root_radius)


def shape_of(member: Member, sizes: Array) -> Shape:
    """The section of an I-member that has these dimensions, given as one column."""
    plates = flanged(member.section)
    assert plates is not None
    height, top_b, top_t, bottom_b, bottom_t, tw, radius = sizes[:, 0].tolist()
    top, bottom = Plate(top_b, top_t), Plate(bottom_b, bottom_t)
    d = height if plates.h is None else height + (top_t + bottom_t) / 2
    properties = _of_outline(member, sizes) if radius else _of_plates(d, top, bottom, tw)
    # With equal flanges this is the Iy·ho²/4 of the User Note in F2.
    ho = d - (top_t + bottom_t) / 2
    Cw = properties["Iy"] * ho**2 * top.Iy * bottom.Iy / (top.Iy + bottom.Iy) ** 2
    Fy = member.material.yield_strength(max(top_t, bottom_t, tw))
    assert Fy is not None
    return Shape(
        d,
        top,
        bottom,
        tw,
        is_rolled(member),
        fillet=radius or math.sqrt(2) * plates.weld_throat,
        Fy=Fy,
        E=member.material.young,
        Cw=member.section.overrides.get("Iw", Cw),
        **properties,
    )


class MemberShapes:
    """The sections of an I-member at its stations, whatever its loads.

    Attributes:
        x: The stations.
        at: The section at each. Equal sections are one object.
        cos_slope: The cosine of the slope of the steeper flange.
        opening_rate: The rate h′/h at which the depth grows along x.
    """

    def __init__(self, member: Member, stations: Stations) -> None:
        self.member = member
        self.stations = stations
        self.x = stations.x
        mesh = coarse_mesh(member)
        element = mesh.locate(0, stations.inside)[0]
        slopes = mesh.slopes[:, element, 0]
        sizes = mesh.sizes[:, element, 0] + slopes * (self.x - mesh.start[element, 0])
        distinct, numbers = np.unique(sizes.round(9), axis=1, return_inverse=True)
        shapes = [shape_of(member, column[:, None]) for column in distinct.T]
        self.at = [shapes[number] for number in numbers.ravel()]
        top_slope, bottom_slope = mesh.form.faces @ slopes
        self.cos_slope: Array = 1 / np.hypot(1, np.maximum(abs(top_slope), abs(bottom_slope)))
        self.opening_rate: Array = (top_slope - bottom_slope) / [shape.ho for shape in self.at]

    def between(self, start: float, end: float) -> slice:
        """The stations from `start` to `end`, on the inner side of each."""
        first, last = np.searchsorted(self.stations.inside, [start, end]).tolist()
        return slice(first, last)

    def nearest(self, x: float) -> list[int]:
        """The station nearest to x, or the two on either side of a node there."""
        distances = np.abs(self.x - x)
        return np.flatnonzero(distances == distances.min()).tolist()
