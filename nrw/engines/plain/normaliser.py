"""The plain rewriting that a branch needs between its narrowing steps."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from nrw.engines.plain.agenda import Branch
from nrw.engines.plain.values import Values
from nrw.engines.steps import SIDES
from nrw.engines.streams.stream import Pause, Stream
from nrw.linked import items
from nrw.rewriting.derivation import TraceStep
from nrw.rewriting.rewriter import Rewriter
from nrw.terms import App
from nrw.trampoline import Recursion, pausing

T = TypeVar("T")


def after(work: Recursion[T], then: Callable[[T], Stream]) -> Stream:
    """Do some rewriting that may never end, taking turns with the other branches."""
    pauses = pausing(work)

    def resume() -> Stream:
        try:
            next(pauses)
        except StopIteration as returned:
            return then(returned.value)
        return Pause(resume)

    return resume()


def has_normal_bindings(rewriter: Rewriter, values: Values, branch: Branch) -> Recursion[bool]:
    """Whether what was taken for a constructor term, or for a normal form, still is one."""
    if not values.is_value(branch.state.resolve(App(SIDES, tuple(items(branch.values))))):
        return False
    for binding in map(branch.state.resolve, branch.irreducible):
        if not values.is_value(binding) and not (
            yield rewriter.asking(rewriter.is_normal, binding)
        ):
            return False
    return True


def normalised(rewriter: Rewriter, branch: Branch) -> Recursion[Branch]:
    """The branch with the current equation in normal form."""
    pairs, record = branch.current, branch.record
    for index, pair in enumerate(pairs):
        sides = list(pair.sides)
        for side in (1,) if pair.kind == "oriented" else (1, 2):
            steps: list[TraceStep] = []
            sides[side - 1] = yield rewriter.reducing(
                rewriter.focus(sides[side - 1]), steps.append if record else None
            )
            for step in steps:
                above = pair.position(side)
                rewrites = [r._replace(position=above + r.position) for r in step.rewrites]
                record = record and record.after(rewrites, {})
        if any(new is not old for new, old in zip(sides, pair.sides, strict=True)):
            normal = sides[0], sides[1]
            pairs[index] = pair._replace(sides=normal, skeletons=normal, waiting=None)
    return branch._replace(agenda=(*pairs, *branch.agenda[len(pairs) :]), record=record)
