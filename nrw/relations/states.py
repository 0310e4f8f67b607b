"""The passage between kanren's states and ours.

A state of ours holds terms in the dialect `PYTHON`, and as its trace the converter of its run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping
from typing import Any, NamedTuple

from kanren import constraints
from kanren.core import eq
from unification import unify

from nrw.engines.streams.disequality import disequalities, residual
from nrw.engines.streams.nodes import answers
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, Goal, Stream, lazily
from nrw.limits import Budget
from nrw.relations.dialects import PYTHON
from nrw.relations.values import Converter, is_variable
from nrw.running.registry import find
from nrw.terms import App, Term, Var, variables

KanrenGoal = Callable[[Any], Iterable[Any]]

# These have no type annotations.
ConstrainedState: Any = constraints.ConstrainedState
neq: Any = constraints.neq


def converter_of(state: State) -> Converter:
    assert isinstance(state.trace, Converter)
    return state.trace


def current(state: State, value: Any) -> Any:
    """The value with the state's bindings applied."""
    converter = converter_of(state)
    return converter.value(state.resolve(converter.term(value)))


def unified(state: State, left: Any, right: Any) -> State | None:
    converter = converter_of(state)
    return state.unify(converter.term(left), converter.term(right))


class _View(MutableMapping[Any, Any]):
    """A state of ours as kanren sees it. Only what is looked up is converted."""

    def __init__(self, state: State, seen: dict[Any, Any], added: dict[Any, Any]) -> None:
        self._state, self._seen, self.added = state, seen, added

    def is_bound(self, key: Any) -> bool:
        converter = converter_of(self._state)
        return key in converter.outer or converter.term(key) in self._state.bindings

    def __contains__(self, key: object) -> bool:
        return is_variable(key) and (key in self.added or self.is_bound(key))

    def __getitem__(self, key: Any) -> Any:
        if key not in self:
            raise KeyError(key)
        if key not in self.added and key not in self._seen:
            self._seen[key] = current(self._state, key)
        return (self.added if key in self.added else self._seen)[key]

    def __setitem__(self, key: Any, value: Any) -> None:
        self.added[key] = value

    def __delitem__(self, key: Any) -> None:
        del self.added[key]

    def __iter__(self) -> Iterator[Any]:
        converter = converter_of(self._state)
        bound = [key for key, ours in converter.variables.items() if ours in self._state.bindings]
        return iter([*converter.outer, *bound, *self.added])

    def __len__(self) -> int:
        """Too many at times. kanren asks at every turn, and only to tell whether there are none."""
        return len(converter_of(self._state).outer) + len(self._state.bindings) + len(self.added)

    def copy(self) -> _View:
        return _View(self._state, self._seen, dict(self.added))


class _KanrenConstraints(NamedTuple):
    """Constraints such as `typeo`, which kanren checks again when `watched` is bound."""

    stores: Mapping[Any, Any]
    about: tuple[Any, ...]
    watched: Term

    def wake(self, state: State) -> State | None:
        stores = {kind: store.copy() for kind, store in self.stores.items()}
        checking = ConstrainedState({}, constraints=stores)
        if unify(self.about, current(state, self.about), checking) is False:
            return None
        return self.watching(state)

    def watching(self, state: State) -> State:
        for variable in variables(state.resolve(self.watched)):
            state = state.watch(variable, self._replace(watched=variable))
        return state


def _adopted(state: State, view: _View, theirs: Any) -> Stream:
    bindings = theirs.data if isinstance(theirs, ConstrainedState) else theirs
    if isinstance(bindings, _View):
        bindings = bindings.added
    new = {key: value for key, value in bindings.items() if not view.is_bound(key)}
    after = unified(state, list(new), list(new.values()))
    if after and isinstance(theirs, ConstrainedState):
        converter = converter_of(state)
        stores = theirs.constraints.values()
        held = [[key, *each] for store in stores for key, each in store.lvar_constraints.items()]
        watched = converter.term(held)
        about = tuple(map(converter.value, variables(watched)))
        after = _KanrenConstraints(theirs.constraints, about, watched).watching(after)
    return after or FAIL


def from_kanren(goal: KanrenGoal) -> Goal:
    """Any goal of kanren's as one of ours. It gives way to other branches only between answers."""

    def start(state: State) -> Stream:
        view = _View(state, {}, {})
        return lazily(_adopted(state, view, theirs) for theirs in goal(view))

    return start


def in_kanren(goal: Goal, theirs: Mapping[Any, Any]) -> Iterator[Any]:
    """Search fairly for the answers of a goal of ours, starting from a state of kanren's."""
    converter = Converter(PYTHON, theirs)
    for state in answers(goal, find("search", "fair").value, Budget(), State(trace=converter)):
        unknowns = App("", tuple(converter.variables.values()))
        bound = [variable for variable in unknowns.args if variable in state.bindings]
        goals: list[KanrenGoal] = [
            eq(converter.value(v), converter.value(state.resolve(v))) for v in bound
        ]
        for left, right in residual(disequalities(state), [state.resolve(unknowns)]):
            goals.append(_differing(converter, left, right))
        yield from _all(goals, theirs)


def _all(goals: list[KanrenGoal], theirs: Any) -> list[Any]:
    states = [theirs]
    for goal in goals:
        states = [after for before in states for after in goal(_own(before))]
    return states


def _own(theirs: Any) -> Any:
    """kanren's `neq` changes the constraints of the state that it is given."""
    return theirs.copy() if isinstance(theirs, ConstrainedState) else theirs


def _differing(converter: Converter, left: Term, right: Term) -> KanrenGoal:
    """kanren's `neq` on tuples wants every place to differ, so say which is the first that does."""
    if isinstance(left, Var) or isinstance(right, Var):
        left, right = App("", (left,)), App("", (right,))
    sides = zip(map(converter.value, left.args), map(converter.value, right.args), strict=True)
    pairs = list(sides)
    cases = [[*(eq(*p) for p in pairs[:n]), neq(*pair)] for n, pair in enumerate(pairs)]
    return lambda theirs: [after for case in cases for after in _all(case, theirs)]
