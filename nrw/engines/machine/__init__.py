"""The compiled machine."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module

from nrw.engines.machine.amalgamate import source_digest
from nrw.limits import Budget
from nrw.rules.query import Query, Solution
from nrw.rules.system import System
from nrw.terms import Term

SEARCHES = ("fair", "dfs", "bfs", "iddfs")


@cache
def why_unavailable() -> str | None:
    """One line that says why the machine cannot run in this installation, or None if it can."""
    try:
        compiled = import_module("nrw.engines.machine._compiled")
    except ImportError:
        return "the machine is not compiled: install nrw again with a C compiler at hand"
    if source_digest() != compiled.SOURCE_DIGEST:
        return "the machine was compiled from other sources than these: install nrw again"
    return None


def solutions(query: Query, search: str, budget: Budget) -> Iterator[Solution | None]:
    """Solve by weakly needed narrowing with sharing, or clauses by resolution.

    Every equation is taken as strict, and every function reached must have a definitional tree and
    no conditions. None comes after each quantum. `LimitReached` and `NrwError` are raised.
    """
    from nrw.engines.machine import driver

    return driver.solutions(query, search, budget)


def normal_form(system: System, term: Term, eager: bool, budget: Budget) -> Term:
    """Reduce leftmost-innermost by the first rule that applies if `eager`, else by need.

    Eager takes any rules without extra variables on the right or bare variables on the left. By
    need takes inductively sequential rules without conditions or extra variables.
    """
    from nrw.engines.machine import driver

    return driver.normal_form(system, term, eager, budget)


def normal_form_text(
    system: System, term: Term, eager: bool, budget: Budget, spell: Callable[[Term], str], most: int
) -> str | None:
    """`prefix_text` of `normal_form`, but far faster. None if it has more than `most` symbols."""
    from nrw.engines.machine import driver

    return driver.normal_form_text(system, term, eager, budget, spell, most)
