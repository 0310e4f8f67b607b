"""Strict equations, and Curry expressions, as a goal that evaluates with sharing."""

from __future__ import annotations

from nrw.engines.graphs.equality import unify
from nrw.engines.graphs.evaluation import DONE, Evaluation, Linked, Next
from nrw.engines.graphs.graph import Graph, Template
from nrw.engines.graphs.normal import settle
from nrw.engines.graphs.primitives import primitive
from nrw.engines.graphs.program import OnRule, Program
from nrw.engines.graphs.running import run
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Stream
from nrw.limits import Budget
from nrw.rules.query import Query
from nrw.terms import App, Term, Var, fresh, variables

_SIDES = "\ud800sides"


def sharing_goal(
    query: Query,
    value: Var | None = None,
    on_rule: OnRule | None = None,
    *,
    shared_in: Budget | None = None,
) -> Goal:
    """Solve by weakly needed narrowing under call-time choice. Every equation is taken as strict.

    `value` is bound to the normal form of the query's expression. Every function that the query
    reaches must have a definitional tree and no conditions.

    With `shared_in`, one branch's deterministic work spares the others, as that budget is told. An
    answer's depth then depends on the order of the search, which must not go by depth.
    """
    program = Program(query.system, primitive, on_rule, shared_in)
    result: tuple[Term, ...] = () if query.expression is None else (value or fresh(),)

    def goal(state: State) -> Stream:
        sides = state.resolve(App(_SIDES, (*query.terms, *result)))
        unknowns = variables(sides)
        slots = {unknown: slot for slot, unknown in enumerate(unknowns)}
        evaluation = Evaluation(program, state)
        graph = Template(sides, slots, len(slots), program.function).start(evaluation, unknowns)
        pairs: Linked = None
        for left, right in zip(graph.args[-2::-2], graph.args[::-2], strict=True):
            pairs = (left, right, pairs)
        evaluation.then(graph, _done)
        evaluation.then(graph, settle, ((*query.unknowns, *result), True))
        evaluation.graph = unify(evaluation, pairs)
        return run(evaluation)

    return goal


def _done(evaluation: Evaluation, head: Graph, _: None) -> Next:
    return DONE
