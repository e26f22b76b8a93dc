"""Options and output that the commands share."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from beamstab.errors import InputError
from beamstab.result import Result

Command = TypeVar("Command", bound=Callable[..., Any])
Answer = TypeVar("Answer")

PATH = click.Path(path_type=Path, readable=False)
# The keys under which click's context lists the files that the command reads and writes.
_INPUTS = "beamstab.inputs"
_OUTPUTS = "beamstab.outputs"
units_option = click.option(
    "--units",
    type=click.Choice(["SI", "US"], case_sensitive=False),
    help="Units of the text and the plot. Default: SI, but US for a check to AISC 360.",
)
combination_option = click.option(
    "--combination", metavar="NAME", help="Take this load combination alone. Default: the one that governs."
)


def _checked_output(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    """Refuses a bad name before the work, so that a slip does not show only after it."""
    if path is not None:
        from beamstab.files import plot_format, refuse_overwrite, refuse_unwritable, same_file

        if option.name == "plot":
            plot_format(path)
        refuse_overwrite(path, *context.meta.get(_INPUTS, ()))
        if any(same_file(path, other) for other in context.meta.get(_OUTPUTS, ())):
            raise InputError(f"{path} is named for two outputs of this command. Give each its own name.")
        refuse_unwritable(path)
        context.meta.setdefault(_OUTPUTS, []).append(path)
    return path


def _note_input(context: click.Context, _argument: click.Parameter, path: Path) -> Path:
    """Records a file that the command reads, so that no output may replace it."""
    context.meta.setdefault(_INPUTS, []).append(path)
    return path


def input_file(name: str) -> Callable[[Command], Command]:
    """An argument that names a file to read. It is eager, so that the outputs are checked against it."""
    return click.argument(name, type=PATH, is_eager=True, callback=_note_input)


def output_file(*names: str, **settings: Any) -> Callable[[Command], Command]:
    """An option that names a file to write, which may be no input, no other output and no member file."""
    return click.option(*names, type=PATH, callback=_checked_output, **settings)


def member_file(command: Command) -> Command:
    """Adds the argument `file`, which names the member file."""
    return input_file("file")(command)


def output_options(command: Command) -> Command:
    """Adds the parameters `as_json`, `plot` and `units`, which `show` takes."""
    command = units_option(command)
    command = output_file("--plot", metavar="FILE", help="Draw it: .png, .svg or .pdf.")(command)
    return click.option("--json", "as_json", is_flag=True, help="Print one object in N, mm and rad.")(command)


def analyse_file(file: Path, analysis: Callable[..., Answer], **options: Any) -> Answer:
    """Runs `analysis` on the member in `file`, whose name starts any complaint about the input."""
    from beamstab.io.member_file import load, naming

    member = load(file)
    with naming(file):
        return analysis(member, **options)


def show(result: Result, as_json: bool, plot: Path | None, units: str | None) -> None:
    """Saves the plot if one is asked for, and prints the result as JSON or as text."""
    units = units or result._units
    if plot is not None:
        import matplotlib

        matplotlib.use("Agg")
        from beamstab.output.plots.canvas import save

        save(result.plot(units=units), plot)
    if as_json:
        click.echo(json.dumps(result.to_dict(), allow_nan=False))
    else:
        from beamstab.cli.streams import is_unicode
        from beamstab.output.text import as_text
        from beamstab.output.units import Units

        click.echo(as_text(result._sheet(), Units.named(units), symbols=is_unicode(sys.stdout)))
