"""Curry's lists, strings and numbers as terms and as text."""

from __future__ import annotations

import math
from collections.abc import Sequence

from nrw.builtins.prolog import numerals
from nrw.rules.primitives import CONS, NIL
from nrw.terms import App, Lit, Term


def list_term(items: Sequence[Term]) -> Term:
    result: Term = NIL
    for item in reversed(items):
        result = App(CONS, (item, result))
    return result


def string_term(text: str) -> Term:
    return list_term([Lit(character) for character in text])


def spine(term: Term) -> tuple[list[Term], Term]:
    """The elements that a list starts with, and what follows them."""
    items = []
    while isinstance(term, App) and term.symbol == (CONS, 2):
        items.append(term.args[0])
        term = term.args[1]
    return items, term


def string_text(term: Term) -> str:
    return "".join(str(i.value) if isinstance(i, Lit) else repr(i) for i in spine(term)[0])


def number_text(number: int | float) -> str:
    if isinstance(number, int):
        return numerals.number_text(number)
    if math.isnan(number):
        return "NaN"
    if math.isinf(number):
        return "Infinity" if number > 0 else "-Infinity"
    return numerals.number_text(number).replace("e+", "e")
