"""What the commands print with: results on standard output, all else on standard error."""

from __future__ import annotations

import io
import json
import os
import signal
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TextIO

from nrw.errors import Notice, NrwError, Place, internal_error
from nrw.limits import LIMITS, Budget, limit_of

SUCCESS, NOTHING_FOUND, BAD_INPUT, LIMIT = range(4)

ENDINGS = {
    "answer-limit": "stopped at the answer limit",
    "step-limit": "stopped at the step limit",
    "timeout": "stopped at the time limit",
    "memory-limit": "stopped at the memory limit",
    "interrupted": "interrupted",
}

_EXCERPT_WIDTH = 100
_QUIET_SECONDS = 1.0
_progress_is_shown = _is_writing = False


def prepare_streams() -> None:
    """Escape what the locale cannot encode, instead of failing on it."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # Closed by the caller.
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            if isinstance(stream.buffer, io.FileIO):
                # Under `python -u`, the rest of a write that Ctrl-C cuts short would be lost.
                stream = open(stream.fileno(), "w", 1, stream.encoding, closefd=False)  # noqa: SIM115
                setattr(sys, name, stream)
            stream.reconfigure(errors="backslashreplace")


def is_coloured(stream: TextIO | None = None) -> bool:
    """Whether to use colour and cursor movement on the stream, standard output by default."""
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return (stream or sys.stdout).isatty() and not plain


def line(text: str = "") -> None:
    """Print a line of the result, at once."""
    _write(sys.stdout, text)


def json_line(data: object) -> None:
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    line(json.dumps(data, ensure_ascii=not is_unicode))


def note(text: str) -> None:
    """Print a line that is not part of the result."""
    _write(sys.stderr, text)


def warnings(notices: Iterable[Notice]) -> None:
    for notice in dict.fromkeys(notices):
        note(located("warning", notice.message, notice.place))


def error(problem: NrwError) -> None:
    note(located("error", problem.message, problem.place))


def report(ending: BaseException) -> int:
    """Say in one message why some work ended early, and give the exit status for that."""
    if isinstance(ending, LIMITS):
        note(ENDINGS[limit_of(ending)])
        return LIMIT
    error(ending if isinstance(ending, NrwError) else internal_error(ending))
    return BAD_INPUT


def located(label: str, message: str, place: Place | None) -> str:
    """A message with its place, and the part of the line round that place, with a caret."""
    heading = f"{place or 'nrw'}: {label}: {message}"
    if place is None or not place.excerpt.strip():
        return heading
    column = max(place.column - 1, 0)
    start = max(0, min(column - _EXCERPT_WIDTH // 2, len(place.excerpt) - _EXCERPT_WIDTH))
    end = start + _EXCERPT_WIDTH
    before = ("..." if start else "") + _printable(place.excerpt[start:column])
    after = _printable(place.excerpt[column:end]) + ("..." if end < len(place.excerpt) else "")
    return f"{heading}\n    {before}{after}\n    {' ' * _width(before)}^"


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _width(text: str) -> int:
    encoding = sys.stderr.encoding or "utf-8"
    written = text.encode(encoding, "backslashreplace").decode(encoding)
    spacing = (c for c in written if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def _write(stream: TextIO, text: str) -> None:
    global _is_writing
    _clear_progress()
    _is_writing = True
    try:
        stream.write(text + "\n")
        stream.flush()
    finally:
        _is_writing = False


def _clear_progress() -> None:
    global _progress_is_shown
    if _progress_is_shown:
        _progress_is_shown = False
        sys.stderr.write("\r\x1b[K")
        sys.stderr.flush()


def _show_progress(budget: Budget) -> None:
    global _progress_is_shown
    if budget.seconds >= _QUIET_SECONDS:
        _progress_is_shown = True
        sys.stderr.write(f"\r{budget.steps:,} steps, {budget.seconds:.0f} s; Ctrl-C stops\x1b[K")
        sys.stderr.flush()


@contextmanager
def progress() -> Iterator[Callable[[Budget], None] | None]:
    """Gives an `on_progress` that keeps one line up to date on a terminal, or None elsewhere."""
    try:
        yield _show_progress if sys.stderr.isatty() and os.environ.get("TERM") != "dumb" else None
    finally:
        _clear_progress()


@contextmanager
def on_ctrl_c(stop: Callable[[], None], patience: float = 0.4) -> Iterator[None]:
    """Ctrl-C calls `stop`. If the work has not ended after `patience` seconds, it is aborted.

    Only a second Ctrl-C aborts it in the middle of a line of output.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    ended = threading.Event()

    def abort() -> None:
        while not ended.wait(patience):
            if not _is_writing:
                signal.raise_signal(signal.SIGINT)
                return

    def ask(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop()
        threading.Thread(target=abort, daemon=True).start()

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield
    finally:
        ended.set()
        signal.signal(signal.SIGINT, before)


class ProgramOutput(io.TextIOBase):
    """Passes on what a user's program writes, and knows whether it left a line unfinished."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._is_in_line = False

    def write(self, text: str) -> int:
        if text:
            _clear_progress()
            self._is_in_line = not text.endswith("\n")
            self._stream.write(text)
            self._stream.flush()
        return len(text)

    def end_line(self) -> None:
        if self._is_in_line:
            self.write("\n")


@contextmanager
def program_output(stream: TextIO) -> Iterator[ProgramOutput]:
    """Sends what a Prolog program writes to the stream, and ends a line that it leaves open."""
    passed_on = ProgramOutput(stream)
    try:
        with redirect_stdout(passed_on):
            yield passed_on
    finally:
        passed_on.end_line()
