"""`section`: everything about one cross-section."""

from collections.abc import Iterator
from typing import Any

from beamstab.beam import magnitudes
from beamstab.design.cross_section import findings, options
from beamstab.design.cross_section.constants import constants_at
from beamstab.design.cross_section.result import SectionResult
from beamstab.design.en1993.annexes import design_steel
from beamstab.errors import InputError
from beamstab.model import units
from beamstab.model.design_options import Design
from beamstab.model.general_sections import ConstantsSection, PlatesSection
from beamstab.model.material import Material
from beamstab.model.member import Member
from beamstab.model.section import Section
from beamstab.notices import ABSURD_SIZE, Notice
from beamstab.resistance import plastic
from beamstab.resistance.elastic import peak_stress
from beamstab.resistance.section_forces import MIN_STEEL_MODULUS, Forces, Steel, body_at
from beamstab.sections.body import Body

Quantity = float | str
SLIGHT_STRESS = 0.5
"""In MPa. A force that is given without a unit, and causes less stress than this, is likely to lack its unit."""
_GIVE_FY = "Give a grade or fy in [material], or the option fy."
_NO_PLATES = Notice(
    "no-plates",
    "A section by constants has no plates, so it has no ω, plastic moduli, bimoment resistance, class or "
    "effective section. For those, give its name, its dimensions or its plates.",
)


def section(
    source: Member | Section,
    *,
    at: Quantity | None = None,
    N: Quantity = 0.0,
    My: Quantity = 0.0,
    Mz: Quantity = 0.0,
    B: Quantity = 0.0,
    material: Material | str | None = None,
    fy: Quantity | None = None,
    gamma_M0: Quantity | None = None,
    edition: int | str | None = None,
    effective: str = "separate",
    one_pass: bool = False,
    geometry: str | None = None,
    interaction: str | tuple[str, str] | None = None,
) -> SectionResult:
    """The constants, plastic resistance, class and effective section of a section, or of a member's at x = `at`.

    A value is a number in N and mm, or a string with its unit. With forces the section is checked against
    fy/`gamma_M0`; a member's loads are not used.

    Args:
        source: A member, or a section alone.
        at: The station x along the member, in mm. It is needed only if the section varies.
        N: The axial force at the gross centroid, in N and positive in compression.
        My: The moment about y, in N·mm and positive when it compresses the top.
        Mz: The moment about z, in N·mm and positive when it compresses the +y side.
        B: The bimoment, in N·mm². It causes the tension B·ω/Iw.
        material: A Material, or a grade such as "S355". It overrides the member's.
        fy: The yield strength, in MPa. It overrides the material's.
        gamma_M0: The partial factor γM0; by default the member's, or else 1.
        edition: The edition of EN 1993-1-1, 2005 or 2022; by default the member's, or else 2005.
        effective: Which check of class 4 gives the utilisation: "separate" effective sections for each force, or a
            "combined" one.
        one_pass: Find the effective sections in one pass, and do not iterate.
        geometry: "solid" or "mid-line". By default a section with a name, a depth, fillets or welds is solid.
        interaction: Two forces, such as "My,B", whose plastic diagram to add. The other two are held as given.

    Returns:
        The constants; with a yield strength the classes too; and with forces the stresses and the check.

    Raises:
        InputError: An option is invalid, `at` is missing or off the member, or the section cannot give what is asked:
            stresses without plates, a bimoment without warping, or a diagram without a yield strength.
        AnalysisError: The plastic limit or an effective section does not converge, or the forces that are held in a
            diagram exceed the resistance on their own.
    """
    if isinstance(source, Member):
        shape = source.section
        length = source.length
        default_material = source.material
        design = source.design
    elif isinstance(source, Section):
        shape = source
        length = None
        default_material = Material()
        design = Design()
    else:
        raise InputError(
            f"section takes a Member or a section, not {type(source).__name__}. Read a file with load."
        )
    x, sizes = options.station(shape, length, at)
    given_forces: dict[str, object] = {"N": N, "My": My, "Mz": Mz, "B": B}
    forces = options.forces_of(given_forces)
    loaded = any(forces)
    material = options.material_of(material, default_material, fy)
    if gamma_M0 is None:
        gamma_M0 = design.gamma_M0 or 1.0
    gamma_M0 = options.positive("gamma_M0", gamma_M0, units.NUMBER)
    year = design.edition if edition is None else int(options.one_of("edition", edition, "2005", "2022"))
    method = options.one_of("effective", effective, "separate", "combined")
    solid = None
    if geometry is not None:
        solid = options.one_of("geometry", geometry, "solid", "mid-line") == "solid"
    pair = () if interaction is None else options.pair_of(interaction)

    fields: dict[str, Any] = {"at": x, "edition": year, "gamma_M0": gamma_M0, **constants_at(shape, sizes)}
    if isinstance(shape, ConstantsSection) and not (loaded or pair or geometry):
        return SectionResult(geometry="constants", warnings=(_NO_PLATES,), **fields)
    if solid and isinstance(shape, PlatesSection) and not shape.form.is_flat:
        raise InputError(
            'geometry = "solid" needs an I, T, channel or box. A section of plates is its mid-line.'
        )
    body = body_at(shape, sizes, solid)
    if solid is False and body.is_flat:
        raise InputError('geometry = "mid-line" leaves a flat bar no strength across it. Omit geometry.')
    if solid is False and body.has_sloping_flanges:
        raise InputError('geometry = "mid-line" would take sloping flanges as parallel. Omit geometry.')
    if not body.warps and (forces.B or "B" in pair):
        raise InputError(
            "B cannot act on this section: it does not warp, so Iw is zero on its mid-line. Omit B."
        )
    steel = design_steel(design, material, shape, sizes, year)

    fields |= findings.drawing(body)
    fields |= findings.moduli(body, fields["principal_angle"])
    fields |= findings.warping(body.thin_walled, steel.fy if steel else None)
    if loaded:
        fields |= findings.stresses(body, forces)
    if steel:
        fields |= findings.classes(body, steel, iterate=not one_pass)
        if loaded:
            fields |= findings.verdict(body, forces, steel, gamma_M0, method, iterate=not one_pass)
    if pair:
        fields["interaction"] = _diagram(body, forces, steel, pair)
    warnings = (
        *_size_warnings(fields["A"]),
        *_steel_warnings(body, steel, gamma_M0, loaded),
        *_unit_warnings(body, forces, given_forces),
        *(code_warnings(design) if steel else ()),
    )
    return SectionResult(warnings=warnings, **fields)


def _diagram(body: Body, forces: Forces, steel: Steel | None, pair: tuple[str, str]) -> dict[str, Any]:
    """The values of the two forces `pair` round their plastic limit, while the other two `forces` are held."""
    if steel is None:
        raise InputError(f"interaction needs a yield strength. {_GIVE_FY}")
    held = forces._replace(**dict.fromkeys(pair, 0.0))
    points = plastic.interaction(body, steel.fy, pair, held) + 0.0  # Adding 0.0 turns −0.0 into 0.0.
    return dict(zip(pair, map(tuple, points.tolist()), strict=True))


def code_warnings(design: Design) -> Iterator[Notice]:
    """The warning that classes and resistances are the Eurocode's, although the member names another code."""
    if design.is_aisc:
        yield Notice(
            "section-to-eurocode",
            f'design.code = "{design.code}" was not used: the classes and any check here are those of EN 1993-1-1. '
            "`beamstab check` gives those of Table B4.1.",
        )


def _size_warnings(area: float) -> Iterator[Notice]:
    """The warning for a section that seems to be given in metres."""
    fault = magnitudes.section_size_warning(area)
    if fault:
        yield Notice(ABSURD_SIZE, fault)


def _steel_warnings(body: Body, steel: Steel | None, gamma_M0: float, loaded: bool) -> Iterator[Notice]:
    """Warnings on the classes and the check: that there are none, or what they assume."""
    if steel is None:
        if loaded:
            yield Notice(
                "no-yield-strength",
                f"There is no yield strength, so the section is neither classed nor checked. {_GIVE_FY}",
            )
        return
    yield from body.warnings
    if steel.E < MIN_STEEL_MODULUS:
        yield Notice(
            "not-steel",
            f"E = {steel.E:g} MPa is below steel's. EN 1993 does not apply; ε is scaled by √(E/210 GPa).",
        )
    if not 200 <= steel.fy <= 700:
        yield Notice(
            "unusual-yield-strength",
            f"fy = {steel.fy:g} MPa lies outside the structural steels, S235 to S700, of these rules.",
        )
    if gamma_M0 < 1:
        yield Notice(
            "partial-factor-below-one", f"gamma_M0 = {gamma_M0:g} is below 1, so it raises the resistance."
        )


def _unit_warnings(body: Body, forces: Forces, given: dict[str, object]) -> Iterator[Notice]:
    """A warning for each force that was `given` as a bare number, and is so small that it seems to lack its unit."""
    for name, value in forces._asdict().items():
        # The "e" of an exponent is no unit.
        has_unit = any(letter.isalpha() and letter != "e" for letter in str(given[name]).lower())
        if value and not has_unit and peak_stress(body, Forces(**{name: value})) < SLIGHT_STRESS:
            example = options.FORCE_KINDS[name].example
            yield Notice(
                "force-without-unit",
                f"{name} = {value:g} causes almost no stress. Bare numbers are N and mm: write {example}, say.",
            )
