"""The least load factor at which the von Mises stress reaches fy."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from beamstab.analysis.second_order.equilibrium import Equilibrium
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.analysis.second_order.stresses import stress_summary
from beamstab.beam.load_case import loads_of
from beamstab.errors import AnalysisError, InputError
from beamstab.notices import Notice
from beamstab.ritz.limit_factor import limit_factor
from beamstab.sections.forms import PlateForm


class FirstYield(NamedTuple):
    """The outcome of the search. A value that was not found is None."""

    fy: float | None = None
    """The yield strength, in MPa."""
    factor: float | None = None
    """The load factor at first yield."""
    note: Notice | None = None
    """Why there is no factor."""


class _Probe(NamedTuple):
    """What the search knows of one equilibrium."""

    factor: float
    utilisation: float
    """The greatest von Mises stress over fy."""
    margin: float
    """The share of its stiffness that the member has left."""


def _yield_strength(path: EquilibriumPath) -> float | None:
    """The fy of the member's thickest plate, or None if the material has none."""
    mesh = path.equations.mesh
    assert isinstance(mesh.form, PlateForm)
    sizes_at_ends = mesh.sizes[..., [0, -1]].reshape(len(mesh.sizes), -1)
    thickest = round(mesh.form.thickest(sizes_at_ends), 9)
    return mesh.member.material.yield_strength(thickest, mesh.member.design.edition)


def _utilisation(equilibrium: Equilibrium, fy: float) -> float:
    return stress_summary(equilibrium).worst.von_mises / fy


def _next_factor(last: _Probe) -> float:
    """The factor to try next: just past yield if the stress is in proportion to the load, but not far into buckling."""
    growth = 1.02 / max(last.utilisation, 1e-3)
    if last.factor > 1:
        growth += 0.1
    if last.margin < 0.99:
        # The member would buckle at about 1/(1 − margin) times this load.
        toward_buckling = 1 + 0.7 * last.margin / (1 - last.margin)
        growth = min(growth, max(toward_buckling, 1.15))
    return last.factor * min(growth, 1e3)


def _search_on_this_mesh(path: EquilibriumPath, fy: float) -> tuple[float, bool]:
    """The factor at first yield, or else the one at which the search ended, and whether the member yields there.

    The mesh is not refined: a factor beyond yield may lie close to buckling, and need many times the elements.
    """

    @cache
    def probe(factor: float) -> _Probe:
        equilibrium = path.toward(factor, suffices=lambda _: True) if factor else path.history()[0]
        return _Probe(equilibrium.factor, _utilisation(equilibrium, fy), equilibrium.margin)

    guess = 1.0
    if probe(1.0).utilisation > 1:
        # The stress may fall again under more load, so the search starts from the first step that has yielded.
        for step in path.history()[1:]:
            if step.factor < 1 and _utilisation(step, fy) > 1:
                guess = step.factor
                break
    factor = limit_factor(lambda at: probe(at)[:2], guess, lambda at: _next_factor(probe(at)), tolerance=1e-9)
    if math.isinf(factor):
        return factor, False
    return factor, probe(factor).utilisation > 1 - 1e-5


def _search(path: EquilibriumPath, fy: float) -> FirstYield:
    """Searches and refines in turn, until the mesh suits the factor that was found."""
    path.steps = 1
    while True:
        equations = path.equations
        factor, yields = _search_on_this_mesh(path, fy)
        if math.isinf(factor):
            text = "The factored loads cause next to no stress, so first yield was not found."
            return FirstYield(fy, note=Notice("no-stress-to-yield", text))
        last = path.toward(factor if yields else 2 * factor)
        if path.equations is equations:
            break
    if yields:
        return FirstYield(fy, factor)
    text = f"{last.ending} at a load factor of {last.factor:.5g}, before it yields."
    return FirstYield(fy, note=Notice("path-ends-before-yield", text))


def first_yield(path: EquilibriumPath, seek: bool = True) -> FirstYield:
    """The first yield of a member that has plates, or without `seek` only its fy.

    The path has reached 1, and is followed on if need be.
    """
    try:
        fy = _yield_strength(path)
    except InputError as error:
        return FirstYield(note=Notice("first-yield-not-sought", f"First yield was not sought. {error}"))
    if fy is None:
        text = "Give material.grade or material.fy for the load factor at first yield."
        return FirstYield(note=Notice("no-yield-strength", text))
    if not loads_of(path.member).factored:
        text = "Every load is constant, so there is no load factor at first yield."
        return FirstYield(fy, note=Notice("all-loads-constant", text))
    if not seek:
        text = (
            "First yield is sought only for the combination that governs, or for one that is chosen by name."
        )
        return FirstYield(fy, note=Notice("first-yield-not-sought", text))
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _search(path, fy)
    except (AnalysisError, ArithmeticError, np.linalg.LinAlgError) as error:
        return FirstYield(fy, note=Notice("first-yield-not-found", f"First yield was not found. {error}"))
