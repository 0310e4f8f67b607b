"""Lets fair search take branches of equal standing from left to right, so that switches are short.

A branch owns an interval, which each choice halves. Its *position* is the middle, and so the lowest
bit of that is half the length. After 58 choices positions tie, and the older branch goes first.
"""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.queues import end_of_line, heap_entry, links_of, queue_at
from nrw.engines.machine.runtime.sorting import merge_sort
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import cells, make_small, word_at


@cython.inline
def position_after(m: Machine, choices: Word, quarter: Word) -> Word:
    """Below so many choices, all to the left but perhaps the last: 1 is left, and 3 is right."""
    half: Word = m.position & -m.position
    return m.position - half + max(quarter * (half >> min(choices, 63)), 1)


def sort_first_line(m: Machine, queue: Word) -> None:
    """It is looked at again only for a greater key, or after as many turns as it was long."""
    fields: Words = queue_at(m, queue)
    first: Words = heap_entry(m, queue, 1)
    fields[layout.SORTED_COUNT] -= 1
    if fields[layout.SORTED_COUNT] > 0 and first[0] <= fields[layout.SORTED_KEY]:
        return
    pairs: Words = m.sp
    count: Word = 0
    node: Word = first[2]
    while node and 4 * count < m.stack_end - pairs:
        pairs[2 * count], pairs[2 * count + 1] = node, make_small(cells(node)[layout.POSITION])
        node, count = links_of(node, queue)[layout.NEXT], count + 1
    fields[layout.SORTED_KEY], fields[layout.SORTED_COUNT] = first[0], count
    if node or count < layout.LONG_LINE:
        return
    end: Words = end_of_line(m, queue, first[0])
    is_open: Flag = end[0] == pairs[2 * count - 2]
    items: Words = pairs + 2 * count
    for i in range(count):
        items[i] = word_at(pairs + 2 * i)
    items = merge_sort(m, items, items + count, count, layout.TUPLE_HEADER)
    first[2], node = cells(items[0])[0], -1  # The first of a line has minus its place in the heap.
    for i in range(count):
        links: Words = links_of(cells(items[i])[0], queue)
        links[layout.PREVIOUS], node = node, cells(items[i])[0]
        links[layout.NEXT] = cells(items[i + 1])[0] if i + 1 < count else 0
    if is_open:
        end[0] = node
