"""Which branch runs next.

Under fair search a branch backtracks for one turn. Then its open alternatives join a queue, ranked
by the choices that lead to them, and the branch itself joins the runners. The two get equal time:
the alternatives find small answers, and the runners keep long computations moving. Turns grow with
the square root of the steps taken, so a finite search costs about what backtracking costs. Each of
the first answers ends a turn too, and its branch joins the alternatives, so they come by size.

Those turns are paid from an allowance. When it is spent, turns are *wide*: the branch of least
depth runs up to its next choice, as in breadth-first search, until enough has been earned again.
"""

import cython
from cython.cimports.libc.math import sqrt

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.allowance import allowance, count_shallow_steps
from nrw.engines.machine.runtime.bags import stop_looking_ahead
from nrw.engines.machine.runtime.branches import freeze, parent_of, release, thaw
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import (
    branch_depth,
    count_steps_by_depth,
    lower_to,
    refuel,
    steps_taken,
)
from nrw.engines.machine.runtime.collector import collect
from nrw.engines.machine.runtime.interpreter import interpret
from nrw.engines.machine.runtime.memory import give_up
from nrw.engines.machine.runtime.neighbours import position_after, sort_first_line
from nrw.engines.machine.runtime.queues import (
    add_waiting_branch,
    least_waiting_depth,
    line_count,
    take_waiting_branch,
)
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import undo_to
from nrw.engines.machine.runtime.waiting import set_busy, step_aside


def start_turn(m: Machine) -> None:
    m.turn_end, m.crowded, m.turn_limit = layout.FOREVER, m.choices_end, m.heap_end
    m.turn_start, m.has_answered = steps_taken(m), False
    if m.search == layout.FAIR or m.search == layout.BREADTH_FIRST:
        # A turn is worth what it cost to get to it.
        length: Word = m.first_turn + 2 * m.switch_cost
        choices: Word = 0
        if m.search == layout.FAIR and m.is_wide:
            length = branch_depth(m) - m.fork + 1  # So it runs ahead by no more than it has run.
        elif m.search == layout.FAIR:
            length += cython.cast(Word, sqrt(steps_taken(m)) * m.first_turn / 16)
            choices = (length - 2 * m.switch_cost) // 8 + m.switch_cost
            length = max(1, min(length, allowance(m)))
        m.turn_end = steps_taken(m) + length
        m.turn_limit = m.hp + min(length * layout.WORDS_PER_STEP, m.heap_end - m.hp)
        if m.choices_end - m.cp > (choices + 1) * layout.CHOICE_SIZE:
            m.crowded = m.cp + (choices + 1) * layout.CHOICE_SIZE
    m.switch_cost = 0
    m.limit = min(m.threshold, m.turn_limit)


def note_frontier(m: Machine) -> None:
    stacked: Word = (m.highest_choice - m.choices) // layout.CHOICE_SIZE
    m.peak_frontier = max(m.peak_frontier, m.waiting + stacked + 1)
    m.highest_choice = m.cp


def choose_kind_of_turn(m: Machine) -> None:
    count_steps_by_depth(m)
    count_shallow_steps(m)
    # Wide turns save up for many others, as the way between the two kinds may be long.
    m.is_wide = m.search != layout.FAIR or allowance(m) <= (steps_taken(m) >> 4) * m.is_wide


def next_queue(m: Machine) -> Word:
    if not m.is_wide:
        used: Word = steps_taken(m) - m.turn_start + 1
        m.runners_lead += used if m.is_runner else -used
    choose_kind_of_turn(m)
    if m.is_wide:
        return layout.BY_DEPTH
    if not line_count(m, layout.RUNNERS) or not line_count(m, layout.ALTERNATIVES):
        m.runners_lead = 0
    if not line_count(m, layout.ALTERNATIVES) or m.runners_lead < 0:
        return layout.RUNNERS
    return layout.ALTERNATIVES


def may_be_busy(m: Machine) -> Flag:
    """Straight after a choice, a branch evaluates nothing that it could share."""
    return m.sharing and branch_depth(m) - m.fork > 1


def run_next(m: Machine) -> None:
    queue: Word = next_queue(m)
    if m.search == layout.FAIR and queue != layout.RUNNERS:
        sort_first_line(m, queue)
    node: Words = take_waiting_branch(m, queue)
    was_runner: Flag = m.is_runner
    m.is_runner = node[layout.QUEUE] == layout.RUNNERS
    m.rank, m.fork, m.position = node[layout.RANK], node[layout.FORK], node[layout.POSITION]
    thaw(m, node)
    release(m, node)
    if may_be_busy(m):
        set_busy(m, False)
    if not m.is_wide:  # Runners go deep, so the way to one and back is theirs to pay for.
        m.runners_lead += m.switch_cost if was_runner or m.is_runner else -m.switch_cost
    m.highest_choice = m.cp
    start_turn(m)


def has_open_alternative(m: Machine) -> Flag:
    return m.cp > m.choices and not (m.choices + layout.CHOICE_SIZE)[layout.INSIDE]


def newest_open_choice(m: Machine) -> Words:
    choice: Words = m.cp
    while choice[layout.INSIDE]:
        choice -= layout.CHOICE_SIZE
    return choice


def end_turn(m: Machine) -> None:
    if not m.waiting and not has_open_alternative(m):
        choose_kind_of_turn(m)
        start_turn(m)
        return
    if has_open_alternative(m):
        m.fork = newest_open_choice(m)[layout.DEPTH]
    if may_be_busy(m):
        set_busy(m, True)
    tip: Words = freeze(m)
    if not tip:
        return
    node: Words = tip
    count: Word = tip[layout.PRIVATE]
    if m.is_runner and not m.is_wide:
        m.runners_lead += layout.COST_OF_A_CHOICE * count
    # What wide turns open keeps its rank, so that it is finished later from left to right.
    rise: Word = 0 if m.is_wide else 1
    tip[layout.RANK], tip[layout.FORK] = m.rank + rise * (count + 1), m.fork
    tip[layout.POSITION] = position_after(m, count, 1)
    runs_on: Flag = not m.has_answered and (m.is_runner or not m.is_wide)
    add_waiting_branch(
        m, tip, tip[layout.DEPTH], layout.RUNNERS if runs_on else layout.ALTERNATIVES
    )
    for i in range(count, 0, -1):
        node = parent_of(node)
        if not node[layout.INSIDE]:
            tip[layout.PRIVATE] -= 1
            node[layout.RANK], node[layout.FORK] = m.rank + rise * i, node[layout.DEPTH]
            node[layout.POSITION] = position_after(m, i, 3)
            # An alternative is as deep as the step that it is about to take.
            add_waiting_branch(m, node, node[layout.DEPTH] + 1, layout.ALTERNATIVES)
    if m.search == layout.FAIR and m.frozen_words > m.capacity // 2:
        give_up(m)  # The driver goes on without a frontier.
    if not m.fault:
        run_next(m)


def cut_off(m: Machine) -> None:
    """Drop a branch that is too deep, with any search inside it: that search has not failed."""
    lower_to(m, newest_open_choice(m))
    m.pc, m.r[0], m.bag, m.was_cut_off = op.FAIL_AT, layout.NIL_WORD, layout.NIL_WORD, True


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
        if m.is_wide and steps_taken(m) == m.turn_start and room < 0:
            m.depth_offset -= 1
        if m.search == layout.FAIR or m.search == layout.BREADTH_FIRST:
            end_turn(m)
        else:
            start_turn(m)
    return is_full


def comes_too_early(m: Machine) -> Flag:
    """Whether breadth-first search must look at a shorter derivation before this answer."""
    if m.search != layout.BREADTH_FIRST:
        return False
    return has_open_alternative(m) or least_waiting_depth(m) < branch_depth(m)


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
            m.hp = m.lasting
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
