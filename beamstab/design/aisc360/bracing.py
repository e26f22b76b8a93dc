"""Appendix 6: the stiffness and the strength that each restraint needs, to count as a brace.

Lbr is the real spacing. The appendix allows a longer one for a member that is not fully used, which is not taken.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.aisc360.chapter_f import BucklingCurve
from beamstab.design.aisc360.flexure import flexure_of
from beamstab.design.aisc360.required import Required
from beamstab.design.aisc360.settings import AiscSettings, Factors
from beamstab.design.aisc360.shape import MemberShapes, Shape, compressed_by, opposite
from beamstab.design.aisc360.unbraced_lengths import Hold, UnbracedLength, moment_gradient
from beamstab.design.braces import braces_of
from beamstab.design.forces import Flange
from beamstab.design.result import Brace
from beamstab.design.segments import is_on_axis
from beamstab.design.working import Working
from beamstab.model.placement import SAME_PLACE
from beamstab.model.supports import Restraint, Support

LATERAL = Factors(0.75, 2.00)
TORSIONAL = Factors(0.75, 3.00)


class Need(NamedTuple):
    """What the appendix asks of one brace, in the units of `Brace`. None where it has no answer."""

    stiffness: float | None
    strength: float | None
    note: str


def effective_inertia(shape: Shape, compressed: Flange) -> float:
    """Iyeff = Iyc + (t/c)·Iyt, which is Iy for equal flanges."""
    if shape.is_doubly_symmetric:
        return shape.Iy
    stretched = opposite(compressed)
    return (
        shape.flange(compressed).Iy
        + shape.to_face(stretched) / shape.to_face(compressed) * shape.flange(stretched).Iy
    )


def _through_web(beta_T: float, beta_sec: float, strength: float, clause: str) -> Need:
    """The need of a torsional brace that acts in series with the web."""
    if beta_T >= beta_sec:
        return Need(None, strength, f"{clause}: no stiffness is enough without a web stiffener")
    return Need(beta_T / (1 - beta_T / beta_sec), strength, clause)


class Bracing:
    """The needs of the restraints of a member under its required strengths."""

    def __init__(
        self, shapes: MemberShapes, holds: list[Hold], required: Required, settings: AiscSettings
    ) -> None:
        self.shapes = shapes
        self.member = shapes.member
        self.holds = holds
        self.settings = settings
        self.M = required.Mx
        self.P = np.maximum(required.P, 0.0)
        self._near = SAME_PLACE * self.member.length
        self._flange_force = np.abs(self.M) / [shape.ho for shape in shapes.at]
        bent = np.flatnonzero(self.M)
        changes = np.flatnonzero(np.diff(np.sign(self.M[bent])))
        before, after = bent[changes], bent[changes + 1]
        share = self.M[before] / (self.M[before] - self.M[after])
        self._inflections = shapes.x[before] + share * (shapes.x[after] - shapes.x[before])
        self._places: dict[str, Array] = {
            held: self._places_like(held) for held in {hold.held for hold in holds}
        }

    def _places_like(self, held: str) -> Array:
        """The x of all that does the job of a brace on this part of the section, rigid or not."""
        extents = {part: set[float]() for part in ("top", "bottom", "web", "twist")}
        for hold in self.holds:
            extents[hold.held] |= {hold.start, hold.end}
        both_flanges = extents["top"] & extents["bottom"]
        supports = {
            hold.start for hold in self.holds if isinstance(hold.item, Support) and hold.held != "twist"
        }
        # A brace that holds the twist holds every part of the section where it holds one.
        whole = extents["twist"] & (extents["top"] | extents["bottom"] | extents["web"])
        rigid = {
            x for hold in self.holds if hold.held == "twist" and hold.is_rigid for x in (hold.start, hold.end)
        }
        return np.array(sorted(extents[held] | both_flanges | (whole & (rigid | supports))))

    def _adjacent(self, x: float, held: str) -> Iterator[tuple[UnbracedLength, slice]]:
        """The lengths from a brace to its neighbours or to the member's ends, with their stations."""
        places, length = self._places[held], self.member.length
        before, after = places[places < x - self._near], places[places > x + self._near]
        sides = (
            UnbracedLength("top", max(before, default=0.0), x, () if len(before) else (0.0,)),
            UnbracedLength("top", x, min(after, default=length), () if len(after) else (length,)),
        )
        for side in sides:
            if side.Lb > self._near:
                yield side, self.shapes.between(side.start, side.end)

    def _lateral_point(self, x: float, held: str) -> Need:
        """6.2.2 and 6.3.1b, added by 6.4."""
        places = self._places[held]
        distances = [np.abs(places - inflection) for inflection in self._inflections]
        nearest = [places[each <= each.min() + self._near] for each in distances]
        Cd = 2 if any(np.abs(each - x).min() <= self._near for each in nearest) else 1
        Lbr, Pr, Fr = np.array(
            [
                (side.Lb, self.P[k].max(), Cd * self._flange_force[k].max())
                for side, k in self._adjacent(x, held)
            ]
        ).T
        stiffness = (8 * (Pr / Lbr).max() + 10 * (Fr / Lbr).max()) / self.settings.share(LATERAL)
        clause = "6.3.1b"
        if Pr.any():
            clause = "6.4" if Fr.any() else "6.2.2"
        strength = 0.01 * Pr.max() + 0.02 * Fr.max()
        return Need(float(stiffness), float(strength), f"{clause}, Cd = 2" if Cd == 2 else clause)

    def _panel(self, start: float, end: float) -> Need:
        """6.2.1 and 6.3.1a. The shear stiffness of sheeting is βbr·Lbr, so it needs no length."""
        k = self.shapes.between(start, end)
        Cd = 2 if ((self._inflections > start) & (self._inflections < end)).any() else 1
        Pr, Fr = float(self.P[k].max()), Cd * float(self._flange_force[k].max())
        stiffness = (2 * Pr + 4 * Fr) / self.settings.share(LATERAL)
        return Need(
            stiffness, 0.005 * Pr + 0.01 * Fr, "panel bracing, Cd = 2" if Cd == 2 else "panel bracing"
        )

    def _torsional(self, side: UnbracedLength, stations: slice, spacing: float) -> tuple[float, float, int]:
        """βT and Mbr for one unbraced length, with braces at the mean `spacing` L/n; and the station of Mr."""
        moments = self.M[stations]
        k = stations.start + int(np.abs(moments).argmax())
        shape, Mr = self.shapes.at[k], abs(float(self.M[k]))
        Cb = moment_gradient(Working(), side, shape, self.shapes.x[stations], moments)
        ideal = spacing * (Mr / Cb) ** 2 / (shape.E * effective_inertia(shape, compressed_by(self.M[k])))
        strength = 0.02 * Mr
        if self.settings.is_2022:
            strength = max(3.6 * ideal * side.Lb / (500 * shape.ho), strength)
        return (3.6 if self.settings.is_2022 else 2.4) * ideal / self.settings.share(TORSIONAL), strength, k

    def _span(self, x: float) -> tuple[float, float]:
        """The ends of the span or the overhang in which x lies."""
        supports = [each.x for each in self.member.supports if each.stiffness("twist")]
        start = max((each for each in supports if each < x - self._near), default=0.0)
        return start, min((each for each in supports if each > x + self._near), default=self.member.length)

    def _web_stiffness(self, restraint: Restraint, x: float) -> float:
        """βsec at a point brace. One that is rigid and at the axis is a diaphragm, which keeps the section's shape."""
        if is_on_axis(restraint) and restraint.stiffness("twist") == math.inf:
            return math.inf
        shape = self.shapes.at[self.shapes.nearest(x)[0]]
        inertia = 1.5 * shape.ho * shape.tw**3 / 12
        for stiffener in self.member.stiffeners:
            if abs(stiffener.x - x) <= self._near:
                if stiffener.width is None or stiffener.thickness is None:
                    return math.inf
                inertia += stiffener.thickness * stiffener.width**3 / 12
        return 3.3 * shape.E * inertia / shape.ho

    def _torsional_point(self, restraint: Restraint, x: float) -> Need:
        """6.3.2a."""
        start, end = self._span(x)
        places = self._places["twist"]
        count = int(((places > start + self._near) & (places < end - self._near)).sum())
        spacing = (end - start) / max(count, 1)
        sides = [self._torsional(side, stations, spacing) for side, stations in self._adjacent(x, "twist")]
        beta_T, strength, _ = np.max(sides, axis=0).tolist()
        return _through_web(beta_T, self._web_stiffness(restraint, x), strength, "6.3.2a")

    def _torsional_line(self, start: float, end: float) -> Need:
        """6.3.2b. The strength is that of point braces at the greatest spacing that the moment allows, over it."""
        stations = self.shapes.between(start, end)
        whole = UnbracedLength("top", start, end, (start, end))  # It has Cb = 1.
        beta_T, _, k = self._torsional(whole, stations, spacing=1.0)
        shape = self.shapes.at[k]
        strength = 0.0
        if self.M[k]:
            curve = BucklingCurve(flexure_of(shape, compressed_by(self.M[k])))
            Lq = curve.longest_for(abs(self.M[k]) / self.settings.share())
            strength = self._torsional(whole._replace(start=0.0, end=Lq), stations, spacing=Lq)[1] / Lq
        return _through_web(beta_T, 3.3 * shape.E * shape.tw**3 / (12 * shape.ho), float(strength), "6.3.2b")

    def _need(self, brace: Brace, held: str) -> Need:
        restraint = self.member.restraints[brace.restraint]
        is_point = restraint.x is not None
        if brace.freedom == "shear":
            return self._panel(brace.start, brace.end)
        if brace.freedom == "twist":
            if is_point:
                return self._torsional_point(restraint, brace.start)
            return self._torsional_line(brace.start, brace.end)
        if brace.freedom == "lateral" and is_point:
            return self._lateral_point(brace.start, held)
        return Need(None, None, "Appendix 6 has no rule for it")

    def braces(self) -> Iterator[Brace]:
        """Each lateral or torsional restraint and each other spring, with what it needs."""
        parts = {hold.place: hold.held for hold in self.holds if hold.held != "twist"}
        for brace in braces_of(self.member, rigid=("lateral", "twist")):
            stiffness, strength, note = self._need(brace, parts.get(f"restraints[{brace.restraint}]", ""))
            yield replace(brace, required_stiffness=stiffness, required_strength=strength, note=note)
