"""The machine as Python sees it. A word is an int there, and is valid until the next `run`."""

import mmap
import sys
from collections.abc import Callable
from contextlib import suppress

import cython
from cython.cimports.cpython.buffer import PyBuffer_Release, PyObject_GetBuffer

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.runtime.bags import stop_looking_ahead
from nrw.engines.machine.runtime.branches import release, set_base
from nrw.engines.machine.runtime.c_types import Flag, IsCall, Name, Pairs, Word, Words
from nrw.engines.machine.runtime.choices import branch_depth, lower_to, push_choice, steps_taken
from nrw.engines.machine.runtime.collector import set_threshold
from nrw.engines.machine.runtime.loading import load_term
from nrw.engines.machine.runtime.logic import unwind_to_catch
from nrw.engines.machine.runtime.memory import new_block, new_unknown, raise_fault, resized, zeroed
from nrw.engines.machine.runtime.printing import write_prefix
from nrw.engines.machine.runtime.queues import take_waiting_branch
from nrw.engines.machine.runtime.reading import read_terms
from nrw.engines.machine.runtime.scheduler import schedule, start_turn
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.symbols import add_symbol, reserve_registers, symbol_for
from nrw.engines.machine.runtime.unifier import unify_words
from nrw.engines.machine.runtime.words import cells, make_header, size_of, word_at
from nrw.terms import Symbol, Term, Var


@cython.exceptval(check=True)
def reserve(m: Machine, size: Word) -> Words:
    if sys.platform == "win32":
        area = mmap.mmap(-1, 8 * size)
    else:
        area = mmap.mmap(-1, 8 * size, mmap.MAP_PRIVATE)
    if hasattr(mmap, "MADV_HUGEPAGE") and size > 4 * layout.SMALLEST_HEAP:
        # Large pages make a large heap cheap to touch. A small run stays on small ones.
        with suppress(OSError):
            area.madvise(mmap.MADV_HUGEPAGE, 16 * layout.SMALLEST_HEAP)
    m.areas.append(area)
    view = cython.declare("Py_buffer")
    PyObject_GetBuffer(area, cython.address(view), 0)
    words: Words = cython.cast(Words, view.buf)
    PyBuffer_Release(cython.address(view))
    return words


def reserve_areas(m: Machine, capacity: Word) -> Flag:
    """Reserve address space: two heaps of this many words, and three stacks of half that."""
    half: Word = capacity // 2
    m.capacity, m.areas = capacity, []
    try:
        m.heap, m.spare = reserve(m, capacity), reserve(m, capacity)
        m.trail, m.choices, m.stack = reserve(m, half), reserve(m, half), reserve(m, half)
    except (OSError, MemoryError, OverflowError):
        return False
    half -= 4 * layout.NODE_SIZE
    m.trail_end, m.choices_end, m.stack_end = m.trail + half, m.choices + half, m.stack + half
    return True


def drop_branches(m: Machine) -> None:
    while m.waiting:
        release(m, take_waiting_branch(m, layout.BY_DEPTH))
    set_base(m, cython.NULL)


@cython.final
@cython.cclass
class Runtime:
    m: Machine

    def __init__(self, traits: dict[Symbol, int]) -> None:
        m: Machine = Machine()
        self.m = m
        m.symbol_numbers, m.symbol_keys, m.symbol_terms = {}, [], []
        m.small_literals, m.terms_made = [None] * 1024, []
        m.known_traits, m.call_sites = traits, {}
        m.landmarks = zeroed(cython.NULL, layout.LANDMARKS)
        m.queues = zeroed(cython.NULL, layout.QUEUES * layout.QUEUE_SIZE)
        reserve_registers(m, 64, 64)

    def open(self, max_memory: int, poll: Callable[[], None]) -> None:
        """Take memory for a run. `poll` is called during long work, and may raise."""
        m: Machine = self.m
        capacity: Word = min(max(max_memory // 18, 1 << 14), 1 << 36)
        while not reserve_areas(m, capacity):
            if capacity < 1 << 15:
                raise MemoryError
            capacity //= 2
        m.width_changes = reserve(m, layout.COUNTED_DEPTHS + 1)
        m.finished_depth = m.width = m.shallow_steps = m.guard_failure = 0
        m.fault = m.on_trial = m.has_woken = False
        m.poll, m.error = poll, None
        self.tune(layout.SMALLEST_HEAP, 200, 64)
        self.reset(layout.DEPTH_FIRST, layout.FOREVER)

    def close(self) -> None:
        """Give the memory back. The code stays, and only `open` may be called next."""
        drop_branches(self.m)
        self.m.areas, self.m.poll = [], None

    def tune(self, smallest_heap: int, growth_percent: int, first_turn: int) -> None:
        m: Machine = self.m
        m.smallest_heap, m.growth_percent, m.first_turn = smallest_heap, growth_percent, first_turn

    def reset(
        self,
        search: int,
        depth_bound: int,
        sharing: bool = False,
        has_expressions: bool = False,
        numbers_by_value: bool = False,
        has_ledger: bool = False,
    ) -> None:
        """Empty the heap for a new search. The code and the count of steps stay."""
        m: Machine = self.m
        drop_branches(m)
        m.search, m.depth_bound, m.sharing = search, depth_bound, sharing
        m.expression_depth = 64 if has_expressions else 0
        m.numbers_by_value = numbers_by_value
        m.hp, m.heap_end = m.heap, m.heap + m.capacity - layout.HEAP_SLACK
        m.kept = m.lasting = m.heap
        m.early_answers, m.position = layout.EARLY_ANSWERS, layout.ROOT_POSITION
        m.tp, m.sp, m.highest_choice = m.trail, m.stack, m.choices
        for i in range(layout.CHOICE_SIZE):
            m.choices[i] = 0
        lower_to(m, m.choices)
        m.k = m.bag = layout.NIL_WORD
        m.ledger = new_unknown(m) if has_ledger else layout.NIL_WORD
        m.depth_offset, m.suspended, m.was_cut_off = steps_taken(m), 0, False
        m.counted_steps, m.is_wide = steps_taken(m), search == layout.BREADTH_FIRST
        set_threshold(m, 0)
        start_turn(m)

    # The program.

    def new_symbol(self, name: Name, arity: int) -> int:
        return add_symbol(self.m, name, arity, None)

    def symbol(self, name: Name, arity: int) -> int:
        return symbol_for(self.m, name, arity, None)

    def symbol_key(self, symbol: int) -> tuple[Name, int]:
        return self.m.symbol_keys[symbol]

    def static_word(self, term: Term) -> int:
        return load_term(self.m, term, None, None, True)

    def add_constant(self, word: Word) -> int:
        """The register that holds this word from now on."""
        m: Machine = self.m
        m.constant_count += 1
        reserve_registers(m, m.constant_count, 0)
        m.r[-m.constant_count] = word
        return -m.constant_count

    def code_size(self) -> int:
        return self.m.code_size

    def add_code(self, words: list[int], registers: Word, allocation: Word) -> None:
        m: Machine = self.m
        count: Word = len(words)
        if m.code_size + count >= 1 << 31:
            raise MemoryError
        if m.code_size + count > m.code_room:
            m.code = resized(m.code, 2 * (m.code_size + count))
            m.code_room = 2 * (m.code_size + count)
        for i in range(count):
            m.code[m.code_size + i] = words[i]
        m.code_size += count
        reserve_registers(m, 0, registers + 16)
        if 2 * allocation + 1024 > m.margin:
            m.margin = 2 * allocation + 1024
            if m.heap_end - m.hp < m.margin:
                raise MemoryError
            if m.heap_end - m.threshold < m.margin:
                m.threshold = m.heap_end - m.margin
                m.limit = min(m.limit, m.threshold)

    def set_entry(self, symbol: Word, address: Word) -> None:
        self.m.entries[symbol] = address
        for site in self.m.call_sites.pop(symbol, ()):
            self.m.code[site] = address

    def link(self, symbol: Word, site: int) -> int:
        """The symbol's address, for an operand at `site` that `set_entry` corrects if need be."""
        address: Word = self.m.entries[symbol]
        if address == op.COMPILE_AT:
            self.m.call_sites.setdefault(symbol, []).append(site)
        return address

    def set_landmark(self, landmark: Word, frame_header: Word) -> None:
        self.m.landmarks[landmark] = frame_header

    # Running.

    def run(self, until_step: int) -> int:
        """Run until an event, or until a step after `until_step` has been taken."""
        m: Machine = self.m
        m.slice_end = until_step
        event: Word = layout.FAULTED if m.fault else schedule(m)
        if event == layout.FAULTED:
            raise_fault(m)
        return event

    def counters(self) -> tuple[int, int, int, bool]:
        """Steps, suspended branches, the peak frontier, and whether branches have shared values."""
        m: Machine = self.m
        return steps_taken(m), m.suspended, m.peak_frontier, m.has_shared_values

    def depth(self) -> int:
        return branch_depth(self.m)

    def finished_depth(self) -> int:
        """Fair search has no open branch nearer to the root than this."""
        return self.m.finished_depth

    def has_other_branches(self) -> bool:
        return self.m.waiting > 0

    def was_cut_off(self) -> bool:
        return self.m.was_cut_off

    def collections(self) -> int:
        return self.m.collections

    def callee(self) -> int:
        return self.m.callee

    def instruction(self, length: Word) -> tuple[int, list[int]]:
        """The address of the instruction that stopped the machine, and its first words."""
        m: Machine = self.m
        return m.pc, [m.code[m.pc + i] for i in range(min(length, m.code_size - m.pc))]

    def go_to(self, address: Word) -> None:
        self.m.pc = address

    def enter(self, symbol: Word) -> None:
        self.m.callee = symbol
        self.m.pc = self.m.entries[symbol]

    def give(self, word: Word) -> None:
        self.m.r[0], self.m.pc = word, op.RETURN_AT

    # Serving requests.

    def register(self, number: Word) -> int:
        word: Word = self.m.r[number]
        return word

    def set_register(self, number: Word, word: Word) -> None:
        self.m.r[number] = word

    def load(self, term: Term, words: dict[Var, int] | None, is_call: IsCall = None) -> int:
        return load_term(self.m, term, words, is_call, False)

    def read(self, roots: list[int], words: dict[Var, int], pairs: Pairs = None) -> list[Term]:
        return read_terms(self.m, roots, words, pairs)

    def answer(self) -> tuple[Term, list[tuple[Term, Term]]]:
        """The term in register 0, and the disequalities."""
        pairs: list[tuple[Term, Term]] = []
        return read_terms(self.m, [self.m.r[0], self.m.ledger], {}, pairs)[0], pairs

    def fingerprint(self) -> int:
        """A 64-bit hash of what was read last, with its disequalities."""
        return self.m.fingerprint

    def text(self, root: Word, spell: Callable[[Term], str], most_symbols: Word) -> str | None:
        return write_prefix(self.m, root, spell, most_symbols)

    def pack(self, words: list[int]) -> int:
        size: Word = len(words)
        block: Words = new_block(self.m, size, False)
        block[0] = make_header(layout.TUPLE, size)
        for i in range(size):
            block[i + 1] = words[i]
        return word_at(block)

    def unpack(self, packed: Word) -> list[int]:
        return [cells(packed)[i + 1] for i in range(size_of(cells(packed)[0]))]

    def unify(self, left: Word, right: Word) -> bool:
        return unify_words(self.m, left, right, True)

    def leave_choice(self, address: Word, value: Word) -> None:
        """Leave an alternative one step away, so that endless ones meet the limits."""
        self.m.fuel -= 1
        push_choice(self.m, address, value, 0)

    def next_serial(self) -> int:
        return self.m.serial + 1

    def open_serials(self) -> set[int] | None:
        """The serials of all choice points, or None if some are in other branches."""
        m: Machine = self.m
        places = range(layout.SERIAL, m.cp - m.choices + layout.CHOICE_SIZE, layout.CHOICE_SIZE)
        return None if m.waiting else {m.choices[i] for i in places}

    def unwind(self) -> bool:
        return unwind_to_catch(self.m)

    def abandon_look_ahead(self) -> bool:
        """Leave a set's search that has gone beyond the value that was wanted, if there is one."""
        return stop_looking_ahead(self.m, layout.FOREVER)
