"""The file in which a batch records each result, and from which it resumes.

It is JSON lines: a header, and then `{"key": ..., "comparison": ...}` for each finished task. Lines
are only ever added, so a kill can tear the last one and no other.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from nrw.errors import NrwError, Place
from nrw.study.records import Comparison

FORMAT, VERSION = "nrw-results", 1
_HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"


class Results:
    """The comparisons by the keys of their tasks. With no file they are only kept in memory."""

    def __init__(self, file: BinaryIO | None = None) -> None:
        self._file = file
        self.known: dict[str, Comparison] = {}

    def add(self, key: str, comparison: Comparison) -> None:
        if self._file is not None:
            line = json.dumps({"key": key, "comparison": comparison.as_json()})
            _append(self._file, line.encode() + b"\n")
        self.known[key] = comparison


@contextmanager
def open_results(path: str | os.PathLike[str] | None) -> Iterator[Results]:
    """Open or make a results file. Any other file is refused and left as it is."""
    if path is None:
        yield Results()
        return
    name = os.fspath(path)
    if os.path.exists(name) and not os.path.isfile(name):
        raise NrwError(f"cannot keep results in {name}: it is not a file")
    try:
        file = open(name, "a+b")  # noqa: SIM115
    except OSError as error:
        raise NrwError(f"cannot keep results in {name}: {error.strerror}") from None
    with file:
        _lock(file, name)
        results = Results(file)
        results.known.update(_read(file, name))
        yield results


def _lock(file: BinaryIO, name: str) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise NrwError(f"another batch is writing to {name}") from None
        except OSError:
            return  # Some network file systems have no locks.


def _append(file: BinaryIO, line: bytes) -> None:
    file.write(line)
    file.flush()
    os.fsync(file.fileno())


def _read(file: BinaryIO, name: str) -> Iterator[tuple[str, Comparison]]:
    file.seek(0)
    header = file.readline(1000)
    if header != _HEADER and _HEADER.startswith(header):
        file.truncate(0)
        _append(file, _HEADER)
        return
    _check_header(header, name)
    whole = len(header)
    for number, line in enumerate(file, 2):
        if not line.endswith(b"\n"):
            file.truncate(whole)
            return
        whole += len(line)
        if line.strip():
            try:
                record = json.loads(line)
                yield str(record["key"]), Comparison.from_json(record["comparison"])
            except (ValueError, LookupError, TypeError, RecursionError):
                message = "this result is damaged; delete the line to have it computed again"
                raise NrwError(message, Place(name, number, 1)) from None


def _check_header(line: bytes, name: str) -> None:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT or line[-1:] != b"\n":
        raise NrwError(f"{name} is not a results file of nrw, so it is left alone; name another")
    if header.get("version") != VERSION:
        raise NrwError(
            f"{name} has version {header.get('version')} of the results format, "
            f"and this nrw reads version {VERSION}"
        )
