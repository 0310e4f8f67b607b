"""Positions in terms. Arguments count from 1, and the root is `()`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from nrw.limits import STRIDE, poll
from nrw.terms.term import App, Term

Position: TypeAlias = tuple[int, ...]


def positioned_subterms(term: Term) -> Iterator[tuple[Position, Term]]:
    """Every position with its subterm, outermost and leftmost first."""
    pending: list[tuple[Position, Term]] = [((), term)]
    work = 0
    while pending:
        if not (work := work + 1) % STRIDE:
            poll()
        position, node = pending.pop()
        yield position, node
        if isinstance(node, App):
            pending.extend(((*position, i), node.args[i - 1]) for i in range(len(node.args), 0, -1))


def positions(term: Term) -> list[Position]:
    """Every position, outermost and leftmost first."""
    return [position for position, _ in positioned_subterms(term)]


def _parent(term: Term, index: int, position: Position) -> App:
    if not isinstance(term, App) or not 1 <= index <= len(term.args):
        raise IndexError(f"the term has no position {show_position(position)}")
    return term


def subterm_at(term: Term, position: Position) -> Term:
    for index in position:
        term = _parent(term, index, position).args[index - 1]
    return term


def replace_at(term: Term, position: Position, replacement: Term) -> Term:
    parents = []
    for index in position:
        parents.append(_parent(term, index, position))
        term = parents[-1].args[index - 1]
    for parent, index in zip(reversed(parents), reversed(position), strict=True):
        args = parent.args
        replacement = App(parent.name, (*args[: index - 1], replacement, *args[index:]))
    return replacement


def is_above(upper: Position, lower: Position) -> bool:
    """Whether `upper` is a proper prefix of `lower`."""
    return len(upper) < len(lower) and lower[: len(upper)] == upper


def is_left_of(left: Position, right: Position) -> bool:
    """Whether the two are disjoint and `left` comes first."""
    return left < right and not is_above(left, right)


def are_disjoint(one: Position, other: Position) -> bool:
    return is_left_of(one, other) or is_left_of(other, one)


def show_position(position: Position) -> str:
    return ".".join(map(str, position)) or "root"
