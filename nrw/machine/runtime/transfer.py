"""Python's terms into the machine, and back."""

from typing import Any

import cython

from nrw.machine import layout
from nrw.machine.runtime.c_types import Flag, Word, Words
from nrw.machine.runtime.memory import (
    heap_has,
    may_go_on,
    new_block,
    new_unknown,
    raise_fault,
    stack_has,
)
from nrw.machine.runtime.numbers import load_number, number_object
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.symbols import symbol_for
from nrw.machine.runtime.trail import deref, overwrite, undo_to
from nrw.machine.runtime.words import (
    cells,
    is_boxed,
    is_known_ground,
    is_pointer,
    is_ref,
    is_small,
    is_struct,
    make_atom,
    make_header,
    size_of,
    small_value,
    symbol_of,
    tag_of,
    word_at,
)
from nrw.terms import App, Lit, Var, fresh


@cython.cfunc
@cython.exceptval(-1)
def load_term(m: Machine, root: Any, words: Any, is_call: Any, is_static: Flag) -> Word:
    """`words` has the unknowns' words and gets new ones; without it they become constants.

    A symbol of which `is_call` says so becomes an unevaluated call, each occurrence its own.
    """
    top: Words = m.sp
    shared: dict[int, Any] = {}
    pending: list[Any] = [root]
    word: Word = 0
    while pending:
        term = pending.pop()
        if not (stack_has(m, top, 1) and heap_has(m, 1)):
            raise_fault(m)
        if term is None:
            term = pending.pop()
            size: Word = len(term.args)
            block: Words = new_block(m, size, is_static)
            block[0] = make_header(symbol_for(m, term.name, size, None), size)
            top -= size
            is_data: Flag = True
            for i in range(size):
                block[i + 1] = top[i]
                is_data = is_data and is_known_ground(top[i])
            word = word_at(block)
            if is_call is not None and is_call((term.name, size)):
                word += layout.REF
            elif size == 0:
                word = make_atom(symbol_of(block[0]))
            elif is_data:
                block[0] |= layout.GROUND | layout.SOLID
                if size > 1:
                    shared[id(term)] = word
        elif type(term) is Var:
            if words is None:
                word = make_atom(symbol_for(m, term, 0, term))
            else:
                if term not in words:
                    words[term] = new_unknown(m)
                word = words[term]
        elif type(term) is Lit and not isinstance(term.value, str):
            word = load_number(m, term.value, is_static)
        elif not term.args and (is_call is None or type(term) is Lit):
            word = make_atom(symbol_for(m, term.name, 0, term))
        elif shared and id(term) in shared:
            word = shared[id(term)]
        else:
            pending += (term, None)
            pending.extend(term.args[::-1])
            continue
        top[0] = word
        top += 1
    return word


@cython.cfunc
def new_application(name: Any, args: tuple[Any, ...]) -> Any:
    """`App(name, args)`, without running its `__init__` in Python."""
    term = object.__new__(App)
    term.name, term.args, term._hash = name, args, 0
    for arg in args:
        if not arg.ground:
            term.ground = False
            return term
    term.ground = True
    return term


@cython.cfunc
@cython.inline
def identity(term: Any) -> Word:
    return word_at(cython.cast(Words, cython.cast(cython.p_void, term)))


@cython.cfunc
def pop_application(m: Machine, name: Any, results: list[Any], size: Word) -> Any:
    """Apply a name to the last results. One answer is much like the last, so reuse its terms."""
    start: Word = len(results) - size
    slot: Word = -1
    if m.recent_terms is not None and 0 < size <= 2:
        first, last = results[start], results[start + size - 1]
        slot = (identity(first) * 5 + identity(last) + identity(name)) * 40503 >> 16
        slot &= layout.RECENT_TERMS - 1
        while (known := m.recent_terms[slot]) is not None:
            args: tuple[Any, ...] = known.args
            if (
                args[0] is first
                and len(args) == size
                and args[size - 1] is last
                and known.name is name
            ):
                for _ in range(size):
                    results.pop()
                return known
            slot = (slot + 1) & (layout.RECENT_TERMS - 1)
    term = new_application(name, tuple(results[start:]))
    del results[start:]
    if slot >= 0:
        m.recent_terms[slot] = term
        m.recent_count += 1
        if 2 * m.recent_count > layout.RECENT_TERMS:
            m.recent_terms, m.recent_count = [None] * layout.RECENT_TERMS, 0
    return term


@cython.cfunc
def read_number(m: Machine, word: Word) -> Any:
    if not is_small(word) or not 0 <= small_value(word) < len(m.small_literals):
        return Lit(number_object(word))
    if m.small_literals[small_value(word)] is None:
        m.small_literals[small_value(word)] = Lit(small_value(word))
    return m.small_literals[small_value(word)]


@cython.cfunc
def read_marking(m: Machine, root: Word, seen: list[Any], words: Any, pairs: Any) -> Any:
    """Read a term. Each structure and unknown is overwritten with its index in `seen`."""
    results: list[Any] = []
    top: Words = m.sp + 1
    m.sp[0] = root
    while top > m.sp:
        top -= 1
        word: Word = deref(m, top[0])
        block: Words = cells(word - tag_of(word))
        if m.fault or not may_go_on(m):
            raise_fault(m)
        if tag_of(word) == layout.HEADER:  # All the arguments of this structure have been read.
            name = m.symbol_keys[symbol_of(block[0])][0]
            term = pop_application(m, name, results, size_of(block[0]))
        elif is_pointer(word) and block[0] & layout.SEEN:
            results.append(seen[symbol_of(block[0])])
            continue
        elif is_ref(word):
            term = fresh("_G")
            # The standard order goes by address, and Python's predicates go by serial.
            term.serial = block - m.heap + 1
            words[term] = word
            waiting: Word = block[1] if block[0] == layout.ATTRIBUTED_HEADER else layout.NIL_WORD
            while waiting != layout.NIL_WORD:
                if cells(waiting)[1] != layout.WAITER:
                    pairs.append(cells(waiting)[1])
                waiting = cells(waiting)[2]
        elif is_small(word) or is_boxed(word):
            results.append(read_number(m, word))
            continue
        elif not is_struct(word):
            results.append(m.symbol_terms[symbol_of(word)])
            continue
        else:
            size: Word = size_of(block[0])
            if not stack_has(m, top, size + 1):
                raise_fault(m)
            top[0] = word + layout.HEADER
            for i in range(1, size + 1):
                top[i] = block[size + 1 - i]
            top += size + 1
            continue
        overwrite(m, block, make_header(len(seen), 0) | layout.SEEN)
        seen.append(term)
        results.append(term)
    return results[0]


@cython.cfunc
def read_terms(m: Machine, roots: list[Any], words: Any, disequalities: Any) -> list[Any]:
    """The terms of some words. `words` gets their unknowns, `disequalities` what waits on them."""
    bottom: Words = m.tp
    seen: list[Any] = []
    pairs: list[Any] = []
    try:
        terms = []
        for root in roots:
            terms.append(read_marking(m, root, seen, words, pairs))
        while pairs and disequalities is not None:
            disequalities.append(read_marking(m, pairs.pop(0), seen, words, pairs).args)
        return terms
    finally:
        undo_to(m, bottom)
