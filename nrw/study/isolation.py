"""Runs a comparison in a process of its own, so that no run can take the others with it.

The process says which run it is starting. If it then dies or falls silent, that run becomes a row
that says so, and a new process does the comparison without it.
"""

from __future__ import annotations

import json
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any

from nrw.study.records import Comparison, Settings
from nrw.study.rows import Row

GRACE_SECONDS = 5.0
"""How long a run may overstay its timeout before it is killed."""
_SECONDS_OUTSIDE_RUNS = 600.0
_SECONDS_TO_STOP = 0.7
OUT_OF_MEMORY = 75
"""The exit status of a process that could not allocate."""


@dataclass(frozen=True)
class Task:
    """All that another process needs for one comparison, apart from included files and plug-ins."""

    strategies: tuple[str, ...]
    searches: tuple[str, ...]
    settings: Settings
    goal: str = ""
    name: str = ""
    text: str = ""
    format: str = ""
    folder: str | None = None


def run_isolated(task: Task, stop: threading.Event | None = None) -> Comparison:
    """Once `stop` is set, the runs that are done are judged and the others left out."""
    stop = stop or threading.Event()
    failed: list[Row] = []
    while True:
        outcome = _attempt(task, failed, stop)
        if isinstance(outcome, Comparison):
            return outcome
        if not outcome.strategy or stop.is_set():
            return Comparison(task.name, task.goal, [outcome])
        failed.append(outcome)


def _attempt(task: Task, failed: list[Row], stop: threading.Event) -> Comparison | Row:
    # The same nrw as this one, even where that is a checkout and not installed.
    start = (
        "import sys; sys.path[:] = sys.argv[1:]; from nrw.study.worker import main; main()",
        *(str(Path(entry).absolute()) for entry in sys.path),
    )
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-P", "-c", *start],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,  # Ctrl-C is for us to pass on.
        ) as process,
    ):
        assert process.stdin and process.stdout
        lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_relay, args=(process.stdout, lines), daemon=True).start()
        try:
            _send(process.stdin, {"task": asdict(task), "failed": list(map(asdict, failed))})
            ending, run = _supervise(process.stdin, lines, task.settings.timeout, stop)
            if isinstance(ending, Comparison):
                return ending
            if ending == "timeout":
                status = "interrupted" if stop.is_set() else "timeout"
                return Row(*run, status, reason="it did not stop when told to, and was killed")
            with suppress(subprocess.TimeoutExpired):
                process.wait(GRACE_SECONDS)
            status, reason = _death(process.returncode, errors)
            return Row(*run, status, reason=reason)
        finally:
            process.kill()
            with suppress(OSError):
                process.stdin.close()


def _relay(pipe: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with suppress(ValueError):
        for line in pipe:
            lines.put(line)
    lines.put(b"")


def _send(pipe: IO[bytes], message: object) -> None:
    with suppress(OSError):  # Its death shows on the other pipe.
        pipe.write(json.dumps(message).encode() + b"\n")
        pipe.flush()


def _supervise(
    commands: IO[bytes], lines: queue.SimpleQueue[bytes], timeout: float, stop: threading.Event
) -> tuple[Comparison | str, tuple[str, str]]:
    """The comparison, or "timeout" or "died", with the run that was under way."""
    run, told = ("", ""), False
    deadline = time.monotonic() + _SECONDS_OUTSIDE_RUNS
    while time.monotonic() < deadline:
        if stop.is_set() and not told:
            _send(commands, "stop")
            told, deadline = True, time.monotonic() + _SECONDS_TO_STOP
        try:
            line = lines.get(timeout=0.05)
        except queue.Empty:
            continue
        if not line.endswith(b"\n"):
            return "died", run
        message: dict[str, Any] = json.loads(line)
        if "done" in message:
            return Comparison.from_json(message["done"]), run
        run = message["strategy"], message["search"]
        if not told:
            allowed = 2 * timeout + GRACE_SECONDS if run[0] else _SECONDS_OUTSIDE_RUNS
            deadline = time.monotonic() + allowed
    return "timeout", run


def _death(code: int | None, errors: IO[bytes]) -> tuple[str, str]:
    if code == OUT_OF_MEMORY:
        return "memory-limit", "its process ran out of memory"
    if code is not None and code < 0:
        return "crashed", f"its process ended on signal {-code} ({signal.strsignal(-code)})"
    errors.seek(max(0, errors.seek(0, 2) - 500))
    last = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
    return "crashed", f"its process ended with status {code}: {last}".removesuffix(": ")
