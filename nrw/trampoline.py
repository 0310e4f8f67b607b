"""Recursion without the call stack, for parsers and other code that follows a term's depth.

Write the recursive function as a generator that says `result = yield recursive(...)`.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")
Recursion: TypeAlias = Generator[Any, Any, T]


def trampoline(call: Recursion[T]) -> T:
    """Run a recursive generator to its result. An exception leaves all the levels at once.

    A bare `yield` is a pause for `pausing`, and is passed over here.
    """
    callers: list[Recursion[Any]] = []
    current: Recursion[Any] = call
    result: Any = None
    while True:
        try:
            callee = current.send(result)
        except StopIteration as returned:
            if not callers:
                final: T = returned.value
                return final
            current, result = callers.pop(), returned.value
        else:
            result = None
            if callee is not None:
                callers.append(current)
                current = callee


def pausing(work: Recursion[T]) -> Generator[None, None, T]:
    """Run a recursive generator as `trampoline` does, passing on each bare `yield` as a pause."""
    stack: list[Recursion[Any]] = [work]
    result: Any = None
    while stack:
        try:
            callee, result = stack[-1].send(result), None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
            continue
        if callee is None:
            yield None
        else:
            stack.append(callee)
    final: T = result
    return final
