"""How many steps fair search may take in any order, before it must go on breadth-first.

A step is *shallow* if it was taken nearer to the root than every open branch is now. Breadth-first
search would have had to take it too, before any answer that is still to come. So each earns a fixed
number of steps, and the whole search stays within a multiple of breadth-first search.
"""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word
from nrw.engines.machine.runtime.choices import branch_depth, steps_taken
from nrw.engines.machine.runtime.queues import least_waiting_depth
from nrw.engines.machine.runtime.state import Machine


def count_shallow_steps(m: Machine) -> None:
    """The running branch must have no open alternative on its stack."""
    # Breadth-first search need not finish the level of its answer.
    depth: Word = min(least_waiting_depth(m), branch_depth(m)) - 1
    while m.finished_depth < min(depth, layout.COUNTED_DEPTHS):
        m.width += m.width_changes[m.finished_depth]
        m.shallow_steps += m.width
        m.finished_depth += 1
    if depth >= layout.COUNTED_DEPTHS:  # Down here, a level or a wide turn stands for one step.
        m.shallow_steps += max(depth - m.finished_depth, cython.cast(Word, m.is_wide))
        m.finished_depth = max(depth, m.finished_depth)


def allowance(m: Machine) -> Word:
    beyond: Word = min(max(m.shallow_steps - layout.LINEAR_UP_TO, 0), 1 << 30)
    earned: Word = layout.STEPS_PER_SHALLOW_STEP * m.shallow_steps + beyond * beyond // 16
    return layout.HEAD_START + earned - steps_taken(m)
