"""The plain comparisons are orders, and the searches find one whenever one exists."""

from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nrw.languages.loading import parse
from nrw.limits import Budget
from nrw.proofs.checkers.orders import Interpretation, PathOrder, Projection, WeightOrder
from nrw.proofs.termination.kbo import find_weight_order
from nrw.proofs.termination.lpo import find_filtered_path_order, find_path_order
from nrw.proofs.termination.polynomials import find_interpretation
from nrw.terms import App, Var, substitute
from support.brute_force import SIGNATURE, rules, systems, terms
from support.tally import at_least, tally

A, B, F, G, H = SIGNATURE
TERMS = terms([Var("X"), Var("Y")])
PRECEDENCES = st.permutations(SIGNATURE)
WEIGHTS = st.tuples(*(st.integers(0 if arity else 1, 2) for _, arity in SIGNATURE))
ORDERS = st.one_of(
    st.builds(PathOrder, PRECEDENCES, st.sampled_from([{}, {H: (1, 0)}])),
    st.builds(
        WeightOrder, PRECEDENCES, WEIGHTS.map(lambda ws: dict(zip(SIGNATURE, ws, strict=True)))
    ).filter(lambda order: order.is_well_formed(SIGNATURE)),
)


def is_greater(order, left, right):
    return order.compare(left, right, Budget()) == ">"


def orients(order, system):
    return all(is_greater(order, rule.lhs, rule.rhs) for rule in system.rules)


@at_least(ordered=5)
@given(ORDERS, TERMS, TERMS, TERMS)
def test_they_are_simplification_orders(order, one, two, three):
    assert is_greater(order, App("f", (one,)), one)
    tally(ordered=is_greater(order, one, two) or is_greater(order, two, one))
    for s, t, u in permutations((one, two, three)):
        if is_greater(order, s, t):
            assert not is_greater(order, t, s)
            assert is_greater(order, App("h", (u, s)), App("h", (u, t)))
            assert is_greater(order, *(substitute(side, {Var("X"): u}) for side in (s, t)))
            assert is_greater(order, t, u) <= is_greater(order, s, u)


@at_least(found=10, none=15)
@given(systems)
def test_a_path_order_is_found_exactly_when_one_exists(system):
    choices = product(permutations(SIGNATURE), ({}, {H: (1, 0)}))
    exists = any(orients(PathOrder(*choice), system) for choice in choices)
    found = find_path_order(system.rules, Budget())
    assert (found is not None) == exists
    assert found is None or orients(found, system)
    tally(found=exists, none=not exists)


@at_least(several=25)
@given(ORDERS, st.lists(rules(), min_size=4, max_size=12))
def test_rules_that_one_order_orients_get_an_order_of_that_kind(order, candidates):
    kept = [rule for rule in candidates if is_greater(order, rule.lhs, rule.rhs)]
    find = find_path_order if isinstance(order, PathOrder) else find_weight_order
    found = find(kept, Budget())
    assert all(is_greater(found, rule.lhs, rule.rhs) for rule in kept)
    tally(several=len(kept) > 1)


@at_least(found=15)
@given(systems)
def test_weights_that_are_found_pass_the_plain_comparison(system):
    found = find_weight_order(system.rules, Budget())
    assert found is None or (found.is_well_formed(system.signature) and orients(found, system))
    tally(found=found is not None)


@at_least(found=20)
@given(st.sampled_from([find_filtered_path_order, find_interpretation]), rules(), systems)
def test_orders_for_pairs_pass_the_plain_comparison(find, pair, system):
    if found := find([pair], system.rules, Budget()):
        assert is_greater(found, pair.lhs, pair.rhs)
        assert all(found.compare(rule.lhs, rule.rhs, Budget()) for rule in system.rules)
        tally(found=True)


@pytest.mark.parametrize(
    ("order", "text"),
    [
        (PathOrder([G, F]), "f(X) --> g(X)"),
        (PathOrder([F]), "f(X) --> Y"),
        (PathOrder([H, F]), "h(X, f(Y)) --> h(f(X), Y)"),
        (PathOrder([H], filtering={H: (0,)}), "h(X, Y) --> Y"),
        (WeightOrder([F], {F: 9, H: 0}), "f(X) --> h(X, X)"),
        (WeightOrder([F, G], {F: 1, G: 2}), "f(X) --> g(X)"),
        (Interpretation({F: (1, 5), H: (1, 1, 0)}), "f(X) --> h(X, X)"),
        (Projection({F: 0}), "f(g(X)) --> f(f(X))"),
    ],
)
def test_a_wrong_order_is_rejected(order, text):
    (rule,) = parse(text).rules
    assert order.compare(rule.lhs, rule.rhs, Budget()) is None


def test_weights_must_be_admissible():
    assert WeightOrder([F, A], {F: 0, A: 1}).is_well_formed([F, A])
    assert not WeightOrder([A, F], {F: 0, A: 1}).is_well_formed([F, A])
    assert not WeightOrder([F, A], {F: 1, A: 0}).is_well_formed([F, A])
