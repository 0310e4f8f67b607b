from collections.abc import Iterator
from functools import partial
from itertools import islice

from nrw import System
from nrw.plugin import (
    Branch,
    Leaf,
    NarrowingStep,
    Or,
    StepsOf,
    Theorem,
    Tree,
    narrowing_strategy,
    redex_candidates,
    stand_in,
)
from nrw.terms import App, Term, Var, fresh, match, substitute, subterm_at


def down(system: System, tree: Tree | None, call: Term) -> Iterator[NarrowingStep | StepsOf]:
    """The steps of a call that is an instance of the pattern at this node of its tree."""
    match tree:
        case Leaf():
            rule = tree.rule.renamed()
            yield NarrowingStep((), rule, match(rule.lhs, call) or {})
        case Or():
            for child in tree.alternatives:
                yield StepsOf(down(system, child, call))
        case Branch():
            demanded = subterm_at(call, tree.position)
            if isinstance(demanded, Var):  # Bind it to each constructor in turn.
                for example, child in tree.cases.values():
                    args = tuple(fresh() for _ in example.args)
                    guess = {demanded: App(example.name, args) if args else example}
                    yield StepsOf(down(system, child, substitute(call, guess)), substitution=guess)
            elif system.is_defined(demanded.symbol):  # Narrow it, and come back to this node.
                inner = down(system, system.tree(demanded.symbol), demanded)
                yield StepsOf(inner, tree.position, resume=partial(down, system, tree))
            elif demanded.symbol in tree.cases:
                yield StepsOf(down(system, tree.cases[demanded.symbol].tree, call))


@narrowing_strategy(
    applies=["left-linear", "constructor-based"],
    complete=[Theorem(("weakly orthogonal",))],
    lazy=True,
    shares=True,
)
@stand_in("definitional trees")
def weakly_needed(system: System, term: Term) -> Iterator[NarrowingStep | StepsOf]:
    """Needed narrowing that tries every child of an or-node, for rules that overlap."""
    for position, call in islice(redex_candidates(system, term), 1):
        yield StepsOf(down(system, system.tree(call.symbol), call), position)
