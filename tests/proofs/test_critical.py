import pytest
from hypothesis import given

from nrw.proofs.critical import critical_pairs
from nrw.syntax import parse
from nrw.terms import App, Mismatch, canonical, positioned_subterms, replace_at, substitute, unify
from support.brute_force import systems


def unordered(left, right):
    return frozenset(canonical(App("", sides)) for sides in ((left, right), (right, left)))


@given(systems)
def test_the_pairs_are_those_of_the_definition_each_once(system):
    expected = set()
    for outer in system.rules:
        for inner in (rule.renamed() for rule in system.rules):
            are_variants = canonical(App("", outer.terms)) == canonical(App("", inner.terms))
            for position, part in positioned_subterms(outer.lhs):
                unifier = unify(part, inner.lhs)
                if isinstance(unifier, Mismatch) or not isinstance(part, App):
                    continue
                if position or not are_variants:
                    sides = outer.rhs, replace_at(outer.lhs, position, inner.rhs)
                    expected.add(unordered(*(substitute(side, unifier) for side in sides)))
    found = [unordered(pair.left, pair.right) for pair in critical_pairs(system)]
    assert set(found) == expected
    assert len(found) == len(expected)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("f(f(X)) --> g(X)", 1),
        ("f(X) --> a  f(Y) --> a", 0),
        ("and(true, Y) --> Y  and(X, false) --> false  and(X, true) --> false", 2),
        ("any --> X", 0),
        ("f(X, X) --> a  f(Y, s(Y)) --> b", 0),
        ("X --> a  f(g(Y)) --> b", 2),
        ("X --> a  Y --> b", 1),
    ],
)
def test_corner_cases(text, count):
    assert len(list(critical_pairs(parse(text)))) == count


def test_a_conditional_pair_has_the_conditions_of_both_rules():
    system = parse(
        "(format CTRS oriented) (fun f 1) (fun a 0) (fun b 0)"
        "(rule (f x) a (= x a)) (rule (f y) b (= y b))",
        "ari",
    )
    (pair,) = critical_pairs(system)
    (unknown,) = pair.peak.args
    assert [(c.left, c.right) for c in pair.conditions] == [
        (unknown, App("a")),
        (unknown, App("b")),
    ]
