"""Runs jobs in other processes, so that none blocks the page or another tab, and any can be stopped."""

import asyncio
import multiprocessing
import sys
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any

from beamstab.app.jobs import Finding, Job

MAX_IDLE = 4

_FORKS = sys.platform == "linux"
"""Whether a worker can be forked from a process that has everything loaded, which takes only milliseconds."""
GRACE = 0.0 if _FORKS else 3.0
"""The seconds that unwanted work may go on. Where a worker is slow to start, it is better kept."""

_context: Any = multiprocessing.get_context("forkserver" if _FORKS else "spawn")
_LOST = Finding(note="The analysis stopped without a result. It may have run out of memory.", failed=True)


def _serve(connection: Connection) -> None:
    from beamstab.app import warm

    warm.serve(connection)


class _Worker:
    """A process, and a thread of the server that starts it and waits for its answers."""

    def __init__(self) -> None:
        self._connection, far_end = _context.Pipe()
        self._process = _context.Process(target=_serve, args=(far_end,), daemon=True)
        self._thread = ThreadPoolExecutor(1)
        self._started = self._thread.submit(self._start, far_end)

    def _start(self, far_end: Connection) -> None:
        with far_end:
            self._process.start()

    def _exchange(self, request: tuple[Any, ...]) -> Finding:
        try:
            self._connection.send(request)
            return self._connection.recv()
        except (EOFError, OSError):
            return _LOST

    def ask(self, *request: Any) -> "asyncio.Future[Finding]":
        return asyncio.wrap_future(self._thread.submit(self._exchange, request))

    def stop(self) -> None:
        self._started.add_done_callback(lambda started: started.exception() or self._process.kill())
        self._thread.submit(self._connection.close)
        self._thread.shutdown(wait=False)


class Workers:
    """The workers of all tabs. A job never waits for another: it takes an idle worker, or a new one."""

    def __init__(self) -> None:
        if _FORKS:
            _context.set_forkserver_preload(["beamstab.app.warm"])
        self._idle = [_Worker()]
        self._busy: set[_Worker] = set()

    async def run(self, job: Job, text: str, *arguments: Any) -> Finding:
        """What a job finds for the member file with this text. Cancelling the call stops the work."""
        worker = self._idle.pop()
        if not self._idle:
            self._idle.append(_Worker())
        self._busy.add(worker)
        answer = worker.ask(job, text, *arguments)
        answer.add_done_callback(lambda _: self._release(worker, answer))
        try:
            return await asyncio.shield(answer)
        except asyncio.CancelledError:
            asyncio.get_running_loop().call_later(GRACE, self._abandon, worker, answer)
            raise

    def _abandon(self, worker: _Worker, answer: "asyncio.Future[Finding]") -> None:
        if not answer.done():
            self._stop(worker)

    def _release(self, worker: _Worker, answer: "asyncio.Future[Finding]") -> None:
        is_sound = not answer.exception() and answer.result() is not _LOST
        if worker in self._busy and is_sound and len(self._idle) < MAX_IDLE:
            self._busy.remove(worker)
            self._idle.append(worker)
        else:
            self._stop(worker)

    def _stop(self, worker: _Worker) -> None:
        if worker in self._busy:
            self._busy.remove(worker)
            worker.stop()

    def close(self) -> None:
        """Ends all the workers."""
        for worker in (*self._idle, *self._busy):
            worker.stop()
        self._idle, self._busy = [], set()
