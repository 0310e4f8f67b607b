"""One branch of lazy evaluation: a graph to bring to head normal form, and a stack of frames.

A frame is (handler, data, frames below). `handler(evaluation, head, data)` gives what to do next:

    a graph               evaluate it, and hand its head to the top frame
    None or a Failure     fail: the expression has no value
    a list of evaluations a choice between them. An empty one only drops the branch
    an Evaluation         go on with that one: into an encapsulated search, or out of it
    STEP, BLOCKED, DONE   a rule is about to be applied; everything waits; this is an answer

The stack, the heap and the state are persistent, so a choice copies only a few references.

A thunk is *pure* if its evaluation meets no variable, choice, encapsulation or heap entry. That is
the same in every branch, so the first to finish it writes its value in place for all the others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum
from typing import TYPE_CHECKING, Any, TypeAlias

from immutables import Map

from nrw.engines.graphs.graph import Graph, Owner, Thunk
from nrw.engines.streams.disequality import differ
from nrw.engines.streams.state import State
from nrw.rules.primitives import ADD, DIV, MOD, MULTIPLY, QUOT, REM, SUBTRACT, TRUE
from nrw.terms import App, Term, Var, fresh

if TYPE_CHECKING:
    from nrw.engines.graphs.program import Program

Next: TypeAlias = Any
Handler: TypeAlias = Callable[["Evaluation", Graph, Any], Next]
Linked: TypeAlias = Any
Signal = Enum("Signal", "STEP BLOCKED DONE")
STEP, BLOCKED, DONE = Signal

_WITHOUT_STEPS = frozenset({ADD, SUBTRACT, MULTIPLY, DIV, MOD, QUOT, REM})
"""To share the value of one of these shortens no derivation."""
_EMPTY: Map[Any, Any] = Map()


class Evaluation:
    """A branch. Under `&` it has several threads, each a (graph, stack, sparks)."""

    __slots__ = (
        *("comparisons", "enclosure", "graph", "heap", "lazy_bindings", "lost_case", "owner"),
        *("program", "pure_updates", "race", "ready", "sparks", "stack", "stalled", "state"),
        *("catches", "made_apart", "waiting", "woken"),
    )

    def __init__(self, program: Program, state: State, level: int = 0) -> None:
        self.program = program
        self.state = state
        """Binds unknowns, and only to constructor terms."""
        self.heap: Map[Var | Thunk, Any] = _EMPTY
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
        self.race: Any = None
        """The outermost of those that another branch may finish first, and how to go on then."""
        self.enclosure: Any = None
        """The encapsulated search that this is a branch of, which takes its choices and ends."""
        self.catches = 0
        """Positive if a failure may be that of a set function's argument."""
        self.made_apart: Linked = None
        """The sides of each disequality that this branch has made."""
        self.graph: Graph = TRUE
        self.stack: Linked = None
        self.sparks: Linked = None
        """The right side of each `&` on the stack, with its frame. It becomes a thread only if
        this one waits."""
        self.ready: Linked = None
        self.woken: Linked = None
        self.waiting: Map[Var | Thunk, Linked] = _EMPTY
        self.stalled: tuple[tuple[list[Var | Thunk], Any], ...] = ()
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

    def then(self, graph: Graph, handler: Handler, data: Any = None) -> Graph:
        """Evaluate the graph, and give its head to the handler."""
        self.stack = (handler, data, self.stack)
        return graph

    def spark(self, right: Graph) -> None:
        """Push the frame that goes on to the right side of `&`."""
        self.stack = (right_conjunct, right, self.stack)
        self.sparks = (right, self.stack, self.sparks)

    def choose(self, handler: Handler, alternatives: Iterable[Any]) -> list[Evaluation]:
        """A branch for each alternative, which starts by giving it to the handler as its data."""
        branches = []
        for alternative in alternatives:
            branch = self.copy()
            branch.graph = branch.then(TRUE, handler, alternative)
            branches.append(branch)
        return branches

    def is_settled(self, blocker: Var | Thunk) -> bool:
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
        self.state, self.made_apart = state, (left, right, self.made_apart)
        return True

    def bind_lazily(self, blocker: Var | Thunk, graph: Graph) -> None:
        self.heap = self.heap.set(blocker, graph)
        self.lazy_bindings += 1
        self.wake(blocker)

    def wake(self, blocker: Var | Thunk) -> None:
        threads = self.waiting.get(blocker)
        if threads:
            self.waiting = self.waiting.delete(blocker)
        while threads:
            thread, threads = threads
            self.woken = (thread, self.woken)

    def wait(self, blocker: Var | Thunk) -> Next:
        """Run other threads. This one goes on by evaluating the blocker, once that is settled."""
        threads = (self._parked(blocker), self.waiting.get(blocker))
        self.waiting = self.waiting.set(blocker, threads)
        return self.next_thread()

    def wait_for_any(self, blockers: list[Var | Thunk]) -> Next:
        self.stalled += ((blockers, self._parked(TRUE)),)
        return self.next_thread()

    def _parked(self, graph: Graph) -> tuple[Graph, Linked, None]:
        started = []
        while self.sparks:
            spark, frame, self.sparks = self.sparks
            started.append((spark, (require_true, None, (retire, frame, None)), None))
        for thread in reversed(started):
            self.ready = (thread, self.ready)
        return graph, self.stack, None

    def next_thread(self) -> Next:
        if self.woken:
            thread, self.woken = self.woken
        elif self.ready:
            thread, self.ready = self.ready
        else:
            free = (s for s in self.stalled if any(map(self.is_settled, s[0])))
            if (found := next(free, None)) is None:
                return BLOCKED
            thread = found[1]
            self.stalled = tuple(s for s in self.stalled if s is not found)
        graph, self.stack, self.sparks = thread
        return graph

    def give_way(self, graph: Graph) -> Graph:
        """Woken threads go first, so that a test that waited prunes the search at once."""
        self.ready = ((graph, self.stack, self.sparks), self.ready)
        threads = []
        while self.woken:
            thread, self.woken = self.woken
            threads.append(thread)
        for thread in reversed(threads):
            self.ready = (thread, self.ready)
        return self.next_thread()

    def note_impurity(self) -> None:
        """The value of every thunk being evaluated may be this branch's alone."""
        self.pure_updates, self.race = 0, None

    def _merge_updates(self) -> None:
        """Let the next update do for the top one, or each choice of a chain would leave a frame."""
        _, inner, below = self.stack
        if below[0] is update and inner not in self.waiting:
            if inner.owner is self.owner:
                inner.value = below[1]
            else:
                self.heap = self.heap.set(inner, below[1])
            self.stack = below

    def enter(self, thunk: Thunk) -> Next:
        args = thunk.args
        if thunk.owner is not self.owner:
            if not self.pure_updates and self.stack[0] is update:
                self._merge_updates()
            if self.race is None and self.program.across_branches:
                self.race = (thunk, self.stack, self.sparks, self.heap, self.pure_updates)
            self.heap = self.heap.set(thunk, self.owner.level + 1)
            self.stack = (update, thunk, self.stack)
        elif self.stack[0] is update:  # One update does for both, so a loop takes no stack.
            thunk.value, thunk.args = self.stack[1], ()
            return thunk.function(self, args)
        else:
            thunk.value, thunk.args = self.owner.level + 1, ()
            self.stack = (update, thunk, self.stack)
        self.pure_updates += self.program.across_branches
        return thunk.function(self, args)


def update(evaluation: Evaluation, head: Graph, thunk: Thunk) -> Next:
    is_pure = evaluation.pure_updates > 0
    evaluation.pure_updates -= is_pure
    if thunk.owner is evaluation.owner:
        thunk.value = head
    elif is_pure:
        head = _published(evaluation, thunk, head)
    else:
        evaluation.heap = evaluation.heap.set(thunk, head)
    if evaluation.waiting:
        evaluation.wake(thunk)
    return head


def _published(evaluation: Evaluation, thunk: Thunk, head: Graph) -> Graph:
    """The first value stands, so that all branches share the same thunks inside it."""
    if thunk in evaluation.heap:
        evaluation.heap = evaluation.heap.delete(thunk)
    if evaluation.race and evaluation.race[0] is thunk:
        evaluation.race = None
    if isinstance(thunk.value, int | None):
        thunk.value, thunk.args = head, ()
        evaluation.owner = Owner(evaluation.owner.level)  # Others can now see what it made.
        budget = evaluation.program.shared_in
        if budget and evaluation.program.symbol_of(thunk.function) not in _WITHOUT_STEPS:
            budget.has_shared_values = True
    return thunk.value


def require_true(evaluation: Evaluation, head: Graph, _: None) -> Next:
    if type(head) is Var:
        return TRUE if evaluation.bind(head, TRUE) else []
    return TRUE if head.name == TRUE.name else None


def right_conjunct(evaluation: Evaluation, _: Graph, right: Graph) -> Next:
    if evaluation.sparks:  # The newest is this one's, unless all have become threads.
        evaluation.sparks = evaluation.sparks[2]
    return evaluation.then(right, require_true)


def retire(evaluation: Evaluation, head: Graph, _: Linked) -> Next:
    """The last frame of a thread that `&` started. Its data is the stack at that `&`."""
    return evaluation.next_thread()


def most_general(example: App) -> App:
    """The example's constructor, with fresh unknowns for arguments."""
    return App(example.name, tuple([fresh() for _ in example.args])) if example.args else example
