"""`beamstab check`."""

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
from beamstab.cli.status import NOT_MET


@click.command("check")
@member_file
@click.option(
    "--method",
    metavar="NAME",
    help="general (the default for loads in one plane), interaction (the default under minor-axis moments), "
    "second-order (the default with torsion or lateral load), inelastic (collapse over gamma_M1), or hand. "
    "For AISC 360: chapter-f (the default for a prismatic member between rigid braces) or dg25.",
)
@click.option(
    "--model",
    metavar="NAME",
    help="distortional or vlasov. Default: the flexible web, if it is notably lower.",
)
@click.option("--fitted", is_flag=True, help="Add the thesis's fitted exponent to the hand method.")
@output_file("--csv", metavar="FILE", help="Write the stations in N and mm.")
@combination_option
@output_options
def command(
    file: Path,
    csv: Path | None,
    as_json: bool,
    plot: Path | None,
    units: str | None,
    combination: str | None,
    **options: Any,
) -> None:
    """Design check of the member to EN 1993-1-1, or to AISC 360.

    Each ultimate combination in FILE is checked. Without combinations the loads are design values. [design] may name
    the code and a national annex, override partial factors and curves, and limit the deflection in service. The exit
    status is 1 if the check is not met.
    """
    from beamstab.design.check import check, checked_options

    checked_options(**options)
    result = analyse_file(file, check, combination=combination, **options)
    if csv:
        result.to_csv(csv)
    show(result, as_json, plot, units)
    if not result.passed:
        raise SystemExit(NOT_MET)
