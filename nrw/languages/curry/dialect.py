"""How Curry spells the data that Python has built in."""

from __future__ import annotations

from collections.abc import Container

from nrw.rules.dialect import Dialect
from nrw.rules.primitives import CONS, FALSE, NIL, TRUE
from nrw.rules.system import System
from nrw.terms import Symbol


def dialect(system: System) -> Dialect:
    names = _Constructors(system)
    return _CurryDialect(CONS, NIL.name, TRUE.name, FALSE.name, has_atoms=False, symbols=names)


class _CurryDialect(Dialect):
    def tuple_name(self, length: int) -> str:
        return f"({',' * (length - 1)})" if length != 1 else super().tuple_name(length)

    def class_name(self, kind: type) -> str:
        return kind.__name__


class _Constructors(Container[Symbol]):
    """Those that the program declares, and that are not signs."""

    def __init__(self, system: System) -> None:
        self._declarations = system.declarations

    def __contains__(self, symbol: object) -> bool:
        return (
            isinstance(symbol, tuple) and symbol[0][:1].isupper() and symbol in self._declarations
        )
