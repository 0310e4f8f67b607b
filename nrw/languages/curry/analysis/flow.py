"""Where a kind of value can get to in a program, judged without running it.

Each term gets a *grade*, a small number that is 0 if it holds nothing of that kind. A parameter has
the highest grade that any call gives it, and so has each variable of its pattern.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from nrw.rules.primitives import APPLY
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fold, variables


class Flow:
    """A subclass says how terms are graded. The goal is a rule among the others."""

    def __init__(self, system: System, rules: Sequence[Rule]) -> None:
        self.system = system
        self._arities = dict(map(defined_by, rules))
        self.parameters: Counter[tuple[str, int]] = Counter()
        self.results: Counter[str] = Counter()
        """What each function can give, apart from what it is given."""
        self._applied = 0
        """The highest grade that a function held in a variable is given."""
        followed = [rule for rule in rules if self.enters(defined_by(rule))]
        before = None
        while before != (now := (self.parameters.total(), self.results.total(), self._applied)):
            before = now
            for rule in followed:
                self.grade(rule.rhs, rule)
                name, own = defined_by(rule)[0], fold(rule.rhs, lambda _: 0, self.of_application)
                self.results[name] = max(own, self.results[name])

    def of_extra_variable(self, rule: Rule, of_parameters: int) -> int:
        """A functional pattern can bind one to a part of any parameter."""
        return of_parameters

    def of_application(self, term: App, grades: Sequence[int]) -> int:
        raise NotImplementedError

    def function_of(self, term: App) -> Symbol:
        """The function that a call, or a partial application, will call."""
        return term.name, self._arities.get(term.name, len(term.args))

    def enters(self, function: Symbol) -> bool:
        """Whether what is passed to this function is followed into its rules."""
        return True

    def grade(self, term: Term, rule: Rule) -> int:
        """Of a part of the rule's right side."""
        known: dict[Var, int] = {}
        for index, pattern in enumerate(arguments(rule)):
            known |= dict.fromkeys(variables(pattern), self.parameters[defined_by(rule)[0], index])
        extra = self.of_extra_variable(rule, max(known.values(), default=0))
        return fold(term, lambda variable: known.get(variable, extra), self._passed_on)

    def _passed_on(self, term: App, grades: Sequence[int]) -> int:
        name, arity = function = self.function_of(term)
        if function == APPLY:
            self._applied = max(self._applied, grades[1])
        elif name in self._arities and self.enters(function):
            for index, grade in enumerate([*grades, *[self._applied] * (arity - len(grades))]):
                self.parameters[name, index] = max(grade, self.parameters[name, index])
        return self.of_application(term, grades)


def defined_by(rule: Rule) -> Symbol:
    assert isinstance(rule.lhs, App)
    return rule.lhs.symbol


def arguments(rule: Rule) -> Sequence[Term]:
    return rule.lhs.args if isinstance(rule.lhs, App) else ()
