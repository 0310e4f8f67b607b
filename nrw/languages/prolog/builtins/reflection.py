"""Predicates that look at the program, and the error for a goal that it does not define."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from nrw.errors import NrwError, Place, did_you_mean
from nrw.languages.prolog.builtins.data import atom, indicator
from nrw.languages.prolog.builtins.errors import (
    IsoError,
    iso_error,
    need_atom,
    need_callable,
    need_integer,
    type_error,
)
from nrw.languages.prolog.builtins.output import style_of
from nrw.languages.prolog.builtins.registry import (
    OF_PROGRAM,
    PREDICATES,
    Program,
    Solutions,
    define,
    predicate,
)
from nrw.languages.prolog.builtins.text import Make, need_text
from nrw.languages.prolog.builtins.unsupported import FEATURES, refusal
from nrw.languages.prolog.builtins.writer import symbol_text, term_text
from nrw.rules.control import (
    CONTROL,
    TRUE,
    UNKNOWN,
    Thrown,
    arguments,
    compound,
    is_callable,
    make_list,
)
from nrw.terms import App, Lit, Symbol, Term, Var, fresh, symbols


def is_built_in(program: Program, symbol: Symbol) -> bool:
    tables = (CONTROL, PREDICATES, OF_PROGRAM, program.library)
    return not _is_own(program, symbol) and any(symbol in table for table in tables)


def _is_own(program: Program, symbol: Symbol) -> bool:
    return symbol in program.clauses or symbol in program.dynamic


def _first_caller(program: Program, symbol: Symbol) -> Place | None:
    rules = (rule for rules in program.clauses.values() for rule in rules if rule.rhs is not TRUE)
    return next((rule.place for rule in rules if symbol in symbols(rule.rhs)), None)


def _nearest(program: Program, symbol: Symbol) -> str:
    known = [*program.clauses, *program.dynamic, *CONTROL, *PREDICATES, *OF_PROGRAM]
    known += program.library
    if namesakes := sorted({other for other in known if other[0] == symbol[0]}):
        return f"; did you mean {' or '.join(map(symbol_text, namesakes))}?"
    for group in (program.clauses, known):
        names = [symbol_text(other) for other in group if not other[0].startswith("$")]
        if hint := did_you_mean(symbol_text(symbol), names):
            return hint
    return ""


def _unknown(program: Program, goal: Term) -> Solutions:
    if not is_callable(goal):
        raise type_error("callable", goal).raised_by(("call", 1))
    symbol = goal.symbol
    if goal.name in FEATURES:
        # Not a ball: a program that caught it would go on to wrong answers.
        message = refusal(symbol_text(symbol), FEATURES[goal.name])
        raise NrwError(message, _first_caller(program, symbol))
    if program.flags["unknown"] == "fail":
        return []
    formal = compound("existence_error", App("procedure"), indicator(symbol))
    message = f"unknown predicate {symbol_text(symbol)}{_nearest(program, symbol)}"
    error = Thrown(compound("error", formal, indicator(symbol)), message)
    error.place = _first_caller(program, symbol)
    raise error


OF_PROGRAM[UNKNOWN] = _unknown


@predicate("$error", 2)
def _error(formal: Term, culprit: Term) -> Solutions:
    """How a clause of the library raises an error."""
    name, arity = arguments(culprit, "/", 2) or (culprit, culprit)
    symbol = need_atom(name), need_integer(arity)
    typed = arguments(formal, "type_error", 2)
    if typed and isinstance(typed[1], Var):
        formal = App("instantiation_error")
    raise IsoError(formal).raised_by(symbol)


@predicate("clause", 2, program=True)
def _clause(program: Program, head: Term, _: Term) -> Solutions:
    head = need_callable(head)
    if is_built_in(program, head.symbol):
        raise iso_error("permission_error", "access", "private_procedure", indicator(head.symbol))
    rules = program.clauses.get(head.symbol, ())
    return (rule.renamed().terms for rule in rules if _may_unify(head, rule.lhs))


def _may_unify(goal: App, head: Term) -> bool:
    """By the roots of the arguments, which spares renaming most clauses."""
    assert isinstance(head, App)
    return all(
        isinstance(one, Var) or isinstance(other, Var) or one.name == other.name
        for one, other in zip(goal.args, head.args, strict=True)
    )


@predicate("current_predicate", 1, program=True)
def _current_predicate(program: Program, _: Term) -> Solutions:
    return [(indicator(symbol),) for symbol in program.clauses]


def _properties(program: Program, symbol: Symbol) -> Iterator[Term]:
    if is_built_in(program, symbol):
        yield from map(App, ("built_in", "system", "defined", "visible", "static"))
    elif _is_own(program, symbol):
        yield from map(App, ("interpreted", "defined", "visible"))
        yield App("dynamic" if symbol in program.dynamic else "static")
        yield compound("number_of_clauses", Lit(len(program.clauses.get(symbol, ()))))


@predicate("predicate_property", 2, program=True)
def _predicate_property(program: Program, head: Term, _: Term) -> Solutions:
    heads = [head]
    if isinstance(head, Var):
        heads = [App(name, tuple(fresh() for _ in range(n))) for name, n in program.clauses]
    return [(h, p) for h in heads if is_callable(h) for p in _properties(program, h.symbol)]


@predicate("current_op", 3, program=True)
def _current_op(program: Program, *_: Term) -> Solutions:
    return [(Lit(op.priority), App(op.shape), App(op.name)) for op in program.operators]


@predicate("current_prolog_flag", 2, program=True)
def _current_flag(program: Program, *_: Term) -> Solutions:
    flags = {"bounded": "false", "occurs_check": "true", **program.flags}
    return [(App(name), App(value)) for name, value in flags.items()]


@predicate("atom_to_term", 3, program=True)
def _atom_to_term(program: Program, text: Term, *_: Term) -> Solutions:
    try:
        term, named = program.parse(need_text(text).lstrip() or "end_of_file", program)
    except IsoError:
        raise
    except NrwError as error:
        raise iso_error("syntax_error", error.message) from None
    return [(text, term, make_list([compound("=", App(n), v) for n, v in named.items()]))]


def _term_to_text(make: Make, program: Program, term: Term, text: Term) -> Solutions:
    if isinstance(text, Var):
        return [(term, make(term_text(term, style_of(program))))]
    return [(read[1], text) for read in _atom_to_term(program, text) if read]


define("term_to_atom", 2, partial(_term_to_text, atom), program=True)
define("term_string", 2, partial(_term_to_text, Lit), program=True)
