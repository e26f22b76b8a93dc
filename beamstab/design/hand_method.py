"""The first-order hand method of the thesis on warping and local buckling, Appendix A.

It adds the stresses of bending and of warping, each on its own effective mid-line section, for a simple span of
I-section under one eccentric load at mid-span. It knows nothing of buckling of the member or of second-order effects.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from beamstab.analysis.distortional.comparison import FlexibleWeb
from beamstab.beam.load_case import Action, loads_of
from beamstab.design import critical_factor
from beamstab.design.en1993 import plate_rules
from beamstab.design.en1993.out_of_plane_buckling import is_simple_span
from beamstab.design.en1993.section_resistance import PlateResistance, Shape
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.result import Check
from beamstab.design.working import Working, verdict
from beamstab.errors import InputError
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged
from beamstab.model.placement import SAME_PLACE
from beamstab.model.section import is_uniform
from beamstab.notices import Notice
from beamstab.sections.named import TrueForm

# The thesis's fit to its Table 2, with more digits than it prints.
FIT_BETA = -0.0125418
"""β in the exponent δ = α + β·L, with L in metres."""
FIT_GAMMAS = (0.0142762, 51.5042, 1.04947)
"""γ1, γ2 and γ3 in α = γ1·ln(X − γ2) + γ3."""

UNSAFE = Notice(
    "hand-method-unsafe",
    "The hand method CAN BE UNSAFE. It is first-order and ignores buckling of the member: on long spans it gives up "
    "to 1.4 times the collapse load of a shell model. Design with --method second-order.",
)


class Beam(NamedTuple):
    """The sizes of the beam, in mm, and its yield strength, in MPa."""

    h: float
    """The distance between the mid-lines of the flanges."""
    b: float
    tf: float
    tw: float
    L: float
    e: float
    """The eccentricity of the load."""
    fy: float

    def plate_slenderness(self, c_over_t: float, k_sigma: float) -> float:
        """λp = (c/t)/(28.4·ε·√kσ), by EN 1993-1-5, 4.4(2)."""
        return c_over_t / (28.4 * math.sqrt(235 / self.fy * k_sigma))


def _inapplicable(member: Member) -> Iterator[str]:
    """The reasons why the method does not apply to the member, if it does not."""
    shape = flanged(member.section)
    if not (shape and shape.shape == "I" and shape.top == shape.bottom):
        yield "section is not an I with equal flanges"
    elif member.section is not member.section.bare:
        yield "section has a cap or a haunch"
    elif isinstance(member.section.form, TrueForm):
        yield "section has sloping flanges"
    elif member.section.overrides:
        yield "section gives It or Iw, where the method has formulas of its own"
    elif not is_uniform(shape.dimensions(member.length)):
        yield "section varies along the member"
    if not is_simple_span(member):
        yield "supports are not two plain forks at the ends"
    action, *others = loads_of(member).whole
    at_mid_span = action.end is None and abs(action.start / member.length - 0.5) <= SAME_PLACE
    if others or not at_mid_span or action.lateral or not action.down:
        yield "loads are not one vertical point load at mid-span"
    elif member.restraints and action.eccentricity:
        yield "restraints would change the twist"


def _outstand_reduction(working: Working, beam: Beam, index: str, psi: float) -> float:
    """ρ of half a flange under the stress ratio ψ. The symbols of its steps end in `index`."""
    k = working.add(f"k_{index}", 1.7 / (3 + psi), formula=f"1.7/(3 + {psi:g})")
    slenderness = beam.plate_slenderness(beam.b / 2 / beam.tf, k)
    working.add(f"lambda_{index}", slenderness, formula=f"b/(2·t_f·28.4·epsilon·√(k_{index}))")
    rho = plate_rules.reduction_factor("tip", psi, slenderness)
    formula = f"(lambda_{index} − 0.188)/lambda_{index}²" if rho < 1 else ""
    return working.add(f"rho_{index}", rho, formula=formula, note="compressed outstands")


def _bending_stresses(working: Working, beam: Beam, M: float) -> tuple[float, float]:
    """The stresses M·z/Iy,eff in the compressed flange and in the other. The flange is reduced first, then the web.

    Heights are measured from the flange in tension.
    """
    h, b, tf, tw, *_ = beam
    compressed_flange = _outstand_reduction(working, beam, "M", 1.0) * b * tf
    neutral_axis = (compressed_flange * h + tw * h**2 / 2) / (compressed_flange + b * tf + tw * h)

    psi = working.add("psi_web", -neutral_axis / (h - neutral_axis), note="with the reduced flange")
    k = plate_rules.buckling_factor("internal", psi)
    slenderness = working.add("lambda_web", beam.plate_slenderness(h / tw, k), note=f"kσ = {k:.4g}")
    rho = working.add("rho_web", plate_rules.reduction_factor("internal", psi, slenderness))
    # The web loses the strip between these two heights.
    high, low = (h * (1 - share) for share in plate_rules.lost_strip("internal", psi, rho))

    area = compressed_flange + b * tf + tw * (h - high + low)
    first_moment = compressed_flange * h + tw * (h**2 - high**2 + low**2) / 2
    second_moment = compressed_flange * h**2 + tw * (h**3 - high**3 + low**3) / 3
    z = working.add(
        "z_eff", first_moment / area, "length", note="the effective centroid, above the flange in tension"
    )
    Iy = working.add("I_y_eff", second_moment - area * z**2, "inertia")
    return M * (h - z) / Iy, M * z / Iy


def _warping_stresses(working: Working, beam: Beam, P: float, E: float, G: float) -> tuple[float, float]:
    """The stresses B·ω/Iw,eff at the compressed tips, which are reduced, and at the tips in tension."""
    h, b, tf, tw, L, e, _ = beam
    It = working.add("I_t", 1.1 * (2 * b * tf**3 + h * tw**3) / 3, "inertia", "1.1·(2·b·t_f³ + h·t_w³)/3")
    Iw = working.add("I_w", tf * b**3 * h**2 / 24, "warping_constant", "t_f·b³·h²/24")
    nu = working.add("nu", L / 2 * math.sqrt(G * It / (E * Iw)), formula="L/2·√(G·I_t/(E·I_w))")
    twist = P * e * L**3 / (16 * E * Iw) * (nu - math.tanh(nu)) / nu**3
    working.add("phi", twist, "angle", "P·e·L³/(16·E·I_w)·(nu − tanh(nu))/nu³")

    rho = _outstand_reduction(working, beam, "W", 0.0)
    flange_area = (1 + rho) * b * tf
    area = flange_area + h * tw
    omega_tip = h * b / 4
    omega_mean = flange_area * (rho - 1) * omega_tip / 2 / area
    It_eff = 1.1 * (flange_area * tf**2 + h * tw**3) / 3
    working.add("I_t_eff", It_eff, "inertia", "1.1·((1 + rho_W)·b·t_f³ + h·t_w³)/3")
    Iw_eff = flange_area * omega_tip**2 * (1 - rho + rho**2) / 3 - area * omega_mean**2
    working.add("I_w_eff", Iw_eff, "warping_constant")

    B = working.add("B", P * e * L / 4 - G * It_eff * twist, "bimoment", "P·e·L/4 − G·I_t_eff·phi")
    omega_c = working.add("omega_c", rho * omega_tip - omega_mean, "area", note="at the reduced tips")
    omega_t = working.add("omega_t", omega_tip + omega_mean, "area", note="at the tips in tension")
    return B * omega_c / Iw_eff, B * omega_t / Iw_eff


def shape_parameter(h: float, b: float, tf: float, tw: float) -> float:
    """The thesis's X = √(A/Iy^1.5), with A and Iy in metres. The sizes are those of `Beam`, in mm."""
    A = (2 * b * tf + h * tw) * 1e-6
    Iy = (b * tf * h**2 / 2 + tw * h**3 / 12) * 1e-12
    return math.sqrt(A / Iy**1.5)


def _fitted_exponent(working: Working, beam: Beam, load: Action, E: float) -> float:
    """δ of the thesis's Eq. (5.4). Raises an InputError for a beam unlike those that it was fitted to."""
    h, b, tf, tw, L, e, fy = beam
    X = shape_parameter(h, b, tf, tw)
    # The value, the least and the greatest of the fitted beams, and the share by which it may lie outside them.
    ranges = {
        "the depth": (h + tf, 400, 400, 0.021),
        "the flanges' width": (b, 200, 200, 0.01),
        "the flanges' thickness": (tf, 4, 8, 1e-6),
        "the web's thickness": (tw, 3, 5, 1e-6),
        "length": (L, 3500, 7500, 1e-6),
        "the eccentricity": (e, 100, 100, 0.01),
        "fy": (fy, 355, 355, 0.01),
        "E": (E, 210e3, 210e3, 0.01),
        "X = √(A/Iy^1.5)": (X, shape_parameter(392, 200, 8, 5), shape_parameter(396, 200, 4, 5), 1e-6),
    }
    faults = []
    for name, (value, low, high, slack) in ranges.items():
        if not low * (1 - slack) <= value <= high * (1 + slack):
            upper = f" to {high:.5g}" if high > low else ""
            faults.append(f"{name} is {value:.5g}, not {low:.5g}{upper}")
    pressed_side = "top" if load.down > 0 else "bottom"
    if load.offset or load.level.split("-")[0] != pressed_side:
        faults.append("the load does not press on a flange, without an offset")
    if faults:
        raise InputError(
            f"The fitted exponent holds only for beams like the 16 that it was fitted to: {'; '.join(faults)} "
            "(in N and mm). Omit --fitted."
        )
    working.add("X", X, note="√(A/Iy^1.5), in metres")
    gamma_1, gamma_2, gamma_3 = FIT_GAMMAS
    alpha = gamma_1 * math.log(X - gamma_2) + gamma_3
    working.add("alpha", alpha, formula=f"{gamma_1}·ln(X − {gamma_2}) + {gamma_3}")
    return working.add("delta", alpha + FIT_BETA * L / 1000, note=f"α − {-FIT_BETA}·L, with L in metres")


def _calculation(member: Member, shape: Shape, fy: float, gamma_M0: float, fitted: bool) -> Working:
    """The steps from the sizes of the beam to its utilisation at mid-span."""
    working = Working()
    [load] = loads_of(member).whole
    beam = Beam(
        h=working.add("h", shape.depth - shape.tf, "length"),
        b=working.add("b", shape.width, "length"),
        tf=working.add("t_f", shape.tf, "length"),
        tw=working.add("t_w", shape.tw, "length"),
        L=working.add("L", member.length, "length"),
        e=working.add("e", abs(load.eccentricity), "length"),
        fy=fy,
    )
    P = working.add("P", abs(load.down), "force")
    E = working.add("E", member.material.young, "stress")
    G = working.add("G", member.material.shear, "stress")
    working.add("fy", fy, "stress")
    working.add("epsilon", math.sqrt(235 / fy), note="√(235 MPa/fy)")

    bending_c, bending_t = _bending_stresses(working, beam, P * beam.L / 4)
    warping_c, warping_t = _warping_stresses(working, beam, P, E, G)
    if bending_t + warping_t > bending_c + warping_c:
        stress = working.add("sigma_M", bending_t, "stress", "P·L·z_eff/(4·I_y_eff)", "at the tip in tension")
        stress += working.add("sigma_W", warping_t, "stress", "B·omega_t/I_w_eff")
    else:
        stress = working.add(
            "sigma_M", bending_c, "stress", "P·L·(h − z_eff)/(4·I_y_eff)", "at the compressed tip"
        )
        stress += working.add("sigma_W", warping_c, "stress", "B·omega_c/I_w_eff")

    symbol = "P_u"
    capacity = working.add(symbol, P * fy / stress, "force", "P·fy/(sigma_M + sigma_W)")
    if fitted:
        symbol = "P_fit"
        capacity **= _fitted_exponent(working, beam, load, E)
        working.add(symbol, capacity, "force", note="P_u to the power δ, in newtons")
    working.add("gamma_M0", gamma_M0)
    working.add("u", gamma_M0 * P / capacity, formula=f"gamma_M0·P/{symbol}")
    return working


def _with_buckling(
    result: Check, factors: critical_factor.CriticalFactors, settings: EurocodeSettings
) -> Check:
    """The check with its critical factors. The method ignores them, but a member that buckles must not pass."""
    consequence = "The check is not met if that is below 1." if factors.weight else "It was not used."
    settings.warn(*factors.warnings(consequence))
    critical = factors.factor
    if critical < max(result.load_factor, 1):
        ending = ": the check is not met, whatever the utilisation." if critical < 1 else "."
        text = f"The member buckles at a load factor of {critical:.4g}, which this method ignores{ending}"
        settings.warn(Notice("hand-method-ignores-buckling", text))
    return replace(
        result,
        passed=result.passed and critical >= 1,
        critical_factor=critical_factor.finite(factors.rigid),
        flexible_web_factor=critical_factor.finite(factors.flexible),
    )


def hand_check(member: Member, settings: EurocodeSettings, fitted: bool) -> tuple[Check, FlexibleWeb]:
    """The check by the hand method, and the flexible web's factors. `fitted` adds the exponent of Eq. (5.4)."""
    reasons = "; ".join(_inapplicable(member))
    if reasons:
        raise InputError(
            "The hand method is for a uniform I-section between forks, under one load at mid-span: "
            f"{reasons}. Use --method second-order."
        )
    sizes = member.section.sizes_at(0.0, member.length)
    section = PlateResistance(member, sizes, settings.design.edition, planar=True)
    assert section.shape
    settings.warn(UNSAFE)
    settings.assume(
        "section", "mid-line", "no welds or fillets; It = 1.1·Σ b·t³/3; the load's level plays no part"
    )
    clause = "thesis, Appendix A"
    if fitted:
        clause += " and Eq. (5.4)"
        text = "The exponent is a fit to collapse loads, and has no margin of safety."
        settings.warn(Notice("fit-without-margin", text))

    working = _calculation(member, section.shape, section.steel.fy, settings.gamma_M0, fitted)
    criterion = working.criterion("section", "stress at a flange's tip", clause, member.length / 2)
    result = Check(method="hand", load_factor=1 / criterion.utilisation, **verdict([criterion], None))

    web = critical_factor.flexible_factors(member)
    rigid, _ = critical_factor.rigid_factor(member)
    factors = critical_factor.CriticalFactors(rigid, web.weighted, settings.design.model)
    return _with_buckling(result, factors, settings), web
