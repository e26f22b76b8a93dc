"""A strut of any shape: EN 1993-1-1, 6.3.1, from its lowest critical load. Nothing here depends on how it is drawn."""

import numpy as np

from beamstab.design.critical_factor import CriticalFactors
from beamstab.design.en1993.effective_section import compressed_section
from beamstab.design.en1993.member_sections import LoadedSections, MemberSections
from beamstab.design.en1993.out_of_plane_buckling import uniform_column
from beamstab.design.en1993.section_resistance import PlateResistance
from beamstab.design.forces import AXIAL
from beamstab.design.result import Criterion
from beamstab.design.working import Working
from beamstab.resistance.section_forces import Forces


def _shift_moment(section: PlateResistance, N: float) -> tuple[float, float]:
    """e_N, the shift of the centroid under the compression N, and the effective modulus for the moment N·e_N.

    An angle's local buckle is its torsional mode, which its critical load holds already. So its legs lose only the
    width that the actual stress takes from them, as in EN 1993-1-5, 4.4(4).
    """
    body, steel = section.body, section.steel
    if body.is_angle:
        steel = steel._replace(fy=min(N / float(body.gram[0, 0]), steel.fy))
    effective = compressed_section(body, steel)
    y, z = effective.shift.tolist()
    shift = float(np.hypot(y, z))
    if not shift:
        return 0.0, np.inf
    return shift, 1 / effective.peak_stress(Forces(My=-z / shift, Mz=-y / shift))


def strut_criterion(
    sections: MemberSections, loaded: LoadedSections, critical: CriticalFactors
) -> tuple[Criterion, bool]:
    """The criterion, and whether the strut is on its curve's plateau.

    In class 4 the moment N·e_N is added with the factor k of Annex B for a uniform moment.
    """
    criterion, stocky, slenderness, gamma = uniform_column(sections, loaded, critical, "buckling")
    section = sections.resistances[0]
    assert isinstance(section, PlateResistance)
    N = float(loaded.forces[AXIAL].max())
    shift, modulus = _shift_moment(section, N)
    if not shift:
        return criterion, stocky
    n = criterion.utilisation
    working = Working()
    working.add("e_N", shift, "length", note="the shift of the effective centroid")
    working.add("W_eff", modulus, "modulus", note="for a moment in that direction")
    k = 1 + 0.6 * min(slenderness, 1.0) * n
    working.add("k", k, note="1 + 0.6·min(λ, 1)·n, Table B.1")
    moment_term = working.add(
        "m", gamma * N * shift / (modulus * section.steel.fy), note="γ·N_Ed·e_N/(W_eff·fy)"
    )
    working.add("u", n + k * moment_term, formula="n + k·m")
    return working.appended_to(criterion, "n"), stocky
