"""`beamstab respond`."""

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


@click.command("respond")
@member_file
@click.option("--first-order", is_flag=True, help="Take equilibrium on the unloaded member.")
@click.option(
    "--twist-stiffening", is_flag=True, help="Add the torque of the fibres that large twist stretches."
)
@output_file("--csv", metavar="FILE", help="Write a table in N, mm and rad.")
@click.option(
    "--table", type=click.Choice(["diagrams", "path", "reactions"]), help="The table for --csv.  [diagrams]"
)
@combination_option
@output_options
def command(
    file: Path,
    csv: Path | None,
    table: str | None,
    as_json: bool,
    plot: Path | None,
    units: str | None,
    **options: Any,
) -> None:
    """Twist, forces and stresses under eccentric, lateral and torsional loads.

    \b
    Example: beamstab example eccentric-load > beam.toml
             beamstab respond beam.toml
    """
    from beamstab.analysis.second_order.respond import respond

    if table and not csv:
        raise click.UsageError("--table chooses what --csv writes. Add --csv FILE.")
    result = analyse_file(file, respond, **options)
    if csv:
        result.to_csv(csv, table or "diagrams")
    show(result, as_json, plot, units)
