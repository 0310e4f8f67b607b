"""The tokenizer that every language configures with its own regular expressions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from nrw.errors import NrwError
from nrw.languages.source import Source

END = "end of input"
"""The kind of the last token of every text."""

_LOOKALIKES = {
    **dict.fromkeys("‘’′´", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‐‑–—−", "-"),
    **dict.fromkeys("→⟶", "->"),
    "←": "<-",
    "⇒": "=>",
    "…": "...",
}


class Token(NamedTuple):
    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Lexicon:
    """The tokens of a language.

    `kinds` gives a pattern for each kind, tried in order; none may match the empty text. `skip` is
    the pattern of one piece of white space or one comment. `faults` gives a message for each
    pattern that is an error where no kind matches, such as a quote that is never closed.
    `nested_comment` is the pair of brackets of a comment that may hold others.
    """

    def __init__(
        self,
        kinds: Mapping[str, str],
        skip: str = r"\s+",
        faults: Mapping[str, str] | None = None,
        nested_comment: tuple[str, str] | None = None,
    ) -> None:
        self._faults = faults or {}
        self._brackets = nested_comment
        opening = [f"(?P<_comment>{re.escape(nested_comment[0])})"] if nested_comment else []
        named = [f"(?P<k{n}>{pattern})" for n, pattern in enumerate(kinds.values())]
        choices = "|".join([*opening, *named, r"(?P<_stop>)"])
        self._pattern = re.compile(f"(?:{skip})*+(?:{choices})")
        groups = self._pattern.groupindex
        self._kinds = {groups[f"k{n}"]: kind for n, kind in enumerate(kinds)}

    def scan(self, source: Source, start: int = 0) -> Iterator[Token]:
        """The tokens from an offset on, as they are asked for. The last is of kind `END`."""
        text, kinds, new = source.text, self._kinds, tuple.__new__
        while True:
            for found in self._pattern.finditer(text, start):
                group = found.lastindex
                if group not in kinds:
                    break
                yield new(Token, (kinds[group], found[group], found.start(group)))
            if found.lastgroup == "_comment":
                start = self._comment_end(source, found.start("_comment"))
            elif found.end() < len(text):
                raise self._fault(source, found.end())
            else:
                yield Token(END, "", len(text.rstrip()))
                return

    def _comment_end(self, source: Source, start: int) -> int:
        assert self._brackets
        end = bracket_end(source.text, start, *self._brackets)
        if end is None:
            raise source.error(f"this comment is never closed: expected {self._brackets[1]}", start)
        return end

    def _fault(self, source: Source, offset: int) -> NrwError:
        for pattern, message in self._faults.items():
            if re.compile(pattern).match(source.text, offset):
                return source.error(message, offset)
        return source.error(f"unexpected {describe_character(source.text[offset])}", offset)


def bracket_end(text: str, start: int, opening: str, closing: str) -> int | None:
    """The offset just past the bracket that closes the one at `start`, if any does."""
    depth = 0
    for bracket in re.compile(f"{re.escape(opening)}|{re.escape(closing)}").finditer(text, start):
        depth += 1 if bracket[0] == opening else -1
        if not depth:
            return bracket.end()
    return None


def describe_character(character: str) -> str:
    """Name a character so that it can be found even if it is invisible or looks like another."""
    if character.isascii() and character.isprintable():
        return f"character '{character}'"
    from unicodedata import name

    code = f"U+{ord(character):04X} {name(character, 'control character').lower()}"
    described = f"character '{character}' ({code})" if character.isprintable() else code
    meant = _LOOKALIKES.get(character)
    return f"{described}; write {meant} instead" if meant else described


def describe(token: Token) -> str:
    if not token.text:
        return f"the {token.kind}"
    if token.text in _LOOKALIKES:
        return describe_character(token.text)
    text = token.text.partition("\n")[0][:40]
    return f"'{text}'" if text == token.text else f"'{text}...'"


class Cursor:
    """A parser's place in some tokens. `token` is the next one, and stays at the last for ever."""

    __slots__ = ("_ahead", "_rest", "source", "token")

    def __init__(self, source: Source, tokens: Iterable[Token]) -> None:
        self.source = source
        self._rest = iter(tokens)
        self._ahead: Token | None = None
        self.token = next(self._rest)

    def advance(self) -> Token:
        """Take the next token."""
        taken = self.token
        self.token, self._ahead = self._ahead or next(self._rest, taken), None
        return taken

    def peek(self) -> Token:
        """The token after the next one."""
        self._ahead = self._ahead or next(self._rest, self.token)
        return self._ahead

    def accept(self, text: str) -> bool:
        """Take the next token if it has this text."""
        if self.token.text != text:
            return False
        self.advance()
        return True

    def expect(self, text: str, wanted: str = "") -> Token:
        if self.token.text != text:
            raise self.expected(wanted or f"'{text}'")
        return self.advance()

    def expect_kind(self, kind: str, wanted: str) -> Token:
        if self.token.kind != kind:
            raise self.expected(wanted)
        return self.advance()

    def expected(self, wanted: str) -> NrwError:
        return self.error(f"expected {wanted}, found {describe(self.token)}")

    def error(self, message: str, token: Token | None = None) -> NrwError:
        return self.source.error(message, (token or self.token).start)
