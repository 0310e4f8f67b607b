"""Numbers as Prolog writes and reads them."""

from __future__ import annotations

import math
import re

ESCAPE = r"\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|c\s*|\r?\n[ \t]*|.)"
NUMERAL = (
    rf"0'(?:{ESCAPE}|''|[^\\\n])|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+"
    r"|(?:[2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]+|1\.0Inf|1\.5NaN"
    r"|[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"
)

_NAMED = dict(zip("abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`", strict=True))
_RADIX = {"0x": 16, "0o": 8, "0b": 2}
# Python refuses to convert more than 4,300 digits at once.
_DIGITS_AT_ONCE = 4000


def escaped(sequence: str) -> str:
    """The text that a match of `ESCAPE` stands for. Raises ValueError if it stands for none."""
    kind = sequence[1]
    if kind in "\r\nc":
        return ""
    if kind in _NAMED:
        return _NAMED[kind]
    digits = sequence[1:].rstrip("\\")
    return character(int(digits[1:], 16) if kind in "xuU" else int(digits, 8))


def character(code: int) -> str:
    """Raises ValueError for a number that is no Unicode character."""
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ValueError(code)
    return chr(code)


def numeral_value(text: str) -> int | float:
    """The value of a match of `NUMERAL`. Raises ValueError if it has none."""
    if text.isdigit():
        return _from_digits(text)
    if text.startswith("0'"):
        code = escaped(text[2:]) if text[2] == "\\" else text[2]
        if not code:
            raise ValueError(text)
        return ord(code)
    if text[:2] in _RADIX:
        return int(text[2:], _RADIX[text[:2]])
    if "'" in text:
        radix, digits = text.split("'")
        return int(digits, int(radix))
    if text.endswith(("Inf", "NaN")):
        return float(text[3:])
    text = text.replace("_", "")
    if text.isdigit():
        return _from_digits(text)
    if math.isinf(float(text)):
        raise ValueError(text)
    return float(text)


def parse_number(text: str) -> int | float | None:
    """The number that a whole text spells, with its sign, or None."""
    found = re.fullmatch(rf"([+-]?)({NUMERAL})", text)
    if found is None:
        return None
    try:
        return -numeral_value(found[2]) if found[1] == "-" else numeral_value(found[2])
    except ValueError:
        return None


def _from_digits(digits: str) -> int:
    if len(digits) <= _DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _from_digits(digits[:-half]) * scale + _from_digits(digits[-half:])


def _to_digits(number: int) -> str:
    if number.bit_length() <= 3 * _DIGITS_AT_ONCE:
        return str(number)
    import decimal

    # Decimal multiplies long numbers far faster than Python's integers divide them.
    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    def convert(part: int) -> decimal.Decimal:
        half = part.bit_length() // 2
        if half <= _DIGITS_AT_ONCE:
            return decimal.Decimal(part)
        high, low = convert(part >> half), convert(part & ((1 << half) - 1))
        return exact.fma(high, exact.power(2, half), low)

    return format(convert(number), "f")


def number_text(number: int | float) -> str:
    if isinstance(number, int):
        return "-" * (number < 0) + _to_digits(abs(number))
    if math.isnan(number):
        return "1.5NaN"
    if math.isinf(number):
        return "1.0Inf" if number > 0 else "-1.0Inf"
    text = repr(number)
    if 1e15 <= abs(number) < 1e16 and number.is_integer():
        digits = str(int(abs(number))).rstrip("0")
        text = f"{'-' * (number < 0)}{digits[0]}.{digits[1:] or 0}e+15"
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    return f"{mantissa if '.' in mantissa else mantissa + '.0'}e{int(exponent):+d}"
