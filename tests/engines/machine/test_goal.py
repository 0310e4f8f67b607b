"""The machine is a goal like any other."""

from itertools import islice

import pytest

import nrw
from nrw import relations
from nrw.engines import machine
from nrw.engines.streams.disequality import differ
from nrw.engines.streams.nodes import answers
from nrw.engines.streams.state import State
from nrw.limits import Budget
from nrw.relations.dialects import PYTHON
from nrw.relations.goals import ours
from nrw.relations.values import Converter
from nrw.running.answers import answer_in
from nrw.running.planning import plan
from nrw.running.requests import as_query
from nrw.terms import App, Var
from nrw_strategies.search.fair import fair
from support.goals import conj, disj, eq

PEANO = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))  loop --> loop")
X, Y, ZERO = Var("X"), Var("Y"), App("zero")


@relations.relation
def never():
    return never()


def on_the_machine(system, text, budget):
    query = as_query(system, text)
    return query, machine.ENGINE.goal(plan(query, engine="machine"), budget)


def shown(query, goal, budget, most=None):
    states = answers(goal, fair, budget, State(trace=Converter(PYTHON)))
    return [str(answer_in(query, state)) for state in islice(states, most)]


def test_it_takes_turns_with_a_kanren_goal_that_never_answers():
    budget = Budget(max_steps=100_000)
    query, goal = on_the_machine(PEANO, "add(X, Y) =:= suc(zero)", budget)
    found = shown(query, disj(ours(never()), goal), budget, 2)
    assert found == ["X = zero, Y = suc(zero)", "X = suc(zero), Y = zero"]


def test_it_lets_a_kanren_goal_answer_while_it_loops():
    x = relations.var()
    loops = relations.narrowo(PEANO, "loop", 0, engine="machine")
    both = relations.lany(loops, never(), relations.narrowo(PEANO, x, 2, engine="machine"))
    assert relations.run(1, x, both, max_steps=100_000) == (2,)


def test_it_sees_the_bindings_and_keeps_the_constraints_of_the_goals_before_it():
    budget = Budget()
    query, goal = on_the_machine(PEANO, "add(X, Y) =:= suc(suc(zero))", budget)
    assert shown(query, conj(eq(X, Y), goal), budget) == ["X = suc(zero), Y = suc(zero)"]
    assert len(shown(query, conj(lambda state: differ(state, X, ZERO), goal), budget)) == 2


@pytest.mark.parametrize(("value", "expected"), [("a", []), ("b", ["X = b, Y = _1, dif(_1, b)"])])
def test_its_disequalities_hold_in_the_goals_after_it(value, expected):
    budget = Budget()
    query, goal = on_the_machine(nrw.parse("", "prolog"), "dif(X, a), dif(X, Y)", budget)
    assert shown(query, conj(goal, eq(X, App(value))), budget) == expected
