"""`char_type` and `code_type`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from nrw.languages.prolog.builtins.errors import iso_error, type_error
from nrw.languages.prolog.builtins.registry import Solutions, define
from nrw.languages.prolog.builtins.text import Make, need_character
from nrw.terms import App, Lit, Term, Var

_CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "csym": lambda c: c.isalnum() or c == "_",
    "csymf": lambda c: c.isalpha() or c == "_",
    "ascii": str.isascii,
    "white": lambda c: c in " \t",
    "space": str.isspace,
    "cntrl": lambda c: c < " " or "\x7f" <= c <= "\x9f",
    "digit": lambda c: "0" <= c <= "9",
    "lower": str.islower,
    "upper": str.isupper,
    "punct": lambda c: c.isprintable() and not c.isalnum() and not c.isspace(),
    "graph": lambda c: c.isprintable() and not c.isspace(),
    "print": str.isprintable,
    "end_of_line": lambda c: c in "\r\n",
    "newline": lambda c: c == "\n",
    "period": lambda c: c in ".?!",
    "quote": lambda c: c in "'\"`",
    "paren": lambda c: c in "()[]{}",
}
_RELATIONS: dict[str, Callable[[str], str | int | None]] = {
    "digit": lambda c: int(c) if "0" <= c <= "9" else None,
    "xdigit": lambda c: int(c, 16) if c in "0123456789abcdefABCDEF" else None,
    "upper": lambda c: c.lower()[0] if c.isupper() else None,
    "lower": lambda c: c.upper()[0] if c.islower() else None,
    "to_lower": lambda c: c.upper()[0],
    "to_upper": lambda c: c.lower()[0],
}
_ENUMERATED = 256
"""An unbound character ranges over the codes below this."""


def _code(character: str) -> Term:
    return Lit(ord(character))


def _is_related(relation: str, character: str, other: str) -> bool:
    changed = {"to_lower": other.lower(), "to_upper": other.upper()}.get(relation)
    return _RELATIONS[relation](character) == other or changed == character


def _classify(make: Make, char: Term, kind: Term) -> Solutions:
    if isinstance(kind, Var):
        raise type_error("callable", kind)
    if isinstance(char, Var):
        candidates = [(make(chr(code)), chr(code)) for code in range(_ENUMERATED)]
    else:
        candidates = [(char, need_character(char))]
    if not kind.args and kind.name in _CLASSES:
        return [(term, kind) for term, text in candidates if _CLASSES[kind.name](text)]
    if len(kind.args) != 1 or kind.name not in _RELATIONS:
        raise iso_error("domain_error", "char_type", kind)
    if kind.name not in ("digit", "xdigit") and not isinstance(kind.args[0], Var):
        other = need_character(kind.args[0])
        return [(term, kind) for term, text in candidates if _is_related(kind.name, text, other)]
    related = [(term, _RELATIONS[kind.name](text)) for term, text in candidates]
    return [
        (term, App(kind.name, (Lit(value) if isinstance(value, int) else make(value),)))
        for term, value in related
        if value is not None
    ]


define("char_type", 2, partial(_classify, App))
define("code_type", 2, partial(_classify, _code))
