"""The ways in which an encapsulated search loses solutions, each looked for in the rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nrw.languages.curry.analysis.exactness import EMPTINESS_TESTS, origin
from nrw.languages.curry.analysis.flow import CALL_ON_UNKNOWNS, Flow, arguments
from nrw.rules.primitives import OUTER, TRUE, VALUES
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, subterms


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
    flow = Flow(system, rules if found else (), filter(unknowns_of, rules))
    return any(flow.grade(argument, rule) == CALL_ON_UNKNOWNS for argument, rule in found)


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
