"""Persistent lists, which branches of a search share: a pair of the first item and the rest."""

from __future__ import annotations

from collections.abc import Reversible
from typing import TypeAlias, TypeVar, Union

T = TypeVar("T")
Linked: TypeAlias = Union[tuple[T, "Linked[T]"], None]  # noqa: UP007 (a string cannot take a |)


def items(chain: Linked[T]) -> list[T]:
    found = []
    while chain:
        first, chain = chain
        found.append(first)
    return found


def prepended(firsts: Reversible[T], chain: Linked[T] = None) -> Linked[T]:
    for item in reversed(firsts):
        chain = (item, chain)
    return chain
