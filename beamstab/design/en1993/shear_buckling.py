"""The buckling of webs in shear: EN 1993-1-5, section 5. Clauses and equations here are those of that part."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993.section_resistance import SectionResistance, Shape
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.model.member import Member
from beamstab.notices import Notice
from beamstab.resistance.section_forces import Steel

K_TAU_LONG_PANEL = 5.34
"""kτ of a long plate that is held on both edges."""
K_TAU_FREE_EDGE = 1.2
"""kτ of a long plate that is held on one edge."""
ROOT3 = math.sqrt(3)


class Panel(NamedTuple):
    """The web at one station, as part of the panel between two stiffeners. Resistances are characteristic."""

    length: float = math.inf
    """The distance a between the stiffeners. It is infinite without intermediate stiffeners."""
    hw: float = 0.0
    """The depth of the web at the station."""
    tw: float = 0.0
    """The least thickness of the panel."""
    k_tau: float = 0.0
    slenderness: float = 0.0
    chi: float = 1.0
    area: float = 0.0
    """Σ hw·tw at the station."""
    V_bw: float = math.inf
    """The contribution of the web. It is infinite if the web does not buckle."""
    V_bf_0: float = 0.0
    """The contribution of the flanges, if they have nothing else to carry."""
    V_max: float = math.inf
    """The upper limit on the sum of the two."""


STOCKY = Panel()
"""A web that does not buckle."""


def eta_of(steel: Steel, settings: EurocodeSettings) -> float:
    """The factor η of 5.1(2), by which a stocky web exceeds its yield strength in shear."""
    return settings.national("eta", 1.2 if steel.fy <= 460 else 1.0, "recommended, EN 1993-1-5, 5.1(2)")


def _buckling_coefficient(hw: float, a: float) -> float:
    """kτ of a panel of length a without longitudinal stiffeners, by A.3."""
    if a >= hw:
        return 5.34 + 4 * (hw / a) ** 2
    return 4 + 5.34 * (hw / a) ** 2


def _slenderness(hw_over_tw: float, k_tau: float, steel: Steel) -> float:
    """λw = 0.76·√(fy/τcr), with τcr = 190000·kτ/(hw/tw)² MPa for E = 210 GPa: Eq. (5.3) and A.1."""
    return 0.76 * hw_over_tw * math.sqrt(steel.fy / (190_000 * k_tau * steel.E / 210e3))


def _web_reduction_factor(slenderness: float, *, rigid_end_post: bool) -> float:
    """χw of Table 5.1, for λw above 0.83/η."""
    if rigid_end_post and slenderness >= 1.08:
        return 1.37 / (0.7 + slenderness)
    return 0.83 / slenderness


def wall_reduction_factor(c_over_t: float, steel: Steel, *, outstand: bool) -> float:
    """χw of an unstiffened wall. One with a free edge has no reserve after it buckles."""
    if outstand:
        slenderness = _slenderness(c_over_t, K_TAU_FREE_EDGE, steel)
        return min(1.0, 0.83 / slenderness, 1 / slenderness**2)
    return min(1.0, 0.83 / _slenderness(c_over_t, K_TAU_LONG_PANEL, steel))


def _flange_contribution(shape: Shape, steel: Steel, a: float) -> float:
    """Vbf = bf·tf²·fy/c of Eq. (5.8), for the lesser flange of an I-section without normal stress."""
    if shape.kind != "I":
        return 0.0
    width, tf = min(shape.flanges, key=math.prod)
    bf = min(width, shape.tw + 30 * steel.epsilon * tf)  # At most 15·ε·tf on each side of the web.
    c = a * (0.25 + 1.6 * bf * tf**2 / (shape.tw * shape.hw**2))
    return bf * tf**2 * steel.fy / c


def panel_stations(
    resistances: Sequence[SectionResistance], length: float, settings: EurocodeSettings
) -> list[Panel]:
    """The web at each station of one panel. Each resists as a rectangular panel of its depth, with the thinnest web.

    A deeper web is more slender, but has more area in the same ratio. So the deepest station's χw does not belong
    on a shallower one's area.
    """
    webs = [
        (station.shape, station.steel)
        for station in resistances
        if station.shape and station.shape.kind != "T"
    ]
    if not webs:
        return [STOCKY] * len(resistances)
    strongest = max(steel for _, steel in webs)
    eta = eta_of(strongest, settings)
    tw = min(shape.tw for shape, _ in webs)
    V_bf_0 = min(_flange_contribution(shape, steel, length) for shape, steel in webs)
    panels = []
    for shape, steel in webs:
        k_tau = _buckling_coefficient(shape.hw, length)
        slenderness = _slenderness(shape.hw / tw, k_tau, strongest)
        if slenderness <= 0.83 / eta:
            panels.append(STOCKY)
            continue
        end_post = settings.take("end_post", "non-rigid", "the weaker of the two, EN 1993-1-5, Table 5.1")
        chi = _web_reduction_factor(slenderness, rigid_end_post=end_post == "rigid")
        V_yield = shape.web_area * steel.fy / ROOT3
        V_bw = chi * V_yield
        V_max = eta * V_yield
        panels.append(
            Panel(length, shape.hw, tw, k_tau, slenderness, chi, shape.web_area, V_bw, V_bf_0, V_max)
        )
    return panels


def _least_stiffener_inertia(hw: float, tw: float, a: float) -> float:
    """The Ist that makes a stiffener rigid by 9.3.3(3): 1.5·hw³·tw³/a², and at least 0.75·hw·tw³."""
    return max(1.5 * (hw / a) ** 2, 0.75) * hw * tw**3


def rigid_stiffeners(
    member: Member, x: Array, resistances: Sequence[SectionResistance], settings: EurocodeSettings
) -> list[float]:
    """The places of the rigid stiffeners. `resistances` are the sections at the stations `x`.

    A stiffener without sizes is taken as rigid. One that is too flexible is warned of.
    """
    places = {support.x for support in member.supports if support.stiffness("vertical")}
    places |= {stiffener.x for stiffener in member.stiffeners}
    rigid = set()
    for number, stiffener in enumerate(member.stiffeners):
        shape = resistances[int(np.abs(x - stiffener.x).argmin())].shape
        if shape and stiffener.width and stiffener.thickness:
            spacing = min((abs(place - stiffener.x) for place in places - {stiffener.x}), default=math.inf)
            inertia = stiffener.thickness * stiffener.width**3 / 12
            if inertia < _least_stiffener_inertia(shape.hw, shape.tw, spacing):
                text = f"stiffeners[{number}] is too flexible by EN 1993-1-5, 9.3.3, and does not count."
                settings.warn(Notice("stiffener-too-flexible", text))
                continue
        rigid.add(stiffener.x)
    return sorted(rigid)
