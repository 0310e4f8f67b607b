from collections.abc import Iterable
from itertools import islice

from nrw import Rewriter
from nrw.plugin import reduction_strategy, right_normal, right_to_left, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="outermost", normalises=right_normal)
@stand_in("normal form")
def rightmost_outermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The rightmost of the redexes that are inside no other."""
    return islice(rules.outermost(term, right_to_left), 1)
