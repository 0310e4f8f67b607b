"""One branch of lazy evaluation: a graph to bring to head normal form, and a stack of frames.

The stack, the heap and the state are persistent, so a choice copies only a few references.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum
from typing import TYPE_CHECKING, Final, NamedTuple, TypeAlias, TypeGuard, TypeVar, final

from immutables import Map

from nrw.engines.graphs.graph import Graph, Owner, Thunk, Value
from nrw.engines.streams.disequality import Pair, differ
from nrw.engines.streams.state import State
from nrw.linked import Linked, items, prepended
from nrw.rules.primitives import TRUE
from nrw.terms import App, Term, Var, fresh

if TYPE_CHECKING:
    from nrw.engines.graphs.program import Program

T = TypeVar("T")
Signal = Enum("Signal", "STEP BLOCKED DONE")
STEP: Final = Signal.STEP
BLOCKED: Final = Signal.BLOCKED
DONE: Final = Signal.DONE

Next: TypeAlias = "Value | list[Evaluation] | Evaluation | Signal | None"
"""What a branch does next:

    a graph or a Matched  evaluate it, and hand its head to the top frame
    None or a Failure     fail: the expression has no value
    a list of evaluations a choice between them. An empty one only drops the branch
    an Evaluation         go on with that one: into an encapsulated search, or out of it
    STEP, BLOCKED, DONE   a rule is about to be applied; everything waits; this is an answer
"""
Handler: TypeAlias = Callable[["Evaluation", Term, T], Next]
"""Gets a head, which is a constructor or an unbound unknown, and the data of its frame."""
Frame: TypeAlias = tuple[Callable[["Evaluation", Value, object], Next], T, "Stack"]
"""A handler, its data, and the frames below. Only `then` makes one, so the first two fit."""
Stack: TypeAlias = "Frame[object] | None"
Sparks: TypeAlias = "tuple[Graph, Stack, Sparks] | None"
"""The right side of an `&` that is on the stack, its frame, and those further down."""
Thread: TypeAlias = tuple[Value, Stack, Sparks]
"""A thread that is not running: what it evaluates next, and its own stack and sparks."""
Blocker: TypeAlias = Var | Thunk
"""What a thread can wait for: an unknown to be bound, or a call to get its value."""
Heap: TypeAlias = "Map[Blocker, Value | int]"
"""A number marks a thunk that is being evaluated, as in `Thunk.value`."""

_EMPTY_HEAP: Heap = Map()
_NONE_WAITING: Map[Blocker, Linked[Thread]] = Map()


class Search(NamedTuple):
    """How far an encapsulated search has come."""

    scope: Graph
    """Marks the arguments that are evaluated outside it."""
    untried: Linked[Evaluation] = None
    has_value: bool = False
    farthest_failure: int = 0


@final
class Evaluation:
    """A branch. Under `&` it has several threads, of which one is running."""

    __slots__ = (
        *("comparisons", "enclosure", "graph", "heap", "lazy_bindings", "lost_case", "owner"),
        *("program", "pure_updates", "race", "ready", "sparks", "stack", "stalled", "state"),
        *("catches", "made_apart", "waiting", "woken"),
    )

    def __init__(self, program: Program, state: State, level: int = 0) -> None:
        self.program = program
        self.state = state
        """Binds unknowns, and only to constructor terms."""
        self.heap: Heap = _EMPTY_HEAP
        """The values of others' thunks, and the variables that are bound to graphs."""
        self.lazy_bindings = 0
        """How many unknowns the heap has bound. A normal form made before one may be stale."""
        self.comparisons = 0
        """How many `==` are evaluating below a constructor, to compare it with an unknown."""
        self.lost_case = False
        """One of them failed or bound something. If the unknown has another constructor, it is
        False without that, and no disequality can say so. That case is reported as suspended."""
        self.owner = Owner(level)
        self.pure_updates = 0
        """How many of the thunks being evaluated, from the innermost, are pure so far."""
        self.race: tuple[Thunk, Stack, Sparks, Heap, int] | None = None
        """The outermost of those that another branch may finish first, and the stack, sparks,
        heap and pure updates to go on with then."""
        self.enclosure: tuple[Evaluation, Search] | None = None
        """The branch outside, and the search that takes this one's choices and ends."""
        self.catches = 0
        """Positive if a failure may be that of a set function's argument."""
        self.made_apart: Linked[Pair] = None
        """The sides of each disequality that this branch has made."""
        self.graph: Next = TRUE
        """Where it goes on, when it is next run."""
        self.stack: Stack = None
        self.sparks: Sparks = None
        """They become threads only if this one waits."""
        self.ready: Linked[Thread] = None
        self.woken: Linked[Thread] = None
        """Threads whose wait is over. They go before the running one, and those that are ready."""
        self.waiting = _NONE_WAITING
        self.stalled: tuple[tuple[list[Blocker], Thread], ...] = ()
        """Threads that wait for any one of several things."""

    def copy(self) -> Evaluation:
        """A branch of its own. This one must not be run any further."""
        other = Evaluation(self.program, self.state, self.owner.level)
        other.heap, other.lazy_bindings = self.heap, self.lazy_bindings
        other.graph, other.stack, other.sparks = self.graph, self.stack, self.sparks
        other.comparisons, other.catches = self.comparisons, self.catches
        other.made_apart = self.made_apart
        other.ready, other.woken = self.ready, self.woken
        other.waiting, other.stalled = self.waiting, self.stalled
        return other

    def then(self, graph: Graph, handler: Handler[T], data: T) -> Graph:
        """Evaluate the graph, and give its head to the handler."""
        self.stack = (handler, data, self.stack)  # type: ignore[assignment]
        return graph

    def choose(self, handler: Handler[T], alternatives: Iterable[T]) -> list[Evaluation]:
        """A branch for each alternative, which starts by giving it to the handler as its data."""
        branches = []
        for alternative in alternatives:
            branch = self.copy()
            branch.graph = branch.then(TRUE, handler, alternative)
            branches.append(branch)
        return branches

    def is_settled(self, blocker: Blocker) -> bool:
        """Whether the unknown is bound, or the thunk has its value."""
        if isinstance(blocker, Var):
            return blocker in self.state.bindings or blocker in self.heap
        return not isinstance(self.heap.get(blocker, blocker.value), int | None)

    def bind(self, unknown: Var, value: Term) -> bool:
        state = self.state.bind(unknown, value)
        if state is None:
            return False
        self.state = state
        if self.waiting:
            self.wake(unknown)
        return True

    def keep_apart(self, left: Term, right: Term) -> bool:
        state = differ(self.state, left, right)
        if state is None:
            return False
        self.state, self.made_apart = state, ((left, right), self.made_apart)
        return True

    def bind_lazily(self, blocker: Blocker, value: Value) -> None:
        self.heap = self.heap.set(blocker, value)
        self.lazy_bindings += 1
        self.wake(blocker)

    def wake(self, blocker: Blocker) -> None:
        if threads := self.waiting.get(blocker):
            self.waiting = self.waiting.delete(blocker)
            self.woken = prepended(items(threads)[::-1], self.woken)

    def note_impurity(self) -> None:
        """The value of every thunk being evaluated may be this branch's alone."""
        self.pure_updates, self.race = 0, None


def is_frame_of(stack: Stack, handler: Handler[T]) -> TypeGuard[Frame[T]]:
    return stack is not None and stack[0] is handler


def most_general(example: App) -> App:
    """The example's constructor, with fresh unknowns for arguments."""
    return App(example.name, tuple([fresh() for _ in example.args])) if example.args else example
