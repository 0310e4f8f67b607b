"""What is left to solve of a goal on plain terms, in one branch of its search."""

from __future__ import annotations

from itertools import takewhile
from operator import is_
from typing import Literal, NamedTuple, TypeAlias

from nrw.engines.recording import Record
from nrw.engines.strategy import Waiting
from nrw.engines.streams.state import State
from nrw.linked import Linked, items
from nrw.rewriting.derivation import AND
from nrw.rules.rule import RELATIONS
from nrw.terms import App, Position, Term, Var, fresh

Kind: TypeAlias = Literal["strict", "join", "oriented", "differ"]


class Pair(NamedTuple):
    """The parts of an equation's two sides that lie at one position."""

    kind: Kind
    sides: tuple[Term, Term]
    skeletons: tuple[Term, Term]
    """The sides without what substitutions brought in. Kept up only for basic narrowing."""
    equation: int
    path: Linked[int] = None
    """The position in both sides, from the bottom up."""
    waiting: Waiting | None = None
    """With sharing, the calls in it that wait for an argument."""

    def position(self, side: int) -> Position:
        """Where a side, 1 or 2, is in the whole goal."""
        return (self.equation, side, *reversed(items(self.path)))

    def argument(self, index: int) -> Pair:
        def of(both: tuple[Term, Term]) -> tuple[Term, Term]:
            left, right = (
                t.args[index - 1] if isinstance(t, App) and index <= len(t.args) else _FROZEN
                for t in both
            )
            return left, right

        return Pair(
            self.kind, of(self.sides), of(self.skeletons), self.equation, (index, self.path)
        )


_FROZEN = fresh()
Agenda: TypeAlias = tuple[Pair, ...]


def packed(agenda: Agenda) -> App:
    """All the sides as one term, so that a pass over them keeps what they share."""
    return App("", tuple(side for pair in agenda for side in pair.sides))


def unpacked(agenda: Agenda, term: Term) -> Agenda:
    assert isinstance(term, App)
    sides = zip(term.args[::2], term.args[1::2], strict=True)
    return tuple(
        pair if all(map(is_, new, pair.sides)) else pair._replace(sides=new)
        for pair, new in zip(agenda, sides, strict=True)
    )


def as_term(agenda: Agenda) -> App:
    """The goal as a trace shows it."""
    return App(AND, tuple(App(RELATIONS[pair.kind], pair.sides) for pair in agenda))


class Branch(NamedTuple):
    state: State
    agenda: Agenda
    equations: int
    """How many the goal has had, conditions included."""
    irreducible: tuple[Var, ...]
    """Variables that must not be bound to a reducible term."""
    values: Linked[Term] = None
    """The terms that strict equations have accepted as constructor terms."""
    binds_calls: bool = False
    """Whether a binding holds a function. Until one does, the two fields above need no test."""
    record: Record | None = None
    steps_left: int | None = None
    """When a term is narrowed and nothing is solved, how many more steps it may take."""

    @property
    def current(self) -> list[Pair]:
        """What is left of the first equation."""
        return list(takewhile(lambda pair: pair.equation == self.agenda[0].equation, self.agenda))
