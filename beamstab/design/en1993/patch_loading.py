"""The web under concentrated forces: EN 1993-1-5, section 6 and 7.2. Clauses here are those of that part."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from beamstab.design.en1993.first_order import SectionsUnderLoad
from beamstab.design.en1993.section_resistance import Shape
from beamstab.design.forces import BIMOMENT, ConcentratedForce
from beamstab.design.result import Criterion
from beamstab.design.working import Working, worst
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.resistance.section_forces import Steel

LoadType = Literal["a", "b", "c"]
"""Figure 6.1: a force on one flange, one that passes through to the other, and one near an unstiffened end."""


class Patch(NamedTuple):
    """A force on an unstiffened web, and its surroundings. Lengths are in mm."""

    force: ConcentratedForce
    panel: float
    """a, between the stiffeners on its two sides. It is infinite if one side has none."""
    to_end: float
    """From its centre to an end of the member that no stiffener parts it from. Else it is infinite."""
    is_opposed: bool
    """Whether another force presses on the other flange close by."""
    number: int = 1
    """How many closely spaced forces it stands for."""


class Web(NamedTuple):
    """One web, with the flange that brings it the force. Lengths are in mm."""

    hw: float
    tw: float
    bf: float
    tf: float
    steel: Steel
    has_inner_flange: bool
    """Whether it is that of a haunch. Its whole depth then buckles, and gets no gain m2 for that depth."""


def web_of(shape: Shape, steel: Steel, flange: str) -> Web:
    """The web under the "top" or the "bottom" flange. A cap is left out, and each web of a box has part of a flange."""
    bf, tf = shape.flanges[0 if flange == "top" else -1]
    if shape.kind == "box":
        bf = min(bf / 2, shape.tw + 15 * steel.epsilon * tf)
    return Web(shape.hw, shape.tw, bf, tf, steel, bool(shape.inner))


def is_stiffened(member: Member, stiffeners: list[float], force: ConcentratedForce) -> bool:
    """Whether one of the `stiffeners` lies within the force's bearing."""
    reach = max((force.bearing or 0.0) / 2, SAME_PLACE * member.length)
    return any(abs(x - force.x) <= reach for x in stiffeners)


def _buckling_coefficient(working: Working, kind: LoadType, patch: Patch, hw: float, ss: float) -> float:
    """kF of Figure 6.1."""
    if kind == "c":
        c = working.add("c", max(patch.to_end - ss / 2, 0.0), "length", note="from the bearing to the end")
        return working.add(
            "k_F", min(2 + 6 * (ss + c) / hw, 6), formula="min(2 + 6·(s_s + c)/h_w, 6)", note="type c"
        )
    least = 6.0 if kind == "a" else 3.5
    if math.isinf(patch.panel):
        return working.add("k_F", least, note=f"type {kind}, in a long panel")
    working.add(
        "a", patch.panel, "length", note="between stiffeners, or supports that are taken as stiffened"
    )
    k_F = least + 2 * (hw / patch.panel) ** 2
    return working.add("k_F", k_F, formula=f"{least:g} + 2·(h_w/a)²", note=f"type {kind}")


def _loaded_length(patch: Patch, web: Web, ss: float, le: float | None, m2: float) -> tuple[float, str]:
    """ly by Eqs. (6.10) to (6.12), and its formula. `le` is given for type c."""
    tf = web.tf
    m1 = web.bf / web.tw
    lengths = [(ss + 2 * tf * (1 + math.sqrt(m1 + m2)), "s_s + 2·t_f·(1 + √(m_1 + m_2))")]
    if le is None:
        lengths.append((patch.panel, "a"))
    else:
        lengths.append(
            (le + tf * math.sqrt(m1 / 2 + (le / tf) ** 2 + m2), "l_e + t_f·√(m_1/2 + (l_e/t_f)² + m_2)")
        )
        lengths.append((le + tf * math.sqrt(m1 + m2), "l_e + t_f·√(m_1 + m_2)"))
    return min(lengths)


def _add_resistance(working: Working, kind: LoadType, patch: Patch, web: Web, gamma_M1: float) -> float:
    """FRd = fy·χF·ly·tw/γM1 of one web, with its steps: 6.2 to 6.5."""
    hw = working.add("h_w", web.hw, "length")
    tw = working.add("t_w", web.tw, "length")
    working.add("b_f", web.bf, "length", note=f"of the {patch.force.flange} flange")
    tf = working.add("t_f", web.tf, "length")
    fy = working.add("fy", web.steel.fy, "stress")
    E = working.add("E", web.steel.E, "stress")
    note = (
        "the stiff bearing, at most hw"
        if patch.number == 1
        else "between the outer forces, by 6.3(2) of EN 1993-1-5"
    )
    if patch.force.bearing is None:
        note = "no bearing is given, so none is taken"
    ss = working.add("s_s", min(patch.force.bearing or 0.0, hw), "length", note=note)

    k_F = _buckling_coefficient(working, kind, patch, hw, ss)
    F_cr = working.add("F_cr", 0.9 * k_F * E * tw**3 / hw, "force", "0.9·k_F·E·t_w³/h_w")
    le = None
    if kind == "c":
        le = min(k_F * E * tw**2 / (2 * fy * hw), max(patch.to_end + ss / 2, ss))
        working.add("l_e", le, "length", "min(k_F·E·t_w²/(2·fy·h_w), s_s + c)")
    working.add("m_1", web.bf / tw, formula="b_f/t_w")

    presses = patch.force.size > 0
    first_length, _ = _loaded_length(patch, web, ss, le, m2=0.0)
    if not presses or web.has_inner_flange:
        m2 = working.add("m_2", 0.0, note="not counted in a haunch" if presses else "the web is in tension")
    elif first_length * tw * fy / F_cr <= 0.5**2:
        m2 = working.add("m_2", 0.0, note="λF is at most 0.5")
    else:
        m2 = working.add("m_2", 0.02 * (hw / tf) ** 2, formula="0.02·(h_w/t_f)²")
    ly, formula = _loaded_length(patch, web, ss, le, m2)
    working.add("l_y", ly, "length", formula)
    if presses:
        slenderness = working.add("lambda_F", math.sqrt(ly * tw * fy / F_cr), formula="√(l_y·t_w·fy/F_cr)")
        chi = working.add("chi_F", min(0.5 / slenderness, 1), formula="min(0.5/lambda_F, 1)")
    else:
        chi = working.add("chi_F", 1.0, note="the force pulls on the web, which can only yield")
    working.add("gamma_M1", gamma_M1)
    return working.add("F_Rd", fy * chi * ly * tw / gamma_M1, "force", "fy·chi_F·l_y·t_w/gamma_M1")


class PatchLoading:
    """The concentrated `forces` on a member whose sections have a web between two flanges."""

    def __init__(self, under_load: SectionsUnderLoad, forces: list[ConcentratedForce]) -> None:
        self.sections = sections = under_load.sections
        self.loaded = under_load.loaded
        self.member = sections.member
        self._stiffeners = sections.stiffened_places
        self._forces = [each for each in forces if not is_stiffened(self.member, self._stiffeners, each)]
        self._pressing = {
            flange: np.array([each.x for each in self._forces if each.flange == flange and each.size > 0])
            for flange in ("top", "bottom")
        }

    def _stations(self, start: float, end: float) -> list[int]:
        """The stations from `start` to `end`, with both sides of a step."""
        near = 2 * SAME_PLACE * self.member.length
        x = self.sections.x
        return np.flatnonzero((x >= start - near) & (x <= end + near)).tolist() or [
            int(np.abs(x - start).argmin())
        ]

    def _shapes(self, start: float, end: float) -> list[tuple[Shape, Steel]]:
        resistances = dict.fromkeys(self.sections.resistances[k] for k in self._stations(start, end))
        return [(each.shape, each.steel) for each in resistances if each.shape]

    def _depth(self, x: float) -> float:
        return max(shape.hw for shape, _ in self._shapes(x, x))

    def _patch(self, force: ConcentratedForce, count: int = 1) -> Patch:
        left = max((x for x in self._stiffeners if x < force.x), default=-math.inf)
        right = min((x for x in self._stiffeners if x > force.x), default=math.inf)
        to_start = force.x if math.isinf(left) else math.inf
        to_end = self.member.length - force.x if math.isinf(right) else math.inf
        reach = (self._depth(force.x) + (force.bearing or 0.0)) / 2
        opposite = self._pressing["bottom" if force.flange == "top" else "top"]
        is_opposed = bool((np.abs(opposite - force.x) <= reach).any())
        return Patch(force, right - left, min(to_start, to_end), is_opposed, count)

    def _patches(self) -> Iterator[tuple[Patch, float, float]]:
        """Each force, and each row of forces within one depth of the web, with the x at which it starts and ends."""
        for number, first in enumerate(self._forces):
            yield self._patch(first), first.x, first.x
            reach = min([first.x + self._depth(first.x), *(x for x in self._stiffeners if x > first.x)])
            row = [first]
            for last in self._forces[number + 1 :]:
                if last.x > reach:
                    break
                if last.flange == first.flange and last.size * first.size > 0:
                    row.append(last)
                    total = first._replace(
                        x=(first.x + last.x) / 2,
                        size=sum(each.size for each in row),
                        bearing=max(last.x - first.x, min(each.bearing or 0.0 for each in row)),
                        eccentricity=max(each.eccentricity for each in row),
                    )
                    yield self._patch(total, len(row)), first.x, last.x

    def _criteria_of(self, patch: Patch, shape: Shape, steel: Steel) -> Iterator[Criterion]:
        """η2 ≤ 1 for each type of load that this one may be. It is near an end within one depth of the web."""
        force = patch.force
        kinds: list[LoadType] = ["b" if patch.is_opposed else "a"]
        if patch.to_end - (force.bearing or 0.0) / 2 < shape.hw:
            kinds.append("c")
        share, note = 1.0, "" if patch.number == 1 else f"the sum of {patch.number} forces"
        if shape.kind == "box":
            share = 0.5 + force.eccentricity / (shape.width - shape.tw)
            note = ", ".join(filter(None, [note, "on the more loaded of the two webs"]))
        name = "patch loading at a support" if force.is_reaction else "patch loading"
        for kind in kinds:
            working = Working()
            F_Ed = working.add("F_Ed", share * abs(force.size), "force", note=note)
            web = web_of(shape, steel, force.flange)
            F_Rd = _add_resistance(working, kind, patch, web, self.sections.settings.gamma_M1)
            working.add("u", F_Ed / F_Rd, formula="F_Ed/F_Rd")
            yield working.criterion("patch", name, "EN 1993-1-5, 6", force.x)

    def _with_bending(self, alone: Criterion, start: float, end: float) -> Criterion | None:
        """η2 + 0.8·η1 ≤ 1.4: 7.2. It is None where there is no normal force."""
        terms = self.loaded.terms[:BIMOMENT, self._stations(start, end)]
        if not terms.any():
            return None
        working = Working()
        eta_2 = working.add("eta_2", alone.utilisation, note="F,Ed/F,Rd of the force at this station")
        eta_1 = self.sections.settings.gamma_M0 * terms.sum(0).max()
        working.add("eta_1", eta_1, note="N,Ed/N,Rd + M,Ed/M,Rd there")
        working.add("u", (eta_2 + 0.8 * eta_1) / 1.4, formula="(eta_2 + 0.8·eta_1)/1.4")
        return working.criterion("patch", "patch loading with bending", "EN 1993-1-5, 7.2", alone.x)

    def criteria(self) -> list[Criterion]:
        """The criteria of the worst load, of the worst reaction, and of the worst of either with bending."""
        loads: list[Criterion] = []
        reactions: list[Criterion] = []
        with_bending = []
        for patch, start, end in self._patches():
            alone = worst(
                each for section in self._shapes(start, end) for each in self._criteria_of(patch, *section)
            )
            (reactions if patch.force.is_reaction else loads).append(alone)
            together = self._with_bending(alone, start, end)
            if together:
                with_bending.append(together)
        return [worst(found) for found in (loads, reactions, with_bending) if found]
