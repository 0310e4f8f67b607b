"""The C types as the type checker sees them. The build puts Cython's in their place."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar, overload

from nrw.terms import Symbol, Term, Var

Word: TypeAlias = int
Real: TypeAlias = float
Flag: TypeAlias = bool

# To Cython these are plain objects.
Name: TypeAlias = str | Var | None
"""Of a symbol. A variable can stand as a constant, and a routine has no name."""
Number: TypeAlias = int | float
Ordered = TypeVar("Ordered", float, str)
IsCall: TypeAlias = Callable[[Symbol], bool] | None
Pairs: TypeAlias = list[tuple[Term, Term]] | None

class Bytes:
    """A pointer to characters."""

    def __getitem__(self, part: slice[int | None, int | None, None]) -> bytes: ...
    def __add__(self, count: int) -> Bytes: ...

class Words:
    """A pointer to words."""

    def __getitem__(self, index: int) -> int: ...
    def __setitem__(self, index: int, word: int) -> None: ...
    def __add__(self, count: int) -> Words: ...
    @overload
    def __sub__(self, other: int) -> Words: ...
    @overload
    def __sub__(self, other: Words) -> int: ...
    def __lt__(self, other: Words) -> bool: ...
    def __ge__(self, other: Words) -> bool: ...
    def __gt__(self, other: Words) -> bool: ...

Scratch: TypeAlias = Words
"""A pointer into the spare half of the heap, which is free to use between collections."""
