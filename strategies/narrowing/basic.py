from collections.abc import Iterable

from nrw import System
from nrw.plugin import NarrowingStep, Theorem, narrowing_strategy
from nrw.terms import Term
from nrw_strategies.narrowing.standard import standard


@narrowing_strategy(complete=[Theorem(("confluent", "terminating"))], basic=True)
def basic(system: System, term: Term) -> Iterable[NarrowingStep]:
    """Standard narrowing, but never inside what a substitution brought in."""
    return standard(system, term)
