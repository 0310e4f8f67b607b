"""A stream as the tree of nodes that a search walks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, STUCK, Goal, Goals, Pause, Step, Stream, Then, bind
from nrw.errors import NrwError
from nrw.limits import Budget

# A path's choices are the digits of a number in this base, which is kept modulo this prime.
_BASE, _PRIME = 3**79, 2**127 - 1


class Node:
    """A point of the search. It is an answer, or `expand` gives what comes next."""

    __slots__ = ("_children", "_goals", "_stream", "_tree", "depth", "is_leaf", "path")

    def __init__(
        self, tree: SearchTree, depth: int, path: int, stream: Stream, goals: Goals = None
    ) -> None:
        self.depth = depth
        """How many steps, and other pauses, lie between the root and this node."""
        self.path = path
        """A hash of the choices that lead here. It tells a leaf from all others, in every round."""
        self.is_leaf = stream is STUCK or (type(stream) is State and not goals)
        """Whether a branch ends here, with an answer or waiting for an unknown."""
        self._tree = tree
        self._stream = stream
        self._goals = goals
        """What the stream's answers go on to."""
        self._children: Sequence[Node] | None = None

    @property
    def budget(self) -> Budget:
        """The limits of the run, and what it has used."""
        return self._tree.budget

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
                self._children, self._stream, self._goals = children, FAIL, None
        if waiting + len(children) > tree.budget.peak_frontier:
            tree.budget.peak_frontier = waiting + len(children)
        return children

    def _advance(self) -> Sequence[Node]:
        """Go through at most one pause, and stop at the next pause, choice or end."""
        tree, depth = self._tree, self.depth
        stream, goals = self._stream, self._goals
        if type(stream) is not Step:
            stream, goals = _unwrapped(stream, goals)
        if isinstance(stream, Pause):
            if type(stream) is Step:
                tree.budget.step()
            depth += 1
            stream = stream.resume()
            if type(stream) is Step:  # By far the most frequent.
                return (Node(tree, depth, self.path, stream, goals),)
            stream, goals = _unwrapped(stream, goals)
        if type(stream) is tuple:
            path = self.path * _BASE % _PRIME
            return [Node(tree, depth, path + n, each, goals) for n, each in enumerate(stream)]
        if stream is not STUCK and not isinstance(stream, (Pause, State)):
            raise TypeError(f"a goal gave {stream!r}, which is not a stream")
        return (Node(tree, depth, self.path, stream, goals),)


def _unwrapped(stream: Stream, goals: Goals) -> tuple[Stream, Goals]:
    """Hand answers on to their goals until a pause, a choice or an end is on top."""
    while True:
        if type(stream) is Then:
            if stream.goals:
                goals = (stream.goals, goals) if goals else stream.goals
            stream = stream.stream
        elif type(stream) is State and goals:
            goal, goals = goals
            while isinstance(goal, tuple):
                goal, more = goal
                goals = (more, goals) if more else goals
            stream = goal(stream) if goal else stream
        elif type(stream) is tuple and len(stream) == 1:
            stream = stream[0]
        else:
            return stream, goals


SearchFunction: TypeAlias = Callable[[Node], Iterable[Node]]
"""Given the root, a search expands nodes and yields each one that it visits, a leaf only once."""


class SearchTree:
    """The tree of one goal in one state."""

    def __init__(self, goal: Goal, budget: Budget, state: State | None = None) -> None:
        self.budget = budget
        self.root = Node(self, 0, 1, bind(state or State(), goal))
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
            if isinstance(node._stream, State):
                yield node._stream
            else:
                self.budget.suspended += 1
                yield None


def answers(
    goal: Goal, search: SearchFunction, budget: Budget | None = None, state: State | None = None
) -> Iterator[State]:
    """The states in which the goal holds, in the order of the search."""
    return filter(None, SearchTree(goal, budget or Budget(), state).answers(search))
