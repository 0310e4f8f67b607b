"""What the checkers assume of the functions that have no rules."""

from __future__ import annotations

from nrw.rules import primitives as p
from nrw.rules.system import System
from nrw.terms import Symbol, symbols

_FUNCTIONS_OF_VALUES = {p.FAILED, p.APPLY, p.SEQ, p.RIGID, p.NORMAL, p.UNIFY, p.BOTH}
_FUNCTIONS_OF_VALUES |= {p.EQUAL, p.COMPARE, p.BELOW, p.AT_MOST}
"""On finite values each ends, with one result at most. Only `APPLY` calls another function."""


def known_primitives(system: System) -> set[Symbol] | None:
    """The functions that the rules reach and do not define, if all are functions of values.

    None if another is reached, such as a search or a rule of the library that was left out, or if
    one is in a left side, where no critical pair would show it.
    """
    sides = [rule.lhs for rule in system.rules]
    reached = set(system.reachable(*sides)) - system.definitions.keys()
    are_known = all(s in _FUNCTIONS_OF_VALUES or s in system.functions for s in reached)
    return reached if are_known and reached.isdisjoint(symbols(*sides)) else None
