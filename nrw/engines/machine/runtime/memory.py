"""Allocation, and what happens when there is no room or no time."""

import cython
from cython.cimports.libc.stdlib import malloc, realloc
from cython.cimports.libc.string import memset

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import cells, make_header, word_at


def new_words(count: Word) -> Words:
    return cython.cast(Words, malloc(count * 8))


@cython.exceptval(check=True)
def resized(words: Words, count: Word) -> Words:
    words = cython.cast(Words, realloc(words, count * 8))
    if not words:
        raise MemoryError
    return words


@cython.exceptval(check=True)
def zeroed(words: Words, count: Word) -> Words:
    words = resized(words, count)
    memset(words, 0, count * 8)
    return words


def give_up(m: Machine) -> Flag:
    """End the run at the next pause. Nothing that is computed after this is reported."""
    m.fault = True
    m.limit = cython.NULL
    return False


def ask_budget(m: Machine) -> Flag:
    try:
        if m.poll is not None:
            m.poll()
    except BaseException as error:
        m.error = error
        return give_up(m)
    return True


@cython.inline
def may_go_on(m: Machine) -> Flag:
    """For loops over a term of any size: keeps the time limit and Ctrl-C working."""
    m.effort += 1
    return m.effort & 0x3FFFF != 0 or ask_budget(m)


@cython.inline
def costly_turn(m: Machine) -> Flag:
    """`may_go_on`, for work that costs as much as some hundred words."""
    m.effort |= 0xFF
    return may_go_on(m)


def heap_has(m: Machine, count: Word) -> Flag:
    return m.heap_end - m.hp > count or give_up(m)


def stack_has(m: Machine, top: Words, count: Word) -> Flag:
    return (m.stack_end - top > count or give_up(m)) and may_go_on(m)


@cython.inline
def allocate(m: Machine, header: Word, size: Word) -> Words:
    block: Words = m.hp
    m.hp = block + size + 1
    block[0] = header
    return block


def new_unknown(m: Machine) -> Word:
    return word_at(allocate(m, layout.UNBOUND_HEADER, 0)) + layout.REF


def new_single(m: Machine, header: Word, content: Word) -> Word:
    block: Words = allocate(m, header, 1)
    block[1] = content
    return word_at(block)


def new_pair(m: Machine, symbol: Word, first: Word, second: Word) -> Word:
    block: Words = allocate(m, make_header(symbol, 2), 2)
    block[1] = first
    block[2] = second
    return word_at(block)


@cython.inline
def new_from_registers(m: Machine, symbol: Word, count: Word) -> Word:
    block: Words = allocate(m, make_header(symbol, count), count)
    for i in range(count):
        block[i + 1] = m.r[i]
    return word_at(block)


@cython.inline
def push_pair_frame(m: Machine, header: Word, first: Word, second: Word) -> None:
    frame: Words = allocate(m, header, 3)
    frame[1] = m.k
    frame[2] = first
    frame[3] = second
    m.k = word_at(frame)


@cython.exceptval(check=True)
def allocate_static(m: Machine, count: Word) -> Words:
    """Room for a ground term of the program, which the collector never looks at."""
    if m.static_room < count:
        room: Word = max(count, 8192)
        chunk: Words = resized(cython.NULL, room + 1)
        chunk[0] = word_at(m.static_chunk)
        m.static_chunk, m.static_room = chunk, room
    m.static_room -= count
    return cells(word_at(m.static_chunk + 1 + m.static_room))


@cython.exceptval(-1)
def raise_fault(m: Machine) -> Word:
    raise m.error if isinstance(m.error, BaseException) else MemoryError


@cython.exceptval(check=True)
def new_block(m: Machine, size: Word, is_static: Flag) -> Words:
    if is_static:
        return allocate_static(m, size + 1)
    if size > layout.MAX_SIZE or not heap_has(m, size + 1):
        raise_fault(m)
    return allocate(m, 0, size)
