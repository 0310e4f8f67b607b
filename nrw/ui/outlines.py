"""Trees as flat lists of labelled nodes, for the lab, the REPL and notebooks to show."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from nrw.rules.finding import abridged, quote, quote_rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Or, Tree
from nrw.terms import Var, subterm_at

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


def definitional_entries(system: System, tree: Tree) -> Iterator[Entry]:
    """Breadth first. An edge says which constructor the inductive position is tested for."""
    waiting: deque[tuple[Tree, int | None, str]] = deque([(tree, None, "")])
    index = 0
    while waiting:
        node, parent, edge = waiting.popleft()
        if isinstance(node, Leaf):
            yield Entry(parent, quote_rule(system, node.rule), edge, "rule")
        elif isinstance(node, Or):
            yield Entry(parent, f"or: {quote(system, node.pattern)}", edge, "or")
            waiting.extend((child, index, "") for child in node.alternatives)
        else:
            yield Entry(parent, quote(system, node.pattern), edge, "branch")
            waiting.extend(
                (c.tree, index, _test(system, node, c.tree)) for c in node.cases.values()
            )
        index += 1


def _test(system: System, branch: Branch, child: Tree) -> str:
    found = subterm_at(child.pattern, branch.position)
    return f"{quote(system, Var(f'X{branch.slot + 1}'))} = {quote(system, found)}"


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
