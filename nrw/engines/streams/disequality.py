"""Disequality as a constraint: it waits, wakes, and is reported with an answer if it remains."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias

from nrw.engines.streams.state import State
from nrw.limits import polled
from nrw.terms import (
    App,
    Mismatch,
    Term,
    Var,
    fresh,
    renaming,
    substitute,
    subterms,
    unify,
    variables,
)

Pair: TypeAlias = tuple[Term, Term]
_Forbidden: TypeAlias = tuple[tuple[Var, Term], ...]
"""Bindings that must not all hold."""


class Disequality:
    """Pairs of terms that must each stay different."""

    __slots__ = ("pairs", "woken")

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.pairs = pairs
        self.woken = fresh()
        """Bound in the states where this has woken, so that its other watcher does nothing."""

    def wake(self, state: State) -> State | None:
        if self.woken in state.bindings:
            return state
        marked = state.bindings.set(self.woken, self.pairs[0][0])
        after: State | None = State(marked, state.watchers, state.trace)
        for pair in polled(self.pairs):
            after = after and differ(after, *pair)
        return after


def differ(state: State, left: Term, right: Term) -> State | None:
    """The state in which two terms must stay different, or None if they are the same."""
    unifier = state.unifier((left, right))
    if unifier is None:
        return state
    bindings, bound = unifier
    if not bound:
        return None
    values = tuple(bindings[variable] for variable in bound)
    constraint = Disequality([(App("", tuple(bound)), App("", values))])
    # The terms become the same only if every binding comes true, so it is enough to watch one.
    state = state.watch(bound[0], constraint)
    return state.watch(values[0], constraint) if isinstance(values[0], Var) else state


def keep_apart(state: State, pairs: Sequence[Pair]) -> State:
    """`differ` for many pairs that are known to be able to, at no cost until one wakes."""
    constraint = Disequality(pairs)
    for variable in variables(*(side for pair in pairs for side in pair)):
        state = state.watch(variable, constraint)
    return state


def disequalities(state: State) -> tuple[Pair, ...]:
    """Those that wait in a state, oldest first, with its bindings applied."""
    if not state.watchers:
        return ()
    waiting = [
        constraint
        for constraint in state.constraints
        if isinstance(constraint, Disequality) and constraint.woken not in state.bindings
    ]
    waiting.sort(key=lambda constraint: constraint.woken.serial)
    sides = state.resolve_all([side for c in polled(waiting) for pair in c.pairs for side in pair])
    return tuple(zip(sides[::2], sides[1::2], strict=True))


def residual(
    pairs: Iterable[Pair], shown: Sequence[Term], tuple_name: Callable[[int], str] = lambda _: "f"
) -> list[Pair]:
    """What the disequalities say about the terms of an answer, in one form for all engines.

    Left out are those that hold already, that follow from another, or that mention a variable
    which is not shown, since that variable can always be chosen to satisfy them. A pair is a
    variable and a term, or else two tuples, built with `tuple_name`, that must differ somewhere.
    """
    age = {variable: number for number, variable in enumerate(variables(*shown))}
    solved = (_solved(left, right, age) for left, right in polled(pairs))
    kept = _strongest(list(dict.fromkeys(filter(None, solved))))
    result: list[Pair] = []
    for forbidden in polled(kept):
        lefts, rights = zip(*forbidden, strict=True)
        name = tuple_name(len(forbidden))
        result.append((App(name, lefts), App(name, rights)) if len(lefts) > 1 else forbidden[0])

    def order(pair: Pair) -> list[tuple[str, int]]:
        nodes = subterms(App("", pair))
        return [("", age[n]) if isinstance(n, Var) else (n.name, len(n.args)) for n in nodes]

    keys = [order(pair) for pair in polled(result)]
    return [result[index] for index in sorted(range(len(result)), key=keys.__getitem__)]


def _solved(left: Term, right: Term, age: Mapping[Var, int]) -> _Forbidden:
    while isinstance(left, App) and isinstance(right, App) and len(left.args) == 1:
        if left.symbol != right.symbol:
            return ()
        left, right = left.args[0], right.args[0]
    if isinstance(left, Var) and isinstance(right, Var):  # The commonest kind needs no unifier.
        if left is right or left not in age or right not in age:
            return ()
        return ((left, right),) if age[left] < age[right] else ((right, left),)
    unifier = unify(left, right)
    if isinstance(unifier, Mismatch):
        return ()
    if any(variable not in age for variable in variables(*unifier, *unifier.values())):
        return ()
    # Among variables that are made equal, the one shown last stays unbound.
    last: dict[Var, Var] = {}
    for variable, value in unifier.items():
        if isinstance(value, Var) and age[variable] > age[last.get(value, value)]:
            last[value] = variable
    bindings = {**last, **{v: substitute(value, last) for v, value in unifier.items()}}
    ordered = sorted(bindings, key=age.__getitem__)
    return tuple((v, bindings[v]) for v in ordered if bindings[v] is not v)


def _strongest(constraints: list[_Forbidden]) -> list[_Forbidden]:
    """One follows from another if its bindings make those of the other true."""
    # Each is filed under its first variable, and that one's value or else a variable of the value.
    # Whatever follows from it has the same, which spares comparing all with all.
    filed: dict[Var, dict[Term, list[_Forbidden]]] = {}
    for forbidden in polled(constraints):
        variable, value = forbidden[0]
        key = value if value.ground or isinstance(value, Var) else variables(value)[0]
        filed.setdefault(variable, {}).setdefault(key, []).append(forbidden)

    def follows(forbidden: _Forbidden) -> bool:
        bindings = dict(forbidden)
        keys = {*bindings.values(), *variables(*bindings, *bindings.values())}
        return any(
            other is not forbidden
            and all(bindings.get(v, v) == substitute(value, bindings) for v, value in other)
            for variable in bindings.keys() & filed.keys()
            for key in filed[variable].keys() & keys
            for other in polled(filed[variable][key])
        )

    # A single binding makes no other true.
    return [each for each in polled(constraints) if len(each) == 1 or not follows(each)]


def copied(state: State, term: Term) -> tuple[Term, list[Pair]]:
    """A copy with new variables, and the disequalities that must hold of those as of the old."""
    term = state.resolve(term)
    copy = renaming(term)
    pairs = residual(disequalities(state), [term]) if copy else []
    return substitute(term, copy), [(substitute(a, copy), substitute(b, copy)) for a, b in pairs]
