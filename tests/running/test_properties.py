"""The laws of solving, on random systems, judged by plain rewriting."""

from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw import machine
from nrw.terms import App, renaming, substitute, unifiable, variables
from support.systems import (
    calls,
    constructor_systems,
    covers,
    equations,
    ground_values,
    holds,
)

SEARCHES = ["fair", "dfs", "bfs", "iddfs"]
LIMITS = {"max_steps": 150, "max_answers": 20, "timeout": 30}


def solved(system, goal, **request):
    run = nrw.solve(system, goal, **{"engine": "relational", **LIMITS, **request})
    return list(run), run.summary


def unknowns(equation):
    return variables(equation.left, equation.right)


@given(constructor_systems(overlapping=True), equations(), st.booleans())
def test_every_answer_solves_its_equation(system, equation, sharing):
    answers, _ = solved(system, equation, strategy="weakly-needed", sharing=sharing, max_answers=4)
    for answer in answers:
        assert holds(system, equation, {v: answer[v] for v in unknowns(equation)}) is not False


@given(constructor_systems(terminating=True), equations() | equations(strict=False))
def test_a_complete_run_covers_every_small_solution(system, equation):
    answers, summary = solved(system, equation, max_answers=None)
    names = unknowns(equation)
    for values in product(ground_values(1 if len(names) < 3 else 0), repeat=len(names)):
        solution = dict(zip(names, values, strict=True))
        if summary.complete and holds(system, equation, solution):
            assert any(covers(answer, solution) for answer in answers)


@given(constructor_systems(), equations())
def test_no_two_needed_answers_unify(system, equation):
    answers, _ = solved(system, equation, strategy="needed")
    tuples = [App("", tuple(answer.bindings.values())) for answer in answers]
    for one, other in combinations(tuples, 2):
        assert not unifiable(one, substitute(other, renaming(other)))


@given(constructor_systems(), calls(leaves=()))
def test_needed_narrowing_takes_no_choice_on_a_ground_term(system, term):
    answers, summary = solved(system, nrw.Equation(term, nrw.Var("R")), strategy="needed")
    assert len(answers) <= 1
    assert summary.peak_frontier <= 1


@given(constructor_systems(terminating=True), equations())
def test_sharing_changes_no_answer_of_a_confluent_system(system, equation):
    shared, one = solved(system, equation, strategy="needed")
    copied, other = solved(system, equation, strategy="needed", sharing=False)
    if one.status == other.status == "exhausted":
        assert Counter(shared) == Counter(copied)


@given(constructor_systems(overlapping=True, terminating=True, extra_variables=True), equations())
def test_all_searches_and_a_traced_run_give_the_same_answers(system, equation):
    expected, summary = solved(system, equation)
    if summary.status == "exhausted":
        for search in SEARCHES:
            assert Counter(solved(system, equation, search=search, max_steps=None)[0]) == Counter(
                expected
            )
        traced, ending = solved(system, equation, trace=True)
        assert ending.status != "exhausted" or set(traced) == set(expected)


@pytest.mark.skipif(bool(machine.why_unavailable()), reason="the machine is not compiled")
@pytest.mark.parametrize("search", SEARCHES)
@given(
    st.booleans().flatmap(
        lambda ends: constructor_systems(overlapping=True, terminating=ends, extra_variables=True)
    ),
    st.lists(equations(), min_size=1, max_size=2),
)
def test_the_two_engines_agree(search, system, goal):
    expected, summary = solved(system, goal, search="dfs")
    if summary.status == "exhausted":
        found, ending = solved(system, goal, engine="machine", search=search, max_steps=10**6)
        assert (ending.status, ending.complete) == ("exhausted", summary.complete)
        assert found == expected if search == "dfs" else Counter(found) == Counter(expected)
