"""Resolution for clauses, with any selection rule."""

from __future__ import annotations

from nrw.engines.plan import Engine, Plan
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget


def _goal(plan: Plan, budget: Budget) -> Goal:
    from nrw.engines.resolution.goal import goal

    return goal(plan, budget)


ENGINE = Engine("relational", lambda plan: "narrowing" if plan.narrowing else None, _goal)
