"""The search for a Knuth-Bendix order.

Linear programming gives weights under which as many rules as possible lose weight. A rule that
cannot is left to the precedence or, if its sides have one root, to its first differing arguments.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from nrw.limits import Budget
from nrw.proofs.checkers.orders import WeightOrder
from nrw.proofs.termination.choices import same
from nrw.proofs.termination.simplex import most_positive
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term, Var, subterms

_VARIABLES = 0
"""The unknown for the weight of a variable. That of a constant is what it weighs on top of this."""


def _weight_lost(left: Term, right: Term, unknown: dict[Symbol, int]) -> Counter[int] | None:
    """The difference in weight as a linear form, or None if no weights could put `left` above."""
    form: Counter[int] = Counter()
    surplus: Counter[Var] = Counter()
    for side, sign in ((left, 1), (right, -1)):
        for node in subterms(side):
            if isinstance(node, Var):
                surplus[node] += sign
            else:
                form[unknown[node.symbol]] += sign
            if isinstance(node, Var) or not node.args:
                form[_VARIABLES] += sign
    return None if isinstance(left, Var) or -surplus or same(left, right) else form


def find_weight_order(rules: Sequence[Rule], budget: Budget) -> WeightOrder | None:
    """An order in which every rule decreases."""
    nodes = (node for rule in rules for side in rule.terms for node in subterms(side))
    signature = list(dict.fromkeys(node.symbol for node in nodes if isinstance(node, App)))
    unknown = {symbol: number for number, symbol in enumerate(signature, 1)}
    unary = [symbol for symbol in signature if symbol[1] == 1]
    forms = [Counter({_VARIABLES: 1}), *(Counter({unknown[symbol]: 1}) for symbol in unary)]
    below: dict[Symbol, list[Symbol]] = {}
    losing: list[tuple[Term, Term, Counter[int]]] = []
    unweighed = [(rule.lhs, rule.rhs) for rule in rules]
    while True:
        for left, right in unweighed:
            budget.step()
            loss = _weight_lost(left, right, unknown)
            if loss is None:
                return None
            losing.append((left, right, loss))
            forms.append(loss)
        solution = most_positive(forms, len(signature) + 1, budget)
        if not solution[_VARIABLES]:
            return None
        candidates, losing, unweighed = losing, [], []
        for left, right, loss in candidates:
            if sum(solution[u] * k for u, k in loss.items()):
                losing.append((left, right, loss))
            elif isinstance(left, App) and isinstance(right, App):
                if left.symbol != right.symbol:
                    below.setdefault(left.symbol, []).append(right.symbol)
                else:
                    arguments = zip(left.args, right.args, strict=True)
                    unweighed.append(next(pair for pair in arguments if not same(*pair)))
        if not unweighed:
            break
    least = solution[_VARIABLES]
    weights = {s: solution[unknown[s]] + (0 if s[1] else least) for s in signature}
    for weightless in (symbol for symbol in unary if not weights[symbol]):
        below[weightless] = [symbol for symbol in signature if symbol != weightless]
    try:
        return WeightOrder(list(TopologicalSorter(below).static_order())[::-1], weights, least)
    except CycleError:
        return None
