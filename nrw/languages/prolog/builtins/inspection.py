"""Type tests, and taking terms apart."""

from __future__ import annotations

from collections.abc import Callable

from nrw.languages.prolog.builtins.data import is_atom, is_integer, is_number, is_string
from nrw.languages.prolog.builtins.errors import (
    iso_error,
    need_atom,
    need_integer,
    need_list,
    need_natural,
    too_large,
    type_error,
)
from nrw.languages.prolog.builtins.registry import Solutions, define_test, predicate
from nrw.rules.control import arguments, compound, is_callable, is_nil, make_list, split_list
from nrw.terms import (
    App,
    Lit,
    Term,
    Var,
    are_variants,
    fresh,
    match,
    renaming,
    substitute,
    variables,
)

MAX_ARITY = 1 << 22


def _is_variable(term: Term) -> bool:
    return isinstance(term, Var)


def _is_bound(term: Term) -> bool:
    return isinstance(term, App)


def _is_float(term: Term) -> bool:
    return isinstance(term, Lit) and isinstance(term.value, float)


def _is_atomic(term: Term) -> bool:
    return isinstance(term, App) and not term.args


def _is_compound(term: Term) -> bool:
    return isinstance(term, App) and bool(term.args)


def _is_list(term: Term) -> bool:
    return is_nil(split_list(term)[1])


def _is_ground(term: Term) -> bool:
    return term.ground


def _are_not_variants(one: Term, other: Term) -> bool:
    return not are_variants(one, other)


def _subsumes(general: Term, specific: Term) -> bool:
    return match(compound("", general, specific), compound("", specific, specific)) is not None


ROOT_TESTS: dict[str, Callable[[Term], bool]] = {
    "var": _is_variable,
    "nonvar": _is_bound,
    "atom": is_atom,
    "number": is_number,
    "integer": is_integer,
    "rational": is_integer,
    "float": _is_float,
    "string": is_string,
    "atomic": _is_atomic,
    "compound": _is_compound,
    "callable": is_callable,
}
"""The type tests that look no deeper than the root."""

for _name, _holds in {**ROOT_TESTS, "is_list": _is_list, "ground": _is_ground}.items():
    define_test(_name, 1, _holds)
define_test("=@=", 2, are_variants)
define_test("\\=@=", 2, _are_not_variants)
define_test("subsumes_term", 2, _subsumes)


def _root(term: App) -> App:
    return App(term.name) if term.args else term


def _build(name: Term, args: list[Term]) -> Term:
    if not _is_atomic(name):
        raise type_error("atomic", name)
    return App(need_atom(name), tuple(args)) if args else name


@predicate("functor", 3)
def _functor(term: Term, name: Term, arity: Term) -> Solutions:
    if isinstance(term, App):
        return [(term, _root(term), Lit(len(term.args)))]
    count = need_natural(arity)
    if count > MAX_ARITY:
        raise too_large(f"a term has at most {MAX_ARITY:,} arguments")
    return [(_build(name, [fresh() for _ in range(count)]), name, arity)]


@predicate("arg", 3)
def _arg(index: Term, term: Term, _: Term) -> Solutions:
    if isinstance(term, Var) or not term.args:
        raise type_error("compound", term)
    if isinstance(index, Var):
        return ((Lit(number), term, arg) for number, arg in enumerate(term.args, 1))
    number = need_integer(index)
    return [(index, term, term.args[number - 1])] if 1 <= number <= len(term.args) else []


@predicate("=..", 2)
def _univ(term: Term, parts: Term) -> Solutions:
    if isinstance(term, App):
        return [(term, make_list([_root(term), *term.args]))]
    items = need_list(parts)
    if not items:
        raise iso_error("domain_error", "non_empty_list", parts)
    return [(_build(items[0], items[1:]), parts)]


@predicate("copy_term", 2)
def _copy_term(term: Term, _: Term) -> Solutions:
    return [(term, substitute(term, renaming(term)))]


@predicate("term_variables", 2)
def _term_variables(term: Term, _: Term) -> Solutions:
    return [(term, make_list(variables(term)))]


@predicate("numbervars", 3)
def _numbervars(term: Term, start: Term, _: Term) -> Solutions:
    first = need_integer(start)
    names = {v: compound("$VAR", Lit(n)) for n, v in enumerate(variables(term), first)}
    return [(substitute(term, names), start, Lit(first + len(names)))]


def without_carets(goal: Term) -> tuple[list[Term], Term]:
    """The terms before each `^` or `:` of a goal of `bagof`, and the goal after them."""
    quantified = []
    while parts := arguments(goal, "^", 2) or arguments(goal, ":", 2):
        quantified.append(parts[0])
        goal = parts[1]
    return quantified, goal


@predicate("$free_variables", 4)
def _free_variables(template: Term, goal: Term, _inner: Term, _free: Term) -> Solutions:
    quantified, inner = without_carets(goal)
    bound = set(variables(template, *quantified))
    return [(template, goal, inner, make_list([v for v in variables(inner) if v not in bound]))]
