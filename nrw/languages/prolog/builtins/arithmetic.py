"""Arithmetic on unbounded integers and floats."""

from __future__ import annotations

import math
import operator
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from nrw.languages.prolog.builtins.data import indicator
from nrw.languages.prolog.builtins.errors import (
    instantiation_error,
    iso_error,
    need_integer,
    need_natural,
    too_large,
    type_error,
)
from nrw.languages.prolog.builtins.registry import Solutions, define_test, predicate
from nrw.limits import STRIDE, note_chance, poll
from nrw.rules.control import CONS, is_nil
from nrw.terms import Lit, Symbol, Term, Var

Number: TypeAlias = int | float

MAX_BITS = 1 << 23
"""One operation cannot be interrupted, and beyond this size it would take many seconds."""


def _check_size(bits: float) -> None:
    if bits > MAX_BITS:
        raise too_large(f"the integer would have more than {MAX_BITS:,} bits")


def _on_integers(function: Callable[..., Number]) -> Callable[..., Number]:
    def checked(*numbers: Number) -> Number:
        for number in numbers:
            if not isinstance(number, int):
                raise type_error("integer", Lit(number))
        return function(*numbers)

    return checked


def _multiply(x: Number, y: Number) -> Number:
    if isinstance(x, int) and isinstance(y, int):
        _check_size(x.bit_length() + y.bit_length())
    return x * y


def _divide(x: Number, y: Number) -> Number:
    if isinstance(x, int) and isinstance(y, int):
        return x / y if x % y else x // y
    return math.nan if x == y == 0 else x / y


def _quotient(x: int, y: int) -> int:
    return x // y if (x < 0) == (y < 0) else -(-x // y)


def _power(x: Number, y: Number) -> Number:
    if x == 0 and y < 0:
        raise ZeroDivisionError
    if not (isinstance(x, int) and isinstance(y, int)):
        return math.pow(x, y)
    if abs(x) == 1:
        return x if y % 2 else 1
    if y < 0:
        return math.pow(x, y)
    if x:
        _check_size(min(y, 2 * MAX_BITS) * math.log2(abs(x)))
    result: int = x**y
    return result


def _shift_left(x: int, y: int) -> int:
    if y < 0 or x == 0:
        return x >> abs(y)
    _check_size(x.bit_length() + y)
    return x << y


def _round(x: Number) -> int:
    """Halves go away from zero."""
    whole = math.trunc(x)
    return whole if abs(x - whole) < 0.5 else whole + (1 if x > 0 else -1)


def _sign(x: Number) -> Number:
    return x if x == 0 else type(x)(1 if x > 0 else -1)


def _extreme(choose: Callable[[Number, Number], Number], x: Number, y: Number) -> Number:
    return (x if isinstance(x, float) else y) if x == y else choose(x, y)


def _logarithm(function: Callable[[Number], float], x: Number) -> float:
    if x == 0:
        raise OverflowError
    return function(x)


def _most_significant_bit(x: int) -> int:
    if x <= 0:
        raise type_error("not_less_than_one", Lit(x))
    return x.bit_length() - 1


def _random(bound: int | None = None) -> Number:
    import random

    return random.random() if bound is None else random.randrange(bound)


_CONSTANTS: dict[str, Callable[[], Number]] = {
    "pi": lambda: math.pi,
    "e": lambda: math.e,
    "inf": lambda: math.inf,
    "nan": lambda: math.nan,
    "epsilon": lambda: sys.float_info.epsilon,
    "max_integer": lambda: 2**63 - 1,
    "min_integer": lambda: -(2**63),
    "max_tagged_integer": lambda: 2**60 - 1,
    "min_tagged_integer": lambda: -(2**60),
    "random_float": _random,
    "cputime": time.process_time,
    "realtime": lambda: int(time.time()),
}
_OF_MATH = "sqrt exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceil trunc"
_UNARY: dict[str, Callable[[Any], Number]] = {
    **{name: getattr(math, name) for name in _OF_MATH.split()},
    "-": operator.neg,
    "+": operator.pos,
    "abs": abs,
    "sign": _sign,
    "float": float,
    "integer": _round,
    "round": _round,
    "ceiling": math.ceil,
    "truncate": math.trunc,
    "float_integer_part": lambda x: x if isinstance(x, int) else math.modf(x)[1],
    "float_fractional_part": lambda x: 0 if isinstance(x, int) else math.modf(x)[0],
    "log": partial(_logarithm, math.log),
    "log2": partial(_logarithm, math.log2),
    "log10": partial(_logarithm, math.log10),
    "\\": _on_integers(operator.invert),
    "msb": _on_integers(_most_significant_bit),
    "popcount": _on_integers(int.bit_count),
    "succ": _on_integers(lambda x: x + 1),
    "random": _on_integers(_random),
}
_BINARY: dict[str, Callable[[Any, Any], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": _multiply,
    "/": _divide,
    "**": _power,
    "^": _power,
    "min": partial(_extreme, min),
    "max": partial(_extreme, max),
    "atan2": math.atan2,
    "atan": math.atan2,
    "copysign": lambda x, y: abs(x) * int(math.copysign(1, y)),
    "log": lambda base, x: math.log(x) / math.log(base),
    "//": _on_integers(_quotient),
    "rem": _on_integers(lambda x, y: x - y * _quotient(x, y)),
    "div": _on_integers(operator.floordiv),
    "mod": _on_integers(operator.mod),
    "gcd": _on_integers(math.gcd),
    "lcm": _on_integers(math.lcm),
    "<<": _on_integers(_shift_left),
    ">>": _on_integers(lambda x, y: _shift_left(x, -y)),
    "/\\": _on_integers(operator.and_),
    "\\/": _on_integers(operator.or_),
    "xor": _on_integers(operator.xor),
}
FUNCTIONS: dict[Symbol, Callable[..., Number]] = {
    **{(name, 0): function for name, function in _CONSTANTS.items()},
    **{(name, 1): function for name, function in _UNARY.items()},
    **{(name, 2): function for name, function in _BINARY.items()},
}
VARYING = frozenset({("random", 1), ("random_float", 0), ("cputime", 0), ("realtime", 0)})
"""The functions whose value differs from call to call."""


def _noted(function: Callable[..., Number], *numbers: Number) -> Number:
    note_chance()
    return function(*numbers)


FUNCTIONS.update({symbol: partial(_noted, FUNCTIONS[symbol]) for symbol in VARYING})

COMPARISONS: dict[str, Callable[[Number, Number], bool]] = {
    "=:=": operator.eq,
    "=\\=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=<": operator.le,
    ">=": operator.ge,
}


def _apply(function: Callable[..., Number], numbers: list[Number]) -> Number:
    try:
        result = function(*numbers)
    except ZeroDivisionError:
        raise iso_error("evaluation_error", "zero_divisor") from None
    except OverflowError:
        raise iso_error("evaluation_error", "float_overflow") from None
    except ValueError:
        raise iso_error("evaluation_error", "undefined") from None
    if isinstance(result, float) and not math.isfinite(result) and numbers:
        if math.isnan(result) and all(number == number for number in numbers):
            raise iso_error("evaluation_error", "undefined")
        if all(isinstance(number, int) or math.isfinite(number) for number in numbers):
            raise iso_error("evaluation_error", "float_overflow")
    return result


def evaluate(term: Term) -> Number:
    """The value of an arithmetic expression. Raises `Thrown` where ISO Prolog has an error."""
    values: list[Number] = []
    pending: list[Term | Symbol] = [term]
    work = 0
    while pending:
        item = pending.pop()
        if isinstance(item, Lit):
            if isinstance(item.value, str) and len(item.value) != 1:
                raise type_error("character", item)
            values.append(ord(item.value) if isinstance(item.value, str) else item.value)
        elif isinstance(item, tuple):
            first = len(values) - item[1]
            values[first:] = [_apply(FUNCTIONS[item], values[first:])]
        elif isinstance(item, Var):
            raise instantiation_error()
        elif (symbol := item.symbol) in FUNCTIONS:
            pending += (symbol, *item.args[::-1])
            if not (work := work + 1) % STRIDE:
                poll()
        elif symbol == (CONS, 2) and is_nil(item.args[1]):
            pending.append(item.args[0])
        else:
            raise type_error("evaluable", indicator(symbol))
    return values[0]


@predicate("is", 2)
def _is(_: Term, expression: Term) -> Solutions:
    return ((Lit(evaluate(expression)), expression),)


def _compare(holds: Callable[[Number, Number], bool], left: Term, right: Term) -> bool:
    return holds(evaluate(left), evaluate(right))


for _name, _holds in COMPARISONS.items():
    define_test(_name, 2, partial(_compare, _holds))


@predicate("succ", 2)
def _succ(before: Term, after: Term) -> Solutions:
    if not isinstance(before, Var):
        return [(before, Lit(need_natural(before) + 1))]
    number = need_natural(after)
    return [(Lit(number - 1), after)] if number else []


@predicate("plus", 3)
def _plus(x: Term, y: Term, total: Term) -> Solutions:
    if isinstance(x, Var):
        return [(Lit(need_integer(total) - need_integer(y)), y, total)]
    if isinstance(y, Var):
        return [(x, Lit(need_integer(total) - need_integer(x)), total)]
    return [(x, y, Lit(need_integer(x) + need_integer(y)))]
