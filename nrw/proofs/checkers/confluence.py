"""Orthogonality, and the premises of three theorems on confluence, tested on the rules anew."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product

from nrw.limits import Budget
from nrw.proofs.checkers.pairing import blocks
from nrw.proofs.checkers.primitives import known_primitives
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Mismatch,
    Term,
    are_variants,
    fold,
    match,
    positioned_subterms,
    repeated_variable,
    replace_at,
    substitute,
    subterms,
    unify,
    variables,
)


def _is_same_rule(one: Rule, other: Rule) -> bool:
    has_same_kinds = [c.kind for c in one.conditions] == [c.kind for c in other.conditions]
    return has_same_kinds and are_variants(App("", one.terms), App("", other.terms))


def overlaps(
    rules: Sequence[Rule], budget: Budget, *, trivial: bool
) -> Iterator[tuple[Term, Term]]:
    """The two sides of every critical pair. Those with equal sides only if `trivial`."""
    places = [
        (rule, nth, part)
        for rule in rules
        for nth, part in enumerate(subterms(rule.lhs))
        if nth == 0 or isinstance(part, App)
    ]
    for some, others in blocks([part for *_, part in places], [r.lhs for r in rules], budget):
        outers, inners = [places[n] for n in some], [rules[n] for n in others]
        results = {rule.rhs for rule in inners} | {rule.rhs for rule, *_ in outers}
        is_at_roots = all(nth == 0 for _, nth, _ in outers)
        if not trivial and is_at_roots and len(results) == 1 and results.pop().ground:
            continue
        for (outer, nth, part), inner in product(outers, inners):
            budget.check()
            if nth == 0 and inner is outer:
                continue
            inner = inner.renamed()
            unifier = unify(part, inner.lhs)
            if isinstance(unifier, Mismatch) or (nth == 0 and _is_same_rule(outer, inner)):
                continue
            position, _ = next(islice(positioned_subterms(outer.lhs), nth, None))
            left = substitute(outer.rhs, unifier)
            right = substitute(replace_at(outer.lhs, position, inner.rhs), unifier)
            if trivial or left != right:
                yield left, right


def is_orthogonal(system: System, budget: Budget, *, weakly: bool = False) -> bool:
    is_linear = all(repeated_variable(rule.lhs) is None for rule in system.rules)
    return is_linear and not any(overlaps(system.rules, budget, trivial=not weakly))


def is_plain(system: System) -> bool:
    """Whether the theorems on unconditional rules apply. Weak orthogonality is then enough."""
    return known_primitives(system) is not None and all(
        isinstance(rule.lhs, App) and not rule.conditions and not rule.extra_variables
        for rule in system.rules
    )


def is_locally_confluent(system: System, budget: Budget) -> bool:
    """Whether plain rules join every critical pair. Termination is then enough (Newman)."""

    def contracted(node: App, args: Sequence[Term]) -> Term:
        budget.check()
        term = App(node.name, tuple(args)) if args else node
        for rule in system.definitions.get(node.symbol, ()):
            if (matcher := match(rule.lhs, term)) is not None:
                return substitute(rule.rhs, matcher)
        return term

    def are_joinable(sides: tuple[Term, Term]) -> bool:
        left, right = sides
        while left != right:
            before = left, right
            left, right = (fold(side, lambda variable: variable, contracted) for side in before)
            if (left, right) == before:
                return False
        return True

    return is_plain(system) and all(
        map(are_joinable, overlaps(system.rules, budget, trivial=False))
    )


def is_right_stable(system: System, budget: Budget) -> bool:
    """Whether the conditions are properly oriented and right-stable.

    Each asks about known variables only, and wants a ground normal form or a linear pattern of new
    variables. Orthogonality is then enough (Suzuki, Middeldorp and Ida).
    """

    def is_ground_and_normal(term: Term) -> bool:
        budget.check()
        calls = [part for part in subterms(term) if isinstance(part, App)]
        tries = ((rule, c) for c in calls for rule in system.definitions.get(c.symbol, ()))
        return term.ground and all(match(rule.lhs, call) is None for rule, call in tries)

    def is_new_pattern(term: Term, bound: set[Term]) -> bool:
        parts = list(subterms(term))
        has_call = any(isinstance(p, App) and system.is_defined(p.symbol) for p in parts)
        return not has_call and repeated_variable(term) is None and bound.isdisjoint(parts)

    for rule in system.rules:
        bound: set[Term] = set(variables(rule.lhs))
        for condition in rule.conditions:
            left, right = condition.left, condition.right
            if condition.kind == "join":  # To join a normal form is to rewrite to it.
                is_stable = is_ground_and_normal(left) or is_ground_and_normal(right)
                asked = variables(left, right)
            else:
                is_pattern = condition.kind == "oriented" and is_new_pattern(right, bound)
                is_stable = is_pattern or is_ground_and_normal(right)
                asked = variables(left)
            if condition.kind == "differ" or not is_stable or not bound.issuperset(asked):
                return False
            bound.update(variables(right))
        if not isinstance(rule.lhs, App) or not bound.issuperset(variables(rule.rhs)):
            return False
    return known_primitives(system) == set()
