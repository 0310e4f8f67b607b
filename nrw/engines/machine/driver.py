"""Runs the machine in slices: compiles what it calls, serves its requests, reads its answers."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.amalgamate import module_name
from nrw.engines.machine.compiler.program import Program
from nrw.engines.machine.requests import Server
from nrw.limits import Budget, LimitReached
from nrw.terms import Symbol, Term, Var

if TYPE_CHECKING:
    from nrw.engines.machine.runtime.interface import Runtime as Runtime
else:
    Runtime = import_module(f"nrw.engines.machine.{module_name()}").Runtime

SLICE = 1 << 18
_REQUESTS_PER_SLICE = 256


@contextmanager
def opened(runtime: Runtime, budget: Budget, memory: int) -> Iterator[None]:
    try:
        runtime.open(memory, budget.check)
        if os.environ.get("NRW_STRESS"):  # For tests: collect and switch branches all the time.
            runtime.tune(smallest_heap=1, growth_percent=5, first_turn=1)
        yield
    except MemoryError:
        raise LimitReached("memory-limit") from None
    finally:
        runtime.close()


def slices(program: Program, budget: Budget) -> Iterator[bool]:
    """Run from where the machine stands: True at each answer, False after each slice."""
    runtime = program.runtime
    server = Server(runtime, program.services, program.calculations)
    requests = 0
    steps, suspended, _, _ = runtime.counters()
    while True:
        room = min(SLICE, 32 + steps // 32)  # Short at first, for a search that runs alongside.
        room = room if budget.max_steps is None else min(room, budget.max_steps - budget.steps)
        try:
            event = runtime.run(steps + room)
        finally:
            budget.steps -= steps
            budget.suspended -= suspended
            steps, suspended, frontier, has_shared = runtime.counters()
            budget.steps += steps
            budget.suspended += suspended
            budget.peak_frontier = max(budget.peak_frontier, frontier)
            budget.has_shared_values |= has_shared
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


def enter(
    program: Program,
    entry: int,
    terms: list[Term],
    unknowns: dict[Var, int] | None,
    is_call: Callable[[Symbol], bool] | None,
) -> None:
    for register, term in enumerate(terms):
        program.runtime.set_register(register, program.runtime.load(term, unknowns, is_call))
    program.runtime.enter(entry)
