"""Holds the answers of runs against the oracle."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

from nrw.rules import primitives
from nrw.rules.index import Index
from nrw.rules.query import Query
from nrw.rules.quoting import is_larger, quote_all
from nrw.running.answers import Answer
from nrw.study.oracle.effort import HOLDS
from nrw.study.oracle.judge import Claim, Examination, Oracle, has_choices, row_of
from nrw.study.records import OracleReport, Settings
from nrw.study.rows import VALUE, Shown
from nrw.terms import App, Term, match, size, substitute, unifiable

_LARGEST_EXAMINED = 2000
_LARGEST_COMPARED = 300
_FUEL_FOR_ANSWERS = 150_000
_MOST_FROM_ANSWERS = 50


def claim_of(answer: Answer) -> Claim:
    return Claim(row_of(answer.bindings.values(), answer.value), answer.constraints)


def shown(query: Query, row: App) -> Shown:
    """A solution or an answer in the file's notation."""
    *texts, value = quote_all(query.system, *row.args, as_bindings=True)
    bindings = dict(zip(map(repr, query.unknowns), texts, strict=True))
    return bindings if row.args[-1] in (HOLDS, primitives.TRUE) else bindings | {VALUE: value}


class Finds(NamedTuple):
    """The answers of one run."""

    claims: Sequence[Claim]
    is_exhaustive: bool = False
    shares: bool = False


class Judge:
    """The oracle's view of one goal under one meaning, shared by all the runs that have it."""

    def __init__(
        self,
        query: Query,
        call_time: bool,
        runs: Sequence[Finds] = (),
        settings: Settings | None = None,
        stopped: Callable[[], bool] = lambda: False,
    ) -> None:
        settings = settings or Settings()
        self.query = query
        query = query.system.language.without_effects(query)
        self._oracle = Oracle(query, call_time)
        self._survey = self._oracle.survey(settings.size, settings.candidates, stopped)
        self._examined = self._examine({c: None for run in runs for c in run.claims}, stopped)
        self.solutions = self._survey.solutions + self._from_answers(runs)
        self.shown = cache(partial(shown, query))
        self._covered: dict[Claim, frozenset[int]] = {}

    def _examine(
        self, claims: Collection[Claim], stopped: Callable[[], bool]
    ) -> dict[Claim, Examination]:
        last_fuel = self._oracle.fuel_used + _FUEL_FOR_ANSWERS
        examined = {}
        for symbols, claim in sorted(((size(c.term), c) for c in claims), key=lambda pair: pair[0]):
            if symbols > _LARGEST_EXAMINED or self._oracle.fuel_used > last_fuel or stopped():
                break
            examined[claim] = self._oracle.examine(claim, _FUEL_FOR_ANSWERS // 3 // len(claims))
        return examined

    def _from_answers(self, runs: Sequence[Finds]) -> list[App]:
        """Solutions too large for the survey. Those that a finished search lacks matter most."""
        known = set(self._survey.solutions)
        confirmed = (s for examination in self._examined.values() for s in examination.solutions)
        new = [solution for solution in dict.fromkeys(confirmed) if solution not in known]
        finished = {frozenset(run.claims) for run in runs if run.is_exhaustive}
        lost = [s for s in new if any(not _covers(claims, s) for claims in finished)]
        room = max(0, _MOST_FROM_ANSWERS - len(known))
        return list(dict.fromkeys([*lost[:_MOST_FROM_ANSWERS], *new[:room]]))

    @cached_property
    def report(self) -> OracleReport:
        survey = self._survey
        meaning = "call-time choice" if self._oracle.call_time else "plain rewriting"
        return OracleReport(
            meaning if self.query.system.language.rewrites else "resolution",
            len(self.solutions),
            survey.candidates,
            survey.undecided,
            survey.size if self.query.unknowns else 0,
            len(self.solutions) - len(survey.solutions),
        )

    def covered_by(self, claim: Claim) -> frozenset[int]:
        """Which of the solutions are its instances."""
        if claim not in self._covered:
            numbered = enumerate(self.solutions)
            self._covered[claim] = frozenset(n for n, found in numbered if claim.covers(found))
        return self._covered[claim]

    def missed_by(self, claims: Iterable[Claim]) -> list[App]:
        covered = frozenset().union(*map(self.covered_by, claims))
        return [solution for n, solution in enumerate(self.solutions) if n not in covered]

    def examination(self, claim: Claim) -> Examination:
        return self._examined.get(claim, Examination(False))

    def wrong(self, claims: Iterable[Claim]) -> list[dict[str, Shown]]:
        """The answers that are refuted, each with an instance that is no solution."""
        return [
            {"answer": self.shown(claim.term), "instance": self.shown(refuted)}
            for claim in claims
            if (refuted := self.examination(claim).refuted) is not None
        ]

    def count_subsumed(self, claims: Iterable[Claim]) -> int:
        """How many of the distinct answers are an instance of another."""
        small = [c for c in dict.fromkeys(claims) if not is_larger(c.term, _LARGEST_COMPARED)]
        general = Index((claim.term, claim) for claim in small if not claim.term.ground)
        return sum(
            any(
                other is not claim and _is_instance(claim, other)
                for other in general.matching(claim.term)
            )
            for claim in small
        )


def _covers(claims: Iterable[Claim], solution: Term) -> bool:
    return any(claim.covers(solution) for claim in claims)


def _is_instance(special: Claim, general: Claim) -> bool:
    found = match(general.term, special.term)
    if found is None:
        return False
    kept = {frozenset(pair) for pair in special.different}
    for pair in general.different:
        left, right = (substitute(side, found) for side in pair)
        if frozenset((left, right)) not in kept and unifiable(left, right):
            return False
    return True


def missed_solutions(
    query: Query, runs: Sequence[tuple[bool, Sequence[Answer]]], seconds: float = 2.0
) -> list[tuple[list[Shown], OracleReport]]:
    """For each run, as its `plan.shares` and its answers: what it missed, and how far we looked."""
    deadline = time.monotonic() + seconds
    finds = [Finds(list(map(claim_of, answers)), shares=shares) for shares, answers in runs]
    judges = judges_for(query, finds, Settings(), lambda: time.monotonic() > deadline)
    return [
        ([shown(query, solution) for solution in judge.missed_by(found.claims)], judge.report)
        for judge, found in zip(judges, finds, strict=True)
    ]


def judges_for(
    query: Query, runs: Sequence[Finds], settings: Settings, stopped: Callable[[], bool]
) -> list[Judge]:
    """The judge of each run. Runs with one meaning get the same."""
    matters = has_choices(query)
    judges = {}
    for call_time in dict.fromkeys(run.shares and matters for run in runs):
        alike = [run for run in runs if (run.shares and matters) == call_time]
        judges[call_time] = Judge(query, call_time, alike, settings, stopped)
    return [judges[run.shares and matters] for run in runs]
