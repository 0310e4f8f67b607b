"""Curry's lists, strings and numbers as terms and as text."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from nrw.languages.literals import finite_text, number_value
from nrw.rules.control import make_list, split_list
from nrw.rules.primitives import CONS, NIL
from nrw.terms import Lit, Term

NUMERAL = r"0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"


def list_term(items: Sequence[Term]) -> Term:
    return make_list(items, NIL, CONS)


def string_term(text: str) -> Term:
    return list_term([Lit(character) for character in text])


def string_text(term: Term) -> str:
    items, _ = split_list(term, CONS)
    return "".join(str(i.value) if isinstance(i, Lit) else repr(i) for i in items)


def parse_number(text: str) -> int | float:
    """The number that a whole text spells, with its sign. Raises ValueError if there is none."""
    found = re.fullmatch(rf"\s*(\(\s*)?(-?)\s*({NUMERAL})\s*(?(1)\)\s*)", text)
    if found is None:
        raise ValueError(text)
    value = number_value(found[3].lower())
    return -value if found[2] else value


def number_text(number: int | float) -> str:
    if isinstance(number, int):
        return finite_text(number)
    if math.isnan(number):
        return "NaN"
    if math.isinf(number):
        return "Infinity" if number > 0 else "-Infinity"
    return finite_text(number).replace("e+", "e")
