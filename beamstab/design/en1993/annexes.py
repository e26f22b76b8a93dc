"""The national annexes to the edition of 2005, read from data/annexes.toml."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import resources
from typing import NamedTuple

from beamstab.arrays import Array
from beamstab.model.design_options import Design
from beamstab.model.material import Material
from beamstab.model.section import Section
from beamstab.resistance.section_forces import Steel, steel_of
from beamstab.sections.forms import PlateForm


class SpecialCase(NamedTuple):
    """An annex's values for 6.3.2.3, for the rolled or the welded I-sections that have equal flanges.

    λLT,0 = lambda_LT0 + lambda_LT0_per_b_h·b/h. Without `curves`, αLT = alpha_LT − alpha_LT_per_b_h·(b/h)·λLT² ≥ 0.
    """

    lambda_LT0: float
    beta: float
    lambda_LT0_per_b_h: float = 0.0
    curves: Sequence[tuple[float, str]] = ()
    """Pairs of the greatest h/b and the curve up to it."""
    alpha_LT: float = 0.0
    alpha_LT_per_b_h: float = 0.0

    def curve(self, h_over_b: float) -> str | None:
        """The letter of the curve, or None if the annex has none for this section."""
        return next((name for limit, name in self.curves if h_over_b <= limit * (1 + 1e-9)), None)

    def covers(self, h_over_b: float) -> bool:
        """Whether the annex has an imperfection factor for this section."""
        return not self.curves or self.curve(h_over_b) is not None


class Annex(NamedTuple):
    """What a national annex sets, and what of it is not applied."""

    title: str
    values: Mapping[str, float]
    """Defaults for keys of [design]."""
    gaps: Sequence[str]
    """What it holds that is not applied. A result lists each among what it has not checked."""
    rolled: SpecialCase | None = None
    welded: SpecialCase | None = None
    strengths: Mapping[str, Sequence[tuple[float, float]]] = {}
    """For each grade, pairs of the greatest thickness and the product standard's yield strength up to it."""


@cache
def _annexes() -> dict[str, Annex]:
    text = resources.files("beamstab").joinpath("data/annexes.toml").read_text("utf-8")
    annexes = {}
    for name, keys in tomllib.loads(text).items():
        special_cases = {key: SpecialCase(**keys[key]) for key in ("rolled", "welded") if key in keys}
        annexes[name] = Annex(**keys | special_cases)
    return annexes


def annex_of(design: Design) -> Annex | None:
    """The annex that a [design] table names, if any."""
    return _annexes()[design.annex] if design.annex else None


def product_strength(design: Design, material: Material, thickness: float) -> float:
    """The yield strength that the annex takes from the grade's product standard. It is infinite if it takes none."""
    annex = annex_of(design)
    if annex is None or material.fy is not None:
        return math.inf
    steps = annex.strengths.get(str(material.grade), ())
    return next((float(fy) for limit, fy in steps if thickness <= limit), math.inf)


def design_steel(
    design: Design, material: Material, section: Section, sizes: Array, edition: int
) -> Steel | None:
    """`steel_of`, with no more than the yield strength that the annex allows."""
    steel = steel_of(material, section, sizes, edition)
    if steel is None:
        return None
    assert isinstance(section.form, PlateForm)
    return steel._replace(fy=min(steel.fy, product_strength(design, material, section.form.thickest(sizes))))
