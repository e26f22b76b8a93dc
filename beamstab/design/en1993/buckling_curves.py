"""The buckling curves of EN 1993-1-1, 6.3, and the tables that choose among them."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from beamstab.design.en1993.annexes import SpecialCase
from beamstab.design.en1993.section_resistance import PlateResistance, SectionResistance
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.working import Working
from beamstab.errors import InputError
from beamstab.model.built_up import has_cap
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged, hollow
from beamstab.model.section import is_uniform

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α of each curve, by Tables 6.1 and 6.3."""
MIN_ROLLED_THICKNESS = 3.0
"""A thinner angle, in mm, is taken to be cold-formed."""
PLATEAU = 0.2
"""The slenderness up to which the curves of 6.3.1.2 and 6.3.2.2 reduce nothing."""


class Curve(NamedTuple):
    """A buckling curve: its letter, the slenderness λ0 at which its plateau ends, and β of 6.3.2.3."""

    name: str
    plateau: float = PLATEAU
    beta: float = 1.0
    factor: float = 0.0
    """The imperfection factor of a curve that has no letter."""

    @property
    def alpha(self) -> float:
        """The imperfection factor α."""
        return IMPERFECTION_FACTORS[self.name] if self.name else self.factor


def reduction_factor(working: Working, curve: Curve, slenderness: float, symbol: str, index: str) -> float:
    """χ by Eqs. (6.49), (6.56) and (6.57), with its steps. `symbol` is that of λ, and `index` the subscript of χ.

    Φ = (1 + α·(λ − λ0) + β·λ²)/2, and χ = 1/(Φ + √(Φ² − β·λ²)), but χ ≤ 1 and χ ≤ 1/λ².
    """
    name, plateau, beta, _ = curve
    alpha = working.add(f"alpha_{index}", curve.alpha, note=f"curve {name}" if name else "")
    phi = (1 + alpha * (slenderness - plateau) + beta * slenderness**2) / 2
    square = f"{symbol}²" if beta == 1 else f"{beta:g}·{symbol}²"
    working.add(f"Phi_{index}", phi, formula=f"(1 + alpha_{index}·({symbol} − {plateau:g}) + {square})/2")
    if slenderness <= plateau:
        return working.add(f"chi_{index}", 1.0, note=f"on the plateau, up to {plateau:g}")
    chi = min(1 / (phi + math.sqrt(max(phi**2 - beta * slenderness**2, 0.0))), 1 / slenderness**2, 1.0)
    formula = f"1/(Phi_{index} + √(Phi_{index}² − {square}))"
    if beta != 1:
        formula = f"min({formula}, {'1, ' if chi == 1 else ''}1/{symbol}²)"
    return working.add(f"chi_{index}", chi, formula=formula)


def partial_factor(working: Working, settings: EurocodeSettings, stocky: bool) -> tuple[str, float]:
    """Adds the partial factor of a buckling criterion to its working, and returns its symbol and its value.

    It is γM1. But on the plateau of a curve only the cross-section counts, by 6.3.1.2(4) and 6.3.2.2(4): that is γM0.
    """
    if stocky:
        note = "buckling reduces nothing, so the section's factor"
        return "gamma_M0", working.add("gamma_M0", settings.gamma_M0, note=note)
    return "gamma_M1", working.add("gamma_M1", settings.gamma_M1)


def flexural_buckling_curves(h: float, b: float, tf: float, *, rolled: bool) -> dict[str, str]:
    """The curves of an I-section about its axes y and z, by Table 6.2, without the better ones for S460.

    Sizes are in mm, and h is the overall depth.
    """
    if not rolled:
        return {"y": "b", "z": "c"} if tf <= 40 else {"y": "c", "z": "d"}
    if h > 1.2 * b and tf <= 40:
        return {"y": "a", "z": "b"}
    if tf <= 100:
        return {"y": "b", "z": "c"}
    return {"y": "d", "z": "d"}


def lateral_torsional_curve(*, rolled: bool, deep: bool, special_case: bool) -> str:
    """The curve of an I-section by Table 6.4, or in the special case of 6.3.2.3 by Table 6.5. `deep` is h/b > 2."""
    if not rolled:
        return "d" if deep else "c"
    if special_case:
        return "c" if deep else "b"
    return "b" if deep else "a"


def _is_square_tube(section: SectionResistance) -> bool:
    """Whether a section is closed, and round, square or wider than it is deep."""
    if not isinstance(section, PlateResistance) or not section.body.outline.closed:
        return False
    if section.shape:
        return section.shape.depth <= section.shape.width * (1 + 1e-9)
    return section.body.gram[1, 1] >= 0.99 * section.body.gram[2, 2]


class MemberCurves:
    """The curves of one member: the user's, or else the tables'. Each is the worst of any station."""

    def __init__(
        self, member: Member, resistances: Sequence[SectionResistance], settings: EurocodeSettings
    ) -> None:
        self.section = member.section
        self.settings = settings
        self.i_shapes = [
            station.shape for station in resistances if station.shape and station.shape.kind == "I"
        ]
        """The sizes at each station of an I-section. The list is empty for any other section."""
        self.is_symmetric_i = bool(self.i_shapes) and all(station.doubly_symmetric for station in resistances)
        """Whether it is an I-section with equal flanges throughout."""
        self.is_hollow = hollow(member.section) is not None
        self.is_exempt = all(map(_is_square_tube, dict.fromkeys(resistances)))
        """Whether 6.3.2.1(2) exempts it from lateral-torsional buckling."""
        self._is_uniform = is_uniform(member.section.dimensions(member.length))
        self.is_angle = all(
            isinstance(station, PlateResistance)
            and station.body.is_angle
            and min(station.body.thicknesses) >= MIN_ROLLED_THICKNESS
            for station in resistances
        )

    @property
    def rolled(self) -> bool:
        """Whether the section is rolled. By default it is if it has root fillets and no cap."""
        shape = flanged(self.section)
        if has_cap(self.section):
            fabrication = self.settings.take("fabrication", "welded", "a cap is welded on")
        elif shape and shape.root_radius:
            fabrication = self.settings.take("fabrication", "rolled", "the section has root fillets")
        else:
            fabrication = self.settings.take("fabrication", "welded", "the section has no root fillets")
        return fabrication == "rolled"

    @property
    def deep(self) -> bool:
        """Whether h/b > 2 anywhere."""
        return any(shape.depth > 2 * shape.width * (1 + 1e-9) for shape in self.i_shapes)

    def flexural(self, axis: Literal["y", "z"]) -> Curve:
        """The curve for flexural buckling about an axis."""
        tube = hollow(self.section)
        if isinstance(self.section, ConstantsSection):
            name, note = "d", "the worst, as the shape is not known"
        elif tube and tube.forming == "hot":
            name, note = "a", "Table 6.2, a hot-finished hollow section"
        elif tube:
            name, note = "c", "Table 6.2, a cold-formed hollow section"
        elif self.is_angle:
            name, note = "b", "Table 6.2, an angle"
        elif not self.i_shapes:
            name, note = "c", "Table 6.2 for channels, tees and solid bars, and taken for any other shape"
        else:
            name = max(
                flexural_buckling_curves(shape.depth, shape.width, shape.tf, rolled=self.rolled)[axis]
                for shape in self.i_shapes
            )
            note = "Table 6.2"
        return Curve(self.settings.take(f"curve_{axis}", name, note))

    @property
    def _depth_ratio(self) -> float:
        """The greatest h/b of an I-section."""
        return max(shape.depth / shape.width for shape in self.i_shapes)

    @property
    def _national_case(self) -> SpecialCase | None:
        """The annex's own values for 6.3.2.3, if it has some for this section."""
        annex = self.settings.annex
        if annex is None or not self.is_symmetric_i:
            return None
        case = annex.rolled if self.rolled else annex.welded
        return case if case and case.covers(self._depth_ratio) else None

    @property
    def special_case(self) -> bool:
        """Whether lateral-torsional buckling follows 6.3.2.3. Raises an InputError if the user asks so in vain."""
        settings = self.settings
        if settings.edition == 2022 and settings.design.clause_LT is None:
            return False
        default, note = "6.3.2.2", "the general case"
        if settings.annex and self._national_case and self._is_uniform:
            default, note = "6.3.2.3", f"{settings.annex.title} has its own values for this section"
        if settings.take("clause_LT", default, note) == "6.3.2.2":
            return False
        if self.settings.edition != 2005:
            raise InputError(
                'design.clause_LT = "6.3.2.3" belongs to the edition of 2005. Omit it, or design.code.'
            )
        if not self.i_shapes and not isinstance(self.section, ConstantsSection):
            raise InputError('design.clause_LT = "6.3.2.3" is for I-sections only. Omit it.')
        return True

    def _lettered(self, name: str, note: str) -> Curve:
        """The user's imperfection factor or curve for lateral-torsional buckling, or else the curve `name`."""
        if self.settings.design.alpha_LT is not None:
            return Curve("", factor=self.settings.take("alpha_LT", 0.0, ""))
        return Curve(self.settings.take("curve_LT", name, note))

    def _national_curve(self, case: SpecialCase, title: str, slenderness: float) -> Curve:
        """The curve of 6.3.2.3 with an annex's values."""
        ratio = self._depth_ratio
        note = f"{title}, h/b = {ratio:.3g}"
        name = case.curve(ratio)
        if name or self.settings.design.curve_LT:
            curve = self._lettered(name or "", note)
        else:
            alpha = max(case.alpha_LT - case.alpha_LT_per_b_h / ratio * slenderness**2, 0.0)
            rule = f"{title}: {case.alpha_LT:g} − {case.alpha_LT_per_b_h:g}·(b/h)·λLT², at least 0"
            curve = Curve("", factor=self.settings.take("alpha_LT", alpha, rule))
        plateau = min(case.lambda_LT0 + case.lambda_LT0_per_b_h / ratio, 0.4)
        return curve._replace(
            plateau=self.settings.take("lambda_LT0", plateau, note),
            beta=self.settings.take("beta", case.beta, title),
        )

    def lateral_torsional(self, slenderness: float) -> Curve:
        """The curve for lateral-torsional buckling. An annex may let it depend on the slenderness."""
        special_case = self.special_case
        annex = self.settings.annex
        case = self._national_case if special_case else None
        if annex and case:
            return self._national_curve(case, annex.title, slenderness)
        if special_case and annex and annex.rolled:
            note = f"{annex.title} has no better value for this section"
            curve = self._lettered("d", note)
            return curve._replace(
                plateau=self.settings.take("lambda_LT0", PLATEAU, note),
                beta=self.settings.take("beta", 1.0, note),
            )
        if self.i_shapes:
            name = lateral_torsional_curve(rolled=self.rolled, deep=self.deep, special_case=special_case)
            table = "6.5" if special_case else "6.4"
            curve = self._lettered(name, f"Table {table}, h/b {'>' if self.deep else '≤'} 2")
        else:
            curve = self._lettered("d", "the worst: Table 6.4 for any shape but an I-section")
        if not special_case:
            return curve
        return curve._replace(
            plateau=self.settings.take("lambda_LT0", 0.4, "recommended"),
            beta=self.settings.take("beta", 0.75, "recommended"),
        )
