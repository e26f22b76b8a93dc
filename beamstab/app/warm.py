"""What a worker's process runs. Importing this readies the analyses, so that the first answer is quick too."""

import signal
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection

# Ctrl-C in the terminal reaches every process. The server ends its workers itself.
signal.signal(signal.SIGINT, signal.SIG_IGN)


def _warm_up() -> None:
    from beamstab.app import jobs
    from beamstab.io.member_file import example_text

    for job in (jobs.rigid, jobs.check):
        jobs.run(job, example_text("two-span-beam"))


def serve(connection: Connection) -> None:
    """Answers each request with a Finding, until the server has gone."""
    from beamstab.app import jobs

    with suppress(EOFError, OSError):
        while True:
            request = connection.recv()
            try:
                finding = jobs.run(*request)
            except Exception as error:
                traceback.print_exc()
                note = (
                    f"beamstab failed unexpectedly, with {type(error).__name__}: {error}. Please report this."
                )
                finding = jobs.Finding(note=note, failed=True)
            connection.send(finding)


_warm_up()
