"""`beamstab buckle`."""

from pathlib import Path
from typing import Any

import click

from beamstab.cli.common import analyse_file, combination_option, member_file, output_options, show


@click.command("buckle")
@member_file
@click.option("--prebuckling", is_flag=True, help="Include the deflections before buckling.")
@click.option(
    "--model",
    default="vlasov",
    metavar="NAME",
    help="vlasov: rigid sections (default). distortional: a flexible web, for I-sections and tees.",
)
@click.option("--modes", type=int, default=1, metavar="N", help="Find the N lowest modes.")
@click.option("--series", type=int, metavar="N", help="Use N terms of Andrade, Camotim and Dinis's series.")
@click.option(
    "--psi/--no-psi", default=True, help="Leave out the taper term, as stepped prismatic models do."
)
@combination_option
@output_options
def command(
    file: Path, as_json: bool, plot: Path | None, units: str | None, combination: str | None, **options: Any
) -> None:
    """Elastic critical load factor and buckling mode."""
    from beamstab.analysis.buckle import buckle, checked_options

    checked_options(**options)
    show(analyse_file(file, buckle, combination=combination, **options), as_json, plot, units)
