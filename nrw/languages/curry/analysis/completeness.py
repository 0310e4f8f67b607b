"""What keeps an exhausted search for a Curry goal from being complete.

Every function that the goal reaches must state when it is exact, and that must hold here.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, assert_never

from nrw.languages.curry.analysis import encapsulation
from nrw.languages.curry.analysis.exactness import FIRST_ARGUMENTS, GUARDS, Exact, origin, statement
from nrw.rules.language import Manner
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, subterms, symbols

_NO_THEOREM = "no theorem about narrowing on plain terms covers this goal's built-in functions"
_CONDITIONS = "here guards run as conditions, and no theorem is known for conditional rules"


class _Run(NamedTuple):
    system: System
    goal: Rule
    rules: Sequence[Rule]
    """Those that the goal reaches."""
    on_graphs: bool
    needs_totality: bool


def why_incomplete(query: Query, manner: Manner) -> str | None:
    """A doubt, or None if the strategy's own theorem may be trusted."""
    shares, is_lazy, normalises, needs_totality = manner
    system = query.system
    reached = system.reachable(*query.terms)
    rules = [rule for function in reached for rule in system.rules_for(function)]
    goal = Rule(App("the goal"), App("", query.terms))
    run = _Run(system, goal, rules, shares and not normalises, needs_totality)
    for function in reached:
        if doubt := _doubt(run, function):
            return doubt
    if run.on_graphs:
        return None
    if query.expression is None or not system.rigid.isdisjoint(reached):
        return _NO_THEOREM
    roots = (origin(system, rule.rhs.symbol) for rule in rules if isinstance(rule.rhs, App))
    return _CONDITIONS if (normalises or not is_lazy) and not GUARDS.isdisjoint(roots) else None


def _doubt(run: _Run, function: Symbol) -> str | None:
    found = origin(run.system, function)
    name = found.name if found else function[0].removeprefix("prim.")
    match exact := statement(run.system, function):
        case None:
            return f"the goal reaches {name}, which is not known to keep every solution"
        case Exact.NEVER:
            return f"the goal reaches {name}, which commits to some values and drops the others"
        case Exact.AS_ITS_RULES:
            return None
        case Exact.ON_GRAPHS:
            return None if run.on_graphs else _NO_THEOREM
        case Exact.IN_THE_GOAL:
            in_rules = () if run.on_graphs else symbols(*(rule.rhs for rule in run.rules))
            return _CONDITIONS if function in in_rules else None
        case Exact.IF_PARTIAL_IS_ALLOWED:
            doubt = f"the strategy needs total functions, and the goal reaches {name}"
            return doubt if run.needs_totality else None
        case Exact.IF_COMMUTATIVE | Exact.IF_NO_TIES:
            doubt = f"what {name} gives here may depend on the order of the values"
            return None if _has_fit_first_arguments(run, function, exact) else doubt
        case Exact.IF_CLOSED:
            return _doubt_about_searches(run)
        case Exact.IF_NOT_NARROWED:
            return _doubt_about_arguments(run)
        case _:
            assert_never(exact)


def _has_fit_first_arguments(run: _Run, function: Symbol, exact: Exact) -> bool:
    def is_fit(argument: Term) -> bool:
        if not isinstance(argument, App) or argument.args:
            return False
        return origin(run.system, (argument.name, 2)) in FIRST_ARGUMENTS[exact]

    parts = (part for rule in (run.goal, *run.rules) for part in subterms(rule.rhs))
    uses = (part for part in parts if isinstance(part, App) and part.name == function[0])
    return all(use.args and is_fit(use.args[0]) for use in uses)


def _doubt_about_searches(run: _Run) -> str | None:
    rules = (run.goal, *run.rules)
    if not run.on_graphs:
        return _NO_THEOREM
    if encapsulation.unknowns_of(run.goal) and any(map(encapsulation.lets_a_variable_in, rules)):
        return "an encapsulated search may have bound an unknown of the goal inside itself"
    return None


def _doubt_about_arguments(run: _Run) -> str | None:
    has_unknowns = encapsulation.unknowns_of(run.goal)
    if has_unknowns and encapsulation.narrows_in_an_argument(run.system, (run.goal, *run.rules)):
        return "a set function's argument may narrow an unknown, and fail for other values of it"
    return None
