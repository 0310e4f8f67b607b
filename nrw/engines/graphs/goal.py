"""Strict equations, and Curry expressions, as a goal that evaluates with sharing."""

from __future__ import annotations

from nrw.engines.graphs.equality import Pairs, unify
from nrw.engines.graphs.evaluation import DONE, Evaluation, Next
from nrw.engines.graphs.normal import settle
from nrw.engines.graphs.primitives import primitive
from nrw.engines.graphs.program import Program
from nrw.engines.graphs.running import run
from nrw.engines.graphs.template import Template
from nrw.engines.plan import Plan
from nrw.engines.steps import SIDES
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Stream
from nrw.limits import Budget
from nrw.terms import App, Term, variables


def goal(plan: Plan, budget: Budget) -> Goal:
    """Weakly needed narrowing under call-time choice. A traced step is one call."""
    query = plan.query
    result: tuple[Term, ...] = () if query.value is None else (query.value,)
    ignores_depth = plan.search.stand_in in ("fair", "dfs") and not plan.trace

    def start(state: State) -> Stream:
        # One branch's deterministic work may spare the others, unless the search goes by depth.
        # `fair` does once memory is short.
        shared_in = budget if ignores_depth and not budget.is_memory_short else None
        on_rule = None
        if plan.trace:
            from nrw.engines.graphs.tracing import first_record, record_rule

            state, on_rule = state.with_trace(first_record(plan)), record_rule
        program = Program(query.system, primitive, on_rule, shared_in)
        sides = state.resolve(App(SIDES, (*query.terms, *result)))
        unknowns = variables(sides)
        slots = {unknown: slot for slot, unknown in enumerate(unknowns)}
        evaluation = Evaluation(program, state)
        graph = Template(sides, slots, len(slots), program.function).start(evaluation, unknowns)
        assert isinstance(graph, App)
        pairs: Pairs = None
        for left, right in zip(graph.args[-2::-2], graph.args[::-2], strict=True):
            pairs = (left, right, pairs)
        evaluation.then(graph, _done, None)
        evaluation.then(graph, settle, ((*query.unknowns, *result), True))
        evaluation.graph = unify(evaluation, pairs)
        return run(evaluation)

    return start


def _done(evaluation: Evaluation, head: Term, _: None) -> Next:
    return DONE
