"""The translation of grammar rules into clauses."""

from __future__ import annotations

from nrw.languages.prolog.builtins.data import codes
from nrw.languages.prolog.builtins.errors import need_callable, need_list, type_error
from nrw.languages.prolog.builtins.registry import Solutions, predicate
from nrw.rules.control import (
    CONS,
    CUT,
    arguments,
    compound,
    conjunction,
    extended,
    is_nil,
    make_list,
)
from nrw.terms import Lit, Term, Var, fresh
from nrw.trampoline import Recursion, trampoline


def _nonterminal(term: Term, before: Term, after: Term) -> Term:
    return extended(need_callable(term), before, after)


def _body(body: Term, before: Term, after: Term) -> Recursion[Term]:
    if isinstance(body, Var):
        return compound("phrase", body, before, after)
    if isinstance(body, Lit) and isinstance(body.value, str):
        return compound("=", before, codes(body.value, after))
    if is_nil(body) or body.symbol == (CONS, 2):
        return compound("=", before, make_list(need_list(body), after))
    unchanged = compound("=", before, after)
    match body.name, body.args:
        case "," | "->" | "*->", (first, second):
            middle = fresh("S")
            left = yield _body(first, before, middle)
            return compound(body.name, left, (yield _body(second, middle, after)))
        case ";" | "|", (first, second):
            left = yield _body(first, before, after)
            return compound(";", left, (yield _body(second, before, after)))
        case "\\+", (negated,):
            inner = yield _body(negated, before, fresh("S"))
            return conjunction([compound("\\+", inner), unchanged])
        case "{}", (goal,):
            return conjunction([goal, unchanged])
        case "{}", ():
            return unchanged
        case "!", ():
            return conjunction([CUT, unchanged])
    return _nonterminal(body, before, after)


def grammar_body(body: Term, before: Term, after: Term) -> Term:
    """The goal that says that the body spans the list from `before` to `after`."""
    return trampoline(_body(body, before, after))


def grammar_clause(head: Term, body: Term) -> tuple[Term, Term]:
    """The head and the body of the clause for `head --> body`."""
    before, after = fresh("S"), fresh("S")
    if not (parts := arguments(head, ",", 2)):
        return _nonterminal(head, before, after), grammar_body(body, before, after)
    middle = fresh("S")
    goals = [grammar_body(body, before, middle), grammar_body(parts[1], after, middle)]
    return _nonterminal(parts[0], before, after), conjunction(goals)


@predicate("$grammar_body", 4)
def _translate(body: Term, before: Term, after: Term, _: Term) -> Solutions:
    if isinstance(body, Var):
        raise type_error("callable", body)
    return [(body, before, after, grammar_body(body, before, after))]
