"""From a term to a goal or a clause that the engines can run."""

from __future__ import annotations

from collections.abc import Callable

from nrw.builtins.prolog.data import arguments, compound, is_callable
from nrw.builtins.prolog.errors import type_error
from nrw.builtins.prolog.grammar import grammar_clause
from nrw.rules.control import TRUE
from nrw.terms import App, Term, Var
from nrw.trampoline import Recursion, trampoline

_CONNECTIVES = {(",", 2), (";", 2), ("|", 2), ("->", 2), ("*->", 2), ("\\+", 1)}


def unqualified(term: Term) -> Term:
    """The term without the names of modules before it."""
    while (parts := arguments(term, ":", 2)) and isinstance(parts[0], App):
        term = parts[1]
    return term


def _goal(term: Term, change: Callable[[App], App] | None) -> Recursion[Term]:
    term = unqualified(term)
    if isinstance(term, Var):
        return compound("call", term)
    if not is_callable(term):
        raise type_error("callable", term)
    if term.symbol not in _CONNECTIVES:
        return change(term) if change else term
    parts = []
    for part in term.args:
        parts.append((yield _goal(part, change)))
    return App(";" if term.name == "|" else term.name, tuple(parts))


def as_goal(term: Term, change: Callable[[App], App] | None = None) -> Term:
    """Wrap each variable that stands for a goal in `call/1`, and apply `change` to each literal."""
    return trampoline(_goal(term, change))


def head_and_body(clause: Term) -> tuple[App, Term]:
    """Raises `IsoError` for what is no fact, rule or grammar rule."""
    head, body = clause, None
    if parts := arguments(clause, ":-", 2):
        head, body = parts
    elif parts := arguments(clause, "-->", 2):
        head, body = grammar_clause(unqualified(parts[0]), parts[1])
    head = unqualified(head)
    if not is_callable(head):
        raise type_error("callable", head)
    return head, TRUE if body is None else as_goal(body)
