"""What bounds a run, and the account that every engine keeps against it."""

from __future__ import annotations

import gc
import mmap
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from nrw.errors import NrwError

DEFAULT_MEMORY = 2 << 30
_SECONDS_BETWEEN_REPORTS = 0.05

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


def resident_bytes() -> int:
    """The memory that this process holds, or 0 where the platform does not tell."""
    try:
        with open("/proc/self/statm", "rb") as statm:
            return int(statm.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024


_collector_lock = threading.RLock()
_usual_thresholds: list[tuple[int, int, int]] = []


@contextmanager
def fewer_collections() -> Iterator[None]:
    """Put off Python's full collections, each of which walks a whole search and delays Ctrl-C."""
    with _collector_lock:  # Threads leave in any order, and the last restores the first's setting.
        _usual_thresholds.append(gc.get_threshold())
        gc.set_threshold(10_000, 10, 1_000_000)
    try:
        yield
    finally:
        with _collector_lock:
            gc.set_threshold(*_usual_thresholds.pop())


def require_count(name: str, value: object) -> None:
    if not isinstance(value, int) or value < 0:
        raise NrwError(f"{name} must be a whole number from 0 up, and is {value!r}")


@dataclass(eq=False)
class Budget:
    """The limits of one run, and what it has used. The clock starts when it is made."""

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

    def __post_init__(self) -> None:
        require_count("max_memory", self.max_memory)
        if self.max_steps is not None:
            require_count("max_steps", self.max_steps)
        timeout = self.timeout
        if timeout is not None and (not isinstance(timeout, int | float) or timeout != timeout):
            raise NrwError(f"timeout must be a number of seconds, and is {timeout!r}")
        self._started = self._reported = time.monotonic()
        self._memory_before = resident_bytes()
        self._interrupted = False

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
            if resident_bytes() - self._memory_before > self.max_memory:
                raise LimitReached("memory-limit")
            if self.on_progress:
                self.on_progress(self)
