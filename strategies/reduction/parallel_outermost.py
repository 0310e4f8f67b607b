from collections.abc import Iterable

from nrw.plugin import Position, Rewriter, Term, reduction_strategy


@reduction_strategy(kind="outermost", normalises=lambda system: True)
def parallel_outermost(rules: Rewriter, term: Term) -> Iterable[Position]:
    """All the redexes that are inside no other."""
    return rules.outermost(term)
