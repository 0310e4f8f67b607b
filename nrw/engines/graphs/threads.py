"""The threads of one branch. `&` starts them, and one runs until it waits or wakes another."""

from __future__ import annotations

from nrw.engines.graphs.evaluation import BLOCKED, Blocker, Evaluation, Handler, Next, Stack, Thread
from nrw.engines.graphs.graph import Graph, Value
from nrw.linked import T, items, prepended
from nrw.rules.primitives import TRUE
from nrw.terms import Term, Var


def spark(evaluation: Evaluation, right: Graph) -> None:
    """Push the frame that goes on to the right side of `&`."""
    evaluation.then(right, right_conjunct, right)
    evaluation.sparks = (right, evaluation.stack, evaluation.sparks)


def require_true(evaluation: Evaluation, head: Term, _: None) -> Next:
    if type(head) is Var:
        return TRUE if evaluation.bind(head, TRUE) else []
    return TRUE if head.name == TRUE.name else None


def right_conjunct(evaluation: Evaluation, _: Term, right: Graph) -> Next:
    if evaluation.sparks:  # The newest is this one's, unless all have become threads.
        evaluation.sparks = evaluation.sparks[2]
    return evaluation.then(right, require_true, None)


def retire(evaluation: Evaluation, head: Term, _: Stack) -> Next:
    """The last frame of a thread that `&` started. Its data is the stack at that `&`."""
    return next_thread(evaluation)


def wait(evaluation: Evaluation, blocker: Blocker) -> Next:
    """Run other threads. This one goes on by evaluating the blocker, once that is settled."""
    threads = (_parked(evaluation, blocker), evaluation.waiting.get(blocker))
    evaluation.waiting = evaluation.waiting.set(blocker, threads)
    return next_thread(evaluation)


def wait_in(evaluation: Evaluation, unknown: Var, handler: Handler[T], data: T) -> Next:
    """Give the unknown's value to the handler, once something else has bound it."""
    evaluation.then(unknown, handler, data)
    return wait(evaluation, unknown)


def wait_for_any(evaluation: Evaluation, blockers: list[Blocker]) -> Next:
    evaluation.stalled += ((blockers, _parked(evaluation, TRUE)),)
    return next_thread(evaluation)


def _parked(evaluation: Evaluation, graph: Graph) -> Thread:
    stack = evaluation.stack
    started: list[Thread] = []
    while evaluation.sparks:
        right, frame, evaluation.sparks = evaluation.sparks
        evaluation.stack = None
        evaluation.then(right, retire, frame)
        evaluation.then(right, require_true, None)
        started.append((right, evaluation.stack, None))
    evaluation.stack, evaluation.ready = stack, prepended(started, evaluation.ready)
    return graph, stack, None


def next_thread(evaluation: Evaluation) -> Next:
    if evaluation.woken:
        thread, evaluation.woken = evaluation.woken
    elif evaluation.ready:
        thread, evaluation.ready = evaluation.ready
    else:
        free = (s for s in evaluation.stalled if any(map(evaluation.is_settled, s[0])))
        if (found := next(free, None)) is None:
            return BLOCKED
        thread = found[1]
        evaluation.stalled = tuple(s for s in evaluation.stalled if s is not found)
    graph, evaluation.stack, evaluation.sparks = thread
    return graph


def give_way(evaluation: Evaluation, graph: Value) -> Next:
    """Woken threads go first, so that a test that waited prunes the search at once."""
    ready = ((graph, evaluation.stack, evaluation.sparks), evaluation.ready)
    evaluation.ready, evaluation.woken = prepended(items(evaluation.woken), ready), None
    return next_thread(evaluation)
