"""Every term of one list against every term of another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from nrw.limits import Budget
from nrw.terms import App, Symbol, Term

_FEW_PAIRS = 100

_Row: TypeAlias = tuple[int, tuple[Term, ...]]
"""A term's number, and the parts of it that have not been looked at."""


def blocks(
    ones: Sequence[Term], others: Sequence[Term], budget: Budget
) -> Iterator[tuple[list[int], list[int]]]:
    """Two lists of numbers at a time. Two terms that unify are in exactly one such block.

    Few terms make one block. Many are divided by their next part: the second term has a variable
    there, or only the first has, or both have the same symbol. Any other two clash.
    """
    pending = [(_rows(ones), _rows(others))]
    while pending:
        budget.check()
        left, right = pending.pop()
        if len(left) * len(right) > _FEW_PAIRS and left[0][1]:
            left_open, left_closed, left_by_symbol = _divided(left)
            right_open, right_closed, right_by_symbol = _divided(right)
            pending += [(left_open + left_closed, right_open), (left_open, right_closed)]
            pending += [(rows, right_by_symbol.get(s, [])) for s, rows in left_by_symbol.items()]
        elif left and right:
            yield [number for number, _ in left], [number for number, _ in right]


def _rows(terms: Sequence[Term]) -> list[_Row]:
    return [(number, (term,)) for number, term in enumerate(terms)]


def _divided(rows: list[_Row]) -> tuple[list[_Row], list[_Row], dict[Symbol, list[_Row]]]:
    """Past the next part: the rows with a variable there, the rest, and those by symbol."""
    with_variable: list[_Row] = []
    with_symbol: list[_Row] = []
    by_symbol: dict[Symbol, list[_Row]] = {}
    for number, parts in rows:
        first, rest = parts[0], parts[1:]
        if isinstance(first, App):
            with_symbol.append((number, rest))
            by_symbol.setdefault(first.symbol, []).append((number, first.args + rest))
        else:
            with_variable.append((number, rest))
    return with_variable, with_symbol, by_symbol
