"""Prolog's terms, read one clause at a time because a clause may change the operators."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from nrw.errors import Notice, NrwError
from nrw.languages.precedence import Expression, Operator
from nrw.languages.prolog.builtins.data import atom_name, codes
from nrw.languages.prolog.builtins.numerals import numeral_value
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.builtins.unsupported import CONSTRAINTS, FEATURES, refusal
from nrw.languages.prolog.syntax.lexer import LEXICON, BadEscape, double_quoted, unquoted
from nrw.languages.source import Source, from_text
from nrw.languages.tokens import END, Cursor, Token, describe_character
from nrw.rules.control import NIL, make_list
from nrw.terms import App, Lit, Term, Var, fresh
from nrw.trampoline import Recursion, trampoline

_AFTER_ITEM = frozenset(",)]|")
_MANY_CLAUSES = 10_000
"""The length of a text from which the short cut repays its start."""
_NAMES = ("word", "symbol", "quoted")

_ARROWS = {"→": "->", "⟶": "-->"}
"""What a word processor makes of Prolog's arrows."""
_MEANT = {
    **{"<=": "=<", "≤": "=<", "≥": ">=", "≠": "\\=", "/=": "\\=", "<>": "\\=", "¬": "\\+"},
    **{"←": ":-", "<-": ":-", "×": "*", "÷": "/", "∧": "a comma", "&&": "a comma", "∨": ";"},
}


class Clause(NamedTuple):
    term: Term
    start: int
    singletons: Collection[str]
    notices: Sequence[Notice] = ()


def _apply(applied: Operator, _: int, operands: tuple[Term, ...]) -> Term:
    return App(applied.name, operands)


class Parser:
    """Reads one term. `variables` then has its named variables, in order."""

    def __init__(self, source: Source, program: Program, start: int = 0, anew: bool = False):
        self.cursor = Cursor(source, LEXICON.scan(source, start))
        self.variables: dict[str, Var] = {}
        self.singletons: set[str] = set()
        self.notices: list[Notice] = []
        self._source, self._program, self._operators = source, program, program.operators
        self._variable = fresh if anew else Var
        self._pasted: Token | None = None
        """The first symbol that is neither ASCII nor an operator: the likely cause of an error."""

    def read(self) -> Term:
        """Read up to a full stop or the end of the text, and stay there."""
        term = trampoline(self._term(()))
        if self.cursor.token.kind not in ("stop", END):
            raise self._unexpected("an operator or a full stop")
        return term

    def read_all(self) -> Term:
        """Read a whole text, whose full stop is optional."""
        term = self.read()
        self.cursor.advance()
        if self.cursor.token.kind != END:
            raise self.cursor.expected("nothing after the full stop")
        return term

    def _term(self, separators: tuple[str, ...]) -> Recursion[Term]:
        cursor = self.cursor
        expression = Expression(self._source, _apply)
        while True:
            token = cursor.token
            if not expression.wants_operand:
                if token.text in separators or not self._follow(expression):
                    return expression.finish()
            elif token.kind in _NAMES and not self._is_variable(token):
                name = self._name(cursor.advance())
                adjacent = cursor.token.start == token.end
                if adjacent and cursor.token.text == "(":
                    expression.operand(App(name, (yield self._arguments())))
                elif adjacent and token.text == "-" and cursor.token.kind == "number":
                    expression.operand(Lit(-self._number(cursor.advance())))
                elif (op := self._operators.prefix.get(name)) and self._at_operand():
                    expression.operator(op, token.start)
                else:
                    expression.operand(App(name))
            elif token.text in ("(", "[", "{"):
                expression.operand((yield self._bracketed()))
            else:
                expression.operand(self._simple())

    def _follow(self, expression: Expression[Term]) -> bool:
        """Take an infix or postfix operator, if one comes next."""
        token = self.cursor.token
        if token.text not in (",", "|") and (token.kind not in _NAMES or self._is_variable(token)):
            return False
        name = self._arrow(token) or self._name(token)
        infix, postfix = self._operators.infix.get(name), self._operators.postfix.get(name)
        op = infix or postfix
        if op is None:
            return False
        self.cursor.advance()
        if postfix and not self._at_operand():
            op = postfix
        expression.operator(op, token.start)
        return True

    def _arrow(self, token: Token) -> str | None:
        arrow = None if token.text in self._operators else _ARROWS.get(token.text)
        if arrow:
            self.notices.append(
                self._source.notice(f"{token.text} is read as {arrow}", token.start)
            )
        return arrow

    def _at_operand(self) -> bool:
        token = self.cursor.token
        if token.kind == "punctuation":
            return token.text in "([{"
        if token.kind in ("stop", END):
            return False
        if token.text not in self._operators.infix or token.text in self._operators.prefix:
            return True
        after = self.cursor.peek()
        touches = after.text == "(" and after.start == token.end
        return touches or after.text in (")", "]", "}", ",", "|", ".", "")

    def _arguments(self) -> Recursion[tuple[Term, ...]]:
        self.cursor.advance()
        items = yield self._items((",",))
        self._close(")", "an operator, a comma or ')'")
        return tuple(items)

    def _items(self, separators: tuple[str, ...]) -> Recursion[list[Term]]:
        items: list[Term] = []
        while not items or self.cursor.accept(","):
            items.append(self._lone_token() or (yield self._term(separators)))
        return items

    def _lone_token(self) -> Term | None:
        """Most arguments are one word or number, and need no operator expression."""
        token = self.cursor.token
        if token.kind not in ("word", "number") or self.cursor.peek().text not in _AFTER_ITEM:
            return None
        if token.kind == "word" and not self._is_variable(token):
            return App(self.cursor.advance().text)
        return self._simple()

    def _bracketed(self) -> Recursion[Term]:
        cursor = self.cursor
        opening = cursor.advance().text
        if opening == "[":
            if cursor.accept("]"):
                return NIL
            items = yield self._items((",", "|"))
            tail = (yield self._term((",", "|"))) if cursor.accept("|") else NIL
            self._close("]", "an operator, a comma or ']'" if tail is NIL else "']'")
            return make_list(items, tail)
        if opening == "{" and cursor.token.text == "}":
            touches = cursor.advance().end == cursor.token.start and cursor.token.text == "("
            return App("{}", (yield self._arguments()) if touches else ())
        inner: Term = yield self._term(())
        closing = ")" if opening == "(" else "}"
        self._close(closing, f"an operator or '{closing}'")
        return inner if opening == "(" else App("{}", (inner,))

    def _close(self, bracket: str, wanted: str) -> None:
        if not self.cursor.accept(bracket):
            raise self._unexpected(wanted)

    @staticmethod
    def _is_variable(token: Token) -> bool:
        return token.kind == "word" and (token.text[0] == "_" or token.text[0].isupper())

    def _simple(self) -> Term:
        token = self.cursor.token
        if token.kind not in ("word", "number", "string", "codes"):
            raise self._unexpected("a term")
        self.cursor.advance()
        if token.kind == "number":
            return Lit(self._number(token))
        if token.kind == "codes":
            return codes(self._unquoted(token))
        if token.kind == "string":
            return double_quoted(self._unquoted(token), self._program)
        if self.cursor.token.text == "(" and self.cursor.token.start == token.end:
            message = f"the variable {token.text} cannot take arguments"
            raise self.cursor.error(f"{message}: use call/N, or a lower-case name", token)
        return self._named_variable(token)

    def _named_variable(self, token: Token) -> Var:
        name = token.text
        if name == "_":
            return fresh(name)
        if name in self.variables:
            self.singletons.discard(name)
        else:
            self.variables[name] = self._variable(name)
            if name[0] != "_":
                self.singletons.add(name)
        return self.variables[name]

    def _name(self, token: Token) -> str:
        if token.kind == "quoted":
            return atom_name(self._unquoted(token))
        if (
            token.kind == "symbol"
            and not token.text.isascii()
            and token.text not in self._operators
        ):
            self._pasted = self._pasted or token
        return token.text

    def _number(self, token: Token) -> int | float:
        try:
            return numeral_value(token.text)
        except ValueError:
            raise self.cursor.error(f"{token.text[:40]} is not a valid number", token) from None

    def _unquoted(self, token: Token) -> str:
        try:
            return unquoted(token.text)
        except BadEscape as bad:
            raise self._source.error(str(bad), token.start + bad.offset) from None

    def _unexpected(self, wanted: str) -> NrwError:
        cursor, token = self.cursor, self._pasted or self.cursor.token
        if token.text in _MEANT:
            message = f"{token.text} is not an operator: write {_MEANT[token.text]} instead"
        elif self._pasted:
            odd = next(character for character in token.text if not character.isascii())
            message = f"unexpected {describe_character(odd)}"
        elif FEATURES.get(token.text) == CONSTRAINTS or token.text == "in":
            message = refusal(f"the operator {token.text}", CONSTRAINTS)
        else:
            message = cursor.expected(wanted).message + self._hint(token, wanted)
        return cursor.error(message, token)

    def _hint(self, token: Token, wanted: str) -> str:
        if not wanted.startswith("an operator"):
            return ""
        if token.text == "(":
            return "; no space may stand between a name and its '('"
        if token.kind != END and self._source.text[token.start - 1] == "\n":
            return "; is a full stop or a comma missing at the end of the line before?"
        return ""


def clauses(source: Source, program: Program) -> Iterator[Clause]:
    """The clauses of a text. Each is read under the operators in force when it is asked for."""
    start, quick = 0, None
    if len(source.text) > _MANY_CLAUSES:
        from nrw.languages.prolog.syntax.quick import QuickReader

        quick = QuickReader(program)
    while True:
        if quick and (found := quick.read(source.text, start)):
            term, first_offset, start, singletons = found
            yield Clause(term, first_offset, singletons)
            continue
        parser = Parser(source, program, start)
        first = parser.cursor.token
        if first.kind == END:
            return
        term = parser.read()
        start = parser.cursor.token.end
        if parser.cursor.token.kind == END:
            raise parser.cursor.expected("a full stop")
        yield Clause(term, first.start, parser.singletons, parser.notices)


def singleton_tokens(source: Source, clause: Clause) -> Iterator[Token]:
    names = set(clause.singletons)
    return islice((t for t in LEXICON.scan(source, clause.start) if t.text in names), len(names))


def parse_text(text: str, program: Program) -> tuple[Term, Mapping[str, Var]]:
    """A term that a running program reads, with variables of its own."""
    parser = Parser(from_text(text), program, anew=True)
    return parser.read_all(), parser.variables
