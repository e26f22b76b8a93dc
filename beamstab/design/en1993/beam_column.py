"""Eqs. (6.61) and (6.62) of EN 1993-1-1 for a uniform member at one load factor, segment by segment.

Each equation is applied wherever a span, a segment between lateral braces and one between full braces overlap. It
takes the greatest compression of the member, and the greatest moment of each segment with that segment's Cm.
"""

import math
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from beamstab.arrays import Indices
from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.demand import Demand
from beamstab.design.en1993 import interaction_factors as factors
from beamstab.design.en1993.buckling_curves import PLATEAU, partial_factor, reduction_factor
from beamstab.design.en1993.first_order import SectionsUnderLoad
from beamstab.design.en1993.lateral_torsional import CANNOT_BUCKLE, LateralTorsional, Reduction
from beamstab.design.en1993.moment_factors import segment_moment_factor
from beamstab.design.en1993.section_criteria import worst_station
from beamstab.design.forces import AXIAL, BIMOMENT, MAJOR, MINOR
from beamstab.design.result import Criterion, MomentFactor
from beamstab.design.segments import Direction, Segment, diagram_of, is_on_axis
from beamstab.design.working import Working, worst
from beamstab.resistance.section_forces import Forces

Axis = Literal["y", "z"]

NO_BUCKLING = 0.04
"""Below this share of its critical load a member needs no check of buckling, by 6.3.1.2(4)."""
_MOMENTS: dict[Direction, tuple[str, int]] = {
    "vertical": ("C_my", MAJOR),
    "torsional": ("C_mLT", MAJOR),
    "lateral": ("C_mz", MINOR),
}
"""The symbol of each direction's moment factor, and the row of its moment."""


class Column(NamedTuple):
    """The member as a column about one axis."""

    slenderness: float
    chi: float
    n: float
    """N_Ed over the buckling resistance."""


class Bending(NamedTuple):
    """One segment under My alone."""

    working: Working
    """The steps up to χLT."""
    reduction: Reduction
    M_Ed: float
    M_Rk: float
    x: float

    @property
    def ratio(self) -> float:
        """My_Ed over the characteristic buckling resistance."""
        return self.M_Ed / (self.reduction.chi * self.M_Rk)


def _around(segments: list[Segment], x: float) -> Segment:
    return next(each for each in segments if each.start < x < each.end)


class BeamColumn:
    """The buckling of a uniform member under these forces, which are those of the demand at `factor`.

    `model` chooses among the critical factors, as design.model does.
    """

    def __init__(
        self, demand: Demand, under_load: SectionsUnderLoad, factor: float, model: str | None
    ) -> None:
        self.demand = demand
        self.sections = under_load.sections
        self.loaded = under_load.loaded
        self.settings = self.sections.settings
        self._factor = factor
        self._model = model
        self._section = self.sections.resistances[0]
        self._fy = self._section.steel.fy
        self._beam = LateralTorsional(demand, self.sections)
        self._bending = cache(self._bending_in)
        self._moment_factor = cache(self._moment_factor_in)
        self.N = max(self.loaded.axial_force, 0.0)
        self.is_compressed = self.N > 0
        self.is_bent = bool(self.loaded.forces[MAJOR].any())
        self.is_bent_laterally = bool(self.loaded.forces[MINOR].any())
        self.is_doubly_symmetric = self._section.doubly_symmetric

    def _stations(self, segment: Segment) -> Indices:
        return segment.stations(self.sections.stations)

    def _moment_factor_in(self, segment: Segment, direction: Direction) -> MomentFactor:
        symbol, row = _MOMENTS[direction]
        inside = self._stations(segment)
        x, moments = self.sections.x[inside], self.loaded.forces[row, inside]
        if not self.is_doubly_symmetric:
            segment = segment._replace(irregular="the section is not doubly symmetric")
        elif row == MINOR and self.loaded.forces[BIMOMENT].any():
            segment = segment._replace(irregular="a restraint makes the member twist")
        value, note = segment_moment_factor(segment, x, moments)
        start, middle, end, *_ = diagram_of(x, moments)
        shown = [
            moment + 0.0 if abs(moment) > 1e-6 * np.abs(moments).max() else 0.0
            for moment in (start, middle, end)
        ]
        return MomentFactor(symbol, segment.start, segment.end, (shown[0], shown[1], shown[2]), value, note)

    def moment_factors(self) -> tuple[MomentFactor, ...]:
        """Cm of each segment, for the moments that act."""
        return tuple(
            self._moment_factor(segment, direction)
            for direction, (_, row) in _MOMENTS.items()
            if self.loaded.forces[row].any()
            for segment in self.demand.segments(direction)
        )

    def _class_in(self, segment: Segment) -> int:
        """The class of a segment: that of its most used station."""
        inside = self._stations(segment)
        return int(self.loaded.classes[inside[worst_station(self.loaded.linear_sum[inside])]])

    def _greatest(self, segment: Segment, row: int, section_class: int) -> tuple[int, float, int]:
        """The station of a segment whose force in `row` uses most of its resistance, that resistance and its class."""
        inside = self._stations(segment)
        forces = self.loaded.forces[row]
        found = []
        extremes = [worst_station(np.abs(forces[inside])), forces[inside].argmax(), forces[inside].argmin()]
        for k in inside[extremes].tolist():
            own_class = int(self.loaded.classes[k])
            worse = max(own_class, section_class)
            resistance = self._fy * self._section.modulus(
                Forces._fields[row], math.copysign(1.0, forces[k]), worse
            )
            if row == MAJOR and own_class == worse == 3 and self.sections.interpolates_class_3:
                resistance = self.loaded.resistance[MAJOR, k]
            found.append((k, resistance, worse))
        ratios = np.array([abs(forces[k]) / resistance for k, resistance, _ in found])
        return found[worst_station(ratios)]

    @cached_property
    def _critical_in_bending(self) -> CriticalFactors:
        return self.demand.bending.at(self._factor)._replace(model=self._model)

    @cached_property
    def _critical_in_compression(self) -> CriticalFactors:
        _, out_of_plane = self.demand.compression(self._factor, self.N)
        return out_of_plane._replace(model=self._model)

    def _bending_in(self, segment: Segment) -> Bending | None:
        """The lateral-torsional buckling of a segment between full braces, or None if it has no moment."""
        moments = self.loaded.forces[MAJOR]
        if not moments[self._stations(segment)].any():
            return None
        k, M_Rk, section_class = self._greatest(segment, MAJOR, self._class_in(segment))
        working = Working()
        working.add("fy", self._fy, "stress")
        M_Ed = working.add(
            "My_Ed", abs(moments[k]), "moment", note="sagging" if moments[k] > 0 else "hogging"
        )
        working.add("W_y", M_Rk / self._fy, "modulus", note=f"class {section_class}")
        working.add("My_Rk", M_Rk, "moment", "W_y·fy")
        reduction = self._beam.reduction(working, segment, moments, M_Ed, M_Rk, self._critical_in_bending)
        return Bending(working, reduction, M_Ed, M_Rk, self.sections.x[k])

    def _beam_criterion(self) -> Criterion:
        """6.3.2 in the worst segment between full braces."""
        criteria = {}
        for segment in self.demand.segments("torsional"):
            bending = self._bending(segment)
            if bending:
                working, reduction, M_Ed, M_Rk, x = bending
                criteria[self._beam.criterion(working.continued(), reduction, M_Ed, M_Rk, x)] = segment
        governing = worst(criteria)
        self._bending_in(criteria[governing])  # The settings keep the values that were read last.
        return governing

    def _critical_force(self, axis: Axis) -> float:
        """Ncr in the plane, or in the lowest mode out of it."""
        if axis == "y":
            in_plane, _ = self.demand.compression(self._factor, self.N)
            return self.N * in_plane
        return self.N * self._critical_in_compression.factor

    def _add_compression(self, working: Working, section_class: int) -> float:
        """Adds N_Ed and N_Rk, and returns the latter."""
        working.add("N_Ed", self.N, "force", note="the greatest compression")
        area = self._section.modulus("N", 1.0, section_class)
        working.add(
            "A", area, "area", note=f"{'effective' if section_class == 4 else 'gross'}, class {section_class}"
        )
        working.add("fy", self._fy, "stress")
        return working.add("N_Rk", area * self._fy, "force", "A·fy")

    def _add_reduction(self, working: Working, axis: Axis, N_Rk: float) -> tuple[float, float]:
        """Adds λ and χ of the member as a column, with the steps between, and returns them."""
        N_cr = self._critical_force(axis)
        if math.isinf(N_cr):
            working.add(f"lambda_{axis}", 0.0, note=CANNOT_BUCKLE)
            return 0.0, working.add(f"chi_{axis}", 1.0)
        if axis == "y":
            mode = (
                "in the plane"
                if self.demand.member.section.symmetry == "vertical"
                else "the lowest of any mode"
            )
            working.add("N_cr_y", N_cr, "force", note=f"{mode}, under the axial force alone")
        else:
            self._critical_in_compression.record(working, "alpha_cr_z", "on the axial force alone")
            working.add("N_cr_z", N_cr, "force", "alpha_cr_z·N_Ed", "in the lowest mode out of the plane")
        slenderness = working.add(f"lambda_{axis}", math.sqrt(N_Rk / N_cr), formula=f"√(N_Rk/N_cr_{axis})")
        curve = self.sections.curves.flexural(axis)
        return slenderness, reduction_factor(working, curve, slenderness, f"lambda_{axis}", axis)

    def _column_criterion(self, axis: Axis) -> Criterion:
        """6.3.1 in the class of compression alone. So a moment that improves the class never raises the resistance."""
        working = Working()
        N_Rk = self._add_compression(working, self._section.class_under(Forces(N=1.0)))
        slenderness, chi = self._add_reduction(working, axis, N_Rk)
        gamma_symbol, gamma = partial_factor(working, self.settings, slenderness <= PLATEAU)
        N_b_Rd = working.add(f"N_b_{axis}_Rd", chi * N_Rk / gamma, "force", f"chi_{axis}·N_Rk/{gamma_symbol}")
        working.add("u", self.N / N_b_Rd, formula=f"N_Ed/N_b_{axis}_Rd")
        x = self.sections.x[worst_station(self.loaded.forces[AXIAL])]
        if axis == "y":
            return working.criterion("in-plane-buckling", "buckling in the plane", "6.3.1", x)
        return working.criterion("buckling", "buckling out of the plane", "6.3.1", x)

    def _add_column(self, working: Working, axis: Axis, N_Rk: float) -> Column:
        """Adds n about one axis. The steps to its χ are those of the column's own criterion."""
        slenderness, chi = self._add_reduction(Working(), axis, N_Rk)
        working.add(f"lambda_{axis}", slenderness, note=f"√(N_Rk/N_cr,{axis})")
        working.add(f"chi_{axis}", chi)
        gamma_symbol, gamma = partial_factor(working, self.settings, slenderness <= PLATEAU)
        n = working.add(
            f"n_{axis}", gamma * self.N / (chi * N_Rk), formula=f"{gamma_symbol}·N_Ed/(chi_{axis}·N_Rk)"
        )
        return Column(slenderness, chi, n)

    @cached_property
    def _gamma_on_moments(self) -> float:
        """The partial factor on a moment that does not itself buckle the member.

        It is γM1, and falls to γM0 as the loads that can buckle the member vanish, from 4 % of their critical value.
        """
        share = 0.0
        if self.is_compressed:
            share += self.N / min(self._critical_force("y"), self._critical_force("z"))
        if any(not each.reduction.stocky for each in self._bent(self.demand.segments("torsional"))):
            share += 1 / self._critical_in_bending.factor
        weight = min(share / NO_BUCKLING, 1.0)
        return weight * self.settings.gamma_M1 + (1 - weight) * self.settings.gamma_M0

    def _add_gamma(self, working: Working, stocky: bool) -> tuple[str, float]:
        gamma = self._gamma_on_moments if stocky else self.settings.gamma_M1
        if math.isclose(gamma, self.settings.gamma_M1):
            return partial_factor(working, self.settings, stocky=False)
        note = "between γM0 and γM1: the loads are below 4 % of their critical value"
        return "gamma_M", working.add("gamma_M", gamma, note=note)

    def _bent(self, segments: list[Segment]) -> list[Bending]:
        return [bending for bending in map(self._bending, segments) if bending]

    def _add_shift(self, working: Working, axis: Axis, section_class: int, chi: float) -> float:
        """Adds the share of the resistance that N·eN takes in class 4, in the sense in which it always adds.

        About y it counts with χz, as the eccentric compression that it is.
        """
        row = MAJOR if axis == "y" else MINOR
        shift = self._section.shift[row - MAJOR] if section_class == 4 and self.is_compressed else 0.0
        if abs(shift) < 1e-9 * self.demand.member.length:
            return 0.0
        M_Rk = self._fy * self._section.modulus(Forces._fields[row], math.copysign(1.0, shift), 4)
        working.add(f"e_N_{axis}", abs(shift), "length", note="the shift of the effective centroid")
        note = f"γM1·N_Ed·e_N/({'χz·' if axis == 'y' else ''}M{axis},Rk)"
        return working.add(
            f"dm_{axis}", self.settings.gamma_M1 * self.N * abs(shift) / (chi * M_Rk), note=note
        )

    def _add_major(
        self, working: Working, bending: Bending | None, section_class: int, chi_z: float
    ) -> float:
        """Adds my, and returns it."""
        m = self._add_shift(working, "y", section_class, chi_z)
        terms = ["dm_y"] if m else []
        if bending:
            working.add("My_Ed", bending.M_Ed, "moment", note="the greatest of the segment")
            working.add("My_Rk", bending.M_Rk, "moment")
            working.add("chi_LT", bending.reduction.chi)
            gamma_symbol, gamma = self._add_gamma(working, bending.reduction.stocky)
            m += gamma * bending.ratio
            terms.insert(0, f"{gamma_symbol}·My_Ed/(chi_LT·My_Rk)")
        return working.add("m_y", m, formula=" + ".join(terms)) if m else 0.0

    def _add_minor(self, working: Working, segment: Segment, section_class: int) -> float:
        """Adds mz, and returns it. A bimoment counts as the bending of the flanges that it is."""
        m = self._add_shift(working, "z", section_class, chi=1.0)
        terms = ["dm_z"] if m else []
        for row, name, kind in ((MINOR, "Mz", "moment"), (BIMOMENT, "B", "bimoment")):
            if self.loaded.terms[row, self._stations(segment)].any():
                k, resistance, _ = self._greatest(segment, row, section_class)
                force = working.add(
                    f"{name}_Ed", abs(self.loaded.forces[row, k]), kind, note="the greatest of the segment"
                )
                working.add(f"{name}_Rk", resistance, kind)
                gamma_symbol, gamma = self._add_gamma(working, stocky=True)
                m += gamma * force / resistance
                terms.append(f"{gamma_symbol}·{name}_Ed/{name}_Rk")
        return working.add("m_z", m, formula=" + ".join(terms)) if m else 0.0

    def _add_moment_factor(self, working: Working, segment: Segment, direction: Direction) -> float:
        factor = self._moment_factor(segment, direction)
        return working.add(factor.symbol, factor.value, note=factor.note)

    @cached_property
    def _row(self) -> factors.Row:
        """The section's row of Table B.1."""
        shape = self._section.shape
        if self.sections.curves.is_hollow or (shape and shape.kind == "box"):
            return "hollow"
        return "I" if self.sections.curves.i_shapes else "other"

    def _cannot_twist(self, segment: Segment) -> bool:
        """Whether Table B.1 applies: the section is closed or its twist is held all along, and χLT is 1."""
        bending = self._bending(segment)
        if bending and not bending.reduction.stocky:
            return False
        member = self.demand.member
        held = [
            each.span(member.length)
            for each in member.restraints
            if each.stiffness("twist") == math.inf and is_on_axis(each)
        ]
        is_held = any(start <= segment.start and end >= segment.end for start, end in held)
        return self.is_doubly_symmetric and (self._row == "hollow" or is_held)

    @property
    def _is_short(self) -> bool:
        """Whether λz < 0.4 under uniform compression, with rigid sections."""
        return self._fy * self._section.modulus("N", 1.0, 1) < 0.4**2 * self.demand.column.rigid(1.0)

    def _add_k_zy(self, working: Working, basis: factors.Basis, segment: Segment, z: Column | None) -> float:
        """kzy of Table B.2.

        Its limit for λz < 0.4 takes the slenderness under uniform compression, which stays as the real one vanishes.
        """
        uniform = math.inf
        if basis == "plastic" and (z.slenderness < 0.4 if z else self._is_short):
            uniform = math.sqrt(
                self._fy
                * self._section.modulus("N", 1.0, 1)
                / self.demand.column.at()._replace(model=self._model).factor
            )
        if uniform < 0.4:
            working.add("lambda_u", uniform, note="λz under uniform compression")
        if z is None and uniform >= 0.4:
            return working.add("k_zy", 1.0, note="without compression")
        if z is None:
            return working.add("k_zy", 0.6 + uniform, formula="0.6 + lambda_u")
        C_mLT = self._add_moment_factor(working, segment, "torsional")
        return factors.k_zy(working, basis, C_mLT, z.slenderness, z.n, uniform)

    def _equation(self, axis: Axis, x: float) -> Criterion:
        """Eq. (6.61) for the axis y, or (6.62) for z, in the segments around `x`."""
        all_braced = self.demand.segments("torsional")
        braced = _around(all_braced, x)
        span = _around(self.demand.segments("vertical"), x)
        lateral = _around(self.demand.segments("lateral"), x)
        section_class = self._class_in(braced)
        basis: factors.Basis = "plastic" if section_class <= 2 else "elastic"
        if section_class == 3 and self.sections.interpolates_class_3:
            basis = "between"

        working = Working()
        y = z = None
        if self.is_compressed:
            N_Rk = self._add_compression(working, section_class)
            y, z = self._add_column(working, "y", N_Rk), self._add_column(working, "z", N_Rk)
        own = y if axis == "y" else z
        total, terms = (own.n, [f"n_{axis}"]) if own else (0.0, [])

        # Cmy belongs to the greatest moment of the span, and CmLT to that between the full braces.
        by_span = axis == "y" or self._cannot_twist(braced)
        bending = self._bending(braced)
        if by_span:
            in_span = [each for each in all_braced if each.start < span.end and each.end > span.start]
            bending = max(self._bent(in_span), key=lambda each: each.ratio, default=None)
        m_y = self._add_major(working, bending, section_class, z.chi if z else 1.0)
        if m_y and by_span:
            C_my = self._add_moment_factor(working, span, "vertical")
            k = (
                factors.k_yy(working, basis, C_my, y.slenderness, y.n)
                if y
                else working.add("k_yy", C_my, formula="C_my")
            )
            total += m_y * (k if axis == "y" else factors.k_zy_without_twist(working, basis, k))
        elif m_y:
            total += m_y * self._add_k_zy(working, basis, braced, z)
        if m_y:
            terms.append(f"k_{axis}y·m_y")

        m_z = self._add_minor(working, lateral, section_class)
        if m_z:
            C_mz = self._add_moment_factor(working, lateral, "lateral")
            if z:
                k = factors.k_zz(working, basis, self._row, C_mz, z.slenderness, z.n)
            else:
                k = working.add("k_zz", C_mz, formula="C_mz")
            total += m_z * (k if axis == "z" else factors.k_yz(working, basis, k))
            terms.append(f"k_{axis}z·m_z")
        working.add("u", total, formula=" + ".join(terms))

        inside = self._stations(braced)
        place = self.sections.x[inside[worst_station(self.loaded.linear_sum[inside])]]
        if axis == "y":
            return working.criterion(
                "in-plane-buckling", "interaction about y", "6.3.3, Annex B, Eq. (6.61)", place
            )
        return working.criterion("buckling", "interaction about z", "6.3.3, Annex B, Eq. (6.62)", place)

    def _interaction(self) -> Iterator[Criterion]:
        """The two equations, each where it is worst."""
        edges = sorted(
            {x for direction in _MOMENTS for each in self.demand.segments(direction) for x in each[:2]}
        )
        middles = [(start + end) / 2 for start, end in pairwise(edges)]
        yield worst(self._equation("y", x) for x in middles)
        yield worst(self._equation("z", x) for x in middles)

    def criteria(self) -> list[Criterion]:
        """The criteria of the member as a beam and as a column, and then of its forces together."""
        criteria = []
        if self.is_bent:
            criteria.append(self._beam_criterion())
        if self.is_compressed:
            criteria += [self._column_criterion("y"), self._column_criterion("z")]
        has_shift = self.is_compressed and not self.is_doubly_symmetric and (self.loaded.classes == 4).any()
        if self.is_bent_laterally or has_shift or (self.is_compressed and self.is_bent):
            criteria += self._interaction()
        return criteria
