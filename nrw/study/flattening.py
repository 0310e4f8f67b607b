"""Functions as Prolog predicates, which take their result as one more argument."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from nrw.rules.query import Equation
from nrw.rules.system import System
from nrw.terms import App, Term, fold, fresh, prefix_text, variables


class Clause(NamedTuple):
    head: App
    body: list[App]


def is_flattenable(system: System) -> bool:
    return all(
        isinstance(rule.lhs, App)
        and not rule.conditions
        and all(map(system.is_constructor_term, rule.lhs.args))
        for rule in system.rules
    )


def _flat(system: System, term: Term, body: list[App]) -> Term:
    """The term with a variable for each call. The calls go to the body, innermost first."""

    def on_app(node: App, args: Sequence[Term]) -> Term:
        if not system.is_defined(node.symbol):
            return App(node.name, tuple(args))
        body.append(App(node.name, (*args, result := fresh("R"))))
        return result

    return fold(term, lambda variable: variable, on_app)


def clauses(system: System) -> list[Clause]:
    flat = []
    for rule in system.rules:
        assert isinstance(rule.lhs, App)
        body: list[App] = []
        result = _flat(system, rule.rhs, body)
        flat.append(Clause(App(rule.lhs.name, (*rule.lhs.args, result)), body))
    return flat


def goals(system: System, equations: Sequence[Equation]) -> list[App]:
    body: list[App] = []
    for left, right, _ in equations:
        calls: list[App] = []
        sides = _flat(system, left, calls), _flat(system, right, calls)
        body += [App("=", sides), *calls]  # A result that is known first bounds the search.
    return body


def clause_text(clause: Clause) -> str:
    head, *body = _texts([clause.head, *clause.body])
    return f"{head} :- {', '.join(body)}." if body else f"{head}."


def goal_text(literals: Sequence[App]) -> str:
    return ", ".join(_texts(literals))


def _texts(literals: Sequence[App]) -> list[str]:
    """For symbols and variables whose names Prolog reads as they are."""
    results = [variable for variable in variables(*literals) if variable.serial]

    def spell(term: Term) -> str:
        return f"_R{results.index(term) + 1}" if term in results else term.name  # type: ignore[arg-type]

    return [
        " = ".join(prefix_text(side, spell) for side in literal.args)
        if literal.name == "="
        else prefix_text(literal, spell)
        for literal in literals
    ]
