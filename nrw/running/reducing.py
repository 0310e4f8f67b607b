"""Reducing a term to its normal form, on whichever engine gives the strategy's result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple
from weakref import WeakKeyDictionary

from nrw.display import repr_html
from nrw.engines import machine
from nrw.engines.plugins import blaming
from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget, Limit, LimitReached, fewer_collections, limit_of
from nrw.rewriting.conditions import has_plain_conditions, single_valued
from nrw.rewriting.derivation import Derivation, TraceStep
from nrw.rewriting.rewriter import Recorder, ReductionStrategy, Rewriter, as_reduction_strategy
from nrw.rules.quoting import (
    MOST_SYMBOLS_PRINTED,
    abridged,
    quote,
    readable_names,
    require_printable,
    too_large,
)
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.running import registry
from nrw.running.requests import read_term, require_engine
from nrw.terms import Term, substitute
from nrw.trampoline import trampoline

_MOST_SYMBOLS_SHOWN_AT_A_LIMIT = 10_000
_FEW_STEPS = 10_000
_eager_obstacles: WeakKeyDictionary[System, str | None] = WeakKeyDictionary()


@dataclass(frozen=True, repr=False)
class Reduction:
    """At a limit, `term` is the last term reached. The machine keeps none, and gives the first."""

    term: Term
    status: Literal["normal-form"] | Limit
    steps: int
    strategy: str
    engine: str
    system: System
    derivation: Derivation | None = None
    _text: str | None = None
    """The normal form as text, for the command line. On the machine `term` is then the first."""

    _repr_html_ = repr_html

    def __repr__(self) -> str:
        return f"<Reduction {self.status} in {self.steps} steps: {quote(self.system, self.term)}>"

    def __str__(self) -> str:
        if self._text is not None:
            return self._text
        term = self.term
        if self.status != "normal-form":
            term = abridged(term, _MOST_SYMBOLS_SHOWN_AT_A_LIMIT)
        return _shown(self.system, term)

    def as_json(self) -> dict[str, Any]:
        data = {"term": str(self), "status": self.status, "steps": self.steps}
        data |= {"strategy": self.strategy, "engine": self.engine}
        return data if self.derivation is None else data | {"trace": self.derivation.as_json()}


def _shown(system: System, term: Term) -> str:
    require_printable(term, "the normal form")
    return system.notation.show(substitute(term, readable_names(term)))


class ReductionPlan(NamedTuple):
    system: System
    term: Term
    strategy: ReductionStrategy
    engine: str
    trace: bool


def reduction_strategy_for(system: System, term: Term, wanted: object) -> ReductionStrategy:
    """The strategy that `wanted` names, if it applies to the rules that the term reaches."""

    def named(name: object) -> ReductionStrategy:
        plugin = registry.find("reduction", name)
        if not callable(plugin.value):
            raise NrwError(f"{plugin.name} is not a reduction strategy")
        return replace(as_reduction_strategy(plugin.value), name=plugin.name)

    if wanted == "auto" and system.language.default_reduction:
        return named(system.language.default_reduction)
    strategy = named("needed" if wanted == "auto" else wanted)
    with blaming(f"the reduction strategy {strategy.name} failed"):
        refusal = strategy.refusal(system.restricted_to(term))
    if refusal and wanted != "auto":
        raise NrwError(f"{strategy.name} does not apply: {refusal}; parallel-outermost does")
    return named("parallel-outermost") if refusal else strategy


def _eager_obstacle(system: System, rules: Sequence[Rule]) -> str | None:
    has_one_result = single_valued(system)
    for rule in rules:
        if not has_plain_conditions(system, rule):
            why = "has an extra variable, or a function on the right of a condition"
            return f"{system.notation.show_rule(rule)} {why}"
        sides = [s for c in rule.conditions if c.kind != "differ" for s in (c.left, c.right)]
        if not system.language.promises_confluence and not all(map(has_one_result, sides)):
            return f"a condition of {system.notation.show_rule(rule)} may need a search"
    return None


def _machine_obstacle(system: System, term: Term, strategy: ReductionStrategy) -> str | None:
    """Why the machine might not reach the same normal form as the strategy."""
    if registry.find("reduction", strategy).stand_in != "normal form":
        return f"it cannot run the plug-in {strategy.name}"
    if system.variable_rules:
        return "a left side is a bare variable"
    if strategy.kind == "innermost":
        if system not in _eager_obstacles:  # Once for all the terms of a file.
            _eager_obstacles[system] = _eager_obstacle(system, system.rules)
        if not _eager_obstacles[system]:
            return None
        return _eager_obstacle(system, system.restricted_to(term).rules)
    reached = system.restricted_to(term)
    if refusal := registry.find("reduction", "needed").value.refusal(reached):
        return f"it is lazy only by definitional trees, and {refusal}"
    if any(rule.extra_variables for rule in reached.rules):
        return "a rule has an extra variable"
    if not strategy.normalises(reached):
        return f"{strategy.name} may miss a normal form of these rules"
    return None


def plan_reduction(
    system: System,
    term: str | Term,
    strategy: object = "auto",
    engine: str = "auto",
    trace: bool = False,
    max_steps: int | None = None,
) -> ReductionPlan:
    """Settle the strategy and the engine, or refuse."""
    require_engine(engine)
    system, term = read_term(system, term)
    chosen = reduction_strategy_for(system, term, strategy)
    # Whoever allows only a few steps wants the strategy's own, and the term that they lead to.
    is_short = max_steps is not None and max_steps <= _FEW_STEPS
    if engine == "relational" or (engine == "auto" and is_short):
        return ReductionPlan(system, term, chosen, "relational", trace)
    obstacle = "it keeps no trace" if trace else _machine_obstacle(system, term, chosen)
    obstacle = obstacle or machine.why_unavailable()
    if obstacle and engine == "machine":
        raise NrwError(f"the machine cannot do this reduction: {obstacle}")
    return ReductionPlan(system, term, chosen, "relational" if obstacle else "machine", trace)


@fewer_collections
def run_reduction(
    plan: ReductionPlan, budget: Budget, on_step: Recorder | None = None, only_text: bool = False
) -> Reduction:
    """Carry a plan out. If it has a trace, `on_step` gets the steps in place of the result."""
    system, term, strategy, engine, trace = plan
    status: Literal["normal-form"] | Limit = "normal-form"
    steps: list[TraceStep] = []
    rewriter = Rewriter(system, budget, strategy)
    focus = None if engine == "machine" else rewriter.focus(term)
    is_eager, text = strategy.kind == "innermost", None
    spell = system.notation.prefix_spelling() if only_text and term.ground else None
    try:
        with budget:
            if focus:
                record = (on_step or steps.append) if trace else None
                term = trampoline(rewriter.reducing(focus, record))
            elif spell:
                from nrw.engines.machine.reduction import normal_form_text

                text = normal_form_text(system, term, is_eager, budget, spell, MOST_SYMBOLS_PRINTED)
                if text is None:
                    raise too_large("the normal form")
            else:
                from nrw.engines.machine.reduction import normal_form

                term = normal_form(system, term, is_eager, budget)
            if only_text and text is None:
                text = _shown(system, term)
    except (LimitReached, MemoryError) as limit:
        status = limit_of(limit)
        term = focus.whole if focus else plan.term
    derivation = Derivation(system, plan.term, steps) if trace and not on_step else None
    return Reduction(term, status, budget.steps, strategy.name, engine, system, derivation, text)


def reduce(
    system: System,
    term: str | Term,
    *,
    strategy: object = "auto",
    engine: str = "auto",
    trace: bool = False,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
    on_progress: Callable[[Budget], None] | None = None,
) -> Reduction:
    """Rewrite a term until no rule applies, or until a limit.

    `strategy` is a name, `"file.py:name"` or the plug-in itself.
    """
    budget = Budget(max_steps, timeout, max_memory, on_progress)
    return run_reduction(plan_reduction(system, term, strategy, engine, trace, max_steps), budget)
