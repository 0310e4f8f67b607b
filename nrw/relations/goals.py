"""Goals on Python values, which run under our searches and inside `kanren.run`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial, wraps
from itertools import islice, tee
from typing import Any, ParamSpec

from nrw.engines.plan import checked_search
from nrw.engines.streams.disequality import differ
from nrw.engines.streams.nodes import answers
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, Goal, Step, Stream, Then, bind, lazily
from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget, LimitReached
from nrw.linked import prepended
from nrw.relations.dialects import EMPTY_TUPLE, PYTHON
from nrw.relations.states import KanrenGoal, converter_of, current, from_kanren, in_kanren, unified
from nrw.relations.values import Converter
from nrw.running.registry import find
from nrw.terms import App, Term, fresh

P = ParamSpec("P")


class Relational:
    """A goal of ours. To kanren it is one of its own: a function from a state to states."""

    __slots__ = ("goal",)

    def __init__(self, goal: Goal) -> None:
        self.goal = goal

    def __call__(self, state: Any) -> Iterator[Any]:
        return in_kanren(self.goal, state)


def eq(left: Any, right: Any) -> Relational:
    """The two values unify, with the occurs check."""
    return Relational(lambda state: unified(state, left, right) or FAIL)


def neq(left: Any, right: Any) -> Relational:
    """The two values differ, now and after any later binding."""

    def goal(state: State) -> Stream:
        converter = converter_of(state)
        return differ(state, converter.term(left), converter.term(right)) or FAIL

    return Relational(goal)


def _listed(goals: tuple[Any, ...]) -> Iterable[Any]:
    return goals[0] if len(goals) == 1 and isinstance(goals[0], Iterable) else goals


def lall(*goals: KanrenGoal | Iterable[KanrenGoal]) -> Relational:
    """All the goals hold. They may also be given as one iterable."""
    linked = prepended([*map(ours, _listed(goals))])
    return Relational(lambda state: Then(state, linked))


def lany(*goals: KanrenGoal | Iterable[KanrenGoal]) -> Relational:
    """One of the goals holds. They may also be given as one iterable, which may be endless."""
    remaining = _listed(goals)
    if not isinstance(remaining, Iterator):
        branches = [(ours(each), None) for each in remaining]
        return Relational(lambda state: tuple([Then(state, branch) for branch in branches]))

    def goal(state: State) -> Stream:
        nonlocal remaining
        remaining, copy = tee(remaining)
        return lazily(bind(state, ours(each)) for each in copy)

    return Relational(goal)


def conde(*clauses: Iterable[KanrenGoal]) -> Relational:
    """All the goals of one of the lists hold."""
    if len(clauses) == 1 and isinstance(clauses[0], Iterator):
        return lany(map(lall, clauses[0]))
    return lany([lall(clause) for clause in clauses])


def relation(function: Callable[P, KanrenGoal]) -> Callable[P, Relational]:
    """Delay a function that returns a goal until the search gets there, so that it may recurse."""

    @wraps(function)
    def delayed(*args: P.args, **kwargs: P.kwargs) -> Relational:
        return Relational(lambda state: Step(lambda: ours(function(*args, **kwargs))(state)))

    return delayed


def ours(goal: Any) -> Goal:
    """Any goal as a goal of the relational engine."""
    if isinstance(goal, Relational):
        return goal.goal
    if not callable(goal):
        raise TypeError(f"expected a goal, and got {goal!r:.80}")
    return lambda state: bind(state, _unpacked(goal) or from_kanren(goal))


def _unpacked(goal: Any) -> Goal | None:
    """Our counterpart of one of kanren's basic goals, made from the arguments in its closure.

    As they are, its conjunction and disjunction would run without a pause, and recurse.
    """
    if not getattr(goal, "__module__", "").startswith("kanren.") or not getattr(
        goal, "__closure__", None
    ):
        return None
    cells = dict(zip(goal.__code__.co_freevars, goal.__closure__, strict=True))
    names, make = _COUNTERPARTS.get(goal.__name__, ((), None))
    if make is None or not cells.keys() >= set(names):
        return None
    args = [cells[name].cell_contents for name in names]
    if names == ("goals",) and isinstance(args[0], Iterator):
        cells["goals"].cell_contents, args[0] = tee(args[0])
    return make(*args).goal


def _delayed(function: Callable[..., KanrenGoal], args: Any, kwargs: Any) -> Relational:
    return relation(function)(*args, **kwargs)


def _facts(table: Callable[..., KanrenGoal], args: tuple[Any, ...]) -> Relational:
    """Asked with the current values, a `Relation` can use its index."""

    def matching(state: State) -> Iterator[Stream]:
        values = current(state, args)
        try:
            hash(values)
        except TypeError:
            rows = list(table.facts)  # type: ignore[attr-defined]
            return (unified(state, args, row) or FAIL for row in rows)
        found = list(table(*values)({}))
        return (unified(state, list(each), list(each.values())) or FAIL for each in found)

    return Relational(lambda state: lazily(matching(state)))


def _append(front: Any, back: Any, whole: Any, default: type) -> Relational:
    def split(end: Term, first: Term, second: Term, both: Term, state: State) -> Stream:
        head, tail, rest = fresh(), fresh(), fresh()
        cells = App(PYTHON.cons, (head, tail)), App(PYTHON.cons, (head, rest))
        done = state.unify(App("", (first, second)), App("", (end, both)))
        longer = state.unify(App("", (first, both)), App("", cells))
        return done or FAIL, Step(
            partial(split, end, tail, second, rest, longer)
        ) if longer else FAIL

    def goal(state: State) -> Stream:
        terms = [converter_of(state).term(value) for value in (front, back, whole)]
        known = (_end(state, term) for term in terms)
        end = next(filter(None, known), App(EMPTY_TUPLE if default is tuple else PYTHON.nil))
        return split(end, terms[0], terms[1], terms[2], state)

    return Relational(goal)


def _end(state: State, term: Term) -> Term | None:
    """What ends a list or a tuple, if that is known."""
    while isinstance(term := state.walk(term), App) and term.name == PYTHON.cons:
        term = term.args[1]
    return term if isinstance(term, App) and term.name in (PYTHON.nil, EMPTY_TUPLE) else None


def _member(item: Any, items: Any) -> Relational:
    def search(wanted: Term, among: Term, state: State) -> Stream:
        head, tail = fresh(), fresh()
        opened = state.unify(among, App(PYTHON.cons, (head, tail)))
        if opened is None:
            return FAIL
        return opened.unify(wanted, head) or FAIL, Step(partial(search, wanted, tail, opened))

    def goal(state: State) -> Stream:
        converter = converter_of(state)
        among = current(state, items) if not isinstance(items, list | tuple) else items
        if isinstance(among, Iterable) and not isinstance(among, list | tuple | str):
            return lazily(unified(state, item, each) or FAIL for each in among)
        return search(converter.term(item), converter.term(items), state)

    return Relational(goal)


_COUNTERPARTS: dict[str, tuple[tuple[str, ...], Callable[..., Relational] | None]] = {
    "eq_goal": (("u", "v"), eq),
    "neq_goal": (("u", "v"), neq),
    "lconj_seq_goal": (("goals",), lall),
    "ldisj_seq_goal": (("goals",), lany),
    "Zzz_goal": (("gctor", "args", "kwargs"), _delayed),
    "goal": (("self", "args"), _facts),
    "appendo_goal": (("lst", "s", "out", "default_ConsNull"), _append),
    "membero_goal": (("x", "ls"), _member),
}


def run(
    n: int | None,
    x: Any,
    *goals: KanrenGoal,
    results_filter: Callable[[Iterator[Any]], Iterator[Any]] | None = None,
    search: Any = "fair",
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
) -> Any:
    """The values of `x` in the first `n` answers, as a tuple: all if `n` is 0, lazily if None.

    A limit raises `NrwError`, so that a short result always means that there are no more answers.
    """
    budget = Budget(max_steps, timeout, max_memory)
    start = State(trace=Converter(PYTHON))
    states = answers(lall(goals).goal, checked_search(find("search", search)), budget, start)

    def values() -> Iterator[Any]:
        try:
            yield from budget.drawing(current(state, x) for state in states)
        except LimitReached as limit:
            raise NrwError(f"the search was ended before its last answer: {limit.status}") from None

    budget.pause()
    results = values() if results_filter is None else results_filter(values())
    return results if n is None else tuple(islice(results, n or None))
