"""Any system as plain rewrite rules, as far as its meaning can be kept."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from nrw.errors import NrwError
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Term, fold, symbols


def first_order(system: System, terms: Sequence[Term]) -> System:
    """The rules, with those they use from a library, and with `terms` as the system's own.

    Literals become constants, and a clause becomes a conditional rule from its head to `true`.
    Built-in operations are refused by name.
    """
    found = system.language.first_order(system, terms)

    def plain(term: Term) -> Term:
        return fold(term, lambda variable: variable, constant)

    def constant(old: App, args: Sequence[Term]) -> Term:
        if not isinstance(old, Lit):
            return App(old.name, tuple(args))
        name = system.notation.show(old)
        if (name, 0) in signature:
            raise NrwError(f"the literal {name} and the symbol of that name would become one")
        return App(name)

    signature = set(symbols(*(term for rule in found.rules for term in rule.terms), *terms))
    rules = [
        Rule(
            plain(rule.lhs),
            plain(rule.rhs),
            tuple(Condition(plain(c.left), plain(c.right), c.kind) for c in rule.conditions),
            rule.place,
        )
        for rule in found.rules
    ]
    return replace(found, rules=rules, terms=tuple(map(plain, terms)))
