"""What keeps an exhausted search for a Curry goal from being complete."""

from __future__ import annotations

from collections.abc import Iterable

from nrw.rules.primitives import OUTER, VALUES
from nrw.rules.system import System
from nrw.terms import App, Term

_COMMITTING = frozenset(
    {"oneValue", "someValue", "findfirst", "oneSolution", "select", "selectValue"}
)
_HOMES = ("", "Control.Search.Unsafe.", "Control.Search.SetFunctions.")


def commitment(system: System, terms: Iterable[Term]) -> str | None:
    """A bundled function that the terms reach and that keeps one value of several, if any."""
    if system.semantics != "functional-logic":
        return None
    for symbol in system.reachable(*terms):
        name = symbol[0].rpartition(".")[2]
        if name in _COMMITTING and symbol[0][: -len(name)] in _HOMES and symbol in system.library:
            return name
    return None


def may_enclose_unknowns(system: System, terms: Iterable[Term]) -> bool:
    """Whether `allValues` or the like may bind an unknown of the terms inside its own search.

    The answer then leaves the unknown free, though its value does not hold for every instance.
    """
    terms = list(terms)
    if all(term.ground for term in terms):
        return False
    reached = [rule.rhs for f in system.reachable(*terms) for rule in system.rules_for(f)]
    pending = [(term, False) for term in (*terms, *reached)]
    while pending:
        term, inside = pending.pop()
        if isinstance(term, App):
            inside = term.symbol == VALUES or (inside and term.symbol != OUTER)
            pending += [(arg, inside) for arg in term.args if not arg.ground]
        elif inside:
            return True
    return False
