"""What Curry means, as the rest of nrw sees it. Its analyses are loaded when they are asked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from nrw.languages.curry import first_order
from nrw.rules import primitives
from nrw.rules.language import Language, Manner
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.terms import Symbol, Term, fresh

if TYPE_CHECKING:
    from nrw.rules.dialect import Dialect


class Curry(Language):
    name = "functional-logic"
    primitives = primitives.ALL
    has_built_ins = True
    is_typed = True
    has_call_time_choice = True
    compares_numbers_by_value = True  # Its types are not checked.
    asks_equations = False

    def function_called(self, system: System, symbol: Symbol) -> Symbol:
        return symbol[0], system.arities.get(*symbol)

    def with_expression(self, query: Query, expression: Term) -> Query:
        return replace(query, expression=expression, value=fresh())

    def for_rewriting(self, system: System, term: Term) -> System:
        return first_order.for_rewriting(system, term)

    def as_equations(self, query: Query, manner: Manner) -> tuple[Query, Term | None]:
        return first_order.as_equations(query, manner) if query.expression else (query, None)

    def is_plain(self, query: Query) -> bool:
        return first_order.is_exact(query)

    def first_order(self, system: System, terms: Sequence[Term]) -> System:
        return System(first_order.functions_as_rules(system, terms), name=system.name)

    def dialect(self, system: System) -> Dialect:
        from nrw.languages.curry.dialect import dialect

        return dialect(system)

    def can_differ(self, system: System, pairs: Iterable[tuple[Term, Term]]) -> bool:
        from nrw.languages.curry.builtins.constraints import are_contradictory

        return not are_contradictory(pairs, system.declarations)

    def why_incomplete(self, query: Query, manner: Manner) -> str | None:
        from nrw.languages.curry.analysis.completeness import why_incomplete

        return why_incomplete(query, manner)


CURRY = Curry()
