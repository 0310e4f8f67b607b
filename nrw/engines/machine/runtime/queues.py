"""Where branches wait: in queues that give the least key first, and the oldest of equal keys.

Many nodes have the same key, so those stand in a linked line. A binary heap holds only the first of
each line, as (key, ticket, node), and that node's PREVIOUS is minus its place there. A new node
joins the last line for its key if a small hash table still knows its end, or else starts another.
"""

import cython
from cython.cimports.libc.stdlib import realloc
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.memory import give_up
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import cells, word_at


def queue_at(m: Machine, queue: Word) -> Words:
    return m.queues + queue * layout.QUEUE_SIZE


def line_count(m: Machine, queue: Word) -> Word:
    return queue_at(m, queue)[layout.HEAP_SIZE]


def heap_entry(m: Machine, queue: Word, place: Word) -> Words:
    """Places count from 1. Place 0 holds an entry while it is moved."""
    return cells(queue_at(m, queue)[layout.HEAP_ENTRIES]) + 3 * place


def links_of(node: Word, queue: Word) -> Words:
    return cells(node) + layout.LINKS + (0 if queue == layout.BY_DEPTH else layout.LINKS_SIZE)


def end_of_line(m: Machine, queue: Word, key: Word) -> Words:
    return queue_at(m, queue) + layout.LAST_NODES + key % layout.OPEN_LINES


def goes_before(one: Words, other: Words) -> Flag:
    return bool(one[0] < other[0] or (one[0] == other[0] and one[1] < other[1]))


@cython.inline
def copy_entry(entries: Words, queue: Word, source: Word, target: Word) -> Word:
    memcpy(entries + 3 * target, entries + 3 * source, 24)
    links_of(entries[3 * target + 2], queue)[layout.PREVIOUS] = -target
    return source


def fill_hole(m: Machine, queue: Word, hole: Word) -> None:
    """Move a hole up or down the heap to where the entry at place 0 belongs, and put that there."""
    entries: Words = heap_entry(m, queue, 0)
    size: Word = line_count(m, queue)
    while hole > 1 and goes_before(entries, entries + 3 * (hole >> 1)):
        hole = copy_entry(entries, queue, hole >> 1, hole)
    while 2 * hole <= size:
        child: Word = 2 * hole
        if child < size and goes_before(entries + 3 * child + 3, entries + 3 * child):
            child += 1
        if not goes_before(entries + 3 * child, entries):
            break
        hole = copy_entry(entries, queue, child, hole)
    copy_entry(entries, queue, 0, hole)


def enqueue(m: Machine, queue: Word, key: Word, node: Word) -> Flag:
    links: Words = links_of(node, queue)
    end: Words = end_of_line(m, queue, key)
    links[layout.KEY], links[layout.NEXT], links[layout.PREVIOUS] = key, 0, end[0]
    if end[0] and links_of(end[0], queue)[layout.KEY] == key:
        links_of(end[0], queue)[layout.NEXT] = node
        end[0] = node
        return True
    fields: Words = queue_at(m, queue)
    if fields[layout.HEAP_SIZE] + 1 >= fields[layout.HEAP_ROOM]:
        room: Word = 2 * fields[layout.HEAP_ROOM] + 64
        larger: Words = cython.cast(Words, realloc(heap_entry(m, queue, 0), room * 24))
        if not larger:
            return give_up(m)
        fields[layout.HEAP_ENTRIES], fields[layout.HEAP_ROOM] = word_at(larger), room
    m.tickets += 1
    entry: Words = heap_entry(m, queue, 0)
    entry[0], entry[1], entry[2], end[0] = key, m.tickets, node, node
    fields[layout.HEAP_SIZE] += 1
    fill_hole(m, queue, fields[layout.HEAP_SIZE])
    return True


def dequeue(m: Machine, queue: Word, node: Word) -> None:
    links: Words = links_of(node, queue)
    before: Word = links[layout.PREVIOUS]
    after: Word = links[layout.NEXT]
    if end_of_line(m, queue, links[layout.KEY])[0] == node:
        end_of_line(m, queue, links[layout.KEY])[0] = max(before, 0)
    if after:
        links_of(after, queue)[layout.PREVIOUS] = before
    if before > 0:
        links_of(before, queue)[layout.NEXT] = after
    elif after:
        heap_entry(m, queue, -before)[2] = after
    else:
        memcpy(heap_entry(m, queue, 0), heap_entry(m, queue, line_count(m, queue)), 24)
        queue_at(m, queue)[layout.HEAP_SIZE] -= 1
        if -before <= line_count(m, queue):
            fill_hole(m, queue, -before)


def add_waiting_branch(m: Machine, node: Words, depth: Word, queue: Word) -> None:
    """Every branch waits by depth. Under fair search it waits in the other queue as well."""
    if not enqueue(m, layout.BY_DEPTH, depth, word_at(node)):
        return
    node[layout.OWNERS] += 1
    node[layout.QUEUE] = layout.BY_DEPTH
    m.waiting += 1
    # A high rank is rounded, so that neighbours run together and switching is short.
    rank: Word = node[layout.RANK] if queue == layout.ALTERNATIVES else 0
    dropped: Word = 0
    while rank >> dropped >= 16:
        dropped += 1
    if m.search == layout.FAIR and enqueue(m, queue, rank >> dropped << dropped, word_at(node)):
        node[layout.QUEUE] = queue


def take_waiting_branch(m: Machine, queue: Word) -> Words:
    node: Word = heap_entry(m, queue, 1)[2]
    dequeue(m, layout.BY_DEPTH, node)
    if cells(node)[layout.QUEUE] != layout.BY_DEPTH:
        dequeue(m, cells(node)[layout.QUEUE], node)
    m.waiting -= 1
    return cells(node)


def least_waiting_depth(m: Machine) -> Word:
    return heap_entry(m, layout.BY_DEPTH, 1)[0] if m.waiting else layout.FOREVER
