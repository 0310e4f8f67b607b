"""Which engine runs a plan."""

from __future__ import annotations

from nrw.engines import graphs, machine, plain, resolution
from nrw.engines.plan import Engine, Plan
from nrw.engines.streams.stream import FAIL, Goal
from nrw.limits import Budget
from nrw.rules.properties import constructors_clash

ENGINES = (machine.ENGINE, graphs.ENGINE, resolution.ENGINE, plain.ENGINE)
"""The fastest first. Between them, the last two accept every plan."""


def engine_for(plan: Plan) -> Engine:
    return next(each for each in ENGINES if each.name == plan.engine and not each.obstacle(plan))


def goal_for(plan: Plan, budget: Budget) -> Goal:
    system = plan.query.system
    # Lazy evaluation goes from left to right, so a loop could hide a clash in the goal itself.
    may_hide = plan.follows_trees and not (plan.trace or system.language.compares_numbers_by_value)
    if may_hide and any(constructors_clash(system, *each[:2]) for each in plan.query.equations):
        return lambda _: FAIL
    return engine_for(plan).goal(plan, budget)
