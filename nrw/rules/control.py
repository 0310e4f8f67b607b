"""The predicates that both engines provide to a system of clauses.

Any other goal is looked up in `System.rules_for`, and then in `System.predicates`. A goal that is
in neither is passed, whole, to the predicate `UNKNOWN`. Clauses in `System.library` have no cut.

The condition of `->` and `*->` and the goals of `\\+`, `findall` and `catch` run depth-first under
every search, and take turns with the other branches as one branch.
"""

from __future__ import annotations

from nrw.errors import NrwError
from nrw.terms import App, Symbol, Term

NIL = App("[]")
CONS = "[|]"
TRUE = App("true")

UNKNOWN = ("$unknown", 1)
"""In `System.predicates`: raises the error for a goal that is unbound, not callable or unknown."""

CONTROL: frozenset[Symbol] = frozenset(
    {("true", 0), ("fail", 0), ("false", 0), ("!", 0), ("\\+", 1)}
    | {(",", 2), (";", 2), ("->", 2), ("*->", 2)}
    | {("=", 2), ("\\=", 2), ("dif", 2), ("findall", 3), ("catch", 3), ("throw", 1)}
    | {("call", arity) for arity in range(1, 9)}
)


class Thrown(NrwError):
    """A ball on its way to a `catch`. It reaches the user if there is none."""

    def __init__(self, ball: Term, message: str = "") -> None:
        super().__init__(message or f"uncaught exception: {ball!r}")
        self.ball = ball

    def __reduce__(self) -> tuple[type[Thrown], tuple[Term, str]]:
        return Thrown, (self.ball, self.message)
