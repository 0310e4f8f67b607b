"""Copies of terms: with new unknowns, or with unknowns in place of the calls."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.memory import (
    allocate,
    heap_has,
    new_unknown,
    push_pair_frame,
    stack_has,
)
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref, overwrite, undo_to
from nrw.engines.machine.runtime.words import (
    cell_of,
    cells,
    is_ref,
    is_struct,
    is_unknown,
    size_of,
    word_at,
)


def copy_word(m: Machine, root: Word, pair_frame: Word) -> Word:
    """A copy that backtracking leaves whole, with new unknowns and their disequalities.

    Given a frame header, it keeps the unknowns instead, and replaces each call by a new one. It
    pushes a frame with the two, that of the leftmost call last.
    """
    shared: Word = layout.GROUND if pair_frame else layout.SOLID
    first_new: Word = word_at(m.hp)
    bottom: Words = m.tp
    result: Words = m.sp
    top: Words = result + 2
    result[0], result[1] = root, word_at(result)
    while top > m.sp + 1:
        top -= 1
        slot: Words = cells(top[0])
        word: Word = deref(m, slot[0])
        source: Words = cython.NULL
        slot[0] = word
        if is_struct(word):
            if not cells(word)[0] & shared:
                source = cells(word)
        elif is_ref(word) and word < first_new:
            if not pair_frame:
                source = cell_of(word)
            elif not is_unknown(word) and heap_has(m, 5):
                slot[0] = new_unknown(m)
                push_pair_frame(m, pair_frame, slot[0], word)
        if not source:
            continue
        size: Word = size_of(source[0])
        if not (heap_has(m, size + 1) and stack_has(m, top, size)):
            result[0] = layout.NIL_WORD
            break
        copy: Words = allocate(m, source[0] & ~layout.FLAGS, size)
        slot[0] = word_at(copy)
        if is_ref(word):
            slot[0] += layout.REF
            copy[0] = max(source[0], layout.UNBOUND_HEADER)
            overwrite(m, source, slot[0])
        for i in range(1, size + 1):
            copy[i] = source[i]
            top[0] = word_at(copy + i)
            top += 1
    undo_to(m, bottom)
    copied: Word = result[0]
    return copied
