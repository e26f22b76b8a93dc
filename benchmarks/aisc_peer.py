"""Random prismatic members, and their nominal strengths by pyaisc360, which has the rules of AISC 360-16.

That package is not a dependency: `pip install pyaisc360==0.1.1` to run the comparison. It takes a section's properties
as given. Those of plates are worked out here, and those of rolled shapes are `beamstab section`'s. In kip and inches.
"""

import math
import random
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

import beamstab as bs
from beamstab.model.units import INCH, KIP
from benchmarks.aisc_examples import KSI, Keys

ROLLED = [
    "W8x31",
    "W10x33",
    "W12x26",
    "W12x65",
    "W14x22",
    "W14x90",
    "W14x132",
    "W16x26",
    "W18x50",
    "W21x48",
    "W24x68",
    "W30x90",
    "W36x150",
]
E, G = 29_000.0, 29_000.0 / 2.6


class Case(NamedTuple):
    """A member between forks. `kind` is "beam", "column" or "minor axis"."""

    kind: str
    keys: Keys
    s: Any
    """Its section's properties. The top flange is the one that is named c."""
    Fy: float
    L: float
    moments: Any = None
    """The major-axis moment at 401 places along a beam."""
    bearing: float = 0.0


def _built_up(r: random.Random) -> tuple[Keys, Any]:
    h, bc = r.uniform(12, 60), r.uniform(8, 18)
    tw, tc = h / r.uniform(30, 190), bc / r.uniform(10, 40)
    bt, tt = (bc, tc) if r.random() < 0.5 else (bc * r.uniform(0.6, 1.3), tc * r.uniform(0.7, 1.4))
    tw = min(tw, tc, tt)
    d = h + tc + tt
    # The section is cut into thin strips, at the heights y.
    edges = np.concatenate(
        [np.linspace(low, high, 2001)[:-1] for low, high in ((0.0, tt), (tt, tt + h), (tt + h, d))] + [[d]]
    )
    y, widths = (edges[1:] + edges[:-1]) / 2, np.repeat([bt, tw, bc], 2000)
    areas = widths * np.diff(edges)
    Ag = areas.sum()
    centroid, half = areas @ y / Ag, np.interp(Ag / 2, areas.cumsum(), edges[1:])
    Iyc, Iyt, ho = tc * bc**3 / 12, tt * bt**3 / 12, h + (tc + tt) / 2
    s = SimpleNamespace(d=d, h=h, tw=tw, bc=bc, tc=tc, bt=bt, tt=tt, ho=ho, Ag=Ag, k=tc, rolled=False)
    s.Ix, s.Iy = areas @ (y - centroid) ** 2, areas @ widths**2 / 12
    s.Zx, s.Zy = areas @ abs(y - half), areas @ widths / 4
    s.J, s.Cw = (bc * tc**3 + bt * tt**3 + h * tw**3) / 3, ho**2 * Iyc * Iyt / (Iyc + Iyt)
    s.Sxc, s.Sxt, s.hc, s.hp = (
        s.Ix / (d - centroid),
        s.Ix / centroid,
        2 * (d - tc - centroid),
        2 * (d - tc - half),
    )
    s.Iyc, s.yo = Iyc, tt / 2 + ho * Iyc / (Iyc + Iyt) - centroid
    flanges = {"top_flange": (bc, tc), "bottom_flange": (bt, tt)}
    keys: Keys = {name: {"width": b * INCH, "thickness": t * INCH} for name, (b, t) in flanges.items()}
    return keys | {"shape": "I", "depth": d * INCH, "web_thickness": tw * INCH}, s


def _rolled(r: random.Random) -> tuple[Keys, Any]:
    section = bs.RolledSection(name=r.choice(ROLLED))
    found: Any = bs.section(section)
    d, b, t, _, _, tw, radius = (section.sizes_at(0.0, 1.0)[:, 0] / INCH).tolist()
    h = d - 2 * (t + radius)
    s = SimpleNamespace(
        d=d, h=h, hc=h, tw=tw, bc=b, tc=t, bt=b, tt=t, ho=d - t, k=t + radius, yo=0.0, rolled=True
    )
    s.Ag, s.Ix, s.Iy, s.J = found.A / INCH**2, found.Iy / INCH**4, found.Iz / INCH**4, found.It / INCH**4
    s.Zx, s.Zy, s.Sxc, s.Sxt = (W / INCH**3 for W in (found.Wpl_y, found.Wpl_z, found.Wel_y, found.Wel_y))
    s.Iyc = s.Iy / 2
    return {"name": section.name}, s


def case(seed: int) -> Case:
    """A beam under end moments and a central load, a column, or a member bent about its minor axis."""
    r = random.Random(seed)
    section, s = (_rolled if r.random() < 0.35 else _built_up)(r)
    s.name, s.symmetric = "", (s.bc, s.tc) == (s.bt, s.tt)
    if s.symmetric:
        s.Cw = s.Iy * s.ho**2 / 4  # The User Note in F2.
    s.rx, s.ry, s.Sx, s.Sy = math.sqrt(s.Ix / s.Ag), math.sqrt(s.Iy / s.Ag), s.Sxc, 2 * s.Iy / max(s.bc, s.bt)
    s.rts = math.sqrt(math.sqrt(s.Iy * s.Cw) / s.Sx)
    Fy, L = r.choice([36.0, 50.0, 50.0, 65.0]), max(s.ry * r.uniform(25, 220), 4 * s.d)
    keys: Keys = {
        "length": L * INCH,
        "material": {"E": E * KSI, "fy": Fy * KSI},
        "section": section,
        "supports": [{"x": 0, "type": "fork"}, {"x": L * INCH, "type": "fork"}],
        "design": {"code": "AISC 360-16"},
    }
    kind = r.choice(["beam"] * 6 + ["column"] * 3 + ["minor axis"])
    if kind == "column":
        return Case(
            kind, keys | {"loads": [{"type": "axial", "compression": 0.2 * Fy * s.Ag * KIP}]}, s, Fy, L
        )
    if kind == "minor axis":
        M = 0.3 * Fy * s.Sy * KIP * INCH
        return Case(
            kind, keys | {"loads": [{"type": "end-moments", "start": M, "end": M, "axis": "minor"}]}, s, Fy, L
        )
    # The peer has no factor for a singly symmetric beam in reverse curvature.
    M = 0.3 * Fy * s.Sx
    start, end = M * r.random(), M * r.uniform(-1 if s.symmetric else 0, 1)
    P, bearing = 4 * M / L * r.uniform(0.02, 1), r.uniform(2, 8)
    xi = np.linspace(0, 1, 401)
    moments = start + (end - start) * xi + P * L / 4 * (1 - abs(2 * xi - 1))
    loads = [
        {"type": "end-moments", "start": start * KIP * INCH, "end": end * KIP * INCH},
        {
            "type": "point",
            "x": L * INCH / 2,
            "force": P * KIP,
            "level": "centroid",
            "bearing": bearing * INCH,
        },
    ]
    return Case(kind, keys | {"loads": loads}, s, Fy, L, moments, bearing)


def _steel(Fy: float) -> Any:
    from pyaisc360.materials import Steel

    return Steel("steel", Fy, 1.3 * Fy, "", E=E, G=G)


def _major_axis(c: Case) -> float:
    from pyaisc360 import chapter_b as b
    from pyaisc360 import chapter_f as f
    from pyaisc360.utils import lateral_torsional_modification_factor

    s, Fy = c.s, c.Fy
    Cb = lateral_torsional_modification_factor(abs(c.moments).max(), *c.moments[[100, 200, 300]])
    member = f.FlexuralMember(s, _steel(Fy), Lb=c.L, Cb=Cb)
    lam_w, lam_f = s.hc / s.tw, s.bc / (2 * s.tc)
    element = b.FlexuralElement.I_WEB if s.symmetric else b.FlexuralElement.SINGLY_SYMMETRIC_I_WEB
    ratios = (
        {"Mp_over_My": s.Zx / min(s.Sxc, s.Sxt), "hc_over_hp": s.hc / s.hp if s.hp > 0 else 1e9}
        if not s.symmetric
        else {}
    )
    lam_pw, lam_rw = b.flexural_limits(element, E, Fy, **ratios)
    FL = 0.7 * Fy if lam_w > lam_rw else f.FL_stress(Fy, s.Sxt, s.Sxc)
    element = b.FlexuralElement.ROLLED_I_FLANGE if s.rolled else b.FlexuralElement.BUILT_UP_I_FLANGE
    flange, lam_pf, lam_rf = b.classify_flexural(element, lam_f, E, Fy, h_over_tw=s.h / s.tw, FL=FL)
    of_flange = {"flange_class": flange, "lam_pf": lam_pf, "lam_rf": lam_rf}
    general = of_flange | {"Sxc": s.Sxc, "Sxt": s.Sxt, "hc": s.hc, "bfc": s.bc, "tfc": s.tc, "tw": s.tw}
    general |= {"lam_f": lam_f, "lam_w": lam_w}
    if lam_w > lam_rw:
        states = f.f5_strength(member, **general)
    elif lam_w > lam_pw or not s.symmetric:
        states = f.f4_strength(
            member, Iyc_over_Iy=s.Iyc / s.Iy, lam_pw=lam_pw, lam_rw=lam_rw, ho=s.ho, **general
        )
    elif flange.name == "COMPACT":
        states = f.f2_strength(member)
    else:
        states = f.f3_strength(member, lam=lam_f, h_over_tw=s.h / s.tw, **of_flange)
    return min(state.nominal for state in states)


def _minor_axis(c: Case) -> float:
    from pyaisc360 import chapter_b as b
    from pyaisc360 import chapter_f as f

    lam = max(c.s.bc / c.s.tc, c.s.bt / c.s.tt) / 2
    flange, lam_pf, lam_rf = b.classify_flexural(b.FlexuralElement.MINOR_AXIS_FLANGE, lam, E, c.Fy)
    member = f.FlexuralMember(c.s, _steel(c.Fy))
    states = f.f6_strength(member, flange_class=flange, lam=lam, lam_pf=lam_pf, lam_rf=lam_rf)
    return min(state.nominal for state in states)


def _compression(c: Case) -> float:
    """The peer cannot pass kc to its effective area. So its effective widths are summed here."""
    from pyaisc360 import chapter_e as e
    from pyaisc360.chapter_b import AxialElement, limiting_width_to_thickness

    s = c.s
    symmetry = e.Symmetry.DOUBLY if s.symmetric else e.Symmetry.SINGLY_Y
    member = e.CompressionMember(s, _steel(c.Fy), c.L, c.L, c.L, symmetry, yo=s.yo)
    Fcr = e.compressive_strength(member).nominal / s.Ag
    flange = AxialElement.ROLLED_I_FLANGE if s.rolled else AxialElement.BUILT_UP_I_FLANGE
    halves = [(flange, s.bc / 2, s.tc, 0.22), (flange, s.bt / 2, s.tt, 0.22)]
    Ae = s.Ag
    for kind, b, t, c1 in [(AxialElement.I_WEB, s.h, s.tw, 0.18), *halves, *halves]:
        limit = limiting_width_to_thickness(kind, E, c.Fy, h_over_tw=s.h / s.tw)
        Ae -= (b - e.effective_width(b, b / t, limit, c.Fy, Fcr, c1, e.c2_from_c1(c1))) * t
    return Fcr * Ae


def strengths(c: Case) -> dict[str, float]:
    """The peer's nominal strengths, by the clauses that give them."""
    from pyaisc360 import chapter_g as g
    from pyaisc360 import chapter_j as j

    s = c.s
    if c.kind == "column":
        return {"E3, E4, E7": _compression(c)}
    if c.kind == "minor axis":
        return {"F6": _minor_axis(c)}
    return {
        "F2 to F5": _major_axis(c),
        "G2.1": g.shear_strength(
            g.ShearMember(s, _steel(c.Fy), h_over_tw=s.h / s.tw, rolled=s.rolled)
        ).nominal,
        "J10.2": j.web_local_yielding(c.Fy, s.tw, s.k, c.bearing).nominal,
        "J10.3": j.web_local_crippling(s.tw, s.tc, s.d, c.bearing, E, c.Fy).nominal,
    }


def own_strengths(c: Case, result: bs.Check) -> dict[str, float]:
    """The same from a check."""
    if c.kind == "column":
        return {"E3, E4, E7": result.value("P_n") / KIP}
    if c.kind == "minor axis":
        return {"F6": result.value("M_ny") / KIP / INCH}
    local = {
        criterion.clause: next(step.value for step in criterion.steps if step.symbol == "R_n") / KIP
        for criterion in result.criteria
        if criterion.kind == "patch"
    }
    return {"F2 to F5": result.value("M_n") / KIP / INCH, "G2.1": result.value("V_n") / KIP} | local
