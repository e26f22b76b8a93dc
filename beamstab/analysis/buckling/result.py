"""The result of a buckling analysis, and the shapes of its modes."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from beamstab.analysis.buckling.critical_state import centred_mode
from beamstab.analysis.buckling.refinement import Solution
from beamstab.arrays import Array
from beamstab.beam.mesh import Mesh
from beamstab.beam.sharing import sharing
from beamstab.errors import InputError
from beamstab.later import deferrable
from beamstab.model.member import Member
from beamstab.model.placement import SAME_PLACE
from beamstab.notices import Notice
from beamstab.result import CombinationRow, MemberResult

if TYPE_CHECKING:
    from beamstab.analysis.distortional.comparison import FlexibleWeb


@dataclass(frozen=True, eq=False)
class ModeShape:
    """A buckling mode along the member, scaled so that the section's largest movement is about 1 mm."""

    x: Array
    """The positions along the member, in mm."""
    lateral: Array
    """The displacement of the shear centre along y at each position, in mm."""
    twist: Array
    """The twist at each position, right-handed about x, in rad."""
    vertical: Array
    """The upward displacement of the shear centre, in mm. It is zero if the mode leaves the plane of loading."""


AT_BUCKLING = (
    "critical_moment",
    "critical_moment_position",
    "critical_compression",
    "equivalent_c1",
    "mode_kind",
)
"""The fields that are read off the lowest mode. A check, which takes only the factors, does not pay for them."""


@deferrable(*AT_BUCKLING, "reversed_load_factor", "in_plane_load_factor", "_warnings", "_reversed_warnings")
@dataclass(frozen=True)
class Buckling(MemberResult):
    """What `buckle` returns. Load factors multiply the loads that are not constant.

    With load combinations it is the result of the one with the least `load_factor`.
    """

    load_factor: float
    """The lowest positive factor at which the member buckles out of its plane."""
    reversed_load_factor: float | None
    """The positive factor at which the member buckles with the factored loads reversed, or None if it does not.

    It takes another analysis, which is made when this or `warnings` is first read.
    """
    critical_moment: float
    """The size of the largest major-axis moment at buckling, in N·mm."""
    critical_moment_position: float
    """The x of that moment, in mm. Of equal moments it is the first."""
    critical_compression: float
    """The axial compression at buckling, in N. A tension is negative."""
    equivalent_c1: float | None
    """The critical moment over that of a uniform moment of the same sense, so it includes the loads' height.

    It is None except for a uniform span between two forks, without restraints, axial force or pre-buckling
    deflections, whose lowest mode is not local.
    """
    in_plane_load_factor: float | None
    """The factor for flexural buckling in the plane of loading, or None without a factored compression."""
    load_factors: tuple[float, ...]
    """The factors of the modes asked for, lowest first."""
    mode_kind: str
    """The kind of the lowest mode: "lateral-torsional", or in a column "flexural", "torsional" or
    "flexural-torsional". With a flexible web it may also be "distortional" or "local"."""
    error_estimate: float
    """The estimated relative error of the least accurate of `load_factors`."""
    model: str
    """The model that gave this result: "vlasov" for rigid sections, or "distortional" for a flexible web."""
    prebuckling: bool
    """Whether the deflections before buckling were included."""
    notes: tuple[Notice, ...]
    """Sentences that help to read the result, such as on input that was not used."""
    _warnings: tuple[Notice, ...] = field(repr=False)
    """The warnings that need no comparison with a flexible web."""
    _reversed_warnings: tuple[Notice, ...] = field(repr=False)
    """The warnings about the `reversed_load_factor`."""
    _solution: Solution = field(repr=False, compare=False)

    _deferred: ClassVar[tuple[str, ...]] = ("flexible_web_factor", "warnings")

    @cached_property
    def _flexible(self) -> "FlexibleWeb":
        """The member's load factors with a flexible web, from a second analysis."""
        from beamstab.analysis.distortional.comparison import flexible_web

        if self.combinations:
            return self._rivals[0].result._flexible
        return flexible_web(self.member, self.prebuckling)

    @property
    def _member_mode(self) -> tuple[float | None, str | None]:
        """The factor and the kind of the lowest member mode with a flexible web, as in FlexibleWeb."""
        return self._flexible.member, self._flexible.member_kind

    @property
    def _weakest_web(self) -> CombinationRow | None:
        """Of the combinations that may govern, the one with the least factor of a member mode, if any has one."""
        with sharing():
            rows = [row for row in self._rivals if row.flexible_web_factor is not None]
        return min(rows, key=lambda row: row.flexible_web_factor, default=None)

    @property
    def _least_member_mode(self) -> tuple[float | None, str | None]:
        """The lowest `_member_mode` of the combinations that may govern. It is not known if any of theirs is not."""
        with sharing():
            modes = [row.result._member_mode for row in self._rivals if row.result is not None]
        if any(factor is None for factor, _ in modes):
            return None, None
        factor, kind = min(modes, key=lambda mode: mode[0])
        return (None, None) if factor == math.inf else (factor, kind)

    @property
    def flexible_web_factor(self) -> float | None:
        """The load factor of the lowest member mode with a flexible web, or None if there is none or no such model.

        It takes a second analysis, which is made when this or `warnings` is first read. With combinations it is
        the least of all the ultimate ones, which need not be that of `combination`.
        """
        factor, _ = self._least_member_mode if self.combinations else self._member_mode
        return None if factor == math.inf else factor

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Where the theory is unsafe, and what was left out. Those about the flexible web come first."""
        from beamstab.analysis.distortional.comparison import warnings

        if self.combinations:
            return self._all_warnings()
        return (*warnings(self._flexible, self.load_factor), *self._warnings, *self._reversed_warnings)

    def _all_warnings(self) -> tuple[Notice, ...]:
        """Those of all the combinations, after the warning that a flexible web picks another one, if it does."""
        with sharing():
            warnings = super()._all_warnings()
        weakest = self._weakest_web
        if weakest is None or weakest.name == self.combination:
            return warnings
        text = (
            f'With a flexible web the member as a whole buckles first under the combination "{weakest.name}", at a '
            f'load factor of {weakest.flexible_web_factor:.4g}, and not under "{self.combination}".'
        )
        return (Notice("flexible-web-other-combination", text), *warnings)

    def to_dict(self) -> dict[str, Any]:
        """The result as dicts, lists and numbers, in N, mm and rad. It is the object that `--json` prints."""
        with sharing():
            return super().to_dict()

    @property
    def member(self) -> Member:
        """The member that was analysed."""
        return self._solution.mesh.members[self._solution.m]

    def mode(self, number: int = 1, x: Array | None = None) -> ModeShape:
        """The shape of a buckling mode.

        Args:
            number: The mode's number, from 1 for the lowest.
            x: The positions along the member, in mm. By default there are enough to draw the mode.

        Raises:
            InputError: That mode was not computed, or a position is not on the member.
        """
        if number not in range(1, len(self.load_factors) + 1):
            raise InputError(
                f"mode {number} is not one of the {len(self.load_factors)} that were computed. Modes count from 1; "
                "for more, use buckle(member, modes=N)."
            )
        mesh, m = self._solution[:2]
        xs = drawing_points(mesh, m) if x is None else np.atleast_1d(np.asarray(x, float))
        if not ((xs >= 0) & (xs <= self.member.length * (1 + SAME_PLACE))).all():
            raise InputError(f"x must lie on the member, from 0 to {self.member.length:g} mm.")
        elements, xi = mesh.locate(m, xs)
        samples = self._samples(number - 1)[:, elements - mesh.first[m]]
        return ModeShape(xs, *(samples * mesh.basis.interpolation(xi)).sum(-1))

    def _samples(self, index: int) -> Array:
        """The three curves of a ModeShape at the member's quadrature points."""
        lateral, twist = self._lateral_samples(index)
        return np.array([lateral, twist, np.zeros_like(twist)])

    def _lateral_samples(self, index: int) -> Array:
        """The first two of those, for a mode that leaves the plane of loading."""
        return centred_mode(self._solution, index)[0]


def drawing_points(mesh: Mesh, m: int) -> Array:
    """Enough x to draw a curve along member m: its nodes, each element's quarter points, and an even grid."""
    nodes = np.array(mesh.nodes[m])
    quarters = nodes[:-1, None] + np.diff(nodes)[:, None] * np.linspace(0, 1, 4, endpoint=False)
    return np.union1d(quarters, np.linspace(0, nodes[-1], 241))
