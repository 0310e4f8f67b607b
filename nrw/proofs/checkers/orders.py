"""The orders that prove termination, each compared by its textbook definition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from nrw.limits import Budget
from nrw.terms import App, Symbol, Term, Var, fold, subterms
from nrw.trampoline import Recursion, trampoline

Comparison: TypeAlias = Literal[">", ">="] | None
Filter: TypeAlias = int | tuple[int, ...]
"""The arguments that a symbol keeps, from 0, or the one argument that replaces it."""


@dataclass(frozen=True)
class _WithPrecedence:
    precedence: Sequence[Symbol]
    """Highest first. A symbol that is left out is below these, and above none."""

    @cached_property
    def _heights(self) -> Mapping[Symbol, int]:
        return {symbol: len(self.precedence) - n for n, symbol in enumerate(self.precedence)}

    def _is_above(self, one: Symbol, other: Symbol) -> bool:
        return self._heights.get(one, 0) > self._heights.get(other, 0)


@dataclass(frozen=True)
class PathOrder(_WithPrecedence):
    """A lexicographic path order, after an argument filtering if there is one."""

    status: Mapping[Symbol, tuple[int, ...]] = field(default_factory=dict)
    """The order in which a symbol's arguments are compared, where not from left to right."""
    filtering: Mapping[Symbol, Filter] = field(default_factory=dict)

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(sorted(order) == list(range(s[1])) for s, order in self.status.items()) and all(
            kept in range(s[1]) for s, kept in self.filtering.items() if isinstance(kept, int)
        )

    def _visible(self, term: Term) -> Term:
        """The filtered term, with the arguments in the order of their status."""

        def rebuild(node: App, args: Sequence[Term]) -> Term:
            kept = self.filtering.get(node.symbol, range(len(args)))
            if isinstance(kept, int):
                return args[kept]
            order = self.status.get(node.symbol, range(len(args)))
            # Dropped arguments become a constant, so that the symbol keeps its arity.
            return App(node.name, tuple(args[i] if i in kept else _DROPPED for i in order))

        return fold(term, lambda variable: variable, rebuild)

    def compare(self, left: Term, right: Term, budget: Budget) -> Comparison:
        known: dict[tuple[Term, Term], bool] = {}

        def greater(s: Term, t: Term) -> Recursion[bool]:
            if (s, t) not in known:
                budget.check()
                known[s, t] = isinstance(s, App) and (
                    (yield by_root(s, t)) or (yield by_argument(s, t))
                )
            return known[s, t]

        def by_argument(s: App, t: Term) -> Recursion[bool]:
            for arg in _shown(s):
                if _same(arg, t) or (yield greater(arg, t)):
                    return True
            return False

        def by_root(s: App, t: Term) -> Recursion[bool]:
            if isinstance(t, Var):
                return False
            if s.symbol == t.symbol:
                differing = [p for p in zip(_shown(s), _shown(t), strict=True) if not _same(*p)]
                if not differing or not (yield greater(*differing[0])):
                    return False
            elif not self._is_above(s.symbol, t.symbol):
                return False
            for arg in _shown(t):
                if not (yield greater(s, arg)):
                    return False
            return True

        left, right = self._visible(left), self._visible(right)
        return ">=" if left == right else ">" if trampoline(greater(left, right)) else None


_DROPPED = App("")


def _shown(term: App) -> list[Term]:
    return [arg for arg in term.args if arg is not _DROPPED]


def _same(one: Term, other: Term) -> bool:
    """Equality that costs nothing for most unequal terms, since hashes are kept."""
    return hash(one) == hash(other) and one == other


@dataclass(frozen=True)
class WeightOrder(_WithPrecedence):
    """A Knuth-Bendix order."""

    weights: Mapping[Symbol, int]
    variable_weight: int = 1

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        """Whether the weights are admissible."""
        for symbol in signature:
            weight = self.weights.get(symbol)
            if not isinstance(weight, int) or weight < (
                self.variable_weight if symbol[1] == 0 else 0
            ):
                return False
            if weight == 0 and symbol[1] == 1 and symbol not in self.precedence[:1]:
                return False
        return self.variable_weight > 0 and len(set(self.precedence)) == len(self.precedence)

    def _weight(self, term: Term) -> int:
        return sum(
            self.variable_weight if isinstance(node, Var) else self.weights[node.symbol]
            for node in subterms(term)
        )

    def compare(self, left: Term, right: Term, budget: Budget) -> Comparison:
        if left == right:
            return ">="
        while True:
            budget.check()
            on_left, on_right = (
                Counter(node for node in subterms(side) if isinstance(node, Var))
                for side in (left, right)
            )
            if isinstance(left, Var) or on_right - on_left:
                return None
            if difference := self._weight(left) - self._weight(right):
                return ">" if difference > 0 else None
            if isinstance(right, Var):  # Only a tower of the weightless symbol weighs no more.
                return ">"
            if left.symbol != right.symbol:
                return ">" if self._is_above(left.symbol, right.symbol) else None
            left, right = next(p for p in zip(left.args, right.args, strict=True) if p[0] != p[1])


@dataclass(frozen=True)
class Interpretation:
    """Symbols as linear polynomials over the natural numbers. One that is left out means 0."""

    polynomials: Mapping[Symbol, tuple[int, ...]]
    """A coefficient for each argument, and then the constant."""

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(
            len(p) == s[1] + 1 and all(isinstance(k, int) and k >= 0 for k in p)
            for s, p in self.polynomials.items()
        )

    def _value(self, term: Term) -> Counter[Var | None]:
        def apply(node: App, args: Sequence[Counter[Var | None]]) -> Counter[Var | None]:
            *factors, constant = self.polynomials.get(node.symbol, (0,) * (len(args) + 1))
            value: Counter[Var | None] = Counter({None: constant})
            for factor, arg in zip(factors, args, strict=True):
                value.update({part: factor * amount for part, amount in arg.items()})
            return value

        return fold(term, lambda variable: Counter({variable: 1}), apply)

    def compare(self, left: Term, right: Term, budget: Budget) -> Comparison:
        budget.check()
        larger, smaller = self._value(left), self._value(right)
        return None if smaller - larger else ">" if larger[None] > smaller[None] else ">="


@dataclass(frozen=True)
class Projection:
    """The subterm criterion: one argument of each function, compared by the subterm relation."""

    arguments: Mapping[Symbol, int]

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(0 <= argument < symbol[1] for symbol, argument in self.arguments.items())

    def compare(self, left: Term, right: Term, budget: Budget) -> Comparison:
        budget.check()
        assert isinstance(left, App) and isinstance(right, App)
        if not {left.symbol, right.symbol} <= self.arguments.keys():
            return None
        whole, part = (side.args[self.arguments[side.symbol]] for side in (left, right))
        return ">=" if whole == part else ">" if part in set(subterms(whole)) else None


Order: TypeAlias = PathOrder | WeightOrder | Interpretation | Projection
