"""Waiting for an unknown, and for a value that another branch is computing."""

import cython
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.bags import leave_search
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.memory import allocate, heap_has, new_pair
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import assign
from nrw.engines.machine.runtime.unifier import attach
from nrw.engines.machine.runtime.words import (
    awaits_value,
    cell_of,
    cells,
    is_struct,
    is_unknown,
    make_header,
    make_small,
    size_of,
    small_value,
    word_at,
)


@cython.inline
def give(m: Machine, value: Word) -> Word:
    m.r[0] = value
    return op.RETURN_AT


def resumption(m: Machine, frames: Word, count: Word, awaited: Word) -> Word:
    call: Words = allocate(m, make_header(layout.RESUME, 3), 3)
    call[1], call[2], call[3] = frames, make_small(count), awaited
    return word_at(call) + layout.REF


def unwind_to_conjunction(m: Machine, awaited: Word, report: Word) -> Word:
    """Unwind to the nearest `&`. Each call on the way becomes one that goes on where it stopped."""
    m.taints += 1
    top: Word = m.k
    count: Word = 0
    while heap_has(m, 16):
        frame: Words = cells(m.k)
        m.k = frame[1]
        if frame[0] == layout.UPDATE_HEADER:
            awaited = resumption(m, top, count, awaited)
            if awaits_value(frame[2]):
                assign(m, cell_of(frame[2]), awaited)
            top, count = m.k, 0
        elif frame[0] == m.landmarks[layout.AT_ATTEMPT]:
            if not report:
                has_bound: Flag = frame[2] != make_small(m.bindings)
                report = layout.TRUE_WORD if has_bound else layout.FALSE_WORD
            return give(m, new_pair(m, layout.STUCK, resumption(m, top, count, awaited), report))
        elif frame[0] == m.landmarks[layout.AT_VALUES]:
            return leave_search(m, cells(m.bag), layout.MUST_WAIT)
        elif frame[0] == m.landmarks[layout.AT_ROOT]:
            m.suspended += 1
            break
        else:
            count += 1
    return op.FAIL_AT


def suspend(m: Machine, awaited: Word) -> Word:
    if is_unknown(awaited):
        attach(m, awaited, layout.WAITER)
    return unwind_to_conjunction(m, awaited, 0)


def step_aside(m: Machine, rest: Word) -> Word:
    """Be `rest`, after the other sides of the enclosing conjunctions have had their turn."""
    frame: Words = cells(m.k)
    while frame[0] != m.landmarks[layout.AT_ATTEMPT]:
        if frame[0] == m.landmarks[layout.AT_VALUES] or not is_struct(frame[1]):
            return give(m, rest)
        frame = cells(frame[1])
    return unwind_to_conjunction(m, rest, layout.YIELDED_WORD)


def resume_frames(m: Machine) -> Word:
    m.taints += 1
    source: Words = cells(m.r[0])
    below: Word = m.k
    link: Words = cython.address(m.k)
    for _ in range(small_value(m.r[1])):
        size: Word = size_of(source[0])
        if not heap_has(m, size + 1):
            break
        copy: Words = allocate(m, 0, size)
        memcpy(copy, source, (size + 1) * 8)
        if copy[0] == m.landmarks[layout.AT_ARGUMENT]:  # It may now be within another one.
            m.taints |= layout.IN_ARGUMENT
            copy[2] = layout.TRUE_WORD
        link[0] = word_at(copy)
        link, source = copy + 1, cells(source[1])
    link[0] = below
    return give(m, m.r[2])


def set_busy(m: Machine, busy: Flag) -> None:
    """Mark the calls that this branch is evaluating just as any other branch would."""
    continuation: Word = m.k
    while is_struct(continuation):
        frame: Words = cells(continuation)
        if frame[0] == layout.UPDATE_HEADER:
            if small_value(frame[3]) != m.taints:
                return
            if awaits_value(frame[2]) and cell_of(frame[2])[0] != layout.BLACKHOLE_HEADER:
                cell: Words = cell_of(frame[2])
                cell[0] = cell[0] | layout.BUSY if busy else cell[0] & ~layout.BUSY
        m.switch_cost += 1
        continuation = frame[1]
