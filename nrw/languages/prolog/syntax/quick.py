"""A short cut past the parser, for files with very many clauses.

It keeps no places and has no messages. It gives up on a clause that is wrong, or that has a comment
inside, curly brackets, a postfix operator or the like, and the parser then reads that one.
"""

from __future__ import annotations

import re
from typing import TypeAlias

from nrw.languages.prolog.builtins.data import atom, atom_name
from nrw.languages.prolog.builtins.numerals import NUMERAL, numeral_value
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.syntax.lexer import LAYOUT, QUOTED, STRING, double_quoted, unquoted
from nrw.rules.control import NIL, make_list
from nrw.terms import App, Lit, Term, Var, fresh

_PIECE = (
    rf"[,)\]|(]|[^\W\d]\w*+\(?|\[\]?|-?(?:[0-9]++(?=[,)\]])|{NUMERAL})|{QUOTED}\(?|{STRING}"
    r"|[!;]\(?|(?!/\*)[-+*/\\^<>=~:?@#&$]++(?!\.)\(?"
)
_PIECES = re.compile(_PIECE)
_CLAUSE = re.compile(rf"(?:{LAYOUT})*+((?:{_PIECE}|\s)++)\.(?=\s)")
_SEPARATORS = frozenset(",)]|.")

_Waiting: TypeAlias = list[tuple[str, int, int, int]]
"""Operators that lack their right operand: name, arity, priority, and the most it may have."""


class QuickReader:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._constants: dict[str, App] = {"[]": NIL}
        self._variables: dict[str, Var] = {}

    def read(self, text: str, start: int) -> tuple[Term, int, int, list[str]] | None:
        """The next clause, its start, its end, and the variables that occur once in it."""
        found = _CLAUSE.match(text, start)
        if found is None:
            return None
        once: dict[str, bool] = {}
        try:
            term = self._term([*_PIECES.findall(found[1]), "."], once)
        except ValueError:
            return None
        singletons = [name for name in once if once[name] and name[0] != "_"] if once else []
        return term, found.start(1), found.end(), singletons

    def _term(self, pieces: list[str], once: dict[str, bool]) -> Term:
        """Raises ValueError to give up. It is one loop because calls would double its time."""
        constants, prefix = self._constants, self._program.operators.prefix
        around: list[tuple[str, list[Term], _Waiting]] = []
        opening, wants_operand = "(", True
        items: list[Term] = []
        waiting: _Waiting = []
        for piece in pieces:
            if not wants_operand:
                if piece not in _SEPARATORS or (piece == "," and opening == "("):
                    piece, wants_operand = self._infix(piece, items, waiting), True
                    if not piece:
                        continue
                else:
                    while waiting:
                        _apply(items, waiting)
                    if piece == "," and opening != "|":
                        wants_operand = True
                    elif piece == "|" and opening == "[":
                        opening, wants_operand = "|", True
                    elif around:
                        term = _closed(opening, items, piece)
                        opening, items, waiting = around.pop()
                        items.append(term)
                    elif piece == ".":
                        return items[0]
                    else:
                        break
                    continue
            if piece[-1] in "([" and piece[0] != "0" and piece[:2] != "-0":  # 0'( is a number.
                around.append((opening, items, waiting))
                opening, items, waiting = piece, [], []
            elif piece[0] == "_" or piece[0].isupper():
                once[piece] = piece not in once
                items.append(self._variables.get(piece) or self._variable(piece))
                wants_operand = False
            else:
                constant = constants.get(piece) or self._constant(piece)
                if piece[0] != '"' and constant.name in prefix and piece != "[]":
                    op = prefix[constant.name]
                    _push(waiting, constant.name, 1, op.priority, op.right)
                elif waiting and waiting[-1][1] == 1 and piece in self._program.operators:
                    break
                else:
                    items.append(constant)
                    wants_operand = False
        raise ValueError

    def _infix(self, piece: str, items: list[Term], waiting: _Waiting) -> str:
        """Take an operator. Returns what else the piece holds, as in `-1` and `*(`."""
        operators, rest = self._program.operators, ""
        if piece[0] == "-" and piece[1:2].isdigit():
            piece, rest = "-", piece[1:]
        elif piece[-1] == "(":
            piece, rest = piece[:-1], "("
        op = operators.infix.get(piece)
        if op is None or piece in operators.postfix or not _is_bare_name(piece):
            raise ValueError
        while waiting and waiting[-1][2] <= op.left:
            _apply(items, waiting)
        _push(waiting, piece, 2, op.priority, op.right)
        return rest

    def _variable(self, name: str) -> Var:
        if name == "_":
            return fresh(name)
        return self._variables.setdefault(name, Var(name))

    def _constant(self, text: str) -> App:
        first = text[0]
        if first == '"':
            term = double_quoted(unquoted(text), self._program)
            assert isinstance(term, App)
            return term
        if first.isdecimal():
            term = Lit(numeral_value(text))
        elif first == "-" and text[1:2].isdecimal():
            term = Lit(-numeral_value(text[1:]))
        elif text in _SEPARATORS:
            raise ValueError
        else:
            term = atom(unquoted(text)) if first == "'" else App(text)
        self._constants[text] = term
        return term


def _is_bare_name(piece: str) -> bool:
    return piece[0] not in "_'\"[" and not piece[0].isupper() and not piece[0].isdecimal()


def _push(waiting: _Waiting, name: str, arity: int, priority: int, right: int) -> None:
    if waiting and priority > waiting[-1][3]:
        raise ValueError
    waiting.append((name, arity, priority, right))


def _apply(items: list[Term], waiting: _Waiting) -> None:
    name, arity, _, _ = waiting.pop()
    items[-arity:] = [App(name, tuple(items[-arity:]))]


def _closed(opening: str, items: list[Term], closing: str) -> Term:
    if closing != (")" if opening[-1] == "(" else "]"):
        raise ValueError
    if opening == "(":
        return items[0]
    if opening[-1] != "(":
        return make_list(items) if opening == "[" else make_list(items[:-1], items[-1])
    name = opening[:-1]
    if name[0] == "_" or name[0].isupper():
        raise ValueError
    return App(atom_name(unquoted(name)) if name[0] == "'" else name, tuple(items))
