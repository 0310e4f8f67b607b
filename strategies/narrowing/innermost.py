from collections.abc import Iterator

from nrw import System
from nrw.plugin import NarrowingStep, Theorem, innermost_calls, narrowing_strategy, steps_at
from nrw.terms import Term


@narrowing_strategy(
    applies=["constructor-based"],
    complete=[Theorem(("confluent", "terminating", "total"), "for ground solutions")],
)
def innermost(system: System, term: Term) -> Iterator[NarrowingStep]:
    """The calls whose arguments are constructor terms."""
    for position, call in innermost_calls(system, term):
        yield from steps_at(system, position, call)
