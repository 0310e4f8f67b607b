"""The table of operators, which the reader and the writer share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from nrw.languages.precedence import Operator, operator

TYPES = ("xfx", "xfy", "yfx", "fy", "fx", "xf", "yf")
ARGUMENT, CLAUSE = 999, 1200

_STANDARD = (
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization meta_predicate module_transparent"),
    (1150, "fx", "multifile public table thread_local volatile"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (800, "xfx", ":="),
    (700, "xfx", "< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :<"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // << >> div mod rdiv rem xor"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "+ - \\"),
)


@dataclass
class Operators:
    prefix: dict[str, Operator] = field(default_factory=dict)
    infix: dict[str, Operator] = field(default_factory=dict)
    postfix: dict[str, Operator] = field(default_factory=dict)

    def declare(self, priority: int, type: str, name: str) -> None:
        """Add or replace an operator, or remove it if the priority is 0."""
        table = self.infix if len(type) == 3 else self.prefix if type[0] == "f" else self.postfix
        if priority:
            table[name] = operator(name, priority, type)
        else:
            table.pop(name, None)

    def __contains__(self, name: str) -> bool:
        return name in self.infix or name in self.prefix or name in self.postfix

    def __iter__(self) -> Iterator[Operator]:
        for table in (self.prefix, self.infix, self.postfix):
            yield from table.values()


def standard_operators() -> Operators:
    operators = Operators()
    for priority, type, names in _STANDARD:
        for name in names.split():
            operators.declare(priority, type, name)
    return operators


STANDARD = standard_operators()
"""Shared, and so never changed."""
