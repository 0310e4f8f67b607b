from collections.abc import Iterable

from nrw import Rewriter
from nrw.plugin import reduction_strategy, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="outermost", normalises=lambda system: True)
@stand_in("normal form")
def parallel_outermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """All the redexes that are inside no other."""
    return rules.outermost(term)
