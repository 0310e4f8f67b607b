"""The graph of a term's reducts, grown step by step."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from nrw.display import repr_html
from nrw.limits import DEFAULT_MEMORY, Budget, Limit, LimitReached
from nrw.rewriting.derivation import Rewrite
from nrw.rewriting.rewriter import Rewriter, contract
from nrw.rules.quoting import abridged, readable_names
from nrw.rules.system import System
from nrw.running.reducing import reduction_strategy_for
from nrw.running.requests import read_term
from nrw.terms import App, Term, numbering, substitute, variables


@dataclass(eq=False)
class GraphNode:
    id: int
    term: Term
    depth: int
    state: Literal["open", "inner", "normal-form"] = "open"
    """A node that is still open when growing ends is cut off: it may have more edges."""
    edges: list[Edge] = field(default_factory=list, repr=False)


class Edge(NamedTuple):
    source: GraphNode
    target: GraphNode
    rewrites: tuple[Rewrite, ...]
    """More than one only for a parallel strategy."""


class ReductionGraph:
    """One node for each term, up to the names of extra variables. The first is the start."""

    _repr_html_ = repr_html

    def __init__(
        self,
        system: System,
        term: str | Term,
        strategy: object = None,
        budget: Budget | None = None,
    ) -> None:
        """With a strategy only its steps are taken, and without one all of them."""
        self.system, term = read_term(system, term)
        self.strategy = (
            None if strategy is None else reduction_strategy_for(self.system, term, strategy)
        )
        self.budget = budget or Budget()
        self.nodes: list[GraphNode] = []
        self.limit: Limit | None = None
        """The limit of the budget that ended the growing, if one did."""
        self._rewriter = Rewriter(self.system, self.budget, self.strategy)
        self._is_unconditional = not any(rule.conditions for rule in self.system.rules)
        self._tester = Rewriter(self.system)
        self._given = App("", tuple(variables(term)))
        self._by_term: dict[Term, GraphNode] = {}
        self._waiting: deque[GraphNode] = deque()
        self._node(term, 0, None)

    def __repr__(self) -> str:
        return f"<ReductionGraph of {len(self.nodes)} terms>"

    @property
    def edges(self) -> list[Edge]:
        return [edge for node in self.nodes for edge in node.edges]

    @property
    def normal_forms(self) -> list[Term]:
        return [node.term for node in self.nodes if node.state == "normal-form"]

    @property
    def is_exhausted(self) -> bool:
        return all(node.state != "open" for node in self.nodes)

    def show(self, node: GraphNode, symbols: int = 10_000) -> str:
        term = abridged(node.term, symbols)
        return self.system.notation.show(substitute(term, readable_names(term)))

    def _node(self, term: Term, depth: int, max_nodes: int | None) -> GraphNode | None:
        key = substitute(App("", (self._given, term)), numbering(self._given, term))
        if key not in self._by_term and (max_nodes is None or len(self.nodes) < max_nodes):
            node = self._by_term[key] = GraphNode(len(self.nodes), term, depth)
            self.nodes.append(node)
            if self._is_plainly_normal(term):
                node.state = "normal-form"
            else:
                self._waiting.append(node)
        return self._by_term.get(key)

    def _is_plainly_normal(self, term: Term) -> bool:
        """So that a normal form at the edge of the bounds is not shown as cut off."""
        return self._is_unconditional and self._tester.is_normal(term)

    def expand(self, node: GraphNode, max_nodes: int | None = None) -> None:
        """Add the node's edges. It stays open if that would take more than `max_nodes` in all."""
        if node.state != "open":
            return
        if self.strategy:
            steps = iter([step] if (step := tuple(self._rewriter.next_step(node.term))) else [])
        else:
            steps = ((rewrite,) for rewrite in self._rewriter.rewrites(node.term))
        for rewrites in islice(steps, len(node.edges), None):
            term = node.term
            for rewrite in rewrites:
                self.budget.step()
                term = contract(term, rewrite)
            target = self._node(term, node.depth + 1, max_nodes)
            if target is None:
                return
            node.edges.append(Edge(node, target, rewrites))
        node.state = "inner" if node.edges else "normal-form"

    def grow(self, max_nodes: int | None = None, max_depth: int | None = None) -> bool:
        """Expand the oldest open node. False if none could be, within the bounds and the budget."""
        while self._waiting and self._waiting[0].state != "open":
            self._waiting.popleft()
        if not self._waiting or self.limit:
            return False
        node = self._waiting[0]
        if max_depth is not None and node.depth >= max_depth:
            return False
        try:
            with self.budget:
                self.expand(node, max_nodes)
        except LimitReached as limit:
            self.limit = limit.status
        return node.state != "open"


def reduction_graph(
    system: System,
    term: str | Term,
    *,
    strategy: object = None,
    max_nodes: int = 100,
    max_depth: int | None = None,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
) -> ReductionGraph:
    """The reducts of a term, breadth first, as far as the bounds allow."""
    graph = ReductionGraph(system, term, strategy, Budget(max_steps, timeout, max_memory))
    while graph.grow(max_nodes, max_depth):
        pass
    return graph
