"""Predicates with side effects: writing, clocks, random numbers and `halt`."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from functools import partial

from nrw.errors import NrwError
from nrw.languages.prolog.builtins.arithmetic import evaluate
from nrw.languages.prolog.builtins.data import atom, chars, codes
from nrw.languages.prolog.builtins.errors import iso_error, need_atom, need_integer, need_list
from nrw.languages.prolog.builtins.formatting import column_after, formatted
from nrw.languages.prolog.builtins.operators import Operators
from nrw.languages.prolog.builtins.registry import Program, Solutions, define, predicate
from nrw.languages.prolog.builtins.text import Make, need_character, need_text
from nrw.languages.prolog.builtins.writer import Style, brief, letter_name, term_text
from nrw.limits import Halted
from nrw.rules.control import TRUE, compound, is_nil, make_list, split_list
from nrw.terms import App, Lit, Symbol, Term, Var, substitute, variables

_OUTPUT = App("user_output")
_SINKS: dict[Symbol, Make] = {
    ("atom", 1): atom,
    ("string", 1): Lit,
    ("codes", 1): codes,
    ("chars", 1): chars,
}


def _anonymous(variable: Var) -> str:
    return f"_G{variable.serial or variable.name}"


def style_of(program: Program, quoted: bool = True) -> Style:
    return Style(program.operators, quoted, name=_anonymous)


def _emit(program: Program, stream: Term, text: str) -> None:
    name = need_atom(stream)
    if name == "user_error":
        sys.stderr.write(text)
    elif name in ("user_output", "current_output", "user"):
        sys.stdout.write(text)
        program.column = column_after(text, program.column)
    else:
        raise iso_error("domain_error", "stream_or_alias", stream)


def _plain(program: Program, term: Term) -> str:
    return term_text(term, style_of(program, quoted=False))


def _quoted(program: Program, term: Term) -> str:
    return term_text(term, style_of(program))


def _line(program: Program, term: Term) -> str:
    return _plain(program, term) + "\n"


def _lettered(term: Term) -> Term:
    return substitute(term, {v: Var(letter_name(n)) for n, v in enumerate(variables(term))})


def _canonical(_: Program, term: Term) -> str:
    return term_text(_lettered(term), Style(Operators(), numbervars=False))


def _clause(program: Program, term: Term) -> str:
    return term_text(_lettered(term), Style(program.operators, comma=", ")) + ".\n"


def _with_options(program: Program, term: Term, options: Term) -> str:
    chosen = need_list(options)
    quoted, numbervars, ignore_ops = (
        compound(name, TRUE) in chosen for name in ("quoted", "numbervars", "ignore_ops")
    )
    operators = Operators() if ignore_ops else program.operators
    comma = ", " if compound("spacing", App("next_argument")) in chosen else ","
    return term_text(term, Style(operators, quoted, numbervars, comma, _anonymous))


def _character(_: Program, term: Term) -> str:
    return need_character(term)


def _spaces(program: Program, count: Term) -> str:
    width = max(0, need_integer(Lit(evaluate(count))))
    return formatted("~*c", [Lit(width), App(" ")], style_of(program))


def _newline(_: Program) -> str:
    return "\n"


_WRITERS: dict[Symbol, Callable[..., str]] = {
    ("write", 1): _plain,
    ("print", 1): _quoted,
    ("writeq", 1): _quoted,
    ("writeln", 1): _line,
    ("write_canonical", 1): _canonical,
    ("display", 1): _canonical,
    ("portray_clause", 1): _clause,
    ("write_term", 2): _with_options,
    ("put_char", 1): _character,
    ("put_code", 1): _character,
    ("put", 1): _character,
    ("tab", 1): _spaces,
    ("nl", 0): _newline,
}


def _write(text: Callable[..., str], program: Program, *args: Term) -> Solutions:
    _emit(program, _OUTPUT, text(program, *args))
    return [args]


def _write_to(text: Callable[..., str], program: Program, stream: Term, *args: Term) -> Solutions:
    _emit(program, stream, text(program, *args))
    return [(stream, *args)]


for (_name, _arity), _text in _WRITERS.items():
    define(_name, _arity, partial(_write, _text), program=True)
    define(_name, _arity + 1, partial(_write_to, _text), program=True)


def _format_text(program: Program, template: Term, terms: Term, column: int = 0) -> str:
    items, tail = split_list(terms)
    arguments = items if is_nil(tail) else [terms]
    return formatted(need_text(template), arguments, style_of(program), column)


@predicate("format", 1, program=True)
@predicate("format", 2, program=True)
def _format(program: Program, template: Term, *terms: Term) -> Solutions:
    arguments = terms[0] if terms else make_list([])
    _emit(program, _OUTPUT, _format_text(program, template, arguments, program.column))
    return [(template, *terms)]


@predicate("format", 3, program=True)
def _format_to(program: Program, sink: Term, template: Term, terms: Term) -> Solutions:
    if isinstance(sink, App) and sink.symbol in _SINKS:
        text = _SINKS[sink.symbol](_format_text(program, template, terms))
        return [(compound(sink.name, text), template, terms)]
    _emit(program, sink, _format_text(program, template, terms, program.column))
    return [(sink, template, terms)]


@predicate("flush_output", 0)
@predicate("flush_output", 1)
@predicate("ttyflush", 0)
def _flush(*args: Term) -> Solutions:
    sys.stdout.flush()
    return [args]


@predicate("halt", 0)
@predicate("halt", 1)
def _halt(*status: Term) -> Solutions:
    if status and need_integer(status[0]):
        raise NrwError(f"the program halted with status {brief(status[0])}")
    raise Halted


@predicate("statistics", 2, program=True)
def _statistics(program: Program, key: Term, _: Term) -> Solutions:
    name = need_atom(key)
    if name in ("cputime", "process_cputime"):
        return [(key, Lit(time.process_time()))]
    if name not in ("runtime", "walltime"):
        raise iso_error("domain_error", "statistics_key", key)
    seconds = time.process_time() if name == "runtime" else time.monotonic() - program.started
    now = int(seconds * 1000)
    before, program.clocks[name] = program.clocks.get(name, 0), now
    return [(key, make_list([Lit(now), Lit(now - before)]))]


@predicate("get_time", 1)
def _get_time(_: Term) -> Solutions:
    return [(Lit(time.time()),)]


WRITING = frozenset(
    {(name, arity + more) for name, arity in _WRITERS for more in (0, 1)}
    | {("format", 1), ("format", 2), ("format", 3)}
    | {("flush_output", 0), ("flush_output", 1), ("ttyflush", 0)}
)
