import pytest

from nrw.languages.loading import parse
from nrw.proofs.confluence import confluent

SIGNATURE = "(fun a 0) (fun b 0) (fun c 0) (fun s 1) (fun f 1) (fun g 1) "


@pytest.mark.parametrize(
    ("text", "answer", "evidence"),
    [
        ("from(N) --> c(N, from(s(N)))", "yes", "is orthogonal"),
        ("or(t, X) --> t  or(X, t) --> t  loop --> loop", "yes", "weakly orthogonal"),
        ("a --> b  a --> c  b --> d  c --> d", "yes", "terminates"),
        ("eq(X, X) --> true", "yes", "terminates"),
        ("f(f(X)) --> g(X)", "no", "g(f(X)) and f(g(X))"),
        ("b --> a  b --> c  c --> b  c --> d", "no", "two normal forms"),
        ("a --> loop  loop --> loop  loop --> b  a --> c", "no", "two normal forms"),
        ("any --> X", "no", "any has the two normal forms X and X1"),
        ("a --> f(X)  f(Y) --> b", "unknown", "X is not on the left"),
        ("X --> f(X)", "unknown", "bare variable"),
        # Huet's system has no critical pair, and is not confluent.
        ("f(X, X) --> a  f(X, g(X)) --> b  c --> g(c)", "unknown", "does not terminate"),
    ],
)
def test_known_systems(text, answer, evidence):
    finding = confluent(parse(text))
    assert finding.answer == answer
    assert evidence in finding.reason


@pytest.mark.parametrize(
    ("kind", "rules", "answer"),
    [
        ("oriented", "(rule (f x) y (= (g x) (s y))) (rule (g x) (s x))", "yes"),
        ("join", "(rule (f x) a (= b (g x))) (rule (g a) b)", "yes"),
        # Bergstra and Klop's system is orthogonal, and is not confluent.
        ("join", "(rule b (f b)) (rule (f x) a (= x (f x)))", "unknown"),
        ("oriented", "(rule (f x) a (= x b)) (rule b c)", "unknown"),
        ("oriented", "(rule (f x) y (= x a))", "unknown"),
        ("oriented", "(rule (f x) a (= x a)) (rule (f x) b (= x b))", "unknown"),
        ("oriented", "(rule a b) (rule a c) (rule b c (= c c))", "unknown"),
        ("oriented", "(rule a b) (rule a c) (rule (f x) c (= x c))", "no"),
    ],
)
def test_conditions(kind, rules, answer):
    assert confluent(parse(f"(format CTRS {kind}) {SIGNATURE} {rules}", "ari")).answer == answer
