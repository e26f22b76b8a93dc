"""The cross-section at one station: its class under given forces, and its resistance to each force alone."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993.annexes import design_steel
from beamstab.design.en1993.classes import classify, is_slender
from beamstab.design.en1993.effective_section import Effective, compressed_section, effective_modulus
from beamstab.design.en1993.plastic_rules import BOX, I_SECTION, NO_RULE, TUBE
from beamstab.errors import InputError
from beamstab.model.built_up import has_cap
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged, hollow
from beamstab.resistance.elastic import peak_stress, stress_field
from beamstab.resistance.plastic import plastic_limit
from beamstab.resistance.plastic_centre import plastic_modulus
from beamstab.resistance.section_forces import Forces, Steel, body_at
from beamstab.sections.body import Body
from beamstab.sections.built_up import BOTTOM_FLANGE, HAUNCH_PLATES, BuiltUpForm
from beamstab.sections.sizes import Tube
from beamstab.sections.strips import slices

NO_STRENGTH = (
    'material has no yield strength, which a check needs. Add [material] with grade = "S355", say, or fy.'
)
UNIFORM_COMPRESSION = np.array([1.0, 0.0, 0.0, 0.0])
"""The coefficients of (1, y, z, ω) in a stress or a strain that is the same everywhere."""
_NEUTRAL_AXES = np.linspace(0, 1, 200)
"""The shares of the depth at which the plastic neutral axis is tabulated, beside those at the edges of the plates."""


class Shape(NamedTuple):
    """The sizes of an I-section, a tee, a channel or a box, in mm."""

    kind: str
    depth: float
    """The overall depth."""
    width: float
    """The width of the narrower flange."""
    tf: float
    """The thickness of the thicker flange."""
    hw: float
    """The depth of the web between the flanges."""
    tw: float
    radius: float
    """The root radius."""
    flanges: tuple[tuple[float, float], ...]
    """The width and the thickness of each flange."""
    webs: tuple[int, ...]
    """The numbers of the webs among the plates."""
    inner: tuple[int, ...] = ()
    """With a haunch, the other plates between the outer flanges: the section's own bottom flange, and last its web."""

    @property
    def web_area(self) -> float:
        """Σ hw·tw."""
        return len(self.webs) * self.hw * self.tw


class _Flange(NamedTuple):
    """A flange with its fillets: its area, what is effective of that in compression, and its centroid's height."""

    area: float
    effective_area: float
    z: float


class SectionResistance:
    """A cross-section as the member check sees it. `shape` is None unless it is an I, a tee, a channel or a box."""

    steel: Steel
    shape: Shape | None = None
    doubly_symmetric = False
    """Whether it is known to be symmetric about both axes."""

    def class_under(self, forces: Forces, exact: bool = False) -> int:
        """The class under these forces.

        The compressed share α of each part comes from N and My alone, unless it must be `exact` and that could be
        unsafe.
        """
        raise NotImplementedError

    def modulus(self, name: str, sense: float, section_class: int) -> float:
        """The resistance to one force, over fy. `name` is a field of `Forces`, and `sense` the sign of that force."""
        raise NotImplementedError

    def flange_modulus(self, name: str, sense: float, section_class: int) -> float:
        """What is left of `modulus` when shear has used up the web."""
        return 0.0

    @property
    def shift(self) -> tuple[float, float]:
        """The My and the Mz that a unit compression adds in class 4."""
        return 0.0, 0.0

    @property
    def plastic_rule(self) -> tuple[int, float, float]:
        """The fields of its `PlasticRule`."""
        return NO_RULE, 0.0, 0.0


class GivenResistance(SectionResistance):
    """A section by its constants. The user vouches for its class by the choice of modulus."""

    def __init__(self, member: Member, section: ConstantsSection, edition: int) -> None:
        modulus = section.Wpl_y or section.Wel_y
        if not modulus:
            raise InputError(
                'section.shape = "constants" has no resistance. Add Wpl_y for class 1 or 2, or Wel_y for class 3; '
                "or give the section by its name, its dimensions or its plates."
            )
        fy = member.material.yield_strength(0.0)
        if fy is None:
            raise InputError(NO_STRENGTH)
        self.section = section
        self.steel = Steel(fy, member.material.young, member.material.poisson, edition)
        self._modulus = modulus
        self.doubly_symmetric = not (section.zj or section.zs or section.ys or section.yj or section.Iyz)

    def class_under(self, forces: Forces, exact: bool = False) -> int:
        return 2 if self.section.Wpl_y else 3

    def modulus(self, name: str, sense: float, section_class: int) -> float:
        if name == "My":
            return self._modulus
        return self.section.A or 0.0


def _shape(kind: str, sizes: Array, body: Body) -> Shape:
    _, b_top, t_top, b_bottom, t_bottom, tw, radius = sizes[:, 0].tolist()
    flanges = tuple((b, t) for b, t in ((b_top, t_top), (b_bottom, t_bottom)) if t)
    mid_line_depth = float(np.ptp(body.outline.z))
    half_flanges = (t_top + t_bottom) / 2
    return Shape(
        kind,
        depth=mid_line_depth + half_flanges,
        width=min(b for b, _ in flanges),
        tf=max(t_top, t_bottom),
        hw=mid_line_depth - half_flanges,
        tw=tw,
        radius=radius,
        flanges=flanges,
        webs=(1, 3) if kind == "box" else (0,),
    )


def _built_up_shape(form: BuiltUpForm, sizes: Array, body: Body) -> Shape:
    """An I with a cap or a haunch, as one web between its two outer flanges."""
    own, cap, haunch = form.split(sizes)
    _, b_top, t_top, b_bottom, t_bottom, tw, radius = own[:, 0].tolist()
    bare_depth = float(np.ptp(form.bare.faces @ own))
    bottom = b_bottom, t_bottom
    depth = bare_depth
    inner: tuple[int, ...] = ()
    if haunch.thickness.item():
        drop, width, thickness, web_thickness = np.ravel(haunch).tolist()
        bottom = width, thickness
        depth += drop + (thickness - t_bottom) / 2
        tw = min(tw, web_thickness)
        inner = (*BOTTOM_FLANGE, len(body.owner) - HAUNCH_PLATES)
    return Shape(
        "I",
        depth=depth + cap.thickness.item(),
        width=min(b_top, bottom[0]),
        tf=max(t_top, t_bottom, bottom[1], cap.thickness.item()),
        hw=depth - t_top - bottom[1],
        tw=tw,
        radius=radius,
        flanges=((b_top, t_top), bottom),
        webs=(0,),
        inner=inner,
    )


def _tube_shape(tube: Tube) -> Shape:
    """A rectangular hollow section as a box."""
    _, _, h, b, t, _ = tube
    return Shape("box", h, b, tf=t, hw=h - 2 * t, tw=t, radius=0.0, flanges=((b, t), (b, t)), webs=(1, 3))


class PlateResistance(SectionResistance):
    """A section that is made of plates.

    Args:
        member: The member, for its kind of section and its material.
        sizes: The section's dimensions at the station, as one column of `Section.sizes_at`.
        edition: The year of EN 1993-1-1.
        planar: Whether My may come with the bimoment that its plastic stresses have in a channel, as in tables.
    """

    def __init__(self, member: Member, sizes: Array, edition: int, planar: bool) -> None:
        self.body = body_at(member.section, sizes, solid=True)
        steel = design_steel(member.design, member.material, member.section, sizes, edition)
        if steel is None:
            raise InputError(NO_STRENGTH)
        self.steel = steel
        self._planar = planar or member.section.symmetry == "vertical"
        self._moduli: dict[tuple[str, float, int], float] = {}
        self._strains: dict[Forces, Array] = {}
        section = flanged(member.section)
        if section:
            form = member.section.form
            if isinstance(form, BuiltUpForm):
                self.shape = _built_up_shape(form, sizes, self.body)
            else:
                self.shape = _shape(section.shape, sizes, self.body)
            equal_flanges = len(set(self.shape.flanges)) == 1
            is_bare = not (self.shape.inner or has_cap(member.section))
            self.doubly_symmetric = section.shape in ("I", "box") and equal_flanges and is_bare
        self.tube = hollow(member.section)
        if self.tube:
            self.shape = _tube_shape(self.tube) if self.tube.shape == "rectangular tube" else None
            self.doubly_symmetric = True

    @cached_property
    def unit_stresses(self) -> Array:
        """The elastic stresses at the fibres of the gross section, with a column for a unit of each of the `Forces`."""
        fields = [stress_field(self.body.gram, Forces(**{name: 1.0})) for name in Forces._fields]
        return self.body.fibres @ np.transpose(fields)

    def _force_angle(self, N: Array | float, My: Array | float) -> Array:
        """The angle of the vector (N·r, |My|), where r is the radius of gyration. It measures the ratio of the two."""
        area, _, Iy, _ = self.body.gram.diagonal().tolist()
        return np.arctan2(np.abs(My), N * (Iy / area) ** 0.5)

    @cached_property
    def _neutral_axes(self) -> tuple[Array, Array]:
        """A table for N and a sagging My: the angles of the forces, and the heights of their plastic neutral axes."""
        lines = self.body.strips.layered(8)
        ends = np.array([lines.at(0.0)[:, 2], lines.at(1.0)[:, 2]])
        low = ends.min(0) - 1e-6
        high = ends.max(0) + 1e-6
        between = low.min() + (high.max() - low.min()) * _NEUTRAL_AXES
        heights, areas = slices(lines.area, low, high, between)
        # Twice the area and the first moment of what is compressed, above each height.
        doubled = np.zeros((2, len(heights)))
        doubled[:, :-1] = 2 * areas, areas * (heights[1:] + heights[:-1])
        area, My = doubled[:, ::-1].cumsum(1)[:, ::-1]
        return self._force_angle(area - self.body.gram[0, 0], My), heights

    def _planar_strain(self, forces: Forces) -> Array:
        """The strain at the plastic limit under N and My alone. Hogging is sagging with every stress reversed."""
        if not forces.My and forces.N:
            return np.sign(forces.N) * UNIFORM_COMPRESSION
        My = forces.My or 1.0
        sense = np.sign(My)
        height = np.interp(self._force_angle(sense * forces.N, My), *self._neutral_axes)
        return sense * np.array([-height, 0.0, 1.0, 0.0])

    def _plastic_strain(self, forces: Forces) -> Array:
        """The strain at the plastic limit under all the forces.

        The mechanism changes slowly with the forces, so nearly equal ratios share one.
        """
        area, Iz, Iy, Iw = np.diag(self.body.gram)
        scales = np.sqrt([area, Iy, Iz, Iw])
        stresses = np.divide(forces, scales, out=np.zeros(4), where=scales > 0)
        ratios = (stresses / np.abs(stresses).max()).round(3)
        rounded = Forces(*(ratios * scales).tolist())
        if rounded not in self._strains:
            self._strains[rounded] = plastic_limit(self.body, rounded, self.steel.fy, tolerance=1e-3).strain
        return self._strains[rounded]

    def _worst_class(self, forces: Forces, strain: Array) -> int:
        """The worst class of any part, with α from this plastic strain."""
        return max(part.part_class for part in classify(self.body, forces, self.steel, strain))

    @cached_property
    def _always_compact(self) -> bool:
        """Whether the section is of class 1 under uniform compression, which is the worst that any forces do."""
        return self._worst_class(Forces(N=1.0), UNIFORM_COMPRESSION) == 1

    def class_under(self, forces: Forces, exact: bool = False) -> int:
        if self._always_compact:
            return 1
        if is_slender(self.body, forces, self.steel):
            return 4
        planar_is_safe = self.doubly_symmetric and self.shape and self.shape.kind == "I" and forces.N >= 0
        if planar_is_safe or not exact:
            return self._worst_class(forces, self._planar_strain(forces))
        if self._worst_class(forces, UNIFORM_COMPRESSION) == 1:
            return 1
        return self._worst_class(forces, self._plastic_strain(forces))

    @cached_property
    def _compressed(self) -> Effective:
        """The effective section under uniform compression."""
        return compressed_section(self.body, self.steel)

    @property
    def shift(self) -> tuple[float, float]:
        y, z = (-self._compressed.shift).tolist()
        return z, y

    @property
    def plastic_rule(self) -> tuple[int, float, float]:
        if not self.doubly_symmetric:
            return NO_RULE, 0.0, 0.0
        shape = self.shape
        if shape is None:
            return TUBE, 0.0, 0.0
        area = float(self.body.gram[0, 0])
        web_share = max(1 - 2 * shape.width * shape.tf / area, 0.0)
        if shape.kind == "I":
            return I_SECTION, web_share, 0.0
        return BOX, web_share, max(1 - 2 * shape.depth * shape.tw / area, 0.0)

    def semi_compact_modulus(self, forces: Forces) -> float:
        """Wep,y = Wpl − (Wpl − Wel)·q of an I-section of class 3, by Annex B of the edition of 2022.

        q is how far the worst part lies between the limits of classes 2 and 3. The annex takes those of bending. The
        limits under the real forces count too, so that a web which compression brings to class 4 gains nothing.
        """
        q = 0.0
        for each in (Forces(My=1.0), forces):
            for part in classify(self.body, each, self.steel, self._planar_strain(each)):
                _, class_2, class_3 = part.limits
                if part.part_class > 2 and class_2:
                    q = max(
                        q,
                        (part.ratio - class_2) / (class_3 - class_2)
                        if class_3 and class_3 > class_2
                        else 1.0,
                    )
        plastic, elastic = self.modulus("My", 1.0, 2), self.modulus("My", 1.0, 3)
        return plastic - (plastic - elastic) * min(q, 1.0)

    def _plastic_modulus(self, name: str) -> float:
        """The plastic modulus for My, Mz or B. Symmetry spares the general analysis."""
        if name == "My" and self._planar:
            return plastic_modulus(self.body, 0.0, 1.0)
        if name == "Mz" and self.doubly_symmetric:
            return plastic_modulus(self.body, 1.0, 0.0)
        if name == "B" and self.doubly_symmetric:
            omega = np.eye(4)[3]
            return self.body.thin_walled.strips.absolute(omega)
        return plastic_limit(self.body, Forces(**{name: 1.0}), 1.0, tolerance=1e-4).factor

    def modulus(self, name: str, sense: float, section_class: int) -> float:
        if name == "N":
            if section_class == 4 and sense > 0:
                return self._compressed.area
            return float(self.body.gram[0, 0])
        if name == "B" and not self.body.warps:  # What warping there is, is within the walls' thickness.
            return np.inf
        # The sense matters in class 4 alone, and classes 1 and 2 resist alike.
        key = (name, sense if section_class == 4 else 1.0, max(section_class, 2))
        if key not in self._moduli:
            if section_class == 4:
                self._moduli[key] = effective_modulus(self.body, name, sense, self.steel)
            elif section_class == 3:
                self._moduli[key] = 1 / peak_stress(self.body, Forces(**{name: 1.0}))
            else:
                self._moduli[key] = self._plastic_modulus(name)
        return self._moduli[key]

    @cached_property
    def _flanges(self) -> list[_Flange]:
        """The top and the bottom flange."""
        assert self.shape
        strips = self.body.strips
        z = strips.at(0.5)[:, 2]
        # An entry for each part, and a last one for the fillets.
        in_flanges = np.ones(len(self.body.parts) + 1)
        in_flanges[self.body.owner[[*self.shape.webs, *self.shape.inner]]] = 0.0
        without_webs = in_flanges[self.body.strip_parts] * strips.area
        lost = self.body.plates.between(*self._compressed.lost)
        lost_areas = in_flanges[self.body.owner] * lost.area
        lost_z = lost.at(0.5)[:, 2]
        flanges = []
        for side in (1, -1):
            areas = (side * z > 0) * without_webs
            area = float(areas.sum())
            lost_area = float(lost_areas.dot(side * lost_z > 0))
            flanges.append(_Flange(area, area - lost_area, float(areas @ z / area)))
        return flanges

    def compressed_flange_area(self, sense: float, section_class: int) -> float:
        """The effective area of the flange that a moment of this sign compresses, with its fillets and any cap.

        Under hogging a haunch's inner flange counts too.
        """
        assert self.shape
        flange = self._flanges[0 if sense > 0 else 1]
        area = flange.effective_area if section_class == 4 else flange.area
        if sense < 0 and self.shape.inner:
            inner_flange = self.body.owner[list(self.shape.inner[:-1])]
            area += float(self.body.strips.area[np.isin(self.body.strip_parts, inner_flange)].sum())
        return area

    def flange_modulus(self, name: str, sense: float, section_class: int) -> float:
        if not self.shape or self.shape.kind == "T":
            return 0.0
        whole = self.modulus(name, sense, section_class)
        if name in ("Mz", "B"):
            return whole if self.shape.kind == "I" else 0.0
        top, bottom = self._flanges
        top_compressed = sense > 0
        bottom_compressed = sense > 0 if name == "N" else sense < 0
        top_area = top.effective_area if section_class == 4 and top_compressed else top.area
        bottom_area = bottom.effective_area if section_class == 4 and bottom_compressed else bottom.area
        lever_arm = top.z - bottom.z
        if name == "My":
            return min(min(top_area, bottom_area) * lever_arm, whole)
        # N acts at the centroid, so the flanges share it by the lever rule.
        return min(min(top_area / -bottom.z, bottom_area / top.z) * lever_arm, whole)
