"""Published examples of the Eurocode check, and its continuity. `python -m benchmarks.eurocode` writes the tables."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import beamstab as bs
from beamstab.design.en1993.interaction_method import inapplicable
from beamstab.design.result import Check
from benchmarks import workload
from benchmarks.checks import PAGE, span, welded
from benchmarks.tables import markdown, publish

Keys = dict[str, Any]

UK = {"annex": "UK", "method": "interaction"}
INTERACTION = {"method": "interaction"}
ABOUT_Y, ABOUT_Z = "interaction about y", "interaction about z"
DESIGNS: tuple[Keys, ...] = ({}, {"annex": "DE"}, {"code": "2022"}, {"annex": "UK"})
VANISHING = 1e-5
"""The share of a force that stands for its vanishing."""


def axial(force: Any, **keys: Any) -> Keys:
    return {"type": "axial", "compression": force, **keys}


def moments(start: Any, end: Any, axis: str = "major", **keys: Any) -> Keys:
    return {"type": "end-moments", "start": start, "end": end, "axis": axis, **keys}


def uniform(intensity: Any, level: str = "top", **keys: Any) -> Keys:
    return {"type": "distributed", "intensity": intensity, "level": level, **keys}


def point(x: float, force: Any, level: str = "top", **keys: Any) -> Keys:
    return {"type": "point", "x": x, "force": force, "level": level, **keys}


def brace(x: float) -> Keys:
    return {"x": x, "lateral": "fixed", "twist": "fixed"}


def hot(name: str) -> Keys:
    return {"name": name, "forming": "hot"}


def grade(name: str) -> Keys:
    return {"grade": name}


def step(result: Check, criterion: str, symbol: str = "u") -> float:
    """A value in the working of the criterion with this name."""
    [found] = [each for each in result.criteria if each.name == criterion]
    return {each.symbol: each.value for each in found.steps}[symbol]


def restrained_beam() -> bs.Member:
    """Example 2 of SCI P364, on bearings of 50 mm."""
    loads = [
        uniform(15, case="G"),
        point(3250, 40e3, case="G"),
        uniform(30, case="Q"),
        point(3250, 50e3, case="Q"),
    ]
    return span(
        6500,
        {"name": "UB 533x210x92"},
        *loads,
        material=grade("S275"),
        supports=[{"x": x, "type": "fork", "bearing": 50} for x in (0, 6500)],
        restraints=[{"from": 0, "lateral": "fixed", "twist": "fixed"}],
        combinations=[
            {"name": "6.10b", "factors": {"G": 0.925 * 1.35, "Q": 1.5}},
            {"name": "variable", "factors": {"Q": 1}, "limit_state": "service"},
        ],
        design={"annex": "UK", "deflection_limit": "L/360"},
    )


def biaxial(length: float, section: Keys, N: float, My: float, Mz: float, **keys: Any) -> bs.Member:
    """A column under kN, with kNm at one end about both axes."""
    return span(length, section, axial(1e3 * N), moments(1e6 * My, 0), moments(1e6 * Mz, 0, "minor"), **keys)


class Example(NamedTuple):
    """A published check. Each value has its criterion, its symbol there, and what is printed, in kN, kNm or mm."""

    member: Callable[[], bs.Member]
    values: list[tuple[str, str, str]]


EXAMPLES: dict[str, Example] = {
    "Schneider 8-41, HEA 200": Example(
        lambda: span(
            8000,
            {"name": "HEA 200"},
            axial(300e3),
            uniform(4),
            material=grade("S235"),
            restraints=[brace(4000)],
            design=INTERACTION | {"annex": "DE", "clause_LT": "6.3.2.3"},
        ),
        [
            (ABOUT_Y, "k_yy", "1.292"),
            (ABOUT_Z, "k_zy", "0.936"),
            (ABOUT_Y, "u", "0.96"),
            (ABOUT_Z, "u", "0.79"),
        ],
    ),
    "STAAD.Pro, French annex, HE 320 B": Example(
        lambda: span(
            5000,
            {"name": "HEB 320"},
            point(2500, 30e3),
            material={"fy": 275, "E": 205e3},
            design={"annex": "FR"},
        ),
        [("lateral-torsional buckling", "M_b_Rd", "501.9")],
    ),
    "Designers' Guide 6.6, UB 457×191×98": Example(
        lambda: span(
            1400,
            welded(467.2, 192.8, 19.6, 11.4, root_radius=10.2),
            axial(1400e3),
            moments(4e8, 4e8),
            material=grade("S275"),
            design=UK,
        ),
        [("cross-section", "M_N_y_Rd", "425.3")],
    ),
    "Designers' Guide 6.7, CHS 244.5×10": Example(
        lambda: span(4000, hot("CHS 244.5x10"), axial(1630e3)),
        [("buckling out of the plane", "N_b_Rd", "2297")],
    ),
    "ECCS 119, 5, IPE 500": Example(
        lambda: span(
            3750,
            {"name": "IPE 500"},
            uniform(170, "shear-centre"),
            moments(-1e8, -1e8),
            material=grade("S235"),
        ),
        [("lateral-torsional buckling", "chi_LT", "0.787")],
    ),
    "the same with rigid sections": Example(
        lambda: (
            EXAMPLES["ECCS 119, 5, IPE 500"].member().model_copy(update={"design": bs.Design(model="vlasov")})
        ),
        [("lateral-torsional buckling", "chi_LT", "0.787")],
    ),
    "SCI P364, 2, UB 533×210×92": Example(
        restrained_beam,
        [
            ("cross-section", "My_Rk", "649.0"),
            ("shear", "V_pl_Rd", "909"),
            ("patch loading at a support", "F_Rd", "324"),
            ("deflection", "w_max", "8.5"),
        ],
    ),
    "SCI P364, 9, UC 356×368×129": Example(
        lambda: span(6000, {"name": "UC 356x368x129"}, axial(3500e3), design=UK),
        [("buckling out of the plane", "N_b_z_Rd", "3678")],
    ),
    "SCI P364, 10, UC 305×305×97": Example(
        lambda: span(
            6000,
            {"name": "UC 305x305x97"},
            axial(2850e3),
            material=grade("S275"),
            restraints=[brace(3000)],
            design=UK,
        ),
        [("buckling in the plane", "N_b_y_Rd", "2943")],
    ),
    "SCI P364, 11, UC 203×203×46": Example(
        lambda: biaxial(5000, {"name": "UC 203x203x46"}, 590, 30, 1, material=grade("S275"), design=UK),
        [
            ("cross-section", "M_N_y_Rd", "97.9"),
            ("cross-section", "M_N_z_Rd", "61.6"),
            (ABOUT_Y, "k_yy", "0.73"),
            (ABOUT_Z, "k_zy", "0.78"),
            (ABOUT_Z, "k_zz", "1.25"),
        ],
    ),
    "SCI P374, 2, SHS 200×200×6.3": Example(
        lambda: span(6000, hot("SHS 200x200x6.3"), axial(920e3)),
        [("buckling out of the plane", "N_b_Rd", "1151")],
    ),
    "SCI P374, 3 and 4, RHS 250×150×16": Example(
        lambda: span(5000, hot("RHS 250x150x16"), uniform(8 * 182 / 25)),
        [("shear", "V_pl_Rd", "1473"), ("lateral-torsional buckling", "M_b_Rd", "322")],
    ),
    "SCI P374, 5, SHS 150×150×6.3": Example(
        lambda: biaxial(3500, hot("SHS 150x150x6.3"), 600, 20, 5),
        [("cross-section", "M_N_y_Rd", "47"), (ABOUT_Y, "u", "0.86"), (ABOUT_Z, "u", "0.79")],
    ),
    "SCI P374, 6, SHS 150×150×5": Example(
        lambda: span(
            3600,
            hot("SHS 150x150x5"),
            axial(525e3),
            point(1800, 22.4e3),
            moments(-10.1e6, -10.1e6),
            restraints=[brace(1800)],
            design=INTERACTION,
        ),
        [(ABOUT_Y, "k_yy", "1.11"), (ABOUT_Y, "u", "0.85"), (ABOUT_Z, "u", "0.67")],
    ),
    "NSC Technical Digest 2018, UB 457×152×82": Example(
        lambda: biaxial(4000, {"name": "UB 457x152x82"}, 800, 60, 15, design=UK),
        [(ABOUT_Y, "u", "0.42"), (ABOUT_Z, "u", "0.97")],
    ),
}
_SIZES = {
    "M": (1e6, " [kNm]"),
    "N": (1e3, " [kN]"),
    "V": (1e3, " [kN]"),
    "F": (1e3, " [kN]"),
    "w": (1, " [mm]"),
}
"""The unit of a printed value, by the first letter of its symbol."""


@cache
def compared(name: str) -> list[tuple[str, str, float]]:
    """The label, the printed value and beamstab's value of each quantity of an example."""
    example = EXAMPLES[name]
    result = bs.check(example.member())
    rows = []
    for criterion, symbol, printed in example.values:
        size, unit = _SIZES.get(symbol[0], (1, ""))
        label = (
            {ABOUT_Y: "Eq. (6.61)", ABOUT_Z: "Eq. (6.62)"}[criterion]
            if symbol == "u"
            else f"`{symbol}`{unit}"
        )
        rows.append((label, printed, step(result, criterion, symbol) / size))
    return rows


def _published() -> str:
    rows = [
        ["" if k else name, label, printed, f"{found:.4g}", f"{found / float(printed) - 1:+.1%}"]
        for name in EXAMPLES
        for k, (label, printed, found) in enumerate(compared(name))
    ]
    return markdown(["example", "quantity", "published", "beamstab", "difference"], rows)


def _amounts(load: Keys, factor: float) -> Keys:
    """A load of the workload, multiplied by `factor`."""
    if load["type"] == "self-weight":
        return load | {"factor": factor}
    scaled = {key: load[key] for key in ("force", "intensity", "start", "end") if key in load}
    return load | {
        key: [[x, factor * size] for x, size in value] if isinstance(value, list) else factor * value
        for key, value in scaled.items()
    }


def jumps(seed: int) -> dict[str, float] | None:
    """For N, My and Mz in turn: the change in the load factor of the interaction method as a trace of it vanishes.

    The member is one of the workload, with a compression and minor-axis end moments added. It is None if the method
    does not apply.
    """
    keys = workload.member(seed)
    keys["design"] = INTERACTION | DESIGNS[seed % len(DESIGNS)]
    transverse = [load | {"constant": False} for load in keys["loads"] if load["type"] != "axial"]
    bent = bs.Member.from_dict(keys | {"loads": [*transverse, moments(1.0, 1.0, "minor")]})
    if any(inapplicable(bent)):
        return None
    stations = bs.check(bs.Member.from_dict(keys | {"loads": transverse})).stations
    assert stations
    N, Mz = 0.15 * float(stations.N_Rk.min()), 0.05 * float(stations.My_Rk.min())
    forces: dict[str, Callable[[float], list[Keys]]] = {
        "N": lambda share: [axial(share * N)],
        "My": lambda share: [_amounts(load, share) for load in transverse],
        "Mz": lambda share: [moments(share * Mz, share * Mz / 2, "minor")],
    }

    def load_factor(vanishing: str, share: float) -> float:
        loads = [load for name, part in forces.items() if name != vanishing for load in part(1.0)]
        loads += forces[vanishing](share) if share else []
        return bs.check(bs.Member.from_dict(keys | {"loads": loads})).load_factor

    return {name: abs(load_factor(name, VANISHING) / load_factor(name, 0.0) - 1) for name in forces}


def _continuity(count: int = 100) -> str:
    found = [each for each in map(jumps, range(count)) if each]
    rows = [[name, len(found), f"{max(each[name] for each in found):.3%}"] for name in ("N", "My", "Mz")]
    return markdown(["vanishing force", "members", "greatest jump"], rows)


def main() -> None:
    publish(PAGE, "examples", _published())
    publish(PAGE, "continuity", _continuity())


if __name__ == "__main__":
    main()
