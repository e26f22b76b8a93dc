"""`collapse`: from a member to its collapse load."""

import math
from collections.abc import Iterator

import numpy as np

from beamstab.analysis.combinations import Analysis, Failure, analyse, one_by_one
from beamstab.analysis.distortional.comparison import not_compared, refuse_unseen_buckling
from beamstab.analysis.inelastic.cells import Segments
from beamstab.analysis.inelastic.distortion import Softened, softened
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.result import LoadPath
from beamstab.beam import input_warnings
from beamstab.beam.applicability import ALL_CONSTANT, as_member
from beamstab.beam.load_case import COMPONENTS, loads_of
from beamstab.beam.mechanisms import refuse_in_plane_mechanism
from beamstab.beam.sharing import shared
from beamstab.beam.stations import Stations
from beamstab.design.collapse.assumptions import Assumptions, assumptions, refuse_without_fibres
from beamstab.design.collapse.fibre_member import LIMITS, FibreMember, Parts, Run
from beamstab.design.collapse.meshes import first_mesh
from beamstab.design.collapse.result import Collapse, Spread
from beamstab.design.collapse.search import TOLERANCE, Search, Shape, refined
from beamstab.design.collapse.shear import MemberShear
from beamstab.errors import AnalysisError, InputError
from beamstab.model.member import Member
from beamstab.notices import Notice
from beamstab.ritz.eigen import Indefinite
from beamstab.ritz.threads import one_thread

MAX_ERROR = 0.03
"""A factor that the last refinement changed by more than this share is not given."""
STOCKY = 0.4
"""Up to this slenderness a mode takes no strength: the λ_LT,0 of EN 1993-1-1, 6.3.2.3."""
ROW_KEYS = ("load_factor", "limit", "position", "max_plastic_strain", "critical_factor")
"""The values in a combination's row."""


class ConstantLoadsCollapse(AnalysisError):
    """The member does not carry its constant loads."""


def _worst_station(run: Run) -> int:
    """The station at which the limit is reached, or else the one that has yielded most."""
    point = run.path.last
    if run.limit in LIMITS:
        usages = run.member.usages(run.equations, point)
        measure = usages[usages.max(1).argmax()]
    else:
        measure = point.history.plastic.equivalent.max(1)
        if not measure.any():
            measure = np.abs(point.history.stress).max(1)
    return int((measure >= (1 - 1e-6) * measure.max()).argmax())


def _load_path(run: Run) -> tuple[LoadPath, list[float]]:
    """The twist, the sway and the deflection along the path, and their greatest sizes at collapse."""
    stations = Stations(np.zeros(0), np.zeros(0))
    points = run.path.points
    shapes = np.array([Equilibrium(run.equations, point.state, stations).displacements for point in points])
    shapes = shapes.reshape(len(points), 3, -1)
    at_collapse = shapes[next(k for k, point in enumerate(points) if point is run.path.last)]
    places = np.abs(at_collapse).argmax(1)
    factors = np.minimum([point.factor for point in points], run.path.factor)
    return LoadPath(factors, *shapes[:, range(3), places].T), np.abs(at_collapse).max(1).tolist()


def _warnings(member: Member, model: Softened, run: Run, error: float) -> Iterator[Notice]:
    if run.limit == "bifurcation":
        yield Notice(
            "bifurcation",
            "The path ends at a bifurcation, in a mode that the imperfection does not excite. A real member is "
            "imperfect in that shape too, and may carry less."
            + (" Omit [imperfection], to try the buckling modes." if member.imperfection else ""),
        )
    if run.limit in ("twist", "slope"):
        yield Notice("deformation-limit", f"The load still rises where the {run.limit} reaches its limit.")
    if run.path.factor > run.member.critical * (1 + TOLERANCE):
        yield Notice(
            "post-buckling",
            f"The member buckles elastically at a load factor of {run.member.critical:.4g}, and carries more only "
            "with large sway and twist. No design should count on that.",
        )
    if error > TOLERANCE:
        yield Notice("not-settled", f"The load factor changed by {error:.1%} in the last refinement.")
    if model.web.applies and model.web.weighted is None:
        yield not_compared(model.web.reason)
    if member.design.model == "vlasov" and model.web.matters(model.rigid_factor):
        yield Notice(
            "flexible-web-lower",
            f"With a flexible web the critical factor is {model.web.weighted:.4g}. Rigid sections were asked for, and "
            'are on the unsafe side. Leave out model = "vlasov".',
        )
    yield from model.web.caveats
    yield from input_warnings.one_flange_held(member)
    yield from input_warnings.assumptions(member)


def _notes(model: Softened, assumed: Assumptions, member: Member, rho: float) -> Iterator[Notice]:
    yield from assumed.notes
    if model.lateral_share < 1 or model.member is not member:
        rigid = f"from {model.rigid_factor:.4g} " if math.isfinite(model.rigid_factor) else ""
        text = f"The web's distortion lowers the elastic critical factor {rigid}to {model.web.weighted:.4g}."
        yield Notice("softened-for-web", f"{text} The model was softened to match that.")
    if rho < 1:
        text = f"Slender plates buckle locally: their compressed fibres yield at as little as {rho:.2f}·fy."
        yield Notice("slender-plates", text)


def _result(member: Member, parts: Parts, assumed: Assumptions, search: Search, shape: Shape) -> Collapse:
    """The result for the imperfection `shape`, which is the worst of the `search`."""
    run, error = refined(parts, search.worst)
    model, fibres, point = parts.softened, run.member, run.path.last
    if not run.carries_constant_loads:
        raise ConstantLoadsCollapse(
            f"The constant loads alone collapse the member, at {run.path.factor:.3g} times their value. "
            "Reduce them, or let the load factor multiply them."
        )
    if run.limit == "lost" or not error <= MAX_ERROR:
        raise AnalysisError(
            f"The path could not be followed to its end: it was last found at a load factor of {run.path.factor:.3g}. "
            'Replace very stiff springs by "fixed", or give the material some `hardening`.'
        )
    if not model.is_matched and model.web.weighted and run.path.factor > STOCKY**2 * model.web.weighted:
        raise AnalysisError(
            f"The member buckles by bending its web, at a load factor of {model.web.weighted:.4g}, and its restraints "
            "let no rigid section do the like. Use `check`, or stiffen the web."
        )
    station = _worst_station(run)
    path, (twist, lateral, vertical) = _load_path(run)
    area = fibres.cells.area
    has_yielded = point.history.plastic.equivalent > 0
    yielded = (area * has_yielded).sum(1) / area.sum(1)
    spread = Spread(fibres.mesh.x.ravel(), yielded, fibres.plastic_strain(point))
    rho = float(np.where((area > 0) & has_yielded & (point.history.stress < 0), fibres.plates.rho, 1.0).min())
    fy = float(fibres.fy[station, 0])
    return Collapse(
        load_factor=run.path.factor,
        limit=run.limit,
        position=float(spread.x[station]),
        max_plastic_strain=float(spread.plastic_strain.max()),
        max_twist=twist,
        max_lateral_displacement=lateral,
        max_vertical_displacement=vertical,
        critical_factor=fibres.critical if math.isfinite(fibres.critical) else None,
        stiffness_ratio=model.lateral_share,
        least_rho=rho,
        yield_strength=fy,
        residual_stress=assumed.pattern.name,
        residual_peak=fy if assumed.pattern.peak is None else assumed.pattern.peak,
        imperfection="none" if not shape.amplitude else "mode" if shape.mode else "bow",
        amplitude=shape.amplitude,
        in_plane_amplitude=shape.in_plane_amplitude,
        error_estimate=error,
        path=path,
        spread=spread,
        warnings=tuple(_warnings(member, model, run, error)),
        notes=tuple(_notes(model, assumed, member, rho)),
        _member=member,
        _run=run,
        _station=station,
    )


def _refuse_inapplicable(member: Member) -> None:
    refuse_without_fibres(member)
    refuse_in_plane_mechanism(member)
    loads = loads_of(member)
    if not loads.whole.has(*COMPONENTS):
        raise InputError("The member has no load, so there is nothing to factor. Add [[loads]].")
    if not loads.factored.has(*COMPONENTS):
        raise InputError(ALL_CONSTANT)


def _solve(member: Member) -> Collapse:
    segments = shared(member, "segments", lambda: Segments(member))
    assumed = assumptions(member, segments)
    model = softened(member)
    refuse_unseen_buckling(member, model.web, model.rigid_factor)
    mesh = first_mesh(model.member)
    if model.web.weighted == 0 and member.design.model != "vlasov":
        raise Indefinite
    parts = Parts(model, segments, assumed.pattern, MemberShear(member))
    first = FibreMember(parts, mesh, fineness=1.0)
    search = Search(first, assumed.bow)
    return _result(member, parts, assumed, search, search.worst_imperfection().shape)


def collapse_under(member: Member) -> Collapse:
    """The collapse of a member under one set of loads."""
    _refuse_inapplicable(member)
    try:
        with one_thread(), np.errstate(over="raise", invalid="raise", divide="raise"):
            return _solve(member)
    except Indefinite:
        raise ConstantLoadsCollapse(
            "The constant loads alone buckle the member. Reduce them, or let the load factor multiply them."
        ) from None
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise AnalysisError(
            f"The analysis failed: {error}. Check that sizes, loads and springs are in the right units."
        ) from error


def collapse_each(members: list[Member]) -> Iterator[Collapse | Failure]:
    """The collapse or the error of each of some members that differ only in their loads."""
    return one_by_one(collapse_under, members)


def collapse(member: Member, *, combination: str | None = None) -> Collapse:
    """The greatest load that a member carries, with yield, residual stresses and imperfections.

    The constant loads are applied first. The result has no partial factor: for a design, use `check`.

    Args:
        member: The member. Its section needs plates, and its material a yield strength. Without an `imperfection` of
            its own it gets its buckling modes, at L/1000. `material.residual_stress` and `material.hardening` are read.
        combination: The name of the one load combination to analyse. By default all are, and the result is that of
            the ultimate one with the least load factor.

    Returns:
        The load factor at collapse, what limits it, and the path, in N, mm and rad.

    Raises:
        InputError: The member is a mechanism, or lacks plates, a yield strength or a load to factor.
        AnalysisError: The constant loads alone are too much, or the path cannot be followed.
    """
    analysis = Analysis(
        collapse_each,
        ROW_KEYS,
        lambda result: -result.load_factor,
        lambda loaded, _: not loads_of(loaded).whole.has(*COMPONENTS),
    )
    result: Collapse = analyse(as_member(member), combination, analysis)
    return result
