"""What each primitive and each bundled function states about the solutions that it may lose.

A function is *exact* if a call with unknowns gives all that its ground instances give, or else is
counted as suspended. The verdict doubts whatever is not named here.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from nrw.languages.curry.builtins.numbers import ARITHMETIC
from nrw.rules import primitives as prim
from nrw.rules.system import System
from nrw.terms import Symbol


class Exact(Enum):
    """When a function is exact."""

    ON_GRAPHS = auto()
    """It has no rewrite rules, so not under a strategy on plain terms."""
    IF_PARTIAL_IS_ALLOWED = auto()
    """On plain terms it is a function with no rule, which the test of totality does not see."""
    IN_THE_GOAL = auto()
    """On plain terms it becomes the goal's equations, but a rule's conditions."""
    IF_CLOSED = auto()
    """Unless the goal's unknowns get inside its search."""
    IF_NOT_NARROWED = auto()
    """Unless it narrows the goal's unknowns: a set may have values where narrowing finds none."""
    AS_ITS_RULES = auto()
    """Whenever all that its rules reach is."""
    IF_COMMUTATIVE = auto()
    """As its rules, if its first argument is associative and commutative."""
    IF_NO_TIES = auto()
    """As its rules, if its first argument is an order in which only equal values tie."""
    NEVER = auto()
    """It keeps some values of several, and drops the others."""


_ON_GROUND_VALUES = [
    *ARITHMETIC,
    *((f"prim.{name}", 1) for name in ("ord", "chr", "isNumber", "read", "show", "fromEnum")),
    *(("prim.toEnumLike", 2), ("prim.lastEnumLike", 1)),
]
_PRIMITIVES: dict[Symbol, Exact] = {
    prim.FAILED: Exact.IF_PARTIAL_IS_ALLOWED,
    **dict.fromkeys((prim.UNIFY, prim.BOTH), Exact.IN_THE_GOAL),
    # These never look into an unknown, or they bind it in the most general way.
    **dict.fromkeys((prim.SEQ, prim.NORMAL, prim.LETREC, prim.MATCH), Exact.ON_GRAPHS),
    # This gives both cases, and counts as suspended where it cannot.
    prim.EQUAL: Exact.ON_GRAPHS,
    # These wait for an unknown.
    **dict.fromkeys((prim.APPLY, prim.RIGID, *_ON_GROUND_VALUES), Exact.ON_GRAPHS),
    **dict.fromkeys((prim.COMPARE, prim.BELOW, prim.AT_MOST), Exact.ON_GRAPHS),
    # These end the run, which is then not exhausted.
    **dict.fromkeys((("prim.error", 1), ("prim.unsupported", 1)), Exact.ON_GRAPHS),
    # This says False only with a proof.
    prim.SATISFIABLE: Exact.ON_GRAPHS,
    prim.VALUES: Exact.IF_CLOSED,
    prim.OUTER: Exact.IF_NOT_NARROWED,
}


def _each(statement: Exact, names: str) -> dict[str, Exact]:
    return dict.fromkeys(names.split(), statement)


PLAIN_MODULES = frozenset(
    {"Prelude", "Combinatorial", "Constraint", "Float", "Integer"}
    | {f"Data.{name}" for name in ("Char", "Either", "Function", "List", "Maybe")}
)
"""These reach no encapsulated search, so each of their functions is as exact as its rules."""

_SETS = "Control.Search.SetFunctions"
_FUNCTIONS: dict[str, dict[str, Exact]] = {
    _SETS: {
        **_each(Exact.AS_ITS_RULES, "set0 set1 set2 set3 set4 set5 set6 set7 isEmpty notEmpty"),
        **_each(Exact.AS_ITS_RULES, "valueOf chooseValue choose mapValues filterValues"),
        **_each(Exact.AS_ITS_RULES, "minValue maxValue sortValues"),
        **_each(Exact.IF_COMMUTATIVE, "foldValues"),
        **_each(Exact.IF_NO_TIES, "minValueBy maxValueBy sortValuesBy"),
        **_each(Exact.NEVER, "select selectValue"),
    },
    "Control.Search.Unsafe": {
        **_each(Exact.AS_ITS_RULES, "allValues rewriteAll findall allSolutions isFail"),
        **_each(Exact.NEVER, "oneValue someValue findfirst oneSolution"),
    },
    "Test.Prop": {
        **_each(Exact.AS_ITS_RULES, "-=- ~> <~ <~> <~~> ==> # #< #> is isAlways isEventually"),
        **_each(Exact.AS_ITS_RULES, "always eventually uniquely failing successful deterministic"),
        **_each(Exact.AS_ITS_RULES, "solutionOf forAll for label classify collect trivial"),
    },
}


class Origin(NamedTuple):
    """Where a bundled function is defined. A helper has the origin of its function."""

    module: str
    name: str


def _origins(module: str, names: str) -> frozenset[Origin]:
    return frozenset(Origin(module, name) for name in names.split())


FIRST_ARGUMENTS = {
    Exact.IF_COMMUTATIVE: _origins("Prelude", "+ * && || & min max gcd lcm"),
    Exact.IF_NO_TIES: _origins("Prelude", "compare < <= > >="),
}
GUARDS = _origins("Prelude", "cond &>")
EMPTINESS_TESTS = _origins("Prelude", "null") | _origins(_SETS, "isEmpty")


def origin(system: System, symbol: Symbol) -> Origin | None:
    """None for a constructor, a primitive, or a function of the program's own."""
    if symbol in system.definitions or symbol not in system.library:
        return None
    place = system.library[symbol][0].place
    module = place.file.strip("<>") if place else ""
    name = symbol[0].removeprefix(f"{module}.")
    return Origin(module, name[0] + name[1:].partition(".")[0])


def statement(system: System, symbol: Symbol) -> Exact | None:
    """None for a function that says nothing."""
    if system.is_primitive(symbol):
        return _PRIMITIVES.get(symbol)
    found = origin(system, symbol)
    if found is None or found.module in PLAIN_MODULES:
        return Exact.AS_ITS_RULES
    return _FUNCTIONS.get(found.module, {}).get(found.name)
