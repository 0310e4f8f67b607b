"""Which goals a goal can come to call, through clauses and through meta-calls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from nrw.languages.prolog.analysis.exactness import COMMON_NAMES, names_made_by
from nrw.languages.prolog.builtins.errors import IsoError
from nrw.languages.prolog.builtins.grammar import grammar_body
from nrw.languages.prolog.builtins.table import ORIGINAL, no_clauses
from nrw.languages.prolog.builtins.unsupported import FEATURES
from nrw.languages.prolog.builtins.writer import symbol_text
from nrw.rules.control import (
    CONTROL,
    TRUE,
    arguments,
    compound,
    extended,
    is_callable,
    is_nil,
    split_list,
)
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fresh, symbols

CLOSURES: dict[Symbol, dict[int, int]] = {
    **{(name, 2): {0: 0, 1: 0} for name in (",", ";", "|", "->", "*->", "forall", "foreach")},
    **{(name, 1): {0: 0} for name in ("\\+", "not", "once", "ignore", "time", "assertion")},
    **{(name, 3): {1: 0} for name in ("findall", "bagof", "setof", "aggregate_all", "aggregate")},
    **{("call", n): {0: n - 1} for n in range(1, 9)},
    **{(":", n): {1: n - 2} for n in range(2, 7)},
    **{("maplist", n): {0: n - 1} for n in range(2, 6)},
    **{("foldl", n): {0: n - 1} for n in range(4, 7)},
    **{(name, 3): {0: 1} for name in ("include", "exclude")},
    **{(name, 3): {0: 2} for name in ("convlist", "map_list_to_pairs")},
    ("findall", 4): {1: 0},
    ("aggregate_all", 4): {2: 0},
    ("^", 2): {1: 0},
    ("catch", 3): {0: 0, 2: 0},
    ("partition", 4): {0: 1},
    ("partition", 5): {0: 2},
    ("scanl", 4): {0: 3},
    ("predsort", 3): {0: 3},
}
"""For each argument that a predicate calls, from 0, how many arguments it adds to it."""


class Call(NamedTuple):
    goal: App
    caller: Rule | None
    """The program's clause that holds the goal, or None if the query does."""
    guessed: bool
    """It is called only if a goal that is computed at run time turns out to be this one."""


def where(caller: Rule | None) -> str:
    """The words that place a goal in a message."""
    if caller is None or isinstance(caller.lhs, Var):
        return "in the goal"
    return f"in {symbol_text(caller.lhs.symbol)}" + (f" ({caller.place})" if caller.place else "")


def _unknowns(count: int) -> tuple[Var, ...]:
    return tuple(fresh() for _ in range(count))


def lambda_parts(goal: App) -> tuple[list[Term], Term] | None:
    """The parameters of a call of `>>`, and its body with the arguments that are left over."""
    head, body, *given = goal.args
    parameters, tail = split_list(free[1] if (free := arguments(head, "/", 2)) else head)
    return (parameters, extended(body, *given[len(parameters) :])) if is_nil(tail) else None


def phrase_goal(goal: App) -> Term:
    """What a call of `phrase` runs: a variable if that is not known yet."""
    body, before, *after = goal.args
    if isinstance(body, Var):
        return body
    try:
        return grammar_body(body, before, after[0] if after else compound("[]"))
    except IsoError:
        return fresh()


def inner_goals(goal: App) -> list[Term]:
    """What a control construct or a predicate of the library calls. A variable may be any goal."""
    if goal.symbol in (("phrase", 2), ("phrase", 3)):
        return [phrase_goal(goal)]
    if goal.name == ">>" and len(goal.args) >= 2:
        return [parts[1] if (parts := lambda_parts(goal)) else fresh()]
    if goal.name == "call" and goal.args:
        return [extended(*goal.args)]
    if goal.symbol == ("apply", 2):
        return [fresh()]
    closures = CLOSURES.get(goal.symbol, {})
    return [extended(goal.args[i], *_unknowns(extra)) for i, extra in closures.items()]


def is_provided(system: System, symbol: Symbol) -> bool:
    """Whether nrw or Python, and not the program, gives a predicate its meaning."""
    if symbol in system.definitions or system.predicates.get(symbol) is no_clauses:
        return False
    is_call = symbol[0] == "call" and symbol[1] > 0
    return is_call or symbol in CONTROL or symbol in system.predicates or symbol in system.library


def _callable_by_name(system: System) -> dict[str, list[Symbol]]:
    found: dict[str, list[Symbol]] = {name: [(name, 1)] for name in FEATURES}
    for symbol in (*system.definitions, *sorted(CONTROL), *system.predicates, *system.library):
        found.setdefault(symbol[0], []).append(symbol)
    return found


def reached(system: System, goal: Term, is_computed: bool = False) -> Iterator[Call]:
    """Every goal that may be called, except inside the library.

    A goal that is computed at run time is taken to be any predicate whose name is written in the
    query or in a clause reached, or any at all once a predicate that makes names is reached.
    `is_computed` says that there is such a goal.
    """
    pending: list[tuple[Term, Rule | None]] = [(goal, None)]
    entered: set[Symbol] = set()
    unread: list[Term] = [goal, *map(App, COMMON_NAMES)]
    candidates: dict[str, list[Symbol]] | None = None
    computed: list[Rule | None] = [None] if is_computed else []
    makes_names = False
    while pending:
        term, caller = pending.pop()
        if isinstance(term, Var):
            computed.append(caller)
        elif is_callable(term):
            yield Call(term, caller, candidates is not None)
            if is_provided(system, term.symbol):
                made = names_made_by(term.symbol)
                makes_names = makes_names or made is None
                unread += map(App, made or ())
                # The library's own helpers do not say what they call.
                is_helper = term.name.startswith(("$", ORIGINAL))
                inner = [fresh()] if is_helper else inner_goals(term)
                pending += [(each, caller) for each in reversed(inner)]
            elif term.symbol not in entered:
                entered.add(term.symbol)
                rules = system.definitions.get(term.symbol, ())
                pending += [(rule.rhs, rule) for rule in reversed(rules) if rule.rhs is not TRUE]
                unread += [rule.lhs for rule in rules]
                unread += [rule.rhs for rule in rules if rule.rhs is not TRUE]
        if computed and not pending:
            candidates = _callable_by_name(system) if candidates is None else candidates
            names = list(candidates) if makes_names else [name for name, _ in symbols(*unread)]
            unread = []
            guesses = [symbol for name in names for symbol in candidates.pop(name, ())]
            pending = [(App(name, _unknowns(arity)), computed[0]) for name, arity in guesses[::-1]]
