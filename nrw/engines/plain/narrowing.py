"""The goals that solve a query, or narrow a term, on plain terms."""

from __future__ import annotations

from nrw.engines.plain.agenda import (
    Pair,
    packed,
)
from nrw.engines.plain.narrower import Branch, Narrower
from nrw.engines.recording import Observer, Record, as_term
from nrw.engines.strategy import NarrowingStrategy
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Stream
from nrw.limits import Budget
from nrw.rewriting.rewriter import Selection
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.terms import (
    Term,
    Var,
    fresh,
    variables,
)


def narrowing_goal(
    query: Query,
    strategy: NarrowingStrategy,
    budget: Budget,
    *,
    sharing: bool = True,
    normalise: Selection | None = None,
    trace: bool = False,
    value: Var | None = None,
    observer: Observer | None = None,
) -> Goal:
    """The goal that solves a query by the strategy's steps. An expression is bound to `value`.

    With `sharing`, a strategy that shares rewrites all the copies of an argument in one step.
    `observer` is told of each step when it is taken.
    """
    value = value or fresh()
    result: Term = value
    if query.expression is not None:
        from nrw.languages.curry.first_order import as_equations

        query, result = as_equations(
            query, value, is_lazy=strategy.lazy, normalises=normalise is not None
        )
    narrower = Narrower(query.system, strategy, budget, sharing, normalise)

    def goal(state: State) -> Stream:
        if result is not value:
            state = state.unify(value, result) or state
        pairs = []
        for number, (left, right, strict) in enumerate(query.equations, 1):
            one, other = (narrower.instance(state.resolve(side), {}) for side in (left, right))
            pairs.append(Pair("strict" if strict else "join", (one, other), (one, other), number))
        agenda = tuple(pairs)
        record = (
            Record.start(query.system, as_term(agenda), observer) if trace or observer else None
        )
        unknowns = tuple(variables(packed(agenda)))
        return narrower.solve(Branch(state, agenda, len(agenda), unknowns, record=record))

    return goal


def term_goal(
    system: System,
    term: Term,
    result: Var,
    steps: int,
    strategy: NarrowingStrategy,
    budget: Budget,
    *,
    sharing: bool = True,
    observer: Observer | None = None,
) -> Goal:
    """The goal that binds `result` to the term after so many steps, or after all that it has."""
    narrower = Narrower(system, strategy, budget, sharing, None)

    def goal(state: State) -> Stream:
        sides = narrower.instance(state.resolve(term), {}), result
        agenda = (Pair("oriented", sides, sides, 1),)
        record = Record.start(system, as_term(agenda), observer)
        return narrower.solve(Branch(state, agenda, 1, (), record=record, steps_left=steps))

    return goal
