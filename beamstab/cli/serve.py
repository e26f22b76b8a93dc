"""`beamstab serve`."""

import errno
import os
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import click

from beamstab.cli.common import PATH
from beamstab.errors import InputError

_NO_EXTRA = 'The page needs the extra "app". In a clone of beamstab, run: pip install ".[app]"'


@click.command("serve")
@click.argument("file", type=PATH, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8765,
    metavar="N",
    help="Listen on this port. Default: 8765. With 0, any free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(file: Path | None, port: int, no_browser: bool) -> None:
    """A live page: draw the member, and watch it buckle.

    The page is for this machine alone. It saves to FILE, and without one starts from an example. Ctrl-C stops it.
    """
    import socket
    import threading
    import webbrowser

    from beamstab.sweeps.threads import ONE_THREAD

    if not all(map(find_spec, ("nicegui", "tomlkit"))):
        raise InputError(_NO_EXTRA)
    os.environ.update(ONE_THREAD, MPLBACKEND="Agg")
    from beamstab.app.disk import DiskFile
    from beamstab.app.server import serve

    if file is not None:
        DiskFile(file).read()
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        reason = (
            "is taken, perhaps by a page that is still open"
            if error.errno == errno.EADDRINUSE
            else "is barred"
        )
        raise InputError(f"--port {port} {reason}. Choose another, or any free one with --port 0.") from None
    # Without this, a small message can wait 40 ms for the answer to the one before.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/"

    def announce() -> None:
        click.echo(f"The page is at {address} (Ctrl-C stops it).")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with listener, suppress(KeyboardInterrupt):
        serve(listener, file, announce)
