"""The interaction method: EN 1993-1-1, 6.3.3 with Annex B, for a uniform member under N, My and Mz.

The critical loads are the member's own, each force alone, with its real restraints, load heights and flexible web.
"""

from collections.abc import Iterator

import numpy as np

from beamstab.analysis.distortional.comparison import not_compared
from beamstab.beam import input_warnings
from beamstab.beam.applicability import has_axial_force, is_wide, refuse_inapplicable
from beamstab.beam.lifting import may_hang
from beamstab.beam.load_case import loads_of, under_factor
from beamstab.beam.mechanisms import refuse_in_plane_mechanism
from beamstab.beam.mesh import coarse_mesh
from beamstab.design import critical_factor, load_parts
from beamstab.design.en1993.beam_column import BeamColumn
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.limit_search import NOTHING_TO_FACTOR
from beamstab.design.result import Check, Criterion
from beamstab.design.working import Working, greatest_utilisation, verdict
from beamstab.errors import InputError
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.model.section import is_uniform
from beamstab.notices import Notice


def _is_square(member: Member) -> bool:
    """Whether the section is as stiff about one axis as about the other."""
    central = coarse_mesh(member).central
    return bool(np.allclose(central.Iz, central.Iy, rtol=0.01))


def inapplicable(member: Member) -> Iterator[str]:
    """The reasons why the interaction method cannot check a member, if there are any."""
    section = member.section
    if not is_uniform(section.dimensions(member.length)):
        yield "the section varies along the member"
    if section.symmetry == "none" or (section.symmetry == "vertical" and load_parts.is_strut(member)):
        yield "the section is an angle, or has no plane of symmetry"
    yield from load_parts.twisting_loads(member)
    bends_minor_axis = load_parts.lateral_part(member) is not None
    if bends_minor_axis and isinstance(section, ConstantsSection):
        yield 'shape = "constants" gives no resistance to a minor-axis moment'
    elif bends_minor_axis and is_wide(member) and not _is_square(member):
        yield "the lateral loads bend the section about its stiffer axis"
    if may_hang(member) and (bends_minor_axis or has_axial_force(member)):
        yield "nothing holds the twist"


class InteractionMethod:
    """The interaction method for a member that `inapplicable` has no objection to, at any load factor."""

    def __init__(self, first_order: FirstOrder, model: str | None) -> None:
        self._first_order = first_order
        self.demand = first_order.demand
        self.settings = first_order.settings
        self._model = model

    def _elastic_stability(self, factor: float) -> Criterion:
        """No factor for the shape of a diagram may let the loads together exceed their critical value."""
        critical = self.demand.critical.at(factor)._replace(model=self._model)
        working = Working()
        working.add("u", 1 / critical.record(working, "alpha_cr"), formula="1/alpha_cr")
        return working.criterion("stability", "elastic stability", "5.2.1", None)

    def _criteria(self, beam_column: BeamColumn, factor: float) -> list[Criterion]:
        criteria = [*beam_column.criteria(), *self._first_order.at(factor).criteria]
        if beam_column.is_compressed and beam_column.is_bent:
            stability = self._elastic_stability(factor)
            if stability.utilisation > greatest_utilisation(criteria):
                criteria.append(stability)
        return criteria

    def _beam_column(self, factor: float) -> BeamColumn:
        return BeamColumn(self.demand, self._first_order.at(factor), factor, self._model)

    def utilisation(self, factor: float = 1.0) -> float:
        """The greatest utilisation under the constant loads and `factor` times the others."""
        return greatest_utilisation(self._criteria(self._beam_column(factor), factor))

    def _warnings(self, beam_column: BeamColumn) -> Iterator[Notice]:
        demand = self.demand
        yield from input_warnings.assumptions(demand.member)
        yield from input_warnings.one_flange_held(demand.member)
        yield from demand.critical.warnings
        if not beam_column.is_doubly_symmetric and beam_column.moment_factors():
            text = (
                "The interaction method is meant for doubly symmetric sections. This one takes every Cm as 1."
            )
            yield Notice("not-doubly-symmetric", text)
        by_default = InteractionMethod(self._first_order, model=None)
        yield from demand.critical.web_warnings("interaction", by_default.utilisation)
        for part in demand.parts:
            if part.web.applies and part.web.reason:
                yield not_compared(part.web.reason)

    def check(self) -> Check:
        """The verdict under the loads as given, and the load factor."""
        demand = self.demand
        refuse_in_plane_mechanism(demand.member)
        if loads_of(demand.member).whole.acts_in_plane:
            refuse_inapplicable(under_factor(demand.critical.member, 1.0), prebuckling=False)
        if not demand.has_constant_loads and not self._first_order.at(1.0).loaded.forces.any():
            raise InputError(NOTHING_TO_FACTOR)
        factor, shown_factor = demand.limit(self.utilisation)
        beam_column = self._beam_column(shown_factor)
        criteria = self._criteria(beam_column, shown_factor)
        self.settings.warn(*self._warnings(beam_column))
        critical = demand.critical.on_factored_loads
        return Check(
            method="interaction",
            load_factor=factor,
            critical_factor=critical_factor.finite(critical.rigid or None),
            flexible_web_factor=critical_factor.finite(critical.flexible),
            segments=beam_column.moment_factors(),
            **verdict(criteria, self._first_order.at(shown_factor).interaction.station_values()),
        )
