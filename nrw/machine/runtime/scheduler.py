"""Which branch runs next.

Under fair search a branch backtracks for one turn. Then its open alternatives join a queue, the
shallowest first, and the branch itself joins the line of runners. The two get equal time: the queue
finds small answers, and the line keeps long computations moving. Turns grow with the square root of
the steps taken, so a finite search costs about what backtracking costs. Each of the first
answers ends a turn too, and its branch joins the queue, so that they come roughly by size.
"""

import cython
from cython.cimports.libc.math import sqrt

from nrw.machine import layout
from nrw.machine import opcodes as op
from nrw.machine.runtime.bags import stop_looking_ahead
from nrw.machine.runtime.branches import freeze, parent_of, release, thaw
from nrw.machine.runtime.c_types import Flag, Word, Words
from nrw.machine.runtime.choices import branch_depth, lower_to, refuel, steps_taken
from nrw.machine.runtime.collector import collect
from nrw.machine.runtime.interpreter import interpret
from nrw.machine.runtime.queues import add_alternative, add_runner, take_alternative, take_runner
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.trail import undo_to
from nrw.machine.runtime.waiting import set_busy, step_aside
from nrw.machine.runtime.words import cells


@cython.cfunc
def start_turn(m: Machine) -> cython.void:
    m.turn_end, m.crowded, m.turn_limit = layout.FOREVER, m.choices_end, m.heap_end
    m.turn_start, m.has_answered = steps_taken(m), False
    if m.search == layout.FAIR or m.search == layout.BREADTH_FIRST:
        length: Word = m.first_turn
        choices: Word = 0
        if m.search == layout.FAIR:
            length += cython.cast(Word, sqrt(steps_taken(m)) * m.first_turn / 16)
            choices = length // 8 + m.switch_cost
        # A turn is worth what it cost to get to it.
        length += 2 * m.switch_cost
        m.turn_end = steps_taken(m) + length
        m.turn_limit = m.hp + min(length * layout.WORDS_PER_STEP, m.heap_end - m.hp)
        if m.choices_end - m.cp > (choices + 1) * layout.CHOICE_SIZE:
            m.crowded = m.cp + (choices + 1) * layout.CHOICE_SIZE
    m.switch_cost = 0
    m.limit = min(m.threshold, m.turn_limit)


@cython.cfunc
def note_frontier(m: Machine) -> cython.void:
    stacked: Word = (m.highest_choice - m.choices) // layout.CHOICE_SIZE
    m.peak_frontier = max(m.peak_frontier, m.waiting + stacked + 1)
    m.highest_choice = m.cp


@cython.cfunc
def run_next(m: Machine) -> cython.void:
    used: Word = steps_taken(m) - m.turn_start + 1
    m.runners_lead += used if m.is_runner else -used
    if not m.first_runner or not m.queue_size:
        m.runners_lead = 0
    was_runner: Flag = m.is_runner
    m.is_runner = not m.queue_size or m.runners_lead < 0
    node: Words = take_runner(m) if m.is_runner else take_alternative(m)
    m.rank = node[layout.RANK]
    thaw(m, node)
    release(node)
    if m.sharing:
        set_busy(m, False)
    # Runners go deep, so the way to one and back is theirs to pay for.
    m.runners_lead += m.switch_cost if was_runner or m.is_runner else -m.switch_cost
    m.highest_choice = m.cp
    start_turn(m)


@cython.cfunc
@cython.inline
def has_open_alternative(m: Machine) -> Flag:
    return m.cp > m.choices and not (m.choices + layout.CHOICE_SIZE)[layout.INSIDE]


@cython.cfunc
def end_turn(m: Machine) -> cython.void:
    if not m.waiting and not has_open_alternative(m):
        start_turn(m)
        return
    if m.sharing:
        set_busy(m, True)
    tip: Words = freeze(m)
    if not tip:
        return
    by_steps: Flag = m.search == layout.BREADTH_FIRST
    node: Words = tip
    count: Word = tip[layout.PRIVATE]
    m.runners_lead += layout.COST_OF_A_CHOICE * count if m.is_runner else 0
    tip[layout.RANK] = tip[layout.DEPTH] if by_steps else m.rank + count + 1
    if by_steps or m.has_answered:
        add_alternative(m, tip)
    else:
        add_runner(m, tip)
    for i in range(count, 0, -1):
        node = parent_of(node)
        if not node[layout.INSIDE]:
            tip[layout.PRIVATE] -= 1
            # An alternative is ranked by the step that it is about to take.
            node[layout.RANK] = node[layout.DEPTH] + 1 if by_steps else m.rank + i
            add_alternative(m, node)
    if not m.fault:
        run_next(m)


@cython.cfunc
def cut_off(m: Machine) -> cython.void:
    """Drop a branch that is too deep, with any search inside it: that search has not failed."""
    choice: Words = m.cp
    while choice[layout.INSIDE]:
        choice -= layout.CHOICE_SIZE
    lower_to(m, choice)
    m.pc, m.r[0], m.bag, m.was_cut_off = op.FAIL_AT, layout.NIL_WORD, layout.NIL_WORD, True


@cython.cfunc
def attend(m: Machine) -> Flag:
    """Do what the machine paused for. Tells whether that was a collection."""
    if m.has_woken and (m.pc == op.RETURN_AT or m.pc == op.CALL_TERM_AT):
        m.pc = step_aside(m, m.r[0] if m.pc == op.RETURN_AT else m.r[0] + layout.REF)
    m.has_woken = False
    if branch_depth(m) > m.depth_bound:
        cut_off(m)
    stop_looking_ahead(m, steps_taken(m))
    is_full: Flag = m.hp > m.threshold
    room: Word = m.turn_limit - m.hp
    if is_full:
        collect(m)
        m.turn_limit = m.hp + min(max(room, 0), m.heap_end - m.hp)
    if m.fault:
        return True
    m.limit = min(m.threshold, m.turn_limit)
    if steps_taken(m) > m.turn_end or m.cp >= m.crowded or room < 0:
        if m.search == layout.BREADTH_FIRST and steps_taken(m) == m.turn_start and room < 0:
            m.depth_offset -= 1
        if m.search == layout.FAIR or m.search == layout.BREADTH_FIRST:
            end_turn(m)
        else:
            start_turn(m)
    return is_full


@cython.cfunc
def comes_too_early(m: Machine) -> Flag:
    """Whether breadth-first search must look at a shorter derivation before this answer."""
    if m.search != layout.BREADTH_FIRST:
        return False
    if has_open_alternative(m):
        return True
    return m.queue_size > 0 and cells(m.queue[0])[layout.RANK] < branch_depth(m)


@cython.cfunc
def schedule(m: Machine) -> Word:
    """Run branches until the slice of steps is used up, or the driver is needed."""
    for _ in range(4096):
        refuel(m)
        event: Word = interpret(m)
        if m.fault:
            break
        note_frontier(m)
        if event == layout.PAUSED:
            if attend(m) or steps_taken(m) > m.slice_end:
                break
        elif event == layout.EXHAUSTED and m.waiting:
            undo_to(m, m.trail)
            run_next(m)
        elif event == layout.ANSWERED and comes_too_early(m):
            end_turn(m)
        else:
            if event == layout.ANSWERED and m.search == layout.FAIR and m.early_answers:
                m.early_answers -= 1
                m.turn_end, m.has_answered = -1, True
            return event
        if m.fault:
            break
    return layout.FAULTED if m.fault else layout.PAUSED
