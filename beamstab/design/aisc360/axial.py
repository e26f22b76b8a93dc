"""Axial force: tensile yielding by D2, and compression by E3, E4 and E7 with Fe from the member's buckling analysis.

A member whose section or force varies follows Design Guide 25. For any other that is Chapter E itself.
"""

import math

import numpy as np

from beamstab.arrays import Array
from beamstab.design.aisc360.required import ColumnFactors
from beamstab.design.aisc360.settings import AiscSettings
from beamstab.design.aisc360.shape import FLANGES, MemberShapes, Shape
from beamstab.design.result import Criterion, CriterionKind
from beamstab.design.working import Working

WEB_FACTORS = 0.18, 1.31
FLANGE_FACTORS = 0.22, 1.49
"""c1 and c2 of Table E7.1, for stiffened and for other elements."""


def nominal_stress(Fy: float, Fe: float) -> float:
    """Fn of E3, which 360-16 calls Fcr."""
    return 0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe


def _effective_share(ratio: float, limit: float, factors: tuple[float, float], Fy: float, Fn: float) -> float:
    """be/b of an element with this width-to-thickness `ratio` and its `limit` λr, at the stress Fn: E7.1."""
    if ratio * math.sqrt(Fn / Fy) <= limit:
        return 1.0
    c1, c2 = factors
    root = c2 * limit / ratio * math.sqrt(Fy / Fn)
    return min((1 - c1 * root) * root, 1.0)


def effective_area(working: Working, shape: Shape, Fn: float) -> float:
    """Ae at the stress Fn, with the classes of Table B4.1a."""
    add = working.add
    formula = "A_g"
    Ae = shape.Ag

    def add_ratio(symbol: str, ratio: float, limit: float, name: str) -> None:
        add(symbol, ratio, note=f"{name} is {'slender' if ratio > limit else 'nonslender'}, Table B4.1a")

    limit = add("lambda_rw", 1.49 * shape.root, formula="1.49·√(E/F_y)")
    add_ratio("lambda_w", shape.h / shape.tw, limit, "h/tw: the web")
    share = _effective_share(shape.h / shape.tw, limit, WEB_FACTORS, shape.Fy, Fn)
    if share < 1:
        add("h", shape.h, "length")
        add("t_w", shape.tw, "length")
        add("h_e", share * shape.h, "length", note="the web's effective width, E7.1")
        Ae -= (1 - share) * shape.h * shape.tw
        formula += " − (h − h_e)·t_w"

    if shape.is_rolled:
        limit = add("lambda_rf", 0.56 * shape.root, formula="0.56·√(E/F_y)")
    else:
        add("k_c", shape.kc, note="4/√(h/tw), from 0.35 to 0.76")
        limit = add("lambda_rf", 0.64 * math.sqrt(shape.kc) * shape.root, formula="0.64·√(k_c·E/F_y)")
    plates = [shape.flange(name) for name in FLANGES]
    name = "bf/2tf: each flange" if shape.is_doubly_symmetric else "bf/2tf: the thinner flange for its width"
    add_ratio("lambda_f", max(plate.slenderness for plate in plates), limit, name)
    lost = sum(
        (1 - _effective_share(plate.slenderness, limit, FLANGE_FACTORS, shape.Fy, Fn)) * plate.area
        for plate in plates
    )
    if lost:
        Ae -= add("A_lost", lost, "area", note="what the flanges lose, E7.1")
        formula += " − A_lost"
    return add("A_e", Ae, "area", formula)


def _critical_station(shapes: MemberShapes, P: Array, ratio: float) -> int:
    """The station with the greatest Pr/(Fy·Ae), when the most stressed one is at its nominal stress."""
    Fy = np.array([shape.Fy for shape in shapes.at])
    stresses = P / [shape.Ag for shape in shapes.at]
    first = int((stresses / Fy).argmax())
    growth = nominal_stress(Fy[first], ratio * stresses[first]) / stresses[first]
    areas: dict[tuple[Shape, float], float] = {}
    used = np.zeros_like(P)
    for k in np.flatnonzero(P > 0).tolist():
        key = shapes.at[k], round(growth * stresses[k], 6)
        if key not in areas:
            areas[key] = effective_area(Working(), *key)
        used[k] = P[k] / (Fy[k] * areas[key])
    # Of stations that are alike, the one in the middle is named.
    alike = np.flatnonzero(used >= used.max() * (1 - 1e-9))
    return int(alike[len(alike) // 2])


def _buckling(
    working: Working, shapes: MemberShapes, P: Array, ratio: float, settings: AiscSettings
) -> tuple[int, bool]:
    """Continues a working that has the elastic buckling `ratio` as gamma_e, unless that is infinite.

    Returns the station that governs, and whether E7 reduces its area.
    """
    k = _critical_station(shapes, P, ratio)
    shape, add = shapes.at[k], working.add
    Pr = add("P_r", P[k], "force")
    Fy = add("F_y", shape.Fy, "stress")
    add("E", shape.E, "stress")
    add("A_g", shape.Ag, "area")
    if math.isinf(ratio):
        Fn = add("F_n", Fy, "stress", "F_y", "the member cannot buckle this way")
    else:
        Fe = add("F_e", ratio * Pr / shape.Ag, "stress", "gamma_e·P_r/A_g")
        add("Lc_r", math.pi * math.sqrt(shape.E / Fe), formula="π·√(E/F_e)", note="the Lc/r that has this Fe")
        formula = "0.658^(F_y/F_e)·F_y" if Fy / Fe <= 2.25 else "0.877·F_e"
        Fn = add("F_n", nominal_stress(Fy, Fe), "stress", formula)
    Ae = effective_area(working, shape, Fn)
    add("P_n", Fn * Ae, "force", "F_n·A_e")
    add("u", Pr / settings.available(working, "P_c"), formula="P_r/P_c")
    return k, Ae < shape.Ag


def compression_criteria(
    shapes: MemberShapes, P: Array, column: ColumnFactors, settings: AiscSettings
) -> list[Criterion]:
    """The criteria of buckling about the x-axis and out of the plane, the worse one first."""
    loads = "on the axial force alone"
    about_x, lateral = Working(), Working()
    if math.isfinite(column.in_plane):
        about_x.add("gamma_e", column.in_plane, note=f"{loads}, in the plane of the web")
    if math.isfinite(column.out_of_plane.factor):
        column.out_of_plane.record(lateral, "gamma_e", f"{loads}, flexural or torsional", "gamma")
    modes: list[tuple[Working, float, CriterionKind, str, str]] = [
        (lateral, column.out_of_plane.factor, "buckling", "compression, out of the plane", "E3, E4"),
        (about_x, column.in_plane, "in-plane-buckling", "compression, about the x-axis", "E3"),
    ]
    criteria = []
    for working, ratio, kind, name, clause in modes:
        k, is_reduced = _buckling(working, shapes, P, ratio, settings)
        if is_reduced:
            clause += ", E7"
        criteria.append(working.criterion(kind, name, clause, shapes.x[k]))
    return sorted(criteria, key=lambda criterion: -criterion.utilisation)


def tension_criterion(shapes: MemberShapes, P: Array, settings: AiscSettings) -> Criterion:
    """Yielding of the gross section under the greatest tension for its area."""
    # In single precision, stations that differ only by rounding tie, and the first is named.
    k = int((P / [shape.Fy * shape.Ag for shape in shapes.at]).astype(np.float32).argmin())
    working = Working()
    Pr = working.add("P_r", -P[k], "force", note="tension")
    Fy = working.add("F_y", shapes.at[k].Fy, "stress")
    Ag = working.add("A_g", shapes.at[k].Ag, "area")
    working.add("P_n", Fy * Ag, "force", "F_y·A_g")
    working.add("u", Pr / settings.available(working, "P_c"), formula="P_r/P_c")
    return working.criterion("section", "tensile yielding", "D2", shapes.x[k])
