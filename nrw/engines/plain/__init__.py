"""Narrowing on plain terms, by whatever steps a strategy gives."""

from __future__ import annotations

from nrw.engines.plan import Engine, Plan
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget


def _goal(plan: Plan, budget: Budget) -> Goal:
    from nrw.engines.plain.goal import goal

    return goal(plan, budget)


ENGINE = Engine("relational", lambda plan: None if plan.narrowing else "resolution", _goal)
