"""Trees as flat lists of labelled nodes, for the lab, the REPL, notebooks and pictures."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from nrw.rules.quoting import abridged, quote, quote_rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Tree, children
from nrw.terms import Position, Var, substitute, subterm_at, variables

if TYPE_CHECKING:
    from nrw.running.answers import Answer
    from nrw.running.exploring import NarrowingTree, TreeNode

_SYMBOLS_IN_A_LABEL = 60


class Entry(NamedTuple):
    parent: int | None
    """Its place in the list, which is before its children's."""
    label: str
    edge: str
    state: str


def _variable_prefix(system: System) -> str:
    """The start of a variable's name in this language, such that no symbol looks like one."""
    prefix = system.notation.variable_letter
    while any(
        name.startswith(prefix) and name[len(prefix) :].isdigit() for name, _ in system.signature
    ):
        prefix += "_"
    return prefix


def definitional_nodes(system: System, *trees: Tree) -> Iterator[tuple[Tree, Entry, str]]:
    """Breadth first: each node, its entry, and for a branch the variable that it tests."""
    prefix = _variable_prefix(system)

    def show(node: Tree, position: Position = ()) -> str:
        part = subterm_at(node.pattern, position)
        names = {variable: Var(prefix + variable.name[1:]) for variable in variables(part)}
        return quote(system, substitute(part, names))

    waiting: deque[tuple[Tree, int | None, Branch | None]] = deque((t, None, None) for t in trees)
    index = 0
    while waiting:
        node, parent, above = waiting.popleft()
        edge = f"{show(above, above.position)} = {show(node, above.position)}" if above else ""
        if isinstance(node, Leaf):
            yield node, Entry(parent, quote_rule(system, node.rule), edge, "rule"), ""
        elif isinstance(node, Branch):
            yield node, Entry(parent, show(node), edge, "branch"), show(node, node.position)
        else:
            yield node, Entry(parent, show(node), edge, "or"), ""
        branch = node if isinstance(node, Branch) else None
        waiting.extend((child, index, branch) for child in children(node))
        index += 1


def definitional_entries(system: System, tree: Tree) -> Iterator[Entry]:
    for _, entry, _ in definitional_nodes(system, tree):
        yield entry._replace(label=f"or: {entry.label}") if entry.state == "or" else entry


def narrowing_entry(tree: NarrowingTree, node: TreeNode) -> Entry:
    goal = tree.show(node, _SYMBOLS_IN_A_LABEL)
    label = goal if node.answer is None or node.children else short_answer(node.answer)
    edge = tree.show_substitution(node)[1:-1].replace(" -> ", " ↦ ")
    return Entry(node.parent.id if node.parent else None, label, edge, node.state)


def narrowing_step(tree: NarrowingTree, node: TreeNode) -> str:
    """The step that led to the node, in one line."""
    rules = dict.fromkeys(quote_rule(tree.system, rewrite.rule) for rewrite in node.rewrites)
    step = f"{tree.show_step(node)}: {'; '.join(rules)}" if rules else "unification"
    bound = tree.show_substitution(node)
    return f"{step}  binding {bound}" if bound else step


def short_answer(answer: Answer, symbols: int = 400) -> str:
    """The answer with each huge term folded."""
    return str(
        replace(
            answer,
            bindings={name: abridged(term, symbols) for name, term in answer.bindings.items()},
            value=answer.value and abridged(answer.value, symbols),
            constraints=tuple(
                (abridged(left, symbols), abridged(right, symbols))
                for left, right in answer.constraints
            ),
        )
    )
