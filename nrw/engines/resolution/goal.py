"""The goal that proves a query's expression, and the record of its steps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from nrw.engines.plan import Plan
from nrw.engines.recording import Record, bindings_of, record_of
from nrw.engines.resolution.branch import Setting
from nrw.engines.resolution.proving import prove
from nrw.engines.strategy import Resolution
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Stream
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rewriting.derivation import AND, Rewrite, TraceStep
from nrw.rules.control import TRUE, conjuncts
from nrw.rules.rule import Rule
from nrw.terms import App, Term, match, variables


def goal(plan: Plan, budget: Budget) -> Goal:
    system, expression, strategy = plan.query.system, plan.query.expression, plan.strategy.value
    assert expression is not None and isinstance(strategy, Resolution)
    is_leftmost = strategy.select is None or plan.strategy.stand_in == "leftmost literal"
    reason = system.language.why_depth_first(plan.query)
    if reason and not is_leftmost:
        raise NrwError(f"only the leftmost literal can be chosen, because {reason}")
    asks = plan.trace or plan.studies_plugins or not is_leftmost
    setting = Setting(system, strategy.select if asks else None, _record if plan.trace else None)

    def start(state: State) -> Stream:
        if plan.trace:
            first = _as_goal(conjuncts(expression), state)
            state = state.with_trace(Record.start(system, first, plan.observer))
        return prove(setting, expression, state, depth_first=reason is not None)

    return start


def _as_goal(literals: Iterable[Term], state: State) -> Term:
    return state.resolve(App(AND, tuple(literal for literal in literals if literal != TRUE)))


def _record(
    before: State, after: State, literal: Term, rule: Rule, resolvent: Sequence[Term]
) -> State:
    """Each step leads to the resolvent. Built-in predicates are solved between the steps."""
    record = record_of(before)
    old, selected = record.step.result, before.resolve(literal)
    assert isinstance(old, App)
    places = (n for n, each in enumerate(old.args, 1) if before.resolve(each) == selected)
    matcher = match(rule.lhs, after.resolve(literal)) or {}
    rewrite = Rewrite((next(places, 1),), rule, matcher)
    step = TraceStep((rewrite,), _as_goal(resolvent, after), bindings_of(after, variables(old)))
    return after.with_trace(record.then(step))
