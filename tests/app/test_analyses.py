"""Which work is done after an edit, and which finding counts as current."""

import asyncio
import json

import pytest

import beamstab as bs
from beamstab.app import analyses, jobs
from beamstab.app.analyses import Analyses
from beamstab.app.jobs import Finding
from beamstab.io.member_file import example_text


class HeldWorkers:
    """Workers that answer only when the test lets them. The answer is the member's length."""

    def __init__(self):
        self.calls = asyncio.Queue()

    async def run(self, job, text):
        answer = asyncio.get_running_loop().create_future()
        self.calls.put_nowait((job, json.loads(text)["length"], answer))
        await answer
        return Finding(json.loads(text)["length"])


def test_an_edit_supersedes_work_and_makes_every_finding_stale(monkeypatch):
    monkeypatch.setattr(analyses, "REST", 0)
    monkeypatch.setattr(analyses, "PATIENCE", 60)

    async def drag():
        workers, answered = HeldWorkers(), asyncio.Queue()
        tab = Analyses(workers, lambda: answered.put_nowait(None))

        def edit(length):
            tab.follow({"length": length})
            tab.ask(jobs.check)

        edit(1)
        job, _, first = await workers.calls.get()
        assert job is jobs.rigid
        edit(2)
        edit(3)
        first.set_result(None)
        await answered.get()
        assert (tab.current(jobs.rigid), tab.latest(jobs.rigid).number) == (None, 1)

        job, length, newest = await workers.calls.get()
        assert (job, length, workers.calls.empty()) == (jobs.rigid, 3, True)
        newest.set_result(None)
        job, length, slow = await workers.calls.get()
        assert (job, length, tab.current(jobs.rigid).number) == (jobs.check, 3, 3)

        tab.follow(None)
        assert slow.cancelled()
        assert (tab.current(jobs.rigid), tab.is_working(jobs.check)) == (None, False)

    asyncio.run(asyncio.wait_for(drag(), 30))


def test_a_flexible_web_is_never_shown_as_rigid_sections():
    keys = bs.example("tapered-beam").to_dict()
    keys["restraints"] = [{"from": 0, "level": "bottom", "lateral": "fixed", "twist": "fixed"}]
    result = bs.buckle(bs.Member.from_dict(keys))
    assert result.model == "distortional"
    assert jobs.run(jobs.rigid, json.dumps(keys)).number is None
    assert jobs.run(jobs.flexible, json.dumps(keys)).number == pytest.approx(result.flexible_web_factor)


def test_a_refusal_is_a_finding_in_the_products_own_words():
    text = example_text("tapered-beam").replace('grade = "S355"', "")
    with pytest.raises(bs.InputError) as refusal:
        bs.check(bs.example("tapered-beam").model_copy(update={"material": bs.Material()}))
    assert jobs.run(jobs.check, text) == Finding(note=str(refusal.value), failed=True)
