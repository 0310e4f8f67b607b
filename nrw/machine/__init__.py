"""The compiled machine."""

from __future__ import annotations

from collections.abc import Iterator

from nrw.limits import Budget
from nrw.rules.query import Query, Solution
from nrw.rules.system import System
from nrw.terms import Term

SEARCHES = ("fair", "dfs", "bfs", "iddfs")


def why_unavailable() -> str | None:
    """One line that says why the machine cannot run in this installation, or None if it can."""
    return "the machine is not compiled"


def solutions(query: Query, search: str, budget: Budget) -> Iterator[Solution | None]:
    """Solve by weakly needed narrowing with sharing, or clauses by resolution.

    Every equation is taken as strict, and every function reached must have a definitional tree and
    no conditions. None comes after each quantum. `LimitReached` and `NrwError` are raised.
    """
    raise NotImplementedError


def normal_form(system: System, term: Term, eager: bool, budget: Budget) -> Term:
    """Reduce leftmost-innermost by the first rule that applies if `eager`, else by need.

    Eager takes any rules without extra variables on the right or bare variables on the left. By
    need takes inductively sequential rules without conditions or extra variables.
    """
    raise NotImplementedError
