"""The machine's terms as Python's, and a fingerprint of what was read.

A term that has been read goes by a *handle*. That of an atom or a small integer is its word. Any
other is a SEEN header with the term's place in `terms_made`, which is also that of its hash in
`hashes`. A hash depends neither on addresses nor on how parts are shared.
"""

from typing import cast

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Pairs, Scratch, Word, Words
from nrw.engines.machine.runtime.memory import costly_turn, raise_fault, resized, stack_has, zeroed
from nrw.engines.machine.runtime.numbers import number_object
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref, overwrite, undo_to
from nrw.engines.machine.runtime.words import (
    cells,
    is_boxed,
    is_header,
    is_pointer,
    is_ref,
    is_small,
    size_of,
    small_value,
    symbol_of,
    tag_of,
    waiting_on,
)
from nrw.terms import App, Lit, Term, Var, fresh


@cython.inline
def mixed(one: Word, other: Word) -> Word:
    bits: Word = one * 0x6C8E9CF5 + other + 1
    for _ in range(3):
        bits = (bits ^ (bits >> 33 & 0x7FFFFFFF)) * 0x7A3D9B1F
    return bits


def hash_of(m: Machine, handle: Word) -> Word:
    return m.hashes[handle >> 8] if is_header(handle) else mixed(0, handle)


def term_of(m: Machine, handle: Word) -> Term:
    if is_header(handle):
        return m.terms_made[handle >> 8]
    if not is_small(handle):
        return cast(Term, m.symbol_terms[symbol_of(handle)])
    value: Word = small_value(handle)
    if not 0 <= value < len(m.small_literals):
        return Lit(value)
    if m.small_literals[value] is None:
        m.small_literals[value] = Lit(value)
    return cast(Term, m.small_literals[value])


@cython.exceptval(-1)
def new_handle(m: Machine, term: Term, bits: Word) -> Word:
    place: Word = len(m.terms_made)
    if place == m.hash_room:
        m.hashes = resized(m.hashes, 2 * place + 256)
        m.hash_room = 2 * place + 256
    m.hashes[place] = bits
    m.terms_made.append(term)
    return place << 8 | layout.SEEN | layout.HEADER


@cython.exceptval(-1)
def new_application(m: Machine, header: Word, arguments: Scratch) -> Word:
    """`App(name, args)`, without running its `__init__` in Python."""
    if not costly_turn(m):
        raise_fault(m)
    args = []
    is_ground = True
    bits: Word = header
    for i in range(size_of(header)):
        argument = term_of(m, arguments[i])
        args.append(argument)
        is_ground = is_ground and argument.ground
        bits = mixed(bits, hash_of(m, arguments[i]))
    term = object.__new__(App)
    term.name = cast(str, m.symbol_keys[symbol_of(header)][0])
    term.args, term.ground, term._hash = tuple(args), is_ground, 0
    return new_handle(m, term, bits)


@cython.inline
@cython.exceptval(-1)
def application(m: Machine, header: Word, arguments: Scratch) -> Word:
    """One answer is much like the last, so small applications are looked up in a hash table."""
    if not m.recent_terms or size_of(header) > 2:
        return new_application(m, header, arguments)
    first: Word = arguments[0]
    last: Word = arguments[size_of(header) - 1]
    slot: Word = (first * 5 + last + symbol_of(header)) * 0x4F1BBCDD >> 20
    while True:
        entry: Words = m.recent_terms + 4 * (slot & (layout.RECENT_TERMS - 1))
        if entry[0] == header and entry[1] == first and entry[2] == last:
            return entry[3]
        if not entry[0]:
            break
        slot += 1
    handle: Word = new_application(m, header, arguments)
    if 2 * len(m.terms_made) < layout.RECENT_TERMS:
        entry[0], entry[1], entry[2], entry[3] = header, first, last, handle
    return handle


@cython.exceptval(-1)
def read_boxed(m: Machine, word: Word) -> Word:
    bits: Word = 0
    for i in range(size_of(cells(word)[0]) + 1):
        bits = mixed(bits, cells(word)[i])
    return new_handle(m, Lit(number_object(word)), bits)


@cython.exceptval(-1)
def read_unknown(m: Machine, word: Word, words: dict[Var, int], pairs: list[int]) -> Word:
    cell: Words = cells(word - layout.REF)
    unknown = fresh("_G")
    # The standard order goes by address, and Python's predicates go by serial.
    unknown.serial = cell - m.heap + 1
    words[unknown] = word
    waiting: Word = waiting_on(word)
    while waiting != layout.NIL_WORD:
        if cells(waiting)[1] != layout.WAITER:
            pairs.append(cells(waiting)[1])
        waiting = cells(waiting)[2]
    return new_handle(m, unknown, mixed(len(words), 0))


def read_marking(m: Machine, word: Word, words: dict[Var, int], pairs: list[int]) -> Term:
    """Read a term. Each structure and unknown is overwritten with its handle."""
    results: Scratch = m.spare  # The collector does not need it now, and it is twice the stack.
    top: Words = m.sp + 1
    m.sp[0] = layout.NIL_WORD  # Any word but a header stops the way up.
    while top > m.sp:
        word = deref(m, word)
        block: Words = cells(word - tag_of(word))
        if not is_pointer(word):
            results[0] = word
        elif block[0] & layout.SEEN:
            results[0] = block[0]
        elif is_ref(word):
            results[0] = read_unknown(m, word, words, pairs)
            overwrite(m, block, results[0])
        elif is_boxed(word):
            results[0] = read_boxed(m, word)
        else:
            size: Word = size_of(block[0])
            if not stack_has(m, top, size):
                raise_fault(m)
            top[0] = word + layout.HEADER
            for i in range(1, size):
                top[i] = block[size + 1 - i]
            top, word = top + size, block[1]
            continue
        top -= 1
        while is_header(top[0]):  # All the arguments of this structure have been read.
            block, top = cells(top[0] - layout.HEADER), top - 1
            results -= size_of(block[0]) - 1
            results[0] = application(m, block[0] & ~layout.FLAGS, results)
            overwrite(m, block, results[0])
        results, word = results + 1, top[0]
        if m.fault or results - m.spare >= m.capacity:
            raise_fault(m)
    m.fingerprint = mixed(m.fingerprint, hash_of(m, m.spare[0]))
    return term_of(m, m.spare[0])


def read_terms(
    m: Machine, roots: list[int], words: dict[Var, int], disequalities: Pairs
) -> list[Term]:
    """The terms of some words. `words` gets their unknowns, `disequalities` what waits on them."""
    bottom: Words = m.tp
    pairs: list[int] = []
    m.fingerprint = 0
    try:
        terms = [read_marking(m, root, words, pairs) for root in roots]
        if disequalities is not None:
            for pair in pairs:  # Reading one may add more.
                left, right = cast(App, read_marking(m, pair, words, pairs)).args
                disequalities.append((left, right))
        return terms
    finally:
        undo_to(m, bottom)
        is_full = m.recent_terms != cython.NULL and 2 * len(m.terms_made) >= layout.RECENT_TERMS
        if is_full or not m.recent_terms:
            m.terms_made = []
        if is_full or (disequalities is not None and not m.recent_terms):
            m.recent_terms = zeroed(m.recent_terms, 4 * layout.RECENT_TERMS)
