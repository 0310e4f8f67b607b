"""Where branches wait: alternatives by rank in a binary heap, and runners in a line."""

import cython
from cython.cimports.libc.stdlib import realloc

from nrw.machine import layout
from nrw.machine.runtime.c_types import Flag, Word, Words
from nrw.machine.runtime.memory import give_up
from nrw.machine.runtime.state import Machine
from nrw.machine.runtime.words import cells, word_at


@cython.cfunc
@cython.inline
def goes_before(one: Words, other: Words) -> Flag:
    if one[layout.PRIORITY] != other[layout.PRIORITY]:
        return bool(one[layout.PRIORITY] < other[layout.PRIORITY])
    return bool(one[layout.TICKET] < other[layout.TICKET])


@cython.cfunc
def add_alternative(m: Machine, node: Words) -> cython.void:
    if m.queue_size == m.queue_room:
        larger: Words = cython.cast(Words, realloc(m.queue, (2 * m.queue_room + 64) * 8))
        if not larger:
            give_up(m)
            return
        m.queue, m.queue_room = larger, 2 * m.queue_room + 64
    node[layout.OWNERS] += 1
    # Fair search rounds a deep rank, so that neighbours run together and switching is short.
    dropped: Word = 0
    while m.search == layout.FAIR and node[layout.RANK] >> dropped >= 16:
        dropped += 1
    node[layout.PRIORITY] = node[layout.RANK] >> dropped << dropped
    m.tickets += 1
    node[layout.TICKET] = m.tickets
    hole: Word = m.queue_size
    while hole and goes_before(node, cells(m.queue[(hole - 1) >> 1])):
        m.queue[hole] = m.queue[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    m.queue[hole] = word_at(node)
    m.queue_size += 1
    m.waiting += 1


@cython.cfunc
def take_alternative(m: Machine) -> Words:
    first: Words = cells(m.queue[0])
    m.queue_size -= 1
    m.waiting -= 1
    last: Words = cells(m.queue[m.queue_size])
    hole: Word = 0
    while 2 * hole + 1 < m.queue_size:
        child: Word = 2 * hole + 1
        if child + 1 < m.queue_size and goes_before(
            cells(m.queue[child + 1]), cells(m.queue[child])
        ):
            child += 1
        if not goes_before(cells(m.queue[child]), last):
            break
        m.queue[hole] = m.queue[child]
        hole = child
    m.queue[hole] = word_at(last)
    return first


@cython.cfunc
def add_runner(m: Machine, node: Words) -> cython.void:
    node[layout.OWNERS] += 1
    node[layout.TICKET] = 0  # In the line, this is the link to the next.
    if m.first_runner:
        m.last_runner[layout.TICKET] = word_at(node)
    else:
        m.first_runner = node
    m.last_runner = node
    m.waiting += 1


@cython.cfunc
def take_runner(m: Machine) -> Words:
    node: Words = m.first_runner
    m.first_runner = cells(node[layout.TICKET])
    m.waiting -= 1
    return node
