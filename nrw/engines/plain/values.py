"""Constructor terms, and how a strict equation falls apart into them."""

from __future__ import annotations

from collections.abc import Sequence

from nrw.engines.plain.agenda import Pair
from nrw.rules.system import System
from nrw.terms import App, Substitution, Term, Var, fresh, substitute
from nrw.trampoline import Recursion, trampoline

_MOST_REMEMBERED = 500_000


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
