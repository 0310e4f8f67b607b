"""Writing a user's file."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from nrw.errors import NrwError


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file whole or not at all. An old file keeps its mode, and a link its target."""
    target = Path(os.path.realpath(path))
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe has no draft.
            Path(path).write_bytes(data)
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise NrwError(f"cannot write {path}: it is read-only")
        draft = target.with_name(f".nrw-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise NrwError(f"cannot write {path}: {(error.strerror or str(error)).lower()}") from None
