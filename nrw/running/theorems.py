"""The provers for a search that was exhausted: theorems that its strategy's tree misses nothing."""

from __future__ import annotations

from collections.abc import Iterable

from nrw.engines.plan import Plan
from nrw.engines.strategy import NarrowingStrategy, Theorem
from nrw.limits import Budget
from nrw.proofs.facts import Fact
from nrw.rules.properties import has_sorts
from nrw.running.endings import Ending, Verdict

_CONVERGENT: tuple[Fact, ...] = ("terminating", "confluent")
_CHEAPEST_FIRST = {"total": 1, "terminating": 2, "confluent": 3}


def for_definite_clauses(plan: Plan, ending: Ending) -> Verdict | None:
    if plan.narrowing:
        return None
    doubt = _doubt(plan, ending)
    return Verdict(not doubt, doubt or "resolution is complete for definite clauses")


def as_the_strategy_declares(plan: Plan, ending: Ending) -> Verdict | None:
    strategy = plan.narrowing
    if not strategy or (plan.follows_trees and plan.query.system.language.has_call_time_choice):
        return None
    if doubt := _doubt_about_narrowing(plan, strategy, ending):
        return Verdict(False, doubt)
    claims = (
        _by_theorem(plan, each, not strategy.lazy, ending.budget) for each in strategy.complete
    )
    return max(claims, key=lambda claim: claim.complete)


def under_call_time_choice(plan: Plan, ending: Ending) -> Verdict | None:
    strategy = plan.narrowing
    if not strategy or not plan.follows_trees:
        return None
    doubt = _doubt_about_narrowing(plan, strategy, ending)
    claim = f"{_name(plan)} is complete for strict equations on {', '.join(strategy.applies)} rules"
    return Verdict(not doubt, doubt or f"{claim}, under call-time choice")


def _name(plan: Plan) -> str:
    return f"{plan.strategy.name} narrowing"


def _doubt(plan: Plan, ending: Ending) -> str | None:
    """What keeps any theorem about the strategy from being used."""
    if doubt := ending.why_not_exhaustive(plan):
        return doubt
    if not plan.strategy.is_bundled:
        return f"{plan.strategy} is a plug-in that nrw has no theorem about"
    if plan.equality_rules:
        return "the rules for =:= enumerate only the constructors that they know"
    if ending.budget.has_met_chance:
        return "arithmetic met a random number or a clock, so another run may give other answers"
    return plan.query.system.language.why_incomplete(plan.query, plan.manner)


def _doubt_about_narrowing(plan: Plan, strategy: NarrowingStrategy, ending: Ending) -> str | None:
    if doubt := _doubt(plan, ending) or _doubt_about_normalising(plan, strategy, ending.budget):
        return doubt
    if not strategy.complete:
        return f"{_name(plan)} is not complete in general"
    if missing := _missing(plan, ["unconditional"], not strategy.lazy, ending.budget):
        return f"{_name(plan)} is known to be complete for unconditional rules; {missing}"
    if strategy.lazy and not all(equation.strict for equation in plan.query.equations):
        return f"{_name(plan)} is complete for strict equations (=:=), and not for ="
    return None


def _doubt_about_normalising(plan: Plan, strategy: NarrowingStrategy, budget: Budget) -> str | None:
    if plan.normalise is None:
        return None
    if strategy.basic:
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


def _by_theorem(plan: Plan, theorem: Theorem, whole: bool, budget: Budget) -> Verdict:
    equations = "" if whole else " for strict equations"
    claim = f"{_name(plan)} is complete{equations} on {', '.join(theorem.properties)} rules"
    if theorem.restriction:
        is_sorted = "total" in theorem.properties and has_sorts(plan.query.system)
        claim += f", {theorem.restriction}" + (" of the declared sorts" if is_sorted else "")
    # An extra variable is a choice that no critical pair shows.
    missing = _missing(plan, ("free of extra variables", *theorem.properties), whole, budget)
    return Verdict(not missing, f"{claim}, but {missing}" if missing else claim)
