"""Terms and rules made fit for a message: short, and with readable variables."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from nrw.errors import NrwError
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var, size, substitute, variables

MOST_SYMBOLS_PRINTED = 100_000_000
_MOST_SYMBOLS_QUOTED = 120
_MOST_CHARACTERS_QUOTED = 400
ELLIPSIS = Var("...")
"""Stands for what `abridged` leaves out. Every notation prints it as it is."""


def is_larger(term: Term, symbols: int) -> bool:
    """Whether writing the term takes more symbols than this. It looks at no more than that."""
    met = [term]
    for node in met:
        if len(met) > symbols:
            return True
        if isinstance(node, App):
            met += node.args
    return False


def require_printable(term: Term, what: str) -> None:
    """Sharing lets a small term stand for more text than anything could hold."""
    if is_larger(term, 1_000_000) and size(term) > MOST_SYMBOLS_PRINTED:
        raise too_large(what)


def too_large(what: str) -> NrwError:
    return NrwError(f"{what} has over {MOST_SYMBOLS_PRINTED:,} symbols to print")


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


def readable_names(
    *terms: Term, use_hints: bool = False, reserved: Iterable[str] = ()
) -> dict[Var, Term]:
    """Names for the fresh variables: `_1`, `_2`, ..., or their hints, numbered where they clash."""
    found = variables(*terms)
    unnamed = [variable for variable in found if variable.serial]
    if not unnamed:
        return {}
    taken = {variable.name for variable in found if not variable.serial} | {"_", *reserved}
    names: dict[Var, Term] = {}
    suffixes: dict[str, int] = {}
    for variable in unnamed:
        name = hint = variable.name if use_hints and variable.name.strip("_") else "_"
        while name in taken:
            suffixes[hint] = suffixes.get(hint, 0) + 1
            name = f"{hint}{suffixes[hint]}"
        taken.add(name)
        names[variable] = Var(name)
    return names


def _hinted_names(system: System, *terms: Term) -> dict[Var, Term]:
    return readable_names(*terms, use_hints=True, reserved=(name for name, _ in system.signature))


def _clipped(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS_QUOTED else text[:_MOST_CHARACTERS_QUOTED] + "..."


def quote_all(system: System, *terms: Term, as_bindings: bool = False) -> list[str]:
    """Terms that share variables, each short enough for a message."""
    show = system.notation.show_binding if as_bindings else system.notation.show
    short = [abridged(term) for term in terms]
    names = _hinted_names(system, *short)
    return [_clipped(show(substitute(term, names))) for term in short]


def quote(system: System, term: Term) -> str:
    return quote_all(system, term)[0]


def quote_rule(system: System, rule: Rule) -> str:
    short = Rule(abridged(rule.lhs), abridged(rule.rhs), rule.conditions)
    named = short.substituted(_hinted_names(system, *short.terms))
    return _clipped(system.notation.show_rule(named))


def how_many(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def symbol_name(symbol: Symbol) -> str:
    """The name of a symbol, or the value of a literal."""
    name = symbol[0]
    if name[:1] != Lit(0).name[0]:
        return name
    is_small_integer = name[1:].lstrip("-").startswith("0x") and len(name) < 100
    return str(int(name[1:], 16)) if is_small_integer else _clipped(name[1:])
