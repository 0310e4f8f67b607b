"""From a file or a string to a system: tell the format, and call its reader."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from importlib import import_module

from nrw.errors import NrwError, did_you_mean
from nrw.languages.source import Source, from_file, from_text
from nrw.rules.system import System

FORMATS = {
    **{name: f"rules.{name}" for name in ("kites", "wst", "ari", "xtc", "rec")},
    "prolog": "prolog.syntax.program",
    "curry": "curry.syntax.notation",
}
"""For each format, the module whose `read` makes a system of a source."""

_BY_EXTENSION = {
    ".ari": "ari",
    ".xml": "xtc",
    ".xtc": "xtc",
    ".rec": "rec",
    ".srs": "wst",
    ".pl": "prolog",
    ".pro": "prolog",
    ".prolog": "prolog",
    ".curry": "curry",
    ".lcurry": "curry",
}
# No KiTES file starts in one of these ways.
_BY_OPENING = {
    "xtc": r"\s*+<[?!\w]",
    "ari": r"(?:\s|;.*)*+\(\s*+(?:format|meta-info|fun|rule|sort)\s",
    "wst": r"\s*+\(\s*+[A-Za-z]",
    "rec": r"(?:\s|[#%].*)*+REC-SPEC\s",
}
_BY_LINE = {
    "kites": r"^#(?:include|instance)\b",
    "curry": r"^(?:(?:data|import|module) +[A-Z]|[a-z][\w']*+ *+::)",
    "prolog": r"^(?:[a-z][^\n%]*?)?:-|^[a-z].*\.[ \t]*+$",
}


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    root: str | os.PathLike[str] | None = None,
) -> System:
    """Read a file, or standard input for `-`. With `root`, no file outside it is read."""
    source = from_file(path, root)
    return _read(source, format or detect(source))


def parse(
    text: str,
    format: str | None = "kites",
    *,
    name: str = "<text>",
    folder: str | os.PathLike[str] | None = None,
    root: str | os.PathLike[str] | None = None,
) -> System:
    """Read a string. Its includes are looked for in `folder`. With no format, one is detected."""
    source = from_text(text, name, folder, root)
    return _read(source, format or detect(source))


def detect(source: Source) -> str:
    """The format of a text: by its extension if that tells, and otherwise by its content."""
    extension = os.path.splitext(source.name)[1].lower()
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    for format, opening in _BY_OPENING.items():
        if re.match(opening, source.text):
            return format
    if extension == ".trs":
        return "kites"
    code = re.sub(r"(?m)(?://|%|^-- ).*|/\*(?s:.*?)(?:\*/|\Z)", "", source.text[:100_000])
    for format, line in _BY_LINE.items():
        if re.search(line, code, re.MULTILINE):
            return format
    return "curry" if "=" in code and not re.search("->|→", code) else "kites"


def _read(source: Source, format: str) -> System:
    if format.lower() not in FORMATS:
        hint = did_you_mean(format, FORMATS)
        raise NrwError(f"unknown format {format}: the formats are {', '.join(FORMATS)}{hint}")
    system: System = import_module(f"nrw.languages.{FORMATS[format.lower()]}").read(source)
    if source.path and not source.text.strip():
        return replace(system, warnings=(source.notice("the file is empty", 0),))
    return system
