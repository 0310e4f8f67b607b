"""What bounds a run, and the account that every engine keeps against it."""

from __future__ import annotations

import gc
import mmap
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ContextDecorator
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Literal, TypeVar

from nrw.errors import NrwError

DEFAULT_MEMORY = 2 << 30
STRIDE = 1 << 13
"""How many nodes a walk over a term may visit between two calls of `poll`."""
_SECONDS_BETWEEN_REPORTS = 0.05
_BRIEF_PAUSE, _MANY_PAUSES = 5e-6, 16
"""A caller that keeps coming back within such seconds takes no memory worth a system call."""
_COPIES_OF_A_TEXT = 3
"""Beside its pieces: the whole, the line that it is a part of, and that line's bytes."""

T = TypeVar("T")

Limit = Literal["step-limit", "timeout", "memory-limit", "interrupted"]


class LimitReached(Exception):
    """A limit or an interruption ended the work."""

    def __init__(self, status: Limit) -> None:
        super().__init__(status)
        self.status: Limit = status


class Halted(LimitReached):
    """The program ended the run itself."""

    def __init__(self) -> None:
        super().__init__("interrupted")


LIMITS = (LimitReached, MemoryError, KeyboardInterrupt)
"""The ways in which a limit ends work."""


def limit_of(ending: BaseException) -> Limit:
    """The status for one of `LIMITS`."""
    if isinstance(ending, LimitReached):
        return ending.status
    return "memory-limit" if isinstance(ending, MemoryError) else "interrupted"


@cache
def _statm(process: int) -> int:
    """Kept open, since opening costs ten times as much as reading. A fork opens its own."""
    return os.open("/proc/self/statm", os.O_RDONLY)


def resident_bytes() -> int:
    """The memory that this process holds, or 0 where the platform does not tell."""
    if sys.platform == "win32":
        return 0
    try:
        return int(os.pread(_statm(os.getpid()), 200, 0).split()[1]) * mmap.PAGESIZE
    except OSError:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024


class _FewerCollections(ContextDecorator):
    """Puts off Python's full collections, each of which walks a whole search and delays Ctrl-C."""

    _lock = threading.RLock()  # Threads leave in any order. The last restores the first's setting.

    def __init__(self) -> None:
        self._usual: list[tuple[int, int, int]] = []

    def __enter__(self) -> None:
        with self._lock:
            self._usual.append(gc.get_threshold())
            gc.set_threshold(10_000, 10, 1_000_000)

    def __exit__(self, *_: object) -> None:
        with self._lock:
            gc.set_threshold(*self._usual.pop())


fewer_collections = _FewerCollections()


def require_count(name: str, value: object) -> None:
    if not isinstance(value, int) or value < 0:
        raise NrwError(f"{name} must be a whole number from 0 up, and is {value!r}")


@dataclass(eq=False)
class Budget:
    """The limits of one run, and what it has used. The clock starts when it is made.

    Work for the run is done inside `with budget:`. There `poll` keeps to these limits. Memory that
    the process gains between two such blocks is someone else's, and is not counted.
    """

    max_steps: int | None = None
    timeout: float | None = None
    max_memory: int = DEFAULT_MEMORY
    """Bytes that the run may add to the process."""
    on_progress: Callable[[Budget], None] | None = None

    steps: int = field(default=0, init=False)
    suspended: int = field(default=0, init=False)
    """Branches that ended waiting for an unknown that nothing could bind."""
    peak_frontier: int = field(default=0, init=False)
    """The most branches that were open at one time."""
    has_shared_values: bool = field(default=False, init=False)
    """Whether a branch has left a value for other branches to use."""
    has_met_chance: bool = field(default=False, init=False)
    """Whether the run has drawn a random number or read a clock."""
    is_memory_short: bool = field(default=False, init=False)
    """Whether the run has, at any time, held half of `max_memory`."""

    def __post_init__(self) -> None:
        require_count("max_memory", self.max_memory)
        if self.max_steps is not None:
            require_count("max_steps", self.max_steps)
        timeout = self.timeout
        if timeout is not None and (not isinstance(timeout, int | float) or timeout != timeout):
            raise NrwError(f"timeout must be a number of seconds, and is {timeout!r}")
        self._started = self._reported = time.monotonic()
        self._memory_before = self._memory_at_start = self._memory_seen = resident_bytes()
        self._paused_at: float | None = None
        self._brief_pauses = 0
        self._outer: list[Budget | None] = []
        self._interrupted = False

    def __enter__(self) -> None:
        if self._paused_at is not None:
            is_brief = time.monotonic() - self._paused_at < _BRIEF_PAUSE
            if not (is_brief and self._brief_pauses > _MANY_PAUSES):
                before, self._memory_seen = self._memory_seen, resident_bytes()
                # The caller may also have freed what the run made, such as its last answer.
                others = self._memory_before + self._memory_seen - before
                self._memory_before = max(others, self._memory_at_start)
            self._paused_at, self._brief_pauses = None, self._brief_pauses + 1 if is_brief else 0
        self._outer.append(_in_force.get())
        _in_force.set(self)

    def __exit__(self, *_: object) -> None:
        _in_force.set(self._outer.pop())
        self.pause()

    def pause(self) -> None:
        """Count no more memory until the next `with`."""
        if not self._outer and self._paused_at is None:
            if self._brief_pauses <= _MANY_PAUSES:
                self._memory_seen = resident_bytes()
            self._paused_at = time.monotonic()

    def drawing(self, items: Iterator[T]) -> Iterator[T]:
        """The items, each made inside this budget and handed over outside it."""
        while True:
            with self:
                try:
                    item = next(items)
                except StopIteration:
                    return
            yield item

    @property
    def memory(self) -> int:
        """The bytes that the run has added to the process."""
        if self._paused_at is None:
            self._memory_seen = resident_bytes()
        return self._memory_seen - self._memory_before

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def interrupt(self) -> None:
        """End the run at its next check. Another thread or a signal handler may call this."""
        self._interrupted = True

    def step(self) -> None:
        """Count a step that is about to be taken, or raise `LimitReached`."""
        if self.steps == self.max_steps:
            raise LimitReached("step-limit")
        self.steps += 1
        self.check()

    def check(self) -> None:
        """Raise `LimitReached` if time or memory has run out. Cheap enough for inner loops."""
        if self._interrupted:
            raise LimitReached("interrupted")
        now = time.monotonic()
        if self.timeout is not None and now - self._started > self.timeout:
            raise LimitReached("timeout")
        if now - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            held = self.memory
            self.is_memory_short |= 2 * held > self.max_memory
            if held > self.max_memory:
                raise LimitReached("memory-limit")
            if self.on_progress:
                self.on_progress(self)


_in_force: ContextVar[Budget | None] = ContextVar("budget", default=None)


def poll() -> None:
    """Check the budget in force, if there is one. For loops whose length depends on a term."""
    if budget := _in_force.get():
        budget.check()


def note_chance() -> None:
    if budget := _in_force.get():
        budget.has_met_chance = True


def polled(items: Iterable[T]) -> Iterator[T]:
    """The items, with a `poll` after every few."""
    for number, item in enumerate(items, 1):
        if not number % 64:
            poll()
        yield item


def require_room_for_text(length: int) -> None:
    """Like `poll`, and it also fails if so many characters could not be joined and printed."""
    if budget := _in_force.get():
        budget.check()
        if budget.memory + _COPIES_OF_A_TEXT * length > budget.max_memory:
            raise LimitReached("memory-limit")


def joined(pieces: Iterable[str]) -> str:
    """`"".join` that keeps to the budget in force. A short text is never refused."""
    rest, parts, length = iter(pieces), [], 0
    while len(batch := [*islice(rest, STRIDE)]) == STRIDE:
        parts.append("".join(batch))
        length += len(parts[-1])
        require_room_for_text(length)
    return "".join(parts + batch if parts else batch)
