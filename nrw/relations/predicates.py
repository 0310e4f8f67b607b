"""Python functions and kanren's relations as predicates of a Prolog program."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from kanren.facts import Relation

from nrw.engines.streams.disequality import Disequality, disequalities, residual
from nrw.engines.streams.nodes import SearchTree
from nrw.engines.streams.state import State
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.relations.dialects import PYTHON
from nrw.relations.goals import ours
from nrw.relations.states import converter_of, current
from nrw.relations.values import Converter, converter_for
from nrw.rules.system import System
from nrw.running.registry import find
from nrw.terms import Symbol, Term


class Function(NamedTuple):
    compute: Callable[..., Any]


def function(compute: Callable[..., Any]) -> Function:
    """Mark a function whose result is to be the last argument of its predicate."""
    return Function(compute)


def with_predicates(
    system: System, table: Mapping[str, Any] | None = None, /, **named: Any
) -> System:
    """The program with more predicates. A key of the table may give the arity, as in `"near/2"`.

    Each is a `Relation`, a `function(...)`, or a function of the arguments that returns a goal, a
    truth value, or an iterable with one tuple of arguments for each solution.
    """
    if system.language.rewrites:
        raise NrwError(f"{system.name} is not a Prolog program, so it has no predicates")
    predicates, notation = dict(system.predicates), system.notation
    for key, meaning in {**(table or {}), **named}.items():
        name, _, arity = key.rpartition("/")
        given = [(name, int(arity))] if name and arity.isdecimal() else None
        for symbol in given or [(key, count) for count in _arities(key, meaning)]:
            if symbol in system.definitions or notation.is_reserved(symbol):
                shown = notation.show_symbol(symbol)
                raise NrwError(f"{shown} is defined already; choose another name")
            predicates[symbol] = partial(_solutions, system, symbol, meaning)
    return replace(system, predicates=predicates)


def _arities(name: str, meaning: Any) -> Iterable[int]:
    if isinstance(meaning, Function):
        return [count + 1 for count in _arities(name, meaning.compute)]
    if isinstance(meaning, Relation) and meaning.facts:
        return {len(fact) for fact in meaning.facts}
    if not callable(meaning):
        raise TypeError(f"{name} must be a function or a Relation, and is {meaning!r:.80}")
    try:
        parameters = list(inspect.signature(meaning).parameters.values())
    except ValueError:
        parameters = None
    if parameters is None or any(p.kind is p.VAR_POSITIONAL for p in parameters):
        raise NrwError(f'cannot tell the arity of {name}; give it in a key such as "{name}/2"')
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return range(sum(p.default is p.empty for p in positional), len(positional) + 1)


def _solutions(
    system: System, symbol: Symbol, meaning: Any, *args: Term
) -> Iterable[list[Term] | None]:
    converter = converter_for(system)
    values = [converter.value(arg) for arg in args]
    if isinstance(meaning, Function):
        _need_ground(system, symbol, args[:-1])
        return [[*args[:-1], converter.term(meaning.compute(*values[:-1]))]]
    try:
        result = meaning(*values)
    except (TypeError, AttributeError) as error:
        _need_ground(system, symbol, args, error)
        raise
    if isinstance(result, bool):
        _need_ground(system, symbol, args)
        return [list(args)] if result else []
    name = system.notation.show_symbol(symbol)
    if not callable(result) and (not isinstance(result, Iterable) or isinstance(result, str)):
        what = f"{result!r:.80}, not a goal, a truth value or an iterable of tuples"
        raise NrwError(f"{name} returned {what}; wrap it in function() for a result")
    rows = _answers(name, result, values) if callable(result) else result
    return (None if row is None else _row(name, len(args), converter, row) for row in rows)


def _need_ground(
    system: System, symbol: Symbol, args: Iterable[Term], cause: Exception | None = None
) -> None:
    if not all(arg.ground for arg in args):
        raise system.language.unbound_argument(symbol) from cause


def _row(name: str, arity: int, converter: Converter, row: Any) -> list[Term]:
    if not isinstance(row, tuple | list) or len(row) != arity:
        wanted = "a tuple with a value for each argument"
        raise NrwError(f"{name} gave {row!r:.80}, and not {wanted}")
    return [converter.term(value) for value in row]


def _answers(name: str, goal: Any, values: list[Any]) -> Iterator[list[Any] | None]:
    tree = SearchTree(ours(goal), Budget(), State(trace=Converter(PYTHON)))
    for state in tree.answers(find("search", "fair").value):
        if state and state.watchers:
            shown = [state.resolve(converter_of(state).term(values))]
            foreign = any(not isinstance(each, Disequality) for each in state.constraints)
            if foreign or residual(disequalities(state), shown):
                raise NrwError(
                    f"{name} left a constraint on an unbound argument, which cannot "
                    "be passed to the program; use dif/2 there, or bind the argument first"
                )
        yield None if state is None else current(state, values)
