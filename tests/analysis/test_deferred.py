"""Values that are worked out when they are read behave as any other field."""

import copy
import pickle
from dataclasses import replace
from functools import partial

import pytest

import beamstab as bs
from beamstab.analysis.distortional import web_buckling
from benchmarks import workload

ANALYSES = [bs.buckle, partial(bs.buckle, model="distortional"), bs.respond]
COPIES = [copy.deepcopy, replace, lambda result: pickle.loads(pickle.dumps(result))]
BEAM_COLUMN = 1


def reversed_loads(keys):
    return keys | {"loads": [load | {"force": -load["force"]} for load in keys["loads"]]}


@pytest.mark.parametrize("analyse", ANALYSES)
@pytest.mark.parametrize("duplicate", COPIES)
def test_an_unread_result_can_be_copied(analyse, duplicate):
    member = bs.Member.from_dict(workload.member(BEAM_COLUMN))
    assert duplicate(analyse(member)).to_dict() == analyse(member).to_dict()


@pytest.mark.parametrize(("model", "tolerance"), [("vlasov", 1e-6), ("distortional", 1e-2)])
def test_the_reversed_factor_is_the_factor_of_the_reversed_loads(model, tolerance):
    beam = bs.example("tapered-beam")
    uplifted = bs.Member.from_dict(reversed_loads(beam.to_dict()))
    expected = bs.buckle(uplifted, model=model).load_factor
    assert bs.buckle(beam, model=model).reversed_load_factor == pytest.approx(expected, rel=tolerance)


def test_a_further_analysis_is_made_once_and_only_when_it_is_read(monkeypatch):
    calls = []
    converge = web_buckling.converge
    monkeypatch.setattr(web_buckling, "converge", lambda *given: calls.append(1) or converge(*given))
    result = bs.buckle(bs.example("tapered-beam"), model="distortional")
    assert len(calls) == 1
    assert result.reversed_load_factor == result.to_dict()["reversed_load_factor"]
    assert len(calls) == 2


def test_a_copy_of_a_member_does_not_keep_the_loads_of_the_original():
    beam = bs.example("tapered-beam")
    factor = bs.buckle(beam).load_factor
    [load] = beam.loads
    doubled = beam.model_copy(update={"loads": (load, load)})
    assert bs.buckle(doubled).load_factor == pytest.approx(factor / 2)
