"""`beamstab sweep`."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from beamstab.cli.common import input_file, member_file, output_file, output_options, show
from beamstab.cli.main import COMMANDS
from beamstab.cli.status import NO_RESULT, NOT_MET


class _Sweep(click.Command):
    """Takes on the options of the command that --analysis names, apart from those that write files."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Looks ahead for the last --analysis, since the other options cannot be parsed without it."""
        words = [part for word in args for part in word.split("=", 1)]
        ctx.meta["analysis"] = "buckle"
        for option, value in pairwise(words):
            if option == "--analysis":
                ctx.meta["analysis"] = value.lower()
        return super().parse_args(ctx, args)

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        parameters = list(super().get_params(ctx))
        analysis = ctx.meta.get("analysis", "buckle")
        if analysis not in COMMANDS:
            return parameters
        taken = {parameter.name for parameter in parameters}
        for option in import_module(f"beamstab.cli.{analysis}").command.params:
            is_optional = isinstance(option, click.Option) and not option.required
            if is_optional and option.name not in taken and not isinstance(option.type, click.Path):
                parameters.append(option)
        return parameters


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """Shows a bar on a terminal, and gives the function that sets its rows done and in all. Elsewhere gives None."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Solving", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@click.command("sweep", cls=_Sweep)
@member_file
@input_file("table")
@output_file("-o", "--output", required=True, metavar="OUT", help="The .csv or .xlsx to write.")
@click.option(
    "--analysis", metavar="NAME", help="buckle (default), respond, check, collapse, section or shell."
)
@click.option("--quantity", metavar="KEY", help="The result to compare and draw. Default: load_factor.")
@click.option("--resume", is_flag=True, help="Continue OUT; refuse if the member or the table has changed.")
@click.option("-j", "--jobs", type=int, metavar="N", help="Solve in N processes; 0 is one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve on the Dask cluster at this address.")
@click.option("--decimal", metavar="point|comma", help="The decimal mark, if TABLE leaves it in doubt.")
@click.option("--encoding", metavar="NAME", help="TABLE's code page, such as cp1251.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--strict", is_flag=True, help="Exit with status 3 if any row has an error.")
@output_options
def command(
    file: Path,
    table: Path,
    output: Path,
    strict: bool,
    as_json: bool,
    plot: Path | None,
    units: str | None,
    **options: Any,
) -> None:
    """Analyse a member for each row of a table.

    TABLE is a CSV or xlsx file. Its headers are dotted keys of the member FILE, with an optional unit, such as
    "section.web_thickness [mm]" or "loads.0.level". An empty cell keeps FILE's value. A column "name" labels the
    rows, and "reference" is compared with the result. OUT repeats the rows, and adds the results and "error".

    The options listed after --help go to the analysis. For another's: beamstab sweep --analysis NAME --help
    """
    from beamstab.sweeps.threads import ONE_THREAD

    # The linear algebra reads its number of threads as NumPy is imported. The user's own settings prevail.
    if "numpy" not in sys.modules:
        os.environ.update(ONE_THREAD | dict(os.environ))
    from beamstab.sweeps.sweep import sweep

    source = click.get_current_context().get_parameter_source
    given = {key: value for key, value in options.items() if source(key) is not ParameterSource.DEFAULT}
    if "scheduler" in given:
        # Dask logs a traceback for a lost connection, which the sweep reports in its own words.
        import_module("logging").disable()
    try:
        with _progress_bar() as progress:
            result = sweep(file, table, output, progress=progress, **given)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"Finished rows are kept for {output}: add --resume to go on.") from None
    show(result, as_json, plot, units)
    if result.failed:
        click.echo(
            f'{result.failed} of {result.rows} rows have no result: see "error" in {output}.', err=True
        )
    if result.failed and (strict or not result.solved):
        raise SystemExit(NO_RESULT)
    if result.not_met:
        raise SystemExit(NOT_MET)
