"""Operator precedence, without recursion, for Prolog's priorities and Curry's fixities.

A language's parser decides what each token is, and feeds operands and operators to an `Expression`
from left to right. As in Prolog, the higher its priority, the more loosely an operator binds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from nrw.errors import NrwError
from nrw.languages.source import Source

T = TypeVar("T")


ABSENT = -1
"""In place of the priority of an operand that an operator does not take."""


class Operator(NamedTuple):
    name: str
    priority: int
    left: int
    """The highest priority of its left operand. `ABSENT` for a prefix operator."""
    right: int
    """The highest priority of its right operand. `ABSENT` for a postfix operator."""

    @property
    def shape(self) -> str:
        letters = {ABSENT: "", self.priority - 1: "x", self.priority: "y"}
        return f"{letters[self.left]}f{letters[self.right]}"


def operator(name: str, priority: int, shape: str) -> Operator:
    """An operator of shape xfx, xfy, yfx, fy, fx, xf or yf."""
    left, right = shape.split("f")
    highest = {"": ABSENT, "x": priority - 1, "y": priority}
    return Operator(name, priority, highest[left], highest[right])


def fixity(name: str, keyword: str, level: int) -> Operator:
    """An operator declared `infixl`, `infixr` or `infix`, at a level from 0 to 9."""
    return operator(name, 10 - level, {"infixl": "yfx", "infixr": "xfy", "infix": "xfx"}[keyword])


NEGATION = operator("-", 10 - 6, "fx")
"""The unary minus that goes with `fixity`."""


class Expression(Generic[T]):
    """One operator expression that is being read. Brackets and arguments each get their own.

    `build` gets an operator, its offset and its operands. If `strict`, as in Curry, it is an error
    to chain operators of one priority that group in opposite ways, or to put a prefix operator
    after a tighter one. Otherwise the first groups to the left, and the second binds more tightly.
    """

    __slots__ = ("_build", "_operands", "_source", "_strict", "_waiting", "wants_operand")

    def __init__(
        self,
        source: Source,
        build: Callable[[Operator, int, tuple[T, ...]], T],
        strict: bool = False,
    ) -> None:
        self._source, self._build, self._strict = source, build, strict
        self._operands: list[tuple[T, Operator | None]] = []
        self._waiting: list[tuple[Operator, int]] = []
        self.wants_operand = True
        """Whether an operand or a prefix operator comes next, and not an infix or postfix one."""

    def operand(self, value: T) -> None:
        self._operands.append((value, None))
        self.wants_operand = False

    def operator(self, new: Operator, offset: int) -> None:
        """Add a prefix operator if `wants_operand`, and otherwise an infix or postfix one."""
        if new.left == ABSENT:
            new = self._fitted(new, offset)
        else:
            while self._waiting and self._waiting[-1][0].priority <= new.left:
                old = self._waiting[-1][0]
                if self._strict and old.right == new.priority:
                    raise self._clash(old, new, offset)
                self._apply(*self._waiting.pop())
        if new.right == ABSENT:
            self._apply(new, offset)
        else:
            self._waiting.append((new, offset))
            self.wants_operand = True

    def finish(self) -> T:
        """The whole expression."""
        if self.wants_operand:
            last, offset = self._waiting[-1]
            raise self._source.error(f"expected an operand after '{last.name}'", offset)
        while self._waiting:
            self._apply(*self._waiting.pop())
        return self._operands.pop()[0]

    def _fitted(self, prefix: Operator, offset: int) -> Operator:
        outer = self._waiting[-1][0] if self._waiting else None
        if outer is None or prefix.priority <= outer.right:
            return prefix
        if self._strict:
            raise self._clash(outer, prefix, offset)
        return prefix._replace(priority=outer.right, right=outer.right)

    def _apply(self, applied: Operator, offset: int) -> None:
        values: tuple[T, ...] = ()
        for highest in (applied.right, applied.left):
            if highest != ABSENT:
                value, root = self._operands.pop()
                if root and root.priority > highest:
                    raise self._clash(applied, root, offset)
                values = (value, *values)
        self._operands.append((self._build(applied, offset, values), applied))

    def _clash(self, one: Operator, other: Operator, offset: int) -> NrwError:
        return self._source.error(
            f"operator priority clash: '{one.name}' and '{other.name}' need parentheses here",
            offset,
        )
