"""Finding the clauses for a goal, and unifying their heads with it, without copying whole terms.

A clause is never renamed. Its variables get their values in an environment, and a body literal is
built only when it is called. The occurs check is left out where it cannot fail:

- for a variable of the head at its first occurrence, and for a ground term;
- for a *loose* argument: a variable that the caller's clause has not mentioned before, or that was
  itself loose and has only been passed on. No other term can hold it.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import merge
from typing import TypeAlias, cast
from weakref import WeakKeyDictionary

from nrw.engines.streams.state import State
from nrw.rules.control import TRUE
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Substitution,
    Symbol,
    Term,
    Var,
    fresh,
    substitute,
    variables,
    walk,
)
from nrw.terms.term import occurrences
from nrw.trampoline import Recursion, trampoline

Environment: TypeAlias = dict[Var, Term]
Looseness: TypeAlias = dict[int, list[tuple[int, int]]]
"""For the id of a literal, pairs of bits: an argument, and the head's argument that must have been
loose for it to be, or 0."""

_SHALLOW = 20
_SEQUENCES = {(",", 2), ("->", 2), ("*->", 2), ("\\+", 1)}


class Procedure:
    """The clauses of one predicate, indexed by the root of their first argument."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self._keyed: dict[Symbol, list[int]] | None = None
        self._open: list[int] = []
        self._bodies: dict[int, tuple[list[Var], Looseness]] = {}

    def candidates(self, args: Sequence[Term]) -> Sequence[int]:
        """The numbers of the clauses that may apply, in order. The first argument is walked."""
        if not args or isinstance(args[0], Var):
            return range(len(self.rules))
        keyed = (self._keyed or self._index()).get((args[0].name, len(args[0].args)))
        return list(merge(keyed, self._open)) if keyed and self._open else keyed or self._open

    def _index(self) -> dict[Symbol, list[int]]:
        if self._keyed is None:
            keyed: dict[Symbol, list[int]] = {}
            unkeyed = []
            for number, rule in enumerate(self.rules):
                assert isinstance(rule.lhs, App)
                first = rule.lhs.args[0]
                if isinstance(first, Var):
                    unkeyed.append(number)
                else:
                    keyed.setdefault((first.name, len(first.args)), []).append(number)
            self._open, self._keyed = unkeyed, keyed
        return self._keyed

    def body(self, number: int) -> tuple[list[Var], Looseness]:
        """The variables that only a clause's body has, and its loose arguments."""
        if number not in self._bodies:
            rule = self.rules[number]
            self._bodies[number] = rule.extra_variables, _looseness(rule)
        return self._bodies[number]


_procedures: WeakKeyDictionary[System, dict[Symbol, Procedure | None]] = WeakKeyDictionary()


def procedure(system: System, symbol: Symbol) -> Procedure | None:
    known = _procedures.setdefault(system, {})
    if symbol not in known:
        rules = system.rules_for(symbol)
        known[symbol] = Procedure(rules) if rules else None
    return known[symbol]


def _single_arguments(literal: App) -> dict[Var, int]:
    """The variables that are an argument and occur nowhere else in it, each with that bit."""
    if not any(isinstance(arg, Var) for arg in literal.args):
        return {}
    counts = occurrences(literal)
    return {a: 1 << i for i, a in enumerate(literal.args) if isinstance(a, Var) and counts[a] == 1}


def _looseness(rule: Rule) -> Looseness:
    assert isinstance(rule.lhs, App)
    passed = _single_arguments(rule.lhs)
    found: Looseness = {}

    def visit(goal: Term, seen: set[Var]) -> Recursion[None]:
        if isinstance(goal, App) and goal.symbol == (";", 2):
            other = set(seen)
            yield visit(goal.args[0], seen)
            yield visit(goal.args[1], other)
            seen |= other
        elif isinstance(goal, App) and goal.symbol in _SEQUENCES:
            for part in goal.args:
                yield visit(part, seen)
        else:
            single = _single_arguments(goal) if isinstance(goal, App) else {}
            loose = [(bit, passed.get(v, 0)) for v, bit in single.items() if v not in seen]
            found[id(goal)] = [] if id(goal) in found else loose
            seen.update(variables(goal))

    if rule.rhs is not TRUE:
        trampoline(visit(rule.rhs, set(variables(rule.lhs)).difference(passed)))
    return found


def build(pattern: Term, environment: Environment, bindings: Substitution, depth: int = 0) -> Term:
    """A part of a clause as a term. Variables that have no value yet get fresh ones."""
    if isinstance(pattern, Var):
        value = environment.get(pattern)
        if value is None:
            value = environment[pattern] = fresh(pattern.name)
        return walk(value, bindings) if type(value) is Var else value
    if pattern.ground:
        return pattern
    if depth < _SHALLOW:
        args = [build(arg, environment, bindings, depth + 1) for arg in pattern.args]
        return App(pattern.name, tuple(args))
    return substitute(pattern, {v: build(v, environment, bindings) for v in variables(pattern)})


def unify_head(
    state: State, head: App, args: Sequence[Term], loose: int, environment: Environment
) -> State | None:
    """Match a clause's head against a goal's arguments, and unify what matching leaves over.

    `loose` has a bit for each loose argument. Those are bound last, so that they stay loose.
    """
    bindings = state.substitution
    equations: list[tuple[Term, Term]] = []
    pending = [(head.args[i], args[i]) for i in range(len(args) - 1, -1, -1) if not loose >> i & 1]
    while pending:
        pattern, term = pending.pop()
        if isinstance(pattern, Var):
            if (known := environment.setdefault(pattern, term)) is not term:
                equations.append((known, term))
        elif isinstance(term := walk(term, bindings), Var):
            equations.append((term, build(pattern, environment, bindings)))
        elif pattern.name != term.name or len(pattern.args) != len(term.args):
            return None
        elif pattern.args and pattern is not term:
            pending += zip(pattern.args[::-1], term.args[::-1], strict=True)
    unifier = state.unifier(*equations) if equations else (state.bindings, [])
    if unifier is None:
        return None
    extended, bound = unifier
    for i in range(loose.bit_length()):
        if loose >> i & 1:
            pattern, variable = head.args[i], cast(Var, args[i])
            if isinstance(pattern, Var) and pattern not in environment:
                environment[pattern] = variable
            else:
                extended = extended.set(variable, build(pattern, environment, bindings))
    return state.extended(extended, bound)
