"""Prolog's tokens, and the values of those in quotes."""

from __future__ import annotations

import re

from nrw.languages.prolog.builtins.data import atom, chars, codes
from nrw.languages.prolog.builtins.numerals import ESCAPE, NUMERAL, escaped
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.tokens import Lexicon
from nrw.terms import Lit, Term

_MARKS = "\u0300-\u036f\u0900-\u0dff"


def _between(quote: str, never: str = r"\n") -> str:
    return rf"{quote}(?:[^{quote}\\{never}]++|{quote}{quote}|{ESCAPE})*+{quote}"


LAYOUT = r"\s+|%.*|/\*(?s:.*?)\*/|\A#!.*"
QUOTED = _between("'")
STRING = _between('"', never="")

LEXICON = Lexicon(
    {
        "word": rf"[^\W\d][\w{_MARKS}]*",
        "punctuation": r"[(),\[\]{}|]",
        "number": NUMERAL,
        "stop": r"\.(?=\s|%|/\*|\Z)",
        "symbol": r"[!;]|(?!/\*)(?:[-+*/\\^<>=~:.?@#&$]|[^\w\s\x00-\x9f‘’“”„´′])+",
        "quoted": QUOTED,
        "string": STRING,
        "codes": _between("`"),
    },
    skip=LAYOUT,
    faults={
        r"/\*": "this comment is never closed: expected */",
        "['`]": "this quote is not closed on its line",
        '"': "this string is never closed",
    },
)


class BadEscape(ValueError):
    def __init__(self, sequence: str, offset: int) -> None:
        super().__init__(f"unknown escape {sequence[:12]}")
        self.offset = offset
        """From the start of the token."""


def unquoted(token: str) -> str:
    quote, inside = token[0], token[1:-1]
    if quote not in inside and "\\" not in inside:
        return inside

    def meaning(found: re.Match[str]) -> str:
        try:
            return quote if found[0][0] == quote else escaped(found[0])
        except ValueError:
            raise BadEscape(found[0], 1 + found.start()) from None

    return re.sub(f"{quote}{quote}|{ESCAPE}", meaning, inside)


def double_quoted(text: str, program: Program) -> Term:
    meaning = program.flags["double_quotes"]
    if meaning in ("codes", "chars"):
        return codes(text) if meaning == "codes" else chars(text)
    return Lit(text) if meaning == "string" else atom(text)
