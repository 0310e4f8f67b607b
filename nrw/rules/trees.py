"""Definitional trees, with or-nodes.

Engines keep the subterms that they have reached in numbered *slots*. A call's arguments fill the
first slots, and each case that is taken appends the arguments of its constructor.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias

from nrw.display import repr_html
from nrw.errors import NrwError
from nrw.linked import Linked, items
from nrw.rules.rule import Rule
from nrw.terms import App, Position, Symbol, Term, Var, repeated_variable, symbols
from nrw.trampoline import Recursion, trampoline


class _Path(NamedTuple):
    """The last case taken on the way to a node: `slot` held the root symbol of `example`."""

    before: _Path | None
    slot: int
    example: App
    first_slot: int
    """Where that symbol's arguments went."""


@dataclass(eq=False)
class _Node:
    _path: _Path
    _repr_html_ = repr_html

    @property
    def slot_count(self) -> int:
        return self._path.first_slot + len(self._path.example.args)

    def cases_taken(self) -> Iterator[_Path]:
        """From the last back to the call itself, whose slot is -1."""
        path: _Path | None = self._path
        while path:
            yield path
            path = path.before

    @cached_property
    def pattern(self) -> Term:
        """The most general call that reaches this node. Its variables are named by slot."""
        terms: dict[int, Term] = {}
        for _, slot, example, first in self.cases_taken():
            slots = range(first, first + len(example.args))
            args = tuple(terms.get(s) or Var(f"X{s + 1}") for s in slots)
            terms[slot] = App(example.name, args) if args else example
        return terms[-1]


@dataclass(eq=False)
class Leaf(_Node):
    rule: Rule
    slots: dict[Var, int]
    """Where each variable of the left side is."""


class Case(NamedTuple):
    example: App
    """A term from a left side that has the constructor, or the literal, at its root."""
    tree: Tree


@dataclass(eq=False)
class Branch(_Node):
    slot: int
    cases: dict[Symbol, Case]
    """In the order of each constructor's first occurrence."""

    @cached_property
    def position(self) -> Position:
        """The inductive position in `pattern`."""
        indices, slot = [], self.slot
        for path in self.cases_taken():
            if slot >= path.first_slot:
                indices.append(slot - path.first_slot + 1)
                slot = path.slot
        return tuple(reversed(indices))


@dataclass(eq=False)
class Or(_Node):
    alternatives: list[Tree]

    @cached_property
    def has_leaf(self) -> bool:
        """Whether some rule applies to every call that gets here."""
        return any(isinstance(tree, Leaf) for tree in self.alternatives)


Tree: TypeAlias = Leaf | Branch | Or


class _Row(NamedTuple):
    """A rule, with the parts of its left side that are still to be tested, leftmost first."""

    rule: Rule
    untested: dict[int, App]
    slots: Linked[tuple[Var, int]]


def _unpacked(row: _Row, slot: int, first_slot: int) -> _Row:
    untested: dict[int, App] = {}
    slots = row.slots
    for key, part in row.untested.items():
        if key != slot:
            untested[key] = part
            continue
        for new_slot, arg in enumerate(part.args, first_slot):
            if isinstance(arg, App):
                untested[new_slot] = arg
            else:
                slots = (arg, new_slot), slots
    return _Row(row.rule, untested, slots)


def _runs(rows: list[_Row]) -> list[tuple[list[_Row], list[int]]]:
    """Split rows, in order, into longest runs that all test some slot, each with those slots."""
    runs: list[tuple[list[_Row], list[int]]] = []
    for row in rows:
        shared = [slot for slot in runs[-1][1] if slot in row.untested] if runs else []
        if shared:
            runs[-1][0].append(row)
            runs[-1][1][:] = shared
        else:
            runs.append(([row], list(row.untested)))
    return runs


def _build(rows: list[_Row], path: _Path, choose: Callable[[int], int]) -> Recursion[Tree]:
    alternatives: list[Tree] = []
    first_slot = path.first_slot + len(path.example.args)
    for run, inductive in _runs(rows):
        if not inductive:
            alternatives.append(Leaf(path, run[0].rule, dict(items(run[0].slots))))
            continue
        slot = inductive[choose(len(inductive))]
        groups: dict[Symbol, list[_Row]] = {}
        for row in run:
            groups.setdefault(row.untested[slot].symbol, []).append(row)
        cases = {}
        for symbol, group in groups.items():
            example = group[0].untested[slot]
            below = [_unpacked(row, slot, first_slot) for row in group]
            tree = yield _build(below, _Path(path, slot, example, first_slot), choose)
            cases[symbol] = Case(example, tree)
        alternatives.append(Branch(path, slot, cases))
    return alternatives[0] if len(alternatives) == 1 else Or(path, alternatives)


def has_linear_pattern(rule: Rule, is_defined: Callable[[Symbol], bool]) -> bool:
    return (
        isinstance(rule.lhs, App)
        and not any(map(is_defined, symbols(*rule.lhs.args)))
        and repeated_variable(rule.lhs) is None
    )


def definitional_trees(
    rules: Sequence[Rule], is_defined: Callable[[Symbol], bool]
) -> Iterator[Tree]:
    """All the trees of one function's rules, the one that branches leftmost first."""
    if not rules or not all(has_linear_pattern(rule, is_defined) for rule in rules):
        return
    calls = [rule.lhs for rule in rules if isinstance(rule.lhs, App)]
    rows = [_unpacked(_Row(r, {-1: c}, None), -1, 0) for r, c in zip(rules, calls, strict=True)]
    planned: list[int] = []
    taken: list[tuple[int, int]] = []

    def choose(options: int) -> int:
        taken.append((planned[len(taken)] if len(taken) < len(planned) else 0, options))
        return taken[-1][0]

    while True:
        yield trampoline(_build(rows, _Path(None, -1, calls[0], 0), choose))
        while taken and taken[-1][0] + 1 == taken[-1][1]:
            taken.pop()
        if not taken:
            return
        planned[:] = [choice for choice, _ in taken]
        planned[-1] += 1
        taken.clear()


def definitional_tree(
    rules: Sequence[Rule], is_defined: Callable[[Symbol], bool], choice: int = 0
) -> Tree | None:
    """One of `definitional_trees`, or None if the function has none."""
    trees = list(islice(definitional_trees(rules, is_defined), choice + 1))
    if trees and len(trees) <= choice:
        count = "one definitional tree" if len(trees) == 1 else f"{len(trees)} definitional trees"
        raise NrwError(f"{trees[0].pattern} has only {count}")
    return trees[-1] if trees else None


def children(node: Tree) -> Sequence[Tree]:
    if isinstance(node, Branch):
        return [case.tree for case in node.cases.values()]
    return node.alternatives if isinstance(node, Or) else ()


def nodes(tree: Tree) -> Iterator[Tree]:
    """Every node, parents first and from left to right."""
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def is_sequential(tree: Tree | None) -> bool:
    """Whether this is a tree without or-nodes."""
    return tree is not None and not any(isinstance(node, Or) for node in nodes(tree))
