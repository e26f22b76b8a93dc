"""Members in PyLTB (github.com/jorgeluismedina/LTBeamN, commit 49ccf62), which is not a dependency.

It works in N and m, with overall depths, and its forces are positive upward.
"""

import math
import sys
from collections.abc import Callable
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

import beamstab as bs
from beamstab.beam.load_case import Action, loads_of
from beamstab.beam.mesh import first_nodes, subdivided
from beamstab.model import profiles
from beamstab.model.named_sections import flanged
from beamstab.model.section import is_uniform

ELEMENTS = 10
"""The least number of elements in a member. With so many the example tapered-beam is 0.3 % low."""
RIGID = 1e13
"""The stiffness of a spring that stands for a fixed restraint off the axis, in N/m or N·m/rad."""

_LEVELS = {"centroid": 0, "shear-centre": 1, "mid-web": 0, "bottom": 2, "top": 3, "top-flange": 3}
_LATERAL = ("lateral", "lateral_rotation", "twist", "warping")
_TO_METRES = np.array([1e3, 1e-3, 1e-3, 1e-9])
"""Takes a stiffness in each of those freedoms from N and mm."""


def can_hold(member: bs.Member) -> bool:
    """Whether it is a doubly symmetric I on rigid supports, with point restraints and plain transverse loads."""
    section = flanged(member.section)
    if section is None or section.shape != "I" or section.top != section.bottom:
        return False
    _, *plates = dimensions = section.dimensions(member.length)
    if not is_uniform(dimensions if section.align != "centre" else plates):
        return False
    factored, constant = loads_of(member)
    freedoms = ("vertical", "rotation", *_LATERAL)
    return (
        all(
            support.stiffness(freedom) in (0, math.inf) for support in member.supports for freedom in freedoms
        )
        and all(each.x is not None and not each.offset for each in member.restraints)
        and not constant
        and not factored.has("push", "weight", "moment")
    )


def solver(checkout: Path, member: bs.Member) -> Callable[[], float]:
    """A function that builds the member in PyLTB and gives its load factor. The input is made beforehand."""
    if str(checkout) not in sys.path:
        sys.path.insert(0, str(checkout))
    names = ["model", "material", "sections.section_ms", "solvers.static", "solvers.stability"]
    model, material, sections, static, stability = (import_module(f"src.{name}") for name in names)

    section: Any = flanged(member.section)
    corners = first_nodes(member)
    x = np.array(subdivided(corners, np.ceil(np.diff(corners) * ELEMENTS / member.length)))
    height, b, tf, _, _, tw, r = np.hstack([section.sizes_at(each, member.length) for each in x]) / 1e3
    depth = height if section.h is None else height + tf
    sizes = np.array([depth, b, b, tw, tf, tf, r, r]).T.tolist()
    is_tapered = np.ptp(depth) > 0
    elements = np.array([[is_tapered, 0, k, k + 1] for k in range(len(x) - 1)])

    def node(at: float | None) -> int:
        return int(np.abs(x - at).argmin()) if at is not None else 0

    def place(action: Action) -> list[float]:
        """The columns for the heights of a load along x and along z."""
        inset = tf[0] / 2 if action.level == "top-flange" else 0.0
        return [0, _LEVELS[action.level], 0, action.offset / 1e3 - inset]

    in_plane = [
        [node(each.x), k == 0, each.stiffness("vertical") > 0, each.stiffness("rotation") > 0]
        for k, each in enumerate(member.supports)
    ]
    lateral = [[node(each.x), *(each.stiffness(name) > 0 for name in _LATERAL)] for each in member.supports]
    springs = [
        [
            node(each.x),
            _LEVELS[each.level],
            *np.minimum(_TO_METRES * list(map(each.stiffness, _LATERAL)), RIGID),
        ]
        for each in member.restraints
    ]
    loads = loads_of(member).whole
    at_nodes = [[node(each.start), *place(each), 0, -each.down, 0] for each in loads.points]
    along = []
    for k, ends in enumerate(pairwise(x.tolist())):
        # An element takes one line load. Those of a workload member are all at one level.
        acting = [each for each in loads.lines if each.start < sum(ends) / 2 < (each.end or 0)]
        if acting:
            start, end = -1e3 * np.sum([profiles.between(each.down, ends) for each in acting], axis=0)
            along.append([k, *place(acting[0]), 0, start, 0, end])

    def solve() -> float:
        beam = model.StabilityModel()
        beam.add_materials([material.Material(E=1e6 * member.material.young, nu=0.3, dens=1.0)])
        if is_tapered:
            beam.add_sections([sections.ISection_MS(*each) for each in sizes])
        else:
            beam.add_sections([sections.ISection_MS(*sizes[0])] * len(sizes))
        beam.add_nodes(x / 1e3)
        (beam.add_tapered_elements if is_tapered else beam.add_uniform_elements)(elements)
        beam.add_verax_restraints(np.array(in_plane))
        beam.add_lator_restraints(np.array(lateral))
        for add, rows in (
            (beam.add_lateral_springs, springs),
            (beam.add_nodal_loads, at_nodes),
            (beam.add_elem_loads, along),
        ):
            if rows:
                add(np.array(rows))
        static.StaticSolver(beam).solve()
        (buckling := stability.StabilitySolver(beam)).solve()
        return float(buckling.mu_crs[0])

    return solve
