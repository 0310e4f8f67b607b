from collections.abc import Iterable
from itertools import groupby

from nrw import System
from nrw.plugin import NarrowingStep, narrowing_strategy
from nrw.terms import Term
from nrw_strategies.narrowing.standard import standard


@narrowing_strategy()
def leftmost_outermost(system: System, term: Term) -> Iterable[NarrowingStep]:
    """The outermost steps that have no other to their left."""
    by_position = groupby(standard(system, term), key=lambda step: step.position)
    return next((list(steps) for _, steps in by_position), [])
