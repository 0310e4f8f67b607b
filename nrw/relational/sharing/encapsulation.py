"""Encapsulated search, which set functions and `allValues` are made of.

The search inside starts from a snapshot of the branch outside, and runs in its place. Whenever it
goes back out, it is put into a frame or a thunk as (branch, untried branches). These are copied
before they run again, because a choice outside may resume one search several times.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from nrw.relational.sharing.evaluation import BLOCKED, DONE, Evaluation, Linked, Next, update
from nrw.relational.sharing.graph import Graph, Owner, Thunk
from nrw.relational.sharing.normal import normalise, settle
from nrw.rules.primitives import CONS, NIL, TRUE
from nrw.terms import App, Term, Var

_Saved: TypeAlias = tuple[Evaluation, Linked]


class _Enclosure(NamedTuple):
    outside: Evaluation
    untried: Linked

    def take(self, inside: Evaluation, outcome: Next) -> Next:
        """Deal with a choice, a failure, a deadlock or an answer inside."""
        outside, untried = _left(inside)
        if outcome is BLOCKED:
            outside.graph = outside.then(TRUE, _pass_in, (inside, untried))
        elif outcome is DONE:
            others = Thunk(_other_values, (untried,), outside.owner) if untried else NIL
            outside.graph = App(CONS, (inside.graph, others))  # type: ignore[arg-type]
        else:
            for branch in reversed(outcome or ()):
                untried = (branch, untried)
            if untried:
                return _resumed(outside, untried)
            outside.graph = NIL
        return outside


def _left(inside: Evaluation) -> _Enclosure:
    enclosure: _Enclosure = inside.enclosure
    inside.enclosure = None
    enclosure.outside.lost_case |= inside.lost_case
    _carry_trace(inside, enclosure.outside)
    return enclosure


def _carry_trace(source: Evaluation, target: Evaluation) -> None:
    if source.state.trace is not target.state.trace:
        target.state = target.state.with_trace(source.state.trace)


def _resumed(outside: Evaluation, saved: _Saved) -> Evaluation:
    inside = saved[0].copy()
    _carry_trace(outside, inside)
    inside.enclosure = _Enclosure(outside, saved[1])
    return inside


def _other_values(outside: Evaluation, args: tuple[Graph, ...]) -> Next:
    outside.note_impurity()
    return _resumed(outside, args[0])


def values(outside: Evaluation, args: tuple[Graph, ...]) -> Next:
    outside.note_impurity()
    level = outside.owner.level
    outside.owner = Owner(level)  # What the snapshot can see is no longer written in place.
    inside = Evaluation(outside.program, outside.state, level + 1)
    inside.heap, inside.lazy_bindings = outside.heap, outside.lazy_bindings
    inside.enclosure = _Enclosure(outside, None)
    inside.then(TRUE, _value_known, outside.state.watchers)
    inside.graph = normalise(inside, args[0])
    return inside


def _value_known(inside: Evaluation, value: Term, watchers_outside: object) -> Next:
    inside.then(value, _finish)
    return settle(inside, value, ((value,), inside.state.watchers is not watchers_outside))


def _finish(inside: Evaluation, shown: App, _: None) -> Next:
    inside.graph = inside.state.resolve(shown.args[0])
    return DONE


def outer(inside: Evaluation, args: tuple[Graph, ...]) -> Next:
    inside.note_impurity()
    if inside.enclosure is None:
        return args[0]
    wanted = args[0]
    handler, thunk, _ = inside.stack
    if handler is update and thunk.args is args and thunk.owner.level < inside.owner.level - 1:
        wanted = thunk  # It belongs further out still, and the next level will pass it on.
    outside, untried = _left(inside)
    outside.graph = outside.then(wanted, _hand_in, (inside, untried))
    return outside


def _belonging_to(outside: Evaluation, graph: Graph) -> Graph:
    return graph if graph.ground else Thunk(outer, (graph,), Owner(outside.owner.level))


def _hand_in(outside: Evaluation, head: Graph, saved: _Saved) -> Next:
    if type(head) is Var:
        return outside.wait(outside.then(head, _hand_in, saved))
    inside = _resumed(outside, saved)
    args = tuple([_belonging_to(outside, arg) for arg in head.args])
    inside.graph = head if head.ground else App(head.name, args)
    return inside


def _pass_in(outside: Evaluation, _: Graph, saved: _Saved) -> Next:
    """Everything inside waits. Tell it what has been settled outside since, or wait for that."""
    stuck = saved[0]
    waited_for = [*stuck.waiting, *(each for blockers, _ in stuck.stalled for each in blockers)]
    blockers = [
        each
        for each in dict.fromkeys(waited_for)
        if isinstance(each, Var) or stuck.heap.get(each, each.value) != stuck.owner.level + 1
    ]
    settled = [each for each in blockers if outside.is_settled(each)]
    if not settled:
        outside.then(TRUE, _pass_in, saved)
        return outside.wait_for_any(blockers)
    inside = _resumed(outside, saved)
    for each in settled:
        inside.bind_lazily(each, _belonging_to(outside, each))
    inside.graph = inside.next_thread()
    return inside
