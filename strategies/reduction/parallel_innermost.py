from collections.abc import Iterable

from nrw import Rewriter
from nrw.plugin import reduction_strategy, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="innermost")
@stand_in("normal form")
def parallel_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """All the redexes that contain no other."""
    return rules.innermost(term)
