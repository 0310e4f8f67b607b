"""Printing derivations."""

from __future__ import annotations

from collections.abc import Callable

from nrw.limits import poll
from nrw.rewriting.derivation import Derivation, TraceStep
from nrw.rules.system import System
from nrw.terms import App, Term, variables
from nrw.ui import output

_REDEX, _FAINT, _PLAIN = "\x1b[1;4;33m", "\x1b[2m", "\x1b[0m"
_MOST_HIGHLIGHTS = 100


def print_step(derivation: Derivation, source: Term, step: TraceStep, indent: str = "") -> None:
    """Print the term that a step starts from, and what the step does."""
    from nrw.ui.marking import highlighted

    if output.is_coloured():
        redexes, faint, plain = step.positions[:_MOST_HIGHLIGHTS], _FAINT, _PLAIN
        redexes = [] if derivation.calls_only else redexes
    else:
        redexes, faint, plain = [], "", ""
    text = highlighted(derivation.show, source, redexes, lambda r: r and _REDEX + r + _PLAIN)
    output.line(indent + text)
    for line in derivation.describe(step):
        output.line(f"{indent}  {faint}{line}{plain}")


def print_derivation(derivation: Derivation, indent: str = "") -> None:
    for source, step in derivation.with_sources():
        poll()
        print_step(derivation, source, step, indent)
    output.line(indent + derivation.show(derivation.result))


def step_printer(system: System, source: Term) -> Callable[[TraceStep], None]:
    """Prints the steps of a reduction as they are taken, since it may never end."""

    def take(step: TraceStep) -> None:
        nonlocal source
        print_step(Derivation(system, source, [step]), source, step)
        source = step.result

    return take


def step_collector(system: System, rows: list[object]) -> Callable[[TraceStep], None]:
    """Makes the JSON of each step as it is taken, so that a limit leaves none to be made."""
    met = App("")  # The variables so far, so that each keeps its name from step to step.

    def take(step: TraceStep) -> None:
        nonlocal met
        rows.extend(Derivation(system, met, [step]).as_json())
        met = App("", tuple(variables(met, step.result)))

    return take
