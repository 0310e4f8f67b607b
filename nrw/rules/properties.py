"""The structural properties of a system. Each `no` comes with its witness.

They judge `system.rules` and look at no condition. To judge the functions that a goal reaches,
with the library's among them, pass `system.restricted_to(*goal.terms)`.
"""

from __future__ import annotations

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from nrw.limits import Budget
from nrw.rules.critical import CriticalPair, overlaps
from nrw.rules.finding import YES, Finding
from nrw.rules.index import Index
from nrw.rules.quoting import quote, quote_all, quote_rule, symbol_name
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.totality import total
from nrw.rules.trees import Leaf, Or, nodes
from nrw.terms import App, Var, repeated_variable, symbols, unifiable, variables

__all__ = [
    "MODES",
    "constructor_based",
    "inductively_sequential",
    "left_linear",
    "left_normal",
    "modes",
    "no_extra_variables",
    "orthogonal",
    "right_normal",
    "total",
    "unconditional",
    "weakly_orthogonal",
]

MODES = ("rewrite-system", "nondeterministic-program", "program")

_weakly_orthogonal: WeakKeyDictionary[System, Finding] = WeakKeyDictionary()


def _blame(system: System, rule: Rule, fault: str) -> Finding:
    return Finding("no", f"{fault} {quote_rule(system, rule)}", rules=(rule,))


def _both(system: System, one: Rule, other: Rule) -> str:
    return f"{quote_rule(system, one)} and {quote_rule(system, other)}"


def left_linear(system: System) -> Finding:
    """No left side has a variable twice."""
    for rule in system.rules:
        if variable := repeated_variable(rule.lhs):
            return _blame(system, rule, f"{quote(system, variable)} is repeated on the left of")
    return YES


def _normal(system: System, direction: int, relation: str) -> Finding:
    for rule in system.rules:
        variable: Var | None = None
        pending = [rule.lhs]
        while pending:
            node = pending.pop()
            if isinstance(node, Var):
                variable = variable or node
            elif variable:
                part, name = quote_all(system, node, variable)
                return _blame(system, rule, f"{part} stands {relation} the variable {name} in")
            else:
                pending.extend(node.args[::-direction])
    return YES


def left_normal(system: System) -> Finding:
    """No left side has a symbol to the right of a variable."""
    return _normal(system, 1, "after")


def right_normal(system: System) -> Finding:
    """No left side has a symbol to the left of a variable, other than above it."""
    return _normal(system, -1, "before")


def constructor_based(system: System) -> Finding:
    """Every left side is a function applied to constructor terms."""
    for rule in system.rules:
        if not isinstance(rule.lhs, App):
            return _blame(system, rule, "a bare variable is the left side of")
        for symbol in filter(system.is_defined, symbols(*rule.lhs.args)):
            fault = f"the function {symbol_name(symbol)} is inside the left side of"
            return _blame(system, rule, fault)
    return YES


def no_extra_variables(system: System) -> Finding:
    """Every variable of a right side or a condition is on the left too."""
    for rule in system.rules:
        for variable in rule.extra_variables:
            return _blame(system, rule, f"{quote(system, variable)} is not on the left of")
    return YES


def unconditional(system: System) -> Finding:
    for rule in system.rules:
        if rule.conditions:
            return _blame(system, rule, "there is a condition in")
    return YES


def _overlap(system: System, pair: CriticalPair) -> Finding:
    peak, left, right = quote_all(system, pair.peak, pair.left, pair.right)
    if pair.outer is pair.inner:
        who = f"{quote_rule(system, pair.outer)} overlaps itself"
    else:
        who = f"{_both(system, pair.outer, pair.inner)} overlap"
    result = f"{left} either way" if pair.is_trivial else f"{left} or {right}"
    return Finding("no", f"{who} in {peak}, giving {result}", rules=(pair.outer, pair.inner))


def _overlaps(system: System, budget: Budget | None) -> Iterable[CriticalPair]:
    """Trees without or-nodes keep the left sides apart, and the engines need them anyway."""
    return () if inductively_sequential(system) else overlaps(system, budget)


def orthogonal(system: System, budget: Budget | None = None) -> Finding:
    """Left-linear, with no critical pair. Extra variables and conditions are not ruled out."""
    if not (linear := left_linear(system)):
        return linear
    return next((_overlap(system, pair) for pair in _overlaps(system, budget)), YES)


def weakly_orthogonal(system: System, budget: Budget | None = None) -> Finding:
    """Left-linear, and the two sides of each critical pair are the same."""
    if not (linear := left_linear(system)):
        return linear
    if system not in _weakly_orthogonal:
        faults = (_overlap(system, p) for p in _overlaps(system, budget) if not p.is_trivial)
        _weakly_orthogonal[system] = next(faults, YES)
    return _weakly_orthogonal[system]


def _unifying_left_sides(system: System) -> Finding:
    if inductively_sequential(system):
        return YES
    rules = system.rules
    index = Index((rule.lhs, number) for number, rule in enumerate(rules))
    for number, rule in enumerate(rules):
        for other in (rules[n] for n in index.unifying(rule.lhs) if n > number):
            if unifiable(rule.lhs, other.renamed().lhs):
                reason = f"the left sides of {_both(system, rule, other)} unify"
                return Finding("no", reason, rules=(rule, other))
    return YES


def inductively_sequential(system: System) -> Finding:
    """Every function has a definitional tree without or-nodes."""
    if not (patterns := constructor_based(system) and left_linear(system)):
        return patterns
    for symbol in system.definitions:
        tree = system.tree(symbol)
        assert tree is not None
        for choice in (node for node in nodes(tree) if isinstance(node, Or)):
            rules = tuple(node.rule for node in nodes(choice) if isinstance(node, Leaf))
            listed = "; ".join(quote_rule(system, rule) for rule in rules[:4])
            rest = f"; and {len(rules) - 4} more" if len(rules) > 4 else ""
            call = quote(system, choice.pattern)
            reason = f"no position of {call} is demanded by all of {listed}{rest}"
            return Finding("no", reason, rules=rules)
    return YES


def _no_new_variable_on_the_right(system: System) -> Finding:
    for rule in system.rules:
        for variable in variables(rule.lhs, rule.rhs)[len(variables(rule.lhs)) :]:
            return _blame(system, rule, f"{quote(system, variable)} is not on the left of")
    return YES


def modes(system: System) -> dict[str, Finding]:
    """For each of KiTES's modes, whether the system may run in it. Each needs the one before."""
    rewriting = _no_new_variable_on_the_right(system)
    nondeterministic = rewriting and constructor_based(system)
    program = nondeterministic and left_linear(system) and _unifying_left_sides(system)
    return dict(zip(MODES, (rewriting, nondeterministic, program), strict=True))
