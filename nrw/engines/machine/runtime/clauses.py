"""Choosing a clause, and unifying with its head."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import push_choice
from nrw.engines.machine.runtime.memory import allocate, new_from_registers, new_unknown
from nrw.engines.machine.runtime.numbers import outcome_of
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import captured, deref
from nrw.engines.machine.runtime.unifier import bind_quickly, occurs_in, unify_words
from nrw.engines.machine.runtime.words import (
    cells,
    is_pointer,
    is_ref,
    is_small,
    key_of,
    word_at,
)


def after_candidate(candidate: Words) -> Words:
    return candidate + 3 + 3 * candidate[2]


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


@cython.inline
def read_argument(m: Machine, variable: Words, is_new: Flag, argument: Word) -> Flag:
    if is_new:
        variable[0] = argument
    return is_new or unify_quickly(m, variable[0], argument)


@cython.inline
def write_argument(m: Machine, variable: Words, is_new: Flag, slot: Words, whole: Word) -> Flag:
    """Fill a slot of what the unknown `whole` will be. A new variable needs no occurs check."""
    if is_new:
        slot[0] = variable[0] = new_unknown(m)
        return True
    value: Word = captured(m, variable[0])
    slot[0] = value
    return not (is_pointer(value) and occurs_in(m, whole, value))


@cython.inline
def get_structure(m: Machine, r: Words, pc: Words, size: Word) -> Flag:
    """Read a structure's arguments, or build it for an unknown."""
    term: Word = deref(m, r[pc[1]])
    if not is_ref(term):
        if key_of(term) != pc[2]:
            return False
        for i in range(size):
            if not read_argument(m, r + (pc[i + 3] >> 1), pc[i + 3] & 1 != 0, cells(term)[i + 1]):
                return False
        return True
    built: Words = allocate(m, pc[2], size)
    for i in range(size):
        if not write_argument(m, r + (pc[i + 3] >> 1), pc[i + 3] & 1 != 0, built + i + 1, term):
            return False
    return bind_quickly(m, term, word_at(built))


@cython.inline
def get_pair(m: Machine, r: Words, pc: Words, first_is_new: Flag, second_is_new: Flag) -> Flag:
    """`get_structure` unrolled. The flags are constants, so the C compiler drops their tests."""
    term: Word = deref(m, r[pc[1]])
    if not is_ref(term):
        return (
            key_of(term) == pc[2]
            and read_argument(m, r + pc[3], first_is_new, cells(term)[1])
            and read_argument(m, r + pc[4], second_is_new, cells(term)[2])
        )
    built: Words = allocate(m, pc[2], 2)
    return (
        write_argument(m, r + pc[3], first_is_new, built + 1, term)
        and write_argument(m, r + pc[4], second_is_new, built + 2, term)
        and bind_quickly(m, term, word_at(built))
    )


@cython.inline
def commit_guard(m: Machine) -> None:
    """Keep only the trail entries that a real choice point needs."""
    kept: Words = m.guard_trail
    entry: Words = kept
    while entry < m.tp:
        if cells(entry[0]) < m.guard_mark:
            kept[0], kept[1] = entry[0], entry[1]
            kept += 2
        entry += 2
    m.tp, m.mark, m.guard_failure = kept, m.guard_mark, 0
