"""Whether the answers of a search that has ended are all the solutions, and why.

Every way through this module ends in "no" unless it reaches a theorem whose conditions are proved.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from nrw.engines.strategy import NarrowingStrategy, Resolution, Theorem
from nrw.limits import Budget
from nrw.proofs.facts import Fact
from nrw.rules.properties import has_sorts
from nrw.running.planning import Plan

_CONVERGENT: tuple[Fact, ...] = ("terminating", "confluent")
_CHEAPEST_FIRST = {"total": 1, "terminating": 2, "confluent": 3}

_CUT_SHORT = {
    "answer-limit": "the search stopped at the answer limit",
    "step-limit": "the search stopped at the step limit",
    "timeout": "the search stopped at the time limit",
    "memory-limit": "the search stopped at the memory limit",
    "interrupted": "the search was interrupted",
    "running": "the search has not ended",
    "error": "the search ended with an error",
}


class Verdict(NamedTuple):
    complete: bool
    reason: str


def verdict(plan: Plan, status: str, budget: Budget, *, covered: bool = False) -> Verdict:
    """`covered` says that the search is known to have visited every node, whoever wrote it."""
    if status != "exhausted":
        return Verdict(False, _CUT_SHORT[status])
    if not plan.search.is_bundled and not covered:
        return Verdict(False, f"{plan.search} is not known to have visited every branch")
    if budget.suspended:
        branches = "1 branch" if budget.suspended == 1 else f"{budget.suspended} branches"
        return Verdict(False, f"{branches} suspended, waiting for an unknown that nothing binds")
    if not plan.strategy.is_bundled:
        return Verdict(False, f"{plan.strategy} is a plug-in that nrw has no theorem about")
    if plan.equality_rules:
        return Verdict(False, "the rules for =:= enumerate only the constructors that they know")
    if isinstance(plan.strategy.value, Resolution):
        return _of_resolution(plan)
    if doubt := _doubt_about_curry(plan) or _doubt_about_normalising(plan, budget):
        return Verdict(False, doubt)
    return _of_narrowing(plan, plan.strategy.value, budget)


def _of_resolution(plan: Plan) -> Verdict:
    from nrw.languages.prolog.analysis.completeness import why_incomplete

    doubt = why_incomplete(plan.query)
    return Verdict(not doubt, doubt or "resolution is complete for definite clauses")


def _doubt_about_curry(plan: Plan) -> str | None:
    if plan.query.system.semantics != "functional-logic":
        return None
    from nrw.languages.curry.analysis.completeness import why_incomplete

    strategy: NarrowingStrategy = plan.strategy.value
    return why_incomplete(
        plan.query,
        shares=plan.shares,
        is_lazy=strategy.lazy,
        normalises=bool(plan.normalise),
        needs_totality=any("total" in theorem.properties for theorem in strategy.complete),
    )


def _doubt_about_normalising(plan: Plan, budget: Budget) -> str | None:
    if plan.normalise is None:
        return None
    if plan.strategy.value.basic:
        return "basic narrowing that normalises between steps may miss solutions"
    if not plan.normalise.is_bundled:
        return f"{plan.normalise} is a plug-in that nrw has no theorem about"
    missing = _missing(plan, ("unconditional", *_CONVERGENT), True, budget)
    return (
        missing and f"normalising keeps every solution on confluent, terminating rules; {missing}"
    )


def _missing(plan: Plan, wanted: Iterable[Fact], whole: bool, budget: Budget) -> str | None:
    """The first of the facts that is not proved, as the end of a sentence."""
    for fact in sorted(wanted, key=lambda fact: _CHEAPEST_FIRST.get(fact, 0)):
        finding = plan.facts.about(fact, whole=whole, budget=budget)
        if not finding:
            are = "are not" if finding.answer == "no" else "are not known to be"
            return f"these {are} {fact}" + (f" ({finding.reason})" if finding.reason else "")
    return None


def _of_narrowing(plan: Plan, strategy: NarrowingStrategy, budget: Budget) -> Verdict:
    name, whole = f"{plan.strategy.name} narrowing", not strategy.lazy
    if not strategy.complete:
        return Verdict(False, f"{name} is not complete in general")
    if missing := _missing(plan, ["unconditional"], whole, budget):
        return Verdict(False, f"{name} is known to be complete for unconditional rules; {missing}")
    if strategy.lazy and not all(equation.strict for equation in plan.query.equations):
        return Verdict(False, f"{name} is complete for strict equations (=:=), and not for =")
    claims = [_by_theorem(plan, name, theorem, whole, budget) for theorem in strategy.complete]
    best = max(claims, key=lambda claim: claim.complete)
    if plan.shares and (not best.complete or plan.query.system.semantics == "functional-logic"):
        rules = _listed(strategy.applies)
        reason = f"{name} is complete for strict equations on {rules} rules, under call-time choice"
        return Verdict(True, reason)
    return best


def _by_theorem(plan: Plan, name: str, theorem: Theorem, whole: bool, budget: Budget) -> Verdict:
    equations = "" if whole else " for strict equations"
    claim = f"{name} is complete{equations} on {_listed(theorem.properties)} rules"
    if theorem.restriction:
        is_sorted = "total" in theorem.properties and has_sorts(plan.query.system)
        claim += f", {theorem.restriction}" + (" of the declared sorts" if is_sorted else "")
    # An extra variable is a choice that no critical pair shows.
    missing = _missing(plan, ("free of extra variables", *theorem.properties), whole, budget)
    return Verdict(not missing, f"{claim}, but {missing}" if missing else claim)


def _listed(words: tuple[str, ...]) -> str:
    return ", ".join(words)
