"""The narrowing tree of a goal or a term, grown step by step in the order of a search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from nrw.display import repr_html
from nrw.engines.choice import goal_for
from nrw.engines.plan import Plan, checked_search
from nrw.engines.recording import Record
from nrw.engines.streams.nodes import Node, SearchTree
from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget, LimitReached
from nrw.rewriting.derivation import AND, Rewrite, show_bindings, show_goal, step_label
from nrw.rules.quoting import abridged
from nrw.rules.system import System
from nrw.running.answers import Answer, Status, Summary, answer_in
from nrw.running.endings import Ending
from nrw.running.planning import plan
from nrw.running.requests import AnyGoal, as_query
from nrw.running.solving import summary_of
from nrw.running.verdict import verdict
from nrw.terms import App, Term, Var, compose, restrict, substitute, variables

_MOVES_IN_ONE_GROWTH = 200


@dataclass(eq=False)
class TreeNode:
    id: int
    goal: Term
    """One term over the equations, or Prolog's literals. `NarrowingTree.show` prints it."""
    parent: TreeNode | None = field(default=None, repr=False)
    rewrites: tuple[Rewrite, ...] = ()
    """The step from the parent. There is none on the way to an answer by unification alone."""
    substitution: dict[Var, Term] = field(default_factory=dict)
    depth: int = 0
    children: list[TreeNode] = field(default_factory=list, repr=False)
    answer: Answer | None = None
    is_suspended: bool = False
    _untried: dict[_Branch, None] = field(default_factory=dict, repr=False)

    @property
    def state(self) -> Literal["answer", "open", "inner", "suspended", "failed"]:
        """A node that is still open when growing ends is cut off: it may have more children."""
        if self.answer is not None:
            return "answer"
        if self._untried:
            return "open"
        return "inner" if self.children else "suspended" if self.is_suspended else "failed"


def path_to(node: TreeNode) -> list[TreeNode]:
    """The nodes from the root down to this one."""
    path = [node]
    while path[-1].parent is not None:
        path.append(path[-1].parent)
    return path[::-1]


def _is_proved(node: TreeNode) -> bool:
    """Whether no literal is left of a Prolog goal."""
    return isinstance(node.goal, App) and not node.goal.args


class _Branch:
    """What the search sees for one of the engine's nodes. Expanding it grows the tree, once."""

    def __init__(self, tree: NarrowingTree, node: Node, owner: TreeNode | None) -> None:
        self.tree, self.node, self.owner = tree, node, owner
        self.depth, self.is_leaf = node.depth, node.is_leaf
        self.path, self.budget = node.path, node.budget
        self.children: Sequence[_Branch] | None = () if node.is_leaf else None

    def expand(self, waiting: int = 0) -> Sequence[_Branch]:
        self.tree.budget.check()
        if self.children is None:
            if (
                self.owner
                and self.owner.depth == self.tree.max_depth
                and not _is_proved(self.owner)
            ):
                return ()
            self.children = self.tree._advance(self, waiting)
        return self.children


class NarrowingTree:
    """`nodes` are in the order in which they were made, the root first."""

    _repr_html_ = repr_html

    def __init__(self, plan: Plan, budget: Budget, max_depth: int | None = None) -> None:
        self.plan, self.budget, self.max_depth = plan, budget, max_depth
        self.system = plan.query.system
        self.nodes: list[TreeNode] = []
        self.status: Status = "running"
        self._records: list[Record] = []
        self._by_record: dict[int, tuple[Record, TreeNode]] = {}
        self._names: dict[Var, Term] = {}
        self._untried = 0
        watched = replace(plan, trace=True, observer=self._records.append, engine="relational")
        self._search_tree = SearchTree(goal_for(watched, budget), budget)
        root = _Branch(self, self._search_tree.root, None)
        self._visits: Iterator[object] = iter(checked_search(plan.search)(root))  # type: ignore[arg-type]
        self._within_limits(root)
        if not self.nodes:  # A limit had been reached before the start.
            self._add(None, App(AND, plan.query.terms))._untried[root] = None

    def __repr__(self) -> str:
        return f"<NarrowingTree {self.status}: {len(self.nodes)} nodes>"

    @property
    def answers(self) -> list[Answer]:
        return [node.answer for node in self.nodes if node.answer is not None]

    @property
    def summary(self) -> Summary:
        """As a run's. The verdict is that of the whole tree, so it waits until no node is open."""
        judged = verdict(self.plan, Ending(self.status, self.budget, not self._untried))
        return summary_of(self.plan, self.budget, self.status, judged, len(self.answers))

    def grow(self) -> bool:
        """Let the search go on until it adds a node, or for a short while. False once it cannot."""
        before = len(self.nodes)
        for _ in range(_MOVES_IN_ONE_GROWTH):
            if self.status != "running" or not self._within_limits(None):
                return False
            if len(self.nodes) > before:
                break
        return self.status == "running"

    def expand(self, node: TreeNode) -> None:
        """Give an open node its children now, whatever the search would do next."""
        for _ in range(_MOVES_IN_ONE_GROWTH):
            if not node._untried or self.status != "running":
                return
            self._within_limits(next(iter(node._untried)))

    def _within_limits(self, branch: _Branch | None) -> bool:
        """Expand a branch, or make the search's next move. False if there is nothing more to do."""
        try:
            with self.budget:
                if branch:
                    branch.expand()
                elif next(self._visits, None) is None:
                    return False
        except LimitReached as limit:
            self.status = limit.status
        except NrwError:
            self.status = "error"
            raise
        finally:
            self._absorb()
        return True

    def _add(self, parent: TreeNode | None, goal: Term) -> TreeNode:
        node = TreeNode(len(self.nodes), goal, parent, depth=parent.depth + 1 if parent else 0)
        self.nodes.append(node)
        if parent:
            parent.children.append(node)
        return node

    def _absorb(self) -> TreeNode | None:
        """Make nodes of the steps just recorded, and give the last."""
        node = None
        for record in self._records:
            step, self.system = record.step, record.system
            # Unification that follows a step at once is shown as a part of it.
            if step.rewrites or node is None:
                parent = self._by_record[id(record.before)][1] if record.before else None
                node = self._add(parent, step.result)
                node.rewrites, node.substitution = step.rewrites, dict(step.substitution)
            elif node.parent:
                node.goal = step.result
                both = compose(node.substitution, step.substitution)
                node.substitution = restrict(both, variables(node.parent.goal))
            else:
                node = self._add(node, step.result)
                node.substitution = dict(step.substitution)
            self._by_record[id(record)] = record, node
        self._records.clear()
        return node

    def _advance(self, branch: _Branch, waiting: int) -> list[_Branch]:
        try:
            following = branch.node.expand(waiting)
        except LimitReached:
            if (unfinished := self._absorb()) is not None:
                unfinished._untried[branch] = None
            raise
        if branch.owner:
            del branch.owner._untried[branch]
            self._untried -= 1
        made = self._absorb()
        owner = made or branch.owner
        assert owner is not None
        children = []
        for index, node in enumerate(following):
            # Resolution takes a step first, and offers the literal's other clauses beside it.
            is_beside = made and index and not self.plan.narrowing
            child = _Branch(self, node, (owner.parent or owner) if is_beside else owner)
            children.append(child)
            if not child.is_leaf and child.owner:
                child.owner._untried[child] = None
                self._untried += 1
        for child in children:
            if child.is_leaf:
                self._end(child.node, owner)
        if not self._untried:
            self.status = "exhausted"
        return children

    def _end(self, leaf: Node, owner: TreeNode) -> None:
        state = next(self._search_tree.answers(lambda _: [leaf]))
        if state is None:
            is_alone = not owner.children and not owner._untried and owner.answer is None
            (owner if is_alone else self._add(owner, owner.goal)).is_suspended = True
            return
        if (answer := answer_in(self.plan.query, state, self.budget.steps)) is None:
            return
        node = self._by_record[id(state.trace)][1]
        if not _is_proved(node) and (node.children or node._untried or node.answer is not None):
            node = self._add(node, node.goal)
        node.answer = answer

    def _readable(self, term: Term, symbols: int) -> Term:
        term = abridged(term, symbols)
        for variable in variables(term):
            if variable.serial and variable not in self._names:
                self._names[variable] = Var(f"_{len(self._names) + 1}")
        return substitute(term, self._names)

    def show(self, node: TreeNode, symbols: int = 200) -> str:
        """The node's goal. A variable has the same name all over the tree."""
        return show_goal(self.system, self._readable(node.goal, symbols))

    def show_substitution(self, node: TreeNode, symbols: int = 40) -> str:
        """What the step from the parent bound, or nothing."""
        show = self.system.notation.show
        pairs = (
            (show(self._readable(variable, 1)), show(self._readable(term, symbols)))
            for variable, term in node.substitution.items()
        )
        return show_bindings(dict(pairs)) if node.substitution else ""

    def show_step(self, node: TreeNode) -> str:
        """The rule and the positions of the step from the parent, such as `rule 2 at 1.1`."""
        return step_label(self.system, node.rewrites)


def grown(tree: NarrowingTree, max_nodes: int) -> NarrowingTree:
    while len(tree.nodes) < max_nodes and tree.grow():
        pass
    return tree


def narrowing_tree(
    system: System,
    goal: AnyGoal,
    *,
    strategy: Any = "auto",
    search: Any = None,
    sharing: bool = True,
    normalise: Any = None,
    max_nodes: int = 100,
    max_depth: int | None = None,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
    budget: Budget | None = None,
) -> NarrowingTree:
    """The tree of a goal as `solve` takes it, grown to about `max_nodes`. It can grow further.

    A `budget` stands in place of the three limits before it.
    """
    budget = budget or Budget(max_steps, timeout, max_memory)
    made = plan(
        as_query(system, goal),
        strategy=strategy,
        search=search,
        engine="relational",
        sharing=sharing,
        normalise=normalise,
        trace=True,
        budget=budget,
    )
    return grown(NarrowingTree(made, budget, max_depth), max_nodes)
