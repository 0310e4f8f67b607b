"""Starting a call, and keeping its value where the right branches see it.

A thunk is *pure* if its evaluation meets no variable, choice, encapsulation or heap entry. That is
the same in every branch, so the first to finish it writes its value in place for all the others.
"""

from __future__ import annotations

from nrw.engines.graphs.evaluation import Evaluation, Next, Stack, is_frame_of
from nrw.engines.graphs.graph import Owner, Thunk, Value
from nrw.rules.primitives import ADD, DIV, MOD, MULTIPLY, QUOT, REM, SUBTRACT

_WITHOUT_STEPS = frozenset({ADD, SUBTRACT, MULTIPLY, DIV, MOD, QUOT, REM})
"""To share the value of one of these shortens no derivation."""


def enter(evaluation: Evaluation, thunk: Thunk) -> Next:
    args, stack, owner = thunk.args, evaluation.stack, evaluation.owner
    assert stack
    outer = stack[1] if stack[0] is update and type(stack[1]) is Thunk else None
    if thunk.owner is not owner:
        if outer and not evaluation.pure_updates:
            _merge_updates(evaluation, outer, stack[2])
        if evaluation.race is None and evaluation.program.across_branches:
            place = evaluation.stack, evaluation.sparks, evaluation.heap, evaluation.pure_updates
            evaluation.race = (thunk, *place)
        evaluation.heap = evaluation.heap.set(thunk, owner.level + 1)
    elif outer:  # One update does for both, so a loop takes no stack.
        thunk.value, thunk.args = outer, ()
        return thunk.function(evaluation, args)
    else:
        thunk.value, thunk.args = owner.level + 1, ()
    evaluation.then(thunk, update, thunk)
    evaluation.pure_updates += evaluation.program.across_branches
    return thunk.function(evaluation, args)


def _merge_updates(evaluation: Evaluation, inner: Thunk, below: Stack) -> None:
    """Let the lowest update of a row do for all, or each choice of a chain would leave frames."""
    while is_frame_of(below, update) and inner not in evaluation.waiting:
        if inner.owner is evaluation.owner:
            inner.value = below[1]
        else:
            evaluation.heap = evaluation.heap.set(inner, below[1])
        evaluation.stack, inner, below = below, below[1], below[2]


def update(evaluation: Evaluation, head: Value, thunk: Thunk) -> Next:
    is_pure = evaluation.pure_updates > 0
    evaluation.pure_updates -= is_pure
    if thunk.owner is evaluation.owner:
        thunk.value = head
    elif is_pure:
        head = _published(evaluation, thunk, head)
    else:
        evaluation.heap = evaluation.heap.set(thunk, head)
    if evaluation.waiting:
        evaluation.wake(thunk)
    return head


def _published(evaluation: Evaluation, thunk: Thunk, head: Value) -> Value:
    """The first value stands, so that all branches share the same thunks inside it."""
    if thunk in evaluation.heap:
        evaluation.heap = evaluation.heap.delete(thunk)
    if evaluation.race and evaluation.race[0] is thunk:
        evaluation.race = None
    if isinstance(thunk.value, int | None):
        thunk.value, thunk.args = head, ()
        evaluation.owner = Owner(evaluation.owner.level)  # Others can now see what it made.
        budget = evaluation.program.shared_in
        if budget and evaluation.program.symbol_of(thunk.function) not in _WITHOUT_STEPS:
            budget.has_shared_values = True
    return thunk.value
