"""Prolog's kinds of data, as terms."""

from __future__ import annotations

from typing import TypeGuard

from nrw.rules.control import NIL, is_callable, make_list
from nrw.terms import App, Lit, Symbol, Term

_BRACKETS = "[]\0"
"""The name of the atom `'[]'`, which is not the empty list."""


def atom_name(text: str) -> str:
    return _BRACKETS if text == NIL.name else text


def name_text(name: str) -> str:
    return NIL.name if name == _BRACKETS else name


def atom(text: str) -> App:
    return App(atom_name(text))


def is_atom(term: Term) -> TypeGuard[App]:
    return is_callable(term) and not term.args


def is_integer(term: Term) -> bool:
    return isinstance(term, Lit) and isinstance(term.value, int)


def is_number(term: Term) -> bool:
    return isinstance(term, Lit) and not isinstance(term.value, str)


def is_string(term: Term) -> bool:
    return isinstance(term, Lit) and isinstance(term.value, str)


def codes(text: str, tail: Term = NIL) -> Term:
    return make_list([Lit(ord(character)) for character in text], tail)


def chars(text: str) -> Term:
    return make_list([App(character) for character in text])


def indicator(symbol: Symbol) -> App:
    """The term `name/arity`."""
    return App("/", (App(symbol[0]), Lit(symbol[1])))
