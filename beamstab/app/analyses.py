"""Keeps the findings of one tab in step with its member: the quick one first, and none for a member that is gone."""

import asyncio
import json
from collections.abc import Callable, Coroutine
from typing import Any, NamedTuple

from beamstab.app import jobs
from beamstab.app.jobs import Finding, Job
from beamstab.app.places import Keys
from beamstab.app.workers import Workers

REST = 0.15
"""The seconds for which a member must stay as it is before the slow jobs start."""
PATIENCE = 0.5
"""The seconds for which the quick job is waited for: by the slow ones, and by its own successor."""


class _Question(NamedTuple):
    """What a job is asked: the member as JSON, and any arguments."""

    member: str
    arguments: tuple[Any, ...] = ()


class Analyses:
    """The findings of a tab. `on_answer` is called whenever there is a new one."""

    def __init__(self, workers: Workers, on_answer: Callable[[], None]) -> None:
        self._workers = workers
        self._on_answer = on_answer
        self._member: str | None = None
        self._asked: dict[Job, _Question] = {}
        """What is asked about the present member."""
        self._answers: dict[Job, tuple[_Question, Finding]] = {}
        self._tasks: dict[Job, asyncio.Task[None]] = {}

    def follow(self, keys: Keys | None) -> None:
        """Turns to the member with these keys, or with None to none. Slow work on any other one is stopped."""
        member = None if keys is None else json.dumps(keys, default=str)
        if member == self._member:
            return
        self._member = member
        for job in list(self._asked):
            self.drop(job)
        if member is not None:
            self._asked[jobs.rigid] = _Question(member)
            if jobs.rigid not in self._tasks or self._tasks[jobs.rigid].done():
                self._start(jobs.rigid, self._keep_up())

    def ask(self, job: Job, *arguments: Any) -> None:
        """Runs a slow job on the present member, unless that is done or under way."""
        if self._member is None:
            return
        question = _Question(self._member, arguments)
        if self._asked.get(job) != question:
            self.drop(job)
            self._asked[job] = question
            if self.current(job) is None:
                self._start(job, self._after_rest(job, question))

    def drop(self, job: Job) -> None:
        """Withdraws the question to a job."""
        self._asked.pop(job, None)
        if job in self._tasks and job is not jobs.rigid:
            self._tasks.pop(job).cancel()

    def current(self, job: Job) -> Finding | None:
        """What the job has found for the present member, if it has."""
        question, finding = self._answers.get(job, (None, None))
        return finding if question == self._asked.get(job) else None

    def latest(self, job: Job) -> Finding | None:
        """The job's last finding, which may be for an earlier member."""
        return self._answers[job][1] if job in self._answers else None

    def is_working(self, job: Job) -> bool:
        return job in self._asked and self.current(job) is None

    def _start(self, job: Job, work: Coroutine[Any, Any, None]) -> None:
        self._tasks[job] = asyncio.create_task(work)

    async def _answer(self, job: Job, question: _Question) -> None:
        finding = await self._workers.run(job, question.member, *question.arguments)
        self._answers[job] = question, finding
        if self._member is not None:
            self._on_answer()

    async def _keep_up(self) -> None:
        """Runs the quick job on the newest member, again and again while a hand moves. Those between are skipped."""
        while self.is_working(jobs.rigid):
            question = self._asked[jobs.rigid]
            work = asyncio.create_task(self._answer(jobs.rigid, question))
            while not work.done():
                await asyncio.wait([work], timeout=PATIENCE)
                if self._asked.get(jobs.rigid) != question:
                    work.cancel()
            if not work.cancelled():
                work.result()

    async def _after_rest(self, job: Job, question: _Question) -> None:
        await asyncio.sleep(REST)
        await asyncio.wait([self._tasks[jobs.rigid]], timeout=PATIENCE)
        await self._answer(job, question)
