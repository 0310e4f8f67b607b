"""Narrowing, rewriting and resolution as goals on Python values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from nrw.engines.streams.disequality import differ
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, Step, Stream
from nrw.errors import NrwError, did_you_mean
from nrw.limits import LimitReached
from nrw.relations.goals import Relational
from nrw.relations.states import converter_of, current, unified
from nrw.relations.values import Converter, converter_for
from nrw.rules import primitives
from nrw.rules.query import Equation, Query
from nrw.rules.system import System
from nrw.running.answers import Answer
from nrw.running.reducing import reduce
from nrw.running.requests import as_query
from nrw.running.solving import solve
from nrw.terms import App, Term, renaming, substitute, variables

_FIRST_STEPS = 1000


def _stepwise(streams: Iterator[Stream | None]) -> Stream:
    """Like `lazily`, and each turn counts as a step, so that `max_steps` bounds it."""

    def resume() -> Stream:
        for stream in streams:
            return Step(resume) if stream is None else (stream, Step(resume))
        return FAIL

    return Step(resume)


def _adopted(state: State, converter: Converter, query: Query, answer: Answer) -> Stream:
    sides = [side for pair in answer.constraints for side in pair]
    found = App("", (*answer.bindings.values(), *sides))
    apart = substitute(found, renaming(found))
    assert isinstance(apart, App)
    values = [converter.value(term) for term in apart.args]
    count = len(query.unknowns)
    after = unified(state, [converter.value(unknown) for unknown in query.unknowns], values[:count])
    terms = [converter_of(state).term(value) for value in values[count:]]
    for left, right in zip(terms[::2], terms[1::2], strict=True):
        after = after and differ(after, left, right)
    return after or FAIL


def _solving(
    system: System, values: Sequence[Any], ask: Callable[..., Query], **options: Any
) -> Relational:
    """`ask` makes the query from the terms that the values are when the goal is reached."""

    def streams(state: State) -> Iterator[Stream | None]:
        converter = converter_for(system)
        terms = [converter.term(value) for value in current(state, list(values))]
        query = replace(ask(*terms), unknowns=tuple(variables(*terms)))
        search = solve(system, query, **options)
        for answer in search.ticks():
            if answer and answer.value is not None and answer.value != primitives.TRUE:
                answer = None
            yield None if answer is None else _adopted(state, converter, query, answer)
        if search.budget.suspended:
            raise NrwError("a branch of the program waits for an unknown that nothing binds")
        if search.status in ("memory-limit", "interrupted"):
            raise LimitReached("interrupted" if search.status == "interrupted" else "memory-limit")

    return Relational(lambda state: _stepwise(streams(state)))


def solveo(system: System, goal: str, /, **unknowns: Any) -> Relational:
    """A goal in the system's own notation holds, with these values for its unknowns."""
    query = as_query(system, goal)
    named = {variable.name: variable for variable in query.unknowns}
    for name in unknowns.keys() - named.keys():
        raise NrwError(f"the goal has no unknown {name}{did_you_mean(name, named)}")

    def ask(*terms: Term) -> Query:
        values = {named[name]: term for name, term in zip(unknowns, terms, strict=True)}
        return query.substituted(lambda term: substitute(term, values))

    return _solving(system, list(unknowns.values()), ask)


def proveo(system: System, goal: Any, **options: Any) -> Relational:
    """A Prolog goal, usually a `Struct`, has a proof. The options are those of `nrw.solve`."""
    if system.language.rewrites:
        raise NrwError(f"{system.name} is not a Prolog program; use narrowo")
    return _solving(system, [goal], lambda term: Query(system, (), expression=term), **options)


def narrowo(system: System, left: Any, right: Any, **options: Any) -> Relational:
    """Both sides have the same value under the rules. The options are those of `nrw.solve`."""
    if not system.language.rewrites:
        raise NrwError(f"{system.name} is a Prolog program; use proveo")
    return _solving(system, [left, right], lambda *s: Query(system, (), (Equation(*s),)), **options)


def rewriteo(system: System, term: Any, normal_form: Any, strategy: Any = "auto") -> Relational:
    """The term, which must be ground when the goal is reached, rewrites to this normal form."""

    def streams(state: State) -> Iterator[Stream | None]:
        converter = converter_for(system)
        start, steps = converter.term(current(state, term)), _FIRST_STEPS
        if not start.ground:
            raise NrwError("rewriteo needs a term without unknowns; narrowo solves for them")
        # A reduction cannot pause, so it starts again with twice the steps.
        while (
            done := reduce(system, start, strategy=strategy, max_steps=steps)
        ).status == "step-limit":
            yield from [None] * (steps // _FIRST_STEPS * 100)
            steps *= 2
        if done.status != "normal-form":
            raise LimitReached(done.status)
        yield unified(state, normal_form, converter.value(done.term)) or FAIL

    return Relational(lambda state: _stepwise(streams(state)))
