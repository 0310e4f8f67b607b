"""The text of a program: decoding, size limits, places and included files, for every language."""

from __future__ import annotations

import codecs
import os
import re
import stat
import sys
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nrw.errors import Notice, NrwError, Place

MAX_FILE_BYTES = 64 << 20
MAX_INCLUDE_DEPTH = 100
LIBRARY = Path(__file__).resolve().parent.parent / "library"

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVES = {
    b"\x1f\x8b": "a gzip archive",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xfd7zXZ": "an xz archive",
    b"%PDF-1.": "a PDF document",
    b"{\\rtf": "an RTF document",
}
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


@dataclass(frozen=True, eq=False)
class Source:
    """A clean text: lines end in a line feed, and there is one kind of space besides the tab."""

    name: str
    text: str
    folder: Path | None = None
    """Where its includes are looked for. None for a text that may include only the library."""
    root: Path | None = None
    """If given, the folder that includes must stay inside."""
    path: Path | None = None
    """The file with all links resolved, by which to tell that it has been read before."""
    depth: int = 0

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.text))]

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset) - 1
        column = offset - self._line_starts[line] + 1
        return Place(self.name, line + 1, column, self._lines[line])

    def line_start(self, line: int) -> int:
        return self._line_starts[min(line, len(self._line_starts)) - 1]

    def error(self, message: str, offset: int) -> NrwError:
        return NrwError(message, self.place(offset))

    def notice(self, message: str, offset: int) -> Notice:
        return Notice(message, self.place(offset))

    def include(
        self, names: Iterable[str], offset: int, library: Path | None = None
    ) -> Source | None:
        """Read the first of these files that is beside this one, or else in a bundled folder.

        None if there is none. `offset` is where this text asks for it.
        """
        relative = [name.replace("\\", "/") for name in names]
        for folder in filter(None, (self.folder, library)):
            for name in relative:
                path = folder / name
                real = Path(os.path.realpath(path))
                bundled = real.is_relative_to(LIBRARY)
                if folder is library and not bundled:
                    continue
                if not bundled and not _is_inside(real, self.root):
                    raise self.error(f"{name} is outside {self.root}, so it is not read", offset)
                if os.path.isfile(real):
                    return self._read_included(path, offset)
        return None

    def _read_included(self, path: Path, offset: int) -> Source:
        if self.depth >= MAX_INCLUDE_DEPTH:
            raise self.error(f"files include each other more than {MAX_INCLUDE_DEPTH} deep", offset)
        try:
            return _read(path, self.root, self.depth + 1)
        except NrwError as error:
            raise NrwError(error.message, error.place or self.place(offset)) from None


def from_text(
    text: str,
    name: str = "<text>",
    folder: str | os.PathLike[str] | None = None,
    root: str | os.PathLike[str] | None = None,
) -> Source:
    """A program or a goal that is already a string."""
    if len(text) > MAX_FILE_BYTES:
        raise _too_large(name)
    if _ESCAPED_BYTE.search(text):  # An argument that the locale could not decode.
        with suppress(UnicodeEncodeError):
            text = _decode_8_bit(text.encode(errors="surrogateescape"))
    beside = None if folder is None else Path(folder)
    return _checked(Source(name, _clean(text), beside, _real(root)))


def from_file(path: str | os.PathLike[str], root: str | os.PathLike[str] | None = None) -> Source:
    """Read a file, or standard input if the path is `-`."""
    if path == "-":
        if sys.stdin is None:
            raise NrwError("cannot read standard input: it is closed")
        text = decode(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "<stdin>")
        return from_text(text, "<stdin>", Path(), root)
    if "\0" in os.fspath(path):
        raise NrwError(f"cannot read {os.fspath(path)!r}: a file name has no null character")
    if not _is_inside(Path(os.path.realpath(path)), _real(root)):
        raise NrwError(f"{path} is outside {root}, so it is not read")
    return _read(path, _real(root), 0)


def _read(path: str | os.PathLike[str], root: Path | None, depth: int) -> Source:
    name = os.fspath(path)
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise NrwError(f"cannot read {name}: it is a folder")
        if status.st_size > MAX_FILE_BYTES:
            raise _too_large(name)
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise NrwError(f"cannot read {name}: {(error.strerror or str(error)).lower()}") from None
    text = _clean(decode(data, name))
    return _checked(Source(name, text, Path(path).parent, root, _real(path), depth))


def decode(data: bytes, name: str) -> str:
    """Read UTF-8, UTF-16 or UTF-32, and take any other text for Windows-1252 or Latin-1."""
    if len(data) > MAX_FILE_BYTES:
        raise _too_large(name)
    start = Place(name, 1, 1)
    for magic, kind in _ARCHIVES.items():
        if data.startswith(magic):
            raise NrwError(f"this is {kind}, not plain text", start)
    encoding = next((e for mark, e in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    if encoding is None:
        return _declared(data) or _decode_8_bit(data.removeprefix(codecs.BOM_UTF8))
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        message = f"this starts as {encoding.upper()} but is damaged at byte {error.start}"
        raise NrwError(message, start) from None


def _unmarked(data: bytes) -> str | None:
    """UTF-16 with no mark shows by the zero in every other byte of its ASCII characters."""
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 8 * low.count(0) < len(low):
            return encoding
    return None


def _declared(data: bytes) -> str | None:
    """The text of an XML file that is not UTF-8, in the code page that it declares."""
    found = re.match(rb"<\?xml[^>]*?encoding=.((?!UTF)[\w-]+)", data[:200], re.I)
    if found and _ESCAPED_BYTE.search(data.decode(errors="surrogateescape")):
        with suppress(LookupError, ValueError):
            return data.decode(found[1].decode())
    return None


def _decode_8_bit(data: bytes) -> str:
    """Each byte that is not UTF-8 is read by itself, so that pasted-together files work too."""
    return _ESCAPED_BYTE.sub(_windows_character, data.decode(errors="surrogateescape"))


def _windows_character(escaped: re.Match[str]) -> str:
    byte = ord(escaped[0]) - 0xDC00
    return bytes([byte]).decode("cp1252", errors="ignore") or chr(byte)


def _clean(text: str) -> str:
    if "\r" in text:
        text = "\n".join(line.rstrip("\r") for line in text.split("\n")).replace("\r", "\n")
    if not text.isascii():
        # Some editors save an accented letter as two characters.
        text = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))
    return text.removesuffix("\x1a")  # The end-of-file mark of DOS.


def _checked(source: Source) -> Source:
    if found := _NOT_TEXT.search(source.text):
        place = source.place(found.start())._replace(excerpt="")
        what = "a null byte" if found[0] == "\0" else "half of a surrogate pair"
        raise NrwError(f"this is not text: it holds {what}", place)
    return source


def _real(path: str | os.PathLike[str] | None) -> Path | None:
    return None if path is None else Path(os.path.realpath(path))


def _is_inside(real: Path, root: Path | None) -> bool:
    return root is None or real.is_relative_to(root)


def _too_large(name: str) -> NrwError:
    return NrwError(f"{name} is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
