from collections.abc import Iterable
from itertools import islice

from nrw.plugin import Position, Rewriter, Term, left_normal, reduction_strategy


@reduction_strategy(kind="outermost", normalises=left_normal)
def leftmost_outermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The leftmost of the redexes that are inside no other."""
    return islice(rules.outermost(term), 1)
