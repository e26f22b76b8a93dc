"""A member with rigid sections that buckles at the load of the real one, whose web bends.

First the restraints that hold the twist of one flange get the web's flexibility in series. If that is not enough, the
lateral, warping and torsional stiffness of the section are scaled down together, to a share r.

The fibres do that by lever arms that are √r times as long, which makes the member follow its buckling curve at the
flexible web's slenderness. A web that bends does not weaken the flanges, so the loads out of the plane take √r too.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from beamstab.analysis.buckling.findings import NoBuckling
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.rigid_sections import rigid_buckling
from beamstab.analysis.distortional.comparison import FlexibleWeb, flexible_web
from beamstab.beam.applicability import has_flexible_web
from beamstab.beam.load_case import OUT_OF_PLANE, LoadCase, in_plane_part, loads_of, with_loads
from beamstab.beam.mesh import coarse_mesh
from beamstab.errors import AnalysisError
from beamstab.model import profiles
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged
from beamstab.model.supports import Restraint

LEAST_SHARE = 1e-3
"""The section's lateral stiffness is not scaled down any further."""
TOLERANCE = 2e-3
"""The share within which the two critical factors agree."""


class Softened(NamedTuple):
    """The member to analyse with rigid sections."""

    member: Member
    """It has any softer restraints, and its scaled loads."""
    lateral_share: float
    """The share of its lateral, warping and torsional stiffness that its section keeps."""
    rigid_factor: float
    """The real member's critical factor with rigid sections, under its loads in the plane. It may be infinite."""
    web: FlexibleWeb
    """The same with a flexible web."""
    is_matched: bool = True
    """False if no softening gives rigid sections the flexible web's factor."""


def _web_compliances(member: Member) -> list[float]:
    """For each restraint, the rotation of the web as a cantilever under a unit torque. It is 0 unless on a flange.

    At a point the web is taken to bend over a length of its own depth.
    """
    section = flanged(member.section)
    assert section is not None
    mesh = coarse_mesh(member)
    top, bottom = mesh.level("top-flange"), mesh.level("bottom-flange")
    depth = float((top - bottom).max())
    thickness = min(profiles.values(section.web_thickness))
    per_length = 4 * (1 - member.material.poisson**2) * depth / (member.material.young * thickness**3)
    compliances = []
    for restraint in member.restraints:
        middle = np.array([sum(restraint.span(member.length)) / 2])
        z, high, low = mesh.interpolate(0, np.array([mesh.level(restraint.level), top, bottom]), middle)[:, 0]
        on_flange = not low + 1e-6 * depth < z + restraint.offset < high - 1e-6 * depth
        holds_twist = on_flange and restraint.stiffness("twist") > 0
        compliances.append(holds_twist * per_length / (1.0 if restraint.x is None else depth))
    return compliances


def _in_series(restraint: Restraint, compliance: float) -> Restraint:
    """The restraint, with this compliance added to that of its twist."""
    if not compliance:
        return restraint
    return restraint.model_copy(update={"twist": 1 / (1 / restraint.stiffness("twist") + compliance)})


def _rigid_factor(member: Member, lateral_share: float) -> float:
    """The critical factor with this share of the section's stiffness. Scaling E and G does that, out of the plane."""
    material = member.material
    moduli = {"E": lateral_share * material.young, "G": lateral_share * material.shear}
    softer = member.model_copy(update={"material": material.model_copy(update=moduli)})
    try:
        return rigid_buckling(softer, BucklingOptions(reverse=False)).load_factor
    except NoBuckling:
        return math.inf
    except AnalysisError:  # The constant loads alone buckle it.
        return 0.0


def _with_lateral_loads(member: Member, factor: float) -> Member:
    """The member with all its loading out of the plane multiplied by `factor`."""

    def scaled(case: LoadCase) -> LoadCase:
        actions = (action._replace(eccentricity=factor * action.eccentricity) for action in case)
        return LoadCase(tuple(action.times(factor, OUT_OF_PLANE) for action in actions))

    return with_loads(member, *map(scaled, loads_of(member)))


def softened(member: Member) -> Softened:
    """The member whose rigid sections have the critical factor that a check would take from its flexible web."""
    from scipy.optimize import brentq

    in_plane = in_plane_part(member)
    if not has_flexible_web(member) or not loads_of(in_plane).factored.acts_in_plane:
        return Softened(member, 1.0, math.inf, FlexibleWeb(applies=False))
    web = flexible_web(in_plane)
    rigid = _rigid_factor(in_plane, 1.0)
    target = web.weighted
    if member.design.model == "vlasov" or not target or target >= min((1 - TOLERANCE) * rigid, web.plateau):
        return Softened(member, 1.0, rigid, web)
    compliances = _web_compliances(member)

    def softer(of: Member, t: float) -> tuple[Member, float]:
        """Below t = 0 the restraints take the share eᵗ of the compliances. Above, the section keeps e⁻ᵗ."""
        restraints = zip(of.restraints, math.exp(min(t, 0)) * np.array(compliances), strict=True)
        in_series = tuple(_in_series(restraint, float(compliance)) for restraint, compliance in restraints)
        return of.model_copy(update={"restraints": in_series}), math.exp(-max(t, 0))

    @cache
    def excess(t: float) -> float:
        if t == 0 and not any(compliances):
            return math.log(min(rigid / target, 1e6))
        ratio = min(max(_rigid_factor(*softer(in_plane, t)) / target, 1e-6), 1e6)
        return 0.0 if abs(ratio - 1) < TOLERANCE else math.log(ratio)

    # Without springs the factor is in proportion to the stiffness, and the first trial is the root.
    last = -math.log(LEAST_SHARE)
    low, high = (0.0, min(excess(0.0), last)) if excess(0.0) > 0 else (-last, 0.0)
    while excess(high) > 0 and high < last:
        low, high = high, min(2 * high + 0.1, last)
    if excess(high) > 0:
        return Softened(member, 1.0, rigid, web, is_matched=False)
    root = low if excess(low) <= 0 else float(brentq(excess, low, high, xtol=TOLERANCE))
    in_series, share = softer(member, root)
    return Softened(_with_lateral_loads(in_series, share**0.5), share, rigid, web)
