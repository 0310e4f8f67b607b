"""The bundled predicates that are written in Prolog. Each is read when it is first asked for."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from nrw.languages.prolog.analysis.calls import CLOSURES
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.builtins.table import ORIGINAL
from nrw.languages.prolog.syntax.bodies import head_and_body
from nrw.languages.prolog.syntax.parser import Parser, parse_text
from nrw.languages.source import LIBRARY, Source
from nrw.rules.control import as_body
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term

MODULES = frozenset(
    {"aggregate", "apply", "assoc", "between", "dcgs", "debug", "dif", "error", "format", "lists"}
    | {"ordsets", "pairs", "random", "sort", "statistics", "strings", "yall", "apply_macros"}
    | {"dcg/basics"}
)
"""What `use_module(library(Name))` accepts. Their predicates are there without it too."""

_CLAUSE_START = re.compile(r"^(?:'([^']+)'|([a-z]\w*))", re.MULTILINE)


@cache
def _starts() -> dict[str, list[tuple[Source, int]]]:
    found: dict[str, list[tuple[Source, int]]] = {}
    for path in sorted((LIBRARY / "prolog").glob("*.pl")):
        source = Source(f"library/{path.name}", path.read_text("utf-8"))
        for start in _CLAUSE_START.finditer(source.text):
            found.setdefault(start[1] or start[2], []).append((source, start.start()))
    return found


@cache
def _named(name: str) -> dict[int, list[Rule]]:
    """The clauses with this name, by arity."""
    found: dict[int, list[Rule]] = {}
    program = Program(parse_text)
    for source, start in _starts()[name]:
        head, body = head_and_body(Parser(source, program, start).read())
        found.setdefault(len(head.args), []).append(Rule(head, body, place=source.place(start)))
    return found


class Library(Mapping[Symbol, Sequence[Rule]]):
    """The library as one program sees it.

    Where the program defines a predicate of the library's, the library goes on calling its own,
    under the name with `ORIGINAL` before it.
    """

    def __init__(self, replaced: Collection[Symbol]) -> None:
        self._replaced = replaced
        self._rules: dict[Symbol, Sequence[Rule]] = {}

    def __getitem__(self, symbol: Symbol) -> Sequence[Rule]:
        if symbol not in self._rules:
            name = symbol[0].removeprefix(ORIGINAL)
            if name not in _starts() or self._kept(name, symbol[1]) != symbol[0]:
                raise KeyError(symbol)
            self._rules[symbol] = [
                Rule(self._literal(r.lhs), as_body(r.rhs, change=self._literal), place=r.place)
                for r in _named(name)[symbol[1]]
            ]
        return self._rules[symbol]

    def __iter__(self) -> Iterator[Symbol]:
        return ((self._kept(name, arity), arity) for name in _starts() for arity in _named(name))

    def __len__(self) -> int:
        return sum(len(_named(name)) for name in _starts())

    def __bool__(self) -> bool:
        return True

    def _kept(self, name: str, arity: int) -> str:
        return ORIGINAL + name if (name, arity) in self._replaced else name

    def _literal(self, goal: Term, extra: int = 0) -> App:
        assert isinstance(goal, App)
        closures = CLOSURES.get(goal.symbol, {})
        args = tuple(
            self._literal(arg, closures[i]) if i in closures and isinstance(arg, App) else arg
            for i, arg in enumerate(goal.args)
        )
        return App(self._kept(goal.name, len(args) + extra), args)
