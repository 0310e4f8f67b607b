"""A 64-bit hash of an answer, which depends neither on addresses nor on how parts are shared."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.memory import raise_fault, stack_has
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref, overwrite, undo_to
from nrw.engines.machine.runtime.words import (
    cells,
    is_pointer,
    is_ref,
    size_of,
    tag_of,
    waiting_on,
    word_at,
)


@cython.cfunc
@cython.inline
def mixed(one: Word, other: Word) -> Word:
    bits: Word = one * 0x6C8E9CF5 + other + 1
    for _ in range(3):
        bits = (bits ^ (bits >> 33 & 0x7FFFFFFF)) * 0x7A3D9B1F
    return bits


@cython.cfunc
@cython.inline
def known_hash(m: Machine, word: Word) -> Word:
    word = deref(m, word)
    return m.spare[cells(word - tag_of(word))[0] >> 8] if is_pointer(word) else mixed(0, word)


@cython.cfunc
@cython.exceptval(check=True)
def fingerprint_of(m: Machine, root: Word, ledger: Word) -> Word:
    """Each structure and unknown is marked with the place of its hash in the spare heap."""
    bottom: Words = m.tp
    count: Word = 0
    unknowns: Word = 0
    constraints: Word = 0
    m.sp[0], m.sp[1] = ledger, root
    top: Words = m.sp + 2
    pairs: list[int] = []
    while top > m.sp or len(pairs) > constraints:
        if top == m.sp:  # A disequality holds its unknown, so it waits until that is marked.
            top[0], top, constraints = pairs[constraints], top + 1, constraints + 1
        top -= 1
        word: Word = deref(m, top[0])
        block: Words = cells(word - tag_of(word))
        if tag_of(word) == layout.HEADER:  # All the arguments of this structure are marked.
            m.spare[count] = block[0] & ~layout.FLAGS
            for i in range(1, size_of(block[0]) + 1):
                m.spare[count] = mixed(m.spare[count], known_hash(m, block[i]))
        elif not is_pointer(word) or block[0] & layout.SEEN:
            continue
        elif is_ref(word):
            unknowns += 1
            m.spare[count] = mixed(unknowns, 0)
            waiting: Word = waiting_on(word)
            while waiting != layout.NIL_WORD:
                if cells(waiting)[1] != layout.WAITER:
                    pairs.append(cells(waiting)[1])
                waiting = cells(waiting)[2]
        elif stack_has(m, top, size_of(block[0]) + 1):
            top[0] = word_at(block) + layout.HEADER
            for i in range(1, size_of(block[0]) + 1):
                top[i] = block[i]
            top += size_of(block[0]) + 1
            continue
        overwrite(m, block, count << 8 | layout.SEEN | layout.HEADER)
        count += 1
        if m.fault:
            undo_to(m, bottom)
            raise_fault(m)
    result: Word = known_hash(m, root)
    for pair in pairs:
        result = mixed(result, known_hash(m, pair))
    undo_to(m, bottom)
    return result
