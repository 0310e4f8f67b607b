"""The properties that a choice of strategy or a verdict asks about, each found only on demand."""

from __future__ import annotations

from functools import cached_property
from typing import Literal, TypeAlias

from nrw.limits import Budget, LimitReached
from nrw.proofs.sequentiality import have_sequential_trees, inductively_sequential
from nrw.rules import properties
from nrw.rules.finding import YES, Finding
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.terms import Symbol

Property: TypeAlias = Literal[
    "left-linear",
    "constructor-based",
    "inductively sequential",
    "weakly orthogonal",
    "confluent",
    "terminating",
    "total",
]
Fact: TypeAlias = Property | Literal["unconditional", "free of extra variables"]

PROOF_SECONDS = 3.0
"""For each proof that a verdict needs."""


class Facts:
    """About the functions that one query reaches, or about its whole system."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self._known: dict[tuple[Fact, bool], Finding] = {}

    @cached_property
    def functions(self) -> list[Symbol]:
        return self.query.system.reachable(*self.query.terms)

    @cached_property
    def reached(self) -> System:
        return self.query.system.restricted_to(*self.query.terms)

    @cached_property
    def whole(self) -> System:
        system = self.query.system
        if not system.library:
            return system
        return system.restricted_to(*self.query.terms, *(rule.lhs for rule in system.rules))

    @property
    def has_trees(self) -> bool:
        """Whether the functions reached are left-linear and constructor-based."""
        return bool(self.about("left-linear") and self.about("constructor-based"))

    def about(
        self,
        fact: Fact,
        *,
        whole: bool = False,
        max_steps: int | None = None,
        budget: Budget | None = None,
    ) -> Finding:
        """Whether it holds. It is `unknown` once time, steps or the budget run out."""
        known = self._known.get((fact, whole))
        if known is None:
            try:
                known = self._find(fact, whole, max_steps, budget)
            except LimitReached:
                known = Finding("unknown", "the time for the proof ran out")
            if known.answer != "unknown":
                self._known[fact, whole] = known
        return known

    def _find(
        self, fact: Fact, whole: bool, max_steps: int | None, budget: Budget | None
    ) -> Finding:
        if not whole and fact in _SHOWN_BY_TREES and self._is_sequential:
            return YES
        system = self.whole if whole else self.reached
        if fact == "terminating":
            from nrw.proofs.termination import terminates

            return terminates(system, timeout=PROOF_SECONDS, max_steps=max_steps, budget=budget)
        if fact == "confluent":
            from nrw.proofs.confluence import confluent

            return confluent(system, timeout=PROOF_SECONDS, max_steps=max_steps, budget=budget)
        bound = Budget(
            timeout=PROOF_SECONDS, on_progress=lambda _: budget.check() if budget else None
        )
        if fact == "total":
            from nrw.proofs.totality import total

            return total(system, *self.query.terms, budget=bound)
        if fact == "weakly orthogonal":
            from nrw.proofs.overlapping import weakly_orthogonal

            return weakly_orthogonal(system, bound)
        return _STRUCTURAL[fact](system)

    @cached_property
    def _is_sequential(self) -> bool:
        """The quick way to a yes: the engines need these trees anyway."""
        return have_sequential_trees(self.query.system, self.functions)


_SHOWN_BY_TREES = (
    "left-linear",
    "constructor-based",
    "inductively sequential",
    "weakly orthogonal",
)
_STRUCTURAL = {
    "left-linear": properties.left_linear,
    "constructor-based": properties.constructor_based,
    "inductively sequential": inductively_sequential,
    "unconditional": properties.unconditional,
    "free of extra variables": properties.no_extra_variables,
}
