"""The errors that a user's input can cause, and the places they point to."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import NamedTuple

INTERNAL_ERROR = "internal error, a fault in nrw itself"


class Place(NamedTuple):
    """A point in a text. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    excerpt: str = ""
    """The whole line, for showing it with a caret."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class NrwError(Exception):
    """Bad input, a refused request, or an error raised by the user's program."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Notice(NamedTuple):
    """A warning: the input was read, and is probably not what its author meant."""

    message: str
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def internal_error(fault: BaseException) -> NrwError:
    """A fault of nrw's own as one line, which names where it was raised."""
    from traceback import extract_tb, format_exception_only

    what = " ".join(format_exception_only(fault)[0].split())[:300]
    frames = extract_tb(fault.__traceback__)[-1:]
    where = "".join(f" ({os.path.basename(f.filename)}, line {f.lineno})" for f in frames)
    return NrwError(f"{INTERNAL_ERROR}: {what}{where}")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message that names the nearest known name, or nothing if none is near."""
    from difflib import get_close_matches

    nearest = get_close_matches(name, list(known), n=1)
    return f"; did you mean {nearest[0]}?" if nearest else ""
