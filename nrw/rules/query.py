"""What a user asks, and what an engine finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from nrw.terms import Term, Var

if TYPE_CHECKING:
    from nrw.rules.system import System


class Equation(NamedTuple):
    """`left =:= right` if strict, else `left = right`."""

    left: Term
    right: Term
    strict: bool = True


@dataclass(frozen=True)
class Query:
    """Equations to solve from left to right, or else one expression."""

    system: System
    """The system asked, with any rules that the goal itself brought (its lambdas, say)."""
    unknowns: tuple[Var, ...]
    """The variables to report. Any other variable of the goal is an unknown too."""
    equations: tuple[Equation, ...] = ()
    expression: Term | None = None
    """A Prolog goal to prove, or a Curry expression to evaluate to its normal forms."""

    @property
    def terms(self) -> tuple[Term, ...]:
        sides = tuple(side for left, right, _ in self.equations for side in (left, right))
        return sides if self.expression is None else (*sides, self.expression)


class Solution(NamedTuple):
    """An engine's answer, before its variables are numbered and its constraints simplified."""

    terms: tuple[Term, ...]
    """One for each of the query's unknowns."""
    value: Term | None = None
    """The normal form of a Curry expression."""
    disequalities: tuple[tuple[Term, Term], ...] = ()
    """Pairs that must stay different. Some may be repeated, entailed or about hidden variables."""
