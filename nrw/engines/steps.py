"""The parts that narrowing strategies on plain terms are put together from."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from nrw.engines.strategy import NarrowingStep
from nrw.limits import poll
from nrw.rules.system import System
from nrw.terms import App, Mismatch, Position, Term, is_above, unify

SIDES = "\ud800sides"
"""The constructor that holds an equation's sides for a strategy. No text can name it."""


def redex_candidates(
    system: System, term: Term, enter: Callable[[App, int], bool] | None = None
) -> Iterator[tuple[Position, App]]:
    """The non-variable subterms whose root has a rule, outermost and leftmost first.

    `enter(parent, index)` says whether to look inside an argument.
    """
    path: list[int] = []
    found = 0
    barren: set[int] = set()  # A shared subterm with nothing in it is walked only once.
    pending: list[tuple[Term, int, int]] = [(term, 0, 0)]
    while pending:
        node, depth, index = pending.pop()
        if depth < 0:
            if index == found:
                barren.add(id(node))
        elif isinstance(node, App) and id(node) not in barren:
            if depth:
                path[depth - 1 :] = (index,)
            if len(node.args) > 1:
                pending.append((node, -1, found))
            if system.is_defined(node.symbol) or (system.variable_rules and node.name != SIDES):
                found += 1
                poll()  # Copying can make one walk very long.
                yield tuple(path), node
            for index in range(len(node.args), 0, -1):
                if enter is None or enter(node, index):
                    pending.append((node.args[index - 1], depth + 1, index))


def innermost_calls(system: System, term: Term) -> Iterator[tuple[Position, App]]:
    """The calls that have no call inside, from left to right."""
    last: tuple[Position, App] | None = None
    for call in redex_candidates(system, term):
        if last and not is_above(last[0], call[0]):
            yield last
        last = call
    if last:
        yield last


def _differ_on_top(pattern: Term, term: App) -> bool:
    """A test that spares most rules that do not unify from being renamed."""
    return isinstance(pattern, App) and any(
        isinstance(one, App) and isinstance(other, App) and one.name != other.name
        for one, other in zip(pattern.args, term.args, strict=True)
    )


def steps_at(system: System, position: Position, subterm: App) -> Iterator[NarrowingStep]:
    """A step for each rule that unifies with the subterm, with the most general unifier."""
    for rule in (*system.rules_for(subterm.symbol), *system.variable_rules):
        if not _differ_on_top(rule.lhs, subterm):
            renamed = rule.renamed()
            unifier = unify(subterm, renamed.lhs)
            if not isinstance(unifier, Mismatch):
                yield NarrowingStep(position, renamed, unifier)
