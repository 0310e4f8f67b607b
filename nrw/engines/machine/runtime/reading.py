"""The machine's terms as Python's.

Terms are handled by their addresses here, and a list of all that were made keeps them alive.
"""

from typing import cast

import cython
from cython.cimports.libc.string import memset

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Pairs, Scratch, Word, Words
from nrw.engines.machine.runtime.memory import costly_turn, raise_fault, resized, stack_has
from nrw.engines.machine.runtime.numbers import number_object
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref, overwrite, undo_to
from nrw.engines.machine.runtime.words import (
    cells,
    is_number,
    is_pointer,
    is_ref,
    is_small,
    size_of,
    small_value,
    symbol_of,
    tag_of,
    waiting_on,
    word_at,
)
from nrw.terms import App, Lit, Term, Var, fresh


@cython.cfunc
@cython.inline
def address_of(term: Term | None) -> Word:
    return word_at(cython.cast(Words, cython.cast(cython.p_void, term)))


@cython.cfunc
@cython.inline
def term_at(address: Word) -> Term:
    return cast(Term, cython.cast(object, cython.cast(cython.p_void, cells(address))))


@cython.cfunc
@cython.exceptval(-1)
def keep_alive(m: Machine, term: Term) -> Word:
    m.terms_made.append(term)
    return address_of(term)


@cython.cfunc
@cython.exceptval(-1)
def new_application(m: Machine, header: Word, arguments: Scratch) -> Word:
    """`App(name, args)`, without running its `__init__` in Python."""
    args = []
    is_ground = True
    for i in range(size_of(header)):
        args.append(term_at(arguments[i]))
        is_ground = is_ground and term_at(arguments[i]).ground
    term = object.__new__(App)
    term.name = cast(str, m.symbol_keys[symbol_of(header)][0])
    term.args, term.ground, term._hash = tuple(args), is_ground, 0
    return keep_alive(m, term)


@cython.cfunc
@cython.inline
@cython.exceptval(-1)
def application(m: Machine, header: Word, arguments: Scratch) -> Word:
    """One answer is much like the last, so small applications are looked up in a hash table."""
    if not m.recent_terms or size_of(header) > 2:
        return new_application(m, header, arguments)
    first: Word = arguments[0]
    last: Word = arguments[size_of(header) - 1]
    slot: Word = (first * 5 + last + symbol_of(header) * 4096) * 40503 >> 16
    while True:
        entry: Words = m.recent_terms + 4 * (slot & (layout.RECENT_TERMS - 1))
        if entry[0] == header and entry[1] == first and entry[2] == last:
            return entry[3]
        if not entry[0]:
            break
        slot += 1
    term: Word = new_application(m, header, arguments)
    if 2 * len(m.terms_made) < layout.RECENT_TERMS:
        entry[0], entry[1], entry[2], entry[3] = header, first, last, term
    return term


@cython.cfunc
@cython.exceptval(-1)
def read_number(m: Machine, word: Word) -> Word:
    if not is_small(word) or not 0 <= small_value(word) < len(m.small_literals):
        return keep_alive(m, Lit(number_object(word)))
    if m.small_literals[small_value(word)] is None:
        m.small_literals[small_value(word)] = Lit(small_value(word))
    return address_of(m.small_literals[small_value(word)])


@cython.cfunc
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
    return keep_alive(m, unknown)


@cython.cfunc
def read_marking(m: Machine, root: Word, words: dict[Var, int], pairs: list[int]) -> Term:
    """Read a term. Each structure and unknown is overwritten with the term that it was read as."""
    results: Scratch = m.spare  # The collector does not need it now, and it is twice the stack.
    top: Words = m.sp + 1
    m.sp[0] = root
    while top > m.sp:
        top -= 1
        word: Word = deref(m, top[0])
        block: Words = cells(word - tag_of(word))
        if m.fault or results - m.spare >= m.capacity:
            raise_fault(m)
        if tag_of(word) == layout.HEADER:  # All the arguments of this structure have been read.
            results -= size_of(block[0])
            costly_turn(m)
            results[0] = application(m, block[0] & ~layout.FLAGS, results)
            overwrite(m, block, results[0] << 8 | layout.SEEN | layout.HEADER)
        elif is_pointer(word) and block[0] & layout.SEEN:
            results[0] = block[0] >> 8
        elif is_ref(word):
            results[0] = read_unknown(m, word, words, pairs)
            overwrite(m, block, results[0] << 8 | layout.SEEN | layout.HEADER)
        elif is_number(word):
            results[0] = read_number(m, word)
        elif not is_pointer(word):
            results[0] = address_of(m.symbol_terms[symbol_of(word)])
        else:
            size: Word = size_of(block[0])
            if not stack_has(m, top, size + 1):
                raise_fault(m)
            top[0] = word + layout.HEADER
            for i in range(1, size + 1):
                top[i] = block[size + 1 - i]
            top += size + 1
            continue
        results += 1
    return term_at(m.spare[0])


@cython.cfunc
def read_terms(
    m: Machine, roots: list[int], words: dict[Var, int], disequalities: Pairs
) -> list[Term]:
    """The terms of some words. `words` gets their unknowns, `disequalities` what waits on them."""
    bottom: Words = m.tp
    pairs: list[int] = []
    try:
        terms = []
        for root in roots:
            terms.append(read_marking(m, root, words, pairs))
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
            m.recent_terms = resized(m.recent_terms, 4 * layout.RECENT_TERMS)
            memset(m.recent_terms, 0, 32 * layout.RECENT_TERMS)
