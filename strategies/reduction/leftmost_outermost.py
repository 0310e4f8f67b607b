from collections.abc import Iterable
from itertools import islice

from nrw import Rewriter
from nrw.plugin import left_normal, reduction_strategy, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="outermost", normalises=left_normal)
@stand_in("normal form")
def leftmost_outermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The leftmost of the redexes that are inside no other."""
    return islice(rules.outermost(term), 1)
