"""What a caller asks for, checked and read: a goal, a term, an engine, a choice of trees."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from nrw.errors import NrwError, did_you_mean
from nrw.rules.notation import Notation
from nrw.rules.query import Equation, Query
from nrw.rules.system import System, require_system
from nrw.terms import App, Symbol, Term, Var, variables

AnyGoal: TypeAlias = str | Query | Equation | Iterable[Equation] | App

ENGINES = ("auto", "machine", "relational")
_MOST_TREES = 10_000


def require_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise NrwError(f"there is no engine called {engine}; there are {', '.join(ENGINES)}")


def _reader(system: System) -> Notation:
    """Text about a system that was built in Python is read as KiTES."""
    if system.notation.can_read:
        return system.notation
    from nrw.languages.rules.kites import KitesNotation

    return KitesNotation()


def reported(*terms: Term) -> tuple[Var, ...]:
    """The unknowns that an answer shows."""
    return tuple(v for v in variables(*terms) if not repr(v).startswith("_"))


def as_query(system: System, goal: AnyGoal) -> Query:
    """Read a goal in the system's notation, or make one of equations or of an expression."""
    if isinstance(goal, Query):
        return goal
    require_system(system)
    if isinstance(goal, str):
        return _reader(system).read_query(goal, system)
    if isinstance(goal, App):
        query = system.language.with_expression(Query(system, ()), goal)
    else:
        equations = (goal,) if isinstance(goal, Equation) else tuple(goal)
        if not all(isinstance(side, App | Var) for each in equations for side in each[:2]):
            raise TypeError("a goal is text, an Equation between two terms, or a list of those")
        if not system.language.rewrites:
            raise NrwError("a goal for clauses is text or a term, and this is an equation")
        query = Query(system, (), tuple(Equation(*each) for each in equations))
    return replace(query, unknowns=reported(*query.terms))


def read_term(system: System, term: str | Term) -> tuple[System, Term]:
    """The term to rewrite and its system. What rules alone cannot evaluate is refused."""
    require_system(system)
    if isinstance(term, str):
        system, term = _reader(system).read_term(term, system)
    elif not isinstance(term, Term):
        raise NrwError(f"expected a term or its text, not {type(term).__name__}")
    return system.language.for_rewriting(system, term), term


def with_trees(system: System, choices: Mapping[str, int]) -> System:
    """The system in which each named function uses its nth definitional tree, counted from 1."""
    chosen: dict[Symbol, int] = {}
    functions = [*system.definitions, *system.library]
    for name, number in choices.items():
        symbols = [s for s in functions if name in (s[0], f"{s[0]}/{s[1]}")]
        if not symbols:
            hint = did_you_mean(name, (s[0] for s in functions))
            raise NrwError(f"{system.name} has no function called {name}{hint}")
        if not 1 <= number <= _MOST_TREES:
            raise NrwError(f"definitional trees are numbered from 1 to at most {_MOST_TREES}")
        chosen |= dict.fromkeys(symbols, number - 1)
    system = replace(system, tree_choices={**system.tree_choices, **chosen})
    for symbol in chosen:
        if system.tree(symbol) is None:
            raise NrwError(f"{symbol[0]} has no definitional tree")
    return system
