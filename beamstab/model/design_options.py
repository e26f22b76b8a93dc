"""The [design] table."""

import math
import re
from typing import Annotated, Any, ClassVar, Literal

from pydantic import GetPydanticSchema

from beamstab.errors import InputError
from beamstab.model import units
from beamstab.model.fields import choice, validated_by
from beamstab.model.table import Table

EN_2005 = "EN 1993-1-1:2005"
EN_2022 = "EN 1993-1-1:2022"
AISC_2022 = "AISC 360-22"
AISC_2016 = "AISC 360-16"
CODES = (EN_2005, EN_2022, AISC_2022, AISC_2016)
CHAPTER_F = "chapter-f"
DESIGN_GUIDE = "dg25"
EUROCODE_METHODS = ("general", "interaction", "second-order", "inelastic", "hand")
AISC_METHODS = (CHAPTER_F, DESIGN_GUIDE)
METHODS = (*EUROCODE_METHODS, *AISC_METHODS)
COMMON_KEYS = ("code", "method", "model", "fabrication", "deflection_limit")
"""The keys of [design] that every code reads. `basis` is AISC's, and all the others are the Eurocode's."""
ANNEXES = ("UK", "DE", "FR")
MODELS = ("vlasov", "distortional")


def _code(value: Any) -> str:
    """The one of CODES that a name such as "EC3", "EN 1993-1-1", 2022 or "AISC 360" means.

    Without a year it is the Eurocode of 2005, or AISC 360-22.
    """
    text = re.sub(r"[\s:_/-]", "", str(value).upper())
    if re.fullmatch(r"(ANSI)?AISC(360)?((20)?(16|22))?", text):
        return AISC_2016 if text.endswith("16") else AISC_2022
    if not text or not re.fullmatch(r"(EN1993(11)?|EC3|EUROCODE3)?(2005|2022)?", text):
        raise InputError(f"is not a code that is covered. Choose from {', '.join(CODES)}.")
    return EN_2022 if text.endswith("2022") else EN_2005


def _deflection_limit(value: Any) -> str | float:
    """A share of the span, spelled as "L/300", or else a length in mm."""
    remedy = 'Write a share of the span, such as "L/300", or a length, such as "20 mm".'
    share = re.fullmatch(r"\s*(?:L|span)\s*/\s*(\d{1,6}(?:\.\d{1,6})?)\s*", str(value), re.IGNORECASE)
    try:
        number = float(share[1]) if share else units.parse(value, units.LENGTH)
    except InputError:
        raise InputError(f"is not a limit. {remedy}") from None
    if number <= 0:
        raise InputError(f"must be above zero. {remedy}")
    return f"L/{number:.12g}" if share else number


def _within(low: float, high: float) -> GetPydanticSchema:
    """Metadata for a field that holds a plain number from `low` to `high`."""

    def validate(value: Any) -> float:
        number = units.parse(value, units.NUMBER)
        if not low <= number <= high:
            raise InputError(f"must lie between {low:g} and {high:g}.")
        return number

    return validated_by(validate, {"type": ["number", "string"], "description": f"From {low:g} to {high:g}."})


Code = Annotated[str, validated_by(_code, {"type": ["string", "integer"], "examples": list(CODES)})]
DeflectionLimit = Annotated[
    str | float,
    validated_by(_deflection_limit, {"type": ["number", "string"], "examples": ["L/300", "20 mm"]}),
]
Curve = Annotated[Literal["a0", "a", "b", "c", "d"], choice("a0", "a", "b", "c", "d")]


class Design(Table):
    """The design code, and overrides of its recommended values. A check lists the default of each key omitted.

    The numbers have no unit. Clauses and tables are those of EN 1993-1-1:2005.

    Args:
        code: "EN 1993-1-1:2005", the default, or "EN 1993-1-1:2022", with its own class limits, moduli of class 3,
            lateral-torsional curve, bows, strengths of thick plates and clause numbers. Or "AISC 360-22" or
            "AISC 360-16", which take only `basis`, `method`, `model`, `fabrication` and `deflection_limit`.
        basis: For AISC 360: "LRFD", the default, or "ASD".
        annex: "UK", "DE" or "FR": the national annex to the edition of 2005, which changes the defaults below.
        method: "general", "interaction", "second-order", "inelastic" or "hand". Default: general; interaction under
            minor-axis moments without torsion; second-order if the member otherwise twists or sways at once.
            For AISC 360: "chapter-f", the default for a prismatic member between rigid braces, or else "dg25".
        model: The critical factor to use. "vlasov" keeps sections rigid, and "distortional" takes the lower of
            that and a flexible web's. By default the flexible web governs where it is notably lower.
        gamma_M0: The partial factor on the resistance of sections, from 0.5 to 5. Default: 1.
        gamma_M1: The partial factor on the resistance to buckling, from 0.5 to 5. Default: 1.
        fabrication: "rolled" or "welded", which chooses the curves of an I-section. Default: rolled if it has root
            fillets.
        curve_y: The curve for flexural buckling about the major axis: "a0", "a", "b", "c" or "d". Default:
            Table 6.2 for an I-section, without the better curves of S460; "d" for a section by its constants;
            else "c".
        curve_z: The same about the minor axis.
        curve_LT: The curve for lateral-torsional buckling. Default: Table 6.4 or 6.5 for an I-section, else "d".
        alpha_LT: The imperfection factor of that curve as a number, from 0 to 2, in place of `curve_LT`.
        clause_LT: "6.3.2.2", the default, or "6.3.2.3" for rolled and equivalent welded I-sections.
        lambda_LT0: The length of the plateau in 6.3.2.3, from 0 to 0.4. Default: 0.4.
        beta: The factor β of 6.3.2.3, from 0.75 to 1. Default: 0.75.
        kc: The correction for the moment diagram in 6.3.2.3, from 0.6 to 1. Default: Table 6.6, or 1.
        bow_factor: The factor k of 5.3.4(3) on the bows of Table 5.1, from 0.5 to 5. Default: 0.5, or 1 with
            compression.
        eta: The factor η of the shear area, from 1 to 1.2. Default: 1.2 up to S460, else 1.
        end_post: "non-rigid", the default, or "rigid", for shear buckling.
        deflection_limit: The greatest deflection under each service combination: a share of each span or overhang,
            such as "L/300", or a length in mm. By default no deflection is checked.

    Raises:
        InputError: With a line for each fault.
    """

    code: Code | None = None
    basis: Annotated[Literal["LRFD", "ASD"], choice("LRFD", "ASD")] | None = None
    annex: Annotated[str, choice(*ANNEXES)] | None = None
    method: Annotated[str, choice(*METHODS)] | None = None
    model: Annotated[str, choice(*MODELS)] | None = None
    gamma_M0: Annotated[float, _within(0.5, 5)] | None = None
    gamma_M1: Annotated[float, _within(0.5, 5)] | None = None
    fabrication: Annotated[Literal["rolled", "welded"], choice("rolled", "welded")] | None = None
    curve_y: Curve | None = None
    curve_z: Curve | None = None
    curve_LT: Curve | None = None
    alpha_LT: Annotated[float, _within(0, 2)] | None = None
    clause_LT: Annotated[Literal["6.3.2.2", "6.3.2.3"], choice("6.3.2.2", "6.3.2.3")] | None = None
    lambda_LT0: Annotated[float, _within(0, 0.4)] | None = None
    beta: Annotated[float, _within(0.75, 1)] | None = None
    kc: Annotated[float, _within(0.6, 1)] | None = None
    bow_factor: Annotated[float, _within(0.5, 5)] | None = None
    eta: Annotated[float, _within(1, 1.2)] | None = None
    end_post: Annotated[Literal["rigid", "non-rigid"], choice("rigid", "non-rigid")] | None = None
    deflection_limit: DeflectionLimit | None = None

    synonyms: ClassVar[dict[str, str]] = {
        "edition": "code",
        "nationalannex": "annex",
        "gammam0": "gamma_M0",
        "gammam1": "gamma_M1",
    }

    @property
    def is_aisc(self) -> bool:
        """Whether `code` is an edition of AISC 360."""
        return self.code in (AISC_2022, AISC_2016)

    @property
    def edition(self) -> int:
        """The year of the EN 1993-1-1 whose tables `section`, `respond` and `collapse` read. With AISC it is 2005."""
        return 2022 if self.code == EN_2022 else 2005

    def refuse_other_codes_keys(self) -> None:
        """Raises an InputError, with a line for each, if a key or the method belongs to a code that is not `code`."""
        code = self.code or EN_2005
        given = self.to_dict()
        methods: tuple[str, ...]
        if self.is_aisc:
            other, methods = EN_2005, AISC_METHODS
            keys = [key for key in given if key not in (*COMMON_KEYS, "basis")]
        else:
            other, methods = AISC_2022, EUROCODE_METHODS
            keys = [key for key in given if key == "basis"]
        switch = f'or give design.code = "{other}".'
        faults = [f"design.{key} = {given[key]!r} is not a key of {code}. Omit it, {switch}" for key in keys]
        if self.method not in (None, *methods):
            faults.append(
                f'method = "{self.method}" is not one of {code}. Choose from {", ".join(methods)}; {switch}'
            )
        if faults:
            raise InputError("\n".join(faults))

    def allowed_deflection(self, span: float) -> float:
        """The deflection that `deflection_limit` allows in a span of this length, both in mm. Without one, any."""
        limit = self.deflection_limit
        if isinstance(limit, str):
            return span / float(limit.removeprefix("L/"))
        return limit or math.inf
