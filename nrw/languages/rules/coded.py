"""KiTES's standard form, and the coded standard form that its interpreters run on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from nrw.errors import NrwError
from nrw.languages.rules.first_order import first_order
from nrw.languages.rules.kites import KitesNotation
from nrw.rules.control import make_list, split_list
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fold, symbols, variables
from nrw.trampoline import Recursion, trampoline

_EMPTY, _ZERO = App("empty"), App("zero")


class Coded(NamedTuple):
    """A system and a term as data."""

    rules: Term
    instance: Term | None
    symbols: Sequence[Symbol]
    """What `fun(n)` stands for, by n."""


def numbered(system: System, term: Term | None) -> tuple[Sequence[Rule], list[Term], list[Symbol]]:
    """The rules, the instance if there is one, and the symbols in the order of their numbers."""
    system = first_order(system, [term] if term else system.terms[:1])
    for rule in system.rules:
        if rule.conditions:
            raise NrwError("the standard form cannot express conditional rules", rule.place)
    sides = [side for rule in system.rules for side in rule.terms]
    return system.rules, list(system.terms), symbols(*sides, *system.terms)


def standard_form(system: System, term: Term | None = None) -> System:
    """The system with symbols `f0`, `f1`, ... and in each rule variables `X0`, `X1`, ...

    Its one term is `term`, or else the first of the system's own.
    """
    rules, instance, table = numbered(system, term)
    names = {symbol: f"f{n}" for n, symbol in enumerate(table)}

    def renamed(*terms: Term) -> list[Term]:
        new: dict[Var, Term] = {v: Var(f"X{n}") for n, v in enumerate(variables(*terms))}
        return [
            fold(t, new.__getitem__, lambda old, args: App(names[old.symbol], tuple(args)))
            for t in terms
        ]

    standard = [Rule(lhs, rhs) for lhs, rhs in (renamed(*rule.terms) for rule in rules)]
    return System(standard, tuple(renamed(*instance)), KitesNotation(), name=system.name)


def encode(system: System, term: Term | None = None) -> Coded:
    """The coded standard form of the rules, and of `term` or else the first of the system's own."""
    rules, instance, table = numbered(system, term)
    numerals: list[Term] = [_ZERO]

    def name(kind: str, number: int) -> Term:
        while len(numerals) <= number:
            numerals.append(App("suc", (numerals[-1],)))
        return App(kind, (numerals[number],))

    heads = {symbol: name("fun", n) for n, symbol in enumerate(table)}

    def coded(*terms: Term) -> tuple[Term, ...]:
        leaves = {v: _list([name("var", n)]) for n, v in enumerate(variables(*terms))}
        return tuple(
            fold(t, leaves.__getitem__, lambda old, args: _list([heads[old.symbol], *args]))
            for t in terms
        )

    pairs = [App("cons", coded(*rule.terms)) for rule in rules]
    return Coded(_list(pairs), coded(*instance)[0] if instance else None, table)


def decode(coded: Term, symbols: Sequence[Symbol] | None = None) -> Term:
    """The term that a coded one stands for. Without `symbols`, they are `f0`, `f1`, ..."""
    return trampoline(_decoded(coded, symbols))


def decode_rules(coded: Term, symbols: Sequence[Symbol] | None = None) -> list[Rule]:
    rules = []
    for pair in _items(coded, "a list of rules"):
        if not isinstance(pair, App) or pair.symbol != ("cons", 2):
            raise _not_coded("a rule cons(Left, Right)", pair)
        rules.append(Rule(decode(pair.args[0], symbols), decode(pair.args[1], symbols)))
    return rules


def is_coded_term(coded: Term) -> bool:
    """Whether this starts like a coded term, and not like a list of coded rules."""
    return isinstance(coded, App) and bool(coded.args) and coded.args[0].name in ("fun", "var")


def _decoded(coded: Term, table: Sequence[Symbol] | None) -> Recursion[Term]:
    head, *rest = _items(coded, "a coded term") or [coded]
    if not isinstance(head, App) or head.symbol not in (("fun", 1), ("var", 1)):
        raise _not_coded("fun(N) or var(N)", head)
    number = _number(head.args[0])
    if head.name == "var":
        if rest:
            raise _not_coded("nothing after var(N)", rest[0])
        return Var(f"X{number}")
    if table is not None and (number >= len(table) or table[number][1] != len(rest)):
        raise NrwError(f"the system has no symbol number {number} of arity {len(rest)}")
    args = []
    for argument in rest:
        args.append((yield _decoded(argument, table)))
    return App(f"f{number}" if table is None else table[number][0], tuple(args))


def _list(items: Sequence[Term]) -> Term:
    return make_list(items, _EMPTY, "cons")


def _items(coded: Term, wanted: str) -> list[Term]:
    items, end = split_list(coded, "cons")
    if end != _EMPTY:
        raise _not_coded(f"{wanted}, made of cons and empty", end)
    return items


def _number(coded: Term) -> int:
    number = 0
    while isinstance(coded, App) and coded.symbol == ("suc", 1):
        number, coded = number + 1, coded.args[0]
    if coded != _ZERO:
        raise _not_coded("a number, made of suc and zero", coded)
    return number


def _not_coded(wanted: str, found: Term) -> NrwError:
    shown = f"{found.name}(...)" if isinstance(found, App) and found.args else repr(found)
    return NrwError(f"this is not in coded standard form: expected {wanted}, found {shown}")
