"""The arguments of set functions, which are evaluated outside the search that needs them.

The search is given up, the argument is evaluated under an AT_ARGUMENT frame, and the search starts
again. A failure under that frame does not end the branch: the calls on the way become FAILURE, and
the search goes on with those of its branches that can do without them.
"""

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.bags import failed_call, leave_search
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.memory import allocate, heap_has, new_pair
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import assign, deref
from nrw.engines.machine.runtime.waiting import give
from nrw.engines.machine.runtime.words import (
    awaits_value,
    cell_of,
    cells,
    is_known_ground,
    is_pointer,
    is_ref,
    is_struct,
    key_of,
    make_small,
    size_of,
    small_value,
    symbol_of,
    word_at,
)


def enter_argument(m: Machine) -> Word:
    was_in_one: Word = layout.TRUE_WORD if m.taints & layout.IN_ARGUMENT else layout.FALSE_WORD
    m.taints |= layout.IN_ARGUMENT
    return was_in_one


def leave_argument(m: Machine, was_in_one: Word) -> None:
    if was_in_one == layout.FALSE_WORD:
        m.taints &= ~layout.IN_ARGUMENT


def argument_frame(m: Machine) -> Word:
    """The innermost AT_ARGUMENT frame within the present search, or 0."""
    frame: Word = m.k if m.taints & layout.IN_ARGUMENT else layout.NIL_WORD
    while is_struct(frame) and cells(frame)[0] != m.landmarks[layout.AT_VALUES]:
        if cells(frame)[0] == m.landmarks[layout.AT_ARGUMENT]:
            return frame
        frame = cells(frame)[1]
    return 0


def no_value(m: Machine, distance: Word) -> Word:
    """Fail, because of something that failed so many searches further out."""
    waiting: Word = argument_frame(m)
    if not waiting:
        if distance and is_struct(m.bag):
            bag: Words = cells(m.bag)
            bag[layout.BAG_FAILURE] = max(bag[layout.BAG_FAILURE], make_small(distance))
        return op.FAIL_AT
    m.taints += 1
    while m.k != waiting:
        frame: Words = cells(m.k)
        if frame[0] == layout.UPDATE_HEADER and awaits_value(frame[2]):
            if not heap_has(m, 4):
                return op.FAIL_AT
            assign(m, cell_of(frame[2]), failed_call(m, distance))
        m.k = frame[1]
    return give(m, layout.NIL_WORD)


def outer_head(m: Machine) -> Word:
    """Register 1 is an argument of the set whose scope is register 0."""
    scope: Word = deref(m, m.r[0])
    term: Word = deref(m, m.r[1])
    m.taints += 1
    bag: Word = m.bag
    distance: Word = 1
    while is_struct(bag) and deref(m, cells(bag)[layout.BAG_SCOPE]) != scope:
        bag, distance = cells(bag)[layout.BAG_OUTER], distance + 1
    if is_known_ground(term) or not is_struct(bag):
        return give(m, term)
    if is_ref(term):
        if symbol_of(cell_of(term)[0]) == layout.FAILURE:
            return no_value(m, distance + small_value(cell_of(term)[1]))
        cells(bag)[layout.BAG_NEEDS] = term
        return leave_search(m, cells(bag), layout.NEEDS_OUTER)
    size: Word = size_of(cells(term)[0])
    if not heap_has(m, 4 * size + 1):
        return op.FAIL_AT
    copy: Words = allocate(m, key_of(term), size)
    for i in range(1, size + 1):
        copy[i] = cells(term)[i]
        if is_pointer(copy[i]):
            copy[i] = new_pair(m, layout.OUTER, scope, copy[i]) + layout.REF
    return give(m, word_at(copy))
