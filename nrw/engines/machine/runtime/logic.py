"""Prolog's built-ins, for their common cases. `otherwise` is the code that asks Python."""

from typing import cast

import cython

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import branch_depth, cut_to, lower_to
from nrw.engines.machine.runtime.functional import true_if
from nrw.engines.machine.runtime.memory import allocate, heap_has, new_pair, new_unknown, stack_has
from nrw.engines.machine.runtime.numbers import compare_numbers, object_outcome, outcome_of
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.symbols import namesake, order_of_texts
from nrw.engines.machine.runtime.trail import deref, undo_to
from nrw.engines.machine.runtime.unifier import unify_words
from nrw.engines.machine.runtime.words import (
    cells,
    is_ref,
    is_small,
    is_struct,
    key_of,
    make_atom,
    make_header,
    make_small,
    size_of,
    small_value,
    symbol_of,
    word_at,
)


@cython.inline
def kind_of(m: Machine, word: Word) -> Word:
    if is_ref(word):
        return layout.IS_UNBOUND
    if is_small(word):
        return layout.IS_INTEGER
    symbol: Word = symbol_of(key_of(word))
    if word == layout.NIL_WORD:
        return layout.IS_NIL
    if not is_struct(word):
        return layout.IS_TEXT if m.traits[symbol] < 0 else layout.IS_ATOM
    if symbol == layout.FLOAT:
        return layout.IS_FLOAT
    return layout.IS_INTEGER if symbol == layout.BIG else layout.IS_COMPOUND


def order_roots(m: Machine, left: Word, right: Word) -> Word:
    kind: Word = kind_of(m, left)
    other_kind: Word = kind_of(m, right)
    if (kind | other_kind) & ~(layout.IS_FLOAT | layout.IS_INTEGER) == 0:
        by_value: Word = compare_numbers(left, right)
        return outcome_of(kind, other_kind) if by_value == layout.IS_EQUAL else by_value
    if kind != other_kind:
        return outcome_of(kind, other_kind)
    if kind == layout.IS_UNBOUND:
        return outcome_of(left, right)
    if key_of(left) == key_of(right):
        return layout.IS_EQUAL
    one: Word = symbol_of(key_of(left))
    other: Word = symbol_of(key_of(right))
    if kind == layout.IS_TEXT:
        return order_of_texts(m, one, other)
    if kind == layout.IS_COMPOUND and size_of(cells(left)[0]) != size_of(cells(right)[0]):
        return outcome_of(size_of(cells(left)[0]), size_of(cells(right)[0]))
    return object_outcome(cast(str, m.symbol_keys[one][0]), cast(str, m.symbol_keys[other][0]))


def standard_order(m: Machine, left: Word, right: Word) -> Word:
    top: Words = m.sp
    while True:
        left, right = deref(m, left), deref(m, right)
        if left != right:
            outcome: Word = order_roots(m, left, right)
            if outcome != layout.IS_EQUAL:
                return outcome
            if kind_of(m, left) == layout.IS_COMPOUND:
                size: Word = size_of(cells(left)[0])
                if not stack_has(m, top, 2 * size):
                    return outcome
                for i in range(size, 0, -1):
                    top[0], top[1] = cells(left)[i], cells(right)[i]
                    top += 2
        if top == m.sp:
            return layout.IS_EQUAL
        top -= 2
        left, right = top[0], top[1]


def name_of(m: Machine, term: Word) -> Word:
    if kind_of(m, term) != layout.IS_COMPOUND:
        return term
    return make_atom(namesake(m, symbol_of(cells(term)[0]), 0))


def arity_of(m: Machine, term: Word) -> Word:
    return size_of(cells(term)[0]) if kind_of(m, term) == layout.IS_COMPOUND else 0


def new_compound(m: Machine, name: Word, arity: Word) -> Words:
    """A structure whose arguments are still to be filled in, or null if Python must say why not."""
    if kind_of(m, name) != layout.IS_ATOM or not 0 < arity <= layout.MAX_SIZE:
        return cython.NULL
    symbol: Word = namesake(m, symbol_of(name), arity)
    if m.fault or not heap_has(m, 2 * arity + 1):
        return cython.NULL
    return allocate(m, make_header(symbol, arity), arity)


def run_functor(m: Machine, otherwise: Word) -> Word:
    term: Word = deref(m, m.r[0])
    if not is_ref(term):
        name: Word = name_of(m, term)
        named: Flag = unify_words(m, m.r[1], name, True)
        return true_if(m, named and unify_words(m, m.r[2], make_small(arity_of(m, term)), True))
    arity: Word = deref(m, m.r[2])
    built: Words = new_compound(m, deref(m, m.r[1]), small_value(arity) if is_small(arity) else 0)
    if not built:
        return otherwise
    for i in range(1, small_value(arity) + 1):
        built[i] = new_unknown(m)
    return true_if(m, unify_words(m, term, word_at(built), True))


def run_arg(m: Machine, otherwise: Word) -> Word:
    index: Word = deref(m, m.r[0])
    term: Word = deref(m, m.r[1])
    if not is_small(index) or not 0 < small_value(index) <= arity_of(m, term):
        return otherwise
    return true_if(m, unify_words(m, m.r[2], cells(term)[small_value(index)], True))


def list_length(m: Machine, items: Word) -> Word:
    """-1 for anything but a proper list."""
    length: Word = 0
    items = deref(m, items)
    while key_of(items) == layout.CONS_HEADER:
        items, length = deref(m, cells(items)[2]), length + 1
    return length if items == layout.NIL_WORD else -1


def run_univ(m: Machine, otherwise: Word) -> Word:
    term: Word = deref(m, m.r[0])
    items: Word = layout.NIL_WORD
    if not is_ref(term):
        if not heap_has(m, 3 * arity_of(m, term) + 3):
            return op.FAIL_AT
        for i in range(arity_of(m, term), 0, -1):
            items = new_pair(m, layout.CONS, cells(term)[i], items)
        items = new_pair(m, layout.CONS, name_of(m, term), items)
        return true_if(m, unify_words(m, m.r[1], items, True))
    items = deref(m, m.r[1])
    arity: Word = list_length(m, items) - 1
    built: Words = new_compound(m, deref(m, cells(items)[1]), arity) if arity > 0 else cython.NULL
    if not built:
        return otherwise
    for i in range(1, arity + 1):
        items = deref(m, cells(items)[2])
        built[i] = cells(items)[1]
    return true_if(m, unify_words(m, term, word_at(built), True))


def soft_cut(m: Machine, serial: Word) -> None:
    """Disarm the choice point after `serial`. The later ones become alternatives like any other."""
    barrier: Words = m.cp
    while barrier[layout.SERIAL] > serial + 1:
        barrier -= layout.CHOICE_SIZE
    if barrier[layout.SERIAL] != serial + 1 or barrier[layout.RESUME_AT] == op.FAIL_AT:
        return  # An earlier solution of the condition did it.
    barrier[layout.RESUME_AT] = op.FAIL_AT
    choice: Words = barrier
    while choice <= m.cp:
        choice[layout.INSIDE] = (barrier - layout.CHOICE_SIZE)[layout.INSIDE]
        choice[layout.DEPTH] = branch_depth(m)
        choice += layout.CHOICE_SIZE
    if barrier == m.cp:
        lower_to(m, barrier - layout.CHOICE_SIZE)


def unwind_to_catch(m: Machine) -> Flag:
    """Undo all since the innermost running `catch`; put its catcher and recovery in 1 and 0."""
    m.guard_failure = 0
    while is_struct(m.k):
        frame: Words = cells(m.k)
        m.k = frame[1]
        if frame[0] == m.landmarks[layout.AT_CATCH]:
            serial: Word = small_value(frame[4])
            cut_to(m, serial)
            undo_to(m, m.trail + m.cp[layout.TRAIL_SIZE])
            cut_to(m, serial - 1)
            while is_struct(m.bag) and small_value(cells(m.bag)[layout.BAG_SERIAL]) > serial:
                m.bag = cells(m.bag)[layout.BAG_OUTER]
            m.r[1], m.r[0] = frame[2], frame[3]
            return True
    return False
