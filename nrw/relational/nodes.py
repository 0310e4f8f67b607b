"""A stream as the tree of nodes that a search walks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.relational.state import State
from nrw.relational.streams import FAIL, STUCK, Goal, Pause, Split, Step, Stream, Then, bind

# Three linked lists say what surrounds a stream, so that no move costs more with depth:
#   goals    (goal or goals, rest)              what its answers go on to
#   others   (stream, goals, rest)              the untried alternatives of the innermost Split
#   splits   (split, goals, others, rest)       the Splits that it is inside
_Linked: TypeAlias = Any


class _Others(Pause):
    """The rest of a nested search, as a stream."""

    __slots__ = ("others",)

    def __init__(self, others: _Linked) -> None:
        self.others = others
        stream, goals, rest = others
        self.resume = lambda: (Then(stream, goals), _Others(rest)) if rest else Then(stream, goals)


class Node:
    """A point of the search. It is an answer, or `expand` gives what comes next."""

    __slots__ = ("_children", "_goals", "_others", "_splits", "_stream", "_tree", "depth")

    def __init__(
        self,
        tree: SearchTree,
        depth: int,
        stream: Stream,
        goals: _Linked = None,
        others: _Linked = None,
        splits: _Linked = None,
    ) -> None:
        self.depth = depth
        """How many steps, and other pauses, lie between the root and this node."""
        self._tree = tree
        self._stream: Any = stream
        self._goals = goals
        self._others = others
        self._splits = splits
        self._children: Sequence[Node] | None = None

    @property
    def is_leaf(self) -> bool:
        """Whether a branch ends here, with an answer or waiting for an unknown."""
        stream = self._stream
        return stream is STUCK or (type(stream) is State and not self._goals and not self._splits)

    def expand(self, waiting: int = 0) -> Sequence[Node]:
        """Take at most one step, and give the nodes that follow, from left to right.

        `waiting` is how many other nodes the search holds, for the report of the peak frontier.
        Expanding the root again starts afresh; any other node gives the same children again.
        """
        tree = self._tree
        tree.budget.check()
        children = self._children
        if children is None:
            if self.is_leaf:
                return ()
            children = self._advance()
            tree.unfinished += len(children) - 1
            if self is tree.root:
                tree.rounds += 1
            else:
                self._children = children
                self._stream = self._goals = self._others = self._splits = None
        if waiting + len(children) > tree.budget.peak_frontier:
            tree.budget.peak_frontier = waiting + len(children)
        return children

    def _advance(self) -> Sequence[Node]:
        tree, depth = self._tree, self.depth
        stream, goals, others, splits = self._stream, self._goals, self._others, self._splits
        while True:
            try:
                kind = type(stream)
                if kind is Step or kind is Pause or kind is _Others:
                    if kind is _Others and splits and not goals and not others:
                        stream, goals, others = stream.others
                        continue
                    if depth > self.depth:
                        return (Node(tree, depth, stream, goals, others, splits),)
                    if kind is Step:
                        tree.budget.step()
                    depth += 1
                    stream = stream.resume()
                elif kind is Then:
                    if stream.goals:
                        goals = (stream.goals, goals) if goals else stream.goals
                    stream = stream.stream
                elif kind is State and goals:
                    goal, goals = goals
                    while type(goal) is tuple:
                        goal, more = goal
                        goals = (more, goals) if more else goals
                    stream = goal(stream)
                elif kind is tuple and len(stream) == 1:
                    stream = stream[0]
                elif kind is Split:
                    stream, splits = stream.stream, (stream, goals, others, splits)
                    goals = others = None
                elif stream is STUCK:
                    return (Node(tree, depth, stream),)
                elif kind is not tuple and kind is not State:
                    raise TypeError(f"a goal gave {stream!r}, which is not a stream")
                elif not splits:
                    alternatives = stream if kind is tuple else (stream,)
                    return [Node(tree, depth, each, goals) for each in alternatives]
                elif kind is tuple and stream:
                    for alternative in stream[:0:-1]:
                        others = (alternative, goals, others)
                    stream = stream[0]
                elif kind is tuple and others:
                    stream, goals, others = others
                    tree.budget.check()
                else:
                    rest = _Others(others) if others else FAIL
                    split, goals, others, splits = splits
                    stream = split.then(stream or None, rest)
            except NrwError as error:
                stream, goals, others, splits = _recovered(error, splits)


def _recovered(error: NrwError, splits: _Linked) -> tuple[Stream, _Linked, _Linked, _Linked]:
    while splits:
        split, goals, others, splits = splits
        if split.recover:
            try:
                return split.recover(error), goals, others, splits
            except NrwError as passed_on:
                error = passed_on
    raise error


SearchFunction: TypeAlias = Callable[[Node], Iterable[Node]]
"""Given the root, a search expands nodes and yields each one that it visits, a leaf only once."""


class SearchTree:
    """The tree of one goal in one state."""

    def __init__(self, goal: Goal, budget: Budget, state: State | None = None) -> None:
        self.budget = budget
        self.root = Node(self, 0, bind(state or State(), goal))
        self.rounds = 0
        self.unfinished = 1

    @property
    def covered(self) -> bool:
        """Whether the search, in a single round, expanded or reported every node that was made."""
        return self.rounds == 1 and self.unfinished == 0

    def answers(self, search: SearchFunction) -> Iterator[State | None]:
        """The answers in the order of the search, with None for "no answer yet"."""
        for node in search(self.root):
            if not isinstance(node, Node):
                raise NrwError(f"a search must yield nodes, and this one yielded {node!r}")
            if not node.is_leaf or node._children is not None:
                self.budget.check()
                yield None
                continue
            node._children = ()
            self.unfinished -= 1
            if node._stream is STUCK:
                self.budget.suspended += 1
                yield None
            else:
                yield node._stream


def answers(
    goal: Goal, search: SearchFunction, budget: Budget | None = None, state: State | None = None
) -> Iterator[State]:
    """The states in which the goal holds, in the order of the search."""
    return filter(None, SearchTree(goal, budget or Budget(), state).answers(search))
