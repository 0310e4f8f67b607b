"""The directives of `format/2`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from nrw.languages.prolog.builtins.arithmetic import evaluate
from nrw.languages.prolog.builtins.errors import IsoError, need_integer, need_natural, too_large
from nrw.languages.prolog.builtins.numerals import number_text
from nrw.languages.prolog.builtins.text import MAX_LENGTH, atomic_text, need_character, need_text
from nrw.languages.prolog.builtins.writer import Style, term_text
from nrw.rules.control import compound
from nrw.terms import App, Lit, Term

_PIECE = re.compile(r"([^~]+)|~([0-9]{1,18}|\*|`.)?:?(.?)", re.DOTALL)
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def _fault(message: str) -> IsoError:
    return IsoError(compound("format", App(message)), f"format error: {message}")


def column_after(text: str, column: int) -> int:
    _, newline, line = text.rpartition("\n")
    start = 0 if newline else column
    if "\t" not in line:
        return start + len(line)
    return len((" " * (start % 8) + line).expandtabs()) + start - start % 8


@dataclass
class _Columns:
    """Text in which the part since the last column stop can still be padded."""

    column: int
    stop: int = 0
    pieces: list[str] = field(default_factory=list)
    fills: list[tuple[int, str]] = field(default_factory=list)

    def add(self, text: str) -> None:
        self.pieces.append(text)
        self.column = column_after(text, self.column)
        if "\n" in text:
            self.stop, self.fills = 0, []

    def fill(self, character: str) -> None:
        self.fills.append((len(self.pieces), character))
        self.pieces.append("")

    def stop_at(self, column: int) -> None:
        if not self.fills:
            self.fill(" ")
        share, rest = divmod(max(0, column - self.column), len(self.fills))
        for from_right, (index, character) in enumerate(reversed(self.fills)):
            self.pieces[index] = character * (share + (from_right < rest))
        self.column, self.stop, self.fills = column, column, []


def _decimal(number: int, places: int, grouped: bool = False) -> str:
    digits = number_text(abs(number)).rjust(places + 1, "0")
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :]
    if grouped:
        whole = ",".join(re.findall(r".{1,3}", whole[::-1]))[::-1]
    return "-" * (number < 0) + whole + "." * bool(places) + fraction


def _in_radix(number: int, radix: int | None) -> str:
    if radix is None or not 2 <= radix <= len(_DIGITS):
        raise _fault("~r needs a radix from 2 to 36")
    rest, digits = abs(number), []
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(_DIGITS[digit])
    return "-" * (number < 0) + ("".join(reversed(digits)) or "0")


def _float(term: Term, letter: str, places: int) -> str:
    number = evaluate(term)
    if isinstance(number, int) and letter == "f":
        return number_text(number) + "." * bool(places) + "0" * places
    return format(evaluate(compound("float", Lit(number))), f".{places}{letter}")


def _converted(letter: str, count: int | None, term: Term, style: Style) -> str:
    match letter:
        case "w" | "p" | "q" | "k":
            return term_text(term, style._replace(quoted=letter != "w"))
        case "a":
            return atomic_text(term)
        case "s":
            return need_text(term)
        case "c":
            return need_character(term) * (1 if count is None else count)
        case "d" | "D":
            return _decimal(need_integer(Lit(evaluate(term))), count or 0, letter == "D")
        case "e" | "f" | "g":
            return _float(term, letter, 6 if count is None else count)
        case "r" | "R":
            digits = _in_radix(need_integer(term), count)
            return digits.upper() if letter == "R" else digits
    return ""


def _take(arguments: Iterator[Term]) -> Term:
    argument = next(arguments, None)
    if argument is None:
        raise _fault("not enough arguments")
    return argument


def _count(text: str | None, arguments: Iterator[Term]) -> int | None:
    if text is None:
        return None
    if text[0] == "`":
        return ord(text[1])
    count = need_natural(_take(arguments)) if text == "*" else int(text)
    if count > MAX_LENGTH:
        raise too_large(f"a text has at most {MAX_LENGTH:,} characters")
    return count


def formatted(template: str, terms: list[Term], style: Style, column: int = 0) -> str:
    """The text that `format/2` writes when it starts at this column."""
    out, arguments = _Columns(column, column), iter(terms)
    for piece in _PIECE.finditer(template):
        plain, letter, count = piece[1], piece[3], _count(piece[2], arguments)
        if plain or letter == "~":
            out.add(plain or letter)
        elif letter == "n":
            out.add("\n" * (1 if count is None else count))
        elif letter == "N":
            out.add("\n" * bool(out.column))
        elif letter == "t":
            out.fill(need_character(Lit(32 if count is None else count)))
        elif letter == "|":
            out.stop_at(out.column if count is None else count)
        elif letter == "+":
            out.stop_at(out.stop + (8 if count is None else count))
        elif letter and letter in "wpqkascdDefgrRi":
            out.add(_converted(letter, count, _take(arguments), style))
        else:
            raise _fault(f"unknown directive ~{letter}")
    if next(arguments, None) is not None:
        raise _fault("too many arguments")
    return "".join(out.pieces)
