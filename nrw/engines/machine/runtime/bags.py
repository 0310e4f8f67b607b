"""Gathering the results of a search inside a branch: `findall`, and Curry's set functions.

A set is lazy. Its search stops at the first value, and starts again, skipping what it had, when
more are wanted. Each time it goes on for as many steps again, so all the restarts cost a constant
factor.
"""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import cut_to, refuel, steps_taken
from nrw.engines.machine.runtime.copying import copy_word
from nrw.engines.machine.runtime.memory import allocate, heap_has, new_pair, new_single
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref
from nrw.engines.machine.runtime.unifier import add_waiting
from nrw.engines.machine.runtime.words import (
    cells,
    is_struct,
    make_header,
    make_small,
    size_of,
    small_value,
    waiting_on,
    word_at,
)


def open_bag(m: Machine, skip: Word) -> None:
    """The scope of a set is in register 0."""
    bag: Words = allocate(m, make_header(layout.TUPLE, layout.BAG_SIZE), layout.BAG_SIZE)
    bag[layout.BAG_OUTER] = m.bag
    bag[layout.BAG_SCOPE] = layout.NIL_WORD if skip < 0 else m.r[0]
    bag[layout.BAG_LEDGER] = layout.NIL_WORD if skip < 0 else waiting_on(deref(m, m.ledger))
    bag[layout.BAG_SERIAL] = make_small(m.serial)
    bag[layout.BAG_ITEMS] = bag[layout.BAG_NEEDS] = bag[layout.BAG_UNKNOWNS] = layout.NIL_WORD
    bag[layout.BAG_COUNT] = bag[layout.BAG_FAILURE] = make_small(0)
    bag[layout.BAG_SKIP] = skip
    bag[layout.BAG_START] = make_small(steps_taken(m))
    bag[layout.BAG_DEADLINE] = make_small(layout.FOREVER)
    bag[layout.BAG_OUTCOME] = make_small(layout.ALL_FOUND)
    m.bag, m.kept, m.lasting = word_at(bag), m.hp, m.hp


def leave_search(m: Machine, bag: Words, outcome: Word) -> Word:
    """Give up the search that fills this bag. With new values in hand, the reason can wait."""
    if bag[layout.BAG_ITEMS] != layout.NIL_WORD:
        outcome = layout.MORE_TO_FIND
    bag[layout.BAG_OUTCOME] = make_small(outcome)
    m.bag, m.kept, m.lasting = word_at(bag), m.hp, m.hp
    cut_to(m, small_value(bag[layout.BAG_SERIAL]))
    return op.FAIL_AT


def reversed_list(m: Machine, rest: Word, end: Word) -> Word:
    """The items that come before the tail `end`, last first."""
    items: Word = layout.NIL_WORD
    while rest != end and heap_has(m, 3):
        items, rest = new_pair(m, layout.CONS, cells(rest)[1], items), cells(rest)[2]
    return items


def new_disequalities(m: Machine) -> Word:
    return reversed_list(m, waiting_on(deref(m, m.ledger)), cells(m.bag)[layout.BAG_LEDGER])


def note_constrained(m: Machine, bag: Words, block: Words) -> None:
    """List the unknowns with disequalities in the copy that starts at this block."""
    end: Words = m.hp
    while block < end:
        if block[0] == layout.ATTRIBUTED_HEADER and heap_has(m, 3):
            unknown: Word = word_at(block) + layout.REF
            bag[layout.BAG_UNKNOWNS] = new_pair(m, layout.CONS, unknown, bag[layout.BAG_UNKNOWNS])
        block += size_of(block[0]) + 1


def enter_in_ledger(m: Machine, unknowns: Word) -> None:
    while unknowns != layout.NIL_WORD:
        waiting: Word = waiting_on(cells(unknowns)[1])
        while waiting != layout.NIL_WORD:
            if cells(waiting)[1] != layout.WAITER:
                add_waiting(m, deref(m, m.ledger), cells(waiting)[1])
            waiting = cells(waiting)[2]
        unknowns = cells(unknowns)[2]


def add_to_bag(m: Machine, result: Word) -> Word:
    bag: Words = cells(m.bag)
    count: Word = small_value(bag[layout.BAG_COUNT]) + 1
    skip: Word = small_value(bag[layout.BAG_SKIP])
    bag[layout.BAG_COUNT] = make_small(count)
    if count > skip:
        first_new: Words = m.hp
        result = copy_word(m, result, 0)
        if skip >= 0:
            note_constrained(m, bag, first_new)
        bag[layout.BAG_ITEMS] = new_pair(m, layout.CONS, result, bag[layout.BAG_ITEMS])
        m.kept = m.lasting = m.hp
    if skip == 0:
        return leave_search(m, bag, layout.MORE_TO_FIND)
    if skip > 0 and count == skip + 1:
        spent: Word = steps_taken(m) - small_value(bag[layout.BAG_START])
        bag[layout.BAG_DEADLINE] = make_small(steps_taken(m) + spent)
        m.has_deadlines = True
        refuel(m)
    return op.FAIL_AT


def stop_looking_ahead(m: Machine, now: Word) -> Flag:
    """Leave the outermost search that has the value it was asked for and is past its deadline."""
    overdue: Words = cython.NULL
    bag: Word = m.bag
    while m.has_deadlines and is_struct(bag):
        if small_value(cells(bag)[layout.BAG_DEADLINE]) < now:
            overdue = cells(bag)
        bag = cells(bag)[layout.BAG_OUTER]
    if overdue:
        m.pc = leave_search(m, overdue, layout.MORE_TO_FIND)
        m.r[0] = layout.NIL_WORD
        overdue[layout.BAG_DEADLINE] = make_small(layout.FOREVER)
    return overdue != cython.NULL


def failed_call(m: Machine, distance: Word) -> Word:
    return new_single(m, layout.FAILURE_HEADER, make_small(distance)) + layout.REF


def close_bag(m: Machine) -> Word:
    """For `findall` the list. For a set, how the search ended, with (list or need, count)."""
    bag: Words = cells(m.bag)
    m.bag = bag[layout.BAG_OUTER]
    refuel(m)
    items: Word = reversed_list(m, bag[layout.BAG_ITEMS], layout.NIL_WORD)
    if small_value(bag[layout.BAG_SKIP]) < 0:
        return items
    outcome: Word = small_value(bag[layout.BAG_OUTCOME])
    count: Word = max(bag[layout.BAG_COUNT], bag[layout.BAG_SKIP])
    distance: Word = small_value(bag[layout.BAG_FAILURE])
    enter_in_ledger(m, bag[layout.BAG_UNKNOWNS])
    if outcome == layout.NEEDS_OUTER:
        items = bag[layout.BAG_NEEDS]
    elif distance and not small_value(count):
        items = failed_call(m, distance - 1)
    return new_pair(m, outcome, items, count)
