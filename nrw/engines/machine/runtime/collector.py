"""A copying collector that also shortens the trail.

It undoes all bindings, and then traces the tree of branches from its root. When it comes to a
node, all that the node's ancestors can see has been copied. So a trail entry for a cell that has
not been copied concerns no other branch: the binding is made for good, and the entry is dropped.
"""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.branches import (
    freeze,
    height_of,
    move_to,
    parent_of,
    release,
    thaw,
)
from nrw.engines.machine.runtime.c_types import Flag, Word, Words
from nrw.engines.machine.runtime.memory import ask_budget, give_up
from nrw.engines.machine.runtime.queues import heap_entry, line_count, links_of
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import (
    cell_of,
    cells,
    is_header,
    is_pointer,
    is_ref,
    size_of,
    tag_of,
    word_at,
)


def lies_in(word: Word, space: Words, capacity: Word) -> Flag:
    return word_at(space) <= word < word_at(space + capacity)


def trace(m: Machine, roots: Words, count: Word) -> Flag:
    """Copy all that some slots reach, and point them at the copies."""
    old: Words = m.spare
    capacity: Word = m.capacity
    free_space: Words = m.hp
    scan: Words = free_space
    next_poll: Words = scan + 0x400000
    slot: Words = roots
    end: Words = roots + count
    while True:
        while slot < end:
            word: Word = slot[0]
            while is_pointer(word) and lies_in(word, old, capacity):
                block: Words = cells(word - tag_of(word))
                content: Word = block[0]
                if is_header(content):
                    size: Word = size_of(content)
                    free_space[0] = content
                    for i in range(1, size + 1):
                        free_space[i] = block[i]
                    content = block[0] = word_at(free_space) + tag_of(word)
                    free_space += size + 1
                    word = content
                    break
                word = content
            slot[0] = word
            slot += 1
        if scan == free_space:
            m.hp = free_space
            return True
        if scan > next_poll:
            next_poll = scan + 0x400000
            if not ask_budget(m):
                return False
        slot = scan + 1
        scan = end = slot + size_of(scan[0])


def trace_entries(m: Machine, node: Words) -> Flag:
    entries: Words = node + layout.NODE_SIZE
    kept: Word = 0
    for i in range(0, node[layout.TRAIL_SIZE], 2):
        cell: Words = cells(entries[i])
        value: Word = entries[i + 1]
        if is_header(value):
            continue  # A note that a term is ground can be made again.
        if is_header(cell[0]):
            if is_ref(value) and cell_of(value)[0] == layout.CONDITIONAL_HEADER:
                value = cell_of(value)[1]
            cell[0] = value
        elif is_ref(cell[0]) and lies_in(cell[0], m.heap, m.capacity):
            entries[kept], entries[kept + 1] = word_at(cell_of(cell[0])), value
            kept += 2
    node[layout.TRAIL_SIZE] = kept
    for i in range(1, kept, 2):
        if is_pointer(entries[i]) and not trace(m, entries + i, 1):
            return False
    return True


def link_upwards(node: Words, top: Words) -> None:
    """Put a node and its ancestors on their parents' lists of children, below a stand-in root."""
    while not node[layout.SIBLING]:
        parent: Words = parent_of(node) if parent_of(node) else top
        node[layout.SIBLING] = parent[layout.CHILD] or word_at(top)  # `top` ends every list.
        parent[layout.CHILD] = word_at(node)
        node = parent


def trace_branches(m: Machine, top: Words) -> Word:
    """Trace the linked nodes, parents first. Gives their size in words, or -1."""
    total: Word = 0
    todo: Words = cells(top[layout.CHILD])
    while todo != top:
        node: Words = todo
        todo, node[layout.SIBLING] = cells(node[layout.SIBLING]), 0
        if not trace_entries(m, node):
            return -1
        child: Words = cells(node[layout.CHILD])
        node[layout.CHILD] = 0
        node[layout.HEIGHT] = height_of(parent_of(node)) + 1
        total += layout.NODE_SIZE + node[layout.TRAIL_SIZE]
        if node[layout.PENDING] or cells(child[layout.SIBLING]) != top:
            if not (trace(m, node + layout.CONTINUATION, 2) and trace(m, node + layout.BAG, 1)):
                return -1
        elif not node[layout.TRAIL_SIZE]:
            child[layout.PARENT] = node[layout.PARENT]
            node[layout.PARENT] = 0
            release(m, node)
        while child and child != top:
            following: Words = cells(child[layout.SIBLING])
            child[layout.SIBLING] = word_at(todo)
            todo, child = child, following
    return total


def set_threshold(m: Machine, live: Word) -> None:
    """Leave room in proportion to what is live, so that collecting costs a fixed share."""
    room: Word = max(m.smallest_heap, live * m.growth_percent // 100)
    room = max(room, min(3 * room, 6 * live, 64 * m.smallest_heap))
    left: Word = m.heap_end - m.hp - m.margin
    if left < (m.hp - m.heap) // 8:
        give_up(m)
    else:
        # The branches outside the heap need their part of the limit too.
        m.limit = m.threshold = m.hp + min(room, max(left - m.frozen_words, left // 2))


def collect(m: Machine) -> None:
    switch_cost: Word = m.switch_cost
    tip: Words = freeze(m)
    if not tip:
        return
    tip[layout.OWNERS] += 1
    move_to(m, cython.NULL)
    top: Words = m.stack
    top[layout.CHILD], top[layout.SIBLING] = 0, word_at(top)
    link_upwards(tip, top)
    for place in range(1, line_count(m, layout.BY_DEPTH) + 1):
        node: Word = heap_entry(m, layout.BY_DEPTH, place)[2]
        while node:
            link_upwards(cells(node), top)
            node = links_of(node, layout.BY_DEPTH)[layout.NEXT]

    m.heap, m.spare, m.being_collected = m.spare, m.heap, m.hp - m.heap
    m.hp, m.heap_end = m.heap, m.heap + m.capacity - layout.HEAP_SLACK
    nodes: Word = trace_branches(m, top) if trace(m, cython.address(m.ledger), 1) else -1
    m.being_collected = 0
    if nodes >= 0:
        thaw(m, tip)
        set_threshold(m, nodes + (m.hp - m.heap))
    release(m, tip)
    m.switch_cost = switch_cost
    m.collections += 1
