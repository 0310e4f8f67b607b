"""The four searches on the machine, as far as Python steers them: the rounds that start again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from nrw.engines.machine import layout
from nrw.engines.machine.driver import SLICE, Runtime, opened
from nrw.limits import Budget, LimitReached
from nrw.terms import Term

KINDS = {
    "fair": layout.FAIR,
    "dfs": layout.DEPTH_FIRST,
    "bfs": layout.BREADTH_FIRST,
    "iddfs": layout.DEEPENING,
}
Answer: TypeAlias = tuple[Term, list[tuple[Term, Term]]]
"""What the query reports, and the disequalities."""
Round: TypeAlias = Callable[[str, int], Iterator[bool]]
"""Starts a search of some kind, within a bound on depth. It gives True at each answer."""


class _Given:
    """The fingerprints of the answers so far, repeats included, in eight bytes each."""

    def __init__(self) -> None:
        self._buckets: defaultdict[int, bytearray] = defaultdict(bytearray)
        self.count = 0

    def add(self, fingerprint: int) -> None:
        self._buckets[fingerprint & 0xFFF] += fingerprint.to_bytes(8, "little", signed=True)
        self.count += 1

    def remove(self, fingerprint: int) -> bool:
        """Take out one copy, and tell whether there was any."""
        bucket = self._buckets[fingerprint & 0xFFF]
        at = bucket.rfind(fingerprint.to_bytes(8, "little", signed=True))
        if at < 0:
            return False
        del bucket[at : at + 8]
        self.count -= 1
        return True


def searched(
    runtime: Runtime, search: str, budget: Budget, prepare: Callable[[], Round]
) -> Iterator[Answer | None]:
    """Each new answer, and None after each slice."""
    given = _Given()
    with opened(runtime, budget, budget.max_memory):
        round_of = prepare()
        if search == "iddfs":
            events = _deepening(runtime, budget, partial(round_of, "iddfs"), 1, False)
        else:
            events = round_of(search, layout.FOREVER)
        try:
            for is_answer in events:
                answer = runtime.answer() if is_answer else None
                if answer and search == "fair":
                    given.add(runtime.fingerprint())
                yield answer
                if 64 * given.count > budget.max_memory:
                    break
            else:
                return
        except (MemoryError, LimitReached) as limit:
            is_memory = not isinstance(limit, LimitReached) or limit.status == "memory-limit"
            if not (is_memory and search == "fair" and runtime.has_other_branches()):
                raise
        bound = runtime.finished_depth() + 1
    # Fair search starts again without a frontier. Its pages may stay with the process.
    with opened(runtime, budget, budget.max_memory * 2 // 3):
        for is_answer in _deepening(runtime, budget, partial(round_of, "iddfs"), bound, True):
            answer = runtime.answer() if is_answer else None
            yield None if answer and given.count and given.remove(runtime.fingerprint()) else answer


def _deepening(
    runtime: Runtime,
    budget: Budget,
    round_to: Callable[[int], Iterator[bool]],
    bound: int,
    is_wary: bool,
) -> Iterator[bool]:
    """Deepen so that each round costs about twice the last, however bushy the tree is.

    A long stride can overshoot into a much wider part. If `is_wary`, it is first tried without
    reporting anything, so that it can be given up for a shorter one.
    """
    reported, increase, last_work = -1, 1, budget.steps if is_wary else 0
    while True:
        steps, has_answers = budget.steps, True
        if is_wary and bound > reported + 1:
            has_answers = False
            for is_answer in round_to(bound):
                has_answers |= is_answer and runtime.depth() > reported
                if budget.steps - steps > 8 * last_work + SLICE:
                    break
                yield False
            if budget.steps - steps > 8 * last_work + SLICE:
                increase = max(1, (bound - reported) // 4)
                bound = reported + increase
                continue
        if has_answers:
            steps = budget.steps
            for is_answer in round_to(bound):
                yield is_answer and runtime.depth() > reported
        if not runtime.was_cut_off():
            return
        work = budget.steps - steps
        increase = 2 * increase if work < 2 * last_work else max(1, increase // 2)
        reported, bound, last_work = bound, bound + increase, work
