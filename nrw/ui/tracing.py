"""Printing derivations."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from nrw.terms import Position, Term
from nrw.ui import output

if TYPE_CHECKING:
    from nrw.rules.derivation import Derivation, TraceStep

_REDEX, _FAINT, _PLAIN = "\x1b[1;4;33m", "\x1b[2m", "\x1b[0m"
_MOST_HIGHLIGHTS = 100


def highlighted(show: Callable[[Term], str], term: Term, positions: Iterable[Position]) -> str:
    """The term with its redexes in colour."""
    from nrw.ui.marking import span

    text = show(term)
    pieces, done = [], 0
    for position in positions:
        try:
            start, end = span(show, term, text, position)
        except IndexError:  # The step's own substitution brings this position in.
            continue
        if done <= start < end:
            pieces += [text[done:start], _REDEX, text[start:end], _PLAIN]
            done = end
    return "".join([*pieces, text[done:]])


def print_step(derivation: Derivation, source: Term, step: TraceStep, indent: str = "") -> None:
    """Print the term that a step starts from, and what the step does."""
    if output.is_coloured():
        redexes, faint, plain = step.positions[:_MOST_HIGHLIGHTS], _FAINT, _PLAIN
        redexes = [] if derivation.calls_only else redexes
    else:
        redexes, faint, plain = [], "", ""
    output.line(indent + highlighted(derivation.show, source, redexes))
    for line in derivation.describe(step):
        output.line(f"{indent}  {faint}{line}{plain}")


def print_derivation(derivation: Derivation, indent: str = "") -> None:
    for source, step in derivation.with_sources():
        print_step(derivation, source, step, indent)
    output.line(indent + derivation.show(derivation.result))
