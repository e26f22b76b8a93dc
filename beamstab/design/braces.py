"""The force in each spring restraint, and the stiffness at which it is fully effective. No design code is known here.

Both come from analyses with rigid sections, which are made only when the braces are first read.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from beamstab.analysis.distortional.web_buckling import plateau_factor
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.arrays import Array
from beamstab.beam.load_case import in_plane_part, loads_of, under_factor, with_loads
from beamstab.design.critical_factor import rigid_factor
from beamstab.design.forces import InPlaneForces
from beamstab.design.load_parts import leaves_plane
from beamstab.design.result import Brace
from beamstab.errors import AnalysisError, InputError
from beamstab.model.imperfection import Imperfection
from beamstab.model.member import Member
from beamstab.model.supports import LATERAL_FREEDOMS, Restraint
from beamstab.sections.forms import PlateForm

BOW = 1 / 500
"""The bow of a member without an [imperfection], over the longest distance between its lateral supports."""
FULLY_EFFECTIVE = 0.99
"""Springs are fully effective once the critical factor is this share of that with rigid restraints in their place."""
STEP = 30.0
"""The ratio by which the stiffness changes until the answer is bracketed."""
MAX_STEPS = 8
PRECISION = 2e-3
"""The relative precision of that stiffness."""

Kind = tuple[str, bool, str]
"""What makes springs alike: their freedom, whether they act at a point, and their level."""


def _stiffness(restraint: Restraint, freedom: str) -> float:
    return restraint.shear if freedom == "shear" else restraint.stiffness(freedom)


def braces_of(member: Member, rigid: tuple[str, ...] = ()) -> tuple[Brace, ...]:
    """A brace for each spring of each restraint, and for each of the freedoms `rigid` that one holds rigidly."""
    braces = []
    for number, restraint in enumerate(member.restraints):
        for freedom in (*LATERAL_FREEDOMS, "shear"):
            stiffness = _stiffness(restraint, freedom)
            if 0 < stiffness < math.inf or (stiffness and freedom in rigid):
                given = stiffness if stiffness < math.inf else None
                braces.append(Brace(number, freedom, *restraint.span(member.length), given))
    return tuple(braces)


def _imperfections(member: Member) -> list[Imperfection]:
    """The member's own, or else a bow. That is taken to both sides if the loads prefer one."""
    if member.imperfection:
        return [member.imperfection]
    places = sorted({0.0, member.length, *(each.x for each in member.supports if each.stiffness("lateral"))})
    amplitude = BOW * float(np.diff(places).max())
    signs = (1, -1) if any(leaves_plane(member)) else (1,)
    return [Imperfection(shape="bow", amplitude=sign * amplitude) for sign in signs]


def _spring_forces(equilibrium: Equilibrium, springs: Iterable[Brace]) -> Iterator[float]:
    """The size of each spring's force: its stiffness times its greatest stretch."""
    mesh = equilibrium.equations.mesh
    twist, lateral, _ = equilibrium.displacements
    initial = equilibrium.samples.initial_twist
    turned = np.sin(twist + initial) - np.sin(initial)

    @cache
    def stretch(freedom: str, level: str, offset: float) -> Array:
        if freedom in ("twist", "warping"):
            return twist if freedom == "twist" else mesh.slope(twist)
        sway = lateral - (mesh.level(level) + offset - mesh.level("shear-centre")) * turned
        return sway if freedom == "lateral" else mesh.slope(sway)

    for spring in springs:
        restraint = mesh.member.restraints[spring.restraint]
        samples = stretch(spring.freedom, restraint.level, restraint.offset)
        if restraint.x is None:
            size = np.abs(samples[mesh.covered(0, spring.start, spring.end)]).max()
        else:
            size = abs(mesh.at_node(samples, mesh.node(0, restraint.x)))
        yield _stiffness(restraint, spring.freedom) * float(size)


def spring_forces(member: Member, springs: list[Brace], alpha: float) -> list[float] | None:
    """The second-order forces under `alpha` times the loads, over `alpha`. None if there is no such equilibrium."""
    loaded = with_loads(member, alpha * loads_of(member).whole)
    forces = []
    for imperfection in _imperfections(member):
        try:
            equilibrium = EquilibriumPath(loaded.model_copy(update={"imperfection": imperfection})).at(1.0)
        except (InputError, AnalysisError):
            return None
        forces.append(list(_spring_forces(equilibrium, springs)))
    return (np.max(forces, axis=0) / alpha).tolist()


def _with_stiffness(member: Member, springs: list[Brace], stiffness: float) -> Member:
    """The member with this stiffness in all these springs. Rigid sheeting holds its line sideways."""
    restraints = list(member.restraints)
    for spring in springs:
        change: dict[str, object] = {spring.freedom: stiffness}
        if stiffness == math.inf:
            change = (
                {"lateral": "fixed", "shear": 0.0} if spring.freedom == "shear" else {spring.freedom: "fixed"}
            )
        restraints[spring.restraint] = restraints[spring.restraint].model_copy(update=change)
    return member.model_copy(update={"restraints": tuple(restraints)})


def full_stiffness(member: Member, springs: list[Brace]) -> float | None:
    """The least stiffness, the same in all these springs, at which they are fully effective.

    That is when the critical load is all but that of rigid restraints, or else too far beyond yield to matter. The
    stiffness is zero if the springs are not needed for that, and None if there is no critical load to compare.
    """
    from scipy.optimize import brentq

    loaded = under_factor(in_plane_part(member), 1.0)

    def critical(stiffness: float) -> float:
        try:
            return rigid_factor(_with_stiffness(loaded, springs, stiffness))[0]
        except (InputError, AnalysisError):  # Without the springs the member may be a mechanism.
            return 0.0

    forces = InPlaneForces(loaded)
    if not forces.can_buckle:
        return None
    target = FULLY_EFFECTIVE * critical(math.inf)
    if isinstance(member.section.form, PlateForm):
        target = min(target, plateau_factor(forces.mesh, forces.state))
    if not 0 < target < math.inf:
        return None
    if critical(0.0) >= target:
        return 0.0

    @cache
    def excess(logarithm: float) -> float:
        return min(critical(math.exp(logarithm)) / target, 2.0) - 1

    trial = math.log(max(spring.stiffness or 0.0 for spring in springs))
    step = math.copysign(math.log(STEP), -excess(trial))
    for _ in range(MAX_STEPS):
        if excess(trial) * excess(trial + step) <= 0:
            return math.exp(brentq(excess, trial, trial + step, xtol=PRECISION))
        trial += step
    return None


class BraceAnalysis:
    """The braces of a member under one set of loads.

    Args:
        member: The member.
        braces: Its braces, with whatever a design code asks of them.
        alpha: The multiple of the loads at which second-order effects are taken.
    """

    def __init__(self, member: Member, braces: tuple[Brace, ...], alpha: float = 1.0) -> None:
        self.member = member
        self.alpha = alpha
        self._given = braces

    def _kind(self, spring: Brace) -> Kind:
        restraint = self.member.restraints[spring.restraint]
        return spring.freedom, restraint.x is not None, restraint.level

    @cached_property
    def braces(self) -> tuple[Brace, ...]:
        """The braces, with the force and the full stiffness of each that is a spring."""
        springs = [brace for brace in self._given if brace.stiffness is not None]
        if not springs:
            return self._given
        kinds: dict[Kind, list[Brace]] = {}
        for spring in springs:
            kinds.setdefault(self._kind(spring), []).append(spring)
        full = {kind: full_stiffness(self.member, alike) for kind, alike in kinds.items()}
        forces = spring_forces(self.member, springs, self.alpha)
        found = {
            spring: replace(
                spring, force=forces[k] if forces else None, full_stiffness=full[self._kind(spring)]
            )
            for k, spring in enumerate(springs)
        }
        return tuple(found.get(brace, brace) for brace in self._given)
