"""What lazy and eager code share. A definitional tree's slots are the registers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from nrw.engines.machine import layout
from nrw.engines.machine.compiler.assembler import Assembler, Label, Target
from nrw.engines.machine.compiler.program import Program
from nrw.rules.trees import Branch, Leaf, Tree
from nrw.terms import App, Symbol

Known: TypeAlias = dict[tuple[str, tuple[int, ...]], int]
"""The register that already holds a symbol applied to some registers."""


def dispatch(
    program: Program, code: Assembler, branch: Branch, otherwise: Target, unevaluated: Target
) -> list[Label]:
    """Emit a branch's CASE, and give the labels of its cases in order."""
    labels = {program.key(case.example): Label() for case in branch.cases.values()}
    code.case(branch.slot, branch.slot_count, labels, otherwise, unevaluated)
    return list(labels.values())


def placed_cases(code: Assembler, branch: Branch, labels: list[Label]) -> Iterator[Tree]:
    """Each case's tree, once the code stands where that is to be emitted."""
    for label, (_, child) in zip(labels, branch.cases.values(), strict=True):
        code.place(label, defines=range(branch.slot_count, child.slot_count))
        yield child


def matched_terms(leaf: Leaf) -> Known:
    """The parts of the left side, which the right side need not build again."""
    return {
        (example.name, tuple(range(first, first + len(example.args)))): slot
        for _, slot, example, first in leaf.cases_taken()
        if slot >= 0 and example.args
    }


def construct(program: Program, code: Assembler, term: App, args: list[int], known: Known) -> int:
    key = (term.name, tuple(args))
    if key not in known:
        known[key] = code.build(layout.STRUCT, program.header(term.symbol), args)
    return known[key]


def give_itself(program: Program, code: Assembler, symbol: Symbol) -> None:
    """Return the call as a term: it is a constructor's, or no rule applies to it."""
    if symbol[1]:
        code.give_new(program.symbol(symbol), range(symbol[1]))
    else:
        code.give(program.constant(App(symbol[0])))
