"""The checks of the checked build, which `instrument.py` puts around every use of a pointer.

No other build has this file. A failed check ends the process, so that no handler can hide it.
"""

import os

import cython
from cython.cimports.libc.stdlib import calloc, free, malloc, realloc

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Bytes, Flag, Word, Words
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import cells, word_at

# One bit for each word of a 48-bit address space, in pages that are made when first needed.
pages = cython.declare(Words, cython.cast(Words, calloc(1 << 22, 8)))


def is_allocated(address: Word) -> Flag:
    page: Words = cells(pages[address >> 26]) if address >> 48 == 0 else cython.NULL
    return page != cython.NULL and page[address >> 9 & 0x1FFFF] >> (address >> 3 & 63) & 1 != 0


def flip_allocated(address: Word) -> None:
    if not pages[address >> 26]:
        pages[address >> 26] = word_at(cython.cast(Words, calloc(1 << 17, 8)))
    one: Word = 1
    cells(pages[address >> 26])[address >> 9 & 0x1FFFF] ^= one << (address >> 3 & 63)


def noted(block: Words, size: Word) -> Words:
    for i in range(size // 8 if block else 0):
        flip_allocated(word_at(block + i))
    return block


def forget(block: Words) -> Word:
    """Gives the block's size. Each has a spare word at its end, so that no two of them touch."""
    size: Word = 0
    while is_allocated(word_at(block) + size):
        flip_allocated(word_at(block) + size)
        size += 8
    return size


def checked_malloc(size: Word) -> Words:
    return noted(cython.cast(Words, malloc(size + 8)), size)


def checked_realloc(block: Words, size: Word) -> Words:
    old_size: Word = forget(block)
    moved: Words = cython.cast(Words, realloc(block, size + 8))
    if not moved:
        noted(block, old_size)
    return noted(moved, size)


def checked_free(block: Words) -> None:
    forget(block)
    free(block)


def is_within(pointer: Words, area: Words, size: Word) -> Flag:
    return word_at(area) <= word_at(pointer) < word_at(area + size)


def is_live(m: Machine, pointer: Words) -> Flag:
    half: Word = m.capacity // 2 - 1  # Areas may touch, so the last word of each is a fence.
    return (
        is_within(pointer, m.heap, m.top - m.heap)
        or is_allocated(word_at(pointer))
        or is_within(pointer, m.choices, half)
        or is_within(pointer, m.trail, half)
        or is_within(pointer, m.stack, half)
        or is_within(pointer, m.spare, m.being_collected)
        or is_within(pointer, m.width_changes, layout.COUNTED_DEPTHS + 1)
        or pointer == cython.address(m.k)
        or pointer == cython.address(m.ledger)
    )


def stop_at(m: Machine, pointer: Words, access: Bytes) -> None:
    where = "outside the machine's memory"
    if word_at(pointer) & layout.TAG_MASK:
        where = "through a word that still has its tag"
    elif is_within(pointer, m.heap, m.capacity):
        where = "past the top of the heap"
    elif is_within(pointer, m.spare, m.capacity):
        where = "in the old half of the heap"
    os.write(2, b"nrw: bad " + cython.cast(bytes, access) + f", {where}\n".encode())
    os.abort()


def to_read(m: Machine, base: Words, index: Word, access: Bytes) -> Words:
    if word_at(base) & layout.TAG_MASK or not is_live(m, base + index):
        stop_at(m, base + index, access)
    return base + index


def to_write(m: Machine, base: Words, index: Word, access: Bytes) -> Words:
    """A block is filled from its first word on, and may be counted as allocated only afterwards."""
    if base + index == m.top and is_within(m.top, m.heap, m.capacity):
        m.top += 1
    return to_read(m, base, index, access)


def to_copy(m: Machine, base: Words, size: Word, access: Bytes) -> Words:
    for i in range(size // 8):
        to_read(m, base, i, access)
    return base


def to_scratch(m: Machine, base: Words, index: Word, access: Bytes) -> Words:
    if m.being_collected or not is_within(base + index, m.spare, m.capacity):
        stop_at(m, base + index, access)
    return base + index
