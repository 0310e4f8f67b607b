"""A goal about a constructor system, as a goal about its translation into Prolog."""

from __future__ import annotations

from dataclasses import replace

from nrw.languages.rules.writers import convert
from nrw.rules import properties
from nrw.rules.query import Query
from nrw.rules.rule import Condition, Rule
from nrw.terms import App


def as_prolog(query: Query) -> tuple[str, str] | None:
    """The program and the goal, which takes each equation as strict. None if there are none."""
    system = query.system
    if not (properties.constructor_based(system) and properties.unconditional(system)):
        return None
    taken = {name for name, _ in system.signature}
    name = "goal"
    while name in taken:
        name += "_"
    # With the value on the right, the writer passes it to the call, which bounds the search.
    sides = (sorted(each[:2], key=system.is_constructor_term) for each in query.equations)
    conditions = tuple(Condition(left, right, "join") for left, right in sides)
    asking = Rule(App(name, query.unknowns), App(f"{name}_holds"), conditions)
    program = convert(replace(system, rules=[*system.rules, asking], terms=()), "prolog")
    return program, f"{name}({', '.join([*map(repr, query.unknowns), '_'])})"
