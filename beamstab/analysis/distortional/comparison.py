"""The flexible web's factors for a member, to set beside those of rigid sections, and the warnings that follow."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from beamstab.analysis.buckling.findings import NoBuckling
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.distortional.refinement import Effort, TooLarge
from beamstab.analysis.distortional.result import DistortionalBuckling
from beamstab.analysis.distortional.web_buckling import NOTABLE, ConstantLoadsBuckle, buckle_web
from beamstab.beam.applicability import has_flexible_web, is_coupled
from beamstab.beam.input_warnings import one_flange_held
from beamstab.beam.load_case import in_plane_part, loads_of, under_factor
from beamstab.errors import AnalysisError, InputError
from beamstab.later import changed
from beamstab.model.member import Member
from beamstab.model.named_sections import overrides_not_followed
from beamstab.notices import Notice

COMPARISON_EFFORT = Effort(strict=False)
"""The effort for an answer that stands beside another. It need not show every local buckle."""

GOVERNING = 0.9
"""A flexible web governs a check alone below this share of the rigid-section factor, and not at all above NOTABLE."""

MAX_DOUBLINGS = 20
"""How often a trial factor is raised, at least twofold, before it is taken that nothing buckles."""

_WITHOUT_MINOR_MOMENTS = Notice(
    "flexible-web-in-plane-only",
    "The flexible web cannot carry minor-axis moments. They were left out, which may overstate the load factor.",
)


class FlexibleWeb(NamedTuple):
    """Load factors with a flexible web. Each is None if it is not known, and infinite if there is no such mode."""

    lowest: float | None = None
    """The factor of the lowest mode of any kind. It is zero if the constant loads alone buckle something."""
    lowest_kind: str = ""
    member: float | None = None
    """The factor of the lowest mode that is not local."""
    member_kind: str = ""
    weighted: float | None = None
    """The same, with mixed modes counted by their share. A member check takes this one."""
    applies: bool = True
    """Whether the section has a flexible-web model."""
    reason: str = ""
    """Why a factor is not known."""
    plateau: float = math.inf
    """A factor above this is too far beyond yield to matter."""
    caveats: tuple[Notice, ...] = ()
    """What the flexible web does not take from the member."""

    def matters(self, rigid: float) -> bool:
        """Whether the weighted factor is notably below `rigid`, or within reach where that is infinite."""
        threshold = NOTABLE * rigid if rigid < math.inf else self.plateau
        return self.weighted is not None and self.weighted < threshold


def _weighted_in_proportion(member: Member, prebuckling: bool) -> float:
    """The weighted factor, by analyses in which all the loads grow together and so none starts from a buckled plate.

    It is the factor on the loads that are not constant at which the factor on all of them is 1.
    """
    from scipy.optimize import brentq

    @cache
    def excess(factor: float) -> float:
        """The share by which the loads at this factor exceed the critical ones."""
        try:
            result = buckle_web(
                under_factor(member, factor), BucklingOptions(prebuckling, reverse=False), COMPARISON_EFFORT
            )
        except NoBuckling:
            return -1.0
        return 1 / result._weighted_factor - 1

    at_zero = excess(0.0)
    if at_zero >= 0:
        return 0.0
    low, high = 0.0, 1.0
    for _ in range(MAX_DOUBLINGS):
        at_high = excess(high)
        if at_high >= 0:
            return float(brentq(excess, low, high, rtol=COMPARISON_EFFORT.tolerance, xtol=1e-300))
        # Aim a little beyond the root of the straight line through the two values.
        growth = at_zero / (at_zero - at_high) if at_high > at_zero else 2.0
        low = high
        high *= min(max(1.1 * growth, 2.0), 1e3)
    return math.inf


def _factors(member: Member, prebuckling: bool) -> FlexibleWeb:
    """The factors of an I-section or a tee. Raises the analysis's error if they are not known."""
    try:
        result = buckle_web(member, BucklingOptions(prebuckling, reverse=False), COMPARISON_EFFORT)
    except NoBuckling:
        return FlexibleWeb(lowest=math.inf, member=math.inf, weighted=math.inf)
    except ConstantLoadsBuckle:
        if not loads_of(member).constant.acts_in_plane:
            raise
        factor = _weighted_in_proportion(member, prebuckling)
        return FlexibleWeb(lowest=0.0, lowest_kind="local" if factor else "", member=factor, weighted=factor)
    return FlexibleWeb(
        lowest=result.load_factor,
        lowest_kind=result.mode_kind,
        member=result.member_load_factor or math.inf,
        member_kind=result.member_mode_kind or "",
        weighted=result._weighted_factor,
        plateau=result._plateau_factor,
    )


def flexible_web(member: Member, prebuckling: bool = False) -> FlexibleWeb:
    """The member's factors with a flexible web. It never raises: the reason for a failure is in the result."""
    if not has_flexible_web(member):
        return FlexibleWeb(applies=False, reason="it is for I-sections and tees")
    section = member.section
    caveats = (overrides_not_followed(section, "The flexible web"),) if section.overrides else ()
    try:
        return _factors(member, prebuckling)._replace(caveats=caveats)
    except TooLarge:
        return FlexibleWeb(
            reason="this member is large: it is very long, or has very many loads or restraints"
        )
    except (AnalysisError, InputError) as error:
        return FlexibleWeb(reason=str(error).rstrip("."))
    except Exception as error:
        # The rigid-section result stands, with a warning, whatever becomes of this one.
        return FlexibleWeb(reason=f"it failed with {type(error).__name__}: {error}")


def despite_restraints(
    member: Member, options: BucklingOptions, why: Callable[[], NoBuckling]
) -> DistortionalBuckling:
    """The flexible web's result for a member whose rigid sections cannot buckle. `why` gives their error.

    If the web cannot buckle it either, an AnalysisError has that error's message and what the web adds to it.
    """
    if not has_flexible_web(member):
        raise NoBuckling(" ".join([str(why()), *one_flange_held(member)])) from None
    caveats = []
    if is_coupled(member):
        member, caveats = in_plane_part(member), [_WITHOUT_MINOR_MOMENTS]
    try:
        result = buckle_web(member, options._replace(reverse=False), COMPARISON_EFFORT)
    except NoBuckling:
        raise NoBuckling(f"{why()} Nor does a flexible web buckle it under these loads.") from None
    except (ConstantLoadsBuckle, TooLarge):
        others = warnings(flexible_web(member, options.prebuckling), math.inf)
        raise AnalysisError(" ".join([str(why()), *others])) from None
    factor = result.member_load_factor
    if factor is not None and factor < min(result._plateau_factor, result.in_plane_load_factor or math.inf):
        warning = Notice(
            "flexible-web-only",
            "Rigid sections cannot buckle under these loads. This is the result with a flexible web.",
        )
        return changed(result, _warnings=(warning, *caveats, *result._warnings))
    sentences = [str(why())]
    if factor is not None:
        when = "after that" if factor < result._plateau_factor else "far beyond yield"
        sentences.append(f"With a flexible web the member buckles sideways only {when}, at {factor:.4g}.")
    elif result._weighted_factor >= result._plateau_factor:
        sentences.append("The member as a whole is fully restrained, with a flexible web too.")
    if result.mode_kind == "local":
        sentences.append(f"A plate buckles locally at a load factor of {result.load_factor:.4g}.")
    raise NoBuckling(" ".join([*sentences, "See `--model distortional`."])) from None


def not_compared(reason: str) -> Notice:
    """The warning for a section that has a flexible-web model, where that gave no factor."""
    return Notice(
        "flexible-web-not-compared",
        f"The flexible web could not be compared ({reason}). Sections were kept rigid, which can be far on the unsafe "
        "side. Use `beamstab shell`, or model a shorter or a simpler part of the member.",
    )


def refuse_unseen_buckling(member: Member, web: FlexibleWeb, rigid: float) -> None:
    """Raises an AnalysisError if the flexible web refuses the member's hinges, and rigid sections cannot buckle.

    No model then sees the one way in which the member may buckle, so no resistance can be given.
    """
    is_unseen = web.applies and web.weighted is None and math.isinf(rigid)
    if is_unseen and member.hinges and member.design.model != "vlasov":
        raise AnalysisError(
            f"Only a flexible web could buckle this member, and it gave no factor ({web.reason}). Move the hinge, or "
            'give model = "vlasov" in [design] if `beamstab shell` shows that the member does not buckle.'
        )


def below(factor: float, rigid: float) -> str:
    """Says by how much a flexible web's factor lies below that of rigid sections, which may be infinite."""
    if rigid < math.inf:
        return f"{100 * (1 - factor / rigid):.1f} % lower"
    return "where rigid sections have none"


def warnings(flexible: FlexibleWeb, rigid: float) -> Iterator[Notice]:
    """The warnings that a flexible web's factors add to the rigid-section factor `rigid`, which may be infinite."""
    lowest, member, weighted = flexible.lowest, flexible.member, flexible.weighted
    if lowest is None or member is None or weighted is None:
        if flexible.applies:
            yield not_compared(flexible.reason)
        return
    yield from flexible.caveats
    if not lowest:
        what = "a plate" if member else "the member"
        yield Notice("constant-loads-buckle", f"With a flexible web the constant loads alone buckle {what}.")
    elif flexible.lowest_kind == "local" and lowest < NOTABLE * rigid:
        yield Notice(
            "local-first",
            f"A plate buckles locally first, at a load factor of {lowest:.4g}: {below(lowest, rigid)}. Rigid "
            "sections cannot show that. See `--model distortional`.",
        )
    if 0 < member < NOTABLE * rigid:
        yield Notice(
            "flexible-web-lower",
            f"With a flexible web the member buckles at a load factor of {member:.4g}: {below(member, rigid)}. Rigid "
            "sections are on the unsafe side. Use `--model distortional`, or stiffen the web.",
        )
    if weighted < NOTABLE * min(member, rigid):
        yield Notice(
            "mixed-modes",
            "With a flexible web, some modes that are named local also move a flange sideways. Counted by their "
            f"share they give a load factor of {weighted:.4g}: {below(weighted, rigid)}. `beamstab check` uses that.",
        )
