"""Numbers. Whatever overflows, is an error or is unusual gives 0, and is left to Python."""

from typing import Any

import cython
from cython.cimports.libc.math import (
    atan,
    ceil,
    cos,
    exp,
    fabs,
    floor,
    isfinite,
    log,
    sin,
    sqrt,
    trunc,
)
from cython.cimports.libc.string import memcpy

from nrw.machine import layout
from nrw.machine.runtime.c_types import Flag, Real, Word, Words
from nrw.machine.runtime.memory import allocate, give_up, heap_has, new_block
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.trail import deref
from nrw.machine.runtime.words import (
    are_small,
    cells,
    fits_small,
    is_boxed,
    is_number,
    is_small,
    is_struct,
    make_header,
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
    for i in range(size):
        limb: Word = small_value(cells(number)[i + 1])
        for j in range(7):
            digits[7 * i + j] = limb >> 8 * j & 255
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
    elif operation == layout.POWER and 0 <= b < 64:
        result = 1
        for _ in range(b):
            if fabs(cython.cast(Real, result) * a) > 2e18:
                return 0
            result *= a
    elif operation == layout.GCD:
        while b:
            a, b = b, a - cython.cdiv(a, b) * b
        result = max(a, -a)
    elif layout.TRUNCATE <= operation <= layout.CEILING:
        result = a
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
    elif layout.TRUNCATE <= operation <= layout.CEILING and fabs(a) < 1e18:
        result = floor(a) if operation == layout.FLOOR else trunc(a)
        return make_small(cython.cast(Word, ceil(a) if operation == layout.CEILING else result))
    elif operation == layout.TO_FLOAT:
        result = a
    elif operation == layout.ROOT:
        result = sqrt(a)
    elif operation == layout.EXP:
        result = exp(a)
    elif operation == layout.LOG:
        result = log(a)
    elif operation == layout.SINE:
        result = sin(a)
    elif operation == layout.COSINE:
        result = cos(a)
    elif operation == layout.ARC_TANGENT:
        result = atan(a)
    elif operation == layout.ORDERING and fabs(a) < 9e15 and fabs(b) < 9e15:
        return make_small(outcome_of(a > b, a < b))
    else:
        return 0
    return store_real(allocate(m, 0, 2), result) if isfinite(result) and heap_has(m, 3) else 0


@cython.cfunc
@cython.exceptval(-1)
def load_number(m: Machine, value: Any, is_static: Flag) -> Word:
    if isinstance(value, float):
        return store_real(new_block(m, 2, is_static), value)
    bits: Word = value.bit_length()
    if bits <= 60:
        return make_small(value)
    size: Word = bits // 56 + 1
    digits: bytes = value.to_bytes(7 * size, "little", signed=True)
    block: Words = new_block(m, size, is_static)
    block[0] = make_header(layout.BIG, size) | layout.GROUND | layout.SOLID
    for i in range(size):
        limb: Word = 0
        for j in range(7 * i + 6, 7 * i - 1, -1):
            byte: cython.uchar = digits[j]
            limb = limb * 256 + byte
        block[i + 1] = make_small(limb)
    return word_at(block)


@cython.cfunc
def on_big_integers(m: Machine, operation: Word, left: Word, right: Word) -> Word:
    a, b = number_object(left), number_object(right)
    if operation == layout.ORDERING:
        return make_small(object_outcome(a, b))
    try:
        if operation == layout.PLUS:
            return load_number(m, a + b, False)
        if operation == layout.MINUS:
            return load_number(m, a - b, False)
        if operation == layout.TIMES and a.bit_length() + b.bit_length() < 1 << 20:
            return load_number(m, a * b, False)
        if layout.QUOTIENT <= operation <= layout.MODULO and a >= 0 and b > 0:
            wants_rest: Flag = operation == layout.REMAINDER or operation == layout.MODULO
            return load_number(m, a % b if wants_rest else a // b, False)
    except BaseException as error:
        m.error = error
        give_up(m)
    return 0


@cython.cfunc
def operand(m: Machine, word: Word, depth: Word) -> Word:
    """The number that a word is, or that it stands for as a Prolog expression."""
    word = deref(m, word)
    if is_number(word):
        return word
    if not is_struct(word) or depth == 0:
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
    if are_small(a, b):
        result: Word = on_integers(operation, small_value(a), small_value(b))
        is_inexact: Flag = operation == layout.DIVIDE and max(a, -a, b, -b) < 1 << 30
        if result or not (is_inexact or operation >= layout.TO_FLOAT):
            return result or on_big_integers(m, operation, a, b)
    elif (is_boxed(a) and not is_real(a)) or (is_boxed(b) and not is_real(b)):
        return 0 if is_real(a) or is_real(b) else on_big_integers(m, operation, a, b)
    return on_reals(m, operation, real_value(a), real_value(b))
