"""Terms and rules in Curry's notation."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from nrw.languages.curry.builtins.functions import UNSUPPORTED
from nrw.languages.curry.builtins.values import number_text
from nrw.languages.curry.syntax.lexer import ESCAPES, SYMBOL, split_qualifier
from nrw.languages.curry.syntax.modules import Constructor, bundled, fixity_of
from nrw.languages.curry.syntax.symbols import Symbols
from nrw.languages.curry.syntax.tree import tuple_name
from nrw.languages.precedence import NEGATION, Operator
from nrw.limits import joined, polled
from nrw.rules import primitives
from nrw.rules.control import split_list
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Term, Var, substitute, subterms
from nrw.terms.term import occurrences

_ATOM, _APPLICATION, _ANY = -1, 0, 11
"""Priorities beside those of the operators, which run from 1 to 10."""

_Piece: TypeAlias = str | tuple[Term, int]
"""Text, or a term with the highest priority that it may have without parentheses."""

_IN_THE_PRELUDE = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "power": "^",
    "unify": "=:=",
    "match": "=:<=",
    "both": "&",
    "equal": "==",
    "below": "<",
    "atMost": "<=",
    "rigid": "ensureNotFree",
    "normal": "normalForm",
    "values": "allValues",
}
_SCOPED = (primitives.VALUES, primitives.OUTER)
"""Their first argument only names a search, and is not shown."""
_WILDCARD = re.compile("_[0-9]+")
_OPERATOR = re.compile(f"{SYMBOL}+")
_ESCAPED = {character: f"\\{code}" for code, character in ESCAPES.items()}


def quoted(text: str, quote: str) -> str:
    pieces = [quote]
    for character in polled(text):
        if character.isdigit() and pieces[-1][0] == "\\" and pieces[-1][-1].isdigit():
            pieces.append("\\&")
        if character.isprintable() and character not in (quote, "\\"):
            pieces.append(character)
        else:
            pieces.append(_ESCAPED.get(character, f"\\{ord(character)}"))
    return "".join(pieces) + quote


def _separated(terms: Iterable[Term], separator: str, priority: int) -> list[_Piece]:
    return [piece for term in polled(terms) for piece in (separator, (term, priority))][1:]


class Printer:
    def __init__(self, names: Symbols) -> None:
        self._names = names
        self._spellings: dict[str, tuple[str, Operator | None]] = {}

    def term(self, term: Term) -> str:
        return self._text([(term, _ANY)])

    def disequality(self, left: Term, right: Term) -> str:
        return self._text(self._infix(*self._prelude_spelling("/="), left, right)[0])

    def rule(self, rule: Rule) -> str:
        counts = occurrences(*rule.terms)
        unnamed = {v: Var("_") for v, n in counts.items() if n == 1 and _WILDCARD.fullmatch(v.name)}
        lhs, rhs = substitute(rule.lhs, unnamed), substitute(rule.rhs, unnamed)
        scopes = {t.args[0] for t in subterms(rhs) if isinstance(t, App) and t.symbol in _SCOPED}
        hidden = scopes.union(unnamed)
        unknowns = ", ".join(repr(v) for v in rule.extra_variables if v not in hidden)
        pieces: list[_Piece] = [(lhs, _ANY), " = ", (rhs, _ANY)]
        return self._text(pieces) + (f" where {unknowns} free" if unknowns else "")

    def _text(self, pieces: list[_Piece]) -> str:
        return joined(self._words(pieces))

    def _words(self, pieces: list[_Piece]) -> Iterator[str]:
        pending = pieces[::-1]
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                yield piece
                continue
            parts, priority = self._parts(piece[0])
            pending += [")", *parts[::-1], "("] if priority > piece[1] else parts[::-1]

    def _parts(self, term: Term) -> tuple[list[_Piece], int]:
        if isinstance(term, Var):
            return [repr(term)], _ATOM
        if isinstance(term, Lit):
            value = term.value
            text = quoted(value, "'") if isinstance(value, str) else number_text(value)
            return [text], NEGATION.priority if text[0] == "-" else _ATOM
        args = term.args[1:] if term.symbol in _SCOPED else term.args
        if term.symbol == (primitives.CONS, 2):
            return self._list(term)
        if args[1:] and term.name == tuple_name(len(args)):
            return ["(", *_separated(args, ",", _ANY), ")"], _ATOM
        if term.symbol == primitives.APPLY:
            return [(args[0], _APPLICATION), " ", (args[1], _ATOM)], _APPLICATION
        if term.symbol == UNSUPPORTED:
            return ["error ", (args[0], _ATOM)], _APPLICATION
        if self._is_negated_equation(term) and isinstance(args[0], App):
            return self._infix(*self._prelude_spelling("/="), *args[0].args)
        text, operator = self._spelling(term.name)
        if operator and len(args) == 2:
            return self._infix(text, operator, *args)
        head = f"({text})" if operator else text
        if not args:
            return [head], _ATOM
        return [head, " ", *_separated(args, " ", _ATOM)], _APPLICATION

    def _is_negated_equation(self, term: App) -> bool:
        entity = self._names.entities.get(term.name)
        return (
            entity is not None
            and (entity.module.bundled, entity.name, len(term.args)) == (True, "not", 1)
            and isinstance(term.args[0], App)
            and term.args[0].symbol == primitives.EQUAL
        )

    def _list(self, term: App) -> tuple[list[_Piece], int]:
        items, end = split_list(term, primitives.CONS)
        if end != primitives.NIL:
            priority = bundled("Prelude").fixities[":"].priority
            return _separated([*items, end], " : ", priority - 1), priority
        letters = [i.value for i in items if isinstance(i, Lit) and isinstance(i.value, str)]
        if len(letters) == len(items):
            return [quoted("".join(letters), '"')], _ATOM
        return ["[", *_separated(items, ",", _ANY), "]"], _ATOM

    def _infix(
        self, text: str, operator: Operator | None, left: Term, right: Term
    ) -> tuple[list[_Piece], int]:
        assert operator
        return [(left, operator.left), f" {text} ", (right, operator.right)], operator.priority

    def _spelling(self, name: str) -> tuple[str, Operator | None]:
        """How to write a symbol, and its fixity if it is an operator."""
        if name not in self._spellings:
            self._spellings[name] = self._spell(name)
        return self._spellings[name]

    def _spell(self, name: str) -> tuple[str, Operator | None]:
        entity = self._names.entities.get(name)
        if entity is None:
            if not name.startswith("prim."):
                return name, None
            short = name.removeprefix("prim.")
            return self._prelude_spelling(_IN_THE_PRELUDE.get(short, short))
        operator = fixity_of(entity, name) if _OPERATOR.fullmatch(entity.name) else None
        if not isinstance(entity, Constructor):
            return name, operator
        # As a derived Show does, brace an operand of the same priority on either side.
        tighter = operator.priority - 1 if operator else 0
        return split_qualifier(name)[1], operator and operator._replace(left=tighter, right=tighter)

    def _prelude_spelling(self, name: str) -> tuple[str, Operator | None]:
        operator = bundled("Prelude").fixities.get(name) if _OPERATOR.fullmatch(name) else None
        hidden = name in self._names.modules[0].own
        return f"Prelude.{name}" if hidden else name, operator
