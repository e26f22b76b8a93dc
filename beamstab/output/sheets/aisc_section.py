"""An I-section in the notation of AISC 360: its properties, and its elements by Table B4.1b."""

from collections.abc import Iterator

from beamstab.design.aisc360.flexure import Flexure
from beamstab.design.aisc360.scope import with_standard_modulus
from beamstab.design.aisc360.shape import FLANGES, Shape, shape_of
from beamstab.model.member import Member
from beamstab.output.sheet import Block, Line, Lines, Phrase, Table, Value


def _properties(shape: Shape) -> Iterator[Line]:
    values = [
        ("d", shape.d, "length", "overall depth"),
        ("h", shape.h, "length", "clear depth of the web"),
        ("h_o", shape.ho, "length", "between the flanges' centroids"),
        ("A_g", shape.Ag, "area", ""),
        ("I_x", shape.Ix, "inertia", "major axis"),
    ]
    if shape.is_doubly_symmetric:
        values.append(("S_x", shape.Sx("top"), "modulus", ""))
    else:
        values += [("S_x", shape.Sx(name), "modulus", f"to the {name} flange") for name in FLANGES]
    values += [
        ("Z_x", shape.Zx, "modulus", ""),
        ("I_y", shape.Iy, "inertia", "minor axis"),
        ("S_y", shape.Sy, "modulus", ""),
        ("Z_y", shape.Zy, "modulus", ""),
        ("J", shape.J, "inertia", ""),
        ("C_w", shape.Cw, "warping_constant", ""),
    ]
    for symbol, value, kind, note in values:
        yield Line(symbol, Value(value, kind, 4), note)


def _elements(shape: Shape) -> Table:
    rows: list[list[Phrase]] = []
    for name in FLANGES[:1] if shape.is_doubly_symmetric else FLANGES:
        flexure = Flexure(shape, name)
        compressed = "either" if shape.is_doubly_symmetric else name
        flange = flexure.plate.slenderness, flexure.lambda_pf, flexure.lambda_rf
        web = flexure.lambda_w, flexure.lambda_pw, flexure.lambda_rw
        for element, ratios, outcome in (("flange", flange, flexure.flange), ("web", web, flexure.web)):
            rows.append(
                [compressed, element, *(round(ratio, 2) for ratio in ratios), outcome, flexure.clause]
            )
    headings = ["flange in compression", "element", "λ", "λ_p", "λ_r", "class", "section"]
    return Table("In flexure, Table B4.1b", [(heading, "") for heading in headings], rows)


def blocks(member: Member, x: float) -> list[Block]:
    """The section at x of a member that the check to AISC 360 covers."""
    member = with_standard_modulus(member)
    shape = shape_of(member, member.section.sizes_at(x, member.length))
    return [Lines("", [Line("at x", Value(x, "position")), *_properties(shape)]), _elements(shape)]
