"""Which route gives a member's strength against lateral-torsional buckling: Chapter F, or Design Guide 25."""

import math
from collections.abc import Iterator
from functools import cached_property

from beamstab.beam.stations import Stations
from beamstab.design.aisc360.shape import FLANGES
from beamstab.design.aisc360.unbraced_lengths import UnbracedLength, holds_of, unbraced_lengths
from beamstab.design.demand import Demand
from beamstab.design.stations import moment_peaks, stations_of
from beamstab.model.placement import SAME_PLACE
from beamstab.model.section import is_uniform
from beamstab.model.supports import LATERAL_FREEDOMS


class Layout:
    """The braces of a member, and what they mean under its loads as given.

    Attributes:
        holds: All that holds it out of its plane.
        lengths: The unbraced lengths of both flanges, between the rigid holds.
    """

    def __init__(self, demand: Demand) -> None:
        self.demand = demand
        self.member = member = demand.member
        self.holds = holds_of(member)
        rigid = [hold for hold in self.holds if hold.is_rigid]
        self.lengths = [each for flange in FLANGES for each in unbraced_lengths(rigid, flange, member.length)]
        self._near = SAME_PLACE * member.length

    @cached_property
    def stations(self) -> Stations:
        """Where the member is checked. They include the peaks of the moment, and the places that Cb reads."""
        quarter_points = [x for length in self.lengths for x in length.quarter_points]
        peaks = moment_peaks(self.demand.critical.forces(1.0), stations_of(self.member))
        return stations_of(self.member, sorted({*peaks.tolist(), *quarter_points}))

    @cached_property
    def _compressed(self) -> list[UnbracedLength]:
        """The unbraced lengths in which the moments compress their flange."""
        _, moments, _ = self.demand.critical.forces(1.0).at(self.stations)
        x = self.stations.inside
        return [each for each in self.lengths if each.compression(moments[(x > each.start) & (x < each.end)])]

    def _is_cantilever(self, length: UnbracedLength) -> bool:
        """Whether the length has one free end, and at the other a support that prevents warping and lateral bending."""
        roots = {length.start, length.end} - set(length.free_ends)
        return any(
            abs(support.x - root) <= self._near
            and all(support.stiffness(freedom) == math.inf for freedom in LATERAL_FREEDOMS)
            for support in self.member.supports
            for root in roots
        )

    def beyond_chapter_f(self) -> Iterator[str]:
        """The reasons why Chapter F has no formula for the member."""
        member = self.member
        if not is_uniform(member.section.dimensions(member.length)):
            yield "the section varies"
        for length in self._compressed:
            if length.free_ends and not self._is_cantilever(length):
                yield f"the compressed {length.flange} flange is not rigidly braced at an end of the member"
        for number, hinge in enumerate(member.hinges):
            if self._compressed and any(hinge.stiffness(freedom) < math.inf for freedom in LATERAL_FREEDOMS):
                yield f"hinges[{number}] is released out of the plane"

    def partial_restraints(self) -> Iterator[str]:
        """Says of each hold within an unbraced length why Chapter F cannot count it."""
        for length in self._compressed:
            for hold in self.holds:
                if hold.start < length.end - self._near and hold.end > length.start + self._near:
                    if hold.is_rigid:
                        yield f"{hold.place} does not hold the compressed {length.flange} flange"
                    else:
                        yield f"{hold.place} is a spring"
