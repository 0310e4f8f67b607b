"""All that the rest of nrw may know of a language. Nothing else asks which one it has.

A `Language` says what a system's rules mean, and its `Notation` how they are spelt. The defaults
are those of plain rewrite rules, so a language overrides only what is peculiar to it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from nrw.errors import NrwError
from nrw.rules.control import Thrown
from nrw.rules.rule import Rule
from nrw.terms import Symbol, Term

if TYPE_CHECKING:
    from nrw.rules.dialect import Dialect
    from nrw.rules.query import Query
    from nrw.rules.system import Predicate, System


class Manner(NamedTuple):
    """How a goal is narrowed, as far as that matters to a language."""

    shares: bool = False
    is_lazy: bool = False
    normalises: bool = False
    needs_totality: bool = False


class Language(Protocol):
    name: str = "rewriting"
    """A label for people and for the lab's page."""

    # What its rules are.

    rewrites: bool = True
    """Whether they are rewrite rules. The others are clauses, which are resolved."""
    primitives: frozenset[Symbol] = frozenset()
    """Those of `nrw.rules.primitives` that have their meaning here."""
    has_built_ins: bool = False
    """Whether it gives names a meaning of its own. If not, a file's rules say all there is."""
    is_typed: bool = False
    """Whether every constructor is declared with a type, and unknowns range over their type."""
    has_call_time_choice: bool = False
    """Whether it is lazy, with one choice for all the copies of an argument, whatever the rules."""
    compares_numbers_by_value: bool = False
    """Whether 2 is 2.0."""
    promises_confluence: bool = False
    default_reduction: str | None = None
    """The strategy that its files are written for."""

    def function_called(self, system: System, symbol: Symbol) -> Symbol:
        """The function that a symbol leads to: a partial application has too few arguments."""
        return symbol

    # What its goals are.

    asks_equations: bool = True
    """Whether a goal is written as equations. If not, it is one term."""

    def with_expression(self, query: Query, expression: Term) -> Query:
        """The query for a goal that is one term."""
        raise NrwError("a goal for rewrite rules is an Equation, and this is a term")

    # For the strategies and the rewriter, which work on plain terms.

    def for_rewriting(self, system: System, term: Term) -> System:
        """The plain rules that rewrite this term as the language would, or a refusal."""
        return system

    def as_equations(self, query: Query, manner: Manner) -> tuple[Query, Term | None]:
        """The goal as equations over rules alone, and its value once they hold, or a refusal."""
        return query, query.value

    def is_plain(self, query: Query) -> bool:
        """Whether `as_equations` means just what the goal does."""
        return True

    def first_order(self, system: System, terms: Sequence[Term]) -> System:
        """The whole program and what the terms call, as rules for other tools, or a refusal."""
        return system

    # For resolution.

    def why_depth_first(self, query: Query) -> str | None:
        """Why the goal has a meaning only in the order of the source, or None if it has anyway."""
        return None

    def shallow_predicate(
        self, system: System, symbol: Symbol, walk: Callable[[Term], Term]
    ) -> Predicate | None:
        """A form of a built-in that takes its arguments unresolved, and follows their bindings."""
        return None

    def thrown(self, ball: Term) -> Thrown:
        """What `throw` raises."""
        return Thrown(ball)

    # For the oracle.

    def goals_in(self, body: Term) -> Iterable[Term]:
        """The parts of a clause's body that are goals. All else in it is data."""
        return ()

    def without_effects(self, query: Query) -> Query:
        """The goal in a form that can be run a thousand times without anybody noticing."""
        return query

    # For Python's values and functions.

    def dialect(self, system: System) -> Dialect:
        """How it spells the data that Python has built in."""
        from nrw.rules.dialect import guessed_from

        return guessed_from(system.signature)

    def unbound_argument(self, symbol: Symbol) -> NrwError:
        """What a predicate raises when it needs a value and is given an unknown."""
        return NrwError(f"an argument of {symbol[0]} is unbound")

    # For answers and the verdict.

    def can_differ(self, system: System, pairs: Iterable[tuple[Term, Term]]) -> bool:
        """False if its types leave no values under which each pair differs."""
        return True

    def why_incomplete(self, query: Query, manner: Manner) -> str | None:
        """What the goal reaches, beside plain rules, that is not known to keep every solution."""
        return None


def not_first_order(feature: str, rule: Rule) -> NrwError:
    """The refusal of `Language.first_order`."""
    return NrwError(f"{feature} cannot be expressed in first-order rewrite rules", rule.place)


class PlainRules(Language):
    """Rewrite rules and nothing else."""


PLAIN_RULES = PlainRules()
