import nrw
from nrw.terms import canonical, substitute
from nrw_strategies.narrowing.needed import needed
from nrw_strategies.narrowing.weakly_needed import weakly_needed

SYSTEM = nrw.parse("""
    add(zero, Y) --> Y      add(suc(X), Y) --> suc(add(X, Y))
    leq(zero, Y) --> true   leq(suc(X), zero) --> false   leq(suc(X), suc(Y)) --> leq(X, Y)
    por(true, X) --> true   por(X, true) --> true         por(false, false) --> false
""")


def steps(strategy, text):
    _, term = SYSTEM.notation.read_term(text, SYSTEM)
    return [(p, repr(canonical(substitute(term, bound)))) for p, _, bound in strategy(SYSTEM, term)]


def test_needed_binds_what_the_outer_call_demands_before_it_goes_inside():
    assert steps(needed, "leq(X, add(X, X))") == [
        ((), "leq(zero, add(zero, zero))"),
        ((2,), "leq(suc(_1), add(suc(_1), suc(_1)))"),
    ]


def test_needed_takes_the_leftmost_call_below_constructors_and_fails_on_a_missing_case():
    assert [p for p, _ in steps(needed, "c(zero, add(zero, X), add(zero, X))")] == [(2,)]
    assert steps(needed, "add(true, add(zero, X))") == []


def test_weakly_needed_tries_each_child_of_an_or_node():
    found = steps(weakly_needed, "por(leq(zero, X), leq(zero, X))")
    assert {position for position, _ in found} == {(1,), (2,)}
