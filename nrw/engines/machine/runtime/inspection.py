"""The occurs check. It marks the ground terms that it meets, and so walks each only once."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.memory import stack_has
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref, overwrite
from nrw.engines.machine.runtime.words import cells, is_ref, is_struct, is_unknown, size_of, word_at


@cython.inline
def mark_ground(m: Machine, term: Words) -> None:
    if term >= m.mark:
        term[0] |= layout.GROUND
    else:
        overwrite(m, term, term[0] | layout.GROUND)


def inspect(m: Machine, root: Word, sought: Word) -> Word:
    """What a structure holds, not looking into calls: HAS_SOUGHT, HAS_UNKNOWN, HAS_CALL."""
    found: Word = 0
    # Structures are numbered as they are entered. One is ground if nothing open came since.
    entered: Word = 1
    last_open: Word = 0
    last_binding: Word = 0
    top: Words = m.sp
    term: Words = cells(root)
    index: Word = 0
    number: Word = 1
    while True:
        if index < size_of(term[0]):
            index += 1
            word: Word = term[index]
            if is_ref(word):
                last_binding = entered
                word = deref(m, word)
                if is_ref(word):
                    if word == sought:
                        return layout.HAS_SOUGHT
                    last_open = entered
                    found |= layout.HAS_UNKNOWN if is_unknown(word) else layout.HAS_CALL
                    m.met_unknown = word
            if not is_struct(word) or cells(word)[0] & layout.SOLID:
                continue
            if cells(word)[0] & layout.GROUND:
                last_binding = entered
                continue
            if not stack_has(m, top, 3):
                return layout.HAS_SOUGHT
            top[0], top[1], top[2] = word_at(term), index, number
            top += 3
            entered += 1
            term, index, number = cells(word), 0, entered
            continue
        if last_binding < number:
            term[0] |= layout.GROUND | layout.SOLID
        elif last_open < number and (term >= m.mark or entered - number > 2):
            mark_ground(m, term)  # A tiny term is not worth a trail entry.
        if top == m.sp:
            if entered > 64 and last_binding and not last_open and m.threshold >= m.hp:
                # Backtracking undoes these marks, until a collection makes the bindings for good.
                m.threshold -= min(entered, m.threshold - m.heap)
                m.limit = min(m.limit, m.threshold)
            return found
        top -= 3
        term, index, number = cells(top[0]), top[1], top[2]
