"""Lazy evaluation on graphs, which stands in for a strategy that follows definitional trees."""

from __future__ import annotations

from nrw.engines.plan import Engine, Plan
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget


def obstacle(plan: Plan) -> str | None:
    query = plan.query
    if plan.strategy.stand_in != "definitional trees":
        return str(plan.strategy)
    if not plan.shares:
        return "narrowing without sharing"
    if plan.normalise:
        return "normalising between steps"
    if not all(equation.strict for equation in query.equations):
        return "an equation with = that is not against a ground constructor term"
    if not plan.facts.about("unconditional"):
        return "conditional rules"
    if not plan.facts.has_trees:
        return "rules that have no definitional trees"
    # The plug-in's own steps are shown wherever they mean what the goal does.
    is_watched = plan.trace or plan.studies_plugins
    return "tracing" if is_watched and query.system.language.is_plain(query) else None


def _goal(plan: Plan, budget: Budget) -> Goal:
    from nrw.engines.graphs.goal import goal

    return goal(plan, budget)


ENGINE = Engine("relational", obstacle, _goal)
