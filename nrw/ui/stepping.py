"""A reduction that a person steers, in the lab or the REPL, with every step kept for undoing."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rewriting.derivation import Rewrite, rule_label
from nrw.rewriting.focus import Focus
from nrw.rewriting.rewriter import Rewriter, contract
from nrw.rules.quoting import how_many, quote_rule, readable_names
from nrw.rules.system import System
from nrw.running.reducing import reduction_strategy_for
from nrw.running.requests import read_term
from nrw.terms import Position, Term, show_position, substitute
from nrw.trampoline import pausing

_REWRITES_DESCRIBED = 3
_LONGEST_POSITION = 24


class Stage(NamedTuple):
    term: Term
    steps: int = 0
    """Rules applied since the start."""
    positions: tuple[Position, ...] = ()
    """Where the stage before was rewritten to give this one."""
    how: str = ""


class Stepper:
    def __init__(self, system: System, text: str) -> None:
        self.system, term = read_term(system, text)
        self.stages = [Stage(term)]
        self.opened: set[Position] = set()
        """The folds that the person has opened."""
        self._run: tuple[Focus, Iterator[None], Rewriter, Stage] | None = None

    @property
    def term(self) -> Term:
        return self.stages[-1].term

    def rewriter(self, budget: Budget, strategy: str | None = None) -> Rewriter:
        if strategy is None:
            return Rewriter(self.system, budget)
        chosen = reduction_strategy_for(self.system, self.stages[0].term, strategy)
        return Rewriter(self.system, budget, chosen)

    def describe(self, rewrites: Sequence[Rewrite]) -> str:
        parts = [
            f"at {short_position(r.position)} by {rule_label(self.system, r.rule)}: "
            + quote_rule(self.system, r.rule)
            for r in rewrites[:_REWRITES_DESCRIBED]
        ]
        more = len(rewrites) - len(parts)
        return "; ".join(parts) + (f"; and at {more:,} more" if more else "")

    def take(self, rewrites: Sequence[Rewrite]) -> None:
        """Contract these disjoint redexes, as one step to undo."""
        term, positions = self.term, tuple(rewrite.position for rewrite in rewrites)
        for rewrite in rewrites:
            term = contract(term, rewrite)
        steps = self.stages[-1].steps + len(rewrites)
        self.stages.append(Stage(_named(term), steps, positions, self.describe(rewrites)))

    def undo(self) -> bool:
        """Whether there was a step to take back."""
        return len(self.stages) > 1 and bool(self.stages.pop())

    def start_run(self, rewriter: Rewriter) -> None:
        focus = rewriter.focus(self.term)
        self._run = focus, pausing(rewriter.reducing(focus)), rewriter, self.stages[-1]

    def continue_run(self, seconds: float) -> bool:
        """Whether the run has reached a normal form. All of one run is one step to undo."""
        if self._run is None:
            raise NrwError("no run is under way")
        # An interruption may leave the run half way through a step, so it is put back only after.
        run, self._run = self._run, None
        focus, pauses, rewriter, origin = run
        deadline = time.monotonic() + seconds
        is_normal = not any(time.monotonic() > deadline for _ in pauses)
        if steps := rewriter.budget.steps:
            how = f"{how_many(steps, 'step')} by {rewriter.strategy.name}"
            stage = Stage(_named(focus.whole), origin.steps + steps, (), how)
            self.stages[len(self.stages) - (self.stages[-1] is not origin) :] = [stage]
        self._run = None if is_normal else run
        return is_normal


def _named(term: Term) -> Term:
    return substitute(term, readable_names(term))


def short_position(position: Position) -> str:
    if len(position) <= _LONGEST_POSITION:
        return show_position(position)
    return f"{show_position(position[:8])}… (depth {len(position):,})"
