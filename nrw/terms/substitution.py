"""Substitutions: any mapping from variables to terms is one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from operator import is_
from typing import TypeAlias

from nrw.limits import STRIDE, poll
from nrw.terms.term import App, Term, Var, fresh, variables

Substitution: TypeAlias = Mapping[Var, Term]


def substitute(term: Term, substitution: Substitution) -> Term:
    """Replace all variables at once. Untouched subterms stay the same objects."""
    return _rebuild(term, substitution, again=False)


def resolve(term: Term, bindings: Substitution) -> Term:
    """Replace variables, and those in their replacements, until no bound one is left."""
    return _rebuild(term, bindings, again=True)


def resolve_all(terms: Iterable[Term], bindings: Substitution) -> tuple[Term, ...]:
    """`resolve` for each, with what they share done once."""
    found = [bindings.get(term, term) if type(term) is Var else term for term in terms]
    looked_up = App("", tuple(found))
    together = looked_up if looked_up.ground else resolve(looked_up, bindings)
    assert isinstance(together, App)
    return together.args


def walk(term: Term, bindings: Substitution) -> Term:
    """Follow bindings until the root is a symbol or an unbound variable."""
    while isinstance(term, Var):
        bound = bindings.get(term)
        if bound is None:
            break
        term = bound
    return term


def _rebuild(term: Term, bindings: Substitution, again: bool) -> Term:
    if term.ground:
        return term
    work = 0
    results: list[Term] = []
    rebuilt: dict[int, Term] = {}
    pending: list[Term | tuple[App]] = [term]
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            old = node[0]
            args = tuple(results[-len(old.args) :])
            del results[-len(args) :]
            new = rebuilt[id(old)] = old if all(map(is_, args, old.args)) else App(old.name, args)
            results.append(new)
            if not (work := work + 1) % STRIDE:
                poll()
        elif isinstance(node, Var):
            bound = bindings.get(node, node)
            (pending if again and bound is not node else results).append(bound)
        elif node.ground:
            results.append(node)
        elif id(node) in rebuilt:
            results.append(rebuilt[id(node)])
        else:
            pending.append((node,))
            pending.extend(node.args[::-1])
            if not (work := work + 1) % STRIDE:
                poll()
    return results[0]


def compose(first: Substitution, then: Substitution) -> dict[Var, Term]:
    """The substitution that does `first` and after it `then`."""
    both = {**then, **{variable: substitute(term, then) for variable, term in first.items()}}
    return {variable: term for variable, term in both.items() if term is not variable}


def restrict(substitution: Substitution, kept: Iterable[Var]) -> dict[Var, Term]:
    return {variable: substitution[variable] for variable in kept if variable in substitution}


def renaming(*terms: Term) -> dict[Var, Term]:
    """A substitution that gives each variable of the terms a fresh one."""
    return {variable: fresh(variable.name) for variable in variables(*terms)}


def numbering(*terms: Term, prefix: str = "_", start: int = 1) -> dict[Var, Term]:
    """A renaming to `_1`, `_2`, ... in order of appearance, under which variants are equal."""
    return {v: Var(f"{prefix}{n}") for n, v in enumerate(variables(*terms), start)}


def canonical(term: Term) -> Term:
    """The one term that stands for all the variants of this one."""
    return substitute(term, numbering(term))
