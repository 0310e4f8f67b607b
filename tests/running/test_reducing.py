import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw import NrwError
from nrw.engines import machine
from nrw.running import registry
from support.conditional import conditional, conditional_systems
from support.recursive import reductions
from support.systems import calls
from support.tally import at_least, tally

STRATEGIES = registry.names("reduction")
needs_machine = pytest.mark.skipif(bool(machine.why_unavailable()), reason="no machine")

ORDER = nrw.parse("a --> b  b --> c(c(a))  f(X, b, Y) --> d")
EITHER = nrw.parse("f(a, a) --> a  f(a, b) --> b  f(b, a) --> b  g --> a  h(a) --> a")
CURRY = nrw.parse("sign x | isZ x = Z\nsign (S _) = S Z\nisZ Z = True\ndata N = Z | S N", "curry")


@at_least(long=20)
@given(reductions())
def test_all_strategies_agree_on_confluent_terminating_systems(reduction):
    results = [nrw.reduce(*reduction, strategy=s, engine="relational") for s in STRATEGIES]
    assert len({result.term for result in results}) == 1
    tally(long=results[0].steps >= 5)


def on_both_engines(system, term, strategy):
    """The machine's result wherever it is let in, and the relational engine's."""
    relational = nrw.reduce(system, term, strategy=strategy, engine="relational", max_steps=300)
    return nrw.reduce(system, term, strategy=strategy, max_steps=10_001), relational


@needs_machine
@at_least(long=10)
@given(
    reductions() | reductions(overlapping=True) | st.tuples(conditional_systems(), calls()),
    st.sampled_from([s for s in STRATEGIES if s != "needed"]),
)
def test_the_engines_agree(reduction, strategy):
    fast, plain = on_both_engines(*reduction, strategy)
    if plain.status == "normal-form":
        assert fast.term == plain.term
        tally(long=plain.steps >= 5 and fast.engine == "machine")


@needs_machine
@at_least(long=25)
@given(reductions(terminating=False))
def test_the_engines_agree_by_need(reduction):
    fast, plain = on_both_engines(*reduction, "needed")
    assert fast.engine == "machine"
    if plain.status == "normal-form":
        assert fast.term == plain.term
        tally(long=plain.steps >= 5)


@needs_machine
@pytest.mark.parametrize(
    ("system", "strategy", "engine"),
    [
        (ORDER, "rightmost-innermost", "machine"),
        (nrw.parse("d --> a  d --> b"), "parallel-outermost", "relational"),
        (nrw.parse("d --> f(a, b)  f(X, b) --> X"), "leftmost-outermost", "relational"),
        (nrw.parse("d --> f(a, b)  f(X, b) --> X"), "rightmost-outermost", "machine"),
        (conditional("d --> Y if e ->* s(Y)", "e --> s(a)"), "leftmost-innermost", "machine"),
        (conditional("d --> a if e = b", "e --> a", "e --> b"), "leftmost-innermost", "relational"),
        (nrw.parse("d --> X"), "needed", "relational"),
        (ORDER, lambda rules, term: list(rules.innermost(term))[:1], "relational"),
    ],
)
def test_the_machine_runs_only_what_it_gets_right(system, strategy, engine):
    assert nrw.reduce(system, "d", strategy=strategy).engine == engine
    if engine == "relational":
        with pytest.raises(NrwError, match="the machine cannot"):
            nrw.reduce(system, "d", strategy=strategy, engine="machine")


def test_auto():
    assert nrw.reduce(EITHER, "g").strategy == "needed"
    assert nrw.reduce(ORDER, "f(a, a, d)").strategy == "parallel-outermost"
    rec = "REC-SPEC A\nSORTS\nS\nCONS\nb : -> S\nOPNS\na : -> S\nVARS\n"
    rec += "RULES\na -> b\nEVAL\na\nEND-SPEC"
    assert nrw.reduce(nrw.parse(rec, "rec"), "a").strategy == "leftmost-innermost"


def test_needed_is_refused_by_name():
    with pytest.raises(NrwError, match=r"f is not inductively sequential.*parallel-outermost"):
        nrw.reduce(ORDER, "f(a, a, d)", strategy="needed")


def test_a_stuck_call_goes_on_in_its_arguments():
    assert str(nrw.reduce(EITHER, "f(h(b), g)", engine="relational")) == "f(h(b), a)"


def test_the_chosen_tree_decides_which_argument_comes_first():
    def first(system):
        return nrw.reduce(system, "f(g, g)", trace=True).derivation[0].positions

    assert first(EITHER) == [(1,)]
    assert first(nrw.with_trees(EITHER, {"f": 2})) == [(2,)]
    for choices, complaint in [({"f": 3}, "only 2"), ({"ff": 1}, "mean f"), ({"f": 0}, "from 1")]:
        with pytest.raises(NrwError, match=complaint):
            nrw.with_trees(EITHER, choices)


def test_a_step_limit_gives_the_term_reached():
    result = nrw.reduce(ORDER, "f(a, a, d)", max_steps=1, trace=True)
    assert (str(result), result.status, result.steps) == ("f(b, a, d)", "step-limit", 1)
    assert pickle.loads(pickle.dumps(result)).as_json() == result.as_json()


def test_a_term_too_large_to_print_is_abridged_or_refused():
    system = nrw.parse("d(z, X) --> X  d(s(N), X) --> d(N, p(X, X))")
    term = f"d({'s(' * 60}z{')' * 60}, a)"
    assert "..." in str(nrw.reduce(system, term, max_steps=59))
    with pytest.raises(NrwError, match="symbols to print"):
        str(nrw.reduce(system, term, max_steps=100))


@pytest.mark.parametrize(
    ("strategy", "complaint"),
    [
        (lambda rules, term: [], "chose no redex"),
        (lambda rules, term: [(3,)], "no redex"),
        (lambda rules, term: rules.redexes(term), "not disjoint"),
        (lambda rules, term: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_faulty_strategy_cannot_give_a_wrong_result(strategy, complaint):
    with pytest.raises(NrwError, match=complaint):
        nrw.reduce(ORDER, "f(a, b, d)", strategy=strategy)


@pytest.mark.parametrize("strategy", ["auto", "leftmost-innermost"])
def test_curry_guards_are_conditions_and_functions_are_values(strategy):
    assert str(nrw.reduce(CURRY, "map sign [Z, S (S Z)]", strategy=strategy)) == "[Z,S Z]"


def test_what_has_no_rewrite_rules_is_refused():
    with pytest.raises(NrwError, match="arithmetic"):
        nrw.reduce(CURRY, "length [Z] + 1")
    with pytest.raises(NrwError, match="Prolog"):
        nrw.reduce(nrw.parse("p(a).", "prolog"), "p(X)")
