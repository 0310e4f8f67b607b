from collections.abc import Iterable
from itertools import islice

from nrw.plugin import Position, Rewriter, Term, reduction_strategy, right_to_left


@reduction_strategy(kind="innermost")
def rightmost_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The rightmost of the redexes that contain no other."""
    return islice(rules.innermost(term, right_to_left), 1)
