"""Python's terms into the machine."""

from typing import cast

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, IsCall, Word, Words
from nrw.engines.machine.runtime.memory import (
    heap_has,
    new_block,
    new_unknown,
    raise_fault,
    stack_has,
)
from nrw.engines.machine.runtime.numbers import load_number
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.symbols import symbol_for
from nrw.engines.machine.runtime.trail import captured
from nrw.engines.machine.runtime.words import (
    is_known_ground,
    make_atom,
    make_header,
    symbol_of,
    word_at,
)
from nrw.terms import App, Lit, Term, Var


@cython.exceptval(-1)
def load_term(
    m: Machine, root: Term, words: dict[Var, int] | None, is_call: IsCall, is_static: Flag
) -> Word:
    """`words` has the unknowns' words and gets new ones; without it they become constants.

    A symbol of which `is_call` says so becomes an unevaluated call, each occurrence its own.
    """
    top: Words = m.sp
    shared: dict[int, int] = {}
    pending: list[Term | None] = [root]
    word: Word = 0
    while pending:
        term = pending.pop()
        if not (stack_has(m, top, 1) and heap_has(m, 1)):
            raise_fault(m)
        if term is None:
            term = cast(App, pending.pop())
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
        elif isinstance(term, Var):
            if words is None:
                word = make_atom(symbol_for(m, term, 0, term))
            else:
                if term not in words:
                    words[term] = new_unknown(m)
                word = captured(m, words[term])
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
