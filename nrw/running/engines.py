"""A plan, as a goal of the relational engine."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nrw.engines.strategy import NarrowingStep, NarrowingStrategy, Resolution
from nrw.engines.streams.nodes import Node, SearchFunction
from nrw.engines.streams.stream import Goal
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.running.planning import Plan
from nrw.running.registry import Plugin, blaming
from nrw.terms import App, Term, Var, are_variants, variables


def relational_goal(plan: Plan, budget: Budget, value: Var | None = None) -> Goal:
    """`value` is bound to the normal form of a Curry expression."""
    if plan.trace:
        from nrw.running.traced import traced_goal

        return traced_goal(plan, budget, value)
    strategy = plan.strategy.value
    if isinstance(strategy, Resolution):
        from nrw.engines.resolution.branch import resolution

        return resolution(plan.query, strategy.select)
    if plan.on_graphs:
        from nrw.engines.graphs.goal import sharing_goal

        ignores_depth = plan.search.is_bundled and plan.search.name in ("fair", "dfs")
        # When memory is short `fair` starts again, and then it does go by depth.
        return lambda state: sharing_goal(
            plan.query,
            value,
            shared_in=budget if ignores_depth and not budget.is_memory_short else None,
        )(state)
    from nrw.engines.plain.narrowing import narrowing_goal

    return narrowing_goal(
        plan.query,
        checked_strategy(plan.strategy),
        budget,
        sharing=plan.shares,
        normalise=plan.normalise and plan.normalise.value,
        value=value,
    )


def checked_strategy(plugin: Plugin) -> NarrowingStrategy:
    """A stranger's strategy, made unable to crash the run or to apply a rule that is not there."""
    strategy: NarrowingStrategy = plugin.value
    if plugin.is_bundled:
        return strategy

    def steps(system: System, term: Term) -> list[NarrowingStep]:
        with blaming(f"{plugin} failed"):
            found = [NarrowingStep(*step) for step in strategy.steps(system, term)]
            for step in found:
                _check_rule(plugin, system, term, step.rule)
        return found

    return replace(strategy, steps=steps, shares=False)


def _check_rule(plugin: Plugin, system: System, term: Term, rule: Rule) -> None:
    is_call = isinstance(rule.lhs, App)
    own = system.rules_for(rule.lhs.symbol) if is_call else system.variable_rules  # type: ignore[union-attr]
    shown = system.notation.show_rule
    if not any(are_variants(App("", rule.terms), App("", each.terms)) for each in own):
        raise NrwError(f"{plugin} gave a step with {shown(rule)}, which is not one of the rules")
    used = set(variables(term))
    if any(not v.serial or v in used for v in variables(*rule.terms)):
        raise NrwError(f"{plugin} gave a step with {shown(rule)} itself; use rule.renamed()")


def checked_search(plugin: Plugin) -> SearchFunction:
    """A search whose own exceptions become one message with their place."""
    search: SearchFunction = plugin.value

    def visits(root: Node) -> Iterator[Node]:
        with blaming(f"{plugin} failed"):
            yield from search(root)

    return search if plugin.is_bundled else visits
