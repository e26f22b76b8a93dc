"""`respond`: follows the path to a load factor of 1, and reads the result off it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from beamstab.analysis.combinations import Analysis, Failure, analyse, one_by_one
from beamstab.analysis.second_order import findings
from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.first_yield import FirstYield, first_yield
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.analysis.second_order.reactions import reactions
from beamstab.analysis.second_order.result import LoadPath, Response
from beamstab.analysis.second_order.stresses import stress_summary
from beamstab.beam.applicability import as_member
from beamstab.beam.load_case import loads_of
from beamstab.beam.stations import Stations
from beamstab.errors import AnalysisError, InputError
from beamstab.later import Later, changed, later
from beamstab.model.member import Member
from beamstab.notices import Notice
from beamstab.sections.forms import PlateForm

STEPS = 10
"""At least this many points draw the path."""
MAX_ERROR = 1e-2
"""A response whose error is estimated above this is not given."""
ROUND_OFF = 1e-11
"""A maximum below this share of the others of its kind is zero."""
ROW_KEYS = (
    "max_von_mises_stress",
    "max_vertical_displacement",
    "max_lateral_displacement",
    "max_twist",
    "max_major_moment",
    "max_minor_moment",
    "max_bimoment",
)
"""The values in a combination's row."""


def _maxima(equilibrium: Equilibrium) -> tuple[dict[str, Any], dict[str, float]]:
    """The size of each maximum, and its x, by its name in Response. Both are zero for one that is round-off."""
    mesh = equilibrium.equations.mesh
    L = mesh.member.length
    d = equilibrium.samples
    moment = np.abs([d.My, d.Mz, d.B / L, d.N * L, d.st_venant_torque]).max()
    movement = np.abs(
        [d.twist * L, d.lateral_displacement, d.vertical_displacement, d.axial_displacement]
    ).max()
    curves_and_scales = {
        "max_twist": (d.twist, movement / L),
        "max_bimoment": (d.B, moment * L / 100),
        "max_minor_moment": (d.Mz, moment),
        "max_major_moment": (d.My, moment),
        "max_lateral_displacement": (d.lateral_displacement, movement),
        "max_vertical_displacement": (d.vertical_displacement, movement),
    }
    sizes = dict.fromkeys(curves_and_scales, 0.0)
    positions = sizes.copy()
    for name, (curve, scale) in curves_and_scales.items():
        value, x = mesh.peak(0, curve)
        if abs(value) > ROUND_OFF * scale:
            sizes[name] = abs(value)
            positions[name] = x
    return sizes, positions


def _load_path(path: EquilibriumPath, positions: dict[str, float]) -> LoadPath:
    """The three displacements at every step so far, each at the position of its own maximum."""
    x = np.array(
        [positions[f"max_{name}"] for name in ("twist", "lateral_displacement", "vertical_displacement")]
    )
    history = path.history()
    displacements = np.array([step.displacements for step in history])
    at_each_x = Stations(x, x).sample(path.equations.mesh, displacements)  # (steps, displacements, positions)
    return LoadPath(np.array([step.factor for step in history]), *at_each_x.diagonal(axis1=1, axis2=2).T)


def _require_convergence(equilibrium: Equilibrium) -> None:
    """Raises AnalysisError if the estimated error makes the response useless."""
    mesh = equilibrium.equations.mesh
    # An error in a very short element, at a singular point, spoils nothing beyond it.
    weights = np.minimum(100 * mesh.h / mesh.length, 1)[:, 0]
    if not (equilibrium.errors * weights).max() <= MAX_ERROR:
        raise AnalysisError(
            f"The analysis did not converge: its error is about {equilibrium.error:.0%}. "
            'Replace very stiff springs by "fixed", and check the units: bare numbers are N and mm.'
        )


def _notes(notes: list[Notice], yielding: Later[FirstYield]) -> tuple[Notice, ...]:
    """The notes, with the one that says why first yield has no factor."""
    note = yielding().note
    return (*notes, note) if note else tuple(notes)


def _response(path: EquilibriumPath, seek_yield: bool) -> Response:
    equilibrium = path.at(1.0)
    _require_convergence(equilibrium)
    maxima, positions = _maxima(equilibrium)
    # These read the path, so they come before the search for first yield, which extends it and may refine it.
    load_path = _load_path(path, positions)
    warnings = list(findings.warnings(path, equilibrium))
    notes = list(findings.notes(equilibrium))

    envelope = worst = None
    worst_station = 0
    fy = None
    yielding = Later(FirstYield)
    if isinstance(path.member.section.form, PlateForm):
        envelope, worst, worst_station = stress_summary(equilibrium)
        without_search = first_yield(path, seek=False)
        fy = without_search.fy
        yielding = Later(partial(first_yield, path) if seek_yield else partial(FirstYield, *without_search))
        if fy and worst.von_mises > fy:
            text = f"The stress exceeds fy = {fy:.4g} MPa, but the analysis is elastic: a real member yields."
            warnings.append(Notice("stress-above-yield", text))
    return Response(
        **maxima,
        positions=positions,
        max_normal_stress=float(envelope.normal.max()) if envelope else None,
        max_shear_stress=float(envelope.shear.max()) if envelope else None,
        max_von_mises_stress=float(envelope.von_mises.max()) if envelope else None,
        worst_stress=worst,
        yield_strength=fy,
        first_yield_load_factor=yielding.part("factor"),
        reactions=reactions(equilibrium),
        diagrams=equilibrium.diagrams,
        stresses=envelope,
        path=load_path,
        first_order=path.first_order,
        twist_stiffening=path.stiffening,
        error_estimate=equilibrium.error,
        _warnings=tuple(warnings),
        notes=later(_notes, notes, yielding),
        _state=equilibrium,
        _worst_station=worst_station,
    )


def _respond(member: Member, first_order: bool, twist_stiffening: bool, seek_yield: bool) -> Response:
    if not loads_of(member).whole:
        raise InputError("The member has no load to respond to. Add [[loads]].")
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _response(EquilibriumPath(member, first_order, STEPS, twist_stiffening), seek_yield)
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise AnalysisError(
            f"The analysis failed: {error}. Check that sizes, loads and springs are in the right units."
        ) from None


def respond_each(
    members: list[Member], first_order: bool, twist_stiffening: bool
) -> Iterator[Response | Failure]:
    """The response or the error of each of some members that differ only in their loads.

    The search for first yield needs the whole path to be kept, so it is offered only for a single member.
    """
    return one_by_one(
        lambda member: _respond(member, first_order, twist_stiffening, len(members) == 1), members
    )


def _with_first_yield(result: Response) -> Response:
    """The result of several combinations, with the first yield of the one that governs."""
    alone = Later(
        partial(_respond, result.member, result.first_order, result.twist_stiffening, seek_yield=True)
    )
    found = {name: alone.part(name) for name in ("first_yield_load_factor", "notes")}
    rows = tuple(
        replace(row, result=changed(row.result, **found)) if row.name == result.combination else row
        for row in result.combinations
    )
    return changed(result, combinations=rows, **found)


def _severity(response: Response) -> float:
    """The greatest von Mises stress. A section by its constants has none: for it, the greatest movement of a flange."""
    if response.max_von_mises_stress is not None:
        return response.max_von_mises_stress
    member, d = response.member, response.diagrams
    depth = member.section.greatest_depth(member.length) or member.length / 20
    sideways = np.abs(d.lateral_displacement) + np.abs(d.twist) * depth / 2
    return float(np.linalg.norm([sideways, d.vertical_displacement, d.axial_displacement], axis=0).max())


def respond(
    member: Member,
    *,
    first_order: bool = False,
    twist_stiffening: bool = False,
    combination: str | None = None,
) -> Response:
    """The displacements, forces and stresses of an elastic member under its loads, with finite twist.

    The constant loads are applied first, and then the others up to a load factor of 1. Sections keep their shape.

    Args:
        member: The member with its loads, and its imperfection if it has one.
        first_order: Take equilibrium on the unloaded member, instead of on the deformed one.
        twist_stiffening: Add the torque of the fibres that twist stretches, which grows with the cube of its rate.
            It cannot be combined with `first_order`.
        combination: The name of the one load combination to analyse. By default all are, and the result is that of
            the ultimate one with the greatest von Mises stress, or without stresses the greatest movement. First
            yield is sought for that one alone.

    Returns:
        The response at a load factor of 1, in N, mm and rad, with the load factor at first yield.

    Raises:
        InputError: An option is not valid, or the member cannot be analysed as it is given: for example, it has no
            loads, or its section lacks a constant that they need.
        AnalysisError: The analysis does not converge, or the member loses stability below a load factor of 1. In
            the second case the error's `load_factor` is the factor reached.
    """
    member = as_member(member)
    for name, flag in (("first_order", first_order), ("twist_stiffening", twist_stiffening)):
        if flag not in (True, False):
            raise InputError(f"{name} = {flag!r} must be True or False.")
    if first_order and twist_stiffening:
        raise InputError("Twist stiffening is a non-linear effect, so it cannot be first-order. Choose one.")
    solve_each = partial(respond_each, first_order=bool(first_order), twist_stiffening=bool(twist_stiffening))
    analysis = Analysis(solve_each, ROW_KEYS, _severity, lambda loaded, _: not loads_of(loaded).whole)
    result: Response = analyse(member, combination, analysis)
    return _with_first_yield(result) if len(result.combinations) > 1 else result
