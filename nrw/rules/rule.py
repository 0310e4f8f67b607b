"""Rules and their conditions."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from nrw.display import repr_html
from nrw.errors import Place
from nrw.terms import Substitution, Term, Var, renaming, substitute, variables

RELATIONS = {"strict": "=:=", "join": "=", "oriented": "->*", "differ": "<>"}
"""How each kind of equation and condition is written."""


@dataclass(frozen=True, slots=True)
class Condition:
    """`oriented`: left rewrites to right. `join`: they have a common reduct.

    `differ`: their normal forms differ. `strict`: they have a common reduct made of constructors.
    """

    left: Term
    right: Term
    kind: Literal["oriented", "join", "differ", "strict"] = "oriented"


@dataclass(frozen=True, slots=True)
class Rule:
    """A rewrite rule. A Prolog clause is the rule from its head to its body, a fact's to `true`."""

    lhs: Term
    rhs: Term
    conditions: tuple[Condition, ...] = ()
    place: Place | None = field(default=None, compare=False, repr=False)
    _repr_html_ = repr_html

    @property
    def terms(self) -> tuple[Term, ...]:
        """The two sides, then those of the conditions."""
        return (self.lhs, self.rhs, *(side for c in self.conditions for side in (c.left, c.right)))

    @property
    def extra_variables(self) -> list[Var]:
        """Those that occur only on the right or in a condition."""
        return variables(*self.terms)[len(variables(self.lhs)) :]

    def substituted(self, substitution: Substitution) -> Rule:
        conditions = tuple(
            Condition(substitute(c.left, substitution), substitute(c.right, substitution), c.kind)
            for c in self.conditions
        )
        lhs, rhs = substitute(self.lhs, substitution), substitute(self.rhs, substitution)
        return Rule(lhs, rhs, conditions, self.place)

    def renamed(self) -> Rule:
        """A variant with fresh variables."""
        return self.substituted(renaming(*self.terms))
