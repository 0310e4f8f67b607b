"""Clauses as rewrite rules: each is a conditional rule from its head to `true`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nrw.rules import control
from nrw.rules.language import not_first_order
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Var, symbols

_UNIFY = ("=", 2)


def clauses_as_rules(system: System) -> list[Rule]:
    clauses = list(system.rules)
    included = set(system.definitions)
    rules: list[Rule] = []
    for clause in clauses:  # The list grows as it is walked.
        goals = list(_goals(clause))
        for symbol in (goal.symbol for goal in goals):
            if symbol not in included:
                included.add(symbol)
                clauses += (replace(c, place=clause.place) for c in _used(system, symbol, clause))
        conditions = tuple(Condition(goal, control.TRUE) for goal in goals)
        rules.append(Rule(clause.lhs, control.TRUE, conditions, clause.place))
    for rule in rules:
        atoms = [rule.lhs, *(condition.left for condition in rule.conditions)]
        data = symbols(*(arg for atom in atoms if isinstance(atom, App) for arg in atom.args))
        for name, arity in filter(included.__contains__, data):
            raise not_first_order(f"{name}/{arity} as both a predicate and data", rule)
    return rules


def _used(system: System, symbol: Symbol, caller: Rule) -> Sequence[Rule]:
    if symbol == _UNIFY:
        return [Rule(App("=", (Var("X"), Var("X"))), control.TRUE)]
    name = "the cut" if symbol == ("!", 0) else f"the built-in {symbol[0]}/{symbol[1]}"
    if symbol in control.CONTROL or symbol in system.predicates:
        raise not_first_order(name, caller)
    if not system.rules_for(symbol):
        raise not_first_order(f"a call of {symbol[0]}/{symbol[1]}, which has no clauses,", caller)
    return system.rules_for(symbol)


def _goals(clause: Rule) -> Iterator[App]:
    pending = [clause.rhs]
    while pending:
        goal = pending.pop()
        if isinstance(goal, Var):
            raise not_first_order("a variable as a goal", clause)
        if goal.symbol == (",", 2):
            pending += reversed(goal.args)
        elif goal != control.TRUE:
            yield goal
