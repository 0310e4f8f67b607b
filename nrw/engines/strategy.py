"""What a strategy for narrowing or for resolution is. `nrw.plugin` offers these to plug-ins."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from nrw.linked import Linked, items
from nrw.proofs.facts import Property
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import Position, Substitution, Term, compose


class NarrowingStep(NamedTuple):
    """Apply `substitution` to the term, and then rewrite it at `position` with the renamed rule."""

    position: Position
    rule: Rule
    substitution: Substitution


@dataclass(slots=True)
class StepsOf:
    """Yielded in place of a recursive call's steps, so that no depth can overflow the stack.

    `steps` are those of the subterm at `position`, once `substitution` has been applied.
    """

    steps: Steps
    position: Position = ()
    substitution: Substitution = field(default_factory=dict)
    resume: Callable[[Term], Steps] | None = None
    """With sharing, after one of these steps: the next steps of what the term has become. The
    strategy is then not asked afresh, so a choice that it made on the way here stays made."""


Steps: TypeAlias = Iterable[NarrowingStep | StepsOf]
Define: TypeAlias = Callable[[System, Term], Steps]


class Waiting(NamedTuple):
    """A subterm that goes on by its `resume` after the next step, and the one that waits for it."""

    position: Position
    resume: Callable[[Term], Steps]
    outer: Waiting | None


_Level: TypeAlias = tuple[
    Iterator[NarrowingStep | StepsOf], Position, Linked[Substitution], Waiting | None
]
"""The steps that are left of one recursive call, and what lies on the way to it."""


def unfolded(
    steps: Steps, position: Position = (), waiting: Waiting | None = None
) -> Iterator[tuple[NarrowingStep, Waiting | None]]:
    """A subterm's steps as steps of the whole term, each with what waits after it."""
    pending: list[_Level] = [(iter(steps), position, None, waiting)]
    while pending:
        remaining, above, bound, waiting = pending[-1]
        for item in remaining:
            if isinstance(item, StepsOf):
                outer = Waiting(above, item.resume, waiting) if item.resume else waiting
                both = (item.substitution, bound) if item.substitution else bound
                pending.append((iter(item.steps), above + tuple(item.position), both, outer))
                break
            below, rule, unifier = item
            for earlier in items(bound):  # From the inside out, so that no value is built twice.
                unifier = compose(earlier, unifier)
            yield NarrowingStep(above + tuple(below), rule, unifier), waiting
        else:
            pending.pop()


class Theorem(NamedTuple):
    """The strategy finds every solution on systems with these properties."""

    properties: tuple[Property, ...]
    restriction: str = ""
    """Words that narrow the claim, such as "for ground solutions"."""


@dataclass(frozen=True)
class NarrowingStrategy:
    """Which steps exist, where that makes sense, and where it finds every solution."""

    steps: Define
    applies: tuple[Property, ...] = ()
    """What the functions that a goal reaches must be, or the strategy is refused."""
    complete: tuple[Theorem, ...] = ()
    lazy: bool = False
    """Its theorems are about strict equations, and the functions that the goal reaches."""
    basic: bool = False
    """It never narrows inside what a substitution brought in. The engine leaves those steps out."""
    shares: bool = False
    """The copies of an argument are one, and a step rewrites them all: call-time choice."""

    def __call__(self, system: System, term: Term) -> Iterable[NarrowingStep]:
        return (step for step, _ in unfolded(self.steps(system, term)))


def narrowing_strategy(
    *,
    applies: Iterable[Property] = (),
    complete: Iterable[Theorem] = (),
    lazy: bool = False,
    basic: bool = False,
    shares: bool = False,
) -> Callable[[Define], NarrowingStrategy]:
    """Decorate a function from a system and a term to steps. See `NarrowingStrategy`."""
    return lambda steps: NarrowingStrategy(
        steps, tuple(applies), tuple(complete), lazy, basic, shares
    )


Select: TypeAlias = Callable[[System, Sequence[Term]], int]


@dataclass(frozen=True)
class Resolution:
    """The strategy for clauses. `select` gives the index of the literal to resolve next."""

    select: Select | None = None
    """None is the leftmost literal."""
