"""Narrowing a term by a number of steps, with no equation to solve."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from nrw.limits import DEFAULT_MEMORY, Budget, require_count
from nrw.rules.query import Equation, Query
from nrw.rules.system import System
from nrw.running.exploring import NarrowingTree, grown
from nrw.running.planning import plan
from nrw.running.requests import read_term, reported
from nrw.running.solving import Run
from nrw.terms import Term, fresh


class Narrowings(Run):
    """A run whose answers have the narrowed term as their `value`."""

    def tree(self, max_nodes: int = 100) -> NarrowingTree:
        """The same narrowings as a tree, under the same limits."""
        used = self.budget
        budget = Budget(used.max_steps, used.timeout, used.max_memory)
        return grown(NarrowingTree(self.plan, budget), max_nodes)


def narrow(
    system: System,
    term: str | Term,
    steps: int = 1,
    *,
    strategy: Any = "auto",
    search: Any = "bfs",
    sharing: bool = True,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
) -> Narrowings:
    """Every way to narrow a term by so many steps, or by fewer where no further step exists."""
    require_count("steps", steps)
    system, term = read_term(system, term)
    budget = Budget(max_steps, timeout, max_memory)
    value = fresh()
    query = Query(system, reported(term), (Equation(term, value),), value=value, steps=steps)
    made = plan(
        query, strategy=strategy, search=search, engine="relational", sharing=sharing, budget=budget
    )
    return Narrowings(replace(made, trace=True), budget)
