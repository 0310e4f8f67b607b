import pytest

from nrw import NrwError, check, parse


@pytest.mark.parametrize(
    ("text", "strategies"),
    [
        ("loop --> loop  f(a, X) --> X", ["leftmost-outermost", "parallel-outermost", "needed"]),
        ("loop --> loop  f(X, a) --> X", ["rightmost-outermost", "parallel-outermost", "needed"]),
        ("loop --> loop  or(t, X) --> t  or(X, t) --> t", ["parallel-outermost"]),
        ("loop --> loop  loop --> a", []),
        ("any --> X", []),
    ],
)
def test_which_strategies_normalise(text, strategies):
    assert list(check(parse(text)).normalising) == strategies


def test_every_strategy_normalises_a_terminating_system():
    assert len(check(parse("f(s(X)) --> f(X)")).normalising) == 7


@pytest.mark.parametrize(
    ("program", "terminating", "confluent"),
    [
        ("len [] = 0\nlen (_:xs) = 1 + len xs", "yes", "yes"),
        ("mymap _ [] = []\nmymap f (x:xs) = f x : mymap f xs", "yes", "yes"),
        ("ones = 1 : ones", "no", "yes"),
        ("coin = 0 ? 1", "yes", "no"),
        ("f 1 = f (0 + 1)", "unknown", "yes"),  # It loops, but only through arithmetic.
        ("self f = f f\nomega = self self", "unknown", "yes"),
        ("f = 1 + 1\nf = 2", "yes", "unknown"),
        ("f = const 1 g\ng = const 2 g", "unknown", "yes"),  # The loop is never entered.
        ("f = xs where xs = 1 : xs", None, None),
        ("data N = Z | S N\nlen Z = Z\nlen (S n) = len n\nf = len x where x free", "unknown", None),
        # Only rewriting that copies the choice could loop.
        ("c = 0\nc = 1\ng = h c\nh x = f x x\nf 0 1 = g", "unknown", "no"),
    ],
)
def test_primitives_and_laziness_lead_to_no_wrong_answer(program, terminating, confluent):
    report = check(parse(program, "curry"), max_steps=20_000)
    if terminating:
        assert report.terminating.answer == terminating
    else:
        assert not report.terminating
    assert report.confluent.answer == confluent if confluent else report.confluent.answer != "no"


def test_prolog_is_refused_by_name():
    with pytest.raises(NrwError, match="Prolog"):
        check(parse("p(a).", "prolog"))


def test_a_list_of_pairs_that_was_cut_short_has_no_count():
    data = check(parse("a --> b  a --> c"), timeout=0).as_json()
    assert (data["orthogonal"], data["critical_pair_count"]) == (False, None)
    assert data["terminating"] == "unknown"


def test_depth_is_no_obstacle():
    deep = "s(" * 3000 + "X" + ")" * 3000
    report = check(parse(f"f({deep}) --> g({deep})  f(X) --> a"), timeout=120)
    assert (report.terminating.answer, report.confluent.answer) == ("yes", "no")
    assert report.as_json()["critical_pairs"] == [[f"g({deep.replace('X', '_1')})", "a"]]
    assert len(report.text()) < 10_000


def test_an_exponential_unifier_is_abridged():
    twice = ", ".join(f"X{i}, X{i}" for i in range(40))
    doubling = ", ".join(f"Y{i + 1}, g(Y{i}, Y{i})" for i in range(40))
    report = check(parse(f"f({twice}) --> X39  f({doubling}) --> a"), timeout=120)
    assert report.confluent.answer == "no"
    assert "..." in report.as_json()["critical_pairs"][0][0]
