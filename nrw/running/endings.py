"""How a search has ended, and whether that was with its whole tree seen."""

from __future__ import annotations

from typing import NamedTuple

from nrw.engines.plan import Plan
from nrw.limits import Budget

_CUT_SHORT = {
    "answer-limit": "the search stopped at the answer limit",
    "step-limit": "the search stopped at the step limit",
    "timeout": "the search stopped at the time limit",
    "memory-limit": "the search stopped at the memory limit",
    "interrupted": "the search was interrupted",
    "running": "the search has not ended",
    "error": "the search ended with an error",
}


class Verdict(NamedTuple):
    complete: bool
    reason: str


class Ending(NamedTuple):
    status: str
    budget: Budget
    covered: bool = False
    """Whether the search was seen to visit every node, whoever wrote it."""

    def why_not_exhaustive(self, plan: Plan) -> str | None:
        """Why some branch of the strategy's tree may not have been followed to its end."""
        if self.status != "exhausted":
            return _CUT_SHORT[self.status]
        if not plan.search.is_bundled and not self.covered:
            return f"{plan.search} is not known to have visited every branch"
        if suspended := self.budget.suspended:
            branches = "1 branch" if suspended == 1 else f"{suspended} branches"
            return f"{branches} suspended, waiting for an unknown that nothing binds"
        return None
