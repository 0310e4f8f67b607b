"""A plan as a goal that records its steps, whatever the language."""

from __future__ import annotations

from nrw.engines.plain.narrowing import narrowing_goal
from nrw.engines.recording import Observer
from nrw.engines.strategy import Resolution
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget
from nrw.running.engines import checked_strategy
from nrw.running.planning import Plan
from nrw.terms import Var


def traced_goal(
    plan: Plan, budget: Budget, value: Var | None = None, observer: Observer | None = None
) -> Goal:
    """The trace of each of its states is a `Record`."""
    query, strategy = plan.query, plan.strategy.value
    if isinstance(strategy, Resolution):
        from nrw.engines.watching import watched_resolution

        return watched_resolution(query, strategy.select, observer)
    if query.system.semantics == "functional-logic" and plan.shares and not plan.normalise:
        from nrw.languages.curry.first_order import is_exact

        if not is_exact(query):
            from nrw.engines.watching import watched_evaluation

            return watched_evaluation(query, value, observer)
    return narrowing_goal(
        query,
        checked_strategy(plan.strategy),
        budget,
        sharing=plan.shares,
        normalise=plan.normalise and plan.normalise.value,
        trace=True,
        value=value,
        observer=observer,
    )
