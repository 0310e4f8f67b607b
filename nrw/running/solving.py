"""`solve`, and the run that it starts."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from typing import Any

from nrw import machine
from nrw.display import repr_html
from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget, LimitReached
from nrw.relational.disequality import disequalities
from nrw.relational.goals import fail
from nrw.relational.nodes import SearchTree
from nrw.relational.state import State
from nrw.rules.conditions import constructors_clash
from nrw.rules.query import Equation, Query, Solution
from nrw.rules.system import System
from nrw.running.answers import Answer, Status, Summary, answer_from
from nrw.running.engines import checked_search, relational_goal
from nrw.running.planning import Plan, plan
from nrw.running.verdict import Verdict, verdict
from nrw.terms import App, Var, fresh, variables


class Run:
    """The answers to one goal, each searched for when it is asked for, and then the summary."""

    _repr_html_ = repr_html

    def __init__(
        self, plan: Plan, budget: Budget, max_answers: int | None = None, distinct: bool = False
    ) -> None:
        self.plan = plan
        self.budget = budget
        self.status: Status = "answer-limit" if max_answers == 0 else "running"
        self._max_answers = max_answers
        self._count = 0
        self._seen: set[Answer] | None = set() if distinct else None
        self._verdict: Verdict | None = None
        self._tree: SearchTree | None = None
        self._ticks = self._watched(self._start())

    @property
    def query(self) -> Query:
        """The goal as it was asked."""
        return self.plan.facts.query

    def __repr__(self) -> str:
        return f"<Run {self.status}: {self._count} answers, {self.budget.steps} steps>"

    def __iter__(self) -> Iterator[Answer]:
        return self

    def __next__(self) -> Answer:
        for answer in self._ticks:
            if answer is not None:
                return answer
        raise StopIteration

    def ticks(self) -> Iterator[Answer | None]:
        """The answers, with None in between for "no answer yet"."""
        return self._ticks

    def stop(self) -> None:
        """End the search soon, as interrupted. Any thread, or a signal handler, may call this."""
        self.budget.interrupt()

    @property
    def summary(self) -> Summary:
        """How the run ended, and the verdict. Until it has ended, the status is `running`."""
        made, budget = self.plan, self.budget
        complete, reason = self._judged()
        counts = (self._count, budget.steps, budget.suspended)
        names = (made.strategy.name, made.search.name, made.engine)
        return Summary(self.status, complete, reason, *counts, *names, budget.peak_frontier)

    def _judged(self) -> Verdict:
        if self._verdict is not None:
            return self._verdict
        covered = self._tree is not None and self._tree.covered
        judged = verdict(self.plan, self.status, self.budget, covered=covered)
        if self.status != "running":
            self._verdict = judged
        return judged

    def _start(self) -> Iterator[Answer | None]:
        made, budget, query = self.plan, self.budget, self.plan.query
        # Graphs are compared from left to right, so a loop could hide a clash in the goal itself.
        is_hopeless = (
            query.system.semantics == "rewriting"
            and made.on_graphs
            and any(
                constructors_clash(query.system, left, right) for left, right, _ in query.equations
            )
        )
        if made.engine == "machine" and not is_hopeless:
            solutions = machine.solutions(query, made.search.name, budget)
            return (found and answer_from(query, found, budget.steps) for found in solutions)
        has_value = query.expression is not None and query.system.semantics != "clauses"
        value = fresh() if has_value else None
        self._tree = SearchTree(
            fail if is_hopeless else relational_goal(made, budget, value), budget
        )
        states = self._tree.answers(checked_search(made.search))
        return (answer_in(made, each, value, budget.steps) if each else None for each in states)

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
            self.status = limit.status if isinstance(limit, LimitReached) else "memory-limit"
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


def answer_in(made: Plan, state: State, value: Var | None = None, steps: int = 0) -> Answer:
    """The answer that a final state of the relational engine stands for."""
    unknowns = made.query.unknowns
    shown = state.resolve(App("", unknowns if value is None else (*unknowns, value)))
    assert isinstance(shown, App)
    terms, result = shown.args[: len(unknowns)], value and shown.args[-1]
    derivation = state.trace.derivation() if made.trace and state.trace else None
    return answer_from(made.query, Solution(terms, result, disequalities(state)), steps, derivation)


def as_query(system: System, goal: str | Query | Equation | Iterable[Equation] | App) -> Query:
    """Read a goal in the system's notation, or make one of equations or of an expression."""
    if isinstance(goal, Query):
        return goal
    if not isinstance(system, System):
        raise TypeError(f"expected a System, from nrw.load or nrw.parse, and got {system!r:.80}")
    if isinstance(goal, str):
        if system.notation.language == "python":
            from nrw.syntax.kites import KitesNotation

            return KitesNotation().read_query(goal, system)
        return system.notation.read_query(goal, system)
    if isinstance(goal, App):
        if system.semantics == "rewriting":
            raise NrwError("a goal for rewrite rules is an Equation, and this is a term")
        query = Query(system, (), expression=goal)
    else:
        equations = (goal,) if isinstance(goal, Equation) else tuple(goal)
        if not all(isinstance(side, App | Var) for each in equations for side in each[:2]):
            raise TypeError("a goal is text, an Equation between two terms, or a list of those")
        if system.semantics == "clauses":
            raise NrwError("a goal for clauses is text or a term, and this is an equation")
        query = Query(system, (), tuple(Equation(*each) for each in equations))
    reported = (v for v in variables(*query.terms) if not repr(v).startswith("_"))
    return replace(query, unknowns=tuple(reported))


def solve(
    system: System,
    goal: str | Query | Equation | Iterable[Equation] | App,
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
    for name, limit in {"max_answers": max_answers, "max_steps": max_steps}.items():
        if limit is not None and (not isinstance(limit, int) or limit < 0):
            raise NrwError(f"{name} must be a whole number from 0 up, and is {limit!r}")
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
