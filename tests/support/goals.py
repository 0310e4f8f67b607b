"""Small goals to build test streams of. None calls another, so they nest to any depth."""

from __future__ import annotations

from collections.abc import Callable

from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, Goal, Goals, Pause, Stream, Then
from nrw.terms import Term


def succeed(state: State) -> Stream:
    return state


def fail(state: State) -> Stream:
    return FAIL


def eq(left: Term, right: Term) -> Goal:
    """The terms unify. No rule is applied."""
    return lambda state: state.unify(left, right) or FAIL


def conj(*goals: Goal) -> Goal:
    """All the goals hold, from left to right."""
    linked: Goals = None
    for goal in reversed(goals):
        linked = (goal, linked)
    return lambda state: Then(state, linked)


def disj(*goals: Goal) -> Goal:
    """One of the goals holds."""
    return lambda state: tuple([Then(state, (goal, None)) for goal in goals])


def delay(make: Callable[[], Goal]) -> Goal:
    """A goal that is made only when it is reached, after a pause. Recursion goes through this."""
    return lambda state: Pause(lambda: make()(state))
