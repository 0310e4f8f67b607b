"""Warnings about rules that can be read, and are probably not what their author meant."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from nrw.errors import Notice
from nrw.languages.rules.prefix import count
from nrw.languages.source import LIBRARY, Source
from nrw.rules.rule import Rule
from nrw.terms import App, symbols
from nrw.terms.term import occurrences

MAX_WARNINGS = 20

# Not z, which is often zero, nor a, b and c, which are the usual constants.
VARIABLE_LIKE = re.compile(r"(?:[xy]\d*|[xyz]s|[nm])'*")


class Written(NamedTuple):
    """A rule and where it starts."""

    rule: Rule
    source: Source
    start: int

    @property
    def is_bundled(self) -> bool:
        return self.source.path is not None and self.source.path.parent == LIBRARY / "kites"

    def notice(self, message: str, name: str) -> Notice:
        """A warning at the first place from here on where the name stands."""
        found = re.compile(rf"(?<![\w']){re.escape(name)}(?![\w'])").search(
            self.source.text, self.start
        )
        return self.source.notice(message, found.start() if found else self.start)


def first_warnings(*kinds: Iterator[Notice]) -> tuple[Notice, ...]:
    found = [notice for kind in kinds for notice in islice(kind, MAX_WARNINGS)]
    return tuple(sorted(found, key=lambda notice: notice.place or ())[:MAX_WARNINGS])


def lone_variables(rules: Sequence[Written], hint: str) -> Iterator[Notice]:
    """Variables used once, on a right side. In a condition they are usual."""
    for written in rules:
        rule = written.rule
        if rule.extra_variables:
            uses = occurrences(*rule.terms)
            for variable in occurrences(rule.rhs):
                if uses[variable] == 1 and not variable.name.startswith("_"):
                    message = f"the variable {variable.name} is used only once, on the right side"
                    yield written.notice(f"{message}, so it is an unknown{hint}", variable.name)


def dropped_variables(rules: Sequence[Written]) -> Iterator[Notice]:
    """Variables used once, on the left, where another one seems to have taken their place.

    Merely to ignore an argument, as in `leq(zero, Y) --> true`, is no slip.
    """
    for written in rules:
        left, right = occurrences(written.rule.lhs), occurrences(written.rule.rhs)
        dropped = [v for v, n in left.items() if n == 1 and v not in right and v.name[0] != "_"]
        if dropped and any(n > left[v] and v.name[0] != "_" for v, n in right.items()):
            for name in (variable.name for variable in dropped):
                message = f"the variable {name} is used only once; write _{name} if that is meant"
                yield written.notice(message, name)


def mixed_arities(rules: Sequence[Written]) -> Iterator[Notice]:
    first: dict[str, tuple[int, Written]] = {}
    reported: set[str] = set()
    for written in sorted(rules, key=lambda written: not written.is_bundled):
        for name, arity in symbols(*written.rule.terms):
            known, earlier = first.setdefault(name, (arity, written))
            if known != arity and name not in reported and not written.is_bundled:
                reported.add(name)
                message = (
                    f"{name} has {count(arity)} here and {known or 'none'} at {earlier.rule.place},"
                    " which makes two different symbols"
                )
                yield written.notice(message, name)


def constants_like_variables(
    rules: Sequence[Written], remedy: str, declared: Iterable[str] = ()
) -> Iterator[Notice]:
    """Constants with a variable's name in a pattern, or with the name of a variable left unused.

    In `remedy`, `{name}` and `{capital}` stand for the constant.
    """
    settled = {*declared, *(w.rule.lhs.name for w in rules if isinstance(w.rule.lhs, App))}
    for written in rules:
        lhs, rhs = written.rule.lhs, written.rule.rhs
        in_pattern = symbols(lhs)
        unshared = occurrences(lhs).keys() ^ occurrences(rhs).keys()
        one_sided = {v.name.lower() for v in unshared} - {*"abcz"}
        suspects = [name for name, n in in_pattern if not n and VARIABLE_LIKE.fullmatch(name)]
        suspects += [name for name, n in symbols(lhs, rhs) if not n and name in one_sided]
        for name in suspects:
            if name not in settled:
                settled.add(name)
                advice = remedy.format(name=name, capital=name.capitalize())
                yield written.notice(f"{name} is a constant; for a variable, {advice}", name)


def extended_library(rules: Sequence[Written]) -> Iterator[Notice]:
    """Rules for a function that an included library file defines as well."""
    bundled = {
        w.rule.lhs.symbol: w.source.path
        for w in rules
        if isinstance(w.rule.lhs, App) and w.is_bundled
    }
    for written in rules:
        lhs = written.rule.lhs
        if bundled and isinstance(lhs, App) and not written.is_bundled:
            path = bundled.pop(lhs.symbol, None)
            if path:
                message = f"lib/{path.name} defines {lhs.name} too, and the rules of both apply"
                yield written.notice(message, lhs.name)
