"""The analyses that the page shows. Each runs in a worker, and returns only what is shown, free of units.

The imports are made where they are needed, so that the server's own process is spared them.
"""

import base64
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import beamstab
from beamstab.arrays import Array
from beamstab.errors import AnalysisError, InputError
from beamstab.io.member_file import parse_keys
from beamstab.model.member import Member
from beamstab.output.sheet import Sheet


class Finding(NamedTuple):
    """What an analysis has to show. Most have only some of these parts."""

    number: float | None = None
    """The headline: a load factor or a utilisation."""
    note: str = ""
    """What the number is, or why there is none."""
    passed: bool | None = None
    sheet: Sheet | None = None
    warnings: tuple[str, ...] = ()
    picture: Any = None
    failed: bool = False
    """Whether the analysis ended with an error, which is then the `note`."""


class Chart(NamedTuple):
    """Curves in N and mm. Each axis has a name and a kind of quantity."""

    title: str
    across: tuple[str, str]
    up: tuple[str, str]
    curves: dict[str, tuple[Array, Array]]
    downward: bool = False
    """Whether positive values are drawn downward."""
    limit: float | None = None
    """A value that is marked with a level line."""


class Plates(NamedTuple):
    """A cross-section: the corners of each plate, its centroid and its shear centre, as (y, z) in mm."""

    corners: Array
    centroid: tuple[float, float]
    shear_centre: tuple[float, float]


Job = Callable[..., Finding]


def run(job: Job, text: str, *arguments: Any) -> Finding:
    """What a job finds for the member file with this text, or the reason why it finds nothing."""
    try:
        return job(Member.from_dict(parse_keys(text)), *arguments)
    except (InputError, AnalysisError) as error:
        return Finding(note=str(error), failed=True)


def _under(note: str, combination: str | None) -> str:
    return f'{note}, under "{combination}"' if combination else note


def _shape(result: Any) -> dict[str, Any]:
    """The surface of a buckling mode, as mode.js takes it."""
    from beamstab.output.plots import buckle, distortional

    x, before, after, ends = (buckle if result.model == "vlasov" else distortional).surface(result)
    arrays = {"x": x, "before": before, "after": after, "ends": np.array(ends)}
    return {
        name: base64.b64encode(values.astype("<f4").tobytes()).decode() for name, values in arrays.items()
    }


def rigid(member: Member) -> Finding:
    """The critical factor and the mode with rigid sections. It is the quick one, so it reads no warnings."""
    result = beamstab.buckle(member)
    # Where rigid sections cannot buckle, `buckle` answers with a flexible web.
    rivals = [row.result for row in result._rivals] if result.combinations else [result]
    own = next((each for each in rivals if each is not None and each.model == "vlasov"), None)
    if own is None:
        return Finding(note="Rigid sections cannot buckle under these loads. A flexible web can.")
    return Finding(own.load_factor, _under(own.mode_kind, own.combination), picture=_shape(own))


def flexible(member: Member) -> Finding:
    """The factor of the member with a flexible web, and the sheet and the warnings of `beamstab buckle`."""
    result = beamstab.buckle(member)
    factor = result.flexible_web_factor
    own = result._weakest_web.result if result.combinations and result._weakest_web else result
    if factor is not None:
        note = _under(own._member_mode[1] or "member mode", own.combination)
    elif result.model == "vlasov" and result._flexible.reason:
        note = f"Not computed: {result._flexible.reason}"
    else:
        note = "No member mode was found"
    return Finding(factor, note, sheet=result._sheet(), warnings=result.warnings)


def flexible_mode(member: Member) -> Finding:
    """The lowest mode with a flexible web, which may be local."""
    result = beamstab.buckle(member, model="distortional")
    note = _under(result.mode_kind, result.combination)
    return Finding(result.load_factor, note, sheet=result._sheet(), picture=_shape(result))


def check(member: Member) -> Finding:
    """The design check, with the utilisation of the sections along the member."""
    result = beamstab.check(member)
    charts = []
    if result.stations is not None:
        stations = result.stations
        curves = {
            "H1-1" if result._is_aisc else "section": (stations.x, stations.utilisation),
            "shear": (stations.x, stations.shear_utilisation),
        }
        title = "Utilisation along the member" if result._is_aisc else "Utilisation of the sections"
        charts.append(Chart(title, ("x", "position"), ("", ""), curves, limit=1.0))
    note = _under(result.governing, result.combination)
    return Finding(result.utilisation, note, result.passed, result._sheet(), result.warnings, charts)


_DIAGRAMS = {
    "My": ("Moment My, sagging positive", "moment"),
    "Vz": ("Shear Vz", "force"),
    "vertical_displacement": ("Deflection, downward", "length"),
    "N": ("Axial force, compression positive", "force"),
    "Mz": ("Minor-axis moment Mz", "moment"),
    "B": ("Bimoment", "bimoment"),
    "lateral_displacement": ("Sway along y", "length"),
    "twist": ("Twist", "angle"),
}
_ROUND_OFF = {"moment": 1.0, "force": 1e-3, "length": 1e-6, "bimoment": 1e3, "angle": 1e-9}
"""A diagram that stays below this, in N, mm and rad, is left out."""


def diagrams(member: Member) -> Finding:
    """The first-order diagrams, with a curve for each combination."""
    result = beamstab.respond(member.model_copy(update={"imperfection": None}), first_order=True)
    responses = {row.name: row.result for row in result.combinations if row.result} or {"": result}
    charts = []
    for field, (title, kind) in _DIAGRAMS.items():
        curves = {name: (each.diagrams.x, getattr(each.diagrams, field)) for name, each in responses.items()}
        if any(np.abs(values).max() > _ROUND_OFF[kind] for _, values in curves.values()):
            downward = field in ("My", "vertical_displacement")
            charts.append(Chart(title, ("x", "position"), ("", kind), curves, downward))
    return Finding(picture=charts)


def section(member: Member, x: float) -> Finding:
    """The cross-section at x."""
    from beamstab.output.plots.plates import rectangles

    result = beamstab.section(member, at=x)
    outline = result._outline
    if outline is None:
        return Finding(sheet=result._sheet())
    starts, ends = np.hstack([outline.y, outline.z])[np.array(outline.ends).T]
    corners = np.array(rectangles(starts, ends, outline.t[:, 0]))
    plates = Plates(corners, (result.yc, result.zc), (result.ys, result.zs or 0.0))
    return Finding(sheet=result._sheet(), picture=plates)


def collapse(member: Member) -> Finding:
    """The collapse load, with its path."""
    result = beamstab.collapse(member)
    path = result.path
    peak = int(path.load_factor.argmax())

    def curve(values: Array) -> tuple[Array, Array]:
        return values * np.copysign(1, values[peak]), path.load_factor

    moves = {"sway": curve(path.lateral_displacement), "deflection": curve(path.vertical_displacement)}
    up, limit = ("", ""), result.load_factor
    charts = [
        Chart("Load factor against displacement", ("", "length"), up, moves, limit=limit),
        Chart("Load factor against twist", ("", "angle"), up, {"": curve(path.twist)}, limit=limit),
    ]
    return Finding(result.load_factor, result.limit, sheet=result._sheet(), picture=charts)


def report(member: Member, units: str) -> Finding:
    """The page of `beamstab report`, as the `picture`."""
    return Finding(picture=beamstab.report(member, units=units).html)
