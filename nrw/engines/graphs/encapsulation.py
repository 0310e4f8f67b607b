"""Encapsulated search, which set functions and `allValues` are made of.

The search inside starts from a snapshot of the branch outside, and runs in its place. Whenever it
goes back out, it is put into a frame or a thunk as (branch, search). The branch is copied before it
runs again, because a choice outside may resume one search several times.
"""

from __future__ import annotations

from typing import TypeAlias

from nrw.engines.graphs.evaluation import BLOCKED, DONE, Evaluation, Next, Search, Signal
from nrw.engines.graphs.graph import Args, Failure, Graph, Owner, Thunk, constructed, put_off
from nrw.engines.graphs.normal import normalise, settle
from nrw.engines.graphs.threads import next_thread, wait_for_any, wait_in
from nrw.engines.streams.disequality import Disequality, Pair
from nrw.engines.streams.state import State
from nrw.linked import items, prepended
from nrw.rules.primitives import CONS, NIL, SATISFIABLE, TRUE
from nrw.terms import App, Term, Var, renaming, substitute, variables

_Saved: TypeAlias = tuple[Evaluation, Search]


def take(inside: Evaluation, outcome: Failure | list[Evaluation] | Signal | None) -> Next:
    """Deal with a choice, a failure, a deadlock or an answer inside."""
    outside, search = _left(inside)
    scope, untried, has_value, farthest = search
    if outcome is BLOCKED:
        outside.graph = outside.then(TRUE, _pass_in, (inside, search))
        return outside
    if outcome is DONE:
        rest = Search(scope, untried, has_value=True)
        others = put_off(_next_branch, rest, outside.owner) if untried else NIL
        outside.graph = constructed(CONS, (_taken_out(inside, outside), others))
        return outside
    if type(outcome) is Failure:
        farthest = max(farthest, outcome.distance)
    elif isinstance(outcome, list):
        untried = prepended(outcome, untried)
    if untried:
        return _next_branch(outside, (Search(scope, untried, has_value, farthest),))
    outside.graph = Failure(farthest - 1) if farthest and not has_value else NIL
    return outside


def _left(inside: Evaluation) -> tuple[Evaluation, Search]:
    assert inside.enclosure
    (outside, search), inside.enclosure = inside.enclosure, None
    outside.lost_case |= inside.lost_case
    _carry_trace(inside, outside)
    return outside, search


def _carry_trace(source: Evaluation, target: Evaluation) -> None:
    if source.state.trace is not target.state.trace:
        target.state = target.state.with_trace(source.state.trace)


def _resumed(outside: Evaluation, saved: _Saved) -> Evaluation:
    inside = saved[0].copy()
    _carry_trace(outside, inside)
    inside.enclosure = (outside, saved[1])
    return inside


def _next_branch(outside: Evaluation, args: tuple[Search]) -> Next:
    outside.note_impurity()
    scope, untried, has_value, farthest = args[0]
    assert untried
    branch, untried = untried
    return _resumed(outside, (branch, Search(scope, untried, has_value, farthest)))


def values(outside: Evaluation, args: Args) -> Next:
    outside.note_impurity()
    level = outside.owner.level
    outside.owner = Owner(level)  # What the snapshot can see is no longer written in place.
    inside = Evaluation(outside.program, outside.state, level + 1)
    inside.heap, inside.lazy_bindings = outside.heap, outside.lazy_bindings
    inside.enclosure = (outside, Search(args[0]))
    inside.then(TRUE, _value_known, outside.state.watchers)
    inside.graph = normalise(inside, args[1])
    return inside


def _value_known(inside: Evaluation, value: Term, watchers_outside: object) -> Next:
    inside.then(value, _finish, None)
    return settle(inside, value, ((value,), inside.state.watchers is not watchers_outside))


def _finish(inside: Evaluation, shown: Term, _: None) -> Next:
    if inside.made_apart and not _is_satisfiable(inside):
        return None
    inside.graph = shown
    return DONE


def _is_satisfiable(inside: Evaluation) -> bool:
    sides = [side for pair in items(inside.made_apart) for side in pair]
    listed: Term = NIL
    for pair in _bearing_on(inside.state, inside.state.resolve(App("", tuple(sides)))):
        listed = App(CONS, (App("", pair), listed))
    return inside.program.system.functions[SATISFIABLE](listed) == TRUE


def _bearing_on(state: State, term: Term) -> list[Pair]:
    """The disequalities that wait on the term's unknowns, or on those of another such one."""
    found: dict[Disequality, list[Pair]] = {}
    unknowns = [] if term.ground or not state.watchers else list(variables(term))
    seen = set(unknowns)
    for unknown in unknowns:
        for each in state.watchers.get(unknown, ()):
            if isinstance(each, Disequality) and each.woken not in state.bindings:
                found[each] = [(state.resolve(a), state.resolve(b)) for a, b in each.pairs]
                met = variables(*(side for pair in found[each] for side in pair))
                unknowns += [other for other in met if other not in seen]
                seen.update(met)
    return [pair for pairs in found.values() for pair in pairs]


def _taken_out(inside: Evaluation, outside: Evaluation) -> Term:
    assert isinstance(inside.graph, App)
    value = inside.state.resolve(inside.graph.args[0])
    if value.ground:
        return value
    pairs = _bearing_on(inside.state, value)
    copy = renaming(App("", (value, *(side for pair in pairs for side in pair))))
    for left, right in pairs:
        outside.keep_apart(substitute(left, copy), substitute(right, copy))
    return substitute(value, copy)


def outer(inside: Evaluation, args: Args) -> Next:
    inside.note_impurity()
    scope, wanted = args
    if inside.enclosure is None:
        return wanted
    outside, search = _left(inside)
    if search.scope is not scope:  # It belongs further out, and the next level will pass it on.
        wanted = Thunk(outer, args, outside.owner)
    outside.catches += 1
    outside.graph = outside.then(wanted, hand_in, (inside, search))
    return outside


def _belonging_to(outside: Evaluation, search: Search, graph: Graph) -> Graph:
    if graph.ground:
        return graph
    return Thunk(outer, (search.scope, graph), Owner(outside.owner.level))


def hand_in(outside: Evaluation, head: Term | Failure, saved: _Saved) -> Next:
    if type(head) is Var:
        return wait_in(outside, head, hand_in, saved)
    outside.catches -= 1
    inside = _resumed(outside, saved)
    if type(head) is Failure:
        inside.graph = Failure(head.distance + 1)
    elif head.ground:
        inside.graph = head
    else:
        args = tuple([_belonging_to(outside, saved[1], arg) for arg in head.args])
        inside.graph = constructed(head.name, args)
    return inside


def _pass_in(outside: Evaluation, _: Term, saved: _Saved) -> Next:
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
        return wait_for_any(outside, blockers)
    inside = _resumed(outside, saved)
    for each in settled:
        inside.bind_lazily(each, _belonging_to(outside, saved[1], each))
    inside.graph = next_thread(inside)
    return inside
