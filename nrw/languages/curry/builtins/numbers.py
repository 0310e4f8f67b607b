"""Arithmetic. Types are not checked, so an integer serves wherever a float does."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from nrw.errors import NrwError
from nrw.languages.curry.builtins.values import number_text
from nrw.rules.system import Function
from nrw.terms import Lit, Symbol, Term

Number: TypeAlias = int | float

MAX_INTEGER_BITS = 1 << 24
"""Of a product or a power: one such step on longer numbers could not be interrupted in time."""


def number(term: Term, user: str) -> Number:
    if not isinstance(term, Lit) or isinstance(term.value, str):
        shown = repr(term.value) if isinstance(term, Lit) else term.name
        raise NrwError(f"type error: {user} needs a number, and got {shown}")
    return term.value


def integer(term: Term, user: str) -> int:
    """A whole float counts, since `fromInt` gives a float even where an Int was meant."""
    value = number(term, user)
    if isinstance(value, float) and not value.is_integer():
        raise NrwError(f"type error: {user} needs an integer, and got {number_text(value)}")
    return int(value)


def _check_size(bits: float) -> None:
    if bits > MAX_INTEGER_BITS:
        raise NrwError(f"an integer would be longer than the limit of {MAX_INTEGER_BITS} bits")


def _multiply(x: Number, y: Number) -> Number:
    if isinstance(x, int) and isinstance(y, int):
        _check_size(x.bit_length() + y.bit_length())
    return x * y


def _power(base: Number, exponent: Number) -> Number:
    if exponent < 0:
        raise NrwError("^ needs an exponent that is not negative")
    if isinstance(base, int) and abs(base) > 1:
        _check_size(math.log2(abs(base)) * min(exponent, MAX_INTEGER_BITS + 1))
    return base ** int(exponent) if isinstance(base, int) else math.pow(base, exponent)


def _quot(x: int, y: int) -> int:
    return -(-x // y) if (x < 0) != (y < 0) else x // y


def _rem(x: int, y: int) -> int:
    return x - y * _quot(x, y)


def _signum(x: Number) -> Number:
    return type(x)((x > 0) - (x < 0))


def _calculate(
    name: str,
    convert: Callable[[Term, str], Number],
    operation: Callable[..., Number],
    *args: Term,
) -> Term:
    try:
        return Lit(operation(*[convert(arg, name) for arg in args]))
    except ZeroDivisionError:
        raise NrwError("division by zero") from None
    except OverflowError:
        raise NrwError(f"{name}: the number is too large for a float") from None
    except ValueError:
        shown = " and ".join(number_text(convert(arg, name)) for arg in args)
        raise NrwError(f"{name} is not defined for {shown}") from None


_BINARY: dict[str, tuple[str, Callable[..., Number]]] = {
    "add": ("+", operator.add),
    "subtract": ("-", operator.sub),
    "multiply": ("*", _multiply),
    "divide": ("/", operator.truediv),
    "power": ("^", _power),
    "pow": ("**", math.pow),
}
_ON_INTEGERS: dict[str, Callable[..., Number]] = {
    "div": operator.floordiv,
    "mod": operator.mod,
    "quot": _quot,
    "rem": _rem,
}
_UNARY: dict[str, Callable[..., Number]] = {
    "negate": operator.neg,
    "abs": abs,
    "signum": _signum,
    "fromInt": float,
    "truncate": math.trunc,
    "round": round,
    "floor": math.floor,
    "ceiling": math.ceil,
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log")},
    **{
        name: getattr(math, name)
        for stem in ("sin", "cos", "tan")
        for name in (stem, f"a{stem}", f"{stem}h", f"a{stem}h")
    },
}

ARITHMETIC: dict[Symbol, Function] = {
    **{(f"prim.{n}", 2): partial(_calculate, sign, number, f) for n, (sign, f) in _BINARY.items()},
    **{(f"prim.{n}", 2): partial(_calculate, n, integer, f) for n, f in _ON_INTEGERS.items()},
    **{(f"prim.{n}", 1): partial(_calculate, n, number, f) for n, f in _UNARY.items()},
}
