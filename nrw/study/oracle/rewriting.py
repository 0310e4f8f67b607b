"""Decides ground equations by plain rewriting, with conditions and extra variables.

Listing every reduct is hopeless beyond toy terms. But any reduction can be reordered so that it
rewrites an argument only as far as a left side looks into it, takes all its steps at the root, and
only then goes on below. So it is enough to know the `tops` of a term, which are what its steps at
the root can lead to, and to compare two terms top by top.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, islice, product
from typing import Any, TypeAlias

from nrw.rules.query import Equation
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.study.oracle.effort import PROVED, REFUTED, UNDECIDED, Fuel, Outcome, OutOfFuel
from nrw.terms import App, Term, Var, substitute, variables
from nrw.trampoline import Recursion, trampoline

Bindings: TypeAlias = dict[Var, Term]
Pairs: TypeAlias = tuple[tuple[Var, Term], ...]

_FIRST_DEPTH = 4
_MOST_GUESSES = 30


class Rewriter:
    """Every search returns what it found, and adds to `_doubts` if there may be more."""

    def __init__(self, system: System, guesses: Callable[[Var, Rule | None], Sequence[Term]]):
        """`guesses` gives some values for an extra variable of a rule, or of the goal."""
        self._system = system
        self._guesses = guesses
        self._exact: dict[Hashable, list[Any]] = {}
        self._partial: dict[Hashable, tuple[int, list[Any]]] = {}
        self._doubts = 0
        self._too_shallow = False
        self._fuel = Fuel(0)

    def decide(self, equations: Sequence[Equation], fuel: Fuel) -> Outcome:
        """Whether the equations hold for some values of the variables left in them."""
        self._fuel, depth = fuel, _FIRST_DEPTH
        try:
            while True:
                self._partial, self._doubts, self._too_shallow = {}, 0, False
                if trampoline(self._holds(equations, depth)):
                    return PROVED
                if not self._doubts:
                    return REFUTED
                if not self._too_shallow:
                    return UNDECIDED
                depth *= 2
        except OutOfFuel:
            return UNDECIDED

    def normal_forms(self, term: Term, fuel: Fuel, depth: int = 32) -> list[Term]:
        """Some normal forms of a ground term."""
        self._fuel, self._partial = fuel, {}
        try:
            return trampoline(self._normal_forms(term, depth))
        except OutOfFuel:
            return []

    def _holds(self, equations: Sequence[Equation], depth: int) -> Recursion[bool]:
        sides = [side for left, right, _ in equations for side in (left, right)]
        for guess in self._guessed({}, sides, None):
            meetings = (
                self._common(substitute(left, guess), substitute(right, guess), strict, depth)
                for left, right, strict in equations
            )
            if (yield self._each(meetings)):
                return True
        return False

    def _remembered(
        self, key: Hashable, depth: int, search: Recursion[list[Any]]
    ) -> Recursion[list[Any]]:
        self._fuel.spend()
        if key in self._exact:
            return self._exact[key]
        reached, found = self._partial.get(key, (0, []))
        if depth <= reached:
            self._doubts += 1
            self._too_shallow |= depth <= 0
            return found
        before = self._doubts
        now: list[Any] = yield search
        if self._doubts == before:
            self._exact[key] = now
        else:
            self._partial[key] = depth, now
        return now

    def _each(self, searches: Iterable[Recursion[list[Any]]]) -> Recursion[list[tuple[Any, ...]]]:
        """One finding of each search, in every combination."""
        at_first, findings = self._doubts, []
        for search in searches:
            before = self._doubts
            findings.append((yield search))
            if not findings[-1] and self._doubts == before:
                self._doubts = at_first  # One sure failure settles it, whatever the others hide.
                return []
        combinations = []
        for combination in product(*findings):
            self._fuel.spend()
            combinations.append(combination)
        return combinations

    def _rules_at(self, term: App) -> Sequence[Rule]:
        return [*self._system.rules_for(term.symbol), *self._system.variable_rules]

    def _tops(self, term: App, depth: int) -> Recursion[list[App]]:
        if not self._rules_at(term):
            return [term]
        tops: list[App] = yield self._remembered(term, depth, self._search_tops(term, depth))
        return tops

    def _search_tops(self, term: App, depth: int) -> Recursion[list[App]]:
        found, newest = {term: None}, [term]
        for _ in range(depth):
            reached: list[App] = []
            for top in newest:
                reached += yield self._root_steps(top, depth - 1)
            newest = [top for top in dict.fromkeys(reached) if top not in found]
            found.update(dict.fromkeys(newest))
            if not newest:
                return list(found)
        self._doubts += 1
        self._too_shallow = True
        return list(found)

    def _root_steps(self, term: App, depth: int) -> Recursion[list[Term]]:
        results = []
        for rule in self._rules_at(term):
            self._fuel.spend()
            if isinstance(rule.lhs, Var):
                matches: list[Pairs] = [((rule.lhs, term),)]
            else:
                matches = yield self._match_arguments(rule.lhs, term, depth)
            for pairs in matches:
                for bindings in (yield self._agreed(pairs, depth)):
                    for met in (yield self._meet_conditions(rule, bindings, depth)):
                        for full in self._guessed(met, [rule.rhs], rule):
                            results.append(substitute(rule.rhs, full))
        return results

    def _match_arguments(self, pattern: App, term: App, depth: int) -> Recursion[list[Pairs]]:
        parts = (self._match(p, t, depth) for p, t in zip(pattern.args, term.args, strict=True))
        return [tuple(chain(*combination)) for combination in (yield self._each(parts))]

    def _match(self, pattern: Term, term: Term, depth: int) -> Recursion[list[Pairs]]:
        """The ways to rewrite the term into the pattern's shape, doing as little as possible."""
        if isinstance(pattern, Var):
            return [((pattern, term),)]
        assert isinstance(term, App)
        matches: list[Pairs] = []
        for top in (yield self._tops(term, depth)):
            if top.symbol == pattern.symbol:
                matches += yield self._match_arguments(pattern, top, depth)
        return matches

    def _agreed(self, pairs: Pairs, depth: int) -> Recursion[list[Bindings]]:
        """Where a variable met several terms, it stands for a common reduct of them."""
        if len(plain := dict(pairs)) == len(pairs):
            return [plain]
        choices: dict[Var, list[Term]] = {}
        for variable, term in pairs:
            if variable not in choices:
                choices[variable] = [term]
                continue
            earlier, choices[variable] = choices[variable], []
            for other in earlier:
                choices[variable] += yield self._common(other, term, False, depth)
        agreed = []
        for terms in product(*choices.values()):
            self._fuel.spend()
            agreed.append(dict(zip(choices, terms, strict=True)))
        return agreed

    def _common(self, left: Term, right: Term, strict: bool, depth: int) -> Recursion[list[Term]]:
        """Common reducts from which all others are reached. If strict, constructor terms only."""
        assert isinstance(left, App) and isinstance(right, App)
        if not strict and left == right:
            return [left]
        search = self._search_common(left, right, strict, depth)
        common: list[Term] = yield self._remembered((left, right, strict), depth, search)
        return common

    def _search_common(
        self, left: App, right: App, strict: bool, depth: int
    ) -> Recursion[list[Term]]:
        found: dict[Term, None] = {}
        others = yield self._tops(right, depth)
        for one in (yield self._tops(left, depth)):
            if strict and self._system.is_defined(one.symbol):
                continue
            self._fuel.spend(len(others) // 8)
            for other in others:
                if one.symbol == other.symbol:
                    pairs = zip(one.args, other.args, strict=True)
                    below = (self._common(a, b, strict, depth - 1) for a, b in pairs)
                    for args in (yield self._each(below)):
                        found[App(one.name, args) if args else one] = None
        return list(found)

    def _meet_conditions(
        self, rule: Rule, bindings: Bindings, depth: int
    ) -> Recursion[list[Bindings]]:
        met, pending = [], [(0, bindings)]
        while pending:
            index, known = pending.pop()
            if index == len(rule.conditions):
                met.append(known)
                continue
            self._fuel.spend()
            for extended in (yield self._meet(rule, rule.conditions[index], known, depth)):
                # A variable that had to be rewritten may no longer meet the earlier conditions.
                unchanged = all(extended[variable] == term for variable, term in known.items())
                pending.append((index + 1 if unchanged else 0, extended))
        return met

    def _meet(
        self, rule: Rule, condition: Condition, bindings: Bindings, depth: int
    ) -> Recursion[list[Bindings]]:
        oriented = condition.kind == "oriented"
        inputs = [condition.left] if oriented else [condition.left, condition.right]
        met: list[Bindings] = []
        for known in self._guessed(bindings, inputs, rule):
            left, right = substitute(condition.left, known), substitute(condition.right, known)
            if oriented:
                for pairs in (yield self._match(condition.right, left, depth)):
                    met += yield self._agreed((*known.items(), *pairs), depth)
            elif condition.kind == "join":
                if (yield self._common(left, right, False, depth)):
                    met.append(known)
            elif (yield self._differ(left, right, depth)):
                met.append(known)
        return met

    def _differ(self, left: Term, right: Term, depth: int) -> Recursion[bool]:
        before = self._doubts
        ones = yield self._normal_forms(left, depth)
        others = yield self._normal_forms(right, depth)
        if self._doubts != before or len(ones) != 1 or len(others) != 1:
            self._doubts += 1  # Without one normal form on each side the condition has no meaning.
            return False
        return bool(ones != others)

    def _normal_forms(self, term: Term, depth: int) -> Recursion[list[Term]]:
        assert isinstance(term, App)
        search = self._search_normal_forms(term, depth)
        forms: list[Term] = yield self._remembered((term,), depth, search)
        return forms

    def _search_normal_forms(self, term: App, depth: int) -> Recursion[list[Term]]:
        found: dict[Term, None] = {}
        for top in (yield self._tops(term, depth)):
            for args in (yield self._each(self._normal_forms(a, depth - 1) for a in top.args)):
                form, before = App(top.name, args) if args else top, self._doubts
                if not (yield self._root_steps(form, depth - 1)) and self._doubts == before:
                    found[form] = None
        return list(found)

    def _guessed(self, known: Bindings, terms: list[Term], rule: Rule | None) -> list[Bindings]:
        """The bindings, extended in a few ways to all variables of the terms."""
        unbound = [variable for variable in variables(*terms) if variable not in known]
        if not unbound:
            return [known]
        self._doubts += 1
        values = product(*(self._guesses(variable, rule) for variable in unbound))
        guessed = [
            known | dict(zip(unbound, v, strict=True)) for v in islice(values, _MOST_GUESSES)
        ]
        self._fuel.spend(len(guessed))
        return guessed
