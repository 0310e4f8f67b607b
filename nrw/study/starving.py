"""Proves that depth-first search never comes back for a solution.

If a goal turns up below a variant of itself, its tree is infinite, so the search never leaves it.
"""

from __future__ import annotations

from collections.abc import Sequence

from nrw.engines.plan import Plan
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rules.control import TRUE
from nrw.rules.quoting import is_larger
from nrw.running.exploring import NarrowingTree, grown, path_to
from nrw.study.coverage import claim_of
from nrw.terms import App, Term, canonical, match, substitute, subterms

_NODES, _SECONDS, _LARGEST_GOAL = 60, 0.5, 300


def starved(made: Plan, missed: Sequence[App]) -> list[App]:
    """Those of the solutions that this plan, whose search is dfs, is sure never to reach."""
    if not _depends_on_goal_alone(made):
        return []
    try:
        tree = grown(NarrowingTree(made, Budget(4 * _NODES, _SECONDS)), _NODES)
    except NrwError:
        return []
    claims = [claim_of(answer) for answer in tree.answers]
    unreached = [solution for solution in missed if not any(c.covers(solution) for c in claims)]
    unknowns: Term = App("", made.query.unknowns)
    goals: set[Term] = set()
    states: set[Term] = set()
    within = None
    for node in path_to(tree.nodes[-1])[:-1]:
        unknowns = substitute(unknowns, node.substitution)
        if not _is_whole_state(made, node.goal):
            continue
        goal, state = canonical(node.goal), canonical(App("", (node.goal, unknowns)))
        if state in states:  # From here on it can only repeat the answers that it has.
            return unreached
        within = unknowns if goal in goals else within
        goals.add(goal)
        states.add(state)
    return [s for s in unreached if within and match(within, App("", s.args[:-1])) is None]


def _depends_on_goal_alone(made: Plan) -> bool:
    """No constraint, commitment or test of the bindings may tell two variants apart."""
    system = made.query.system
    if not made.strategy.is_bundled:
        return False
    if not system.language.rewrites:
        bodies = (rule.rhs for rule in made.facts.reached.rules)
        pending = [*made.query.terms, *bodies]
        while pending:
            goal = pending.pop()
            if isinstance(goal, App) and goal.symbol == (",", 2):
                pending += goal.args
            elif goal != TRUE and not (isinstance(goal, App) and system.is_defined(goal.symbol)):
                return False
        return True
    return (
        made.facts.has_trees
        and bool(made.facts.about("unconditional"))
        and all(equation.strict for equation in made.query.equations)
        and not any(system.is_primitive(s) or s in system.rigid for s in made.facts.functions)
    )


def _is_whole_state(made: Plan, goal: Term) -> bool:
    """The term shows neither which calls are shared, nor which ones basic narrowing may enter."""
    if is_larger(goal, _LARGEST_GOAL):
        return False
    if not made.query.system.language.rewrites:
        return True
    is_defined = made.query.system.is_defined
    calls = [part for part in subterms(goal) if isinstance(part, App) and is_defined(part.symbol)]
    if made.narrowing and made.narrowing.basic:
        return len(calls) == 1
    return not made.shares or len(set(calls)) == len(calls)
