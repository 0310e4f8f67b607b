"""The tree of branches that are not running. They share one heap.

A node is a frozen choice point with the trail entries that lead to it from its parent. An entry
holds whichever content its cell does not have, so swapping the two both undoes and redoes it.
"""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.choices import fill_choice, load_choice, lower_to, steps_taken
from nrw.engines.machine.runtime.memory import give_up, new_words
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.words import cells, word_at


def parent_of(node: Words) -> Words:
    return cells(node[layout.PARENT])


@cython.inline
def height_of(node: Words) -> Word:
    height: Word = node[layout.HEIGHT] if node else 0
    return height


def release(m: Machine, node: Words) -> None:
    while node:
        node[layout.OWNERS] -= 1
        if node[layout.OWNERS]:
            return
        parent: Words = parent_of(node)
        m.frozen_words -= node[layout.WORDS_TAKEN]
        free(node)
        node = parent


def set_base(m: Machine, node: Words) -> None:
    if node:
        node[layout.OWNERS] += 1
    release(m, m.base)
    m.base = node


def freeze(m: Machine) -> Words:
    """Turn the choice points, and then the paused branch itself, into a chain of nodes.

    The last is returned and is the new base. Its PRIVATE says how many come before it.
    """
    tip: Words = m.cp + layout.CHOICE_SIZE
    fill_choice(m, tip, m.pc, m.r[0])
    tip[layout.HEAP_MARK] = tip[layout.SERIAL] = 0
    tip[layout.INSIDE] = 1
    choice: Words = m.choices
    count: Word = 0
    while choice < tip:
        start: Word = choice[layout.TRAIL_SIZE]
        choice += layout.CHOICE_SIZE
        size: Word = choice[layout.TRAIL_SIZE] - start
        node: Words = new_words(layout.NODE_SIZE + size)
        if not node:
            give_up(m)
            return node
        memcpy(node, choice, layout.CHOICE_SIZE * 8)
        memcpy(node + layout.NODE_SIZE, m.trail + start, size * 8)
        node[layout.TRAIL_SIZE], node[layout.WORDS_TAKEN] = size, layout.NODE_SIZE + size
        m.frozen_words += layout.NODE_SIZE + size
        node[layout.PARENT] = word_at(m.base)
        node[layout.HEIGHT] = height_of(m.base) + 1
        node[layout.OWNERS] = node[layout.PENDING] = 1
        node[layout.PRIVATE] = count
        node[layout.BINDING_COUNT] = m.bindings
        node[layout.BAG] = m.bag if choice == tip else layout.NIL_WORD
        node[layout.CHILD] = node[layout.SIBLING] = 0
        m.base = node  # The old base's owner is now this node.
        count += 1
    m.switch_cost += count + (m.tp - m.trail) // 2
    m.cp, m.tp = m.choices, m.trail
    return m.base


@cython.inline
def swap_entry(entry: Words) -> None:
    cell: Words = cells(entry[0])
    cell[0], entry[1] = entry[1], cell[0]


def move_to(m: Machine, target: Words) -> None:
    """Undo up to the common ancestor of the base and the target, and redo down the other side."""
    up: Words = m.base
    down: Words = target
    path: Words = cython.NULL
    while up != down:
        if height_of(up) >= height_of(down):
            for i in range(up[layout.TRAIL_SIZE] - 2, -1, -2):
                swap_entry(up + layout.NODE_SIZE + i)
            m.switch_cost += 1 + up[layout.TRAIL_SIZE] // 2
            up = parent_of(up)
        else:
            down[layout.CHILD] = word_at(path)
            path, down = down, parent_of(down)
    while path:
        for i in range(0, path[layout.TRAIL_SIZE], 2):
            swap_entry(path + layout.NODE_SIZE + i)
        m.switch_cost += 1 + path[layout.TRAIL_SIZE] // 2
        down, path = path, cells(path[layout.CHILD])
        down[layout.CHILD] = 0
    set_base(m, target)


def thaw(m: Machine, tip: Words) -> None:
    """Run the branch that ends in this node, with its private choice points back on the stack."""
    move_to(m, tip)
    load_choice(m, tip)
    m.bag, m.bindings = tip[layout.BAG], tip[layout.BINDING_COUNT]
    m.depth_offset = steps_taken(m) - tip[layout.DEPTH]
    tip[layout.PENDING] = 0
    top: Words = m.choices
    if tip[layout.INSIDE]:
        count: Word = tip[layout.PRIVATE]
        size: Word = 0
        node: Words = tip
        for _ in range(count + 1):
            size += node[layout.TRAIL_SIZE]
            node = parent_of(node)
        m.tp = m.trail + size
        top += count * layout.CHOICE_SIZE
        node = tip
        for i in range(count + 1, 0, -1):
            choice: Words = m.choices + i * layout.CHOICE_SIZE
            memcpy(choice, node, layout.CHOICE_SIZE * 8)
            choice[layout.TRAIL_SIZE], choice[layout.HEAP_MARK] = size, word_at(m.hp)
            size -= node[layout.TRAIL_SIZE]
            memcpy(m.trail + size, node + layout.NODE_SIZE, node[layout.TRAIL_SIZE] * 8)
            node = parent_of(node)
        set_base(m, node)
    m.kept = m.lasting = m.hp
    m.floor = m.hp if m.waiting else cython.NULL
    if not m.waiting:
        set_base(m, cython.NULL)  # Nobody is left to undo it for.
    lower_to(m, top)
