"""Terms as `write` and `writeq` print them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias
from unicodedata import category

from nrw.languages.prolog.builtins.data import name_text
from nrw.languages.prolog.builtins.numerals import number_text
from nrw.languages.prolog.builtins.operators import ARGUMENT, CLAUSE, STANDARD, Operators
from nrw.limits import joined, polled
from nrw.rules.control import arguments, is_nil, split_list
from nrw.terms import App, Lit, Symbol, Term, Var, canonical

SYMBOL_CHARACTERS = "+-*/\\^<>=~:.?@#&$"
_ESCAPES = dict(zip("\a\b\f\n\r\t\v\\", "abfnrtv\\", strict=True))
_BRIEF = 100


def variable_name(variable: Var) -> str:
    return f"_G{variable.serial}" if variable.serial else variable.name


class Style(NamedTuple):
    operators: Operators = STANDARD
    quoted: bool = True
    numbervars: bool = True
    """Whether `'$VAR'(0)` is written `A`."""
    comma: str = ","
    name: Callable[[Var], str] = variable_name


class _Operand(NamedTuple):
    term: Term
    priority: int
    bare: bool = False
    """Whether an atom that is an operator needs no brackets here."""


class _Prefix(str):
    """A prefix operator, which a bracket must not touch."""


class _Infix(str):
    """An infix operator, which has a space after it if it needed one before it."""


_Piece: TypeAlias = str | _Operand


def is_symbol_character(character: str) -> bool:
    return character in SYMBOL_CHARACTERS or (character > "\x7f" and category(character)[0] in "SP")


def _is_word_character(character: str) -> bool:
    return character.isalnum() or f"a{character}".isidentifier()


def _in_quotes(text: str, quote: str) -> str:
    def spell(character: str) -> str:
        if character == quote or character in _ESCAPES:
            return "\\" + _ESCAPES.get(character, character)
        return character if character.isprintable() else f"\\x{ord(character):X}\\"

    return quote + "".join(map(spell, text)) + quote


@lru_cache(maxsize=4096)
def quoted_atom(name: str) -> str:
    """The atom, in quotes if it would not be read back without."""
    if name in ("[]", "{}", "!", ";"):
        return name
    if name[:1].isalpha() and not name[0].isupper() and all(map(_is_word_character, name)):
        return name
    if name not in ("", ".") and not name.startswith("/*") and all(map(is_symbol_character, name)):
        return name
    return _in_quotes(name_text(name), "'")


def symbol_text(symbol: Symbol) -> str:
    """`name/arity`, for a message."""
    return f"{quoted_atom(symbol[0])}/{symbol[1]}"


def letter_name(number: int) -> str:
    """A, B, ... Z, A1, B1, ..."""
    return chr(ord("A") + number % 26) + (number_text(number // 26) if number >= 26 else "")


def _numbered_variable(term: App) -> str | None:
    match arguments(term, "$VAR", 1):
        case [Lit(value=int(number))] if number >= 0:
            return letter_name(number)
        case [App(name=name, args=())] if name[:1].isupper() and name.isidentifier():
            return name
    return None


def _separated(terms: tuple[Term, ...] | list[Term], comma: str) -> list[_Piece]:
    pieces: list[_Piece] = [comma] * (2 * len(terms) - 1)
    pieces[::2] = [_Operand(term, ARGUMENT, True) for term in polled(terms)]
    return pieces


def _operation(term: App, name: str, style: Style) -> tuple[int, list[_Piece]] | None:
    """The priority and the pieces of a term whose root is an operator."""
    operators, args = style.operators, term.args
    if len(args) == 2 and (op := operators.infix.get(term.name)):
        middle = {",": style.comma, "|": "|"}.get(term.name) or _Infix(name)
        return op.priority, [_Operand(args[0], op.left), middle, _Operand(args[1], op.right)]
    if len(args) == 1 and (op := operators.prefix.get(term.name)):
        return op.priority, [_Prefix(name), _Operand(args[0], op.right)]
    if len(args) == 1 and (op := operators.postfix.get(term.name)):
        return op.priority, [_Operand(args[0], op.left), name]
    return None


def _pieces(operand: _Operand, style: Style) -> list[_Piece]:
    term = operand.term
    if isinstance(term, Var):
        return [style.name(term)]
    if isinstance(term, Lit):
        if isinstance(term.value, str):
            return [_in_quotes(term.value, '"') if style.quoted else term.value]
        return [number_text(term.value)]
    name = quoted_atom(term.name) if style.quoted else name_text(term.name)
    if not term.args:
        return [name] if operand.bare or term.name not in style.operators else ["(", name, ")"]
    items, tail = split_list(term)
    if items:
        rest: list[_Piece] = [] if is_nil(tail) else ["|", _Operand(tail, ARGUMENT, True)]
        return ["[", *_separated(items, style.comma), *rest, "]"]
    if style.numbervars and term.name == "$VAR" and (letter := _numbered_variable(term)):
        return [letter]
    if term.symbol == ("{}", 1):
        return ["{", _Operand(term.args[0], CLAUSE), "}"]
    if operation := _operation(term, name, style):
        priority, pieces = operation
        return ["(", *pieces, ")"] if priority > operand.priority else pieces
    return [name + "(", *_separated(term.args, style.comma), ")"]


def _would_merge(before: str, token: str) -> bool:
    last, first = before[-1], token[0]
    if isinstance(before, _Prefix) and (first in "({" or (before == "-" and first.isdigit())):
        return True
    if isinstance(before, _Infix) and first == "(":
        return False
    if _is_word_character(last):
        return first == "(" or _is_word_character(first) or (last.isdigit() and first == "'")
    if last in "'\"":
        return first in (last, "(")
    return is_symbol_character(last) and is_symbol_character(first)


def _tokens(term: Term, style: Style, priority: int) -> Iterator[str]:
    pending: list[_Piece] = [_Operand(term, priority, priority >= ARGUMENT)]
    before, spaced = "(", False
    while pending:
        piece = pending.pop()
        if not isinstance(piece, str):
            pending += _pieces(piece, style)[::-1]
        elif piece:
            spaced = (spaced and isinstance(before, _Infix)) or (
                piece not in ",)]" and before not in ",([" and _would_merge(before, piece)
            )
            yield " " + piece if spaced else piece
            before = piece


def term_text(term: Term, style: Style, priority: int = CLAUSE) -> str:
    return joined(_tokens(term, style, priority))


def brief(term: Term, operators: Operators = STANDARD) -> str:
    """The start of a term, for a message."""
    text = ""
    for token in _tokens(canonical(term), Style(operators), CLAUSE):
        text += token
        if len(text) > _BRIEF:
            return text[:_BRIEF] + "..."
    return text
