"""How far the left sides keep apart: inductive sequentiality, orthogonality and KiTES's modes."""

from __future__ import annotations

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from nrw.limits import Budget
from nrw.proofs.critical import CriticalPair, overlaps
from nrw.rules.finding import YES, Finding
from nrw.rules.index import Index
from nrw.rules.properties import constructor_based, left_linear, no_new_variable_on_the_right
from nrw.rules.quoting import quote, quote_all, quote_rule
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.trees import Leaf, Or, nodes
from nrw.terms import unifiable

MODES = ("rewrite-system", "nondeterministic-program", "program")

_weakly_orthogonal: WeakKeyDictionary[System, Finding] = WeakKeyDictionary()


def _both(system: System, one: Rule, other: Rule) -> str:
    return f"{quote_rule(system, one)} and {quote_rule(system, other)}"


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


def modes(system: System) -> dict[str, Finding]:
    """For each of KiTES's modes, whether the system may run in it. Each needs the one before."""
    rewriting = no_new_variable_on_the_right(system)
    nondeterministic = rewriting and constructor_based(system)
    program = nondeterministic and left_linear(system) and _unifying_left_sides(system)
    return dict(zip(MODES, (rewriting, nondeterministic, program), strict=True))
