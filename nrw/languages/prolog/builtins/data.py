"""Prolog's kinds of data, as terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeGuard

from nrw.rules.control import CONS, NIL, TRUE
from nrw.terms import App, Lit, Symbol, Term

FAIL = App("fail")
CUT = App("!")

_BRACKETS = "[]\0"
"""The name of the atom `'[]'`, which is not the empty list."""


def atom_name(text: str) -> str:
    return _BRACKETS if text == NIL.name else text


def name_text(name: str) -> str:
    return NIL.name if name == _BRACKETS else name


def atom(text: str) -> App:
    return App(atom_name(text))


def compound(name: str, *args: Term) -> App:
    return App(name, args)


def arguments(term: Term, name: str, arity: int) -> tuple[Term, ...]:
    """The arguments of a compound with this name and arity, and none for any other term."""
    if isinstance(term, App) and term.name == name and len(term.args) == arity:
        return term.args
    return ()


def is_nil(term: Term) -> bool:
    return isinstance(term, App) and term.name == NIL.name and not term.args


def is_callable(term: Term) -> TypeGuard[App]:
    return type(term) is App and not is_nil(term)


def is_atom(term: Term) -> TypeGuard[App]:
    return is_callable(term) and not term.args


def is_integer(term: Term) -> bool:
    return isinstance(term, Lit) and isinstance(term.value, int)


def is_number(term: Term) -> bool:
    return isinstance(term, Lit) and not isinstance(term.value, str)


def is_string(term: Term) -> bool:
    return isinstance(term, Lit) and isinstance(term.value, str)


def make_list(items: Sequence[Term], tail: Term = NIL) -> Term:
    for item in reversed(items):
        tail = App(CONS, (item, tail))
    return tail


def split_list(term: Term) -> tuple[list[Term], Term]:
    """The elements, and what follows them: `[]` if the term is a proper list."""
    items = []
    while isinstance(term, App) and term.name == CONS and len(term.args) == 2:
        item, term = term.args
        items.append(item)
    return items, term


def codes(text: str, tail: Term = NIL) -> Term:
    return make_list([Lit(ord(character)) for character in text], tail)


def chars(text: str) -> Term:
    return make_list([App(character) for character in text])


def conjunction(goals: Sequence[Term]) -> Term:
    body = goals[-1] if goals else TRUE
    for goal in reversed(goals[:-1]):
        body = App(",", (goal, body))
    return body


def conjuncts(term: Term) -> list[Term]:
    found, pending = [], [term]
    while pending:
        goal = pending.pop()
        if both := arguments(goal, ",", 2):
            pending += both[::-1]
        else:
            found.append(goal)
    return found


def indicator(symbol: Symbol) -> App:
    """The term `name/arity`."""
    return App("/", (App(symbol[0]), Lit(symbol[1])))
