from collections.abc import Iterable
from itertools import islice

from nrw import Rewriter
from nrw.plugin import reduction_strategy, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="innermost")
@stand_in("normal form")
def leftmost_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The leftmost of the redexes that contain no other."""
    return islice(rules.innermost(term), 1)
