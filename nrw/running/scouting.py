"""Keeps fair search near to breadth-first search when its branches share values.

A branch that gets a value from another is spared those steps, so the tree is no longer the one that
`bfs` walks, and a wide part of it may now lie above the answer. So `bfs` itself runs alongside.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from typing import TypeAlias

from nrw.limits import Budget, LimitReached
from nrw.running.answers import Answer

Ticks: TypeAlias = Iterator[Answer | None]


def scouted(fair: Ticks, start_bfs: Callable[[], Ticks], budget: Budget) -> Ticks:
    """The answers of `fair`, with that of `bfs` moved to the front if it is found first."""
    early = yield from _race(fair, start_bfs, budget)
    if early is not None:
        for found in fair:
            if found == early:
                break
            yield found
    yield from fair


def _race(
    fair: Ticks, start_bfs: Callable[[], Ticks], budget: Budget
) -> Generator[Answer | None, None, Answer | None]:
    """Run both until either answers or ends, or memory is short. Returns the answer of `bfs`."""
    bfs, bfs_steps = None, 0
    for found in fair:
        yield found
        if found is not None or budget.is_memory_short:
            return None
        needs_scout = budget.has_shared_values and budget.peak_frontier > 1
        while needs_scout and budget.steps > _allowed(bfs_steps):
            steps, suspended, bfs = budget.steps, budget.suspended, bfs or start_bfs()
            try:
                early = next(bfs)
            except (StopIteration, MemoryError, LimitReached) as ending:
                if isinstance(ending, LimitReached) and ending.status != "memory-limit":
                    raise
                return None
            finally:
                budget.suspended = suspended  # `fair` will count those branches too.
            bfs_steps += budget.steps - steps
            yield early
            if early is not None:
                return early
    return None


def _allowed(bfs_steps: int) -> int:
    return 900 + 18 * bfs_steps + max(0, bfs_steps - 100_000) ** 2 // 16
