"""Floats and big integers on the heap, and the order of numbers."""

import cython
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Number, Ordered, Real, Word, Words
from nrw.engines.machine.runtime.memory import new_block
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import (
    cells,
    is_small,
    is_struct,
    make_header,
    make_small,
    size_of,
    small_value,
    word_at,
)


def is_real(word: Word) -> Flag:
    return is_struct(word) and cells(word)[0] == layout.FLOAT_HEADER


def real_value(number: Word) -> Real:
    if is_small(number):
        return small_value(number)
    bits: Word = small_value(cells(number)[1]) * 256 + small_value(cells(number)[2])
    value: Real = 0
    memcpy(cython.address(value), cython.address(bits), 8)
    return value


def store_real(block: Words, value: Real) -> Word:
    bits: Word = 0
    memcpy(cython.address(bits), cython.address(value), 8)
    block[0] = layout.FLOAT_HEADER
    block[1], block[2] = make_small(bits >> 8), make_small(bits & 255)
    return word_at(block)


def number_object(number: Word) -> Number:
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


def outcome_of(left: Word, right: Word) -> Word:
    return (
        layout.IS_LESS if left < right else layout.IS_GREATER if left > right else layout.IS_EQUAL
    )


def object_outcome(left: Ordered, right: Ordered) -> Word:
    if left == right:
        return layout.IS_EQUAL
    return layout.IS_LESS if left < right else layout.IS_GREATER


def compare_numbers(left: Word, right: Word) -> Word:
    if is_small(left) and is_small(right):
        return outcome_of(left, right)
    return object_outcome(number_object(left), number_object(right))


@cython.exceptval(-1)
def load_number(m: Machine, value: Number, is_static: Flag) -> Word:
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
