"""Records of the steps of resolution and of evaluation on graphs, which keep no whole goal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from nrw.engines.recording import Observer, Record
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal
from nrw.rewriting.derivation import AND, Rewrite, TraceStep
from nrw.rules.control import TRUE
from nrw.rules.primitives import FAILED
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.trees import Leaf
from nrw.terms import App, Term, Var, fresh, match, substitute, variables

if TYPE_CHECKING:
    from nrw.engines.graphs.evaluation import Evaluation
    from nrw.engines.resolution.branch import Select

_SYMBOLS_OF_AN_ARGUMENT = 120
_HIDDEN = App("...")


def _bindings(state: State, unknowns: Iterable[Var]) -> dict[Var, Term]:
    return {v: term for v in unknowns if (term := state.resolve(v)) is not v}


def watched_resolution(query: Query, select: Select | None, observer: Observer | None) -> Goal:
    """Each step leads to the resolvent. Built-in predicates are solved between the steps."""
    from nrw.engines.resolution.branch import resolution
    from nrw.languages.prolog.builtins.data import conjuncts

    system = query.system

    def as_goal(literals: Iterable[Term], state: State) -> App:
        goal = state.resolve(App(AND, tuple(literal for literal in literals if literal != TRUE)))
        assert isinstance(goal, App)
        return goal

    def on_clause(
        before: State, after: State, literal: Term, rule: Rule, resolvent: Sequence[Term]
    ) -> State:
        record: Record = before.trace
        old, selected = record.step.result, before.resolve(literal)
        assert isinstance(old, App)
        places = (n for n, each in enumerate(old.args, 1) if before.resolve(each) == selected)
        matcher = match(rule.lhs, after.resolve(literal)) or {}
        rewrite = Rewrite((next(places, 1),), rule, matcher)
        step = TraceStep((rewrite,), as_goal(resolvent, after), _bindings(after, variables(old)))
        return after.with_trace(record.then(step))

    goal = resolution(query, select, on_clause)
    literals = list(conjuncts(query.expression or TRUE))
    return lambda state: goal(
        state.with_trace(Record.start(system, as_goal(literals, state), observer))
    )


def _snapshot(evaluation: Evaluation, graph: Any) -> Term:
    """The top of a graph as a term."""
    from nrw.engines.graphs.graph import Failure, Matched, Thunk

    allowance = _SYMBOLS_OF_AN_ARGUMENT

    def followed(node: Any) -> Any:
        while True:
            if isinstance(node, Matched):
                value = node.argument
            elif isinstance(node, Var):
                value = evaluation.state.bindings.get(node) or evaluation.heap.get(node)
            elif isinstance(node, Thunk):
                value = evaluation.heap.get(node, node.value)
            else:
                value = None
            if value is None or isinstance(value, int) or value is node:
                return node
            node = value

    def term(node: Any) -> Term:  # The allowance bounds the depth of this recursion too.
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


def watched_evaluation(query: Query, value: Var | None, observer: Observer | None) -> Goal:
    """Each step is a call, and leads to what that call alone becomes."""
    from nrw.engines.graphs.goal import sharing_goal

    def on_rule(evaluation: Evaluation, leaf: Leaf, slots: Sequence[Any]) -> None:
        state = evaluation.state
        record: Record = state.trace
        matcher = {v: _snapshot(evaluation, slots[slot]) for v, slot in leaf.slots.items()}
        matcher |= {v: fresh(v.name) for v in leaf.rule.extra_variables}
        bindings = _bindings(state, record.unknowns)
        result = App(AND, (substitute(leaf.rule.rhs, matcher),))
        step = TraceStep((Rewrite((), leaf.rule, matcher),), result, bindings)
        still_open = variables(*(bindings.get(v, v) for v in record.unknowns))
        evaluation.state = state.with_trace(record.then(step, still_open))

    goal = sharing_goal(query, value, on_rule)
    start = App(AND, query.terms)
    return lambda state: goal(state.with_trace(Record.start(query.system, start, observer, True)))
