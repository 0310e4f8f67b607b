"""The record of one branch's steps, kept only for traces and narrowing trees."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from nrw.engines.plain.agenda import Pair
from nrw.errors import NrwError
from nrw.rewriting.derivation import AND, Derivation, Rewrite, TraceStep
from nrw.rewriting.rewriter import contract
from nrw.rules.rule import RELATIONS, Rule
from nrw.rules.system import System
from nrw.terms import App, Substitution, Term, Var, are_variants, match, substitute, variables

Observer: TypeAlias = Callable[["Record"], None]


def as_term(pairs: Iterable[Pair]) -> App:
    return App(AND, tuple(App(RELATIONS[pair.kind], pair.sides) for pair in pairs))


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """The last step of a branch. The first record has only the goal, as the result of no step."""

    system: System
    step: TraceStep
    before: Record | None = None
    observer: Observer | None = None
    calls_only: bool = False
    unknowns: Sequence[Var] = ()
    """With `calls_only`, the variables in the goal's unknowns that are still unbound."""

    @classmethod
    def start(
        cls, system: System, goal: Term, observer: Observer | None, calls_only: bool = False
    ) -> Record:
        record = cls(system, TraceStep((), goal), None, observer, calls_only, variables(goal))
        if observer:
            observer(record)
        return record

    def then(self, step: TraceStep, unknowns: Sequence[Var] = ()) -> Record:
        record = Record(self.system, step, self, self.observer, self.calls_only, unknowns)
        if self.observer:
            self.observer(record)
        return record

    def after(
        self, rewrites: Sequence[Rewrite], bindings: Substitution, conditions: Iterable[Pair] = ()
    ) -> Record:
        goal = substitute(self.step.result, bindings)
        for rewrite in rewrites:
            goal = contract(goal, rewrite)
        assert isinstance(goal, App)
        goal = App(AND, goal.args + as_term(conditions).args)
        return self.then(TraceStep(tuple(rewrites), goal, bindings))

    def derivation(self) -> Derivation:
        steps, record = [], self
        while record.before:
            steps.append(record.step)
            record = record.before
        return Derivation(self.system, record.step.result, steps[::-1], True, self.calls_only)


def original_rule(
    system: System, renamed: Rule, matcher: Substitution
) -> tuple[Rule, Substitution]:
    """The system's rule of which this is a variant, and the matcher in that rule's variables."""
    own = system.rules_for(renamed.lhs.symbol) if isinstance(renamed.lhs, App) else ()
    whole = App("", renamed.terms)
    variants = [r for r in (*own, *system.variable_rules) if are_variants(App("", r.terms), whole)]
    if not variants:
        shown = system.notation.show_rule(renamed)
        raise NrwError(f"the strategy gave a step by {shown}, which is not one of the rules")
    rule = next((r for r in variants if r.place == renamed.place), variants[0])
    return rule, match(App("", rule.terms), substitute(whole, matcher)) or {}
