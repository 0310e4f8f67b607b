"""The search for a linear interpretation with small coefficients, for dependency pairs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from nrw.limits import Budget
from nrw.proofs.checkers.orders import Interpretation
from nrw.proofs.termination.choices import Choices, orient
from nrw.rules.rule import Rule
from nrw.terms import Var

_LARGEST_ARITY_IN_FULL = 4


def _polynomials(arity: int) -> Iterator[tuple[int, ...]]:
    """Coefficients, and then the constant. The plainest come first."""
    if arity > _LARGEST_ARITY_IN_FULL:
        single = [tuple(int(i == j) for j in range(arity)) for i in range(arity)]
        factors = [(1,) * arity, (0,) * arity, *single]
    else:
        factors = list(product((1, 0), repeat=arity))
    yield from ((*some, constant) for some in factors for constant in (0, 1))
    if arity <= 1:
        yield (*(1,) * arity, 2)
    if arity <= 2:
        doubling = (some for some in product((1, 2), repeat=arity) if 2 in some)
        yield from ((*some, constant) for some in doubling for constant in (0, 1))


def find_interpretation(
    pairs: Sequence[Rule], rules: Sequence[Rule], budget: Budget
) -> Interpretation | None:
    """An interpretation in which nothing grows and some dependency pair decreases."""
    choices = Choices(budget)

    def decreases(rule: Rule, strictly: bool) -> bool:
        surplus: Counter[Var] = Counter()
        margin = 0
        pending = [(rule.rhs, -1), (rule.lhs, 1)]
        budget.step()
        while pending:
            node, scale = pending.pop()
            if isinstance(node, Var):
                surplus[node] += scale
                continue
            *factors, constant = choices.of("polynomial", node.symbol, _polynomials)
            margin += scale * constant
            pending += [(arg, scale * k) for arg, k in zip(node.args, factors, strict=True) if k]
        return margin >= strictly and min(surplus.values(), default=0) >= 0

    found = orient(choices, decreases, pairs, rules)
    return Interpretation(choices.all_of("polynomial")) if found else None
