"""Evaluation all the way down. A normal form is a plain term, with no thunk left in it."""

from __future__ import annotations

from typing import TypeAlias

from immutables import Map

from nrw.engines.graphs.evaluation import Evaluation, Next
from nrw.engines.graphs.graph import Graph
from nrw.engines.streams.disequality import disequalities
from nrw.terms import App, Term, Var, variables

_Parents: TypeAlias = "tuple[App, tuple[Term, ...], _Parents] | None"
"""The constructor above, the normal forms of its arguments so far, and those above it."""
_Finished: TypeAlias = "Map[int, tuple[App, App]]"
"""By its id, a constructor and its normal form."""
_NOTHING_YET: _Finished = Map()


def normalise(evaluation: Evaluation, graph: Graph, target: Var | None = None) -> Next:
    """Give the graph's normal form to the top frame, evaluating from left to right.

    `target` is an unknown that is to be bound to it. Finding that inside is failure. If it gets
    bound on the way, the work is dropped, and the top frame must start again by comparing heads.
    """
    evaluation.then(graph, _unless_stale, (graph, target, evaluation.lazy_bindings))
    return evaluation.then(graph, _part, (None, _NOTHING_YET, target))


def _unless_stale(evaluation: Evaluation, term: Term, begun: tuple[Graph, Var | None, int]) -> Next:
    graph, target, lazy_bindings = begun
    is_fresh = evaluation.lazy_bindings == lazy_bindings
    return term if is_fresh else normalise(evaluation, graph, target)


def _part(
    evaluation: Evaluation, head: Term, context: tuple[_Parents, _Finished, Var | None]
) -> Next:
    parents, finished, target = context
    if target is not None:
        if evaluation.is_settled(target):
            return head
        if head is target and parents:
            return None
    if type(head) is App and not head.ground:
        # Only below a constructor with several arguments can sharing make the work exponential.
        known = finished.get(id(head)) if len(head.args) > 1 else None
        if known is None:
            return evaluation.then(head.args[0], _part, ((head, (), parents), finished, target))
        head = known[1]
    while parents:
        parent, args, parents = parents
        args += (head,)
        if len(args) < len(parent.args):
            context = ((parent, args, parents), finished, target)
            return evaluation.then(parent.args[len(args)], _part, context)
        head = App(parent.name, args)
        if len(args) > 1 and parents:
            finished = finished.set(id(parent), (parent, head))
    return head


def settle(evaluation: Evaluation, _: Term, shown: tuple[tuple[Term, ...], bool]) -> Next:
    """A frame before an answer: evaluate what patterns bound lazily, where the answer shows it.

    `shown` is some terms, and whether the disequalities are shown too.
    """
    terms, with_constraints = shown
    state = evaluation.state
    lazy: list[Var] = []
    if evaluation.lazy_bindings:
        pairs = disequalities(state) if with_constraints else ()
        sides = [side for pair in pairs for side in pair]
        lazy = [v for v in variables(*map(state.resolve, terms), *sides) if v in evaluation.heap]
    if not lazy:
        return App("", terms)
    evaluation.then(_, settle, shown)
    evaluation.then(_, _record, lazy)
    return normalise(evaluation, App("", tuple(lazy)))


def _record(evaluation: Evaluation, values: Term, lazy: list[Var]) -> Next:
    assert isinstance(values, App)
    return values if all(map(evaluation.bind, lazy, values.args)) else None
