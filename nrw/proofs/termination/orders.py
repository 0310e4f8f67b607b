"""The orders that prove termination, each compared by its textbook definition.

The searches have their own, faster comparisons. No order counts until it has passed these.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from nrw.limits import Budget
from nrw.rules.quoting import symbol_name
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term, Var, fold, subterms
from nrw.trampoline import Recursion, trampoline

Comparison: TypeAlias = Literal[">", ">="] | None
Filter: TypeAlias = int | tuple[int, ...]
"""The arguments that a symbol keeps, from 0, or the one argument that replaces it."""


def signature_of(rules: Iterable[Rule]) -> list[Symbol]:
    """What an order must place: the symbols of the rules, and their literals too."""
    nodes = (node for rule in rules for side in rule.terms for node in subterms(side))
    return list(dict.fromkeys(node.symbol for node in nodes if isinstance(node, App)))


def _names(symbols: Iterable[Symbol]) -> dict[Symbol, str]:
    """Each symbol's name, with its arity where two share a name."""
    distinct = dict.fromkeys(symbols)
    uses = Counter(name for name, _ in distinct)
    return {s: symbol_name(s) + (f"/{s[1]}" if uses[s[0]] > 1 else "") for s in distinct}


def _call(name: str, arguments: Iterable[int]) -> str:
    listed = ", ".join(f"x{i + 1}" for i in arguments)
    return f"{name}({listed})" if listed else name


@dataclass(frozen=True)
class _WithPrecedence:
    precedence: Sequence[Symbol]
    """Highest first. A symbol that is left out is below these, and above none."""

    @cached_property
    def _heights(self) -> Mapping[Symbol, int]:
        return {symbol: len(self.precedence) - n for n, symbol in enumerate(self.precedence)}

    def _is_above(self, one: Symbol, other: Symbol) -> bool:
        return self._heights.get(one, 0) > self._heights.get(other, 0)

    def _precedence_line(self) -> str:
        return "precedence: " + (" > ".join(_names(self.precedence).values()) or "any")


@dataclass(frozen=True)
class PathOrder(_WithPrecedence):
    """A lexicographic path order, after an argument filtering if there is one."""

    status: Mapping[Symbol, tuple[int, ...]] = field(default_factory=dict)
    """The order in which a symbol's arguments are compared, where not from left to right."""
    filtering: Mapping[Symbol, Filter] = field(default_factory=dict)
    name = "lexicographic path order"

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(sorted(order) == list(range(s[1])) for s, order in self.status.items())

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
                if same(arg, t) or (yield greater(arg, t)):
                    return True
            return False

        def by_root(s: App, t: Term) -> Recursion[bool]:
            if isinstance(t, Var):
                return False
            if s.symbol == t.symbol:
                differing = [p for p in zip(_shown(s), _shown(t), strict=True) if not same(*p)]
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

    def describe(self) -> list[str]:
        names = _names([*self.precedence, *self.status, *self.filtering])
        lines = [self._precedence_line()]
        for symbol, order in self.status.items():
            places = ", ".join(str(i + 1) for i in order)
            lines.append(f"{names[symbol]} compares its arguments in the order {places}")
        filters = [
            f"{_call(names[symbol], range(symbol[1]))} = "
            + (f"x{kept + 1}" if isinstance(kept, int) else _call(names[symbol], kept))
            for symbol, kept in self.filtering.items()
        ]
        return [*lines, "filtering: " + "; ".join(filters)] if filters else lines


_DROPPED = App("")


def _shown(term: App) -> list[Term]:
    return [arg for arg in term.args if arg is not _DROPPED]


def same(one: Term, other: Term) -> bool:
    """Equality that costs nothing for most unequal terms, since hashes are kept."""
    return hash(one) == hash(other) and one == other


@dataclass(frozen=True)
class WeightOrder(_WithPrecedence):
    """A Knuth-Bendix order."""

    weights: Mapping[Symbol, int]
    variable_weight: int = 1
    name = "Knuth-Bendix order"

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        """Whether the weights are admissible."""
        for symbol in signature:
            weight = self.weights[symbol]
            if weight < (self.variable_weight if symbol[1] == 0 else 0):
                return False
            if weight == 0 and symbol[1] == 1 and symbol not in self.precedence[:1]:
                return False
        return self.variable_weight > 0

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

    def describe(self) -> list[str]:
        names = _names(self.weights)
        weights = ", ".join(f"{names[symbol]} = {w}" for symbol, w in self.weights.items())
        return [f"weights: {weights}; variables = {self.variable_weight}", self._precedence_line()]


@dataclass(frozen=True)
class Interpretation:
    """Symbols as linear polynomials over the natural numbers. One that is left out means 0."""

    polynomials: Mapping[Symbol, tuple[int, ...]]
    """A coefficient for each argument, and then the constant."""
    name = "linear interpretation"

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(len(p) == s[1] + 1 and min(p) >= 0 for s, p in self.polynomials.items())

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

    def describe(self) -> list[str]:
        names = _names(self.polynomials)
        equations = []
        for symbol, (*factors, constant) in self.polynomials.items():
            parts = [f"{k if k > 1 else ''}x{i}" for i, k in enumerate(factors, 1) if k]
            value = " + ".join([*parts, str(constant)] if constant or not parts else parts)
            equations.append(f"{_call(names[symbol], range(symbol[1]))} = {value}")
        return ["; ".join(equations)]


@dataclass(frozen=True)
class Projection:
    """The subterm criterion: one argument of each function, compared by the subterm relation."""

    arguments: Mapping[Symbol, int]
    name = "subterm criterion"

    def is_well_formed(self, signature: Iterable[Symbol]) -> bool:
        return all(0 <= argument < symbol[1] for symbol, argument in self.arguments.items())

    def compare(self, left: Term, right: Term, budget: Budget) -> Comparison:
        budget.check()
        assert isinstance(left, App) and isinstance(right, App)
        whole, part = (side.args[self.arguments[side.symbol]] for side in (left, right))
        return ">=" if whole == part else ">" if part in set(subterms(whole)) else None

    def describe(self) -> list[str]:
        names = _names(self.arguments)
        return [", ".join(f"argument {i + 1} of {names[s]}" for s, i in self.arguments.items())]


Order: TypeAlias = PathOrder | WeightOrder | Interpretation | Projection
