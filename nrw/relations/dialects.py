"""How each language spells the data that Python has built in."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from nrw.rules import control, primitives
from nrw.rules.system import System
from nrw.terms import Symbol

PRIVATE = "\ud801"
"""Starts a name that is in no program, since a lone surrogate is in no decoded text."""


class Dialect(NamedTuple):
    language: str
    cons: str = control.CONS
    nil: str = control.NIL.name
    true: str = "true"
    false: str = "false"
    peano: tuple[str, str] | None = None
    """The names of zero and the successor."""
    symbols: Container[Symbol] = ()

    def tuple_name(self, length: int) -> str:
        return f"({',' * (length - 1)})" if self.language == "curry" and length != 1 else "tuple"

    def class_name(self, kind: type) -> str:
        name = kind.__name__
        return name if self.language == "curry" else name[0].lower() + name[1:]


PROLOG = Dialect("prolog")
PYTHON = Dialect("python", PRIVATE + "cons", PRIVATE + "[]", PRIVATE + "True", PRIVATE + "False")
"""Loses nothing. A tuple is a list with another end, because kanren's `cons` unifies with both."""
EMPTY_TUPLE = PRIVATE + "()"


def dialect_of(system: System | None) -> Dialect:
    if system is None or system.semantics == "clauses":
        return PROLOG
    if system.semantics == "functional-logic":
        names = (primitives.NIL.name, primitives.TRUE.name, primitives.FALSE.name)
        return Dialect("curry", primitives.CONS, *names, symbols=_Names(system))
    known = set(system.signature)

    def first(arity: int, *names: str) -> str | None:
        return next((name for name in names if (name, arity) in known), None)

    zero, successor = first(0, "zero", "0", "z", "d0"), first(1, "suc", "s", "succ", "S")
    return Dialect(
        "rules",
        first(2, "cons", ":", ".") or "cons",
        first(0, "empty", "nil") or "empty",
        peano=(zero, successor) if zero and successor else None,
        symbols=known,
    )


class _Names(Container[Symbol]):
    """The constructors that a Curry program declares."""

    def __init__(self, system: System) -> None:
        self._declarations = system.declarations

    def __contains__(self, symbol: object) -> bool:
        return (
            isinstance(symbol, tuple) and symbol[0][:1].isupper() and symbol in self._declarations
        )
