from collections.abc import Iterator

from nrw import System
from nrw.plugin import NarrowingStep, narrowing_strategy
from nrw.terms import Term, is_above
from nrw_strategies.narrowing.standard import standard


@narrowing_strategy()
def outermost(system: System, term: Term) -> Iterator[NarrowingStep]:
    """The standard steps that have no other strictly above them."""
    taken = None
    for step in standard(system, term):  # A step comes just before all those below it.
        if taken is None or not is_above(taken, step.position):
            taken = step.position
            yield step
