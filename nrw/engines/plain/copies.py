"""Sharing on plain terms: the copies of an argument are one object, and are rewritten together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import is_

from nrw.engines.steps import redex_candidates
from nrw.rules.system import System
from nrw.terms import App, Position, Term, fold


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
