"""From what the page sends to a system and plug-ins, and from errors to what the page shows."""

from __future__ import annotations

from typing import TYPE_CHECKING

from nrw.engines.plugins import KINDS, Kind
from nrw.errors import Notice, NrwError
from nrw.ui.lab.files import BUNDLED, Folder
from nrw.ui.lab.guard import Json, field

if TYPE_CHECKING:
    from nrw.rules.system import System

_AROUND_A_CARET = 60


def name_of(request: Json) -> str:
    return field(field(request, "program", dict), "path", str).removeprefix(BUNDLED)


def text_of(request: Json) -> str:
    return field(field(request, "program", dict), "text", str)


def format_of(request: Json) -> str:
    from nrw.languages.loading import detect
    from nrw.languages.source import from_text

    name, text = name_of(request), text_of(request)
    return str(request["program"].get("format") or detect(from_text(text, name)))


def system_of(folder: Folder, request: Json) -> System:
    """The editor's text as a system. It includes only from the folder and the library."""
    from nrw.languages.loading import parse

    name = name_of(request)
    beside = folder.locate(request["program"]["path"]).parent
    return parse(text_of(request), format_of(request), name=name, folder=beside, root=folder.root)


def installed_name(kind: Kind, name: object) -> str:
    """`auto` or the name of an installed plug-in. The page may not run a `file.py:name`."""
    from nrw.running import registry

    if not isinstance(name, str) or name not in ("auto", *registry.names(kind)):
        raise NrwError(f"{name} is not an installed {KINDS[kind]}; the lab runs no other")
    return name


def problem(found: NrwError | Notice, edited: str | None = None) -> Json:
    """It has a line only if its place is in the edited text."""
    place = found.place
    if place is None:
        return {"message": found.message}
    start = max(0, place.column - 1 - _AROUND_A_CARET)
    shown: Json = {
        "message": found.message,
        "where": None if place.file.startswith("<") else str(place),
        "excerpt": place.excerpt[start : start + 2 * _AROUND_A_CARET].replace("\t", " "),
        "caret": max(0, place.column - 1 - start),
    }
    return shown | ({"line": place.line, "column": place.column} if place.file == edited else {})
