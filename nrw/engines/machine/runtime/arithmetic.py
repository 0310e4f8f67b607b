"""Arithmetic. Whatever is an error or is unusual gives 0, and is left to Python."""

from typing import cast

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

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Real, Word, Words
from nrw.engines.machine.runtime.memory import allocate, give_up, heap_has
from nrw.engines.machine.runtime.numbers import (
    is_real,
    load_number,
    number_object,
    object_outcome,
    outcome_of,
    real_value,
    store_real,
)
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref
from nrw.engines.machine.runtime.words import (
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


@cython.inline
def limb_of(number: Word, index: Word) -> Word:
    """Of a natural number, with zeros beyond its end."""
    if is_small(number):
        return small_value(number) >> 56 * index & layout.LIMB_MASK if index < 2 else 0
    return small_value(cells(number)[index + 1]) if index < size_of(cells(number)[0]) else 0


@cython.inline
def is_natural(number: Word) -> Flag:
    if is_small(number):
        return number > 0
    return limb_of(number, size_of(cells(number)[0]) - 1) >> 55 == 0


def multiply_and_add(m: Machine, big: Word, factor: Word, addend: Word) -> Word:
    """On natural numbers, with a factor from 1 to 2**30: what factorials and sums mostly are."""
    size: Word = size_of(cells(big)[0])
    size = 2 + (size if is_small(addend) else max(size, size_of(cells(addend)[0])))
    if size > 1 << 14 or not heap_has(m, size + 1):
        return 0
    result: Words = allocate(m, 0, size)
    carry: Word = 0
    for i in range(size):
        limb: Word = limb_of(big, i)
        high: Word = (limb >> 28) * factor
        carry += (limb & 0xFFFFFFF) * factor + ((high & 0xFFFFFFF) << 28) + limb_of(addend, i)
        result[i + 1] = make_small(carry & layout.LIMB_MASK)
        carry = (carry >> 56) + (high >> 28)
    while result[size] == make_small(0) and small_value(result[size - 1]) >> 55 == 0:
        size -= 1
    result[0] = make_header(layout.BIG, size) | layout.GROUND | layout.SOLID
    m.hp = result + size + 1
    return word_at(result)


def on_big_integers(m: Machine, operation: Word, left: Word, right: Word) -> Word:
    big: Word = right if is_small(left) else left
    other: Word = left if is_small(left) else right
    if (
        not is_small(big)
        and size_of(cells(big)[0]) < 1 << 13
        and is_natural(big)
        and is_natural(other)
    ):
        if operation == layout.PLUS:
            return multiply_and_add(m, big, 1, other)
        if operation == layout.TIMES and is_small(other) and 0 < small_value(other) < 1 << 30:
            return multiply_and_add(m, big, small_value(other), make_small(0))
    a, b = cast(int, number_object(left)), cast(int, number_object(right))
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
