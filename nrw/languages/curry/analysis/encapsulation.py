"""The ways in which an encapsulated search loses solutions, each looked for in the rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nrw.languages.curry.analysis.exactness import (
    BLIND_TO_ORDER,
    EMPTINESS_TESTS,
    KEEP_A_LIST_WHOLE,
    origin,
)
from nrw.languages.curry.analysis.flow import Flow, arguments, defined_by
from nrw.rules.primitives import CONS, LETREC, MATCH, OUTER, TRUE, VALUES
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, subterms, symbols, variables

_DATA_WITH_UNKNOWNS, _CALL_ON_UNKNOWNS = 1, 2


def calls(term: Term, *wanted: Symbol) -> Iterator[App]:
    return (part for part in subterms(term) if isinstance(part, App) and part.symbol in wanted)


def unknowns_of(rule: Rule) -> set[Var]:
    """Its extra variables, but for those that only name a search."""
    return set(rule.extra_variables) - _scopes(rule)


def _scopes(rule: Rule) -> set[Term]:
    return {call.args[0] for call in calls(rule.rhs, VALUES, OUTER)}


def lets_a_variable_in(rule: Rule) -> bool:
    """Whether a search may bind what one of the rule's variables holds, unseen from outside."""
    scopes = _scopes(rule)
    pending: list[tuple[Term, frozenset[Term]]] = [(rule.rhs, frozenset())] if scopes else []
    while pending:
        term, around = pending.pop()
        if isinstance(term, App):
            if term.symbol == VALUES:
                around |= {term.args[0]}
            elif term.symbol == OUTER:
                around -= {term.args[0]}
            pending += [(arg, around) for arg in term.args if not arg.ground]
        elif around and term not in scopes:
            return True
    return False


class _Unknowns(Flow):
    """Any unknown counts, since it may have been unified with one of the goal's."""

    def __init__(self, system: System, rules: Sequence[Rule]) -> None:
        self._makers = {defined_by(rule)[0] for rule in rules if unknowns_of(rule)}
        callees = [(defined_by(r)[0], {name for name, _ in symbols(r.rhs)}) for r in rules]
        while new := {f for f, called in callees if called & self._makers} - self._makers:
            self._makers |= new
        super().__init__(system, rules)

    def of_extra_variable(self, rule: Rule, of_parameters: int) -> int:
        is_bound_lazily = any(calls(rule.rhs, MATCH, LETREC))
        return _CALL_ON_UNKNOWNS if is_bound_lazily else _DATA_WITH_UNKNOWNS

    def of_application(self, term: App, grades: Sequence[int]) -> int:
        grade = max(grades[1:] if term.symbol in (VALUES, OUTER) else grades, default=0)
        if term.symbol == OUTER or not self.system.is_defined(self.function_of(term)):
            return grade
        return _CALL_ON_UNKNOWNS if grade or term.name in self._makers else 0


def narrows_in_an_argument(system: System, rules: Sequence[Rule]) -> bool:
    """Whether evaluating a set function's argument may bind an unknown, where that loses a set.

    Narrowing leaves out the instances for which the argument fails, and they may still have a set.
    That set is not empty, so nothing is lost by a guard that wants an empty one.
    """
    found = [
        (call.args[1], rule)
        for rule in rules
        for call in calls(rule.rhs, OUTER)
        if not call.args[1].ground and call.args[0] not in _must_be_empty(system, rule.rhs)
    ]
    flow = _Unknowns(system, rules if found else ())
    return any(flow.grade(argument, rule) == _CALL_ON_UNKNOWNS for argument, rule in found)


def _must_be_empty(system: System, term: Term) -> Iterator[Term]:
    """The scopes of the searches that are only tested by a guard, for having no value."""
    for guard in subterms(term):
        if not isinstance(guard, App) or not guard.args:
            continue
        test, rules = guard.args[0], system.rules_for(guard.symbol)
        if not isinstance(test, App) or origin(system, test.symbol) not in EMPTINESS_TESTS:
            continue
        tested = test.args[0]
        if isinstance(tested, App) and _is_set(system, tested):
            tested = tested.args[0]
        wants_true = rules and all(arguments(rule)[0] == TRUE for rule in rules)
        if wants_true and isinstance(tested, App) and tested.symbol == VALUES:
            yield tested.args[0]


def _is_set(system: System, term: App) -> bool:
    """The library's constructor. It is qualified where the program has one of that name."""
    hidden = ("Control.Search.SetFunctions.Values", 1)
    return term.symbol == (hidden if hidden in system.declarations else ("Values", 1))


class _Order(Flow):
    """Follows the lists that are in the order of a search. A set hides its own."""

    def enters(self, function: Symbol) -> bool:
        return origin(self.system, function) not in BLIND_TO_ORDER

    def of_application(self, term: App, grades: Sequence[int]) -> int:
        if _is_set(self.system, term) or not self.enters(self.function_of(term)):
            return 0
        return max((term.symbol == VALUES, self.results[term.name], *grades))


def picks_by_order(system: System, rules: Sequence[Rule]) -> str | None:
    """A function that may take some values of a search for their place in its list."""
    flow = _Order(system, rules)
    for rule in rules:
        assert isinstance(rule.lhs, App)
        found = origin(system, rule.lhs.symbol)
        if found in KEEP_A_LIST_WHOLE | BLIND_TO_ORDER:
            continue
        for index, pattern in enumerate(rule.lhs.args):
            parts = [part for part in subterms(pattern) if isinstance(part, App)]
            if not found and any(_is_set(system, part) for part in parts):
                return rule.lhs.name
            lists = [part for part in parts if part.symbol == (CONS, 2)]
            is_ordered = flow.parameters[rule.lhs.name, index]
            if is_ordered and any(found or _leaves_the_rest(part, rule) for part in lists):
                return found.name if found else rule.lhs.name
    return None


def _leaves_the_rest(pattern: App, rule: Rule) -> bool:
    """Whether the rule looks at the first element of this list pattern, and not at the others."""
    (first, rest), used = pattern.args, set(variables(rule.rhs))
    return (isinstance(first, App) or first in used) and isinstance(rest, Var) and rest not in used
