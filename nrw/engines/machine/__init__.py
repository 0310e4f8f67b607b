"""The compiled machine. It stands in for a strategy and a search together."""

from __future__ import annotations

from functools import cache
from importlib import import_module

from nrw.engines import graphs
from nrw.engines.machine.amalgamate import module_name, source_digest
from nrw.engines.plan import Engine, Plan
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget

SEARCHES = ("fair", "dfs", "bfs", "iddfs")


@cache
def why_unavailable() -> str | None:
    """One line that says why the machine cannot run in this installation, or None if it can."""
    try:
        compiled = import_module(f"{__name__}.{module_name()}")
    except ImportError:
        return "the machine is not compiled: install nrw again with a C compiler at hand"
    if source_digest() != compiled.SOURCE_DIGEST:
        return "the machine was compiled from other sources than these: install nrw again"
    return None


def _obstacle(plan: Plan) -> str | None:
    if not plan.narrowing and plan.strategy.stand_in != "leftmost literal":
        return str(plan.strategy)
    if obstacle := plan.narrowing and graphs.obstacle(plan):
        return obstacle
    if plan.search.stand_in not in SEARCHES:
        return str(plan.search)
    return "tracing" if plan.trace or plan.studies_plugins else None


def _goal(plan: Plan, budget: Budget) -> Goal:
    from nrw.engines.machine.goal import goal

    return goal(plan, budget)


ENGINE = Engine("machine", _obstacle, _goal, searches_itself=True)
