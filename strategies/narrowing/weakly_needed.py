from collections.abc import Iterator
from itertools import islice

from nrw import System
from nrw.plugin import Leaf, NarrowingStep, Or, Theorem, Tree, narrowing_strategy, redex_candidates
from nrw.terms import (
    App,
    Position,
    Substitution,
    Term,
    Var,
    compose,
    fresh,
    match,
    substitute,
    subterm_at,
)


@narrowing_strategy(
    applies=["left-linear", "constructor-based"],
    complete=[Theorem(("weakly orthogonal",))],
    lazy=True,
    shares=True,
)
def weakly_needed(system: System, term: Term) -> Iterator[NarrowingStep]:
    """Needed narrowing that tries every child of an or-node, for rules that overlap."""
    pending: list[tuple[Position, Term, Tree | None, Substitution]] = [
        (position, call, system.tree(call.symbol), {})
        for position, call in islice(redex_candidates(system, term), 1)
    ]
    while pending:
        position, call, tree, bound = pending.pop()
        if isinstance(tree, Leaf):
            rule = tree.rule.renamed()
            yield NarrowingStep(position, rule, {**bound, **(match(rule.lhs, call) or {})})
        elif isinstance(tree, Or):
            pending += [(position, call, child, bound) for child in reversed(tree.alternatives)]
        elif tree is not None:
            demanded = subterm_at(call, tree.position)
            if isinstance(demanded, Var):
                for example, child in reversed(tree.cases.values()):
                    args = tuple(fresh() for _ in example.args)
                    guess = {demanded: App(example.name, args) if args else example}
                    pending += [(position, substitute(call, guess), child, compose(bound, guess))]
            elif system.is_defined(demanded.symbol):
                inner = position + tree.position
                pending += [(inner, demanded, system.tree(demanded.symbol), bound)]
            elif demanded.symbol in tree.cases:
                pending += [(position, call, tree.cases[demanded.symbol].tree, bound)]
