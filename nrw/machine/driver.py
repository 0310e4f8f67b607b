"""Runs the machine in slices: compiles what it calls, serves its requests, reads its answers."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from nrw.limits import Budget, LimitReached
from nrw.machine import layout
from nrw.machine import opcodes as op
from nrw.machine.compiler.program import Program, private
from nrw.machine.requests import Server
from nrw.rules.query import Query, Solution
from nrw.rules.system import System
from nrw.terms import App, Term, Var

if TYPE_CHECKING:
    from nrw.machine.runtime.interface import Runtime
else:
    from nrw.machine._compiled import Runtime

_SEARCHES = {
    "fair": layout.FAIR,
    "dfs": layout.DEPTH_FIRST,
    "bfs": layout.BREADTH_FIRST,
    "iddfs": layout.DEEPENING,
}
_SLICE = 1 << 18
_REQUESTS_PER_SLICE = 256
_MOST_KEPT_CODE = 1 << 21
_last_reducers: dict[bool, Program] = {}
"""The code of the last eager and the last lazy reduction: a file's terms need the same."""


@contextmanager
def _opened(runtime: Runtime, budget: Budget) -> Iterator[None]:
    try:
        runtime.open(budget.max_memory, budget.check)
        if os.environ.get("NRW_STRESS"):  # For tests: collect and switch branches all the time.
            runtime.tune(smallest_heap=1, growth_percent=5, first_turn=1)
        yield
    except MemoryError:
        raise LimitReached("memory-limit") from None
    finally:
        runtime.close()


def _answers(program: Program, budget: Budget) -> Iterator[bool]:
    """Run from where the machine stands: True at each answer, False after each slice."""
    runtime, server = program.runtime, Server(program)
    requests = 0
    steps, suspended, _ = runtime.counters()
    while True:
        room = _SLICE if budget.max_steps is None else min(_SLICE, budget.max_steps - budget.steps)
        try:
            event = runtime.run(steps + room)
        finally:
            budget.steps -= steps
            budget.suspended -= suspended
            steps, suspended, frontier = runtime.counters()
            budget.steps += steps
            budget.suspended += suspended
            budget.peak_frontier = max(budget.peak_frontier, frontier)
        if budget.max_steps is not None and budget.steps > budget.max_steps:
            budget.steps = budget.max_steps
            raise LimitReached("step-limit")
        if event == layout.EXHAUSTED:
            return
        if event == layout.NEEDS_CODE:
            program.compile(runtime.callee())
            runtime.enter(runtime.callee())
        elif event == layout.NEEDS_PYTHON:
            server.serve()
        elif event == layout.ANSWERED:
            yield True
            runtime.go_to(op.FAIL_AT)
        budget.check()
        requests += 1
        if event == layout.PAUSED or requests % _REQUESTS_PER_SLICE == 0:
            yield False


def _read_answer(runtime: Runtime) -> tuple[Term, list[tuple[Term, Term]]]:
    disequalities: list[tuple[Term, Term]] = []
    term, _ = runtime.read([runtime.register(0), runtime.ledger()], {}, disequalities)
    return term, disequalities


def _start(
    program: Program, entry: int, terms: list[Term], unknowns: dict[Var, int] | None
) -> None:
    is_call = None if program.system.semantics == "clauses" else program.system.is_defined
    for register, term in enumerate(terms):
        program.runtime.set_register(register, program.runtime.load(term, unknowns, is_call))
    program.runtime.enter(entry)


def _entry(program: Program, query: Query) -> tuple[int, list[Term]]:
    """The symbol that solves a query, and its arguments. The first is what the answer reports."""

    def packed(*terms: Term) -> Term:
        return App(private("answer"), terms)

    if query.system.semantics == "clauses":
        from nrw.machine.compiler.predicates import prove_query

        return program.routine(1, partial(prove_query, query=query)), [packed(*query.unknowns)]
    from nrw.machine.compiler.routines import evaluate_fully, solve_equations

    program.compile(layout.STRICT_EQUAL)  # The runtime jumps to it without a call.
    if query.expression is not None:
        return program.routine(1, evaluate_fully), [packed(query.expression, *query.unknowns)]
    sides = [
        packed(*(e.left for e in query.equations)),
        packed(*(e.right for e in query.equations)),
    ]
    return program.routine(3, solve_equations), [packed(*query.unknowns), *sides]


def _solution(runtime: Runtime, query: Query) -> Solution:
    packed, disequalities = _read_answer(runtime)
    terms = packed.args if isinstance(packed, App) else ()
    if len(terms) > len(query.unknowns):
        return Solution(terms[1:], terms[0], tuple(disequalities))
    return Solution(terms, None, tuple(disequalities))


def solutions(query: Query, search: str, budget: Budget) -> Iterator[Solution | None]:
    system = query.system
    if system.semantics == "clauses":
        from nrw.machine.compiler.bodies import OPERATIONS as traits
        from nrw.machine.compiler.predicates import compile_goal_symbol as compile_symbol
    else:
        from nrw.machine.compiler.routines import compile_lazily as compile_symbol

        traits = {symbol: rank for rank, symbol in enumerate(system.declarations, 1)}
    # Sharing across branches shortens derivations, so the searches that count steps do without.
    sharing = system.semantics == "functional-logic" and search in ("fair", "dfs")
    runtime = Runtime(traits)
    with _opened(runtime, budget):
        program = Program(runtime, system, compile_symbol)
        entry, arguments = _entry(program, query)
        reported, bound = -1, 1 if search == "iddfs" else layout.FOREVER
        increase, last_work, suspended = 1, 0, budget.suspended
        while True:
            runtime.reset(_SEARCHES[search], bound, sharing, system.semantics)
            _start(program, entry, arguments, {})
            steps, budget.suspended = budget.steps, suspended
            for is_answer in _answers(program, budget):
                yield (
                    _solution(runtime, query) if is_answer and runtime.depth() > reported else None
                )
            if not runtime.was_cut_off():
                return
            # Deepen so that each round costs about twice the last, however bushy the tree is.
            work = budget.steps - steps
            increase = 2 * increase if work < 2 * last_work else max(1, increase // 2)
            reported, bound, last_work = bound, bound + increase, work


@contextmanager
def _reduced(system: System, term: Term, eager: bool, budget: Budget) -> Iterator[Runtime]:
    """The machine with the normal form in register 0."""
    if eager:
        from nrw.machine.compiler.eager import compile_eagerly as compile_symbol
        from nrw.machine.compiler.eager import reduce_term
    else:
        from nrw.machine.compiler.routines import compile_by_need as compile_symbol
        from nrw.machine.compiler.routines import evaluate_fully
    program = _last_reducers.pop(eager, None)  # Taken out, so that no other thread uses it.
    if program and (program.system is not system or program.runtime.code_size() > _MOST_KEPT_CODE):
        program = None
    runtime = program.runtime if program else Runtime({})
    with _opened(runtime, budget):
        program = program or Program(runtime, system, compile_symbol)
        runtime.reset(layout.DEPTH_FIRST, layout.FOREVER, False, "rewriting")
        if eager:
            _start(
                program, program.anonymous(0, partial(reduce_term, program, term=term)), [], None
            )
        else:
            _start(program, program.routine(1, evaluate_fully), [term], None)
        next(filter(None, _answers(program, budget)))
        yield runtime
    _last_reducers[eager] = program


def normal_form(system: System, term: Term, eager: bool, budget: Budget) -> Term:
    with _reduced(system, term, eager, budget) as runtime:
        return _read_answer(runtime)[0]


def normal_form_text(
    system: System, term: Term, eager: bool, budget: Budget, spell: Callable[[Term], str], most: int
) -> str | None:
    with _reduced(system, term, eager, budget) as runtime:
        text: str | None = runtime.text(runtime.register(0), spell, most)
        return text
