"""What bounds a run, and the account that every engine keeps against it."""

from __future__ import annotations

import mmap
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

DEFAULT_MEMORY = 2 << 30
_SECONDS_BETWEEN_REPORTS = 0.05

Limit = Literal["step-limit", "timeout", "memory-limit", "interrupted"]


class LimitReached(Exception):
    """A limit or an interruption ended the work."""

    def __init__(self, status: Limit) -> None:
        super().__init__(status)
        self.status: Limit = status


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
