"""Writes a term as `f(a, b)` straight from the heap, which spares a huge one its Python objects."""

from collections.abc import Callable
from typing import cast

import cython
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Bytes, Word, Words
from nrw.engines.machine.runtime.memory import raise_fault, stack_has
from nrw.engines.machine.runtime.numbers import number_object
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref
from nrw.engines.machine.runtime.words import (
    cells,
    is_number,
    is_struct,
    key_of,
    size_of,
    symbol_of,
)
from nrw.limits import require_room_for_text
from nrw.terms import App, Lit, Term


def spelling(m: Machine, word: Word, spell: Callable[[Term], str]) -> bytes:
    if is_number(word):
        text: str = spell(Lit(number_object(word)))
    elif is_struct(word):
        text = spell(App(cast(str, m.symbol_keys[symbol_of(key_of(word))][0]))) + "("
    else:
        text = spell(cast(Term, m.symbol_terms[symbol_of(word)]))
    return text.encode("utf-8", "surrogatepass")


def write_prefix(
    m: Machine, root: Word, spell: Callable[[Term], str], most_symbols: Word
) -> str | None:
    """The text of a ground term, or None if it has more symbols than allowed."""
    spelt: list[bytes] = [b""] * len(m.symbol_keys)
    pieces: list[bytes] = []
    buffer: Bytes = cython.cast(Bytes, m.spare)  # The collector does not need it now.
    room: Word = min(8 * m.capacity, 1 << 20)
    used: Word = 0
    flushed: Word = 0
    top: Words = m.sp + 1
    m.sp[0] = root
    while top > m.sp:
        top -= 1
        word: Word = deref(m, top[0])
        piece: bytes
        if word == layout.SEEN | layout.HEADER:
            piece = b")"
        elif word == layout.HEADER:
            piece = b", "
        else:
            size: Word = size_of(cells(word)[0]) if is_struct(word) and not is_number(word) else 0
            most_symbols -= 1
            if most_symbols < 0:
                return None
            if not stack_has(m, top, 2 * size):
                raise_fault(m)
            if is_number(word):
                piece = spelling(m, word, spell)
            else:
                symbol: Word = symbol_of(key_of(word))
                if not spelt[symbol]:
                    spelt[symbol] = spelling(m, word, spell)
                piece = spelt[symbol]
            for i in range(size, 0, -1):
                top[0], top[1] = layout.HEADER | (layout.SEEN if i == size else 0), cells(word)[i]
                top += 2
        length: Word = len(piece)
        if used + length > room:
            pieces += (buffer[:used], piece)
            flushed += used + length
            used = 0
            require_room_for_text(flushed)
        else:
            memcpy(buffer + used, cython.cast(Bytes, piece), length)
            used += length
    pieces.append(buffer[:used])
    return b"".join(pieces).decode("utf-8", "surrogatepass")
