"""The loop that runs an evaluation, and turns its steps, choices and ends into a stream."""

from __future__ import annotations

from functools import partial

from nrw.engines.graphs.encapsulation import take
from nrw.engines.graphs.evaluation import BLOCKED, DONE, STEP, Evaluation, Next
from nrw.engines.graphs.failure import fail_argument, is_in_argument
from nrw.engines.graphs.graph import Failure, Matched, Thunk
from nrw.engines.graphs.threads import give_way, wait
from nrw.engines.graphs.thunks import enter, update
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, STUCK, Pause, Step, Stream, bind
from nrw.rules.primitives import TRUE
from nrw.terms import App, Var

_MOVES_BETWEEN_PAUSES = 2000
_VALUES = (App, Var, Matched, Thunk)


def _ending(evaluation: Evaluation, outcome: Next) -> Stream:
    if type(outcome) is list:
        return tuple([bind(each.state, partial(run, each)) for each in outcome])
    return evaluation.state if outcome is DONE else STUCK if outcome is BLOCKED else FAIL


def run(evaluation: Evaluation, _: State | None = None) -> Stream:
    """Go on until the next step, choice or end."""
    now = evaluation.graph
    if (race := evaluation.race) and race[0].value is not None:
        now, evaluation.stack, evaluation.sparks, evaluation.heap, evaluation.pure_updates = race
        evaluation.race = None
    for _move in range(_MOVES_BETWEEN_PAUSES):
        if type(now) is Thunk and not evaluation.woken:
            value = now.value
            if value is None or isinstance(value, int):
                if now.owner is not evaluation.owner:
                    value = evaluation.heap.get(now, value)
                if value is None:
                    now = enter(evaluation, now)
                    continue
                evaluation.note_impurity()
                if isinstance(value, int):
                    now = wait(evaluation, now)
                    continue
            now = value
        elif now is STEP:
            evaluation.graph = TRUE
            return Step(partial(run, evaluation))
        elif isinstance(now, _VALUES):
            if evaluation.woken:
                now = give_way(evaluation, now)
                continue
            if type(now) is Var:
                evaluation.note_impurity()
                bound = evaluation.state.bindings.get(now) or evaluation.heap.get(now)
                if bound is not None:
                    assert not isinstance(bound, int)
                    now = bound
                    continue
            assert evaluation.stack
            handler, data, below = evaluation.stack
            if type(now) is Matched and handler is not update and type(data) is not Matched:
                now = now.argument
            else:
                evaluation.stack = below
                now = handler(evaluation, now, data)
        elif type(now) is Evaluation:
            evaluation, now = now, now.graph
        else:
            failure = Failure(0) if now is None else now if type(now) is Failure else None
            if evaluation.comparisons and (failure or not now):
                evaluation.lost_case = True
            if failure and evaluation.catches and is_in_argument(evaluation.stack):
                now = fail_argument(evaluation, failure)
            elif evaluation.enclosure:
                now = take(evaluation, now)
            else:
                stream = _ending(evaluation, now)
                return (stream, STUCK) if evaluation.lost_case else stream
    evaluation.graph = now
    return Pause(partial(run, evaluation))
