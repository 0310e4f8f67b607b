"""Calling a predicate that is written in Python. Each of its solutions is an alternative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from nrw.engines.resolution.branch import Branch, Outcome
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Pause
from nrw.rules.system import Predicate
from nrw.terms import Term


def call_python(branch: Branch, predicate: Predicate, args: list[Term]) -> Outcome:
    solutions = predicate(*args)
    if isinstance(solutions, list | tuple) and len(solutions) <= 1:
        return _accept(branch, args, solutions[0] if solutions else None)
    return _next_solution(args, iter(solutions), branch)


def _next_solution(
    args: list[Term], solutions: Iterator[Sequence[Term] | None], branch: Branch
) -> Outcome:
    try:
        solution = next(solutions)
    except StopIteration:
        return branch.fail()
    others = branch.alternative((partial(_next_solution, args, solutions), None, branch.goals))
    outcome = _accept(branch, args, solution)
    if others is None:
        return outcome
    return Pause(branch.run) if outcome is None else outcome, Pause(lambda: others)


def _accept(branch: Branch, args: list[Term], solution: Sequence[Term] | None) -> Outcome:
    if solution is None:
        return branch.fail()
    state: State | None = branch.state
    for arg, value in zip(args, solution, strict=True):
        if state and value is not arg:
            state = state.unify(arg, value)
    return branch.go_on(state)
