"""What a check to AISC 360 refuses, what it assumes, and what it leaves out."""

from collections.abc import Iterator

from beamstab.beam.load_case import loads_of
from beamstab.design import load_parts
from beamstab.design.aisc360.settings import AiscSettings
from beamstab.design.aisc360.shape import MemberShapes, is_rolled
from beamstab.design.demand import Demand
from beamstab.errors import InputError
from beamstab.model.design_options import EN_2005
from beamstab.model.grades import KSI
from beamstab.model.member import Member
from beamstab.model.named_sections import RolledSection, flanged
from beamstab.notices import Notice

MODULUS = 29_000 * KSI
"""The E of the standard, in MPa."""
STRENGTHS = 30 * KSI, 100 * KSI
"""The range of Fy among the steels of A3.1."""
_SHAPE_NAMES = {"T": "a tee", "plates": "drawn by its plates", "constants": "given by its constants"}


def _other_shape(member: Member) -> str:
    """Why the section is not an I of three plates, or "" if it is one."""
    section = member.section
    plates = flanged(section)
    if plates is None or plates.shape != "I":
        if isinstance(section, RolledSection):
            return f'section.name = "{section.name}" is not an I-section'
        shape = str(vars(section)["shape"])
        return f"the section is {_SHAPE_NAMES.get(shape, f'a {shape}')}"
    if vars(section).get("haunches"):
        return "section.haunches gives it a third flange (a haunch of two flanges is a list of depths)"
    if vars(section).get("cap"):
        return "section.cap is welded on it"
    return "section.Iw is zero" if section.overrides.get("Iw") == 0 else ""


def refuse_out_of_scope(member: Member) -> None:
    """Raises an InputError unless the member is an I-section with a yield strength."""
    reason = _other_shape(member)
    if reason:
        raise InputError(
            f"{member.design.code} is covered for I-sections, rolled or of three plates, but {reason}. Use "
            f'`beamstab collapse`, or design.code = "{EN_2005}".'
        )
    if member.material.yield_strength(0.0) is None:
        raise InputError(
            'material has no yield strength, which a check needs. Add [material] with grade = "A992", say, or fy.'
        )


def refuse_torsion(demand: Demand) -> None:
    """Raises an InputError if the loads twist the member."""
    reason = next(load_parts.twisting_loads(demand.member), "")
    if not reason and demand.lateral and demand.lateral.has_torsion:
        number = next(
            action.origin.number
            for action in loads_of(demand.member).whole
            if action.has("lateral") or action.bends_minor_axis
        )
        reason = (
            f"loads[{number}] bends it about its minor axis and so twists it, since a force or a restraint is off the "
            "shear centre"
        )
    if reason:
        raise InputError(
            f"The check to {demand.member.design.code} does not cover torsion (H3.3), but {reason}. Use "
            f'`beamstab respond` for the stresses, `beamstab collapse` for the strength, or design.code = "{EN_2005}".'
        )


def with_standard_modulus(member: Member) -> Member:
    """The member with the standard's E, unless it has one of its own."""
    material = member.material
    if material.E is not None or material.young == MODULUS:
        return member
    return member.model_copy(update={"material": material.model_copy(update={"E": MODULUS})})


def record_material(shapes: MemberShapes, settings: AiscSettings) -> None:
    """Records the Fy, E and G that a check used and how the section is made, and warns of a steel out of scope."""
    member = shapes.member
    material = member.material
    has_fillets = "the section has root fillets" if is_rolled(member) else "the section has no root fillets"
    settings.take("fabrication", "rolled" if is_rolled(member) else "welded", has_fillets)
    strengths = sorted({shape.Fy for shape in shapes.at})
    note = "" if material.fy else f"{material.grade}, for the thickest plate"
    settings.assume("Fy", ", ".join(f"{Fy:.6g} MPa" for Fy in strengths), note, default=material.fy is None)
    settings.assume("E", f"{material.young:.6g} MPa", "", default=material.young == MODULUS)
    is_given = bool(material.G or material.nu)
    settings.assume("G", f"{material.shear:.5g} MPa", f"ν = {material.poisson:.3g}", default=not is_given)
    if abs(material.young / MODULUS - 1) > 0.1:
        text = f"E = {material.young:g} MPa is not that of steel, for which the rules of AISC 360 are."
        settings.warn(Notice("modulus-not-steel", text))
    unusual = [Fy for Fy in strengths if not 0.999 * STRENGTHS[0] <= Fy <= 1.001 * STRENGTHS[1]]
    if unusual:
        text = f"Fy = {unusual[0]:g} MPa lies outside the structural steels of AISC 360, 30 to 100 ksi."
        settings.warn(Notice("strength-out-of-scope", text))


def not_checked(member: Member, no_flexible_web: str) -> Iterator[str]:
    """What a check leaves out, in sentences. `no_flexible_web` is why the web was kept rigid, or else empty."""
    if no_flexible_web:
        yield f"Distortion of the web in buckling: {no_flexible_web}."
    yield "The web at a support without a bearing, which is taken to be stiffened; panel zones (J10.6)."
    yield "The strength of stiffeners (J10.8), connections and welds; rupture and holes (D2, F13.1, H4)."
    if member.restraints:
        yield "The braces themselves: what Appendix 6 asks of them is listed, but is not in the verdict."
    if loads_of(member).whole.has("push"):
        yield "Sway of the frame round the member, and notional loads: its supports are taken as the file gives them."
