import pytest

from nrw.languages.loading import parse
from nrw.proofs.critical import critical_pairs
from nrw.terms import App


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


def test_pairs_that_differ_only_in_their_conditions_are_both_listed():
    system = parse(
        "(format CTRS oriented) (fun f 1) (fun a 0) (fun b 0)"
        "(rule (f x) a) (rule (f x) b (= x a)) (rule (f x) b (= x b))",
        "ari",
    )
    assert len([pair for pair in critical_pairs(system) if not pair.is_trivial]) == 2
