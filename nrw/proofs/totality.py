"""Whether every function has a rule for all constructor arguments of the right sorts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from nrw.limits import Budget
from nrw.proofs.checkers.totality import Cases, Cover, Values, proves_totality
from nrw.proofs.critical import Trail, position_of
from nrw.rules.finding import REJECTED, YES, Finding
from nrw.rules.quoting import quote, symbol_name
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fresh, repeated_variable, unifiable
from nrw.trampoline import Recursion, trampoline

_Row: TypeAlias = tuple[Rule, tuple[Term, ...]]
"""A rule, and what its left side has in each column."""
_ANY = Var("_")


class _Column(NamedTuple):
    parent: Symbol
    trail: tuple[int, Trail]


def _columns(parent: Symbol, trail: Trail) -> tuple[_Column, ...]:
    return tuple(_Column(parent, (index, trail)) for index in range(1, parent[1] + 1))


def _cover(
    rows: list[_Row], columns: tuple[_Column, ...], values: Values, budget: Budget
) -> Recursion[Cover | list[Term]]:
    """How the rows cover all values, or else a pattern for each column that none unifies with."""
    budget.check()
    if not rows:
        return [fresh("X") for _ in columns]
    headed: dict[Symbol, list[_Row]] = {}
    rest: list[_Row] = []
    for rule, parts in rows:
        if all(isinstance(part, Var) for part in parts):
            return rule
        if isinstance(parts[0], App):
            headed.setdefault(parts[0].symbol, []).append((rule, parts[0].args + parts[1:]))
        else:
            rest.append((rule, parts[1:]))
    parent, trail = columns[0]
    wanted = values.constructors(parent, trail[0]) if headed else []
    absent = next((example for example in wanted if example.symbol not in headed), None)
    found: Cover | list[Term]
    if absent or not wanted:
        found = yield _cover(rest, columns[1:], values, budget)
        first = _applied(absent, [fresh("X") for _ in absent.args]) if absent else fresh("X")
        return [first, *found] if isinstance(found, list) else found
    covers = {}
    for example in wanted:
        symbol, arity = example.symbol, len(example.args)
        below = headed[symbol] + [(rule, (_ANY,) * arity + parts) for rule, parts in rest]
        found = yield _cover(below, _columns(symbol, trail) + columns[1:], values, budget)
        if isinstance(found, list):
            return [_applied(example, found[:arity]), *found[arity:]]
        covers[symbol] = found
    return Cases(position_of(trail), covers)


def _applied(example: App, args: Sequence[Term]) -> App:
    return App(example.name, tuple(args)) if args else example


def total(system: System, *goal: Term, budget: Budget | None = None) -> Finding:
    """Some rule applies to every call on ground constructor terms.

    The constructors are those of the system and of `goal`, the sides of its equations in order.
    Declared sorts restrict the calls, unless a rule or the goal breaks them.
    """
    budget, values = budget or Budget(), Values(system, goal)
    everywhere = [rule for rule in system.variable_rules if not rule.conditions]
    proof: dict[Symbol, Cover] = {}
    verdict = YES
    for symbol, rules in system.definitions.items():
        sure = [rule for rule in rules if not rule.conditions and not repeated_variable(rule.lhs)]
        rows: list[_Row] = [(rule, (_ANY,) * symbol[1]) for rule in everywhere]
        rows += [(rule, rule.lhs.args) for rule in sure if isinstance(rule.lhs, App)]
        found = trampoline(_cover(rows, _columns(symbol, None), values, budget))
        if not isinstance(found, list):
            proof[symbol] = found
            continue
        call = App(symbol[0], tuple(found))
        if not any(unifiable(call, rule.lhs) for rule in (*rules, *system.variable_rules)):
            return Finding("no", f"no rule applies to {quote(system, call)}", rules=tuple(rules))
        doubt = f"only a condition or a repeated variable could cover {quote(system, call)}"
        verdict = verdict and Finding("unknown", doubt)
    for symbol in system.reachable(*(rule.lhs for rule in system.rules)):
        if symbol not in system.definitions:
            return Finding("unknown", f"{symbol_name(symbol)} has no rules here, and may fail")
    return verdict and (YES if proves_totality(system, goal, proof, budget) else REJECTED)
