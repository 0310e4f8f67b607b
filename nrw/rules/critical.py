"""Overlaps of left sides, and the critical pairs that they give."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from nrw.limits import Budget
from nrw.rules.index import Index
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Term,
    are_variants,
    canonical,
    replace_at,
    substitute,
    unify,
)

Trail: TypeAlias = "tuple[int, Trail] | None"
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


def trailed_subterms(term: Term) -> Iterator[tuple[Trail, Term]]:
    """Like `positioned_subterms`, in time that does not grow with the square of the depth."""
    pending: list[tuple[Trail, Term]] = [(None, term)]
    while pending:
        trail, node = pending.pop()
        yield trail, node
        if isinstance(node, App):
            pending.extend(((i, trail), node.args[i - 1]) for i in range(len(node.args), 0, -1))


def position_of(trail: Trail) -> Position:
    indices = []
    while trail:
        index, trail = trail
        indices.append(index)
    return tuple(reversed(indices))


def _are_one_rule(one: Rule, other: Rule) -> bool:
    return [c.kind for c in one.conditions] == [c.kind for c in other.conditions] and are_variants(
        App("", one.terms), App("", other.terms)
    )


def overlaps(system: System, budget: Budget | None = None) -> Iterator[CriticalPair]:
    """A critical pair for every overlap. Two rules that overlap at the root give one, not two.

    A rule does not overlap a variant of itself at the root. A bare variable overlaps every symbol
    of every left side, and every other bare variable.
    """
    rules = system.rules
    index = Index((rule.lhs, number) for number, rule in enumerate(rules))
    renamed: dict[int, Rule] = {}
    for number, outer in enumerate(rules):
        for trail, part in trailed_subterms(outer.lhs):
            if trail and not isinstance(part, App):
                continue
            if budget:
                budget.check()
            for other in index.unifying(part):
                if not trail and (other <= number or _are_one_rule(outer, rules[other])):
                    continue
                if budget:
                    budget.check()
                inner = renamed.get(other) or renamed.setdefault(other, rules[other].renamed())
                unifier = unify(part, inner.lhs)
                if isinstance(unifier, Mismatch):
                    continue
                position, above = position_of(trail), outer.substituted(unifier)
                right = replace_at(above.lhs, position, substitute(inner.rhs, unifier))
                below = inner.substituted(unifier).conditions if inner.conditions else ()
                conditions = above.conditions + below
                yield CriticalPair(
                    above.rhs, right, above.lhs, position, outer, rules[other], conditions
                )


def critical_pairs(system: System, budget: Budget | None = None) -> Iterator[CriticalPair]:
    """The critical pairs, each once up to renaming and the order of its sides."""
    seen: set[Term] = set()
    for pair in overlaps(system, budget):
        key = canonical(App("", (pair.left, pair.right)))
        if key not in seen:
            seen.update((key, canonical(App("", (pair.right, pair.left)))))
            yield pair
