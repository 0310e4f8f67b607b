"""Dispatch of the instructions that are too rare or too long for the inner loop."""

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.arguments import (
    enter_argument,
    leave_argument,
    no_value,
    outer_head,
)
from nrw.engines.machine.runtime.bags import add_to_bag, close_bag, new_disequalities, open_bag
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.choices import cut_to
from nrw.engines.machine.runtime.copying import copy_word
from nrw.engines.machine.runtime.functional import (
    compare_heads,
    contents,
    equal_heads,
    extend_call,
    match_heads,
    match_unknown,
    normal_arguments,
    seal,
    strict_heads,
    tie,
    true_if,
)
from nrw.engines.machine.runtime.logic import (
    kind_of,
    list_length,
    run_arg,
    run_functor,
    run_univ,
    soft_cut,
    standard_order,
)
from nrw.engines.machine.runtime.memory import new_pair
from nrw.engines.machine.runtime.sorting import run_sort
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref
from nrw.engines.machine.runtime.unifier import (
    add_waiting,
    keep_apart,
    unifiable_words,
    unify_words,
)
from nrw.engines.machine.runtime.waiting import resume_frames, step_aside, suspend
from nrw.engines.machine.runtime.words import is_number, is_ref, make_small, small_value


def run_rare(m: Machine, at: Word) -> Word:
    """Run the instruction at this address, and give the next address."""
    pc: Words = m.code + at
    r: Words = m.r
    code: Word = pc[0]
    if code == op.STRICT_HEADS:
        return strict_heads(m, pc[1])
    elif code == op.MATCH_UNKNOWN:
        return match_unknown(m, at + 1)
    elif code == op.MATCH_HEADS:
        return match_heads(m, pc[1])
    elif code == op.EQUAL_HEADS:
        return equal_heads(m, pc[1], at + 2)
    elif code == op.COMPARE_HEADS:
        return compare_heads(m, pc[1])
    elif code == op.NORMAL_ARGUMENTS:
        return normal_arguments(m, pc[1], pc[2])
    elif code == op.SEAL:
        return seal(m)
    elif code == op.CONTAINS:
        return at + 4 if contents(m, r[pc[1]], 0) & pc[2] else pc[3]
    elif code == op.APPLY:
        return op.FAIL_AT if is_number(r[0]) else extend_call(m, 1)
    elif code == op.TIE:
        tie(m)
        return at + 1
    elif code == op.BINDINGS:
        r[pc[1]] = make_small(m.bindings)
        return at + 2
    elif code == op.DOUBT:
        m.suspended += pc[1]
        return at + 2
    elif code == op.WAIT:
        return suspend(m, layout.NIL_WORD)
    elif code == op.WAIT_WITHIN:
        contents(m, r[pc[1]], 0)
        return suspend(m, m.met_unknown)
    elif code == op.YIELD:
        return step_aside(m, r[0])
    elif code == op.RESUME_FRAMES:
        return resume_frames(m)
    elif code == op.NO_VALUE:
        return no_value(m, 0)
    elif code == op.FAIL_AGAIN:
        return no_value(m, small_value(r[0]))
    elif code == op.ENTER_ARGUMENT:
        r[pc[1]] = enter_argument(m)
        return at + 2
    elif code == op.LEAVE_ARGUMENT:
        leave_argument(m, r[pc[1]])
        return at + 2
    elif code == op.DISEQUALITIES:
        r[pc[1]] = new_disequalities(m)
        return at + 2
    elif code == op.OUTER_HEAD:
        return outer_head(m)
    elif code == op.OPEN_BAG:
        open_bag(m, r[pc[1]])
        return at + 2
    elif code == op.COLLECT:
        return add_to_bag(m, r[pc[1]])
    elif code == op.CLOSE_BAG:
        r[pc[1]] = close_bag(m)
        return at + 2
    elif code == op.DIFFER:
        pair: Word = new_pair(m, layout.TUPLE, r[pc[1]], r[pc[2]])
        apart: Flag = keep_apart(m, pair, True)
        if apart and m.first_bound and is_ref(m.ledger):
            add_waiting(m, deref(m, m.ledger), pair)
        return at + 3 if apart else op.FAIL_AT
    elif code == op.UNIFIABLE:
        return at + 4 if unifiable_words(m, r[pc[1]], r[pc[2]]) else pc[3]
    elif code == op.SOFT_CUT:
        soft_cut(m, small_value(r[pc[1]]))
        return at + 2
    elif code == op.LEAVE_CATCH:
        if m.cp[layout.SERIAL] == small_value(r[pc[1]]):
            cut_to(m, m.cp[layout.SERIAL] - 1)
        return at + 2
    elif code == op.CALL_GOAL:
        r[0] = deref(m, r[0])
        is_goal: Word = kind_of(m, r[0]) & (layout.IS_ATOM | layout.IS_COMPOUND)
        return extend_call(m, pc[1]) if is_goal else at + 2
    elif code == op.STANDARD_ORDER:
        r[pc[1]] = make_small(standard_order(m, r[pc[2]], r[pc[3]]))
        return at + 4
    elif code == op.FUNCTOR:
        return run_functor(m, at + 1)
    elif code == op.ARG:
        return run_arg(m, at + 1)
    elif code == op.UNIV:
        return run_univ(m, at + 1)
    elif code == op.SORT:
        return run_sort(m, pc[1], pc[2], at + 3)
    elif code == op.IS_LIST:
        return true_if(m, list_length(m, r[0]) >= 0)
    elif code == op.COPY_TERM:
        return true_if(m, unify_words(m, r[1], copy_word(m, r[0], 0), True))
    return op.FAIL_AT
