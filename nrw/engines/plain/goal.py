"""The goal that solves a query, or narrows a term, by a strategy's steps."""

from __future__ import annotations

from nrw.engines.plain.agenda import Branch, Kind, Pair, as_term, packed
from nrw.engines.plain.solver import Solver
from nrw.engines.plain.stepper import Stepper
from nrw.engines.plan import Plan
from nrw.engines.recording import Record
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, Goal, Stream
from nrw.limits import Budget
from nrw.terms import variables


def goal(plan: Plan, budget: Budget) -> Goal:
    assert plan.narrowing is not None
    query, result = plan.query.system.language.as_equations(plan.query, plan.manner)
    stepper = Stepper(query.system, plan.narrowing, str(plan.strategy), plan.shares)
    solver = Solver(stepper, budget, plan.normalise.value if plan.normalise else None)
    value, solves = plan.query.value, query.steps is None

    def start(given: State) -> Stream:
        state = given.unify(value, result) if value and result else given
        if state is None:
            return FAIL
        pairs = []
        for number, (left, right, strict) in enumerate(query.equations, 1):
            one, other = (stepper.instance(state.resolve(side), {}) for side in (left, right))
            kind: Kind = "oriented" if not solves else "strict" if strict else "join"
            pairs.append(Pair(kind, (one, other), (one, other), number))
        agenda = tuple(pairs)
        record = Record.start(query.system, as_term(agenda), plan.observer) if plan.trace else None
        unknowns = tuple(variables(packed(agenda))) if solves else ()
        branch = Branch(state, agenda, len(agenda), unknowns, record=record, steps_left=query.steps)
        return solver.solve(branch)

    return start
