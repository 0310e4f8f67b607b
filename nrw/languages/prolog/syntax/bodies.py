"""From a term to a goal or a clause that the engines can run."""

from __future__ import annotations

from nrw.languages.prolog.builtins.errors import need_callable
from nrw.languages.prolog.builtins.grammar import grammar_clause
from nrw.rules.control import TRUE, arguments, as_body
from nrw.terms import App, Term


def unqualified(term: Term) -> Term:
    """The term without the names of modules before it."""
    while (parts := arguments(term, ":", 2)) and isinstance(parts[0], App):
        term = parts[1]
    return term


def as_goal(term: Term) -> Term:
    """Raises `IsoError` if a number or a string stands for a goal."""
    return as_body(term, change=need_callable)


def head_and_body(clause: Term) -> tuple[App, Term]:
    """Raises `IsoError` for what is no fact, rule or grammar rule."""
    head, body = clause, None
    if parts := arguments(clause, ":-", 2):
        head, body = parts
    elif parts := arguments(clause, "-->", 2):
        head, body = grammar_clause(unqualified(parts[0]), parts[1])
    return need_callable(unqualified(head)), TRUE if body is None else as_goal(body)
