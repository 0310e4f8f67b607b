"""The loop that runs an evaluation, and turns its steps, choices and ends into a stream."""

from __future__ import annotations

from functools import partial

from nrw.engines.graphs.evaluation import BLOCKED, DONE, STEP, Evaluation, Next, update
from nrw.engines.graphs.failure import fail_argument, is_in_argument
from nrw.engines.graphs.graph import Failure, Matched, Thunk
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, STUCK, Pause, Step, Stream, bind
from nrw.rules.primitives import TRUE
from nrw.terms import App, Lit, Var

_MOVES_BETWEEN_PAUSES = 2000
_GRAPHS = frozenset({App, Lit, Var, Thunk, Matched})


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
        kind = type(now)
        if kind not in _GRAPHS:
            if now is STEP:
                evaluation.graph = TRUE
                return Step(partial(run, evaluation))
            is_failure = now is None or kind is Failure
            if evaluation.comparisons and (is_failure or not now):
                evaluation.lost_case = True
            if kind is Evaluation:
                evaluation, now = now, now.graph
            elif is_failure and evaluation.catches and is_in_argument(evaluation.stack):
                now = fail_argument(evaluation, now or Failure(0))
            elif evaluation.enclosure:
                now = evaluation.enclosure.take(evaluation, now)
            else:
                stream = _ending(evaluation, now)
                return (stream, STUCK) if evaluation.lost_case else stream
        elif evaluation.woken:
            now = evaluation.give_way(now)
        elif kind is Thunk:
            value = now.value
            if value is None or type(value) is int:
                if now.owner is not evaluation.owner:
                    value = evaluation.heap.get(now, value)
                if value is None:
                    value = evaluation.enter(now)
                else:
                    evaluation.note_impurity()
                    if type(value) is int:
                        value = evaluation.wait(now)
            now = value
        elif kind is Var and (
            bound := evaluation.state.bindings.get(now) or evaluation.heap.get(now)
        ):
            evaluation.note_impurity()
            now = bound
        else:
            if kind is Var:
                evaluation.note_impurity()
            handler, data, below = evaluation.stack
            if kind is Matched and handler is not update and type(data) is not Matched:
                now = now.argument
            else:
                evaluation.stack = below
                now = handler(evaluation, now, data)
    evaluation.graph = now
    return Pause(partial(run, evaluation))
