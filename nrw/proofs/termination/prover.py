"""The searches for a proof and for a loop take turns, with more steps in each round."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from nrw.limits import Budget
from nrw.proofs.checkers.orders import PathOrder, WeightOrder
from nrw.proofs.checkers.termination import Proof, proves_termination
from nrw.proofs.effort import DEFAULT_SECONDS, UNFINISHED, attempt, bounded, settled, within
from nrw.proofs.termination.dependency import DependencyProof, Pair
from nrw.proofs.termination.describing import described
from nrw.proofs.termination.kbo import find_weight_order
from nrw.proofs.termination.lpo import find_path_order
from nrw.proofs.termination.model import Model, plain_model, with_library
from nrw.proofs.termination.refutation import by_extra_variable, loop_searches
from nrw.rules.finding import REJECTED, Finding
from nrw.rules.quoting import quote_all
from nrw.rules.rule import Rule
from nrw.rules.system import System

_Search: TypeAlias = Callable[[Budget], Finding | None]

_FIRST_STEPS = 1000
_GROWTH = 4
_STEPS_TO_COMPARE_A_RULE = 40
_LOOP_STEPS_A_SECOND = 500
"""The search for a loop rarely ends by itself, so it gets only a part of the time."""


def terminates(
    system: System,
    *,
    timeout: float = DEFAULT_SECONDS,
    max_steps: int | None = None,
    budget: Budget | None = None,
) -> Finding:
    """Whether every rewrite sequence ends, the evaluation of conditions included.

    The answer is `unknown` after `timeout` or `max_steps` of search, or when `budget` ends.
    """
    if not system.language.rewrites:
        return Finding("unknown", "Prolog clauses are not rewrite rules")
    own = within(budget, timeout, max_steps)
    return settled("terminating", system, lambda: bounded(partial(_decide, system, timeout), own))


def _decide(system: System, seconds: float, budget: Budget) -> Finding:
    system = with_library(system)
    if (refuted := by_extra_variable(system)) is not None:
        return refuted
    model = plain_model(system)
    steps, most_loop_steps = _FIRST_STEPS, max(_FIRST_STEPS, seconds * _LOOP_STEPS_A_SECOND)
    if isinstance(model, Finding):
        loops = loop_searches(system, system.rules, budget)
        found = _run(loops, int(min(most_loop_steps, sys.maxsize)), budget)
        return model if found is None else found

    finders = () if model.opaque else (find_path_order, find_weight_order)
    orders: list[_Search] = [partial(_by_order, system, model, find, budget) for find in finders]
    reading = _STEPS_TO_COMPARE_A_RULE * len(model.rules)
    if (found := _run(orders, steps + reading, budget)) is not None:
        return found
    proof = DependencyProof(model, budget)
    proof.advance(steps)
    loops = loop_searches(system, [pair.rule for pair in proof.open_pairs], budget)
    while proof.open_pairs:
        if (found := _run(loops, steps + reading, budget)) is not None:
            return found
        if steps >= most_loop_steps:
            loops.clear()
        if not (orders or loops or proof.may_succeed):
            call = _show_pair(system, proof.open_pairs[0])
            return Finding("unknown", f"neither a loop nor an order was found for the call {call}")
        steps *= _GROWTH
        if (found := _run(orders, steps + reading, budget)) is not None:
            return found
        if proof.may_succeed:
            proof.advance(steps)
    return _by_dependency_pairs(system, model, proof, budget)


def _run(searches: list[_Search], steps: int, budget: Budget) -> Finding | None:
    """The first finding of the searches. Those that fail for good are taken off the list."""
    for search in list(searches):
        found = attempt(search, steps, budget)
        if found is None:
            searches.remove(search)
        elif found is not UNFINISHED:
            return found
    return None


def _by_order(
    system: System,
    model: Model,
    find: Callable[[Sequence[Rule], Budget], PathOrder | WeightOrder | None],
    budget: Budget,
    share: Budget,
) -> Finding | None:
    order = find(model.rules, share)
    if order and proves_termination(system, Proof(model.rules, order), budget):
        name, parameters = described(order)
        return Finding("yes", f"every rule decreases in a {name}", (*model.notes, *parameters))
    return None


def _show_pair(system: System, pair: Pair) -> str:
    return " => ".join(quote_all(system, pair.caller, pair.callee))


def _by_dependency_pairs(
    system: System, model: Model, proof: DependencyProof, budget: Budget
) -> Finding:
    if not proves_termination(system, Proof(model.rules, proof.finished()), budget):
        return REJECTED
    lines = list(model.notes)
    for order, removed in proof.decreases.values():
        name, parameters = described(order)
        lines += [_show_pair(system, pair) for pair in removed]
        lines += [f"  by the {name}: " + "; ".join(parameters)]
    if not proof.decreases:
        return Finding("yes", "no call can lead back to itself (dependency pairs)", tuple(lines))
    return Finding("yes", "every cycle of calls decreases (dependency pairs)", tuple(lines))
