"""Runs the machine in slices: compiles what it calls, serves its requests, reads its answers."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.program import Program, private
from nrw.engines.machine.requests import Server
from nrw.limits import Budget, LimitReached
from nrw.rules.query import Query, Solution
from nrw.rules.system import System
from nrw.terms import App, Term, Var

if TYPE_CHECKING:
    from nrw.engines.machine.runtime.interface import Runtime
else:
    from nrw.engines.machine._compiled import Runtime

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
def _opened(runtime: Runtime, budget: Budget, memory: int) -> Iterator[None]:
    try:
        runtime.open(memory, budget.check)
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
        room = min(_SLICE, 32 + steps // 32)  # Short at first, for a search that runs alongside.
        room = room if budget.max_steps is None else min(room, budget.max_steps - budget.steps)
        try:
            event = runtime.run(steps + room)
        finally:
            budget.steps -= steps
            budget.suspended -= suspended
            steps, suspended, frontier = runtime.counters()
            budget.steps += steps
            budget.suspended += suspended
            budget.peak_frontier = max(budget.peak_frontier, frontier)
            budget.has_shared_values |= runtime.has_shared_values()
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


def _solution(runtime: Runtime, query: Query) -> Solution:
    packed, disequalities = _read_answer(runtime)
    terms = packed.args if isinstance(packed, App) else ()
    if len(terms) > len(query.unknowns):
        return Solution(terms[1:], terms[0], tuple(disequalities))
    return Solution(terms, None, tuple(disequalities))


class _Given:
    """The fingerprints of the answers so far, repeats included, in eight bytes each."""

    def __init__(self) -> None:
        self._buckets: defaultdict[int, bytearray] = defaultdict(bytearray)
        self.count = 0

    def add(self, fingerprint: int) -> None:
        self._buckets[fingerprint & 0xFFF] += fingerprint.to_bytes(8, "little", signed=True)
        self.count += 1

    def remove(self, fingerprint: int) -> bool:
        """Take out one copy, and tell whether there was any."""
        bucket = self._buckets[fingerprint & 0xFFF]
        at = bucket.rfind(fingerprint.to_bytes(8, "little", signed=True))
        if at < 0:
            return False
        del bucket[at : at + 8]
        self.count -= 1
        return True


def solutions(query: Query, search: str, budget: Budget) -> Iterator[Solution | None]:
    system = query.system
    if system.semantics == "clauses":
        from nrw.engines.machine.compiler.bodies import OPERATIONS as traits
        from nrw.engines.machine.compiler.predicates import compile_goal_symbol as compile_symbol
    else:
        from nrw.engines.machine.compiler.routines import compile_lazily as compile_symbol

        traits = {symbol: rank for rank, symbol in enumerate(system.declarations, 1)}
    runtime, given, suspended = Runtime(traits), _Given(), budget.suspended

    def round_of(kind: str, bound: int = layout.FOREVER) -> Iterator[bool]:
        # Sharing across branches shortens derivations, so the searches that count steps do without.
        sharing = system.semantics == "functional-logic" and kind in ("fair", "dfs")
        runtime.reset(_SEARCHES[kind], bound, sharing, system.semantics)
        budget.suspended = suspended
        _start(program, entry, arguments, {})
        return _answers(program, budget)

    with _opened(runtime, budget, budget.max_memory):
        program = Program(runtime, system, compile_symbol)
        entry, arguments = _entry(program, query)
        if search == "iddfs":
            events = _deepening(runtime, budget, partial(round_of, "iddfs"), 1, False)
        else:
            events = round_of(search)
        try:
            for is_answer in events:
                solution = _solution(runtime, query) if is_answer else None
                if is_answer and search == "fair":
                    given.add(runtime.fingerprint())
                yield solution
                if 64 * given.count > budget.max_memory:
                    break
            else:
                return
        except (MemoryError, LimitReached) as limit:
            is_memory = not isinstance(limit, LimitReached) or limit.status == "memory-limit"
            if not (is_memory and search == "fair" and runtime.has_other_branches()):
                raise
        bound = runtime.finished_depth() + 1
    # Fair search starts again without a frontier. Its pages may stay with the process.
    with _opened(runtime, budget, budget.max_memory * 2 // 3):
        for is_answer in _deepening(runtime, budget, partial(round_of, "iddfs"), bound, True):
            is_new = is_answer and not (given.count and given.remove(runtime.fingerprint()))
            yield _solution(runtime, query) if is_new else None


def _deepening(
    runtime: Runtime,
    budget: Budget,
    round_to: Callable[[int], Iterator[bool]],
    bound: int,
    is_wary: bool,
) -> Iterator[bool]:
    """Deepen so that each round costs about twice the last, however bushy the tree is.

    A long stride can overshoot into a much wider part. If `is_wary`, it is first tried without
    reporting anything, so that it can be given up for a shorter one.
    """
    reported, increase, last_work = -1, 1, budget.steps if is_wary else 0
    while True:
        steps, has_answers = budget.steps, True
        if is_wary and bound > reported + 1:
            has_answers = False
            for is_answer in round_to(bound):
                has_answers |= is_answer and runtime.depth() > reported
                if budget.steps - steps > 8 * last_work + _SLICE:
                    break
                yield False
            if budget.steps - steps > 8 * last_work + _SLICE:
                increase = max(1, (bound - reported) // 4)
                bound = reported + increase
                continue
        if has_answers:
            steps = budget.steps
            for is_answer in round_to(bound):
                yield is_answer and runtime.depth() > reported
        if not runtime.was_cut_off():
            return
        work = budget.steps - steps
        increase = 2 * increase if work < 2 * last_work else max(1, increase // 2)
        reported, bound, last_work = bound, bound + increase, work


@contextmanager
def _reduced(system: System, term: Term, eager: bool, budget: Budget) -> Iterator[Runtime]:
    """The machine with the normal form in register 0."""
    if eager:
        from nrw.engines.machine.compiler.eager import compile_eagerly as compile_symbol
        from nrw.engines.machine.compiler.eager import reduce_term
    else:
        from nrw.engines.machine.compiler.routines import compile_by_need as compile_symbol
        from nrw.engines.machine.compiler.routines import evaluate_fully
    program = _last_reducers.pop(eager, None)  # Taken out, so that no other thread uses it.
    if program and (program.system is not system or program.runtime.code_size() > _MOST_KEPT_CODE):
        program = None
    runtime = program.runtime if program else Runtime({})
    with _opened(runtime, budget, budget.max_memory):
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
