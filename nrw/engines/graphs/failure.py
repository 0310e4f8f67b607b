"""The failure of a set function's argument, which the branch outlives.

Each call between the failure and the search that waits for the argument keeps the failure as its
value. The search goes on with those of its branches that can do without them.
"""

from __future__ import annotations

from collections.abc import Iterator

from immutables import Map

from nrw.engines.graphs.encapsulation import hand_in
from nrw.engines.graphs.equality import compared
from nrw.engines.graphs.evaluation import (
    Evaluation,
    Linked,
    Next,
    retire,
    right_conjunct,
    update,
)
from nrw.engines.graphs.graph import Failure, Graph, Thunk


def _frames(stack: Linked) -> Iterator[Linked]:
    """Below a thread that `&` started come the frames of that `&`."""
    while stack:
        yield stack
        stack = stack[1] if stack[0] is retire else stack[2]


def is_in_argument(stack: Linked) -> bool:
    return any(frame[0] is hand_in for frame in _frames(stack))


def fail_argument(outside: Evaluation, failure: Failure) -> Next:
    outside.note_impurity()
    failed = []
    for frame in _frames(outside.stack):
        failed.append(frame)
        if frame[0] is hand_in:
            break
    if outside.waiting or outside.ready or outside.woken or outside.stalled:
        _stop_threads(outside, set(map(id, failed)))
    for frame in failed:
        if frame[0] is update:
            update(outside, failure, frame[1])
        elif frame[0] is compared:
            outside.comparisons -= 1
        elif outside.sparks and outside.sparks[1] is frame:
            outside.sparks = outside.sparks[2]
    _, search, outside.stack = failed[-1]
    return hand_in(outside, failure, search)


def _stop_threads(outside: Evaluation, failed: set[int]) -> None:
    """Stop the threads that work for the failed frames. Their calls go on if they are demanded."""
    stopped = []

    def goes_on(thread: Linked) -> bool:
        if failed.isdisjoint(map(id, _frames(thread[1]))):
            return True
        stopped.append(thread)
        return False

    def kept(threads: Linked) -> Linked:
        listed = []
        while threads:
            thread, threads = threads
            listed.append(thread)
        for thread in filter(goes_on, reversed(listed)):
            threads = (thread, threads)
        return threads

    outside.ready, outside.woken = kept(outside.ready), kept(outside.woken)
    waiting = {blocker: kept(threads) for blocker, threads in outside.waiting.items()}
    outside.waiting = Map({blocker: threads for blocker, threads in waiting.items() if threads})
    outside.stalled = tuple(entry for entry in outside.stalled if goes_on(entry[1]))
    for graph, stack, _ in stopped:
        frames: list[Linked] = []
        while id(stack) not in failed and stack[0] is not retire:
            if stack[0] is update:
                update(outside, Thunk(_resume, (graph, *frames), outside.owner), stack[1])
                graph, frames = stack[1], []
            else:
                frames.append(stack)
            stack = stack[2]


def _resume(evaluation: Evaluation, args: tuple[Graph, ...]) -> Next:
    evaluation.note_impurity()
    graph, *frames = args
    for handler, data, _ in reversed(frames):
        if handler is right_conjunct:
            evaluation.spark(data)
        else:
            evaluation.catches += handler is hand_in
            evaluation.then(graph, handler, data)
    return graph
