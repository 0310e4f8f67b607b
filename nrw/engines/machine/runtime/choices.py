"""The running branch's stack of choice points, and the count of its steps."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.memory import give_up
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import undo_to
from nrw.engines.machine.runtime.words import cells, is_struct, small_value, word_at


def steps_taken(m: Machine) -> Word:
    return m.stop - m.fuel


def branch_depth(m: Machine) -> Word:
    return steps_taken(m) - m.depth_offset


@cython.inline
def count_steps_by_depth(m: Machine) -> None:
    """Note the depths of the steps since the last note. They all lie on the present branch."""
    first: Word = m.counted_steps - m.depth_offset
    m.counted_steps = steps_taken(m)
    if first < layout.COUNTED_DEPTHS:
        m.width_changes[first] += 1
        m.width_changes[min(branch_depth(m), layout.COUNTED_DEPTHS)] -= 1


def refuel(m: Machine) -> None:
    """Arrange for a pause at the first of the step counts that call for one."""
    stop: Word = min(m.slice_end, m.turn_end, m.depth_offset + m.depth_bound)
    bag: Word = m.bag
    while m.has_deadlines and is_struct(bag):
        stop = min(stop, small_value(cells(bag)[layout.BAG_DEADLINE]))
        bag = cells(bag)[layout.BAG_OUTER]
    m.fuel = stop - steps_taken(m)
    m.stop = stop


@cython.inline
def fill_choice(m: Machine, choice: Words, pc: Word, value: Word) -> None:
    choice[layout.RESUME_AT] = pc
    choice[layout.CONTINUATION] = m.k
    choice[layout.VALUE] = value
    choice[layout.TRAIL_SIZE] = m.tp - m.trail
    choice[layout.DEPTH] = branch_depth(m)
    choice[layout.TAINTS] = m.taints


@cython.inline
def push_choice(m: Machine, pc: Word, value: Word, is_barrier: Word) -> None:
    """Leave an alternative. Those from a barrier up are *inside*, and stay with this branch."""
    choice: Words = m.cp + layout.CHOICE_SIZE
    inside: Word = m.cp[layout.INSIDE] | is_barrier
    if choice >= m.crowded:
        if choice >= m.choices_end:
            give_up(m)
            return
        if not inside:
            m.limit = cython.NULL
    m.taints += 1
    m.serial += 1
    fill_choice(m, choice, pc, value)
    choice[layout.HEAP_MARK] = word_at(m.hp)
    choice[layout.SERIAL] = m.serial
    choice[layout.INSIDE] = inside
    m.cp, m.mark = choice, m.hp
    if choice > m.highest_choice:
        m.highest_choice = choice


@cython.inline
def lower_to(m: Machine, choice: Words) -> None:
    m.cp = choice
    if choice == m.choices and not m.waiting:
        m.floor = cython.NULL
    m.mark = cells(max(choice[layout.HEAP_MARK], word_at(m.floor)))


@cython.inline
def cut_to(m: Machine, serial: Word) -> None:
    choice: Words = m.cp
    while choice[layout.SERIAL] > serial:
        choice -= layout.CHOICE_SIZE
    lower_to(m, choice)


@cython.inline
def load_choice(m: Machine, choice: Words) -> None:
    m.pc = choice[layout.RESUME_AT]
    m.k = choice[layout.CONTINUATION]
    m.r[0] = choice[layout.VALUE]
    m.taints = choice[layout.TAINTS]


@cython.inline
def backtrack(m: Machine) -> Flag:
    """Go back to the newest alternative, if this branch has one."""
    choice: Words = m.cp
    if choice == m.choices:
        return False
    undo_to(m, m.trail + choice[layout.TRAIL_SIZE])
    load_choice(m, choice)
    m.hp = cells(max(choice[layout.HEAP_MARK], word_at(m.kept)))
    # All that happens inside a barrier counts as one derivation.
    if m.search != layout.DEPTH_FIRST and not choice[layout.INSIDE]:
        count_steps_by_depth(m)
        m.depth_offset = steps_taken(m) - choice[layout.DEPTH]
        if m.search == layout.DEEPENING:
            refuel(m)
    lower_to(m, choice - layout.CHOICE_SIZE)
    return True
