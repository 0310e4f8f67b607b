"""Reduction to normal form on the machine."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from nrw.engines.machine import layout
from nrw.engines.machine.compiler.program import Program
from nrw.engines.machine.driver import Runtime, enter, opened, slices
from nrw.limits import Budget
from nrw.rules.system import System
from nrw.terms import Term

_MOST_KEPT_CODE = 1 << 21
_last_reducers: dict[bool, Program] = {}
"""The code of the last eager and the last lazy reduction: a file's terms need the same."""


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
    with opened(runtime, budget, budget.max_memory):
        program = program or Program(runtime, system, compile_symbol, {})
        runtime.reset(layout.DEPTH_FIRST, layout.FOREVER)
        if eager:
            runtime.enter(program.anonymous(0, partial(reduce_term, program, term=term)))
        else:
            enter(program, program.routine(1, evaluate_fully), [term], None, system.is_defined)
        next(filter(None, slices(program, budget)))
        yield runtime
    _last_reducers[eager] = program


def normal_form(system: System, term: Term, eager: bool, budget: Budget) -> Term:
    """Reduce leftmost-innermost by the first rule that applies if `eager`, else by need.

    Eager takes any rules without extra variables on the right or bare variables on the left. By
    need takes inductively sequential rules without conditions or extra variables.
    """
    with _reduced(system, term, eager, budget) as runtime:
        return runtime.answer()[0]


def normal_form_text(
    system: System, term: Term, eager: bool, budget: Budget, spell: Callable[[Term], str], most: int
) -> str | None:
    """`prefix_text` of `normal_form`, but far faster. None if it has more than `most` symbols."""
    with _reduced(system, term, eager, budget) as runtime:
        return runtime.text(runtime.register(0), spell, most)
