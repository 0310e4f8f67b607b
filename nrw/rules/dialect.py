"""How a language spells the data that Python has built in."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass

from nrw.rules import control
from nrw.terms import Symbol


@dataclass(frozen=True)
class Dialect:
    """The defaults are the spelling in clauses."""

    cons: str = control.CONS
    nil: str = control.NIL.name
    true: str = "true"
    false: str = "false"
    has_integers: bool = True
    """Whether an integer is a literal. If not, it is a name, or is written with `peano`."""
    peano: tuple[str, str] | None = None
    """The names of zero and the successor."""
    has_atoms: bool = True
    """Whether every string is a name. If not, one outside `symbols` is a list of characters."""
    symbols: Container[Symbol] = ()

    def tuple_name(self, length: int) -> str:
        return "tuple"

    def class_name(self, kind: type) -> str:
        return kind.__name__[0].lower() + kind.__name__[1:]


def guessed_from(signature: Iterable[Symbol]) -> Dialect:
    """Rewrite rules have no data of their own, so look for the usual names."""
    known = set(signature)

    def first(arity: int, *names: str) -> str | None:
        return next((name for name in names if (name, arity) in known), None)

    zero, successor = first(0, "zero", "0", "z", "d0"), first(1, "suc", "s", "succ", "S")
    return Dialect(
        first(2, "cons", ":", ".") or "cons",
        first(0, "empty", "nil") or "empty",
        has_integers=False,
        peano=(zero, successor) if zero and successor else None,
        symbols=known,
    )
