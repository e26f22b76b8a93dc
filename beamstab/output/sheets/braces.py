"""The braces of a member check: what the file gives each, what our analysis finds, and what the code asks."""

from collections.abc import Iterator

from beamstab.design.result import Brace, Check
from beamstab.output.sheet import Block, Notes, Phrase, Table, Value

MAX_ROWS = 40
"""Of more braces than this, those with the greatest forces are listed."""

_AT_POINT = {
    "lateral": ("stiffness", "", "force"),
    "twist": ("couple", "/rad", "couple"),
    "lateral_rotation": ("couple", "/rad", "couple"),
    "warping": ("warping_stiffness", "", "bimoment"),
}
_PER_LENGTH = {
    "lateral": ("line_stiffness", "", "line_load"),
    "twist": ("line_couple", "/rad", "line_couple"),
    "lateral_rotation": ("line_couple", "/rad", "line_couple"),
    "warping": ("line_warping_stiffness", "", "line_bimoment"),
    "shear": ("force", "", "force"),
}
"""For each freedom: the kind of its stiffness, what follows that unit, and the kind of its force."""
_OF_SPRINGS = (
    "A spring's force is of second order, with the member's [imperfection] or else a bow of L/500. It is missing if "
    "stability is lost below the loads. Like springs are fully effective when together they give 99 % of the critical "
    "load of rigid restraints, or a critical strain of 3 %. Both keep sections rigid."
)


def _row(brace: Brace, has_springs: bool, has_needs: bool) -> list[Phrase]:
    is_point = brace.start == brace.end
    stiffness_kind, suffix, force_kind = (_AT_POINT if is_point else _PER_LENGTH)[brace.freedom]

    def stiffness(value: float | None) -> Phrase:
        return None if value is None else [Value(value, stiffness_kind, 3), suffix]

    def force(value: float | None) -> Phrase:
        return None if value is None else Value(value, force_kind, 3)

    start, end = (Value(x, "position", 4) for x in (brace.start, brace.end))
    row: list[Phrase] = [
        str(brace.restraint),
        start if is_point else [start, " to ", end],
        brace.freedom.replace("_", " "),
        stiffness(brace.stiffness) or "rigid",
    ]
    if has_springs:
        row += [stiffness(brace.full_stiffness), force(brace.force)]
    if has_needs:
        row += [stiffness(brace.required_stiffness), force(brace.required_strength), brace.note]
    return row


def brace_blocks(result: Check) -> Iterator[Block]:
    """The table of the braces with its note, if there are any."""
    braces = result.braces
    if not braces:
        return
    title = "Braces, under the worst combination for each" if len(result._braces) > 1 else "Braces"
    if len(braces) > MAX_ROWS:
        title += f" (the {MAX_ROWS} of {len(braces)} with the greatest forces: --json has all)"
        by_force = sorted(braces, key=lambda brace: -(brace.force or brace.required_strength or 0.0))
        braces = tuple(sorted(by_force[:MAX_ROWS], key=lambda brace: brace.restraint))
    has_springs = any(brace.stiffness is not None for brace in braces)
    headings = ["restraint", "x", "holds", "given"]
    if has_springs:
        headings += ["fully effective", "force"]
    if result._is_aisc:
        headings += ["β_br needed", "strength needed", "Appendix 6"]
    rows = [_row(brace, has_springs, result._is_aisc) for brace in braces]
    yield Table(title, [(heading, "") for heading in headings], rows)
    if has_springs:
        yield Notes("", [_OF_SPRINGS])
