"""Prolog's control constructs, and the predicates that need a branch's state or choices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from nrw.engines.resolution.branch import NO_CLAUSE, Branch, Choices, Frame, Outcome
from nrw.engines.streams.disequality import Pair, copied, differ
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import bind
from nrw.errors import NrwError
from nrw.rules.control import CUT, FAIL, TRUE, Thrown, arguments, make_list
from nrw.terms import Symbol, Term, renaming, substitute


@dataclass
class _Catch:
    """Stands among the goals for as long as a `catch` is active."""

    catcher: Term
    recovery: Term
    state: State
    choices: Choices

    def __call__(self, branch: Branch) -> Outcome:
        return branch.leave(self.choices)


def recover(branch: Branch, thrown: Thrown) -> Outcome:
    ball = substitute(thrown.ball, renaming(thrown.ball))
    while branch.goals:
        catch, _, branch.goals = branch.goals
        if isinstance(catch, _Catch) and (state := catch.state.unify(catch.catcher, ball)):
            branch.state, branch.choices = state, catch.choices
            branch.push(catch.recovery)
            return None
    raise thrown


def _both(branch: Branch, frame: Frame, parts: Sequence[Term]) -> None:
    branch.goals = (parts[0], frame, (parts[1], frame, branch.goals))


def _either(branch: Branch, frame: Frame, sides: Sequence[Term]) -> Outcome:
    left, right = sides
    if parts := arguments(left, "->", 2):
        return _if(branch, frame, parts[0], parts[1], right)
    if parts := arguments(left, "*->", 2):
        return _soft_if(branch, frame, parts[0], parts[1], right)
    others = branch.alternative((right, frame, branch.goals))
    branch.goals = (left, frame, branch.goals)
    return None if others is None else (bind(branch.state, branch.run), others)


def _if(branch: Branch, frame: Frame, test: Term, then: Term, otherwise: Term = FAIL) -> Outcome:
    commit = (partial(_commit, branch.choices), None, (then, frame, branch.goals))
    branch.keep((otherwise, frame, branch.goals))
    branch.goals = (test, Frame(branch.choices, *frame[1:]), commit)
    return None


def _soft_if(
    branch: Branch, frame: Frame, test: Term, then: Term, otherwise: Term = FAIL
) -> Outcome:
    outside, solved = branch.choices, False

    def on_solution(branch: Branch) -> Outcome:
        nonlocal solved
        solved = True
        return branch.leave(outside)

    def at_end(branch: Branch) -> Outcome:
        return branch.fail() if solved else None

    branch.keep((at_end, None, (otherwise, frame, branch.goals)))
    after = (on_solution, None, (then, frame, branch.goals))
    branch.goals = (test, Frame(branch.choices, *frame[1:]), after)
    return None


def _cut(branch: Branch, frame: Frame, _: Sequence[Term]) -> None:
    if frame.cut_to is None:
        raise NrwError("a cut was reached in a search that is not depth-first")
    branch.choices = frame.cut_to


def _catch(branch: Branch, goal: Term, catcher: Term, recovery: Term) -> None:
    branch.goals = (_Catch(catcher, recovery, branch.state, branch.choices), None, branch.goals)
    if branch.choices is None:
        branch.keep((FAIL, NO_CLAUSE, None))
    branch.push(goal)


def _throw(branch: Branch, ball: Term) -> None:
    raise branch.system.language.thrown(branch.state.resolve(ball))


def _findall(branch: Branch, template: Term, goal: Term, result: Term) -> None:
    found: list[Term] = []
    constraints: list[Pair] = []

    def collect(branch: Branch) -> Outcome:
        copy, pairs = copied(branch.state, template)
        found.append(copy)
        constraints.extend(pairs)
        return branch.fail()

    def finish(branch: Branch) -> Outcome:
        return _take_copy(branch, result, make_list(found), constraints)

    branch.keep((finish, None, branch.goals))
    branch.goals = (collect, None, branch.goals)
    branch.push(goal)


def _take_copy(branch: Branch, result: Term, copy: Term, constraints: list[Pair]) -> Outcome:
    state = branch.state.unify(result, copy)
    for pair in constraints:
        state = state and differ(state, *pair)
    return branch.go_on(state)


def _commit(choices: Choices, branch: Branch) -> None:
    branch.choices = choices


CONSTRUCTS: dict[Symbol, Callable[[Branch, Frame, Sequence[Term]], Outcome]] = {
    TRUE.symbol: lambda branch, frame, parts: None,
    FAIL.symbol: lambda branch, frame, parts: branch.fail(),
    ("false", 0): lambda branch, frame, parts: branch.fail(),
    CUT.symbol: _cut,
    (",", 2): _both,
    (";", 2): _either,
    ("->", 2): lambda branch, frame, parts: _if(branch, frame, *parts),
    ("*->", 2): lambda branch, frame, parts: _soft_if(branch, frame, *parts),
    ("\\+", 1): lambda branch, frame, parts: _if(branch, frame, parts[0], FAIL, TRUE),
}
"""Each gets its parts as the clause has them, and their frame."""
PREDICATES: dict[Symbol, Callable[[Branch, list[Term]], Outcome]] = {
    ("=", 2): lambda branch, args: branch.go_on(branch.state.unify(*args)),
    ("\\=", 2): lambda branch, args: branch.fail() if branch.state.unify(*args) else None,
    ("dif", 2): lambda branch, args: branch.go_on(differ(branch.state, *args)),
    ("findall", 3): lambda branch, args: _findall(branch, *args),
    ("copy_term", 2): lambda branch, args: _take_copy(
        branch, args[1], *copied(branch.state, args[0])
    ),
    ("catch", 3): lambda branch, args: _catch(branch, *args),
    ("throw", 1): lambda branch, args: _throw(branch, *args),
}
