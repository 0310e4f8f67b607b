"""Atoms, strings, characters and numbers, and the conversions between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from nrw.languages.literals import character
from nrw.languages.prolog.builtins.data import (
    atom,
    chars,
    codes,
    is_atom,
    is_number,
    is_string,
    name_text,
)
from nrw.languages.prolog.builtins.errors import (
    IsoError,
    instantiation_error,
    iso_error,
    need_integer,
    need_list,
    too_large,
    type_error,
)
from nrw.languages.prolog.builtins.numerals import number_text, parse_number
from nrw.languages.prolog.builtins.registry import Solutions, define, predicate
from nrw.rules.control import is_nil, make_list, split_list
from nrw.rules.system import Predicate
from nrw.terms import App, Lit, Term, Var

Make: TypeAlias = Callable[[str], Term]

MAX_LENGTH = 1 << 27


def need_character(term: Term) -> str:
    """The character that a code or a one-letter atom stands for."""
    if isinstance(term, Lit) and isinstance(term.value, int):
        try:
            return character(term.value)
        except ValueError:
            raise iso_error("representation_error", "character_code") from None
    if len(text := atomic_text(term)) != 1:
        raise type_error("character", term)
    return text


def atomic_text(term: Term) -> str:
    if isinstance(term, Lit):
        return term.value if isinstance(term.value, str) else number_text(term.value)
    if isinstance(term, Var) or term.args:
        raise type_error("atomic", term)
    return name_text(term.name)


def need_text(term: Term) -> str:
    """The text of an atom, a number, a string, or a list of codes or characters."""
    items, tail = split_list(term)
    if is_nil(tail):
        return "".join(map(need_character, items))
    if items or isinstance(term, Var) or term.args:
        raise type_error("text", tail if isinstance(tail, Var) else term)
    return atomic_text(term)


def _joined(parts: list[str], separator: str = "") -> str:
    if sum(map(len, parts)) + len(separator) * len(parts) > MAX_LENGTH:
        raise too_large(f"a text has at most {MAX_LENGTH:,} characters")
    return separator.join(parts)


def _number(text: str) -> Term:
    number = parse_number(text.lstrip())
    if number is None:
        raise iso_error("syntax_error", "illegal_number")
    return Lit(number)


def _number_or_atom(text: str) -> Term:
    number = parse_number(text)
    return atom(text) if number is None else Lit(number)


def _text_of(term: Term) -> str | None:
    try:
        return need_text(term)
    except IsoError:
        return None


def _spell(read: Make, spell: Make, value: Term, letters: Term) -> Solutions:
    """Letters that differ from the value's own are read: `01` is a spelling of 1 too."""
    if not isinstance(value, Var):
        spelled = spell(need_text(value))
        if spelled == letters or _text_of(letters) is None:
            return [(value, spelled)]
    return [(read(need_text(letters)), letters)]


def _spell_number(spell: Make, number: Term, letters: Term) -> Solutions:
    if not isinstance(number, Var) and not is_number(number):
        raise type_error("number", number)
    return _spell(_number, spell, number, letters)


def _as_text(make: Make, text: str, result: Term) -> Term:
    """What to unify a result with. One that is given may be any kind of text."""
    return result if _text_of(result) == text else make(text)


def _convert(make_left: Make, make_right: Make, left: Term, right: Term) -> Solutions:
    if (text := _text_of(left)) is not None:
        return [(left, _as_text(make_right, text, right))]
    return [(make_left(need_text(left if isinstance(right, Var) else right)), right)]


def _change(change: Callable[[str], str], make: Make, text: Term, result: Term) -> Solutions:
    return [(text, _as_text(make, change(need_text(text)), result))]


def _to_string(text: Term, string: Term) -> Solutions:
    return [(text, text if is_string(text) else _as_text(Lit, need_text(text), string))]


_CONVERSIONS: dict[str, Predicate] = {
    "atom_codes": partial(_spell, atom, codes),
    "atom_chars": partial(_spell, atom, chars),
    "number_codes": partial(_spell_number, codes),
    "number_chars": partial(_spell_number, chars),
    "name": partial(_spell, _number_or_atom, codes),
    "atom_string": partial(_convert, atom, Lit),
    "string_codes": partial(_convert, Lit, codes),
    "string_chars": partial(_convert, Lit, chars),
    "string_to_atom": partial(_convert, Lit, atom),
    "upcase_atom": partial(_change, str.upper, atom),
    "downcase_atom": partial(_change, str.lower, atom),
    "string_upper": partial(_change, str.upper, Lit),
    "string_lower": partial(_change, str.lower, Lit),
    "text_to_string": _to_string,
}
for _name, _conversion in _CONVERSIONS.items():
    define(_name, 2, _conversion)


@predicate("atom_length", 2)
@predicate("string_length", 2)
def _length(text: Term, length: Term) -> Solutions:
    if not isinstance(length, Var):
        need_integer(length)
    return [(text, Lit(len(need_text(text))))]


@predicate("char_code", 2)
def _char_code(char: Term, code: Term) -> Solutions:
    found = need_character(code if isinstance(char, Var) else char)
    return [(App(found), Lit(ord(found)))]


@predicate("atom_number", 2)
def _atom_number(text: Term, number: Term) -> Solutions:
    if is_atom(text) or is_string(text):
        value = parse_number(atomic_text(text))
        return [] if value is None else [(text, Lit(value))]
    if not is_number(number):
        raise type_error("number", number) if isinstance(text, Var) else type_error("atom", text)
    return [(App(atomic_text(number)), number)]


@predicate("number_string", 2)
def _number_string(number: Term, string: Term) -> Solutions:
    if not string.ground:
        return [(number, Lit(atomic_text(number)))]
    value = parse_number(need_text(string))
    return [] if value is None else [(Lit(value), string)]


def _known_text(term: Term) -> str | None:
    return None if isinstance(term, Var) else atomic_text(term)


def _known_integer(term: Term) -> int | None:
    return None if isinstance(term, Var) else need_integer(term)


def _concat(make: Make, left: Term, right: Term, whole: Term) -> Solutions:
    start, end, text = _known_text(left), _known_text(right), _known_text(whole)
    if text is None:
        return [(left, right, make(_joined([atomic_text(left), atomic_text(right)])))]
    if start is not None and end is not None:
        return [(left, right, whole)] if start + end == text else []
    if start is not None:
        return [(left, make(text[len(start) :]), whole)] if text.startswith(start) else []
    if end is not None:
        return [(make(text.removesuffix(end)), right, whole)] if text.endswith(end) else []
    return ((make(text[:cut]), make(text[cut:]), whole) for cut in range(len(text) + 1))


def _spans(
    text: str, before: int | None, length: int | None, after: int | None, part: str | None
) -> Iterator[tuple[int, int]]:
    length = length if part is None else len(part)
    if before is None and length is not None and after is not None:
        before = len(text) - length - after
    for start in range(len(text) + 1) if before is None else [before]:
        if length is None and after is None:
            ends = range(start, len(text) + 1)
        else:
            end = len(text) - (after or 0) if length is None else start + length
            ends = range(end, end + 1)
        for end in ends if start >= 0 else ():
            if start <= end <= len(text) and (part is None or text.startswith(part, start)):
                yield start, end


def _sub_text(
    make: Make, whole: Term, before: Term, length: Term, after: Term, part: Term
) -> Solutions:
    text, wanted = atomic_text(whole), _known_text(part)
    spans = _spans(
        text, _known_integer(before), _known_integer(length), _known_integer(after), wanted
    )
    return (
        (whole, Lit(i), Lit(j - i), Lit(len(text) - j), make(text[i:j]) if wanted is None else part)
        for i, j in spans
    )


define("atom_concat", 3, partial(_concat, atom))
define("string_concat", 3, partial(_concat, Lit))
define("sub_atom", 5, partial(_sub_text, atom))
define("sub_string", 5, partial(_sub_text, Lit))


@predicate("atomic_list_concat", 2)
@predicate("concat_atom", 2)
def _join(parts: Term, _: Term) -> Solutions:
    return [(parts, atom(_joined([atomic_text(part) for part in need_list(parts)])))]


@predicate("atomic_list_concat", 3)
@predicate("concat_atom", 3)
def _join_or_split(parts: Term, separator: Term, whole: Term) -> Solutions:
    glue = atomic_text(separator)
    if parts.ground:
        return [(parts, separator, atom(_joined(list(map(atomic_text, need_list(parts))), glue)))]
    if not glue:
        raise instantiation_error()
    return [(make_list([atom(part) for part in atomic_text(whole).split(glue)]), separator, whole)]


@predicate("split_string", 4)
def _split_string(string: Term, separators: Term, padding: Term, _: Term) -> Solutions:
    stops, pad = need_text(separators), need_text(padding)
    text, start = need_text(string).strip(pad), 0
    fields: list[Term] = []
    while True:
        # Padding is skipped first, so a run of separators that are padding too counts as one.
        while start < len(text) and text[start] in pad:
            start += 1
        end = next((i for i in range(start, len(text)) if text[i] in stops), len(text))
        fields.append(Lit(text[start:end].strip(pad)))
        if end == len(text):
            return [(string, separators, padding, make_list(fields))]
        start = end + 1


@predicate("string_code", 3)
def _string_code(index: Term, string: Term, _: Term) -> Solutions:
    number, text = need_integer(index), need_text(string)
    return [(index, string, Lit(ord(text[number - 1])))] if 1 <= number <= len(text) else []
