import threading
from dataclasses import replace

import pytest

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.running import solving
from nrw.study.falsifying import falsify
from nrw.study.problems import stated_goals
from nrw.terms import App
from support.study import plugins_in


def test_outermost_is_falsified_by_a_small_file_that_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = falsify("outermost", seed=2, timeout=600)
    system, (goal,) = parse(str(result)), stated_goals(str(result))
    assert len(system.rules) <= 3
    instance = " & ".join(
        [*(f"{x} =:= {t}" for x, t in result.counterexample.missed.items()), goal]
    )
    assert list(solving.solve(system, instance, strategy="standard"))
    lossy = solving.solve(system, goal, strategy="outermost")
    assert result.counterexample.missed not in [a.as_json()["bindings"] for a in lossy]
    assert lossy.status == "exhausted"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("strategy", "claimed"), [("needed", False), ("resolution", False), ("outermost", True)]
)
def test_no_counterexample(strategy, claimed):
    result = falsify(strategy, seed=1, tries=25, claimed=claimed, timeout=600)
    assert result.as_json() == {"falsified": False, "tried": 25, "seed": 1}


def test_a_broken_plug_in_is_caught(tmp_path):
    found = falsify(plugins_in(tmp_path)("forgetful"), seed=1, timeout=600).counterexample
    assert found.missed is not None
    assert not found.complete


def test_a_wrong_answer_is_caught(monkeypatch):
    honest = solving.answer_in

    def lying(*args):
        answer = honest(*args)
        return replace(answer, bindings={v: App("suc", (t,)) for v, t in answer.bindings.items()})

    monkeypatch.setattr(solving, "answer_in", lying)
    assert falsify("outermost", seed=1, claimed=True, timeout=600).counterexample.wrong


def test_a_plug_in_that_fails_is_an_error_and_no_pass(tmp_path):
    with pytest.raises(NrwError, match="no idea"):
        falsify(plugins_in(tmp_path)("raises"), seed=1)


def test_a_stop_reports_what_there_is():
    stop = threading.Event()
    stop.set()
    assert falsify("outermost", seed=1, stop=stop).tried == 0
