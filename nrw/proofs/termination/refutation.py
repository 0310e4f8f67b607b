"""Witnesses that a system does not terminate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from nrw.limits import Budget
from nrw.proofs.critical import overlaps
from nrw.proofs.termination.loops import Loop, find_loop
from nrw.rules.finding import Finding
from nrw.rules.properties import has_sorts
from nrw.rules.quoting import quote, quote_all, quote_rule
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, repeated_variable, subterm_at, symbols


def by_extra_variable(system: System) -> Finding | None:
    """An extra variable may stand for the left side itself, unless it ranges over values only."""
    if system.language.is_typed or has_sorts(system):
        return None
    for rule in (rule for rule in system.rules if not rule.conditions):
        for variable in rule.extra_variables:
            name, text = quote(system, variable), quote_rule(system, rule)
            return Finding("no", f"{name} may stand for the left side in {text}", rules=(rule,))
    return None


def _deterministic(system: System, rules: Sequence[Rule], budget: Budget) -> list[Rule]:
    """The rules of the functions that reach no overlap."""
    callers: dict[Symbol, list[Symbol]] = {}
    for function, definition in system.definitions.items():
        for called in symbols(*(rule.rhs for rule in definition)):
            callers.setdefault(called, []).append(function)
    overlapping = (pair.outer.lhs for pair in overlaps(system, budget) if not pair.is_trivial)
    choosing = {lhs.symbol for lhs in overlapping if isinstance(lhs, App)}
    queue = list(choosing)
    for symbol in queue:
        queue += (new := set(callers.get(symbol, ())) - choosing)
        choosing |= new
    return [r for r in rules if isinstance(r.lhs, App) and r.lhs.symbol not in choosing]


def loop_searches(
    system: System, suspects: Sequence[Rule], budget: Budget
) -> list[Callable[[Budget], Finding | None]]:
    """Searches for a loop that begins with one of the suspects."""
    rules = [rule for rule in system.rules if not rule.conditions and not rule.extra_variables]
    suspected = set(map(id, suspects))

    def search(allowed: Sequence[Rule], share: Budget) -> Finding | None:
        first = [rule for rule in allowed if id(rule) in suspected]
        if not system.language.has_call_time_choice:
            loop = find_loop(allowed, first, share, into_variables=not has_sorts(system))
        else:  # Evaluation is lazy, so a loop below a call may never be entered.
            is_call = system.is_defined
            loop = find_loop(allowed, first, share, is_barrier=is_call, into_variables=False)
        return _witness(system, loop) if loop else None

    if not system.language.has_call_time_choice:
        return [partial(search, rules)]
    # Copies of a choice are one choice, so a loop counts if it makes none, or else copies nothing.
    linear = [rule for rule in rules if not repeated_variable(rule.rhs)]
    return [partial(search, _deterministic(system, rules, budget)), partial(search, linear)]


def _witness(system: System, loop: Loop) -> Finding:
    instance = subterm_at(loop.terms[-1], loop.position)
    first, *later, again = quote_all(system, *loop.terms, instance)
    what = "itself" if instance == loop.terms[0] else f"its instance {again}"
    reason = f"{first} rewrites to {'a term that contains ' if loop.position else ''}{what}"
    return Finding("no", reason, (first, *(f"-> {term}" for term in later)), tuple(loop.rules))
