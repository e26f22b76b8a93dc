"""The sheet and the plot of each class. They are given by name, so that showing a result imports only its own."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

SHEETS = {
    "Member": "output.sheets.member:describe",
    "Section": "output.sheets.shape:describe",
    "Buckling": "output.sheets.buckle:describe",
    "DistortionalBuckling": "output.sheets.buckle:describe_distortional",
    "Response": "output.sheets.respond:describe",
    "ShellBuckling": "output.sheets.shell:describe",
    "Check": "output.sheets.check:describe",
    "Collapse": "output.sheets.collapse:describe",
    "SectionResult": "output.sheets.section:describe",
    "FlangeResult": "output.sheets.flange:describe",
    "Sweep": "sweeps.sheet:describe",
    "Verification": "verification.sheet:describe",
    "Report": "reports.summary:describe",
}

PLOTS = {
    "Buckling": "output.plots.buckle:draw",
    "DistortionalBuckling": "output.plots.distortional:draw",
    "Response": "output.plots.respond:draw",
    "ShellBuckling": "output.plots.shell:draw",
    "Check": "output.plots.check:draw",
    "Collapse": "output.plots.collapse:draw",
    "SectionResult": "output.plots.section:draw",
    "FlangeResult": "output.plots.flange:draw",
    "Sweep": "sweeps.plot:draw",
    "Verification": "verification.plot:draw",
    "Report": "reports.plot:draw",
}


def view_of(shown: object, table: dict[str, str]) -> Callable[..., Any]:
    """The function that a table has for the class of `shown`, or else for the nearest of its bases."""
    for base in type(shown).__mro__:
        if base.__name__ in table and base.__module__.startswith("beamstab."):
            function: Callable[..., Any] = resolve_name(f"beamstab.{table[base.__name__]}")
            return function
    raise TypeError(f"{type(shown).__name__} cannot be shown")
