"""What Prolog means, as the rest of nrw sees it. Its analyses are loaded when they are asked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from nrw.errors import NrwError
from nrw.languages.prolog.builtins.errors import instantiation_error, uncaught
from nrw.languages.prolog.builtins.inspection import ROOT_TESTS
from nrw.languages.prolog.builtins.order import ORDERINGS, compare
from nrw.rules.control import CONNECTIVES, Thrown
from nrw.rules.language import Language, Manner
from nrw.rules.query import Query
from nrw.rules.system import Predicate, System
from nrw.terms import App, Symbol, Term

if TYPE_CHECKING:
    from nrw.rules.dialect import Dialect

_SEE_ROOTS_ONLY = {(name, 1) for name in ROOT_TESTS} | {("functor", 3), ("arg", 3)}


class Prolog(Language):
    name = "clauses"
    rewrites = False
    has_built_ins = True
    asks_equations = False

    def with_expression(self, query: Query, expression: Term) -> Query:
        return replace(query, expression=expression)

    def for_rewriting(self, system: System, term: Term) -> System:
        raise NrwError("a Prolog program has goals to solve, not terms to rewrite: use solve")

    def first_order(self, system: System, terms: Sequence[Term]) -> System:
        from nrw.languages.prolog.first_order import clauses_as_rules

        return System(clauses_as_rules(system), name=system.name)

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

    def goals_in(self, body: Term) -> Iterable[Term]:
        goals = [body]
        for goal in goals:  # The list grows as it is walked.
            if isinstance(goal, App) and goal.symbol in CONNECTIVES:
                goals += goal.args
            elif isinstance(goal, App) and goal.symbol == ("findall", 3):
                goals.append(goal.args[1])
        return goals

    def without_effects(self, query: Query) -> Query:
        from nrw.languages.prolog.quiet import without_effects

        return without_effects(query)

    def dialect(self, system: System) -> Dialect:
        from nrw.rules.dialect import Dialect

        return Dialect()

    def unbound_argument(self, symbol: Symbol) -> NrwError:
        return instantiation_error().raised_by(symbol)

    def why_incomplete(self, query: Query, manner: Manner) -> str | None:
        from nrw.languages.prolog.analysis.completeness import why_incomplete

        return why_incomplete(query)


PROLOG = Prolog()
