"""The standard order of terms, and sorting by it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from typing import Any

from nrw.languages.prolog.builtins.errors import (
    iso_error,
    need_atom,
    need_list,
    need_natural,
    type_error,
)
from nrw.languages.prolog.builtins.registry import Solutions, define_test, predicate
from nrw.rules.control import arguments, compound, is_nil, make_list
from nrw.terms import App, Lit, Term, Var, canonical, match, substitute, subterms

_VARIABLE, _NAN, _NUMBER, _STRING, _NIL, _SYMBOL = range(6)

ORDERINGS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "\\==": operator.ne,
    "@<": operator.lt,
    "@>": operator.gt,
    "@=<": operator.le,
    "@>=": operator.ge,
}


def _rank(term: Term) -> tuple[Any, ...]:
    """What orders a term's root."""
    if isinstance(term, Var):
        return _VARIABLE, term.serial, term.name
    if not isinstance(term, Lit):
        return (_NIL,) if is_nil(term) else (_SYMBOL, len(term.args), term.name)
    if isinstance(term.value, str):
        return _STRING, term.value
    if term.value != term.value:
        return (_NAN,)
    return _NUMBER, term.value, isinstance(term.value, int), term.name


def sort_key(term: Term) -> list[tuple[Any, ...]]:
    return [_rank(node) for node in subterms(term)]


def compare(left: Term, right: Term, look: Callable[[Term], Term] | None = None) -> int:
    """-1, 0 or 1. `look` follows bindings, and sees no more than the comparison needs."""
    pending = [(left, right)]
    compared: set[tuple[int, int]] = set()
    while pending:
        left, right = pending.pop()
        if look:
            left, right = look(left), look(right)
        if left is right or (id(left), id(right)) in compared:
            continue
        one, other = _rank(left), _rank(right)
        if one != other:
            return -1 if one < other else 1
        if isinstance(left, App) and isinstance(right, App) and left.args:
            compared.add((id(left), id(right)))
            pending += zip(left.args[::-1], right.args[::-1], strict=True)
    return 0


def _ordered(holds: Callable[[int, int], bool], left: Term, right: Term) -> bool:
    return holds(compare(left, right), 0)


for _name, _holds in ORDERINGS.items():
    define_test(_name, 2, partial(_ordered, _holds))


@predicate("compare", 3)
def _compare(order: Term, left: Term, right: Term) -> Solutions:
    if not isinstance(order, Var) and need_atom(order) not in ("<", "=", ">"):
        raise iso_error("domain_error", "order", order)
    return [(App("<=>"[compare(left, right) + 1]), left, right)]


def _sorted(items: list[Term], part: Callable[[Term], Term], order: str) -> list[Term]:
    keyed = [(sort_key(part(item)), item) for item in items]
    keyed.sort(key=operator.itemgetter(0), reverse=">" in order)
    if "=" in order:
        return [item for _, item in keyed]
    return [next(equal)[1] for _, equal in groupby(keyed, operator.itemgetter(0))]


def _argument(index: int, term: Term) -> Term:
    if index == 0:
        return term
    if isinstance(term, Var) or not term.args:
        raise type_error("compound", term)
    if index > len(term.args):
        raise iso_error("existence_error", "argument", Lit(index), term)
    return term.args[index - 1]


def _key(pair: Term) -> Term:
    if not (parts := arguments(pair, "-", 2)):
        raise type_error("pair", pair)
    return parts[0]


@predicate("sort", 2)
def _sort(items: Term, _: Term) -> Solutions:
    return [(items, make_list(_sorted(need_list(items), partial(_argument, 0), "@<")))]


@predicate("msort", 2)
def _msort(items: Term, _: Term) -> Solutions:
    return [(items, make_list(sorted(need_list(items), key=sort_key)))]


@predicate("keysort", 2)
def _keysort(pairs: Term, _: Term) -> Solutions:
    return [(pairs, make_list(_sorted(need_list(pairs), _key, "@=<")))]


@predicate("sort", 4)
def _sort_on(index: Term, order: Term, items: Term, _: Term) -> Solutions:
    if need_atom(order).removeprefix("@") not in ("<", ">", "=<", ">="):
        raise iso_error("domain_error", "order", order)
    result = _sorted(need_list(items), partial(_argument, need_natural(index)), need_atom(order))
    return [(index, order, items, make_list(result))]


@predicate("list_to_set", 2)
def _list_to_set(items: Term, _: Term) -> Solutions:
    return [(items, make_list(list(dict.fromkeys(need_list(items)))))]


def _bags(pairs: list[Term]) -> Iterator[Term]:
    groups: dict[Term, list[App]] = {}
    for pair in _sorted(pairs, lambda pair: canonical(_key(pair)), "@=<"):
        assert isinstance(pair, App)
        groups.setdefault(canonical(pair.args[0]), []).append(pair)
    for group in groups.values():
        witness = group[0].args[0]
        bag = [substitute(pair.args[1], match(pair.args[0], witness) or {}) for pair in group]
        yield compound("-", witness, make_list(bag))


@predicate("$bags", 2)
def _group_by_witness(pairs: Term, _: Term) -> Solutions:
    """From `Witness-Item` pairs, one `Witness-Items` for each witness up to renaming."""
    return [(pairs, make_list(list(_bags(need_list(pairs)))))]
