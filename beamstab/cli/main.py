"""The `beamstab` command: finds the sub-command, and turns errors into exit statuses."""

import atexit
import gc
from functools import cache
from importlib import import_module
from typing import Any

import click

from beamstab import __version__
from beamstab.cli.status import exit_status
from beamstab.cli.streams import spell_out_missing_symbols

# Each is the object `command` of the module with its name.
COMMANDS: list[str] = [
    "serve",
    "buckle",
    "respond",
    "shell",
    "section",
    "check",
    "collapse",
    "report",
    "flange",
    "verify",
    "sweep",
    "example",
    "schema",
]


@cache
def _spare_the_collector() -> None:
    """Stops Python from searching the libraries for garbage, many times as they load and again as the command ends."""
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)


class _Commands(click.Group):
    """Imports a sub-command only when it is asked for, and gives every ending its exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"beamstab.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def make_context(self, *arguments: Any, **settings: Any) -> click.Context:
        _spare_the_collector()
        spell_out_missing_symbols()
        with exit_status():
            return super().make_context(*arguments, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        with exit_status():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="beamstab")
def main() -> None:
    """Stability of thin-walled beams.

    Exit status: 0 done, 1 a design check is not met, 2 bad input or output, 3 no result, 130 interrupted.
    """
