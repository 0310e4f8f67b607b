"""Whether disequalities leave a value for each unknown, when a type has only so many."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from nrw.limits import poll, polled
from nrw.rules.control import split_list
from nrw.rules.primitives import CONS, FALSE, TRUE
from nrw.rules.system import Declaration
from nrw.terms import App, Mismatch, Symbol, Term, Var, fresh, substitute, unify

_Pair: TypeAlias = tuple[Term, Term]
_MOST_CASES = 2000


def are_contradictory(pairs: Iterable[_Pair], declarations: Mapping[Symbol, Declaration]) -> bool:
    """Whether the pairs are proved unable to differ all at once, as in `x /= True, x /= False`.

    An unknown has the type of a constructor that it is compared with, and is split into the
    constructors of that type. One that meets no constructor is taken to have values enough.
    """
    pending = deque([list(pairs)])
    for _ in range(_MOST_CASES):
        if not pending:
            return True
        poll()
        unifiers = [(pair, unify(*pair)) for pair in polled(pending.popleft())]
        undecided = [(pair, u) for pair, u in unifiers if not isinstance(u, Mismatch)]
        if not all(unifier for _, unifier in undecided):
            continue
        bindings = (binding for _, unifier in undecided for binding in unifier.items())
        split = _split(bindings, declarations)
        if not split:
            return False
        for case in split:
            pending.append([(substitute(a, case), substitute(b, case)) for (a, b), _ in undecided])
    return False


def satisfiable(declarations: Mapping[Symbol, Declaration], pairs: Term) -> Term:
    """The same question as a function, which the engines ask before a value enters a set."""
    items, _ = split_list(pairs, CONS)
    sides = [(pair.args[0], pair.args[1]) for pair in items if isinstance(pair, App)]
    return FALSE if are_contradictory(sides, declarations) else TRUE


def _split(
    bindings: Iterable[tuple[Var, Term]], declarations: Mapping[Symbol, Declaration]
) -> list[dict[Var, Term]]:
    for variable, value in bindings:
        declared = declarations.get(value.symbol) if isinstance(value, App) else None
        if declared and declared.sort:
            return [
                {variable: App(name, tuple(fresh() for _ in range(arity)))}
                for (name, arity), other in declarations.items()
                if other.sort == declared.sort
            ]
    return []
