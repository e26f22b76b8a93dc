"""AISC's Design Examples for I-members, as member files and the values that are printed for them.

They are those of version 16.0, as github.com/mohammedbala/BenchmarkFEA quotes them. Fy is 50 ksi. Values are in
kip, inches and ksi, and moments in kip-ft.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import beamstab as bs
from beamstab.model.units import FOOT, INCH, KIP

Keys = dict[str, Any]
KSI = KIP / INCH**2
UNITS = {"": 1.0, "force": KIP, "moment": KIP * FOOT, "stress": KSI, "length": INCH, "position": INCH}
UNITS |= {"area": INCH**2, "modulus": INCH**3, "inertia": INCH**4}


def plates(bf: float, tf: float, h: float, tw: float) -> Keys:
    """A built-up section with equal flanges, by its plates in inches."""
    flange = {"width": bf * INCH, "thickness": tf * INCH}
    return {"shape": "I", "depth": (h + 2 * tf) * INCH, "flange": flange, "web_thickness": tw * INCH}


def span(section: str | Keys, feet: float, loads: list[Keys], **more: Any) -> Keys:
    """A member between two forks."""
    return {
        "length": feet * FOOT,
        "material": {"grade": "A992"},
        "section": {"name": section} if isinstance(section, str) else section,
        "supports": [{"x": 0, "type": "fork"}, {"x": feet * FOOT, "type": "fork"}],
        "loads": loads,
        "design": {"code": "AISC 360-22"},
    } | more


def uniform(down: float = 0.0, lateral: float = 0.0) -> Keys:
    """A line load in kip/ft, at the centroid."""
    sizes = {"intensity": down * KIP / FOOT, "lateral": lateral * KIP / FOOT}
    return {"type": "distributed", "level": "centroid"} | sizes


def point(feet: float, kips: float) -> Keys:
    return {"type": "point", "x": feet * FOOT, "force": kips * KIP, "level": "centroid"}


def axial(kips: float) -> Keys:
    return {"type": "axial", "compression": kips * KIP}


def end_moments(kip_feet: float, axis: str = "major") -> Keys:
    return {"type": "end-moments", "start": kip_feet * KIP * FOOT, "end": kip_feet * KIP * FOOT, "axis": axis}


def braces(*feet: float) -> list[Keys]:
    """Rigid braces of the whole section."""
    return [{"x": x * FOOT, "lateral": "fixed", "twist": "fixed"} for x in feet]


def stiffeners(*feet: float) -> list[Keys]:
    return [{"x": x * FOOT} for x in feet]


def _amplified_to(kip_feet: float, inertia: float, axis: str) -> Keys:
    """The end moments that the 400 kips of example H.1 amplify to its moment: by sec(kL/2), over 14 ft."""
    return end_moments(kip_feet * math.cos(84 * math.sqrt(400 / (29_000 * inertia))), axis)


class Example(NamedTuple):
    """`printed` has each value by its symbol. "ASD:" starts one that is of that basis, and "H1:" the interaction's."""

    name: str
    keys: Keys
    printed: dict[str, float]


DECK = [{"from": 0, "level": "top", "lateral": "fixed"}]
_GIRDER = plates(16, 1.5, 33, 5 / 16)
EXAMPLES = [
    Example("E.1C", span("W14x132", 30, [axial(840)]), {"Lc_r": 95.7, "P_c": 892, "ASD:P_c": 598}),
    Example("E.1E, 5 ft", span("W16x31", 5, [axial(50)]), {"F_n": 41.3, "A_e": 8.44, "P_c": 314}),
    Example("E.1E, 10 ft", span("W16x31", 10, [axial(50)]), {"F_n": 23.0, "A_e": 9.13, "P_c": 189}),
    Example("E.1E, 15 ft", span("W16x31", 15, [axial(50)]), {"F_n": 10.6, "A_e": 9.13, "P_c": 87.1}),
    Example(
        "E.2",
        span(plates(8, 1, 15, 0.25), 15, [axial(420)]),
        {"F_e": 38.3, "F_n": 28.9, "h_e": 12.6, "A_e": 19.2, "P_n": 555, "P_c": 500, "ASD:P_c": 332},
    ),
    Example(
        "E.3",
        span(plates(10.5, 0.375, 7.25, 0.25), 15, [axial(240)]),
        {"k_c": 0.743, "F_e": 65.9, "F_n": 36.4, "P_n": 353, "P_c": 318},
    ),
    Example(
        "F.1-1",
        span("W18x50", 35, [uniform(1.74)], restraints=DECK),
        {"M_rx": 266, "M_n": 421, "M_cx": 379, "ASD:M_cx": 252},
    ),
    Example(
        "F.1-2",
        span("W18x50", 35, [uniform(1.74)], restraints=braces(35 / 3, 70 / 3)),
        {"C_b": 1.01, "L_p": 69.9, "L_r": 203, "M_n": 338, "M_cx": 304, "ASD:M_cx": 202},
    ),
    Example(
        "F.1-3",
        span("W18x50", 35, [uniform(1.74)], restraints=braces(17.5)),
        {"C_b": 1.30, "F_cr": 43.2, "M_n": 320, "M_cx": 288, "ASD:M_cx": 192},
    ),
    Example(
        "F.3",
        span("W21x48", 40, [uniform(0.06), point(40 / 3, 28.8), point(80 / 3, 28.8)], restraints=DECK),
        {"M_rx": 396, "lambda_f": 9.47, "lambda_pf": 9.15, "M_n": 442, "M_cx": 398, "ASD:M_cx": 265},
    ),
    Example("F.5", span("W12x58", 15, [uniform(lateral=4)]), {"M_ny": 136, "M_cy": 122, "ASD:M_cy": 81.4}),
    Example(
        "F.14",
        span(
            plates(14, 2, 62, 0.5),
            50,
            [uniform(0.355), point(25, 544)],
            restraints=braces(12.5, 25, 37.5),
            stiffeners=stiffeners(25),
        ),
        {
            "M_rx": 6910,
            "S_xc": 2040,
            "Z_x": 2270,
            "J": 77.3,
            "C_b": 1.25,
            "R_pc": 1.03,
            "L_p": 98.3,
            "L_r": 369,
        }
        | {"M_n": 8760, "V_r": 281, "C_v1": 0.494, "V_n": 489, "V_c": 440, "ASD:V_c": 293},
    ),
    Example(
        "G.1", span("W24x62", 20, [uniform(2)], restraints=DECK), {"V_n": 306, "V_c": 306, "ASD:V_c": 204}
    ),
    Example("G.6", span("W21x48", 10, [uniform(lateral=1)]), {"V_ny": 210, "V_cy": 189}),
    Example(
        "G.8, unstiffened",
        span(_GIRDER, 56, [uniform(6)], restraints=DECK),
        {"C_v1": 0.577, "V_n": 196, "V_c": 176},
    ),
    Example(
        "G.8, a = 90 in",
        span(_GIRDER, 30, [uniform(6)], restraints=DECK, stiffeners=stiffeners(7.5, 15, 22.5)),
        {"k_v": 5.67, "C_v2": 0.442},
    ),
    Example(
        "H.1",
        span("W14x99", 14, [axial(400), _amplified_to(250, 1110, "major"), _amplified_to(80, 402, "minor")]),
        {"M_rx": 250, "M_ry": 80, "P_c": 1130, "M_cx": 642, "M_cy": 311, "H1:u": 0.929},
    ),
    Example(
        "H.3",
        span("W14x82", 30, [axial(-174), uniform(192 * 8 / 30**2, 67.6 * 8 / 30**2)]),
        {"P_ey": 327, "C_b_t": 1.41, "M_cx": 492, "M_cy": 168, "P_c": 1080, "H1:u": 0.873},
    ),
    Example(
        "H.4",
        span("W10x33", 14, [axial(30), uniform(90 * 8 / 14**2, 12 * 8 / 14**2)]),
        {"M_rx": 1.02 * 90, "M_ry": 1.09 * 12, "P_c": 253, "M_cx": 137, "M_cy": 52.5, "H1:u": 0.979},
    ),
]


def with_design(keys: Keys, **design: str) -> bs.Member:
    """The member of these keys, with more in its [design] table."""
    return bs.Member.from_dict(keys | {"design": keys["design"] | design})


def value(result: bs.Check, symbol: str) -> float:
    """A step of the working, in the examples' units."""
    step = next(step for each in result.criteria for step in each.steps if step.symbol == symbol)
    return step.value / UNITS[step.kind]


def compared(example: Example, **design: str) -> Iterator[tuple[str, float, float]]:
    """The name, the printed value and beamstab's of each of an example's values."""
    results = {"": bs.check(with_design(example.keys, **design))}
    if any(name.startswith("ASD:") for name in example.printed):
        results["ASD"] = bs.check(with_design(example.keys, basis="ASD", **design))
    for name, printed in example.printed.items():
        prefix, _, symbol = name.rpartition(":")
        if prefix == "H1":
            yield (
                "H1-1",
                printed,
                next(each.utilisation for each in results[""].criteria if each.kind == "interaction"),
            )
        else:
            yield f"{symbol} ({prefix})" if prefix else symbol, printed, value(results[prefix], symbol)
