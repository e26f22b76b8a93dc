"""Elastic normal stresses, positive in compression."""

import numpy as np

from beamstab.arrays import Array
from beamstab.resistance.section_forces import Forces
from beamstab.sections.body import Body
from beamstab.sections.outline import OMEGA
from beamstab.sections.strips import plane_field, residual_warping

UNSTRESSED = 1e-9
"""A stress below this share of the greatest is none."""


def stress_field(gram: Array, forces: Forces) -> Array:
    """The coefficients c of the stress σ = g·c in MPa, on the gross or effective section that has this `gram`.

    On a symmetric gross section σ = N/A + My·z/Iy + Mz·y/Iz − B·ω/Iw. On an effective one N stays at the gross
    centroid, and ω and Iw are those about its own shear centre. `body.nodes @ c` is σ at the nodes.
    """
    resultants = forces.resultants()
    field = plane_field(gram, resultants)
    if forces.B and gram[OMEGA, OMEGA] > 0:
        omega = residual_warping(gram)
        Iw = omega @ gram @ omega
        field += omega * resultants[OMEGA] / Iw
    return field


def peak_stress(body: Body, forces: Forces) -> float:
    """The greatest |σ| on the gross section, in MPa."""
    return float(np.abs(body.fibres @ stress_field(body.gram, forces)).max())


def edge_values(body: Body, field: Array) -> list[list[float]]:
    """A field at the two edges of each flat part, without its rounding errors about zero."""
    noise = UNSTRESSED * max(map(abs, body.nodes.dot(field).tolist()))
    return [[value * (abs(value) > noise) for value in edges] for edges in (body.edges @ field).tolist()]


def stress_ratio(first: float, second: float) -> float | None:
    """ψ = σ2/σ1 of the stresses at two edges, where σ1 is the greater compression; None without compression."""
    lesser, greater = sorted((first, second))
    return lesser / greater if greater > 0 else None
