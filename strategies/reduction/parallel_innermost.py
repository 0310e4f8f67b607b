from collections.abc import Iterable

from nrw.plugin import Position, Rewriter, Term, reduction_strategy


@reduction_strategy(kind="innermost")
def parallel_innermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """All the redexes that contain no other."""
    return rules.innermost(term)
