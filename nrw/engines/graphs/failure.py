"""The failure of a set function's argument, which the branch outlives.

Each call between the failure and the search that waits for the argument keeps the failure as its
value. The search goes on with those of its branches that can do without them.
"""

from __future__ import annotations

from collections.abc import Iterator

from immutables import Map

from nrw.engines.graphs.encapsulation import hand_in
from nrw.engines.graphs.equality import compared
from nrw.engines.graphs.evaluation import Evaluation, Frame, Next, Stack, Thread, is_frame_of
from nrw.engines.graphs.graph import Failure, Value, put_off
from nrw.engines.graphs.threads import retire, right_conjunct, spark
from nrw.engines.graphs.thunks import update
from nrw.linked import Linked, items, prepended


def _frames(stack: Stack) -> Iterator[Frame[object]]:
    """Below a thread that `&` started come the frames of that `&`."""
    while stack:
        yield stack
        stack = stack[1] if is_frame_of(stack, retire) else stack[2]


def is_in_argument(stack: Stack) -> bool:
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
        if is_frame_of(frame, update):
            update(outside, failure, frame[1])
        elif frame[0] is compared:
            outside.comparisons -= 1
        elif outside.sparks and outside.sparks[1] is frame:
            outside.sparks = outside.sparks[2]
    last = failed[-1]
    assert is_frame_of(last, hand_in)
    _, search, outside.stack = last
    return hand_in(outside, failure, search)


def _stop_threads(outside: Evaluation, failed: set[int]) -> None:
    """Stop the threads that work for the failed frames. Their calls go on if they are demanded."""
    stopped: list[Thread] = []

    def goes_on(thread: Thread) -> bool:
        if failed.isdisjoint(map(id, _frames(thread[1]))):
            return True
        stopped.append(thread)
        return False

    def kept(threads: Linked[Thread]) -> Linked[Thread]:
        return prepended([*filter(goes_on, reversed(items(threads)))][::-1])

    outside.ready, outside.woken = kept(outside.ready), kept(outside.woken)
    waiting = {blocker: kept(threads) for blocker, threads in outside.waiting.items()}
    outside.waiting = Map({blocker: threads for blocker, threads in waiting.items() if threads})
    outside.stalled = tuple(entry for entry in outside.stalled if goes_on(entry[1]))
    for graph, stack, _ in stopped:
        frames: list[Frame[object]] = []
        while stack and id(stack) not in failed and stack[0] is not retire:
            if is_frame_of(stack, update):
                update(outside, put_off(_resume, (graph, frames), outside.owner), stack[1])
                graph, frames = stack[1], []
            else:
                frames.append(stack)
            stack = stack[2]


def _resume(evaluation: Evaluation, args: tuple[tuple[Value, list[Frame[object]]]]) -> Next:
    evaluation.note_impurity()
    graph, frames = args[0]
    for frame in reversed(frames):
        if is_frame_of(frame, right_conjunct):
            spark(evaluation, frame[1])
        else:
            evaluation.catches += frame[0] is hand_in
            evaluation.stack = (frame[0], frame[1], evaluation.stack)
    return graph
