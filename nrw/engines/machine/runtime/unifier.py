"""Unification of evaluated terms, and the disequalities that wait on unknowns."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.inspection import inspect
from nrw.engines.machine.runtime.memory import (
    costly_turn,
    heap_has,
    may_go_on,
    new_pair,
    new_single,
    stack_has,
)
from nrw.engines.machine.runtime.numbers import compare_numbers
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import assign, deref, overwrite, undo_to
from nrw.engines.machine.runtime.words import (
    cell_of,
    cells,
    is_known_ground,
    is_number,
    is_ref,
    is_struct,
    is_unknown,
    key_of,
    size_of,
    waiting_on,
    word_at,
)


@cython.inline
def occurs_in(m: Machine, unknown: Word, value: Word) -> Flag:
    if is_ref(value):
        return value == unknown
    if cell_of(unknown)[0] == layout.LOOSE_HEADER or is_known_ground(value):
        return False
    return inspect(m, value, unknown) == layout.HAS_SOUGHT


def bind(m: Machine, unknown: Word, value: Word) -> Flag:
    """Bind without an occurs check, and check the disequalities that waited for it."""
    cell: Words = cell_of(unknown)
    if m.on_trial:
        if not m.first_bound:
            m.first_bound, m.first_value = unknown, value
        overwrite(m, cell, value)
        return True
    waiting: Word = waiting_on(unknown)
    m.bindings += 1
    m.taints += 1
    assign(m, cell, value)
    while waiting != layout.NIL_WORD:
        if cells(waiting)[1] == layout.WAITER:
            m.has_woken, m.limit = True, cython.NULL
        elif not keep_apart(m, cells(waiting)[1], False):
            return False
        waiting = cells(waiting)[2]
    return True


@cython.inline
def bind_quickly(m: Machine, unknown: Word, value: Word) -> Flag:
    cell: Words = cell_of(unknown)
    if cell[0] > layout.UNBOUND_HEADER or m.sharing or m.on_trial:
        return bind(m, unknown, value)
    m.bindings += 1
    if cell >= m.mark:
        cell[0] = value
    else:
        overwrite(m, cell, value)
    return True


@cython.inline
def bind_checked(m: Machine, left: Word, right: Word) -> Flag:
    """Unify two different words, of which at least one is a reference."""
    if not is_ref(left):
        left, right = right, left
    if not is_unknown(left) or (is_ref(right) and not is_unknown(right)):
        # Only a disequality over what a functional pattern left unevaluated comes here.
        m.suspended += 1
        m.first_bound = 0
        m.first_value = -1
        return False
    if not is_ref(right):
        return not occurs_in(m, left, right) and bind_quickly(m, left, right)
    # A loose one must be the one that is bound; else one without disequalities, or the younger.
    left_header: Word = cell_of(left)[0]
    right_header: Word = cell_of(right)[0]
    if left_header > right_header or (left_header == right_header and left < right):
        left, right = right, left
    return bind_quickly(m, left, right)


def unify_words(m: Machine, left: Word, right: Word, may_bind: Flag) -> Flag:
    """Unify, or without `may_bind` tell whether the two are identical."""
    bottom: Words = m.sp
    top: Words = bottom
    # The two structures whose arguments are being unified, and how many of those are left.
    lefts: Words = cython.NULL
    rights: Words = cython.NULL
    remaining: Word = 0
    while True:
        left, right = deref(m, left), deref(m, right)
        if left == right:
            pass
        elif is_ref(left | right):
            m.sp = top
            bound: Flag = may_bind and bind_checked(m, left, right)
            m.sp = bottom
            if not bound:
                return False
        elif m.numbers_by_value and is_number(left) and is_number(right):
            if compare_numbers(left, right) != layout.IS_EQUAL:
                return False
        elif not is_struct(left | right) or key_of(left) != key_of(right):
            return False
        else:
            if not stack_has(m, top, 3):
                return False
            if remaining:
                top[0], top[1], top[2] = word_at(lefts), word_at(rights), remaining
                top += 3
            lefts, rights, remaining = cells(left), cells(right), size_of(cells(left)[0])
        if not remaining:
            if top == bottom:
                return True
            top -= 3
            lefts, rights, remaining = cells(top[0]), cells(top[1]), top[2]
        lefts, rights, remaining = lefts + 1, rights + 1, remaining - 1
        left, right = lefts[0], rights[0]


def unifiable_words(m: Machine, left: Word, right: Word) -> Flag:
    """Unify, and undo it."""
    bottom: Words = m.tp
    mark: Words = m.mark
    m.mark = m.hp
    unified: Flag = unify_words(m, left, right, True)
    undo_to(m, bottom)
    m.mark = mark
    return unified


def would_unify(m: Machine, left: Word, right: Word) -> Flag:
    """The same, waking no disequality, and leaving the first binding in `first_bound`."""
    m.on_trial, m.first_bound, m.first_value = True, 0, 0
    unified: Flag = unifiable_words(m, left, right)
    m.on_trial = False
    return unified


def add_waiting(m: Machine, unknown: Word, pair: Word) -> None:
    if heap_has(m, 8):
        waiting: Word = new_pair(m, layout.CONS, pair, waiting_on(unknown))
        cell: Words = cell_of(unknown)
        if cell[0] == layout.ATTRIBUTED_HEADER and cell >= m.mark:
            cell[1] = waiting  # No other branch sees it, so the way to the unknown need not grow.
        else:
            assign(m, cell, new_single(m, layout.ATTRIBUTED_HEADER, waiting) + layout.REF)


def attach(m: Machine, unknown: Word, pair: Word) -> None:
    rest: Word = waiting_on(unknown)
    while rest != layout.NIL_WORD:
        if cells(rest)[1] == pair or not may_go_on(m):
            return
        rest = cells(rest)[2]
    add_waiting(m, unknown, pair)


def keep_apart(m: Machine, pair: Word, is_new: Flag) -> Flag:
    """Impose that a pair's terms differ.

    They cannot become equal until the first binding of their unifier is made, so the pair waits on
    that binding's unknowns alone. A new pair waits nowhere yet, and need not be looked for.
    """
    m.taints += 1
    costly_turn(m)
    if not would_unify(m, cells(pair)[1], cells(pair)[2]):
        return m.first_value != -1
    if not m.first_bound:
        return False
    for i in range(2):
        unknown: Word = m.first_bound if i else m.first_value
        if is_ref(unknown) and is_new:
            add_waiting(m, unknown, pair)
        elif is_ref(unknown):
            attach(m, unknown, pair)
    return True
