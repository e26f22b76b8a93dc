"""Where the plates of a solid section meet: how far each stops short of its nodes, and the root fillets."""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from beamstab.arrays import Array, Indices
from beamstab.sections.graph import neighbours_of
from beamstab.sections.outline import Outline, Y
from beamstab.sections.strips import Strips, joined

STRAIGHT_COSINE = 0.98
"""Two plates at a node run straight on if the cosine of their angle is above this."""
MAX_OVERLAP = 0.45
"""The share of its length that a plate can lose at one end."""
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)


class Junctions(NamedTuple):
    """How the webs of a solid section meet its flanges. Sizes are in mm."""

    webs: tuple[int, ...]
    """The numbers of the plates that are webs. A section of plates has none: see `overlaps`."""
    root_radius: float = 0.0
    weld_leg: float = 0.0
    flat_setbacks: tuple[tuple[int, float], ...] = ()
    """In a section without webs: nodes, each with the distance from it at which the flat widths start."""
    filleted: int | None = None
    """How many of the first plates have the fillets and the welds, if not all."""


def overlaps(outline: Outline) -> dict[tuple[int, int], float]:
    """The length of a plate's mid-line that lies within a straight run of two others, by (plate, node).

    A plate counts once where it ends on such a run, as a web does on a flange. Of two runs that cross, the thicker
    goes through. At a corner of two plates the mid-lines lose as much as they count twice.
    """
    points = np.hstack([outline.y, outline.z])
    t = outline.t[:, 0]
    lengths = {}
    for node, neighbours in neighbours_of(outline.ends).items():
        chords = {plate: points[other] - points[node] for other, plate in neighbours}
        directions = {plate: chord / np.hypot(*chord) for plate, chord in chords.items()}
        runs = [
            [a, b] for a, b in combinations(chords, 2) if directions[a] @ directions[b] < -STRAIGHT_COSINE
        ]
        if not runs:
            continue
        through = max(runs, key=lambda run: t[run].sum())
        dy, dz = directions[through[0]]
        for plate, chord in chords.items():
            if plate not in through:
                sine = abs(directions[plate] @ [-dz, dy])
                to_face = t[through].mean() / 2 / max(sine, 1e-9)
                lengths[plate, node] = min(to_face, MAX_OVERLAP * np.hypot(*chord))
    return lengths


def setbacks(outline: Outline, pairs: Indices, junctions: Junctions | None) -> tuple[Array, Array]:
    """How far from its two nodes each plate's material starts, and how far its flat width does.

    `pairs` holds a row of two nodes for each plate. Both results have the shape (2, plates), and are zero for a
    mid-line, which has no `junctions`.
    """
    material, flat = np.zeros((2, 2, len(pairs)))
    if junctions is None:
        return material, flat
    if not junctions.webs:
        for (plate, node), length in overlaps(outline).items():
            material[pairs[plate] == node, plate] = length
        flat[:] = material
        for node, length in junctions.flat_setbacks:
            flat[node == pairs.T] = length
        return material, flat

    t = outline.t[:, 0].tolist()
    neighbours = neighbours_of(outline.ends)
    for plate, side in product(range(len(pairs)), range(2)):
        meeting = neighbours[pairs.item(plate, side)]
        is_web = plate in junctions.webs
        crossing = [other for _, other in meeting if (other in junctions.webs) != is_web]
        if not crossing:
            continue
        to_face = max(t[other] for other in crossing) / 2
        flat[side, plate] = to_face
        if junctions.filleted is None or plate < junctions.filleted:
            flat[side, plate] += junctions.root_radius + junctions.weld_leg
        if is_web:
            material[side, plate] = to_face
        elif len(meeting) == 2:  # At a corner the flange runs on to the web's outer face.
            material[side, plate] = -to_face
    return material, flat


def fillet_strips(outline: Outline, g: Array, junctions: Junctions) -> Strips:
    """The root fillets of an I, a tee or a channel that has `g` at its nodes.

    Each is cut into slices parallel to the flange, at Gauss points of the arc's angle. ω is that of the junction.
    Plate 0 is the web, which runs from node 0 at the top to node 1, and each other filleted plate has one fillet.
    """
    t = outline.t[:, 0]
    r = junctions.root_radius
    angle = np.pi / 4 * (1 + _GAUSS_POINTS)
    width = r * (1 - np.sin(angle))
    depth = r * (1 - np.cos(angle))
    area = np.pi / 4 * _GAUSS_WEIGHTS * width * r * np.sin(angle)
    fillets = []
    for plate, (root, tip) in enumerate(outline.ends[1 : junctions.filleted], 1):
        toward_tip = np.array([0, np.sign(g[tip, Y] - g[root, Y]), 0, 0])
        along_web = np.array([0, 0, -1 if root == 0 else 1, 0])
        start = g[root] + t[0] / 2 * toward_tip + np.outer(t[plate] / 2 + depth, along_web)
        fillets.append(Strips(start, np.outer(width, toward_tip), 0 * start, area))
    return joined(*fillets)
