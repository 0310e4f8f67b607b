"""The search for a lexicographic path order: a precedence, a status and a filtering."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, permutations
from typing import Any

from nrw.limits import Budget
from nrw.proofs.checkers.orders import Filter, PathOrder
from nrw.proofs.termination.choices import Choices, orient, same
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term, Var, fresh
from nrw.trampoline import Recursion, trampoline

_LARGEST_ARITY_IN_FULL = 5
_DROPPED = fresh()


def _statuses(arity: int) -> Iterable[tuple[int, ...]]:
    """Every order of the arguments; for a wide symbol, each one first and the rest either way."""
    places = tuple(range(arity))
    if arity <= _LARGEST_ARITY_IN_FULL:
        return permutations(places)
    return ((i, *(places[:i] + places[i + 1 :])[::way]) for way in (1, -1) for i in places)


def _filters(arity: int) -> Iterator[Filter]:
    places = tuple(range(arity))
    yield places
    yield from places
    for kept in range(arity) if arity <= _LARGEST_ARITY_IN_FULL else (0, 1, arity - 1):
        yield from combinations(places, kept)


def _filtered(term: Term, choices: Choices) -> Recursion[Term]:
    if isinstance(term, Var) or not term.args:
        return term
    choices.budget.step()
    kept = choices.of("filter", term.symbol, _filters)
    if isinstance(kept, int):
        only: Term = yield _filtered(term.args[kept], choices)
        return only
    args: list[Term] = [_DROPPED] * len(term.args)
    for i in kept:
        args[i] = yield _filtered(term.args[i], choices)
    return App(term.name, tuple(args))


def _is_greater(left: Term, right: Term, choices: Choices) -> bool:
    known: dict[tuple[int, int], bool] = {}

    def greater(s: Term, t: Term) -> Recursion[bool]:
        if t is _DROPPED or isinstance(s, Var):
            return t is _DROPPED and s is not _DROPPED
        if (id(s), id(t)) not in known:
            choices.budget.step()
            known[id(s), id(t)] = yield decide(s, t)
        return known[id(s), id(t)]

    def decide(s: App, t: Term) -> Recursion[bool]:
        if any(same(arg, t) for arg in s.args):
            return True
        if isinstance(t, App) and (yield wins_at_the_root(s, t)):
            # A term is above all that it is above through an argument, so this settles it.
            for arg in t.args:
                if not (yield greater(s, arg)):
                    return False
            return True
        for arg in s.args:
            if (yield greater(arg, t)):
                return True
        return False

    def wins_at_the_root(s: App, t: App) -> Recursion[bool]:
        if s.symbol != t.symbol:
            return choices.is_above(s.symbol, t.symbol)
        differing = [i for i, arg in enumerate(s.args) if not same(arg, t.args[i])]
        if len(differing) > 1:
            differing.sort(key=choices.of("status", s.symbol, _statuses).index)
        return bool(differing) and (yield greater(s.args[differing[0]], t.args[differing[0]]))

    return trampoline(greater(left, right))


def _chosen_order(choices: Choices) -> PathOrder:
    def changes(kind: str) -> dict[Symbol, Any]:
        return {s: v for s, v in choices.all_of(kind).items() if v != tuple(range(s[1]))}

    return PathOrder(choices.precedence(), changes("status"), changes("filter"))


def find_path_order(rules: Sequence[Rule], budget: Budget) -> PathOrder | None:
    """An order in which every rule decreases."""
    choices = Choices(budget)
    constraints = [partial(_is_greater, rule.lhs, rule.rhs, choices) for rule in rules]
    return _chosen_order(choices) if choices.satisfy(constraints) else None


def find_filtered_path_order(
    pairs: Sequence[Rule], rules: Sequence[Rule], budget: Budget
) -> PathOrder | None:
    """An order in which nothing grows and some dependency pair decreases."""
    choices = Choices(budget)

    def decreases(rule: Rule, strictly: bool) -> bool:
        left, right = (trampoline(_filtered(side, choices)) for side in (rule.lhs, rule.rhs))
        return not strictly if same(left, right) else _is_greater(left, right, choices)

    return _chosen_order(choices) if orient(choices, decreases, pairs, rules) else None
