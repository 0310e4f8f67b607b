"""Fair search goes on without its frontier, and neither loses nor repeats an answer."""

from collections import Counter

import pytest

import nrw
from nrw.engines import machine

needs_machine = pytest.mark.skipif(bool(machine.why_unavailable()), reason="needs the machine")
RULES = """
    bits(z) --> nil     bits(s(N)) --> cons(o, bits(N))     bits(s(N)) --> cons(i, bits(N))
    ones(nil) --> z     ones(cons(o, Bs)) --> ones(Bs)      ones(cons(i, Bs)) --> s(ones(Bs))
"""
CLAUSES = """
    bits(0, []).
    bits(N, [B | Bs]) :- N > 0, between(0, 1, B), M is N - 1, bits(M, Bs).
    tally(N, Ones, X) :- bits(N, Bs), findall(1, member(1, Bs), L), length(L, Ones), dif(X, Ones).
    tree(leaf).
    tree(node(L, R)) :- tree(L), tree(R).
    grow(T) :- grow(left(T)) ; grow(right(T)).
"""
CURRY = """
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
ones n shared = if n == 0 then 0 else (0 ? shared) + ones (n - 1) shared
waits n | k == 1 = x + 1 | otherwise = k where { k = ones n (fib 6 - 7); x free }
"""


def finite(language, size):
    """A system, and a goal with 2 ** size branches, in which many answers are alike."""
    text, goal = {
        "kites": (RULES, f"ones(bits({'s(' * size}z{')' * size})) =:= R"),
        "prolog": (CLAUSES, f"tally({size}, Ones, X)"),
        "curry": (CURRY, f"waits {size}"),
    }[language]
    return nrw.parse(text, language), goal


def outcome(run, answers=()):
    found = Counter(map(str, [*answers, *run]))
    return found, run.summary.status, run.summary.complete, run.summary.suspended


@needs_machine
@pytest.mark.parametrize("language", ["kites", "prolog", "curry"])
def test_the_machine_starts_again_in_a_finite_space(language, monkeypatch):
    from nrw.engines.machine import searches

    system, goal = finite(language, 13)
    plain = nrw.solve(system, goal, engine="machine", search="dfs")
    expected = outcome(plain)
    # The run's own measure of memory is that of the whole process, which other tests disturb.
    opened = searches.opened
    monkeypatch.setattr(searches, "opened", lambda it, budget, _: opened(it, budget, 400_000))
    run = nrw.solve(system, goal, engine="machine")
    assert outcome(run) == expected
    assert run.summary.steps > 1.5 * plain.summary.steps


@pytest.mark.parametrize("language", ["kites", "prolog", "curry"])
@pytest.mark.parametrize("early", [70])
def test_the_relational_engine_starts_again_in_a_finite_space(language, early):
    system, goal = finite(language, 8)
    plain = nrw.solve(system, goal, engine="relational", search="dfs")
    expected = outcome(plain)
    run = nrw.solve(system, goal, engine="relational")
    answers = [next(run) for _ in range(early)]
    run.budget.is_memory_short = True
    assert outcome(run, answers) == expected
    assert run.summary.steps > 1.5 * plain.summary.steps


@needs_machine
def test_an_endless_search_outlives_its_frontier():
    system = nrw.parse(CLAUSES, "prolog")
    run = nrw.solve(system, "grow(a) ; tree(T)", max_memory=16 << 20, max_steps=4_000_000)
    found = Counter(map(str, run))
    assert run.summary.status == "step-limit"
    assert max(found.values()) == 1
    small = nrw.solve(system, "tree(T)", search="bfs", max_answers=600)
    assert set(map(str, small)) <= set(found)
