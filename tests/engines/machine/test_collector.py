"""Every program gives the same answers when the heap is tiny and turns are a step long."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.engines.machine import layout
from support.recursive import mixed_problems
from support.tally import at_least, tally

PROLOG = """
pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Ys]) :- pick(X, Xs, Ys).
perm([], []).
perm(Xs, [Y|Ys]) :- pick(Y, Xs, Rest), perm(Rest, Ys).
apart([]).
apart([X|Xs]) :- maplist(dif(X), Xs), apart(Xs).
rising([_]).
rising([X, Y|Zs]) :- X < Y, rising([Y|Zs]).
power(0, 1).
power(N, P) :- N > 0, M is N - 1, power(M, Q), P is Q * 1000003.
risky(X, Y) :- catch((member(Z, [1, 2, X]), Z > 2, throw(big(Z))), big(Y), true).
"""
CURRY = """
import Control.Search.SetFunctions
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
perm [] = []
perm (x : xs) = insert x (perm xs)
descends (_ ++ a : b : _) | a > b = True
sorted xs | isEmpty (set1 descends ys) = ys where ys = perm xs
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
digit x = x =:= anyOf [0 .. 5]
plus a b = a + b
"""
GOALS = [
    (PROLOG, "prolog", "perm([1,2,3,4], P)", 24),
    (PROLOG, "prolog", "L = [A,B,C], apart(L), maplist([_X]>>member(_X, [1,2,3]), L)", 6),
    (PROLOG, "prolog", "apart([A,B,C]), member(A, [1,2])", 2),
    (PROLOG, "prolog", "member(N, [3,4]), findall(_P, (numlist(1,N,_L), perm(_L,_P)), Ps)", 2),
    (PROLOG, "prolog", "perm([1,2,3], P), \\+ rising(P), (P = [1|_] -> F = 0.5 ; F is 1/4)", 5),
    (PROLOG, "prolog", "between(1, 9, N), power(N, P)", 9),
    (PROLOG, "prolog", "sub_atom(abcd, B, 2, _, S), atom_length(S, L)", 3),
    (CURRY, "curry", "perm [1,2,3,4]", 24),
    (CURRY, "curry", "sorted [3,1,4,2]", 1),
    (CURRY, "curry", "let x = fib 12 in (plus (1 ? 2 ? 3) x, x)", 3),
    (CURRY, "curry", "let c = 0 ? 1; xs = map (+ c) [1, 2] in (anyOf [1, 2], xs, xs)", 4),
    (CURRY, "curry", "x + y =:= 4 & (x > y) =:= True & digit x & digit y where x, y free", 2),
    (CURRY, "curry", "sortValues (set1 perm (perm [1,2,3]))", 6),
    (CURRY, "curry", "let xs = 1 : map (* (2 ? 3)) xs in take 5 xs", 2),
]


def answers(system, goal, **options):
    run = nrw.solve(system, goal, **options)
    return sorted(map(str, run)), run.summary.status


@pytest.mark.parametrize("search", ["fair", "dfs", "bfs", "iddfs"])
@pytest.mark.parametrize(("text", "language", "goal", "count"), GOALS, ids=[g[2] for g in GOALS])
def test_programs(monkeypatch, text, language, goal, count, search):
    system = nrw.parse(text, language)
    expected = answers(system, goal, engine="relational")
    assert len(expected[0]) == count
    assert answers(system, goal, engine="machine", search=search) == expected
    monkeypatch.setenv("NRW_STRESS", "1")
    assert answers(system, goal, engine="machine", search=search) == expected


def test_exceptions(monkeypatch):
    monkeypatch.setenv("NRW_STRESS", "1")
    system = nrw.parse(PROLOG, "prolog")
    found, _ = answers(system, "between(1, 4, X), risky(X, Y)", engine="machine")
    assert found == ["X = 3, Y = 3", "X = 4, Y = 4"]


@at_least(recursive=15)
@given(
    mixed_problems(overlapping=True, terminating=False, extra_variables=True, finite=True),
    st.sampled_from(["fair", "dfs", "bfs", "iddfs"]),
)
def test_random_systems(problem, search):
    system, equation, _ = problem
    options = {"strategy": "weakly-needed", "search": search}
    expected = answers(system, equation, engine="relational", max_steps=300, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NRW_STRESS", "1")
        if expected[1] == "exhausted":
            assert (
                answers(system, equation, engine="machine", max_steps=10**5, **options) == expected
            )
            tally(recursive=expected[0] and problem.call)


@pytest.mark.parametrize(("stress", "expected"), [("", range(1)), ("1", range(20, 10**6))])
def test_stress_does_force_collections(monkeypatch, stress, expected):
    from nrw.engines.machine import reduction

    monkeypatch.setenv("NRW_STRESS", stress)
    system = nrw.parse("d(z) --> z  d(s(X)) --> s(s(d(X)))")
    nrw.reduce(system, "d(" * 8 + "s(z)" + ")" * 8, strategy="needed", engine="machine")
    assert reduction._last_reducers[False].runtime.collections() in expected


def test_a_wide_frontier_is_reordered_without_losing_a_branch():
    system = nrw.parse(
        "bit = 0 ? 1\nnumber n = if n == 0 then 0 else bit + 2 * number (n - 1)", "curry"
    )
    run = nrw.solve(system, "number 12", search="fair", engine="machine")
    assert sorted(int(str(answer)) for answer in run) == list(range(1 << 12))
    assert run.summary.peak_frontier > 4 * layout.LONG_LINE
