"""What the evaluators have in common: a bound on their work, and the form of their findings."""

from __future__ import annotations

from typing import NamedTuple

from nrw.terms import App, Term

HOLDS = App("$holds")
"""The one value of a goal that has no value of its own."""


class Outcome(NamedTuple):
    """The values that a ground goal was found to have."""

    values: tuple[Term, ...]
    exact: bool
    """Whether it is known to have no others."""


PROVED = Outcome((HOLDS,), True)
REFUTED = Outcome((), True)
UNDECIDED = Outcome((), False)


class OutOfFuel(Exception):
    """The work allowed for one decision is done."""


class Fuel:
    """Counts work and not time, so that every computer reaches the same decisions."""

    def __init__(self, amount: int) -> None:
        self.amount = amount
        self.used = 0

    def spend(self, amount: int = 1) -> None:
        self.used += amount
        if self.used > self.amount:
            raise OutOfFuel
