from collections.abc import Iterable

from nrw import System
from nrw.plugin import NarrowingStep, Theorem, narrowing_strategy, stand_in
from nrw.terms import Term
from nrw_strategies.narrowing.weakly_needed import weakly_needed


@narrowing_strategy(
    applies=["inductively sequential"],
    complete=[Theorem(("inductively sequential",))],
    lazy=True,
    shares=True,
)
@stand_in("definitional trees")
def needed(system: System, term: Term) -> Iterable[NarrowingStep]:
    """Down the definitional tree: only the steps and the bindings that every solution needs."""
    return weakly_needed(system, term)  # These trees have no or-nodes, so the two are the same.
