"""`beamstab report`."""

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


@click.command("report")
@member_file
@output_file("-o", "--output", required=True, metavar="OUT.html", help="The page to write.")
@click.option("--method", metavar="NAME", help="Of the check. See `check --help`.")
@click.option("--model", metavar="NAME", help="Of the check: distortional or vlasov. See `check --help`.")
@click.option("--prebuckling", is_flag=True, help="Include the deflections before buckling in the modes.")
@click.option("--modes", type=int, default=1, metavar="N", help="Find the N lowest modes.")
@combination_option
@output_options
def command(
    file: Path,
    output: Path,
    as_json: bool,
    plot: Path | None,
    units: str | None,
    combination: str | None,
    **options: Any,
) -> None:
    """A calculation to print and to check, as one HTML page.

    The page is written whatever the verdict. The exit status is then 1 if the design check is not met, and 3 if
    the check applies but has no result.

    \b
    Example: beamstab example portal-rafter > rafter.toml
             beamstab report rafter.toml -o rafter.html
    """
    import matplotlib

    matplotlib.use("Agg")
    from beamstab.errors import AnalysisError
    from beamstab.reports.findings import Absent
    from beamstab.reports.report import checked_options, report

    checked_options(output, **options)
    if units:
        options["units"] = units
    result = analyse_file(file, report, output=output, combination=combination, **options)
    show(result, as_json, plot, units)
    check = result._findings.check
    if isinstance(check, Absent) and check.failed:
        raise AnalysisError(f"The design check has no result. {check.reason}")
    if result.passed is False:
        raise SystemExit(NOT_MET)
