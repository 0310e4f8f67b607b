"""All the bit-packing: making and reading the words that `layout.py` describes."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words


def cells(word: Word) -> Words:
    """What an untagged address, such as a STRUCT, points to."""
    return cython.cast(Words, cython.cast(cython.size_t, word))


def cell_of(ref: Word) -> Words:
    return cells(ref - layout.REF)


@cython.inline
def word_at(pointer: Words) -> Word:
    word: Word = cython.cast(cython.size_t, pointer)
    return word


def tag_of(word: Word) -> Word:
    return word & layout.TAG_MASK


def is_struct(word: Word) -> Flag:
    return tag_of(word) == layout.STRUCT


def is_ref(word: Word) -> Flag:
    return word & layout.REF != 0


def is_pointer(word: Word) -> Flag:
    return word & 6 == 0


def is_header(word: Word) -> Flag:
    return tag_of(word) == layout.HEADER


def is_small(value: Word) -> Flag:
    return value & layout.INT != 0


def are_small(one: Word, other: Word) -> Flag:
    return one & other & layout.INT != 0


def make_small(value: Word) -> Word:
    return value * 8 + layout.INT


def small_value(word: Word) -> Word:
    return word >> 3


def fits_small(value: Word) -> Flag:
    return -layout.MAX_SMALL <= value <= layout.MAX_SMALL


def make_atom(symbol: Word) -> Word:
    return symbol << 32 | layout.ATOM


def make_header(symbol: Word, size: Word) -> Word:
    return symbol << 32 | size << 8 | layout.HEADER


def symbol_of(header_or_atom: Word) -> Word:
    return header_or_atom >> 32


def size_of(header: Word) -> Word:
    return header >> 8 & layout.MAX_SIZE


@cython.inline
def key_of(value: Word) -> Word:
    """What two evaluated terms share if they have the same root."""
    key: Word = cells(value)[0] & ~layout.FLAGS if is_struct(value) else value
    return key


def is_boxed(value: Word) -> Flag:
    """Whether this is a float or a big integer, which are structures of small integers."""
    return is_struct(value) and layout.FLOAT <= symbol_of(cells(value)[0]) <= layout.BIG


def is_number(value: Word) -> Flag:
    return is_small(value) or is_boxed(value)


def is_known_ground(value: Word) -> Flag:
    return not is_pointer(value) or (is_struct(value) and cells(value)[0] & layout.GROUND != 0)


def is_unknown(dereferenced: Word) -> Flag:
    return is_ref(dereferenced) and symbol_of(cell_of(dereferenced)[0]) <= layout.ATTRIBUTED


@cython.inline
def awaits_value(word: Word) -> Flag:
    """Whether this is the cell of a call that has not been given its value."""
    if not is_ref(word):
        return False
    content: Word = cell_of(word)[0]
    return is_header(content) and content >= layout.BLACKHOLE_HEADER


@cython.inline
def waiting_on(unknown: Word) -> Word:
    """The list of an unknown's disequalities."""
    cell: Words = cell_of(unknown)
    return cell[1] if cell[0] == layout.ATTRIBUTED_HEADER else layout.NIL_WORD
