from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw import App, NrwError, Rewriter
from nrw.limits import Budget
from nrw.rewriting.rewriter import left_to_right
from nrw.running import registry
from nrw.terms import is_above, match, positioned_subterms, substitute, variables
from support import brute_force
from support.conditional import conditional, conditional_systems
from support.recursive import reductions
from support.systems import calls
from support.tally import at_least, tally

POSITIONAL = [name for name in registry.names("reduction") if name != "needed"]


def normal_form(system, term, strategy="auto", **options):
    result = nrw.reduce(system, term, strategy=strategy, engine="relational", **options)
    return str(result) if result.status == "normal-form" else result.status


def by_definition(name, system, term):
    found = [
        position
        for position, part in positioned_subterms(term)
        if any(match(rule.lhs, part) is not None for rule in system.rules)
    ]
    side, depth = name.split("-")
    if depth == "innermost":
        found = [p for p in found if not any(is_above(p, q) for q in found)]
    else:
        found = [p for p in found if not any(is_above(q, p) for q in found)]
    return {"leftmost": found[:1], "rightmost": found[-1:], "parallel": found}[side]


@at_least(several_steps=15)
@given(brute_force.systems, brute_force.terms([nrw.Var("X")], 8), st.sampled_from(POSITIONAL))
def test_every_step_is_the_one_of_the_definition(system, term, name):
    term = nrw.App("all", (term, *(rule.lhs for rule in system.rules)))
    result = nrw.reduce(system, term, strategy=name, trace=True, max_steps=12)
    steps = list(result.derivation.with_sources())
    for source, step in steps if result.status == "normal-form" else steps[:-1]:
        assert step.positions == by_definition(name, system, source)
    assert (result.status == "normal-form") == (not by_definition(name, system, result.term))
    nrw.check_derivation(result.derivation)
    tally(several_steps=len(steps) > 1)


@at_least(long=25)
@given(reductions(terminating=False))
def test_needed_takes_the_same_steps_when_it_sees_the_whole_term(reduction):
    system, term = reduction
    needed = registry.find("reduction", "needed").value
    traces = [
        nrw.reduce(system, term, strategy=s, trace=True, max_steps=15).derivation.as_json()
        for s in (needed, replace(needed, kind=None))
    ]
    assert traces[0] == traces[1]
    tally(long=len(traces[0]) >= 5)


@at_least(conditional=10)
@given(conditional_systems(), calls(()), st.sampled_from(POSITIONAL))
def test_conditional_reductions_replay_and_end_in_normal_forms(system, term, name):
    sides = nrw.App("all", (term, *(rule.lhs for rule in system.rules)))
    term = substitute(sides, dict.fromkeys(variables(sides), nrw.App("a")))
    result = nrw.reduce(system, term, strategy=name, trace=True, max_steps=3000)
    nrw.check_derivation(result.derivation)
    rewriter = Rewriter(system, strategy=registry.find("reduction", name).value)
    assert result.status == "step-limit" or rewriter.is_normal(result.term)
    tally(conditional=any(r.rule.conditions for step in result.derivation for r in step.rewrites))


@pytest.mark.parametrize("name", registry.names("reduction"))
def test_a_step_does_not_walk_the_whole_term(name, monkeypatch):
    system = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")
    number = App("zero")
    for _ in range(2000):
        number = App("suc", (number,))
    looks = []
    look = Rewriter._first_rewrite
    monkeypatch.setattr(Rewriter, "_first_rewrite", lambda *a: looks.append(1) or look(*a))
    result = nrw.reduce(system, App("add", (number, App("zero"))), strategy=name, max_steps=3000)
    assert (result.term, result.steps) == (number, 2001)
    assert len(looks) < 10 * result.steps


def test_redexes_steps_and_successors():
    system = nrw.parse("a --> b  a --> c  f(X, b) --> X")
    term = system.notation.read_term("f(a, b)", system)[1]
    rewriter = Rewriter(system)
    assert list(rewriter.redexes(term, left_to_right)) == [(), (1,)]
    assert [str(t) for *_, t in rewriter.successors(term)] == ["a", "f(b, b)", "f(c, b)"]
    assert str(rewriter.rewrite_at(term, (1,), ())) == "b"
    for position in ((2,), (3,)):
        with pytest.raises(NrwError, match="no redex"):
            rewriter.rewrite_at(term, position)


def test_a_repeated_variable_sees_a_change_far_below():
    system = nrw.parse("eq(X, X) --> yes  a --> b  b --> b")
    assert normal_form(system, "eq(s(s(s(a))), s(s(s(b))))", "leftmost-outermost") == "yes"


def test_a_bare_variable_matches_everywhere():
    system = conditional("X --> b if X ->* s(Y)")
    assert list(Rewriter(nrw.parse("X --> a")).redexes(App("f", (App("b"),)))) == [(), (1,)]
    assert normal_form(system, "s(a)", max_steps=50) == "step-limit"


@pytest.mark.parametrize("strategy", POSITIONAL)
@pytest.mark.parametrize(
    ("rules", "term", "expected"),
    [
        (["f(X) --> Y if g(X) ->* s(Y)", "g(X) --> s(c(X))"], "f(a)", "c(a)"),
        (["f(X) --> yes if X <> a", "b --> a"], "p(f(b), f(c))", "p(f(a), yes)"),
        (["f --> yes if coin ->* tails", "coin --> heads", "coin --> tails"], "f", "yes"),
        (["f --> yes if a = b", "a --> c", "a --> d", "b --> e", "b --> d"], "f", "yes"),
        (["f --> yes if a = b", "a --> c", "a --> d", "b --> e"], "f", "f"),
        (["f --> yes if a ->* b", "a --> b", "b --> b"], "f", "yes"),
        (["f --> X if c ->* s(X) and X <> a", "c --> s(a)", "c --> s(b)"], "f", "b"),
        (["f(X) --> Y if s(Y) = g(X)", "g(X) --> s(X)"], "f(a)", "a"),
        (["f(X) --> Y if X ->* p(Y, Y)"], "t(f(p(a, a)), f(p(a, b)))", "t(a, f(p(a, b)))"),
        (["any --> X"], "p(any, any)", "p(_1, _2)"),
    ],
)
def test_conditions(rules, term, expected, strategy):
    system = conditional(*rules)
    assert normal_form(system, term, strategy, max_steps=500) == expected
    nrw.check_derivation(nrw.reduce(system, term, strategy=strategy, trace=True).derivation)


def test_an_outermost_strategy_reduces_a_condition_only_as_far_as_needed():
    system = conditional(
        "from(N) --> cons(N, from(s(N)))",
        "head(L) --> none if L ->* nil",
        "head(L) --> X if L ->* cons(X, T)",
    )
    assert normal_form(system, "head(from(z))", "leftmost-outermost") == "z"


@pytest.mark.parametrize("rules", [["f --> a if f ->* a"], ["f --> a if g = a", "g --> s(g)"]])
def test_a_condition_that_loops_meets_the_limits(rules):
    assert normal_form(conditional(*rules), "f", max_steps=100) == "step-limit"
    assert normal_form(conditional(*rules), "f", timeout=0.05) == "timeout"


@pytest.mark.parametrize("strategy", ["leftmost-innermost", "parallel-outermost"])
def test_conditions_nest_deeper_than_the_stack(strategy):
    system = conditional("ok(z) --> yes", "ok(s(X)) --> yes if ok(X) ->* yes")
    number = App("z")
    for _ in range(1500):
        number = App("s", (number,))
    assert normal_form(system, App("ok", (number,)), strategy) == "yes"


def test_a_variable_that_needs_guessing_is_refused():
    with pytest.raises(NrwError, match="cannot guess the extra variable Y"):
        normal_form(conditional("f(X) --> Y if g(Y) ->* X", "g(a) --> b"), "f(b)")


def test_unknowns_are_not_taken_to_differ():
    system = conditional("f(X) --> yes if X <> a")
    term = App("f", (nrw.Var("Y"),))
    assert Rewriter(system, Budget(), for_instances=True).normal_form(term) == term
    assert Rewriter(system).normal_form(term) == App("yes")
