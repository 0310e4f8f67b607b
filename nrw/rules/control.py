"""The shape of clauses, and the predicates that both engines provide to them.

Any other goal is looked up in `System.rules_for`, and then in `System.predicates`. A goal that is
in neither is passed, whole, to the predicate `UNKNOWN`. Clauses in `System.library` have no cut.

The condition of `->` and `*->` and the goals of `\\+`, `findall` and `catch` run depth-first under
every search, and take turns with the other branches as one branch.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeGuard

from nrw.errors import NrwError
from nrw.limits import poll
from nrw.terms import App, Symbol, Term, Var
from nrw.trampoline import Recursion, trampoline

NIL = App("[]")
CONS = "[|]"
TRUE, FAIL, CUT = App("true"), App("fail"), App("!")

UNKNOWN = ("$unknown", 1)
"""In `System.predicates`: raises the error for a goal that is unbound, not callable or unknown."""

CONNECTIVES: frozenset[Symbol] = frozenset({(",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1)})
CONTROL: frozenset[Symbol] = (
    CONNECTIVES
    | {("true", 0), ("fail", 0), ("false", 0), ("!", 0)}
    | {("=", 2), ("\\=", 2), ("dif", 2), ("findall", 3), ("catch", 3), ("throw", 1)}
    | {("call", arity) for arity in range(1, 9)}
)


def compound(name: str, *args: Term) -> App:
    return App(name, args)


def arguments(term: Term, name: str, arity: int) -> tuple[Term, ...]:
    """The arguments of a compound with this name and arity, and none for any other term."""
    if isinstance(term, App) and term.name == name and len(term.args) == arity:
        return term.args
    return ()


def is_nil(term: Term) -> bool:
    return isinstance(term, App) and term.name == NIL.name and not term.args


def is_callable(term: Term) -> TypeGuard[App]:
    return type(term) is App and not is_nil(term)


def make_list(items: Sequence[Term], tail: Term = NIL, cons: str = CONS) -> Term:
    for item in reversed(items):
        tail = App(cons, (item, tail))
    return tail


def split_list(term: Term, cons: str = CONS) -> tuple[list[Term], Term]:
    """The elements, and what follows them: the empty list if the term is a proper one."""
    items = []
    while isinstance(term, App) and term.name == cons and len(term.args) == 2:
        item, term = term.args
        items.append(item)
    return items, term


def conjunction(goals: Sequence[Term]) -> Term:
    body = goals[-1] if goals else TRUE
    for goal in reversed(goals[:-1]):
        body = App(",", (goal, body))
    return body


def conjuncts(term: Term) -> list[Term]:
    found, pending = [], [term]
    while pending:
        goal = pending.pop()
        if both := arguments(goal, ",", 2):
            pending += both[::-1]
        else:
            found.append(goal)
    return found


def extended(closure: Term, *extra: Term) -> Term:
    """The goal that `call` makes of these."""
    return App(closure.name, (*closure.args, *extra)) if is_callable(closure) else closure


def _same(term: Term) -> Term:
    return term


def as_body(
    goal: Term, look: Callable[[Term], Term] = _same, change: Callable[[App], Term] = _same
) -> Term:
    """A term as it runs in a clause or under `call/1`, with `change` applied to each literal.

    Its shape is fixed here: a goal that is still a variable is wrapped in `call/1`, so that it cuts
    nothing outside if it becomes `!` later. `look` follows bindings.
    """

    def convert(term: Term) -> Recursion[Term]:
        term = look(term)
        if isinstance(term, Var):
            return App("call", (term,))
        if term.symbol == (":", 2) and isinstance(look(term.args[0]), App):
            unqualified: Term = yield convert(term.args[1])
            return unqualified
        if term.symbol not in CONNECTIVES and term.symbol != ("|", 2):
            return change(term)
        poll()
        parts = []
        for part in term.args:
            parts.append((yield convert(part)))
        return App(";" if term.name == "|" else term.name, tuple(parts))

    return trampoline(convert(goal))


class Thrown(NrwError):
    """A ball on its way to a `catch`. It reaches the user if there is none."""

    def __init__(self, ball: Term, message: str = "") -> None:
        super().__init__(message or f"uncaught exception: {ball!r}")
        self.ball = ball

    def __reduce__(self) -> tuple[type[Thrown], tuple[Term, str]]:
        return Thrown, (self.ball, self.message)
