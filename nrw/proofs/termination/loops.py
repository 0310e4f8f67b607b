"""The search for a loop: a term that rewrites to one with an instance of itself inside.

Rules are chained by narrowing their right sides, smallest chain first.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from nrw.limits import Budget
from nrw.proofs.critical import position_of, trailed_subterms
from nrw.rules.index import Index
from nrw.rules.quoting import is_larger
from nrw.rules.rule import Rule
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Symbol,
    Term,
    Var,
    canonical,
    match,
    replace_at,
    size,
    substitute,
    subterm_at,
    subterms,
    unify,
)

_LARGEST_TERM = 200


class Loop(NamedTuple):
    """Each term rewrites to the next. The last has an instance of the first at `position`."""

    terms: Sequence[Term]
    position: Position
    rules: Sequence[Rule]


class _Chain(NamedTuple):
    start: Term
    end: Term
    steps: tuple[tuple[Rule, Position], ...]


def _replayed(start: Term, chain: _Chain, position: Position) -> Loop | None:
    """The loop, if plain rewriting confirms it."""
    terms = [start]
    for rule, place in chain.steps:
        bindings = match(rule.lhs, subterm_at(terms[-1], place))
        if bindings is None:
            return None
        terms.append(replace_at(terms[-1], place, substitute(rule.rhs, bindings)))
    if match(start, subterm_at(terms[-1], position)) is None:
        return None
    return Loop(terms, position, [rule for rule, _ in chain.steps])


def _closed(chain: _Chain, is_barrier: Callable[[Symbol], bool], budget: Budget) -> Loop | None:
    start = chain.start
    for trail, part in trailed_subterms(chain.end, is_barrier):
        if isinstance(start, Var) or (isinstance(part, App) and part.symbol == start.symbol):
            budget.step()
            unifier = {} if match(start, part) is not None else unify(start, part)
            if not isinstance(unifier, Mismatch):
                return _replayed(substitute(start, unifier), chain, position_of(trail))
    return None


def _extended(
    chain: _Chain, index: Index[Rule], into_variables: bool, budget: Budget
) -> Iterator[_Chain]:
    # Copies of one redex may go different ways, which only a step inside a variable shows.
    copies = Counter(subterms(chain.end)) if into_variables and len(chain.steps) == 1 else {}
    for trail, part in trailed_subterms(chain.end):
        if isinstance(part, Var) and copies.get(part, 0) < 2:
            continue
        for rule in index.unifying(part):
            budget.step()
            variant = rule.renamed()
            unifier = unify(part, variant.lhs)
            if not isinstance(unifier, Mismatch):
                position = position_of(trail)
                end = substitute(replace_at(chain.end, position, variant.rhs), unifier)
                steps = (*chain.steps, (rule, position))
                yield _Chain(substitute(chain.start, unifier), end, steps)


def find_loop(
    rules: Sequence[Rule],
    first_rules: Sequence[Rule],
    budget: Budget,
    *,
    is_barrier: Callable[[Symbol], bool] = lambda _: False,
    into_variables: bool = True,
) -> Loop | None:
    """A loop that begins with one of `first_rules`, and whose instance is below no barrier.

    The rules have no conditions and no extra variables.
    """
    index = Index((rule.lhs, rule) for rule in rules)
    queue: list[tuple[int, int, _Chain]] = []
    seen: set[Term] = set()
    new: Iterator[_Chain] = (_Chain(r.lhs, r.rhs, ((r, ()),)) for r in first_rules)
    while True:
        for chain in new:
            both = App("", (chain.start, chain.end))
            is_large = is_larger(both, _LARGEST_TERM)
            if is_large and len(chain.steps) > 1:
                continue
            if loop := _closed(chain, is_barrier, budget):
                return loop
            if not is_large and (key := canonical(both)) not in seen:
                seen.add(key)
                heappush(queue, (size(both) + len(chain.steps), len(seen), chain))
        if not queue:
            return None
        new = _extended(heappop(queue)[2], index, into_variables, budget)
