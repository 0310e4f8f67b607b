"""The instructions behind the lazy primitives. Each gives the address to go on at."""

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.copying import copy_word
from nrw.engines.machine.runtime.inspection import inspect, mark_ground
from nrw.engines.machine.runtime.memory import (
    allocate,
    heap_has,
    new_pair,
    new_single,
    new_unknown,
    push_pair_frame,
)
from nrw.engines.machine.runtime.numbers import compare_numbers, outcome_of
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.symbols import order_of_texts, successor
from nrw.engines.machine.runtime.trail import assign, deref
from nrw.engines.machine.runtime.unifier import bind, bind_checked, unifiable_words, unify_words
from nrw.engines.machine.runtime.waiting import give
from nrw.engines.machine.runtime.words import (
    awaits_value,
    cell_of,
    cells,
    is_boxed,
    is_known_ground,
    is_number,
    is_pointer,
    is_ref,
    is_struct,
    is_unknown,
    key_of,
    make_atom,
    size_of,
    symbol_of,
    waiting_on,
    word_at,
)


def true_if(m: Machine, holds: Flag) -> Word:
    return give(m, layout.TRUE_WORD) if holds else op.FAIL_AT


def is_excluded(m: Machine, unknown: Word, value: Word) -> Flag:
    """Whether a disequality forbids a binding. A branch that may outlive failure asks first."""
    if not m.taints & layout.IN_ARGUMENT or not is_ref(unknown):
        return False
    return waiting_on(unknown) != layout.NIL_WORD and not unifiable_words(m, unknown, value)


def pair_arguments(m: Machine, frame: Word, left: Word, right: Word, so_far: Word) -> Word:
    """Push a frame for each pair of arguments of two terms with the same root."""
    size: Word = size_of(cells(left)[0]) if is_struct(left) else 0
    if not heap_has(m, 4 * size):
        return op.FAIL_AT
    for i in range(size, 0, -1):
        push_pair_frame(m, frame, cells(left)[i], cells(right)[i])
    return give(m, so_far)


def contents(m: Machine, word: Word, sought: Word) -> Word:
    m.taints += 1
    word = deref(m, word)
    if is_ref(word):
        return layout.HAS_UNKNOWN if is_unknown(word) else layout.HAS_CALL
    return 0 if is_known_ground(word) else inspect(m, word, sought)


def strict_heads(m: Machine, frame: Word) -> Word:
    left: Word = deref(m, m.r[0])
    right: Word = m.r[1]
    m.taints += 1
    if awaits_value(left):  # Evaluating the right side bound it lazily.
        return m.entries[layout.STRICT_EQUAL]
    if is_ref(right):
        left, right = right, left
    if is_known_ground(left) and is_known_ground(right):
        is_same: Flag = unify_words(m, left, right, False)
        return give(m, layout.TRUE_WORD) if is_same else op.NO_VALUE_AT
    if not is_ref(left):
        if key_of(left) != key_of(right):
            return op.NO_VALUE_AT
        return pair_arguments(m, frame, left, right, layout.TRUE_WORD)
    if is_ref(right):
        if is_excluded(m, left, right):
            return op.NO_VALUE_AT
        return true_if(m, left == right or bind_checked(m, left, right))
    found: Word = contents(m, right, left)
    if found & layout.HAS_CALL:
        right = copy_word(m, right, frame)
    if found == layout.HAS_SOUGHT or is_excluded(m, left, right):
        return op.NO_VALUE_AT
    return true_if(m, bind(m, left, right))


def match_unknown(m: Machine, otherwise: Word) -> Word:
    pattern: Word = m.r[0]
    m.taints += 1
    if not is_ref(pattern):
        return otherwise
    if cell_of(pattern)[0] != layout.UNBOUND_HEADER:
        return m.entries[layout.STRICT_EQUAL]
    if deref(m, m.r[1]) != pattern:
        bind(m, pattern, new_single(m, layout.MATCHED_HEADER, m.r[1]) + layout.REF)
    return give(m, layout.TRUE_WORD)


def meet_matched(m: Machine, marker: Word) -> Word:
    """Return a pattern variable that is bound already. If that ends a pattern, it has repeated."""
    m.taints += 1
    frame: Words = cells(m.k)
    while frame[0] == layout.UPDATE_HEADER:
        frame = cells(frame[1])
    if frame[0] != m.landmarks[layout.AT_MATCH]:
        return give(m, cell_of(marker)[1])
    while cells(m.k) != frame:
        if awaits_value(cells(m.k)[2]):
            assign(m, cell_of(cells(m.k)[2]), marker)
        m.k = cells(m.k)[1]
    m.k, m.r[0], m.r[1] = frame[1], cell_of(marker)[1], frame[2]
    return m.entries[layout.STRICT_EQUAL]


def match_heads(m: Machine, frame: Word) -> Word:
    pattern: Word = m.r[0]
    actual: Word = m.r[1]
    if not is_struct(pattern) or is_boxed(pattern):
        if is_ref(actual) and not is_excluded(m, actual, pattern):
            return true_if(m, unify_words(m, pattern, actual, True))
        is_same: Flag = unify_words(m, pattern, actual, False)
        return give(m, layout.TRUE_WORD) if is_same else op.NO_VALUE_AT
    if is_ref(actual):
        size: Word = size_of(cells(pattern)[0])
        if not heap_has(m, 2 * size + 1):
            return op.FAIL_AT
        shape: Words = allocate(m, key_of(pattern), size)
        for i in range(1, size + 1):
            shape[i] = new_unknown(m)
        if not bind(m, actual, word_at(shape)):
            return op.FAIL_AT
        actual = word_at(shape)
    if key_of(pattern) != key_of(actual):
        return op.NO_VALUE_AT
    return pair_arguments(m, frame, pattern, actual, layout.TRUE_WORD)


def equal_heads(m: Machine, frame: Word, with_unknown: Word) -> Word:
    left: Word = deref(m, m.r[0])
    right: Word = m.r[1]
    if is_ref(left) or is_ref(right):
        return with_unknown
    if is_number(left) and is_number(right):
        same: Flag = compare_numbers(left, right) == layout.IS_EQUAL
        return give(m, layout.TRUE_WORD if same else layout.FALSE_WORD)
    if key_of(left) != key_of(right):
        return give(m, layout.FALSE_WORD)
    return pair_arguments(m, frame, left, right, layout.TRUE_WORD)


def compare_heads(m: Machine, frame: Word) -> Word:
    left: Word = m.r[0]
    right: Word = m.r[1]
    outcome: Word = 0
    if is_number(left) and is_number(right):
        outcome = compare_numbers(left, right)
    elif is_number(left) or is_number(right):
        outcome = outcome_of(is_number(right), is_number(left))
    elif key_of(left) == key_of(right):
        return pair_arguments(m, frame, left, right, make_atom(layout.EQUAL))
    else:
        one: Word = symbol_of(key_of(left))
        other: Word = symbol_of(key_of(right))
        outcome = outcome_of(m.traits[one], m.traits[other])
        if m.traits[one] < 0 and m.traits[other] < 0:
            outcome = order_of_texts(m, one, other)
        elif outcome == layout.IS_EQUAL:
            outcome = outcome_of(one, other)
    return give(m, make_atom(layout.LESS + (outcome >> 1)))


def normal_arguments(m: Machine, frame: Word, last_frame: Word) -> Word:
    term: Word = m.r[0]
    m.taints += 1
    if is_ref(term) or is_known_ground(term):
        return op.RETURN_AT
    size: Word = size_of(cells(term)[0])
    if not heap_has(m, 3 * size + 3):
        return op.FAIL_AT
    m.k = new_pair(m, symbol_of(last_frame), m.k, term)
    for i in range(size, 0, -1):
        if is_pointer(cells(term)[i]):
            m.k = new_pair(m, symbol_of(frame), m.k, cells(term)[i])
    return op.RETURN_AT


def seal(m: Machine) -> Word:
    term: Words = cells(m.r[0])
    for i in range(1, size_of(term[0]) + 1):
        if not is_known_ground(deref(m, term[i])):
            return op.RETURN_AT
    mark_ground(m, term)
    return op.RETURN_AT


def extend_call(m: Machine, count: Word) -> Word:
    """Call the atom or structure in register 0 with the next `count` registers added."""
    callee: Word = m.r[0]
    size: Word = size_of(cells(callee)[0]) if is_struct(callee) else 0
    symbol: Word = symbol_of(key_of(callee))
    for i in range(count):
        symbol = successor(m, symbol, size + i)
    if m.fault:
        return op.FAIL_AT
    r: Words = m.r
    if size == 0:
        for i in range(count):
            r[i] = r[i + 1]
    else:
        for i in range(count, 0, -1):
            r[size + i - 1] = r[i]
    for i in range(size):
        r[i] = cells(callee)[i + 1]
    m.callee = symbol
    return m.entries[symbol]


def tie(m: Machine) -> None:
    variable: Word = deref(m, m.r[0])
    value: Word = m.r[1]
    if deref(m, value) == variable:
        value = word_at(allocate(m, layout.BLACKHOLE_HEADER, 0)) + layout.REF
    if is_unknown(variable):
        if cell_of(variable) < m.mark:
            m.taints += 1
        assign(m, cell_of(variable), value)
