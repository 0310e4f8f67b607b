from collections.abc import Iterable
from itertools import islice

from nrw import Rewriter
from nrw.plugin import reduction_strategy, right_to_left, stand_in
from nrw.terms import Position, Term


@reduction_strategy(kind="innermost")
@stand_in("normal form")
def rightmost_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The rightmost of the redexes that contain no other."""
    return islice(rules.innermost(term, right_to_left), 1)
