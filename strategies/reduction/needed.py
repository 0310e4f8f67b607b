from collections.abc import Iterable
from itertools import islice

from nrw import Rewriter, System
from nrw.plugin import Branch, is_sequential, left_to_right, reduction_strategy, stand_in
from nrw.terms import App, Position, Term, subterm_at


def refusal(system: System) -> str | None:
    if system.variable_rules:
        return "a left side is a bare variable"
    for symbol, rules in system.definitions.items():
        if not is_sequential(system.tree(symbol)):
            return f"{symbol[0]} is not inductively sequential"
        if any(rule.conditions for rule in rules):
            return f"{symbol[0]} has a conditional rule"
    return None


def demanded(system: System, call: App) -> list[Position]:
    """The position of the call that this one's definitional tree waits for, if there is one."""
    tree = system.tree(call.symbol)
    while isinstance(tree, Branch) and isinstance(part := subterm_at(call, tree.position), App):
        if system.is_defined(part.symbol):
            return [tree.position]
        tree = tree.cases[part.symbol].tree if part.symbol in tree.cases else None
    return []


@reduction_strategy(kind="outermost", refusal=refusal, normalises=lambda system: True)
@stand_in("normal form")
def needed(rules: Rewriter, term: Term) -> Iterable[Position]:
    """The redex that the definitional trees demand. A stuck call goes on in its arguments."""
    return islice(rules.outermost(term, lambda t: demanded(rules.system, t) + left_to_right(t)), 1)
