"""Reducing a term to its normal form, on whichever engine gives the strategy's result."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from nrw import machine
from nrw.display import repr_html
from nrw.errors import NrwError, did_you_mean
from nrw.limits import DEFAULT_MEMORY, Budget, Limit, LimitReached
from nrw.rules.conditions import has_plain_conditions, single_valued
from nrw.rules.derivation import Derivation, TraceStep, readable_names
from nrw.rules.finding import abridged, is_larger, quote
from nrw.rules.rewriting import Recorder, ReductionStrategy, Rewriter, as_reduction_strategy, finish
from nrw.rules.system import System
from nrw.running import registry
from nrw.terms import Symbol, Term, size, substitute

ENGINES = ("auto", "machine", "relational")
MOST_SYMBOLS_SHOWN_AT_A_LIMIT = 10_000
MOST_SYMBOLS_SHOWN = 100_000_000
_TOO_LARGE = f"the normal form has over {MOST_SYMBOLS_SHOWN:,} symbols to print"
_FEW_STEPS = 10_000
_MOST_TREES = 10_000


@dataclass(frozen=True, repr=False)
class Reduction:
    """At a limit, `term` is the last term reached. The machine keeps none, and gives the first."""

    term: Term
    status: Literal["normal-form"] | Limit
    steps: int
    strategy: str
    engine: str
    system: System
    trace: Derivation | None = None
    _text: str | None = None
    """The normal form as the machine printed it, for the command line. `term` is then the first."""

    _repr_html_ = repr_html

    def __repr__(self) -> str:
        return f"<Reduction {self.status} in {self.steps} steps: {quote(self.system, self.term)}>"

    def __str__(self) -> str:
        if self._text is not None:
            return self._text
        term = self.term
        if self.status != "normal-form":
            term = abridged(term, MOST_SYMBOLS_SHOWN_AT_A_LIMIT)
        elif is_larger(term, 2_000_000) and size(term) > MOST_SYMBOLS_SHOWN:
            raise NrwError(_TOO_LARGE)
        return self.system.notation.show(substitute(term, readable_names(term)))

    def as_json(self) -> dict[str, Any]:
        data = {"term": str(self), "status": self.status, "steps": self.steps}
        data |= {"strategy": self.strategy, "engine": self.engine}
        return data if self.trace is None else data | {"trace": self.trace.as_json()}


class ReductionPlan(NamedTuple):
    system: System
    term: Term
    strategy: ReductionStrategy
    engine: str
    trace: bool


def with_trees(system: System, choices: Mapping[str, int]) -> System:
    """The system in which each named function uses its nth definitional tree, counted from 1."""
    chosen: dict[Symbol, int] = {}
    functions = [*system.definitions, *system.library]
    for name, number in choices.items():
        symbols = [s for s in functions if name in (s[0], f"{s[0]}/{s[1]}")]
        if not symbols:
            hint = did_you_mean(name, (s[0] for s in functions))
            raise NrwError(f"{system.name} has no function called {name}{hint}")
        if not 1 <= number <= _MOST_TREES:
            raise NrwError(f"definitional trees are numbered from 1 to at most {_MOST_TREES}")
        chosen |= dict.fromkeys(symbols, number - 1)
    system = replace(system, tree_choices={**system.tree_choices, **chosen})
    for symbol in chosen:
        if system.tree(symbol) is None:
            raise NrwError(f"{symbol[0]} has no definitional tree")
    return system


def read_term(system: System, term: str | Term) -> tuple[System, Term]:
    """The term to rewrite and its system. What rules alone cannot evaluate is refused."""
    if system.semantics == "clauses":
        raise NrwError("a Prolog program has goals to solve, not terms to rewrite: use solve")
    if isinstance(term, str):
        notation = system.notation
        if notation.language == "python":
            from nrw.syntax.kites import KitesNotation

            notation = KitesNotation()
        system, term = notation.read_term(term, system)
    elif not isinstance(term, Term):
        raise NrwError(f"expected a term or its text, not {type(term).__name__}")
    if system.semantics == "functional-logic":
        from nrw.relational.first_order import first_order_system

        system = first_order_system(system, term)
    return system, term


def reduction_strategy_for(system: System, term: Term, wanted: object) -> ReductionStrategy:
    """The strategy that `wanted` names, if it applies to the rules that the term reaches."""

    def named(name: object) -> ReductionStrategy:
        plugin = registry.find("reduction", name)
        if not callable(plugin.value):
            raise NrwError(f"{plugin.name} is not a reduction strategy")
        strategy = as_reduction_strategy(plugin.value)
        return strategy if plugin.is_bundled else replace(strategy, name=plugin.name)

    if wanted == "auto" and system.notation.language == "rec":
        return named("leftmost-innermost")
    strategy = named("needed" if wanted == "auto" else wanted)
    with registry.blaming(f"the reduction strategy {strategy.name} failed"):
        refusal = strategy.refusal(system.restricted_to(term))
    if refusal and wanted != "auto":
        raise NrwError(f"{strategy.name} does not apply: {refusal}; parallel-outermost does")
    return named("parallel-outermost") if refusal else strategy


def _machine_obstacle(system: System, term: Term, strategy: ReductionStrategy) -> str | None:
    """Why the machine might not reach the same normal form as the strategy."""
    if not registry.find("reduction", strategy).is_bundled:
        return f"it cannot run the plug-in {strategy.name}"
    reached = system.restricted_to(term)
    if reached.variable_rules:
        return "a left side is a bare variable"
    if strategy.kind == "innermost":
        has_one_result = single_valued(system)
        for rule in reached.rules:
            if not has_plain_conditions(system, rule):
                why = "has an extra variable, or a function on the right of a condition"
                return f"{system.notation.show_rule(rule)} {why}"
            sides = [s for c in rule.conditions if c.kind != "differ" for s in (c.left, c.right)]
            if system.notation.language != "rec" and not all(map(has_one_result, sides)):
                return f"a condition of {system.notation.show_rule(rule)} may need a search"
        return None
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
    if engine not in ENGINES:
        raise NrwError(f"there is no engine called {engine}; there are {', '.join(ENGINES)}")
    if max_steps is not None and max_steps < 0:
        raise NrwError("max_steps cannot be negative")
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
        if focus:
            term = finish(rewriter.reducing(focus, (on_step or steps.append) if trace else None))
        elif spell:
            text = machine.normal_form_text(
                system, term, is_eager, budget, spell, MOST_SYMBOLS_SHOWN
            )
            if text is None:
                raise NrwError(_TOO_LARGE)
        else:
            term = machine.normal_form(system, term, is_eager, budget)
    except (LimitReached, MemoryError) as limit:
        status = limit.status if isinstance(limit, LimitReached) else "memory-limit"
        term = focus.whole if focus else term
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
