"""Numbers. Whatever overflows, is an error or is unusual gives 0, and is left to Python."""

from typing import Any

import cython
from cython.cimports.libc.math import fabs, isfinite
from cython.cimports.libc.string import memcpy

from nrw.machine import layout
from nrw.machine.runtime.c_types import Flag, Real, Word, Words
from nrw.machine.runtime.memory import allocate, heap_has
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.trail import deref
from nrw.machine.runtime.words import (
    cells,
    fits_small,
    is_boxed,
    is_small,
    is_struct,
    make_small,
    size_of,
    small_value,
    symbol_of,
    word_at,
)


@cython.cfunc
@cython.inline
def is_real(word: Word) -> Flag:
    return is_struct(word) and cells(word)[0] == layout.FLOAT_HEADER


@cython.cfunc
def real_value(number: Word) -> Real:
    if is_small(number):
        return small_value(number)
    bits: Word = small_value(cells(number)[1]) * 256 + small_value(cells(number)[2])
    value: Real = 0
    memcpy(cython.address(value), cython.address(bits), 8)
    return value


@cython.cfunc
def store_real(block: Words, value: Real) -> Word:
    bits: Word = 0
    memcpy(cython.address(bits), cython.address(value), 8)
    block[0], block[1], block[2] = (
        layout.FLOAT_HEADER,
        make_small(bits >> 8),
        make_small(bits & 255),
    )
    return word_at(block)


@cython.cfunc
def number_object(number: Word) -> Any:
    """The Python number. A big integer is its two's complement, seven bytes to a word."""
    if is_small(number):
        return small_value(number)
    if is_real(number):
        return real_value(number)
    size: Word = size_of(cells(number)[0])
    digits = bytearray(7 * size)
    for i in range(7 * size):
        digits[i] = small_value(cells(number)[1 + i // 7]) >> 8 * (i % 7) & 255
    return int.from_bytes(digits, "little", signed=True)


@cython.cfunc
@cython.inline
def outcome_of(left: Word, right: Word) -> Word:
    return (
        layout.IS_LESS if left < right else layout.IS_GREATER if left > right else layout.IS_EQUAL
    )


@cython.cfunc
def object_outcome(left: Any, right: Any) -> Word:
    if left == right:
        return layout.IS_EQUAL
    return layout.IS_LESS if left < right else layout.IS_GREATER


@cython.cfunc
def compare_numbers(left: Word, right: Word) -> Word:
    if is_small(left) and is_small(right):
        return outcome_of(left, right)
    return object_outcome(number_object(left), number_object(right))


@cython.cfunc
@cython.inline
def on_integers(operation: Word, a: Word, b: Word) -> Word:
    result: Word = 0
    if operation == layout.PLUS:
        result = a + b
    elif operation == layout.MINUS:
        result = a - b
    elif operation == layout.TIMES:
        if fabs(cython.cast(Real, a) * b) > 2e18:
            return 0
        result = a * b
    elif layout.QUOTIENT <= operation <= layout.DIVIDE:
        if b == 0:
            return 0
        result = cython.cdiv(a, b)
        rest: Word = a - result * b
        if operation == layout.DIVIDE and rest:
            return 0
        if rest and (rest < 0) != (b < 0) and operation >= layout.FLOOR_DIVIDE:
            result, rest = result - 1, rest + b
        if operation == layout.REMAINDER or operation == layout.MODULO:
            result = rest
    elif operation == layout.MINIMUM:
        result = min(a, b)
    elif operation == layout.MAXIMUM:
        result = max(a, b)
    elif operation == layout.SHIFT_LEFT and 0 <= b < 60 and 0 <= a <= layout.MAX_SMALL >> b:
        result = a << b
    elif operation == layout.SHIFT_RIGHT and 0 <= b < 64:
        result = a >> b
    elif operation == layout.BIT_AND:
        result = a & b
    elif operation == layout.BIT_OR:
        result = a | b
    elif operation == layout.BIT_XOR:
        result = a ^ b
    elif operation == layout.NEGATE:
        result = -a
    elif operation == layout.ABSOLUTE:
        result = max(a, -a)
    elif operation == layout.IDENTITY:
        result = a
    elif operation == layout.ORDERING:
        result = outcome_of(a, b)
    else:
        return 0
    return make_small(result) if fits_small(result) else 0


@cython.cfunc
def on_reals(m: Machine, operation: Word, a: Real, b: Real) -> Word:
    result: Real = 0
    if operation == layout.PLUS:
        result = a + b
    elif operation == layout.MINUS:
        result = a - b
    elif operation == layout.TIMES:
        result = a * b
    elif operation == layout.DIVIDE and b != 0:
        result = a / b
    elif operation == layout.NEGATE:
        result = -a
    elif operation == layout.ABSOLUTE:
        result = fabs(a)
    elif operation == layout.IDENTITY:
        result = a
    elif operation == layout.ORDERING and fabs(a) < 9e15 and fabs(b) < 9e15:
        return make_small(outcome_of(a > b, a < b))
    else:
        return 0
    return store_real(allocate(m, 0, 2), result) if isfinite(result) and heap_has(m, 3) else 0


@cython.cfunc
def operand(m: Machine, word: Word, depth: Word) -> Word:
    """The number that a word is, or that it stands for as a Prolog expression."""
    word = deref(m, word)
    if is_small(word) or is_real(word):
        return word
    if not is_struct(word) or is_boxed(word) or depth == 0:
        return 0
    term: Words = cells(word)
    last: Word = term[size_of(term[0])]
    return calculate(m, m.traits[symbol_of(term[0])], term[1], last, depth - 1)


@cython.cfunc
def calculate(m: Machine, operation: Word, left: Word, right: Word, depth: Word) -> Word:
    """An operation with one operand is given it twice."""
    a: Word = operand(m, left, depth) if operation > 0 else 0
    b: Word = a if right == left or not a else operand(m, right, depth)
    if not b:
        return 0
    if is_small(a) and is_small(b):
        return on_integers(operation, small_value(a), small_value(b))
    return on_reals(m, operation, real_value(a), real_value(b))
