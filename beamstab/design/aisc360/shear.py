"""Shear: the web by G2, with its stiffeners and the tension field of interior panels, and the flanges by G6."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array
from beamstab.design.aisc360.required import Required
from beamstab.design.aisc360.settings import GENERAL, AiscSettings, Factors
from beamstab.design.aisc360.shape import FLANGES, MemberShapes, Shape
from beamstab.design.result import Criterion
from beamstab.design.working import Working
from beamstab.model.supports import Stiffener
from beamstab.notices import Notice

STOCKY_ROLLED = Factors(1.00, 1.50)
"""The factors of a rolled web that yields in shear: G2.1(a)."""
UNSTIFFENED_KV = 5.34


class Panel(NamedTuple):
    """The web between two stiffeners."""

    a: float = math.inf
    is_interior: bool = False
    """Whether it has a panel on both sides to anchor a tension field."""
    inertia: float = math.inf
    """Ist of the weaker of its stiffeners."""


def Cv1(ratio: float, kv: float, shape: Shape) -> float:
    """The strength of a web with this h/tw over that at yield: G2.1(b)."""
    return min(1.10 * math.sqrt(kv) * shape.root / ratio, 1.0)


def Cv2(ratio: float, kv: float, shape: Shape) -> float:
    """The buckling stress of a plate with this slenderness over its yield stress in shear: G2.2."""
    root = math.sqrt(kv) * shape.root
    return Cv1(ratio, kv, shape) if ratio <= 1.37 * root else 1.51 * (root / ratio) ** 2


def _tension_field(working: Working, shape: Shape, aspect: float, buckling: float) -> float:
    """Vn over 0.6·Fy·Aw by G2.2, for a panel with this a/h and this Cv2."""
    flanges = shape.top.area + shape.bottom.area
    is_full = 2 * shape.d * shape.tw / flanges <= 2.5 and shape.h / min(shape.top.b, shape.bottom.b) <= 6
    diagonal = math.hypot(1, aspect) if is_full else aspect + math.hypot(1, aspect)
    formula = "√(1 + a_h²)" if is_full else "(a_h + √(1 + a_h²))"
    return working.add(
        "C_tf",
        buckling + (1 - buckling) / (1.15 * diagonal),
        formula=f"C_v2 + (1 − C_v2)/(1.15·{formula})",
        note="with the tension field" if is_full else "with the tension field that small flanges allow",
    )


def _stiffened(working: Working, shape: Shape, panel: Panel) -> tuple[float, str] | None:
    """Vn over 0.6·Fy·Aw of a stiffened panel, and its clause. None if the stiffeners add nothing."""
    add = working.add
    ratio, aspect = shape.h / shape.tw, panel.a / shape.h
    least_inertia = max(2.5 / aspect**2 - 2, 0.5) * min(panel.a, shape.h) * shape.tw**3
    if aspect > 3 or panel.inertia < least_inertia:
        return None
    add("a_h", aspect, note="a/h of the panel")
    kv = add("k_v", 5 + 5 / aspect**2, formula="5 + 5/a_h²")
    full = add("C_v1", Cv1(ratio, kv, shape), formula="min(1.10·√(k_v·E/F_y)/lambda_w, 1)")
    buckling = add("C_v2", Cv2(ratio, kv, shape), note="at shear buckling")
    symbol, clause = "C_v1", "G2.1"
    if panel.is_interior:
        field = _tension_field(working, shape, aspect, buckling)
        if field > full:
            full, symbol, clause = field, "C_tf", "G2.2"
    full_inertia = shape.h**4 / 40 / shape.root**3
    if panel.inertia >= full_inertia:
        return add("C_v", full, formula=symbol), clause
    add("I_st", panel.inertia, "inertia", note="of the weaker stiffener")
    add("I_st1", full_inertia, "inertia", note="for the whole post-buckling strength, G2.4")
    add("I_st2", least_inertia, "inertia", note="for shear buckling")
    share = (panel.inertia - least_inertia) / (full_inertia - least_inertia)
    formula = f"C_v2 + ({symbol} − C_v2)·(I_st − I_st2)/(I_st1 − I_st2)"
    return add("C_v", buckling + (full - buckling) * share, formula=formula), clause


class WebStrength(NamedTuple):
    """The available strength of the web at one station."""

    Vc: float
    clause: str
    working: Working


def web_strength(shape: Shape, panel: Panel, settings: AiscSettings) -> WebStrength:
    """Vc by G2. End panels have no tension field: G2.3 is left out, which is safe."""
    working = Working()
    add = working.add
    add("F_y", shape.Fy, "stress")
    add("E", shape.E, "stress")
    Aw = add("A_w", shape.d * shape.tw, "area", note="d·tw")
    ratio = add("lambda_w", shape.h / shape.tw, note="h/tw")
    factors, clause, symbol = GENERAL, "G2.1", "C_v1"
    share = Cv1(ratio, UNSTIFFENED_KV, shape)
    with_stiffeners = working.continued()
    stiffened = _stiffened(with_stiffeners, shape, panel) if math.isfinite(panel.a) else None
    if shape.is_rolled and ratio <= 2.24 * shape.root:
        factors = STOCKY_ROLLED
        add("C_v1", share, note="a rolled web with h/tw up to 2.24·√(E/Fy)")
    elif stiffened and stiffened[0] > share:
        working, symbol = with_stiffeners, "C_v"
        share, clause = stiffened
    else:
        add("k_v", UNSTIFFENED_KV, note="of a web without stiffeners")
        add("C_v1", share, formula="min(1.10·√(k_v·E/F_y)/lambda_w, 1)")
    working.add("V_n", 0.6 * shape.Fy * Aw * share, "force", f"0.6·F_y·A_w·{symbol}")
    return WebStrength(settings.available(working, "V_c", factors), clause, working)


def _inertia(stiffener: Stiffener) -> float:
    if stiffener.width is None or stiffener.thickness is None:
        return math.inf
    return stiffener.thickness * stiffener.width**3 / 12


def _stiffeners(shapes: MemberShapes, settings: AiscSettings) -> Iterator[Stiffener]:
    """The stiffeners whose flats meet the limit of G2.4(d) on b/t. The others are warned of."""
    for number, stiffener in enumerate(shapes.member.stiffeners):
        shape = shapes.at[shapes.nearest(stiffener.x)[0]]
        width, thickness = stiffener.width, stiffener.thickness
        if width and thickness and (width - shape.tw) / 2 / thickness > 0.56 * shape.root:
            text = f"stiffeners[{number}] is too thin for its width by G2.4, and does not count."
            settings.warn(Notice("stiffener-too-flexible", text))
        else:
            yield stiffener


class Web:
    """The web of a member, in its panels.

    Attributes:
        stiffened: Ist by the x of each stiffener, and of each support without a bearing, which is taken to have one.
        panels: The panel of each station.
        Vc: The available strength at each station.
    """

    def __init__(self, shapes: MemberShapes, settings: AiscSettings) -> None:
        self.shapes = shapes
        member = shapes.member
        given = {each.x: _inertia(each) for each in _stiffeners(shapes, settings)}
        assumed = {
            each.x: math.inf
            for each in member.supports
            if each.stiffness("vertical") and each.bearing is None
        }
        self.stiffened = assumed | given
        edges = sorted(self.stiffened)
        panels = [Panel()] * (len(edges) + 1)
        for k in range(1, len(edges)):
            start, end = edges[k - 1], edges[k]
            if start in given or end in given:
                has_hinge = any(start <= hinge.x <= end for hinge in member.hinges)
                is_interior = 1 < k < len(edges) - 1 and not has_hinge
                panels[k] = Panel(end - start, is_interior, min(self.stiffened[start], self.stiffened[end]))
        self.panels = [panels[k] for k in np.searchsorted(edges, shapes.stations.inside)]
        keys = list(zip(shapes.at, self.panels, strict=True))
        known = {key: web_strength(*key, settings) for key in set(keys)}
        self._strengths = [known[key] for key in keys]
        self.Vc: Array = np.array([each.Vc for each in self._strengths])

    def shear(self, required: Required) -> Array:
        """The size of the web's shear. Sloping flanges take a share of it, or add to it. Only the addition counts."""
        V = required.web_shear
        return np.maximum(np.abs(V), np.abs(V - required.first_order_Mx * self.shapes.opening_rate))

    def criterion(self, required: Required) -> Criterion:
        """The criterion of the station that is most used."""
        shear = self.shear(required)
        k = int((shear / self.Vc).argmax())
        Vc, clause, steps = self._strengths[k]
        working = Working()
        is_raised = shear[k] > abs(required.web_shear[k])
        working.add("V_r", shear[k], "force", note="with what the sloping flanges add" if is_raised else "")
        working.steps += steps.steps
        working.add("u", shear[k] / Vc, formula="V_r/V_c")
        return working.criterion("shear", "shear", clause, self.shapes.x[k])


def _flange_area(shape: Shape) -> float:
    """Σ bf·tf·Cv2 of the two flanges."""
    plates = map(shape.flange, FLANGES)
    return sum(plate.area * Cv2(plate.slenderness, 1.2, shape) for plate in plates)


def flange_shear_criterion(shapes: MemberShapes, shear: Array, settings: AiscSettings) -> Criterion:
    """Shear along the flanges by G6, at the station that is most used."""
    k = int((np.abs(shear) / [shape.Fy * _flange_area(shape) for shape in shapes.at]).argmax())
    working = Working()
    Vr = working.add("V_ry", abs(shear[k]), "force")
    Fy = working.add("F_y", shapes.at[k].Fy, "stress")
    area = working.add(
        "A_v", _flange_area(shapes.at[k]), "area", note="Σ bf·tf·Cv2 of the flanges, with kv = 1.2"
    )
    working.add("V_ny", 0.6 * Fy * area, "force", "0.6·F_y·A_v")
    working.add("u", Vr / settings.available(working, "V_cy"), formula="V_ry/V_cy")
    return working.criterion("shear", "minor-axis shear", "G6", shapes.x[k])
