"""The stations of a member check as CSV, in N and mm."""

import os

from beamstab.design.result import Check
from beamstab.errors import InputError
from beamstab.io.csv_table import write_columns

_COLUMNS_BY_UNIT = {"mm": "x", "MPa": "fy", "N": "N Vz N_Rk V_Rd", "N mm": "My Mz My_Rk", "N mm2": "B"}
_HEADINGS = {name: f"{name} [{unit}]" for unit, names in _COLUMNS_BY_UNIT.items() for name in names.split()}


def write_stations(result: Check, path: str | os.PathLike[str]) -> None:
    """Writes a row for each station, with the units in the header. Raises an InputError if there are no stations."""
    stations = result.stations
    if stations is None:
        raise InputError(
            "This check has no stations to write: the hand method looks at one point, the inelastic one at the whole "
            "member, and a service combination at its deflection. Omit --csv, or choose another method or combination."
        )
    empty = [None] * len(stations.x)
    write_columns(
        {
            _HEADINGS.get(name, name): empty if values is None else values
            for name, values in vars(stations).items()
        },
        path,
    )
