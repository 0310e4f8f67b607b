"""Choosing a clause, and unifying with its head."""

import cython

from nrw.machine import layout
from nrw.machine import opcodes as op
from nrw.machine.runtime.c_types import Flag, Word, Words
from nrw.machine.runtime.choices import push_choice
from nrw.machine.runtime.memory import allocate, new_from_registers, new_unknown
from nrw.machine.runtime.numbers import outcome_of
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.trail import deref, overwrite
from nrw.machine.runtime.unifier import bind, occurs_in, unify_words
from nrw.machine.runtime.words import (
    cell_of,
    cells,
    is_pointer,
    is_ref,
    is_small,
    key_of,
    word_at,
)


@cython.cfunc
@cython.inline
def after_candidate(candidate: Words) -> Words:
    return candidate + 3 + 3 * candidate[2]


@cython.cfunc
@cython.inline
def next_candidate(m: Machine, candidate: Words) -> Words:
    """The first clause from here on that is not sure to fail, or the end of the list.

    A filter is (0, argument, key), or (relation, register, register) for a leading comparison.
    """
    r: Words = m.r
    while candidate[0] == op.RETRY:
        end: Words = after_candidate(candidate)
        test: Words = candidate + 3
        while test < end:
            left: Word = deref(m, r[test[1]])
            if not test[0]:
                if not is_ref(left) and key_of(left) != test[2]:
                    break
            elif is_small(left):
                right: Word = deref(m, r[test[2]])
                if is_small(right) and not outcome_of(left, right) & test[0]:
                    break
            test += 3
        if test == end:
            break
        candidate = end
    return candidate


@cython.cfunc
@cython.inline
def enter_candidate(m: Machine, candidate: Words, arity: Word, arguments: Word) -> Word:
    """Go to a clause, leaving a choice point only if a later one may apply too."""
    m.level = m.serial
    following: Words = next_candidate(m, after_candidate(candidate))
    if following[0] == op.RETRY:
        arguments = arguments or new_from_registers(m, layout.TUPLE, arity)
        push_choice(m, following - m.code, arguments, 0)
    m.callee = candidate[1]
    return m.entries[m.callee]


@cython.cfunc
@cython.inline
def bind_quickly(m: Machine, unknown: Word, value: Word) -> Flag:
    cell: Words = cell_of(unknown)
    if cell[0] != layout.UNBOUND_HEADER or m.sharing:
        return bind(m, unknown, value)
    m.bindings += 1
    if cell >= m.mark:
        cell[0] = value
    else:
        overwrite(m, cell, value)
    return True


@cython.cfunc
@cython.inline
def unify_quickly(m: Machine, left: Word, right: Word) -> Flag:
    left, right = deref(m, left), deref(m, right)
    if left == right:
        return True
    if not is_pointer(left):
        return is_ref(right) and bind_quickly(m, right, left)
    if not is_pointer(right):
        return is_ref(left) and bind_quickly(m, left, right)
    return unify_words(m, left, right, True)


@cython.cfunc
@cython.inline
def get_structure(m: Machine, r: Words, term: Word, header: Word, parts: Words, size: Word) -> Flag:
    """Read a structure's arguments, or build it for an unknown. New variables need no checks."""
    part: Word = 0
    if not is_ref(term):
        if key_of(term) != header:
            return False
        for i in range(size):
            part = parts[i]
            if part & 1:
                r[part >> 1] = cells(term)[i + 1]
            elif not unify_quickly(m, r[part >> 1], cells(term)[i + 1]):
                return False
        return True
    built: Words = allocate(m, header, size)
    for i in range(size):
        part = parts[i]
        if part & 1:
            built[i + 1] = r[part >> 1] = new_unknown(m)
        else:
            value: Word = deref(m, r[part >> 1])
            if is_pointer(value) and occurs_in(m, term, value):
                return False
            built[i + 1] = value
    return bind_quickly(m, term, word_at(built))
