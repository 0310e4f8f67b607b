"""Reading and writing cells so that backtracking can undo it."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.memory import give_up, heap_has, new_single
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import (
    awaits_value,
    cell_of,
    cells,
    is_header,
    is_ref,
    small_value,
    word_at,
)


@cython.inline
def deref(m: Machine, word: Word) -> Word:
    """Follow bindings to a value, an unknown or an unevaluated call."""
    while is_ref(word):
        content: Word = cell_of(word)[0]
        if not is_header(content):
            word = content
        elif content & layout.INDIRECT:
            m.taints += 1
            word = cell_of(word)[1]
        else:
            break
    return word


@cython.inline
def captured(m: Machine, word: Word) -> Word:
    """Dereference what is about to be put in a structure. It is safe never to undo this."""
    word = deref(m, word)
    if is_ref(word) and cell_of(word)[0] == layout.LOOSE_HEADER:
        cell_of(word)[0] = layout.UNBOUND_HEADER
    return word


@cython.inline
def overwrite(m: Machine, cell: Words, content: Word) -> None:
    """Write, and put the address and the old content on the trail."""
    entry: Words = m.tp
    if entry >= m.trail_end:
        give_up(m)
        return
    entry[0] = word_at(cell)
    entry[1] = cell[0]
    m.tp = entry + 2
    cell[0] = content


@cython.inline
def assign(m: Machine, cell: Words, value: Word) -> None:
    """Give a cell a value that holds in this branch."""
    if cell >= m.mark:
        cell[0] = value
    elif not m.sharing:
        overwrite(m, cell, value)
    elif heap_has(m, 2):
        overwrite(m, cell, new_single(m, layout.CONDITIONAL_HEADER, value) + layout.REF)


def update_old(m: Machine, cell: Words, value: Word, taints_at_entry: Word) -> None:
    """Store the value of a call that other branches can see, for them too if it holds there."""
    if m.sharing and taints_at_entry == m.taints:
        cell[0] = value
        m.has_shared_values = True
        m.floor = m.mark = m.kept = m.hp  # They can now see whatever the value points to.
        if cell < m.lasting:
            m.lasting = m.hp
    else:
        assign(m, cell, value)


def merge_updates(m: Machine, continuation: Word) -> Word:
    """Drop the update on top if the next will do for both, and no other branch can use its value.

    Else each `x ? y` in a chain would leave a frame, and every answer would pass through them all.
    """
    inner: Words = cells(continuation)
    outer: Words = cells(inner[1])
    if outer[0] != layout.UPDATE_HEADER or small_value(inner[3]) == m.taints:
        return continuation
    if inner[2] == outer[2] or not awaits_value(inner[2]) or not awaits_value(outer[2]):
        return continuation
    assign(m, cell_of(inner[2]), outer[2])
    return inner[1]


@cython.inline
def undo_to(m: Machine, bottom: Words) -> None:
    entry: Words = m.tp
    while entry > bottom:
        entry -= 2
        cells(entry[0])[0] = entry[1]
    m.tp = bottom
