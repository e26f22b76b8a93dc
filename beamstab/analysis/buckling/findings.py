"""What is said about a solution: why there is none, and its warnings and notes."""

import math
from collections.abc import Iterator

import numpy as np

from beamstab.analysis.buckling.options import BucklingOptions
from beamstab.analysis.buckling.refinement import TOLERANCE, Solution
from beamstab.beam.input_warnings import input_warnings
from beamstab.beam.load_case import FACTORED
from beamstab.beam.nodal_loads import at_factor
from beamstab.errors import AnalysisError
from beamstab.model.member import Member
from beamstab.notices import IN_PLANE_FIRST, Notice

LARGE_SLOPE = 0.1
"""The slope in the plane, in rad, up to which the pre-buckling theory holds."""

NO_BENDING = "No load bends the member: the loads go straight into the supports."
IDLE_STIFFENERS = Notice(
    "idle-stiffeners", "Stiffeners change nothing in this model, whose sections are already rigid."
)
IDLE_IMPERFECTION = Notice(
    "idle-imperfection", "A critical load is that of the perfect member: the imperfection was not used."
)


class NoBuckling(AnalysisError):
    """No positive load factor buckles the member out of its plane."""


class RigidlyRestrained(NoBuckling):
    """Rigid sections cannot buckle, although the loads compress or bend the member. A flexible web still may."""


def in_plane_too(in_plane: float | None) -> str:
    """The sentence that ends an error's message with the in-plane load factor. It is empty if there is none."""
    return f" It buckles in its plane at a load factor of {in_plane:.5g}." if in_plane else ""


def in_plane_first(in_plane: float) -> Notice:
    """The warning that the in-plane load factor is the lower one."""
    return Notice(
        IN_PLANE_FIRST, f"The member buckles in its plane first, at a load factor of {in_plane:.5g}."
    )


def missing_modes(found: int, wanted: int) -> Notice:
    """The warning that there are fewer modes than were asked for."""
    return Notice("missing-modes", f"Only {found} of the {wanted} modes asked for were found.")


def only_reversed(reverse: float, in_plane: float | None) -> str:
    """The end of the error's message for loads that buckle the member only when reversed, at the factor `reverse`."""
    return (
        f"Reversed, they buckle it at a factor of {reverse:.5g}. Forces are positive downward, and axial force in "
        f"compression.{in_plane_too(in_plane)}"
    )


def minor_axis(in_plane: float | None) -> AnalysisError:
    """The error for a member that is bent about its minor axis, and analysed with pre-buckling deflections."""
    return AnalysisError(
        "With pre-buckling deflections the member does not buckle laterally: it is bent about its minor axis "
        f"(Iz ≥ Iy). Without that option you get the factor of the straight member.{in_plane_too(in_plane)}"
    )


def no_buckling(solution: Solution, prebuckling: bool, in_plane: float | None) -> AnalysisError:
    """The error that says why a solution has no positive load factor. `in_plane` is the in-plane one, if any."""
    mesh, m, state = solution[:3]
    member, elements = mesh.members[m], mesh.elements(m)
    if prebuckling and (mesh.central.Iz[elements] >= mesh.central.Iy[elements]).any():
        return minor_axis(in_plane)
    reverse = solution.factors[-1]
    if math.isfinite(reverse):
        return RigidlyRestrained(
            "With rigid sections the member does not buckle under loads in this direction. "
            + only_reversed(reverse, in_plane)
        )
    nodes = slice(elements.start + m, elements.stop + m + 1)
    forces = np.abs(state.loads.force[FACTORED, nodes]).sum()
    couples = np.abs(state.loads.couple[FACTORED, nodes]).sum()
    round_off = 1e-10 * (forces * member.length + couples)
    if np.abs(state.M[FACTORED, elements]).max() <= round_off and not state.N[FACTORED, elements].any():
        return NoBuckling(" ".join([NO_BENDING, *input_warnings(member)]))
    return RigidlyRestrained(
        f"With rigid sections no load factor buckles the member out of its plane.{in_plane_too(in_plane)}"
    )


def warnings(solution: Solution, options: BucklingOptions, in_plane: float | None) -> Iterator[Notice]:
    """The warnings about a solution with rigid sections. `in_plane` is the in-plane load factor, if any."""
    mesh, m, state = solution[:3]
    factors, errors = solution.factors[:-1], solution.errors[:-1]
    if in_plane is not None and in_plane < factors[0]:
        yield in_plane_first(in_plane)
    elif state.thrust is not None:
        slope = np.abs(at_factor(state.slope(), factors[0])[mesh.elements(m)]).max()
        if slope > LARGE_SLOPE:
            yield Notice(
                "large-slope",
                f"At buckling the member has deflected in its plane to a slope of {slope:.2g} rad. The theory holds "
                f"for slopes up to about {LARGE_SLOPE} rad.",
            )
    if solution.at_ceiling:
        yield Notice(
            "short-twist-wave",
            "The section does not warp, and its torsional stiffness is used up at one station: the mode is a short "
            "wave of twist. That is a limit of rigid-section theory, and neither the real buckling load nor a bound on "
            "it: the plates bend, and may buckle much lower or higher. Use `--model distortional` for a tee, or "
            "`beamstab shell`.",
        )
    if math.isinf(factors[-1]):
        yield missing_modes(sum(map(math.isfinite, factors)), options.modes)
    if not options.series and max(errors) > 2 * TOLERANCE:
        yield Notice("poor-convergence", f"The load factor converged only to a relative {max(errors):.1g}.")
    if not options.psi:
        yield Notice(
            "no-taper-term",
            "The taper term ψ was left out, as a stepped prismatic model does. For a tapered web that is wrong.",
        )


def reversed_warnings(solution: Solution, options: BucklingOptions) -> tuple[Notice, ...]:
    """The warnings about the factor of the reversed loads."""
    error = solution.errors[-1]
    if options.series or math.isinf(solution.factors[-1]) or not error > 100 * TOLERANCE:
        return ()
    text = f"The reversed load factor converged only to a relative {error:.1g}."
    return (Notice("poor-reversed-convergence", text),)


def notes(member: Member) -> Iterator[Notice]:
    """The notes on input that buckling with rigid sections does not use."""
    if member.stiffeners:
        yield IDLE_STIFFENERS
    if member.imperfection:
        yield IDLE_IMPERFECTION
