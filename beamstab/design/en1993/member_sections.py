"""The stations of a member, with the section and the web panel at each, and the resistances to given forces."""

import math
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.critical_state import greatest_compression
from beamstab.arrays import Array, Mask
from beamstab.beam.mesh import coarse_mesh
from beamstab.beam.sharing import shared
from beamstab.beam.stations import Stations
from beamstab.design.en1993.buckling_curves import MemberCurves
from beamstab.design.en1993.section_resistance import GivenResistance, PlateResistance, SectionResistance
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.en1993.shear import shear_area
from beamstab.design.en1993.shear_buckling import Panel, panel_stations, rigid_stiffeners
from beamstab.design.forces import AXIAL, BIMOMENT, MAJOR, MINOR
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.resistance.section_forces import Forces
from beamstab.sections.forms import PlateForm

SLIGHT_STRESS = 0.05
"""N and My play no part in the class if they stress a section by less than this share of what Mz does."""
LENGTH_POWERS = np.array([0, 1, 1, 2])
"""Dividing each row of the normal forces by this power of a length makes them all forces, which can be compared."""


class LoadedSections(NamedTuple):
    """The forces at the stations, and the characteristic resistances to them.

    Attributes:
        forces: The normal forces N, My, Mz and B, of shape (4, stations).
        classes: The class of each station.
        shifted: The forces, with the moments from the shift of the centroid in class 4.
        resistance: The resistance to each force alone, in its sense.
        flange_resistance: The same without the web.
        shears: The sizes of Vz, Vy, the St Venant torque and the warping torque, of shape (4, stations). Vz includes
            any share that sloping flanges add.
        Vz: The shear force as the analysis gives it, with its sign.
        relief: At each station, the factor by which a finer rule lowers the linear sum.
    """

    forces: Array
    classes: Array
    shifted: Array
    resistance: Array
    flange_resistance: Array
    shears: Array
    Vz: Array
    relief: Array

    def times(self, factor: float) -> "LoadedSections":
        """The same sections under a positive multiple of the forces."""
        return self._replace(
            forces=factor * self.forces,
            shifted=factor * self.shifted,
            shears=factor * self.shears,
            Vz=factor * self.Vz,
        )

    @property
    def axial_force(self) -> float:
        """The greatest compression, or if there is none the greatest tension, which is negative."""
        return greatest_compression(self.forces[AXIAL])

    @property
    def terms(self) -> Array:
        """Each force over its resistance, without rounding errors about zero."""
        terms = np.abs(self.shifted) / self.resistance
        return np.where(terms > 1e-9 * terms.sum(0).max(), terms, 0.0)

    @property
    def linear_sum(self) -> Array:
        """N/N_Rk + My/My_Rk + Mz/Mz_Rk + B/B_Rk at each station: 6.2.1(7), with a term for the bimoment."""
        return self.terms.sum(0)


def _moduli(
    name: str, resistance: SectionResistance, sense: float, section_class: int
) -> tuple[float, float]:
    """A section's modulus for one force, and that of its flanges alone. Both are infinite if it is not known."""
    modulus = resistance.modulus(name, sense, section_class)
    return (
        (modulus, resistance.flange_modulus(name, sense, section_class)) if modulus else (math.inf, math.inf)
    )


class MemberSections:
    """The sections of a member at its stations, whatever its loads.

    Args:
        member: The member.
        settings: The settings of the check.
        stations: The places at which it is checked.
        planar: See `PlateResistance`.

    Attributes:
        resistances: The section at each station. Equal sections are one object.
        fy: The yield strength at each station.
        cos_slope: The cosine of the steepest slope of any plate along x.
        opening_rate: The rate h′/h at which the depth grows along x.
        curves: The member's buckling curves.
        shear_areas: Av at each station, and a note of its rule.
        stiffened_places: The x of the rigid stiffeners, and of the supports that are taken to have one.
        interpolates_class_3: Whether the first-order resistance to My in class 3 is that of Annex B of 2022.
        panel_number: The web panel in which each station lies.
        panels: The resistance of that panel to shear buckling, at each station.
    """

    def __init__(
        self,
        member: Member,
        settings: EurocodeSettings,
        stations: Stations,
        planar: bool,
    ) -> None:
        self.member = member
        self.settings = settings
        self.stations = stations
        self.x = stations.x

        mesh = shared(member, "mesh of the sections", partial(coarse_mesh, member))
        element = mesh.locate(0, stations.inside)[0]
        slopes = mesh.slopes[:, element, 0]
        sizes = mesh.sizes[:, element, 0] + slopes * (self.x - mesh.start[element, 0])
        self.resistances: list[SectionResistance] = []
        # The sections that have been worked out, by the bytes of their dimensions.
        cache: dict[bytes, SectionResistance] = shared(member, ("sections", settings.edition, planar), dict)
        for column in sizes.T.round(9) + 0.0:  # Adding zero turns −0 into 0, which has other bytes.
            key = column.tobytes()
            if key not in cache:
                cache[key] = self._resistance(column[:, None], planar)
            self.resistances.append(cache[key])
        for resistance in self.stations_by_section:
            if isinstance(resistance, PlateResistance):
                settings.warn(*resistance.body.warnings)
        self.fy = np.array([resistance.steel.fy for resistance in self.resistances])

        self.cos_slope = np.ones_like(self.x)
        self.opening_rate = np.zeros_like(self.x)
        if isinstance(mesh.form, PlateForm):
            # The height of each node of the section, and its slope along x: (nodes, stations).
            z = mesh.form.z @ sizes
            dz = mesh.form.z @ slopes
            self.cos_slope = 1 / np.hypot(1, np.abs(dz).max(0))
            columns = np.arange(len(self.x))
            depth = np.ptp(z, 0)  # It is zero for a flat bar that lies level.
            opening = dz[z.argmax(0), columns] - dz[z.argmin(0), columns]
            np.divide(opening, depth, out=self.opening_rate, where=depth > 0)

        self.curves = MemberCurves(member, self.resistances, settings)
        areas = {resistance: shear_area(resistance, settings) for resistance in self.stations_by_section}
        self.shear_areas = [areas[resistance] for resistance in self.resistances]
        self.interpolates_class_3 = planar and settings.edition == 2022 and self.curves.is_symmetric_i
        stiffeners = rigid_stiffeners(member, self.x, self.resistances, settings)
        supports = [support for support in member.supports if support.stiffness("vertical")]
        self.stiffened_places = stiffeners + [support.x for support in supports if support.bearing is None]
        self._lay_panels(sorted({*stiffeners, *(support.x for support in supports)}))

    @cached_property
    def stations_by_section(self) -> dict[SectionResistance, list[int]]:
        """Each distinct section, with the numbers of the stations that have it."""
        numbers: dict[SectionResistance, list[int]] = {}
        for k, resistance in enumerate(self.resistances):
            numbers.setdefault(resistance, []).append(k)
        return numbers

    def _resistance(self, sizes: Array, planar: bool) -> SectionResistance:
        if isinstance(self.member.section, ConstantsSection):
            return GivenResistance(self.member, self.member.section, self.settings.edition)
        return PlateResistance(self.member, sizes, self.settings.edition, planar)

    def _lay_panels(self, places: list[float]) -> None:
        """Divides the web at these places. A panel that no stiffener of the member file bounds is infinitely long."""
        edges = [-math.inf, *places, math.inf]
        stiffeners = {stiffener.x for stiffener in self.member.stiffeners}
        self.panel_number = np.searchsorted(edges, self.stations.inside)
        self.panels: list[Panel] = []
        for number in np.unique(self.panel_number):
            start, end = edges[number - 1], edges[number]
            length = end - start if stiffeners & {start, end} else math.inf
            resistances = [self.resistances[k] for k in np.flatnonzero(self.panel_number == number)]
            distinct = list(dict.fromkeys(resistances))
            panels = dict(zip(distinct, panel_stations(distinct, length, self.settings), strict=True))
            self.panels += [panels[resistance] for resistance in resistances]

    def classes(self, forces: Array, exact: Mask | None = None) -> Array:
        """The class of each station under `forces`. One without forces takes those of the nearest that has some.

        `exact` marks the stations whose class must be exact: see `SectionResistance.class_under`.
        """
        magnitudes = np.hypot.reduce(forces / self.member.length ** LENGTH_POWERS[:, None])
        with_forces = np.flatnonzero(magnitudes > 1e-9 * magnitudes.max())
        # A class depends on the ratios of the forces alone, which many stations share.
        known: dict[tuple[object, ...], int] = shared(self.member, "classes", dict)
        units = np.zeros_like(forces)
        units[MAJOR] = 1.0
        if len(with_forces):
            halfway = (with_forces[:-1] + with_forces[1:]) / 2
            nearest = with_forces[np.searchsorted(halfway, np.arange(len(self.x)))]
            units = forces[:, nearest] / magnitudes[nearest]
        is_exact = [False] * len(self.x) if exact is None else exact.tolist()
        keys = list(zip(self.resistances, is_exact, *units.astype(np.float32).tolist(), strict=True))
        for k, key in enumerate(keys):
            if key not in known:
                known[key] = self.resistances[k].class_under(Forces(*units[:, k].tolist()), is_exact[k])
        return np.array([known[key] for key in keys])

    def _decisive(self, forces: Array) -> Array:
        """The forces that decide the class. Mz leaves a web unstressed, so a trace of N or My must not class it."""
        decisive = forces.copy()
        for k in np.flatnonzero(forces[MINOR]).tolist():
            moduli = [self.resistances[k].modulus(name, 1.0, 3) for name in ("N", "My", "Mz")]
            from_N, from_My, from_Mz = np.abs(forces[: MINOR + 1, k]) / moduli
            if from_N + from_My < SLIGHT_STRESS * from_Mz:
                decisive[[AXIAL, MAJOR], k] = 0.0
        return decisive

    def under_first_order(self, forces: Array, shears: Array, growth: float) -> LoadedSections:
        """The classes and the resistances under first-order forces. The arguments are those of `loaded`."""
        if forces[BIMOMENT].any():
            forces[BIMOMENT] *= [
                isinstance(each, PlateResistance) and each.body.warps for each in self.resistances
            ]
        decisive = self._decisive(forces)
        classes = self.classes(decisive, exact=forces[MINOR] != 0)
        loaded = self.loaded(forces, shears, classes, growth)
        if self.interpolates_class_3:
            for k in np.flatnonzero((classes == 3) & (forces[MAJOR] != 0)).tolist():
                resistance = self.resistances[k]
                assert isinstance(resistance, PlateResistance)
                modulus = resistance.semi_compact_modulus(Forces(*forces[:, k].tolist()))
                loaded.resistance[MAJOR, k] = modulus * self.fy[k] * self.cos_slope[k]
        return loaded

    def loaded(self, forces: Array, shears: Array, classes: Array, growth: float = 1.0) -> LoadedSections:
        """The resistances to these forces. That to an Mz or a B that is zero everywhere is left infinite.

        Args:
            forces: N, My, Mz and B, of shape (4, stations).
            shears: Vz, Vy, the St Venant torque and the warping torque, of the same shape.
            classes: The class of each station.
            growth: The factor on the moments from the shift of the centroid in class 4.
        """
        shifted = forces.copy()
        for k in np.flatnonzero((classes == 4) & (forces[AXIAL] > 0)).tolist():
            shifted[[MAJOR, MINOR], k] += growth * forces[AXIAL, k] * np.array(self.resistances[k].shift)

        moduli, flange_moduli = np.full((2, *forces.shape), np.inf)
        for row, name in enumerate(Forces._fields):
            if row > MAJOR and not shifted[row].any():
                continue
            senses = np.where(shifted[row] < 0, -1.0, 1.0).tolist()
            cases = list(zip(self.resistances, senses, classes.tolist(), strict=True))
            known = {case: _moduli(name, *case) for case in dict.fromkeys(cases)}
            moduli[row], flange_moduli[row] = np.array([known[case] for case in cases]).T

        # Sloping flanges take their share of the shear, or add to it where the moment grows as the depth falls.
        # Only the addition is counted.
        Vz, *others = shears
        web_shear = np.maximum(np.abs(Vz), np.abs(Vz - forces[MAJOR] * self.opening_rate))
        return LoadedSections(
            forces,
            classes,
            shifted,
            resistance=moduli * self.fy * self.cos_slope,
            flange_resistance=flange_moduli * self.fy * self.cos_slope,
            shears=np.abs([web_shear, *others]),
            Vz=Vz,
            relief=np.ones_like(self.x),
        )
