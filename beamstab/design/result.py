"""The result of a member check, and its parts. All values are in N, mm and rad."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, Literal

from beamstab.arrays import Array
from beamstab.errors import InputError
from beamstab.model.fields import suggestion
from beamstab.notices import Notice
from beamstab.result import MemberResult

if TYPE_CHECKING:
    from beamstab.design.braces import BraceAnalysis

CriterionKind = Literal[
    "section",
    "shear",
    "buckling",
    "in-plane-buckling",
    "stability",
    "collapse",
    "patch",
    "flange-induced",
    "deflection",
    "interaction",
    "proportions",
]
"""What a criterion guards: a section under its normal forces, or in shear; the member by a buckling curve, out of its
plane or in it; its elastic stability; its collapse; the web under a concentrated force, or under its compressed flange;
or the deflection in service. AISC 360 adds the interaction of Chapter H, and its limits on a section's proportions."""


@dataclass(frozen=True)
class Step:
    """One line of a calculation.

    Attributes:
        symbol: The name of the value, such as "M_b_Rd".
        value: The value, in N, mm and rad.
        kind: The kind of quantity, such as "moment". It is empty for a plain number.
        formula: How the value follows from the steps before it, in their symbols. An input has none.
        note: What the value means, or where it comes from. It may be empty.
    """

    symbol: str
    value: float
    kind: str
    formula: str
    note: str


@dataclass(frozen=True)
class Criterion:
    """One requirement of a check, at the station that governs it.

    Attributes:
        name: What is checked, such as "lateral-torsional buckling".
        clause: The clauses that are applied. They are those of the code in use, unless another source is named.
        utilisation: The effect of the loads over the design resistance. The criterion is met up to 1.
        x: The governing station, in mm. It is None for a criterion of the whole member.
        steps: The calculation. Its last step is the utilisation.
        kind: "section", "shear", "buckling", "in-plane-buckling", "stability", "collapse", "patch", "flange-induced",
            "deflection", "interaction" or "proportions". A program should decide on this, and not on the name.
        combination: The name of the load combination that it is for, or None if the member has none.
    """

    name: str
    clause: str
    utilisation: float
    x: float | None
    steps: tuple[Step, ...]
    kind: CriterionKind
    combination: str | None = None


@dataclass(frozen=True)
class MomentFactor:
    """The factor for the shape of the moment diagram in one segment between restraints.

    Attributes:
        symbol: "C_my", "C_mz" or "C_mLT"; in AISC 360, "C_b".
        start: Where the segment starts, in mm.
        end: Where it ends, in mm.
        moments: The moments at its start, in its middle and at its end, in N·mm.
        value: The factor.
        note: The row of the code's table that gives it, or why the safe value was taken. For C_b, the flange.
    """

    symbol: str
    start: float
    end: float
    moments: tuple[float, float, float]
    value: float
    note: str


@dataclass(frozen=True)
class Brace:
    """One freedom that a restraint holds, with what is asked of it.

    Stiffnesses are in the units of the member file. A force is in N, or a couple in N·mm; that of a continuous
    restraint is per mm, except for the shear in sheeting.

    Attributes:
        restraint: The restraint's index in the member's `restraints`.
        freedom: "lateral", "twist", "lateral_rotation", "warping" or "shear".
        start: Where it starts, in mm.
        end: Where it ends. That is `start` for a restraint at a point.
        stiffness: The stiffness that the member gives it, or None if it is rigid.
        force: The greatest second-order force in a spring, with the member's imperfection or else a bow of L/500.
            None if it is rigid, or if the member loses its stability below its loads.
        full_stiffness: The stiffness with which all springs of its kind and level give 99 % of the critical load that
            rigid ones would, or else an elastic critical strain of 3 %, which is far beyond yield. None if it is rigid,
            or if there is no critical load.
        required_stiffness: What Appendix 6 of AISC 360 asks. None in the Eurocode, or where `note` says why.
        required_strength: Likewise.
        note: The appendix's clause, or why it has no answer.
    """

    restraint: int
    freedom: str
    start: float
    end: float
    stiffness: float | None
    force: float | None = None
    full_stiffness: float | None = None
    required_stiffness: float | None = None
    required_strength: float | None = None
    note: str = ""


def _envelope(cases: Sequence[Brace]) -> Brace:
    """One brace under several load combinations. A force or a need that is unknown in one is unknown in all."""

    def greatest(values: list[float | None]) -> float | None:
        return None if None in values else max(value or 0.0 for value in values)

    needs = [math.inf if each.required_stiffness is None else each.required_stiffness for each in cases]
    return replace(
        cases[needs.index(max(needs))],
        force=greatest([each.force for each in cases]),
        full_stiffness=max(
            (each.full_stiffness for each in cases if each.full_stiffness is not None), default=None
        ),
        required_strength=greatest([each.required_strength for each in cases]),
    )


@dataclass(frozen=True)
class Setting:
    """A value that the check used.

    Attributes:
        key: A key of the member file's [design] table, or the name of an assumption.
        value: A plain number, or a text that includes any unit.
        default: Whether beamstab chose the value, and not the user.
        note: Where the value comes from. It may be empty.
    """

    key: str
    value: float | str
    default: bool
    note: str


@dataclass(frozen=True, eq=False)
class StationValues:
    """Forces, resistances and utilisations along the member. Each array has one value for each station.

    The names are the Eurocode's. In AISC 360, N, My and Mz are the required strengths Pr, Mrx and Mry, of second order;
    N_Rk and My_Rk are the nominal strengths Pn and Mn, with buckling; V_Rd is the available strength Vc; and the
    utilisation is H1-1 with each station's own ratios.

    Attributes:
        x: The stations, in mm. A place where a force or the section jumps comes twice.
        section_class: The class of the section under its forces, from 1 to 4. None in AISC 360.
        fy: The yield strength, in MPa.
        N: The axial force, in N, positive in compression.
        My: The major-axis moment, in N·mm, positive sagging.
        Mz: The minor-axis moment, in N·mm, positive when it compresses the +y side.
        B: The bimoment, in N·mm².
        Vz: The vertical shear force, in N, with the sign of dMy/dx.
        N_Rk: The characteristic resistance to N, in N. It is zero if the section's area is not known.
        My_Rk: The characteristic resistance to My, in N·mm. Like N_Rk, it is for the class and the sense of the force
            at the station, without shear or member buckling.
        V_Rd: The design resistance to Vz, in N: with shear buckling, under the moments given, and without torsion.
            It is None if shear is not checked.
        utilisation: The utilisation of the section under all its forces.
        shear_utilisation: The utilisation in shear.
    """

    x: Array
    section_class: Array | None
    fy: Array
    N: Array
    My: Array
    Mz: Array
    B: Array
    Vz: Array
    N_Rk: Array
    My_Rk: Array
    V_Rd: Array | None
    utilisation: Array
    shear_utilisation: Array


@dataclass(frozen=True, kw_only=True)
class Check(MemberResult):
    """The result of `check`, in N and mm. Load factors multiply the loads that are not constant.

    With load combinations it is the check of the ultimate one with the greatest utilisation, so it is met only if all
    are. Its `load_factor` is the least of them all. With a limit on the deflection, the worst service combination adds
    its criterion, and is the result's `combination` if that governs.

    Attributes:
        method: "general", "interaction", "second-order", "inelastic" or "hand"; in AISC 360 the route, "chapter-f" or
            "dg25"; or "service" for a service combination alone.
        passed: Whether the member meets the check under its loads as given.
        utilisation: The greatest utilisation of any criterion, under the loads as given.
        load_factor: The factor at which the check is just met. It is zero if the constant loads alone fail it.
        collapse_estimate: A rule of thumb for what `collapse` computes. Only the second-order method gives one.
        interaction_utilisation: Beside the general method's utilisation, that which the interaction method gives.
            It plays no part in the verdict. None in any other method, or if the interaction method does not apply.
        governing: The name of the governing criterion.
        clause: The clause of the governing criterion.
        position: The governing station, in mm. It is None if the criterion concerns the whole member.
        section_class: The class at the governing station, from 1 to 4. AISC 360, and the inelastic and hand methods,
            have none.
        critical_factor: The elastic critical factor out of the plane, with rigid sections. None if there is none.
        flexible_web_factor: The same with a flexible web. None if there is none, or if it is not known.
        criteria: Every requirement that was checked, with its calculation.
        segments: The interaction method's moment factors, for each segment between restraints; or Chapter F's Cb.
        stations: Forces, resistances and utilisations along the member, under the worst ultimate combination. The
            inelastic and hand methods have none.
        settings: The values that the check used, whether given or assumed.
        not_checked: What the check leaves out, in sentences.
        warnings: What the user must know to trust the verdict, in sentences.
    """

    method: str
    passed: bool
    utilisation: float
    load_factor: float
    collapse_estimate: float | None = None
    interaction_utilisation: float | None = None
    governing: str
    clause: str
    position: float | None
    section_class: int | None
    critical_factor: float | None = None
    flexible_web_factor: float | None = None
    criteria: tuple[Criterion, ...]
    segments: tuple[MomentFactor, ...] = ()
    stations: StationValues | None = field(default=None, repr=False)
    settings: tuple[Setting, ...] = ()
    not_checked: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    _braces: "tuple[BraceAnalysis, ...]" = field(default=(), repr=False, compare=False)
    """The analysis of the braces under each ultimate combination."""
    _is_aisc: bool = field(default=False, repr=False)

    _deferred: ClassVar[tuple[str, ...]] = ("braces",)

    @property
    def braces(self) -> tuple[Brace, ...]:
        """The spring restraints, and in AISC 360 the rigid braces too, under the worst of the ultimate combinations.

        Springs take further analyses, which are made when this is first read.
        """
        return tuple(map(_envelope, zip(*(analysis.braces for analysis in self._braces), strict=True)))

    @property
    def _units(self) -> str:
        return "US" if self._is_aisc else "SI"

    def value(self, symbol: str) -> float:
        """An intermediate value of the calculation, in N and mm, from the first criterion that has it.

        Args:
            symbol: The symbol of a step, such as "M_b_Rd".

        Raises:
            InputError: If no criterion has such a step.
        """
        values = {step.symbol: step.value for criterion in self.criteria[::-1] for step in criterion.steps}
        if symbol not in values:
            raise InputError(f"This check has no value {symbol!r}. {suggestion(symbol, sorted(values))}")
        return values[symbol]

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write the stations as CSV, in N and mm.

        Args:
            path: The file to write.

        Raises:
            InputError: If the check has no stations.
        """
        from beamstab.io.check_csv import write_stations

        write_stations(self, path)
