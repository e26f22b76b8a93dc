"""The public function `buckle`, which checks its options and chooses the beam model."""

from collections.abc import Iterator
from functools import partial
from numbers import Integral

from beamstab.analysis.buckling.findings import NoBuckling, RigidlyRestrained
from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.buckling.rigid_sections import Outcome, buckle_all, rigid_buckling
from beamstab.analysis.buckling.series import MAX_TERMS, cantilever_root
from beamstab.analysis.combinations import Analysis, analyse, attempt, cannot_buckle, one_by_one
from beamstab.beam.applicability import as_member
from beamstab.errors import InputError
from beamstab.later import Later, changed
from beamstab.model.design_options import MODELS
from beamstab.model.fields import suggestion, word
from beamstab.model.member import Member

MAX_MODES = 50

ROW_KEYS = (
    "load_factor",
    "flexible_web_factor",
    "in_plane_load_factor",
    "critical_moment",
    "mode_kind",
    "model",
)
"""The values in a combination's row."""


def checked_count(name: str, value: object, maximum: int) -> int:
    """The value of the option `name`. Raises an InputError unless it is a whole number from 1 to `maximum`."""
    if isinstance(value, bool) or not isinstance(value, int | Integral) or not 1 <= int(value) <= maximum:
        raise InputError(f"{name} = {value!r} must be a whole number from 1 to {maximum}.")
    return int(value)


def checked_options(
    prebuckling: bool = False,
    model: str = "vlasov",
    modes: int = 1,
    series: int | None = None,
    psi: bool = True,
) -> tuple[str, BucklingOptions]:
    """The model's standard name, and the other options of `buckle`. Raises an InputError if one is wrong."""
    model = word(model)
    if model not in MODELS:
        raise InputError(f"model = {model!r} is not known. {suggestion(model, MODELS)}")
    for name, flag in (("prebuckling", prebuckling), ("psi", psi)):
        if flag not in (True, False):
            raise InputError(f"{name} = {flag!r} must be True or False.")
    terms = None if series is None else checked_count("series", series, MAX_TERMS)
    if model == "distortional" and (terms or not psi):
        name = "series" if terms else "psi = False"
        raise InputError(f'{name} is for rigid sections, and model = "distortional" was asked for. Omit one.')
    return model, BucklingOptions(
        bool(prebuckling), checked_count("modes", modes, MAX_MODES), terms, bool(psi)
    )


def _reversed_later(result: Buckling, options: BucklingOptions) -> Buckling:
    """The result, with the analysis of the reversed loads left until their factor is read."""
    both_ways = Later(partial(rigid_buckling, result.member, options._replace(modes=1)))
    parts = {name: both_ways.part(name) for name in ("reversed_load_factor", "_reversed_warnings")}
    return changed(result, **parts)


def _with_reversed_factor(error: NoBuckling, member: Member, options: BucklingOptions) -> NoBuckling:
    """The error of a member that rigid sections do not buckle, with what they do under the reversed loads."""
    [outcome] = buckle_all([member], options)
    return outcome if isinstance(outcome, NoBuckling) else error


def buckle_each(members: list[Member], model: str, options: BucklingOptions) -> Iterator[Outcome]:
    """The result or the error of each of some members that differ only in their loads."""
    if model == "distortional":
        from beamstab.analysis.distortional.web_buckling import buckle_web

        yield from one_by_one(partial(buckle_web, options=options), members)
        return
    if options.series:
        cantilever_root(members[0])  # Refuses a member that the series do not serve.
    # The series give both factors at once.
    first = options._replace(reverse=bool(options.series))
    for member, outcome in zip(members, buckle_all(members, first), strict=True):
        if isinstance(outcome, Buckling):
            yield outcome if first.reverse else _reversed_later(outcome, options)
        elif isinstance(outcome, RigidlyRestrained):
            from beamstab.analysis.distortional.comparison import despite_restraints

            why = partial(_with_reversed_factor, outcome, member, options)
            yield attempt(partial(despite_restraints, options=options, why=why), member)
        else:
            yield (
                _with_reversed_factor(outcome, member, options)
                if isinstance(outcome, NoBuckling)
                else outcome
            )


def buckle(
    member: Member,
    *,
    prebuckling: bool = False,
    model: str = "vlasov",
    modes: int = 1,
    series: int | None = None,
    psi: bool = True,
    combination: str | None = None,
) -> Buckling:
    """Find the elastic critical load factor of a member, and its buckling modes.

    Rigid sections can be far on the unsafe side: read the result's `flexible_web_factor` and `warnings`. Where they
    cannot buckle at all but a flexible web can, the result is that of the flexible web, and its `model` says so.

    Args:
        member: The member, with its supports, restraints and loads.
        prebuckling: Whether to include the deflections in the plane before buckling.
        model: "vlasov" keeps the sections rigid, and converges to a relative 1e-6. "distortional" lets the plates of
            an I-section or a tee bend, and converges to 0.25 %.
        modes: How many of the lowest modes to find, from 1 to 50.
        series: Use this many terms, from 1 to 200, of the trigonometric series of Andrade, Camotim and Dinis (2007)
            instead of the converged solution. It is for rigid sections, in a cantilever or a span between two forks.
        psi: False leaves out the taper term ψ, as a stepped prismatic model does. It is for rigid sections.
        combination: The name of the one load combination to analyse. By default all are, and the result is that of
            the ultimate one with the least load factor.

    Returns:
        A `Buckling`, in N and mm. With a flexible web it is a `DistortionalBuckling`, which adds `mode_kinds`,
        `member_load_factor` and `member_mode_kind`.

    Raises:
        InputError: An option is wrong, the model does not apply to the member, or the member is a mechanism.
        AnalysisError: No load factor buckles the member, the constant loads alone do, the analysis did not converge,
            or the member is too large for the flexible web.
    """
    member = as_member(member)
    model, options = checked_options(prebuckling, model, modes, series, psi)
    solve_each = partial(buckle_each, model=model, options=options)
    analysis = Analysis(
        solve_each, ROW_KEYS, lambda result: -result.load_factor, partial(cannot_buckle, solve_each)
    )
    return analyse(member, combination, analysis)
