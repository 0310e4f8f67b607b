import pickle
import threading
from itertools import islice

import pytest

import nrw
from nrw.engines import machine

PEANO = nrw.parse("""
    add(zero, Y) --> Y           add(suc(X), Y) --> suc(add(X, Y))
    mul(zero, Y) --> zero        mul(suc(X), Y) --> add(Y, mul(X, Y))
    first(X, Y) --> X            double(X) --> add(X, X)
    ten --> suc(suc(suc(suc(suc(suc(suc(suc(suc(suc(zero))))))))))
    iszero(zero) --> zero        down(suc(X)) --> zero
    coin --> zero                coin --> suc(zero)
    twice(X) --> pair(X, X)      loop --> loop
    grow(X) --> grow(suc(X))     same(X) --> X
""")
needs_machine = pytest.mark.skipif(bool(machine.why_unavailable()), reason="no compiled machine")


@pytest.fixture(params=["relational", pytest.param("machine", marks=needs_machine)])
def engine(request):
    return request.param


def shown(goal, **request):
    return [str(answer) for answer in nrw.solve(PEANO, goal, timeout=60, **request)]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("add(X, Y) =:= suc(zero)", ["X = zero, Y = suc(zero)", "X = suc(zero), Y = zero"]),
        ("add(zero, X) =:= Y", ["X = _1, Y = _1"]),
        ("add(_X, zero) =:= zero", ["yes"]),
        ("first(zero, loop) =:= R", ["R = zero"]),
        ("X =:= suc(X)", []),
        ("X =:= pair(same(X), loop)", []),
        ("X =:= suc(Y) & Y =:= suc(X)", []),
        ("X =:= iszero(X)", ["X = zero"]),
        ("X =:= down(X)", []),
        ("X =:= suc(iszero(X))", []),
        ("X =:= suc(down(X))", ["X = suc(zero)"]),
        ("pair(iszero(Y), X) =:= pair(X, Y)", ["Y = zero, X = zero"]),
        ("pair(same(zero), loop) =:= pair(suc(zero), loop)", []),
        ("pair(loop, zero) =:= pair(loop, suc(zero))", []),
        ("twice(coin) =:= R", ["R = pair(zero, zero)", "R = pair(suc(zero), suc(zero))"]),
    ],
)
def test_strict_equations(goal, expected, engine):
    run = nrw.solve(PEANO, goal, engine=engine, max_steps=1000)
    assert ([str(answer) for answer in run], run.summary.complete) == (expected, True)


def test_one_call_written_twice_chooses_twice_even_as_one_object(engine):
    coin = nrw.App("coin")
    goal = nrw.Equation(nrw.App("pair", (coin, coin)), nrw.Var("R"))
    assert len(shown(goal, engine=engine)) == 4


def test_a_shared_argument_is_evaluated_once(engine):
    run = nrw.solve(PEANO, "twice(same(same(same(zero)))) =:= R", engine=engine)
    assert len(list(run)) == 1
    assert run.summary.steps == 4


def test_a_value_with_exponentially_many_paths_is_walked_once():
    goal = "_R =:= " + "twice(" * 60 + "X" + ")" * 60
    assert shown(goal, engine="relational") == ["X = _1"]


def test_deep_terms_need_no_recursion(engine):
    (answer,) = nrw.solve(PEANO, "mul(mul(ten, ten), mul(ten, ten)) =:= R", engine=engine)
    assert str(pickle.loads(pickle.dumps(answer["R"]))).count("suc") == 10_000


def test_answers_come_lazily_and_the_summary_says_so(engine):
    run = nrw.solve(PEANO, "add(X, Y) =:= Z", engine=engine)
    assert len(list(islice(run, 3))) == 3
    assert (run.summary.status, run.summary.complete, run.summary.answers) == ("running", False, 3)


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"max_steps": 50}, "step-limit"),
        ({"timeout": 0.05}, "timeout"),
        ({"max_memory": 1 << 20, "timeout": 60}, "memory-limit"),
        ({"max_answers": 0}, "answer-limit"),
    ],
)
def test_a_limit_ends_the_run(limit, status, engine):
    run = nrw.solve(PEANO, "grow(zero) =:= R", engine=engine, **limit)
    assert list(run) == []
    assert (run.summary.status, run.summary.complete) == (status, False)


def test_another_thread_can_stop_a_run(engine):
    run = nrw.solve(PEANO, "loop =:= R", engine=engine, timeout=60)
    threading.Timer(0.02, run.stop).start()
    assert list(run) == []
    assert run.summary.status == "interrupted"


def test_distinct_drops_repeats_before_the_answer_limit_counts(engine):
    goal = "add(coin, coin) =:= R"
    assert len(shown(goal, engine=engine)) == 4
    assert len(set(shown(goal, distinct=True, max_answers=3, engine=engine))) == 3


def test_rules_built_in_python():
    X, Y = nrw.variables("X Y")
    (zero,) = nrw.constants("zero")
    suc, add = nrw.functions("suc add")
    system = nrw.System([nrw.Rule(add(zero, Y), Y), nrw.Rule(add(suc(X), Y), suc(add(X, Y)))])
    for goal in (nrw.Equation(add(X, X), suc(suc(zero))), "add(X, X) =:= suc(suc(zero))"):
        assert [answer[X] for answer in nrw.solve(system, goal)] == [suc(zero)]
    with pytest.raises(TypeError, match="suc"):
        suc("zero")


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"strategy": "needed"}, "coin is not inductively sequential.*weakly-needed"),
        ({"strategy": "resolution"}, "does not apply to rewrite rules"),
        ({"strategy": "neded"}, "did you mean needed"),
        ({"search": "zzz"}, "there are .*fair"),
        ({"engine": "fast"}, "no engine called fast"),
        ({"engine": "machine", "strategy": "lazy"}, "machine cannot .* lazy"),
        ({"engine": "machine", "trace": True}, "machine cannot .*tracing"),
        ({"max_steps": -1}, "max_steps"),
    ],
)
def test_refusals_come_before_any_search(request_, message):
    with pytest.raises(nrw.NrwError, match=message):
        nrw.solve(PEANO, "coin =:= R", **request_)


def test_without_the_machine_auto_falls_back_with_a_notice(monkeypatch):
    monkeypatch.setattr(machine, "why_unavailable", lambda: "no compiler")
    run = nrw.solve(PEANO, "coin =:= R")
    assert (len(list(run)), run.summary.engine) == (2, "relational")
    assert "no compiler" in run.plan.notices[0]
    with pytest.raises(nrw.NrwError, match="no compiler"):
        nrw.solve(PEANO, "coin =:= R", engine="machine")


def test_an_answer_too_large_to_print_is_an_error_and_not_a_hang():
    goal = " & ".join(f"X{n} = pair(X{n + 1}, X{n + 1})" for n in range(40))
    [answer] = nrw.solve(PEANO, goal)
    with pytest.raises(nrw.NrwError, match="symbols to print"):
        str(answer)
    text = repr(answer["X0"])
    assert text.startswith("pair(pair(") and text.endswith("...)") and len(text) < 1_000_000
