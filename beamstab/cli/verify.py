"""`beamstab verify`."""

from pathlib import Path

import click

from beamstab.cli.common import output_options, show
from beamstab.cli.status import NOT_MET


@click.command("verify")
@output_options
def command(as_json: bool, plot: Path | None, units: str | None) -> None:
    """Recompute the tables of Andrade, Camotim and Dinis."""
    from beamstab.verification.paper_tables import verify

    result = verify()
    show(result, as_json, plot, units)
    if not result.passed:
        raise SystemExit(NOT_MET)
