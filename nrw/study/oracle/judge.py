"""The oracle: it lists the small solutions of a goal, and finds fault with answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice
from typing import NamedTuple

from nrw.rules import primitives
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.study.oracle import clauses
from nrw.study.oracle.choice import Evaluation, Path, explore
from nrw.study.oracle.curry import CurryEvaluation
from nrw.study.oracle.domain import Domain, Range
from nrw.study.oracle.effort import HOLDS, UNDECIDED, Fuel, Outcome
from nrw.study.oracle.rewriting import Rewriter
from nrw.terms import (
    App,
    Term,
    Var,
    match,
    renaming,
    repeated_variable,
    substitute,
    unifiable,
    variables,
)
from nrw.trampoline import Recursion

DEFAULT_SIZE = 12
DEFAULT_CANDIDATES = 1000

_FUEL_AT_FIRST, _FUEL_AT_MOST = 150, 4000
_FUEL_FOR_A_CANDIDATE = 60
"""On average: the survey ends when it has used this much for each candidate that it may try."""
_CANDIDATES_FOR_A_SOLUTION = 10
_INSTANCES, _GUESSES = 3, 5


class Claim(NamedTuple):
    """An answer. A solution is the term of a claim without variables."""

    term: App
    """Its arguments are the values of the unknowns and then the value of the goal."""
    different: tuple[tuple[Term, Term], ...] = ()

    def covers(self, solution: Term) -> bool:
        found = match(self.term, solution)
        return found is not None and all(
            substitute(left, found) != substitute(right, found) for left, right in self.different
        )


def row_of(terms: Iterable[Term], value: Term | None = None) -> App:
    return App("", (*terms, value or HOLDS))


class Survey(NamedTuple):
    """What came of trying the small substitutions."""

    solutions: list[App]
    candidates: int
    undecided: int
    size: int
    """Every substitution of up to this many symbols was tried."""


class Examination(NamedTuple):
    """What came of trying an answer."""

    decided: bool
    solutions: Sequence[App] = ()
    refuted: App | None = None
    """An instance that is no solution, which makes the answer wrong."""


class Oracle:
    """Judges one goal under one meaning: call-time choice, or else plain rewriting."""

    def __init__(self, query: Query, call_time: bool) -> None:
        self.query, self.call_time = query, call_time and has_choices(query)
        self.domain = Domain(query)
        self.fuel_used = 0
        self._rewriter = Rewriter(query.system, self._guesses)
        self._guessed: dict[Range, list[Term]] = {}
        self._outcomes: dict[tuple[tuple[Term, ...], bool], tuple[int, Outcome]] = {}

    def survey(
        self,
        size: int = DEFAULT_SIZE,
        candidates: int = DEFAULT_CANDIDATES,
        stopped: Callable[[], bool] = lambda: False,
    ) -> Survey:
        """Decide the smallest likely substitutions, the smallest of all, then the hard again."""
        last_fuel = self.fuel_used + max(candidates * _FUEL_FOR_A_CANDIDATE, _FUEL_AT_MOST)
        outcomes: dict[tuple[Term, ...], Outcome] = {}
        found, whole_size = 0, 0

        def try_all(listed: Iterable[tuple[Term, ...]], most: int, fuel_limit: int) -> bool:
            nonlocal found
            for terms in listed:
                if terms in outcomes:
                    continue
                enough = found * _CANDIDATES_FOR_A_SOLUTION > most
                if enough or len(outcomes) >= most or self.fuel_used > fuel_limit or stopped():
                    return False
                outcomes[terms] = self.outcome(terms, _FUEL_AT_FIRST)
                found += len(outcomes[terms].values)
            return True

        third = (last_fuel - self.fuel_used) // 3
        for likely, most, fuel_limit in (
            (True, (candidates + 1) // 2, last_fuel - 2 * third),
            (False, candidates, last_fuel - third),
        ):
            ranges = [self.domain.range_of(v, likely=likely) for v in self.query.unknowns]
            for n in range(len(ranges), max(size, len(ranges)) + 1):
                if stopped() or not try_all(self.domain.tuples(ranges, n), most, fuel_limit):
                    break
                if not likely and not self.domain.truncated:
                    whole_size = max(whole_size, n)
        for terms, outcome in outcomes.items():
            if not outcome.exact and self.fuel_used < last_fuel and not stopped():
                outcomes[terms] = self.outcome(terms)
        solutions = [
            row_of(terms, value)
            for terms, outcome in outcomes.items()
            for value in outcome.values[: candidates // _CANDIDATES_FOR_A_SOLUTION + 1]
        ]
        undecided = sum(not outcome.exact for outcome in outcomes.values())
        return Survey(solutions, len(outcomes), undecided, whole_size)

    def examine(self, claim: Claim, fuel: int = 0) -> Examination:
        """Try the smallest instances of an answer, each with this fuel if it is more than usual."""
        confirmed, decided = [], False
        for instance in self._instances(claim):
            *terms, value = instance.args
            outcome = self.outcome(tuple(terms), max(fuel, _FUEL_AT_MOST), answered=True)
            if value in outcome.values:
                decided = True
                if all(map(self.domain.admits, self._ranges, terms)):
                    confirmed.append(instance)
            elif outcome.exact and (claim.term.ground or not self._encapsulates):
                return Examination(True, confirmed, instance)
        if not (self.query.system.language.has_built_ins or claim.term.ground or claim.different):
            # A variable that an answer leaves open must work as it is, like a new constant.
            constants = {v: App(f"$any{n}") for n, v in enumerate(variables(claim.term))}
            outcome = self.outcome(tuple(substitute(t, constants) for t in claim.term.args[:-1]))
            if outcome.exact and not outcome.values:
                return Examination(True, confirmed, claim.term)
            decided |= outcome.exact
        return Examination(decided, confirmed)

    def outcome(
        self, terms: tuple[Term, ...], fuel: int = _FUEL_AT_MOST, answered: bool = False
    ) -> Outcome:
        """What becomes of the goal with these ground terms for its unknowns."""
        key = terms, answered and not self.query.system.language.rewrites
        given, outcome = self._outcomes.get(key, (0, UNDECIDED))
        if given < fuel and not outcome.exact:
            tank = Fuel(fuel)
            outcome = self._decide(
                dict(zip(self.query.unknowns, terms, strict=True)), tank, answered
            )
            self.fuel_used += tank.used
            self._outcomes[key] = fuel, outcome
        return outcome

    def _decide(self, values: dict[Var, Term], fuel: Fuel, answered: bool) -> Outcome:
        system, expression = self.query.system, self.query.expression
        if not system.language.rewrites and expression is not None:
            return clauses.decide(system, expression, values, fuel, answered)
        goal = self.query.substituted(lambda term: substitute(term, values))
        equations, ground = list(goal.equations), goal.expression

        def start(path: Path, spend: Callable[[], None]) -> tuple[Evaluation, Recursion[Term]]:
            run = CurryEvaluation(system, path, spend, self.call_time)
            return run, run.prove(equations) if ground is None else run.evaluate(ground)

        if system.language.has_call_time_choice or ground is not None:
            return explore(start, fuel)
        if not self.call_time:
            return self._rewriter.decide(equations, fuel)
        lazily = explore(start, fuel) if self._is_constructor_system else UNDECIDED
        if lazily.values or (lazily.exact and self._lazy_is_exact):
            return lazily
        # Call-time choice only ever leaves out what plain rewriting reaches.
        fuel.amount += fuel.amount
        plainly = self._rewriter.decide(equations, fuel)
        return UNDECIDED if plainly.values else plainly

    @cached_property
    def _rules(self) -> Sequence[Rule]:
        return self.query.system.restricted_to(*self.query.terms).rules

    @cached_property
    def _is_constructor_system(self) -> bool:
        return all(
            isinstance(rule.lhs, App)
            and repeated_variable(rule.lhs) is None
            and all(map(self.query.system.is_constructor_term, rule.lhs.args))
            for rule in self._rules
        )

    @cached_property
    def _lazy_is_exact(self) -> bool:
        """The lazy evaluator takes every equation and condition as strict, which asks for more."""
        is_data = self.query.system.is_constructor_term
        return not any(rule.conditions for rule in self._rules) and all(
            strict or any(side.ground and is_data(side) for side in (left, right))
            for left, right, strict in self.query.equations
        )

    @cached_property
    def _encapsulates(self) -> bool:
        """An unknown bound inside an encapsulated search is left open in the answer."""
        return primitives.VALUES in self.query.system.reachable(*self.query.terms)

    @cached_property
    def _ranges(self) -> list[Range]:
        return [self.domain.range_of(unknown) for unknown in self.query.unknowns]

    def _guesses(self, variable: Var, rule: Rule | None) -> Sequence[Term]:
        within = self.domain.range_of(variable, rule, likely=True)
        if within not in self._guessed:
            self._guessed[within] = [
                term
                for (term,) in self.domain.smallest([within], _GUESSES)
                or self.domain.smallest([Range(within.sort)], _GUESSES)
            ]
        return self._guessed[within]

    def _instances(self, claim: Claim) -> Iterator[App]:
        ranges: dict[Var, Range] = {}
        likely = [self.domain.range_of(unknown, likely=True) for unknown in self.query.unknowns]
        pending = list(zip([*likely, Range()], claim.term.args, strict=True))
        while pending:
            within, part = pending.pop()
            if isinstance(part, Var):
                if part not in ranges or ranges[part] == Range():
                    usable = self.domain.smallest([within], 1)
                    ranges[part] = within if usable else Range(within.sort)
            elif not part.ground:
                pending += zip(
                    self.domain.argument_ranges(part.symbol, True), part.args, strict=True
                )
        instances = (
            substitute(claim.term, dict(zip(ranges, terms, strict=True)))
            for terms in self.domain.smallest(list(ranges.values()), 4 * _INSTANCES)
        )
        return islice((i for i in instances if isinstance(i, App) and claim.covers(i)), _INSTANCES)


def has_choices(query: Query) -> bool:
    """Whether call-time choice might mean something other than plain rewriting for this goal."""
    system = query.system
    if not system.language.rewrites:
        return False
    if system.language.has_call_time_choice:
        return True
    definitions = list(map(system.rules_for, system.reachable(*query.terms)))
    rules = [rule for definition in definitions for rule in definition]
    if system.variable_rules or any(rule.extra_variables for rule in rules):
        return True
    copies = any(repeated_variable(App("", rule.terms[1:])) for rule in rules)
    return copies and any(
        unifiable(substitute(one.lhs, renaming(one.lhs)), other.lhs)
        for definition in definitions
        for one, other in combinations(definition, 2)
    )
