"""The numbers that the compiler and the runtime agree on. The build folds them into the C code.

A word has 64 bits, and its low three are a tag:

    STRUCT  address of [header, arguments...]: a constructor term, a number too big, or a frame
    REF     address of a cell. While the cell holds a header it is an unknown or an unevaluated
            call, with the arguments behind it. Later it holds the value. It is written only once.
    ATOM    symbol << 32
    INT     value << 3
    HEADER  symbol << 32 | size << 8 | flags. A frame has its return point for a symbol.
"""

TAG_MASK = 7
STRUCT, REF, ATOM, INT, HEADER = 0, 1, 2, 4, 6  # The frequent tests each need one bit.
MAX_SIZE = (1 << 24) - 1
MAX_SMALL = (1 << 60) - 1
LIMB_MASK = (1 << 56) - 1
FOREVER = MAX_SMALL
HEAP_SLACK = 256
"""Words that an instruction may allocate without asking."""
EARLY_ANSWERS = 1000
COST_OF_A_CHOICE = 8
"""In steps, to a runner that leaves one open: what only fans out gets little time."""
HEAD_START, STEPS_PER_SHALLOW_STEP, LINEAR_UP_TO = 900, 15, 100_000
"""The terms of fair search's allowance: see `runtime/allowance.py`."""
COUNTED_DEPTHS = 1 << 17
RECENT_TERMS = 1 << 13
SMALLEST_HEAP = 1 << 16
WORDS_PER_STEP = 256
"""Walking a cyclic term takes no steps, so allocation uses up a turn too, at this rate."""

GROUND = 8
"""The term holds no unknown and no call, given the bindings of this branch."""
SOLID = 16
"""It is ground without any binding, and so in every branch."""
BUSY = 32
"""A waiting branch is evaluating this call on behalf of all."""
INDIRECT = 64
"""The cell stands for its one argument."""
SEEN = 128
"""While a term is read back: the rest of this header is the place of the Python term."""
FLAGS = GROUND | SOLID | BUSY

# Symbols with a fixed number. The order of the first five matters.
(
    UNBOUND, ATTRIBUTED, CONDITIONAL, MATCHED, BLACKHOLE, FLOAT, BIG, TUPLE, RESUME,
    NIL, CONS, TRUE, FALSE, LESS, EQUAL, GREATER,
    OUTER, FAILURE, DONE, STUCK, ALL_FOUND, MORE_TO_FIND, NEEDS_OUTER, MUST_WAIT, STRICT_EQUAL,
) = range(25)  # fmt: skip

LOOSE_HEADER = HEADER
"""Of an unknown that is in no structure, and so needs no occurs check."""
UNBOUND_HEADER = BUSY | HEADER
ATTRIBUTED_HEADER = ATTRIBUTED << 32 | 1 << 8 | HEADER
CONDITIONAL_HEADER = CONDITIONAL << 32 | 1 << 8 | INDIRECT | HEADER
MATCHED_HEADER = MATCHED << 32 | 1 << 8 | INDIRECT | HEADER
BLACKHOLE_HEADER = BLACKHOLE << 32 | HEADER
FLOAT_HEADER = FLOAT << 32 | 2 << 8 | GROUND | SOLID | HEADER
CONS_HEADER = CONS << 32 | 2 << 8 | HEADER
TUPLE_HEADER = TUPLE << 32 | HEADER
FAILURE_HEADER = FAILURE << 32 | 1 << 8 | HEADER
"""Of a call that has failed. Its argument is how many searches further out that happened."""
UPDATE_HEADER = 3 << 8 | HEADER
"""Of the frame [parent, call, taints] that stores a call's value in its cell."""
NIL_WORD, TRUE_WORD, FALSE_WORD = NIL << 32 | ATOM, TRUE << 32 | ATOM, FALSE << 32 | ATOM
YIELDED_WORD = LESS << 32 | ATOM
"""What a side of `&` reports if it stepped aside and could have gone on."""
WAITER = NIL_WORD
"""Among an unknown's disequalities, says that a side of `&` waits for it."""

# What kind of term a word is, as bits for the type tests, in the standard order of terms.
IS_UNBOUND, IS_FLOAT, IS_INTEGER, IS_TEXT, IS_NIL, IS_ATOM, IS_COMPOUND = 1, 2, 4, 8, 16, 32, 64

# What a term holds.
HAS_SOUGHT, HAS_UNKNOWN, HAS_CALL = 1, 2, 4

# The outcomes of a comparison, as bits, so that a mask is a relation.
IS_LESS, IS_EQUAL, IS_GREATER = 1, 2, 4

# A choice point. A frozen one goes on with the fields of a node, and then its trail entries. What a
# switch of branches reads comes last, beside those entries.
(
    RESUME_AT, CONTINUATION, VALUE, TRAIL_SIZE, HEAP_MARK, SERIAL, INSIDE, DEPTH, TAINTS,
    PENDING, PRIVATE, BAG, BINDING_COUNT, RANK, FORK, QUEUE, POSITION, LINKS,
) = range(18)  # fmt: skip
CHOICE_SIZE = PENDING
KEY, NEXT, PREVIOUS, LINKS_SIZE = range(4)
"""From LINKS on, a node has these for the queue BY_DEPTH, and again for its other queue."""
SIBLING = LINKS + 2 * LINKS_SIZE
WORDS_TAKEN, OWNERS, PARENT, HEIGHT, CHILD, NODE_SIZE = range(SIBLING + 1, SIBLING + 7)

# The queues of waiting branches, and the fields of each.
BY_DEPTH, ALTERNATIVES, RUNNERS, QUEUES = range(4)
HEAP_ENTRIES, HEAP_SIZE, HEAP_ROOM, SORTED_KEY, SORTED_COUNT, LAST_NODES = range(6)
OPEN_LINES = 251
LONG_LINE = 256
ROOT_POSITION = 1 << 58
"""See `runtime/neighbours.py`."""
QUEUE_SIZE = LAST_NODES + OPEN_LINES

# The bag in which `findall` or a set function gathers results.
BAG_OUTER, BAG_SERIAL, BAG_ITEMS, BAG_COUNT, BAG_SKIP, BAG_START, BAG_DEADLINE = range(1, 8)
BAG_OUTCOME, BAG_NEEDS, BAG_SCOPE, BAG_FAILURE, BAG_UNKNOWNS, BAG_LEDGER = range(8, 14)
BAG_SIZE = 13

FAIR, DEPTH_FIRST, BREADTH_FIRST, DEEPENING = range(4)

# Why the machine stopped.
PAUSED, EXHAUSTED, ANSWERED, NEEDS_CODE, NEEDS_PYTHON, FAULTED = range(6)

# Frames that the runtime must recognise.
AT_MATCH, AT_ATTEMPT, AT_VALUES, AT_ARGUMENT, AT_CATCH, AT_ROOT, LANDMARKS = range(7)
IN_ARGUMENT = 1 << 58
"""A bit of `taints`, and so saved with every choice: there may be an AT_ARGUMENT frame."""

# Arithmetic. 0 is an operation that only Python knows.
(
    PLUS, MINUS, TIMES, QUOTIENT, REMAINDER, FLOOR_DIVIDE, MODULO, DIVIDE, MINIMUM, MAXIMUM,
    SHIFT_LEFT, SHIFT_RIGHT, BIT_AND, BIT_OR, BIT_XOR, NEGATE, ABSOLUTE, IDENTITY, ORDERING,
    POWER, GCD, TRUNCATE, FLOOR, CEILING, TO_FLOAT, ROOT, EXP, LOG, SINE, COSINE, ARC_TANGENT,
) = range(1, 32)  # fmt: skip


def header(symbol: int, size: int) -> int:
    return symbol << 32 | size << 8 | HEADER


def atom(symbol: int) -> int:
    return symbol << 32 | ATOM


def small(value: int) -> int:
    return value << 3 | INT
