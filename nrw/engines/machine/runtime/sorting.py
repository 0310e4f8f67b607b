"""Prolog's sorts, as a stable merge sort on the scratch stack."""

import cython

from nrw.engines.machine import layout
from nrw.engines.machine.runtime.c_types import Word, Words
from nrw.engines.machine.runtime.functional import true_if
from nrw.engines.machine.runtime.logic import list_length, standard_order
from nrw.engines.machine.runtime.memory import heap_has, new_pair, stack_has
from nrw.engines.machine.runtime.numbers import outcome_of
from nrw.engines.machine.runtime.state import Machine
from nrw.engines.machine.runtime.trail import deref
from nrw.engines.machine.runtime.unifier import unify_words
from nrw.engines.machine.runtime.words import are_small, cells, key_of


@cython.inline
def order_items(m: Machine, left: Word, right: Word, pair_header: Word) -> Word:
    if pair_header:
        left, right = cells(left)[1], cells(right)[1]
    return outcome_of(left, right) if are_small(left, right) else standard_order(m, left, right)


def merge_sort(m: Machine, items: Words, spare: Words, count: Word, pair_header: Word) -> Words:
    """Gives whichever of the two arrays ends up sorted."""
    width: Word = 1
    while width < count and not m.fault:
        start: Word = 0
        while start < count:
            left: Word = start
            middle: Word = min(start + width, count)
            right: Word = middle
            end: Word = min(middle + width, count)
            for i in range(start, end):
                if left < middle and (
                    right == end
                    or order_items(m, items[left], items[right], pair_header) != layout.IS_GREATER
                ):
                    spare[i], left = items[left], left + 1
                else:
                    spare[i], right = items[right], right + 1
            start = end
        items, spare, width = spare, items, 2 * width
    return items


def run_sort(m: Machine, drops_repeats: Word, pair_header: Word, otherwise: Word) -> Word:
    """Sort register 0 into register 1. With a header, items are such pairs, sorted by key."""
    rest: Word = deref(m, m.r[0])
    count: Word = list_length(m, rest)
    bottom: Words = m.sp
    if count < 0 or not (stack_has(m, bottom, 2 * count) and heap_has(m, 3 * count)):
        return otherwise
    for i in range(count):
        bottom[i], rest = deref(m, cells(rest)[1]), deref(m, cells(rest)[2])
        if pair_header and key_of(bottom[i]) != pair_header:
            return otherwise
    m.sp = bottom + 2 * count
    items: Words = merge_sort(m, bottom, bottom + count, count, pair_header)
    for i in range(count - 1, -1, -1):
        if not (
            drops_repeats and i and order_items(m, items[i - 1], items[i], 0) == layout.IS_EQUAL
        ):
            rest = new_pair(m, layout.CONS, items[i], rest)
    m.sp = bottom
    return true_if(m, unify_words(m, m.r[1], rest, True))
