"""What a check assumed, and what it left out."""

from collections.abc import Iterator

from beamstab.beam.load_case import loads_of
from beamstab.design.en1993.annexes import annex_of
from beamstab.design.en1993.settings import EurocodeSettings
from beamstab.design.en1993.web_criteria import has_web_rules
from beamstab.design.result import Check
from beamstab.model.general_sections import ConstantsSection
from beamstab.model.grades import GRADES
from beamstab.model.member import Member
from beamstab.model.named_sections import flanged, hollow
from beamstab.notices import Notice
from beamstab.resistance.section_forces import MIN_STEEL_MODULUS


def record_material(member: Member, result: Check, settings: EurocodeSettings) -> None:
    """Records the fy, E and G that a check used, and warns if they are not those of a structural steel."""
    material = member.material
    stations = result.stations
    strengths = sorted(set(stations.fy.tolist())) if stations else [result.value("fy")]
    note = ""
    if material.fy is None:
        national = settings.annex.strengths.get(str(material.grade)) if settings.annex else None
        plate = "the thickest plate"
        if isinstance(member.section, ConstantsSection):
            thickness, _ = (national or GRADES[str(material.grade)].strengths)[0]
            plate = f"plates up to {thickness:.0f} mm"
        note = f"{material.grade}, for {plate}"
        source = GRADES[str(material.grade)].source
        if settings.annex and national:
            note += f", by the product standard, as {settings.annex.title} asks"
        elif source:
            note += f", {source}"
        elif str(material.grade).startswith("S"):
            note += ", Table 5.1" if settings.design.edition == 2022 else ", Table 3.1"
    listed = ", ".join(f"{fy:.4g}" for fy in strengths)
    settings.assume("fy", f"{listed} MPa", note, default=material.fy is None)
    settings.assume("E", f"{material.young:.6g} MPa", "", default=material.E is None)
    settings.assume(
        "G",
        f"{material.shear:.5g} MPa",
        f"ν = {material.poisson:.3g}",
        default=not (material.G or material.nu),
    )
    if material.young < MIN_STEEL_MODULUS:
        text = (
            f"E = {material.young:g} MPa is below steel's. EN 1993 and its curves do not apply to this metal."
        )
        settings.warn(Notice("modulus-below-steel", text))
    unusual = [fy for fy in strengths if not 200 <= fy <= 700]
    if unusual:
        text = f"fy = {unusual[0]:g} MPa lies outside the structural steels, S235 to S700, of these rules."
        settings.warn(Notice("strength-out-of-scope", text))


def _not_checked_in_section(member: Member, result: Check) -> Iterator[str]:
    section = member.section
    if isinstance(section, ConstantsSection):
        yield "The class and local buckling: the section's modulus and its whole area were taken as given."
        yield "The web under concentrated loads and reactions (EN 1993-1-5, 6), and flange-induced buckling."
        yield "Shear buckling." if section.Av else "Shear: give section.Av."
        return
    if result.method == "hand" or not has_web_rules(member):
        yield "The web under concentrated loads and reactions (EN 1993-1-5, 6), and flange-induced buckling."
    else:
        yield "The web at a support without a bearing, which is taken to be stiffened; a flange's local bending."
    yield "The strength of stiffeners and end posts, and shear lag."
    shape = flanged(section)
    if hollow(section):
        yield "Distortion of the hollow section under torsion."
    elif shape is None:
        yield "Distortional buckling of the section, and the rules for cold-formed sheet (EN 1993-1-3)."
    elif shape.shape == "box" and result.method in ("second-order", "inelastic"):
        yield "Distortion of the box under torsion."


def not_checked(member: Member, result: Check, no_flexible_web: str) -> Iterator[str]:
    """What a check leaves out, in sentences. `no_flexible_web` is why the web was kept rigid, or else empty."""
    if result.method == "hand":
        yield "Lateral-torsional buckling, second-order effects and imperfections."
        yield "Shear, shear buckling, and the shear stresses of torsion."
    if no_flexible_web:
        yield f"Distortion of the web in buckling: {no_flexible_web}."
    yield from _not_checked_in_section(member, result)
    if loads_of(member).whole.has("push"):
        yield "Sway of the frame round the member: its supports are taken as the file gives them."
    if result.method == "second-order":
        yield "Imperfections in the shape of higher modes, and the loss of stiffness by local buckling or yield."
    if result.method == "inelastic":
        yield "The shear stresses of warping torsion, and a ductility below that of ordinary structural steel."
    yield "The strength of restraints, connections and welds; holes and net sections."
    annex = annex_of(member.design)
    if annex:
        yield from (f"Of {annex.title}: {gap}." for gap in annex.gaps)
