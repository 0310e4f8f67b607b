from types import SimpleNamespace

import pytest

import nrw
from nrw import limits
from nrw.proofs.termination import prover

ADD = "add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y)) "
LOOP = "loop --> loop "
COIN = "coin --> a  coin --> b  both(X) --> pair(X, X) "
POR = "por(true, X) --> true  por(X, true) --> true  por(false, false) --> false "
ANY = "any --> X  both(X) --> pair(X, X) "
SAME = "same(X, X) --> yes "
ONE = "add(X, Y) =:= suc(zero)"


def summary(rules, goal, **request):
    system = nrw.parse(rules) if isinstance(rules, str) else rules
    run = nrw.solve(system, goal, max_steps=2000, **request)
    list(run)
    assert run.summary.status == "exhausted"
    return run.summary


@pytest.mark.parametrize(
    ("rules", "goal", "request_", "strategy"),
    [
        (ADD + COIN + SAME + LOOP, ONE, {}, "needed"),
        (ADD, "add(X, Y) = suc(zero)", {}, "needed"),
        (POR, "por(X, Y) =:= true", {}, "weakly-needed"),
        (POR, "por(X, Y) =:= true", {"sharing": False}, "weakly-needed"),
        (COIN, "both(coin) =:= R", {"sharing": False}, "standard"),
        (ADD, "add(zero, X) = Y", {}, "basic"),
        (ADD, "add(zero, X) = Y", {"normalise": True}, "standard"),
        (ADD + LOOP, "add(zero, X) = Y", {}, "standard"),
        (SAME, "same(X, a) =:= yes", {}, "basic"),
    ],
)
def test_auto_takes_the_fastest_complete_strategy(rules, goal, request_, strategy):
    assert summary(rules, goal, **request_).strategy == strategy


@pytest.mark.parametrize(
    ("rules", "goal", "request_", "ending"),
    [
        (ADD + LOOP + COIN, ONE, {}, "inductively sequential rules"),
        (POR, "por(X, Y) =:= true", {}, "weakly orthogonal rules"),
        (POR + LOOP, "por(X, Y) =:= true", {"strategy": "lazy"}, "weakly orthogonal rules"),
        (COIN, "both(coin) =:= R", {}, "under call-time choice"),
        (ANY, "both(any) =:= pair(a, b)", {}, "under call-time choice"),
        (ADD, ONE, {"strategy": "standard"}, "confluent, terminating rules"),
        (ADD, ONE, {"strategy": "standard", "normalise": True}, "confluent, terminating rules"),
        (ADD, ONE, {"strategy": "innermost"}, "for ground solutions"),
    ],
)
def test_a_complete_run_names_its_theorem_and_restriction(rules, goal, request_, ending):
    found = summary(rules, goal, **request_)
    assert found.complete
    assert found.reason.endswith(ending)


@pytest.mark.parametrize(
    ("rules", "goal", "request_", "missing"),
    [
        (ADD, ONE, {"strategy": "outermost"}, "not complete in general"),
        (ADD + LOOP, ONE, {"strategy": "standard"}, "not terminating"),
        (ADD + COIN, ONE, {"strategy": "basic"}, "not confluent"),
        (ADD, "add(X, Y) =:= other", {"strategy": "innermost"}, "not total"),
        (ADD, "add(zero, X) = Y", {"strategy": "needed"}, "not for ="),
        (ADD, "add(zero, X) = Y", {"strategy": "lazy"}, "not for ="),
        (SAME, "same(X, a) =:= yes", {"strategy": "lazy"}, "not weakly orthogonal"),
        (COIN, "coin =:= R", {"strategy": "lazy"}, "not weakly orthogonal"),
        (COIN, "coin =:= R", {"strategy": "weakly-needed", "sharing": False}, "orthogonal"),
        (ANY, "any =:= a", {"strategy": "needed", "sharing": False}, "extra variables"),
        (ANY, "any =:= a", {"strategy": "lazy"}, "extra variables"),
        (ANY, "any =:= a", {"strategy": "standard"}, "extra variables"),
        (ADD, ONE, {"strategy": "basic", "normalise": True}, "may miss"),
        (ADD + LOOP, ONE, {"strategy": "needed", "normalise": True}, "not terminating"),
        (ADD, ONE, {"equality_rules": True}, "constructors"),
    ],
)
def test_an_incomplete_run_says_what_is_missing(rules, goal, request_, missing):
    found = summary(rules, goal, **request_)
    assert not found.complete
    assert missing in found.reason


@pytest.mark.parametrize("strategy", ["auto", "needed", "lazy", "standard"])
def test_conditions_are_never_complete(strategy):
    (X,), (a, b), (f,) = nrw.variables("X"), nrw.constants("a b"), nrw.functions("f")
    system = nrw.System([nrw.Rule(f(X), b, (nrw.Condition(X, a),))])
    found = summary(system, "f(X) =:= b", strategy=strategy)
    assert (found.answers, found.complete) == (1, False)


def test_no_answer_is_not_no_solution():
    none = summary(ADD, "add(X, X) =:= suc(zero)")
    unknown = summary("f(X, X) --> zero  g --> c(g)", "f(Y, c(Y)) = zero")
    assert none.conclusion.startswith("There is no solution")
    assert unknown.conclusion.startswith("There may be a solution")


@pytest.mark.parametrize("strategy", ["standard", "basic", "innermost", "lazy", "needed"])
def test_curry_guards_that_run_as_conditions_are_never_called_complete(strategy):
    program = nrw.parse(
        "data N = Z | S N\nsmall Z = True\nsmall (S _) = False\nf x | small x = x", "curry"
    )
    found = summary(program, "f x =:= y where x, y free", strategy=strategy)
    assert found.answers == 1
    assert found.complete == (strategy in ("lazy", "needed"))
    assert found.complete or "guards" in found.reason


def test_auto_chooses_alike_when_a_proof_is_slow(monkeypatch):
    now, decide = [0.0], prover._decide

    def slowly(*args):
        now[0] += 2
        return decide(*args)

    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(prover, "_decide", slowly)
    assert nrw.solve(nrw.parse("f(f(X)) --> f(X)"), "f(X) = f(Y)").summary.strategy == "basic"
    assert now[0] >= 2
