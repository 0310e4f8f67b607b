"""Strict equality spelt out as rules, so that narrowing can be watched at work on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from nrw.errors import NrwError
from nrw.rules.query import Equation, Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var, subterms


def _unused(name: str, taken: set[str]) -> str:
    numbered = (f"{name}{n}" for n in count(1))
    return name if name not in taken else next(n for n in numbered if n not in taken)


def _constructors(system: System, terms: tuple[Term, ...]) -> Iterator[App]:
    """An example of each constructor and literal, in order of appearance."""
    seen: set[Symbol] = set()
    declared = [App(name, (Var("X"),) * arity) for name, arity in system.declarations]
    for term in (*(term for rule in system.rules for term in rule.terms), *terms, *declared):
        for node in subterms(term):
            if isinstance(node, App) and node.symbol not in seen:
                seen.add(node.symbol)
                if not system.is_defined(node.symbol):
                    yield node


def spelt_out(query: Query) -> Query:
    """The query with `eq(s, t) =:= true` for each strict equation, and with rules for `eq`.

    The rules cover the constructors of the system and the goal. They enumerate an unknown where
    the built-in equality would unify it. A name that is taken gets a number.
    """
    system = query.system
    if system.language.primitives or not system.language.rewrites:
        raise NrwError("equality is spelt out as rules only for rewrite systems")
    constructors = list(_constructors(system, query.terms))
    taken = {name for name, _ in system.signature} | {c.name for c in constructors}
    taken |= {unknown.name for unknown in query.unknowns}
    equal, both = _unused("eq", taken), _unused("and", taken)
    true = App(
        "true" if any(c.symbol == ("true", 0) for c in constructors) else _unused("true", taken)
    )
    rules = []
    for example in constructors:
        xs, ys = (tuple(Var(f"{v}{n}") for n in range(1, len(example.args) + 1)) for v in "XY")
        sides = [example if isinstance(example, Lit) else App(example.name, vs) for vs in (xs, ys)]
        tests: list[Term] = [App(equal, pair) for pair in zip(xs, ys, strict=True)] or [true]
        while len(tests) > 1:
            tests[-2:] = [App(both, tuple(tests[-2:]))]
        rules.append(Rule(App(equal, tuple(sides)), tests[0]))
    if not rules:
        raise NrwError("equality cannot be spelt out: the rules and the goal have no constructor")
    rules.append(Rule(App(both, (true, Var("X"))), Var("X")))
    equations = tuple(
        Equation(App(equal, (e.left, e.right)), true) if e.strict else e for e in query.equations
    )
    return replace(
        query, system=replace(system, rules=[*system.rules, *rules]), equations=equations
    )
