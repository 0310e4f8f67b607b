"""The table of symbols, and the register file, which must hold any symbol's arguments."""

from typing import cast

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.c_types import Name, Word, Words
from nrw.engines.machine.runtime.memory import give_up, resized
from nrw.engines.machine.runtime.numbers import object_outcome
from nrw.engines.machine.runtime.state import Machine
from nrw.terms import App, Lit, Term


@cython.exceptval(check=True)
def reserve_registers(m: Machine, constants: Word, registers: Word) -> None:
    if constants <= m.constant_room and registers <= m.register_room:
        return
    constants = m.constant_room if constants <= m.constant_room else 2 * constants
    registers = m.register_room if registers <= m.register_room else 2 * registers
    file: Words = resized(cython.NULL, constants + registers)
    if m.register_file:
        used: Word = m.constant_room + m.register_room
        memcpy(file + constants - m.constant_room, m.register_file, used * 8)
        free(m.register_file)
    m.register_file, m.r = file, file + constants
    m.constant_room, m.register_room = constants, registers


@cython.exceptval(-1)
def add_symbol(m: Machine, name: Name, arity: Word, constant: Term | None) -> Word:
    """A new symbol. `constant` is what it reads back as if it has no arguments."""
    if arity > layout.MAX_SIZE:
        raise MemoryError
    symbol: Word = len(m.symbol_keys)
    if symbol == m.symbol_room:
        room: Word = 2 * symbol + 256
        m.entries = resized(m.entries, room)
        m.traits = resized(m.traits, room)
        m.successors = resized(m.successors, room)
        m.symbol_room = room
    reserve_registers(m, 0, arity + 16)
    key = (name, arity)
    if constant is None and arity == 0 and isinstance(name, str):
        constant = App(name)
    m.entries[symbol] = op.COMPILE_AT
    m.traits[symbol] = m.known_traits.get((name, arity), 0) if isinstance(name, str) else 0
    if isinstance(constant, Lit):
        m.traits[symbol] = -1
    m.successors[symbol] = 0
    m.symbol_keys.append(key)
    m.symbol_terms.append(constant)
    m.symbol_numbers[key] = symbol
    return symbol


@cython.exceptval(-1)
def symbol_for(m: Machine, name: Name, arity: Word, constant: Term | None) -> Word:
    known = m.symbol_numbers.get((name, arity))
    symbol: Word = add_symbol(m, name, arity, constant) if known is None else known
    return symbol


def order_of_texts(m: Machine, one: Word, other: Word) -> Word:
    """Compare two symbols that are strings or characters."""
    left, right = cast(Lit, m.symbol_terms[one]), cast(Lit, m.symbol_terms[other])
    return object_outcome(cast(str, left.value), cast(str, right.value))


def namesake(m: Machine, symbol: Word, arity: Word) -> Word:
    """The symbol with the same name and this arity. The registers may move."""
    try:
        return symbol_for(m, m.symbol_keys[symbol][0], arity, None)
    except BaseException as error:
        m.error = error
        give_up(m)
        return layout.NIL


@cython.inline
def successor(m: Machine, symbol: Word, arity: Word) -> Word:
    found: Word = m.successors[symbol]
    if not found:
        found = namesake(m, symbol, arity + 1)
        m.successors[symbol] = found
    return found
