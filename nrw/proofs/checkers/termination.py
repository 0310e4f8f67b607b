"""Proofs of termination: plain rules that do all that the system does, and why those end."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

from nrw.limits import Budget
from nrw.proofs.checkers.orders import Order, PathOrder, Projection, WeightOrder
from nrw.proofs.checkers.pairing import blocks
from nrw.proofs.checkers.primitives import known_primitives
from nrw.rules.primitives import APPLY
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Symbol,
    Term,
    Var,
    are_variants,
    fresh,
    match,
    renaming,
    repeated_variable,
    substitute,
    subterms,
    unifiable,
    variables,
)


class Call(NamedTuple):
    """A dependency pair: the left side of a rule, and a call on its right."""

    caller: App
    callee: App
    outline: App
    """The callee with a new variable for each part that rewriting could change."""


class Step(NamedTuple):
    """The calls `removed` are not made for ever. Calls are given by their numbers."""

    calls: Sequence[int]
    """These lead to no other call that is left."""
    order: Order | None
    """None of them grows in it, and the removed decrease. Without one, they lead to no call."""
    removed: Sequence[int]


class ByCalls(NamedTuple):
    calls: Sequence[Call]
    steps: Sequence[Step]


class Proof(NamedTuple):
    model: Sequence[Rule]
    """For each rule in turn, one for each condition and one for its result. Then any others."""
    argument: Order | ByCalls


def proves_termination(system: System, proof: Proof, budget: Budget) -> bool:
    model, argument = proof
    opaque = known_primitives(system)
    if opaque is None or not _is_model(model, system, opaque):
        return False
    if isinstance(argument, ByCalls):
        return _has_all(argument.calls, model, opaque, budget) and _removes_all(
            argument, model, opaque, budget
        )
    # Only these orders make a term smaller whenever any of its arguments gets smaller.
    is_monotone = isinstance(argument, WeightOrder) or (
        isinstance(argument, PathOrder) and not argument.filtering
    )
    return is_monotone and not opaque and _decrease(argument, model, (), budget)


def _is_model(model: Sequence[Rule], system: System, opaque: set[Symbol]) -> bool:
    """Whether the model can make each step of the system, and evaluate each condition."""
    if any(isinstance(r.lhs, Var) or r.conditions or r.extra_variables for r in model):
        return False
    rest = iter(model)
    if not all(_unravels(rule, rest) for rule in system.rules):
        return False
    applications = {r.rhs.symbol: App("", r.terms) for r in rest if isinstance(r.rhs, App)}
    for name, arity in (*system.definitions, *opaque) if APPLY in opaque else ():
        if args := tuple(fresh() for _ in range(arity)):
            wanted = App("", (App(APPLY[0], (App(name, args[:-1]), args[-1])), App(name, args)))
            if not are_variants(wanted, applications.get((name, arity), fresh())):
                return False
    return True


def _unravels(rule: Rule, model: Iterator[Rule]) -> bool:
    """Whether the next rules lead from left side to right, if the conditions hold."""
    chain = list(islice(model, len(rule.conditions) + 1))
    if len(chain) <= len(rule.conditions) or (chain[0].lhs, chain[-1].rhs) != rule.terms[:2]:
        return False
    for condition, (before, after) in zip(rule.conditions, pairwise(chain), strict=True):
        asking, answered = before.rhs, after.lhs
        if isinstance(asking, Var) or isinstance(answered, Var) or asking.name != answered.name:
            return False
        if condition.kind == "oriented":
            expected = (condition.left, *answered.args[1:]), (condition.right, *asking.args[1:])
        else:  # It is taken to hold: two new variables accept whatever its sides become.
            new, kept = answered.args[:2], asking.args[2:]
            if len(set(variables(*new)) & set(new) - set(variables(*rule.terms, *kept))) != 2:
                return False
            expected = (condition.left, condition.right, *kept), (*new, *kept)
        if (asking.args, answered.args) != expected:
            return False
    return True


def _parts(terms: Iterable[Term]) -> list[App]:
    return [part for term in terms for part in subterms(term) if isinstance(part, App)]


def _apart(term: Term) -> Term:
    return substitute(term, renaming(term))


def _has_all(
    calls: Sequence[Call], model: Sequence[Rule], opaque: set[Symbol], budget: Budget
) -> bool:
    """Whether no dependency pair is missing, and no step in an argument leaves an outline."""
    sides = [rule.lhs for rule in model]
    defined = {side.symbol for side in sides if isinstance(side, App)}
    given = {(call.caller, call.callee) for call in calls}
    for rule in model:
        budget.check()
        # In a smallest endless term, what lies below the root is known to terminate.
        made = set(_parts([rule.rhs])) - set(_parts([rule.lhs])[1:])
        if any(call.symbol in defined and (rule.lhs, call) not in given for call in made):
            return False
    if any(repeated_variable(c.outline) or match(c.outline, c.callee) is None for c in calls):
        return False
    fixed = _parts(_apart(arg) for call in calls for arg in call.outline.args)
    for some, others in blocks(fixed, sides, budget):
        for one, other in product(some, others):
            budget.check()
            if unifiable(fixed[one], sides[other]):
                return False
    return opaque.isdisjoint(part.symbol for part in fixed)


def _removes_all(
    proof: ByCalls, model: Sequence[Rule], opaque: set[Symbol], budget: Budget
) -> bool:
    calls, steps = proof
    outlines, callers = [_apart(c.outline) for c in calls], [c.caller for c in calls]
    may_follow: list[list[set[int]]] = [[] for _ in calls]
    for some, others in blocks(outlines, callers, budget):
        block = set(others)
        for number in some:
            may_follow[number].append(block)
    plain = System(model)
    left = set(range(len(calls)))
    for numbers, order, removed in steps:
        if not set(removed) <= set(numbers) <= left:
            return False
        allowed = set(numbers) if order else set()
        for number in numbers:
            budget.check()
            forbidden = (n for block in may_follow[number] for n in (block & left) - allowed)
            if any(unifiable(outlines[number], callers[n]) for n in forbidden):
                return False
        if order:
            arguments = [arg for n in numbers for arg in calls[n].callee.args]
            usable = [] if isinstance(order, Projection) else _usable(arguments, plain, opaque)
            strict, weak = ([_marked(calls[n]) for n in some] for some in (removed, numbers))
            if usable is None or not _decrease(order, strict, weak + usable, budget):
                return False
        left -= set(removed)
    return not left


def _marked(call: Call) -> Rule:
    """An order knows `f` at the root of a call as `f#`."""
    caller, callee = (App(side.name + "#", side.args) for side in (call.caller, call.callee))
    return Rule(caller, callee)


def _usable(terms: list[Term], plain: System, opaque: set[Symbol]) -> list[Rule] | None:
    """The rules of the functions that the terms reach, or None if they reach a primitive."""
    reached: set[Symbol] = set()
    rules: list[Rule] = []
    while terms:
        new = {part.symbol for part in _parts(terms)} - reached
        found = [rule for symbol in new for rule in plain.rules_for(symbol)]
        reached |= new
        rules += found
        terms = [rule.rhs for rule in found]
    return rules if opaque.isdisjoint(reached) else None


def _decrease(order: Order, strict: Sequence[Rule], weak: Sequence[Rule], budget: Budget) -> bool:
    signature = {part.symbol for rule in (*strict, *weak) for part in _parts(rule.terms)}
    return (
        order.is_well_formed(signature)
        and all(order.compare(rule.lhs, rule.rhs, budget) == ">" for rule in strict)
        and all(order.compare(rule.lhs, rule.rhs, budget) for rule in weak)
    )
