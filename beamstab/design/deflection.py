"""The deflection under one service combination, against the user's limit. It is the same for every design code."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from beamstab.analysis.second_order.path import EquilibriumPath, StabilityLost
from beamstab.arrays import Array
from beamstab.beam.applicability import has_compression
from beamstab.beam.load_case import under_factor
from beamstab.beam.mesh import first_nodes, merged
from beamstab.beam.stations import Stations
from beamstab.design.limit_search import MAX_GROWTH, find_limit
from beamstab.design.load_parts import leaves_plane
from beamstab.design.result import Check, Criterion
from beamstab.design.settings import DesignSettings
from beamstab.design.working import Working, verdict, worst
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.notices import Notice

INTERVALS_PER_SPAN = 100
LAX_LIMIT = 1 / 50
"""A limit above this share of the longest span is more likely a slip than meant."""


class Deflections:
    """The elastic deflections of the perfect member. They are of second order if it is compressed, sways or twists."""

    def __init__(self, member: Member, clause: str) -> None:
        self.member = member
        self.clause = clause
        self.is_linear = not has_compression(member) and not any(leaves_plane(member))
        self._path = EquilibriumPath(
            member.model_copy(update={"imperfection": None}), first_order=self.is_linear
        )
        supports = [support.x for support in member.supports if support.stiffness("vertical")]
        self.edges = edges = merged(supports, member.length)
        """The ends of the spans and of the overhangs."""

        def spacing(x: float) -> float:
            k = int(np.searchsorted(edges, x))
            return (edges[k] - edges[k - 1]) / INTERVALS_PER_SPAN

        self._stations = Stations.on(first_nodes(member), spacing)

    def _in_span(self, start: float, end: float, sizes: Array, direction: str) -> Criterion:
        """The criterion of one span, from the sizes of the displacements in one direction at all the stations."""
        stations = self._stations
        inside = np.flatnonzero((stations.inside > start) & (stations.inside < end))
        k = inside[sizes[inside].argmax()]
        design = self.member.design
        working = Working()
        note = f"{direction}, of the shear centre, of {'first' if self.is_linear else 'second'} order"
        w = working.add("w_max", sizes[k], "length", note=note)
        formula = ""
        if isinstance(design.deflection_limit, str):
            working.add("L", end - start, "length", note="of the span, or of the overhang")
            formula = design.deflection_limit
        allowed = working.add("w_lim", design.allowed_deflection(end - start), "length", formula)
        working.add("u", w / allowed, formula="w_max/w_lim")
        return working.criterion("deflection", "deflection", self.clause, stations.x[k])

    def at(self, factor: float) -> tuple[float, Criterion]:
        """The load factor that is reached on the way to `factor`, and the criterion of the worst span there."""
        equilibrium = self._path.toward(factor)
        along = equilibrium.at(self._stations)
        displacements = {"vertical": along.vertical_displacement, "lateral": along.lateral_displacement}
        return equilibrium.factor, worst(
            self._in_span(start, end, np.abs(values), direction)
            for direction, values in displacements.items()
            for start, end in pairwise(self.edges)
        )

    def criterion(self) -> Criterion:
        """The criterion under the loads as given. It is not met if the member loses its stability below them."""
        reached, criterion = self.at(1.0)
        if reached >= 1:
            return criterion
        working = Working()
        reached = working.add(
            "reached", max(reached, 1e-6), note="the load factor at which stability is lost"
        )
        working.add("u", max(criterion.utilisation, 1) / reached, formula="max(u_last, 1)/reached")
        return working.appended_to(criterion, "u_last")

    def load_factor(self) -> float:
        """The factor at which the limit is reached, or stability is lost. It is infinite if neither ever happens."""

        def measure(factor: float) -> tuple[float, float]:
            reached, criterion = self.at(factor)
            return reached, criterion.utilisation

        try:
            return find_limit(measure, 1.0, max_growth=MAX_GROWTH if self.is_linear else 2.0)
        except InputError:
            return math.inf


def _warn_of_lax_limit(deflections: Deflections, settings: DesignSettings) -> None:
    limit = settings.design.deflection_limit
    if isinstance(limit, float) and limit > LAX_LIMIT * np.diff(deflections.edges).max():
        text = (
            f"design.deflection_limit = {limit:g} mm is more than a fiftieth of the span. A bare number is a length: "
            f'for a share of the span write "L/{limit:g}".'
        )
        settings.warn(Notice("deflection-limit-lax", text))


def record_limit(settings: DesignSettings) -> None:
    """Lists the user's limit among the settings."""
    limit = settings.design.deflection_limit
    settings.assume(
        "deflection_limit", limit if isinstance(limit, str) else f"{limit:g} mm", "", default=False
    )


def deflection_check(member: Member, settings: DesignSettings, clause: str) -> Check:
    """The check of a member under the loads of one service combination. Its load factor may be infinite."""
    try:
        deflections = Deflections(member, clause)
        criterion = deflections.criterion()
        factor = deflections.load_factor()
    except StabilityLost:  # The constant loads alone are too much.
        result = deflection_check(under_factor(member, 0.0), settings, clause)
        return replace(result, passed=False, load_factor=0.0)
    if not factor:  # The constant loads exceed the limit alone, and the others may relieve them.
        criterion = worst([criterion, deflections.at(0.0)[1]])
    _warn_of_lax_limit(deflections, settings)
    return Check(method="service", load_factor=factor, **verdict([criterion], None))
