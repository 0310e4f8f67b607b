"""The ground constructor terms that unknowns range over, smallest first."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from nrw.rules import primitives
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Symbol, Term, Var, subterms

_MOST_OF_ONE_SIZE = 2000
_LITERAL_SORT = "$literal"
_COMPARISONS = {("=", 2), ("\\=", 2), ("dif", 2), ("is", 2)} | {
    *(primitives.UNIFY, primitives.MATCH, primitives.EQUAL),
    *(primitives.COMPARE, primitives.BELOW, primitives.AT_MOST),
}


class Range(NamedTuple):
    """What may stand in some place. None does not restrict."""

    sort: str | None = None
    family: Hashable | None = None
    """The places that the rules pass terms between. Their constructors are the likely ones."""


class Domain:
    """The constructors of a goal and its system, with their declared sorts and their families."""

    def __init__(self, query: Query) -> None:
        self._system = system = query.system
        self._parents: dict[Hashable, Hashable] = {}
        self._declared: dict[Hashable, str] = {}
        self._constructors: dict[Symbol, App] = {}
        self._of_size: dict[tuple[Range, int], list[Term]] = {}
        self.truncated = False
        """Whether some size had too many terms to list them all."""
        for left, right, _ in query.equations:
            self._relate(left, right, None)
        if query.expression is not None:
            self._visit(query.expression, None)
        whole = not system.language.has_built_ins
        for rule in system.rules if whole else self._reached_rules(query):
            self._relate(rule.lhs, rule.rhs, rule)
            for condition in rule.conditions:
                self._relate(condition.left, condition.right, rule)
        met = {self._sort(constructor) for constructor in self._constructors.values()} - {None}
        for symbol, declaration in system.declarations.items():
            if (whole or declaration.sort in met) and self._is_constructor(symbol):
                self._constructors.setdefault(symbol, App(symbol[0], (Var("_"),) * symbol[1]))
        self._sorts_in: dict[Hashable, set[str]] = {}
        for symbol, constructor in self._constructors.items():
            if sort := self._sort(constructor):
                self._sorts_in.setdefault(self._find(symbol), set()).add(sort)

    def _reached_rules(self, query: Query) -> list[Rule]:
        system = self._system
        return [rule for s in system.reachable(*query.terms) for rule in system.rules_for(s)]

    def _is_constructor(self, symbol: Symbol) -> bool:
        declaration = self._system.declarations.get(symbol)
        if self._system.language.is_typed:  # Not a partial application.
            return declaration is not None and not self._system.is_defined(symbol)
        return not self._is_function(symbol)

    def _is_function(self, symbol: Symbol) -> bool:
        """A predicate's name is data wherever it is not a goal."""
        return self._system.language.rewrites and self._system.is_defined(symbol)

    def _sort(self, term: App) -> str | None:
        declaration = self._system.declarations.get(term.symbol)
        if declaration is None:
            typed = self._system.language.is_typed
            return _LITERAL_SORT if typed and isinstance(term, Lit) else None
        return declaration.sort

    def _argument_sort(self, symbol: Symbol, index: int) -> str | None:
        declaration = self._system.declarations.get(symbol)
        return declaration.argument_sorts[index] if declaration else None

    def _find(self, place: Hashable) -> Hashable:
        while (parent := self._parents.get(place, place)) != place:
            self._parents[place] = self._parents.get(parent, parent)
            place = parent
        return place

    def _join(self, one: Hashable, other: Hashable) -> None:
        self._parents[self._find(one)] = self._find(other)

    @staticmethod
    def _place(term: Term, rule: Rule | None) -> Hashable:
        return (id(rule), term) if isinstance(term, Var) else term.symbol

    def _relate(self, left: Term, right: Term, rule: Rule | None) -> None:
        self._join(self._place(left, rule), self._place(right, rule))
        for one, other in (left, right), (right, left):
            self._visit(one, rule)
            if isinstance(one, Var) and isinstance(other, App) and (sort := self._sort(other)):
                self._declared.setdefault(self._place(one, rule), sort)

    def _visit(self, term: Term, rule: Rule | None) -> None:
        goals = set(map(id, self._system.language.goals_in(term)))
        for part in subterms(term):
            if isinstance(part, Var):
                continue
            if id(part) not in goals and (
                isinstance(part, Lit) or self._is_constructor(part.symbol)
            ):
                self._constructors.setdefault(part.symbol, part)
            if part.symbol in _COMPARISONS and self._system.language.has_built_ins:
                self._join(*(self._place(arg, rule) for arg in part.args))
                continue
            for index, arg in enumerate(part.args):
                self._join((part.symbol, index), self._place(arg, rule))
                if isinstance(arg, Var) and (sort := self._argument_sort(part.symbol, index)):
                    self._declared.setdefault(self._place(arg, rule), sort)

    def range_of(self, variable: Var, rule: Rule | None = None, likely: bool = False) -> Range:
        """The range of a variable of the rule, or of the goal."""
        place = self._place(variable, rule)
        sort = self._declared.get(place)
        if sort is None and len(sorts := self._sorts_in.get(self._find(place), set())) == 1:
            (sort,) = sorts
        return self._range(sort, place if likely else None)

    def _range(self, sort: str | None, place: Hashable | None) -> Range:
        if self._system.language.is_typed and not any(
            self._sort(constructor) == sort for constructor in self._constructors.values()
        ):
            sort = None  # A number, a synonym or a function: types that have no constructors.
        within = Range(sort, None if place is None else self._find(place))
        return within if place is None or self._roots(within) else Range(sort)

    def argument_ranges(self, symbol: Symbol, likely: bool = False) -> tuple[Range, ...]:
        return tuple(
            self._range(self._argument_sort(symbol, index), (symbol, index) if likely else None)
            for index in range(symbol[1])
        )

    def _roots(self, within: Range) -> list[App]:
        return [
            constructor
            for symbol, constructor in self._constructors.items()
            if within.sort is None or self._sort(constructor) in (None, within.sort)
            if within.family is None or self._find(symbol) == within.family
        ]

    def admits(self, within: Range, term: Term) -> bool:
        """Whether the term is made of constructors and respects the declared sorts."""
        pending = [(within, term)]
        while pending:
            within, part = pending.pop()
            if isinstance(part, App):
                if self._is_function(part.symbol):
                    return False
                if within.sort is not None and self._sort(part) not in (None, within.sort):
                    return False
                pending += zip(self.argument_ranges(part.symbol), part.args, strict=True)
        return True

    def terms(self, within: Range, size: int) -> list[Term]:
        """The terms of just this size. Asking for smaller ones first keeps the calls shallow."""
        if (within, size) not in self._of_size:
            terms = (
                App(root.name, args) if args else root
                for root in self._roots(within)
                for args in self.tuples(
                    self.argument_ranges(root.symbol, within.family is not None), size - 1
                )
            )
            self._of_size[within, size] = list(islice(terms, _MOST_OF_ONE_SIZE))
            self.truncated |= next(terms, None) is not None
        return self._of_size[within, size]

    def tuples(self, ranges: Sequence[Range], size: int) -> Iterator[tuple[Term, ...]]:
        """A term for each range, with this size in all."""
        if not ranges:
            yield from [()] if size == 0 else []
            return
        pending: list[tuple[list[list[Term]], int]] = [([], size)]
        while pending:
            chosen, left = pending.pop()
            later = len(ranges) - len(chosen) - 1
            if later < 0:
                yield from product(*chosen)
                continue
            sizes = range(1, left - later + 1) if later else range(max(left, 1), left + 1)
            options = [(self.terms(ranges[len(chosen)], n), left - n) for n in sizes]
            pending += [([*chosen, terms], rest) for terms, rest in reversed(options) if terms]

    def smallest(self, ranges: Sequence[Range], count: int) -> list[tuple[Term, ...]]:
        sizes = range(len(ranges), len(ranges) + 6)
        if not all(any(self.terms(within, n) for n in range(1, 7)) for within in ranges):
            return []
        return list(islice((found for n in sizes for found in self.tuples(ranges, n)), count))
