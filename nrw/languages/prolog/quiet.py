"""A Prolog goal that the oracle can run a thousand times without anybody noticing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from nrw.errors import NrwError
from nrw.languages.prolog.analysis.effects import is_unrepeatable
from nrw.languages.prolog.builtins.output import WRITING
from nrw.rules.query import Query
from nrw.rules.system import Predicate
from nrw.terms import App, Symbol, Term


def without_effects(query: Query) -> Query:
    """Writing succeeds in silence. Clocks, random numbers and `halt` cannot be decided."""
    system = query.system
    predicates = {symbol: partial(_call, symbol, p) for symbol, p in system.predicates.items()}
    return replace(query, system=replace(system, predicates=predicates))


def _call(symbol: Symbol, predicate: Predicate, *args: Term) -> Iterable[Sequence[Term] | None]:
    if is_unrepeatable(App(symbol[0], args)):
        raise NrwError(f"{symbol[0]} may do something else each time")
    into_text = symbol == ("format", 3) and isinstance(args[0], App) and args[0].args
    return [args] if symbol in WRITING and not into_text else predicate(*args)
