"""What Prolog means, as the rest of nrw sees it. Its analyses are loaded when they are asked."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from nrw.errors import NrwError
from nrw.languages.prolog.builtins.errors import uncaught
from nrw.languages.prolog.builtins.inspection import ROOT_TESTS
from nrw.languages.prolog.builtins.order import ORDERINGS, compare
from nrw.rules.control import Thrown
from nrw.rules.language import Language, Manner
from nrw.rules.query import Query
from nrw.rules.system import Predicate, System
from nrw.terms import Symbol, Term

_SEE_ROOTS_ONLY = {(name, 1) for name in ROOT_TESTS} | {("functor", 3), ("arg", 3)}


class Prolog(Language):
    name = "clauses"
    rewrites = False

    def with_expression(self, query: Query, expression: Term) -> Query:
        return replace(query, expression=expression)

    def for_rewriting(self, system: System, term: Term) -> System:
        raise NrwError("a Prolog program has goals to solve, not terms to rewrite: use solve")

    def why_depth_first(self, query: Query) -> str | None:
        from nrw.languages.prolog.analysis.effects import why_depth_first

        return why_depth_first(query)

    def shallow_predicate(
        self, system: System, symbol: Symbol, walk: Callable[[Term], Term]
    ) -> Predicate | None:
        if symbol[1] == 2 and (holds := ORDERINGS.get(symbol[0])):
            return lambda left, right: [(left, right)] * holds(compare(left, right, walk), 0)
        return system.predicates[symbol] if symbol in _SEE_ROOTS_ONLY else None

    def thrown(self, ball: Term) -> Thrown:
        return uncaught(ball)

    def why_incomplete(self, query: Query, manner: Manner) -> str | None:
        from nrw.languages.prolog.analysis.completeness import why_incomplete

        return why_incomplete(query)


PROLOG = Prolog()
