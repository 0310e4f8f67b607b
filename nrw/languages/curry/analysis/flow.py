"""Where unknowns can get to in a program, judged without running it.

Each term gets a *grade*: 0 if it holds no unknown, 1 if it is data with unknowns, and 2 if it may
hold a call on them. A parameter has the highest grade that any call gives it, and so has each
variable of its pattern. Any unknown counts, since it may have been unified with one of the goal's.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from nrw.rules.primitives import APPLY, LETREC, MATCH, OUTER, VALUES
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fold, symbols, variables

_DATA_WITH_UNKNOWNS, CALL_ON_UNKNOWNS = 1, 2


class Flow:
    """The goal is a rule among the others. `makers` are the rules that have unknowns."""

    def __init__(self, system: System, rules: Sequence[Rule], makers: Iterable[Rule]) -> None:
        self._system = system
        self._arities = dict(map(_defined_by, rules))
        self._makers = {_defined_by(rule)[0] for rule in makers}
        callees = [(_defined_by(r)[0], {name for name, _ in symbols(r.rhs)}) for r in rules]
        while new := {f for f, called in callees if called & self._makers} - self._makers:
            self._makers |= new
        self._parameters: Counter[tuple[str, int]] = Counter()
        self._applied = 0
        """The highest grade that a function held in a variable is given."""
        before = None
        while before != (now := (self._parameters.total(), self._applied)):
            before = now
            for rule in rules:
                self.grade(rule.rhs, rule)

    def grade(self, term: Term, rule: Rule) -> int:
        """Of a part of the rule's right side."""
        name = _defined_by(rule)[0]
        known: dict[Var, int] = {}
        for index, pattern in enumerate(arguments(rule)):
            known |= dict.fromkeys(variables(pattern), self._parameters[name, index])
        is_bound_lazily = not {MATCH, LETREC}.isdisjoint(symbols(rule.rhs))
        extra = CALL_ON_UNKNOWNS if is_bound_lazily else _DATA_WITH_UNKNOWNS
        return fold(term, lambda variable: known.get(variable, extra), self._passed_on)

    def _passed_on(self, term: App, grades: Sequence[int]) -> int:
        name, arity = function = term.name, self._arities.get(term.name, len(term.args))
        if function == APPLY:
            self._applied = max(self._applied, grades[1])
        elif name in self._arities:
            for index, grade in enumerate([*grades, *[self._applied] * (arity - len(grades))]):
                self._parameters[name, index] = max(grade, self._parameters[name, index])
        grade = max(grades[1:] if term.symbol in (VALUES, OUTER) else grades, default=0)
        if term.symbol == OUTER or not self._system.is_defined(function):
            return grade
        return CALL_ON_UNKNOWNS if grade or name in self._makers else 0


def _defined_by(rule: Rule) -> Symbol:
    assert isinstance(rule.lhs, App)
    return rule.lhs.symbol


def arguments(rule: Rule) -> Sequence[Term]:
    return rule.lhs.args if isinstance(rule.lhs, App) else ()
