"""Tells a solution that a run loses for good from one that it would reach with more budget."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from nrw.engines.choice import goal_for
from nrw.engines.plan import Plan
from nrw.engines.streams.nodes import answers
from nrw.engines.streams.state import State
from nrw.errors import NrwError
from nrw.limits import Budget, LimitReached
from nrw.rules import primitives
from nrw.running.answers import Summary, answer_in
from nrw.running.endings import Ending
from nrw.running.registry import find
from nrw.running.verdict import verdict
from nrw.study.coverage import claim_of
from nrw.study.rows import Miss
from nrw.study.starving import starved
from nrw.terms import App, match, variables

_FAIR = ("fair", "bfs", "iddfs")
_MOST_PROBES, _PROBE_STEPS, _PROBE_SECONDS = 8, 200, 0.5
"""For each strategy. The seconds only guard against work that counts no steps."""


class Attempt(NamedTuple):
    plan: Plan
    summary: Summary
    missed: list[App]

    @property
    def saw_whole_tree(self) -> bool:
        return self.summary.status == "exhausted" and self.plan.search.is_bundled


def classify(attempts: Sequence[Attempt], skip: Callable[[str], bool]) -> list[dict[App, Miss]]:
    """What is known of each miss. Nothing more is run with a strategy whose name is to `skip`."""
    groups: dict[str, list[Attempt]] = {}
    for attempt in attempts:
        groups.setdefault(attempt.summary.strategy, []).append(attempt)
    in_tree = {name: _in_tree(group, partial(skip, name)) for name, group in groups.items()}
    names = (attempt.summary.strategy for attempt in attempts)
    return [
        _kinds(attempt, groups[name], in_tree[name], skip(name))
        for attempt, name in zip(attempts, names, strict=True)
    ]


def _kinds(
    attempt: Attempt, group: list[Attempt], in_tree: dict[App, bool], skip: bool
) -> dict[App, Miss]:
    if attempt.summary.status == "exhausted":
        return dict.fromkeys(attempt.missed, "for-good")
    search = attempt.plan.search
    is_finite = any(other.saw_whole_tree for other in group)
    arrives = search.is_bundled and (search.name in _FAIR or is_finite)
    arrives &= attempt.summary.status != "error"
    kinds: dict[App, Miss] = {}
    for solution in attempt.missed:
        known = in_tree.get(solution)
        kinds[solution] = (
            "for-good" if known is False else "budget" if known and arrives else "unknown"
        )
    if search.is_bundled and search.name == "dfs" and "unknown" in kinds.values() and not skip:
        kinds |= dict.fromkeys(starved(attempt.plan, attempt.missed), "for-good")
    return kinds


def _in_tree(group: list[Attempt], skip: Callable[[], bool]) -> dict[App, bool]:
    """Whether the strategy has a derivation for each missed solution, where that can be told."""
    missed = [set(attempt.missed) for attempt in group]
    known = {s: True for each in missed for s in each if not all(s in other for other in missed)}
    by_all = [solution for solution in group[0].missed if solution not in known]
    made = group[0].plan
    if not by_all or any(attempt.saw_whole_tree for attempt in group):
        return known | dict.fromkeys(by_all, False)
    probes = by_all[:_MOST_PROBES] if _can_be_pruned(made) else []
    for solution in probes:
        found = None if skip() else _probe(made, solution)
        if found is None:
            break
        known[solution] = found
    if not skip() and all(known.values()) and not _may_wait(made) and _has_theorem(made):
        return known | dict.fromkeys(by_all, True)
    return known


def _has_theorem(made: Plan) -> bool:
    return verdict(made, Ending("exhausted", Budget(timeout=_PROBE_SECONDS), covered=True)).complete


def _may_wait(made: Plan) -> bool:
    """The theorem for a Curry goal holds only if no branch, however far down, suspends."""
    system = made.query.system
    return any(system.is_primitive(s) or s in system.rigid for s in made.facts.functions)


def _can_be_pruned(made: Plan) -> bool:
    """Whether the failure of one branch leaves the others as they are."""
    query = made.query
    if not made.narrowing:
        language = query.system.language
        return not (language.why_incomplete(query, made.manner) or language.why_depth_first(query))
    return primitives.VALUES not in made.facts.functions


@dataclass(frozen=True)
class _Towards:
    """Binds nothing, and fails as soon as the unknowns can no longer become the solution."""

    unknowns: App
    solution: App

    def wake(self, state: State) -> State | None:
        now = state.resolve(self.unknowns)
        if match(now, self.solution) is None:
            return None
        for variable in variables(now):
            if not any(other is self for other in state.watchers.get(variable, ())):
                state = state.watch(variable, self)
        return state


def _probe(made: Plan, solution: App) -> bool | None:
    """Search just the branches that could lead to the solution. They are often finitely many."""
    query, budget = made.query, Budget(_PROBE_STEPS, _PROBE_SECONDS)
    bfs = find("search", "bfs")
    start = _Towards(App("", query.unknowns), App("", solution.args[:-1])).wake(State())
    try:
        goal = goal_for(replace(made, engine="relational", search=bfs), budget)
        states = answers(goal, bfs.value, budget, start)
        found = (answer_in(query, state) for state in states)
        return any(claim_of(answer).covers(solution) for answer in found if answer is not None)
    except (LimitReached, NrwError, MemoryError):
        return None
