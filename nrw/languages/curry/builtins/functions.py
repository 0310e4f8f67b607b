"""The functions that Curry's prelude leaves to Python. It calls `prim.f` as `Prim.f`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from nrw.errors import NrwError
from nrw.languages.curry.builtins.constraints import satisfiable
from nrw.languages.curry.builtins.numbers import ARITHMETIC, integer
from nrw.languages.curry.builtins.values import parse_number, string_text
from nrw.languages.literals import character
from nrw.rules.primitives import FALSE, SATISFIABLE, TRUE
from nrw.rules.system import Declaration, Function
from nrw.terms import App, Lit, Symbol, Term

SHOW = ("prim.show", 1)
UNSUPPORTED = ("prim.unsupported", 1)
"""Stands for the right side of a function that uses a feature which nrw lacks."""


def _error(message: Term) -> Term:
    raise NrwError(string_text(message) or "error")


def _ord(letter: Term) -> Term:
    if not isinstance(letter, Lit) or not isinstance(letter.value, str):
        raise NrwError("type error: ord needs a character")
    return Lit(ord(letter.value))


def _chr(code: Term) -> Term:
    try:
        return Lit(character(integer(code, "chr")))
    except ValueError:
        raise NrwError("chr: this number is not the code of a character") from None


def _is_number(value: Term) -> Term:
    return TRUE if isinstance(value, Lit) and not isinstance(value.value, str) else FALSE


def _read(text: Term) -> Term:
    try:
        return Lit(parse_number(string_text(text)))
    except ValueError:
        message = f"read: {string_text(text)[:40]!r} is not a number, and only those are read"
        raise NrwError(message) from None


_Families = Mapping[str, tuple[int, list[str]]]


def _member(families: _Families, value: Term) -> tuple[int, list[str]]:
    if value.name not in families:
        raise NrwError(f"type error: {value.name} is not a value of an enumeration")
    return families[value.name]


def _from_enum(families: _Families, value: Term) -> Term:
    if not isinstance(value, Lit):
        return Lit(_member(families, value)[0])
    return _ord(value) if isinstance(value.value, str) else value


def _to_enum_like(families: _Families, example: Term, position: Term) -> Term | None:
    if isinstance(example, Lit):
        return _chr(position) if isinstance(example.value, str) else position
    names, index = _member(families, example)[1], integer(position, "toEnum")
    return App(names[index]) if 0 <= index < len(names) else None


def _last_enum_like(families: _Families, example: Term) -> Term:
    """Characters end where the surrogates begin."""
    return Lit(0xD7FF if isinstance(example, Lit) else len(_member(families, example)[1]) - 1)


def about_types(declarations: Mapping[Symbol, Declaration]) -> dict[Symbol, Function]:
    """The functions that go by the constructors of a program's types."""
    by_sort: dict[str | None, list[str]] = {}
    families = {}
    for (name, arity), declaration in declarations.items():
        if not arity:
            family = by_sort.setdefault(declaration.sort, [])
            families[name] = len(family), family
            family.append(name)
    return {
        ("prim.fromEnum", 1): partial(_from_enum, families),
        ("prim.toEnumLike", 2): partial(_to_enum_like, families),
        ("prim.lastEnumLike", 1): partial(_last_enum_like, families),
        SATISFIABLE: partial(satisfiable, declarations),
    }


FUNCTIONS: dict[Symbol, Function] = {
    **ARITHMETIC,
    ("prim.error", 1): _error,
    UNSUPPORTED: _error,
    ("prim.ord", 1): _ord,
    ("prim.chr", 1): _chr,
    ("prim.isNumber", 1): _is_number,
    ("prim.read", 1): _read,
}
