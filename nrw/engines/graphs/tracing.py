"""The record of an evaluation on graphs. Each step shows one call and what it becomes."""

from __future__ import annotations

from collections.abc import Sequence

from nrw.engines.graphs.evaluation import Evaluation
from nrw.engines.graphs.graph import Failure, Graph, Matched, Thunk, Value
from nrw.engines.plan import Plan
from nrw.engines.recording import Record, bindings_of, record_of
from nrw.rewriting.derivation import AND, Rewrite, TraceStep
from nrw.rules.primitives import FAILED
from nrw.rules.trees import Leaf
from nrw.terms import App, Term, Var, fresh, substitute, variables

_SYMBOLS_OF_AN_ARGUMENT = 120
_HIDDEN = App("...")


def _snapshot(evaluation: Evaluation, graph: Graph) -> Term:
    """The top of a graph as a term."""
    allowance = _SYMBOLS_OF_AN_ARGUMENT

    def followed(node: Value) -> Graph | Failure:
        value: Value | int | None
        while True:
            if isinstance(node, Matched):
                node = node.argument
            if isinstance(node, Var):
                value = evaluation.state.bindings.get(node) or evaluation.heap.get(node)
            elif isinstance(node, Thunk):
                value = evaluation.heap.get(node, node.value)
            else:
                value = None
            if value is None or isinstance(value, int) or value is node:
                return node
            node = value

    def term(node: Value) -> Term:  # The allowance bounds the depth of this recursion too.
        nonlocal allowance
        node = followed(node)
        allowance -= 1
        if isinstance(node, Failure):
            return App(FAILED[0])
        if isinstance(node, Var) or (isinstance(node, App) and not node.args):
            return node
        if allowance < 0:
            return _HIDDEN
        if isinstance(node, App):
            return App(node.name, tuple(map(term, node.args)))
        symbol = evaluation.program.symbol_of(node.function)
        if symbol is None or len(node.args) != symbol[1]:
            return _HIDDEN
        return App(symbol[0], tuple(map(term, node.args)))

    return term(graph)


def first_record(plan: Plan) -> Record:
    return Record.start(plan.query.system, App(AND, plan.query.terms), plan.observer, True)


def record_rule(evaluation: Evaluation, leaf: Leaf, slots: Sequence[Graph]) -> None:
    state = evaluation.state
    record = record_of(state)
    matcher = {v: _snapshot(evaluation, slots[slot]) for v, slot in leaf.slots.items()}
    matcher |= {v: fresh(v.name) for v in leaf.rule.extra_variables}
    bindings = bindings_of(state, record.unknowns)
    result = App(AND, (substitute(leaf.rule.rhs, matcher),))
    step = TraceStep((Rewrite((), leaf.rule, matcher),), result, bindings)
    still_open = variables(*(bindings.get(v, v) for v in record.unknowns))
    evaluation.state = state.with_trace(record.then(step, still_open))
