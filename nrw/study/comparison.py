"""Runs every strategy and search on one goal, and holds each against the oracle."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from nrw.engines.plan import Plan
from nrw.engines.plugins import Kind, Plugin
from nrw.engines.strategy import Resolution
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.proofs.facts import Fact, Facts
from nrw.rules.finding import Finding
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.running import registry
from nrw.running.answers import Summary
from nrw.running.planning import plan
from nrw.running.requests import AnyGoal, as_query
from nrw.running.solving import Run
from nrw.study.coverage import Finds, Judge, claim_of, judges_for
from nrw.study.misses import Attempt, classify
from nrw.study.oracle.judge import Claim
from nrw.study.records import Comparison, Settings
from nrw.study.rows import Miss, Row
from nrw.terms import App

_ORACLE_SECONDS = 20.0
"""For each thousand candidates. Its fuel ends the oracle long before, unless terms grow huge."""
_TEXTBOOK_ORDER = (
    *("standard", "basic", "innermost", "outermost", "leftmost-outermost"),
    *("lazy", "needed", "weakly-needed", "resolution", "fair", "dfs", "bfs", "iddfs"),
)
_WORST_FIRST: tuple[Miss, ...] = ("for-good", "unknown", "budget")


class _FactsAskedOnce(Facts):
    """A proof that ran out of time for one run would do so for the next."""

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self._asked: dict[tuple[Fact, bool], Finding] = {}

    def about(self, fact: Fact, *, whole: bool = False, **limits: Any) -> Finding:
        if (fact, whole) not in self._asked:
            self._asked[fact, whole] = super().about(fact, whole=whole, **limits)
        return self._asked[fact, whole]


def compare(
    system: System,
    goal: AnyGoal,
    *,
    strategies: Sequence[object] = (),
    searches: Sequence[object] = (),
    **settings: Any,
) -> Comparison:
    """Run each strategy under each search on the same budget, and see what each one misses.

    Installed names in `strategies` or `searches` select. Other plug-ins, as `"file.py:name"` or
    themselves, join the selection, or all the installed ones if there is none. The other keywords
    are `max_steps`, `timeout`, `max_memory` and `max_answers` for each run, `size` and `candidates`
    for the oracle, and `engine` and `sharing` as for `solve`.
    """
    query = as_query(system, goal)
    text = goal if isinstance(goal, str) else goal_text(query)
    return compare_runs(query, text, strategies, searches, Settings(**settings))


def goal_text(query: Query) -> str:
    show = query.system.notation.show
    if query.expression is not None:
        return show(query.expression)
    return " & ".join(f"{show(a)} {'=:=' if s else '='} {show(b)}" for a, b, s in query.equations)


def chosen(kind: Kind, wanted: Sequence[object]) -> list[object]:
    asked: list[object] = [wanted] if isinstance(wanted, str) else list(dict.fromkeys(wanted))
    rank = {name: number for number, name in enumerate(_TEXTBOOK_ORDER)}
    installed = sorted(registry.names(kind), key=lambda name: (rank.get(name, len(rank)), name))
    return asked if any(each in installed for each in asked) else [*installed, *asked]


def applicable(
    query: Query, strategies: Sequence[object], searches: Sequence[object], settings: Settings
) -> tuple[list[Plan], dict[str, str]]:
    """The runs that can be made, and why the others cannot. With none, that is an error."""
    skipped: dict[str, str] = {}
    narrowings = _loaded("narrowing", strategies, skipped)
    procedures = _loaded("search", searches, skipped)
    has_clauses = not query.system.language.rewrites
    facts, plans, refusals = _FactsAskedOnce(query), [], []
    for strategy in narrowings:
        refused = {}
        for search in procedures:
            try:
                made = plan(
                    query,
                    strategy=strategy,
                    search=search,
                    engine=settings.engine,
                    sharing=settings.sharing,
                    studies_plugins=settings.engine != "machine",
                )
                Run(made, Budget())  # Some refusals come only when the goal is built.
                plans.append(replace(made, facts=facts))
            except NrwError as refusal:
                refused[f"{strategy.name} under {search.name}"] = refusal.message
                refusals.append(refusal)
        if len(refused) < len(procedures):
            skipped |= refused
        elif refused and isinstance(strategy.value, Resolution) == has_clauses:
            skipped[strategy.name] = next(iter(refused.values()))
    if not plans:
        raise refusals[-1] if refusals else NrwError("no strategy or search can be loaded")
    return plans, skipped


def _loaded(kind: Kind, wanted: Sequence[object], skipped: dict[str, str]) -> list[Plugin[object]]:
    """A broken plug-in is an error only if it was asked for."""
    plugins = []
    for each in chosen(kind, wanted):
        try:
            plugins.append(registry.find(kind, each))
        except NrwError as error:
            if each in wanted:
                raise
            skipped[str(each)] = str(error)
    return plugins


@dataclass(frozen=True)
class Finished:
    """A run that has ended."""

    plan: Plan
    summary: Summary
    claims: list[Claim]
    found_at: list[int]

    @property
    def finds(self) -> Finds:
        return Finds(self.claims, self.summary.status == "exhausted", self.plan.shares)


def run_to_end(made: Plan, settings: Settings, stop: threading.Event) -> Finished:
    def obey(budget: Budget) -> None:
        if stop.is_set():
            budget.interrupt()

    budget = Budget(settings.max_steps, settings.timeout, settings.max_memory, obey)
    claims, found_at = [], []
    try:
        run = Run(made, budget, settings.max_answers)
        for answer in run:
            claims.append(claim_of(answer))
            found_at.append(answer.steps)
        summary = run.summary
    except NrwError as error:
        names = made.strategy.name, made.search.name, made.engine
        summary = Summary("error", False, str(error), len(claims), budget.steps, 0, *names)
    return Finished(made, summary, claims, found_at)


def compare_runs(
    query: Query,
    goal: str,
    strategies: Sequence[object],
    searches: Sequence[object],
    settings: Settings,
    *,
    stop: threading.Event | None = None,
    on_start: Callable[[str, str], None] = lambda strategy, search: None,
    failed: Sequence[Row] = (),
) -> Comparison:
    """`on_start` hears of each run before it starts. The `failed` ones are not tried again."""
    stop = stop or threading.Event()
    plans, skipped = applicable(query, strategies, searches, settings)
    known = {(row.strategy, row.search): row for row in failed}
    outcomes: list[Finished | Row] = []
    for made in plans:
        names = made.strategy.name, made.search.name
        if not stop.is_set():
            on_start(*names)
            outcomes.append(known.get(names) or run_to_end(made, settings, stop))
    on_start("", "")
    runs = [outcome for outcome in outcomes if isinstance(outcome, Finished)]
    stopped = _oracle_clock(settings, stop)
    judges = judges_for(query, [run.finds for run in runs], settings, stopped)
    attempts = [
        Attempt(run.plan, run.summary, judge.missed_by(run.claims))
        for run, judge in zip(runs, judges, strict=True)
    ]
    broken = (run.summary for run in runs if run.summary.status in ("error", "memory-limit"))
    untrusted = {row.strategy for row in failed} | {summary.strategy for summary in broken}
    kinds = classify(attempts, lambda name: stopped() or name in untrusted)
    judged = map(_row, runs, judges, kinds)
    rows = [next(judged) if isinstance(outcome, Finished) else outcome for outcome in outcomes]
    reports = [judge.report for judge in dict.fromkeys(judges)]
    return Comparison(query.system.name, goal, rows, reports, skipped)


def _oracle_clock(settings: Settings, stop: threading.Event) -> Callable[[], bool]:
    """After a stop the oracle still gets a moment, or there would be nothing to report."""
    started = time.monotonic()
    allowed = min(_ORACLE_SECONDS * max(1, settings.candidates / 1000), 100)
    return lambda: time.monotonic() - started > (0.2 if stop.is_set() else allowed)


def _row(run: Finished, judge: Judge, kinds: dict[App, Miss]) -> Row:
    summary = run.summary
    covered: set[int] = set()
    curve: dict[int, int] = {}
    for claim, steps in zip(run.claims, run.found_at, strict=True):
        if not judge.covered_by(claim) <= covered:
            covered |= judge.covered_by(claim)
            curve[steps] = len(covered)
    missed = sorted(kinds, key=lambda solution: _WORST_FIRST.index(kinds[solution]))
    distinct = dict.fromkeys(run.claims)
    return Row(
        summary.strategy,
        summary.search,
        summary.status,
        summary.answers,
        summary.steps,
        summary.complete,
        summary.reason,
        summary.engine,
        meaning=judge.report.meaning,
        solutions=len(judge.solutions),
        covered=len(covered),
        missed=[judge.shown(solution) for solution in missed],
        miss=kinds[missed[0]] if missed else None,
        missed_for_good=list(kinds.values()).count("for-good"),
        missed_for_budget=list(kinds.values()).count("budget"),
        wrong=judge.wrong(distinct),
        unchecked=sum(not judge.examination(claim).decided for claim in run.claims),
        repeated=len(run.claims) - len(distinct),
        subsumed=judge.count_subsumed(distinct),
        first_answer=run.found_at[0] if run.found_at else None,
        peak_frontier=summary.peak_frontier,
        curve=[list(point) for point in curve.items()],
    )
