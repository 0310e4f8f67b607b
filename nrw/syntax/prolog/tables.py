"""A short cut past the parser for the ground facts that make up large tables.

It takes constants, compounds and lists, and in each argument one infix operator such as `-`.
"""

from __future__ import annotations

import re

from nrw.builtins.prolog.data import chars, codes, make_list
from nrw.builtins.prolog.numerals import numeral_value
from nrw.builtins.prolog.registry import Program
from nrw.rules.control import NIL
from nrw.terms import App, Lit, Term

LAYOUT = r"\s+|%.*|/\*(?s:.*?)\*/|\A#!.*"

_INFIX = ("-", "/", ":", "=", "+")
_PIECE = (
    r"[,)]|[a-z]\w*+\(?|\[\]?|\]"
    r"|(?:(?<=[(,\[])-|(?<=, )-)?[0-9]++(?:\.[0-9]++)?"
    r"""|'[^'\\\n]*+'|"[^"\\\n]*+"|[-/:=+](?=[\w\['" ])"""
)
_FOLLOWING = frozenset({",", ")", "]", *_INFIX})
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
        around: list[tuple[str, list[Term], str]] = []
        items: list[Term] = []
        wants_item, infix = True, ""
        for piece in pieces:
            if wants_item:
                if piece in _FOLLOWING:
                    return None
                if piece[-1] in "([":
                    around.append((piece, items, infix))
                    items, infix = [], ""
                else:
                    items.append(self._constants.get(piece) or self._constant(piece))
                    wants_item = False
            elif not around or piece not in _FOLLOWING:
                return None
            elif piece in _INFIX:
                if infix:
                    return None
                wants_item, infix = True, piece
            else:
                if infix and not self._join(items, infix):
                    return None
                wants_item, infix = piece == ",", ""
                if not wants_item:
                    opening, outer, infix = around.pop()
                    if (opening == "[") != (piece == "]"):
                        return None
                    is_list = opening == "["
                    outer.append(make_list(items) if is_list else App(opening[:-1], tuple(items)))
                    items = outer
        return None if around or wants_item else items[0]

    def _join(self, items: list[Term], infix: str) -> bool:
        """Apply the operator to the last two items, unless the parser might not."""
        operators, (left, right) = self._program.operators, items[-2:]
        assert isinstance(left, App) and isinstance(right, App)
        if infix not in operators.infix or left.name in operators or right.name in operators:
            return False
        items[-2:] = [App(infix, (left, right))]
        return True

    def _constant(self, text: str) -> Term:
        if text[0] == '"':
            return double_quoted(text[1:-1], self._program)
        if text[0] == "'" or text[0].isalpha():
            term = App(text.strip("'"))
        else:
            term = Lit(-numeral_value(text[1:]) if text[0] == "-" else numeral_value(text))
        self._constants[text] = term
        return term
