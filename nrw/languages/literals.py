"""Numbers and characters as text, where Prolog and Curry agree."""

from __future__ import annotations

import math

_RADIX = {"0x": 16, "0o": 8, "0b": 2}
# Python refuses to convert more than 4,300 digits at once.
_DIGITS_AT_ONCE = 4000


def character(code: int) -> str:
    """Raises ValueError for a number that is no Unicode character."""
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ValueError(code)
    return chr(code)


def number_value(text: str) -> int | float:
    """Reads digits, `0x`, `0o` or `0b` and digits, or a float. Raises ValueError for a huge one."""
    if text.isdigit():
        return _from_digits(text)
    if text[:2] in _RADIX:
        return int(text[2:], _RADIX[text[:2]])
    if math.isinf(float(text)):
        raise ValueError(text)
    return float(text)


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


def finite_text(number: int | float) -> str:
    """An integer of any length, or a finite float with a point and as few digits as will do."""
    if isinstance(number, int):
        return "-" * (number < 0) + _to_digits(abs(number))
    text = repr(number)
    if 1e15 <= abs(number) < 1e16 and number.is_integer():
        digits = str(int(abs(number))).rstrip("0")
        text = f"{'-' * (number < 0)}{digits[0]}.{digits[1:] or 0}e+15"
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    return f"{mantissa if '.' in mantissa else mantissa + '.0'}e{int(exponent):+d}"
