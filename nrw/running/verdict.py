"""Whether a run's answers are all the solutions, and why. It is "no" until a prover says "yes"."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from nrw.engines.plan import Plan
from nrw.limits import LimitReached, limit_of
from nrw.running import theorems
from nrw.running.endings import Ending, Verdict

Prover: TypeAlias = Callable[[Plan, Ending], Verdict | None]
"""Gives a "complete" with its theorem, or what it lacks for one, or None if the plan is not its."""

PROVERS: Sequence[Prover] = (
    theorems.for_definite_clauses,
    theorems.as_the_strategy_declares,
    theorems.under_call_time_choice,
)


def verdict(plan: Plan, ending: Ending) -> Verdict:
    """The first "complete" of any prover, or else the first reason why there is none."""
    if plan.query.steps is not None:
        return Verdict(False, "a term was narrowed, and no equation was solved")
    doubt = None
    try:
        with ending.budget:
            for found in filter(None, (prover(plan, ending) for prover in PROVERS)):
                if found.complete:
                    return found
                doubt = doubt or found
    except (LimitReached, MemoryError) as limit:
        return Verdict(False, f"the search ended, but its proof was cut short ({limit_of(limit)})")
    return doubt or Verdict(False, f"nrw has no theorem about {plan.strategy}")
