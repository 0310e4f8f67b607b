"""What is left to solve of a goal on plain terms, and how strict equations fall apart."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from operator import is_
from typing import Any, Literal, NamedTuple, TypeAlias

from nrw.limits import Budget
from nrw.rules.rule import Condition
from nrw.rules.system import System
from nrw.terms import App, Position, Substitution, Symbol, Term, Var, fresh, substitute, symbols
from nrw.trampoline import Recursion, trampoline

Kind: TypeAlias = Literal["strict", "join", "oriented", "differ"]

_MOST_REMEMBERED = 500_000
_STEPS_FOR_A_PROOF = 10_000


class Pair(NamedTuple):
    """The parts of an equation's two sides that lie at one position."""

    kind: Kind
    sides: tuple[Term, Term]
    skeletons: tuple[Term, Term]
    """The sides without what substitutions brought in. Kept up only for basic narrowing."""
    equation: int
    path: Any = None
    """The position in both sides, as a linked list: (index, the path above)."""
    waiting: Any = None
    """With sharing, the calls in it that wait for an argument."""

    def position(self, side: int) -> Position:
        """Where a side, 1 or 2, is in the whole goal."""
        indices, link = [], self.path
        while link:
            index, link = link
            indices.append(index)
        return (self.equation, side, *reversed(indices))

    def argument(self, index: int) -> Pair:
        def of(both: tuple[Term, Term]) -> tuple[Term, Term]:
            left, right = (
                t.args[index - 1] if isinstance(t, App) and index <= len(t.args) else _FROZEN
                for t in both
            )
            return left, right

        return Pair(
            self.kind, of(self.sides), of(self.skeletons), self.equation, (index, self.path)
        )


_FROZEN = fresh()
Agenda: TypeAlias = tuple[Pair, ...]


def packed(agenda: Agenda) -> App:
    """All the sides as one term, so that a pass over them keeps what they share."""
    return App("", tuple(side for pair in agenda for side in pair.sides))


def unpacked(agenda: Agenda, term: Term) -> Agenda:
    assert isinstance(term, App)
    sides = zip(term.args[::2], term.args[1::2], strict=True)
    return tuple(
        pair if all(map(is_, new, pair.sides)) else pair._replace(sides=new)
        for pair, new in zip(agenda, sides, strict=True)
    )


def instantiated(agenda: Agenda, substitution: Substitution) -> Agenda:
    return unpacked(agenda, substitute(packed(agenda), substitution)) if substitution else agenda


def condition_kind(system: System, condition: Condition) -> Kind:
    """A Curry guard `s =:= t` is kept as a join condition."""
    is_strict = condition.kind == "join" and system.semantics == "functional-logic"
    return "strict" if is_strict else condition.kind


def endlessness(system: System, budget: Budget) -> Callable[[Term], bool]:
    """A test of whether a term calls a function that is not quickly proved to terminate."""

    @cache
    def may_not_end(symbol: Symbol) -> bool:
        from nrw.proofs.termination import terminates

        reached = system.restricted_to(App(symbol[0], (fresh(),) * symbol[1]))
        return not terminates(reached, max_steps=_STEPS_FOR_A_PROOF, budget=budget)

    return lambda term: any(map(may_not_end, filter(system.is_defined, symbols(term))))


def is_basic(skeleton: Term, position: Iterable[int]) -> bool:
    for index in position:
        if isinstance(skeleton, Var):
            return False
        skeleton = skeleton.args[index - 1]
    return isinstance(skeleton, App)


class Values:
    """Tells constructor terms from the rest, and remembers, so that each is walked once."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._known: dict[int, tuple[Term, bool]] = {}

    def is_call(self, term: Term) -> bool:
        return isinstance(term, App) and self._system.is_defined(term.symbol)

    def is_value(self, term: Term) -> bool:
        known = self._known
        if len(known) > _MOST_REMEMBERED and id(term) not in known:
            known.clear()
        pending = [term]
        while pending:
            node = pending[-1]
            if id(node) not in known:
                if isinstance(node, Var) or self.is_call(node):
                    known[id(node)] = node, isinstance(node, Var)
                elif new := [arg for arg in node.args if id(arg) not in known]:
                    pending += new
                    continue
                else:
                    known[id(node)] = node, all(known[id(arg)][1] for arg in node.args)
            pending.pop()
        return known[id(term)][1]

    def _capped(self, term: Term) -> Recursion[Term]:
        """The constructors on top of the term, with a new variable for each call."""
        if isinstance(term, Var) or self.is_value(term):
            return term
        if self.is_call(term):
            return fresh()
        args = []
        for arg in term.args:
            args.append((yield self._capped(arg)))
        return App(term.name, tuple(args))

    def instance(self, term: Term, matcher: Substitution) -> Term:
        """Substitute, and make each of the term's own calls an object that nothing shares."""

        def copy(node: Term) -> Recursion[Term]:
            if isinstance(node, Var) or self.is_value(node):
                return substitute(node, matcher)
            args = []
            for arg in node.args:
                args.append((yield copy(arg)))
            return App(node.name, tuple(args))

        return trampoline(copy(term))

    def decomposed(
        self, pairs: Sequence[Pair]
    ) -> tuple[list[Pair], list[tuple[Term, Term]]] | None:
        """Compare strict pairs head by head. None if two constructors clash.

        What remains is pairs with a call on one side, and constructor terms to unify.
        """
        remaining: list[Pair] = []
        values: list[tuple[Term, Term]] = []
        pending = list(reversed(pairs))
        while pending:
            pair = pending.pop()
            left, right = pair.sides
            if pair.kind != "strict" or self.is_call(left) or self.is_call(right):
                remaining.append(pair)
            elif self.is_value(left) and self.is_value(right):
                values.append((left, right))
            elif isinstance(left, Var):
                values.append((left, top := trampoline(self._capped(right))))
                pending.append(pair._replace(sides=(top, right)))
            elif isinstance(right, Var):
                values.append((top := trampoline(self._capped(left)), right))
                pending.append(pair._replace(sides=(left, top)))
            elif left.symbol != right.symbol:
                return None
            else:
                pending += map(pair.argument, range(len(left.args), 0, -1))
        return remaining, values
