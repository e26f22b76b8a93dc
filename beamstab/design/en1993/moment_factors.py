"""The factors for the shape of a moment diagram: Cm of Table B.3 and kc of Table 6.6 of 2005, and fM of 2022.

Each returns its value and a note. A diagram or a segment that fits no row of the table gets the safe value, 1.
"""

import numpy as np

from beamstab.arrays import Array
from beamstab.design.segments import FIT_TOLERANCE, Diagram, Segment, diagram_of

_ROWS = {"uniform": "a uniform load", "central": "a load at mid-span"}


def _span_moment(x: Array, moments: Array) -> float:
    """Ms: the greatest of the moment at mid-span and those where the diagram turns."""
    mid_span = float(np.interp((x[0] + x[-1]) / 2, x, moments))
    jumps = np.abs(np.diff(moments)) > 1e-9 * np.abs(moments).max()
    distinct = moments[np.append(True, (np.diff(x) > 0) | jumps)]
    rises = np.diff(distinct)
    turning = distinct[1:-1][rises[:-1] * rises[1:] <= 0]
    return max([mid_span, *turning.tolist()], key=abs)


def uniform_moment_factor(x: Array, moments: Array, *, point_load: bool = False) -> float:
    """Cm of Table B.3 for the moments between two braces. Mh is the greater end moment, and Ms the span moment.

    The column for a distributed load is never below the one for a `point_load`.
    """
    lesser_end, Mh = sorted(moments[[0, -1]].tolist(), key=abs)
    psi = lesser_end / Mh if Mh else 1.0
    Ms = _span_moment(x, moments)

    if abs(Ms) >= abs(Mh):
        alpha_h = Mh / Ms if Ms else 1.0
        if alpha_h < 0 and psi < 0:
            alpha_h *= 1 + 2 * psi
        return 0.90 + 0.10 * alpha_h if point_load else 0.95 + 0.05 * alpha_h
    alpha_s = Ms / Mh
    if alpha_s >= 0:
        return max(0.2 + 0.8 * alpha_s, 0.4)
    if point_load:
        return max(-0.2 * min(psi, 0) - 0.8 * alpha_s, 0.4)
    return max(0.1 * (1 - min(psi, 0)) - 0.8 * alpha_s, 0.4)


def segment_moment_factor(segment: Segment, x: Array, moments: Array) -> tuple[float, str]:
    """Cm of a segment, from the `moments` at its stations `x`."""
    if not moments.any():
        return 1.0, "no moment"
    if segment.irregular:
        return 1.0, f"the safe value: {segment.irregular}"
    diagram = diagram_of(x, moments)
    if diagram.loads is None:
        return 1.0, "the safe value: the diagram fits no row of Table B.3"
    if not diagram.loads:
        return max(0.6 + 0.4 * diagram.psi, 0.4), f"Table B.3, linear, ψ = {round(diagram.psi, 3) + 0.0:g}"
    row = diagram.loads[0]
    return uniform_moment_factor(x, moments, point_load=row == "central"), f"Table B.3, {_ROWS[row]}"


def correction_factor(x: Array, moments: Array) -> tuple[float, str]:
    """kc of Table 6.6 for the moment diagram between two forks."""
    xi = (x - x[0]) / (x[-1] - x[0])
    m = moments / moments[np.abs(moments).argmax()]
    psi = m[0] * m[-1]  # Under end moments alone, one of the two is 1.
    rows = [
        ("end moments", m[0] + (m[-1] - m[0]) * xi, 1 / (1.33 - 0.33 * psi)),
        ("a uniform load", 4 * xi * (1 - xi), 0.94),
        ("a load at mid-span", 1 - np.abs(2 * xi - 1), 0.86),
    ]
    for name, diagram, kc in rows:
        if np.abs(m - diagram).max() < 1e-3:
            return float(kc), f"Table 6.6, {name}"
    return 1.0, "no row of Table 6.6 was recognised"


def _with_end_moments(load: str, both_ends: bool, m: float) -> float | None:
    """fM for a load with hogging at one end or both, where m = M0/Mh. It is None where the simple span's applies."""
    if load == "uniform" and both_ends:
        return 1.0 + 1.35 * m - 0.33 * m**3 if m < 2 else None
    if load == "uniform":
        return 1.25 + 0.5 * m**2 - 0.275 * m**4 if m < 1.47 else None
    if both_ends:
        return 1.0 + 1.25 * m - 0.30 * m**3 if m < 2 else None
    return 1.25 + 0.325 * m**2 - 0.175 * m**4 if m < 1.5 else None


def distribution_factor(diagram: Diagram, *, destabilising: bool) -> tuple[float, str]:
    """fM of Table 8.6 of 2022.

    The rows with end moments reach 2. If the loads are `destabilising`, they get no more than a simple span does.
    """
    no_row = 1.0, "the safe value: the diagram fits no row of Table 8.6"
    if diagram.loads is None:
        return no_row
    psi = diagram.psi
    if not diagram.loads:
        return 1.25 - 0.1 * psi - 0.15 * psi**2, f"Table 8.6, linear, ψ = {round(psi, 3) + 0.0:g}"
    simple, load = min((1.05 if load == "uniform" else 1.10, load) for load in diagram.loads)
    tolerance = FIT_TOLERANCE * abs(diagram.peak)
    Mh = diagram.greater_end
    if abs(Mh) <= tolerance:
        return simple, f"Table 8.6, {_ROWS[load]}"
    m = -diagram.free / Mh
    both_ends = abs((1 - psi) * Mh) <= tolerance
    if m < 0 or not (both_ends or abs(psi * Mh) <= tolerance):
        return no_row
    fM = min(_with_end_moments(each, both_ends, m) or simple for each in diagram.loads)
    if destabilising and fM > simple:
        return simple, "that of a simple span, as the loads act beyond the shear centre"
    ends = "two end moments" if both_ends else "one end moment"
    return fM, f"Table 8.6, {_ROWS[load]} with {ends}, M0/Mh = {m:.3g}"
