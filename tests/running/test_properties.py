"""The laws of solving, on random systems, judged by plain rewriting."""

from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw.engines import machine
from nrw.terms import App, renaming, substitute, unifiable, variables
from support.recursive import mixed_problems, problems
from support.systems import covers, ground_values, holds
from support.tally import at_least, tally

SEARCHES = ["fair", "dfs", "bfs", "iddfs"]
LIMITS = {"max_steps": 200, "max_answers": 20, "timeout": 30}


def solved(system, goal, **request):
    run = nrw.solve(system, goal, **{"engine": "relational", **LIMITS, **request})
    return list(run), run.summary


def unknowns(equation):
    return variables(equation.left, equation.right)


@at_least(confirmed=30)
@given(mixed_problems(overlapping=True, terminating=False), st.booleans())
def test_every_answer_solves_its_equation(problem, sharing):
    system, [equation], _ = problem
    answers, _ = solved(system, equation, strategy="weakly-needed", sharing=sharing, max_answers=2)
    judged = [holds(system, equation, {v: a[v] for v in unknowns(equation)}, 80) for a in answers]
    assert False not in judged
    tally(confirmed=any(judged))


@at_least(complete_and_solved=28)
@given(mixed_problems(finite=True) | mixed_problems(strict=False, finite=True))
def test_a_complete_run_covers_every_small_solution(problem):
    system, [equation], _ = problem
    answers, summary = solved(system, equation, max_answers=None)
    names = unknowns(equation)
    tally(complete_and_solved=summary.complete and answers and summary.steps >= 5)
    for values in product(ground_values(1 if len(names) < 3 else 0), repeat=len(names)):
        solution = dict(zip(names, values, strict=True))
        if summary.complete and not any(covers(answer, solution) for answer in answers):
            assert not holds(system, equation, solution, 30)


@at_least(several=12)
@given(mixed_problems(terminating=False))
def test_no_two_needed_answers_unify(problem):
    answers, _ = solved(*problem[:2], strategy="needed")
    tuples = [App("", tuple(answer.bindings.values())) for answer in answers]
    for one, other in combinations(tuples, 2):
        assert not unifiable(one, substitute(other, renaming(other)))
    tally(several=len(answers) > 1)


@at_least(long=45)
@given(problems(terminating=False))
def test_needed_narrowing_takes_no_choice_on_a_ground_term(problem):
    goal = nrw.Equation(problem.call, nrw.Var("R"))
    answers, summary = solved(problem.system, goal, strategy="needed")
    assert len(answers) == 1
    assert summary.peak_frontier <= 1
    tally(long=summary.steps >= 5)


@at_least(long=25, shared=1)
@given(mixed_problems(finite=True))
def test_sharing_changes_no_answer_of_a_confluent_system(problem):
    shared, one = solved(*problem[:2], strategy="needed")
    copied, other = solved(*problem[:2], strategy="needed", sharing=False)
    if one.status == other.status == "exhausted":
        assert Counter(shared) == Counter(copied)
        tally(long=shared and one.steps >= 5, shared=one.steps < other.steps)


@at_least(long=22, several=10)
@given(mixed_problems(overlapping=True, extra_variables=True, finite=True))
def test_all_searches_and_a_traced_run_give_the_same_answers(problem):
    system, goal, _ = problem
    expected, summary = solved(system, goal)
    if summary.status == "exhausted":
        for search in SEARCHES:
            found, _ = solved(system, goal, search=search, max_steps=None)
            assert Counter(found) == Counter(expected)
        traced, ending = solved(system, goal, trace=True)
        assert ending.status != "exhausted" or set(traced) == set(expected)
        tally(long=expected and summary.steps >= 5, several=len(expected) > 1)


needs_machine = pytest.mark.skipif(
    bool(machine.why_unavailable()), reason="the machine is not compiled"
)
ANY_RULES = {"overlapping": True, "terminating": False, "extra_variables": True, "most": 2}


@needs_machine
@at_least(long=60, several=25)
@settings(max_examples=settings().max_examples * 2)
@given(mixed_problems(**ANY_RULES, finite=True))
def test_the_two_engines_agree(problem):
    system, goal, _ = problem
    expected, summary = solved(system, goal, search="dfs")
    if summary.status == "exhausted":
        for search in SEARCHES:
            found, ending = solved(system, goal, engine="machine", search=search, max_steps=10**6)
            assert (ending.status, ending.complete) == ("exhausted", summary.complete)
            assert found == expected if search == "dfs" else Counter(found) == Counter(expected)
        tally(long=expected and summary.steps >= 5, several=len(expected) > 1)


@needs_machine
@at_least(long=20, endless=10)
@given(mixed_problems(**ANY_RULES))
def test_the_two_engines_begin_a_depth_first_search_alike(problem):
    expected, summary = solved(*problem[:2], search="dfs")
    limits = {"max_answers": len(expected), "max_steps": 10**6}
    assert solved(*problem[:2], engine="machine", search="dfs", **limits)[0] == expected
    tally(long=expected and summary.steps >= 5, endless=expected and summary.status != "exhausted")
