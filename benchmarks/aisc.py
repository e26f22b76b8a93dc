"""The tables of docs/validation/aisc.md: `python -m benchmarks.aisc [examples] [peer] [taper] [collapse]`."""

import random
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

import beamstab as bs
from beamstab.model.units import FOOT, INCH, KIP
from benchmarks import aisc_peer, workload
from benchmarks.aisc_examples import EXAMPLES, KSI, Keys, axial, compared, plates, span, uniform, with_design
from benchmarks.tables import markdown, publish

PAGE = "validation/aisc.md"
PEER_MEMBERS = 500
AGREEMENT = 0.005
TAPERED_MEMBERS = 100


def examples() -> None:
    rows = []
    for example in EXAMPLES:
        values = list(compared(example))
        name, printed, own = max(values, key=lambda value: abs(value[2] / value[1] - 1))
        rows.append(
            [
                example.name,
                len(values),
                f"`{name}`",
                f"{printed:.4g}",
                f"{own:.4g}",
                f"{100 * (own / printed - 1):+.2f} %",
            ]
        )
    headings = ["example", "values", "the furthest", "printed", "beamstab", "difference"]
    publish(PAGE, "examples", markdown(headings, rows))


def _reason(case: aisc_peer.Case, result: bs.Check, clause: str) -> str:
    """The kind of a difference from the peer."""
    symbols = {step.symbol for step in result.criteria[0].steps}
    if clause == "F2 to F5" and "rho" in symbols:
        return "the real critical load"
    if clause == "F2 to F5" and result.criteria[0].name == "flange local buckling" and not case.s.symmetric:
        return "kc"
    return "mid-line model" if case.kind == "column" else "unexplained"


def peer() -> None:
    """The peer against rigid sections, which is like with like; and what the default's flexible web then takes off."""
    ratios: dict[str, list[float]] = {}
    reasons: dict[str, Counter[str]] = {}
    by_default: dict[str, list[float]] = {}
    for seed in range(PEER_MEMBERS):
        case = aisc_peer.case(seed)
        rigid = bs.check(with_design(case.keys, model="vlasov"))
        own = aisc_peer.own_strengths(case, rigid)
        default = aisc_peer.own_strengths(case, bs.check(with_design(case.keys)))
        for clause, strength in aisc_peer.strengths(case).items():
            ratio = own[clause] / strength
            ratios.setdefault(clause, []).append(ratio)
            by_default.setdefault(clause, []).append(default[clause] / own[clause])
            kinds = reasons.setdefault(clause, Counter())
            if abs(ratio - 1) > AGREEMENT:
                kinds[_reason(case, rigid, clause)] += 1
    rows = []
    for clause, values in sorted(ratios.items()):
        lower = [ratio for ratio in by_default[clause] if ratio < 1 - AGREEMENT]
        rows.append(
            [
                clause,
                len(values),
                len(values) - reasons[clause].total(),
                f"{min(values):.4f} to {max(values):.4f}",
                ", ".join(f"{reason}: {number}" for reason, number in reasons[clause].items()) or "none",
                f"{len(lower)}, by up to {100 * (1 - min(lower)):.1f} %" if lower else "none",
            ]
        )
    headings = ["strength", "members", "within 0.5 %", "beamstab/pyaisc360", "the others", "lower by default"]
    publish(PAGE, "peer", markdown(headings, rows))


PRISMATIC = {
    "compact beam": span(plates(8, 0.625, 17, 0.375), 20, [uniform(2)]),
    "slender-web girder": span(plates(10, 0.625, 40, 0.25), 30, [uniform(2)]),
    "beam-column": span(plates(8, 0.5, 20, 0.25), 16, [uniform(2), axial(60)]),
}


def tapered(keys: Keys, share: float) -> Keys:
    """The member with its depth growing by this share from one end to the other."""
    depth = keys["section"]["depth"]
    return keys | {
        "section": keys["section"] | {"depth": [[0, depth], [keys["length"], depth * (1 + share)]]}
    }


def taper() -> None:
    shares = (1e-1, 1e-2, 1e-3, 1e-5)
    rows = []
    for name, keys in PRISMATIC.items():
        members = [with_design(tapered(keys, share)) for share in shares]
        members += [with_design(keys, method="dg25"), with_design(keys)]
        rows.append([name, *(f"{bs.check(member).load_factor:.5f}" for member in members)])
    headings = [
        "member",
        *(f"{100 * share:g} %" for share in shares),
        "prismatic, `dg25`",
        "prismatic, `chapter-f`",
    ]
    publish(PAGE, "taper", markdown(headings, rows))


def _metal_building(seed: int) -> Keys:
    """A tapered rafter or column under end moments, with purlins or girts and some flange braces."""
    r = random.Random(seed)
    is_column = r.random() < 0.4
    L = r.uniform(14, 26) if is_column else r.uniform(20, 45)
    deep = r.uniform(20, 44)
    shallow = max(deep * r.uniform(0.35, 0.7), 10)
    b, top, bottom = r.choice([6, 8, 10]), r.choice([0.3125, 0.375, 0.5]), r.choice([0.375, 0.5, 0.625])
    tw = max(r.choice([0.1875, 0.25, 0.3125]), deep / 200)
    M = 50 * b * bottom * deep / 12 * 0.5
    loads = [
        {"type": "end-moments", "start": -M * KIP * FOOT, "end": (0 if is_column else 0.3 * M) * KIP * FOOT}
    ]
    loads.append(
        axial(50 * b * (top + bottom) * (r.uniform(0.05, 0.3) if is_column else r.uniform(0.01, 0.05)))
    )
    if not is_column:
        loads.append(uniform(2 * M / L**2) | {"level": "top"})
    spaces = round(L / 5)
    places = [L * FOOT * k / spaces for k in range(1, spaces)]
    restraints = [{"x": x, "level": "top", "lateral": "fixed"} for x in places]
    restraints += [
        {"x": x, "level": "bottom", "lateral": "fixed"}
        for x in places[r.randint(0, 1) :: r.choice([1, 2, 3])]
    ]
    section = {
        "shape": "I",
        "depth": [[0, deep * INCH], [L * FOOT, shallow * INCH]],
        "top_flange": {"width": b * INCH, "thickness": top * INCH},
        "bottom_flange": {"width": b * INCH, "thickness": bottom * INCH},
        "web_thickness": tw * INCH,
        "align": "top",
    }
    name = f"{'column' if is_column else 'rafter'} {seed}"
    return span(
        section, L, loads, restraints=restraints, name=name, material={"E": 29_000 * KSI, "fy": 55 * KSI}
    )


def _from_workload() -> Iterator[Keys]:
    """The workload's tapered I-members, with the standard's E."""
    for keys in map(workload.member, count()):
        if keys["name"].startswith("tapered/"):
            yield keys | {
                "material": keys["material"] | {"E": 29_000 * KSI},
                "design": {"code": "AISC 360-22"},
            }


class Margin(NamedTuple):
    name: str
    ratio: float
    """The load factor by LRFD over that of `collapse`."""
    check: Any
    collapse: Any


def _margins(family: Iterator[Keys], refused: list[str]) -> Iterator[Margin]:
    """The margins of some members. The names of those for which `collapse` has no result go to `refused`."""
    for keys in family:
        member = bs.Member.from_dict(keys)
        design = bs.check(member)
        try:
            ultimate = bs.collapse(member)
        except bs.AnalysisError:
            refused.append(member.name)
            continue
        yield Margin(member.name, design.load_factor / ultimate.load_factor, design, ultimate)


def collapse() -> None:
    refused: list[str] = []
    margins: list[Margin] = []
    for family in (map(_metal_building, count()), _from_workload()):
        margins += islice(_margins(family, refused), TAPERED_MEMBERS // 2)
    margins.sort(key=lambda margin: -margin.ratio)
    groups: dict[str, list[float]] = {"all": [margin.ratio for margin in margins]}
    for margin in margins:
        groups.setdefault(margin.check.governing, []).append(margin.ratio)
    rows = [
        [
            name,
            len(ratios),
            *(f"{value:.2f}" for value in np.percentile(ratios, [0, 50, 100])),
            sum(ratio > 1.05 for ratio in ratios),
        ]
        for name, ratios in sorted(groups.items(), key=lambda group: -len(group[1]))
    ]
    headings = ["the check's criterion", "members", "least", "median", "greatest", "above 1.05"]
    left_out = f"Passed over, because `collapse` has no result: {', '.join(refused) or 'none'}."
    publish(PAGE, "collapse", f"{markdown(headings, rows)}\n\n{left_out}")
    highest = [margin for k, margin in enumerate(margins) if k < 5 or margin.ratio > 1.05]
    rows = [
        [
            name,
            f"{ratio:.3f}",
            design.governing,
            ultimate.limit,
            f"{ultimate.least_rho:.2f}",
            f"{ultimate.stiffness_ratio:.2f}",
            f"{(ultimate.critical_factor or np.inf) / ultimate.load_factor:.2f}",
        ]
        for name, ratio, design, ultimate in highest
    ]
    headings = [
        "member",
        "design/collapse",
        "the check's criterion",
        "limit of `collapse`",
        "`least_rho`",
        "`stiffness_ratio`",
        "critical/collapse",
    ]
    publish(PAGE, "highest", markdown(headings, rows))


if __name__ == "__main__":
    for table in (examples, peer, taper, collapse):
        if table.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            table()
