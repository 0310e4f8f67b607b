"""From a request to a plan: the strategy, the search and the engine, or else a refusal."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from nrw.engines import machine
from nrw.engines.plan import Plan
from nrw.engines.plugins import Plugin
from nrw.engines.strategy import Resolution
from nrw.engines.streams.nodes import SearchFunction
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.proofs.facts import Fact, Facts
from nrw.rules.query import Query
from nrw.rules.quoting import symbol_name
from nrw.running.registry import find
from nrw.running.requests import require_engine
from nrw.terms import App

if TYPE_CHECKING:
    from nrw.rewriting.rewriter import Selection

_STEPS_TO_CHOOSE, _MORE_FOR_A_RULE = 30_000, 100
"""The proofs behind `auto` are bounded in steps, so that a busy machine makes the same choice."""


def plan(
    query: Query,
    *,
    strategy: object = "auto",
    search: object = None,
    engine: str = "auto",
    sharing: bool = True,
    normalise: object = None,
    trace: bool = False,
    studies_plugins: bool = False,
    equality_rules: bool = False,
    budget: Budget | None = None,
) -> Plan:
    """Decide how to run a query, or raise `NrwError` with why that cannot be done."""
    require_engine(engine)
    if equality_rules:
        from nrw.languages.rules.equality import spelt_out

        query = spelt_out(query)
    facts = Facts(query)
    reduction = _reduction(normalise, facts)
    if strategy == "auto":
        strategy = _fastest_complete(facts, sharing, reduction is not None, budget)
    chosen = find("narrowing", strategy)
    _refuse_unless_it_applies(chosen, facts)
    if getattr(chosen.value, "lazy", False):
        query = _as_strict_as_possible(facts)
    searcher = _search(search, query)
    made = Plan(query, facts, chosen, searcher, reduction, sharing, trace)
    made = replace(made, studies_plugins=studies_plugins, equality_rules=equality_rules)
    return made if engine == "relational" else _on_the_machine(made, engine == "machine")


def _reduction(normalise: object, facts: Facts) -> Plugin[Selection] | None:
    if normalise is None or normalise is False:
        return None
    if not facts.query.system.language.rewrites:
        raise NrwError("clauses are not rewrite rules, so there is nothing to normalise with")
    if normalise is True or normalise == "auto":
        needed = find("reduction", "needed")
        normalise = "parallel-outermost" if needed.value.refusal(facts.reached) else needed
    reduction = find("reduction", normalise)
    if refusal := getattr(reduction.value, "refusal", lambda _: None)(facts.reached):
        raise NrwError(f"{reduction} does not apply: {refusal}; use parallel-outermost")
    return reduction


def _as_strict_as_possible(facts: Facts) -> Query:
    """In a left-linear constructor system, `=` against a ground constructor term is `=:=`."""
    query = facts.query
    is_value = query.system.is_constructor_term
    if all(equation.strict for equation in query.equations):
        return query
    if not facts.has_trees or not facts.about("unconditional"):
        return query
    equations = [
        e._replace(strict=e.strict or any(side.ground and is_value(side) for side in e[:2]))
        for e in query.equations
    ]
    return replace(query, equations=tuple(equations))


def _fastest_complete(facts: Facts, sharing: bool, normalises: bool, budget: Budget | None) -> str:
    language = facts.query.system.language
    if not language.rewrites:
        return "resolution"
    is_strict = all(equation.strict for equation in _as_strict_as_possible(facts).equations)
    wanted: tuple[Fact, ...] = ("left-linear", "constructor-based", "unconditional")
    if not sharing and not language.has_call_time_choice:
        wanted += ("free of extra variables", "weakly orthogonal")
    if is_strict and all(map(facts.about, wanted)):
        return "needed" if facts.about("inductively sequential") else "weakly-needed"
    steps = _STEPS_TO_CHOOSE + _MORE_FOR_A_RULE * len(facts.whole.rules)
    is_convergent = not normalises and all(
        facts.about(fact, whole=True, max_steps=steps, budget=budget)
        for fact in ("unconditional", "free of extra variables", "terminating", "confluent")
    )
    return "basic" if is_convergent else "standard"


def _refuse_unless_it_applies(strategy: Plugin[object], facts: Facts) -> None:
    has_clauses = not facts.query.system.language.rewrites
    if isinstance(strategy.value, Resolution) != has_clauses:
        what = "Prolog clauses; use resolution" if has_clauses else "rewrite rules; use auto"
        raise NrwError(f"{strategy.name} does not apply to {what}")
    for needed in getattr(strategy.value, "applies", ()):
        finding = facts.about(needed)
        if not finding:
            roots = [symbol_name(r.lhs.symbol) for r in finding.rules if isinstance(r.lhs, App)]
            other = "weakly-needed" if facts.has_trees else "standard"
            raise NrwError(
                f"{strategy.name} does not apply, since {roots[0] if roots else 'the system'} is "
                f"not {needed}: {finding.reason}; use the strategy {other}",
                finding.rules[0].place if finding.rules else None,
            )


def _search(wanted: object, query: Query) -> Plugin[SearchFunction]:
    reason = query.system.language.why_depth_first(query)
    search = find("search", ("dfs" if reason else "fair") if wanted is None else wanted)
    if reason and search.stand_in != "dfs":
        raise NrwError(f"this goal can only run under dfs, not {search.name}: {reason}")
    return search


def _on_the_machine(made: Plan, insists: bool) -> Plan:
    if obstacle := machine.ENGINE.obstacle(made):
        if insists:
            raise NrwError(f"the machine cannot do {obstacle}; use the relational engine")
        return made
    if missing := machine.why_unavailable():
        if insists:
            raise NrwError(f"{missing}; use the relational engine")
        return replace(made, notices=(f"{missing}, so the slower relational engine runs",))
    return replace(made, engine="machine")
