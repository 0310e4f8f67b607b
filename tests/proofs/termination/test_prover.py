from itertools import pairwise

import pytest
from hypothesis import given

from nrw.languages.loading import parse
from nrw.limits import Budget
from nrw.proofs.checkers.orders import PathOrder
from nrw.proofs.effort import attempt
from nrw.proofs.termination import prover, terminates
from nrw.proofs.termination.loops import Loop, find_loop
from nrw.terms import subterm_at
from support import brute_force as brute
from support.tally import at_least, tally

ACKERMANN = """
    ack(z, N) --> s(N)  ack(s(M), z) --> ack(M, s(z))  ack(s(M), s(N)) --> ack(M, ack(s(M), N))"""
DIVISION = """
    minus(X, z) --> X  minus(s(X), s(Y)) --> minus(X, Y)
    quot(z, s(Y)) --> z  quot(s(X), s(Y)) --> s(quot(minus(X, Y), s(Y)))"""
TOYAMA = "f(a, b, X) --> f(X, X, X)  or(X, Y) --> X  or(X, Y) --> Y"
CTRS = "(format CTRS oriented) (fun a 0) (fun b 0) (fun s 1) (fun f 1) "


@pytest.mark.parametrize(
    ("text", "answer", "evidence"),
    [
        (ACKERMANN, "yes", "precedence: ack > s"),
        ("add(X, s(Y)) --> add(s(X), Y)  d(X) --> add(X, X)", "yes", "in the order 2, 1"),
        ("f(g(X)) --> g(f(X))  g(g(X)) --> f(X)", "yes", "weights: "),
        (DIVISION, "yes", "quot(s(X), s(Y)) => quot(minus(X, Y), s(Y))"),
        ("f(f(X)) --> f(g(f(X)))", "yes", "dependency pairs"),
        ("f(X, X) --> f(a, b)", "yes", "no call can lead back"),
        ("a --> b  b --> c(a)", "no", "-> c(a)"),
        ("f(X, Y) --> f(Y, X)", "no", "its instance f(Y, X)"),
        ("f(X, a) --> f(b, X)", "yes", ""),
        (TOYAMA, "no", "or("),
        ("X --> a", "no", "its instance a"),
        ("any --> X", "no", "X may stand for the left side"),
        ("f(s(X)) --> f(p(s(X)))  p(s(X)) --> X", "unknown", "f(s(X)) => f(p(s(X)))"),
    ],
)
def test_known_systems(text, answer, evidence):
    finding = terminates(parse(text))
    assert finding.answer == answer
    assert evidence in "\n".join([finding.reason, *finding.details])


@pytest.mark.parametrize(
    ("rules", "answer"),
    [
        ("(rule (f (s x)) y (= (f x) (s y)))", "yes"),
        ("(rule (f x) a (= (f x) b))", "unknown"),  # No step exists, but testing for one loops.
        ("(rule (f x) (f x) (= a b))", "yes"),
        ("(rule (f x) (f x) (= a a))", "unknown"),
        ("(rule (f x) y (= x a))", "unknown"),
        ("(rule a (s a)) (rule (f x) b (= x b))", "no"),
    ],
)
def test_conditions_must_terminate_too(rules, answer):
    assert terminates(parse(CTRS + rules, "ari")).answer == answer


def test_an_order_that_fails_the_plain_comparison_proves_nothing(monkeypatch):
    monkeypatch.setattr(prover, "find_path_order", lambda *_: PathOrder([("a", 0)]))
    assert terminates(parse("a --> b  b --> a")).answer == "no"


def test_limits_give_unknown_and_are_not_remembered():
    system, interrupted = parse(DIVISION), Budget()
    interrupted.interrupt()
    assert terminates(system, budget=interrupted).reason == "interrupted"
    assert terminates(system, timeout=0).reason == "time ran out"
    assert terminates(system, max_steps=3).reason == "the steps ran out"
    assert terminates(system)


@at_least(loop=20)
@given(brute.systems)
def test_brute_force_replays_every_loop(system):
    loop = attempt(lambda share: find_loop(system.rules, system.rules, share), 300, Budget())
    if isinstance(loop, Loop):
        steps = list(pairwise(map(brute.plain, loop.terms)))
        assert steps
        assert all(t in brute.reducts(brute.plain_rules(system), s) for s, t in steps)
        assert brute.is_instance(
            brute.plain(subterm_at(loop.terms[-1], loop.position)), steps[0][0]
        )
        assert not terminates(system, max_steps=5000)
        tally(loop=True)
