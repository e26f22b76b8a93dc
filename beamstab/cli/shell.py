"""`beamstab shell`."""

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


@click.command("shell")
@member_file
@output_file("--export", metavar="DECK.inp", help="Write the deck. This works without CalculiX.")
@click.option("--modes", type=int, default=1, metavar="N", help="Find the N lowest modes.")
@click.option(
    "--refine",
    type=int,
    metavar="N",
    help="Divide each coarse element into N by N. Default: 1 or 2, as needed.",
)
@click.option(
    "--ccx", metavar="PROGRAM", help="CalculiX's solver, or its folder. Default: found on the PATH."
)
@combination_option
@output_options
def command(
    file: Path,
    export: Path | None,
    as_json: bool,
    plot: Path | None,
    units: str | None,
    combination: str | None,
    **options: Any,
) -> None:
    """Critical load factor of a shell model, by CalculiX."""
    from beamstab.calculix.buckling import checked_options, shell

    checked_options(**options)
    show(analyse_file(file, shell, export=export, combination=combination, **options), as_json, plot, units)
