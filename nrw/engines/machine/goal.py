"""The machine as a goal. It runs for a slice and then pauses, so any other goal gets its turn."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from nrw.engines.machine import layout
from nrw.engines.machine.compiler.program import CLAUSE_NAMES, PRIMITIVE_NAMES, Program, private
from nrw.engines.machine.driver import Runtime, enter, slices
from nrw.engines.machine.searches import KINDS, Answer, Round, searched
from nrw.engines.plan import Plan
from nrw.engines.streams.disequality import keep_apart
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Stream, lazily
from nrw.limits import Budget
from nrw.rules.query import Query
from nrw.terms import App, Term, variables


def goal(plan: Plan, budget: Budget) -> Goal:
    """The machine sees the state's bindings. Its constraints are put to each answer afterwards."""

    def start(state: State) -> Stream:
        query = plan.query
        if state.bindings:
            unknowns = tuple(variables(*state.resolve_all(query.unknowns)))
            query = replace(query.substituted(state.resolve), unknowns=unknowns)
        return lazily(_answers(plan, query, state, budget))

    return start


def _answers(plan: Plan, query: Query, state: State, budget: Budget) -> Iterator[Stream | None]:
    system, resolves = query.system, plan.narrowing is None
    if resolves:
        from nrw.engines.machine.compiler.bodies import OPERATIONS as traits
        from nrw.engines.machine.compiler.predicates import compile_goal_symbol as compile_symbol
    else:
        from nrw.engines.machine.compiler.routines import compile_lazily as compile_symbol

        traits = {symbol: rank for rank, symbol in enumerate(system.declarations, 1)}
    runtime, suspended = Runtime(traits), budget.suspended
    has_primitives = bool(system.language.primitives)

    def prepare() -> Round:
        names = CLAUSE_NAMES if resolves else PRIMITIVE_NAMES if has_primitives else {}
        program = Program(runtime, system, compile_symbol, names)
        entry, arguments = _entry(program, query, resolves)

        def round_of(kind: str, bound: int) -> Iterator[bool]:
            # Values shared across branches shorten derivations, which some searches count.
            sharing = has_primitives and kind in ("fair", "dfs")
            by_value = system.language.compares_numbers_by_value
            runtime.reset(KINDS[kind], bound, sharing, resolves, by_value, has_primitives)
            budget.suspended = suspended
            enter(program, entry, arguments, {}, None if resolves else system.is_defined)
            return slices(program, budget)

        return round_of

    for answer in searched(runtime, str(plan.search.stand_in), budget, prepare):
        yield answer and _adopted(state, query, answer)


def _entry(program: Program, query: Query, resolves: bool) -> tuple[int, list[Term]]:
    """The symbol that solves a query, and its arguments. The first is what the answer reports."""

    def packed(*terms: Term) -> Term:
        return App(private("answer"), terms)

    if resolves:
        from nrw.engines.machine.compiler.predicates import prove_query

        return program.routine(1, partial(prove_query, query=query)), [packed(*query.unknowns)]
    from nrw.engines.machine.compiler.routines import evaluate_fully, solve_equations

    program.compile(layout.STRICT_EQUAL)  # The runtime jumps to it without a call.
    if query.expression is not None:
        return program.routine(1, evaluate_fully), [packed(query.expression, *query.unknowns)]
    sides = [
        packed(*(e.left for e in query.equations)),
        packed(*(e.right for e in query.equations)),
    ]
    return program.routine(3, solve_equations), [packed(*query.unknowns), *sides]


def _adopted(state: State, query: Query, answer: Answer) -> State | None:
    """The state with an answer of the machine, which has only new variables."""
    packed, disequalities = answer
    terms = packed.args if isinstance(packed, App) else ()
    found = zip(query.unknowns, terms[query.value is not None :], strict=True)
    if disequalities:
        state = keep_apart(state, disequalities)
    after = state.extended(state.bindings.update(found), query.unknowns)
    return after.unify(query.value, terms[0]) if after and query.value else after
