"""The working of the cross-section's two criteria, at their worst stations.

The utilisations come from `SectionInteraction`. This module only writes down the steps that lead to them.
"""

import math

import numpy as np

from beamstab.arrays import Array
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.plastic_rules import BOX, I_SECTION, TUBE, PlasticRule
from beamstab.design.en1993.section_interaction import SectionInteraction
from beamstab.design.forces import AXIAL, BIMOMENT, MAJOR, MINOR
from beamstab.design.result import Criterion
from beamstab.design.working import Working
from beamstab.resistance.section_forces import Forces

_FORCE_KINDS = {"N": "force", "My": "moment", "Mz": "moment", "B": "bimoment"}
_MODULI = {"N": ("A", "area"), "My": ("W_y", "modulus"), "Mz": ("W_z", "modulus"), "B": ("W_w", "inertia")}
"""The symbol of each force's modulus, and its kind of quantity."""
_POSITIVE = {"N": "compression", "My": "sagging", "Mz": "minor axis", "B": "bimoment"}
_NEGATIVE = _POSITIVE | {"N": "tension", "My": "hogging"}
_BASES = {1: "plastic", 2: "plastic", 3: "elastic", 4: "effective"}
"""The kind of modulus in each class."""

_LEAST_DIVISOR = 1e-30
"""Stands for a utilisation of zero where the forces are divided by it."""


def worst_station(values: Array) -> int:
    """The first station at which the values are greatest, to within rounding."""
    return int((values >= values.max() * (1 - 1e-9)).argmax())


def add_normal_forces(
    working: Working, sections: MemberSections, loaded: LoadedSections, k: int, always: str = ""
) -> list[str]:
    """Adds each normal force that acts at station k, with its characteristic resistance, and returns their names.

    The force that `always` names is added even if it is zero.
    """
    section_class = int(loaded.classes[k])
    fy = working.add("fy", sections.fy[k], "stress")
    cos_slope = sections.cos_slope[k]
    strength = "fy"
    if cos_slope < 1:
        working.add("cos_theta", cos_slope, note="slope of the flanges")
        strength += "·cos_theta"
    terms = loaded.terms[:, k]
    acting = []
    for row, name in enumerate(Forces._fields):
        if not terms[row] and name != always:
            continue
        acting.append(name)
        force = loaded.shifted[row, k]
        note = _NEGATIVE[name] if force < 0 else _POSITIVE[name]
        if force != loaded.forces[row, k]:
            note += ", with N·eN"
        working.add(f"{name}_Ed", abs(force) if terms[row] else 0.0, _FORCE_KINDS[name], note=note)

        resistance = loaded.resistance[row, k]
        modulus, kind = _MODULI[name]
        gross = name == "N" and (section_class < 4 or force < 0)
        basis = "gross" if gross else _BASES[section_class]
        if name == "My" and section_class == 3 and sections.interpolates_class_3:
            basis = "between plastic and elastic, by Annex B"
        working.add(modulus, resistance / fy / cos_slope, kind, note=f"{basis}, class {section_class}")
        working.add(f"{name}_Rk", resistance, _FORCE_KINDS[name], f"{modulus}·{strength}")
    return acting


def _normal_clause(acting: list[str], N: float) -> str:
    """The clause for these normal forces: the linear sum, bending, compression or tension."""
    if len(acting) != 1:
        return "6.2.1(7)"
    if acting != ["N"]:
        return "6.2.5"
    return "6.2.4" if N > 0 else "6.2.3"


def _add_reduction_by_shear(
    working: Working, interaction: SectionInteraction, k: int, u: Array, acting: list[str]
) -> None:
    """Adds the resistances with the web at (1 − ρ)·fy, by 6.2.8, under the forces divided by u."""
    loaded = interaction.loaded
    working.add(
        "V_lim", interaction.V[k] / u[k], "force", note="the shear force when the section reaches its limit"
    )
    working.add(
        "V_w_Rd", interaction.web_resistance(u)[k], "force", note="of the web, less what torsion takes"
    )
    rho = working.add("rho", interaction.rho(u)[k], formula="min(2·V_lim/V_w_Rd − 1, 1)²")
    for name in acting:
        row = Forces._fields.index(name)
        kind = _FORCE_KINDS[name]
        whole = loaded.resistance[row, k]
        flanges = working.add(
            f"{name}_f", loaded.flange_resistance[row, k], kind, note="of the flanges alone"
        )
        working.add(
            f"{name}_V", whole - rho * (whole - flanges), kind, f"{name}_Rk − rho·({name}_Rk − {name}_f)"
        )


def _add_reduced_moments(
    working: Working, interaction: SectionInteraction, k: int, gamma_symbol: str
) -> None:
    """Adds MN,Rd and the left side of Eq. (6.41) under the forces as given, as a hand calculation has them."""
    loaded = interaction.loaded
    gamma = interaction.gamma.normal
    rule = PlasticRule(*(values[k] for values in interaction.rule))
    n, my, mz = gamma * loaded.terms[:BIMOMENT, k]
    working.add("n", n, formula=f"{gamma_symbol}·N_Ed/N_Rk" if n else "", note="" if n else "no axial force")
    if n >= 1:
        return
    formulas = {
        I_SECTION: ("min((1 − n)/(1 − a_w/2), 1)", "(1 − (max(n − a_w, 0)/(1 − a_w))²)"),
        BOX: ("min((1 − n)/(1 − a_w/2), 1)", "min((1 − n)/(1 − a_f/2), 1)"),
        TUBE: ("", ""),
    }[int(rule.family)]
    if rule.family == BOX and mz:
        working.add("a_f", min(float(rule.flange_share), 0.5), note="(A − 2·h·tw)/A, at most 0.5")
    for axis, row, left, formula in zip("yz", (MAJOR, MINOR), rule.moments_left(n), formulas, strict=True):
        if loaded.terms[row, k]:
            working.add(
                f"M_N_{axis}_Rd",
                left * loaded.resistance[row, k] / gamma,
                "moment",
                formula and f"{formula}·M{axis}_Rk/{gamma_symbol}",
                "" if formula else "1 − n to the power 1.7, times the plastic moment",
            )
    if my and mz:
        alpha, beta = rule.exponents(n)
        working.add("alpha_N", alpha, note="the exponent on My,Ed/MN,y,Rd")
        working.add("beta_N", beta, note="the exponent on Mz,Ed/MN,z,Rd")
        working.add(
            "sum_N", rule.left_side(n, my, mz), note="the left side of Eq. (6.41), under the loads as given"
        )


def _add_plastic_utilisation(
    working: Working, interaction: SectionInteraction, k: int, gamma_symbol: str, with_shear: bool
) -> None:
    """Adds the steps of 6.2.9.1. The utilisation has a formula only for N and My on a section with flanges."""
    rule = interaction.rule
    if rule.family[k] != TUBE:
        working.add("a_w", min(rule.web_share[k], 0.5), note="(A − 2·b·tf)/A, at most 0.5")
    formula = ""
    if not with_shear:
        _add_reduced_moments(working, interaction, k, gamma_symbol)
        if rule.family[k] != TUBE and not interaction.loaded.terms[MINOR, k]:
            moment = f"{gamma_symbol}·My_Ed/My_Rk"
            formula = f"max({moment}, n + (1 − a_w/2)·{moment})"
    note = "all the forces, divided by this, just meet the clause"
    working.add("u", interaction.section_utilisation[k], formula=formula, note=note)


def _normal_criterion(interaction: SectionInteraction, name: str, gamma_symbol: str) -> Criterion:
    """The criterion of the normal forces, with what shear and torsion take from the resistance to them."""
    sections, loaded = interaction.sections, interaction.loaded
    u = interaction.section_utilisation
    k = worst_station(u)
    working = Working()
    acting = add_normal_forces(working, sections, loaded, k)
    clause = "6.2.9.1" if interaction.is_plastic[k] else _normal_clause(acting, loaded.forces[AXIAL, k])

    index = "Rk"
    divisor = np.maximum(u, _LEAST_DIVISOR)
    if acting and interaction.rho(divisor)[k]:
        _add_reduction_by_shear(working, interaction, k, divisor, acting)
        index = "V"
        clause += ", 6.2.8"
        if math.isfinite(interaction.V_bw[k]):
            clause += "; EN 1993-1-5, 7.1"

    working.add(gamma_symbol, interaction.gamma.normal)
    total = " + ".join(f"{force}_Ed/{force}_{index}" for force in acting) or "0"
    formula = f"{gamma_symbol}·({total})" if len(acting) > 1 else f"{gamma_symbol}·{total}"
    if loaded.relief[k] < 1 - 1e-9:
        working.add("r", loaded.relief[k], note="the greatest elastic stress is this share of the sum")
        formula = f"r·{formula}"
    if interaction.tau_wall[k] > 1e-6 * u[k] * interaction.tau_Rd[k]:
        note = "from torsion and Vy, in the worst wall, over its χw"
        working.add("tau_Ed", interaction.tau_wall[k], "stress", note=note)
        working.add("tau_Rd", interaction.tau_Rd[k], "stress", note="fy/(√3·γM0)")
        clause += ", 6.2.7"
        formula = f"√(({formula})² + (tau_Ed/tau_Rd)²)"
    if interaction.is_plastic[k]:
        _add_plastic_utilisation(working, interaction, k, gamma_symbol, with_shear=index == "V")
    else:
        working.add("u", u[k], formula=formula)
    return working.criterion("section", name, clause, sections.x[k])


def _add_shear_buckling(working: Working, interaction: SectionInteraction, k: int) -> None:
    """Adds the steps to Vb,Rd at station k, by EN 1993-1-5, 5.2 to 5.4."""
    panel = interaction.sections.panels[k]
    working.add("h_w", panel.hw, "length")
    working.add("t_w", panel.tw, "length", note="the least of the panel")
    if math.isinf(panel.length):
        working.add("k_tau", panel.k_tau, note="stiffened at the supports only")
    else:
        working.add("a", panel.length, "length", note="between stiffeners")
        formula = "5.34 + 4·(h_w/a)²" if panel.length >= panel.hw else "4 + 5.34·(h_w/a)²"
        working.add("k_tau", panel.k_tau, formula=formula)
    tau_cr = interaction.sections.fy[k] * (0.76 / panel.slenderness) ** 2
    working.add("tau_cr", tau_cr, "stress", note="kτ·190 GPa·(tw/hw)²")
    working.add("lambda_w", panel.slenderness, formula="0.76·√(fy/tau_cr)")
    formula = (
        "0.83/lambda_w" if math.isclose(panel.chi * panel.slenderness, 0.83) else "1.37/(0.7 + lambda_w)"
    )
    working.add("chi_w", panel.chi, formula=formula)
    working.add("A_w", panel.area, "area", note="Σ hw·tw at the station")
    working.add("gamma_M1", interaction.gamma.shear_buckling)
    working.add("V_bw_Rd", interaction.V_bw[k], "force", "chi_w·fy·A_w/(√(3)·gamma_M1)")
    if not interaction.V_bf_0[k]:
        working.add("V_b_Rd", interaction.V_bw[k], "force", "V_bw_Rd")
        return
    u = np.maximum(interaction.shear_buckling_utilisation, _LEAST_DIVISOR)
    note = "of flanges without stress: bf·tf²·fy/(c·γM1), Eq. (5.8)"
    working.add("V_bf_0", interaction.V_bf_0[k], "force", note=note)
    m_f = min(interaction.flange_utilisation[k] / u[k], 1)
    working.add("m_f", m_f, note="M/Mf,Rd at the limit, the greatest of the panel")
    working.add("V_bf_Rd", interaction.V_bf(u)[k], "force", "V_bf_0·(1 − m_f²)")
    working.add("V_max", interaction.V_max[k], "force", note="η·fy·hw·tw/(√3·γM1)")
    working.add("V_b_Rd", interaction.V_b(u)[k], "force", "min(V_bw_Rd + V_bf_Rd, V_max)")


def _shear_criterion(interaction: SectionInteraction) -> Criterion:
    """The criterion of the web in shear: by 6.2.6, with any torsion, and with any shear buckling."""
    sections = interaction.sections
    k = worst_station(interaction.shear_utilisation)
    working = Working()
    note = "with any share that sloping flanges add" if sections.opening_rate[k] else ""
    V_Ed = working.add("V_Ed", interaction.V[k], "force", note=note)
    fy = working.add("fy", sections.fy[k], "stress")
    gamma = working.add("gamma_M0", interaction.gamma.shear)
    V_pl = interaction.V_pl[k]
    working.add("A_v", V_pl * 3**0.5 * gamma / fy, "area", note=sections.shear_areas[k].rule)
    working.add("V_pl_Rd", V_pl, "force", "A_v·fy/(√(3)·gamma_M0)")

    name = "shear"
    clause = "6.2.6"
    web_force = "V_Ed"
    formula = "V_Ed/V_pl_Rd"
    has_torsion = interaction.shear_yield_utilisation[k] > V_Ed / V_pl * (1 + 1e-7)
    if has_torsion:
        tau_Rd = working.add("tau_Rd", interaction.tau_Rd[k], "stress", "fy/(√(3)·gamma_M0)")
        tau_t = working.add("tau_t", interaction.tau_t[k], "stress", note="St Venant's, on the web's faces")
        working.add("tau_f", interaction.tau_f[k], "stress", note="of the web's other shear flows")
        note = "to solve Eqs. (6.26) to (6.28) for u"
        working.add("t", tau_t / (2.5 * tau_Rd), formula="tau_t/(2.5·tau_Rd)", note=note)
        clause += ", 6.2.7(9)"
        web_force = "(V_Ed + tau_f·A_w)"
        formula = "t + √(t² + (V_Ed/V_pl_Rd + tau_f/tau_Rd)²)"
    if math.isfinite(interaction.V_bw[k]):
        _add_shear_buckling(working, interaction, k)
        name = "shear buckling"
        clause += "; EN 1993-1-5, 5"
        formula = f"max({formula}, {web_force}/V_b_Rd)"
    working.add("u", interaction.shear_utilisation[k], formula=formula)
    return working.criterion("shear", name, clause, sections.x[k])


def section_criteria(interaction: SectionInteraction, name: str, gamma_symbol: str) -> list[Criterion]:
    """The criterion of the normal forces, and then that of shear, unless there is no shear or no shear area.

    Args:
        interaction: The utilisations of the stations.
        name: The name of the first criterion.
        gamma_symbol: The symbol of the partial factor on normal stress.
    """
    criteria = [_normal_criterion(interaction, name, gamma_symbol)]
    if interaction.shear_utilisation.max() > 1e-9 * interaction.utilisation:
        criteria.append(_shear_criterion(interaction))
    return criteria
