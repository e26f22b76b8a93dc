"""The result of a buckling analysis with a flexible web."""

import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from beamstab.analysis.buckling.critical_state import column_mode_kind, first_peak
from beamstab.analysis.buckling.result import Buckling
from beamstab.analysis.distortional.eigenproblem import PlateMode
from beamstab.analysis.distortional.plates import Plates
from beamstab.arrays import Array
from beamstab.kernels import web
from beamstab.later import changed
from beamstab.notices import Notice
from beamstab.result import CombinationRow

DISTORTED = 0.05
"""A member mode with more than this share of its energy in the web's bending over the depth is distortional."""

PURE = 0.02
"""A column's mode is flexural or torsional if the other movement is below this share."""


def scaled(plates: Plates, mode: PlateMode) -> list[Array]:
    """Each panel's own fields in a mode, (fields, elements, points), with a largest movement of 1 mm."""
    movements = []
    for p in plates.panels:
        in_web, at_flanges = p.derivatives(p.lateral, mode.coefficients)
        movements += [in_web[web.V], at_flanges[web.VE] / p.h * p.flanges.b / 2 + at_flanges[web.C]]
    everywhere = np.concatenate(movements, axis=-1)
    peak = everywhere.flat[first_peak(everywhere, 1e-3)]
    fields = []
    for p in plates.panels:
        coefficients = p.own(p.lateral, mode.coefficients).reshape(len(p.h), p.lateral.fields, -1) / peak
        fields.append(
            p.along.derivatives(coefficients, p.mesh.h)[::3]
        )  # The values, without their derivatives.
    return fields


def _chord(plates: Plates, mode: PlateMode) -> Array:
    """The displacement at the shear centre and the twist of the straight line between the main web's edges."""
    depth = plates.lateral
    bottom, top = np.tensordot(depth.basis.tables[0, [0, -1]], scaled(plates, mode)[0][: depth.size], 1)
    centre = plates.eta(slice(None), plates.mesh.level("shear-centre"))
    return np.array([bottom + centre * (top - bottom), (bottom - top) / plates.h[..., 0]])


def kind_of(plates: Plates, mode: PlateMode, is_column: bool) -> str:
    """The name of a mode's kind, as `mode_kind` gives it. A column has an axial force and no moment."""
    if mode.local:
        return "local"
    if mode.distortion > DISTORTED:
        return "distortional"
    if not is_column:
        return "lateral-torsional"
    lateral, twist = _chord(plates, mode)
    c = plates.mesh.central
    turning = twist * np.sqrt((c.Iy + c.Iz) / c.A)
    return column_mode_kind(np.abs(lateral).max(), np.abs(turning).max(), PURE)


@dataclass(frozen=True)
class DistortionalBuckling(Buckling):
    """What `buckle` returns with a flexible web. `load_factor` is that of the lowest mode of any kind.

    `mode` gives the movement of the straight line between the web's edges.
    """

    mode_kinds: tuple[str, ...]
    """The kind of the mode of each of `load_factors`, in the words of `mode_kind`."""
    member_load_factor: float | None
    """The load factor of the lowest mode that is not local, or None if the restraints leave none.

    With combinations it is the least of all the ultimate ones, which need not be that of `combination`.
    """
    member_mode_kind: str | None
    """The kind of that mode, or None likewise."""
    _plates: Plates = field(repr=False, compare=False)
    _modes: tuple[PlateMode, ...] = field(repr=False, compare=False)
    _weighted_factor: float = field(repr=False, compare=False)
    """The member factor with mixed modes counted by their share. Infinite if there is none."""
    _plateau_factor: float = field(repr=False, compare=False)
    """A critical factor above this is too far beyond yield to matter."""

    @property
    def flexible_web_factor(self) -> float | None:
        """The same as `member_load_factor`."""
        return self.member_load_factor

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Where the theory is unsafe, and what was left out."""
        return self._all_warnings() if self.combinations else (*self._warnings, *self._reversed_warnings)

    @property
    def _member_mode(self) -> tuple[float | None, str | None]:
        return self.member_load_factor or math.inf, self.member_mode_kind

    def _among(self, rows: tuple[CombinationRow, ...]) -> Self:
        result = super()._among(rows)
        factor, kind = result._least_member_mode
        return changed(result, member_load_factor=factor, member_mode_kind=kind)

    def _lateral_samples(self, index: int) -> Array:
        return _chord(self._plates, self._modes[index])
