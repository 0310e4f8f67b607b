"""The files that the page may open and save: programs under one folder, and the bundled library."""

from __future__ import annotations

import hashlib
import os
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from itertools import islice
from pathlib import Path

from nrw.errors import NrwError
from nrw.languages.source import LIBRARY, decode
from nrw.ui.files import write_whole
from nrw.ui.lab.guard import Json, Refusal

BUNDLED = "library:"
"""Starts the page's name for a file of the bundled library."""
SUFFIXES: tuple[str, ...] = (".trs", ".ari", ".xml", ".xtc", ".rec", ".srs")
SUFFIXES += (".pl", ".pro", ".prolog", ".curry", ".lcurry")
MAX_FILE_BYTES = 4 << 20
MAX_LISTED = 2000
_MAX_FOLDERS_SEARCHED = 2000
_FOREIGN_FOLDERS = ("node_modules", "site-packages", "__pycache__")

_saving = threading.Lock()


@dataclass(frozen=True)
class Folder:
    root: Path
    """With all links resolved."""
    first: str | None = None
    """The file that the lab was started on. It alone may have any extension."""
    first_format: str | None = None

    def locate(self, name: str) -> Path:
        """Where a program is, with all links resolved, if it is one that the page may use."""
        base = LIBRARY if name.startswith(BUNDLED) else self.root
        try:
            path = Path(os.path.realpath(base / name.removeprefix(BUNDLED)))
        except ValueError:
            raise Refusal(HTTPStatus.BAD_REQUEST, f"{name!r} is not a file name") from None
        if not path.is_relative_to(base):
            raise Refusal(HTTPStatus.FORBIDDEN, f"{name} is outside the lab's folder")
        if path.suffix.lower() not in SUFFIXES and name != self.first:
            message = f"{name} is not a program: its name must end in one of {' '.join(SUFFIXES)}"
            raise Refusal(HTTPStatus.FORBIDDEN, message)
        return path

    def listing(self) -> Json:
        own = list(islice(_programs(self.root), MAX_LISTED + 1))
        return {
            "folder": str(self.root),
            "first": self.first,
            "firstFormat": self.first_format,
            "files": sorted(own[:MAX_LISTED]),
            "more": len(own) > MAX_LISTED,
            "library": sorted(BUNDLED + name for name in _programs(LIBRARY)),
        }

    def read(self, name: str) -> Json:
        data = _contents(self.locate(name), name)
        if data is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"there is no file {name}")
        try:
            text = decode(data, name)
        except NrwError as error:
            raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, f"{name}: {error.message}") from None
        return {"text": text.replace("\r\n", "\n").replace("\r", "\n"), "revision": _revision(data)}

    def save(self, name: str, text: str, revision: object) -> Json:
        """Write the text, unless the file on disk differs from the revision that the page saw."""
        if name.startswith(BUNDLED):
            raise Refusal(HTTPStatus.FORBIDDEN, "the bundled library is read-only; save a copy")
        path = self.locate(name)
        with _saving:
            old = _contents(path, name)
            if old is not None and _revision(old) != revision:
                what = "already exists" if revision is None else "has changed on disk"
                raise Refusal(HTTPStatus.CONFLICT, f"{name} {what}", revision=_revision(old))
            data = _encoded(text.replace("\n", "\r\n") if old and b"\r\n" in old else text, name)
            try:
                with suppress(OSError):  # Writing then fails, and says why.
                    path.parent.mkdir(parents=True, exist_ok=True)
                write_whole(path, data)
            except NrwError as error:
                raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, error.message) from None
        return {"revision": _revision(data)}


def folder_for(start: Path, file: str | None = None, format: str | None = None) -> Folder:
    """The folder of a lab that is started in `start`, perhaps on a file."""
    root = Path(os.path.realpath(start))
    if file is None:
        return Folder(root)
    path = Path(os.path.realpath(root / file))
    if path.is_relative_to(LIBRARY):
        name = BUNDLED + path.relative_to(LIBRARY).as_posix()
    elif path.is_relative_to(root):
        name = path.relative_to(root).as_posix()
    else:
        raise NrwError(
            f"{file} is outside the current folder, and the lab reads only files under the folder "
            f"it is started in; start it in {path.parent}"
        )
    folder = Folder(root, name, format)
    folder.read(name)
    return folder


def _programs(top: Path) -> Iterator[str]:
    """The nearest first, so that a huge folder still shows the files at its top."""
    pending = deque([top])
    for _ in range(_MAX_FOLDERS_SEARCHED):
        if not pending:
            return
        with suppress(OSError):
            for path in sorted(pending.popleft().iterdir()):
                if path.name.startswith(".") or path.name in _FOREIGN_FOLDERS:
                    continue
                if os.path.isdir(path):
                    if not path.is_symlink() and path != LIBRARY:
                        pending.append(path)
                elif path.suffix.lower() in SUFFIXES and _is_file_under(path, top):
                    yield path.relative_to(top).as_posix()


def _is_file_under(path: Path, top: Path) -> bool:
    return os.path.isfile(path) and path.resolve().is_relative_to(top)


def _contents(path: Path, name: str) -> bytes | None:
    try:
        if not path.exists():
            return None
        if not path.is_file():
            raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, f"{name} is not a plain file")
        with path.open("rb") as file:
            return _within_limit(file.read(MAX_FILE_BYTES + 1), name)
    except OSError as error:
        message = f"cannot read {name}: {error.strerror}"
        raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, message) from None


def _encoded(text: str, name: str) -> bytes:
    try:
        return _within_limit(text.encode(), name)
    except UnicodeEncodeError:
        raise Refusal(HTTPStatus.BAD_REQUEST, "the text holds half of a surrogate pair") from None


def _within_limit(data: bytes, name: str) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        message = f"{name} is larger than the {MAX_FILE_BYTES >> 20} MB that the editor takes"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
    return data


def _revision(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
