"""One branch of resolution: a literal against each clause in order, with Prolog's control.

A branch hands its alternatives to the search, except where they may yet be cut away: in a goal that
must run depth-first, in a condition, and inside `findall` and `catch`. There it keeps them on a
stack of its own and backtracks by itself, so the search sees one branch and needs no notion of cut.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from nrw.engines.resolution.clauses import Environment, Looseness, build
from nrw.engines.strategy import Select
from nrw.engines.streams import stream as streams
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Pause, Stream, bind
from nrw.rules.control import CONNECTIVES, as_body
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Term

OnClause: TypeAlias = Callable[[State, State, Term, Rule, Sequence[Term]], State]
"""Gets the states before and after a step, its literal and clause, and the new resolvent."""

Outcome: TypeAlias = "Stream | None"
"""None means that the branch goes on at once."""
Action: TypeAlias = Callable[["Branch"], Outcome]
Goals: TypeAlias = "tuple[Term, Frame, Goals] | tuple[Action, None, Goals] | None"
"""What is left to do: a goal in its frame, or an action of a control construct; then the rest."""
Choices: TypeAlias = "tuple[Goals, State, Choices] | None"
"""Where to go on after a failure, and the older choices. None where they go to the search."""


class Frame(NamedTuple):
    """One use of a clause, or of `call`, whose goals are terms already and have no environment."""

    cut_to: Choices
    environment: Environment | None = None
    looseness: Looseness | None = None
    loose: int = 0
    """A bit for each argument of the head that was loose."""


NO_CLAUSE = Frame(cut_to=None)


class Setting(NamedTuple):
    system: System
    select: Select | None
    """None takes the leftmost literal without asking."""
    on_clause: OnClause | None


class Branch(ABC):
    __slots__ = ("choices", "goals", "setting", "state", "system")

    def __init__(self, setting: Setting, goals: Goals, state: State):
        self.setting, self.system = setting, setting.system
        self.goals, self.state = goals, state
        self.choices: Choices = None

    @abstractmethod
    def run(self, _: State | None = None) -> Stream:
        """Go on to the next step, failure or answer."""

    def push(self, goal: Term) -> None:
        """Call a goal next. A cut in it stays in it."""
        goal = self.state.walk(goal)
        if isinstance(goal, App) and goal.symbol in CONNECTIVES:
            goal = as_body(goal, self.state.walk)
        self.goals = (goal, Frame(self.choices), self.goals)

    def keep(self, goals: Goals) -> None:
        """Keep an alternative, and with it all that arise until it is gone."""
        self.choices = (goals, self.state, self.choices)

    def fail(self) -> Stream:
        if self.choices is None:
            return streams.FAIL
        self.goals, self.state, self.choices = self.choices
        return Pause(self.run)

    def go_on(self, state: State | None) -> Outcome:
        if state is None:
            return self.fail()
        self.state = state
        return None

    def alternative(self, goals: Goals) -> Stream | None:
        """Keep an alternative, or else give the stream of it for the search."""
        if self.choices is None:
            return bind(self.state, type(self)(self.setting, goals, self.state).run)
        self.keep(goals)
        return None

    def leave(self, outside: Choices) -> Outcome:
        """Leave a construct that may have more solutions. What follows it is searched as before."""
        if outside is not None:
            return None
        after = type(self)(self.setting, self.goals, self.state)
        return Pause(after.run), self.fail()

    def term(self, pattern: Term, frame: Frame) -> Term:
        if frame.environment is None:
            return self.state.walk(pattern)
        return build(pattern, frame.environment, self.state.substitution)
