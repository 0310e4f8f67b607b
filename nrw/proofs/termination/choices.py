"""A search for the parameters of an order, which chooses each only when a comparison needs it.

A constraint is an ordinary test that asks `Choices` for what it needs. When it fails, the search
jumps back to the latest choice that the failure depended on, and past all the others.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from graphlib import TopologicalSorter
from typing import Any, TypeAlias, TypeVar

from nrw.limits import Budget
from nrw.rules.rule import Rule
from nrw.terms import Symbol, Term

T = TypeVar("T")
_Key: TypeAlias = tuple[str, Hashable]


def same(one: Term, other: Term) -> bool:
    """Equality that costs nothing for most unequal terms, since hashes are kept."""
    return hash(one) == hash(other) and one == other


@dataclass
class _Choice:
    key: _Key
    value: Any
    untried: Iterator[Any]
    constraint: int
    """The one that was being tested when this was chosen."""
    culprits: set[_Key] = field(default_factory=set)
    """The earlier choices that had a part in the failures of the values tried so far."""


class Choices:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._made: dict[_Key, _Choice] = {}
        self._below: dict[Symbol, dict[Symbol, None]] = {}
        self._consulted: set[_Key] = set()
        self._constraint = 0

    def of(self, kind: str, symbol: Symbol, options: Callable[[int], Iterable[T]]) -> T:
        """The value chosen for a symbol, among the options for its arity."""
        key = kind, symbol
        self._consulted.add(key)
        if key not in self._made:
            untried = iter(options(symbol[1]))
            self._made[key] = _Choice(key, next(untried), untried, self._constraint)
        value: T = self._made[key].value
        return value

    def all_of(self, kind: str) -> dict[Any, Any]:
        return {about: c.value for (sort, about), c in self._made.items() if sort == kind}

    def is_above(self, high: Symbol, low: Symbol) -> bool:
        """Whether one symbol precedes another. A yes only ever helps, so it takes no blame."""
        key = "above", (high, low)
        if key not in self._made:
            if chain := self._chain(low, high):
                self._consulted.update(chain)
                return False
            self._made[key] = _Choice(key, True, iter([False]), self._constraint)
            self._below.setdefault(high, {})[low] = None
        if not self._made[key].value:
            self._consulted.add(key)
        return bool(self._made[key].value)

    def _chain(self, top: Symbol, bottom: Symbol) -> list[_Key]:
        """The choices that put `top` above `bottom`, if some do."""
        reached_from, queue = {top: top}, [top]
        for symbol in queue:
            for low in self._below.get(symbol, ()):
                if low not in reached_from:
                    reached_from[low] = symbol
                    queue.append(low)
        chain: list[_Key] = []
        while bottom in reached_from and bottom != top:
            chain.append(("above", (reached_from[bottom], bottom)))
            bottom = reached_from[bottom]
        return chain

    def precedence(self) -> list[Symbol]:
        """The symbols that had to be ordered, highest first."""
        edges = {high: lows for high, lows in self._below.items() if lows}
        return list(TopologicalSorter(edges).static_order())[::-1]

    def satisfy(self, constraints: Sequence[Callable[[], bool]]) -> bool:
        """Choose so that all the constraints hold, or find that nothing does."""
        while self._constraint < len(constraints):
            self.budget.step()
            self._consulted = set()
            if constraints[self._constraint]():
                self._constraint += 1
            elif not self._jump_back(self._consulted):
                return False
        return True

    def _jump_back(self, culprits: set[_Key]) -> bool:
        while self._made:
            key, choice = self._made.popitem()
            if key[0] == "above" and choice.value:
                edge: Any = key[1]
                del self._below[edge[0]][edge[1]]
            if key in culprits:
                choice.culprits |= culprits - {key}
                for value in choice.untried:
                    choice.value = value
                    self._made[key], self._constraint = choice, choice.constraint
                    return True
                culprits = choice.culprits
        return False


def orient(
    choices: Choices,
    decreases: Callable[[Rule, bool], bool],
    pairs: Sequence[Rule],
    rules: Sequence[Rule],
) -> bool:
    """Choose so that no pair and no rule grows, and some pair shrinks.

    `decreases(rule, strictly)` is the comparison.
    """

    def some_pair_shrinks() -> bool:
        return any(decreases(pair, True) for pair in pairs)

    first, last = ([partial(decreases, rule, False) for rule in some] for some in (pairs, rules))
    return choices.satisfy([*first, some_pair_shrinks, *last])
