"""The layout rule, as a cursor that hides a token which is too far left to continue the item.

A block also ends at any token that cannot continue it, as in `(case x of A -> b)`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from nrw.languages.source import Source
from nrw.languages.tokens import END, Cursor, Token
from nrw.trampoline import Recursion

T = TypeVar("T")

OFFSIDE = "end of the line"
_TAB_STOP = 8
_CLOSERS = frozenset(
    {"where", "in", "of", "then", "else", ")", "]", "}", ",", "|", "=", "->", "`", "::"}
)


class Layout(Cursor):
    __slots__ = ("_has_tabs", "_indent", "_line_column", "_taken_end", "real")

    def __init__(self, source: Source, tokens: Iterable[Token]) -> None:
        super().__init__(source, tokens)
        self._has_tabs = "\t" in source.text
        self._indent = 0
        self._taken_end = 0
        self.real = self.token
        """The next token, even if it is offside."""
        self._line_column = 0
        """Its column if it is the first on its line, and otherwise 0."""

    def advance(self) -> Token:
        self.token = self.real
        taken = super().advance()
        self.real, self._taken_end = self.token, taken.end
        starts_line = self.source.text.find("\n", self._taken_end, self.real.start) >= 0
        self._line_column = self._column() if starts_line else 0
        self._hide_offside()
        return taken

    @property
    def starts_line(self) -> bool:
        return self._line_column > 0

    def _column(self) -> int:
        text, offset = self.source.text, self.real.start
        line = text.rfind("\n", 0, offset) + 1
        return 1 + (
            len(text[line:offset].expandtabs(_TAB_STOP)) if self._has_tabs else offset - line
        )

    def _hide_offside(self) -> None:
        offside = 0 < self._line_column <= self._indent
        self.token = Token(OFFSIDE, "", self._taken_end) if offside else self.real

    def allow_aligned(self, text: str) -> None:
        """Let this keyword continue the item from the block's own column, as `else` may."""
        if self.real.text == text and self._line_column == self._indent:
            self.token = self.real

    def block(self, item: Callable[[], Recursion[T]]) -> Recursion[list[T]]:
        """Items between braces, or else aligned with the first."""
        outer, explicit = self._indent, self.token.text == "{"
        items: list[T] = []
        if explicit:
            self._indent = 0
            self.advance()
        elif self.token.kind in (END, OFFSIDE):
            return items
        else:
            self._indent = self._column()
        while self._starts_item():
            items.append((yield item()))
            if self.token.text != ";" and not 0 < self._line_column == self._indent:
                break
        if explicit and self.token.text != "}":
            raise self.expected("';' or '}'")
        self._indent = outer
        if explicit:
            self.advance()
        else:
            self._hide_offside()
        return items

    def _starts_item(self) -> bool:
        while self.real.text == ";":
            self.advance()
        token = self.real
        if token.kind == END or token.text in _CLOSERS or 0 < self._line_column < self._indent:
            return False
        self.token = token
        return token.kind != "operator" or token.text == "-"
