"""How the searches for proofs share their time, and spend none on what is settled.

A search gets a number of steps, not of seconds, so that a busy machine finds the same proof.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import TypeVar
from weakref import WeakKeyDictionary

from nrw.limits import DEFAULT_MEMORY, Budget, LimitReached
from nrw.rules.finding import Finding
from nrw.rules.system import System

DEFAULT_SECONDS = 10.0

T = TypeVar("T")

_CUT_SHORT = {
    "timeout": "time ran out",
    "memory-limit": "memory ran out",
    "interrupted": "interrupted",
    "step-limit": "the steps ran out",
}

_settled: WeakKeyDictionary[System, dict[str, Finding]] = WeakKeyDictionary()


class Unfinished(Enum):
    """A search used all its steps. With more it might still succeed."""

    UNFINISHED = 0


UNFINISHED = Unfinished.UNFINISHED


def within(outer: Budget | None, seconds: float | None = None, steps: int | None = None) -> Budget:
    """A budget of its own that also ends with `outer`, and charges it no steps."""
    if outer is None:
        return Budget(steps, seconds, DEFAULT_MEMORY)
    inner = Budget(steps, seconds, outer.max_memory, lambda _: outer.check())
    try:
        outer.check()
    except LimitReached as limit:  # It would otherwise go unnoticed until the first report.
        if limit.status == "interrupted":
            inner.interrupt()
        else:
            inner.timeout = -1
    return inner


def attempt(search: Callable[[Budget], T], steps: int, outer: Budget) -> T | Unfinished:
    """Give a search so many of the steps of `outer`."""
    outer.check()
    left = steps if outer.max_steps is None else outer.max_steps - outer.steps
    share = within(outer, steps=min(steps, left))
    try:
        return search(share)
    except LimitReached as limit:
        if limit.status != "step-limit" or left < steps:
            raise
        return UNFINISHED
    finally:
        outer.steps += share.steps


def settled(question: str, system: System, analysis: Callable[[], Finding]) -> Finding:
    """The analysis's finding. A `yes` or a `no` is kept, and is the answer from then on."""
    known = _settled.setdefault(system, {})
    finding = known[question] if question in known else analysis()
    if finding.answer != "unknown":
        known[question] = finding
    return finding


def bounded(analysis: Callable[[Budget], Finding], budget: Budget) -> Finding:
    """The analysis's finding, or `unknown` if a limit ends it."""
    try:
        return analysis(budget)
    except LimitReached as limit:
        return Finding("unknown", _CUT_SHORT[limit.status])
