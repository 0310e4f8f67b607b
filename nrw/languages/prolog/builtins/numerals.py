"""Numbers as Prolog writes and reads them."""

from __future__ import annotations

import math
import re

from nrw.languages.literals import character, finite_text, number_value

ESCAPE = r"\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|c\s*|\r?\n[ \t]*|.)"
NUMERAL = (
    rf"0'(?:{ESCAPE}|''|[^\\\n])|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+"
    r"|(?:[2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]+|1\.0Inf|1\.5NaN"
    r"|[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"
)

_NAMED = dict(zip("abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`", strict=True))


def escaped(sequence: str) -> str:
    """The text that a match of `ESCAPE` stands for. Raises ValueError if it stands for none."""
    kind = sequence[1]
    if kind in "\r\nc":
        return ""
    if kind in _NAMED:
        return _NAMED[kind]
    digits = sequence[1:].rstrip("\\")
    return character(int(digits[1:], 16) if kind in "xuU" else int(digits, 8))


def numeral_value(text: str) -> int | float:
    """The value of a match of `NUMERAL`. Raises ValueError if it has none."""
    if text.startswith("0'"):
        code = escaped(text[2:]) if text[2] == "\\" else text[2]
        if not code:
            raise ValueError(text)
        return ord(code)
    if "'" in text:
        radix, digits = text.split("'")
        return int(digits, int(radix))
    if text.endswith(("Inf", "NaN")):
        return float(text[3:])
    return number_value(text.replace("_", ""))


def parse_number(text: str) -> int | float | None:
    """The number that a whole text spells, with its sign, or None."""
    found = re.fullmatch(rf"([+-]?)({NUMERAL})", text)
    if found is None:
        return None
    try:
        return -numeral_value(found[2]) if found[1] == "-" else numeral_value(found[2])
    except ValueError:
        return None


def number_text(number: int | float) -> str:
    if isinstance(number, int) or math.isfinite(number):
        return finite_text(number)
    return "1.5NaN" if math.isnan(number) else "1.0Inf" if number > 0 else "-1.0Inf"
