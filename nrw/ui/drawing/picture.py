"""A finished drawing, and the formats in which it can be had."""

from __future__ import annotations

import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nrw.errors import NrwError
from nrw.ui.drawing.dot import Arrow, Box, write_dot
from nrw.ui.files import write_whole

DEFAULT_NODES = 60
_SECONDS_FOR_GRAPHVIZ = 60
_FORMATS = {".dot": "dot", ".gv": "dot", ".svg": "svg", ".png": "png", ".pdf": "pdf"}


def format_for(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for, if it can be made here."""
    format = _FORMATS.get(Path(path).suffix.lower())
    if format is None:
        raise NrwError(f"cannot tell what to write to {path}: end it in {', '.join(_FORMATS)}")
    if format != "dot":
        _graphviz(format)
    return format


def _graphviz(format: str) -> str:
    program = shutil.which("dot")
    if program is None:
        raise NrwError(f"{format.upper()} needs Graphviz's dot: install it, or write a .dot file")
    return program


@dataclass(frozen=True, repr=False)
class Picture:
    """`str()` gives DOT. A notebook shows the SVG."""

    title: str
    notes: Sequence[str]
    boxes: Sequence[Box]
    arrows: Sequence[Arrow]

    def __repr__(self) -> str:
        return f"<Picture of {len(self.boxes)} nodes: {self.title}>"

    def __str__(self) -> str:
        return self.dot()

    @property
    def is_whole(self) -> bool:
        """Whether nothing was cut off."""
        return all(box.kind != "cut" for box in self.boxes)

    def dot(self) -> str:
        return write_dot(self.title, self.notes, self.boxes, self.arrows)

    def svg(self) -> str:
        """The picture as Graphviz lays it out."""
        return self._rendered("svg").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .dot, .gv, .svg, .png or .pdf file, whole or not at all."""
        format = format_for(path)
        write_whole(path, self.dot().encode() if format == "dot" else self._rendered(format))

    def _repr_svg_(self) -> str | None:
        return self.svg() if shutil.which("dot") else None

    def _rendered(self, format: str) -> bytes:
        command = [_graphviz(format), f"-T{format}", *(["-Gdpi=144"] if format == "png" else [])]
        try:
            done = subprocess.run(
                command,
                input=self.dot().encode(),
                capture_output=True,
                timeout=_SECONDS_FOR_GRAPHVIZ,
            )
        except subprocess.TimeoutExpired:
            raise NrwError(
                f"Graphviz took over {_SECONDS_FOR_GRAPHVIZ} s to lay out {len(self.boxes):,} "
                "nodes: draw fewer, or write a .dot file"
            ) from None
        except OSError as error:
            raise NrwError(f"cannot run Graphviz: {error.strerror}") from None
        if done.returncode or not done.stdout:
            complaint = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise NrwError(f"Graphviz failed: {complaint or f'exit status {done.returncode}'}")
        return done.stdout


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}s" if number > 1 else f"{number or 'no'} {noun}"
