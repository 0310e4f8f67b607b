"""The graphs that are evaluated.

A call is always a `Thunk`, so an `App` in a graph is always a constructor, and a ground one is
already a value. Two references to one thunk share its evaluation, and so its choices.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias, TypeVar, cast, final

from nrw.terms import App, Var

if TYPE_CHECKING:
    from nrw.engines.graphs.evaluation import Evaluation, Next

T = TypeVar("T")
Graph: TypeAlias = "App | Var | Thunk"
"""A constructor whose arguments are graphs, an unknown, or a call."""
Value: TypeAlias = "Graph | Matched | Failure"
"""What a thunk, or a variable in the heap, may stand for."""
Args: TypeAlias = tuple[Graph, ...]
Function: TypeAlias = Callable[["Evaluation", Args], "Next"]
"""Starts a call in an evaluation, and gives what that does next."""

constructed = cast(Callable[[str, Args], App], App)
"""An App over graphs. Its `args` claim to be terms, which holds only of a normal form."""


class Owner:
    """A stretch of one branch without a choice. No other branch can see the thunks made in it."""

    __slots__ = ("level",)

    def __init__(self, level: int) -> None:
        self.level = level
        """How many encapsulated searches it is inside."""


@final
class Thunk:
    """A call. Its owner writes its value in place; any other branch keeps that in its own heap."""

    __slots__ = ("args", "function", "owner", "value")
    ground = False

    def __init__(self, function: Function, args: Args, owner: Owner) -> None:
        self.function = function
        self.args = args
        self.owner = owner
        self.value: Value | int | None = None
        """While it is being evaluated, 1 more than the level of the evaluation that does it."""


def put_off(work: Callable[[Evaluation, tuple[T]], Next], data: T, owner: Owner) -> Thunk:
    """A thunk for work that is no call. It drops the data when it starts, as a closure cannot."""
    return Thunk(*cast("tuple[Function, Args]", (work, (data,))), owner)


@final
class Matched:
    """What a variable of a functional pattern is bound to: its unevaluated part of the argument.

    The mark tells a later match that the variable has come round again.
    """

    __slots__ = ("argument",)

    def __init__(self, argument: Graph) -> None:
        self.argument = argument


@final
class Failure:
    """The outcome, and then the value, of a call that fails in a set function's argument."""

    __slots__ = ("distance",)

    def __init__(self, distance: int) -> None:
        self.distance = distance
        """How many encapsulated searches further out it happened."""
