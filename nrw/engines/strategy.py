"""What a narrowing strategy and a search are. `nrw.plugin` offers these to plug-ins."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import Position, Substitution, Term


class NarrowingStep(NamedTuple):
    """Apply `substitution` to the term, and then rewrite it at `position` with the renamed rule."""

    position: Position
    rule: Rule
    substitution: Substitution


Steps: TypeAlias = Callable[[System, Term], Iterable[NarrowingStep]]

Property: TypeAlias = Literal[
    "left-linear",
    "constructor-based",
    "inductively sequential",
    "weakly orthogonal",
    "confluent",
    "terminating",
    "total",
]


class Theorem(NamedTuple):
    """The strategy finds every solution on systems with these properties."""

    properties: tuple[Property, ...]
    restriction: str = ""
    """Words that narrow the claim, such as "for ground solutions"."""


@dataclass(frozen=True)
class NarrowingStrategy:
    """Which steps exist, where that makes sense, and where it finds every solution."""

    steps: Steps
    applies: tuple[Property, ...] = ()
    """What the functions that a goal reaches must be, or the strategy is refused."""
    complete: tuple[Theorem, ...] = ()
    lazy: bool = False
    """Its theorems are about strict equations, and the functions that the goal reaches."""
    basic: bool = False
    """It never narrows inside what a substitution brought in. The engine leaves those steps out."""
    shares: bool = False
    """It is needed or weakly needed narrowing, which the engines can run on graphs."""

    def __call__(self, system: System, term: Term) -> Iterable[NarrowingStep]:
        return self.steps(system, term)


def narrowing_strategy(
    *,
    applies: Iterable[Property] = (),
    complete: Iterable[Theorem] = (),
    lazy: bool = False,
    basic: bool = False,
    shares: bool = False,
) -> Callable[[Steps], NarrowingStrategy]:
    """Decorate a function from a system and a term to steps. See `NarrowingStrategy`."""
    return lambda steps: NarrowingStrategy(
        steps, tuple(applies), tuple(complete), lazy, basic, shares
    )


@dataclass(frozen=True)
class Resolution:
    """The strategy for clauses. `select` gives the index of the literal to resolve next."""

    select: Callable[[System, Sequence[Term]], int] | None = None
    """None is the leftmost literal."""
