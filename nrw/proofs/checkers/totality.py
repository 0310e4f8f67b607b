"""Proofs of totality: case distinctions on constructors, with a rule for each last case."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count, zip_longest
from typing import NamedTuple, TypeAlias

from nrw.limits import Budget
from nrw.rules.rule import Rule
from nrw.rules.system import Declaration, System
from nrw.terms import (
    App,
    Lit,
    Mismatch,
    Position,
    Symbol,
    Term,
    Var,
    fresh,
    match,
    positioned_subterms,
    replace_at,
    subterm_at,
    subterms,
    unify_all,
)


class Cases(NamedTuple):
    """A case for each constructor that may stand at this position of a call."""

    position: Position
    covers: Mapping[Symbol, Cover]


Cover: TypeAlias = Rule | Cases


class Values:
    """The ground constructor terms that totality speaks of.

    The constructors are those of the system and of the goal. A constructor with no declaration is
    of every sort. Where there are literals, one more stands for all that nothing names.
    """

    def __init__(self, system: System, goal: Sequence[Term]) -> None:
        used = _parts([term for rule in system.rules for term in rule.terms])
        found = {s: App(s[0], (fresh(),) * s[1]) for s in system.declarations}
        found |= {part.symbol: part for part in (*_parts(goal), *used)}
        if any(isinstance(example, Lit) for example in found.values()):
            another = next(literal for literal in map(Lit, count()) if literal.symbol not in found)
            found[another.symbol] = another
        self._examples = [found[symbol] for symbol in found if not system.is_defined(symbol)]
        self._sorts = {
            symbol: declared
            for symbol, declared in system.declarations.items()
            if declared.sort and all(declared.argument_sorts)
        }
        # A rule could pass a value of any sort through a symbol whose sorts are not all stated.
        unstated = {part.symbol for part in used} - self._sorts.keys()
        groups = [goal, *(rule.terms for rule in system.rules)]
        if any(s[1] or system.is_defined(s) for s in unstated) or not all(
            _is_well_sorted(group, self._sorts) for group in groups if self._sorts
        ):
            self._sorts = {}

    def constructors(self, parent: Symbol, argument: int) -> list[App]:
        """A term for each constructor that may stand in this argument, counted from 1."""
        sorts = self._sorts
        if parent not in sorts:
            return self._examples
        wanted = sorts[parent].argument_sorts[argument - 1]
        return [c for c in self._examples if c.symbol not in sorts or sorts[c.symbol][1] == wanted]


def _parts(terms: Sequence[Term]) -> list[App]:
    return [part for term in terms for part in subterms(term) if isinstance(part, App)]


def _is_well_sorted(sides: Sequence[Term], sorts: Mapping[Symbol, Declaration]) -> bool:
    """Whether equations that share their variables fit the declarations."""

    # Sorts are inferred by unification: a declared sort is a constant, an unknown one a variable.
    def sort_of(term: Term) -> Term:
        if isinstance(term, Var):
            return term
        return App(str(sorts[term.symbol].sort)) if term.symbol in sorts else fresh()

    found = list(map(sort_of, sides))
    demands = list(zip_longest(found[::2], found[1::2], fillvalue=fresh()))
    for node in _parts(sides):
        if node.symbol in sorts:
            wanted = zip(node.args, sorts[node.symbol].argument_sorts, strict=True)
            demands += [(sort_of(arg), App(str(sort))) for arg, sort in wanted]
    return not isinstance(unify_all(demands), Mismatch)


def _general(symbol: Symbol) -> App:
    return App(symbol[0], tuple(fresh() for _ in range(symbol[1])))


def proves_totality(
    system: System, goal: Sequence[Term], proof: Mapping[Symbol, Cover], budget: Budget
) -> bool:
    """Whether the proof covers every call, on values, of each function that the rules reach."""
    functions = {*system.definitions, *system.reachable(*(rule.lhs for rule in system.rules))}
    if not functions <= proof.keys():
        return False
    values = Values(system, goal)
    sure = {id(rule) for rule in system.rules if not rule.conditions}
    pending: list[tuple[Term, Cover]] = [(_general(f), proof[f]) for f in functions]
    while pending:
        budget.check()
        call, cover = pending.pop()
        if isinstance(cover, Rule):
            if id(cover) not in sure or match(cover.lhs, call) is None:
                return False
            continue
        position, covers = cover
        if not any(at == position and isinstance(p, Var) for at, p in positioned_subterms(call)):
            return False
        parent = subterm_at(call, position[:-1])
        assert isinstance(parent, App)
        wanted = {example.symbol for example in values.constructors(parent.symbol, position[-1])}
        if not wanted or not wanted <= covers.keys():
            return False
        pending += [(replace_at(call, position, _general(c)), covers[c]) for c in wanted]
    return True
