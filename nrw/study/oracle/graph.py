"""The graphs that the lazy evaluator overwrites as it goes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var


class Undecided(Exception):
    """This path waits for an unknown, raises an error, or uses what the oracle cannot judge."""


@dataclass(eq=False, repr=False, slots=True)
class Node:
    """An unevaluated call, a constructor, an unknown, or a link to what one of them became."""

    kind: Literal["call", "value", "free", "link"]
    name: str = ""
    args: Sequence[Node] = ()
    literal: Lit | None = None

    @property
    def symbol(self) -> Symbol:
        return self.name, len(self.args)

    def become(self, other: Node) -> None:
        if follow(other) is self:
            raise Undecided
        self.kind, self.args = "link", (other,)


def follow(node: Node) -> Node:
    while node.kind == "link":
        node = node.args[0]
    return node


def differ(one: Node | App, other: Node) -> bool:
    """Whether two constructors clash. Untyped, 1 and 1.0 may or may not be one number."""
    literal = one.literal if isinstance(one, Node) else one
    if one.symbol == other.symbol:
        return False
    if isinstance(literal, Lit) and other.literal and literal.value == other.literal.value:
        raise Undecided
    return True


def application(system: System, name: str, args: Sequence[Node]) -> Node:
    return Node("call" if system.is_defined((name, len(args))) else "value", name, args)


def build(system: System, term: Term, on_variable: Callable[[Var], Node]) -> Node:
    """A graph with a node of its own for each occurrence, since two calls choose twice."""
    root = Node("link", args=[])
    pending = [(term, root)]
    while pending:
        part, parent = pending.pop()
        if isinstance(part, Var):
            node = on_variable(part)
        elif isinstance(part, Lit):
            node = Node("value", part.name, literal=part)
        else:
            node = Node("call" if system.is_defined(part.symbol) else "value", part.name, [])
            pending += [(arg, node) for arg in reversed(part.args)]
        assert isinstance(parent.args, list)
        parent.args.append(node)
    return root.args[0]


def nodes_below(root: Node, stop: Callable[[Node], bool] = lambda _: False) -> list[Node]:
    """Each node that the root reaches, once, without looking into those where it must stop."""
    found: dict[Node, None] = {}
    pending = [root]
    while pending:
        node = follow(pending.pop())
        if node not in found:
            found[node] = None
            if not stop(node):
                pending += node.args
    return list(found)


def copy(
    root: Node,
    spend: Callable[[], None],
    unknowns: bool,
    is_shared: Callable[[Node], bool] = lambda _: False,
) -> Node:
    """A copy of the graph. It shares what is below a shared node, and the unknowns unless told."""
    old = [node for node in nodes_below(root, is_shared) if unknowns or node.kind != "free"]
    new = {node: Node(node.kind, node.name, node.args, node.literal) for node in old}
    for node in old:
        spend()
        if not is_shared(node):
            new[node].args = [new.get(arg, arg) for arg in map(follow, node.args)]
    return new.get(follow(root), root)


def ground_term(root: Node, spend: Callable[[], None]) -> Term:
    """The term of a fully evaluated graph. One with an unknown in it cannot be judged."""
    results: list[Term] = []
    pending = [(follow(root), False)]
    while pending:
        node, ready = pending.pop()
        if node.kind != "value":
            raise Undecided
        if not node.args:
            results.append(node.literal or App(node.name))
        elif ready:
            results[-len(node.args) :] = [App(node.name, tuple(results[-len(node.args) :]))]
        else:
            spend()
            pending.append((node, True))
            pending += [(follow(arg), False) for arg in reversed(node.args)]
    return results[0]
