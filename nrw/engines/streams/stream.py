"""Streams of states. A goal is a function from a state to a stream.

A stream is plain data that shows its branching, so that any search can drive any goal:

    a State            one answer
    a tuple            alternatives, in order; `FAIL` is the empty one
    Pause(resume)      no answer yet
    Step(resume)       the same, and resuming it counts as one step
    Then(stream, ...)  each answer of the stream goes on to some goals
    STUCK              this branch waits for an unknown that nothing can bind

A stream is consumed once, so `resume` may be impure. A goal may be called many times.
`nrw.engines.streams.nodes` gives all this its meaning, without recursion.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

from nrw.engines.streams.state import State


class Pause:
    """No answer yet. Every endless computation must pass through these, or search is not fair."""

    __slots__ = ("resume",)

    def __init__(self, resume: Callable[[], Stream]) -> None:
        self.resume = resume


class Step(Pause):
    """A pause before a rule or a clause is applied. The budget counts it."""

    __slots__ = ()


class Then:
    """Each answer of `stream` goes through `goals`, a linked list: (goal, (goal, ... None))."""

    __slots__ = ("goals", "stream")

    def __init__(self, stream: Stream, goals: Goals) -> None:
        self.stream = stream
        self.goals = goals


class Stuck:
    __slots__ = ()


Stream: TypeAlias = "State | tuple[Stream, ...] | Pause | Then | Stuck"
Goal: TypeAlias = Callable[[State], Stream]
Goals: TypeAlias = "tuple[Goal | Goals, Goals] | None"

FAIL: tuple[Stream, ...] = ()
STUCK = Stuck()


def bind(stream: Stream, goal: Goal) -> Stream:
    """The answers of the goal in each answer of the stream."""
    return Then(stream, (goal, None))


def lazily(streams: Iterable[Stream | None]) -> Stream:
    """Alternatives that are made one at a time, and may never end. None is "no answer yet"."""
    return Pause(partial(_next_alternative, iter(streams)))


def drawn(stream: Stream) -> Iterator[State | None]:
    """The answers of what `lazily` made of states, in order. No search could change that."""
    while isinstance(stream, Pause):
        answer, stream = None, stream.resume()
        if isinstance(stream, tuple) and stream:
            answer, stream = stream
        assert answer is None or isinstance(answer, State)
        yield answer


def _next_alternative(remaining: Iterator[Stream | None]) -> Stream:
    for stream in remaining:
        rest = Pause(partial(_next_alternative, remaining))
        return rest if stream is None else (stream, rest)
    return FAIL
