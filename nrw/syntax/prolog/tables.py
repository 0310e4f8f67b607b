"""A short cut past the parser for ground facts without operators, which make up large tables."""

from __future__ import annotations

import re

from nrw.builtins.prolog.data import chars, codes, make_list
from nrw.builtins.prolog.numerals import numeral_value
from nrw.builtins.prolog.registry import Program
from nrw.rules.control import NIL
from nrw.terms import App, Lit, Term

LAYOUT = r"\s+|%.*|/\*(?s:.*?)\*/|\A#!.*"

_PIECE = r"[,)]|[a-z]\w*+\(?|-?[0-9]++(?:\.[0-9]++)?|\[\]?|\]|'[^'\\\n]*+'|\"[^\"\\\n]*+\""
_PIECES = re.compile(_PIECE)
_FACT = re.compile(rf"(?:{LAYOUT})*+([a-z]\w*+\((?:{_PIECE}|\s)*+)\.(?=\s)")


def double_quoted(text: str, program: Program) -> Term:
    meaning = program.flags["double_quotes"]
    if meaning in ("codes", "chars"):
        return codes(text) if meaning == "codes" else chars(text)
    return Lit(text) if meaning == "string" else App(text)


class PlainFacts:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._constants: dict[str, Term] = {"[]": NIL}

    def read(self, text: str, start: int) -> tuple[Term, int, int] | None:
        """The next clause with its start and its end, or None if it is for the parser to read."""
        found = _FACT.match(text, start)
        try:
            term = found and self._term(_PIECES.findall(found[1]))
        except ValueError:
            return None
        return (term, found.start(1), found.end()) if found and term else None

    def _term(self, pieces: list[str]) -> Term | None:
        around: list[tuple[str, list[Term]]] = []
        items: list[Term] = []
        wants_item = True
        for piece in pieces:
            if wants_item == (piece in ",)" or piece == "]"):
                return None
            if piece == ",":
                wants_item = True
            elif not wants_item:
                if not around or (around[-1][0] == "[") != (piece == "]"):
                    return None
                opening, outer = around.pop()
                outer.append(make_list(items) if piece == "]" else App(opening[:-1], tuple(items)))
                items = outer
            elif piece[-1] in "([":
                around.append((piece, items))
                items = []
            else:
                items.append(self._constants.get(piece) or self._constant(piece))
                wants_item = False
        return None if around or wants_item or len(items) > 1 else items[0]

    def _constant(self, text: str) -> Term:
        if text[0] == '"':
            return double_quoted(text[1:-1], self._program)
        if text[0] == "'" or text[0].isalpha():
            term = App(text.strip("'"))
        else:
            term = Lit(-numeral_value(text[1:]) if text[0] == "-" else numeral_value(text))
        self._constants[text] = term
        return term
