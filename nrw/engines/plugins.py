"""A plug-in as the engines hold it: what it declares, and who is to blame if it fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import CodeType
from typing import Generic, Literal, TypeAlias, TypeVar, get_args

from nrw.errors import NrwError, Place
from nrw.limits import LimitReached

T = TypeVar("T")
Value = TypeVar("Value", covariant=True)

Kind: TypeAlias = Literal["narrowing", "reduction", "search"]
KINDS: Mapping[Kind, str] = {
    "narrowing": "narrowing strategy",
    "reduction": "reduction strategy",
    "search": "search",
}
StandIn: TypeAlias = Literal[
    "definitional trees", "leftmost literal", "normal form", "fair", "dfs", "bfs", "iddfs"
]


def function_of(value: object) -> object:
    """What a plug-in's author wrote: the function inside a strategy of ours, or else the value."""
    is_ours = type(value).__module__.startswith("nrw.")
    parts = getattr(value, "__dict__", {}).values() if is_ours else ()
    return next(filter(callable, parts), value)


def stand_in(method: StandIn) -> Callable[[T], T]:
    """Declare that a plug-in does what this method of a faster engine does, which may then run."""
    if method not in get_args(StandIn):
        raise NrwError(f"no engine stands in by {method!r}: say {', '.join(get_args(StandIn))}")

    def declare(plugin: T) -> T:
        function = function_of(plugin)
        # With the function itself, so that a wrapper which copies attributes has declared nothing.
        vars(function)["_stand_in"] = function, method
        return plugin

    return declare


@dataclass(frozen=True)
class Plugin(Generic[Value]):
    kind: Kind
    name: str
    value: Value
    is_bundled: bool = False
    """Whether it is one of nrw's own, unchanged. That decides only if its theorems are believed."""

    @property
    def stand_in(self) -> StandIn | None:
        function = function_of(self.value)
        declared, method = getattr(function, "_stand_in", (None, None))
        return method if declared is function else None

    @property
    def description(self) -> str:
        return (function_of(self.value).__doc__ or "").strip().partition("\n")[0]

    def __str__(self) -> str:
        return f"the {KINDS[self.kind]} {self.name}"


@contextmanager
def blaming(what: str, unless_in: CodeType | None = None) -> Iterator[None]:
    """Turn an exception from a plug-in's own code into one message with its place.

    `unless_in` is a function of nrw's that the plug-in calls. Its faults are not the plug-in's.
    """
    try:
        yield
    except (NrwError, LimitReached, MemoryError, BrokenPipeError):
        raise
    except (Exception, SystemExit) as error:
        import traceback

        if any(frame.f_code is unless_in for frame, _ in traceback.walk_tb(error.__traceback__)):
            raise
        if isinstance(error, SyntaxError):
            line = (error.text or "").rstrip("\n")
            place = Place(error.filename or "<plug-in>", error.lineno or 1, error.offset or 1, line)
            raise NrwError(f"{what}: {error.msg}", place) from error
        raise NrwError(f"{what}: {type(error).__name__}: {error}", _place(error)) from error


def _place(error: BaseException) -> Place | None:
    """The innermost line that is neither nrw's nor the standard library's."""
    import linecache
    import traceback

    ours = (str(Path(__file__).parents[1] / "_")[:-1], "<")
    standard = Path(traceback.__file__).parent
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file, line = frame.filename, frame.lineno or 1
        if not file.startswith(ours) and standard not in Path(file).parents[:2]:
            return Place(file, line, (frame.colno or 0) + 1, linecache.getline(file, line).rstrip())
    return None
