"""`beamstab collapse`."""

from pathlib import Path
from typing import Any

import click

from beamstab.cli.common import (
    analyse_file,
    combination_option,
    member_file,
    output_file,
    output_options,
    show,
)


@click.command("collapse")
@member_file
@output_file("--csv", metavar="FILE", help="Write the load path in mm and rad.")
@combination_option
@output_options
def command(
    file: Path, csv: Path | None, as_json: bool, plot: Path | None, units: str | None, **options: Any
) -> None:
    """The load that the member really carries, with yield and imperfections.

    The result has no partial factor, and no verdict. For a design: beamstab check --method inelastic

    \b
    Example: beamstab example eccentric-load > beam.toml
             beamstab collapse beam.toml --plot collapse.png
    """
    from beamstab.design.collapse.collapse import collapse

    result = analyse_file(file, collapse, **options)
    if csv:
        result.to_csv(csv)
    show(result, as_json, plot, units)
