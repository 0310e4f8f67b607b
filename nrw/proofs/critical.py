"""Overlaps of left sides, and the critical pairs that they give."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from nrw.limits import Budget
from nrw.linked import Linked, items
from nrw.rules.index import Index
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Substitution,
    Symbol,
    Term,
    canonical,
    replace_at,
    substitute,
    unify,
)

Trail: TypeAlias = Linked[int]
"""A position as a linked list, last index first, so that going one deeper copies nothing."""


class CriticalPair(NamedTuple):
    """`peak` rewrites to `left` by `outer` at the root, and to `right` by `inner` at `position`."""

    left: Term
    right: Term
    peak: Term
    position: Position
    outer: Rule
    inner: Rule
    conditions: tuple[Condition, ...] = ()
    """Those of both rules, which must hold for the two steps to exist."""

    @property
    def is_trivial(self) -> bool:
        return self.left == self.right


def trailed_subterms(
    term: Term, is_barrier: Callable[[Symbol], bool] = lambda _: False
) -> Iterator[tuple[Trail, Term]]:
    """Like `positioned_subterms`, in time that does not grow with the square of the depth."""
    pending: list[tuple[Trail, Term]] = [(None, term)]
    while pending:
        trail, node = pending.pop()
        yield trail, node
        if isinstance(node, App) and not is_barrier(node.symbol):
            pending.extend(((i, trail), node.args[i - 1]) for i in range(len(node.args), 0, -1))


def position_of(trail: Trail) -> Position:
    return tuple(reversed(items(trail)))


_indexed: WeakKeyDictionary[System, tuple[list[Rule], Index[int]]] = WeakKeyDictionary()


def _distinct_rules(system: System) -> tuple[list[Rule], Index[int]]:
    """The rules that are no variant of an earlier one, and an index of their numbers."""
    if system not in _indexed:
        first: dict[object, Rule] = {}
        for rule in system.rules:
            kinds = tuple(condition.kind for condition in rule.conditions)
            first.setdefault((kinds, canonical(App("", rule.terms))), rule)
        rules = list(first.values())
        _indexed[system] = rules, Index((rule.lhs, number) for number, rule in enumerate(rules))
    return _indexed[system]


def _pair(
    outer: Rule, trail: Trail, inner: Rule, variant: Rule, unifier: Substitution
) -> CriticalPair:
    position, above = position_of(trail), outer.substituted(unifier)
    right = replace_at(above.lhs, position, substitute(variant.rhs, unifier))
    below = variant.substituted(unifier).conditions if variant.conditions else ()
    return CriticalPair(
        above.rhs, right, above.lhs, position, outer, inner, above.conditions + below
    )


def _root(rule: Rule) -> Symbol | None:
    return rule.lhs.symbol if isinstance(rule.lhs, App) else None


def overlaps(system: System, budget: Budget | None = None) -> Iterator[CriticalPair]:
    """The critical pairs of every function, some of them more than once.

    A rule does not overlap a variant of itself at the root. A bare variable overlaps every symbol
    of every left side, and every other bare variable.
    """
    rules, index = _distinct_rules(system)
    variants: dict[int, Rule] = {}
    # A table of constant results may have millions of overlaps, and has only a few pairs. Any other
    # result depends on the unifier, so each of its overlaps may give a new pair.
    constants: dict[tuple[object, Term], int] = {}
    constant = [
        constants.setdefault((_root(r), r.rhs), n) if r.rhs.ground and not r.conditions else None
        for n, r in enumerate(rules)
    ]
    given: set[tuple[int | None, int | None]] = set()
    for number, outer in enumerate(rules):
        for trail, part in trailed_subterms(outer.lhs):
            if trail and not isinstance(part, App):
                continue
            if budget:
                budget.check()
            for other in index.unifying(part):
                if not trail and (other <= number or (constant[number], constant[other]) in given):
                    continue
                if budget:
                    budget.check()
                if other not in variants:
                    variants[other] = rules[other].renamed()
                unifier = unify(part, variants[other].lhs)
                if not isinstance(unifier, Mismatch):
                    results = constant[number], constant[other]
                    if not trail and None not in results:
                        given.add(results)
                    yield _pair(outer, trail, rules[other], variants[other], unifier)


def critical_pairs(system: System, budget: Budget | None = None) -> Iterator[CriticalPair]:
    """The critical pairs, each once up to renaming and the order of its sides."""
    seen: set[Term] = set()
    for pair in overlaps(system, budget):
        tests = tuple(App(c.kind, (c.left, c.right)) for c in pair.conditions)
        key = canonical(App("", (pair.left, pair.right, *tests)))
        if key not in seen:
            seen.update((key, canonical(App("", (pair.right, pair.left, *tests)))))
            yield pair
