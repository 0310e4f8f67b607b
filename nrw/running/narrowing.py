"""Narrowing a term by a number of steps, with no equation to solve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from nrw.engines.plain.narrowing import term_goal
from nrw.engines.recording import Observer
from nrw.engines.streams.nodes import SearchTree
from nrw.engines.streams.stream import Goal
from nrw.limits import DEFAULT_MEMORY, Budget, require_count
from nrw.rules.query import Equation, Query
from nrw.rules.system import System
from nrw.running.answers import Answer
from nrw.running.engines import checked_search, checked_strategy
from nrw.running.exploring import NarrowingTree, grown
from nrw.running.planning import Plan, plan
from nrw.running.requests import read_term, reported
from nrw.running.solving import Run, answer_in
from nrw.running.verdict import Verdict
from nrw.terms import Term, Var, fresh

_NO_VERDICT = Verdict(False, "a term was narrowed, and no equation was solved")


def _result(made: Plan) -> Var:
    result = made.query.equations[0].right
    assert isinstance(result, Var)
    return result


def _goal(made: Plan, steps: int, budget: Budget, observer: Observer | None = None) -> Goal:
    system, term = made.query.system, made.query.equations[0].left
    strategy = checked_strategy(made.strategy)
    return term_goal(
        system, term, _result(made), steps, strategy, budget, sharing=made.shares, observer=observer
    )


class Narrowings(Run):
    """A run whose answers have the narrowed term as their `value`."""

    def __init__(self, plan: Plan, budget: Budget, steps: int) -> None:
        self._steps = steps
        super().__init__(plan, budget)

    def _start(self) -> Iterator[Answer | None]:
        made, budget = self.plan, self.budget
        tree = SearchTree(_goal(made, self._steps, budget), budget)
        states = tree.answers(checked_search(made.search))
        return (answer_in(made, s, _result(made), budget.steps) if s else None for s in states)

    def _judged(self) -> Verdict:
        return _NO_VERDICT

    def tree(self, max_nodes: int = 100) -> NarrowingTree:
        """The same narrowings as a tree, under the same limits."""
        used = self.budget
        budget = Budget(used.max_steps, used.timeout, used.max_memory)
        return grown(_TermTree(self.plan, budget, self._steps), max_nodes)


class _TermTree(NarrowingTree):
    def __init__(self, plan: Plan, budget: Budget, steps: int) -> None:
        self._steps = steps
        super().__init__(plan, budget)

    def _goal(self, observer: Observer) -> Goal:
        self._value = _result(self.plan)
        return _goal(self.plan, self._steps, self.budget, observer)

    def _judged(self) -> Verdict:
        return _NO_VERDICT


def narrow(
    system: System,
    term: str | Term,
    steps: int = 1,
    *,
    strategy: Any = "auto",
    search: Any = "bfs",
    sharing: bool = True,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
) -> Narrowings:
    """Every way to narrow a term by so many steps, or by fewer where no further step exists."""
    require_count("steps", steps)
    system, term = read_term(system, term)
    budget = Budget(max_steps, timeout, max_memory)
    query = Query(system, reported(term), (Equation(term, fresh()),))
    made = plan(
        query, strategy=strategy, search=search, engine="relational", sharing=sharing, budget=budget
    )
    return Narrowings(replace(made, trace=True), budget, steps)
