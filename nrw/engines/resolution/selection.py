"""The literals that are left, and how a selection rule takes one that is not the leftmost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from nrw.engines.resolution.branch import NO_CLAUSE, Branch, Goals
from nrw.engines.strategy import Select
from nrw.errors import NrwError
from nrw.rules.control import TRUE, arguments, conjuncts
from nrw.terms import App, Term


@dataclass
class _PassedOver:
    """Stands behind what a selected literal becomes, for the literals that were on its left."""

    literals: list[Term]

    def __call__(self, branch: Branch) -> None:
        branch.goals = _before(self.literals, branch.goals)


def _proved_whole(branch: Branch) -> None:
    """Stands behind a selected literal that is not the program's, such as a negation."""


def _before(literals: Sequence[Term], goals: Goals) -> Goals:
    for literal in reversed(literals):
        goals = (literal, NO_CLAUSE, goals)
    return goals


def resolvent(branch: Branch) -> tuple[list[Term], bool]:
    """The literals that are left, and whether the branch is inside one that is proved whole."""
    literals: list[Term] = []
    goals, is_inside = branch.goals, False
    while goals:
        if goals[1] is not None:
            literals += (each for each in conjuncts(branch.term(*goals[:2])) if each != TRUE)
        elif isinstance(goals[0], _PassedOver):
            literals[:0] = goals[0].literals
        else:
            is_inside = True
        goals = goals[2]
    return literals, is_inside


def select_literal(branch: Branch, select: Select) -> None:
    """Bring the literal that the selection rule wants to the front."""
    if not branch.goals or branch.goals[1] is None:
        return
    goal, frame, rest = branch.goals
    if goal == TRUE or arguments(goal, ",", 2):
        return
    literals, is_inside = resolvent(branch)
    if is_inside or not literals:
        return
    index = select(branch.system, branch.state.resolve_all(literals))
    if not isinstance(index, int) or not 0 <= index < len(literals):
        raise NrwError(f"the strategy chose literal {index!r} of {len(literals)}, from 0")
    if branch.choices is None:  # Else a cut may follow, which rules out all but the leftmost.
        goal, frame, rest = literals[index], NO_CLAUSE, _before(literals[index + 1 :], None)
        rest = (_PassedOver(literals[:index]), None, rest) if index else rest
    either = arguments(goal, ";", 2)
    is_choice = either and not any(arguments(either[0], arrow, 2) for arrow in ("->", "*->"))
    if not (is_choice or (isinstance(goal, App) and goal.symbol in branch.system.definitions)):
        rest = (_proved_whole, None, rest)
    branch.goals = (goal, frame, rest)
