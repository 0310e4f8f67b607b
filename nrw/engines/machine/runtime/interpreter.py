"""The inner loop. It is one long function so that its state stays in processor registers."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.arithmetic import calculate, on_integers
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import backtrack, cut_to, push_choice
from nrw.engines.machine.runtime.clauses import (
    commit_guard,
    enter_candidate,
    get_pair,
    get_structure,
    next_candidate,
    unify_quickly,
)
from nrw.engines.machine.runtime.functional import meet_matched
from nrw.engines.machine.runtime.logic import kind_of
from nrw.engines.machine.runtime.memory import new_from_registers
from nrw.engines.machine.runtime.numbers import outcome_of
from nrw.engines.machine.runtime.rare import run_rare
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import captured, deref, merge_updates, undo_to, update_old
from nrw.engines.machine.runtime.unifier import unify_words
from nrw.engines.machine.runtime.waiting import suspend
from nrw.engines.machine.runtime.words import (
    are_small,
    awaits_value,
    cell_of,
    cells,
    fits_small,
    is_boxed,
    is_header,
    is_pointer,
    is_ref,
    is_small,
    is_struct,
    is_unknown,
    key_of,
    make_small,
    size_of,
    small_value,
    symbol_of,
    word_at,
)


@cython.inline
def gather(target: Words, r: Words, numbers: Words, count: Word) -> None:
    if count > 0:
        target[0] = r[numbers[0]]
        if count > 1:
            target[1] = r[numbers[1]]
            for i in range(2, count):
                target[i] = r[numbers[i]]


@cython.inline
def scatter(source: Words, r: Words, numbers: Words, count: Word) -> None:
    if count > 0:
        r[numbers[0]] = source[0]
        if count > 1:
            r[numbers[1]] = source[1]
            for i in range(2, count):
                r[numbers[i]] = source[i]


@cython.inline
def unpack(block: Words, target: Words, count: Word) -> None:
    if count > 0:
        target[0] = block[1]
        if count > 1:
            target[1] = block[2]
            for i in range(2, count):
                target[i] = block[i + 1]


@cython.inline
def move_arguments(r: Words, moves: Words, count: Word) -> None:
    if count > 0:
        r[moves[0]] = r[moves[1]]
        if count > 1:
            r[moves[2]] = r[moves[3]]
            for i in range(2, count):
                r[moves[2 * i]] = r[moves[2 * i + 1]]


@cython.inline
def write_frame(hp: Words, header: Word, k: Word, r: Words, code: Words) -> Words:
    hp[0], hp[1] = header, k
    gather(hp + 2, r, code + symbol_of(header) + 2, size_of(header) - 1)
    return hp + size_of(header) + 1


def unmatched_case(m: Machine, pc: Words, value: Word) -> Word:
    """Where a CASE goes when no key matched. A boxed number is its own key, so compare those."""
    if is_boxed(value) or (m.numbers_by_value and is_small(value)):
        for i in range(6, 6 + 2 * pc[5], 2):
            if not is_header(pc[i]) and unify_words(m, pc[i], value, False):
                return pc[i + 1]
    return pc[3]


@cython.inline
def scan_keys(table: Words, key: Word) -> Words:
    while table[0] != key:
        table += 2
        if not table[0]:
            return cython.NULL
    return table


@cython.inline
def search_keys(table: Words, count: Word, key: Word) -> Words:
    while count > 1:
        half: Word = count >> 1
        table += 2 * half if table[2 * half] <= key else 0
        count -= half
    return table


def pause_at_call(m: Machine, arity: Word) -> Word:
    m.r[0] = new_from_registers(m, m.callee, arity)
    m.pc = op.CALL_TERM_AT
    return layout.PAUSED


def interpret(m: Machine) -> Word:
    """Run the current branch, with backtracking, until something needs attention."""
    code: Words = m.code
    pc: Words = code + m.pc
    r: Words = m.r
    hp: Words = m.hp
    k: Word = m.k
    fuel: Word = m.fuel
    block: Words
    value: Word
    other: Word
    header: Word
    holds: Flag
    while True:
        instruction: Word = pc[0]
        if instruction == op.CASE:  # By far the most frequent, so it comes before the switch.
            value = r[pc[1]]
            if not is_struct(value):
                if is_ref(value):
                    value = r[pc[1]] = deref(m, value)
                    if is_ref(value):
                        pc = code + pc[4]
                        continue
                if not is_struct(value):
                    block = scan_keys(pc + 6, value)
                    pc = code + (block[1] if block else unmatched_case(m, pc, value))
                    continue
            header = cells(value)[0] & ~layout.FLAGS
            block = scan_keys(pc + 6, header)
            if block:
                unpack(cells(value), r + pc[2], size_of(header))
                pc = code + block[1]
            else:
                pc = code + unmatched_case(m, pc, value)
            continue
        if instruction == op.WIDE_CASE:
            value = r[pc[1]] = deref(m, r[pc[1]])
            block = search_keys(pc + 6, pc[5], key_of(value))
            if is_ref(value):
                pc = code + pc[4]
            elif block[0] != key_of(value):
                pc = code + unmatched_case(m, pc, value)
            else:
                if is_struct(value):
                    unpack(cells(value), r + pc[2], size_of(block[0]))
                pc = code + block[1]
            continue
        elif instruction == op.CALL_1:
            r[pc[6]] = r[pc[7]]
            fuel -= pc[1]
            m.callee = pc[3]
            if fuel < 0 or hp > m.limit:
                break
            pc = code + pc[2]
            continue
        elif instruction == op.CALL_2:
            r[pc[6]] = r[pc[7]]
            r[pc[8]] = r[pc[9]]
            fuel -= pc[1]
            m.callee = pc[3]
            if fuel < 0 or hp > m.limit:
                break
            pc = code + pc[2]
            continue
        elif instruction == op.PUSH_CALL:
            k, hp = word_at(hp), write_frame(hp, pc[1], k, r, code)
            pc += 1
            move_arguments(r, pc + 6, pc[5])
            fuel -= pc[1]
            m.callee = pc[3]
            if fuel < 0 or hp > m.limit:
                break
            pc = code + pc[2]
            continue
        elif instruction == op.CALL:
            move_arguments(r, pc + 6, pc[5])
            fuel -= pc[1]
            m.callee = pc[3]
            if fuel < 0 or hp > m.limit:
                break
            pc = code + pc[2]
            continue
        elif instruction == op.BUILD_1:
            hp[0], hp[1] = pc[3], r[pc[4]]
            r[pc[1]] = word_at(hp) + pc[2]
            hp, pc = hp + 2, pc + 5
            continue
        elif instruction == op.BUILD_2:
            hp[0], hp[1], hp[2] = pc[3], r[pc[4]], r[pc[5]]
            r[pc[1]] = word_at(hp) + pc[2]
            hp, pc = hp + 3, pc + 6
            continue
        elif instruction == op.BUILD:
            hp[0], other = pc[3], size_of(pc[3])
            gather(hp + 1, r, pc + 4, other)
            r[pc[1]] = word_at(hp) + pc[2]
            hp, pc = hp + other + 1, pc + other + 4
            continue
        elif instruction == op.FRESH:
            hp[0] = layout.UNBOUND_HEADER
            r[pc[1]] = word_at(hp) + layout.REF
            hp, pc = hp + 1, pc + 2
            continue
        elif instruction == op.FRESH_LOOSE:
            hp[0] = layout.LOOSE_HEADER
            r[pc[1]] = word_at(hp) + layout.REF
            hp, pc = hp + 1, pc + 2
            continue
        elif instruction == op.CAPTURE:
            captured(m, r[pc[1]])
            pc += 2
            continue
        elif instruction == op.RETURN:
            fuel -= pc[1]
            value = r[pc[2]]
        elif instruction == op.RETURN_NEW:
            fuel -= pc[1]
            hp[0], other = pc[2], size_of(pc[2])
            gather(hp + 1, r, pc + 3, other)
            value, hp = word_at(hp), hp + other + 1
        elif instruction == op.FORCE:
            value = r[pc[1]]
            holds = is_unknown(value)
            if holds and pc[2]:
                m.taints += 1
                pc = code + pc[2]
                continue
            k, hp = word_at(hp), write_frame(hp, pc[3], k, r, code)
            if holds:
                m.hp, m.k, m.fuel = hp, k, fuel
                pc = code + suspend(m, value)
                hp, k = m.hp, m.k
                continue
        elif instruction == op.EVAL:
            value = r[pc[1]] = deref(m, r[pc[1]])
            pc = pc + 3 if is_ref(value) else code + pc[2]
            continue
        elif instruction == op.PUSH:
            k, hp = word_at(hp), write_frame(hp, pc[1], k, r, code)
            pc += 2
            continue
        elif instruction == op.JUMP:
            pc = code + pc[1]
            continue
        elif instruction == op.CALL_TERM:
            block = cells(r[0])
            unpack(block, r, size_of(block[0]))
            m.callee = symbol_of(block[0])
            pc = code + m.entries[m.callee]
            continue
        elif instruction == op.FAIL:
            if m.guard_failure:
                undo_to(m, m.guard_trail)
                hp, pc = m.mark, code + m.guard_failure
                m.mark, m.guard_failure = m.guard_mark, 0
                continue
            m.hp, m.fuel = hp, fuel
            if not backtrack(m):
                return layout.EXHAUSTED
            hp, k, fuel, pc = m.hp, m.k, m.fuel, code + m.pc
            if fuel < 0 or hp > m.limit:
                return layout.PAUSED
            continue
        elif instruction == op.TRY:
            other = pc[3]
            hp[0] = layout.TUPLE_HEADER + other * 256
            gather(hp + 1, r, pc + 4, other)
            value, hp = word_at(hp), hp + other + 1
            m.hp, m.k, m.fuel = hp, k, fuel
            m.bindings += 1
            push_choice(m, pc[1], value, pc[2])
            pc += other + 4
            continue
        elif instruction == op.RESTORE:
            scatter(cells(r[0]) + 1, r, pc + 2, pc[1])
            pc += pc[1] + 2
            continue
        elif instruction == op.SELECT or instruction == op.RETRY:
            if instruction == op.RETRY:
                value = r[0]
                other, block = 0, pc
                unpack(cells(value), r, size_of(cells(value)[0]))
            else:
                value, other, block = 0, pc[1], next_candidate(m, pc + 2)
                if block[0] != op.RETRY:
                    pc = code
                    continue
            m.hp, m.k, m.fuel = hp, k, fuel
            pc = code + enter_candidate(m, block, other, value)
            hp = m.hp
            continue
        elif instruction == op.GET:
            m.hp = hp
            other = size_of(pc[2])
            holds = get_structure(m, r, pc, other)
            hp, pc = m.hp, pc + 3 + other if holds else code
            continue
        elif instruction == op.GET_OLD_OLD:
            m.hp = hp
            holds = get_pair(m, r, pc, False, False)
            hp, pc = m.hp, pc + 5 if holds else code
            continue
        elif instruction == op.GET_OLD_NEW:
            m.hp = hp
            holds = get_pair(m, r, pc, False, True)
            hp, pc = m.hp, pc + 5 if holds else code
            continue
        elif instruction == op.GET_NEW_OLD:
            m.hp = hp
            holds = get_pair(m, r, pc, True, False)
            hp, pc = m.hp, pc + 5 if holds else code
            continue
        elif instruction == op.GET_NEW_NEW:
            m.hp = hp
            holds = get_pair(m, r, pc, True, True)
            hp, pc = m.hp, pc + 5 if holds else code
            continue
        elif instruction == op.GUARD:
            m.guard_failure, m.guard_trail, m.guard_mark, m.mark = pc[1], m.tp, m.mark, hp
            pc += 2
            continue
        elif instruction == op.COMMIT:
            commit_guard(m)
            pc += 1
            continue
        elif instruction == op.UNIFY:
            m.hp = hp
            pc = pc + 3 if unify_quickly(m, r[pc[1]], r[pc[2]]) else code
            hp = m.hp
            continue
        elif instruction == op.SAME:
            value, other = r[pc[1]], r[pc[2]]
            holds = value == other
            if not holds and (is_pointer(value) or is_pointer(other)):
                holds = unify_words(m, value, other, False)
            pc = pc + 4 if holds else code + pc[3]
            continue
        elif instruction == op.TYPE:
            pc = pc + 4 if kind_of(m, deref(m, r[pc[1]])) & pc[2] else code + pc[3]
            continue
        elif instruction == op.COMPARE:
            value, other = deref(m, r[pc[1]]), deref(m, r[pc[2]])
            if not are_small(value, other):
                pc += 6
            elif outcome_of(value, other) & pc[3]:
                pc = code + pc[4]
            else:
                pc = code + pc[5]
            continue
        elif instruction == op.ORDER:
            value, other = r[pc[2]], r[pc[3]]
            if are_small(value, other):
                holds = outcome_of(value, other) & pc[4] != 0
                r[pc[1]] = layout.TRUE_WORD if holds else layout.FALSE_WORD
                pc = code + pc[5]
            else:
                pc += 6
            continue
        elif instruction == op.ADD or instruction == op.SUBTRACT or instruction == op.CALCULATE:
            value, other = deref(m, r[pc[2]]), deref(m, r[pc[3]])
            if instruction != op.CALCULATE and are_small(value, other):
                header = small_value(other) if instruction == op.ADD else -small_value(other)
                header += small_value(value)
                if fits_small(header):
                    r[pc[1]] = make_small(header)
                    pc = code + pc[5]
                    continue
            m.hp = hp
            value = calculate(m, pc[4], value, other, m.expression_depth)
            hp = m.hp
            if value:
                r[pc[1]] = value
            pc = code + pc[5] if value else pc + 6
            continue
        elif instruction == op.SPECULATE:
            value, other, header = deref(m, r[pc[2]]), deref(m, r[pc[3]]), 0
            if are_small(value, other):
                header = on_integers(pc[4], small_value(value), small_value(other))
            if not header:
                hp[0], hp[1], hp[2] = pc[5], value, other
                header, hp = word_at(hp) + layout.REF, hp + 3
            r[pc[1]] = header
            pc += 6
            continue
        elif instruction == op.NOW:
            r[pc[1]] = make_small(m.serial)
            pc += 2
            continue
        elif instruction == op.LEVEL:
            r[pc[1]] = make_small(m.level)
            pc += 2
            continue
        elif instruction == op.CUT:
            cut_to(m, small_value(deref(m, r[pc[1]])))
            pc += 2
            continue
        else:
            m.hp, m.k, m.fuel, m.pc = hp, k, fuel, pc - code
            if instruction <= op.ASK:
                return min(layout.ANSWERED + instruction - op.ANSWER, layout.NEEDS_PYTHON)
            pc = code + run_rare(m, m.pc)
            if m.fault:
                return layout.FAULTED
            hp, k, fuel, r = m.hp, m.k, m.fuel, m.r
            continue

        # What is left returns `value`, evaluating it first if it is a call.
        if fuel < 0 or hp > m.limit:
            m.hp, m.k, m.fuel, m.pc, r[0] = hp, k, fuel, op.RETURN_AT, value
            return layout.PAUSED
        if is_ref(value):
            block = cell_of(value)
            header = block[0]
            if not is_header(header):
                r[0], pc = header, code + op.RETURN_AT
                continue
            if header > layout.BLACKHOLE_HEADER and not header & layout.BUSY:
                unpack(block, r, size_of(header))
                m.callee = symbol_of(header)
                pc = code + m.entries[symbol_of(header)]
                if block >= m.mark:
                    if cells(k)[0] == layout.UPDATE_HEADER and cells(k)[2] != value:
                        block[0] = cells(k)[2]  # One update will do for both: loops need no stack.
                        continue
                    block[0] = layout.BLACKHOLE_HEADER  # The arguments are no longer kept alive.
                elif cells(k)[0] == layout.UPDATE_HEADER:
                    m.hp = hp
                    k = merge_updates(m, k)
                    hp = m.hp
                hp[0], hp[1], hp[2], hp[3] = layout.UPDATE_HEADER, k, value, make_small(m.taints)
                k, hp = word_at(hp), hp + 4
                continue
            if header >= layout.CONDITIONAL_HEADER:
                m.hp, m.k, m.fuel = hp, k, fuel
                pc = code + return_marked(m, value)
                hp, k, fuel = m.hp, m.k, m.fuel
                continue
            m.taints += 1
        block = cells(k)
        while block[0] == layout.UPDATE_HEADER:
            if awaits_value(block[2]):
                if cell_of(block[2]) >= m.mark:
                    cell_of(block[2])[0] = value
                else:
                    m.hp = hp
                    update_old(m, cell_of(block[2]), value, small_value(block[3]))
                    hp = m.hp
            block = cells(block[1])
        k = block[1]
        pc = code + symbol_of(block[0])
        scatter(block + 2, r, pc + 2, size_of(block[0]) - 1)
        r[pc[0]] = value
        pc = code + pc[1]
    m.hp, m.k, m.fuel = hp, k, fuel
    return pause_at_call(m, pc[4])


def return_marked(m: Machine, ref: Word) -> Word:
    """Return a cell that is neither a value, an unknown, nor a call that is free to run."""
    header: Word = cell_of(ref)[0]
    if header == layout.MATCHED_HEADER:
        return meet_matched(m, ref)
    if header == layout.CONDITIONAL_HEADER:
        m.taints += 1
        m.r[0] = cell_of(ref)[1]
    elif header == layout.BLACKHOLE_HEADER:
        return suspend(m, ref)  # The value is waiting for itself.
    else:
        m.r[0] = ref
        m.fuel -= 1
        m.turn_end, m.limit = -1, cython.NULL  # It is another branch's to finish.
    return op.RETURN_AT
