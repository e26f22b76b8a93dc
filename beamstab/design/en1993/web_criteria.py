"""The local criteria of the web, which every method of the code adds to its own: patch loading, and its slenderness.

They take first-order forces.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from beamstab.beam.load_case import loads_of
from beamstab.design.bearings import bearing_warnings, idle_bearings
from beamstab.design.en1993.first_order import FirstOrder
from beamstab.design.en1993.flange_induced import flange_induced_buckling
from beamstab.design.en1993.patch_loading import PatchLoading, is_stiffened
from beamstab.design.limit_search import find_limit
from beamstab.design.result import Check, Criterion
from beamstab.design.working import greatest_utilisation, verdict, worst
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged, hollow
from beamstab.notices import Notice


def has_web_rules(member: Member) -> bool:
    """Whether the section has a web between two flanges: an I, a channel, a box or a rectangular hollow section."""
    shape, tube = flanged(member.section), hollow(member.section)
    if tube:
        return tube.shape == "rectangular tube"
    return shape is not None and shape.shape != "T"


def _patch_criteria(first_order: FirstOrder, factor: float) -> list[Criterion]:
    forces = first_order.demand.concentrated_forces(factor)
    return PatchLoading(first_order.at(factor), forces).criteria() if forces else []


def _warnings(first_order: FirstOrder, governing: Criterion) -> Iterator[Notice]:
    """The warnings of bearings that are idle or missing, and of slender webs without a stiffener at a support."""
    demand = first_order.demand
    member, sections = demand.member, first_order.at(1.0).sections
    stiffeners = sections.stiffened_places
    bare = [force for force in demand.concentrated_forces(1.0) if not is_stiffened(member, stiffeners, force)]
    on_bearing = governing.x if governing.kind == "patch" else None
    yield from bearing_warnings(member, bare, on_bearing, first_order.settings)
    for force in bare:
        if force.is_reaction and math.isfinite(sections.panels[np.abs(sections.x - force.x).argmin()].V_bw):
            text = (
                "The web buckles in shear, for which EN 1993-1-5, 5.1(2) asks for stiffeners at the supports. One with "
                "a bearing has none, so the resistance to shear may be too high. Add [[stiffeners]] there."
            )
            yield Notice("support-not-stiffened", text)


def _patch_limit(first_order: FirstOrder, as_given: list[Criterion], cap: float) -> float:
    """The load factor at which patch loading is just met, up to `cap`. `as_given` are its criteria at 1."""

    def utilisation(factor: float) -> float:
        return max((each.utilisation for each in _patch_criteria(first_order, factor)), default=0.0)

    if first_order.demand.has_constant_loads:
        return find_limit(lambda factor: (factor, utilisation(factor)), min(cap, 1.0), cap) if cap else 0.0
    return min(cap, 1 / greatest_utilisation(as_given)) if as_given else cap


def with_web_criteria(result: Check, first_order: FirstOrder) -> Check:
    """A method's check, with the criteria of the web after its own."""
    member, settings = first_order.demand.member, first_order.settings
    if not has_web_rules(member):
        settings.warn(
            *idle_bearings(member, "patch loading is checked for I-sections, channels and boxes only")
        )
        return result
    if not loads_of(member).whole.has("down", "weight", "moment", "push"):
        settings.warn(*idle_bearings(member, "there is no vertical force"))
        return result

    added = _patch_criteria(first_order, 1.0)
    factor = _patch_limit(first_order, added, result.load_factor)
    if result.load_factor and not factor and all(each.utilisation <= 1 for each in added):
        # The constant loads fail alone, and the others relieve them.
        added = _patch_criteria(first_order, 0.0)
    slenderness = flange_induced_buckling(first_order.at(1.0))
    if slenderness:
        added.append(slenderness.criterion)
        if slenderness.is_too_slender:
            factor = 0.0
            text = "The web is too slender for its flange, under any load, so the load factor is zero. Thicken the web."
            settings.warn(Notice("web-too-slender", text))

    together = verdict([*result.criteria, *added], result.stations)
    together["passed"] = together["passed"] and result.passed
    settings.warn(*_warnings(first_order, worst(together["criteria"])))
    beside = result.interaction_utilisation
    if beside is not None and added:
        beside = max(beside, greatest_utilisation(added))
    return replace(result, load_factor=factor, interaction_utilisation=beside, **together)
