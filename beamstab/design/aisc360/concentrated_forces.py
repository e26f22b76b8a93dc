"""Flanges and webs under concentrated forces: J10.1 to J10.5, for point loads and for supports with a bearing."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from beamstab.beam.load_case import loads_of
from beamstab.design.aisc360.required import Required
from beamstab.design.aisc360.settings import GENERAL, AiscSettings, Factors
from beamstab.design.aisc360.shape import FLANGES, Shape, compressed_by, opposite
from beamstab.design.aisc360.shear import Web
from beamstab.design.aisc360.unbraced_lengths import Hold, unbraced_lengths
from beamstab.design.forces import ConcentratedForce
from beamstab.design.result import Criterion
from beamstab.design.segments import is_on_axis
from beamstab.design.working import Working, worst
from beamstab.model.grades import KSI
from beamstab.model.placement import SAME_PLACE
from beamstab.model.supports import Restraint

YIELDING = Factors(1.00, 1.50)
CRIPPLING = Factors(0.75, 2.00)
SIDESWAY = Factors(0.85, 1.76)


class Patch(NamedTuple):
    """A concentrated force on one section."""

    force: ConcentratedForce
    shape: Shape
    to_end: float
    """Its distance from the nearer end of the member."""

    def working(self) -> Working:
        """The steps that every limit state starts with."""
        force, shape, working = self.force, self.shape, Working()
        source = "a reaction" if force.is_reaction else "a point load"
        sense = "presses on" if force.size > 0 else "pulls"
        working.add("R_r", abs(force.size), "force", note=f"{source} that {sense} the {force.flange} flange")
        working.add("F_y", shape.Fy, "stress")
        working.add("t_w", shape.tw, "length")
        return working

    def add_bearing(self, working: Working) -> float:
        note = "none is given" if self.force.bearing is None else ""
        return working.add("l_b", self.force.bearing or 0.0, "length", note=note)


def flange_bending(working: Working, patch: Patch) -> None:
    """Rn by J10.1."""
    tf = working.add("t_f", patch.shape.flange(patch.force.flange).t, "length")
    factor, note = (3.125, "halved, within 10·tf of the end") if patch.to_end < 10 * tf else (6.25, "")
    working.add("R_n", factor * patch.shape.Fy * tf**2, "force", f"{factor}·F_y·t_f²", note)


def local_yielding(working: Working, patch: Patch) -> None:
    """Rn by J10.2."""
    shape = patch.shape
    to_toe = shape.flange(patch.force.flange).t + shape.fillet
    k = working.add("k", to_toe, "length", note="to the toe of the fillet")
    lb = patch.add_bearing(working)
    spread, note = (5.0, "") if patch.to_end > shape.d else (2.5, "within d of the end")
    Rn = shape.Fy * shape.tw * (spread * k + lb)
    working.add("R_n", Rn, "force", f"F_y·t_w·({spread:g}·k + l_b)", note)


def crippling(working: Working, patch: Patch) -> None:
    """Rn by J10.3."""
    shape, add = patch.shape, working.add
    tf = add("t_f", shape.flange(patch.force.flange).t, "length")
    d = add("d", shape.d, "length")
    add("E", shape.E, "stress")
    lb = patch.add_bearing(working)
    factor, note = (0.80, "") if patch.to_end >= d / 2 else (0.40, "within d/2 of the end")
    spread, term = 3 * lb / d, "3·l_b/d"
    if patch.to_end < d / 2 and lb / d > 0.2:
        spread, term = 4 * lb / d - 0.2, "(4·l_b/d − 0.2)"
    tw = shape.tw
    Rn = factor * tw**2 * (1 + spread * (tw / tf) ** 1.5) * math.sqrt(shape.E * shape.Fy * tf / tw)
    add("R_n", Rn, "force", f"{factor:.2f}·t_w²·(1 + {term}·(t_w/t_f)^1.5)·√(E·F_y·t_f/t_w)", note)


def compression_buckling(working: Working, patch: Patch) -> None:
    """Rn by J10.5."""
    shape = patch.shape
    h = working.add("h", shape.h, "length")
    working.add("E", shape.E, "stress")
    factor, note = (24, "") if patch.to_end >= shape.d / 2 else (12, "halved, within d/2 of the end")
    Rn = factor * shape.tw**3 * math.sqrt(shape.E * shape.Fy) / h
    working.add("R_n", Rn, "force", f"{factor}·t_w³·√(E·F_y)/h", note)


def sidesway(working: Working, patch: Patch, Lb: float, can_rotate: bool, has_yielded: bool) -> bool:
    """Rn by J10.4, with the tension flange's sizes. Returns whether the limit state applies."""
    shape, add = patch.shape, working.add
    plate = shape.flange(opposite(patch.force.flange))
    tf = add("t_f", plate.t, "length", note="of the tension flange, like bf")
    bf = add("b_f", plate.b, "length")
    h = add("h", shape.h, "length")
    add("L_b", Lb, "position", note="the longer unbraced length of the two flanges")
    ratio = add("r", h / shape.tw / (Lb / bf), formula="(h/t_w)/(L_b/b_f)")
    if ratio > (1.7 if can_rotate else 2.3):
        return False
    note = "the section has yielded in flexure" if has_yielded else "the section is elastic in flexure"
    Cr = add("C_r", (480_000 if has_yielded else 960_000) * KSI, "stress", note=note)
    Rn = Cr * shape.tw**3 * tf / h**2 * (0.4 * ratio**3 + (0 if can_rotate else 1))
    term, note = ("0.4·r³", "can") if can_rotate else ("(1 + 0.4·r³)", "cannot")
    add("R_n", Rn, "force", f"C_r·t_w³·t_f/h²·{term}", f"the loaded flange {note} rotate")
    return True


class ConcentratedForces:
    """The criteria of J10 for a member.

    Against sidesway a spring counts as a brace: its flexibility is in the buckling analysis of the flexible web.
    """

    def __init__(self, web: Web, holds: list[Hold], settings: AiscSettings) -> None:
        self.web = web
        self.shapes = web.shapes
        self.member = member = web.shapes.member
        self.settings = settings
        self._near = SAME_PLACE * member.length
        # A twist restraint on one flange keeps that from rotating, and leaves the other to the web.
        self._on_one_flange = [
            hold
            for hold in holds
            if hold.held == "twist" and isinstance(hold.item, Restraint) and not is_on_axis(hold.item)
        ]
        places = {hold.place for hold in self._on_one_flange}
        braces = [hold for hold in holds if hold.held != "twist" or hold.place not in places]
        self._unbraced = [each for name in FLANGES for each in unbraced_lengths(braces, name, member.length)]
        self._on_flanges = {
            action.start
            for action in loads_of(member).whole.points
            if action.has("down") and (action.offset or action.level.startswith(FLANGES))
        }

    def is_stiffened(self, force: ConcentratedForce) -> bool:
        """Whether a stiffener lies within the force's bearing."""
        reach = max((force.bearing or 0.0) / 2, self._near)
        return any(abs(x - force.x) <= reach for x in self.web.stiffened)

    def _criterion(
        self, working: Working, patch: Patch, factors: Factors, name: str, clause: str
    ) -> Criterion:
        Rc = self.settings.available(working, "R_c", factors)
        working.add("u", abs(patch.force.size) / Rc, formula="R_r/R_c")
        return working.criterion("patch", name, clause, patch.force.x)

    def _local(self, patch: Patch, opposed: float) -> Iterator[Criterion]:
        """The limit states that a stiffener prevents. `opposed` is what presses on the other flange there."""
        force = patch.force
        states = [(local_yielding, YIELDING, "web local yielding", "J10.2")]
        if force.size < 0:
            states.append((flange_bending, GENERAL, "flange local bending", "J10.1"))
        else:
            states.append((crippling, CRIPPLING, "web local crippling", "J10.3"))
        if 0 < force.size <= opposed:
            states.append((compression_buckling, GENERAL, "web compression buckling", "J10.5"))
        for add_strength, factors, name, clause in states:
            working = patch.working()
            add_strength(working, patch)
            yield self._criterion(working, patch, factors, name, clause)

    def _sidesway(self, patch: Patch, moment: float) -> Iterator[Criterion]:
        """J10.4, for a force that presses on the compression flange. One that is given at the axis enters the web."""
        force, shape = patch.force, patch.shape
        is_on_flange = force.is_reaction or force.x in self._on_flanges
        if force.size < 0 or not is_on_flange or not moment or compressed_by(moment) != force.flange:
            return
        around = [
            each for each in self._unbraced if each.start + self._near < force.x < each.end - self._near
        ]
        if all(each.flange == force.flange for each in around):
            return
        can_rotate = not any(
            hold.is_rigid and hold.start - self._near <= force.x <= hold.end + self._near
            for hold in self._on_one_flange
        )
        if not can_rotate and self.is_stiffened(force):
            return
        yield_moment = shape.Fy * min(map(shape.Sx, FLANGES))
        has_yielded = (1.5 if self.settings.is_asd else 1.0) * abs(moment) >= yield_moment
        working = patch.working()
        if sidesway(working, patch, max(each.Lb for each in around), can_rotate, has_yielded):
            yield self._criterion(working, patch, SIDESWAY, "web sidesway buckling", "J10.4")

    def criteria(self, forces: list[ConcentratedForce], required: Required) -> list[Criterion]:
        """For each limit state, the criterion of the force that uses it most."""
        by_clause: dict[str, list[Criterion]] = {}
        for force in forces:
            found: list[Criterion] = []
            opposed = sum(
                other.size
                for other in forces
                if other.flange != force.flange and abs(other.x - force.x) <= self._near
            )
            for k in self.shapes.nearest(force.x):
                patch = Patch(force, self.shapes.at[k], min(force.x, self.member.length - force.x))
                if not self.is_stiffened(force):
                    found += self._local(patch, opposed)
                found += self._sidesway(patch, float(required.Mx[k]))
            for criterion in found:
                by_clause.setdefault(criterion.clause, []).append(criterion)
        return [worst(by_clause[clause]) for clause in sorted(by_clause)]
