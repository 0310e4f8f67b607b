from collections.abc import Iterator

from nrw.plugin import (
    NarrowingStep,
    System,
    Term,
    Theorem,
    narrowing_strategy,
    redex_candidates,
    steps_at,
)


@narrowing_strategy(complete=[Theorem(("confluent", "terminating"))])
def standard(system: System, term: Term) -> Iterator[NarrowingStep]:
    """Every non-variable position, with every rule that unifies there."""
    for position, subterm in redex_candidates(system, term):
        yield from steps_at(system, position, subterm)
