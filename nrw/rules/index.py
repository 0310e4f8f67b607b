"""A path index: which of many terms may unify with, or match, a given one.

Each path of symbols from the root has the set of terms that follow it, as the bits of an integer.
A query walks its own term once and strikes out every term that has another symbol somewhere.
The answer is exact for linear terms, and includes all the true ones for the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from nrw.terms import App, Symbol, Term

T = TypeVar("T")


class _Place:
    """An argument at the end of a path: the terms with a symbol there, and those with each."""

    __slots__ = ("having", "occupied")

    def __init__(self) -> None:
        self.occupied = 0
        self.having: dict[Symbol, _Path] = {}


class _Path:
    __slots__ = ("arguments", "members")

    def __init__(self, arity: int) -> None:
        self.members = 0
        self.arguments = [_Place() for _ in range(arity)]


class Index(Generic[T]):
    """Values filed under terms. Queries give them in the order of filing, bare variables last."""

    def __init__(self, entries: Iterable[tuple[Term, T]]) -> None:
        # Numbering the terms of each root separately keeps the integers short.
        self._roots: dict[Symbol, tuple[_Path, list[T]]] = {}
        self._under_variables: list[T] = []
        for term, value in entries:
            if isinstance(term, App):
                self._add(term, value)
            else:
                self._under_variables.append(value)

    def _add(self, term: App, value: T) -> None:
        if term.symbol not in self._roots:
            self._roots[term.symbol] = _Path(len(term.args)), []
        root, values = self._roots[term.symbol]
        bit = 1 << len(values)
        values.append(value)
        pending = [(root, term)]
        while pending:
            path, node = pending.pop()
            path.members |= bit
            for place, arg in zip(path.arguments, node.args, strict=True):
                if isinstance(arg, App):
                    place.occupied |= bit
                    if arg.symbol not in place.having:
                        place.having[arg.symbol] = _Path(len(arg.args))
                    pending.append((place.having[arg.symbol], arg))

    def unifying(self, term: Term) -> Iterator[T]:
        """The values whose terms may unify with this one, once they are renamed apart."""
        if isinstance(term, App):
            yield from self._compatible(term, variables_are_constants=False)
        else:
            for _, values in self._roots.values():
                yield from values
        yield from self._under_variables

    def matching(self, term: Term) -> Iterator[T]:
        """The values whose terms may have this one as an instance."""
        if isinstance(term, App):
            yield from self._compatible(term, variables_are_constants=True)
        yield from self._under_variables

    def _compatible(self, term: App, variables_are_constants: bool) -> Iterator[T]:
        if term.symbol not in self._roots:
            return
        root, values = self._roots[term.symbol]
        alive = root.members
        pending = [(root, term)]
        while pending and alive:
            path, node = pending.pop()
            for place, arg in zip(path.arguments, node.args, strict=True):
                if not place.occupied & alive:
                    continue
                if isinstance(arg, App) and (below := place.having.get(arg.symbol)):
                    alive &= ~place.occupied | below.members
                    pending.append((below, arg))
                elif isinstance(arg, App) or variables_are_constants:
                    alive &= ~place.occupied
        bits, number = f"{alive:b}"[::-1], -1
        while (number := bits.find("1", number + 1)) >= 0:
            yield values[number]
