"""Curry's tokens, and the values of its literals."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nrw.languages.curry.builtins.values import NUMERAL
from nrw.languages.literals import character, number_value
from nrw.languages.source import Source
from nrw.languages.tokens import Lexicon, Token

SYMBOL = r"[-~!@#$%^&*+=<>?./|\\:]"
_WORD = r"[^\W\d][\w']*+"
_QUALIFIER = r"(?:[A-Z][\w']*+\.)"
_ESCAPE = r"\\(?:\s+\\|\^[@-_]|\d+|x[0-9a-fA-F]+|o[0-7]+|SOH|[A-Z][A-Z0-9]{1,2}|.)"

_LEXICON = Lexicon(
    {
        "operator": f"{_QUALIFIER}*{SYMBOL}+",
        "name": f"{_QUALIFIER}*{_WORD}",
        "mark": r"[][(){},;`→←⇒]",
        "number": NUMERAL,
        "character": rf"'(?:[^'\\\n]|{_ESCAPE})'",
        "string": rf'"(?:[^"\\\n]++|{_ESCAPE})*+"',
    },
    skip=r"\s+|--.*",
    faults={
        '"': "this string is not closed on its line",
        "'": "expected one character between single quotes; a string takes double quotes",
    },
    nested_comment=("{-", "-}"),
)


def words(text: str) -> dict[str, int]:
    """The words of a text, each with its position."""
    return {word: position for position, word in enumerate(text.split())}


_RESERVED = words(
    "case class data default deriving do else external fcase free if import in infix infixl"
    " infixr instance let module newtype of then type where _ .. :: = \\ | <- -> @ ~ =>"
)
_ARROWS = {"→": "->", "←": "<-", "⇒": "=>"}
_CONTROLS = words(
    "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB"
    " CAN EM SUB ESC FS GS RS US SP"
)
ESCAPES = dict(zip("abfnrtv\\'\"", "\a\b\f\n\r\t\v\\'\"", strict=True))
_NAMED = {**ESCAPES, "&": "", "DEL": "\x7f", **{n: chr(c) for n, c in _CONTROLS.items()}}


def tokens(source: Source, start: int = 0) -> Iterator[Token]:
    """Keywords and reserved operators come as the kind `mark`, like brackets."""
    for token in _LEXICON.scan(source, start):
        if token.text in _RESERVED or token.text in _ARROWS:
            yield Token("mark", _ARROWS.get(token.text, token.text), token.start)
        else:
            yield token


def split_qualifier(text: str) -> tuple[str, str]:
    """The module and the name: `Data.List.nub` gives `Data.List` and `nub`."""
    found = re.match(f"{_QUALIFIER}+(?=.)", text) if "." in text else None
    return (found[0][:-1], text[found.end() :]) if found else ("", text)


def number(token: Token, source: Source) -> int | float:
    try:
        return number_value(token.text.lower())
    except ValueError:
        raise source.error("this number is too large for a float", token.start) from None


def unquoted(token: Token, source: Source) -> str:
    def meaning(escape: re.Match[str]) -> str:
        try:
            return _escaped(escape[0][1:])
        except ValueError:
            offset = token.start + 1 + escape.start()
            raise source.error(f"unknown escape sequence {escape[0][:20]}", offset) from None

    text = re.sub(_ESCAPE, meaning, token.text[1:-1])
    if token.kind == "character" and len(text) != 1:
        raise source.error("expected one character between single quotes", token.start)
    return text


def _escaped(code: str) -> str:
    if code in _NAMED:
        return _NAMED[code]
    if len(code) == 3 and code[:2] in _NAMED:
        return _NAMED[code[:2]] + code[2]
    if code[0].isspace() and code[-1] == "\\":
        return ""
    if code[0] == "^" and code[1:]:
        return chr(ord(code[1]) - 64)
    return character(int(f"0{code}", 0) if code[0] in "xo" else int(code))
