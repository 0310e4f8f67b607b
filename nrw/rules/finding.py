"""What an analysis answers, and how it quotes terms and rules in its reasons."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from itertools import count, islice
from typing import TYPE_CHECKING, Literal

from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Symbol, Term, Var, substitute, subterms, variables

if TYPE_CHECKING:
    from nrw.rules.system import System

_MOST_SYMBOLS_QUOTED = 120
_MOST_CHARACTERS_QUOTED = 400
ELLIPSIS = Var("...")
"""Stands for what `abridged` leaves out. Every notation prints it as it is."""


@dataclass(frozen=True)
class Finding:
    """An answer with its proof or its witness. It is true only if the answer is `yes`."""

    answer: Literal["yes", "no", "unknown"]
    reason: str = ""
    """One line, in the system's notation."""
    details: tuple[str, ...] = ()
    """Further lines: a precedence, weights, the steps of a loop."""
    rules: tuple[Rule, ...] = ()
    """The rules to blame for a `no`."""

    def __bool__(self) -> bool:
        return self.answer == "yes"

    def __str__(self) -> str:
        return f"{self.answer}: {self.reason}" if self.reason else self.answer


YES = Finding("yes")


def is_larger(term: Term, symbols: int) -> bool:
    """Whether writing the term takes more symbols than this. It looks at no more than that."""
    return next(islice(subterms(term), symbols, None), None) is not None


def abridged(term: Term, symbols: int = _MOST_SYMBOLS_QUOTED) -> Term:
    """The top of the term, about so many symbols of it, with `...` for the rest."""
    if not is_larger(term, symbols):
        return term
    kept: list[tuple[Term, int]] = []
    waiting, first_argument = deque([term]), 1
    while waiting and len(kept) < symbols:
        node = waiting.popleft()
        kept.append((node, first_argument))
        if isinstance(node, App):
            waiting.extend(node.args)
            first_argument += len(node.args)
    built: dict[int, Term] = {}
    for number, (node, first) in reversed(list(enumerate(kept))):
        if isinstance(node, App) and node.args:
            places = range(first, first + len(node.args))
            node = App(node.name, tuple(built.get(i, ELLIPSIS) for i in places))
        built[number] = node
    return built[0]


def readable_names(system: System, *terms: Term) -> dict[Var, Term]:
    """A renaming of the fresh variables to their hints, numbered only where two would clash."""
    found = variables(*terms)
    unnamed = [variable for variable in found if variable.serial]
    if not unnamed:
        return {}
    taken = {v.name for v in found if not v.serial} | {name for name, _ in system.signature}
    names: dict[Var, Term] = {}
    suffixes = {variable.name: count(1) for variable in unnamed}
    for variable in unnamed:
        name = hint = variable.name if variable.name.strip("_") else "_"
        while name in taken or name == "_":
            name = f"{hint}{next(suffixes[variable.name])}"
        taken.add(name)
        names[variable] = Var(name)
    return names


def _clipped(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS_QUOTED else text[:_MOST_CHARACTERS_QUOTED] + "..."


def quote_all(system: System, *terms: Term) -> list[str]:
    """Terms that share variables, each short enough for a message."""
    short = [abridged(term) for term in terms]
    names = readable_names(system, *short)
    return [_clipped(system.notation.show(substitute(term, names))) for term in short]


def quote(system: System, term: Term) -> str:
    return quote_all(system, term)[0]


def quote_rule(system: System, rule: Rule) -> str:
    short = Rule(abridged(rule.lhs), abridged(rule.rhs), rule.conditions)
    named = short.substituted(readable_names(system, *short.terms))
    return _clipped(system.notation.show_rule(named))


def symbol_name(symbol: Symbol) -> str:
    """The name of a symbol, or the value of a literal."""
    name = symbol[0]
    if name[:1] != Lit(0).name[0]:
        return name
    is_small_integer = name[1:].lstrip("-").startswith("0x") and len(name) < 100
    return str(int(name[1:], 16)) if is_small_integer else _clipped(name[1:])
