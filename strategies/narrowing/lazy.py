from collections.abc import Iterator

from nrw import System
from nrw.plugin import NarrowingStep, Theorem, narrowing_strategy, redex_candidates, steps_at
from nrw.terms import App, Term


def is_demanded(system: System, term: App, index: int) -> bool:
    """Whether the term is no call, or some rule for it has a constructor in this argument."""
    sides = [rule.lhs for rule in system.rules_for(term.symbol) if isinstance(rule.lhs, App)]
    return not sides or any(isinstance(side.args[index - 1], App) for side in sides)


@narrowing_strategy(
    applies=["constructor-based"], complete=[Theorem(("weakly orthogonal",))], lazy=True
)
def lazy(system: System, term: Term) -> Iterator[NarrowingStep]:
    """The outermost calls, and in turn those in each argument that some rule demands."""
    for position, call in redex_candidates(system, term, lambda t, i: is_demanded(system, t, i)):
        yield from steps_at(system, position, call)
