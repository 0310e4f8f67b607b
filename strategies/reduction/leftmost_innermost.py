from collections.abc import Iterable
from itertools import islice

from nrw.plugin import Position, Rewriter, Term, reduction_strategy


@reduction_strategy(kind="innermost")
def leftmost_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The leftmost of the redexes that contain no other."""
    return islice(rules.innermost(term), 1)
