"""What a user asks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from nrw.rules.system import System
from nrw.terms import Term, Var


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
    value: Var | None = None
    """Is bound to the goal's value, if it has one."""
    steps: int | None = None
    """If given, nothing is solved: the left side is narrowed this far, and that is the value."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(repr, self.unknowns))

    @property
    def terms(self) -> tuple[Term, ...]:
        sides = tuple(side for left, right, _ in self.equations for side in (left, right))
        return sides if self.expression is None else (*sides, self.expression)

    def substituted(self, change: Callable[[Term], Term]) -> Query:
        """The same goal with `change` applied to each of its terms."""
        equations = tuple(Equation(change(s), change(t), strict) for s, t, strict in self.equations)
        expression = self.expression and change(self.expression)
        return replace(self, equations=equations, expression=expression)
