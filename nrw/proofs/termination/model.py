"""Plain rules whose termination implies that of a system with conditions or primitives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from nrw.rules import primitives
from nrw.rules.finding import Finding
from nrw.rules.quoting import quote, quote_rule, symbol_name
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, fresh, variables

SEARCHING_PRIMITIVES = {
    primitives.LETREC: "a recursive local definition",
    primitives.MATCH: "a functional pattern",
    primitives.VALUES: "an encapsulated search",
    primitives.OUTER: "a set function",
}
"""What no rewrite rules describe. Any other primitive is a terminating function of its values."""


class Model(NamedTuple):
    rules: Sequence[Rule]
    """They have no conditions, no extra variables and no bare variable on the left."""
    opaque: frozenset[Symbol] = frozenset()
    """Primitives. Their calls may become any term."""
    notes: tuple[str, ...] = ()


def with_library(system: System) -> System:
    """The system with the library's rules that its own rules reach."""
    if not system.language.has_built_ins and not system.library:
        return system
    return system.restricted_to(*(rule.lhs for rule in system.rules))


def primitives_used(system: System) -> list[Symbol]:
    if not system.language.primitives:
        return []
    return list(filter(system.is_primitive, system.reachable(*(r.lhs for r in system.rules))))


def beyond_rewriting(system: System) -> Finding | None:
    """An `unknown` that names the feature, if the system has one that no proof here covers."""
    for symbol in primitives_used(system):
        if feature := SEARCHING_PRIMITIVES.get(symbol):
            return Finding("unknown", f"the program uses {feature} ({symbol_name(symbol)})")
    return None


def _unravelled(rule: Rule, names: Iterator[str]) -> Iterator[Rule]:
    """Each condition becomes a call that evaluates it. Those not oriented are taken to hold."""
    waiting = rule.lhs
    for condition in rule.conditions:
        name, known = next(names), tuple(variables(waiting))
        asked: tuple[Term, ...] = (condition.left, condition.right)
        answered: tuple[Term, ...] = (fresh("Left"), fresh("Right"))
        if condition.kind == "oriented":
            asked, answered = (condition.left,), (condition.right,)
        yield Rule(waiting, App(name, asked + known))
        waiting = App(name, answered + known)
    yield Rule(waiting, rule.rhs) if rule.conditions else rule


def _application_rules(functions: Sequence[Symbol]) -> Iterator[Rule]:
    """Applying a function that lacks one argument calls it. Lacking more, it only stays a value."""
    for name, arity in functions:
        if arity:
            args = tuple(fresh("x") for _ in range(arity))
            yield Rule(App(primitives.APPLY[0], (App(name, args[:-1]), args[-1])), App(name, args))


def plain_model(system: System) -> Model | Finding:
    """The model, or an `unknown` that says why there is none."""
    if (unknown := beyond_rewriting(system)) is not None:
        return unknown
    taken = {name for name, _ in system.signature}
    names = (name for name in (f"if{n}" for n in count(1)) if name not in taken)
    rules: list[Rule] = []
    for rule in system.rules:
        for plain in _unravelled(rule, names):
            if not isinstance(plain.lhs, App):
                reason = f"a bare variable is the left side of {quote_rule(system, rule)}"
                return Finding("unknown", reason)
            for free in plain.extra_variables:
                reason = f"nothing binds {quote(system, free)} in {quote_rule(system, rule)}"
                return Finding("unknown", reason)
            rules.append(plain)
    opaque = primitives_used(system)
    if primitives.APPLY in opaque:
        rules += _application_rules([*system.definitions, *opaque])
    has_conditions = any(rule.conditions for rule in system.rules)
    note = "each condition is unravelled into a call of if1, if2, ..."
    return Model(rules, frozenset(opaque), (note,) if has_conditions else ())
