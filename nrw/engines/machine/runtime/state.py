"""The machine's memory and registers."""

from collections.abc import Callable
from mmap import mmap as Area

import cython
from cython.cimports.libc.stdlib import free

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Name, Scratch, Word, Words
from nrw.terms import Lit, Symbol, Term


@cython.final
@cython.cclass
class Machine:
    # The branch that is running. At a pause, `pc`, `k` and register 0 are all of its state.
    r: Words
    pc: Word
    k: Word
    """The continuation: a chain of immutable frames on the heap."""
    bag: Word
    callee: Word
    level: Word
    taints: Word
    """Counts what makes a value depend on the branch: choices, and reading what they decided."""
    bindings: Word
    has_woken: Flag
    met_unknown: Word

    # Steps are counted down: `stop - fuel` have been taken.
    fuel: Word
    stop: Word
    slice_end: Word
    turn_end: Word
    depth_offset: Word
    depth_bound: Word
    has_deadlines: Flag

    # Each of these areas is reserved whole, and touched only as it fills.
    areas: list[Area]
    heap: Words
    spare: Scratch
    being_collected: Word
    """During a collection, how many words of the spare half are in use."""
    hp: Words
    top: Words
    """In the checked build, the end of what has been allocated: `hp` may lag behind."""
    limit: Words
    """The machine pauses when `hp` passes this. It is lowered to ask for a pause."""
    threshold: Words
    heap_end: Words
    capacity: Word
    margin: Word
    """Room for what any stretch of code allocates between two pauses."""
    smallest_heap: Word
    growth_percent: Word
    collections: Word
    mark: Words
    """Cells below this are visible to another branch, so writing to them is trailed."""
    floor: Words
    kept: Words
    """Backtracking frees the heap down to here at most: what is below outlives the choice."""
    lasting: Words
    """A branch that has failed for good frees it down to here: no other branch sees beyond."""
    trail: Words
    tp: Words
    trail_end: Words
    choices: Words
    cp: Words
    crowded: Words
    highest_choice: Words
    choices_end: Words
    serial: Word
    stack: Words
    sp: Words
    stack_end: Words

    # Other branches.
    search: Word
    base: Words
    frozen_words: Word
    queues: Words
    waiting: Word
    tickets: Word
    rank: Word
    position: Word
    """Where this branch lies in the tree, from left to right."""
    fork: Word
    """The depth at which this branch last left an alternative to the queues."""
    is_runner: Flag
    is_wide: Flag
    has_answered: Flag
    early_answers: Word
    runners_lead: Word
    turn_start: Word
    turn_limit: Words
    switch_cost: Word
    first_turn: Word
    sharing: Flag
    """Whether a value that depends on no choice is kept for all branches."""
    has_shared_values: Flag

    # Fair search's count of steps by depth.
    width_changes: Words
    """For a depth: how many more steps were taken from it than from the one before."""
    counted_steps: Word
    finished_depth: Word
    width: Word
    shallow_steps: Word

    # A guard needs no choice point, as it calls nothing and so leaves the registers alone.
    guard_failure: Word
    guard_trail: Words
    guard_mark: Words

    ledger: Word
    """In Curry, an unknown that lists all disequalities, as even hidden ones can be impossible."""

    # A unification on trial.
    on_trial: Flag
    first_bound: Word
    first_value: Word

    # The program.
    code: Words
    code_size: Word
    code_room: Word
    register_file: Words
    constant_count: Word
    constant_room: Word
    register_room: Word
    entries: Words
    traits: Words
    """For a symbol: its rank among constructors, or its arithmetic operation."""
    successors: Words
    """For a symbol: the one with its name and one more argument, once that was needed."""
    symbol_room: Word
    symbol_numbers: dict[tuple[Name, int], int]
    symbol_keys: list[tuple[Name, int]]
    symbol_terms: list[Term | None]
    call_sites: dict[int, list[int]]
    """For a symbol that has no code yet, the operands that must be told its address."""
    known_traits: dict[Symbol, int]
    static_chunk: Words
    static_room: Word
    landmarks: Words
    small_literals: list[Lit | None]
    terms_made: list[Term]
    hashes: Words
    hash_room: Word
    fingerprint: Word
    recent_terms: Words
    """A hash table of terms that were read lately, once there has been an answer."""
    numbers_by_value: Flag
    """Whether 2 is 2.0, as it must be in a Curry program whose types are not inferred."""
    expression_depth: Word
    """How deep arithmetic looks into an operand that is a term."""

    # What the driver is told.
    fault: Flag
    error: object
    poll: Callable[[], None] | None
    effort: Word
    suspended: Word
    peak_frontier: Word
    was_cut_off: Flag

    def __dealloc__(self) -> None:
        for i in range(layout.QUEUES if self.queues else 0):
            free(cython.cast(Words, self.queues[i * layout.QUEUE_SIZE]))
        free(self.queues)
        free(self.recent_terms)
        free(self.hashes)
        free(self.code)
        free(self.register_file)
        free(self.entries)
        free(self.traits)
        free(self.successors)
        free(self.landmarks)
        while self.static_chunk:
            chunk: Words = self.static_chunk
            self.static_chunk = cython.cast(Words, cython.cast(cython.size_t, chunk[0]))
            free(chunk)
