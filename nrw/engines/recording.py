"""The record of one branch's steps, kept only for traces and narrowing trees."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from nrw.engines.streams.state import State
from nrw.rewriting.derivation import AND, Derivation, Rewrite, TraceStep
from nrw.rewriting.rewriter import contract
from nrw.rules.system import System
from nrw.terms import App, Substitution, Term, Var, substitute, variables

Observer: TypeAlias = Callable[["Record"], None]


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
        self, rewrites: Sequence[Rewrite], bindings: Substitution, conditions: tuple[Term, ...] = ()
    ) -> Record:
        goal = substitute(self.step.result, bindings)
        for rewrite in rewrites:
            goal = contract(goal, rewrite)
        assert isinstance(goal, App)
        goal = App(AND, goal.args + conditions)
        return self.then(TraceStep(tuple(rewrites), goal, bindings))

    def derivation(self) -> Derivation:
        steps, record = [], self
        while record.before:
            steps.append(record.step)
            record = record.before
        return Derivation(self.system, record.step.result, steps[::-1], True, self.calls_only)


def record_of(state: State) -> Record:
    assert isinstance(state.trace, Record)
    return state.trace


def bindings_of(state: State, unknowns: Iterable[Var]) -> dict[Var, Term]:
    return {v: term for v in unknowns if (term := state.resolve(v)) is not v}
