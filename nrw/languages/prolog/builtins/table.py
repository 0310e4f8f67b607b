"""All the built-in predicates of one program."""

from __future__ import annotations

from functools import partial

from nrw.languages.prolog.builtins import (  # noqa: F401 (importing a module defines its predicates)
    characters,
    grammar,
    reflection,
)
from nrw.languages.prolog.builtins.arithmetic import COMPARISONS
from nrw.languages.prolog.builtins.inspection import ROOT_TESTS
from nrw.languages.prolog.builtins.order import ORDERINGS
from nrw.languages.prolog.builtins.registry import OF_PROGRAM, PREDICATES, Program, Solutions
from nrw.rules.control import CONTROL, UNKNOWN
from nrw.rules.system import Predicate
from nrw.terms import Symbol, Term

PROTECTED = frozenset(
    (CONTROL - {("dif", 2)})
    | {(name, 2) for name in (*COMPARISONS, *ORDERINGS, "is", "=..", "copy_term")}
    | {(name, 1) for name in ROOT_TESTS.keys() - {"string", "rational"}}
    | {("compare", 3), ("functor", 3), ("arg", 3), UNKNOWN}
)
"""What a program may not define."""

ORIGINAL = "library:"
"""Put before a name that the program defines, it names the built-in that the library calls."""


def no_clauses(*_: Term) -> Solutions:
    """A predicate that is only declared."""
    return ()


def predicates_of(program: Program) -> dict[Symbol, Predicate]:
    table = dict(PREDICATES)
    table.update({symbol: partial(function, program) for symbol, function in OF_PROGRAM.items()})
    for symbol in (*program.clauses, *program.dynamic):
        if symbol in table:
            table[ORIGINAL + symbol[0], symbol[1]] = table.pop(symbol)
    table.update(dict.fromkeys(program.dynamic - program.clauses.keys(), no_clauses))
    return table
