"""The limits of F13.2 on the proportions of a beam. They hold under any load."""

from collections.abc import Iterator

from beamstab.arrays import Array
from beamstab.design.aisc360.flexure import Flexure, flexure_of
from beamstab.design.aisc360.shape import compressed_by
from beamstab.design.aisc360.shear import Panel, Web
from beamstab.design.result import Criterion
from beamstab.design.working import Working, worst


def _limits(flexure: Flexure, panel: Panel) -> Iterator[tuple[str, float, str, float]]:
    """The symbol, the value, the meaning and the greatest value of each ratio that is limited."""
    shape = flexure.shape
    if not shape.is_doubly_symmetric:
        share = max(flexure.flange_share, 1 - flexure.flange_share)
        yield "Iyf_Iy", share, "the larger flange's share of Iy", 0.9
    if flexure.web != "slender":
        return
    yield "a_w", flexure.aw, "hc·tw/(bfc·tfc)", 10.0
    ratio = shape.h / shape.tw
    if panel.a <= 1.5 * shape.h:
        yield "lambda_w", ratio, "h/tw, against 12·√(E/Fy) with a/h up to 1.5", 12 * shape.root
    else:
        yield "lambda_w", ratio, "h/tw, against 0.40·E/Fy with a/h above 1.5", 0.40 * shape.root**2
    if panel.a > 3 * shape.h:
        yield "lambda_w", ratio, "h/tw of an unstiffened girder", 260.0


def disproportion(web: Web, moments: Array) -> Criterion | None:
    """The criterion of the limit that is most exceeded where the member is bent, or None if none is."""
    found = []
    for x, shape, panel, M in zip(web.shapes.x, web.shapes.at, web.panels, moments.tolist(), strict=True):
        if not M:
            continue
        for symbol, value, note, limit in _limits(flexure_of(shape, compressed_by(M)), panel):
            if value > limit:
                working = Working()
                working.add(symbol, value, note=note)
                working.add("limit", limit)
                working.add("u", value / limit, formula=f"{symbol}/limit")
                found.append(working.criterion("proportions", "proportions of the section", "F13.2", x))
    return worst(found) if found else None
