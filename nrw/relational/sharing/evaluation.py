"""One branch of lazy evaluation: a graph to bring to head normal form, and a stack of frames.

A frame is (handler, data, frames below). `handler(evaluation, head, data)` gives what to do next:

    a graph               evaluate it, and hand its head to the top frame
    None                  fail
    a list of evaluations a choice between them
    an Evaluation         go on with that one: into an encapsulated search, or out of it
    STEP, BLOCKED, DONE   a rule is about to be applied; everything waits; this is an answer

The stack, the heap and the state are persistent, so a choice copies only a few references.

A thunk is *pure* if its evaluation meets no variable, choice, encapsulation or heap entry. That is
the same in every branch, so the first to finish it writes its value in place for all the others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from immutables import Map

from nrw.relational.sharing.graph import Graph, Matched, Owner, Thunk
from nrw.relational.state import State
from nrw.relational.streams import FAIL, STUCK, Pause, Step, Stream, bind
from nrw.rules.primitives import TRUE
from nrw.terms import App, Lit, Term, Var, fresh

if TYPE_CHECKING:
    from nrw.relational.sharing.program import Program

Next: TypeAlias = Any
Handler: TypeAlias = Callable[["Evaluation", Graph, Any], Next]
Linked: TypeAlias = Any
Signal = Enum("Signal", "STEP BLOCKED DONE")
STEP, BLOCKED, DONE = Signal

_MOVES_BETWEEN_PAUSES = 2000
_GRAPHS = frozenset({App, Lit, Var, Thunk, Matched})
_EMPTY: Map[Any, Any] = Map()


class Evaluation:
    """A branch. Under `&` it has several threads, each a (graph, stack, sparks)."""

    __slots__ = (
        *("comparisons", "enclosure", "graph", "heap", "lazy_bindings", "lost_case", "owner"),
        *("program", "pure_updates", "race", "ready", "sparks", "stack", "stalled", "state"),
        *("waiting", "woken"),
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
        self.graph: Graph = TRUE
        self.stack: Linked = None
        self.sparks: Linked = None
        """The right sides of the `&` on the stack. They become threads only if this one waits."""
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
        other.comparisons = self.comparisons
        other.ready, other.woken = self.ready, self.woken
        other.waiting, other.stalled = self.waiting, self.stalled
        return other

    def then(self, graph: Graph, handler: Handler, data: Any = None) -> Graph:
        """Evaluate the graph, and give its head to the handler."""
        self.stack = (handler, data, self.stack)
        return graph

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
            spark, self.sparks = self.sparks
            started.append((spark, (_retire, None, None), None))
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

    def enter(self, thunk: Thunk) -> Next:
        args = thunk.args
        if thunk.owner is not self.owner:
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
    return thunk.value


def _retire(evaluation: Evaluation, head: Graph, _: None) -> Next:
    return evaluation.next_thread()


def most_general(example: App) -> App:
    """The example's constructor, with fresh unknowns for arguments."""
    return App(example.name, tuple([fresh() for _ in example.args])) if example.args else example


def _ending(evaluation: Evaluation, outcome: Next) -> Stream:
    if type(outcome) is list:
        return tuple([bind(each.state, partial(run, each)) for each in outcome])
    return evaluation.state if outcome is DONE else STUCK if outcome is BLOCKED else FAIL


def run(evaluation: Evaluation, _: State | None = None) -> Stream:
    """Go on until the next step, choice or end."""
    now = evaluation.graph
    if (race := evaluation.race) and race[0].value is not None:
        now, evaluation.stack, evaluation.sparks, evaluation.heap, evaluation.pure_updates = race
        evaluation.race = None
    for _move in range(_MOVES_BETWEEN_PAUSES):
        kind = type(now)
        if kind not in _GRAPHS:
            if now is STEP:
                evaluation.graph = TRUE
                return Step(partial(run, evaluation))
            if now is None and evaluation.comparisons:
                evaluation.lost_case = True
            if kind is Evaluation:
                evaluation, now = now, now.graph
            elif evaluation.enclosure:
                now = evaluation.enclosure.take(evaluation, now)
            else:
                stream = _ending(evaluation, now)
                return (stream, STUCK) if evaluation.lost_case else stream
        elif evaluation.woken:
            now = evaluation.give_way(now)
        elif kind is Thunk:
            value = now.value
            if value is None or type(value) is int:
                if now.owner is not evaluation.owner:
                    value = evaluation.heap.get(now, value)
                if value is None:
                    value = evaluation.enter(now)
                else:
                    evaluation.note_impurity()
                    if type(value) is int:
                        value = evaluation.wait(now)
            now = value
        elif kind is Var and (
            bound := evaluation.state.bindings.get(now) or evaluation.heap.get(now)
        ):
            evaluation.note_impurity()
            now = bound
        else:
            if kind is Var:
                evaluation.note_impurity()
            handler, data, below = evaluation.stack
            if kind is Matched and handler is not update and type(data) is not Matched:
                now = now.argument
            else:
                evaluation.stack = below
                now = handler(evaluation, now, data)
    evaluation.graph = now
    return Pause(partial(run, evaluation))
