from collections.abc import Iterator

from nrw import System
from nrw.plugin import NarrowingStep, Theorem, narrowing_strategy, redex_candidates, steps_at
from nrw.terms import Term


@narrowing_strategy(complete=[Theorem(("confluent", "terminating"))])
def standard(system: System, term: Term) -> Iterator[NarrowingStep]:
    """Every non-variable position, with every rule that unifies there."""
    for position, subterm in redex_candidates(system, term):
        yield from steps_at(system, position, subterm)
