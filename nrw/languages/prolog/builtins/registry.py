"""How a built-in predicate is declared, and what it may know of the program that calls it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias, TypeVar

from nrw.languages.prolog.builtins.errors import IsoError
from nrw.languages.prolog.builtins.operators import Operators, standard_operators
from nrw.rules.rule import Rule
from nrw.rules.system import Predicate
from nrw.terms import App, Symbol, Term, Var

Solutions: TypeAlias = Iterable[Sequence[Term] | None]
F = TypeVar("F", bound=Callable[..., Any])

Parse: TypeAlias = Callable[[str, "Program"], tuple[Term, Mapping[str, Var]]]


@dataclass(eq=False)
class Program:
    """A program, as far as its built-in predicates can see it."""

    parse: Parse
    """Reads a term, and gives it with its named variables."""
    operators: Operators = field(default_factory=standard_operators)
    flags: dict[str, str] = field(
        default_factory=lambda: {"double_quotes": "string", "unknown": "error"}
    )
    clauses: dict[Symbol, list[Rule]] = field(default_factory=dict)
    dynamic: set[Symbol] = field(default_factory=set)
    library: Mapping[Symbol, Sequence[Rule]] = field(default_factory=dict)
    column: int = 0
    """How much the program has written since its last newline."""
    started: float = field(default_factory=time.monotonic)
    clocks: dict[str, int] = field(default_factory=dict)
    """What `statistics/2` last said, in milliseconds."""


PREDICATES: dict[Symbol, Predicate] = {}
OF_PROGRAM: dict[Symbol, Predicate] = {}
"""These take the `Program` before their arguments."""


def _call(function: Predicate, symbol: Symbol, *args: Any) -> Solutions:
    try:
        return function(*args)
    except IsoError as error:
        goal = App(symbol[0], args[len(args) - symbol[1] :])
        raise error.raised_by(symbol, goal) from None


def _test(holds: Callable[..., bool], *args: Term) -> Solutions:
    return (args,) if holds(*args) else ()


def define(name: str, arity: int, function: Predicate, *, program: bool = False) -> None:
    """The function checks its arguments when it is called, and so is not itself a generator."""
    (OF_PROGRAM if program else PREDICATES)[name, arity] = partial(_call, function, (name, arity))


def define_test(name: str, arity: int, holds: Callable[..., bool]) -> None:
    """Define a predicate that binds nothing."""
    define(name, arity, partial(_test, holds))


def predicate(name: str, arity: int, *, program: bool = False) -> Callable[[F], F]:
    def register(function: F) -> F:
        define(name, arity, function, program=program)
        return function

    return register
