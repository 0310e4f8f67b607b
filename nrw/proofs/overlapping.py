"""How far the left sides keep apart: orthogonality, and KiTES's modes."""

from __future__ import annotations

from functools import partial

from nrw.limits import Budget
from nrw.proofs.checkers.confluence import is_orthogonal
from nrw.proofs.critical import CriticalPair, overlaps
from nrw.proofs.effort import settled
from nrw.proofs.sequentiality import have_sequential_trees
from nrw.rules.finding import REJECTED, YES, Finding
from nrw.rules.properties import constructor_based, left_linear, no_new_variable_on_the_right
from nrw.rules.quoting import quote_all, quote_rule
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import Lit

MODES = ("rewrite-system", "nondeterministic-program", "program")


def _both(system: System, one: Rule, other: Rule) -> str:
    return f"{quote_rule(system, one)} and {quote_rule(system, other)}"


def _overlap(system: System, pair: CriticalPair) -> Finding:
    peak, left, right = quote_all(system, pair.peak, pair.left, pair.right)
    if pair.outer is pair.inner:
        who = f"{quote_rule(system, pair.outer)} overlaps itself"
    else:
        who = f"{_both(system, pair.outer, pair.inner)} overlap"
    result = f"{left} either way" if pair.is_trivial else f"{left} or {right}"
    return Finding("no", f"{who} in {peak}, giving {result}", rules=(pair.outer, pair.inner))


def _orthogonal(system: System, budget: Budget | None, weakly: bool) -> Finding:
    if have_sequential_trees(system, system.definitions):  # They keep the left sides apart.
        return YES
    if not (linear := left_linear(system)):
        return linear
    for pair in overlaps(system, budget):
        if not (weakly and pair.is_trivial):
            return _overlap(system, pair)
    return YES if is_orthogonal(system, budget or Budget(), weakly=weakly) else REJECTED


def orthogonal(system: System, budget: Budget | None = None) -> Finding:
    """Left-linear, with no critical pair. Extra variables and conditions are not ruled out."""
    return settled("orthogonal", system, lambda: _orthogonal(system, budget, weakly=False))


def weakly_orthogonal(system: System, budget: Budget | None = None) -> Finding:
    """Left-linear, and the two sides of each critical pair are the same."""
    weakly = partial(_orthogonal, system, budget, weakly=True)
    return orthogonal(system, budget) or settled("weakly orthogonal", system, weakly)


def _unifying_left_sides(system: System) -> Finding:
    """Of linear constructor patterns, which overlap only at the root."""
    if have_sequential_trees(system, system.definitions):
        return YES
    # Numbered results make a rule that is written twice overlap its copy.
    numbered = {Rule(rule.lhs, Lit(number)): rule for number, rule in enumerate(system.rules)}
    apart = orthogonal(System(list(numbered)))
    rules = tuple(numbered[rule] for rule in apart.rules)
    if not rules:
        return apart
    return Finding("no", f"the left sides of {_both(system, *rules)} unify", rules=rules)


def modes(system: System) -> dict[str, Finding]:
    """For each of KiTES's modes, whether the system may run in it. Each needs the one before."""
    rewriting = no_new_variable_on_the_right(system)
    nondeterministic = rewriting and constructor_based(system)
    program = nondeterministic and left_linear(system) and _unifying_left_sides(system)
    return dict(zip(MODES, (rewriting, nondeterministic, program), strict=True))
