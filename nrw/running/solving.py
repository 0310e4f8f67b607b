"""`solve`, and the run that it starts."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from typing import Any

from nrw.display import repr_html
from nrw.engines.choice import engine_for, goal_for
from nrw.engines.plan import Plan, checked_search
from nrw.engines.streams.nodes import SearchTree
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import drawn
from nrw.limits import (
    DEFAULT_MEMORY,
    Budget,
    Halted,
    LimitReached,
    fewer_collections,
    limit_of,
    require_count,
)
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.running.answers import Answer, Status, Summary, answer_in
from nrw.running.endings import Ending, Verdict
from nrw.running.planning import plan
from nrw.running.registry import find
from nrw.running.requests import AnyGoal, as_query
from nrw.running.scouting import scouted
from nrw.running.verdict import verdict


class Run:
    """The answers to one goal, each searched for when it is asked for, and then the summary."""

    _repr_html_ = repr_html

    def __init__(
        self, plan: Plan, budget: Budget, max_answers: int | None = None, distinct: bool = False
    ) -> None:
        self.plan = plan
        self.budget = budget
        self.status: Status = "answer-limit" if max_answers == 0 else "running"
        self.has_halted = False
        """Whether the program ended the run itself. The status is then `interrupted`."""
        self._max_answers = max_answers
        self._count = 0
        self._seen: set[Answer] | None = set() if distinct else None
        self._verdict: Verdict | None = None
        self._tree: SearchTree | None = None
        self._ticks = self._watched(self._start())
        budget.pause()

    @property
    def query(self) -> Query:
        """The goal as it was asked."""
        return self.plan.facts.query

    def __repr__(self) -> str:
        return f"<Run {self.status}: {self._count} answers, {self.budget.steps} steps>"

    def __iter__(self) -> Iterator[Answer]:
        return self

    def __next__(self) -> Answer:
        with fewer_collections, self.budget:
            for answer in self._ticks:
                if answer is not None:
                    return answer
        raise StopIteration

    def ticks(self) -> Iterator[Answer | None]:
        """The answers, with None in between for "no answer yet"."""
        return self.budget.drawing(self._ticks)

    def stop(self) -> None:
        """End the search soon, as interrupted. Any thread, or a signal handler, may call this."""
        self.budget.interrupt()

    def drop_answer(self, ending: BaseException) -> None:
        """A limit or Ctrl-C came while the last answer was printed. End the run without it."""
        self._count -= 1
        self.status = limit_of(ending)

    @property
    def summary(self) -> Summary:
        """How the run ended, and the verdict. Until it has ended, the status is `running`."""
        return summary_of(self.plan, self.budget, self.status, self._judged(), self._count)

    def _judged(self) -> Verdict:
        if self._verdict is not None:
            return self._verdict
        covered = self._tree is None or self._tree.covered  # With no tree, the engine searched.
        judged = verdict(self.plan, Ending(self.status, self.budget, covered))
        if self.status == "exhausted":
            self._verdict = judged
        return judged

    def _start(self) -> Iterator[Answer | None]:
        made = self.plan
        if made.search.stand_in != "fair":
            return self._search(made)
        return scouted(
            self._search(made),
            lambda: self._search(replace(made, search=find("search", "bfs"))),
            self.budget,
        )

    def _search(self, made: Plan) -> Iterator[Answer | None]:
        budget, goal = self.budget, goal_for(made, self.budget)
        if engine_for(made).searches_itself:
            states = drawn(goal(State()))
        else:
            tree = SearchTree(goal, budget)
            states, self._tree = tree.answers(checked_search(made.search)), self._tree or tree
        return (answer_in(made.query, s, budget.steps, made.trace) if s else None for s in states)

    def _watched(self, found: Iterator[Answer | None]) -> Generator[Answer | None, None, None]:
        try:
            if self.status != "running":
                return
            for answer in found:
                if answer is not None and self._is_new(answer):
                    self._count += 1
                    if self._count == self._max_answers:
                        self.status = "answer-limit"
                    yield answer
                    if self.status != "running":
                        return
                else:
                    yield None
            self.status = "exhausted"
            if self.budget.timeout is not None:  # The proofs must fit in what is left of it.
                self._judged()
        except (LimitReached, MemoryError) as limit:
            self.status = limit_of(limit)
            if isinstance(limit, Halted):
                self.has_halted, self._verdict = True, Verdict(False, "the program called halt")
            yield None  # The caller can report before a large search is freed, which is slow.
        except KeyboardInterrupt:
            self.status = "interrupted"
            raise
        except Exception:
            self.status = "error"
            raise

    def _is_new(self, answer: Answer) -> bool:
        if self._seen is None:
            return True
        before = len(self._seen)
        self._seen.add(answer)
        return len(self._seen) > before


def summary_of(made: Plan, used: Budget, status: Status, judged: Verdict, answers: int) -> Summary:
    names = made.strategy.name, made.search.name, made.engine
    return Summary(status, *judged, answers, used.steps, used.suspended, *names, used.peak_frontier)


def solve(
    system: System,
    goal: AnyGoal,
    *,
    strategy: Any = "auto",
    search: Any = None,
    engine: str = "auto",
    max_answers: int | None = None,
    distinct: bool = False,
    sharing: bool = True,
    normalise: Any = None,
    trace: bool = False,
    equality_rules: bool = False,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
    on_progress: Callable[[Budget], None] | None = None,
) -> Run:
    """Start solving a goal. Iterate over the run for its answers, and then read its summary.

    `strategy`, `search` and `normalise` each take a name, `"file.py:name"` or the plug-in itself.
    The search is `fair` unless the goal is Prolog that needs `dfs`. A request that cannot be run
    raises `NrwError` here, before any search.
    """
    if max_answers is not None:
        require_count("max_answers", max_answers)
    query = as_query(system, goal)
    budget = Budget(max_steps, timeout, max_memory, on_progress)
    made = plan(
        query,
        strategy=strategy,
        search=search,
        engine=engine,
        sharing=sharing,
        normalise=normalise,
        trace=trace,
        equality_rules=equality_rules,
        budget=budget,
    )
    return Run(made, budget, max_answers, distinct)
