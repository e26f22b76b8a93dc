"""The buckling of a compressed flange into the web: EN 1993-1-5, section 8."""

import math
from typing import NamedTuple

import numpy as np

from beamstab.design.en1993.first_order import SectionsUnderLoad
from beamstab.design.en1993.section_criteria import worst_station
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.forces import MAJOR
from beamstab.design.result import Criterion
from beamstab.design.working import Working


class FlangeInduced(NamedTuple):
    """The check of the web's slenderness."""

    criterion: Criterion
    is_too_slender: bool
    """Whether the web is beyond the limit, which no lesser load mends."""


def _add_ratio(
    working: Working, section: PlateResistance, sense: float, section_class: int, plastic: bool
) -> float:
    """hw/tw over its limit k·(E/fy)·√(Aw/Afc) of Eq. (8.1), with its steps."""
    shape, steel = section.shape, section.steel
    assert shape
    hw = working.add("h_w", shape.hw, "length")
    tw = working.add("t_w", shape.tw, "length")
    A_w = working.add("A_w", shape.web_area, "area")
    A_fc = working.add(
        "A_fc", section.compressed_flange_area(sense, section_class), "area", note="the compressed flange"
    )
    k = working.add(
        "k_fi", 0.4 if plastic else 0.55, note=f"for {'a plastic' if plastic else 'an elastic'} moment"
    )
    E = working.add("E", steel.E, "stress")
    fy = working.add("fy", steel.fy, "stress")
    limit = working.add("limit", k * E / fy * math.sqrt(A_w / A_fc), formula="k_fi·E/fy·√(A_w/A_fc)")
    return working.add("r_w", hw / tw / limit, formula="h_w/t_w/limit", note="the clause asks for at most 1")


def flange_induced_buckling(under_load: SectionsUnderLoad) -> FlangeInduced | None:
    """The check of a member whose sections have a web between two flanges. It is None if nothing bends it.

    The clause's limit is for a flange at yield, and does not depend on the load. A web within it gets a utilisation in
    proportion to the moment, so that it never governs. A web beyond it fails under any moment.
    """
    sections, loaded = under_load.sections, under_load.loaded
    bending = sections.settings.gamma_M0 * loaded.terms[MAJOR]
    if not loaded.forces[MAJOR].any():
        return None
    known: dict[tuple[object, ...], tuple[Working, float]] = {}
    workings = []
    for k, section in enumerate(sections.resistances):
        assert isinstance(section, PlateResistance)
        section_class = int(loaded.classes[k])
        plastic = section_class <= 2 or (section_class == 3 and sections.interpolates_class_3)
        key = section, math.copysign(1.0, loaded.shifted[MAJOR, k]), section_class, plastic
        if key not in known:
            working = Working()
            known[key] = working, _add_ratio(working, *key)
        workings.append(known[key])
    ratios = np.array([ratio for _, ratio in workings]) * (bending > 0)
    k = worst_station(
        np.where(ratios > 1, ratios + 1e-6 * bending, 0.0) if ratios.max() > 1 else ratios * bending
    )
    working = workings[k][0].continued()
    if ratios[k] > 1:
        working.add("u", ratios[k], formula="r_w", note="the web is too slender, whatever the load")
    else:
        working.add("m_y", bending[k], note="My,Ed/My,Rd: the share of its strength that the flange uses")
        working.add("u", ratios[k] * bending[k], formula="r_w·m_y")
    criterion = working.criterion(
        "flange-induced", "flange-induced buckling", "EN 1993-1-5, 8", sections.x[k]
    )
    return FlangeInduced(criterion, is_too_slender=bool(ratios[k] > 1))
