"""Weakly needed narrowing on terms, step for step as the evaluators of graphs do it.

Copies of an argument are one object, and a step rewrites them all. A call that has taken a child of
an or-node also stays in it while its argument is evaluated. The textbook chooses again after each
step, and so finds some answers several times.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from operator import is_
from typing import Any, TypeAlias

from nrw.engines.steps import redex_candidates
from nrw.engines.strategy import NarrowingStep
from nrw.rules.system import System
from nrw.rules.trees import Leaf, Or, Tree
from nrw.terms import (
    App,
    Position,
    Substitution,
    Term,
    Var,
    compose,
    fold,
    fresh,
    substitute,
    subterm_at,
)

Waiting: TypeAlias = Any
"""The calls that wait for an argument, innermost first: (position, node of its tree, the rest)."""


def shared_steps(
    system: System, term: Term, waiting: Waiting
) -> Iterator[tuple[NarrowingStep, Waiting]]:
    """The steps, each with the calls that wait after it."""
    pending: list[tuple[Position, Term, Tree | None, Substitution, Waiting]]
    if waiting:
        pending = [(waiting[0], subterm_at(term, waiting[0]), waiting[1], {}, waiting[2])]
    else:
        first = islice(redex_candidates(system, term), 1)
        pending = [(at, call, system.tree(call.symbol), {}, None) for at, call in first]
    while pending:
        at, call, tree, bound, outer = pending.pop()
        if isinstance(tree, Leaf):
            yield NarrowingStep(at, tree.rule.renamed(), bound), outer
        elif isinstance(tree, Or):
            pending += [(at, call, child, bound, outer) for child in tree.alternatives[::-1]]
        elif tree is not None:
            part = subterm_at(call, tree.position)
            if isinstance(part, Var):
                for example, child in reversed(tree.cases.values()):
                    args = tuple(fresh() for _ in example.args)
                    guess = {part: App(example.name, args) if args else example}
                    pending += [(at, substitute(call, guess), child, compose(bound, guess), outer)]
            elif system.is_defined(part.symbol):
                inner = system.tree(part.symbol)
                pending += [(at + tree.position, part, inner, bound, (at, tree, outer))]
            elif part.symbol in tree.cases:
                pending += [(at, call, tree.cases[part.symbol].tree, bound, outer)]


def replaced(term: Term, old: Term, new: Term) -> Term:
    """Replace one object wherever it occurs, keeping all other sharing."""

    def rebuilt(node: App, args: Sequence[Term]) -> Term:
        if node is old:
            return new
        return node if all(map(is_, args, node.args)) else App(node.name, tuple(args))

    return fold(term, lambda variable: variable, rebuilt)


def occurrences(system: System, term: Term, call: Term) -> Iterator[Position]:
    """The positions of one object. Only the ways that lead to it are walked."""
    holders: set[int] = set()

    def note(node: App, below: Sequence[bool]) -> bool:
        if node is call or any(below):
            holders.add(id(node))
        return id(node) in holders

    fold(term, lambda _: False, note)
    calls = redex_candidates(system, term, lambda node, index: id(node.args[index - 1]) in holders)
    return (position for position, found in calls if found is call)
