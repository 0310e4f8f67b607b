"""Inductive sequentiality, which the definitional trees prove."""

from __future__ import annotations

from collections.abc import Iterable

from nrw.proofs.checkers.trees import is_sequential_tree
from nrw.rules.finding import REJECTED, YES, Finding
from nrw.rules.properties import constructor_based, left_linear
from nrw.rules.quoting import quote, quote_rule
from nrw.rules.system import System
from nrw.rules.trees import Leaf, Or, nodes
from nrw.terms import Symbol


def have_sequential_trees(system: System, functions: Iterable[Symbol]) -> bool:
    """Whether the trees that the engines follow pass the checker. A primitive needs none."""
    return not system.variable_rules and all(
        is_sequential_tree(system, function, system.tree(function))
        for function in functions
        if system.rules_for(function)
    )


def inductively_sequential(system: System) -> Finding:
    """Every function has a definitional tree without or-nodes."""
    if have_sequential_trees(system, system.definitions):
        return YES
    if not (patterns := constructor_based(system) and left_linear(system)):
        return patterns
    for symbol in system.definitions:
        tree = system.tree(symbol)
        for choice in (node for node in (nodes(tree) if tree else ()) if isinstance(node, Or)):
            rules = tuple(node.rule for node in nodes(choice) if isinstance(node, Leaf))
            listed = "; ".join(quote_rule(system, rule) for rule in rules[:4])
            rest = f"; and {len(rules) - 4} more" if len(rules) > 4 else ""
            call = quote(system, choice.pattern)
            reason = f"no position of {call} is demanded by all of {listed}{rest}"
            return Finding("no", reason, rules=rules)
    return REJECTED
