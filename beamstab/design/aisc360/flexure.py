"""The flexural limit states of one cross-section: Table B4.1b, and F2 to F6 without lateral-torsional buckling."""

import math
from functools import lru_cache
from typing import NamedTuple

from beamstab.design.aisc360.shape import Shape, opposite
from beamstab.design.forces import Flange
from beamstab.design.working import Working

SMALL_FLANGE = 0.23
"""With Iyc/Iy up to this, F4 counts neither the web's plastic reserve nor J."""
_BY_CLAUSE = {
    "F2": ("F2.1", "F2.2", ""),
    "F3": ("F2.1", "F3.1", "F3.2"),
    "F4": ("F4.1", "F4.2", "F4.3"),
    "F5": ("F5.1", "F5.2", "F5.3"),
}
"""The subsections on yielding, on lateral-torsional buckling and on flange local buckling."""


class LimitState(NamedTuple):
    """A nominal moment, with its symbol in the working."""

    moment: float
    symbol: str
    name: str
    clause: str


def compactness(ratio: float, compact: float, noncompact: float) -> str:
    """The class of an element whose width-to-thickness `ratio` has these two limits."""
    if ratio <= compact:
        return "compact"
    return "noncompact" if ratio <= noncompact else "slender"


class Flexure:
    """A section that is bent about its major axis, so that one flange is `compressed`.

    Attributes:
        working: The steps up to the last of the `limit_states`.
        clause: "F2", "F3", "F4" or "F5".
        web: The class of the web. `flange` is that of the compression flange.
        FL: The stress above which buckling is inelastic.
        yielding: The nominal moment of a section that does not buckle: Mp, Rpc·Myc or Rpg·Myc.
        ML: The moment at the stress FL.
        has_torsion: Whether the standard counts J in lateral-torsional buckling.
        limit_states: Yielding, and if they apply flange local buckling and tension flange yielding.
    """

    def __init__(self, shape: Shape, compressed: Flange) -> None:
        self.shape = shape
        self.compressed = compressed
        self.plate = shape.flange(compressed)
        self.Sxc = shape.Sx(compressed)
        self.Sxt = self.Sxc if shape.is_doubly_symmetric else shape.Sx(opposite(compressed))
        self.hc = shape.h if shape.is_doubly_symmetric else shape.hc(compressed)
        self.aw = self.hc * shape.tw / self.plate.area
        self.flange_share = 0.5 if shape.is_doubly_symmetric else self.plate.Iy / shape.Iy
        """Iyc/Iy."""
        self.Rpg = 1.0
        self.working = Working()
        self._add_properties()
        self._class_web()
        self._class_flange()
        if self.web == "slender":
            self.clause = "F5"
        elif self.web == "noncompact" or not shape.is_doubly_symmetric:
            self.clause = "F4"
        else:
            self.clause = "F2" if self.flange == "compact" else "F3"
        self.has_torsion = self.web != "slender" and self.flange_share > SMALL_FLANGE
        yield_clause, self.buckling_clause, flange_clause = _BY_CLAUSE[self.clause]
        self.yielding = self._yielding()
        self.ML = self.Rpg * self.FL * self.Sxc
        self.working.add("M_L", self.ML, "moment", "R_pg·F_L·S_xc" if self.web == "slender" else "F_L·S_xc")
        self.limit_states = [LimitState(self.yielding, "M_n_Y", "flexural yielding", yield_clause)]
        if self.flange != "compact":
            moment = self._flange_buckling()
            self.limit_states.append(LimitState(moment, "M_n_FLB", "flange local buckling", flange_clause))
        if self.Sxt < self.Sxc:
            moment = self._tension_flange_yielding()
            self.limit_states.append(
                LimitState(moment, "M_n_TFY", "tension flange yielding", f"{self.clause}.4")
            )
        self.strength = min(self.limit_states).moment

    def _add_properties(self) -> None:
        shape, add = self.shape, self.working.add
        add("F_y", shape.Fy, "stress")
        add("E", shape.E, "stress")
        add("S_xc", self.Sxc, "modulus", note=f"to the {self.compressed} flange, which is compressed")
        if not shape.is_doubly_symmetric:
            add("S_xt", self.Sxt, "modulus")
            add("Iyc_Iy", self.flange_share, note="the compression flange's share of Iy")
        add("Z_x", shape.Zx, "modulus")
        self.My = shape.Fy * min(self.Sxc, self.Sxt)
        self.Mp = add("M_p", shape.Fy * shape.Zx, "moment", "F_y·Z_x")

    def _class_web(self) -> None:
        """Cases 15 and 16 of Table B4.1b."""
        shape, add = self.shape, self.working.add
        self.lambda_rw = add("lambda_rw", 5.70 * shape.root, formula="5.70·√(E/F_y)")
        if shape.is_doubly_symmetric:
            self.lambda_pw = add("lambda_pw", 3.76 * shape.root, formula="3.76·√(E/F_y)")
        else:
            add("h_c", self.hc, "length")
            hp = add("h_p", shape.hp(self.compressed), "length")
            add("M_y", self.My, "moment", note="at first yield")
            limit = self.hc / hp * shape.root / (0.54 * self.Mp / self.My - 0.09) ** 2 if hp else math.inf
            formula = "min(h_c/h_p·√(E/F_y)/(0.54·M_p/M_y − 0.09)², lambda_rw)" if hp else "lambda_rw"
            self.lambda_pw = add("lambda_pw", min(limit, self.lambda_rw), formula=formula)
        self.lambda_w = self.hc / shape.tw
        self.web = compactness(self.lambda_w, self.lambda_pw, self.lambda_rw)
        ratio = "h/tw" if shape.is_doubly_symmetric else "hc/tw"
        add("lambda_w", self.lambda_w, note=f"{ratio}: the web is {self.web}, Table B4.1b")

    def _class_flange(self) -> None:
        """Cases 10 and 11 of Table B4.1b."""
        shape, add = self.shape, self.working.add
        if self.web == "slender" or self.Sxt / self.Sxc >= 0.7:
            self.FL = add("F_L", 0.7 * shape.Fy, "stress", "0.7·F_y")
        else:
            self.FL = add(
                "F_L", shape.Fy * max(self.Sxt / self.Sxc, 0.5), "stress", "F_y·max(S_xt/S_xc, 0.5)"
            )
        self.lambda_pf = add("lambda_pf", 0.38 * shape.root, formula="0.38·√(E/F_y)")
        ratio = self.plate.slenderness
        if not shape.is_rolled or ratio > shape.root:
            add("k_c", shape.kc, note="4/√(h/tw), from 0.35 to 0.76")
        if shape.is_rolled:
            self.lambda_rf = add("lambda_rf", shape.root, formula="√(E/F_y)")
        else:
            limit = 0.95 * math.sqrt(shape.kc * shape.E / self.FL)
            self.lambda_rf = add("lambda_rf", limit, formula="0.95·√(k_c·E/F_L)")
        self.flange = compactness(ratio, self.lambda_pf, self.lambda_rf)
        add("lambda_f", ratio, note=f"bf/2tf: the flange is {self.flange}, Table B4.1b")

    def _plastification(self, symbol: str, yield_symbol: str, yield_moment: float) -> float:
        """The web plastification factor Rpc or Rpt of F4."""
        add = self.working.add
        if self.flange_share <= SMALL_FLANGE:
            return add(symbol, 1.0, note=f"Iyc/Iy is at most {SMALL_FLANGE}")
        plastic = "M_p"
        if self.Mp > 1.6 * self.My:
            plastic = "1.6·M_y"
        full = min(self.Mp, 1.6 * self.My) / yield_moment
        ratio = f"{plastic}/{yield_symbol}"
        if self.web == "compact":
            return add(symbol, full, formula=ratio)
        share = (self.lambda_w - self.lambda_pw) / (self.lambda_rw - self.lambda_pw)
        formula = f"{ratio} − max({ratio} − 1, 0)·(lambda_w − lambda_pw)/(lambda_rw − lambda_pw)"
        return add(symbol, full - max(full - 1, 0.0) * share, formula=formula)

    def _yielding(self) -> float:
        add = self.working.add
        if self.clause in ("F2", "F3"):
            return add("M_n_Y", self.Mp, "moment", "M_p", "yielding")
        Myc = add("M_yc", self.shape.Fy * self.Sxc, "moment", "F_y·S_xc")
        note = "compression flange yielding"
        if self.clause == "F4":
            return add("M_n_Y", self._plastification("R_pc", "M_yc", Myc) * Myc, "moment", "R_pc·M_yc", note)
        aw = add("a_w", min(self.aw, 10.0), note="hc·tw/(bfc·tfc), up to 10")
        Rpg = 1 - aw / (1200 + 300 * aw) * (self.lambda_w - self.lambda_rw)
        # It vanishes only far beyond the limits of F13.2, which then fail the member.
        self.Rpg = add("R_pg", max(Rpg, 0.01), formula="1 − a_w/(1200 + 300·a_w)·(lambda_w − lambda_rw)")
        return add("M_n_Y", self.Rpg * Myc, "moment", "R_pg·M_yc", note)

    def _flange_buckling(self) -> float:
        ratio = self.plate.slenderness
        if self.flange == "noncompact":
            share = (ratio - self.lambda_pf) / (self.lambda_rf - self.lambda_pf)
            moment = self.yielding - (self.yielding - self.ML) * share
            formula = "M_n_Y − (M_n_Y − M_L)·(lambda_f − lambda_pf)/(lambda_rf − lambda_pf)"
        else:
            moment = self.Rpg * 0.9 * self.shape.E * self.shape.kc * self.Sxc / ratio**2
            formula = "0.9·E·k_c·S_xc/lambda_f²"
            if self.web == "slender":
                formula = f"R_pg·{formula}"
        return self.working.add("M_n_FLB", moment, "moment", formula, "flange local buckling")

    def _tension_flange_yielding(self) -> float:
        add = self.working.add
        Myt = add("M_yt", self.shape.Fy * self.Sxt, "moment", "F_y·S_xt")
        note = "tension flange yielding"
        if self.clause == "F5":
            return add("M_n_TFY", Myt, "moment", "M_yt", note)
        return add("M_n_TFY", self._plastification("R_pt", "M_yt", Myt) * Myt, "moment", "R_pt·M_yt", note)


@lru_cache(maxsize=4096)
def flexure_of(shape: Shape, compressed: Flange) -> Flexure:
    """The limit states of a section, which are worked out once for all load factors."""
    return Flexure(shape, compressed)


def minor_axis_strength(working: Working, shape: Shape, is_2022: bool) -> float:
    """Mn about the minor axis by F6. Of unequal flanges, the more slender counts."""
    add = working.add
    Fy = add("F_y", shape.Fy, "stress")
    add("E", shape.E, "stress")
    Sy = add("S_y", shape.Sy, "modulus")
    Zy = add("Z_y", shape.Zy, "modulus")
    Mp = add("M_p", Fy * min(Zy, 1.6 * Sy), "moment", "F_y·min(Z_y, 1.6·S_y)")
    compact = add("lambda_pf", 0.38 * shape.root, formula="0.38·√(E/F_y)")
    noncompact = add("lambda_rf", shape.root, formula="√(E/F_y)")
    ratio = max(shape.top.slenderness, shape.bottom.slenderness)
    flange = compactness(ratio, compact, noncompact)
    add("lambda_f", ratio, note=f"bf/2tf: the flange is {flange}, Table B4.1b")
    if flange == "compact":
        return add("M_ny", Mp, "moment", "M_p")
    if flange == "noncompact":
        moment = Mp - (Mp - 0.7 * Fy * Sy) * (ratio - compact) / (noncompact - compact)
        formula = "M_p − (M_p − 0.7·F_y·S_y)·(lambda_f − lambda_pf)/(lambda_rf − lambda_pf)"
        return add("M_ny", moment, "moment", formula)
    coefficient = 0.70 if is_2022 else 0.69
    return add("M_ny", coefficient * shape.E * Sy / ratio**2, "moment", f"{coefficient:.2f}·E·S_y/lambda_f²")
